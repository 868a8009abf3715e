//! Cells that give a range, such as `11.0-11.4`, `14 and up` or `under 10`.

use super::column::{listed, words};

/// How a cell's figure bounds its range.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    From,
    Over,
    Under,
    UpTo,
}

const JOINERS: [&str; 4] = [" to ", "-", "–", "—"];

/// The two ends, if the cell has two.
pub fn ends(cell: &str) -> Option<(&str, &str)> {
    let has_digit = |text: &str| text.contains(|letter: char| letter.is_ascii_digit());
    JOINERS.iter().filter_map(|joiner| cell.split_once(joiner)).find(|(low, high)| has_digit(low) && has_digit(high))
}

/// The figure, without any words of reach around it.
pub fn first_figure(cell: &str) -> &str {
    const REACHES: &str = "and or up over above more higher greater under below less lower than to min max pct";
    let cell = ends(cell).map_or(cell, |(first, _)| first);
    let figure = cell.trim_matches(|letter: char| !letter.is_ascii_digit() && !".,-".contains(letter));
    let is_known = words(&cell.replacen(figure, " ", 1)).iter().all(|word| listed(REACHES, word));
    if is_known && !figure.is_empty() { figure } else { cell }
}

pub fn last_figure(cell: &str) -> &str {
    ends(cell).map_or(cell, |(_, last)| last).trim_end_matches('"')
}

pub fn reach(cell: &str) -> Reach {
    let words = words(cell);
    let says = |list: &str| words.iter().any(|word| listed(list, word));
    let is_inclusive = says("and or") || cell.contains(['=', '≤', '≥']);
    match (says("under below less lower") || cell.contains(['<', '≤']), is_inclusive) {
        _ if ends(cell).is_some() => Reach::From,
        (true, false) => Reach::Under,
        (true, true) => Reach::UpTo,
        _ if says("to") || (says("max") && !cell.contains('>')) => Reach::UpTo,
        (false, false) if says("over above more higher greater") || cell.contains('>') => Reach::Over,
        (false, _) => Reach::From,
    }
}

pub fn is_refusal(cell: &str) -> bool {
    words(cell).iter().any(|word| listed("reject rejected rejection refuse refused", word))
}
