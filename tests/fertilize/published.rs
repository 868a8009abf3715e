//! The thesis's methods, and what it found of them.

use std::process::Command;

use serde_json::json;

use crate::{case, first_sites, number, options, profit, solve, solve_with, with};

fn profit_of(method: &str, parameters: &[(&str, f64)]) -> f64 {
    let parameters = [parameters, &[("moves", 20_000.0)]].concat();
    profit(&solve_with(&first_sites(case("wheat-40"), 10), &options(method, 1, &parameters)))
}

#[test]
fn every_method_nears_best_and_the_walks_earn_more_with_two_blends() {
    let field = first_sites(case("wheat-40"), 10);
    let (best, with_one) = (profit(&solve(&field)), profit(&solve(&with(field, &[("spreader/blends", json!(1))]))));
    for method in ["iia", "sa", "grasp-iia", "grasp-sa"] {
        assert!(profit_of(method, &[]) > with_one.max(0.98 * best), "{method}");
    }
    for method in ["dnm", "grasp-dnm"] {
        assert!(profit_of(method, &[]) > 0.9 * best, "{method}");
    }
}

#[test]
fn every_variant_is_a_search_of_its_own() {
    let mut profits = vec![profit_of("iia", &[])];
    profits.extend([0.0, 1.0].map(|cooling| profit_of("sa", &[("cooling", cooling)])));
    profits.extend([0.0, 1.0, 2.0].map(|selection| profit_of("dnm", &[("selection", selection)])));
    profits.extend([0.0, 0.5, 1.0].map(|rcl| profit_of("grasp-iia", &[("rcl", rcl)])));
    profits.sort_by(f64::total_cmp);
    assert!(profits.is_sorted_by(|a, b| a < b), "{profits:?}");
}

#[test]
fn micro_tuning_helps_and_the_thesis_s_boltzmann_constant_is_too_hot_here() {
    assert!(profit_of("dnm", &[]) > profit_of("dnm", &[("micro_tuning", 0.0)]));
    assert!(profit_of("sa", &[]) > profit_of("sa", &[("boltzmann", 0.005)]));
}

#[test]
fn a_greedy_construction_is_better_than_a_random_one() {
    let total = |rcl: f64| -> f64 {
        let built = |seed| solve_with(&case("wheat-40"), &options("grasp-iia", seed, &[("rcl", rcl), ("moves", 1.0)]));
        (0..5).map(|seed| profit(&built(seed))).sum()
    };
    assert!(total(0.0) > total(1.0));
}

#[test]
fn compare_shows_structure_similarity() {
    let output = Command::new(env!("CARGO_BIN_EXE_windrow"))
        .args(["compare", concat!(env!("CARGO_MANIFEST_DIR"), "/cases/fertilize-wheat-40-one-blend.json")])
        .args(["--methods", "best,iia", "--seeds", "3", "--set", "moves=1", "--format", "json"])
        .output()
        .unwrap();
    let race: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let [best, unmoved] = [0, 1].map(|at| &race["methods"][at]["measures"]);
    assert_eq!(best[0], json!(["Structure similarity, shares alike out of 4", 4.0]));
    assert_eq!(best[1], json!(["Structure similarity, rates alike out of 40", 40.0]));
    assert!(number(&unmoved[1][1]) < 10.0);
}
