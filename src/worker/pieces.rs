//! The parts of the worker that are downloaded when first used. `docs/architecture.md` explains the split.

use serde_json::Value;
use wasm_split_helpers::SplitLoaderError;

use crate::common::fields::Header;
use crate::common::kind::Kind;
use crate::common::piece::in_piece;
use crate::common::problem::{Problem, Problems};
use crate::engine::Engine;
use crate::mix::Mix;

type Perform = fn(&str, &Value, &Value, &[u8]) -> Result<(Value, Vec<u8>), Problems>;

impl From<SplitLoaderError> for Problems {
    fn from(_: SplitLoaderError) -> Self {
        Problem::not_downloaded().into()
    }
}

pub async fn engine(document: &Value) -> Result<&'static dyn Engine, Problems> {
    if document[Header::KIND] == Mix::ABOUT.name { mix_engine().await } else { any_engine(document).await }
}

in_piece!(
    mix,
    fn mix_engine() -> Result<&'static dyn Engine, Problems> {
        Ok(<dyn Engine>::erased::<Mix>())
    }
);

in_piece!(
    planners,
    fn any_engine(document: &Value) -> Result<&'static dyn Engine, Problems> {
        <dyn Engine>::of(document)
    }
);

in_piece!(
    files,
    pub fn file_tasks() -> Result<Perform, Problems> {
        Ok(crate::files::perform)
    }
);
