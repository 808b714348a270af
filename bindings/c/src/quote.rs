//! When an order can be promised.

use alloc::boxed::Box;
use core::ffi::c_char;

use shopfront::{JobId, Offer, Quote};

use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::config::shopfront_config;
use crate::input::required;
use crate::instance::shopfront_instance;
use crate::output::{Buffer, Growing, Record, answer, handle, tell};
use crate::plan::{copy_of, shopfront_plan};
use crate::remedies::shopfront_trials;
use crate::status::shopfront_error;

/// # Quoting an order
///
/// Trials that find the earliest end for an order that makes no other job later, and earlier ones with what each costs.
/// A job is later if it ends after both its due date and its end in the book's plan.
pub struct shopfront_quote(Quote);

/// # Quoting an order
///
/// A date for an order. It is found, not proven, but comes with a plan that keeps it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_offer {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of jobs that it makes later.
    pub delay_count: u32,
    /// When the order is complete.
    pub end: i64,
    /// The sum of the delays by the jobs' weights, of which none counts as less than 1.
    pub cost: i64,
    /// The overrun of its plan.
    pub overrun: i64,
}

impl Growing for shopfront_offer {
    const FIRST_SIZE: u32 = 32;
}

/// # Quoting an order
///
/// A job that an offer makes later. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_delay {
    /// The job's index in the instance that has the order.
    pub job: u32,
    /// Always 0.
    pub reserved: u32,
    /// By how much it ends after both its due date and its end in the book's plan.
    pub ticks: i64,
}

fn offer_at(quote: Option<&shopfront_quote>, offer: u32) -> Outcome<&Offer> {
    required(quote, "quote")?.0.offers().get(offer as usize).ok_or(Fault::BAD_INDEX)
}

/// # Quoting an order
///
/// Makes a quote for a `job` of an instance that also has the jobs of the plan `book`, by the same names. Other jobs
/// that the book lacks are held to their due dates. Each trial gets `effort` evaluations of "auto", with the common
/// parameters of `config`.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_quote_new(
    book: Option<&shopfront_plan>,
    instance: Option<&shopfront_instance>,
    job: u32,
    config: Option<&shopfront_config>,
    effort: u64,
    quote: Option<&mut *mut shopfront_quote>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let book = &required(book, "book")?.0;
        let instance = &required(instance, "instance")?.0;
        let config = &required(config, "config")?.0;
        answer(quote, "quote", || {
            handle(shopfront_quote(Quote::new(book, instance, JobId::new(job as usize), config, effort)?))
        })
    })
}

/// Frees a quote, whether or not its trials are over.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_quote_free(quote: Option<Box<shopfront_quote>>) {
    free(quote);
}

/// Like shopfront_remedies_step(), for a quote.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_quote_step(
    quote: Option<&mut shopfront_quote>,
    evaluations: u64,
    finished: Option<&mut i32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        tell(finished, required(quote, "quote")?.0.step(evaluations)?.into());
        Ok(())
    })
}

/// Like shopfront_remedies_settle_effort(), for a quote.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_quote_settle_effort(quote: Option<&mut shopfront_quote>) -> i32 {
    read(|| required(quote, "quote").map(|quote| quote.0.settle_effort()))
}

/// Reads how far the trials have got.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_quote_trials(quote: Option<&shopfront_quote>, trials: *mut shopfront_trials) -> i32 {
    // SAFETY: the pointer rule.
    let trials = unsafe { Record::new(trials) };
    read(|| {
        let quote = &required(quote, "quote")?.0;
        trials.fill(shopfront_trials::new(quote.trials(), quote.offers().len(), quote.effort(), quote.progress()))
    })
}

/// Reads an end that no plan beats: that of the order alone in the plant.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_quote_earliest_end(quote: Option<&shopfront_quote>, end: Option<&mut i64>) -> i32 {
    read(|| answer(end, "end", || Ok(required(quote, "quote")?.0.earliest_end())))
}

/// Reads one of up to six offers, the latest and cheapest first. Its index holds until the next step. The first has no
/// delays, unless the book's plan cannot be kept, a job of it waits for the order, or a lesser overrun comes first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_quote_offer(
    quote: Option<&shopfront_quote>,
    offer: u32,
    info: *mut shopfront_offer,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let offer = offer_at(quote, offer)?;
        info.fill(shopfront_offer {
            struct_size: 0,
            delay_count: offer.delays.len() as u32,
            end: offer.end,
            cost: offer.cost,
            overrun: offer.overrun,
        })
    })
}

/// Reads the jobs that an offer makes later, the longest delay first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_quote_delays(
    quote: Option<&shopfront_quote>,
    offer: u32,
    delays: *mut shopfront_delay,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let delays = unsafe { Buffer::new(delays, capacity, count) };
    read(|| {
        let later = offer_at(quote, offer)?.delays.iter();
        delays.fill(later.map(|&(job, ticks)| shopfront_delay { job: job.index() as u32, reserved: 0, ticks }))
    })
}

/// Reads an offer as a sentence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_quote_sentence(
    quote: Option<&shopfront_quote>,
    offer: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(offer_at(quote, offer)?))
}

/// Makes a copy of an offer's checked plan, for the instance that has the order.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_from_offer(
    quote: Option<&shopfront_quote>,
    offer: u32,
    plan: Option<&mut *mut shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || answer(plan, "plan", || copy_of(&offer_at(quote, offer)?.plan)))
}
