use crate::charts::{Point, View};

/// A finger that moves less than this, in CSS pixels, is tapping.
const SLOP: f64 = 8.0;

/// Tells taps from drags and pinches.
#[derive(Default)]
pub struct Gesture {
    fingers: Vec<(i32, Point)>,
    travelled: f64,
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

impl Gesture {
    pub fn press(&mut self, finger: i32, at: Point) {
        self.fingers.retain(|(known, _)| *known != finger);
        self.travelled = if self.fingers.is_empty() { 0.0 } else { f64::INFINITY };
        self.fingers.push((finger, at));
    }

    /// The view after a finger moves, if it is down.
    pub fn drag(&mut self, finger: i32, to: Point, centre: Point, view: View) -> Option<View> {
        let from = std::mem::replace(&mut self.fingers.iter_mut().find(|(known, _)| *known == finger)?.1, to);
        self.travelled += distance(from, to);
        match self.fingers.iter().find(|(known, _)| *known != finger) {
            Some(&(_, other)) => Some(view.zoomed(
                distance(to, other).max(1.0) / distance(from, other).max(1.0),
                (other.0 - centre.0, other.1 - centre.1),
            )),
            None => (self.travelled > SLOP)
                .then_some(View { pan: (view.pan.0 + to.0 - from.0, view.pan.1 + to.1 - from.1), ..view }),
        }
    }

    /// Says whether this ends a tap.
    pub fn release(&mut self, finger: i32) -> bool {
        self.fingers.extract_if(.., |(known, _)| *known == finger).count() > 0 && self.travelled <= SLOP
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pinch_zooms_and_is_not_a_tap() {
        let mut gesture = Gesture::default();
        gesture.press(1, (100.0, 100.0));
        assert!(gesture.release(1));
        gesture.press(1, (100.0, 100.0));
        gesture.press(2, (120.0, 100.0));
        assert_eq!(
            gesture.drag(2, (160.0, 100.0), (100.0, 100.0), View::default()),
            Some(View { zoom: 3.0, pan: (0.0, 0.0) })
        );
        assert!(!gesture.release(2));
    }
}
