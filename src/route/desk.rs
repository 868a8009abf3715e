//! Lets a search be written as straight-line `async` code, and still run one bounded slice at a time.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::plan::Leg;
use crate::common::problem::Problems;
use crate::common::standing::Standing;
use crate::search::{Search, Step};

/// Work is counted in rough nanoseconds, as a repeatable stand-in for time.
pub const MILLISECOND: u64 = 1_000_000;

pub enum Draft {
    /// Each machine's tracks, from 1.
    Rectangle(Vec<Vec<usize>>),
    Field {
        path: Vec<Leg>,
        headland_passes: usize,
    },
}

type Drafter = Box<dyn Fn() -> Draft>;

/// Where a search counts its work and leaves its best plan.
#[derive(Default)]
pub struct Desk {
    spent: Cell<u64>,
    paused_at: Cell<u64>,
    pub progress: Cell<f64>,
    pub bound: Cell<Option<f64>>,
    pub baseline: Cell<f64>,
    pub notes: RefCell<Vec<String>>,
    best: RefCell<Option<(f64, Drafter)>>,
}

impl Desk {
    /// Counts `work`, and ends the slice if it is full.
    pub async fn spend(&self, work: u64) {
        self.spent.set(self.spent() + work);
        if self.spent() - self.paused_at.get() >= MILLISECOND {
            self.paused_at.set(self.spent());
            let mut has_paused = false;
            poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn shortest(&self) -> f64 {
        self.best.borrow().as_ref().map_or(f64::INFINITY, |best| best.0)
    }

    /// Keeps a plan if it is the shortest yet. It is only written out when someone asks for it.
    pub fn offer(&self, length: f64, draft: impl Fn() -> Draft + 'static) {
        if length < self.shortest() - 1e-9 {
            self.best.replace(Some((length, Box::new(draft))));
        }
    }

    /// Forgets the best plan, for a method whose own measure of best is not quite the plan's length.
    pub fn withdraw(&self) {
        self.best.take();
    }

    pub fn raise_bound(&self, bound: f64) {
        self.bound.set(Some(self.bound.get().map_or(bound, |known| known.max(bound))));
    }

    pub fn is_proved(&self) -> bool {
        self.bound.get().is_some_and(|bound| self.shortest() <= bound + 1e-9 * (1.0 + bound))
    }
}

pub struct Sliced {
    pub desk: Rc<Desk>,
    /// Absent once it has finished.
    pub work: Option<Pin<Box<dyn Future<Output = Result<(), Problems>>>>>,
}

impl Search for Sliced {
    type Plan = (Draft, Standing);

    fn step(&mut self) -> Result<Step, Problems> {
        let Some(work) = &mut self.work else { return Ok(Step::Finished) };
        match work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Pending => Ok(Step::after(self.progress(), f64::INFINITY)),
            Poll::Ready(outcome) => {
                self.work = None;
                self.desk.progress.set(1.0);
                outcome.map(|()| Step::Finished)
            }
        }
    }

    fn standing(&self) -> Option<Standing> {
        let objective = self.desk.best.borrow().as_ref()?.0;
        Some(Standing { objective, baseline: self.desk.baseline.get(), bound: self.desk.bound.get() })
    }

    fn plan(&self) -> Option<Self::Plan> {
        Some((self.desk.best.borrow().as_ref()?.1(), self.standing()?))
    }

    fn progress(&self) -> f64 {
        self.desk.progress.get()
    }

    fn notes(&self) -> Vec<String> {
        self.desk.notes.borrow().clone()
    }
}
