//! Which shop the routes make, and each machine's stage in it.

use alloc::vec::Vec;

use super::digraph::Digraph;
use crate::error::{ensure, error};
use crate::model::plant::Plant;
use crate::model::{JobId, OperationId, Shop, Transfer};
use crate::{ErrorKind, Result, fallible};

/// The shop that was asked for or else the first that fits, with each machine's stage.
pub(super) fn classify(plant: &Plant) -> Result<(Shop, Vec<u32>)> {
    let transfer = plant.settings.transfer;
    let asked = plant.settings.shop.or((transfer != Transfer::Buffered).then_some(Shop::Flow));
    let Some(shop) = asked else {
        for shop in [Shop::Parallel, Shop::Flow, Shop::HybridFlow] {
            if let Some(stages) = stages(plant, shop, plant.jobs.len())? {
                return Ok((shop, stages));
            }
        }
        return Ok((Shop::Job, fallible::filled(plant.machines.len(), 0)?));
    };
    let allowed = transfer == Transfer::Buffered || shop == Shop::Flow;
    ensure!(allowed, Unsupported, "transfer {transfer} is for flow shops only, and this is a {shop} shop");
    match stages(plant, shop, plant.jobs.len())? {
        Some(stages) => Ok((shop, stages)),
        None => refuse(plant, shop).map_err(|error| match (plant.settings.shop, error.kind()) {
            (None, ErrorKind::InvalidInstance) => error.at(format_args!("transfer {transfer} needs a flow shop")),
            _ => error,
        }),
    }
}

/// Names the first job that `shop` does not fit.
fn refuse<T>(plant: &Plant, shop: Shop) -> Result<T> {
    let (mut fitting, mut broken) = (0, plant.jobs.len());
    while fitting + 1 < broken {
        let middle = fitting.midpoint(broken);
        if stages(plant, shop, middle)?.is_some() { fitting = middle } else { broken = middle }
    }
    let job = JobId::new(fitting);
    let cause = match shop {
        Shop::Parallel => "it has more than one operation",
        Shop::Flow if plant.route(job).iter().any(|&step| plant.durations(step).len() > 1) => {
            "one of its steps has a choice of machines"
        }
        Shop::Flow if plant.route(job).iter().any(|&step| !plant.after(step).is_empty()) => {
            "it waits for another job; ask for hybrid-flow"
        }
        Shop::Flow if plant.route(job).iter().any(|&step| has_needs(plant, step)) => {
            "it needs resources; ask for hybrid-flow"
        }
        Shop::Flow if plant.route(job).iter().any(|&step| process(plant, step).is_some()) => {
            plant.route(job).iter().find_map(|&step| process(plant, step)).unwrap_or_default()
        }
        Shop::Flow => "it repeats a machine, or visits machines in another order than the jobs before it",
        _ => "it repeats a stage, or visits stages in another order than the jobs before it",
    };
    Err(error!(InvalidInstance, "{} does not fit a {shop} shop: {cause}", plant.job_place(job)))
}

/// Each machine's stage, if the first `jobs` jobs fit `shop`.
fn stages(plant: &Plant, shop: Shop, jobs: usize) -> Result<Option<Vec<u32>>> {
    let routes = (0..jobs).map(|job| plant.route(JobId::new(job)));
    let fits = match shop {
        Shop::Parallel => routes.clone().all(|route| route.len() == 1),
        Shop::Flow => routes.clone().flatten().all(|&step| fits_flow(plant, step)),
        Shop::HybridFlow | Shop::Job => true,
    };
    if !fits {
        return Ok(None);
    }
    if matches!(shop, Shop::Parallel | Shop::Job) {
        return fallible::filled(plant.machines.len(), 0).map(Some);
    }

    let mut groups = sharing_work(plant, routes.clone().flatten())?;
    let group = |step: OperationId| groups[plant.durations(step)[0].0.index()];
    let edges = routes.flat_map(|route| route.windows(2)).map(|pair| (group(pair[0]), group(pair[1])));
    let order = Digraph::new(groups.len(), edges)?.topological_order()?;
    if order.len() < groups.len() {
        return Ok(None);
    }
    let mut stage_of_group = fallible::filled(groups.len(), 0)?;
    for (stage, &leader) in order.iter().filter(|&&machine| groups[machine as usize] == machine).enumerate() {
        stage_of_group[leader as usize] = stage as u32;
    }
    for group in &mut groups {
        *group = stage_of_group[*group as usize];
    }
    Ok(Some(groups))
}

/// One job order settles a flow shop's whole schedule, so it has no choice of machines, assemblies, resources or processes.
fn fits_flow(plant: &Plant, step: OperationId) -> bool {
    plant.durations(step).len() == 1
        && plant.after(step).is_empty()
        && !has_needs(plant, step)
        && process(plant, step).is_none()
}

/// Why a process keeps a step out of a flow shop.
fn process(plant: &Plant, step: OperationId) -> Option<&'static str> {
    let machine = plant.durations(step)[0].0;
    match () {
        () if !plant.has_processes() => None,
        () if plant.lots(step) > 1 => Some("it has \"lots\"; ask for hybrid-flow"),
        () if plant.max_wait(step).is_some() => Some("it has a \"max_wait\"; ask for hybrid-flow"),
        () if plant.is_unlimited(machine) => Some("one of its machines is \"unlimited\"; ask for hybrid-flow"),
        () if plant.batch(machine).is_some() => Some("one of its machines has a \"batch\"; ask for hybrid-flow"),
        () if plant.forbidden(machine).is_empty() => None,
        () => Some("one of its machines has \"forbidden\" changeovers; ask for hybrid-flow"),
    }
}

/// Whether a step or its setup needs a resource on its first machine.
fn has_needs(plant: &Plant, step: OperationId) -> bool {
    let machine = plant.durations(step)[0].0;
    plant.has_needs()
        && plant.needs_on(step, machine).chain(&plant.machines[machine.index()].setup_needs).next().is_some()
}

/// For each machine, the lowest machine that it is linked to by operations that both can do.
fn sharing_work<'a>(plant: &Plant, operations: impl Iterator<Item = &'a OperationId>) -> Result<Vec<u32>> {
    fn leader(groups: &mut [u32], mut machine: u32) -> u32 {
        while groups[machine as usize] != machine {
            groups[machine as usize] = groups[groups[machine as usize] as usize];
            machine = groups[machine as usize];
        }
        machine
    }

    let mut groups = fallible::collect(0..plant.machines.len() as u32)?;
    for pair in operations.flat_map(|&operation| plant.durations(operation).windows(2)) {
        let (left, right) = (leader(&mut groups, pair[0].0.0), leader(&mut groups, pair[1].0.0));
        groups[left.max(right) as usize] = left.min(right);
    }
    for machine in 0..groups.len() {
        groups[machine] = leader(&mut groups, machine as u32);
    }
    Ok(groups)
}
