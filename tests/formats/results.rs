use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

use serde_json::{Value, json};
use shopfront::io::generate::{Kind, Recipe};
use shopfront::io::json::{Input, ResultReader, write_result};
use shopfront::{Engine, ErrorKind, Instance, Shop};

use crate::{INSTANCE_1, RESULT_1, assert_refused, config, edited, instance, read, solved};

fn check(plant: &Instance, text: &str) -> shopfront::Result<usize> {
    ResultReader::from_bytes(text.as_bytes())?.check(plant)
}

fn result(engine: &mut Engine, input: &Input) -> Vec<u8> {
    let mut file = Vec::new();
    write_result(engine, input, &mut file).unwrap();
    file
}

/// Gives a few bytes at a time, and cannot seek.
struct Pipe<'a>(&'a [u8]);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(999).read(buffer)
    }
}

impl Seek for Pipe<'_> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::NotSeekable.into())
    }
}

#[test]
fn the_first_releases_result_keeps_opening() {
    let mut reader = ResultReader::from_bytes(RESULT_1.as_bytes()).unwrap();
    let header = reader.header();
    assert_eq!((header.version.as_deref(), header.algorithm.as_deref()), (Some("0.1.0"), Some("auto")));
    assert_eq!((header.seed, header.threads, header.evaluations), (Some(u64::MAX), Some(1), Some(100)));
    assert_eq!(
        (header.shop, header.within_limits, header.archive_was_full),
        (Some(Shop::Job), Some(true), Some(false))
    );
    assert_eq!(header.limits, [("makespan@north".parse().unwrap(), 900)]);
    assert_eq!(reader.next_point(), Ok(Some(&[825, 125][..])));
    assert_eq!(reader.next_point(), Ok(None));
    assert_eq!(reader.check(&read(INSTANCE_1).unwrap()), Ok(1));
}

#[test]
fn a_large_result_reads_back_from_memory_a_file_and_a_pipe_in_any_key_order() {
    let mut recipe = Recipe::new(Kind::Flow);
    recipe.jobs = Some(120);
    let line = recipe.build().unwrap();
    let (mut engine, mut input) = (solved(&line, "makespan,flowtime,tardiness", 20_000), Input::default());
    input.options.push(("column".into(), "due=\"Needed on\"".into()));
    let file = result(&mut engine, &input);
    let sorted = format!("\u{feff}{}", serde_json::from_slice::<Value>(&file).unwrap());
    let utf16: Vec<u8> = sorted.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(file.len() > 1 << 16);

    for bytes in [&file, sorted.as_bytes(), &utf16] {
        for reader in
            [ResultReader::from_bytes(bytes), ResultReader::new(Cursor::new(bytes)), ResultReader::new(Pipe(bytes))]
        {
            let mut reader = reader.unwrap();
            assert_eq!(
                (&reader.header().input, reader.header().evaluations),
                (&input, Some(engine.statistics().evaluations))
            );
            assert_eq!(reader.header().parameters.len(), engine.config().parameters().count());
            assert!(
                reader
                    .header()
                    .parameters
                    .iter()
                    .all(|(name, text)| engine.config().get(name).unwrap().to_string() == *text)
            );
            let entry = reader.next_schedule(&line).unwrap().unwrap();
            assert_eq!(Some(entry.values), engine.point(0));
            assert_eq!(Some(entry.schedule), engine.schedule(0));
            assert_eq!(reader.check(&line), Ok(engine.front().len()));
        }
    }
}

#[test]
fn a_result_that_misses_its_limit_says_so_and_passes() {
    let (plant, mut config) = (read(INSTANCE_1).unwrap(), config("tardiness"));
    config.set_limit("makespan".parse().unwrap(), 800).unwrap();
    let mut engine = Engine::new(&plant, &config).unwrap();
    assert_eq!(write_result(&mut engine, &Input::default(), io::sink()).unwrap_err().kind(), ErrorKind::WrongState);
    engine.step(10);
    let text = String::from_utf8(result(&mut engine, &Input::default())).unwrap();
    assert_eq!(check(&plant, &text), Ok(1));
    assert_refused(
        check(&plant, &edited(&text, "\"within_limits\": false", "\"within_limits\": true")),
        "point 1: its makespan is 825, above the limit of 800",
    );
    assert_refused(check(&plant, &edited(&text, "800", "900")), "point 1: it meets all limits");
}

#[test]
fn a_full_disk_is_an_error() {
    let mut engine = solved(&Recipe::new(Kind::Flow).build().unwrap(), "makespan", 1);
    for room in [0, 10_000] {
        let (mut disk, input) = (vec![0; room], Input::default());
        let disk: &mut dyn Write = &mut &mut disk[..];
        assert_eq!(write_result(&mut engine, &input, disk).unwrap_err().kind(), ErrorKind::Io);
    }
}

#[test]
fn a_tampered_result_is_refused_with_its_place() {
    let plant = read(INSTANCE_1).unwrap();
    for (from, to, message) in [
        ("[825, 125]", "[825, 124]", "point 1: its tardiness is given as 124, but the schedule has 125"),
        ("[825, 125]", "[825]", "point 1: it has 1 values for 2 objectives"),
        (
            "\"start\": 435",
            "\"start\": 436",
            "point 1: job PO-17, step 2: it takes 1.5 h on machine Oven, but gets 1.483 h",
        ),
        ("\"PO-9\"", "\"PO-8\"", "line 17, column 15: point 1: the instance has no job \"PO-8\""),
        ("\"PO-9\", \"step\": 1", "\"PO-9\", \"step\": 2", "job PO-9 has no step 2"),
        ("\"PO-9\", \"step\": 1", "\"PO-9\", \"step\": 0", "steps count from 1"),
        ("\"Lathe\"", "\"Lath\"", "the instance has no machine \"Lath\""),
        (", \"end\": 220", "", "the key \"end\" is missing"),
        ("\"job\",", "\"flow\",", "the result is for a flow shop, but the instance is a job shop"),
        ("@north", "@nord", "no job has the agent \"nord\"; did you mean \"north\"?"),
        ("\"front\"", "\"back\"", "this is not a result"),
        ("  ]\n}", "", "found the end of the file"),
    ] {
        assert_refused(check(&plant, &edited(&RESULT_1.replace("\r\n", "\n"), from, to)), message);
    }
    assert_refused(check(&plant, INSTANCE_1), "this is an instance, where a result is needed");
    assert_refused(check(&plant, r#"{"front": []}"#), "the front is empty");
}

#[test]
fn a_front_must_be_sorted_and_free_of_repeated_and_dominated_points() {
    let job = |name: &str| json!({"name": name, "agent": name, "operations": [{"durations": {name: 0}}]});
    let machines = ["A", "B", "C"].map(|name| json!({"name": name}));
    let plant = instance(&json!({"machines": machines, "jobs": [job("A"), job("B"), job("C")]}));
    let outcome = |points: &[[i64; 3]]| {
        let front = points.iter().map(|point| {
            let row = |(name, at)| json!({"job": name, "step": 1, "machine": name, "start": at, "end": at});
            let rows: Vec<_> = ["A", "B", "C"].iter().zip(point).map(row).collect();
            json!({"values": point, "operations": rows})
        });
        let objectives = ["makespan@A", "makespan@B", "makespan@C"];
        check(&plant, &json!({"objectives": objectives, "front": front.collect::<Vec<_>>()}).to_string())
    };
    assert_eq!(outcome(&[[1, 5, 5], [2, 9, 1], [3, 4, 6]]), Ok(3));
    assert_refused(outcome(&[[1, 5, 5], [2, 9, 1], [3, 5, 6]]), "point 3 [3, 5, 6] is dominated by point 1 [1, 5, 5]");
    assert_refused(outcome(&[[1, 5, 5], [1, 5, 5]]), "point 2 [1, 5, 5] repeats");
    assert_refused(outcome(&[[2, 9, 1], [1, 5, 5]]), "the front is not sorted");
}

#[test]
fn a_schedule_from_elsewhere_needs_no_header_and_may_say_more() {
    let mut rows = serde_json::from_str::<Value>(RESULT_1).unwrap()["front"][0]["operations"].take();
    rows[0]["operator"] = json!({"shift": ["early"]});
    let text = json!({"exported": true, "front": [{"operations": rows}]}).to_string();
    assert_eq!(check(&read(INSTANCE_1).unwrap(), &text), Ok(1));
    assert_refused(ResultReader::from_bytes(text.as_bytes()).unwrap().next_point(), "the key \"values\" is missing");
}

#[test]
fn an_earlier_schedule_loses_the_jobs_and_machines_that_are_gone() {
    let changed = read(&INSTANCE_1.replace("PO-18", "PO-19").replace("Oven", "Kiln")).unwrap();
    let mut reader = ResultReader::from_bytes(RESULT_1.as_bytes()).unwrap();
    let entry = reader.next_earlier_schedule(&changed).unwrap().unwrap();
    let machines = entry.schedule.iter().map(|placement| changed.machine(placement.machine).map(|known| known.name()));
    assert_eq!((entry.dropped, machines.collect::<Vec<_>>()), (2, vec![None, Some("Lathe"), None]));
    assert_eq!(Engine::new(&changed, &config("makespan")).unwrap().start_from(entry.schedule), Ok(()));
}
