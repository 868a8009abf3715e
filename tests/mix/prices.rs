//! The shapes of real price sheets, each with values worked by hand.

use serde_json::{Value, json};

use crate::support::{self, assert_near, file};
use crate::{farm, loads, one_step, protein_bins, solve};

/// Asserts what one bushel earns at each result, over a $5 base. `None` is a refusal.
#[track_caller]
fn assert_prices(schedule: Value, expected: &[(f64, Option<f64>)]) {
    for &(result, price) in expected {
        let farm = farm(&[(1.0, json!({schedule["attribute"].as_str().unwrap(): result}))], json!([schedule]));
        let plan = solve(&farm);
        assert_eq!(loads(&plan).len(), usize::from(price.is_some()), "at {result}");
        assert_near(&plan["objective"], price.unwrap_or(0.0), 1e-9);
        assert_near(&plan["bound"], price.unwrap_or(0.0), 1e-5);
    }
}

#[test]
fn spring_wheat_caps_its_premium_and_charges_a_part_step_down() {
    let schedule = json!({"attribute": "protein", "base": 14, "above": {"step": 0.2, "amount": 0.12, "max_steps": 10}, "below": {"step": 0.2, "amount": -0.12, "count": "part"}});
    assert_prices(
        schedule,
        &[
            (14.0, Some(5.0)),
            (14.19, Some(5.0)),
            (14.2, Some(5.12)),
            (14.6, Some(5.36)),
            (17.0, Some(6.2)),
            (13.9, Some(4.88)),
            (13.8, Some(4.88)),
            (13.79, Some(4.76)),
        ],
    );
}

#[test]
fn a_rate_changes_along_the_scale() {
    let schedule = json!({"attribute": "protein", "base": 12, "above": {"step": 0.25, "amount": 0.06, "max_steps": 8, "then": {"step": 0.25, "amount": 0.04}}});
    assert_prices(schedule, &[(11.0, Some(5.0)), (14.0, Some(5.48)), (14.2, Some(5.48)), (14.5, Some(5.56))]);
}

#[test]
fn test_weight_has_three_rates_and_a_floor() {
    let part = |amount: f64, steps: Value, then: Value| json!({"step": 0.5, "amount": amount, "count": "part", "max_steps": steps, "then": then});
    let below = part(-0.05, json!(4), part(-0.08, json!(6), part(-0.1, Value::Null, Value::Null)));
    let schedule = json!({"attribute": "test_weight", "base": 58, "below": below, "reject_below": 48});
    assert_prices(
        schedule,
        &[(56.0, Some(4.8)), (55.9, Some(4.72)), (52.5, Some(4.22)), (48.0, Some(3.32)), (47.9, None)],
    );
}

#[test]
fn moisture_takes_a_discount_and_shrinks_the_weight() {
    let schedule = json!({"attribute": "moisture", "base": 13.5, "round_to": 0.1, "above": {"step": 0.5, "amount": -0.05, "count": "part", "shrink": 0.7}});
    assert_prices(schedule, &[(13.54, Some(5.0)), (13.55, Some(4.95 * 0.993)), (14.1, Some(4.9 * 0.986))]);
}

#[test]
fn a_table_row_holds_up_to_the_next() {
    let table =
        json!([{"from": 1, "amount": 0}, {"from": 2.1, "amount": -0.2}, {"from": 3.1, "amount": -0.4, "shrink": 10}]);
    let schedule = json!({"attribute": "don", "table": table, "reject_above": 5});
    assert_prices(schedule, &[(0.2, Some(5.0)), (2.1, Some(4.8)), (5.0, Some(4.6 * 0.9)), (5.01, None)]);
}

#[test]
fn amounts_add_and_shrinks_multiply() {
    let shrink = |attribute: &str, amount: f64, shrink: f64| json!({"attribute": attribute, "table": [{"from": 0, "amount": amount, "shrink": shrink}]});
    let farm = farm(
        &[(100.0, json!({"moisture": 15, "dockage": 2}))],
        json!([shrink("moisture", -0.2, 1.0), shrink("dockage", 0.0, 2.0), shrink("moisture", -0.1, 0.0)]),
    );
    assert_near(&solve(&farm)["objective"], 100.0 * 4.7 * 0.99 * 0.98, 1e-9);
}

/// Equal parts of 400 and 220 give 279. To reach 300, the 100 bu at 400 can carry only 60.714 bu at 220.
#[test]
fn falling_number_blends_through_the_liquefaction_number() {
    let farm = farm(
        &[(100.0, json!({"falling_number": 400})), (100.0, json!({"falling_number": 220}))],
        json!([{"attribute": "falling_number", "reject_below": 300}]),
    );
    let half_and_half = json!({"loads": [{"draws": [{"bin": "Bin 1", "quantity": 50}, {"bin": "Bin 2", "quantity": 50}], "elevator": "Town"}]});
    support::assert_refused(
        &["check", &file(&farm), &file(half_and_half)],
        &["refused by Town for its falling number of 278.8 s"],
    );
    let plan = solve(&farm);
    assert_near(&plan["objective"], 5.0 * (100.0 + 100.0 * (24.0 - 6000.0 / 350.0) / (6000.0 / 170.0 - 24.0)), 1e-4);
    assert_eq!(plan["left"][0]["reason"], "Every elevator refuses it unmixed, for its falling number");
}

#[test]
fn a_price_that_falls_with_protein_is_mixed_down() {
    let soft_white =
        json!([{"attribute": "protein", "base": 10.5, "above": {"step": 0.5, "amount": -0.5, "count": "part"}}]);
    let plan = solve(&farm(&protein_bins(&[(50.0, 9.5), (50.0, 11.5)]), soft_white));
    assert_near(&plan["baseline"], 450.0, 1e-9);
    assert_near(&plan["objective"], 500.0, 1e-6);
}

/// Rounded to a tenth, 11.95 makes the step: 95 bu at 12.0 carries 5 bu at 11.0, if shares may be that small.
#[test]
fn a_rounded_test_moves_the_step() {
    let mut farm = farm(&protein_bins(&[(95.0, 12.0), (50.0, 11.0)]), one_step());
    farm["mixing"]["min_share"] = json!(0.01);
    assert_near(&solve(&farm)["objective"], 95.0 * 6.0 + 50.0 * 5.0, 1e-4);
    farm["elevators"][0]["schedules"][0]["round_to"] = json!(0.1);
    assert_near(&solve(&farm)["objective"], 100.0 * 6.0 + 45.0 * 5.0, 1e-4);
}

#[test]
fn distance_is_charged_at_the_trucks_rates() {
    let mut farm = farm(&protein_bins(&[(30.0, 11.0)]), one_step());
    farm["elevators"][0]["haul"]["Yard"] = json!({"distance": 20, "per_trip": 3});
    farm["truck"] = json!({"capacity": 100, "min_billed": 50, "per_unit_distance": 0.005, "per_trip_distance": 0.5});
    assert_near(&solve(&farm)["objective"], 150.0 - 50.0 * 0.1 - 10.0 - 3.0, 1e-9);
}

#[test]
fn the_haul_starts_at_the_last_bin() {
    let mut farm = farm(&protein_bins(&[(50.0, 11.0), (50.0, 13.0)]), one_step());
    farm["bins"][0]["site"] = json!("Near");
    farm["elevators"][0]["haul"] = json!({"Near": {"per_trip": 10}, "Yard": {"per_trip": 40}});
    let plan = solve(&farm);
    assert_near(&plan["objective"], 590.0, 1e-6);
    assert_eq!(plan["loads"][0]["draws"][1]["bin"], "Bin 1");
}

#[test]
fn grain_that_does_not_pay_for_its_trip_is_left() {
    let mut farm = farm(&protein_bins(&[(103.0, 11.0)]), one_step());
    farm["elevators"][0]["haul"]["Yard"] = json!({"per_trip": 20});
    let plan = solve(&farm);
    assert_near(&plan["objective"], 480.0, 1e-9);
    assert_near(&plan["left"][0]["quantity"], 3.0, 1e-9);
    assert_eq!(plan["left"][0]["reason"], "Another trip would cost more than it earns");
}

#[test]
fn a_metric_farm_is_told_in_its_own_units_and_currency() {
    let mut farm = farm(&protein_bins(&[(50.0, 11.0), (50.0, 13.0)]), one_step());
    (farm["units"], farm["currency"]) = (json!("metric"), json!("€"));
    let text = support::windrow(&["solve", &file(farm)]).out;
    assert!(
        text.contains("Mixing earns €50 more") && text.contains("50 t Bin 1") && text.contains("€6.00/t"),
        "{text}"
    );
}

#[test]
fn it_says_when_mixing_is_not_worth_the_trouble() {
    let verdict = |cost: f64| {
        let mut farm = farm(&protein_bins(&[(50.0, 11.0), (50.0, 13.0)]), one_step());
        farm["mixing"]["cost"] = json!(cost);
        support::windrow(&["solve", &file(farm)]).out
    };
    assert!(verdict(0.49).contains("hardly worth the trouble: it earns only $1 more"));
    assert!(verdict(0.6).contains("not worth the trouble"));
}
