//! Holds a whole result against its instance.

use alloc::vec::Vec;
use core::fmt;

use super::{Entry, Header, ResultReader};
use crate::error::{ensure, error};
use crate::model::{Checker, Instance, MAX_OBJECTIVES, TimeScale};
use crate::{Result, fallible};

/// Padded with zeros.
type Point = [i64; MAX_OBJECTIVES];

impl ResultReader<'_> {
    /// Checks the whole result from its first point, and gives the number of points.
    ///
    /// Every schedule must be valid, have the values that it is given, and meet the limits exactly if the result
    /// says so. Its overrun must be the result's, unless that says nothing of limits or overrun.
    /// The points must be sorted, and none repeated or dominated.
    ///
    /// A result in other ticks than the instance's is converted. Its values are not the instance's then, so only its
    /// schedules are checked.
    ///
    /// Build `instance` as the [`header`](Self::header) says it was built: with its `shop` and its `due`.
    pub fn check(&mut self, instance: &Instance) -> Result<usize> {
        let mut header = self.header().try_clone_terms()?;
        let own = instance.time_scale();
        let assumed =
            own.unit.and(self.header().origin_option()).map(|origin| TimeScale { origin: Some(origin), ..own });
        let is_converted = self.header().time_scale.or(assumed).is_some_and(|scale| !scale.has_ticks_of(own));
        if is_converted {
            header = Header::default();
        }
        let (solved, shop) = (self.header().shop.unwrap_or(instance.shop()), instance.shop());
        ensure!(
            solved == shop,
            InvalidSchedule,
            "the result is for a {solved} shop, but the instance is a {shop} shop"
        );
        let (checker, mut points) = (Checker::new(instance)?, Vec::new());
        self.rewind()?;
        while let Some(entry) = self.next_schedule(instance)? {
            let point = check_entry(
                &checker,
                &header,
                Entry { values: if is_converted { &[] } else { entry.values }, ..entry },
            );
            let point = point.map_err(|error| error.at(format_args!("point {}", points.len() + 1)))?;
            fallible::push(&mut points, point)?;
        }
        ensure!(!points.is_empty(), InvalidSchedule, "the front is empty");
        check_front(&points, header.objectives.len())?;
        Ok(points.len())
    }
}

impl Header {
    /// A copy of what the points are judged by.
    fn try_clone_terms(&self) -> Result<Self> {
        let mut copy = Self { within_limits: self.within_limits, overrun: self.overrun, ..Self::default() };
        for objective in &self.objectives {
            fallible::push(&mut copy.objectives, objective.try_clone()?)?;
        }
        for (value, most) in &self.limits {
            fallible::push(&mut copy.limits, (value.try_clone()?, *most))?;
        }
        Ok(copy)
    }
}

fn check_entry(checker: &Checker, header: &Header, entry: Entry) -> Result<Point> {
    let checked = checker.check(entry.plan)?;
    let named = entry.values.len() <= header.objectives.len();
    ensure!(named, InvalidSchedule, "it has values, but the result does not name their objectives");
    let mut point = Point::default();
    for (axis, objective) in header.objectives.iter().enumerate() {
        let value = checked.value(objective)?;
        let given = entry.values.get(axis).copied().unwrap_or(value);
        ensure!(given == value, InvalidSchedule, "its {objective} is given as {given}, but the schedule has {value}");
        point[axis] = value;
    }
    let overrun = checked.overrun();
    let given = header.overrun.or(header.within_limits.map(|_| 0)).unwrap_or(overrun);
    ensure!(given == overrun, InvalidSchedule, "its overrun is given as {given}, but the schedule has {overrun}");
    if overrun > 0 {
        let is_admitted = header.within_limits != Some(true);
        ensure!(is_admitted, InvalidSchedule, "it has an overrun, but the result says that it is within its limits");
        return Ok(point);
    }
    let (claimed, mut within) = (header.within_limits.unwrap_or(true), true);
    for (limited, most) in &header.limits {
        let value = checked.value(limited)?;
        within &= value <= *most;
        ensure!(within || !claimed, InvalidSchedule, "its {limited} is {value}, above the limit of {most}");
    }
    ensure!(within == claimed, InvalidSchedule, "it meets all limits, but the result says that no schedule does");
    Ok(point)
}

fn check_front(points: &[Point], objectives: usize) -> Result<()> {
    let shown = |index: usize| Shown(index, &points[index][..objectives]);
    for later in (1..points.len()).filter(|_| objectives > 0) {
        let (point, previous) = (points[later], points[later - 1]);
        ensure!(previous != point, InvalidSchedule, "{} repeats the one before it", shown(later));
        ensure!(
            previous < point,
            InvalidSchedule,
            "the front is not sorted: {} follows {}",
            shown(later),
            shown(later - 1)
        );
        // Among sorted points only an earlier one can dominate, and with two objectives only the one just before.
        let mut rivals = if objectives <= 2 { later - 1..later } else { 0..later };
        if let Some(rival) = rivals.find(|&rival| points[rival].iter().zip(&point).all(|(ours, theirs)| ours <= theirs))
        {
            return Err(error!(InvalidSchedule, "{} is dominated by {}", shown(later), shown(rival)));
        }
    }
    Ok(())
}

/// Displays a point by its index and values.
struct Shown<'a>(usize, &'a [i64]);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "point {} {:?}", self.0 + 1, self.1)
    }
}
