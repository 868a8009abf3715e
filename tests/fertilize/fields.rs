//! Seeded random fields, with every kind of limit, through every method and the checker.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::{case, number, options, profit, solve, solve_with, with};

const NUTRIENTS: [&str; 4] = ["n", "p", "k", "s"];

pub fn random_sites(random: &mut Xoshiro256PlusPlus, count: usize) -> Value {
    let site = |index| {
        let mut site = json!({"name": format!("Site {index}"), "area": random.random_range(0.5..9.0)});
        for (nutrient, usual) in NUTRIENTS.into_iter().zip([120.0, 45.0, 95.0, 15.0]) {
            site["optimum"][nutrient] = json!(usual * random.random_range(0.8..1.2));
            site["soil"][nutrient] = json!(usual * random.random_range(0.1..1.2));
        }
        site
    };
    (0..count).map(site).collect()
}

fn random_field(seed: u64) -> Value {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (blends, min_rate) = (random.random_range(1..=4), [0.0, 25.0][seed as usize % 2]);
    let count = random.random_range(1..7);
    let spreader = json!({"blends": blends, "min_rate": min_rate, "max_rate": random.random_range(60..600)});
    let mut field = with(case("wheat-40"), &[("sites", random_sites(random, count)), ("spreader", spreader)]);
    if random.random_bool(0.4) {
        let area: f64 = field["sites"].as_array().unwrap().iter().map(|site| number(&site["area"])).sum();
        field["budget"] = json!(area * (0.3 * min_rate * f64::from(blends) + random.random_range(5.0..30.0)));
    }
    if random.random_bool(0.4) {
        field["caps"] = json!({"n": random.random_range(15..60), "s": random.random_range(0..3)});
    }
    if random.random_bool(0.3) {
        field["fixed_blends"] = json!([{"name": "Co-op", "shares": {"Urea": 0.5, "Potash": 0.5}}]);
    }
    if random.random_bool(0.3) {
        let point = |step: i32| json!({"supply": 0.3 * f64::from(step), "yield": (0.3 * f64::from(step)).min(0.9) + random.random_range(0.0..0.1)});
        field["crop"]["response"]["n"] = json!({"points": (1..6).map(point).collect::<Value>()});
    }
    field
}

#[test]
fn every_method_keeps_the_rules_and_none_beats_best() {
    for seed in 0..30 {
        let field = random_field(seed);
        let best = solve(&field);
        assert!(number(&best["perfect_estimate"]) >= profit(&best));
        for method in ["iia", "sa", "dnm", "grasp-iia", "grasp-sa", "grasp-dnm"] {
            let mut parameters = vec![("moves", 2000.0)];
            parameters.extend(method.starts_with("grasp").then_some(("rcl", (seed % 3) as f64 / 2.0)));
            let plan = solve_with(&field, &options(method, seed, &parameters));
            assert!(profit(&plan) <= profit(&best) * 1.0001, "{method} on field {seed}");
            assert_eq!(plan["baseline"], best["baseline"]);
        }
        // A spreader that can shut off can copy the flat rate.
        if field["spreader"]["min_rate"] == 0.0 && field["fixed_blends"].is_null() {
            assert!(profit(&best) >= number(&best["baseline"]) - 0.01, "field {seed}");
        }
    }
}

#[test]
fn twenty_thousand_sites_earn_as_much_an_acre_as_a_part_of_them_repeated() {
    let part = random_sites(&mut Xoshiro256PlusPlus::seed_from_u64(1), 200);
    let copy = |index: usize| with(part[index % 200].clone(), &[("name", json!(index.to_string()))]);
    let [small, large] = [part.clone(), (0..20_000).map(copy).collect()]
        .map(|sites| solve(&with(case("wheat-40"), &[("sites", sites)])));
    for (figure, tolerance) in [("objective", 1e-5), ("baseline", 1e-5), ("perfect_estimate", 1e-3)] {
        assert!((number(&large[figure]) / number(&small[figure]) / 100.0 - 1.0).abs() < tolerance, "{figure}");
    }
}
