//! Lets a method be written as plain nested loops and still run in slices. It is an `async` function, which pauses
//! in `Meter::spend` whenever it has used up a slice, and `Sliced::step` resumes it. No clock or thread is involved.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::{Search, Step};
use crate::common::problem::Problems;
use crate::common::standing::Standing;

/// How far a running method has come.
#[derive(Default)]
pub struct Meter {
    spent: Cell<u64>,
    pause_at: Cell<u64>,
    pub progress: Cell<f64>,
    pub notes: RefCell<Vec<String>>,
}

impl Meter {
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts `work`, and ends the slice if it is full.
    pub async fn spend(&self, work: u64) {
        self.spent.set(self.spent() + work);
        poll_fn(|_| if self.spent() < self.pause_at.get() { Poll::Ready(()) } else { Poll::Pending }).await;
    }
}

/// Where a running method leaves its best plan.
pub trait Showcase {
    type Plan;
    /// The work in one slice.
    const SLICE: u64;

    fn meter(&self) -> &Meter;
    fn standing(&self) -> Option<Standing>;
    fn plan(&self) -> Option<Self::Plan>;
}

type Method = Pin<Box<dyn Future<Output = Result<(), Problems>>>>;

pub struct Sliced<S> {
    showcase: Rc<S>,
    /// Absent once it has finished.
    method: Option<Method>,
}

impl<S> Sliced<S> {
    pub fn new(showcase: Rc<S>, method: impl Future<Output = Result<(), Problems>> + 'static) -> Self {
        Self { showcase, method: Some(Box::pin(method)) }
    }
}

impl<S: Showcase> Search for Sliced<S> {
    type Plan = S::Plan;

    fn step(&mut self) -> Result<Step, Problems> {
        let (Some(method), meter) = (&mut self.method, self.showcase.meter()) else { return Ok(Step::Finished) };
        meter.pause_at.set(meter.spent() + S::SLICE);
        let Poll::Ready(outcome) = method.as_mut().poll(&mut Context::from_waker(Waker::noop())) else {
            return Ok(Step::after(self.progress(), f64::INFINITY));
        };
        self.method = None;
        meter.progress.set(meter.progress.get().max(1.0));
        outcome.map(|()| Step::Finished)
    }

    fn standing(&self) -> Option<Standing> {
        self.showcase.standing()
    }

    fn plan(&self) -> Option<S::Plan> {
        self.showcase.plan()
    }

    fn progress(&self) -> f64 {
        self.showcase.meter().progress.get()
    }

    fn notes(&self) -> Vec<String> {
        self.showcase.meter().notes.borrow().clone()
    }
}
