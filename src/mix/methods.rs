//! The methods, with the defaults of Table 9 of Noor et al. (2022).

use crate::common::method::{Method, Parameter};

const GENERATIONS: Parameter = Parameter::count("generations", "Generations", 500, 1, 100_000);
/// The paper's ratios are tenths.
const RATIO_STEPS: Parameter = Parameter::count("ratio_steps", "Ratio steps", 10, 2, 100);

const fn genes(default: u32) -> Parameter {
    Parameter::count("genes", "Mixes in a chromosome", default, 1, 5000)
}

const RANDOM: &[Parameter] =
    &[Parameter::count("population", "Individuals", 100, 1, 1_000_000), genes(100), RATIO_STEPS];

const GENETIC: &[Parameter] = &[
    GENERATIONS,
    Parameter::count("population", "Population", 200, 2, 2000),
    genes(50),
    Parameter::count("tournament", "Tournament size", 5, 1, 100),
    Parameter::real("mutation", "Mutation chance", 0.2, 0.0, 1.0),
    RATIO_STEPS,
];

const DIFFERENTIAL: &[Parameter] = &[
    GENERATIONS,
    Parameter::count("population", "Population", 100, 4, 2000),
    genes(100),
    Parameter::real("crossover", "Crossover rate, CR", 0.9, 0.0, 1.0),
    Parameter::real("factor", "Mutation factor, F", 0.5, 0.0, 1.0),
    RATIO_STEPS,
];

pub const METHODS: &[Method] = &[
    Method::BEST,
    Method { name: "no-mix", title: "No mixing", seeded: false, parameters: &[] },
    Method { name: "greedy", title: "Greedy", seeded: false, parameters: &[RATIO_STEPS] },
    Method { name: "random", title: "Random", seeded: true, parameters: RANDOM },
    Method { name: "ga-ox", title: "Genetic, OX", seeded: true, parameters: GENETIC },
    Method { name: "ga-pmx", title: "Genetic, PMX", seeded: true, parameters: GENETIC },
    Method { name: "de-rpi", title: "Differential, RPI", seeded: true, parameters: DIFFERENTIAL },
    Method { name: "de-gbp", title: "Differential, GBP", seeded: true, parameters: DIFFERENTIAL },
];
