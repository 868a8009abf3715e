use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::support::{assert_refused, case};
use super::*;

#[test]
fn best_reaches_and_proves_every_cases_optimum() {
    let optima = [
        ("8", 94.439),
        ("12a", 146.027),
        ("12b", 145.602),
        ("20", 235.491),
        ("12-free", 141.027),
        ("20-free", 232.567),
        ("90", 2031.349),
        ("200", 6090.761),
    ];
    for (name, optimum) in optima {
        let plan = solve(&case(&format!("route-{name}")), &[]);
        assert_near(&plan["objective"], optimum, 1e-3);
        assert_near(&plan["bound"], optimum, 1e-3);
    }
}

/// The paper's equations 4 and 5, as it prints them.
fn turn(gap: f64, radius: f64) -> f64 {
    if gap >= 2.0 * radius {
        gap + (PI - 2.0) * radius
    } else {
        radius * (3.0 * PI - 4.0 * ((2.0 * radius + gap) / (4.0 * radius)).asin())
    }
}

/// The least turning over every order of the tracks, and every way to cut it between the machines.
fn brute_force(field: &Value, routes: &mut Vec<Vec<u64>>) -> f64 {
    let (tracks, machines) = (field["field"]["tracks"].as_u64().unwrap(), field["machines"].as_u64().unwrap());
    let left: Vec<u64> = (1..=tracks).filter(|track| !routes.iter().any(|route| route.contains(track))).collect();
    let (last, mut least) = (routes.len() - 1, f64::INFINITY);
    if left.is_empty() {
        let keeps = |key: &str, track: Option<&u64>| field[key].is_null() || field[key].as_u64() == track.copied();
        let (width, radius) = (number(&field["machine"]["width"]), number(&field["machine"]["turning_radius"]));
        let turns = routes
            .iter()
            .flat_map(|route| route.windows(2))
            .map(|pair| turn(pair[0].abs_diff(pair[1]) as f64 * width, radius));
        return if keeps("start_track", routes[0].first()) && keeps("end_track", routes[0].last()) {
            turns.sum()
        } else {
            least
        };
    }
    for track in
        left.into_iter().take(if (routes[last].len() as u64) < tracks.div_ceil(machines) { usize::MAX } else { 0 })
    {
        routes[last].push(track);
        least = least.min(brute_force(field, routes));
        routes[last].pop();
    }
    if !routes[last].is_empty() && (routes.len() as u64) < machines {
        routes.push(Vec::new());
        least = least.min(brute_force(field, routes));
        routes.pop();
    }
    least
}

#[test]
fn best_agrees_with_brute_force_on_small_fields() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(6);
    for _ in 0..60 {
        let tracks = random.random_range(4..=8);
        let mut field = scenario(
            json!({"tracks": tracks, "length": 100}),
            random.random_range(2.0..9.0),
            random.random_range(2.0..12.0),
        );
        field["machines"] = [1, 1, 2, 3][random.random_range(0..4)].into();
        let start: u64 = random.random_range(1..=tracks);
        for (key, track) in
            [("start_track", start), ("end_track", (start + random.random_range(0..tracks - 1)) % tracks + 1)]
        {
            if random.random_bool(0.4) {
                field[key] = track.into();
            }
        }
        let (found, least) = (number(&solve(&field, &[])["objective"]), brute_force(&field, &mut vec![Vec::new()]));
        assert!((found - least).abs() < 1e-6, "{found} against {least}: {field}");
    }
}

#[test]
fn the_papers_methods_keep_the_rules_and_never_beat_the_optimum() {
    for method in ["back-and-forth", "clarke-wright", "ga", "tabu", "eeda"] {
        let plan = solve(&case("route-12a"), &["--method", method]);
        assert!((146.026..=number(&plan["baseline"]) + 1e-6).contains(&number(&plan["objective"])), "{method}: {plan}");
        let mut fleet = scenario(json!({"tracks": 11, "length": 50}), 3.0, 5.0);
        fleet["machines"] = 3.into();
        assert!(
            list(&solve(&fleet, &["--method", method])["routes"]).iter().all(|route| list(&route["tracks"]).len() <= 4)
        );
    }
    assert_near(&solve(&case("route-8"), &["--method", "eeda"])["objective"], 94.439, 1e-3);
    assert_near(&solve(&case("route-12a"), &["--method", "back-and-forth"])["objective"], 11.0 * turn(2.5, 3.5), 1e-6);
}

#[test]
fn the_checker_lists_missed_and_repeated_tracks_and_wrong_ends() {
    let plan = json!({"routes": [{"tracks": [2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13]}]});
    let words = [
        "Track 1 is driven 0 times",
        "Track 2 is driven 2 times",
        "no track 13",
        "start on track 1",
        "end on track 12",
    ];
    assert_refused(&["check", &file(case("route-12a")), &file(plan)], &words);
}
