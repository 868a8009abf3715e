//! What surrounds every screen: navigation, the state of the solve, saved scenarios, and staying installed.

mod address;
mod install;
mod library;
mod planner;
mod share;
mod status_bar;

use leptos::prelude::*;

pub use self::address::Address;
pub use self::install::work_offline;
use self::planner::screens;
pub use self::planner::{Screens, Tab};
use super::draft::Draft;
use super::later::{Screen, later};
use super::notices::Notices;
use super::{bridge, browser, meeting};
use crate::engine::PLANNERS;
use crate::{blend::Blend, fertilize::Fertilize, mix::Mix, route::Route};

/// Each planner's draft, in the order of `PLANNERS`. They outlive screens, so that an unsaved one is not lost.
#[derive(Clone, Copy)]
pub struct Drafts([Draft; 4]);

impl Drafts {
    fn of(self, kind: &str) -> Draft {
        self.0.into_iter().find(|draft| draft.about.name == kind).unwrap_or(self.0[0])
    }
}

fn screen_of(section: &str) -> Screen {
    match section {
        "blend" => later!(screens::<Blend>),
        "route" => later!(screens::<Route>),
        "fertilize" => later!(screens::<Fertilize>),
        "meeting" => later!(|| view! { <meeting::Meeting /> }.into_any()),
        "open" => later!(|| view! { <share::OpenLink /> }.into_any()),
        _ => screens::<Mix>,
    }
}

#[component]
pub fn App() -> impl IntoView {
    let notices = Notices::default();
    let drafts = Drafts(PLANNERS.map(|about| Draft::new(about, notices)));
    provide_context(notices);
    provide_context(drafts);
    install::provide(notices);
    bridge::watch_for_silence();
    browser::listen(&window(), "storage", move |_| drafts.0.into_iter().for_each(Draft::follow_other_tab));
    let address = Address::watch();
    let section = Memo::new(move |_| address.with(|address| address.section.clone()));
    let screen = move || untrack(screen_of(&section.get()));
    let is_presenting = move || section.get() == "meeting";
    let link = move |name: &'static str, title: &'static str| {
        view! { <a href=format!("#/{name}") aria-current=move || (section.get() == name).then_some("true")>{title}</a> }
    };
    view! {
        <header class="masthead" hidden=is_presenting>
            <a class="brand" href="#/mix"><img src="icon.svg" alt="" width="28" height="28" /><span>"Windrow"</span></a>
            <nav aria-label="Planners">{PLANNERS.map(|about| link(about.name, about.title))}</nav>
        </header>
        {notices.view(false)}
        {screen}
        <footer class="no-print" hidden=is_presenting>
            <a href="#/meeting">"Present at a meeting"</a>
            <p>"Windrow works with no signal and no account. Your figures stay on this device."</p>
        </footer>
        {notices.view(true)}
    }
}
