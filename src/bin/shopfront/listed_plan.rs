//! The plan that a dispatch list stands for, with what the list reports as done or running fixed.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shopfront::io::sheet::{Clock, DispatchList, ListOrder, Listing};
use shopfront::{Plan, Replanning, Time};

use crate::input::{Input, Loaded, name};
use crate::news::{self, Reports};
use crate::places::Places;
use crate::status::usage;
use crate::terminal::note;
use crate::{record, ticks};

const HEADING: &str = "Dispatch lists";

/// How a dispatch list is taken.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ListFlags {
    /// Keep only each machine's order, by start, position or row, and work out the times by the rules
    #[arg(long, value_name = "BY", value_parser = orders(), help_heading = HEADING)]
    order: Option<ListOrder>,

    /// The time at which the list's progress was reported [default: the last time that it reports]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = HEADING)]
    now: Option<String>,
}

fn orders() -> impl TypedValueParser<Value = ListOrder> {
    PossibleValuesParser::new(ListOrder::ALL.iter().map(|order| order.name())).try_map(|name| name.parse::<ListOrder>())
}

/// A plan that has not been checked, and the files that name its operations.
pub struct ListedPlan {
    pub plan: Plan,
    /// Whether its times were worked out, and not read.
    pub is_timed: bool,
    pub list: DispatchList,
    pub listing: Listing,
}

impl ListedPlan {
    pub fn places(&self) -> Places<'_> {
        Places { listing: &self.listing, lists: std::slice::from_ref(&self.list) }
    }
}

impl ListFlags {
    /// The name of a flag that was given.
    pub fn first_given(&self) -> Option<&'static str> {
        self.order.map(|_| "--order").or(self.now.as_ref().map(|_| "--now"))
    }

    /// Refuses these flags beside a result.
    pub fn admit_result(&self, path: &Path) -> Result<()> {
        let refusal = |flag| usage(format!("{flag} is for dispatch lists, and {} is a result", name(path)));
        self.first_given().map_or(Ok(()), |flag| Err(refusal(flag)))
    }

    pub fn read(&self, path: &Path, input: &Input) -> Result<ListedPlan> {
        let Loaded { instance, listing, .. } = input.load()?;
        let list = record::read_list(path, &instance, input)?;
        let for_now = ticks::factor_for_flags(&instance, |clock| self.now(clock).is_ok());
        let for_list = list.ticks_per_unit() / instance.ticks_per_unit();
        let mut instance = ticks::refined(instance, [for_now, for_list])?;

        let places = Places { listing: &listing, lists: std::slice::from_ref(&list) };
        let reports: Reports = list.progress(&instance).into_iter().collect();
        let now = self.now(Clock::new(&instance))?;
        if now.is_some() || reports.values().any(|progress| news::stage(progress) > 0) {
            let handed_out = list.handed_out(&instance).map_err(|error| places.error(error))?;
            let now = now.map_or_else(|| last_reported(&handed_out, &reports), Ok)?;
            let mut news = Replanning::new(now);
            news.set_lenient(true);
            instance = news::replanned(&handed_out, news, &reports, places)?;
            note!("What had begun by {} is taken as told.", Clock::new(&instance).moment(now));
        }
        let plan = self.order.map_or_else(|| list.plan(&instance), |order| list.timed(&instance, order));
        let plan = plan.map_err(|error| places.error(error))?;
        Ok(ListedPlan { plan, is_timed: self.order.is_some() || !list.has_starts(), list, listing })
    }

    fn now(&self, clock: Clock) -> Result<Option<Time>> {
        self.now.as_ref().map(|text| clock.parse_moment(text)).transpose().map_err(usage).context("--now")
    }
}

/// The earliest time at which all of `reports` can be true. The plan gives the times that they leave out.
fn last_reported(plan: &Plan, reports: &Reports) -> Result<Time> {
    let mut last = plan.instance().now();
    for (&operation, progress) in reports {
        ensure!(progress.remaining.is_none(), usage("the list has remaining times, so say when that was with --now"));
        let planned = plan.placement(operation);
        let start = progress.start.or(planned.map(|planned| planned.start));
        let end = progress.end.or(start.zip(planned).map(|(start, planned)| start + planned.end - planned.start));
        last = last.max([None, start, end][usize::from(news::stage(progress))].unwrap_or(last));
    }
    Ok(last)
}
