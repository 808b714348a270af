//! Replanning on random instances of every shop, under every rule.

use alloc::vec::Vec;

use crate::model::{Instance, Measure, Placement, Shop, Time};
use crate::rng::Rng;
use crate::testing::Recipe;
use crate::{Config, Engine};

fn engine(instance: &Instance, measures: &[Measure]) -> Engine {
    let mut config = Config::new();
    config.set_objectives(&measures.iter().map(|&measure| measure.into()).collect::<Vec<_>>()).unwrap();
    config.set("archive", "16").unwrap();
    Engine::new(instance, &config).unwrap()
}

/// A valid schedule, at times with idle time in it, and a moment from the instance's now to its end.
fn plan(instance: &Instance, rng: &mut Rng) -> (Vec<Placement>, Time) {
    let mut engine = engine(instance, &[Measure::Makespan, Measure::ALL[1 + rng.below(Measure::ALL.len() - 1)]]);
    engine.step(rng.below(100) as u64);
    let point = rng.below(engine.front().len());
    let schedule = engine.schedule(point).unwrap().to_vec();
    instance.check(&schedule).unwrap();
    let some = schedule[rng.below(schedule.len())];
    let now = [some.start, some.end, some.start - 1, rng.between(some.start - 20, some.end)][rng.below(4)];
    (schedule, now.max(instance.now()))
}

/// Hands `replan` 150 instances of each shop, and then twice what it made of them.
fn three_times_over(replan: impl Fn(&Instance, &mut Rng) -> Instance) {
    for (&shop, seed) in Shop::ALL.iter().flat_map(|shop| (0..150).map(move |seed| (shop, seed))) {
        std::println!("{shop} shop, seed {seed}");
        let mut rng = Rng::new(seed);
        let recipe = Recipe { longest: [3, 20][rng.below(2)], ..Recipe::any(&mut rng, shop, 6, 4) };
        let first = recipe.build(&mut rng);
        (0..3).fold(first, |instance, _| replan(&instance, &mut rng));
    }
}

#[test]
fn the_chosen_schedule_stays_valid_and_a_warm_start_covers_it() {
    const MEASURES: [Measure; 4] =
        [Measure::Makespan, Measure::WeightedTardiness, Measure::Deviation, Measure::SetupTime];
    three_times_over(|instance, rng| {
        let (schedule, now) = plan(instance, rng);
        let later = instance.replan(&schedule, now).unwrap();
        for placement in &schedule {
            let is_fixed = |instance: &Instance| instance.operation(placement.operation).unwrap().fixed().is_some();
            assert_eq!(is_fixed(&later), placement.start < now || is_fixed(instance));
        }
        let checked = later.check(&schedule).unwrap();
        let values = MEASURES.map(|measure| checked.value(&measure.into()).unwrap());

        let mut warm = engine(&later, &MEASURES);
        warm.start_from(&schedule).unwrap();
        warm.step(0);
        assert!(warm.front().any(|point| point.iter().zip(values).all(|(&found, planned)| found <= planned)));
        later
    });
}

#[test]
fn after_a_breakdown_no_work_is_fixed_that_cannot_have_been_done() {
    three_times_over(|instance, rng| {
        let (schedule, now) = plan(instance, rng);
        let (broken, from) = (schedule[rng.below(schedule.len())].machine, rng.between(instance.now(), now + 3));
        let (until, mut builder) = (from + rng.between(1, 30), instance.to_builder().unwrap());
        builder.add_downtime(broken, from, until).unwrap();
        let later = builder.finish().unwrap().replan(&schedule, now).unwrap();

        let (next, _) = plan(&later, rng);
        for Placement { operation, start, end, .. } in next.into_iter().filter(|placement| placement.machine == broken)
        {
            let (operation, was_free) =
                (later.operation(operation).unwrap(), instance.operation(operation).unwrap().fixed().is_none());
            if operation.fixed().is_some() && was_free && start < end {
                assert!(!(from..until).contains(&start));
                assert!(operation.is_pausable() || end <= from || until <= start);
            }
        }
        later
    });
}
