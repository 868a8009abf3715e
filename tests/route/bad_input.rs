use super::support::assert_refused;
use super::*;

#[test]
fn each_mistake_is_named() {
    let square = corners(0.0, 0.0, 200.0, 200.0);
    let with = |key: &str, value: Value, mut field: Value| {
        field[key] = value;
        field
    };
    let rectangle = |tracks: u32| scenario(json!({"tracks": tracks, "length": 100}), 3.0, 5.0);
    let in_metres =
        json!({"type": "Polygon", "coordinates": [[[500_000, 6_100_000], [500_200, 6_100_000], [500_200, 6_100_300]]]});
    for (field, words) in [
        (bounded(&[&[&square]], 0.0, 5.0), &["machine.width", "cannot be 0"][..]),
        (bounded(&[&[&corners(0.0, 0.0, 20.0, 500.0)]], 30.0, 5.0), &["wider than the field"]),
        (bounded(&[&[&corners(0.0, 0.0, 20.0, 500.0)]], 3.0, 15.0), &["too narrow for this machine to turn"]),
        (
            bounded(&[&[&[square[0], square[2], square[1], square[3]]]], 6.0, 5.0),
            &["crosses itself", "latitude 45.0009"],
        ),
        (scenario(json!({"boundary": in_metres}), 6.0, 5.0), &["projection is not known"]),
        (
            with("headland_passes", 1.into(), bounded(&[&[&square]], 4.0, 9.0)),
            &["too narrow for a turn", "3 passes would do"],
        ),
        (with("start_track", 9.into(), rectangle(8)), &["no track 9", "from 1 to 8"]),
        (with("machines", 9.into(), rectangle(8)), &["more machines than"]),
        (rectangle(10_001), &["limit of 10,000"]),
    ] {
        assert_refused(&["solve", &file(field)], words);
    }
}
