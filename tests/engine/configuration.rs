use shopfront::io::generate::Kind;
use shopfront::{Algorithm, Config, Engine, Parameter, Shop};

use crate::cases::{self, Case, assert_valid, generated};

#[test]
fn every_parameter_takes_its_default_and_the_ends_of_its_range_and_nothing_beyond() {
    for algorithm in Algorithm::all() {
        let mut config = Config::new();
        config.set_algorithm(algorithm.name()).unwrap();
        let names: Vec<_> = config.parameters().map(|(parameter, _)| parameter.name()).collect();
        for parameter in Parameter::common().iter().chain(algorithm.parameters()) {
            let name = parameter.name();
            assert_eq!(names.iter().filter(|&&other| other == name).count(), 1, "{name}");
            let ends = parameter.range().into_iter().flat_map(|(low, high)| [low, high]);
            for value in ends.chain([parameter.default_value()]) {
                config.set(name, &value.to_string()).unwrap();
                assert_eq!(config.get(name).unwrap(), value);
            }
            for bad in ["-1", "", "1e400", "99999999999999999999"] {
                assert!(config.set(name, bad).unwrap_err().message().starts_with(&format!("parameter {name}: ")));
                assert_eq!(config.get(name).unwrap(), parameter.default_value());
            }
        }
    }
}

#[test]
fn unknown_names_are_answered_with_the_nearest() {
    let mut config = Config::new();
    assert_eq!(config.set("sead", "1").unwrap_err().message(), r#"auto has no parameter "sead"; did you mean "seed"?"#);
    assert_eq!(
        config.set_algorithm("nsga").unwrap_err().message(),
        r#"unknown algorithm "nsga"; did you mean "nsga2"?"#
    );
    let case = Case::new(&generated(Kind::TwoAgent, None, 6, 4), "makespan@C");
    let error = Engine::new(&case.instance, &case.config).unwrap_err();
    assert_eq!(error.message(), r#"objective makespan@C: no job has the agent "C"; expected one of A, B"#);
}

#[test]
fn objectives_and_limited_values_number_at_most_four() {
    let mut config = Case::new(&generated(Kind::Flow, None, 3, 2), "makespan,flowtime,tardiness").config;
    config.set_limit("makespan".parse().unwrap(), 9).unwrap();
    config.set_limit("tardy-jobs".parse().unwrap(), 0).unwrap();
    let error = config.set_limit("deviation".parse().unwrap(), 0).unwrap_err();
    assert_eq!(
        (error.message(), config.limits().len()),
        ("objectives and limited values number 5; the most is four", 2)
    );
}

#[test]
fn a_pairing_that_makes_no_sense_is_refused_with_its_reason() {
    let instances = cases::instances();
    for (algorithm, &shop) in Algorithm::all().flat_map(|algorithm| Shop::ALL.iter().map(move |shop| (algorithm, shop)))
    {
        let mut config = Config::new();
        config.set_algorithm(algorithm.name()).unwrap();
        let made = Engine::memory_needed(instances.iter().find(|instance| instance.shop() == shop).unwrap(), &config);
        assert_eq!(made.is_ok(), algorithm.shops().contains(&shop));
        let opening = format!("{} does not run on a {shop} shop: ", algorithm.name());
        assert!(
            made.err().is_none_or(|error| error.message().strip_prefix(&opening).is_some_and(|why| !why.is_empty()))
        );
    }
}

#[test]
fn a_limit_on_another_value_is_met_and_an_impossible_one_is_approached() {
    for instance in cases::instances() {
        let best = Case::new(&instance, "makespan").run(60_000).point(0).unwrap()[0];
        for (cap, within) in [(best + (best - instance.now()) / 10, true), (1, false), (i64::MIN, false)] {
            let mut case = Case::new(&instance, "flowtime,max-tardiness");
            case.config.set_limit("makespan".parse().unwrap(), cap).unwrap();
            let mut engine = case.run(100_000);
            assert_valid(&mut engine, &case);
            assert_eq!(engine.statistics().within_limits, within, "{case}");
            for point in 0..engine.points() {
                let makespan = engine.schedule(point).unwrap().iter().map(|placement| placement.end).max();
                assert_eq!(engine.limited_value(point, 0), makespan, "{case}");
                assert!(makespan <= Some(best + (best - instance.now()) / 10), "{case}");
            }
        }
    }
}

#[test]
fn a_small_archive_says_that_it_was_full() {
    let case = Case::new(&generated(Kind::Flow, None, 30, 10), "makespan,tardiness");
    let (roomy, tight) = (case.run(300_000), case.with("archive", "3").run(300_000));
    assert!(!roomy.statistics().archive_was_full && roomy.points() > 3);
    assert!(tight.statistics().archive_was_full && tight.points() <= 3);
}
