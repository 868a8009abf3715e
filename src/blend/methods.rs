use crate::common::method::{Method, Parameter};

const COMPANIONS: Parameter = Parameter::count("companions", "Most companions in a blend", 3, 1, 3);

const fn switch(name: &'static str, label: &'static str) -> Parameter {
    Parameter::count(name, label, 1, 0, 1)
}

pub const METHODS: &[Method] = &[
    Method::BEST,
    Method { name: "heuristic", title: "Profit-protein heuristic", seeded: false, parameters: &[COMPANIONS] },
    Method {
        name: "hybrid-ea",
        title: "Hybrid evolutionary algorithm",
        seeded: true,
        parameters: &[
            Parameter::count("offspring", "Offspring per iteration", 10, 1, 1000),
            Parameter::real("mutation", "Chance of a further mutation", 0.5, 0.0, 0.95),
            Parameter::real("local_search", "Chance of a local search step", 0.2, 0.0, 1.0),
            Parameter::count("evaluations", "Most evaluations", 200_000, 1, 100_000_000),
            Parameter::count("patience", "Iterations with no improvement", 5000, 1, 10_000_000),
            Parameter::real("threshold", "Least profit-protein ratio at the start", 15.0, 0.0, 1e6),
            COMPANIONS,
            switch("filtering", "Search space reduction (1 on, 0 off)"),
            switch("initialization", "LP-guided start (1 on, 0 off)"),
            switch("main_loop", "Evolutionary loop (1 on, 0 off)"),
            switch("constraint_handling", "Constraint handling (1 on, 0 off)"),
            switch("loop_search", "Local search in the loop (1 on, 0 off)"),
            switch("tune_up", "Final local search (1 on, 0 off)"),
        ],
    },
];
