//! Reading each kind of file, `convert` and `generate`.

use std::fs::File;

use crate::desk::{BRIEFLY, Desk, PRESS, Run};

const TITLE: &str = "number of jobs, number of machines, initial seed, upper bound and lower bound :";
const LIST: &str = "Order;Duration;Due\na;1;9\nb;2;9\nc;4;3\n";

fn two_of_taillards() -> String {
    ["1 2 3\n4 5 6", "10 20 30\n40 50 60"]
        .map(|times| format!("{TITLE}\n3 2 1 0 0\nprocessing times :\n{times}\n"))
        .concat()
}

#[test]
fn a_result_records_how_its_file_was_read() {
    let desk = Desk::new();
    desk.write("two.txt", two_of_taillards());
    let flags = "--instance 2 --format taillard --due 100 --shop job --objectives makespan,max-tardiness";
    desk.run(&format!("solve two.txt {BRIEFLY} {flags} -o front.json"));
    // The second machine waits for the shortest job, and is then never idle.
    assert_eq!(desk.front("front.json"), [[160, 60]]);
    desk.run("check two.txt front.json");
    desk.ends(1, "check two.txt front.json --instance 1");
}

#[test]
fn a_job_lists_flags_are_recorded_too() {
    let desk = Desk::new();
    desk.write("list.csv", "Ref;Effort;Promise\na;1;9\nb;2;9\nc;4;3\n");
    let flags = "--column job=Ref --column duration=Effort --column due=Promise --machines 2";
    desk.run(&format!("solve list.csv {BRIEFLY} {flags} -o front.json"));
    assert_eq!(desk.front("front.json"), [[4, 1]]);
    desk.run("check list.csv front.json");
}

#[test]
fn a_format_is_told_by_content_whatever_the_name() {
    let desk = Desk::new();
    let utf16 = |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let contents: [Vec<u8>; 4] = [PRESS.into(), utf16(PRESS), LIST.into(), utf16(&LIST.replace(';', "\t"))];
    for content in contents {
        desk.write("jobs.txt", content);
        desk.run(&format!("solve jobs.txt {BRIEFLY} --objectives flowtime,tardiness -o front.json"));
        assert_eq!(desk.front("front.json"), [[11, 4], [13, 2], [16, 1]]);
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let desk = Desk::new();
    let press = File::open(desk.path("press.json")).unwrap();
    let run = Run::from(desk.command("convert -").stdin(press).output().unwrap());
    assert_eq!(run.out, desk.run("convert press.json").out);
    assert!(run.out.contains("shopfront-instance/1"));
}

#[test]
fn a_plant_survives_the_way_through_a_workbook() {
    let desk = Desk::new();
    desk.run("convert plant.json -o plant.xlsx");
    desk.run(&format!("solve plant.xlsx {BRIEFLY} -o from-workbook.json"));
    desk.run("check plant.json from-workbook.json");
}

#[test]
fn every_kind_that_is_generated_can_be_solved() {
    let desk = Desk::new();
    for kind in shopfront::io::generate::Kind::ALL {
        desk.run(&format!("generate {kind} --jobs 6 --seed 3 -o made.json"));
        assert_eq!(desk.json("made.json")["jobs"].as_array().unwrap().len(), 6);
        desk.run(&format!("solve made.json {BRIEFLY} -o front.json"));
        desk.run("check made.json front.json");
    }
    desk.run("generate template -o orders.xlsx");
    desk.run(&format!("solve orders.xlsx {BRIEFLY}"));
}

#[test]
fn taillards_first_instance_has_its_published_times() {
    let desk = Desk::new();
    desk.run("generate taillard --instance 1 -o ta001.json");
    let first = desk.json("ta001.json")["jobs"][0]["operations"].as_array().unwrap().clone();
    let times: Vec<_> = first.iter().flat_map(|step| step["durations"].as_object().unwrap().values()).collect();
    assert_eq!(times, [54, 79, 16, 66, 58]);
}

#[test]
fn the_sample_line_is_what_its_recipe_makes() {
    let desk = Desk::new();
    assert!(desk.run("generate taillard --instance 81 --due-dates").out == desk.read("line.json").replace('\r', ""));
}
