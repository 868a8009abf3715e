use serde_json::{Value, json};

use crate::support::{assert_refused, case, file};

/// The three-bin example with `key` set, or removed by null, in the object at `pointer`.
fn changed(pointer: &str, key: &str, value: Value) -> String {
    let mut farm = case("mix-three-bins-example");
    let object = farm.pointer_mut(pointer).unwrap().as_object_mut().unwrap();
    _ = if value.is_null() { object.remove(key) } else { object.insert(key.into(), value) };
    file(farm)
}

#[test]
fn each_fault_gets_its_place_cause_and_remedy() {
    let schedule = "/elevators/0/schedules/0";
    let faults = [
        ("/bins/1", "quantity", json!(-5), ["bins[1].quantity (Bin 2)", "-5 is negative", "Enter 0 or more"]),
        ("/bins/1", "quantity", Value::Null, ["bins[1].quantity (Bin 2)", "is missing", "Fill it in"]),
        ("/bins/1", "quantity", json!("lots"), ["bins[1].quantity (Bin 2)", "\"lots\"", "Enter a number"]),
        ("/bins/1", "quantity", json!(1e300), ["bins[1].quantity", "out of range", "to 1,000,000,000"]),
        ("/bins/1", "quantitty", json!(5), ["bins[1].quantitty", "no field called", "perhaps to \"quantity\""]),
        (
            "/bins/2/quality",
            "protein",
            json!(130),
            ["bins[2].quality.protein (Bin 3)", "130% is not a possible protein", "0 to 100"],
        ),
        (
            "/bins/2/quality",
            "protein",
            Value::Null,
            ["bins[2].quality.protein", "Elevator tests for it", "Enter this bin's protein"],
        ),
        ("/bins/2", "name", json!("Bin 1"), ["bins[2].name", "used twice", "its own name"]),
        ("/bins/2", "site", json!("Creek"), ["elevators[0].haul.Creek", "no haul cost from \"Creek\"", "Enter one"]),
        ("/bins/2", "hold_back", json!(51), ["bins[2].hold_back", "More is held back", "at most 50"]),
        ("", "elevators", json!([]), ["elevators", "There are no elevators", "Add at least one"]),
        (&format!("{schedule}/above"), "step", json!(0), ["schedules[0].above.step", "cannot be 0", "above 0"]),
        (&format!("{schedule}/above"), "step", json!(1e-5), ["above.step", "over the limit of 2,000", "larger step"]),
        (&format!("{schedule}/above"), "count", json!("parts"), ["above.count", "not a choice", "\"part\""]),
        (
            schedule,
            "table",
            json!([{"from": 1, "amount": 0}]),
            ["schedules[0].table", "both steps and a table", "Keep one"],
        ),
        (schedule, "base", Value::Null, ["schedules[0].base", "no base", "Enter the result"]),
        ("/elevators/0/haul/Yard", "distance", json!(12), ["haul.Yard.distance", "no rate", "per_unit_distance"]),
        ("/truck", "capacity", json!(0.001), ["truck.capacity", "200,000 trips", "Check the truck's capacity"]),
        ("/mixing", "max_bins", json!(4), ["mixing.max_bins", "out of range", "1 to 3"]),
        (
            "/mixing",
            "pairs",
            json!([{"bins": ["Bin 1", "Bin 9"], "cost": 0}]),
            ["mixing.pairs[0].bins[1]", "no bin called \"Bin 9\"", "Change it"],
        ),
        ("", "test_error", json!({"protien": 0.2}), ["test_error.protien", "no attribute", "\"protein\""]),
        ("", "format", json!(2), ["format", "newer Windrow", "Update Windrow"]),
        ("", "kind", json!("mixx"), ["kind", "no planner", "\"mix\""]),
    ];
    for (pointer, key, value, words) in faults {
        assert_refused(&["solve", &changed(pointer, key, value)], &words);
    }
}

#[test]
fn broken_json_names_its_line() {
    assert_refused(&["solve", &file("{\n\"format\": 1,,")], &["line 2, column 13", "not valid JSON", "missing comma"]);
    assert_refused(&["solve", &file("{\"format\": NaN}")], &["NaN and Infinity are not numbers"]);
    assert_refused(&["solve", &file("{\"format\": 1e999}")], &["number out of range"]);
    assert_refused(&["solve", &file("[".repeat(100_000))], &["128 deep"]);
    assert_refused(&["solve", &file("[]")], &["not a scenario"]);
}

#[test]
fn a_tiny_excess_does_not_read_as_nothing() {
    let draws = json!([{"bin": "Bin 1", "quantity": 50.01}, {"bin": "Bin 2", "quantity": 50}]);
    let plan = json!({"loads": [{"draws": draws, "elevator": "Elevator"}]});
    let rules = ["\"Bin 1\" is overdrawn by less than 0.1 bu", "less than 0.1 bu over the truck's 100 bu"];
    assert_refused(&["check", &file(case("mix-three-bins-example")), &file(plan)], &rules);
}

#[test]
fn a_broken_plan_lists_every_rule() {
    let load = |draws: &[(&str, f64)]| json!({"draws": draws.iter().map(|(bin, quantity)| json!({"bin": bin, "quantity": quantity})).collect::<Vec<_>>(), "elevator": "Elevator"});
    let loads = [
        load(&[("Bin 1", 60.0), ("Bin 2", 60.0)]),
        load(&[("Bin 2", 1.0), ("Bin 3", 19.0)]),
        load(&[("Bin 3", 1.0), ("Bin 3", 1.0)]),
        load(&[("Bin 1", 1.0), ("Bin 2", 1.0), ("Bin 3", 1.0)]),
        load(&[("Bin 7", 1.0)]),
        load(&[("Bin 2", -1.0)]),
    ];
    let rules = [
        "\"Bin 1\" is overdrawn by 11 bu",
        "Load 1 holds 120 bu",
        "Load 2 takes under the smallest share",
        "Load 3 names \"Bin 3\" twice",
        "Load 4 draws from 3 bins",
        "Load 5 names the bin \"Bin 7\"",
        "Load 6 draws nothing",
    ];
    assert_refused(&["check", &file(case("mix-three-bins-example")), &file(json!({"loads": loads}))], &rules);
}
