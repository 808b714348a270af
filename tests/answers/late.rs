//! Starting a whole front late.

use shopfront::{Engine, ErrorKind, Measure};

use crate::plants::{config, drawn, read, run};

#[test]
fn the_front_holds_the_values_of_the_late_plans_until_the_next_step() {
    let instance = read(
        r#""machines": [{"name": "Saw"}], "jobs": [{"name": "A", "due": 50, "operations": [{"durations": {"Saw": 10}}]}]"#,
    );
    let mut config = config("makespan,tardiness");
    assert_eq!(Engine::new(&instance, &config).unwrap().start_late(0).unwrap_err().kind(), ErrorKind::WrongState);
    let mut engine = run(&instance, &config, 100);
    assert_eq!(engine.start_late(-1).unwrap_err().kind(), ErrorKind::InvalidConfig);
    assert!(engine.statistics().proven);
    for buffer in [0, 5] {
        engine.start_late(buffer).unwrap();
        assert_eq!(engine.front().collect::<Vec<_>>(), [[50 - buffer, 0]]);
        assert_eq!(engine.schedule(0).unwrap()[0].start, 40 - buffer);
    }
    assert!(!engine.statistics().proven);
    engine.step(0);
    assert_eq!((engine.point(0).unwrap()[0], engine.schedule(0).unwrap()[0].start), (10, 0));

    config.set_limit(Measure::Flowtime.into(), 30).unwrap();
    let mut engine = run(&instance, &config, 100);
    engine.start_late(0).unwrap();
    assert_eq!((engine.limited_value(0, 0), engine.statistics().within_limits), (Some(30), true));
}

#[test]
fn a_late_front_is_filtered_and_sorted_again() {
    let mut has_shrunk = false;
    for seed in 0..40 {
        let mut engine = run(&drawn(seed, 12, true), &config("flowtime,cost"), 300);
        let before = engine.points();
        engine.start_late(1).unwrap();
        has_shrunk |= engine.points() < before;
        let front: Vec<_> = engine.front().map(<[i64]>::to_vec).collect();
        assert!(front.windows(2).all(|pair| pair[0][0] < pair[1][0] && pair[0][1] > pair[1][1]), "seed {seed}");
        for (index, point) in front.iter().enumerate() {
            let checked = engine.plan(index).unwrap().check().unwrap();
            let values = [Measure::Flowtime, Measure::Cost].map(|measure| checked.value(&measure.into()).unwrap());
            assert_eq!(values, point[..], "seed {seed}");
        }
    }
    assert!(has_shrunk);
}
