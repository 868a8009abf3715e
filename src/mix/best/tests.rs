use std::rc::Rc;

use serde_json::{Map, json};

use super::search;
use crate::common::json;
use crate::common::kind::Kind;
use crate::mix::scenario::Scenario;
use crate::mix::{Mix, check};
use crate::search::random::Random;
use crate::search::{Search, Step};

/// A published bound is never under its own plan, so only the search's raw one can show a faulty proof. The first is
/// the relaxation's, made before any of the plans that it must hold for.
#[test]
fn no_bound_is_under_the_checked_plan() {
    let semi = Mix::read(&json::parse(include_str!("../../../samples/mix-semi.json")).unwrap()).unwrap();
    for seed in 0..12 {
        let (mut farm, mut random) = (semi.clone(), Random::new(seed));
        random.shuffle(&mut farm.bins);
        farm.bins.truncate(4);
        farm.bins.iter_mut().for_each(|bin| bin.quantity = random.between(300.0, 3000.0));
        farm.contracts.clear();
        farm.mixing.pairs.clear();
        farm.test_error.retain(|attribute, _| attribute == "protein" && seed % 2 == 0);
        let farm = Rc::new(farm);
        let (mut search, mut bounds) = (search(&farm, Vec::new(), seed), Vec::new());
        while search.step().unwrap() == Step::Working && search.progress() < 0.1 {
            bounds.extend(search.standing().and_then(|standing| standing.bound));
        }
        bounds.push(search.standing().unwrap().bound.unwrap());
        let objective = check::check(&farm, &search.plan().unwrap().loads).unwrap().objective;
        assert!(bounds.iter().all(|bound| *bound >= objective), "seed {seed}: {objective} beats one of {bounds:?}");
    }
}

/// With free hauling, the best plan is within the relaxation's error of the bound.
#[test]
fn a_bound_from_exact_prices_is_close_over_the_checked_plan() {
    let stated = include_str!("../../../cases/season/semi-16-four-tests.json");
    let semi = Mix::read(&json::parse(stated).unwrap()).unwrap();
    for seed in 0..12 {
        let (mut farm, mut random) = (semi.clone(), Random::new(seed));
        random.shuffle(&mut farm.bins);
        farm.bins.truncate(4);
        farm.elevators.iter_mut().flat_map(|it| it.haul.values_mut()).for_each(|haul| *haul = Default::default());
        farm.mixing.pairs.clear();
        if seed % 2 == 0 {
            (farm.bin_error, farm.elevator_error, farm.loading_error) = Default::default();
        }
        assert_bound_is_close(farm, seed);
    }
}

/// The same with a drying charge and a shrink that are both pro rata, on a test with an error or with none.
#[test]
fn a_bound_with_pro_rata_rates_is_close_over_the_checked_plan() {
    for seed in 0..12 {
        let mut random = Random::new(seed);
        let mut bin = |number: usize| {
            let quality = json!({"protein": random.between(11.0, 15.0), "moisture": random.between(12.0, 17.0)});
            json!({"name": format!("B{number}"), "site": "Yard", "quantity": 2000, "quality": quality})
        };
        let drying = json!({"step": 0.5, "amount": -0.04, "shrink": 0.7, "count": "pro_rata"});
        let schedules = json!([
            {"attribute": "protein", "base": 13, "below": {"step": 0.5, "amount": -0.2}},
            {"attribute": "moisture", "base": 13.5, "above": drying},
        ]);
        let stated = json!({
            "format": 1, "kind": "mix", "name": "Damp", "units": "us",
            "bins": (0..4).map(&mut bin).collect::<Vec<_>>(),
            "elevators": [{"name": "Town", "base_price": 6, "schedules": schedules, "haul": {"Yard": {}}}],
            "truck": {"capacity": 900},
            "mixing": {"max_bins": 2, "min_share": 0.1, "cost": 0},
            "test_error": {"protein": 0.2 * (seed % 2) as f64, "moisture": 0.15 * (seed / 2 % 2) as f64},
        });
        assert_bound_is_close(Mix::read(&stated).unwrap(), seed);
    }
}

fn assert_bound_is_close(farm: Scenario, seed: u64) {
    let farm = Rc::new(farm);
    let mut search = search(&farm, Vec::new(), seed);
    while search.step().unwrap() == Step::Working && search.progress() < 0.3 {}
    let bound = search.standing().unwrap().bound.unwrap();
    let objective = check::check(&farm, &search.plan().unwrap().loads).unwrap().objective;
    assert!((objective..1.002 * objective).contains(&bound), "seed {seed}: {objective} under {bound}");
}

/// Each bin is high in one of three tests, and a fifth of it in a load earns that test's dollar.
#[test]
fn a_farm_too_large_to_price_every_three_bins_mixes_threes_from_the_start() {
    const TESTS: [&str; 3] = ["protein", "oil", "plump"];
    let bin = |number: usize| {
        let quality = TESTS.map(|test| (test.to_owned(), json!(if test == TESTS[number % 3] { 15 } else { 10 })));
        json!({"name": format!("B{number}"), "site": "Yard", "quantity": 100, "quality": Map::from_iter(quality)})
    };
    let step = |test| json!({"attribute": test, "table": [{"from": 0, "amount": 0}, {"from": 11, "amount": 1}]});
    let stated = json!({
        "format": 1, "kind": "mix", "name": "Many", "units": "us",
        "bins": (0..132).map(bin).collect::<Vec<_>>(),
        "elevators": [{"name": "Town", "base_price": 5, "schedules": TESTS.map(step), "haul": {"Yard": {}}}],
        "truck": {"capacity": 100},
        "mixing": {"max_bins": 3, "min_share": 0.1, "cost": 0},
    });
    let mut search = search(&Rc::new(Mix::read(&stated).unwrap()), Vec::new(), 1);
    while search.step().unwrap() == Step::Working && search.progress() == 0.0 {}
    let (standing, grain) = (search.standing().unwrap(), 132.0 * 100.0);
    assert!(standing.objective > 7.99 * grain, "{} a bushel", standing.objective / grain);
    assert_eq!(standing.bound, None);
}
