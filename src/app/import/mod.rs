use leptos::prelude::*;

use crate::common::problem::Path;

/// The button and dialog that bring a file's rows or boundary into the current draft.
#[component]
pub fn Import(what: &'static str, #[prop(optional)] at: Option<Path>) -> impl IntoView {
    _ = (what, at);
}
