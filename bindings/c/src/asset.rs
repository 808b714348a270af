//! Where a plant binds: what an explanation has on its machines and resources.

use shopfront::{Asset, Explanation, MachineId, Period, ResourceId};

use crate::boundary::{Fault, Outcome, attempt, read};
use crate::explanation::shopfront_explanation;
use crate::input::required;
use crate::keyword::Keyword;
use crate::machine::{shopfront_span, spans_of};
use crate::output::{Buffer, Growing, Record, answer};
use crate::status::{SHOPFRONT_BAD_ARGUMENT, shopfront_error};

/// # Where the plant binds
///
/// No asset. An asset is a machine or a resource, and is given by its kind and its index.
pub const SHOPFRONT_ASSET_NONE: i32 = 0;
/// A machine.
pub const SHOPFRONT_ASSET_MACHINE: i32 = 1;
/// A resource.
pub const SHOPFRONT_ASSET_RESOURCE: i32 = 2;

/// Some dozens of days or weeks at most, or up to twelve equal parts of a short plan or of one without a unit.
pub const SHOPFRONT_PERIOD_AUTO: i32 = 0;
/// From midnight to midnight. Without an origin, tick 0 is a midnight.
pub const SHOPFRONT_PERIOD_DAY: i32 = 1;
/// From Monday to Monday. Without an origin, a week begins at tick 0.
pub const SHOPFRONT_PERIOD_WEEK: i32 = 2;

impl Keyword for Period {
    const NUMBERS: &'static [(Self, i32)] =
        &[(Self::Auto, SHOPFRONT_PERIOD_AUTO), (Self::Day, SHOPFRONT_PERIOD_DAY), (Self::Week, SHOPFRONT_PERIOD_WEEK)];
    const UNKNOWN: &'static str = "period is not a SHOPFRONT_PERIOD_ constant";
}

/// # Where the plant binds
///
/// What holds for a whole explanation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_explanation_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The SHOPFRONT_ASSET_ that the most lateness passes through, or else that most delays the last job.
    pub bottleneck_kind: i32,
    /// Its index.
    pub bottleneck: u32,
    /// Always 0.
    pub reserved: u32,
    /// Where the plan's span begins: now, or when there is first work to do.
    pub start: i64,
    /// Where it ends: with the last work.
    pub end: i64,
}

impl Growing for shopfront_explanation_info {
    const FIRST_SIZE: u32 = 32;
}

/// # Where the plant binds
///
/// How an asset spends a span of time. A resource's ticks count once for each unit of its capacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_usage {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Always 0.
    pub reserved: u32,
    /// The ticks in which work goes on. Operations that share a machine count once.
    pub work: i64,
    /// The ticks in which a setup goes on.
    pub setups: i64,
    /// The other ticks in which it is open.
    pub idle: i64,
    /// The ticks in which it is off shift or down.
    pub closed: i64,
}

impl Growing for shopfront_usage {
    const FIRST_SIZE: u32 = 40;
}

/// An asset's kind and index.
pub(crate) fn numbers_of(asset: Option<Asset>) -> (i32, u32) {
    match asset {
        None => (SHOPFRONT_ASSET_NONE, 0),
        Some(Asset::Machine(machine)) => (SHOPFRONT_ASSET_MACHINE, machine.index() as u32),
        Some(Asset::Resource(resource)) => (SHOPFRONT_ASSET_RESOURCE, resource.index() as u32),
    }
}

/// An explanation, with an asset that its instance has.
fn asset_at(explanation: Option<&shopfront_explanation>, kind: i32, index: u32) -> Outcome<(&Explanation, Asset)> {
    let explanation = &required(explanation, "explanation")?.0;
    let instance = explanation.plan().instance();
    let asset = match kind {
        SHOPFRONT_ASSET_MACHINE => instance.machine(MachineId::new(index as usize)).map(|own| Asset::Machine(own.id())),
        SHOPFRONT_ASSET_RESOURCE => {
            instance.resource(ResourceId::new(index as usize)).map(|own| Asset::Resource(own.id()))
        }
        _ => {
            return Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "kind is neither that of a machine nor that of a resource"));
        }
    };
    Ok((explanation, asset.ok_or(Fault::BAD_INDEX)?))
}

/// # Where the plant binds
///
/// Reads the bottleneck, and the span of time that the plan covers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_describe(
    explanation: Option<&shopfront_explanation>,
    info: *mut shopfront_explanation_info,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let explanation = &required(explanation, "explanation")?.0;
        let (bottleneck_kind, bottleneck) = numbers_of(explanation.bottleneck());
        let (start, end) = explanation.span();
        info.fill(shopfront_explanation_info { struct_size: 0, bottleneck_kind, bottleneck, reserved: 0, start, end })
    })
}

/// Cuts the plan's span by a SHOPFRONT_PERIOD_. The first and the last period are cut to the span.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_periods(
    explanation: Option<&shopfront_explanation>,
    period: i32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    attempt(error, || {
        spans.fill(spans_of(&required(explanation, "explanation")?.0.periods(Period::from_number(period)?)?))
    })
}

/// Reads how an asset spends [start, end), such as the plan's span or one of its periods.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_usage(
    explanation: Option<&shopfront_explanation>,
    kind: i32,
    asset: u32,
    start: i64,
    end: i64,
    usage: *mut shopfront_usage,
    error: Option<&mut shopfront_error>,
) -> i32 {
    // SAFETY: the pointer rule.
    let usage = unsafe { Record::new(usage) };
    attempt(error, || {
        let (explanation, asset) = asset_at(explanation, kind, asset)?;
        let spent = explanation.usage(asset, (start, end))?;
        usage.fill(shopfront_usage {
            struct_size: 0,
            reserved: 0,
            work: spent.work,
            setups: spent.setups,
            idle: spent.idle,
            closed: spent.closed,
        })
    })
}

/// Reads the ticks of all jobs' tardiness that pass through an asset.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_explanation_lateness(
    explanation: Option<&shopfront_explanation>,
    kind: i32,
    asset: u32,
    ticks: Option<&mut i64>,
) -> i32 {
    read(|| {
        answer(ticks, "ticks", || {
            asset_at(explanation, kind, asset).map(|(explanation, asset)| explanation.lateness(asset))
        })
    })
}
