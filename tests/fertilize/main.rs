//! Fertilize, through the library's public interface.

mod best;
mod fields;
mod input;
mod published;
mod rules;

use serde_json::Value;
use windrow::Options;

fn case(name: &str) -> Value {
    let path = format!("{}/cases/fertilize-{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn options(method: &str, seed: u64, parameters: &[(&str, f64)]) -> Options {
    let mut options = Options::default();
    (options.method, options.seed) = (method.into(), seed);
    options.parameters = parameters.iter().map(|&(name, value)| (name.into(), value)).collect();
    options
}

/// Solves, and has the checker price the written plan again.
fn solve_with(field: &Value, options: &Options) -> Value {
    let plan = windrow::solve(&field.to_string(), options).unwrap_or_else(|error| panic!("{error}\n{field}"));
    let (priced, plan): (f64, Value) =
        (windrow::check(&field.to_string(), &plan).unwrap(), serde_json::from_str(&plan).unwrap());
    assert_eq!(priced, profit(&plan));
    plan
}

fn solve(field: &Value) -> Value {
    solve_with(field, &Options::default())
}

fn refusal(field: &Value) -> String {
    windrow::solve(&field.to_string(), &Options::default()).unwrap_err().to_string()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn profit(plan: &Value) -> f64 {
    number(&plan["objective"])
}

fn with(mut field: Value, changes: &[(&str, Value)]) -> Value {
    for (path, value) in changes {
        let step = |node, key: &str| match key.parse::<usize>() {
            Ok(index) => std::ops::IndexMut::index_mut(node, index),
            Err(_) => std::ops::IndexMut::index_mut(node, key),
        };
        *path.split('/').fold(&mut field, step) = value.clone();
    }
    field
}

fn first_sites(mut field: Value, count: usize) -> Value {
    field["sites"].as_array_mut().unwrap().truncate(count);
    field
}
