//! Noor, Sheppard and Yaw (2022).

use serde_json::{Value, json};

use crate::support::{self, assert_near, assert_refused, case, file, number, windrow};
use crate::{loads, solve, solve_with};

#[test]
fn three_bins_earn_850_unmixed_and_1000_mixed() {
    let plan = solve(&case("mix-three-bins-example"));
    assert_near(&plan["baseline"], 850.0, 1e-6);
    assert_near(&plan["objective"], 1000.0, 1e-6);
    assert_near(&plan["bound"], 1000.0, 0.01);
}

#[test]
fn all_36_published_trucks_are_priced_to_5_cents() {
    let mut farm = case("mix-montana-2017");
    farm["mixing"]["min_share"] = json!(0);
    let mut trucks = 0;
    for published in [11, 12].map(|table| case(&format!("published/montana-2017-table-{table}"))) {
        let priced = support::json(&["check", &file(&farm), &file(&published)]);
        for (ours, theirs) in loads(&priced).iter().zip(loads(&published)) {
            assert_near(&ours["profit"], number(&theirs["profit"]), 0.05 + 1e-6);
            trucks += 1;
        }
    }
    assert_eq!(trucks, 36);
}

/// The peer keeps 1e-6 clear of each price step, which costs it three cents.
#[test]
fn the_montana_optimum_is_found_and_proved() {
    for (name, baseline, optimum) in
        [("mix-montana-2017", 488_194.94, 501_813.21), ("mix-montana-2017-at-2016-prices", 418_855.70, 434_577.35)]
    {
        let plan = solve(&case(name));
        assert_near(&plan["baseline"], baseline, 0.01);
        assert_near(&plan["objective"], optimum, 0.05);
        assert_near(&plan["bound"], optimum, 0.05);
    }
}

#[test]
fn no_mix_sends_each_bin_by_itself() {
    let plan = solve_with(&case("mix-three-bins-example"), &["--method", "no-mix"]);
    assert_near(&plan["objective"], 850.0, 1e-9);
    assert_eq!(loads(&plan).len(), 3);
}

/// The first entry that pays $6 a bushel is bins 1 and 3 at 0.1. It takes all of bin 3 and 10 bu of bin 1: 60 bu at
/// 12.17%. Next come bins 1 and 2 at 0.1, 100 bu at $4, then at 0.2 with what is left, 30 bu at 10.83% and $3.
/// The last 10 bu of bin 1 go alone at $3.
#[test]
fn greedy_follows_the_profit_table() {
    assert_near(
        &solve_with(&case("mix-three-bins-example"), &["--method", "greedy"])["objective"],
        360.0 + 400.0 + 90.0 + 30.0,
        1e-9,
    );
}

#[test]
fn evolution_improves_on_its_random_start_and_repeats_by_seed() {
    let farm = case("mix-montana-2017");
    let random = number(&solve_with(&farm, &["--method", "random"])["objective"]);
    for method in ["ga-ox", "ga-pmx", "de-rpi", "de-gbp"] {
        let run = |seed: &str| solve_with(&farm, &["--method", method, "--seed", seed, "--set", "generations=120"]);
        let plan = run("1");
        assert!((random..501_813.25).contains(&number(&plan["objective"])), "{method}: {}", plan["objective"]);
        assert_near(&plan["baseline"], 488_194.94, 0.01);
        assert_eq!(plan, run("1"));
        assert_ne!(plan["loads"], run("2")["loads"]);
    }
}

#[test]
fn a_method_says_what_it_cannot_honour() {
    let changed = |pointer: &str, key: &str, value: Value| {
        let mut farm = case("mix-three-bins-example");
        farm.pointer_mut(pointer).unwrap()[key] = value;
        file(farm)
    };
    let contract = json!([{"name": "Mill", "elevator": "Elevator", "quantity": 10, "price": 5}]);
    assert_refused(
        &["solve", &changed("", "contracts", contract), "--method", "ga-ox"],
        &["ga-ox cannot honour contracts"],
    );
    assert_refused(
        &["solve", &changed("/elevators/0", "max_quantity", json!(5)), "--method", "no-mix"],
        &["quantity limit"],
    );
    assert_refused(
        &["solve", &changed("/elevators/0", "averages", json!(true)), "--method", "greedy"],
        &["averages tickets"],
    );
    assert_refused(&["solve", &changed("/mixing", "max_bins", json!(1)), "--method", "de-gbp"], &["one bin a load"]);
    assert!(
        windrow(&["solve", &changed("/mixing", "max_bins", json!(3)), "--method", "random"])
            .err
            .contains("mixes at most two")
    );
}

#[test]
fn an_artificial_farm_redraws_only_the_bins_contents() {
    let farm = case("mix-montana-2017");
    let generate = |seed: &str| {
        support::json(&[
            "study",
            "artificial-farm",
            &file(&farm),
            "--seed",
            seed,
            "--input",
            &file(json!({"protein": [9, 10]})),
        ])
    };
    let generated = generate("3");
    for (new, old) in generated["bins"].as_array().unwrap().iter().zip(farm["bins"].as_array().unwrap()) {
        assert_eq!((&new["name"], &new["site"]), (&old["name"], &old["site"]));
        assert_near(&new["quality"]["protein"], 9.5, 0.5);
        assert!((1712.6..=14836.9).contains(&number(&new["quantity"])));
    }
    assert_near(&generated["elevators"][2]["base_price"], 4.39, 0.0);
    assert_ne!(generated["bins"], generate("4")["bins"]);
}
