//! Keeps a planner's plan in step with its draft.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use serde_json::Value;

use super::draft::Draft;
use super::task::{News, Task};
use crate::common::json;
use crate::common::kind::Kind;
use crate::common::problem::{Problem, Problems};
use crate::engine::job::{Job, Options};

/// Edits this close together, such as a slider's, are solved only once they have stopped for as long.
const BURST: Duration = Duration::from_millis(100);

/// A plan with the scenario that it is for, which is not the draft once that has been edited.
pub struct Solved<K: Kind> {
    pub document: Arc<Value>,
    pub scenario: Arc<K::Scenario>,
    pub plan: K::Plan,
    pub plan_json: Value,
    /// The session's `Stages` may yet replace it.
    pub is_provisional: bool,
}

/// For a planner whose answer is more than a plain solve.
pub trait Stages<K: Kind> {
    /// How to solve this scenario.
    fn job(&self, scenario: &K::Scenario) -> Job;

    /// More work on a solve's last plan, on the solve's own task. It sets `is_settled` when it is done.
    fn finish(&self, solved: Arc<Solved<K>>);
}

/// Gives a session's stages.
pub type Staging<K> = Rc<dyn Fn(Session<K>) -> Box<dyn Stages<K>>>;

/// How the solve stands, for widgets that know no planner.
#[derive(Clone, Copy)]
pub struct Status {
    pub task: Task,
    /// The plan on screen is for an earlier draft.
    pub is_stale: RwSignal<bool>,
    /// The plan on screen is for this draft, and its solve is over.
    pub is_settled: RwSignal<bool>,
    pub was_stopped: RwSignal<bool>,
    /// The scenario and plan on screen, as JSON.
    pub shown: Callback<(), Option<(Arc<Value>, Value)>>,
    again: Trigger,
}

pub struct Session<K: Kind> {
    /// The draft, while it is valid.
    pub scenario: Memo<Option<Arc<K::Scenario>>>,
    pub solved: RwSignal<Option<Arc<Solved<K>>>>,
    pub status: Status,
}

impl<K: Kind> Clone for Session<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Kind> Copy for Session<K> {}

impl Status {
    pub fn current() -> Self {
        expect_context()
    }

    pub fn stop(self) {
        self.was_stopped.set(true);
        self.task.stop();
    }

    pub fn solve_again(self) {
        self.again.notify();
    }
}

impl<K: Kind> Session<K> {
    /// The session of the planner on screen.
    pub fn current() -> Self {
        expect_context()
    }

    /// Solves whatever `document` gives, again each time that it changes, and keeps `problems` up to date.
    pub fn new(document: Signal<Arc<Value>>, problems: RwSignal<Vec<Problem>>) -> Self {
        Self::in_stages(document, problems, None)
    }

    pub fn in_stages(
        document: Signal<Arc<Value>>,
        problems: RwSignal<Vec<Problem>>,
        staging: Option<Staging<K>>,
    ) -> Self {
        let read: Memo<Result<Arc<K::Scenario>, Problems>> =
            Memo::new(move |_| document.with(|document| K::read(document).map(Arc::new)));
        let scenario = Memo::new(move |_| read.get().ok());
        let solved: RwSignal<Option<Arc<Solved<K>>>> = RwSignal::new(None);
        let status = Status {
            task: Task::new(),
            is_stale: RwSignal::new(false),
            is_settled: RwSignal::new(false),
            was_stopped: RwSignal::new(false),
            shown: Callback::new(move |()| {
                solved.get_untracked().map(|solved| (solved.document.clone(), solved.plan_json.clone()))
            }),
            again: Trigger::new(),
        };
        Effect::new(move || {
            let found = read.get().map_or_else(|problems| problems.0, |_| status.task.problems.get());
            // Every field listens to this, so it is not woken for nothing.
            problems.maybe_update(|known| std::mem::replace(known, found) != *known);
        });
        let session = Self { scenario, solved, status };
        let mut edited_at = f64::NEG_INFINITY;
        Effect::new(move || {
            status.again.track();
            status.task.cancel();
            status.is_stale.set(true);
            status.is_settled.set(false);
            status.was_stopped.set(false);
            let Some(scenario) = scenario.get() else { return };
            let (document, stages) = (document.get_untracked(), staging.as_ref().map(|staging| staging(session)));
            status.task.progress.set(Some(0.0));
            let start = move || solve(session, document, scenario, stages);
            let now = js_sys::Date::now();
            if now - std::mem::replace(&mut edited_at, now) < BURST.as_millis() as f64 {
                let timer = set_timeout_with_handle(start, BURST);
                on_cleanup(move || timer.iter().for_each(TimeoutHandle::clear));
            } else {
                // The worker then plans while the page draws the edit.
                untrack(start);
            }
        });
        session
    }

    pub fn of_draft(draft: Draft) -> Self {
        Self::new(document_of(draft), draft.problems)
    }

    /// A view of the latest plan, drawn again for each new one. It is empty until there is one.
    pub fn each(self, view: impl Fn(Arc<Solved<K>>) -> AnyView + Send + 'static) -> AnyView {
        (move || self.solved.get().map(&view)).into_any()
    }

    /// Something worked out from the latest plan, such as a chart's plot.
    pub fn derive<T: Default + Send + Sync + 'static>(
        self,
        read: impl Fn(&Solved<K>) -> T + Send + Sync + 'static,
    ) -> Signal<T> {
        Signal::derive(move || self.solved.with(|solved| solved.as_deref().map(&read).unwrap_or_default()))
    }
}

pub fn document_of(draft: Draft) -> Signal<Arc<Value>> {
    Signal::derive(move || draft.with(|document| Arc::new(document.clone())))
}

fn solve<K: Kind>(
    session: Session<K>,
    document: Arc<Value>,
    scenario: Arc<K::Scenario>,
    stages: Option<Box<dyn Stages<K>>>,
) {
    let job = stages.as_ref().map_or_else(|| Job::Solve(Options::default()), |stages| stages.job(&scenario));
    let (status, sent) = (session.status, document.clone());
    let on_news = move |news: News| {
        let solved = Arc::new(Solved {
            document: document.clone(),
            scenario: scenario.clone(),
            plan: json::read(&news.result)?,
            plan_json: news.result,
            is_provisional: stages.is_some(),
        });
        session.solved.set(Some(solved.clone()));
        status.is_stale.set(false);
        match stages.as_ref().filter(|_| news.is_last) {
            Some(stages) => stages.finish(solved),
            None => status.is_settled.set(news.is_last),
        }
        Ok(())
    };
    status.task.start_boxed(&sent, job, Box::new(on_news));
}
