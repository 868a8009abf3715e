use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use crate::common::problem::{Problem, Problems};

#[derive(Args)]
pub struct ImportArguments {
    file: PathBuf,
}

pub fn run(arguments: &ImportArguments) -> Result<ExitCode, Problems> {
    Err(Problem::with(
        arguments.file.display().to_string(),
        "No importer reads this file",
        "Write the scenario as JSON",
    )
    .into())
}
