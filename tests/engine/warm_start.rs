use shopfront::io::generate::Kind;
use shopfront::{ErrorKind, MachineId, OperationId, Placement};

use crate::cases::{self, Case, assert_covered, assert_valid, generated, plans};

#[test]
fn the_first_step_covers_the_fronts_that_it_starts_from() {
    for (index, case) in cases::all().into_iter().enumerate() {
        let earlier = ["2", "3"].map(|seed| plans(&mut case.with("seed", seed).run(3_000)));
        let mut engine = case.with("threads", ["1", "1", "2"][index % 3]).engine();
        for plan in earlier.iter().flatten() {
            match case.instance.needs_resources() {
                true => engine.start_from_plan(plan).unwrap(),
                false => engine.start_from(plan.placements()).unwrap(),
            }
        }
        for evaluations in [0, 2_000] {
            engine.step(evaluations);
            earlier.iter().flatten().for_each(|plan| assert_covered(&mut engine, plan, &case));
        }
    }
}

#[test]
fn a_schedule_with_gaps_strange_machines_and_times_in_any_order_is_repaired() {
    for case in cases::of_auto() {
        let mut schedule = case.run(500).schedule(0).unwrap().to_vec();
        schedule.retain(|placement| placement.operation.index() % 5 != 0);
        for (index, placement) in schedule.iter_mut().enumerate() {
            match index % 7 {
                0 => placement.machine = MachineId::new(usize::MAX),
                1 => placement.start = i64::MAX,
                2 => placement.start = i64::MIN,
                _ => {}
            }
        }
        for schedule in [&schedule[..], &[]] {
            let mut engine = case.engine();
            engine.start_from(schedule).unwrap();
            for evaluations in [0, 1_000] {
                engine.step(evaluations);
                assert_valid(&mut engine, &case);
            }
        }
    }
}

#[test]
fn a_late_warm_start_or_an_unknown_operation_is_refused() {
    let mut engine = Case::new(&generated(Kind::Flow, None, 3, 2), "makespan").engine();
    let error = engine.start_from(&[Placement::new(OperationId::new(6), MachineId::new(0), 0, 1)]).unwrap_err();
    assert_eq!(error.message(), "placement 0: there is no operation with index 6; there are 6");
    engine.step(0);
    assert_eq!(engine.start_from(&[]).unwrap_err().kind(), ErrorKind::WrongState);
}
