//! Screens that the first plan does not wait for. `docs/architecture.md` explains the split.

use std::pin::Pin;
use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_split_helpers::SplitLoaderError;

use super::draft::Draft;
use crate::common::piece::in_piece;
use crate::common::problem::Problem;

pub type Screen = fn() -> AnyView;
pub type Download = Pin<Box<dyn Future<Output = Result<Screen, SplitLoaderError>>>>;

/// Gives a `Screen` like `$screen`, whose code is left out of the first download.
macro_rules! later {
    ($screen:expr) => {{
        $crate::common::piece::in_piece!(
            screens,
            fn find() -> Result<$crate::app::later::Screen, wasm_split_helpers::SplitLoaderError> {
                Ok($screen)
            }
        );
        || $crate::app::later::once_downloaded(|| Box::pin(find()))
    }};
}
pub(super) use later;

/// Downloads them all ahead of the first tap. If that fails, the tap tries again.
pub fn fetch_ahead() {
    in_piece!(
        screens,
        fn fetch() -> Result<(), SplitLoaderError> {
            Ok(())
        }
    );
    spawn_local(async { _ = fetch().await });
}

pub fn once_downloaded(download: fn() -> Download) -> AnyView {
    let found: RwSignal<Option<Option<Screen>>> = RwSignal::new(None);
    let start = move || spawn_local(async move { _ = found.try_set(Some(download().await.ok())) });
    start();
    let again = move |_| {
        found.set(None);
        start();
    };
    let is_in_planner = use_context::<Draft>().is_some();
    let view = move || {
        let stand_in = match found.get() {
            Some(Some(screen)) => return untrack(screen),
            Some(None) => view! {
                <div class="card">
                    <p class="error" role="alert">
                        {Problem::not_downloaded().advice()}
                    </p>
                    <button on:click=again>"Try again"</button>
                </div>
            }
            .into_any(),
            None => view! {
                <p class="card waiting downloading" role="status">
                    "Downloading this screen…"
                </p>
            }
            .into_any(),
        };
        if is_in_planner {
            stand_in
        } else {
            view! {
                <main>
                    <div class="titlebar">
                        <h1>"Windrow"</h1>
                    </div>
                    {stand_in}
                </main>
            }
            .into_any()
        }
    };
    view.into_any()
}

/// Calls `then` once the screen being opened is there, or has failed to download.
pub fn when_open(then: impl FnOnce() + 'static) {
    let check = move || {
        if document().query_selector(".downloading").is_ok_and(|found| found.is_some()) {
            when_open(then)
        } else {
            then()
        }
    };
    set_timeout(check, Duration::from_millis(100));
}
