//! Screens that the first plan does not wait for. `docs/architecture.md` explains the split.

use std::pin::Pin;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::common::problem::Problem;

pub type Screen = fn() -> AnyView;
pub type Download = Pin<Box<dyn Future<Output = Result<Screen, SplitLoaderError>>>>;

/// Gives a `Screen` like `$screen`, whose code is left out of the first download.
macro_rules! later {
    ($screen:expr) => {{
        #[wasm_split_helpers::wasm_split(screens, fallible)]
        fn find() -> Result<$crate::app::later::Screen, wasm_split_helpers::SplitLoaderError> {
            Ok($screen)
        }
        || $crate::app::later::once_downloaded(|| Box::pin(find()))
    }};
}
pub(super) use later;

/// Downloads them all ahead of the first tap. If that fails, the tap tries again.
pub fn fetch_ahead() {
    #[wasm_split(screens, fallible)]
    fn fetch() -> Result<(), SplitLoaderError> {
        Ok(())
    }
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
    let view = move || match found.get() {
        Some(Some(screen)) => untrack(screen),
        Some(None) => view! {
            <section class="card" aria-label="Download">
                <p class="error" role="alert">{Problem::not_downloaded().advice()}</p>
                <button on:click=again>"Try again"</button>
            </section>
        }
        .into_any(),
        None => view! { <p class="card waiting" role="status">"Downloading this screen…"</p> }.into_any(),
    };
    view.into_any()
}
