//! What a schedule is judged by.

mod definition;

use alloc::string::String;
use core::fmt;
use core::str::FromStr;

use super::keyword::keyword;
use crate::error::ensure;
use crate::{Error, Result, fallible};
use definition::Definition;
pub(crate) use definition::{Offset, Outcome, Shape, Term};

/// Makes [`Measure`] of a table with each one's name and file.
macro_rules! measures {
    ($($(#[$doc:meta])* $variant:ident = $word:literal in $file:ident,)+) => {
        $(mod $file;)+

        keyword! {
            /// A value of a schedule, to be minimised. `C` is a job's completion; a job without a due date
            /// adds nothing to the measures that use one.
            pub enum Measure: "objective", InvalidConfig {
                $($(#[$doc])* $variant = $word,)+
            }
        }

        impl Measure {
            pub(crate) fn definition(self) -> &'static Definition {
                match self {
                    $(Self::$variant => &$file::DEFINITION,)+
                }
            }
        }
    };
}

measures! {
    /// The greatest `C`.
    Makespan = "makespan" in makespan,
    /// The sum of `C − release`.
    Flowtime = "flowtime" in flowtime,
    /// The sum of `weight × (C − release)`.
    WeightedFlowtime = "weighted-flowtime" in weighted_flowtime,
    /// The sum of `max(0, C − due)`.
    Tardiness = "tardiness" in tardiness,
    /// The sum of `weight × max(0, C − due)`.
    WeightedTardiness = "weighted-tardiness" in weighted_tardiness,
    /// The greatest `max(0, C − due)`.
    MaxTardiness = "max-tardiness" in max_tardiness,
    /// The number of jobs with `C > due`.
    TardyJobs = "tardy-jobs" in tardy_jobs,
    /// The sum of `|C − due|`.
    Deviation = "deviation" in deviation,
    /// The sum of the setups before operations that are not fixed.
    SetupTime = "setup-time" in setup_time,
    /// The sum of the machine's `rate × (setup + duration)` over operations that are not fixed.
    Cost = "cost" in cost,
    /// The greatest sum, on one machine, of the setups and durations of operations that are not fixed.
    MaxWorkload = "max-workload" in max_workload,
    /// The fewest [planned](crate::Planned) operations to lift out of the old queues and put elsewhere. Waiting longer
    /// is no move, and neither is the order within a load or on an unlimited machine.
    Moves = "moves" in moves,
}

/// A [`Measure`] over all jobs, or over one agent's. It is written `NAME` or `NAME@AGENT`.
///
/// ```
/// use shopfront::{Measure, Objective};
///
/// let objective: Objective = "tardiness@north".parse()?;
/// assert_eq!((objective.measure(), objective.agent()), (Measure::Tardiness, Some("north")));
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Objective {
    measure: Measure,
    agent: Option<String>,
}

impl Objective {
    /// What is measured.
    pub fn measure(&self) -> Measure {
        self.measure
    }

    /// Whose jobs count, or `None` for all.
    pub fn agent(&self) -> Option<&str> {
        self.agent.as_deref()
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self { measure: self.measure, agent: self.agent().map(fallible::string).transpose()? })
    }
}

impl From<Measure> for Objective {
    fn from(measure: Measure) -> Self {
        Self { measure, agent: None }
    }
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((measure, agent)) = text.split_once('@') else {
            return text.parse::<Measure>().map(Self::from);
        };
        ensure!(!agent.is_empty(), InvalidConfig, "objective \"{text}\" names no agent after the @");
        Ok(Self { measure: measure.parse()?, agent: Some(fallible::string(agent)?) })
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.measure.name())?;
        self.agent().map_or(Ok(()), |agent| write!(formatter, "@{agent}"))
    }
}
