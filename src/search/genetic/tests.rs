//! The genetic methods as a caller meets them, and the helpers that the local methods' tests share.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::pin::pin;
use core::sync::atomic::AtomicBool;
use core::task::Waker;

use super::METHODS;
use crate::memory::Memory;
use crate::model::{Fixed, Instance, InstanceBuilder, Objective, Shop};
use crate::pareto::covers;
use crate::rng::Rng;
use crate::search::{Algorithm, Desk, Launch, Link, ParameterKind, Run, Settings};
use crate::shop::Decoder;
use crate::testing::{self, Recipe};
use crate::{Config, Engine, Result, Step, fallible};

pub(in crate::search) type Front = Vec<Vec<i64>>;

/// Runs a part of a method, with no end to its evaluations.
pub(super) fn with_run(work: impl AsyncFnOnce(&mut Run)) {
    let desk = fallible::shared(Desk { granted: u64::MAX, ..Desk::default() }.into()).unwrap();
    let launch = Launch {
        pasts: Default::default(),
        memory: Memory::allocating(),
        settings: Settings { own: &[], values: Vec::new() },
        archive_capacity: 1,
        island: 0,
        merge_interval: 1,
        seed: 1,
        link: Link { desk, cancelled: fallible::shared(AtomicBool::new(false)).unwrap() },
    };
    let mut task = pin!(async { work(&mut launch.ready().await).await });
    while task.as_mut().poll(&mut core::task::Context::from_waker(Waker::noop())).is_pending() {}
}

/// `method` is a name and then `key=value` settings, with spaces between. Objectives have commas between.
pub(in crate::search) fn config(objectives: &str, method: &str) -> Result<Config> {
    let (mut config, mut words) = (Config::new(), method.split(' '));
    config.set_objectives(&objectives.split(',').map(str::parse).collect::<Result<Vec<Objective>>>()?)?;
    config.set_algorithm(words.next().unwrap())?;
    words.map(|word| word.split_once('=').unwrap()).try_for_each(|(key, value)| config.set(key, value))?;
    Ok(config)
}

pub(in crate::search) fn engine(instance: &Instance, objectives: &str, method: &str) -> Engine {
    Engine::new(instance, &config(objectives, method).unwrap()).unwrap()
}

pub(in crate::search) fn front_of(engine: &Engine) -> Front {
    engine.front().map(<[i64]>::to_vec).collect()
}

pub(in crate::search) fn front(instance: &Instance, objectives: &str, method: &str, evaluations: u64) -> Front {
    let mut engine = engine(instance, objectives, method);
    engine.step(evaluations);
    front_of(&engine)
}

pub(in crate::search) fn flow_shop(seed: u64, jobs: usize) -> Instance {
    Recipe::plain(Shop::Flow, jobs, 5).build(&mut Rng::new(seed))
}

/// The front of a flow shop, by trying every order.
pub(in crate::search) fn exact_front(instance: &Instance, objectives: &str) -> Front {
    let context = testing::context(instance, objectives, crate::kernel::Level::named("auto").unwrap());
    let (jobs, count) = (context.sequence_len(), context.criteria.objectives());
    let mut decoder = Decoder::new(&context, &mut Memory::allocating());
    let mut front = Vec::new();
    for mut code in 0..(1..=jobs).product::<usize>() {
        let mut order: Vec<u32> = (0..jobs as u32).collect();
        for len in (1..=jobs).rev() {
            order.swap(len - 1, code % len);
            code /= len;
        }
        let point = context.criteria.reported(&decoder.score(&context, &order));
        if !front.iter().any(|member| covers(member, &point, count)) {
            front.retain(|member| !covers(&point, member, count));
            front.push(point);
        }
    }
    front.sort_unstable();
    front.iter().map(|point| point[..count].to_vec()).collect()
}

fn assert_valid(engine: &mut Engine) {
    let (instance, config) = (engine.instance().clone(), engine.config().clone());
    for (index, point) in front_of(engine).iter().enumerate() {
        let checked = instance.check(engine.schedule(index).unwrap()).unwrap();
        let values: Vec<i64> = config.objectives().iter().map(|objective| checked.value(objective).unwrap()).collect();
        assert_eq!(&values, point, "{config:?}");
    }
}

/// Runs each of `methods` with its words drawn at random and its numbers at their least, on small plants with any
/// rules, and has the checker pass every schedule.
pub(in crate::search) fn assert_any_settings_give_valid_schedules(methods: &[Algorithm]) {
    let rng = &mut Rng::new(5);
    for (method, round) in methods.iter().flat_map(|method| (0..40).map(move |round| (method, round))) {
        let shop = method.shops[round % method.shops.len()];
        let instance = Recipe::any(rng, shop, [1, 2, 3, 7, 9][round % 5], 4).build(rng);
        let objectives = ["makespan", "weighted-tardiness", "setup-time", "deviation@A"][rng.below(4)..].join(",");
        let mut config = config(&objectives, &[method.name, "archive=4"].join(" ")).unwrap();
        for parameter in method.parameters {
            let value = match (parameter.name(), parameter.kind(), parameter.range()) {
                ("encoding", ..) if shop == Shop::Flow => continue,
                ("weights", ..) if config.get("direction").unwrap().as_choice() == Some("double") => continue,
                ("population", ..) => (30 + rng.below(9)).to_string(),
                (_, ParameterKind::Choice(words), _) => words[rng.below(words.len())].to_string(),
                (.., Some((least, _))) if rng.chance(0.4) => least.to_string(),
                _ => continue,
            };
            config.set(parameter.name(), &value).unwrap();
        }
        let mut engine = Engine::new(&instance, &config).unwrap();
        engine.step(1500);
        assert_valid(&mut engine);
    }
}

/// Runs each of `methods` on a flow shop whose fixed work leaves no job to be ordered.
pub(in crate::search) fn assert_a_settled_order_is_kept(methods: &[Algorithm]) {
    let mut builder = InstanceBuilder::new();
    let machines = ["saw", "drill"].map(|name| builder.add_machine(name).unwrap());
    builder.set_now(2).unwrap();
    for (name, start) in [("first", 0), ("second", 1)] {
        let job = builder.add_job(name).unwrap();
        let sawing = builder.add_operation(job, &[(machines[0], 1)]).unwrap();
        builder.set_fixed(sawing, Fixed::new(machines[0], start, None)).unwrap();
        builder.add_operation(job, &[(machines[1], 5 - 4 * start)]).unwrap();
    }
    let instance = builder.finish().unwrap();
    for method in methods {
        assert_eq!(front(&instance, "makespan,flowtime", method.name, 20_000), [[8, 15]], "{}", method.name);
    }
}

#[test]
fn any_settings_give_valid_schedules_under_any_rules() {
    assert_any_settings_give_valid_schedules(METHODS);
}

#[test]
fn an_order_that_fixed_work_settles_is_kept() {
    assert_a_settled_order_is_kept(METHODS);
}

#[test]
fn each_method_finds_the_exact_front_of_a_small_flow_shop() {
    let instance = flow_shop(1, 6);
    let exact = exact_front(&instance, "makespan,tardiness");
    assert!(exact.len() > 2);
    for method in METHODS {
        // Cooperative search mutates too seldom to be sure of it by default.
        let setting = if method.name.starts_with("cps") { " mutation-rate=0.6" } else { "" };
        assert_eq!(
            front(&instance, "makespan,tardiness", &[method.name, setting].concat(), 12_000),
            exact,
            "{}",
            method.name
        );
    }
}

#[test]
fn each_method_beats_the_best_of_many_random_orders() {
    let instance = flow_shop(2, 30);
    let chance = front(&instance, "flowtime,tardiness", "tpspga population=2000 phase-one=0 phase-two=0", 1 << 20);
    for method in METHODS {
        let found = front(&instance, "flowtime,tardiness", method.name, 10_000);
        let beaten = |point: &Vec<i64>| found.iter().any(|own| own[0] < point[0] && own[1] < point[1]);
        assert!(chance.iter().all(beaten), "{}", method.name);
    }
}

#[test]
fn a_method_with_an_end_stops_after_its_papers_count_of_candidates() {
    for (method, evaluations) in [
        ("tpspga phase-one=4 phase-two=6", 300 * 11),
        ("cps-scpc generations=10", 100 + 98 * 10),
        ("tns iterations=500", 500),
    ] {
        let mut engine = engine(&flow_shop(3, 8), "makespan,tardiness", method);
        assert_eq!((engine.step(1 << 20), engine.statistics().evaluations), (Step::Finished, evaluations), "{method}");
    }
}

#[test]
fn limits_change_the_search_only_when_they_are_to_steer() {
    let instance = flow_shop(4, 25);
    let free = front(&instance, "makespan,flowtime", "nsga2", 6000);
    let most = free[free.len() / 2][0];
    let limited = |method| {
        let mut config = config("makespan,flowtime", method).unwrap();
        config.set_limit("makespan".parse().unwrap(), most).unwrap();
        let mut engine = Engine::new(&instance, &config).unwrap();
        engine.step(6000);
        front_of(&engine)
    };
    assert_eq!(limited("nsga2"), free[..=free.len() / 2]);
    assert_ne!(limited("nsga2 limits=steer"), limited("nsga2"));
}

#[test]
fn a_warm_start_is_bred_from() {
    let instance = flow_shop(5, 40);
    let mut earlier = engine(&instance, "flowtime", "neh");
    earlier.step(1 << 20);
    for method in ["nsga2", "tns"] {
        let mut engine = engine(&instance, "flowtime", &[method, "seed=2"].join(" "));
        engine.start_from(earlier.schedule(0).unwrap()).unwrap();
        engine.step(if method == "tns" { 1000 } else { 5000 });
        assert!(front_of(&engine) < front_of(&earlier), "{method}");
    }
}

#[test]
fn settings_that_cannot_work_together_are_refused_with_the_reason() {
    for (method, reason) in [
        ("nsga2 encoding=job-based", "only job-order fits"),
        ("spga population=10", "20 is more than the population of 10"),
        ("moga population=2", "3 is more than the population of 2"),
        ("cps-mcpc population=2", "no room beside the best on each of 2 objectives"),
    ] {
        let error = Engine::new(&flow_shop(1, 4), &config("makespan,flowtime", method).unwrap()).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
}
