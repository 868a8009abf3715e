//! Runs the real command line, as a script would.
#![allow(dead_code)]

use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::Value;

pub struct Outcome {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

pub fn case(name: &str) -> Value {
    let path = format!("{}/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// A scratch file with this text, by path.
pub fn file(text: impl ToString) -> String {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let name = format!("{}-{}.json", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text.to_string()).unwrap();
    path.to_string_lossy().into()
}

pub fn windrow(arguments: &[&str]) -> Outcome {
    let output = Command::new(env!("CARGO_BIN_EXE_windrow")).args(arguments).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
}

/// The JSON that a command prints, which must succeed.
pub fn json(arguments: &[&str]) -> Value {
    let outcome = windrow(&[arguments, &["--format", "json"]].concat());
    assert_eq!(outcome.code, Some(0), "{arguments:?}: {}", outcome.err);
    serde_json::from_str(&outcome.out).unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((number(found) - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// Asserts that a command is refused cleanly, with all of `words` in its message.
#[track_caller]
pub fn assert_refused(arguments: &[&str], words: &[&str]) {
    let Outcome { code, out, err } = windrow(arguments);
    assert!(matches!(code, Some(1 | 2)) && out.is_empty(), "{code:?}: {out}{err}");
    assert!(words.iter().all(|word| err.contains(word)), "{words:?} are not all in: {err}");
}
