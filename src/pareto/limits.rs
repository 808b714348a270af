//! Upper bounds on a point's values.

use super::Point;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// `i64::MAX` on an axis without a limit.
    pub caps: Point,
    /// What an excess is relative to.
    pub scales: [f64; 4],
    any: bool,
}

impl Limits {
    pub const NONE: Self = Self { caps: [i64::MAX; 4], scales: [1.0; 4], any: false };

    /// Caps `axis`. An excess there counts relative to `size`, or to 1 if that is 0.
    pub fn set(&mut self, axis: usize, cap: i64, size: i64) {
        self.caps[axis] = cap;
        self.scales[axis] = size.unsigned_abs().max(1) as f64;
        self.any = true;
    }

    pub fn any(&self) -> bool {
        self.any
    }

    /// The summed relative excess; 0 exactly when every limit is met.
    #[inline]
    pub fn excess(&self, point: &Point) -> f64 {
        if !self.any {
            return 0.0;
        }
        let over = (0..point.len()).filter(|&axis| point[axis] > self.caps[axis]);
        over.fold(0.0, |sum, axis| sum + point[axis].abs_diff(self.caps[axis]) as f64 / self.scales[axis])
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::NONE
    }
}
