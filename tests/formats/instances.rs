use serde_json::{Value, json};
use shopfront::io::generate::{Kind, Recipe};
use shopfront::io::{MAX_FILE_SIZE, json as format};
use shopfront::{ErrorKind, Fixed, Shop, TimeUnit, Transfer};

use crate::{INSTANCE_1, assert_refused, edited, instance, read, written};

/// The text with the keys of every object in reverse order.
fn backwards(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(backwards).collect::<Vec<_>>().join(",")),
        Value::Object(members) => {
            let members = members.iter().rev().map(|(key, value)| format!("{}:{}", json!(key), backwards(value)));
            format!("{{{}}}", members.collect::<Vec<_>>().join(","))
        }
        other => other.to_string(),
    }
}

#[test]
fn the_first_releases_instance_keeps_opening() {
    let plant = read(INSTANCE_1).unwrap();
    assert_eq!((plant.shop(), plant.now(), plant.origin()), (Shop::Job, 400, Some(1_772_409_600)));
    assert_eq!((plant.time_unit(), plant.ticks_per_unit()), (Some(TimeUnit::Hour), 60));
    let (lathe, mill) = (plant.find_machine("Lathe").unwrap(), plant.find_machine("Fräse").unwrap());
    assert_eq!((lathe.shifts(), lathe.downtime()), (Some((1440, &[(360, 720), (750, 1320)][..])), &[(780, 790)][..]));
    assert_eq!((mill.ready(), mill.initial_family()), (Some(410), Some("white")));
    assert_eq!(mill.setups().collect::<Vec<_>>(), [("white", "red", 20)]);
    let job = plant.find_job("PO-17").unwrap();
    assert_eq!((job.due(), job.weight(), job.agent(), job.family()), (Some(600), 2, Some("north"), Some("red")));
    let (turn, cure) = (job.operation(0).unwrap(), job.operation(1).unwrap());
    assert_eq!(turn.durations(), [(lathe.id(), 30), (mill.id(), 35)]);
    assert_eq!((turn.name(), turn.lag(), turn.fixed()), (Some("turn"), 15, Some(Fixed::new(lathe.id(), 390, None))));
    assert!(turn.is_pausable() && !cure.is_pausable());
}

#[test]
fn what_is_read_is_written_back() {
    assert_eq!(written(&read(INSTANCE_1).unwrap()), INSTANCE_1.replace("\r\n", "\n"));
    for &kind in Kind::ALL {
        let mut recipe = Recipe::new(kind);
        recipe.jobs = Some(60);
        let text = written(&recipe.build().unwrap());
        assert_eq!(written(&read(&text).unwrap()), text, "{kind}");
    }
    let mut line = Recipe::new(Kind::Flow).build().unwrap().to_builder().unwrap();
    line.set_transfer(Transfer::NoWait);
    assert_eq!(read(&written(&line.finish().unwrap())).unwrap().transfer(), Transfer::NoWait);
}

#[test]
fn keys_may_come_in_any_order() {
    let value: Value = serde_json::from_str(INSTANCE_1).unwrap();
    for text in [value.to_string(), backwards(&value)] {
        assert_eq!(serde_json::from_str::<Value>(&written(&read(&text).unwrap())).unwrap(), value);
    }
}

#[test]
fn files_as_other_programs_save_them_read_the_same() {
    let marked = format!("\u{feff}{INSTANCE_1}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let spelled = [("\"now\": 400", "\"now\": 4.0e2"), ("\"Oven\"}", "\"Oven\", \"ready\": null}"), ("ä", "\\u00e4")];
    let files = spelled.map(|(from, to)| edited(INSTANCE_1, from, to).into_bytes()).into_iter().chain([
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(INSTANCE_1, u16::to_le_bytes),
        marked.replace('\n', "\r\n").into_bytes(),
    ]);
    for file in files {
        let plant = format::read_instance(&file).unwrap().finish().unwrap();
        assert_eq!(written(&plant), written(&read(INSTANCE_1).unwrap()));
    }
}

#[test]
fn any_name_survives_and_is_safe_to_print() {
    let name = "\"\\/\u{1b}[2J\n\u{7f}\u{9b}\u{202e}=1+1 Ø 炉 🔥";
    let value =
        json!({"machines": [{"name": name}], "jobs": [{"name": name, "operations": [{"durations": {name: 1}}]}]});
    let text = written(&instance(&value));
    assert!(!text.contains(['\u{1b}', '\u{7f}', '\u{9b}', '\u{202e}']));
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["jobs"], value["jobs"]);
    assert!(read(&text.replace('🔥', "\\ud83d\\udd25")).unwrap().find_job(name).is_some());
}

#[test]
fn a_fault_is_named_with_its_line_job_and_step() {
    for (from, to, message) in [
        (
            "\"weight\": 2",
            "\"wieght\": 2",
            "line 21, column 35: job PO-17: unknown key \"wieght\"; did you mean \"weight\"?",
        ),
        ("\"lag\": 15", "\"lag\": 1.5", "line 22, column 72: job PO-17, step 1: 1.5 is not a whole number"),
        ("\"lag\": 15", "\"lag\": 15, \"lag\": null", "job PO-17, step 1: the key \"lag\" is given twice"),
        ("\"lag\": 15", "\"lag\": \"15\"", "job PO-17, step 1: expected a whole number, found text in quotes"),
        ("\"lag\": 15", "\"lag\": -1", "line 22, column 72: job PO-17, step 1: lag -1 is negative"),
        ("{\"Lathe\": 300}", "{\"Lath\": 300}", "job PO-18, step 1: unknown machine \"Lath\"; did you mean \"Lathe\"?"),
        ("{\"Lathe\": 300}", "{\"Lathe\": 3, \"Lathe\": 3}", "job PO-18, step 1: machine Lathe is listed twice"),
        ("{\"Lathe\": 300}", "{\"Lathe\": 300,}", "JSON allows no comma before a closing bracket"),
        ("{\"white\": 45}", "{\"white\": 45, \"white\": 4}", "machine Lathe: setups: the key \"white\" is given twice"),
        ("\"white\": {\"red\": 10}", "\"red\": {}", "machine Lathe: setups: the key \"red\" is given twice"),
        ("[780, 790]", "[780]", "line 11, column 19: machine Lathe: a span is [start, end], but this has 1"),
        ("\"name\": \"PO-9\", ", "", "line 27, column 5: job number 3: the key \"name\" is missing"),
        ("Fräse", "Fra\u{308}se", "unknown machine \"Fräse\" (some accents are stored apart from their letters)"),
        ("\"PO-9\"", "9", "job number 3: expected text in quotes, found 9"),
        ("\"PO-9\"", "\"PO\\9\"", "stray backslash"),
        ("\"PO-9\"", "\"\\ud83d\"", "half of a character"),
        ("\"now\": 400", "\"now\": NaN", "line 7, column 10: expected a whole number, found NaN"),
        ("\"now\": 400,", "// today", "found a comment"),
        ("\"job\"", "\"jobs\"", "unknown shop \"jobs\"; did you mean \"job\"?"),
        ("T00:00", "T00:00Z", "without a time zone"),
        ("instance/1", "instance/2", "this release reads \"shopfront-instance/1\", not \"shopfront-instance/2\""),
        ("instance/1", "result/1", "this is a result, where an instance is needed"),
    ] {
        assert_refused(read(&edited(INSTANCE_1, from, to)), message);
    }
    assert_refused(read(&INSTANCE_1.repeat(2)), "line 31, column 1: expected the end of the file, found an object");
    assert_refused(format::read_instance(b"{\"machines\": [{\"name\": \"Fr\xe4se\"}]}"), "save the file as UTF-8");
}

#[test]
fn a_file_cut_anywhere_is_refused_with_a_line() {
    let file = INSTANCE_1.trim_end().as_bytes();
    for cut in 0..file.len() {
        let error = format::read_instance(&file[..cut]).unwrap_err();
        assert!(error.kind() == ErrorKind::Syntax && error.message().starts_with("line "), "{error}");
    }
}

#[test]
fn depth_and_size_are_bounded() {
    assert_refused(read(&format!("{{\"jobs\": {}", "[".repeat(1_000_000))), "nested more than 32 deep");
    assert_refused(read(&"[".repeat(1_000_000)), "expected an object");
    assert_refused(format::read_instance(&vec![0; MAX_FILE_SIZE + 1]), "268435457 bytes; the limit is 268435456");
}
