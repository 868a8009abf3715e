//! The web worker: it runs the page's jobs in turns, and reads its messages between them.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};
use web_time::Instant;

use crate::common::json;
use crate::common::problem::Problems;
use crate::engine::job::{BUILD, Job, Reply, Request, Update};
use crate::engine::{Engine, Run};

const TURN_SECONDS: f64 = 0.04;
/// The first result goes out at once. Later ones wait this long, so that the page is not redrawn all the time.
const SECONDS_BETWEEN_RESULTS: f64 = 0.35;

struct Running {
    id: u32,
    run: Box<dyn Run>,
    last_result: Option<Instant>,
}

thread_local! {
    static RUNNING: RefCell<Vec<Running>> = const { RefCell::new(Vec::new()) };
    /// A message to itself is a real task, and unlike a timer it is not slowed in a background tab.
    static TURNS: MessageChannel = MessageChannel::new().unwrap_throw();
    static IS_TURN_DUE: RefCell<bool> = const { RefCell::new(false) };
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply) {
    scope().post_message(&serde_wasm_bindgen::to_value(reply).unwrap_throw()).unwrap_throw();
}

pub fn start() {
    let on_request = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        receive(serde_wasm_bindgen::from_value(event.data()).unwrap_throw());
        ask_for_turn();
    });
    scope().set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
    let on_turn = Closure::<dyn Fn()>::new(|| {
        IS_TURN_DUE.set(false);
        take_turn();
        ask_for_turn();
    });
    TURNS.with(|turns| turns.port1().set_onmessage(Some(on_turn.into_js_value().unchecked_ref())));
    send(&Reply::Ready { build: BUILD.into() });
}

fn ask_for_turn() {
    if RUNNING.with_borrow(|running| !running.is_empty()) && !IS_TURN_DUE.replace(true) {
        TURNS.with(|turns| turns.port2().post_message(&JsValue::NULL).unwrap_throw());
    }
}

fn take(id: u32) -> Option<Running> {
    RUNNING.with_borrow_mut(|running| running.iter().position(|job| job.id == id).map(|at| running.remove(at)))
}

fn receive(request: Request) {
    match request {
        Request::Start { run, scenario, job } => {
            if let Err(problems) = begin(run, &scenario, job) {
                send(&Reply::Failed { run, problems });
            }
        }
        Request::Stop { run } => take(run).into_iter().for_each(|mut job| _ = job.report(Ok(true))),
        Request::Cancel { run } => drop(take(run)),
    }
}

fn begin(id: u32, scenario: &str, job: Job) -> Result<(), Problems> {
    let document = json::parse(scenario)?;
    let run = match job {
        Job::Solve(options) => <dyn Engine>::of(&document)?.solve(&document, &options)?,
        Job::Compare(race) => <dyn Engine>::of(&document)?.compare(&document, &race)?,
        Job::Study { name, input, seed } => {
            <dyn Engine>::of(&document)?.study(&document, &name, &json::parse(&input)?, seed)?
        }
        #[cfg(feature = "full")]
        Job::File { task, input, bytes } => {
            let (result, bytes) = crate::files::perform(&task, &document, &json::parse(&input)?, &bytes)?;
            send(&Reply::Update {
                run: id,
                update: Update { progress: 1.0, result: Some(result.to_string()), bytes, is_last: true },
            });
            return Ok(());
        }
        #[cfg(not(feature = "full"))]
        Job::File { .. } => wasm_bindgen::throw_str("files are the full worker's job"),
    };
    RUNNING.with_borrow_mut(|running| running.insert(0, Running { id, run, last_result: None }));
    Ok(())
}

fn take_turn() {
    let Some(mut job) = RUNNING.with_borrow_mut(|running| (!running.is_empty()).then(|| running.remove(0))) else {
        return;
    };
    let advanced = job.run.advance(TURN_SECONDS);
    if job.report(advanced) {
        RUNNING.with_borrow_mut(|running| running.push(job));
    }
}

impl Running {
    /// Tells the page how the job stands, and says whether it goes on.
    fn report(&mut self, advanced: Result<bool, Problems>) -> bool {
        let update = advanced.and_then(|is_last| {
            let is_due = self.last_result.is_none_or(|sent| sent.elapsed().as_secs_f64() > SECONDS_BETWEEN_RESULTS);
            let result = if is_last || (is_due && self.run.has_news()) {
                self.run.result()?.map(|result| result.to_string())
            } else {
                None
            };
            if result.is_some() {
                self.last_result = Some(Instant::now());
            }
            Ok(Update { progress: self.run.progress(), result, bytes: Vec::new(), is_last })
        });
        let goes_on = update.as_ref().is_ok_and(|update| !update.is_last);
        send(&match update {
            Ok(update) => Reply::Update { run: self.id, update },
            Err(problems) => Reply::Failed { run: self.id, problems },
        });
        goes_on
    }
}
