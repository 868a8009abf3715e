use serde_json::{Value, json};

use crate::support::{self, assert_near, case, file, number, windrow};
use crate::{farm, loads, one_step, protein_bins, solve};

fn study(name: &str, farm: &Value, input: Value) -> Value {
    support::json(&["study", name, &file(farm), "--input", &file(input)])
}

pub fn assert_whole(sheet: &Value, unit: f64) {
    for draw in loads(sheet).iter().flat_map(|load| load["draws"].as_array().unwrap()) {
        let units = number(&draw["quantity"]) / unit;
        assert!((units - units.round()).abs() < 1e-9, "{draw}");
    }
}

/// The exact mix is 35.7 bu lean to 64.3 rich. Rounding to the nearest, 36 and 64, would test 11.996 and lose the step.
#[test]
fn rounding_keeps_the_step() {
    let mut farm = farm(&protein_bins(&[(36.0, 11.1), (65.0, 12.5)]), one_step());
    farm["elevators"][0]["haul"]["Yard"] = json!({"per_trip": 50});
    let exact = json!({"objective": 550, "baseline": 470, "loads": support::json(&["check", &file(&farm), &file(json!({"loads": [
        {"draws": [{"bin": "Bin 1", "quantity": 250.0 / 7.0}, {"bin": "Bin 2", "quantity": 450.0 / 7.0}], "elevator": "Town"},
    ]}))])["loads"]});
    let sheet = study("sheet", &farm, json!({"plan": exact}));
    assert_eq!(
        sheet["loads"][0]["draws"],
        json!([{"bin": "Bin 1", "quantity": 35.0}, {"bin": "Bin 2", "quantity": 65.0}])
    );
    assert_near(&sheet["objective"], 550.0, 1e-9);
    let text = windrow(&["study", "sheet", &file(&farm), "--input", &file(json!({"plan": exact}))]).out;
    assert!(text.contains("35 bu (2,100 lb) Bin 1 + 65 bu (3,900 lb) Bin 2"), "{text}");
}

#[test]
fn a_semis_sheet_has_fewer_mixes_and_says_what_they_cost() {
    let farm = case("mix-semi-12");
    let sheet = study("sheet", &farm, json!({}));
    assert_whole(&sheet, 1.0);
    assert_near(
        &support::json(&["check", &file(&farm), &file(&sheet)])["objective"],
        number(&sheet["objective"]),
        1e-6,
    );
    let gain = number(&sheet["exact_objective"]) - number(&sheet["baseline"]);
    assert!(number(&sheet["fewer_mixes_cost"]) <= 0.01 * gain + 0.01);
    assert!(number(&sheet["exact_objective"]) - number(&sheet["objective"]) < 0.05 * gain);
    let mixed = loads(&sheet).chunk_by(|a, b| a == b).filter(|run| run[0]["draws"].as_array().unwrap().len() > 1);
    assert!((mixed.count() as f64) < number(&sheet["exact_mixes"]));
}

/// The smallest load carries the average over a step, so it has no room to be rounded once the others have been.
#[test]
fn a_small_load_is_made_whole_under_a_tight_average() {
    let [farm, plan] = ["tests/fixtures/mix/tight-average.json", "tests/fixtures/mix/tight-average-plan.json"];
    let sheet = support::json(&["study", "sheet", farm, "--input", plan]);
    assert_whole(&sheet, 1.0);
    assert!(number(&sheet["objective"]) > 0.998 * number(&sheet["exact_objective"]));
}

#[test]
fn a_sheet_fills_a_contract_exactly() {
    let mut farm = farm(&protein_bins(&[(400.0, 11.0), (300.0, 13.3)]), one_step());
    farm["contracts"] = json!([{"name": "Mill", "elevator": "Town", "quantity": 250, "price": 7, "limits": {"protein": {"min": 12.5}}}]);
    for (units, unit) in [("us", 1.0), ("metric", 0.01)] {
        farm["units"] = json!(units);
        let sheet = study("sheet", &farm, json!({}));
        assert_whole(&sheet, unit);
        assert_eq!(windrow(&["check", &file(&farm), &file(&sheet)]).code, Some(0));
    }
}

#[test]
fn the_sheet_in_use_is_kept_after_a_tick() {
    let mut farm = case("mix-montana-2017");
    let sheet = study("sheet", &farm, json!({}));
    let (first, rest) = loads(&sheet).split_first().unwrap();
    farm["hauled"] = json!([{"draws": first["draws"], "elevator": first["elevator"]}]);
    assert_eq!(loads(&study("sheet", &farm, json!({"keep": rest}))), rest);
}

/// Rich grain is scarce: a bushel at 13% earns $6 and lifts one at 11% by $1. A tenth more on its 100 bu lifts 10 more.
/// A tenth more on the lean bin lets those 100 bu carry 111.1 instead of 100.
#[test]
fn margins_follow_the_scarce_protein() {
    let margins = study("margins", &farm(&protein_bins(&[(300.0, 11.0), (100.0, 13.0)]), one_step()), json!({}));
    for (bin, bushel, tenth) in [(0, 5.0, 100.0 / 9.0), (1, 7.0, 10.0)] {
        assert_near(&margins["bins"][bin]["per_unit"], bushel, 1e-4);
        assert_near(&margins["bins"][bin]["per_tenth_of_protein"], tenth, 1e-4);
    }
}

/// Three small bins fit one truck, which saves a $20 trip. Two bins a load can at best split them over two trucks.
#[test]
fn a_third_bin_saves_a_trip() {
    let mut farm = farm(&protein_bins(&[(30.0, 12.0), (30.0, 12.0), (30.0, 12.0)]), one_step());
    farm["elevators"][0]["haul"]["Yard"] = json!({"per_trip": 20});
    let answer = study("third-bin", &farm, json!({}));
    assert_near(&answer["with_two"], 500.0, 1e-6);
    assert_near(&answer["with_three"], 520.0, 1e-6);
    farm["mixing"] =
        json!({"max_bins": 3, "min_share": 0.1, "cost": 0.01, "pairs": [{"bins": ["Bin 3", "Bin 1"], "cost": 0.1}]});
    assert_near(&solve(&farm)["objective"], 520.0 - 90.0 * 0.1, 1e-6);
}

#[test]
fn a_tester_pays_back_from_the_gain() {
    let mut farm = case("mix-three-bins-example");
    farm["tester"] = json!({"price": 600, "production_cost": 2});
    let answer = study("tester", &farm, json!({}));
    assert_near(&answer["seasons"], 4.0, 1e-6);
    assert_near(&answer["net_margins"][0], 850.0 - 400.0, 1e-6);
    assert_near(&answer["net_margins"][1], 1000.0 - 400.0 - 600.0, 1e-6);
    assert!(windrow(&["study", "tester", &file(&farm)]).out.contains("It would take 4 seasons"));
    assert!(
        windrow(&["study", "tester"]).out.contains("A $5,000 tester pays for itself this season, with $8,618 to spare")
    );
}
