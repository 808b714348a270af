use shopfront::io::generate::Kind;
use shopfront::{Shop, Step};

use crate::cases::{self, Case, Outcome, assert_valid, covers, generated};

/// Cases whose islands merge several times within their budget.
fn merging() -> [(Case, u64); 2] {
    let mut genetic = Case::new(&generated(Kind::Unrelated, None, 600, 40), "makespan,tardiness");
    genetic.config.set_algorithm("nsga2").unwrap();
    let auto = Case::new(&generated(Kind::Plant, Some(Shop::Flow), 400, 10), "makespan,weighted-tardiness");
    [(genetic.with("threads", "3"), 3_000), (auto.with("threads", "2"), 12_000)]
}

#[test]
fn islands_replay_however_they_are_sliced() {
    let small = cases::all().into_iter().step_by(7).map(|case| (case.with("threads", "3"), 6_000));
    for (case, total) in small.chain(merging()) {
        let whole = Outcome::of(&mut case.run(total));
        let mut engine = case.run(1);
        for size in [total / 2 - 1, 0, total / 3, total / 6] {
            engine.step(size);
        }
        assert_valid(&mut engine, &case);
        assert_eq!(Outcome::of(&mut engine), whole, "{case}");
        assert_eq!(Outcome::of(&mut case.run(whole.evaluations)), whole, "{case}: its reported count");
    }
}

#[test]
fn cancelled_islands_stop_at_a_common_count_that_replays() {
    for (case, _) in merging() {
        let mut engine = case.engine();
        let canceller = engine.canceller();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(std::time::Duration::from_millis(30));
                canceller.cancel();
            });
            assert_eq!(engine.step(u64::MAX), Step::Cancelled, "{case}");
        });
        let outcome = Outcome::of(&mut engine);
        assert_eq!(Outcome::of(&mut case.run(outcome.evaluations)), outcome, "{case}");
    }
}

#[test]
fn a_second_island_searches_elsewhere_and_loses_nothing_of_the_first() {
    // Past the first beam searches, which are the same on all islands, and before the first merge.
    let case = Case::new(&generated(Kind::Flow, None, 40, 10), "makespan,flowtime");
    let (one, two) = (case.run(250_000), case.with("threads", "2").run(500_000));
    assert!(one.front().all(|point| two.front().any(|rival| covers(rival, point))));
    assert!(two.front().any(|point| !one.front().any(|rival| covers(rival, point))));
}
