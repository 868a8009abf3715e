//! The record of a race between methods, and the measures of section 4.4.2 of Dai (2006) that are read from it.

use serde::{Deserialize, Serialize};

use crate::common::standing::Diversity;
use crate::common::table::{Cell, Table};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    /// 1 if a larger objective is better, and -1 if a smaller one is.
    pub sign: f64,
    pub baseline: Option<f64>,
    /// The tightest that any method proved.
    pub bound: Option<f64>,
    pub methods: Vec<Record>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub method: String,
    /// Why the method cannot take this scenario, if it cannot.
    pub refusal: Option<String>,
    pub notes: Vec<String>,
    pub runs: Vec<Trial>,
    /// Of the first seed's run.
    pub diversity: Vec<Diversity>,
    pub measures: Vec<(String, f64)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub seed: u64,
    pub seconds: f64,
    /// The checker's figure, once the run is over.
    pub objective: Option<f64>,
    /// Seconds, and the best objective by then.
    pub trace: Vec<(f64, f64)>,
}

/// One method's finished runs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Summary {
    pub runs: usize,
    pub mean: f64,
    /// The sample standard deviation; absent for a single run.
    pub deviation: Option<f64>,
    pub best: f64,
    /// How far the mean is from the bound, or from the best plan found where there is no bound.
    pub gap: f64,
    pub seconds: f64,
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

impl Trial {
    fn quality_at(&self, seconds: f64) -> Option<f64> {
        self.trace[..self.trace.partition_point(|(time, _)| *time <= seconds)].last().map(|(_, objective)| *objective)
    }
}

impl Record {
    fn finished(&self) -> impl Iterator<Item = &Trial> + Clone {
        self.runs.iter().filter(|trial| trial.objective.is_some())
    }

    /// The mean of the runs that have got as far as `seconds`, once they all have a plan.
    pub fn mean_quality_at(&self, seconds: f64) -> Option<f64> {
        let reached = self.runs.iter().filter(|trial| trial.objective.is_some() || trial.seconds >= seconds);
        let qualities: Vec<f64> = reached.map(|trial| trial.quality_at(seconds)).collect::<Option<_>>()?;
        (!qualities.is_empty()).then(|| mean(qualities.into_iter()))
    }
}

impl Comparison {
    fn better(&self, a: f64, b: f64) -> f64 {
        if self.sign * a >= self.sign * b { a } else { b }
    }

    /// The best objective that any run has reached.
    pub fn best_known(&self) -> Option<f64> {
        let ends = self.methods.iter().flat_map(|record| &record.runs).filter_map(|trial| trial.trace.last());
        ends.map(|(_, objective)| *objective).reduce(|a, b| self.better(a, b))
    }

    pub fn summary(&self, record: &Record) -> Option<Summary> {
        let objectives = record.runs.iter().filter_map(|trial| trial.objective);
        let (runs, best) = (objectives.clone().count(), objectives.clone().reduce(|a, b| self.better(a, b))?);
        let average = mean(objectives.clone());
        let squares: f64 = objectives.map(|objective| (objective - average).powi(2)).sum();
        Some(Summary {
            runs,
            mean: average,
            deviation: (runs > 1).then(|| (squares / (runs - 1) as f64).sqrt()),
            best,
            gap: (self.sign * (self.bound.or(self.best_known())? - average)).max(0.0),
            seconds: mean(record.finished().map(|trial| trial.seconds)),
        })
    }

    /// The objective that is `share` of the way from the baseline to the best known.
    pub fn target(&self, share: f64) -> Option<f64> {
        Some(self.baseline? + share * (self.best_known()? - self.baseline?))
    }

    /// For each finished run, when it first reached `target`, if it did.
    pub fn times_to(&self, record: &Record, target: f64) -> Vec<Option<f64>> {
        let reaches = |objective: f64| self.sign * (objective - target) >= -1e-9 * target.abs();
        record
            .finished()
            .map(|trial| trial.trace.iter().find(|(_, objective)| reaches(*objective)).map(|(time, _)| *time))
            .collect()
    }

    /// The mean time to `target`, if every finished run reached it.
    pub fn mean_time_to(&self, record: &Record, target: f64) -> Option<f64> {
        let times: Vec<f64> = self.times_to(record, target).into_iter().collect::<Option<_>>()?;
        (!times.is_empty()).then(|| mean(times.into_iter()))
    }

    pub fn table(&self) -> Table {
        let mut table = Table::with_header([
            "method",
            "runs",
            "mean",
            "deviation",
            "best",
            "gap",
            "seconds",
            "baseline",
            "bound",
            "note",
        ]);
        for record in &self.methods {
            let figures: Vec<Cell> = match self.summary(record) {
                Some(row) => vec![
                    row.runs.into(),
                    row.mean.into(),
                    row.deviation.into(),
                    row.best.into(),
                    row.gap.into(),
                    row.seconds.into(),
                ],
                None => [vec![0.into()], vec![Cell::Empty; 5]].concat(),
            };
            let context = vec![self.baseline.into(), self.bound.into(), Cell::Text(record.remarks().join(" "))];
            table.rows.push([vec![(&record.method).into()], figures, context].concat());
        }
        table
    }
}

impl Record {
    /// Its refusal, notes and measures, as sentences.
    pub fn remarks(&self) -> Vec<String> {
        let measures = self
            .measures
            .iter()
            .map(|(name, value)| format!("{name}: {}.", crate::common::figures::trimmed(*value, 2)));
        self.refusal.iter().chain(&self.notes).cloned().chain(measures).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race() -> Comparison {
        let trial = |trace: &[(f64, f64)]| Trial {
            seed: 1,
            seconds: 4.0,
            objective: trace.last().map(|end| end.1),
            trace: trace.to_vec(),
        };
        let runs = vec![trial(&[(1.0, 100.0), (2.0, 110.0)]), trial(&[(0.5, 102.0), (3.0, 120.0)])];
        Comparison {
            sign: 1.0,
            baseline: Some(100.0),
            bound: Some(125.0),
            methods: vec![Record { runs, ..Record::default() }],
        }
    }

    #[test]
    fn summarises_the_finished_runs() {
        let mut race = race();
        race.methods[0].runs.push(Trial { trace: vec![(0.1, 90.0)], ..Trial::default() });
        let expected =
            Summary { runs: 2, mean: 115.0, deviation: Some(50_f64.sqrt()), best: 120.0, gap: 10.0, seconds: 4.0 };
        assert_eq!(race.summary(&race.methods[0]), Some(expected));
    }

    #[test]
    fn reads_quality_by_time_and_time_by_quality() {
        let race = race();
        let record = &race.methods[0];
        assert_eq!([0.7, 1.0, 2.5].map(|time| record.mean_quality_at(time)), [None, Some(101.0), Some(106.0)]);
        assert_eq!(race.target(0.5), Some(110.0));
        assert_eq!(race.mean_time_to(record, 110.0), Some(2.5));
        assert_eq!(race.times_to(record, 115.0), [None, Some(3.0)]);
        assert_eq!(race.mean_time_to(record, 115.0), None);
    }

    #[test]
    fn less_is_better_for_a_distance() {
        let race = Comparison { sign: -1.0, bound: None, ..race() };
        let summary = race.summary(&race.methods[0]).unwrap();
        assert_eq!((summary.best, summary.gap), (110.0, 5.0));
    }
}
