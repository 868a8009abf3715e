//! The checker, on the thesis's example and on plans that break each rule.

use std::process::Command;

use serde_json::{Value, json};

use crate::{case, first_sites, number, profit, solve, with};

fn one_site() -> Value {
    first_sites(case("wheat-40"), 1)
}

/// Appendix A of Dai (2006), with the extra fields that another program might write.
fn appendix_a() -> Value {
    json!({
        "seconds": 30,
        "blends": [
            {"shares": {"Urea": 0.5, "Ammonium phosphate": 0.0, "Potash": 0.2, "Ammonium sulphate": 0.3}, "colour": "pink"},
            {"shares": {"Urea": 0.1, "Ammonium phosphate": 0.3, "Ammonium sulphate": 0.6}},
        ],
        "sites": [{"site": "Site 1", "rates": [137, 82], "yield": "unknown"}],
    })
}

fn printed(field: &Value, format: &str) -> String {
    let path = format!("{}/fertilize-{format}.json", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, field.to_string()).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_windrow")).args(["solve", &path, "--format", format]).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn appendix_a_gives_its_blends_and_its_delivery() {
    let fixed = [0, 1].map(|at| json!({"name": format!("Dai {at}"), "shares": appendix_a()["blends"][at]["shares"]}));
    let field = with(one_site(), &[("fixed_blends", json!(fixed))]);
    let text = printed(&field, "text");
    assert!(text.contains("of 29.3-0-12-7.2 at $542.00") && text.contains("of 20.5-16.5-0-14.4 at $628.00"), "{text}");
    assert!(text.contains("illustrative") && text.contains("agronomist"));
    // The appendix's delivery for rates of 137 and 82 is 56.95, 13.53, 16.44 and 21.67. A cap just under each is broken.
    for (nutrient, delivered) in [("n", 56.95), ("p", 13.53), ("k", 16.44), ("s", 21.67)] {
        let is_kept = |cap: f64| {
            windrow::check(
                &with(field.clone(), &[("caps", json!({nutrient: cap}))]).to_string(),
                &appendix_a().to_string(),
            )
            .is_ok()
        };
        assert!(is_kept(delivered + 0.005) && !is_kept(delivered - 0.005), "{nutrient}");
    }
}

#[test]
fn prices_a_plan_as_the_independent_script_does() {
    let priced = windrow::check(&one_site().to_string(), &appendix_a().to_string()).unwrap();
    assert!((priced - 689.395).abs() < 0.001, "{priced}");
}

#[test]
fn each_broken_rule_is_named() {
    let site = &appendix_a()["sites"][0];
    let by_plan = [
        ("blends", json!([appendix_a()["blends"][0]]), "The plan has 1 blend, and the spreader carries 2"),
        ("blends/0/shares/Urea", json!(0.6), "The shares of Blend 1 add up to 1.1"),
        ("blends/1/shares", json!({"Urea": 1.5, "Potash": -0.5}), "Blend 2 has a negative share"),
        ("blends/1/shares/Guano", json!(0), "\"Guano\", which is not a product"),
        ("sites/0/rates/1", json!(39), "a rate of 39 lb/ac, outside the spreader's 40 to 200"),
        ("sites/0/rates", json!([137]), "has 1 rate for 2 blends"),
        ("sites/0/site", json!("Site 9"), "\"Site 1\" has no rates\nSite \"Site 9\" is not in the scenario"),
        ("sites", json!([site, site]), "is listed twice"),
    ];
    let by_field = [
        ("budget", json!(200), "over the budget of $200.00"),
        ("caps", json!({"n": 50}), "is given 56.951 lb/ac of nitrogen, over the cap of 50"),
        ("fixed_blends", json!([{"name": "Co-op", "shares": {"Urea": 1}}]), "\"Co-op\" is not in the plan"),
    ];
    let by_plan = by_plan.map(|(path, value, rule)| (one_site(), with(appendix_a(), &[(path, value)]), rule));
    let by_field = by_field.map(|(path, value, rule)| (with(one_site(), &[(path, value)]), appendix_a(), rule));
    for (field, plan, rule) in by_plan.into_iter().chain(by_field) {
        let broken = windrow::check(&field.to_string(), &plan.to_string()).unwrap_err().to_string();
        assert!(broken.contains(rule), "{broken}");
    }
}

#[test]
fn the_order_adds_up_and_a_fixed_blend_keeps_its_name() {
    let fixed = json!([{"name": "Co-op starter", "shares": {"Ammonium phosphate": 0.75, "Potash": 0.25}}]);
    let plan = solve(&with(first_sites(case("canola-40"), 6), &[("fixed_blends", fixed.clone())]));
    assert_eq!((&plan["blends"][0]["name"], &plan["blends"][0]["shares"]), (&fixed[0]["name"], &fixed[0]["shares"]));
    let total = |list: &str, key: &str| plan[list].as_array().unwrap().iter().map(|row| number(&row[key])).sum::<f64>();
    assert!((total("order", "quantity") - total("blends", "quantity")).abs() < 1e-6);
    assert!((total("order", "cost") - number(&plan["cost"])).abs() < 1e-6);
    assert!((total("sites", "profit") - profit(&plan)).abs() < 1e-6);
    assert!((11.0 * number(&plan["harvest"]) - number(&plan["cost"]) - profit(&plan)).abs() < 1e-6);
}

#[test]
fn trial_points_replace_a_curve() {
    // Yield stops rising at 80% of the 119 lb optimum, and the soil has 40, so 55.2 lb of nitrogen is worth buying.
    let points = json!([{"supply": 0.2, "yield": 0.3}, {"supply": 0.8, "yield": 1}, {"supply": 1.5, "yield": 1}]);
    let changes =
        [("crop/response/n/points", points), ("spreader", json!({"blends": 1, "min_rate": 0, "max_rate": 500}))];
    let field = with(one_site(), &changes);
    let csv = printed(&with(field, &[("sites/0/name", json!("=SUM(A1)"))]), "csv");
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0][..4], ["site", "area_ac", "blend_1_lb_ac", "applied_n_lb_ac"]);
    assert_eq!((rows[1][0], rows[1][3]), ("'=SUM(A1)", "55.2"));
}
