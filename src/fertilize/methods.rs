//! The methods and their parameters. `docs/fertilize-methods.md` says which defaults are not the thesis's.

use crate::common::method::{Method, Parameter};

const MOVES: Parameter = Parameter::count("moves", "Moves (0 sets them by field size)", 0, 0, 100_000_000);
const SHARE_STEP: Parameter = Parameter::real("share_step", "Share step, Δa", 0.001, 1e-6, 1.0);
const RATE_STEP: Parameter = Parameter::real("rate_step", "Rate step, Δv", 5.0, 0.001, 10_000.0);
const COOLING: Parameter = Parameter::count("cooling", "Cooling (0 arithmetic, 1 geometric)", 0, 0, 1);
const BOLTZMANN: Parameter = Parameter::real("boltzmann", "Boltzmann constant", 5e-7, 1e-12, 10.0);
const AUGMENTATION: Parameter = Parameter::real("augmentation", "Flow augmentation, δ", 0.01, 1e-6, 1.0);
const MICRO_TUNING: Parameter = Parameter::real("micro_tuning", "Micro-tuning, α", 0.005, 0.0, 1000.0);
const SELECTION: Parameter = Parameter::count("selection", "Selection (0 random, 1 linear, 2 proportional)", 0, 0, 2);
const RCL: Parameter = Parameter::real("rcl", "RCL α (0 greedy, 1 random)", 1.0, 0.0, 1.0);
const ROUNDS: Parameter = Parameter::count("rounds", "Constructions", 1, 1, 1000);

const fn published(name: &'static str, title: &'static str, parameters: &'static [Parameter]) -> Method {
    Method { name, title, seeded: true, parameters }
}

pub const METHODS: &[Method] = &[
    Method::BEST,
    published("iia", "Iterative improvement", &[MOVES, SHARE_STEP, RATE_STEP]),
    published("sa", "Simulated annealing", &[MOVES, SHARE_STEP, RATE_STEP, COOLING, BOLTZMANN]),
    published("dnm", "Delivery network", &[MOVES, AUGMENTATION, MICRO_TUNING, SELECTION]),
    published("grasp-iia", "GRASP with iterative improvement", &[RCL, ROUNDS, MOVES, SHARE_STEP, RATE_STEP]),
    published("grasp-sa", "GRASP with annealing", &[RCL, ROUNDS, MOVES, SHARE_STEP, RATE_STEP, COOLING, BOLTZMANN]),
    published("grasp-dnm", "GRASP with the network", &[RCL, ROUNDS, MOVES, AUGMENTATION, MICRO_TUNING, SELECTION]),
];
