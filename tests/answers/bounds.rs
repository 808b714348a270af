//! Lower bounds, proofs, and stopping on them.

use shopfront::io::generate::taillard;
use shopfront::{Engine, Instance, InstanceBuilder, Measure, Objective, Shop, Step, Time, Transfer};

use crate::brute_force;
use crate::plants::{Dice, config, drawn, read, run};

/// Enough for all refinements of a tiny plant's bounds.
const THOROUGH: u64 = 1_200;

/// The plain bounds, which a dispatch rule gets.
fn plain(instance: &Instance, objectives: &str) -> Vec<i64> {
    let mut config = config(objectives);
    config.set_algorithm("edd").unwrap();
    run(instance, &config, 1).bounds().to_vec()
}

fn refined(instance: &Instance, objectives: &str) -> Vec<i64> {
    run(instance, &config(objectives), THOROUGH).bounds().to_vec()
}

/// Jobs `J0`, `J1` and so on with these members, on these machines.
fn plant(top: &str, jobs: &[&str]) -> Instance {
    let jobs: Vec<_> =
        jobs.iter().enumerate().map(|(index, job)| format!(r#"{{"name": "J{index}", {job}}}"#)).collect();
    read(&format!(r#"{top}, "jobs": [{}]"#, jobs.join(",")))
}

/// Four of all objectives, of all jobs or one agent's.
fn objectives(seed: u64) -> String {
    let agent = if seed.is_multiple_of(3) { "@A" } else { "" };
    let measures = Measure::ALL.iter().cycle().skip(seed as usize / 15 * 4 % Measure::ALL.len()).take(4);
    measures.map(|measure| format!("{measure}{agent}")).collect::<Vec<_>>().join(",")
}

/// The least value of each objective among the schedules of brute force that the checker accepts.
fn least_values(instance: &Instance, objectives: &[Objective]) -> Vec<i64> {
    let mut least = vec![i64::MAX; objectives.len()];
    brute_force::schedules(instance, false, &mut |plan| {
        let Ok(checked) = plan.check() else { return };
        for (least, objective) in least.iter_mut().zip(objectives) {
            *least = checked.value(objective).unwrap().min(*least);
        }
    });
    least
}

#[test]
fn no_bound_is_above_the_optimum_of_brute_force_and_most_meet_it() {
    const SEEDS: u64 = 270;
    let mut met = 0;
    for seed in 0..SEEDS {
        let has_all_rules = seed % 2 == 0;
        let instance = drawn(seed, if has_all_rules { 3 } else { 4 }, has_all_rules);
        let engine = run(&instance, &config(&objectives(seed)), THOROUGH);
        let least = least_values(&instance, engine.config().objectives());
        let may_miss_all = has_all_rules || brute_force::guesses(&instance);
        assert!(may_miss_all || least[0] < i64::MAX, "seed {seed}: brute force found no schedule");
        for (bound, value) in engine.bounds().iter().zip(&least) {
            assert!(bound <= value, "seed {seed}, {}: {:?} for {least:?}", objectives(seed), engine.bounds());
            met += u64::from(bound == value);
        }
    }
    assert!(met > 2 * SEEDS, "only {met} of {} bounds are met", 4 * SEEDS);
}

#[test]
fn no_bound_is_above_a_schedule_that_the_search_finds_under_any_mix_of_rules() {
    for seed in 0..450 {
        let instance = drawn(seed, 3 + seed as usize % 7, true);
        let mut engine = Engine::new(&instance, &config(&objectives(seed))).unwrap();
        let mut least = [i64::MAX; 4];
        // Schedules that miss a limit leave the front, but are schedules all the same.
        for evaluations in [0, 30, THOROUGH] {
            engine.step(evaluations);
            engine.front().for_each(|point| least = core::array::from_fn(|axis| least[axis].min(point[axis])));
        }
        let is_below = engine.bounds().iter().zip(least).all(|(&bound, least)| bound <= least);
        assert!(is_below, "seed {seed}, {}: {:?} for {least:?}", objectives(seed), engine.bounds());
    }
}

/// Every job visits every machine once.
fn classic(dice: &mut Dice, shop: Shop, jobs: usize, machines: usize) -> InstanceBuilder {
    let mut builder = InstanceBuilder::new();
    builder.set_shop(shop);
    let mut route: Vec<_> = (0..machines).map(|index| builder.add_machine(&format!("M{index}")).unwrap()).collect();
    for index in 0..jobs {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        builder.set_due(job, dice.between(10, 60)).unwrap();
        builder.set_release(job, dice.pick(&[0, 0, 7])).unwrap();
        for step in (1..machines).filter(|_| shop == Shop::Job) {
            route.swap(step, dice.between(0, step as Time) as usize);
        }
        for &machine in &route {
            let operation = builder.add_operation(job, &[(machine, dice.between(1, 20))]).unwrap();
            builder.set_lag(operation, dice.pick(&[0, 0, 0, 4])).unwrap();
        }
    }
    builder
}

#[test]
fn shaving_and_branching_prove_most_small_shops_and_pass_no_schedule() {
    let mut proven = 0;
    for seed in 0..40 {
        let shop = [Shop::Job, Shop::Flow][seed % 2];
        let mut builder = classic(&mut Dice(seed as u64), shop, 5, 4);
        builder.set_transfer(if seed % 10 == 9 { Transfer::Blocking } else { Transfer::Buffered });
        let mut config = config(["makespan", "max-tardiness"][seed / 2 % 2]);
        config.set("stop-when-proven", "yes").unwrap();
        let engine = run(&builder.finish().unwrap(), &config, 4_000);
        assert!(engine.bounds()[0] <= engine.point(0).unwrap()[0], "seed {seed}");
        proven += usize::from(engine.statistics().proven);
    }
    assert!(proven >= 32, "only {proven} are proven");
}

#[test]
fn transfer_lots_let_steps_overlap() {
    let machines = r#""machines": [{"name": "A"}, {"name": "B"}, {"name": "C"}]"#;
    let three = r#""operations": [{"durations": {"A": 120}, "lots": 6}, {"durations": {"B": 120}, "lots": 6},
        {"durations": {"C": 120}}]"#;
    assert_eq!(refined(&plant(machines, &[three]), "makespan"), [160]);
    let short = r#""operations": [{"durations": {"A": 120}, "lots": 6}, {"durations": {"B": 12}}]"#;
    assert_eq!(refined(&plant(machines, &[short]), "makespan"), [122]);
}

#[test]
fn an_oven_does_a_load_at_a_time_and_outside_work_does_not_queue() {
    let job = r#""operations": [{"durations": {"M": 60}, "size": 5}]"#;
    let oven = plant(r#""machines": [{"name": "M", "batch": 10}]"#, &[job; 4]);
    assert_eq!(plain(&oven, "makespan,cost,max-workload"), [120, 120, 120]);
    let outside = plant(r#""machines": [{"name": "M", "unlimited": true}]"#, &[job; 4]);
    assert_eq!(refined(&outside, "makespan,flowtime,max-workload"), [60, 240, 240]);
}

#[test]
fn a_setup_may_be_shorter_by_way_of_another_family() {
    let machines = r#""machines": [{"name": "M", "initial_family": "black",
        "setups": {"black": {"white": 100, "grey": 3}, "grey": {"white": 4, "black": 50}, "white": {"grey": 50}}}]"#;
    let white = r#""family": "white", "agent": "A", "operations": [{"durations": {"M": 10}}]"#;
    let grey = r#""family": "grey", "operations": [{"durations": {"M": 2}}]"#;
    assert_eq!(plain(&plant(machines, &[white]), "makespan,setup-time"), [110, 100]);
    assert_eq!(plain(&plant(machines, &[white, grey]), "makespan@A,setup-time,setup-time@A"), [19, 7, 4]);
}

#[test]
fn a_machine_that_is_open_only_in_overtime_counts_though_the_search_passes_it_over() {
    let machines = r#""machines": [{"name": "Slow", "ready": 40},
        {"name": "Spare", "shifts": {"period": 100, "open": []}, "overtime": [[5, 20]]}]"#;
    let instance = plant(machines, &[r#""operations": [{"durations": {"Spare": 10, "Slow": 50}}]"#]);
    assert_eq!(
        crate::plants::placed(&instance, &[(5, 15)]).explain().unwrap().earliest_end(shopfront::JobId::new(0)),
        Some(15)
    );
    assert_eq!(refined(&instance, "makespan,flowtime,cost"), [15, 15, 10]);
}

#[test]
fn a_crew_and_its_shifts_bound_the_makespan() {
    let top = r#""resources": [{"name": "Crew", "capacity": 2, "shifts": {"period": 24, "open": [[8, 16]]}}],
        "machines": [{"name": "A"}, {"name": "B"}, {"name": "C"}]"#;
    let job = r#""operations": [{"durations": {"A": 4, "B": 4, "C": 4}, "needs": [{"from": ["Crew"]}]}]"#;
    assert_eq!(plain(&plant(top, &[job; 6]), "makespan"), [36]);
}

#[test]
fn one_machine_is_bounded_by_the_rules_of_smith_moore_and_jackson() {
    let jobs = [(4, 1, 5), (2, 4, 6), (6, 3, 7), (3, 1, 20)].map(|(duration, weight, due)| {
        format!(r#""weight": {weight}, "due": {due}, "operations": [{{"durations": {{"M": {duration}}}}}]"#)
    });
    let instance = plant(r#""machines": [{"name": "M"}]"#, &jobs.each_ref().map(String::as_str));
    // 2 + 5 + 9 + 15; 4 × 2 + 3 × 8 + 11 + 15; the third job alone is late, and by 5 in the order of the due dates.
    assert_eq!(refined(&instance, "flowtime,weighted-flowtime,tardy-jobs,max-tardiness"), [31, 58, 1, 5]);
}

#[test]
fn frozen_work_counts_and_work_whose_machine_is_gone_must_move() {
    let frozen = r#""operations": [{"durations": {"A": 10}, "planned": {"machine": "A", "start": 5, "frozen": true}}]"#;
    let stranded = r#""operations": [{"durations": {"A": 7}, "planned": {"machine": "B", "start": 0}}]"#;
    let instance = plant(r#""machines": [{"name": "A", "rate": 2}, {"name": "B"}]"#, &[frozen, stranded]);
    assert_eq!(plain(&instance, "makespan,cost,max-workload,moves"), [22, 34, 17, 1]);
}

#[test]
fn a_proven_front_ends_the_search_only_if_that_is_asked_for() {
    let instance = classic(&mut Dice(1), Shop::Job, 12, 3).finish().unwrap();
    let mut config = config("makespan");
    let mut endless = Engine::new(&instance, &config).unwrap();
    assert!(!endless.statistics().proven);
    assert_eq!((endless.step(20_000), endless.statistics().proven), (Step::Paused, true));

    config.set("stop-when-proven", "yes").unwrap();
    for threads in ["1", "2"] {
        config.set("threads", threads).unwrap();
        let mut whole = Engine::new(&instance, &config).unwrap();
        assert_eq!(whole.step(u64::MAX), Step::Finished);
        let statistics = whole.statistics();
        assert!(statistics.proven && statistics.finished && statistics.improved_at <= statistics.evaluations);
        assert_eq!((whole.step(1000), whole.statistics()), (Step::Finished, statistics));
        assert_eq!(run(&instance, &config, statistics.evaluations).statistics(), statistics);
        let mut sliced = Engine::new(&instance, &config).unwrap();
        while sliced.step(1 + statistics.evaluations / 37) != Step::Finished {}
        assert_eq!(sliced.statistics(), statistics);
    }
}

#[test]
fn a_front_that_misses_a_limit_or_a_deadline_is_not_proven() {
    let machines = r#""machines": [{"name": "M"}]"#;
    let late = plant(machines, &[r#""deadline": 3, "operations": [{"durations": {"M": 5}}]"#]);
    let engine = run(&late, &config("makespan"), 1000);
    assert_eq!((engine.bounds(), engine.point(0).unwrap(), engine.statistics().proven), (&[5][..], &[5][..], false));

    let instance = plant(machines, &[r#""operations": [{"durations": {"M": 5}}]"#]);
    for (most, is_proven) in [(4, false), (5, true)] {
        let mut config = config("makespan");
        config.set_limit(Measure::Flowtime.into(), most).unwrap();
        assert_eq!(run(&instance, &config, 1000).statistics().proven, is_proven);
    }
}

#[test]
fn bounds_and_the_last_improvement_are_the_same_however_a_run_is_sliced() {
    const TOTAL: u64 = 20_000;
    let job_shop = classic(&mut Dice(3), Shop::Job, 8, 6).finish().unwrap();
    for instance in [job_shop, taillard(11, Some(1)).unwrap(), drawn(2, 20, true)] {
        let config = config("makespan,tardiness");
        let whole = run(&instance, &config, TOTAL);
        let mut sliced = Engine::new(&instance, &config).unwrap();
        let mut granted = 0;
        for size in [1, 0, 7, 300, 2, 1500].into_iter().cycle() {
            let before = sliced.bounds().to_vec();
            sliced.step(size.min(TOTAL - granted));
            assert!(before.iter().zip(sliced.bounds()).all(|(before, after)| before <= after));
            granted += size;
            if granted >= TOTAL {
                break;
            }
        }
        assert_eq!((sliced.bounds(), sliced.statistics()), (whole.bounds(), whole.statistics()));

        let improved_at = whole.statistics().improved_at;
        assert!(run(&instance, &config, improved_at).front().eq(whole.front()));
        let before = (improved_at * 30 / 32).saturating_sub(1024);
        assert!(before == 0 || run(&instance, &config, before).front().ne(whole.front()));
    }
}
