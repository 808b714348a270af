//! Typed indexes, so that a job cannot be passed where a machine is meant.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id at `index`. Calls that take an id refuse one that is out of range.
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            /// The position in the order of adding, from 0.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// Identifies a job in a builder and in the instances built from it.
    JobId
}
id! {
    /// Identifies a machine in a builder and in the instances built from it.
    MachineId
}
id! {
    /// Identifies an operation, among those of all jobs, in a builder and in the instances built from it.
    OperationId
}
id! {
    /// Identifies a resource in a builder and in the instances built from it.
    ResourceId
}

impl MachineId {
    /// Stands in an earlier schedule for a machine that the instance no longer has.
    pub(crate) const GONE: Self = Self(u32::MAX);
}

impl ResourceId {
    /// Stands in an earlier schedule for a resource that the instance no longer has.
    pub(crate) const GONE: Self = Self(u32::MAX);
}
