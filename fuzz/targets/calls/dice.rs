//! Arguments drawn from the fuzzer's bytes: mostly sensible, at times at or past a limit.

use std::ffi::CStr;

use shopfront::MAX_TIME;
use shopfront_c::Text;

const NAMES: &[&CStr] = &[c"A", c"B", c"C", c"D", c"E", c"F", c"G", c"\x1b[2J\"Ø", c"", c"\xff"];
pub const OBJECTIVES: &[&CStr] = &[
    c"makespan",
    c"flowtime",
    c"weighted-flowtime",
    c"tardiness",
    c"weighted-tardiness",
    c"max-tardiness",
    c"tardy-jobs",
    c"deviation",
    c"setup-time",
    c"moves",
    c"makespan@A",
    c"deviation@B",
    c"setup-time@A",
    c"flowtime@",
];

pub struct Dice<'a>(pub &'a [u8]);

impl Dice<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.split_off_first().copied().unwrap_or(0)) % bound
    }

    /// A small index, or one that is far out of range.
    pub fn index(&mut self) -> u32 {
        match self.below(256) {
            255 => u32::MAX,
            other => other as u32 % 16,
        }
    }

    pub fn time(&mut self) -> i64 {
        const EDGES: [i64; 12] =
            [-1, -50, 9_000, 32_767, 65_535, 1 << 31, 1 << 40, MAX_TIME, -MAX_TIME, MAX_TIME + 1, i64::MAX, i64::MIN];
        let roll = self.below(256);
        roll.checked_sub(256 - EDGES.len()).map_or(roll as i64 % 48, |edge| EDGES[edge])
    }

    /// One of `texts`, or NULL.
    pub fn text(&mut self, texts: &[&'static CStr]) -> Text<'static> {
        texts.get(self.below(texts.len() + 1)).map_or(Text::NULL, |&text| text.into())
    }

    pub fn name(&mut self) -> Text<'static> {
        self.text(NAMES)
    }

    /// Fewer than `bound` items.
    pub fn several<T>(&mut self, bound: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(bound)).map(|_| item(self)).collect()
    }
}
