use std::collections::BTreeMap;

use super::flow::{Ribbon, flow};
use super::{Colour, Plot};
use crate::blend::plan::Plan;
use crate::blend::scenario::Scenario;
use crate::blend::why::fates;
use crate::common::order::Order;

/// A grade keeps one colour everywhere.
pub fn grade_colour(scenario: &Scenario, name: &str) -> Colour {
    Colour::Series(scenario.grades.iter().position(|grade| grade.name == name).unwrap_or(0))
}

/// Grain flowing from the grades it was delivered as to the grades of its lots, dearest at the top.
pub fn regrading(scenario: &Scenario, plan: &Plan) -> Plot {
    let mut grades: Vec<_> = scenario.grades.iter().collect();
    grades.order_by_figure(|it| -it.price);
    let rank = |name: &str| grades.iter().position(|grade| grade.name == name).unwrap_or(0);
    let (no_grade, unblended) = (grades.len(), grades.len());
    let mut amounts: BTreeMap<(usize, usize), f64> = BTreeMap::new();
    for fate in fates(scenario, plan) {
        let is_offer = fate.load.offer_price.is_some();
        let from = if is_offer { no_grade + 1 } else { fate.delivered.map_or(no_grade, |grade| rank(&grade.name)) };
        let pieces = fate.pieces.iter().map(|piece| (rank(&piece.grade.name), piece.quantity));
        for (to, quantity) in pieces.chain((!is_offer).then_some((unblended, fate.left))) {
            *amounts.entry((from, to)).or_default() += quantity;
        }
    }
    let names = grades.iter().map(|grade| grade.name.clone());
    let sources: Vec<String> = names.chain(["No grade".into(), "Bought".into()]).collect();
    let lots = grades.iter().map(|grade| (format!("{} lot", grade.name), grade_colour(scenario, &grade.name)));
    let destinations: Vec<_> = lots.chain([("Unblended".into(), Colour::Muted)]).collect();
    let ribbon = |(&(from, to), &amount): (&(usize, usize), &f64)| {
        let tip = format!("{} from {} to {}", scenario.notation().grain(amount), sources[from], destinations[to].0);
        Ribbon { from, to, amount, tip }
    };
    let summary = "Grain flowing from each grade as delivered to each lot.".into();
    flow(&sources, &destinations, amounts.iter().map(ribbon).collect(), summary)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blend::check::check;

    #[test]
    fn a_split_load_flows_both_ways() {
        let scenario = serde_json::from_str(include_str!("../../../cases/blend-example-split.json")).unwrap();
        let lot = r#"{"grade": "G1", "parts": [{"load": "L1", "quantity": 100}, {"load": "L3", "quantity": 50}]}"#;
        let plot = regrading(&scenario, &check(&scenario, &[serde_json::from_str(lot).unwrap()]).unwrap());
        let tips: Vec<&str> = plot.marks.iter().filter_map(|mark| mark.tip()).collect();
        assert_eq!(tips, ["100 t from G1 to G1 lot", "50 t from G2 to G1 lot", "30 t from G2 to Unblended"]);
    }
}
