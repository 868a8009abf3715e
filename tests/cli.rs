//! What the command line does for every planner.

mod support;

use serde_json::{Value, json};
use support::{assert_near, assert_refused, case, file, number, windrow};

#[test]
fn with_no_file_it_solves_the_montana_farm() {
    let outcome = windrow(&["solve"]);
    assert!(outcome.out.contains("Mixing earns $13,618 more"), "{}", outcome.out);
    assert_eq!((outcome.code, outcome.err.as_str()), (Some(0), ""));
}

#[test]
fn every_sample_is_solved_and_its_plan_passes_check() {
    let listing = windrow(&["sample"]).out;
    let mut kinds: Vec<&str> = listing.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    kinds.dedup();
    assert_eq!(kinds, ["mix", "blend", "route", "fertilize"]);
    for name in listing.lines().filter_map(|line| line.split_whitespace().next()) {
        let scenario = file(windrow(&["sample", name]).out);
        let plan = support::json(&["solve", &scenario, "--time", "0.1"]);
        assert_near(&support::json(&["check", &scenario, &file(&plan)])["objective"], number(&plan["objective"]), 1e-6);
    }
}

#[test]
fn one_seed_gives_one_plan() {
    let farm = file(case("mix-semi-12"));
    assert_eq!(windrow(&["solve", &farm, "--seed", "7"]).out, windrow(&["solve", &farm, "--seed", "7"]).out);
}

#[test]
fn check_exits_1_for_a_broken_plan_and_2_for_a_bad_file() {
    let farm = file(case("mix-three-bins-example"));
    let plan = |quantity: f64| {
        file(
            json!({"objective": 1, "loads": [{"draws": [{"bin": "Bin 3", "quantity": quantity}], "elevator": "Elevator"}]}),
        )
    };
    let priced = windrow(&["check", &farm, &plan(50.0)]);
    assert!(priced.out.contains("objective: 300.000") && priced.err.contains("states an objective of 1.000"));
    assert_eq!(
        [priced.code, windrow(&["check", &farm, &plan(51.0)]).code, windrow(&["check", &farm, &file("{}")]).code],
        [Some(0), Some(1), Some(2)]
    );
}

#[test]
fn bad_flags_are_refused() {
    assert_refused(&["solve", "--method", "tabu"], &["no method called \"tabu\"", "ga-pmx"]);
    assert_refused(&["solve", "--time", "-1"], &["not a positive number"]);
    assert_refused(&["solve", "--time", "NaN"], &["not a positive number"]);
    assert_refused(
        &["solve", "--method", "ga-ox", "--set", "population=1.5"],
        &["ga-ox.population", "whole number from 2"],
    );
    assert_refused(&["solve", "--format", "geojson"], &["geojson"]);
    assert_refused(&["solve", "no-such-file.json"], &["no-such-file.json", "cannot be read"]);
    assert_refused(&["compare", "--seeds", "0"], &["1 to 100"]);
    assert_refused(&["compare", "--set", "populaton=5"], &["\"population\""]);
    assert_refused(&["sample", "wyoming"], &["montana"]);
    assert_refused(&["study", "luck"], &["margins"]);
}

#[test]
fn names_stay_text_in_csv_and_on_a_terminal() {
    let mut farm = case("mix-three-bins-example");
    (farm["bins"][0]["name"], farm["bins"][2]["name"]) = (json!("=SUM(A1)"), json!("\u{1b}[2J"));
    let csv = windrow(&["solve", &file(&farm), "--format", "csv"]).out;
    assert!(csv.starts_with("load,elevator,contract,bin_1,quantity_1") && csv.contains(",'=SUM(A1),50,"), "{csv}");
    assert!(!windrow(&["solve", &file(&farm)]).out.contains('\u{1b}'));
}

#[test]
fn compare_reports_the_runs_that_solve_gives() {
    let race =
        support::json(&["compare", "--methods", "best,greedy,ga-pmx", "--seeds", "2", "--set", "generations=60"]);
    let runs = |method: usize| race["methods"][method]["runs"].as_array().unwrap();
    assert_eq!([0, 1, 2].map(|method| runs(method).len()), [2, 1, 2]);
    let alone = ["1", "2"].map(|seed| {
        number(&support::json(&["solve", "--method", "ga-pmx", "--seed", seed, "--set", "generations=60"])["objective"])
    });
    let summary = &race["methods"][2]["summary"];
    assert_near(&summary["mean"], alone[0].midpoint(alone[1]), 1e-6);
    assert_near(&summary["gap"], number(&race["bound"]) - alone[0].midpoint(alone[1]), 1e-6);
    assert_near(&race["baseline"], 488_194.94, 0.01);
    let boxes: Vec<&Value> = race["methods"][2]["diversity"].as_array().unwrap().iter().collect();
    assert_eq!(boxes.iter().map(|sample| number(&sample["generation"])).collect::<Vec<_>>(), [0.0, 50.0, 60.0]);
    // Fifty genes of three symbols are at most 150 edits apart, and a population converges.
    assert!(
        number(&boxes[0]["genotypic"]["max"]) <= 150.0
            && number(&boxes[2]["genotypic"]["median"]) < number(&boxes[0]["genotypic"]["median"])
    );
}

#[test]
fn compare_races_on_when_a_method_refuses() {
    let mut farm = case("mix-three-bins-example");
    farm["elevators"][0]["max_quantity"] = json!(500);
    let csv = windrow(&["compare", &file(farm), "--methods", "greedy,best", "--seeds", "1", "--format", "csv"]).out;
    assert!(csv.contains("greedy,0,") && csv.contains("cannot honour") && csv.contains("best,1,1000,"), "{csv}");
}
