use shopfront::io::generate::{Kind, taillard};
use shopfront::{Config, Engine, ErrorKind};

use crate::allocations::{counted, refusing};
use crate::cases::{self, Case, generated};

#[test]
fn the_size_told_beforehand_is_what_an_engine_holds() {
    for case in cases::all() {
        let (told, asking) = counted(|| Engine::memory_needed(&case.instance, &case.config).unwrap() as i64);
        let (engine, creating) = counted(|| case.engine());
        assert_eq!(engine.statistics().memory as i64, told, "{case}");
        // The size also allows for the solution and the times with which an old plan is mended at the start.
        let planned = case.instance.operations().any(|operation| operation.planned().is_some());
        let freed = 512 + if planned { 64 * case.instance.operations().len() as i64 } else { 0 };
        assert!((told - freed..=told).contains(&creating.held), "{case}: told {told}, holds {}", creating.held);
        assert!(asking.peak < 16 << 10, "{case}: asking took {}", asking.peak);
    }
}

#[test]
fn a_line_of_100_jobs_and_20_machines_takes_under_2_mib() {
    let bytes = Engine::memory_needed(&taillard(81, Some(1)).unwrap(), &Config::new()).unwrap();
    assert!(bytes < 2 << 20, "{bytes}");
}

#[test]
fn the_usual_plant_takes_under_64_mib() {
    let bytes = Engine::memory_needed(&generated(Kind::Plant, None, 1000, 50), &Config::new()).unwrap();
    assert!(bytes < 64 << 20, "{bytes}");
}

#[test]
fn an_engine_above_its_limit_is_refused_with_the_figure_before_it_is_made() {
    let case = Case::new(&taillard(81, None).unwrap(), "makespan,flowtime").with("memory-limit", "100000");
    let needed = Engine::memory_needed(&case.instance, &case.config).unwrap();
    let (error, tally) = counted(|| Engine::new(&case.instance, &case.config).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert_eq!(error.message(), format!("the engine needs {needed} bytes, above the memory-limit of 100000"));
    assert!(tally.peak < 100_000);
}

#[test]
fn each_failed_allocation_of_an_instance_or_engine_is_an_error_and_leaks_nothing() {
    for case in cases::all() {
        let create = || Engine::new(&case.instance.to_builder()?.finish()?, &case.config).map(drop);
        let (_, tally) = counted(create);
        assert_eq!(tally.held, 0, "{case}");
        for index in 0..tally.allocations {
            assert_eq!(refusing(index, create).map_err(|error| error.kind()), Err(ErrorKind::OutOfMemory), "{case}");
        }
    }
}
