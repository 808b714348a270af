//! Gives a file to every reader. Whatever can be read is written back, solved, checked and replanned.
//!
//! The input is an instance file and, after a line `---`, a result.

#![no_main]

use std::io::Cursor;

use libfuzzer_sys::fuzz_target;
use shopfront::io::json::{self, Input, ResultReader};
use shopfront::io::{decode, sheet, text};
use shopfront::{Algorithm, Config, Engine, Instance, InstanceBuilder, Measure};

const DIVIDER: &[u8] = b"\n---\n";
/// Larger instances are only read, so that the time goes to the readers.
const MOST_DURATIONS: usize = 200;

fuzz_target!(|bytes: &[u8]| {
    let divide = bytes.windows(DIVIDER.len()).position(|window| window == DIVIDER);
    let (file, result) = divide.map_or((bytes, bytes), |at| (&bytes[..at], &bytes[at + DIVIDER.len()..]));
    if let Ok(mut reader) = ResultReader::new(Cursor::new(result)) {
        while let Ok(Some(_)) = reader.next_point() {}
    }
    let readings = [
        json::read_instance(file),
        decode(file, None).and_then(|decoded| text::read(&decoded.text, None, None)).map(|reading| reading.builder),
        sheet::read(&[("file", file)], &sheet::Options::new()).map(|list| list.builder),
    ];
    for instance in readings.into_iter().flat_map(|reading| reading.and_then(InstanceBuilder::finish)) {
        if instance.operations().map(|operation| operation.durations().len()).sum::<usize>() <= MOST_DURATIONS {
            let text = written(&instance);
            assert_eq!(written(&json::read_instance(&text).unwrap().finish().unwrap()), text);
            solve(&instance, result, bytes.iter().map(|&byte| usize::from(byte)).sum());
        }
    }
});

fn written(instance: &Instance) -> Vec<u8> {
    let mut file = Vec::new();
    json::write_instance(instance, &mut file).unwrap();
    file
}

/// `choice` picks the algorithm, an objective, and the moment of replanning.
fn solve(instance: &Instance, earlier: &[u8], choice: usize) {
    let algorithms: Vec<_> =
        Algorithm::all().filter(|algorithm| algorithm.shops().contains(&instance.shop())).collect();
    let (mut config, measure) = (Config::new(), Measure::ALL[1 + choice % (Measure::ALL.len() - 1)]);
    config
        .set_algorithm(algorithms.get(choice / 8 % (2 * algorithms.len())).map_or("auto", |some| some.name()))
        .unwrap();
    config.set_objectives(&[Measure::Makespan.into(), measure.into()]).unwrap();
    config.set("archive", "8").unwrap();
    config.set("memory-limit", "50000000").unwrap();
    let Ok(mut engine) = Engine::new(instance, &config) else { return };

    if let Ok(mut reader) = ResultReader::from_bytes(earlier) {
        let _ = reader.check(instance);
        reader.rewind().unwrap();
        while let Ok(Some(entry)) = reader.next_earlier_schedule(instance) {
            engine.start_from_plan(entry.plan).unwrap();
            let _ = instance.replan_from(entry.plan, instance.now() + choice as i64 % 1_000);
        }
    }
    engine.step(100);
    let mut result = Vec::new();
    json::write_result(&mut engine, &Input::default(), &mut result).unwrap();
    ResultReader::from_bytes(&result).unwrap().check(instance).unwrap();

    let plan = engine.plan(0).unwrap();
    let schedule = plan.placements();
    let now = (schedule[choice % schedule.len()].start + choice as i64 % 3 - 1).max(instance.now());
    match instance.replan_from(plan, now) {
        Ok(later) => {
            let mut reader = ResultReader::from_bytes(&result).unwrap();
            reader.next_schedule(&later).unwrap().unwrap().plan.check().unwrap();
        }
        Err(error) => assert_eq!(error.kind(), shopfront::ErrorKind::TooLarge, "{error}"),
    }
}
