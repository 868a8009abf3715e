//! Lets a method be written as plain nested loops and still run in slices. It is an `async` function, which pauses
//! in `Board::spend` whenever it has used up a slice, and `Sliced::step` resumes it. No clock or thread is involved.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::Design;
use crate::common::problem::Problems;
use crate::common::standing::Standing;
use crate::fertilize::plan::{BlendCount, Flat};
use crate::search::{Search, Step};

/// Work is counted in evaluations of one site's yield.
const SLICE: u64 = 8_000;

/// The checked figures that a plan is compared with.
#[derive(Clone, Default)]
pub struct Findings {
    pub baseline: f64,
    pub flat: Option<Flat>,
    pub other_blend_counts: Vec<BlendCount>,
    pub perfect_estimate: Option<f64>,
}

pub struct Draft {
    pub design: Design,
    pub profit: f64,
    pub findings: Findings,
}

/// What a running method has to show.
#[derive(Default)]
pub struct Board {
    work: Cell<u64>,
    pause_at: Cell<u64>,
    profit: Cell<Option<f64>>,
    pub design: RefCell<Design>,
    pub findings: RefCell<Findings>,
    pub progress: Cell<f64>,
    pub notes: RefCell<Vec<String>>,
}

impl Board {
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub async fn spend(&self, work: usize) {
        self.work.set(self.work() + work as u64);
        std::future::poll_fn(|_| if self.work() < self.pause_at.get() { Poll::Ready(()) } else { Poll::Pending }).await;
    }

    /// Keeps a design that is within the limits if it is the best so far, and says whether it is.
    pub fn offer(&self, design: &Design, profit: f64) -> bool {
        let is_best = self.profit.get().is_none_or(|best| profit > best);
        if is_best {
            self.profit.set(Some(profit));
            let mut kept = self.design.borrow_mut();
            kept.shares.clone_from(&design.shares);
            kept.rates.clone_from(&design.rates);
        }
        is_best
    }
}

type Method = Pin<Box<dyn Future<Output = Result<(), Problems>>>>;

pub struct Sliced {
    board: Rc<Board>,
    method: Option<Method>,
}

impl Sliced {
    pub fn new(board: Rc<Board>, method: impl Future<Output = Result<(), Problems>> + 'static) -> Self {
        Self { board, method: Some(Box::pin(method)) }
    }
}

impl Search for Sliced {
    type Plan = Draft;

    fn step(&mut self) -> Result<Step, Problems> {
        let Some(method) = &mut self.method else { return Ok(Step::Finished) };
        self.board.pause_at.set(self.board.work() + SLICE);
        let Poll::Ready(outcome) = method.as_mut().poll(&mut Context::from_waker(Waker::noop())) else {
            return Ok(Step::after(self.progress(), f64::INFINITY));
        };
        self.method = None;
        self.board.progress.set(self.progress().max(1.0));
        outcome.map(|()| Step::Finished)
    }

    fn standing(&self) -> Option<Standing> {
        let baseline = self.board.findings.borrow().baseline;
        self.board.profit.get().map(|objective| Standing { objective, baseline, bound: None })
    }

    fn plan(&self) -> Option<Draft> {
        let Board { design, findings, profit, .. } = &*self.board;
        profit.get().map(|profit| Draft {
            design: design.borrow().clone(),
            profit,
            findings: findings.borrow().clone(),
        })
    }

    fn progress(&self) -> f64 {
        self.board.progress.get()
    }

    fn notes(&self) -> Vec<String> {
        self.board.notes.borrow().clone()
    }
}
