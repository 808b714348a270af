//! `shopfront quote`: when an order can be promised, and what an earlier date would cost the others.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use shopfront::{Config, Engine, Instance, Job, JobId, Measure, Plan, Quote};

use crate::budget::Budget;
use crate::changes::has_old_plan;
use crate::chosen::Choice;
use crate::explain::job;
use crate::findings::{self, Paper};
use crate::input::{Input, Loaded};
use crate::output::Output;
use crate::status::{Status, refusal, usage};
use crate::terminal::{counted, escaped, note, say};
use crate::trials::Effort;
use crate::{baseline, goal};

pub const EXAMPLES: &str = "\
Examples:
  Add the order to the list, and ask against the plan that was handed out:
  shopfront quote plant.xlsx plan.json --job PO-320

  A replanned instance has its old plan in it. Take the second date, and hand that plan out:
  shopfront quote today.xlsx --job PO-320 --evaluations 1e5 --offer 2 -o dispatch.xlsx";

const DEFAULT_TIME: Duration = Duration::from_secs(3);

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// The order to quote, which FILE has with its steps
    #[arg(long, value_name = "NAME")]
    job: String,

    #[command(flatten)]
    effort: Effort,

    /// Write the plan that keeps a date as .json, .csv, .xlsx or .html; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE")]
    outputs: Vec<PathBuf>,

    /// The date whose plan is written, by its number
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    offer: u32,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    input: Input,

    /// The plan of the other orders: a result or a dispatch list [default: FILE's old plan, or else a new one]
    #[arg(value_name = "RESULT", help_heading = None)]
    result: Option<PathBuf>,
}

pub fn run(flags: Flags) -> Result<Status> {
    let inputs: Vec<_> = flags.input.paths().into_iter().chain(flags.result.as_deref()).collect();
    let outputs = Output::prepare(&flags.outputs, findings::PLAN_KINDS, &inputs)?;
    let time = flags.effort.time.unwrap_or(DEFAULT_TIME);
    let (instance, listing, book) = match &flags.result {
        Some(path) => {
            let chosen = flags.choice.read(path, flags.input.clone())?;
            let book = chosen.of_its_own_jobs()?;
            (chosen.plan.instance().clone(), chosen.listing, Some(book))
        }
        None => {
            ensure!(!flags.choice.is_given(), usage("--pick, --order and --now need a RESULT"));
            let Loaded { instance, listing, .. } = flags.input.load()?;
            (instance, listing, None)
        }
    };
    let order = job(&instance, &flags.job)?;
    let began = Instant::now();
    let budget =
        Budget { time: flags.effort.evaluations.is_none().then_some(time / 3), evaluations: flags.effort.evaluations };
    let book = book.map_or_else(|| plan_of_the_others(&instance, order, budget), Ok)?;

    let mut quote = Quote::new(&book, &instance, order.id(), &Config::new(), flags.effort.initial())?;
    let is_repeatable = flags.result.is_some() || has_old_plan(&instance);
    let is_whole = flags.effort.run(&mut quote, time.saturating_sub(began.elapsed()), "looking for dates")?;
    tell(&quote, order)?;
    if is_whole && is_repeatable {
        flags.effort.note_repeat(&mut quote);
    }

    for output in &outputs {
        let count = counted(quote.offers().len(), "date");
        let offer = quote.offers().get(flags.offer as usize - 1);
        let offer = offer.ok_or_else(|| usage(format!("--offer {}: the quote has {count}", flags.offer)))?;
        let title = format!("{}, with {}", findings::title(&flags.input.file), order.name());
        Paper { title: &title, listing: &listing, buffer: 0, limits: &[] }.write_plan(output, &offer.plan)?;
        note!("Wrote {}: the plan of date {}.", escaped(output.path.display()), flags.offer);
    }
    Ok(Status::Done)
}

/// The old plan of the book, or else the most punctual one that `budget` finds.
fn plan_of_the_others(instance: &Instance, order: Job<'_>, budget: Budget) -> Result<Plan> {
    let new = with_its_parts(instance, order);
    if new.len() == instance.jobs().len() {
        return baseline::mended(instance);
    }
    let book = instance.without_jobs(&new)?;
    if has_old_plan(&book) {
        return baseline::mended(&book);
    }
    note!("There is no plan of the other orders, so they are planned first.");
    let has_due_dates = book.jobs().any(|job| job.due().is_some());
    let mut config = Config::new();
    config.set_objectives(&[if has_due_dates { Measure::WeightedTardiness } else { Measure::Flowtime }.into()])?;
    goal::stop_when_proven(&mut config)?;
    let mut engine = Engine::new(&book, &config).map_err(refusal)?;
    budget.run(&mut engine, Instant::now(), |_| {})?;
    Ok(engine.plan(0).context("the search found no plan")?.matched_to(&book)?)
}

/// The order, and the parts that are made for it alone: those with no date and no place of their own.
fn with_its_parts(instance: &Instance, order: Job<'_>) -> Vec<JobId> {
    let is_new = |part: &Job<'_>| {
        part.due().is_none() && part.operations().all(|step| step.fixed().is_none() && step.planned().is_none())
    };
    let mut jobs = vec![order];
    let mut next = 0;
    while let Some(job) = jobs.get(next).copied() {
        let parts = job.operations().flat_map(|step| step.after()).filter_map(|&part| instance.job(part));
        for part in parts.filter(is_new) {
            if jobs.iter().all(|known| known.id() != part.id()) {
                jobs.push(part);
            }
        }
        next += 1;
    }
    jobs.into_iter().map(Job::id).collect()
}

fn tell(quote: &Quote, order: Job<'_>) -> Result<()> {
    let Some(first) = quote.offers().first() else { return say("No date was found yet.") };
    let moment = |time| first.plan.instance().time_scale().moment(time);
    let name = escaped(order.name());
    match first.delays.is_empty() && first.overrun == 0 {
        true => say(format_args!("{name} can be promised for {}.", moment(first.end)))?,
        false => say(format_args!("No date was found for {name} that is free of cost."))?,
    }
    for (offer, number) in quote.offers().iter().zip(1..) {
        say(format_args!("  {number}. {}", escaped(offer)))?;
    }
    let alone = moment(quote.earliest_end());
    say(format_args!(
        "No plan ends it before {alone}. The dates are found, not proven to be the best; each has a checked plan."
    ))
}
