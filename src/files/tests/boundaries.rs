use serde_json::json;

use super::*;
use crate::files::archive::pack;
use crate::files::land::Land;

pub fn land(file: impl AsRef<[u8]>, answers: &str) -> Land {
    Land::from_json(&imported(ROUTE, file, answers)["field"]["boundary"]).unwrap()
}

#[test]
fn every_format_gives_the_same_field() {
    let home = land(fixture("field.geojson"), "");
    // By pyproj's geodesic area.
    assert!((home.area() / 198_732.0 - 1.0).abs() < 1e-5, "{}", home.area());
    let task = String::from_utf8(fixture("TASKDATA.XML")).unwrap();
    let external = format!("<XFC>{}</XFC>", &task[task.find("<PFD").unwrap()..task.find("</ISO").unwrap()]);
    let index = b"<ISO11783_TaskData><XFR A=\"PFD00001\" B=\"1\"/></ISO11783_TaskData>";
    let zipped = [
        pack(&[("doc.kml", &fixture("field.kml")), ("__MACOSX/._doc.kml", b"\0\x05")]),
        pack(&[("TaskData/TASKDATA.XML", index), ("TaskData/PFD00001.XML", external.as_bytes())]),
    ];
    for file in ["field.wkt", "field.kml", "field.gml", "TASKDATA.XML"].map(fixture).into_iter().chain(zipped) {
        assert_eq!(land(&file, ""), home, "{}", String::from_utf8_lossy(&file));
    }
    assert_eq!(land(fixture("two-fields-utm.zip"), "field=1"), home);
    refused(ROUTE, index, "Its fields are in PFD00001.XML");
}

#[test]
fn one_of_several_fields_must_be_chosen() {
    let asked = preview(ROUTE, fixture("two-fields-utm.zip"), "");
    assert_eq!(open(&asked), ["field"]);
    assert_eq!(asked.questions[0].choices[1], ("2".into(), "Côte, 10.37 ha".into()));
    assert_eq!(land(fixture("two-fields-utm.zip"), "field=2").0.len(), 2);
    for beyond in ["field=0", "field=3"] {
        assert_eq!(open(&preview(ROUTE, fixture("two-fields-utm.zip"), beyond)), ["field"]);
    }
}

#[test]
fn the_old_fields_settings_are_dropped_with_a_warning() {
    let before = parsed(ROUTE);
    let after = imported(ROUTE, fixture("field.wkt"), "");
    assert!(before.get("start_track").is_some() && after.get("start_track").is_none());
    assert_eq!(after["field"].as_object().unwrap().len(), 1);
    assert_eq!(after["machine"], before["machine"]);
    assert!(preview(ROUTE, fixture("field.wkt"), "").warnings[0].contains("start_track"));
}

#[test]
fn coordinates_need_a_known_projection() {
    let utm = "POLYGON((500000 5000000,500300 5000000,500300 5000200,500000 5000200,500000 5000000))";
    refused(ROUTE, utm, "the file names no projection");
    refused(ROUTE, "POLYGON((0 0,80 0,80 50,0 50,0 0))", "the file names no projection");
    refused(ROUTE, format!("SRID=99999;{utm}"), "The projection \"EPSG:99999\" is unknown");
    refused(ROUTE, format!("SRID=4326;{utm}"), "not a field's longitude and latitude");
    let placed = land(utm, "epsg=32612");
    assert_eq!(placed, land(format!("SRID=32612;{utm}"), ""));
    assert_eq!(placed.0[0][0][0][0], -111.0);
    assert!((placed.area() * 0.9996 * 0.9996 - 60_000.0).abs() < 1.0);
}

#[test]
fn what_is_no_field_says_why() {
    refused(ROUTE, "POLYGON((0 0,0.01 0.01,0.01 0,0 0.01,0 0))", "cross");
    refused(ROUTE, json!({"type": "Point", "coordinates": [1, 2]}).to_string(), "holds no field boundary");
    refused(ROUTE, json!({"type": "Polygon", "coordinates": [[1, 2]]}).to_string(), "not rings of");
    refused(ROUTE, "POLYGON((0 0,0.01 NaN,0.01 0,0 0))", "");
    refused(ROUTE, fixture("bins.csv"), "not a boundary file");
    refused(ROUTE, &fixture("two-fields-utm.zip")[..500], "cannot be unpacked");
    refused(ROUTE, &fixture("field.kml")[..400], "not valid XML");
    refused(MIX, fixture("two-fields-utm.zip"), "not a kind of table");
}
