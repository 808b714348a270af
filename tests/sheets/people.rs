//! People, tools and assemblies as a planner types them, and the lists that are handed out.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use serde_json::json;
use shopfront::Plan;
use shopfront::io::{json, sheet};

use crate::round_trip::as_json;
use crate::support::{assert_says, read_files, saved};

const TYPED: [(&str, &str); 6] = [
    (
        "Orders",
        "Order,Op,Machine,Minutes,Deadline,Must end by\nBike,10,Press,20,90,100\nBike,20,Bench,30\nFrame,10,Press,5",
    ),
    ("Staff", "Person or tool,Capacity,Shifts\nAnn,2,06:00-14:00\nBob\nJig 4"),
    ("Needs", "Machine,Setups of,Job,Step,One of\nall,,,,ann or Bob\n,Press,,,Bob\n,,Bike,20,Jig 4\n,,Frame,,Jig 4"),
    ("Assemblies", "Job,Step,After\nBike,,Frame"),
    ("Holidays", "Person or tool,Date\nAnn | Bob,2026-03-03"),
    ("Overtime", "Machine,From,To\nBench,2026-03-02 14:00,2026-03-02 15:00"),
];

fn typed(from: &str, to: &str) -> shopfront::Result<shopfront::Instance> {
    let sheets = TYPED.map(|(name, rows)| (name, rows.replacen(from, to, 1)));
    let book = saved(&sheets.each_ref().map(|(name, rows)| (*name, &rows[..])));
    read_files(&[("plant.xlsx", &book)], &["origin=2026-03-02"])?.builder.finish()
}

#[test]
fn people_needs_and_parts_are_read_as_a_planner_types_them() {
    let plant = as_json(&typed("", "").unwrap());
    let away = json!([[1440, 2880]]);
    let ann = json!({"name": "Ann", "capacity": 2, "shifts": {"period": 1440, "open": [[360, 840]]}, "downtime": away});
    assert_eq!(plant["resources"], json!([ann, {"name": "Bob", "downtime": away}, {"name": "Jig 4"}]));
    let operator = json!([{"from": ["Ann", "Bob"]}]);
    let jig = json!([{"from": ["Jig 4"]}]);
    assert_eq!(
        plant["machines"],
        json!([{"name": "Press", "needs": operator, "setup_needs": [{"from": ["Bob"]}]},
               {"name": "Bench", "needs": operator, "overtime": [[840, 900]]}])
    );
    assert_eq!(
        plant["jobs"],
        json!([{"name": "Bike", "due": 90, "deadline": 100, "operations": [
                   {"id": "10", "durations": {"Press": 20}, "after": ["Frame"]}, {"id": "20", "durations": {"Bench": 30}, "needs": jig}]},
               {"name": "Frame", "operations": [{"id": "10", "durations": {"Press": 5}, "needs": jig}]}])
    );
}

#[test]
fn a_mistake_is_refused_at_its_cell() {
    for (from, to, parts) in [
        (",Press,,,Bob", ",Press,,,Bop", ["\"Needs\", row 3, column \"One of\"", "did you mean \"Bob\"?"]),
        (",Press,,,Bob", "Press,Press,,,Bob", ["\"Needs\", row 3", "say whose need it is"]),
        (",Press,,,Bob", ",Press,,10,Bob", ["\"Needs\", row 3, column \"Step\"", "a step needs its job"]),
        ("Bike,20,Jig", "Bike,2,Jig", ["\"Needs\", row 4, column \"Step\"", "job Bike has no step 2"]),
        ("Bike,,Frame", "Bike,,Fram", ["\"Assemblies\", row 2, column \"After\"", "did you mean \"Frame\"?"]),
        ("Ann,2,", "Ann,1.5,", ["\"Staff\", row 2, column \"Capacity\"", "is not a whole number from"]),
        ("Must end by\nBike,10,Press,20,90,100", "One of\nBike,10,Press,20,90,Anne", ["\"Orders\", row 2", "\"Ann\"?"]),
        ("Shifts\nAnn,2,06:00-14:00", "Job\nAnn,2,Bike", ["\"Staff\"", "needs are not read from \"Job\""]),
        ("Ann | Bob,", ",", ["\"Holidays\", row 2", "the person or tool is missing"]),
    ] {
        assert_says(typed(from, to).unwrap_err().message(), &parts);
    }
}

fn workshop_plan() -> Plan {
    let workshop = json::read_instance(include_bytes!("../formats/fixtures/workshop.json")).unwrap().finish().unwrap();
    let mut result = json::ResultReader::from_bytes(include_bytes!("../formats/fixtures/workshop-plan.json")).unwrap();
    let mut plan = Plan::new(&workshop).unwrap();
    plan.copy_from(result.next_schedule(&workshop).unwrap().unwrap().plan).unwrap();
    plan
}

#[test]
fn the_dispatch_list_names_resources_and_missed_deadlines_after_its_other_columns() {
    let csv = String::from_utf8(sheet::plan_csv(&workshop_plan()).unwrap()).unwrap();
    let ends: Vec<_> = csv.lines().map(|line| line.splitn(14, ',').last().unwrap()).collect();
    let expected = [
        "Fixed,Resources,Setup resources,Setup end,Deadline missed by (min)",
        "yes,Fitters,,,",
        ",\"Fitters, Jig\",Setter,2026-03-02 07:45,",
        ",Fitters,,,",
        ",Fitters,,,20",
    ];
    assert_eq!(ends, expected);
}

#[test]
fn the_workbook_has_a_list_for_each_resource_on_a_page_of_its_own() {
    let bytes = sheet::plan_workbook(&workshop_plan(), &["makespan".parse().unwrap()], &[&[1820]], 0).unwrap();
    let mut package = zip::ZipArchive::new(Cursor::new(&bytes)).unwrap();
    let xml = std::io::read_to_string(package.by_name("xl/worksheets/sheet4.xml").unwrap()).unwrap();
    assert_says(&xml, &["<brk id=\"5\"", "<brk id=\"6\""]);

    let mut book = Xlsx::new(Cursor::new(&bytes)).unwrap();
    assert_eq!(book.sheet_names(), ["Dispatch list", "Jobs", "Front", "People and tools"]);
    let tasks = book.worksheet_range("People and tools").unwrap();
    let untimed = |row: &[calamine::Data]| [0, 1, 2, 3, 4, 5, 8].map(|column| row[column].to_string()).join(",");
    let expected = [
        "Person or tool,Position,Task,Machine,Job,Step,Amount",
        "Fitters,1,work,Press,Frame,1,",
        "Fitters,2,work,Bench,Wheel,1,2",
        "Fitters,3,work,Press,Bike,1,",
        "Fitters,4,work,Bench,Bike,2,",
        "Setter,1,setup,Press,Bike,1,",
        "Jig,1,work,Press,Bike,1,",
    ];
    assert_eq!(Vec::from_iter(tasks.rows().map(untimed)), expected);
}
