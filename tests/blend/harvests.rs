//! Generated harvests, and what must hold on all of them.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::{METHODS, solve, try_solve, uplift};

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn roll(&mut self, low: u32, high: u32) -> u32 {
        self.0.random_range(low..=high)
    }

    pub fn one_in(&mut self, sides: u32) -> bool {
        self.roll(1, sides) == 1
    }

    fn tenths(&mut self, low: u32, high: u32) -> f64 {
        f64::from(self.roll(low, high)) / 10.0
    }

    /// A harvest that uses every field but `contracts`. Its loads weigh from 10 kg to `most_steps` times that.
    pub fn harvest(&mut self, grades: u32, loads: u32, most_steps: u32) -> Value {
        let grade = |at: u32| {
            let least = 12.5 - 3.0 * f64::from(at) / f64::from(grades);
            let mut limits = json!({"protein": {"min": least}, "screenings": {"max": self.tenths(40, 70)}});
            if self.one_in(4) {
                limits["protein"]["max"] = json!(least + self.tenths(0, 15));
            }
            if self.one_in(3) {
                limits["falling_number"] = json!({"min": self.roll(260, 330)});
            }
            json!({"name": format!("G{at}"), "price": 400 - 12 * at + self.roll(0, 14), "limits": limits})
        };
        let mut listed: Vec<Value> = (0..grades).map(grade).collect();
        if !self.one_in(4) {
            listed.push(json!({"name": "Feed", "price": 280.5}));
        }
        let has_zones = self.one_in(4);
        let load = |at: u32| {
            let (protein, screenings) = (self.tenths(90, 140), self.tenths(10, 80));
            let quality = json!({"protein": protein, "screenings": screenings, "falling_number": self.roll(220, 450)});
            let quantity = f64::from(self.roll(1, most_steps)) / 100.0;
            let mut load = json!({"name": format!("L{at}"), "quantity": quantity, "quality": quality});
            if has_zones && self.one_in(2) {
                load["zone"] = json!("North");
            }
            match self.roll(1, 10) {
                1 => load["highest_grade"] = json!(format!("G{}", self.roll(1, grades) - 1)),
                2 => load["offer_price"] = json!(self.roll(330, 420)),
                _ => {}
            }
            load
        };
        let loads: Vec<Value> = (0..loads).map(load).collect();
        let mut harvest = json!({"format": 1, "kind": "blend", "name": "Generated", "units": "metric", "grades": listed, "loads": loads});
        if !self.one_in(4) {
            harvest["max_splits"] = json!(self.roll(0, 2));
        }
        if self.one_in(4) {
            harvest["eligibility"] = json!({"screenings": {"max": 7}});
        }
        harvest
    }
}

#[test]
fn every_method_passes_the_checker_and_none_beats_best_or_its_bound() {
    for seed in 0..16 {
        let mut dice = Dice::new(seed);
        let (grades, loads) = (dice.roll(1, 6), dice.roll(1, 24));
        let harvest = dice.harvest(grades, loads, 6000);
        let best = solve(&harvest, "best");
        assert!(uplift(&best) <= best["bound"].as_f64().unwrap());
        for (method, parameters) in [("heuristic", &[][..]), ("hybrid-ea", &[("evaluations", 5000.0)])] {
            let other = uplift(&try_solve(&harvest, method, parameters).unwrap());
            assert!((0.0..=uplift(&best) + 0.005).contains(&other), "{method} earns {other} on seed {seed}");
        }
    }
}

#[test]
fn one_seed_gives_one_plan() {
    let harvest = Dice::new(3).harvest(4, 70, 6000);
    for method in METHODS {
        assert_eq!(solve(&harvest, method), solve(&harvest, method));
    }
}

#[test]
fn ten_thousand_loads_come_close_to_their_bound() {
    let plan = solve(&Dice::new(1).harvest(8, 10_000, 6000), "best");
    assert!(uplift(&plan) >= 0.999 * plan["bound"].as_f64().unwrap());
}

#[test]
fn identical_loads_do_not_stall_the_simplex() {
    let mut harvest = crate::case("example-split");
    let load = |at: u32| json!({"name": format!("L{at}"), "quantity": 30, "quality": {"protein": 10 + 2 * u32::from(at < 100)}});
    harvest["loads"] = (0..500).map(load).collect();
    let plan = solve(&harvest, "best");
    assert_eq!((uplift(&plan), &plan["touched"]), (100.0 * 30.0 * 20.0, &json!(200)));
}
