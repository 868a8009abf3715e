//! A flow diagram: ribbons from sources on the left to destinations on the right, as wide as what they carry.

use super::plot::{Align, Axis, Colour, Mark, Plot, Point, shortened};
use crate::common::order::Order;

/// Across the chart, from 0 to 1: where the ribbons start and end, and how thick the posts beside them are.
const LEFT: f64 = 0.25;
const RIGHT: f64 = 0.7;
const POST: f64 = 0.015;
/// In CSS pixels.
const GAP: f64 = 5.0;
const LABEL: f64 = 15.0;

pub struct Ribbon {
    pub from: usize,
    pub to: usize,
    pub amount: f64,
    pub tip: String,
}

/// A ribbon takes its destination's colour. Sources and destinations that no ribbon touches are left out.
pub fn flow(sources: &[String], destinations: &[(String, Colour)], mut ribbons: Vec<Ribbon>, summary: String) -> Plot {
    ribbons.retain(|ribbon| ribbon.amount > 0.0);
    ribbons.order_by_key(|ribbon| (ribbon.from, ribbon.to));
    let total: f64 = ribbons.iter().map(|ribbon| ribbon.amount).sum();
    let scale = (12.0 * sources.len() as f64).clamp(200.0, 1200.0) / total.max(1e-9);
    let sizes = |count: usize, end: fn(&Ribbon) -> usize| {
        let mut sizes = vec![0.0; count];
        ribbons.iter().for_each(|ribbon| sizes[end(ribbon)] += ribbon.amount * scale);
        sizes
    };
    let (left, right) = (sizes(sources.len(), |ribbon| ribbon.from), sizes(destinations.len(), |ribbon| ribbon.to));
    let height = needed(&left).max(needed(&right));
    let (mut left_tops, mut right_tops) = (tops(&left, height), tops(&right, height));
    let mut marks = Vec::new();
    for ((name, &top), &size) in sources.iter().zip(&left_tops).zip(&left).filter(|(_, size)| **size > 0.0) {
        marks.push(Mark::bar((LEFT - POST, top - size), (LEFT, top), Colour::Muted, 1.0, String::new()));
        marks.push(Mark::label((LEFT - POST, top - size / 2.0), (-5.0, 0.0), shortened(name, 11), Align::Right));
    }
    for (((name, colour), &top), &size) in
        destinations.iter().zip(&right_tops).zip(&right).filter(|(_, size)| **size > 0.0)
    {
        marks.push(Mark::bar((RIGHT, top - size), (RIGHT + POST, top), *colour, 1.0, String::new()));
        marks.push(Mark::label((RIGHT + POST, top - size / 2.0), (5.0, 0.0), shortened(name, 13), Align::Left));
    }
    for Ribbon { from, to, amount, tip } in ribbons {
        let (start, end, size) = (left_tops[from], right_tops[to], amount * scale);
        let outline = curve(start, end).chain(curve(start - size, end - size).rev()).collect();
        marks.push(Mark::Area { outline, colour: destinations[to].1, opacity: 0.5, tip });
        left_tops[from] -= size;
        right_tops[to] -= size;
    }
    // A canvas has a greatest height, at three device pixels to each of these.
    Plot {
        x: Axis::new("", 0.0, 1.0),
        y: Axis::new("", 0.0, height),
        height: (height + 8.0).min(4000.0),
        marks,
        summary,
        ..Plot::default()
    }
}

fn needed(sizes: &[f64]) -> f64 {
    sizes.iter().filter(|size| **size > 0.0).map(|size| size.max(LABEL) + GAP).sum()
}

/// The top of each post, spread evenly down `height`.
fn tops(sizes: &[f64], height: f64) -> Vec<f64> {
    let spare = (height - needed(sizes)) / sizes.iter().filter(|size| **size > 0.0).count().max(1) as f64;
    let mut level = height;
    let top = |&size: &f64| {
        let slot = if size > 0.0 { size.max(LABEL) + GAP + spare } else { 0.0 };
        level -= slot;
        level + (slot + size) / 2.0
    };
    sizes.iter().map(top).collect()
}

fn curve(start: f64, end: f64) -> impl DoubleEndedIterator<Item = Point> {
    (0..=24)
        .map(|step| f64::from(step) / 24.0)
        .map(move |t| (LEFT + (RIGHT - LEFT) * t, start + (end - start) * t * t * (3.0 - 2.0 * t)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ribbons_are_as_wide_as_what_they_carry() {
        let ribbons = [(0, 30.0), (2, 10.0)].map(|(from, amount)| Ribbon { from, to: 0, amount, tip: "tip".into() });
        let plot = flow(
            &["a".into(), "unused".into(), "c".into()],
            &[("z".into(), Colour::Ink)],
            ribbons.into(),
            String::new(),
        );
        let widths = plot.marks.iter().filter(|mark| mark.tip().is_some()).map(|mark| match mark {
            Mark::Area { outline, .. } => outline[0].1 - outline[outline.len() - 1].1,
            _ => 0.0,
        });
        assert_eq!(widths.collect::<Vec<_>>(), [150.0, 50.0]);
        assert!(!plot.marks.iter().any(|mark| matches!(mark, Mark::Text { text, .. } if text == "unused")));
    }
}
