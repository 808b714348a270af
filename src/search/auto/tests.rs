use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::steering::Steering;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Measure, Shop};
use crate::pareto::Archive;
use crate::rng::Rng;
use crate::shop::{Criteria, Shape};
use crate::testing::{Recipe, config, context, engine};

/// The measures that the shops' own specialists search. Those that count work go to the list search, and come last.
pub(super) fn of_jobs() -> &'static [Measure] {
    &Measure::ALL[..Measure::ALL.partition_point(|measure| !measure.definition().shape.counts_work())]
}

/// An objective for each of `agents`. As `turn` rises, every measure that rewards no waiting comes first.
pub(super) fn in_turn(turn: usize, agents: &[&str]) -> String {
    let regular: Vec<_> = of_jobs().iter().filter(|measure| measure.definition().shape != Shape::Deviation).collect();
    let stride = (regular.len() / agents.len()).max(1);
    let name = |(place, agent)| format!("{}{agent}", regular[(turn + stride * place) % regular.len()]);
    (0..).zip(agents).map(name).collect::<Vec<_>>().join(",")
}

#[test]
fn the_front_always_covers_the_schedule_that_stood_in() {
    let mut rng = Rng::new(1);
    for (case, &shop) in Shop::ALL.iter().cycle().take(24).enumerate() {
        let instance = Recipe::any(&mut rng, shop, 200, 6).build(&mut rng);
        let mut engine = engine(&instance, &in_turn(case, &["", "", "@A", ""][case / 6..]));
        engine.step(0);
        let first = engine.point(0).unwrap().to_vec();
        for _ in 0..40 {
            engine.step(10);
            let covers = |point: &[i64]| point.iter().zip(&first).all(|(value, first)| value <= first);
            assert!(engine.front().any(covers), "case {case}");
        }
    }
}

#[test]
fn the_goal_that_mends_an_old_plan_prefers_a_plan_within_the_limits() {
    let instance = Recipe::plain(Shop::Job, 4, 3).build(&mut Rng::new(1));
    let memory = &mut Memory::allocating();
    let limits = [("makespan@A".parse().unwrap(), 100)];
    let criteria = Criteria::new(memory, &instance, config("flowtime").objectives(), &limits).unwrap();
    for start in [[500, 90, 0, 0], [500, 120, 0, 0]] {
        let mut archive = Archive::new(
            memory,
            1,
            1,
            context(&instance, "flowtime", Level::Scalar).solution_len(),
            *criteria.limits(),
        );
        archive.offer(&start, |_| {});
        let (goal, _) = Steering::new(&criteria, &mut Rng::new(1)).balanced(&archive);
        assert!(goal.cost(&[520, 100, 0, 0]) < goal.cost(&[480, 110, 0, 0]), "from {start:?}");
    }
}
