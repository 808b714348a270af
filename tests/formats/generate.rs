use std::collections::BTreeSet;

use shopfront::io::generate::{Kind, Recipe, taillard};
use shopfront::{ErrorKind, Instance, Shop};

use crate::{assert_refused, solved, written};

fn sized(kind: Kind, [jobs, machines, stages]: [Option<usize>; 3], shop: Option<Shop>) -> Recipe {
    let mut recipe = Recipe::new(kind);
    (recipe.jobs, recipe.machines, recipe.stages, recipe.shop) = (jobs, machines, stages, shop);
    recipe
}

fn size(instance: &Instance) -> (usize, usize, usize) {
    (instance.jobs().len(), instance.operations().len(), instance.machines().len())
}

/// The figures are from the published files.
#[test]
fn taillards_first_and_last_instances_follow_from_their_seeds() {
    let times = |instance: &Instance, job| -> Vec<i64> {
        instance.find_job(job).unwrap().operations().map(|step| step.durations()[0].1).collect()
    };
    let first = taillard(1, None).unwrap();
    assert_eq!((times(&first, "J1"), times(&first, "J20")), (vec![54, 79, 16, 66, 58], vec![94, 77, 40, 31, 28]));
    assert!(first.jobs().all(|job| job.due().is_none()));

    let last = taillard(120, Some(1)).unwrap();
    assert_eq!((last.shop(), size(&last)), (Shop::Flow, (500, 10_000, 20)));
    for job in last.jobs() {
        let work: i64 = times(&last, job.name()).iter().sum();
        assert!((work..=4 * work).contains(&job.due().unwrap()));
    }
    assert!(taillard(0, None).is_err() && taillard(121, None).is_err());
}

#[test]
fn the_seed_alone_decides_the_instance() {
    for &kind in Kind::ALL {
        let mut recipe = sized(kind, [Some(12), None, None], None);
        let first = written(&recipe.build().unwrap());
        assert_eq!(first, written(&recipe.build().unwrap()), "{kind}");
        recipe.seed = 2;
        assert_ne!(first, written(&recipe.build().unwrap()), "{kind}");
    }
}

#[test]
fn a_usual_plant_has_every_rule_in_every_shop() {
    for &shop in Shop::ALL {
        let plant = sized(Kind::Plant, [None; 3], Some(shop)).build().unwrap();
        let operations = if shop == Shop::Parallel { 1_000 } else { 6_000 };
        assert_eq!((plant.shop(), size(&plant)), (shop, (1_000, operations, 50)));
        let text = written(&plant);
        for key in ["now", "shifts", "downtime", "setups", "ready", "initial_family", "release", "pausable", "fixed"] {
            assert!(text.contains(&format!("\"{key}\"")), "{shop} lacks {key}");
        }
        assert_eq!(text.contains("\"lag\""), shop != Shop::Parallel);
    }
}

#[test]
fn people_tools_and_assemblies_are_added_to_the_same_plant() {
    let mut recipe = Recipe::new(Kind::Plant);
    let plain = recipe.build().unwrap();
    assert!(plain.resources().len() == 0 && plain.operations().all(|step| step.after().is_empty()));
    recipe.operators = 30;
    recipe.setters = 3;
    recipe.tools = 40;
    recipe.assemblies = 20;
    let plant = recipe.build().unwrap();
    assert!(plain.operations().zip(plant.operations()).all(|(old, new)| old.durations() == new.durations()));

    let work_needs = plant.operations().flat_map(|step| step.needs());
    let needs = plant.machines().flat_map(|machine| machine.needs().chain(machine.setup_needs())).chain(work_needs);
    assert_eq!(BTreeSet::from_iter(needs.flat_map(|need| need.from())).len(), 73);
    let linked = plant.operations().flat_map(|step| step.after().iter().flat_map(move |&part| [part, step.job().id()]));
    assert_eq!(BTreeSet::from_iter(linked).len(), 200);
    assert!(plant.operations().any(|step| step.fixed_resources().len() == 2));

    for (jobs, shop) in [(1, Shop::Parallel), (3, Shop::HybridFlow), (7, Shop::Job)] {
        recipe.jobs = Some(jobs);
        recipe.shop = Some(shop);
        recipe.assemblies = 100;
        assert!(recipe.build().unwrap().needs_resources());
    }
    recipe.shop = Some(Shop::Flow);
    assert_refused(recipe.build(), "a flow shop has no operators");
    recipe.kind = Kind::Job;
    assert_refused(recipe.build(), "kind job has no operators");
}

#[test]
fn every_kind_can_be_solved_at_odd_sizes() {
    let plants = Shop::ALL.iter().map(|&shop| (Kind::Plant, Some(shop)));
    for (kind, shop) in Kind::ALL.iter().map(|&kind| (kind, None)).chain(plants) {
        for (jobs, machines) in [(1, Some(1)), (2, Some(70)), (31, Some(2)), (9, None)] {
            let instance = sized(kind, [Some(jobs), machines, None], shop).build().unwrap();
            let mut engine = solved(&instance, "makespan,tardiness", 20);
            instance.check(engine.schedule(0).unwrap()).unwrap();
        }
    }
}

#[test]
fn a_plant_gets_the_processes_that_are_asked_for() {
    let mut recipe = Recipe::new(Kind::Plant);
    recipe.jobs = Some(50);
    recipe.ovens = 2;
    recipe.subcontractors = 1;
    recipe.lots = 20;
    recipe.waits = 5;
    recipe.tools = 3;
    let plant = recipe.build().unwrap();
    assert_eq!(plant.machines().filter(|machine| machine.batch().is_some()).count(), 2);
    assert_eq!(plant.machines().filter(|machine| machine.is_unlimited()).count(), 1);
    assert_eq!(plant.operations().filter(|step| step.lots() > 1).count(), 60);
    assert_eq!(plant.operations().filter(|step| step.max_wait().is_some()).count(), 15);
    assert!(solved(&plant, "tardiness", 1).plan(0).unwrap().check().unwrap().loads().len() > 0);
    recipe.shop = Some(Shop::HybridFlow);
    crate::assert_refused(recipe.build(), "added only to a job shop");
}

#[test]
fn two_agents_follow_the_papers_ranges() {
    let instance = Recipe::new(Kind::TwoAgent).build().unwrap();
    assert!(instance.operations().flat_map(|step| step.durations()).all(|entry| (30..=100).contains(&entry.1)));
    let dues: Vec<_> = instance.jobs().map(|job| job.due().unwrap()).collect();
    assert!(dues[..15].iter().all(|due| (320..=670).contains(due)));
    assert!(dues.windows(16).all(|wave| (70..=290).contains(&(wave[15] - wave[0]))));
    assert_eq!(instance.jobs().filter(|job| job.agent() == Some("A")).count(), 20);
}

#[test]
fn impossible_sizes_are_refused_with_the_figure() {
    for (kind, sizes, expected, message) in [
        (Kind::Flow, [Some(0), None, None], ErrorKind::InvalidInstance, "0 jobs are too few"),
        (Kind::Plant, [Some(50_001), None, None], ErrorKind::TooLarge, "50001 jobs are more than the limit of 50000"),
        (Kind::Job, [Some(50_000), Some(21), None], ErrorKind::TooLarge, "1050000 operations are more than"),
        (Kind::Parallel, [Some(50_000), Some(4_096), None], ErrorKind::TooLarge, "204800000 pairs"),
        (Kind::HybridFlow, [None, Some(3), Some(4)], ErrorKind::InvalidConfig, "4 stages need at least as many"),
        (Kind::Flow, [None, None, Some(4)], ErrorKind::InvalidConfig, "kind flow has no number of stages"),
    ] {
        let error = sized(kind, sizes, None).build().unwrap_err();
        assert!(error.kind() == expected && error.message().starts_with(message), "{error}");
    }
}
