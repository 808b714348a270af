//! The methods that evolve or walk over chromosomes.

mod breeder;
mod cps;
mod cps_mcpc;
mod cps_scpc;
mod elitist;
#[cfg(test)]
mod encoding_tests;
mod genome;
mod lnsga;
pub(super) mod meter;
mod mgspga;
mod mining;
mod moga;
mod nsga2;
mod operators;
mod population;
mod ranking;
mod selection;
mod settings;
mod spea2;
mod spga;
mod sub_populations;
#[cfg(test)]
pub(super) mod tests;
mod tns;
mod tpspga;
pub(super) mod weights;

use super::Algorithm;

pub(super) const METHODS: &[Algorithm] = &[
    nsga2::NSGA2,
    spea2::SPEA2,
    moga::MOGA,
    spga::SPGA,
    tpspga::TPSPGA,
    mgspga::MGSPGA,
    lnsga::LNSGA,
    tns::TNS,
    cps_mcpc::CPS_MCPC,
    cps_scpc::CPS_SCPC,
];
