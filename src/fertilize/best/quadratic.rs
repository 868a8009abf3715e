//! Newton's step inside a box, for a handful of variables. It runs millions of times, so it never allocates,
//! and its parts are inlined even in the worker, which is built to inline little.
#![allow(clippy::needless_range_loop, reason = "matrix algebra reads best with indices")]

/// The function `slope·x - x·stiffness·x / 2` of the first `size` variables.
pub struct Quadratic<const N: usize> {
    pub size: usize,
    pub slope: [f64; N],
    pub stiffness: [[f64; N]; N],
}

/// The stiffness of the free variables, as L D Lᵀ. The rows and columns of the others stay zero.
pub struct Factors<const N: usize> {
    is_free: [bool; N],
    size: usize,
    lower: [[f64; N]; N],
    pivots: [f64; N],
}

impl<const N: usize> Quadratic<N> {
    pub fn new(size: usize) -> Self {
        Self { size, slope: [0.0; N], stiffness: [[0.0; N]; N] }
    }

    pub fn gain(&self, step: &[f64; N]) -> f64 {
        let bent = |row: usize| (0..self.size).map(|column| self.stiffness[row][column] * step[column]).sum::<f64>();
        (0..self.size).map(|row| step[row] * (self.slope[row] - 0.5 * bent(row))).sum()
    }

    /// Factors the free variables' stiffness, raising `ridge` on the diagonal until they have one highest point.
    #[inline(always)]
    pub fn factor(&self, is_free: &[bool; N], ridge: &mut f64) -> Factors<N> {
        let mut factors = Factors { is_free: *is_free, size: self.size, lower: [[0.0; N]; N], pivots: [0.0; N] };
        while !factors.fill(&self.stiffness, *ridge) && ridge.is_finite() {
            *ridge *= 4.0;
        }
        factors
    }

    /// The step to the highest point between `low` and `high`, which lie either side of zero, by active sets.
    #[inline(always)]
    pub fn peak(&self, low: &[f64; N], high: &[f64; N], mut ridge: f64) -> [f64; N] {
        let (mut step, mut slope) = ([0.0; N], self.slope);
        let may_move = |at: usize, step: f64, slope: f64| if slope > 0.0 { step < high[at] } else { step > low[at] };
        let mut is_free: [bool; N] =
            std::array::from_fn(|at| may_move(at, 0.0, slope[at]) || (low[at] < 0.0 && high[at] > 0.0));
        for _ in 0..4 * self.size {
            let way = self.factor(&is_free, &mut ridge).solve(&slope);
            let (mut length, mut stop) = (1.0, None);
            for at in (0..self.size).filter(|&at| way[at] != 0.0) {
                let wall = if way[at] > 0.0 { high[at] } else { low[at] };
                let reach = (wall - step[at]) / way[at];
                if reach < length {
                    (length, stop) = (reach, Some((at, wall)));
                }
            }
            (0..self.size).for_each(|at| step[at] += length * way[at]);
            for row in 0..self.size {
                let bent: f64 = (0..self.size).map(|column| self.stiffness[row][column] * step[column]).sum();
                slope[row] = self.slope[row] - bent - ridge * step[row];
            }
            if let Some((at, wall)) = stop {
                (step[at], is_free[at]) = (wall, false);
                continue;
            }
            let held = (0..self.size).filter(|&at| !is_free[at] && may_move(at, step[at], slope[at]));
            match held.max_by(|&a, &b| slope[a].abs().total_cmp(&slope[b].abs())) {
                Some(at) if slope[at] != 0.0 => is_free[at] = true,
                _ => break,
            }
        }
        step
    }
}

impl<const N: usize> Factors<N> {
    #[inline(always)]
    fn fill(&mut self, stiffness: &[[f64; N]; N], ridge: f64) -> bool {
        for row in 0..self.size {
            for column in 0..row + 1 {
                if !(self.is_free[row] && self.is_free[column]) {
                    continue;
                }
                let mut entry = stiffness[row][column];
                entry -=
                    (0..column).map(|at| self.lower[row][at] * self.lower[column][at] * self.pivots[at]).sum::<f64>();
                if column < row {
                    self.lower[row][column] = entry / self.pivots[column];
                } else if entry + ridge > 0.25 * ridge {
                    self.pivots[row] = entry + ridge;
                } else {
                    return false;
                }
            }
        }
        true
    }

    /// How far the free variables move under `push`. The others stay.
    #[inline(always)]
    pub fn solve(&self, push: &[f64; N]) -> [f64; N] {
        let mut moved = [0.0; N];
        for row in 0..self.size {
            if self.is_free[row] {
                moved[row] = push[row] - (0..row).map(|at| self.lower[row][at] * moved[at]).sum::<f64>();
            }
        }
        for row in (0..self.size).rev() {
            if self.is_free[row] {
                let later: f64 = (row + 1..self.size).map(|at| self.lower[at][row] * moved[at]).sum();
                moved[row] = moved[row] / self.pivots[row] - later;
            }
        }
        moved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_peak_inside_the_box_and_on_its_wall() {
        let hill = Quadratic { size: 2, slope: [3.0, 0.0], stiffness: [[2.0, 1.0], [1.0, 2.0]] };
        let is_near = |found: [f64; 2], right: [f64; 2]| (0..2).all(|at| (found[at] - right[at]).abs() < 1e-9);
        assert!(is_near(hill.peak(&[-9.0; 2], &[9.0; 2], 1e-12), [2.0, -1.0]));
        assert!(is_near(hill.peak(&[-9.0; 2], &[1.0; 2], 1e-12), [1.0, -0.5]));
        assert!(is_near(hill.peak(&[0.0; 2], &[9.0; 2], 1e-12), [1.5, 0.0]));
    }
}
