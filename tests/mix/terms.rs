//! Percentages, pro rata rates, grades, sums, defects, drying and protein bases: each priced and optimised by hand.

use serde_json::{Value, json};

use crate::support::{assert_near, assert_refused, file};
use crate::{farm, load, loads, one_step, priced, protein_bins, solve};

/// Asserts the best plan's profit, that it is proved best, and the profit with no mixing.
#[track_caller]
fn assert_best(farm: &Value, objective: f64, baseline: f64) -> Value {
    let plan = solve(farm);
    assert_near(&plan["objective"], objective, 1e-4);
    assert_near(&plan["bound"], objective, 0.01);
    assert_near(&plan["baseline"], baseline, 1e-4);
    plan
}

/// A point is 7.5c. Oil over 45 is given away unless it is mixed down: 47 and 40 average 43.5.
#[test]
fn a_capped_pro_rata_percent_of_the_price() {
    let rate = |percent: f64, cap: Value| json!({"step": 1, "amount": 0, "percent": percent, "count": "pro_rata", "max_steps": cap});
    let oil = json!([{"attribute": "oil", "base": 42, "above": rate(1.5, json!(3)), "below": rate(-1.5, Value::Null)}]);
    let farm = farm(&[(100.0, json!({"oil": 47})), (100.0, json!({"oil": 40}))], oil);
    assert_best(&farm, 200.0 * 5.1125, 522.5 + 485.0);
}

/// The weight over 1% comes off whichever truck it is in, so only the bin under 1% can hide any: 0.6 bu of 200.
#[test]
fn a_pro_rata_shrink_has_a_close_bound() {
    let deducted = json!({"step": 1, "amount": 0, "shrink": 1, "count": "pro_rata"});
    let schedule = json!([{"attribute": "foreign_material", "base": 1, "above": deducted}]);
    let plan =
        solve(&farm(&[(100.0, json!({"foreign_material": 0.4})), (100.0, json!({"foreign_material": 3}))], schedule));
    assert_near(&plan["baseline"], 990.0, 1e-6);
    assert_near(&plan["objective"], 993.0, 1e-4);
    assert_near(&plan["bound"], 993.05, 0.05 + 1e-9);
}

fn graded(bins: &[(f64, Value)]) -> Value {
    let protein = |amount: f64| json!([{"attribute": "protein", "base": 13, "above": {"step": 1, "amount": amount}}]);
    let limits =
        |damage: f64, total: f64| json!({"damage": {"max": damage}, "damage+foreign_material": {"max": total}});
    let mut farm = farm(bins, json!([]));
    farm["elevators"][0]["grades"] = json!([
        {"name": "No. 1", "limits": limits(2.0, 3.0), "schedules": protein(0.3)},
        {"name": "No. 2", "amount": -0.5, "limits": limits(4.0, 5.0), "schedules": protein(0.1)},
    ]);
    farm
}

fn quality(protein: f64, damage: f64, foreign_material: f64) -> (f64, Value) {
    (100.0, json!({"protein": protein, "damage": damage, "foreign_material": foreign_material}))
}

#[test]
fn the_worst_factor_decides_the_grade_and_protein_is_paid_inside_it() {
    let cases = [(2.0, 1.0, "No. 1", 5.3), (2.1, 0.0, "No. 2", 4.6), (2.0, 1.1, "No. 2", 4.6)];
    for (damage, foreign_material, grade, price) in cases {
        let plan = priced(&graded(&[quality(14.0, damage, foreign_material)]), &[load(&[(1, 100.0)])]);
        assert_eq!(plan["loads"][0]["grade"], grade);
        assert_near(&plan["objective"], 100.0 * price, 1e-9);
    }
    assert!(loads(&solve(&graded(&[quality(14.0, 3.0, 2.5)]))).is_empty());
}

/// The sums are 1 and 7, so two of the clean carry one of the other to No. 1, and one carries two to No. 2.
/// Using c clean bushels for No. 2: 1.5 (100 - c) at $5.30 and 3c at $4.60, until the other bin is used up at c = 100/3.
#[test]
fn a_limit_on_a_sum_of_defects_is_mixed_for() {
    assert_best(&graded(&[quality(14.0, 0.5, 0.5), quality(14.0, 3.5, 3.5)]), 530.0 + 460.0, 530.0);
}

/// Damage is on its limit, and the sum, whose error is 0.5, is two deviations inside its own. No. 2 is certain.
#[test]
fn a_grade_is_a_chance_where_tests_err() {
    let mut farm = graded(&[quality(14.5, 2.0, 0.0)]);
    farm["test_error"] = json!({"damage": 0.3, "foreign_material": 0.4});
    let first = 0.5 * 0.5 * libm::erfc(-2.0 / 2_f64.sqrt());
    assert_near(&solve(&farm)["objective"], 460.0 + 70.0 * first, 1e-4);
}

#[test]
fn grades_out_of_order_are_refused() {
    let mut farm = graded(&[quality(14.0, 1.0, 1.0)]);
    farm["elevators"][0]["grades"].as_array_mut().unwrap().reverse();
    assert_refused(
        &["solve", &file(farm)],
        &["grades[1].limits.damage", "No. 1 asks more in damage", "from the best down"],
    );
}

/// Mixing lifts the lean bin by $1 and taints the rich one too. At 20c that pays; at $1.20 it does not.
#[test]
fn a_defect_taints_any_load_that_it_joins() {
    let mut farm = farm(&protein_bins(&[(100.0, 11.0), (100.0, 13.0)]), one_step());
    farm["bins"][0]["defects"] = json!(["Musty"]);
    farm["elevators"][0]["defects"] = json!([{"name": "musty", "amount": -0.2}]);
    assert_best(&farm, 200.0 * 5.8, 480.0 + 600.0);
    farm["elevators"][0]["defects"][0]["amount"] = json!(-1.2);
    assert_best(&farm, 380.0 + 600.0, 380.0 + 600.0);
    farm["elevators"][0]["defects"][0]["refused"] = json!(true);
    assert_eq!(assert_best(&farm, 600.0, 600.0)["left"][0]["reason"], "Every elevator refuses it unmixed, as musty");
}

/// At 19% there are four points of 1.5% shrink and 5c. Mixed with 13% it is 16%: one point on twice the grain.
#[test]
fn drying_is_charged_on_wet_or_on_shrunk_bushels() {
    for (on_wet_weight, mixed, alone) in
        [(true, 5.0 * 0.985 - 0.05, 5.0 * 0.94 - 0.2), (false, 4.95 * 0.985, 4.8 * 0.94)]
    {
        let above = json!({"step": 1, "amount": -0.05, "shrink": 1.5, "count": "part"});
        let drying = json!([{"attribute": "moisture", "base": 15, "above": above, "on_wet_weight": on_wet_weight}]);
        let farm = farm(&[(100.0, json!({"moisture": 13})), (100.0, json!({"moisture": 19}))], drying);
        assert_near(&priced(&farm, &[load(&[(1, 50.0), (2, 50.0)])])["objective"], 100.0 * mixed, 1e-9);
        assert_near(&solve(&farm)["baseline"], 500.0 + 100.0 * alone, 1e-6);
        assert!(crate::support::number(&solve(&farm)["objective"]) >= 200.0 * mixed - 1e-6);
    }
}

/// A Canadian buyer's 12 is 12 × 88 / 86.5 = 12.208 on the US basis, so 100 bu at 13 carry 65.55 at 11.
#[test]
fn a_buyers_protein_basis_is_converted() {
    let mut farm = farm(&protein_bins(&[(100.0, 11.0), (100.0, 13.0)]), one_step());
    farm["elevators"][0]["protein_basis"] = json!(13.5);
    let edge = 12.0 * 88.0 / 86.5;
    assert_best(&farm, 1100.0 + 100.0 * (13.0 - edge) / (edge - 11.0), 1100.0);
    farm["protein_basis"] = json!(13.5);
    assert_best(&farm, 1200.0, 1100.0);
    // On dry matter, 11% at 13.5% moisture is 12.7%.
    farm["elevators"][0]["protein_basis"] = json!(0);
    assert_best(&farm, 1200.0, 1200.0);
}
