//! Everything that JSON can say, a workbook can.

use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::Value;
use shopfront::io::generate::{Kind, Recipe};
use shopfront::io::{json, sheet};
use shopfront::{ErrorKind, Fixed, Instance, InstanceBuilder, MAX_TIME, Planned, Shop, TimeUnit, Transfer};

use crate::support::{outline, read};

const PLAIN: [&str; 14] = [
    "[Saw]",
    "(red)",
    "Subcontractor",
    "other",
    "Capacity",
    "Mon",
    "Saw",
    "7",
    "Größe 2",
    "H",
    "a, b",
    "M1/M2",
    "=1+1",
    "2026-03-02",
];
const AWKWARD: [&str; 14] = [
    "*",
    "X",
    "Total",
    "total",
    " pad ",
    "-",
    "all",
    "a | b",
    "Job",
    "_x0041_",
    "\u{1b}[2J",
    "two\r\nlines",
    "e\u{301}",
    "1.0",
];

fn pick<T: Copy>(rng: &mut impl Rng, items: &[T]) -> T {
    items[rng.random_range(0..items.len())]
}

/// A plant that has each rule with some chance. It may have no schedule.
fn random_plant(rng: &mut TestRng) -> shopfront::Result<Instance> {
    let names: &[&str] = if rng.random_bool(0.3) { &AWKWARD } else { &PLAIN };
    let (mut builder, first) = (InstanceBuilder::new(), rng.random_range(0..names.len()));
    let (unit, ticks) = (pick(rng, TimeUnit::ALL), pick(rng, &[1, 1, 7, 60, 100, 3_600]));
    let day = ticks * 86_400 / unit.seconds();
    let now = pick(rng, &[0, 0, 500, -40, 46_000, 20_260_302, MAX_TIME >> 8]);
    let moment = |rng: &mut TestRng| {
        now + if rng.random_bool(0.3) { day * rng.random_range(0..3) } else { rng.random_range(-50..300) }
    };
    builder.set_ticks_per_unit(ticks)?;
    builder.set_now(now)?;
    if rng.random_bool(0.7) {
        builder.set_time_unit(unit);
    }
    if rng.random_bool(0.6) {
        builder.set_origin(pick(rng, &[1_772_409_600, 1_772_525_730, -4_000_000_000]))?;
    }
    let is_line = rng.random_bool(0.3);
    if is_line {
        builder.set_shop(Shop::Flow);
        builder.set_transfer(pick(rng, Transfer::ALL));
    }
    let (mut machines, alike_setups) = (Vec::new(), rng.random_bool(0.3));
    for index in 0..rng.random_range(1..5) {
        let machine = builder.add_machine(names[(first + index) % names.len()])?;
        machines.push(machine);
        if rng.random_bool(0.5) {
            let period = pick(rng, &[day, 7 * day, 100]);
            let (start, length) = (rng.random_range(0..period), rng.random_range(1..=period.min(2 * day)));
            let open: Vec<_> = (0..rng.random_range(0..4))
                .map(|later| (start + later * day) % period)
                .map(|start| (start, start + length))
                .collect();
            builder.set_shifts(machine, period, &open)?;
        }
        while rng.random_bool(0.4) {
            let start = moment(rng);
            builder.add_downtime(machine, start, start + pick(rng, &[0, 9, day]))?;
        }
        while !alike_setups && rng.random_bool(0.6) {
            builder.set_setup(machine, pick(rng, names), pick(rng, names), rng.random_range(0..20))?;
        }
        if alike_setups {
            builder.set_setup(machine, names[0], names[1], 5)?;
        }
        if rng.random_bool(0.3) {
            builder.set_ready(machine, moment(rng))?;
            builder.set_initial_family(machine, pick(rng, names))?;
        }
    }
    for index in 0..rng.random_range(1..6) {
        let job = builder.add_job(names[(first + index) % names.len()])?;
        builder.set_weight(job, pick(rng, &[1, 0, 4]))?;
        builder.set_release(job, if rng.random_bool(0.5) { moment(rng) } else { 0 })?;
        if rng.random_bool(0.7) {
            builder.set_due(job, moment(rng))?;
        }
        if rng.random_bool(0.5) {
            builder.set_agent(job, pick(rng, names))?;
            builder.set_job_family(job, pick(rng, names))?;
        }
        for step in 0..rng.random_range(1..=machines.len()) {
            let from = if is_line { step } else { rng.random_range(0..machines.len()) };
            let count = if is_line { 1 } else { rng.random_range(1..=machines.len()) };
            let eligible = machines.iter().cycle().skip(from).take(count);
            let durations: Vec<_> = eligible.map(|&machine| (machine, pick(rng, &[0, 20, 20, 31]))).collect();
            let operation = builder.add_operation(job, &durations)?;
            builder.set_lag(operation, pick(rng, &[0, 0, 13]))?;
            builder.set_pausable(operation, rng.random_bool(0.9))?;
            if rng.random_bool(0.3) {
                builder.set_operation_name(operation, pick(rng, names))?;
                builder.set_operation_family(operation, pick(rng, names))?;
            }
            if step == 0 && rng.random_bool(0.2) {
                let start = now - rng.random_range(0..200);
                builder.set_fixed(
                    operation,
                    Fixed::new(durations[count - 1].0, start, pick(rng, &[None, Some(start + 7)])),
                )?;
            }
        }
    }
    builder.finish()
}

/// A plant like the above, with dates, assemblies and resources on top.
fn random_workshop(rng: &mut TestRng) -> shopfront::Result<Instance> {
    const QUOTED: [&str; 4] = ["\"a\" | \"b\"", "a", "[b", "c]"];
    let plant = random_plant(rng)?;
    let mut builder = plant.to_builder()?;
    builder.set_shop(Shop::Job);
    builder.set_transfer(Transfer::Buffered);
    let names: &[&str] = pick(rng, &[&PLAIN[..], &PLAIN, &AWKWARD, &QUOTED]);
    let first = rng.random_range(0..names.len());
    let day = plant.ticks_per_unit() * 86_400 / plant.time_unit().map_or(60, TimeUnit::seconds);
    let moment = |rng: &mut TestRng| plant.now() + pick(rng, &[0, 7, day, 2 * day]);
    let mut resources = Vec::new();
    for index in 0..rng.random_range(1..4) {
        let resource = builder.add_resource(names[(first + index) % names.len()])?;
        builder.set_capacity(resource, pick(rng, &[1, 9, 9]))?;
        if rng.random_bool(0.5) {
            let period = pick(rng, &[day, 7 * day, 100]);
            builder.set_resource_shifts(resource, period, &[(0, day.min(period) / 2 + 1), (period - 1, period)])?;
        }
        let start = moment(rng);
        match rng.random_range(0..4) {
            0 => builder.add_resource_downtime(resource, start, start + day)?,
            1 => builder.add_resource_overtime(resource, start, start + 3)?,
            _ => {}
        }
        resources.push(resource);
    }
    let from = |rng: &mut TestRng| &resources[rng.random_range(0..resources.len())..];
    let last = resources[resources.len() - 1];
    for machine in plant.machines().map(|machine| machine.id()) {
        builder.set_rate(machine, pick(rng, &[1, 0, 12]))?;
        builder.add_machine_need(machine, from(rng), 1)?;
        let start = moment(rng);
        match rng.random_range(0..4) {
            0 => builder.add_setup_need(machine, from(rng), 2)?,
            1 => builder.add_overtime(machine, start, start + day)?,
            _ => {}
        }
    }
    for operation in plant.operations() {
        let id = operation.id();
        let job = operation.job().id();
        match rng.random_range(0..7) {
            _ if operation.fixed().is_some() => builder.set_fixed_resources(id, &[last])?,
            0 => builder.set_operation_release(id, moment(rng))?,
            1 => builder.set_operation_deadline(id, moment(rng))?,
            2 => builder.set_deadline(job, moment(rng))?,
            3 => builder.add_operation_need(id, from(rng), 3)?,
            4 => plant.jobs().skip(job.index() + 1).try_for_each(|part| builder.add_after(id, part.id()))?,
            _ => {}
        }
    }
    builder.finish()
}

/// A plant like the first, with processes, ids and an old plan on top.
fn random_process(rng: &mut TestRng) -> shopfront::Result<Instance> {
    let plant = random_plant(rng)?;
    let mut builder = plant.to_builder()?;
    builder.set_shop(Shop::Job);
    builder.set_transfer(Transfer::Buffered);
    let has_loads = rng.random_bool(0.5);
    for machine in plant.machines() {
        match rng.random_range(0..4) {
            0 if machine.setups().len() == 0 => builder.set_unlimited(machine.id(), true)?,
            1 if has_loads => builder.set_batch(machine.id(), 10)?,
            2 => builder.add_forbidden(machine.id(), pick(rng, &PLAIN), pick(rng, &PLAIN))?,
            _ => {
                machine.setups().take(1).try_for_each(|(from, to, _)| builder.add_forbidden(machine.id(), from, to))?
            }
        }
    }
    let numbering = rng.random_range(0..3);
    for operation in plant.operations() {
        let (id, step) = (operation.id(), operation.step() + 1);
        match rng.random_range(0..5) {
            0 if !has_loads => builder.set_lots(id, 6)?,
            1 => builder.set_size(id, 4)?,
            2 => builder.set_max_wait(id, pick(rng, &[0, 45]))?,
            3 if operation.fixed().is_none() => {
                builder.set_planned(id, Planned::new(operation.durations()[0].0, plant.now() + 9, step == 1))?;
            }
            _ => {}
        }
        match numbering {
            0 => builder.set_external_id(id, &step.to_string())?,
            1 if rng.random_bool(0.8) => builder.set_external_id(id, &format!("00{}0", 9 - step))?,
            _ => {}
        }
    }
    builder.finish()
}

pub fn as_json(instance: &Instance) -> Value {
    let mut bytes = Vec::new();
    json::write_instance(instance, &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn random_plants_come_back_from_a_workbook_unchanged() {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let random = std::iter::repeat_with(|| random_plant(&mut rng)).flatten().take(200);
    let mut other = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let workshops = std::iter::repeat_with(|| random_workshop(&mut other)).flatten().take(150);
    let mut third = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let processes = std::iter::repeat_with(|| random_process(&mut third)).flatten().take(100);
    for instance in random.chain(workshops).chain(processes).chain(Kind::ALL.iter().map(|&kind| small(kind))) {
        let (book, expected) = (sheet::instance_workbook(&instance).unwrap(), as_json(&instance));
        let list = sheet::read(&[("plant.xlsx", &book)], &sheet::Options::new());
        let list = list.unwrap_or_else(|error| panic!("{error}\n{expected}"));
        let found = as_json(&list.builder.finish().unwrap());
        assert!(found == expected, "\n{found}\n{expected}");
    }
}

fn small(kind: Kind) -> Instance {
    let mut recipe = Recipe::new(kind);
    recipe.jobs = Some(20);
    recipe.build().unwrap()
}

#[test]
fn csv_holds_what_one_table_can_and_refuses_the_rest() {
    for kind in [Kind::Unrelated, Kind::Flow, Kind::TwoAgent, Kind::Job, Kind::Flexible] {
        let instance = small(kind);
        let again = read(sheet::instance_csv(&instance).unwrap(), &[]).builder.finish().unwrap();
        let mut jobs = as_json(&again)["jobs"].take();
        // The steps' numbers come back as ids.
        let operations =
            jobs.as_array_mut().unwrap().iter_mut().flat_map(|job| job["operations"].as_array_mut().unwrap());
        operations.for_each(|operation| assert!(operation.as_object_mut().unwrap().remove("id").is_some()));
        assert_eq!((jobs, again.shop()), (as_json(&instance)["jobs"].take(), instance.shop()));
    }
    let dated = "Job,Step,Machine,Duration,Must end by,Step not before,Step must end by\nA,1,Saw,2,9,5,7\n";
    assert_eq!(sheet::instance_csv(&read(dated, &[]).builder.finish().unwrap()).unwrap(), dated.as_bytes());
    let formulas = read("Job,Hours\n=1+1,1.5\n", &[]).builder.finish().unwrap();
    let csv = sheet::instance_csv(&formulas).unwrap();
    assert_eq!(csv, b"Job,Step,Machine,Duration (h)\n'=1+1,1,Machine 1,1.5\n");
    assert_eq!(outline(&read(csv, &[]).builder.finish().unwrap()), "=1+1: Machine 1 1.5");
    assert_eq!(sheet::instance_csv(&small(Kind::Plant)).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn the_template_is_a_plant_that_needs_no_flags() {
    let list = read(sheet::template_workbook().unwrap(), &[]);
    assert!(list.notes.iter().any(|note| note.ends_with("sheet \"Help\": not read")), "{:?}", list.notes);
    for holds in ["people and tools", "needs", "assemblies", "overtime"] {
        assert!(list.notes.iter().any(|note| note.ends_with(&format!(": {holds}"))), "{:?}", list.notes);
    }
    let instance = list.builder.finish().unwrap();
    assert!(outline(&instance).starts_with("PO-101 due 1440: Saw 120, Drill 1 150 or Drill 2 150, Paint booth 90;"));
    assert!(instance.machines().all(|machine| machine.shifts().is_some_and(|(_, open)| open.len() == 5)));
}

#[test]
fn the_planners_own_columns_survive_a_workbook() {
    let list = read("Order,Op,Machine,Min/pc,Qty,Part,Due note,Batch size\nA,0010,Saw,2,30,Shaft,soon,x\n", &[]);
    let instance = list.builder.finish().unwrap();
    let again = read(sheet::listed_workbook(&instance, &list.listing).unwrap(), &[]);
    let first = instance.operations().next().unwrap();
    assert_eq!(again.listing.headers(), ["Qty", "Part", "Due note", "Batch size"]);
    assert_eq!(Vec::from_iter(again.listing.cells(first.id())), ["30", "Shaft", "soon", "x"]);
    assert_eq!(
        (first.external_id(), list.listing.place(first.id()).unwrap()),
        (Some("0010"), "orders.csv, row 2".into())
    );
    assert_eq!(as_json(&again.builder.finish().unwrap()), as_json(&instance));
}
