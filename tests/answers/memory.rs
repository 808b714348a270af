//! Bounds take their memory with the engine's, and all else reports a lack of it.

use shopfront::{Engine, ErrorKind, Quote, Remedies, Result};

use crate::allocations::{counted, refusing};
use crate::plants::{config, drawn, run};

#[test]
fn bounds_take_what_was_told_beforehand_and_nothing_while_they_are_refined() {
    for seed in 0..60 {
        let instance = drawn(seed, 14, true);
        let config =
            config(["makespan,weighted-flowtime,cost", "max-tardiness,tardy-jobs,max-workload"][seed as usize % 2]);
        let told = Engine::memory_needed(&instance, &config).unwrap() as i64;
        let (mut engine, creating) = counted(|| Engine::new(&instance, &config).unwrap());
        assert!((told - 512..=told).contains(&creating.held), "seed {seed}: told {told}, holds {}", creating.held);
        let (_, stepping) = counted(|| (engine.step(1_200), engine.bounds().len(), engine.statistics()));
        assert_eq!(stepping.calls, 0, "seed {seed}");
    }
}

#[test]
fn each_failed_allocation_of_an_answer_is_an_error() {
    for seed in 0..3 {
        let instance = drawn(seed, 6, true);
        let config = config("tardiness");
        let mut engine = run(&instance, &config, 50);
        let plan = engine.plan(0).unwrap();
        let job = instance.jobs().last().unwrap().id();
        let answer = || -> Result<()> {
            plan.explain()?.periods(shopfront::Period::Auto)?;
            Remedies::new(plan, &config, 1)?.step(1)?;
            Quote::new(plan, &instance, job, &config, 1).map(drop)
        };
        let (outcome, tally) = counted(answer);
        assert_eq!((outcome, tally.held), (Ok(()), 0));
        for index in 0..tally.allocations {
            assert_eq!(refusing(index, answer).map_err(|error| error.kind()), Err(ErrorKind::OutOfMemory), "{index}");
        }
    }
}
