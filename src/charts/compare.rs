//! Compare's charts. Quality is drawn as the gain over the baseline, so that up is better for every planner.

use super::{Align, Axis, Colour, Mark, Plot, Point, Shape};
use crate::common::figures::{fixed, percent, trimmed};
use crate::common::kind::{About, Objective};
use crate::common::order::Order;
use crate::common::standing::{Diversity, Spread};
use crate::common::units::Notation;
use crate::engine::comparison::{Comparison, Record};

/// Times under this are the clock's noise.
const SHORTEST: f64 = 1e-3;
const SAMPLES: u32 = 80;
const HEIGHT: f64 = 280.0;

/// A comparison, with the names and units to show it in.
pub struct Scoreboard<'a> {
    pub comparison: &'a Comparison,
    pub about: &'static About,
    pub notation: Notation,
}

fn seconds(time: f64) -> String {
    format!("{} s", trimmed(time, 3))
}

impl Scoreboard<'_> {
    pub fn title(&self, record: &Record) -> &'static str {
        self.about.methods.iter().find(|method| method.name == record.method).map_or("", |method| method.title)
    }

    /// Windrow's own method is drawn in ink, and the paper's in the series colours.
    pub fn colour(&self, record: &Record) -> Colour {
        self.about
            .methods
            .iter()
            .skip(1)
            .position(|method| method.name == record.method)
            .map_or(Colour::Ink, Colour::Series)
    }

    fn unit(&self) -> &str {
        match self.about.objective {
            Objective::Money(_) => &self.notation.currency,
            Objective::Distance(_) => self.notation.units.pick("ft", "m"),
        }
    }

    pub fn figure(&self, objective: f64) -> String {
        match self.about.objective {
            Objective::Money(_) => self.notation.money(objective),
            Objective::Distance(_) => format!("{} {}", fixed(objective, 1), self.unit()),
        }
    }

    fn gain(&self, objective: f64) -> f64 {
        self.comparison.sign * (objective - self.comparison.baseline.unwrap_or(objective))
    }

    fn gain_label(&self) -> String {
        format!(
            "{} the plain way ({})",
            if self.comparison.sign > 0.0 { "More than" } else { "Shorter than" },
            self.unit()
        )
    }

    fn racing(&self) -> impl Iterator<Item = &Record> + Clone {
        self.comparison.methods.iter().filter(|record| record.runs.iter().any(|trial| !trial.trace.is_empty()))
    }

    fn plot(&self, x: Axis, y: Axis, marks: Vec<Mark>, summary: &str) -> Plot {
        let legend = self.racing().map(|record| (self.colour(record), self.title(record).into())).collect();
        Plot { x, y, height: HEIGHT, marks, legend, summary: summary.into(), ..Plot::default() }
    }

    fn longest(&self) -> f64 {
        self.racing().flat_map(|record| &record.runs).map(|trial| trial.seconds).fold(SHORTEST, f64::max)
    }

    /// A method's line, which ends in a dot that reads out `tip`.
    fn lane(&self, record: &Record, points: Vec<Point>, tip: String) -> Vec<Mark> {
        let colour = self.colour(record);
        let end = points.last().map(|&at| Mark::Spot {
            at,
            shape: Shape::Dot,
            colour,
            radius: 5.0,
            tip: format!("{}: {tip}", self.title(record)),
        });
        [Mark::line(points, colour, if colour == Colour::Ink { 3.5 } else { 2.0 })].into_iter().chain(end).collect()
    }

    /// Runtime quality: the mean of the best found so far, against time.
    pub fn race(&self) -> Plot {
        let (x, comparison) = (Axis::log_seconds(SHORTEST, self.longest()), self.comparison);
        let top = comparison
            .bound
            .into_iter()
            .chain(comparison.best_known())
            .map(|objective| self.gain(objective))
            .fold(0.0, f64::max);
        let qualities = self
            .racing()
            .flat_map(|record| &record.runs)
            .flat_map(|trial| &trial.trace)
            .map(|(_, objective)| self.gain(*objective));
        // Plans far worse than the baseline run along the floor, which leaves room for those that matter.
        let floor = qualities.fold(0.0, f64::min).max(if top > 0.0 { -0.6 * top } else { f64::MIN });
        let mut marks = Vec::new();
        for (level, name) in [(comparison.baseline, "The plain way"), (comparison.bound, "Nothing can beat this")] {
            let Some(gain) = level.map(|level| self.gain(level)) else { continue };
            marks.extend([
                Mark::dashed(vec![(x.low, gain), (x.high, gain)], Colour::Muted),
                Mark::label((x.high, gain), (0.0, -10.0), name, Align::Right),
            ]);
        }
        for record in self.racing() {
            let end = record.runs.iter().map(|trial| trial.seconds).fold(SHORTEST, f64::max);
            let times = (0..SAMPLES)
                .map(|step| SHORTEST * (end / SHORTEST).powf(f64::from(step) / f64::from(SAMPLES)))
                .chain([end]);
            let means: Vec<Point> = times.filter_map(|time| Some((time, record.mean_quality_at(time)?))).collect();
            let tip = means
                .last()
                .map(|&(time, mean)| format!("{} after {}", self.figure(mean), seconds(time)))
                .unwrap_or_default();
            marks.extend(self.lane(
                record,
                means.iter().map(|&(time, mean)| (time.log10(), self.gain(mean).max(floor))).collect(),
                tip,
            ));
        }
        let y = Axis::around(self.gain_label(), [floor, top + 0.05 * (top - floor)]);
        self.plot(
            x,
            y,
            marks,
            "Each method's best plan so far against time, averaged over its runs, between the baseline and the bound.",
        )
    }

    /// A bar for each method's mean gain, best first.
    pub fn standings(&self) -> Plot {
        let mut rows: Vec<(&Record, f64)> = self
            .racing()
            .filter_map(|record| Some((record, self.gain(self.comparison.summary(record)?.mean))))
            .collect();
        rows.order_by_figure(|it| it.1);
        let top = rows.last().map_or(0.0, |(_, gain)| gain.max(0.0));
        let floor =
            rows.first().map_or(0.0, |(_, gain)| gain.min(0.0)).max(if top > 0.0 { -0.5 * top } else { f64::MIN });
        let mut marks = Vec::new();
        for (row, &(record, gain)) in rows.iter().enumerate() {
            let (foot, text) = (
                row as f64 + 0.08,
                format!("{}: {}{}", self.title(record), if gain > 0.0 { "+" } else { "" }, self.figure(gain)),
            );
            marks.push(Mark::bar((0.0, foot), (gain.max(floor), foot + 0.42), self.colour(record), 1.0, text.clone()));
            marks.push(Mark::label((floor, foot + 0.66), (0.0, 0.0), text, Align::Left));
        }
        let (x, y) = (Axis::new(self.gain_label(), floor, top), Axis::new("", 0.0, rows.len() as f64));
        Plot {
            x,
            y,
            height: 38.0 * rows.len() as f64 + 44.0,
            marks,
            summary: "Each method's mean gain over the baseline.".into(),
            ..Plot::default()
        }
    }

    /// Run-time distribution: the share of runs that have reached `share` of the best known gain, against time.
    pub fn run_time_distribution(&self, share: f64) -> Plot {
        let (x, mut marks) = (Axis::log_seconds(SHORTEST, self.longest()), Vec::new());
        for (record, target) in self.racing().filter_map(|record| Some((record, self.comparison.target(share)?))) {
            let runs = self.comparison.times_to(record, target);
            let mut times: Vec<f64> = runs.iter().flatten().map(|time| time.max(SHORTEST).log10()).collect();
            times.order_by_figure(|figure| *figure);
            let height = |count: usize| 100.0 * count as f64 / runs.len().max(1) as f64;
            let steps =
                times.iter().enumerate().flat_map(|(count, &time)| [(time, height(count)), (time, height(count + 1))]);
            let points = [(x.low, 0.0)].into_iter().chain(steps).chain([(x.high, height(times.len()))]).collect();
            marks.extend(self.lane(
                record,
                points,
                format!("{} of {} runs reached {} of the best gain", times.len(), runs.len(), percent(share)),
            ));
        }
        self.plot(
            x,
            Axis::new("Runs that got there (%)", -3.0, 103.0),
            marks,
            "The share of each method's runs that have reached the target, against time.",
        )
    }

    /// Quality runtime: the mean time to each share of the best known gain, as far as every run gets.
    pub fn time_to_quality(&self) -> Plot {
        let mut marks = Vec::new();
        for record in self.racing() {
            let time =
                |share: f64| Some((share, self.comparison.mean_time_to(record, self.comparison.target(share)?)?));
            let reached: Vec<Point> = (0..=100).map_while(|step| time(f64::from(step) / 100.0)).collect();
            let tip = reached.last().map(|&(share, time)| {
                format!("every run reached {} of the best gain, in {} on average", percent(share), seconds(time))
            });
            marks.extend(self.lane(
                record,
                reached.iter().map(|&(share, time)| (100.0 * share, time.max(SHORTEST).log10())).collect(),
                tip.unwrap_or_default(),
            ));
        }
        let x = Axis::new("Share of the best gain (%)", 0.0, 100.0);
        self.plot(
            x,
            Axis::log_seconds(SHORTEST, self.longest()),
            marks,
            "The mean time that each method takes to reach each level of quality.",
        )
    }

    /// Figure 7's box plots, of the spread that `part` picks.
    pub fn diversity(&self, record: &Record, part: fn(&Diversity) -> Spread) -> Plot {
        let generations = || record.diversity.iter().map(|sample| sample.generation as f64);
        let (half, colour) =
            (generations().fold(1.0, f64::max) / record.diversity.len().max(2) as f64 * 0.3, self.colour(record));
        let mut marks = Vec::new();
        for (at, spread) in generations().zip(record.diversity.iter().map(part)) {
            let [least, median, most] = [spread.min, spread.median, spread.max].map(|distance| trimmed(distance, 1));
            marks.extend([
                Mark::line(vec![(at, spread.min), (at, spread.max)], colour, 1.0),
                Mark::bar(
                    (at - half, spread.lower_quartile),
                    (at + half, spread.upper_quartile),
                    colour,
                    0.5,
                    String::new(),
                ),
                Mark::line(vec![(at - half, spread.median), (at + half, spread.median)], Colour::Ink, 2.0),
                Mark::hint((at, spread.median), format!("Generation {at}: median {median}, from {least} to {most}")),
            ]);
        }
        let y =
            Axis::around("Distance from the best", record.diversity.iter().map(|sample| part(sample).max).chain([0.0]));
        Plot {
            x: Axis::around("Generation", generations()),
            y,
            height: 200.0,
            marks,
            summary: "Box plots of each member's distance from the generation's best.".into(),
            ..Plot::default()
        }
    }

    /// Figure 7's lines: the best and the mean of each generation.
    pub fn fitness(&self, record: &Record) -> Plot {
        let series = |value: fn(&Diversity) -> f64| -> Vec<Point> {
            record.diversity.iter().map(|sample| (sample.generation as f64, self.gain(value(sample)))).collect()
        };
        let (best, mean, colour) = (series(|sample| sample.best), series(|sample| sample.mean), self.colour(record));
        let (x, y) = (
            Axis::around("Generation", best.iter().map(|at| at.0)),
            Axis::around(self.gain_label(), best.iter().chain(&mean).map(|at| at.1)),
        );
        let tip = |sample: &Diversity| {
            format!(
                "Generation {}: best {}, mean {}",
                sample.generation,
                self.figure(sample.best),
                self.figure(sample.mean)
            )
        };
        let mut marks: Vec<Mark> =
            best.iter().zip(&record.diversity).map(|(&at, sample)| Mark::hint(at, tip(sample))).collect();
        marks.extend([Mark::line(mean, Colour::Muted, 2.0), Mark::line(best, colour, 2.5)]);
        let legend = vec![(colour, "Best".into()), (Colour::Muted, "Mean".into())];
        Plot {
            x,
            y,
            height: 200.0,
            marks,
            legend,
            summary: "The best and mean member of each generation.".into(),
            ..Plot::default()
        }
    }
}
