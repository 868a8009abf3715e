//! Other people's fields, which are not in this repository.

use super::support::windrow;
use super::*;

fn every_field_gets_a_plan_or_a_reason(name: &str) {
    let path = format!("{}/boundaries/{name}_shp.zip", std::env::var("WINDROW_REAL").unwrap());
    let blank = file(scenario(json!({"tracks": 8, "length": 100}), 6.0, 6.0));
    let (mut covered, mut thin, mut refused) = (0, 0, 0);
    for field in 1..=100 {
        let imported = windrow(&["import", &path, "--into", &blank, "--field", &field.to_string()]);
        assert_eq!(imported.code, Some(0), "{name} {field}: {}", imported.err);
        let scenario = file(&imported.out);
        let solved = windrow(&["solve", &scenario, "--time", "0.1", "--format", "json"]);
        if solved.code != Some(0) {
            let is_clear = ["too narrow", "wider than the field"].iter().any(|reason| solved.err.contains(reason));
            assert!(solved.code == Some(2) && is_clear, "{name} {field}: {}", solved.err);
            refused += 1;
            continue;
        }
        let checked = support::json(&["check", &scenario, &file(&solved.out)]);
        if number(&checked["coverage"]["share"]) >= 0.95 {
            covered += 1;
        } else {
            assert!(checked["warnings"].to_string().contains("of the field is covered"), "{name} {field}");
            thin += 1;
        }
    }
    println!("{name}: {covered} covered to 95%, {thin} less, {refused} refused");
    assert!(covered > 50, "{covered}");
}

#[test]
#[ignore = "needs WINDROW_REAL"]
fn real_danish_fields() {
    every_field_gets_a_plan_or_a_reason("dk_100_fields_utm32");
}

#[test]
#[ignore = "needs WINDROW_REAL"]
fn real_brandenburg_fields() {
    every_field_gets_a_plan_or_a_reason("de_brandenburg_100_fields_utm33");
}

#[test]
#[ignore = "needs WINDROW_REAL"]
fn real_bahia_fields() {
    every_field_gets_a_plan_or_a_reason("br_bahia_100_fields_wgs84");
}
