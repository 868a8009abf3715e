use leptos::prelude::*;

use super::draft::Draft;

pub fn view(_draft: Draft, _tab: Memo<String>) -> AnyView {
    view! { <main></main> }.into_any()
}
