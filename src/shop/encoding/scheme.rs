//! The form of a method's chromosomes, and the encoding that goes with it.

use alloc::boxed::Box;

use super::{Encoding, job_based, job_order, operation_based, priority_list, stepwise};
use crate::Result;
use crate::error::{ensure, error};
use crate::memory::Memory;
use crate::model::Shop;
use crate::model::problem::Features;
use crate::shop::Context;

/// What the sequence of a chromosome means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Representation {
    /// Each job once, in the order in which they enter the shop.
    JobOrder,
    /// Each job once; a free machine takes the first of those that wait for it.
    PriorityList,
    /// Each job once; each in turn puts its tasks into the earliest gaps that hold them.
    JobBased,
    /// Each job once for each of its tasks, in the order in which the tasks are placed.
    OperationBased,
}

/// The form of a method's chromosomes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scheme {
    pub representation: Representation,
    /// Whether genes choose the machines. If not, each task goes where it ends first.
    pub machine_genes: bool,
}

impl Scheme {
    /// What is `None` is as in the paper that treats the problem's shop.
    pub fn new(context: &Context, representation: Option<Representation>, machine_genes: Option<bool>) -> Result<Self> {
        let problem = context.problem();
        let usual =
            if Self::goes_by_tasks(context) { Representation::OperationBased } else { Representation::JobOrder };
        let representation = representation.unwrap_or(usual);
        ensure!(
            problem.shop != Shop::Flow || representation == Representation::JobOrder,
            Unsupported,
            "parameter encoding: a flow shop has one job order on all machines, so only job-order fits it"
        );
        if let Some(rule) = context.further_rule().filter(|_| representation == Representation::JobBased) {
            return Err(error!(Unsupported, "parameter encoding: job-based cannot plan with {rule}"));
        }
        let is_by_jobs = representation == Representation::JobOrder && context.has(Features::ASSEMBLIES);
        ensure!(!is_by_jobs, Unsupported, "parameter encoding: job-order cannot plan with assemblies");
        // The machine that ends a task first is seldom the cheapest.
        let evolves = problem.shop == Shop::HybridFlow || context.criteria.counts_work();
        let flexible = problem.features.has(Features::MACHINE_CHOICE);
        let machine_genes = flexible && machine_genes.unwrap_or(evolves);
        Ok(Self { representation, machine_genes })
    }

    /// Whether an order of the jobs is too coarse for a good schedule.
    fn goes_by_tasks(context: &Context) -> bool {
        let shop = context.problem().shop;
        shop == Shop::Job || (shop != Shop::Flow && context.has_further_rules())
    }

    /// The scheme that turns a ranking of the jobs into the schedule that a dispatcher would make.
    pub fn for_dispatching(context: &Context) -> Self {
        let routed = Self::goes_by_tasks(context);
        let representation = if routed { Representation::PriorityList } else { Representation::JobOrder };
        Self { representation, machine_genes: false }
    }

    pub fn encoding<'a>(self, context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Encoding + 'a>> {
        let problem = context.problem();
        // In these shops both decoders of an order make the same schedule, and only this one can work in parts.
        let in_turn =
            self.machine_genes || (matches!(problem.shop, Shop::Parallel | Shop::Job) && stepwise::is_huge(problem));
        let in_turn = in_turn || (problem.shop != Shop::Flow && context.has_further_rules());
        match self.representation {
            Representation::JobOrder if in_turn => stepwise::encoding(context, job_order::InTurn::default(), memory),
            Representation::JobOrder => job_order::encoding(context, memory),
            Representation::PriorityList => {
                stepwise::encoding(context, priority_list::PriorityList::new(problem, memory)?, memory)
            }
            Representation::JobBased => stepwise::encoding(context, job_based::JobBased::new(problem, memory)?, memory),
            Representation::OperationBased => {
                stepwise::encoding(context, operation_based::OperationBased::default(), memory)
            }
        }
    }
}
