//! The rules that a problem uses, beyond jobs that take their machines in turn.
//!
//! A method that does not go through the placement rule lists the features that it supports, and runs only on a
//! problem [within](Features::within) them. So a new rule turns every such method off until it has been taught.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(u32);

impl Features {
    /// Some task can run on several machines.
    pub const MACHINE_CHOICE: Self = Self(1);
    /// Some job is not ready at time 0.
    pub const RELEASES: Self = Self(1 << 1);
    /// Some machine is not free at time 0.
    pub const BUSY_MACHINES: Self = Self(1 << 2);
    pub const LAGS: Self = Self(1 << 3);
    pub const SETUPS: Self = Self(1 << 4);
    /// Shifts, overtime or downtime, and with them work that may not pause.
    pub const CALENDARS: Self = Self(1 << 5);
    /// Work of no duration may go to a machine that never opens, and whose clock therefore stands still.
    pub const CLOSED_MACHINES: Self = Self(1 << 6);
    pub const NO_WAIT: Self = Self(1 << 7);
    pub const BLOCKING: Self = Self(1 << 8);
    /// Fixed work orders some pairs of a flow shop's sequenced jobs.
    pub const BEGUN_ORDER: Self = Self(1 << 9);
    /// Some task after its job's first has an earliest start of its own.
    pub const TASK_RELEASES: Self = Self(1 << 10);
    pub const DEADLINES: Self = Self(1 << 11);
    /// Some task waits for another open job.
    pub const ASSEMBLIES: Self = Self(1 << 12);
    /// Some work or setup needs a resource.
    pub const RESOURCES: Self = Self(1 << 13);

    /// Some step overlaps the one before it, so a job can take less than the sum of its durations.
    pub const LOTS: Self = Self(1 << 14);
    /// Some task can go to a machine that does any number at once.
    pub const UNLIMITED: Self = Self(1 << 15);
    /// Some task can go to a machine that works in loads.
    pub const LOADS: Self = Self(1 << 16);
    /// Some task has a longest wait before it.
    pub const WAITS: Self = Self(1 << 17);
    /// Some task can go to a machine with forbidden changeovers.
    pub const FORBIDDEN: Self = Self(1 << 18);

    pub const PROCESSES: Self = Self::of(&[Self::LOTS, Self::UNLIMITED, Self::LOADS, Self::WAITS, Self::FORBIDDEN]);
    /// Those that [`FurtherRules`](super::FurtherRules) describes, and that only a [`Ledger`](super::Ledger) keeps.
    pub const FURTHER: Self =
        Self::of(&[Self::TASK_RELEASES, Self::DEADLINES, Self::ASSEMBLIES, Self::RESOURCES, Self::PROCESSES]);

    /// Those under which a task starts as soon as it and its machine are there, and ends its duration later.
    pub const ADDITIVE: Self = Self::of(&[Self::MACHINE_CHOICE, Self::RELEASES, Self::BUSY_MACHINES, Self::LAGS]);
    /// Those under which the same holds on each machine's clock, with the setup added.
    pub const CLOCKED: Self = Self::of(&[Self::ADDITIVE, Self::SETUPS, Self::CALENDARS]);

    pub const fn of(parts: &[Self]) -> Self {
        match parts {
            [] => Self(0),
            [first, rest @ ..] => Self(first.0 | Self::of(rest).0),
        }
    }

    pub(super) fn add(&mut self, feature: Self, is_used: bool) {
        self.0 |= if is_used { feature.0 } else { 0 };
    }

    /// Whether any of `features` is used.
    #[inline]
    pub fn has(self, features: Self) -> bool {
        self.0 & features.0 != 0
    }

    /// Whether nothing but `supported` is used.
    #[inline]
    pub fn within(self, supported: Self) -> bool {
        self.0 & !supported.0 == 0
    }
}
