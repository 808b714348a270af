//! The parameters that several genetic methods have. Each method lists them with its own paper's defaults.

use crate::Result;
use crate::search::{Parameter, Settings};
use crate::shop::Context;
use crate::shop::encoding::{Representation, Scheme};

/// Sorting a population cannot stop halfway, so its size bounds the length of a step.
pub(super) const MOST_MEMBERS: u64 = 2000;

pub(super) const fn population(default: u64) -> Parameter {
    Parameter::integer("population", default, [2, MOST_MEMBERS], "Chromosomes in a generation")
}

pub(super) const fn crossover_rate(default: f64) -> Parameter {
    Parameter::real("crossover-rate", default, [0.0, 1.0], "Chance that a child is crossed, and not a copy of a parent")
}

pub(super) const fn mutation_rate(default: f64) -> Parameter {
    Parameter::real("mutation-rate", default, [0.0, 1.0], "Chance that a child is mutated")
}

pub(super) const fn crossover(words: &'static [&'static str]) -> Parameter {
    Parameter::choice("crossover", words, "two-point keeps the genes outside two cuts, order (OX, MOX) those inside")
}

pub(super) const fn mutation(words: &'static [&'static str]) -> Parameter {
    Parameter::choice("mutation", words, "shift moves a gene, exchange swaps two of different jobs")
}

pub(super) const fn machines(words: &'static [&'static str]) -> Parameter {
    Parameter::choice(
        "machines",
        words,
        "How an operation gets its machine; auto is genes for hybrid flow, cost or workload",
    )
}

// The defaults of Chang, Chen and Liu, table 4.1.
pub(super) const POPULATION: Parameter = population(200);
pub(super) const CROSSOVER_RATE: Parameter = crossover_rate(0.9);
pub(super) const MUTATION_RATE: Parameter = mutation_rate(0.6);
pub(super) const CROSSOVER: Parameter = crossover(&["two-point", "order"]);
pub(super) const MUTATION: Parameter = mutation(&["shift", "exchange"]);
pub(super) const MACHINES: Parameter = machines(&["earliest-finish", "genes", "auto"]);
pub(super) const ENCODING: Parameter = Parameter::choice(
    "encoding",
    &["auto", "job-order", "priority-list", "job-based", "operation-based"],
    "What a chromosome means; auto is operation-based in a job shop and job-order elsewhere",
);

pub(super) fn scheme(context: &Context, settings: &Settings) -> Result<Scheme> {
    let representation = match settings.choice(&ENCODING) {
        "job-order" => Some(Representation::JobOrder),
        "priority-list" => Some(Representation::PriorityList),
        "job-based" => Some(Representation::JobBased),
        "operation-based" => Some(Representation::OperationBased),
        _ => None,
    };
    let machines = settings.choice(&MACHINES);
    Scheme::new(context, representation, (machines != "auto").then_some(machines == "genes"))
}
