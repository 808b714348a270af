//! A calendar's first open spans, written out, with a coarse index into them for each direction of lookup.

use alloc::vec::Vec;

use crate::model::Time;
use crate::{Result, fallible};

/// Four years of weekdays with one break, in 50 KiB.
pub(super) const MOST_SPANS: usize = 2048;
/// The least number of buckets a span. With this many, a bucket seldom holds the starts of two spans.
const BUCKETS_A_SPAN: usize = 2;

/// The two coordinates of a span's start.
const TIME: usize = 0;
const NUMBER: usize = 1;

#[derive(Debug, Default)]
struct Index {
    /// The table answers for keys from 0 to just below this.
    limit: u32,
    /// A bucket is 2 to this power wide.
    shift: u32,
    /// The last span that starts no later than each bucket.
    buckets: Vec<u16>,
}

/// The default answers nothing.
#[derive(Debug, Default)]
pub(super) struct Table {
    /// Each span's first tick and the number of that tick. The first and the last span are empty.
    starts: Vec<[u32; 2]>,
    indexes: [Index; 2],
}

impl Table {
    /// `spans` are the open ones from time 0 on, where the open tick with the number 0 is sought.
    pub fn new(spans: impl Iterator<Item = (Time, Time)>) -> Result<Self> {
        let mut starts = fallible::filled(1, [0; 2])?;
        let mut end = [0; 2];
        for (opens, closes) in spans.take(MOST_SPANS).take_while(|span| span.1 <= u32::MAX.into()) {
            fallible::push(&mut starts, [opens as u32, end[NUMBER]])?;
            end = [closes as u32, end[NUMBER] + (closes - opens) as u32];
        }
        fallible::push(&mut starts, end)?;
        let index = |axis: usize| -> Result<Index> {
            let limit = end[axis];
            let shift = (limit as usize / (BUCKETS_A_SPAN * starts.len())).max(1).ilog2();
            let mut span = 0;
            let buckets = (0..limit.div_ceil(1 << shift)).map(|bucket| {
                while starts[span + 1][axis] <= bucket << shift {
                    span += 1;
                }
                span as u16
            });
            Ok(Index { limit, shift, buckets: fallible::collect(buckets)? })
        };
        Ok(Self { indexes: [index(TIME)?, index(NUMBER)?], starts })
    }

    /// The starts of the last span that begins by `key`, and of the next.
    #[inline(always)]
    fn around<const AXIS: usize>(&self, key: Time) -> Option<[[u32; 2]; 2]> {
        let index = &self.indexes[AXIS];
        if key as u64 >= index.limit.into() {
            return None;
        }
        let key = key as u32;
        let mut span = usize::from(*index.buckets.get((key >> index.shift) as usize)?);
        span += usize::from(self.starts.get(span + 1)?[AXIS] <= key);
        let pair = *self.starts.get(span..)?.first_chunk::<2>()?;
        (key < pair[1][AXIS]).then_some(pair)
    }

    #[inline(always)]
    pub fn open_before(&self, time: Time) -> Option<Time> {
        let [span, next] = self.around::<TIME>(time)?;
        Some((span[NUMBER] + (time as u32 - span[TIME])).min(next[NUMBER]).into())
    }

    /// The first open tick from `time` on, and when its span ends.
    #[inline(always)]
    pub fn span_from(&self, time: Time) -> Option<(Time, Time)> {
        let number = self.open_before(time)?;
        let [span, next] = self.around::<NUMBER>(number)?;
        let time_of = |number: u32| Time::from(span[TIME] + (number - span[NUMBER]));
        Some((time_of(number as u32), time_of(next[NUMBER])))
    }

    #[inline(always)]
    pub fn tick(&self, number: Time) -> Option<Time> {
        let [span, _] = self.around::<NUMBER>(number)?;
        Some((span[TIME] + (number as u32 - span[NUMBER])).into())
    }
}
