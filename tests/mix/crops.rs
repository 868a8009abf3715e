//! Several crops on one farm, and bins whose tests were never taken.

use serde_json::{Value, json};

use crate::support::{self, assert_near, assert_refused, file, number, windrow};
use crate::{farm, load, loads, notes, one_step, priced, protein_bins, quantity, solve};

/// Lean and rich wheat, 250 bu of oats at $3, and canola that nobody bids for. A trip costs $10.
fn mixed_farm() -> Value {
    let mut bins = protein_bins(&[(100.0, 11.0), (100.0, 13.0)]);
    bins.extend([(250.0, json!({})), (80.0, json!({"protein": 21}))]);
    let mut farm = farm(&bins, json!([]));
    for (bin, crop) in ["spring wheat", "HRS", "oats", "canola"].into_iter().enumerate() {
        farm["bins"][bin]["crop"] = json!(crop);
    }
    let bids =
        json!([{"crop": "spring_wheat", "base_price": 5, "schedules": one_step()}, {"crop": "Oats", "base_price": 3}]);
    farm["elevators"][0] = json!({"name": "Town", "bids": bids, "haul": {"Yard": {"per_trip": 10}}});
    farm
}

/// The truck carries 6,000 lb, which is 187.5 bu of oats: two trips.
#[test]
fn each_crop_has_its_own_bid_truckload_and_gain() {
    let plan = solve(&mixed_farm());
    assert_near(&plan["objective"], 1180.0 + 730.0, 1e-4);
    assert_near(&plan["bound"], 1910.0, 0.01);
    for (crop, (name, gain)) in [("spring wheat", 100.0), ("oats", 0.0), ("canola", 0.0)].into_iter().enumerate() {
        assert_eq!(plan["crops"][crop]["crop"], name);
        assert_near(&plan["crops"][crop]["gain"], gain, 1e-4);
    }
    assert_eq!(plan["left"], json!([{"bin": "Bin 4", "quantity": 80.0, "reason": "No elevator has a bid for canola"}]));
    assert!(windrow(&["solve", &file(mixed_farm())]).out.contains("Spring wheat: $1,180, of which mixing adds $100."));
}

#[test]
fn a_light_crop_is_limited_by_the_box() {
    let mut farm = mixed_farm();
    farm["truck"]["box_bushels"] = json!(110);
    assert_near(&solve(&farm)["crops"][1]["objective"], 750.0 - 30.0, 1e-4);
}

#[test]
fn crops_never_share_a_load_a_bid_or_a_contract() {
    let mut farm = mixed_farm();
    farm["contracts"] = json!([{"name": "Mill", "elevator": "Town", "crop": "oats", "quantity": 50, "price": 9}]);
    let mut wheat_for_oats = load(&[(1, 50.0)]);
    wheat_for_oats["contract"] = json!("Mill");
    let plan =
        json!({"loads": [load(&[(1, 20.0), (3, 20.0)]), load(&[(4, 20.0)]), wheat_for_oats, load(&[(3, 190.0)])]});
    let rules =
        ["mixes oats with spring wheat", "canola, for which Town has no bid", "is for oats", "truck's 187.5 bu"];
    assert_refused(&["check", &file(&farm), &file(plan)], &rules);
    assert!(
        loads(&solve(&farm))
            .iter()
            .filter(|load| load["contract"] == "Mill")
            .all(|it| it["draws"][0]["bin"] == "Bin 3")
    );
    farm["contracts"][0]["crop"] = Value::Null;
    assert_refused(&["solve", &file(&farm)], &["contracts[0].crop", "names no crop"]);
}

#[test]
fn an_elevators_limit_counts_every_crop() {
    let mut farm = mixed_farm();
    farm["elevators"][0]["max_quantity"] = json!(300);
    let plan = solve(&farm);
    assert!((loads(&plan).iter().map(quantity).sum::<f64>() - 300.0).abs() < 1e-4);
    assert_near(&plan["objective"], 1180.0 + 290.0, 1e-4);
}

#[test]
fn a_crop_that_the_grower_names_has_its_own_weight() {
    let mut farm = mixed_farm();
    (farm["bins"][2]["crop"], farm["elevators"][0]["bids"][1]["crop"]) = (json!("sunflowers"), json!("Sunflowers"));
    assert_eq!(notes(&solve(&farm), "assumed"), "A bushel of sunflowers is taken to weigh 60 lb.");
    farm["crops"] = json!([{"name": "sunflowers", "pounds_per_bushel": 24}]);
    let plan = solve(&farm);
    assert_near(&plan["crops"][1]["objective"], 740.0, 1e-4);
    assert_eq!(notes(&plan, "assumed"), "");
}

/// Spring wheat is ordinarily 14, give or take 1.3.
#[test]
fn a_blank_test_is_ordinary_with_a_wide_error_and_the_plan_says_so() {
    let mut farm = mixed_farm();
    farm["bins"][0]["quality"] = json!({});
    let plan = priced(&farm, &[load(&[(1, 100.0)])]);
    assert_near(&plan["objective"], 490.0 + 50.0 * libm::erfc(-2.0 / 1.3 / 2_f64.sqrt()), 1e-6);
    assert_eq!(
        notes(&plan, "assumed"),
        "No protein was given for Bin 1, so an ordinary 14% is assumed, give or take 1.3."
    );
}

/// Equal parts of the first two bins just escape the discount, which is worth $100.
#[test]
fn a_blank_test_does_not_hide_a_price_step_from_the_other_bins() {
    let discount = json!({"step": 5, "amount": -1, "count": "part"});
    let schedules = json!([{"attribute": "moisture", "base": 13.5, "above": discount}]);
    let bins = [(100.0, json!({"moisture": 12})), (100.0, json!({"moisture": 15})), (90.0, json!({}))];
    for crop in ["spring wheat", "corn"] {
        let mut farm = farm(&bins, json!([]));
        for (bin, crop) in ["spring wheat", "spring wheat", crop].into_iter().enumerate() {
            farm["bins"][bin]["crop"] = json!(crop);
        }
        let bids = ["spring wheat", "corn"].map(|crop| json!({"crop": crop, "base_price": 5, "schedules": schedules}));
        farm["elevators"][0] = json!({"name": "Town", "bids": bids, "haul": {"Yard": {}}});
        let (plan, alone) = (solve(&farm), number(&priced(&farm, &[load(&[(3, 90.0)])])["objective"]));
        for figure in ["objective", "bound"] {
            assert!(number(&plan[figure]) >= 1000.0 + alone - 1e-4, "{crop}: {plan}");
        }
    }
}

#[test]
fn a_toxin_is_never_assumed_and_an_empty_bin_needs_no_tests() {
    for toxin in ["don", "aflatoxin"] {
        let mut farm =
            farm(&[(100.0, json!({toxin: 1})), (100.0, json!({}))], json!([{"attribute": toxin, "reject_above": 5}]));
        assert_refused(&["solve", &file(&farm)], &[&format!("bins[1].quality.{toxin}"), "never assumed"]);
        farm["bins"][1]["quantity"] = json!(0);
        assert_near(&solve(&farm)["objective"], 500.0, 1e-9);
    }
}

#[test]
fn the_three_crop_samples_corn_gains_from_moisture() {
    let sheet = support::json(&["study", "sheet", "samples/mix-three-crops.json"]);
    assert_eq!(sheet["crops"][1]["crop"], "corn");
    assert!(number(&sheet["crops"][1]["gain"]) > 1000.0, "{}", sheet["crops"]);
}
