//! Rules that tie loads together: limits, averages, contracts, held grain and hauled loads.

use serde_json::{Value, json};

use crate::support::{assert_near, assert_refused, file};
use crate::{farm, loads, one_step, protein_bins, quantity, solve};

fn lean_and_rich() -> Value {
    farm(&protein_bins(&[(100.0, 11.0), (100.0, 13.0)]), one_step())
}

fn contract(quantity: f64, price: f64, least_protein: f64) -> Value {
    json!([{"name": "Mill", "elevator": "Town", "quantity": quantity, "price": price, "limits": {"protein": {"min": least_protein}}}])
}

#[test]
fn an_elevators_limit_takes_the_best_grain() {
    let mut farm = lean_and_rich();
    farm["elevators"][0]["max_quantity"] = json!(150);
    let plan = solve(&farm);
    assert_near(&plan["baseline"], 850.0, 1e-6);
    assert_near(&plan["objective"], 900.0, 1e-6);
    assert_eq!(plan["left"][0]["reason"], "The elevators that would pay for it are at their limits");
}

#[test]
fn mixing_gains_nothing_from_a_buyer_who_averages() {
    let mut farm = lean_and_rich();
    farm["elevators"][0]["averages"] = json!(true);
    farm["mixing"]["cost"] = json!(0.01);
    let plan = solve(&farm);
    assert_near(&plan["baseline"], 1200.0, 1e-4);
    assert_near(&plan["objective"], 1200.0, 1e-4);
    assert!(loads(&plan).iter().all(|load| load["draws"].as_array().unwrap().len() == 1));
}

/// All 300 bu would average 11.67 and earn $5. Sending 100 bu of the lean grain elsewhere at $4.50 lifts the rest to $6.
#[test]
fn grain_that_would_spoil_an_average_goes_elsewhere() {
    let mut farm = farm(&protein_bins(&[(200.0, 11.0), (100.0, 13.0)]), one_step());
    farm["elevators"][0]["averages"] = json!(true);
    farm["elevators"].as_array_mut().unwrap().push(json!({"name": "Feedlot", "base_price": 4.5, "haul": {"Yard": {}}}));
    let plan = solve(&farm);
    assert_near(&plan["objective"], 1650.0, 1e-4);
    assert_near(&plan["bound"], 1650.0, 0.01);
}

/// The ticket of 100 bu at 11% was worth $5. Hauling the rich bin lifts it to $6 as well.
#[test]
fn hauled_tickets_count_in_an_average() {
    let mut farm = lean_and_rich();
    farm["elevators"][0]["averages"] = json!(true);
    farm["hauled"] = json!([{"draws": [{"bin": "Bin 1", "quantity": 100}], "elevator": "Town"}]);
    farm["bins"][1]["quality"]["protein"] = json!(13.1);
    assert_near(&solve(&farm)["objective"], 600.0 + 100.0, 1e-4);
}

/// The contract takes 60 bu of the rich bin and 20 of the lean. The other 40 rich lift 40 lean to $6, and 40 earn $5.
#[test]
fn a_contract_is_filled_at_the_least_cost_to_the_rest() {
    let mut farm = lean_and_rich();
    farm["contracts"] = contract(80.0, 4.0, 12.5);
    let plan = solve(&farm);
    assert_near(&plan["objective"], 320.0 + 480.0 + 200.0, 1e-4);
    assert_near(&plan["baseline"], 320.0 + 120.0 + 500.0, 1e-4);
    let filled: f64 = loads(&plan).iter().filter(|load| load["contract"] == "Mill").map(quantity).sum();
    assert!((filled - 80.0).abs() < 1e-6);
    assert_refused(&["check", &file(&farm), &file(json!({"loads": []}))], &["Contract \"Mill\" is 80 bu short"]);
}

#[test]
fn a_contract_that_cannot_be_filled_says_by_how_much() {
    let mut farm = lean_and_rich();
    farm["contracts"] = contract(150.0, 7.0, 12.5);
    assert_refused(
        &["solve", &file(farm)],
        &["contracts[0].quantity (Mill)", "is 16.7 bu short", "only 133.3 bu of the 150 bu"],
    );
}

#[test]
fn a_contract_that_needs_mixing_is_flagged() {
    let mut farm = lean_and_rich();
    farm["contracts"] = contract(200.0, 1.0, 12.0);
    let plan = solve(&farm);
    assert_near(&plan["objective"], 200.0, 1e-4);
    assert_eq!(plan["needs_mixing"], json!(["Mill"]));
}

#[test]
fn held_and_hauled_grain_is_not_planned() {
    let mut farm = lean_and_rich();
    farm["bins"][1]["hold_back"] = json!(30);
    farm["hauled"] = json!([{"draws": [{"bin": "Bin 2", "quantity": 50}, {"bin": "A bin since removed", "quantity": 9}], "elevator": "Town"}]);
    let plan = solve(&farm);
    assert_near(&plan["objective"], 40.0 * 6.0 + 80.0 * 5.0, 1e-4);
    assert_eq!(plan["left"], json!([{"bin": "Bin 2", "quantity": 30.0, "reason": "Held back"}]));
}

#[test]
fn hauled_loads_count_towards_a_contract_and_a_limit() {
    let mut farm = lean_and_rich();
    farm["contracts"] = contract(50.0, 7.0, 13.0);
    farm["elevators"][0]["max_quantity"] = json!(60);
    let ticket = |bin: &str, contract: Value| json!({"draws": [{"bin": bin, "quantity": 40}], "elevator": "Town", "contract": contract});
    farm["hauled"] = json!([ticket("Bin 2", json!("Mill")), ticket("Bin 1", Value::Null)]);
    assert_near(&solve(&farm)["objective"], 10.0 * 7.0 + 20.0 * 6.0, 1e-4);
}

#[test]
fn grain_over_the_aflatoxin_action_level_is_never_mixed() {
    let mut farm = lean_and_rich();
    farm["bins"][0]["quality"]["aflatoxin"] = json!(21);
    assert_near(&solve(&farm)["objective"], 1100.0, 1e-9);
    let mixed = json!({"loads": [{"draws": [{"bin": "Bin 1", "quantity": 50}, {"bin": "Bin 2", "quantity": 50}], "elevator": "Town"}]});
    assert_refused(&["check", &file(farm), &file(mixed)], &["must not be mixed"]);
}
