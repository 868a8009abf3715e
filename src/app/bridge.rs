//! The page's side of the workers: it starts them on demand, routes their replies, and replaces one that dies.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::set_interval;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use super::browser::listen;
use crate::common::problem::{Problem, Problems};
use crate::engine::job::{BUILD, Job, Reply, Request, Update};

/// How many seconds a worker with work to do may stay silent: at all, and after Stop.
const SILENCE: u32 = 60;
const SILENCE_AFTER_STOP: u32 = 3;

pub type Handler = Rc<dyn Fn(Result<Update, Problems>)>;

/// Files have a worker of their own, so that a slow or broken one never holds up a plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Duty {
    Plans,
    Files,
}

struct Line {
    worker: Worker,
    /// Messages sent before a worker says that it is ready would be lost.
    waiting: Option<Vec<JsValue>>,
    handlers: BTreeMap<u32, Handler>,
    stopping: Option<u32>,
    silent_seconds: u32,
}

thread_local! {
    static LINES: RefCell<BTreeMap<Duty, Line>> = const { RefCell::new(BTreeMap::new()) };
    static LAST_RUN: Cell<u32> = const { Cell::new(0) };
}

/// Starts a job, and returns its run's number.
pub fn start(scenario: String, job: Job, handler: Handler) -> u32 {
    let duty = if matches!(job, Job::File { .. }) { Duty::Files } else { Duty::Plans };
    let run = LAST_RUN.get() + 1;
    LAST_RUN.set(run);
    if !open(duty) {
        handler(Err(Problem::with(
            "",
            "This browser would not start the planner",
            "Reload the page, or try another browser",
        )
        .into()));
    }
    LINES.with_borrow_mut(|lines| {
        if let Some(line) = lines.get_mut(&duty) {
            line.handlers.insert(run, handler);
            line.send(&Request::Start { run, scenario, job });
        }
    });
    run
}

pub fn stop(run: u32) {
    with_line_of(run, |line| {
        (line.stopping, line.silent_seconds) = (Some(run), 0);
        line.send(&Request::Stop { run });
    });
}

pub fn cancel(run: u32) {
    with_line_of(run, |line| {
        line.handlers.remove(&run);
        line.send(&Request::Cancel { run });
    });
}

pub fn watch_for_silence() {
    set_interval(
        || {
            let stuck: Vec<Duty> = LINES.with_borrow_mut(|lines| {
                lines.iter_mut().filter_map(|(duty, line)| line.tick().then_some(*duty)).collect()
            });
            stuck.into_iter().for_each(|duty| replace(duty, "The planner stopped answering and was restarted"));
        },
        Duration::from_secs(1),
    );
}

fn with_line_of(run: u32, act: impl FnOnce(&mut Line)) {
    LINES.with_borrow_mut(|lines| lines.values_mut().find(|line| line.handlers.contains_key(&run)).map(act));
}

impl Line {
    fn send(&mut self, request: &Request) {
        let message = serde_wasm_bindgen::to_value(request).unwrap_throw();
        match &mut self.waiting {
            Some(waiting) => waiting.push(message),
            None => _ = self.worker.post_message(&message),
        }
    }

    /// Counts a second, and says whether the worker is stuck.
    fn tick(&mut self) -> bool {
        self.silent_seconds = if self.handlers.is_empty() { 0 } else { self.silent_seconds + 1 };
        let is_stopping = self.stopping.is_some_and(|run| self.handlers.contains_key(&run));
        self.silent_seconds > if is_stopping { SILENCE_AFTER_STOP } else { SILENCE }
    }
}

/// Starts a duty's worker unless it is running. Says whether it now is.
fn open(duty: Duty) -> bool {
    if LINES.with_borrow(|lines| lines.contains_key(&duty)) {
        return true;
    }
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let Ok(worker) = Worker::new_with_options("./worker_loader.js", &options) else { return false };
    listen(&worker, "message", move |event| {
        match serde_wasm_bindgen::from_value(event.unchecked_into::<MessageEvent>().data()) {
            Ok(reply) => receive(duty, reply),
            Err(_) => replace(duty, "The planner sent a message that this page cannot read"),
        }
    });
    listen(&worker, "error", move |event| {
        event.prevent_default();
        if LINES.with_borrow(|lines| lines.get(&duty).is_some_and(|line| line.waiting.is_none())) {
            replace(duty, "The planner stopped unexpectedly and was restarted");
        } else {
            end(duty, &Problem::not_downloaded());
        }
    });
    let line = Line { worker, waiting: Some(Vec::new()), handlers: BTreeMap::new(), stopping: None, silent_seconds: 0 };
    LINES.with_borrow_mut(|lines| lines.insert(duty, line));
    true
}

fn receive(duty: Duty, reply: Reply) {
    let (run, news) = match reply {
        Reply::Ready { build } if build != BUILD => {
            return replace(duty, "A new release has arrived since this page was opened");
        }
        Reply::Ready { .. } => {
            return LINES.with_borrow_mut(|lines| {
                let Some(line) = lines.get_mut(&duty) else { return };
                line.waiting.take().into_iter().flatten().for_each(|message| _ = line.worker.post_message(&message));
            });
        }
        Reply::Update { run, update } => (run, Ok(update)),
        Reply::Failed { run, problems } => (run, Err(problems)),
    };
    let handler = LINES.with_borrow_mut(|lines| {
        let line = lines.get_mut(&duty)?;
        line.silent_seconds = 0;
        if news.as_ref().is_ok_and(|update| !update.is_last) {
            line.handlers.get(&run).cloned()
        } else {
            line.handlers.remove(&run)
        }
    });
    if let Some(handler) = handler {
        handler(news);
    }
}

fn replace(duty: Duty, cause: &str) {
    end(duty, &Problem::with("", cause, "Your data is safe. Try again, and reload the page if it keeps happening"));
}

/// Ends a worker and fails its jobs. The next job starts a new one.
fn end(duty: Duty, problem: &Problem) {
    let Some(line) = LINES.with_borrow_mut(|lines| lines.remove(&duty)) else { return };
    line.worker.terminate();
    line.handlers.values().for_each(|handler| handler(Err(problem.clone().into())));
}
