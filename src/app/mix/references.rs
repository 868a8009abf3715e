//! Keeps names in step when a bin, site, elevator or contract is renamed or removed.
//!
//! A hauled load is never dropped. It keeps a removed name, marked so that nothing added later inherits it.

use serde_json::Value;

use crate::app::edit::{follow, rows};

fn removed(name: &str) -> String {
    format!("{name} (removed)")
}

fn rename_in_draws(document: &mut Value, old: &str, new: &str) {
    rows(document, "hauled")
        .flat_map(|ticket| rows(ticket, "draws"))
        .for_each(|draw| follow(draw.get_mut("bin"), old, new));
}

fn pairs(document: &mut Value) -> Option<&mut Vec<Value>> {
    document.pointer_mut("/mixing/pairs")?.as_array_mut()
}

pub fn rename_bin(document: &mut Value, old: &str, new: &str) {
    rename_in_draws(document, old, new);
    pairs(document)
        .into_iter()
        .flatten()
        .flat_map(|pair| rows(pair, "bins"))
        .for_each(|bin| follow(Some(bin), old, new));
}

pub fn forget_bin(document: &mut Value, name: &str) {
    rename_in_draws(document, name, &removed(name));
    if let Some(pairs) = pairs(document) {
        pairs.retain(|pair| pair["bins"][0] != name && pair["bins"][1] != name);
    }
}

pub fn rename_site(document: &mut Value, old: &str, new: &str) {
    rows(document, "bins").for_each(|bin| follow(bin.get_mut("site"), old, new));
    for haul in rows(document, "elevators").filter_map(|elevator| elevator.get_mut("haul")?.as_object_mut()) {
        *haul = std::mem::take(haul)
            .into_iter()
            .map(|(site, cost)| (if site == old { new.into() } else { site }, cost))
            .collect();
    }
}

pub fn rename_elevator(document: &mut Value, old: &str, new: &str) {
    for list in ["contracts", "hauled"] {
        rows(document, list).for_each(|row| follow(row.get_mut("elevator"), old, new));
    }
}

/// A contract for it stays too, and asks for another elevator.
pub fn forget_elevator(document: &mut Value, name: &str) {
    rename_elevator(document, name, &removed(name));
}

pub fn rename_contract(document: &mut Value, old: &str, new: &str) {
    rows(document, "hauled").for_each(|ticket| follow(ticket.get_mut("contract"), old, new));
}

pub fn forget_contract(document: &mut Value, name: &str) {
    rename_contract(document, name, &removed(name));
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn ticks_follow_a_rename_and_outlive_a_removal() {
        let mut farm = json!({"mixing": {"pairs": [{"bins": ["A", "B"]}, {"bins": ["B", "C"]}]}, "hauled": [{"draws": [{"bin": "A"}, {"bin": "C"}]}]});
        rename_bin(&mut farm, "A", "East");
        forget_bin(&mut farm, "C");
        assert_eq!(
            farm,
            json!({"mixing": {"pairs": [{"bins": ["East", "B"]}]}, "hauled": [{"draws": [{"bin": "East"}, {"bin": "C (removed)"}]}]})
        );
    }
}
