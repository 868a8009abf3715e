use std::rc::Rc;

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::bridge;
use crate::common::json;
use crate::common::problem::{Problem, Problems};
use crate::engine::job::{Job, Update as Report};

/// Each move of a progress bar repaints the page.
const PROGRESS_STEPS: f64 = 25.0;

/// One job at a time in a worker. Starting another cancels the last, and so does leaving the screen.
#[derive(Clone, Copy)]
pub struct Task {
    run: StoredValue<Option<u32>>,
    /// From 0 to 1 while a job runs.
    pub progress: RwSignal<Option<f64>>,
    /// Why the last job failed.
    pub problems: RwSignal<Vec<Problem>>,
}

/// What a job has to show so far.
pub struct News {
    pub result: Value,
    pub bytes: Vec<u8>,
    pub is_last: bool,
}

impl Task {
    pub fn new() -> Self {
        let task =
            Self { run: StoredValue::new(None), progress: RwSignal::new(None), problems: RwSignal::new(Vec::new()) };
        on_cleanup(move || task.run.try_get_value().flatten().into_iter().for_each(bridge::cancel));
        task
    }

    pub fn start(self, scenario: &Value, job: Job, on_news: impl Fn(News) + 'static) {
        self.start_boxed(
            scenario,
            job,
            Box::new(move |news| {
                on_news(news);
                Ok(())
            }),
        );
    }

    /// Starts one of the scenario's studies, and gives each answer as it comes.
    pub fn study<T: DeserializeOwned>(
        self,
        scenario: &Value,
        name: &str,
        input: &Value,
        on_answer: impl Fn(T) + 'static,
    ) {
        let job = Job::Study { name: name.into(), input: input.to_string(), seed: 1 };
        self.start_boxed(scenario, job, Box::new(move |news| json::read(&news.result).map(&on_answer)));
    }

    /// Starts one of the tasks of `files::perform`.
    pub fn file(self, task: &str, scenario: &Value, input: &Value, bytes: Vec<u8>, on_done: impl Fn(News) + 'static) {
        self.start(scenario, Job::File { task: task.into(), input: input.to_string(), bytes }, on_done);
    }

    pub fn start_boxed(self, scenario: &Value, job: Job, on_news: Box<dyn Fn(News) -> Result<(), Problems>>) {
        self.cancel();
        self.progress.set(Some(0.0));
        let handler = move |update: Result<Report, Problems>| {
            let running = update.as_ref().ok().filter(|update| !update.is_last);
            let progress = running.map(|update| (update.progress * PROGRESS_STEPS).floor() / PROGRESS_STEPS);
            self.progress.try_maybe_update(|shown| (std::mem::replace(shown, progress) != progress, ()));
            let handled = update.and_then(|Report { result, bytes, is_last, .. }| match result {
                Some(result) => on_news(News { result: json::parse(&result)?, bytes, is_last }),
                None => Ok(()),
            });
            if let Err(problems) = handled {
                self.problems.try_set(problems.0);
            }
        };
        self.run.set_value(Some(bridge::start(scenario.to_string(), job, Rc::new(handler))));
    }

    /// Ends the job with its best so far.
    pub fn stop(self) {
        self.run.get_value().into_iter().for_each(bridge::stop);
    }

    pub fn cancel(self) {
        self.run.get_value().into_iter().for_each(bridge::cancel);
        self.progress.set(None);
        self.problems.maybe_update(|problems| !std::mem::take(problems).is_empty());
    }

    pub fn is_running(self) -> bool {
        self.progress.get().is_some()
    }
}
