//! The page. `docs/architecture.md` shows how a planner's screens fit into it.

mod blend;
mod bridge;
mod browser;
mod compare;
mod document;
mod draft;
mod edit;
mod fertilize;
mod import;
mod later;
mod meeting;
mod mix;
mod notices;
mod route;
mod session;
mod shell;
mod storage;
mod task;
mod widgets;

pub fn start() {
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(shell::App);
}
