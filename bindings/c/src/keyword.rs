//! The numbers of shops, transfers and time units.

use core::ffi::c_char;

use shopfront::{Shop, TimeUnit, Transfer};

use crate::boundary::{Fault, Outcome};
use crate::status::SHOPFRONT_BAD_ARGUMENT;

/// # Shops, transfers and time units
///
/// One operation a job, on identical or unrelated machines.
pub const SHOPFRONT_SHOP_PARALLEL: i32 = 1;
/// One machine a step, one machine order for all jobs, and one job order on all machines.
pub const SHOPFRONT_SHOP_FLOW: i32 = 2;
/// Stages of parallel machines in one order. Jobs may pass each other.
pub const SHOPFRONT_SHOP_HYBRID_FLOW: i32 = 3;
/// Any routes.
pub const SHOPFRONT_SHOP_JOB: i32 = 4;

/// A job may wait between the machines of a flow shop. This is the default.
pub const SHOPFRONT_TRANSFER_BUFFERED: i32 = 0;
/// Each step but the first free one starts the moment it is ready.
pub const SHOPFRONT_TRANSFER_NO_WAIT: i32 = 1;
/// A job holds its machine until it leaves for the next.
pub const SHOPFRONT_TRANSFER_BLOCKING: i32 = 2;

/// Times are shown in seconds. A unit's number is its length in seconds.
pub const SHOPFRONT_UNIT_SECOND: i32 = 1;
/// Times are shown in minutes.
pub const SHOPFRONT_UNIT_MINUTE: i32 = 60;
/// Times are shown in hours.
pub const SHOPFRONT_UNIT_HOUR: i32 = 3600;
/// Times are shown in days.
pub const SHOPFRONT_UNIT_DAY: i32 = 86400;

/// # Shops, transfers and time units
///
/// A shop's word in files, such as "hybrid-flow", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_shop_name(shop: i32) -> *const c_char {
    let name = match shop {
        SHOPFRONT_SHOP_PARALLEL => c"parallel",
        SHOPFRONT_SHOP_FLOW => c"flow",
        SHOPFRONT_SHOP_HYBRID_FLOW => c"hybrid-flow",
        SHOPFRONT_SHOP_JOB => c"job",
        _ => c"unknown",
    };
    name.as_ptr()
}

/// An enum of the core that C spells as a constant.
pub(crate) trait Keyword: Copy + PartialEq + 'static {
    const NUMBERS: &'static [(Self, i32)];
    const UNKNOWN: &'static str;

    fn from_number(number: i32) -> Outcome<Self> {
        let found = Self::NUMBERS.iter().find(|entry| entry.1 == number);
        found.map(|entry| entry.0).ok_or(Fault::new(SHOPFRONT_BAD_ARGUMENT, Self::UNKNOWN))
    }

    fn number(self) -> i32 {
        Self::NUMBERS.iter().find(|entry| entry.0 == self).map_or(0, |entry| entry.1)
    }
}

impl Keyword for Shop {
    const NUMBERS: &'static [(Self, i32)] = &[
        (Self::Parallel, SHOPFRONT_SHOP_PARALLEL),
        (Self::Flow, SHOPFRONT_SHOP_FLOW),
        (Self::HybridFlow, SHOPFRONT_SHOP_HYBRID_FLOW),
        (Self::Job, SHOPFRONT_SHOP_JOB),
    ];
    const UNKNOWN: &'static str = "shop is not a SHOPFRONT_SHOP_ constant";
}

impl Keyword for Transfer {
    const NUMBERS: &'static [(Self, i32)] = &[
        (Self::Buffered, SHOPFRONT_TRANSFER_BUFFERED),
        (Self::NoWait, SHOPFRONT_TRANSFER_NO_WAIT),
        (Self::Blocking, SHOPFRONT_TRANSFER_BLOCKING),
    ];
    const UNKNOWN: &'static str = "transfer is not a SHOPFRONT_TRANSFER_ constant";
}

impl Keyword for TimeUnit {
    const NUMBERS: &'static [(Self, i32)] = &[
        (Self::Second, SHOPFRONT_UNIT_SECOND),
        (Self::Minute, SHOPFRONT_UNIT_MINUTE),
        (Self::Hour, SHOPFRONT_UNIT_HOUR),
        (Self::Day, SHOPFRONT_UNIT_DAY),
    ];
    const UNKNOWN: &'static str = "unit is not a SHOPFRONT_UNIT_ constant";
}

#[cfg(test)]
mod tests {
    use shopfront::{Cause, Change, Period, WorkStatus};

    use super::*;

    #[test]
    fn every_keyword_of_the_core_has_a_number() {
        fn round_trip<K: Keyword>(all: &[K]) -> bool {
            all.iter().all(|&word| K::from_number(word.number()).is_ok_and(|back| back == word))
        }
        assert!(round_trip(Shop::ALL) && round_trip(Transfer::ALL) && round_trip(TimeUnit::ALL));
        assert!(
            round_trip(WorkStatus::ALL) && round_trip(Cause::ALL) && round_trip(Period::ALL) && round_trip(Change::ALL)
        );
    }
}
