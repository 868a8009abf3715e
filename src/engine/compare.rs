use std::rc::Rc;

use serde_json::Value;
use web_time::Instant;

use super::comparison::{Comparison, Record, Trial};
use super::dispatch::Run;
use super::job::{Options, Race};
use super::solve::Solve;
use crate::common::figures::fixed;
use crate::common::json;
use crate::common::method::Method;
use crate::common::problem::{Problem, Problems};
use crate::common::standing::Standing;
use crate::common::table::{Table, columns};
use crate::search::Planner;

pub const MOST_SEEDS: u32 = 100;
/// A trace keeps at most one point for each such stretch of time, as a ratio.
const TRACE_SPACING: f64 = 1.05;

/// Races methods seed by seed. The one that has had the least time always goes next, so they advance abreast.
pub struct Compare<P: Planner> {
    scenario: Rc<P::Scenario>,
    lanes: Vec<Lane<P>>,
    comparison: Comparison,
}

struct Lane<P: Planner> {
    options: Options,
    seeds: usize,
    running: Option<Solve<P>>,
    plans: Vec<P::Plan>,
}

impl<P: Planner> Compare<P> {
    pub fn new(scenario: Rc<P::Scenario>, race: &Race) -> Result<Self, Problems> {
        if !(1..=MOST_SEEDS).contains(&race.seeds) {
            return Err(Problem::with(
                "seeds",
                format!("{} is not allowed", race.seeds),
                format!("Use 1 to {MOST_SEEDS} seeds"),
            )
            .into());
        }
        let mut comparison = Comparison { sign: P::ABOUT.objective.sign(), ..Comparison::default() };
        let mut lanes = Vec::new();
        for options in &race.entrants {
            let method = Method::find(P::ABOUT.methods, &options.method)?;
            method.settings(&options.parameters)?;
            options.check_time()?;
            let seeds = if method.seeded { race.seeds as usize } else { 1 };
            lanes.push(Lane { options: options.clone(), seeds, running: None, plans: Vec::new() });
            comparison.methods.push(Record { method: options.method.clone(), ..Record::default() });
        }
        Ok(Self { scenario, lanes, comparison })
    }

    fn next_lane(&self) -> Option<usize> {
        let place = |lane: &Lane<P>| (lane.plans.len(), lane.running.as_ref().map_or(0.0, |solve| solve.seconds));
        let open = self.lanes.iter().enumerate().filter(|(_, lane)| lane.plans.len() < lane.seeds);
        open.min_by(|a, b| place(a.1).partial_cmp(&place(b.1)).unwrap_or(std::cmp::Ordering::Equal))
            .map(|(index, _)| index)
    }

    /// Gives a lane a turn long enough that switching between lanes costs next to nothing.
    fn take_turn(&mut self, index: usize) -> Result<(), Problems> {
        let (lane, record) = (&mut self.lanes[index], &mut self.comparison.methods[index]);
        let mut solve = match lane.running.take() {
            Some(solve) => solve,
            None => {
                let seed = lane.options.seed.wrapping_add(lane.plans.len() as u64);
                let solve = Solve::<P>::new(&self.scenario, &Options { seed, ..lane.options.clone() })?;
                record.runs.push(Trial { seed, ..Trial::default() });
                solve
            }
        };
        let (trial, until, mut is_over) = (&mut record.runs[lane.plans.len()], solve.seconds + 0.005, false);
        while !is_over && solve.seconds < until {
            is_over = solve.step()?;
            trial.seconds = solve.seconds;
            if let Some(standing) = solve.search.standing() {
                extend_trace(&mut trial.trace, solve.seconds, standing.objective);
                self.comparison.baseline = Some(standing.baseline);
            }
            if lane.plans.is_empty() {
                record.diversity.extend(solve.search.diversity());
            }
        }
        if !is_over {
            lane.running = Some(solve);
            return Ok(());
        }
        let plan = solve.checked_plan()?.ok_or_else(Problem::no_plan)?;
        let checked: Standing = json::read(&json::write(&plan))?;
        trial.objective = Some(checked.objective);
        trial.trace.last_mut().into_iter().for_each(|end| end.1 = checked.objective);
        lane.plans.push(plan);
        (record.notes, record.measures) = (solve.search.notes(), P::measures(&self.scenario, &lane.plans));
        let sign = self.comparison.sign;
        self.comparison.bound =
            self.comparison.bound.into_iter().chain(checked.bound).min_by(|a, b| (sign * a).total_cmp(&(sign * b)));
        Ok(())
    }
}

fn extend_trace(trace: &mut Vec<(f64, f64)>, seconds: f64, objective: f64) {
    match trace.as_mut_slice() {
        [.., (_, last)] if *last == objective => {}
        [.., (earlier, _), last] if seconds < *earlier * TRACE_SPACING => *last = (seconds, objective),
        _ => trace.push((seconds, objective)),
    }
}

impl<P: Planner> Run for Compare<P> {
    fn advance(&mut self, seconds: f64) -> Result<bool, Problems> {
        let started = Instant::now();
        while let Some(index) = self.next_lane() {
            if let Err(problems) = self.take_turn(index) {
                self.lanes[index].seeds = self.lanes[index].plans.len();
                let advice: Vec<String> = problems.0.iter().map(Problem::advice).collect();
                self.comparison.methods[index].refusal = Some(advice.join(" "));
            }
            if started.elapsed().as_secs_f64() >= seconds {
                break;
            }
        }
        Ok(self.next_lane().is_none())
    }

    fn progress(&self) -> f64 {
        let done =
            self.lanes.iter().map(|lane| lane.plans.len() as f64 + lane.running.as_ref().map_or(0.0, Run::progress));
        done.sum::<f64>() / self.lanes.iter().map(|lane| lane.seeds).sum::<usize>().max(1) as f64
    }

    fn result(&mut self) -> Result<Option<Value>, Problems> {
        let mut result = json::write(&self.comparison);
        for (index, record) in self.comparison.methods.iter().enumerate() {
            result["methods"][index]["summary"] = json::write(&self.comparison.summary(record));
        }
        Ok(Some(result))
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&mut self) -> Result<String, Problems> {
        let comparison = &self.comparison;
        let decimals = if comparison.sign > 0.0 { 2 } else { 3 };
        let figure = |value: Option<f64>| value.map_or("-".into(), |value| fixed(value, decimals));
        let mut rows =
            vec![["Method", "Runs", "Mean", "Deviation", "Best", "Gap", "Seconds"].map(String::from).to_vec()];
        let mut remarks = String::new();
        for record in &comparison.methods {
            if let Some(row) = comparison.summary(record) {
                let figures = [Some(row.mean), row.deviation, Some(row.best), Some(row.gap)].map(figure);
                rows.push(
                    [&[record.method.clone(), row.runs.to_string()], &figures[..], &[fixed(row.seconds, 3)]].concat(),
                );
            }
            remarks.extend(record.remarks().iter().map(|remark| format!("{}: {remark}\n", record.method)));
        }
        let gap = if comparison.bound.is_some() { "the bound" } else { "the best plan found" };
        let (label, baseline, bound) =
            (P::ABOUT.objective.label(), figure(comparison.baseline), figure(comparison.bound));
        Ok(format!(
            "{label}: baseline {baseline}, bound {bound}. The gap is from the mean to {gap}.\n\n{}{remarks}",
            columns(&rows, 1)
        ))
    }

    #[cfg(not(target_family = "wasm"))]
    fn table(&mut self) -> Result<Option<Table>, Problems> {
        Ok(Some(self.comparison.table()))
    }
}
