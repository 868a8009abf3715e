//! Each rule of the scheme, in the planner and in the checker, on the loads of Figures 1 and 2.

use serde_json::{Value, json};

use crate::{METHODS, assert_says, case, check, plan, solve, try_solve, uplift};

fn figure_1_plan() -> Value {
    plan(&[("G1", &[("L1", 100.0), ("L2", 100.0)])])
}

#[test]
fn the_checker_names_each_broken_rule() {
    let harvest = case("example-split");
    let says = |lots: &[(&str, &[(&str, f64)])], words: &str| assert_says(check(&harvest, &plan(lots)), words);
    says(&[("G1", &[("L1", 100.0), ("L3", 50.01)])], "is under the minimum of 11%");
    says(&[("G2", &[("L1", 100.0)])], "protein 11.5% is over the maximum of 11%");
    says(&[("G1", &[("L1", 100.0), ("L3", 49.995)])], "multiple of 0.01");
    says(&[("G1", &[("L1", 100.0), ("L3", -1.0)])], "not a positive multiple");
    says(&[("G1", &[("L1", 100.01)])], "L1 is overdrawn by 0.01 t");
    says(&[("G1", &[("L1", 90.0), ("L3", 40.0)])], "2 splits, over the limit of 1");
    says(&[("G1", &[("L1", 50.0)]), ("G1", &[("L1", 50.0)])], "more than one lot of G1");
    says(&[("G1", &[])], "The G1 lot is empty");
    says(&[("G7", &[("L1", 100.0)])], "no grade called \"G7\"");
    says(&[("G1", &[("L7", 100.0)])], "no load called \"L7\"");
}

#[test]
fn the_checker_takes_anyones_plan_with_extra_fields() {
    let mut theirs = figure_1_plan();
    theirs["solver"] = json!("mine");
    theirs["lots"][0]["quality"] = json!("good");
    theirs["lots"][0]["parts"][0]["ticket"] = json!(7);
    assert_eq!(check(&case("example-whole"), &theirs), Ok(2000.0));
}

#[test]
fn zones_caps_eligibility_and_aflatoxin_each_stop_a_blend() {
    type Change = fn(&mut Value);
    let changes: [(Change, &str); 4] = [
        (|harvest| harvest["loads"][1]["zone"] = json!("Albany"), "different zones"),
        (|harvest| harvest["loads"][1]["highest_grade"] = json!("G2"), "L2 is in G1, above its highest grade"),
        (|harvest| harvest["eligibility"] = json!({"protein": {"min": 10.6}}), "L2 may not be blended"),
        (|harvest| harvest["loads"][1]["quality"]["aflatoxin"] = json!(21), "aflatoxin 21 ppb is over"),
    ];
    for (change, words) in changes {
        let mut harvest = case("example-whole");
        change(&mut harvest);
        assert_says(check(&harvest, &figure_1_plan()), words);
        for method in METHODS {
            assert_eq!(solve(&harvest, method)["lots"], json!([]), "{method}: {words}");
        }
    }
}

#[test]
fn falling_number_does_not_average() {
    let mut harvest = case("example-whole");
    harvest["max_splits"] = json!(1);
    harvest["grades"][0]["limits"]["falling_number"] = json!({"min": 300});
    harvest["loads"][0]["quality"]["falling_number"] = json!(400);
    harvest["loads"][1]["quality"]["falling_number"] = json!(220);
    assert_says(check(&harvest, &figure_1_plan()), "falling number 278.8 s is under");
    // 100 t x (24 - 6000 / 350) / (6000 / 170 - 24) = 60.714 t.
    assert_eq!(uplift(&solve(&harvest, "best")), 1214.2);
}

#[test]
fn an_offer_is_bought_only_when_it_pays() {
    let mut harvest = case("example-whole");
    for (price, expected, touched) in [(250, 1000.0, 2), (260, 0.0, 0), (270, 0.0, 0)] {
        harvest["loads"][0]["offer_price"] = json!(price);
        let plan = solve(&harvest, "best");
        assert_eq!(
            (uplift(&plan), &plan["touched"], &plan["delivered_value"]),
            (expected, &json!(touched), &json!(22000.0))
        );
    }
}

#[test]
fn a_contract_is_filled_at_least_cost() {
    let mut harvest = case("example-whole");
    harvest["max_splits"] = json!(1);
    harvest["contracts"] = json!([{"name": "Mill", "grade": "G2", "quantity": 30}]);
    assert_says(check(&harvest, &figure_1_plan()), "The contract Mill is 30 t short of G2");
    assert_eq!(uplift(&solve(&harvest, "best")), 1400.0);
    // Now some G1 must go down to make up the weight.
    harvest["contracts"][0]["quantity"] = json!(130);
    assert_eq!(uplift(&solve(&harvest, "best")), -600.0);
    assert_says(try_solve(&harvest, "heuristic", &[]), "knows nothing of contracts");
}

#[test]
fn a_large_harvest_fills_contracts_across_zones_with_no_split() {
    let mut harvest = case("718-one-split");
    harvest["max_splits"] = json!(0);
    for (at, load) in harvest["loads"].as_array_mut().unwrap().iter_mut().enumerate() {
        load["zone"] = json!(format!("Zone {}", at % 3));
    }
    harvest["contracts"] = json!([{"name": "Mill", "grade": "H1", "quantity": 2500}, {"name": "Noodles", "grade": "ASW1", "quantity": 6000}]);
    let plan = solve(&harvest, "best");
    assert!(uplift(&plan) > 0.995 * plan["bound"].as_f64().unwrap());
}

#[test]
fn a_load_that_meets_no_grade_is_flagged_and_still_blended() {
    let mut harvest = case("example-whole");
    harvest["loads"][1] = json!({"name": "Weak", "quantity": 20, "quality": {"protein": 9}});
    let plan = solve(&harvest, "best");
    assert_eq!((uplift(&plan), &plan["ungraded"]), (20.0 * 240.0, &json!(["Weak"])));
}

#[test]
fn other_crops_need_no_protein() {
    let canola = json!({"format": 1, "kind": "blend", "name": "Canola", "units": "us", "max_splits": 0,
        "grades": [{"name": "Crush", "price": 12.25, "limits": {"oil": {"min": 42}}}, {"name": "Other", "price": 11}],
        "loads": [{"name": "A", "quantity": 900, "quality": {"oil": 44}}, {"name": "B", "quantity": 800, "quality": {"oil": 40}}]});
    for method in METHODS {
        assert_eq!(uplift(&solve(&canola, method)), 1000.0, "{method}");
    }
}
