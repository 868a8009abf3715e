use serde_json::{Value, json};

use crate::{assert_says, case, try_solve};

#[track_caller]
fn refused(change: impl Fn(&mut Value), words: &str) {
    let mut harvest = case("example-split");
    change(&mut harvest);
    assert_says(try_solve(&harvest, "best", &[]), words);
}

#[test]
fn a_slip_in_a_load_or_a_grade_is_named() {
    refused(|it| it["loads"][1]["quality"] = json!({}), "L3 has no protein result, which G1 limits");
    refused(|it| it["grades"][1]["limits"]["oil"] = json!({"min": 4}), "No load has a result for oil, which G2 limits");
    refused(|it| it["eligibility"] = json!({"moisture": {"max": 13}}), "which eligibility limits");
    refused(|it| it["grades"][0]["limits"]["protein"]["min"] = json!(13), "(G1): The minimum protein, 13, is above");
    refused(|it| it["loads"][0]["quantity"] = json!(25.224), "(L1): 25.224 is finer than grain is weighed");
    refused(|it| it["loads"][0]["quantity"] = json!(0), "(L1): 0 is out of range");
    refused(|it| it["loads"][0]["highest_grade"] = json!("G3"), "no grade called \"G3\"");
    refused(|it| it["loads"][0]["offer_price"] = json!(-1), "-1 is negative");
    refused(|it| it["loads"][0]["name"] = json!("L3"), "used twice");
    refused(|it| it["max_split"] = json!(1), "perhaps to \"max_splits\"");
    refused(|it| it["max_splits"] = json!(1.5), "a whole number");
    refused(|it| it["grades"] = json!([]), "There are no grades");
}

#[test]
fn a_contract_that_cannot_be_met_is_named() {
    let contract = |name: &str, grade: &str, quantity: f64| json!({"name": name, "grade": grade, "quantity": quantity});
    refused(|it| it["contracts"] = json!([contract("Mill", "G1", 150.01)]), "can fill Mill (150.01 t of G1)");
    refused(
        |it| it["contracts"] = json!([contract("Mill", "G1", 120.0), contract("Dairy", "G2", 70.0)]),
        "Mill (120 t of G1) together with Dairy (70 t of G2)",
    );
    refused(
        |it| (it["contracts"], it["max_splits"]) = (json!([contract("Mill", "G1", 120.0)]), json!(0)),
        "Mill (120 t of G1) with 0 splits. Allow more splits",
    );
    refused(|it| it["contracts"] = json!([contract("Mill", "H9", 1.0)]), "(Mill): There is no grade called \"H9\"");
}

#[test]
fn each_limit_on_size_is_named() {
    let loads = |count: usize, zones: usize| {
        let load = |at: usize| json!({"name": format!("L{at}"), "quantity": 1, "quality": {"protein": 11}, "zone": (at % zones).to_string()});
        (0..count).map(load).collect::<Value>()
    };
    refused(|it| it["loads"] = loads(10_001, 1), "10,001 loads, over the limit of 10,000");
    refused(|it| it["loads"] = loads(21, 21), "21 zones, over the limit of 20");
    refused(|it| it["grades"] = (0..33).map(|at| json!({"name": at.to_string(), "price": 1})).collect(), "33 grades");
    refused(
        |it| (0..24).for_each(|at| it["grades"][0]["limits"][at.to_string()] = json!({"max": 1})),
        "25 limited attributes",
    );
}
