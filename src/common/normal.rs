//! The normal distribution. `libm` gives the same bits natively and in wasm, which keeps plans repeatable.

/// Beyond this many standard deviations, a chance is too small to move a figure by a cent.
pub const REACH: f64 = 7.0;
/// Eight outcomes in ten fall within this many standard deviations of the mean.
pub const EIGHT_IN_TEN: f64 = 1.281_551_565_544_6;

/// The chance that a standard normal variable is under `z`.
pub fn below(z: f64) -> f64 {
    0.5 * libm::erfc(-z * std::f64::consts::FRAC_1_SQRT_2)
}
