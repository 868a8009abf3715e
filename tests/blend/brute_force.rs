//! `best` against every plan that there is, each priced by the checker.

use serde_json::{Value, json};

use crate::harvests::Dice;
use crate::{check, try_solve, uplift};

/// Every way to share `steps` among `places`, in at most `pieces` pieces.
fn sharings(steps: u32, places: usize, pieces: usize) -> Vec<Vec<u32>> {
    if steps == 0 || places == 0 || pieces == 0 {
        return if steps == 0 { vec![vec![0; places]] } else { Vec::new() };
    }
    let amounts: Vec<u32> = if pieces == 1 { vec![0, steps] } else { (0..=steps).collect() };
    let with = |here: u32| {
        let rests = sharings(steps - here, places - 1, pieces - usize::from(here > 0));
        rests.into_iter().map(move |rest| [vec![here], rest].concat())
    };
    amounts.into_iter().flat_map(with).collect()
}

/// The most uplift in hundredths of a cent, and the fewest loads touched for it, negated.
fn optimum(harvest: &Value, splits: usize, chosen: &mut Vec<Vec<u32>>) -> Option<(i64, i64)> {
    let (loads, grades) = (harvest["loads"].as_array().unwrap(), harvest["grades"].as_array().unwrap());
    if let Some(load) = loads.get(chosen.len()) {
        let steps = (load["quantity"].as_f64().unwrap() * 100.0).round() as u32;
        let try_sharing = |sharing: Vec<u32>| {
            let used = sharing.iter().filter(|&&steps| steps > 0).count() - 1;
            chosen.push(sharing);
            let best = optimum(harvest, splits - used, chosen);
            chosen.pop();
            best
        };
        return sharings(steps, grades.len() + 1, splits + 1).into_iter().filter_map(try_sharing).max();
    }
    let mut lots = Vec::new();
    for (at, grade) in grades.iter().enumerate() {
        for zone in [Value::Null, json!("North")] {
            let inside = loads.iter().zip(&*chosen).filter(|(load, sharing)| load["zone"] == zone && sharing[at] > 0);
            let parts: Vec<Value> = inside
                .map(|(load, sharing)| json!({"load": load["name"], "quantity": f64::from(sharing[at]) / 100.0}))
                .collect();
            lots.extend((!parts.is_empty()).then(|| json!({"grade": grade["name"], "parts": parts})));
        }
    }
    let touched = chosen.iter().filter(|sharing| sharing[..grades.len()].iter().any(|&steps| steps > 0)).count();
    check(harvest, &json!({"lots": lots})).ok().map(|uplift| ((uplift * 1e4).round() as i64, -(touched as i64)))
}

fn compare(seed: u64, loads: u32, most_steps: u32, splits: usize) -> Option<i64> {
    let mut dice = Dice::new(seed);
    let mut harvest = dice.harvest(2, loads, most_steps);
    harvest["max_splits"] = json!(splits);
    if dice.one_in(3) {
        let (grade, quantity) = (format!("G{}", dice.roll(0, 1)), f64::from(dice.roll(1, most_steps)) / 100.0);
        harvest["contracts"] = json!([{"name": "Mill", "grade": grade, "quantity": quantity}]);
    }
    let expected = optimum(&harvest, splits, &mut Vec::new());
    match try_solve(&harvest, "best", &[]) {
        Ok(plan) => {
            let found = ((uplift(&plan) * 1e4).round() as i64, -plan["touched"].as_i64().unwrap());
            assert_eq!(Some(found), expected, "seed {seed}: {harvest}");
            assert!(plan["bound"].as_f64().unwrap() < uplift(&plan) + 0.005, "seed {seed} is not proved");
        }
        Err(error) => assert!(expected.is_none() && error.contains("Mill"), "seed {seed}: {error}"),
    }
    expected.map(|(uplift, _)| uplift)
}

#[test]
fn whole_loads_get_the_optimum_with_the_fewest_touched() {
    let optima: Vec<Option<i64>> = (0..60).map(|seed| compare(seed, 5, 5000, 0)).collect();
    assert!(optima.iter().filter(|uplift| **uplift > Some(0)).count() > 20 && optima.contains(&None));
}

#[test]
fn splits_get_the_optimum_to_the_last_ten_kilos() {
    let optima: Vec<Option<i64>> = (100..150).map(|seed| compare(seed, 3, 7, 1 + seed as usize % 2)).collect();
    assert!(optima.iter().filter(|uplift| **uplift > Some(0)).count() > 15);
}
