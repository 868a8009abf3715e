//! Growers' files, in and out.

use serde_json::Value;

use crate::common::problem::{Problem, Problems};

/// The largest file that is read.
pub const MOST_BYTES: usize = 32 << 20;

pub fn decode_text(bytes: &[u8]) -> Result<String, Problem> {
    String::from_utf8(bytes.to_vec()).map_err(|_| Problem::with("", "This is not UTF-8 text", "Save it as UTF-8"))
}

/// A number typed in a field, or why it is not one.
pub fn typed_number(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| "This is not a number. Use digits, such as 12.5.".into())
}

/// A checked plan as a file in `format`.
#[cfg(feature = "full")]
pub fn export(_scenario: &Value, _plan: &Value, format: &str) -> Result<Vec<u8>, Problems> {
    Err(Problem::with("format", format!("This plan cannot be written as {format}"), "Use text, json or csv").into())
}

/// What the page asks of the worker about files. Returns JSON and bytes.
#[cfg(feature = "full")]
pub fn perform(task: &str, _scenario: &Value, _input: &Value, _bytes: &[u8]) -> Result<(Value, Vec<u8>), Problems> {
    Err(Problem::with("task", format!("There is no task called {task}"), "Reload the page").into())
}
