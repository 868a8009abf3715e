//! Many contracts at once: filled where they can be, and refused only with a proof.

use serde_json::{Value, json};

use crate::harvests::Dice;
use crate::{solve, try_solve};

fn contract(name: &str, grade: &str, quantity: f64) -> Value {
    json!({"name": name, "grade": grade, "quantity": quantity})
}

#[test]
fn sixteen_contracted_grades_are_filled_with_no_split() {
    let harvest = serde_json::from_str(include_str!("../fixtures/blend/many-contracts.json")).unwrap();
    assert_eq!(solve(&harvest, "best")["splits"], 0);
}

/// Each grade's limit and contract come from a lot of whole loads, so there is a plan.
#[test]
fn contracts_made_from_a_plan_are_filled() {
    for seed in 0..3 {
        let (mut dice, count) = (Dice::new(seed), 16 + 4 * seed as usize);
        let (mut loads, mut grades, mut contracts) = (Vec::new(), Vec::new(), Vec::new());
        for grade in 0..count {
            let lot: Vec<(f64, f64)> =
                (0..6).map(|_| (f64::from(dice.roll(15, 60)), f64::from(dice.roll(80, 145)) / 10.0)).collect();
            let tonnes: f64 = lot.iter().map(|(quantity, _)| quantity).sum();
            let protein = lot.iter().map(|(quantity, protein)| quantity * protein).sum::<f64>() / tonnes;
            let (name, least) = (format!("G{grade}"), (protein * 10.0).floor() / 10.0);
            grades.push(json!({"name": name, "price": 200.0 + 10.0 * least, "limits": {"protein": {"min": least}}}));
            contracts.push(contract(&name, &name, (0.9 * tonnes).floor()));
            for (quantity, protein) in lot {
                loads.push(
                    json!({"name": format!("L{}", loads.len()), "quantity": quantity, "quality": {"protein": protein}}),
                );
            }
        }
        let harvest = json!({
            "format": 1, "kind": "blend", "name": "Generated", "units": "metric", "max_splits": 0,
            "grades": grades, "loads": loads, "contracts": contracts,
        });
        assert_eq!(solve(&harvest, "best")["splits"], 0, "seed {seed}");
    }
}

#[test]
fn a_refusal_names_the_fewest_contracts_that_conflict() {
    let refusal = |contracts: Value| {
        let harvest = json!({
            "format": 1, "kind": "blend", "name": "Test", "units": "metric", "contracts": contracts,
            "grades": [{"name": "Mill", "price": 300}, {"name": "Feed", "price": 200}],
            "loads": [{"name": "L", "quantity": 100, "quality": {}}],
        });
        try_solve(&harvest, "best", &[]).unwrap_err()
    };
    let small = contract("Small", "Mill", 5.0);
    let pair = refusal(json!([small, contract("Town", "Mill", 60.0), contract("Yard", "Feed", 50.0)]));
    assert!(pair.contains("can fill Town (60 t of Mill) together with Yard (50 t of Feed)."), "{pair}");
    let alone = refusal(json!([small, contract("Town", "Mill", 120.0), contract("Yard", "Feed", 99.0)]));
    assert!(alone.contains("can fill Town (120 t of Mill)."), "{alone}");
}

#[test]
fn a_contract_is_filled_or_refused_by_all_the_zones_together() {
    let harvest = |tonnes: f64| {
        let loads = ["North", "South"].into_iter().flat_map(|zone| {
            [("high", 12.0), ("low", 10.0)].map(|(name, protein)| {
                json!({"name": format!("{zone} {name}"), "zone": zone, "quantity": 50, "quality": {"protein": protein}})
            })
        });
        json!({
            "format": 1, "kind": "blend", "name": "Test", "units": "metric", "loads": loads.collect::<Vec<_>>(),
            "contracts": [contract("Town", "Mill", tonnes)],
            "grades": [
                {"name": "Hard", "price": 400, "limits": {"protein": {"min": 12}}},
                {"name": "Mill", "price": 250, "limits": {"protein": {"min": 11}}},
                {"name": "Feed", "price": 200},
            ],
        })
    };
    // Each zone gives up $150 on 50 t, and gains $50 on 50 t. Zone by zone, the bound would be 0.
    let plan = solve(&harvest(200.0), "best");
    assert_eq!((plan["objective"].as_f64(), plan["bound"].as_f64()), (Some(-10_000.0), Some(-10_000.0)));
    let refusal = try_solve(&harvest(201.0), "best", &[]).unwrap_err();
    assert!(refusal.contains("No blend of these loads can fill Town (201 t of Mill)."), "{refusal}");
}
