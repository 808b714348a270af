//! Enums that users spell as words.

/// Defines an enum with its table of words: `ALL`, `name`, `Display` and `FromStr`.
macro_rules! keyword {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident: $noun:literal, $kind:ident {
            $($(#[$variant_attribute:meta])* $variant:ident = $word:literal,)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_attribute])* $variant,)+
        }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The word for it in files, on the command line and in C.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl core::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(word: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|known| known.name() == word).ok_or_else(|| {
                    let hint = $crate::suggest::Suggestion(word, Self::ALL.iter().map(|known| known.name()));
                    $crate::error::error!($kind, "unknown {} \"{word}\"{hint}", $noun)
                })
            }
        }
    };
}

pub(crate) use keyword;

keyword! {
    /// The shape of a plant's routes. When none is asked for, the first that fits is taken.
    pub enum Shop: "shop", InvalidInstance {
        /// One operation a job, on identical or unrelated machines.
        Parallel = "parallel",
        /// One machine a step, one machine order for all jobs, and one job order on all machines.
        Flow = "flow",
        /// Stages of parallel machines in one order. Jobs may pass each other.
        HybridFlow = "hybrid-flow",
        /// Any routes.
        Job = "job",
    }
}

keyword! {
    /// How a job moves between the machines of a flow shop.
    #[derive(Default)]
    pub enum Transfer: "transfer", InvalidInstance {
        /// A job may wait between machines.
        #[default]
        Buffered = "buffered",
        /// Each step but the first free one starts the moment it is ready.
        NoWait = "no-wait",
        /// A job holds its machine until it leaves for the next.
        Blocking = "blocking",
    }
}

keyword! {
    /// The unit in which times are read and shown. It has no effect on a schedule.
    pub enum TimeUnit: "time unit", InvalidInstance {
        /// One second.
        Second = "second",
        /// 60 seconds.
        Minute = "minute",
        /// 60 minutes.
        Hour = "hour",
        /// 24 hours.
        Day = "day",
    }
}

impl TimeUnit {
    /// The unit's length in seconds.
    pub const fn seconds(self) -> i64 {
        match self {
            Self::Second => 1,
            Self::Minute => 60,
            Self::Hour => 3_600,
            Self::Day => 86_400,
        }
    }
}
