//! Finds a table's headings, and which column is which.

use super::column::{Column, Heading, Need};
use super::grid::{Grid, Row, letters};
use crate::common::order::Order;
use crate::files::interview::{Interview, Step};
use crate::files::number::Written;
use crate::files::preview::Question;
use crate::files::text::excerpt;

const NONE: &str = "none";

pub struct Header<'a> {
    pub row: Option<&'a Row>,
    pub headings: Vec<Heading>,
    /// The rows below it.
    pub body: &'a [Row],
}

fn headings(row: &Row) -> Vec<Heading> {
    (0..row.cells.len()).map(|index| Heading::new(row.cell(index))).collect()
}

/// The index of the column that a heading fits best, and how unlikely a spelling of it that is.
fn meaning(heading: &Heading, columns: &[Column]) -> Option<(usize, usize)> {
    let fits = columns.iter().enumerate().filter_map(|(index, column)| Some((column.fit(heading)?, index)));
    fits.min().map(|((_, rank), index)| (index, rank))
}

/// How well a row would do as the header: its known headings, with the needed ones counted twice.
fn merit(row: &Row, columns: &[Column]) -> usize {
    let worded = row.filled().filter(|cell| cell.contains(char::is_alphabetic));
    let mut known: Vec<usize> = worded.filter_map(|cell| Some(meaning(&Heading::new(cell), columns)?.0)).collect();
    known.order_by(Ord::cmp);
    known.dedup();
    if known.len() < 2 {
        0
    } else {
        known.iter().map(|&index| 1 + usize::from(columns[index].need == Need::Always)).sum()
    }
}

/// How much `grid` looks like a table of `columns`; 0 if not at all.
pub fn score(grid: &Grid, columns: &[Column]) -> usize {
    grid.top().iter().map(|row| merit(row, columns)).max().unwrap_or(0)
}

fn has_numbers(row: &Row) -> bool {
    row.filled().any(|cell| Written::read(cell).is_some())
}

impl<'a> Header<'a> {
    pub fn find(interview: &mut Interview, grid: &'a Grid, columns: &[Column]) -> Step<Self> {
        let top = grid.top();
        let width = top.iter().map(|row| row.filled().count()).max().unwrap_or(0);
        let known = top.iter().map(|row| (merit(row, columns), row)).rev().max_by_key(|(merit, _)| *merit);
        let likeliest = match known {
            Some((1.., row)) => Some(row),
            _ => top.iter().find(|row| 2 * row.filled().count() > width).filter(|row| !has_numbers(row)),
        };
        let mut question = Question::new("header", "Headings").choice(NONE, "No headings");
        for row in top {
            let cells: Vec<&str> = row.filled().take(4).collect();
            question =
                question.choice(row.number.to_string(), format!("Row {}: {}", row.number, excerpt(&cells.join(", "))));
        }
        let presumed = likeliest.map_or(NONE.into(), |row| row.number.to_string());
        let answer = interview.require(question.presuming(Some(presumed)).routine())?;
        let at = top.iter().position(|row| row.number.to_string() == answer);
        let row = at.map(|at| &top[at]);
        let mut header = Self {
            row,
            headings: row.map(headings).unwrap_or_default(),
            body: &grid.rows[at.map_or(0, |at| at + 1)..],
        };
        if let (Some(_), [second, rest @ ..]) = (row, header.body) {
            let qualifiers = headings(second);
            if qualifiers.iter().all(|heading| heading.only_qualifies(columns)) {
                header.qualify(&qualifiers);
                header.body = rest;
            }
        }
        let widest = header.body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        header.headings.resize_with(widest.max(header.headings.len()), || Heading::new(""));
        Ok(header)
    }

    /// Adds a second row of units or sides. A heading merged over several columns stands in the first of them.
    fn qualify(&mut self, qualifiers: &[Heading]) {
        let mut above = String::new();
        self.headings.resize_with(qualifiers.len().max(self.headings.len()), || Heading::new(""));
        for (heading, qualifier) in self.headings.iter_mut().zip(qualifiers) {
            if !heading.text.is_empty() {
                above.clone_from(&heading.text);
            }
            if !qualifier.text.is_empty() {
                *heading = Heading::new(&format!("{above} {}", qualifier.text));
            }
        }
    }

    pub fn name(&self, index: usize) -> String {
        match self.headings[index].text.as_str() {
            "" => format!("column {}", letters(index)),
            text => format!("column {} ({})", letters(index), excerpt(text)),
        }
    }

    pub fn is_filled(&self, index: usize) -> bool {
        self.body.iter().any(|row| !row.cell(index).is_empty())
    }

    /// For each of `columns`, the file's column that holds it.
    pub fn assign(&self, interview: &mut Interview, columns: &[Column]) -> Vec<Option<usize>> {
        let filled: Vec<bool> = (0..self.headings.len()).map(|index| self.is_filled(index)).collect();
        let meanings: Vec<_> = self.headings.iter().map(|heading| meaning(heading, columns)).collect();
        let mut choices = Vec::new();
        for (index, heading) in
            self.headings.iter().enumerate().filter(|(index, _)| filled[*index] || meanings[*index].is_some())
        {
            let first = self.body.iter().take(20).map(|row| row.cell(index)).find(|cell| !cell.is_empty());
            let is_telling = !heading.text.is_empty()
                && self.headings.iter().filter(|other| other.text == heading.text).count() == 1;
            let label = if is_telling {
                excerpt(&heading.text)
            } else {
                format!("{}: {}", self.name(index), excerpt(first.unwrap_or("empty")))
            };
            choices.push(((index + 1).to_string(), label));
        }
        let question = |column: &Column| {
            let question =
                Question { choices: choices.clone(), ..Question::new(format!("column.{}", column.key), &column.label) };
            if column.need == Need::Always { question } else { question.choice(NONE, "Not in this file") }
        };
        let position = |answer: Option<String>| answer?.parse::<usize>().ok().map(|number| number - 1);
        let claimed: Vec<usize> =
            columns.iter().filter_map(|column| position(interview.given(&question(column)))).collect();
        let assign = |(own, column): (usize, &Column)| {
            let ranked = meanings.iter().enumerate().filter(|(index, _)| !claimed.contains(index));
            let mut ranked: Vec<((bool, usize), usize)> = ranked
                .filter_map(|(index, meaning)| {
                    meaning.filter(|(meant, _)| *meant == own).map(|(_, rank)| ((!filled[index], rank), index))
                })
                .collect();
            ranked.order_by(Ord::cmp);
            let mut question = question(column);
            let words = column.label.to_lowercase();
            match ranked.first() {
                Some(&(rank, best)) => {
                    let differs = |index: usize| self.body.iter().any(|row| row.cell(index) != row.cell(best));
                    match ranked.iter().find(|(other, index)| *other == rank && differs(*index)) {
                        None => question.answer = Some((best + 1).to_string()),
                        Some(&(_, rival)) => {
                            let (best, rival) = (self.name(best), self.name(rival));
                            question.prompt = format!("Both {best} and {rival} could be the {words}. Which is it?");
                        }
                    }
                }
                None if column.need == Need::Optional => question.answer = Some(NONE.into()),
                None => question.prompt = format!("No heading was found for the {words}. Which column holds it?"),
            }
            position(interview.choose(question.routine()))
        };
        columns.iter().enumerate().map(assign).collect()
    }
}
