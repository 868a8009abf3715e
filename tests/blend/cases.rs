//! The paper's figures, and the benchmark cases.

use serde_json::{Value, json};

use crate::{METHODS, case, solve, try_solve, uplift, windrow};

#[test]
fn every_method_solves_figures_1_and_2() {
    let mut unsplit = case("example-split");
    unsplit["max_splits"] = json!(0);
    for method in METHODS {
        assert_eq!(uplift(&solve(&case("example-whole"), method)), 2000.0, "{method}");
        let split = solve(&case("example-split"), method);
        assert_eq!(uplift(&split), 1000.0, "{method}");
        assert_eq!(
            split["lots"][0]["parts"],
            json!([{"load": "L1", "quantity": 100.0}, {"load": "L3", "quantity": 50.0}])
        );
        assert_eq!(solve(&unsplit, method)["lots"], json!([]), "{method}");
    }
}

#[test]
fn best_reaches_the_peer_and_its_bound_holds() {
    let rows = include_str!("../../cases/reference.csv").lines().filter_map(|line| line.strip_prefix("blend-"));
    let rows: Vec<Vec<&str>> = rows.map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 8);
    for row in rows {
        let (plan, peer) = (solve(&case(row[0]), "best"), row[2].parse::<f64>().unwrap());
        assert!(uplift(&plan) >= 0.999 * peer, "{}: {} against {peer}", row[0], uplift(&plan));
        assert!(plan["bound"].as_f64().unwrap() >= peer - 1e-6, "{}", row[0]);
    }
}

#[test]
fn each_stage_of_the_hybrid_can_be_switched_off() {
    let run_on = |name: &str, off: &[&str]| {
        let parameters: Vec<_> = off.iter().map(|&stage| (stage, 0.0)).chain([("evaluations", 20_000.0)]).collect();
        try_solve(&case(name), "hybrid-ea", &parameters).unwrap()
    };
    // The epsilon level starts at the start's violation, so it matters only where the start breaks a limit.
    assert_ne!(run_on("34-one-split", &["constraint_handling"])["lots"], run_on("34-one-split", &[])["lots"]);
    let run = |off: &[&str]| run_on("145-five-splits", off);
    let full = run(&[]);
    for stage in ["filtering", "initialization", "main_loop", "loop_search"] {
        assert_ne!(run(&[stage])["lots"], full["lots"], "{stage}");
    }
    let loopless = run(&["main_loop"]);
    assert_eq!(loopless["splits"], 0);
    assert!(uplift(&run(&["main_loop", "tune_up"])) < uplift(&loopless) && uplift(&loopless) < uplift(&full));
}

#[test]
fn the_hybrid_stays_near_the_heuristic_with_many_grades() {
    // It falls about 9% behind if any load may be drawn for a split, and not only the best rated.
    let harvest = case("332-26-grades");
    assert!(uplift(&solve(&harvest, "hybrid-ea")) > 0.95 * uplift(&solve(&harvest, "heuristic")));
}

#[test]
fn the_study_prices_each_further_split() {
    let mut harvest = case("example-split");
    harvest["max_splits"] = json!(0);
    let answer: Value = serde_json::from_str(&windrow(&["study", "--format", "json", "splits"], &harvest)).unwrap();
    assert_eq!(answer["steps"][0], json!({"max_splits": 0, "uplift": 0.0}));
    assert_eq!(answer["steps"][1], json!({"max_splits": 1, "uplift": 1000.0}));
    assert_eq!(answer["steps"][6], json!({"max_splits": null, "uplift": 1000.0}));
}

#[test]
fn the_csv_has_every_piece_and_says_why_a_load_stayed() {
    let mut harvest = case("example-split");
    harvest["loads"][0]["name"] = json!("=SUM(A1)");
    harvest["loads"]
        .as_array_mut()
        .unwrap()
        .push(json!({"name": "L9", "quantity": 5, "quality": {"protein": 10}, "zone": "Far"}));
    let csv = windrow(&["solve", "--format", "csv"], &harvest);
    let expected = [
        "load,zone,delivered_grade,action,grade,quantity,price_before,price,uplift,note",
        "'=SUM(A1),,G1,blend,G1,100,240,240,0,It carries other loads in the G1 lot. No grade pays more.",
        "L3,,G2,blend,G1,50,220,240,1000,",
        "L3,,G2,as delivered,G2,30,220,220,0,",
        "L9,Far,G2,as delivered,G2,5,220,220,0,\"For G1, protein 10% is under the minimum of 11%. This plan has no G1 lot to carry it.\"",
    ];
    assert_eq!(csv.lines().collect::<Vec<_>>(), expected);
    assert!(windrow(&["solve"], &harvest).contains("Blending earns $1,000 more"));
}

#[test]
fn every_sample_solves() {
    for name in ["harvest", "two-loads", "two-zones"] {
        assert!(uplift(&solve(&serde_json::from_str(windrow::sample(name).unwrap()).unwrap(), "best")) > 0.0);
    }
}
