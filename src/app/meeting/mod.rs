use leptos::prelude::*;

#[component]
pub fn Meeting(step: Memo<String>) -> impl IntoView {
    _ = step;
}
