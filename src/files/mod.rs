//! Growers' files, in and out. The page has only the light parts; the formats are in the full worker.

#[cfg(feature = "full")]
mod archive;
#[cfg(feature = "full")]
mod boundary;
#[cfg(feature = "full")]
mod dbase;
#[cfg(feature = "full")]
mod import;
#[cfg(feature = "full")]
mod interview;
#[cfg(feature = "full")]
mod land;
mod number;
pub mod preview;
mod text;
#[cfg(feature = "full")]
mod xml;

#[cfg(feature = "full")]
pub use import::import;
pub use {number::typed_number, text::decode_text};

use crate::common::problem::Problem;

/// The largest file that is read.
pub const MOST_BYTES: usize = 32 << 20;

/// Refuses a file of `size` bytes if it is over the limit.
pub fn check_size(size: usize) -> Result<(), Problem> {
    if size > MOST_BYTES {
        let cause = format!("The file is over the limit of {} MB", MOST_BYTES >> 20);
        return Err(Problem::with("", cause, "Split it, or remove what is not needed"));
    }
    Ok(())
}

/// Refuses a file with more than `most` of some `things`.
#[cfg(feature = "full")]
fn check_count(count: usize, most: usize, things: &str) -> Result<(), Problem> {
    if count > most {
        let cause = format!("It is over the limit of {} {things}", crate::common::figures::plain(most as f64));
        return Err(Problem::with("", cause, "Split it, or remove what is not needed"));
    }
    Ok(())
}

/// A checked plan as a file in `format`.
#[cfg(feature = "full")]
pub fn export(
    _scenario: &serde_json::Value,
    _plan: &serde_json::Value,
    format: &str,
) -> Result<Vec<u8>, crate::common::problem::Problems> {
    Err(Problem::with("format", format!("This plan cannot be written as {format}"), "Use text, json or csv").into())
}

#[cfg(feature = "full")]
mod link;
#[cfg(feature = "full")]
mod tasks;
#[cfg(feature = "full")]
pub use tasks::perform;
