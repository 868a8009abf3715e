//! Real boundaries, with geometry of the tests' own.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::support::{assert_refused, windrow};
use super::*;

fn encloses(ring: Ring, (x, y): (f64, f64)) -> bool {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    sides.filter(|(a, b)| (a.1 > y) != (b.1 > y) && x < a.0 + (b.0 - a.0) * (y - a.1) / (b.1 - a.1)).count() % 2 == 1
}

/// Every metre of the path is in the field, and the field is covered.
fn assert_stays_in(parts: &[&[Ring]], plan: &Value) {
    for step in list(&plan["path"]).iter().flat_map(|leg| list(&leg["points"]).windows(2)) {
        let (from, to) = (metres(&step[0]), metres(&step[1]));
        let steps = (to.0 - from.0).hypot(to.1 - from.1).ceil().max(1.0);
        for share in (0..=steps as u32).map(|at| f64::from(at) / steps) {
            let at = (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share);
            assert!(parts.iter().any(|rings| rings.iter().filter(|ring| encloses(ring, at)).count() == 1), "{at:?}");
        }
    }
    assert!(number(&plan["coverage"]["share"]) >= 0.95, "{}", plan["coverage"]["share"]);
}

#[test]
fn concave_holed_and_many_part_fields_are_covered_from_inside() {
    let horseshoe = [
        (0.0, 0.0),
        (400.0, 0.0),
        (400.0, 300.0),
        (270.0, 300.0),
        (270.0, 120.0),
        (130.0, 120.0),
        (130.0, 300.0),
        (0.0, 300.0),
    ];
    let (edge, pond, across_the_road) =
        (corners(0.0, 0.0, 303.0, 400.0), corners(120.0, 150.0, 170.0, 210.0), corners(320.0, 0.0, 500.0, 250.0));
    for parts in [&[&[&horseshoe[..]][..]][..], &[&[&edge, &pond]], &[&[&edge, &pond], &[&across_the_road]]] {
        let mut field = bounded(parts, 6.0, 7.0);
        for machines in [1, 3] {
            field["machines"] = machines.into();
            let plan = solve(&field, &[]);
            assert_stays_in(parts, &plan);
            assert!(
                list(&plan["routes"]).iter().all(|route| number(&route["working"]) > 0.2 * number(&plan["working"]))
            );
        }
    }
    assert_near(&solve(&bounded(&[&[&edge, &pond]], 6.0, 7.0), &[])["coverage"]["area"], 11.82, 0.002);
}

#[test]
fn random_fields_are_covered_from_inside() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(6);
    for _ in 0..12 {
        let count = random.random_range(5..12);
        let corner = |at: u32| {
            let (angle, reach) =
                (f64::from(at) * std::f64::consts::TAU / f64::from(count), random.random_range(170.0..320.0));
            (reach * angle.cos(), reach * angle.sin())
        };
        let edge: Vec<_> = (0..count).map(corner).collect();
        let field = bounded(&[&[&edge]], random.random_range(4.0..12.0), random.random_range(4.0..9.0));
        assert_stays_in(&[&[&edge]], &solve(&field, &[]));
    }
}

#[test]
fn the_growers_ab_line_is_kept() {
    let mut field = bounded(&[&[&corners(0.0, 0.0, 300.0, 200.0)]], 10.0, 6.0);
    field["ab_line"] = json!([position((103.0, 20.0)), position((103.0, 150.0))]);
    let plan = solve(&field, &[]);
    let tracks = list(&plan["path"]).iter().filter(|leg| leg["role"] == "track");
    let lanes: Vec<[f64; 2]> =
        tracks.map(|leg| [0, 1].map(|end| (metres(&leg["points"][end]).0 - 103.0) / 10.0)).collect();
    let on_the_line = lanes.iter().filter(|ends| ends.iter().all(|lane| (lane - ends[0].round()).abs() < 0.01));
    assert!(on_the_line.count() >= 25, "{lanes:?}");
}

#[test]
fn the_checker_refuses_a_path_that_strays_or_turns_too_tight() {
    let field = file(bounded(&[&[&corners(0.0, 0.0, 100.0, 100.0), &corners(40.0, 40.0, 60.0, 60.0)]], 6.0, 7.0));
    for (points, fault) in [
        (&[(10.0, 10.0), (10.0, 120.0)][..], "leaves the field"),
        (&[(50.0, 10.0), (50.0, 90.0)], "crosses a hole"),
        (&[(10.0, 10.0), (10.0, 90.0), (90.0, 90.0)], "turns tighter"),
        (&[(10.0, 10.0), (10.0, 90.0)], "works only"),
    ] {
        let leg =
            json!({"role": "track", "machine": 1, "points": points.iter().copied().map(position).collect::<Value>()});
        assert_refused(&["check", &field, &file(json!({"path": [leg]}))], &[fault]);
    }
}

#[test]
fn every_method_drives_a_boundary_and_geojson_joins_up_in_order() {
    let field = bounded(&[&[&corners(0.0, 0.0, 120.0, 200.0)]], 6.0, 7.0);
    for method in ["back-and-forth", "clarke-wright", "ga", "tabu", "eeda"] {
        assert_stays_in(&[&[&corners(0.0, 0.0, 120.0, 200.0)]], &solve(&field, &["--method", method]));
    }
    let map: Value = serde_json::from_str(&windrow(&["solve", &file(&field), "--format", "geojson"]).out).unwrap();
    let lines: Vec<_> =
        list(&map["features"]).iter().map(|feature| list(&feature["geometry"]["coordinates"])).collect();
    for pair in lines.windows(2) {
        let (end, start) = (metres(pair[0].last().unwrap()), metres(&pair[1][0]));
        assert!((end.0 - start.0).hypot(end.1 - start.1) < 0.02);
    }
    assert_eq!(map["features"][0]["properties"]["role"], "headland");
}
