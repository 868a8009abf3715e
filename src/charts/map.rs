//! What every map is made of. Places are metres east and north.

use super::{Align, Axis, Colour, Mark, Plot, Point};
use crate::common::figures::plain;
use crate::common::units::Units;

pub fn closed(ring: &[Point]) -> impl DoubleEndedIterator<Item = Point> + '_ {
    ring.iter().chain(ring.first()).copied()
}

/// One outline that goes out to each hole and round it the other way, so that a fill leaves the hole empty.
pub fn with_holes(rings: &[Vec<Point>]) -> Vec<Point> {
    let Some((edge, holes)) = rings.split_first() else { return Vec::new() };
    let turns_left = |ring: &[Point]| {
        closed(ring).zip(closed(ring).skip(1)).map(|(a, b)| (a.0 - b.0) * (a.1 + b.1)).sum::<f64>() > 0.0
    };
    let mut outline: Vec<Point> = closed(edge).collect();
    for hole in holes {
        if turns_left(hole) == turns_left(edge) {
            outline.extend(closed(hole).rev())
        } else {
            outline.extend(closed(hole))
        }
        outline.extend(edge.first());
    }
    outline
}

/// The largest of 1, 2, 5, 10, 20 and so on feet or metres that fits in `metres`: its metres, and its name.
pub fn round_length(units: Units, metres: f64) -> (f64, String) {
    let unit = units.metres();
    let power = 10_f64.powf((metres / unit).log10().floor());
    let length = [5.0, 2.0].map(|digit| digit * power).into_iter().find(|length| length * unit <= metres);
    let length = length.unwrap_or(power);
    (length * unit, format!("{} {}", plain(length), units.length()))
}

/// A map that holds all of `marks`, with a scale bar under them.
pub fn framed(units: Units, mut marks: Vec<Mark>) -> Plot {
    let points = marks.iter().flat_map(|mark| match mark {
        Mark::Area { outline: points, .. } | Mark::Line { points, .. } => points.as_slice(),
        Mark::Spot { at, .. } | Mark::Text { at, .. } => std::slice::from_ref(at),
    });
    let (x, y) = (Axis::around("", points.clone().map(|point| point.0)), Axis::around("", points.map(|point| point.1)));
    let size = (x.high - x.low).max(y.high - y.low);
    let ((length, name), left) = (round_length(units, size / 4.0), x.low + 0.05 * (x.high - x.low));
    marks.push(Mark::line(vec![(left, y.low), (left + length, y.low)], Colour::Muted, 3.0));
    marks.push(Mark::label((left + length, y.low), (6.0, 0.0), name, Align::Left));
    Plot { x, y: Axis { low: y.low - 0.04 * size, ..y }, is_to_scale: true, marks, ..Plot::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_is_cut_out_whichever_way_it_is_wound() {
        let edge = vec![(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)];
        let hole = vec![(1.0, 1.0), (2.0, 1.0), (2.0, 2.0), (1.0, 2.0)];
        for hole in [hole.clone(), hole.into_iter().rev().collect()] {
            let outline = with_holes(&[edge.clone(), hole]);
            let area: f64 = outline.windows(2).map(|side| side[0].0 * side[1].1 - side[1].0 * side[0].1).sum();
            assert_eq!(area / 2.0, 15.0);
        }
    }

    #[test]
    fn a_scale_bar_is_round_in_the_readers_units() {
        assert_eq!(round_length(Units::Metric, 260.0), (200.0, "200 m".into()));
        assert_eq!(round_length(Units::Us, 260.0), (152.4, "500 ft".into()));
    }
}
