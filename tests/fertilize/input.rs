//! Bad input is refused with its place and its cause.

use serde_json::json;

use crate::{case, first_sites, number, refusal, solve, with};

#[test]
fn each_fault_is_named() {
    let point = |supply: f64, share: f64| json!({"supply": supply, "yield": share});
    let blend = |name: &str, urea: f64| json!({"name": name, "shares": {"Urea": urea}});
    for (path, value, message) in [
        (
            "products/1/analysis/p",
            json!(95),
            "products[1].analysis.p (Ammonium phosphate): The analysis of Ammonium phosphate adds up to 106%",
        ),
        ("spreader/min_rate", json!(250), "spreader.min_rate: The minimum rate, 250, is above the maximum rate, 200"),
        (
            "budget",
            json!(100),
            "budget: The budget of $100.00 is under the cheapest possible plan, which costs $136.32",
        ),
        ("spreader/blends", json!(5), "spreader.blends: 5 is out of range. Enter a number from 1 to 4"),
        ("sites/1/soil", json!({"n": 1, "p": 1, "k": 1}), "sites[1].soil.s (Site 2): The sulphur is missing"),
        ("sites/1/optimum/k", json!(0), "sites[1].optimum.k (Site 2): 0 is out of range"),
        ("sites/1/name", json!("Site 1"), "is used twice"),
        ("sites/0/position", json!([47.9, -111.3]), "This is not a place on Earth"),
        ("sites/0/shape", json!({"type": "Point", "coordinates": [1, 2]}), "This is not an outline"),
        ("sites", json!([]), "There are no sites"),
        ("budgit", json!(5), "perhaps to \"budget\""),
        ("caps", json!({"nitrogen": 5}), "There is no field called \"nitrogen\""),
        ("caps", json!({"n": 5, "k": 5}), "caps: No blend of these products keeps under all the caps"),
        ("crop/response/n", json!({"overdose": 0}), "crop.response.n.curvature: The curvature is missing"),
        ("crop/response/n/points", json!([point(1.0, 1.0)]), "The curve has 1 trial point"),
        (
            "crop/response/n/points",
            json!([point(1.0, 1.0), point(0.5, 0.7)]),
            "This supply is not above the one before",
        ),
        ("crop/response/n/points", json!([point(0.5, 70.0), point(1.0, 1.0)]), "A yield of 7,000% is out of range"),
        ("fixed_blends", json!([blend("A", 0.9)]), "The shares of A add up to 90%"),
        (
            "fixed_blends",
            json!([blend("A", 1.0), blend("B", 1.0), blend("C", 1.0)]),
            "3 fixed blends, and the spreader carries 2",
        ),
        ("fixed_blends", json!([{"name": "A", "shares": {"Urae": 1}}]), "There is no product called \"Urae\""),
    ] {
        let refusal = refusal(&with(first_sites(case("wheat-40"), 2), &[(path, value)])).replace(" (wheat)", "");
        assert!(refusal.contains(message), "{refusal}");
    }
}

#[test]
fn the_cheapest_plan_that_a_refusal_names_is_enough() {
    // With potash banned, the cheapest product is ammonium sulphate: 7.1 ac x 80 lb x $0.26.
    for (caps, cheapest) in [(json!({}), 136.32), (json!({"k": 0}), 147.68)] {
        let field =
            |budget: f64| with(first_sites(case("wheat-40"), 2), &[("caps", caps.clone()), ("budget", json!(budget))]);
        assert!(refusal(&field(cheapest - 0.01)).contains(&format!("which costs ${cheapest}.")));
        assert!((number(&solve(&field(cheapest))["cost"]) - cheapest).abs() < 1e-3);
    }
}

#[test]
fn a_cap_under_the_minimum_rate_is_named() {
    let changes = [("caps", json!({"n": 10})), ("fixed_blends", json!([{"name": "Urea", "shares": {"Urea": 1}}]))];
    assert!(refusal(&with(case("wheat-40"), &changes)).contains("The nitrogen cap of 10 lb/ac is under the 18.4"));
}
