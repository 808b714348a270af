//! `--pick`: which schedule of a front is the one to run.

use std::fmt::{self, Display};
use std::str::FromStr;

use anyhow::Result;
use shopfront::Objective;
use shopfront::indicators::knee;

use crate::status::usage;
use crate::terminal::counted;

/// A row of the table, the knee, or the best in one objective.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Pick {
    /// Counted from 1.
    Row(usize),
    #[default]
    Knee,
    Best(Objective),
}

impl Pick {
    /// Refuses a pick that no front of these objectives can serve.
    pub fn admit(&self, objectives: &[Objective]) -> Result<()> {
        match self {
            Self::Best(objective) => axis(objective, objectives).map(drop),
            _ => Ok(()),
        }
    }

    /// The index of the picked one among `points`.
    pub fn among(&self, points: &[Vec<i64>], objectives: &[Objective]) -> Result<usize> {
        let found = match self {
            Self::Row(row) => (*row <= points.len()).then(|| row - 1),
            Self::Knee => knee(points),
            Self::Best(objective) => {
                let axis = axis(objective, objectives)?;
                (0..points.len()).min_by_key(|&index| points[index].get(axis))
            }
        };
        found.ok_or_else(|| usage(format!("--pick {self}: the front has {}", counted(points.len(), "row"))))
    }
}

fn axis(objective: &Objective, objectives: &[Objective]) -> Result<usize> {
    objectives.iter().position(|known| known == objective).ok_or_else(|| {
        let known: String = objectives.iter().map(|known| format!("{known}, ")).collect();
        usage(format!("--pick {objective}: that is not an objective of this front; pick {known}knee or a row's number"))
    })
}

impl FromStr for Pick {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(0) => Err("rows count from 1".into()),
            Ok(row) => Ok(Self::Row(row)),
            Err(_) if text == "knee" => Ok(Self::Knee),
            Err(_) => text
                .parse()
                .map(Self::Best)
                .map_err(|error| format!("give a row's number, knee, or an objective: {error}")),
        }
    }
}

impl Display for Pick {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(row) => row.fmt(formatter),
            Self::Knee => formatter.write_str("knee"),
            Self::Best(objective) => objective.fmt(formatter),
        }
    }
}
