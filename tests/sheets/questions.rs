//! What is open is asked, with the flag that settles it, and what is wrong is refused with its place.

use crate::support::{assert_asked, assert_refused, jobs, read_tables, saved};

#[test]
fn rival_columns_are_named_and_all_questions_come_at_once() {
    let list = "Order,Gross processing time,Processing time,Needed on\nA,3,2,2026-03-02\n";
    assert_refused(
        list,
        &[],
        &["\"Gross processing time\", \"Processing time\"", "--column duration=", "--origin 2026-03-02", "--unit"],
    );
    assert_eq!(
        jobs(list, &["column=duration=processing  TIME", "origin=2026-03-02", "unit=h"]),
        "A due 24: Machine 1 2"
    );
    assert_eq!(jobs(list, &["column=duration=B", "column=due="]), "A: Machine 1 3");
    assert_refused(list, &["column=due=Neded on"], &["did you mean \"Needed on\""]);
    assert_refused("Job,Time,Due,Due\nA,1,2,3\n", &[], &["columns C, D", "--column due=C"]);
}

#[test]
fn the_order_of_day_and_month_is_asked_for() {
    let (list, flags) = ("Job,Days,Due\nA,1,02/01/2026\n", ["origin=2026-01-01"]);
    assert_refused(list, &flags, &["row 2, column \"Due\"", "--dates dmy", "--dates mdy"]);
    assert_eq!(jobs(list, &[flags[0], "dates=mdy"]), "A due 32: Machine 1 1");
    assert_refused("Job,Days,Due\nA,1,26-01-02\n", &flags, &["--dates ymd"]);
    assert_refused("Job,Days,Due\nA,1,13/01/2026\nB,1,01/13/2026\n", &flags, &["others that start with the month"]);
}

#[test]
fn numbers_that_read_two_ways_are_asked_about() {
    assert_refused("Job;Duration\nA;1.250\n", &[], &["\"1.250\"", "--decimal point"]);
    assert_eq!(jobs("Job;Duration\nA;1.250\n", &["decimal=comma"]), "A: Machine 1 1250");
    assert_eq!(jobs("Job,Duration\nA,1.250\n", &[]), "A: Machine 1 1.25");
    let serial = "Job,Hours,Due\nA,1,46083\n";
    assert_refused(serial, &[], &["2026-03-02", "--dates serial"]);
    assert_eq!(jobs(serial, &["dates=serial", "origin=2026-03-02"]), "A due 24: Machine 1 1");
    assert_eq!(jobs(serial, &["dates=numbers"]), "A due 46083: Machine 1 1");
    assert_refused("Job,Duration (min)\nA,1:30\n", &[], &["hours:minutes or minutes:seconds"]);
}

#[test]
fn a_column_that_may_not_be_a_machine_is_asked_about() {
    let list = "Job,M1,M2,M3,Boxes\nA,1,2,3,40\n";
    assert_refused(list, &[], &["--column ignore=\"Boxes\""]);
    assert_eq!(jobs(list, &["column=ignore=Boxes"]), "A: M1 1, M2 2, M3 3");
    assert_eq!(jobs(list, &["column=steps=M3,M1"]), "A: M3 3, M1 1");
    assert_refused("Job,M2,M1\nA,1,2\n", &[], &["steps=\"M2,M1\" or --column steps=\"M1,M2\""]);
    assert_eq!(jobs("Job,Step 2,Step 1\nA,1,2\n", &[]), "A: Step 1 2, Step 2 1");
    assert_refused(",J1,J2,J3\nM1,1,2,3\nM2,4,5,6\n", &[], &["turn the table"]);
}

#[test]
fn rival_sheets_are_named() {
    let book = saved(&[
        ("Notes", "Read me\nAsk the office"),
        ("Week 1", "Job,Time,Due\nA,1,5"),
        ("Week 2", "Job,Time,Due\nB,2,6"),
    ]);
    assert_refused(&book, &[], &["\"Week 1\", \"Week 2\"", "--sheet"]);
    assert_eq!(jobs(&book, &["sheet=week 2"]), "B due 6: Machine 1 2");
    assert_eq!(jobs(&book, &["sheet=Week 1", "sheet=Week 2"]), "A due 5: Machine 1 1; B due 6: Machine 1 2");
}

#[test]
fn bad_cells_and_rows_are_refused_with_their_place() {
    for (list, message) in [
        ("Job,Time,Due\n\nA,1,31.02.2026\n", "orders.csv, row 3, column \"Due\": \"31.02.2026\" is not a date"),
        ("Job,Duration\nA,1\nB,n/a\n", "row 3, column \"Duration\": \"n/a\" is not a length of time"),
        ("Job,Saw,Drill\nA,1,2\nB,3,4\nC,about 5,6\n", "row 4, column \"Saw\""),
        ("Job,Saw,Drill\nA,1,2\nB,#N/A,4\n", "the cell holds #N/A"),
        ("Job,Saw,Drill\nA,1,2\nB,inf,4\n", "is not a length of time"),
        ("Job,Duration\nA,1\nB,\n", "row 3, column \"Duration\": the duration is missing"),
        ("Job,Duration\nA,-1\n", "is negative"),
        ("Job,Duration\nA,1e300\n", "2^47"),
        ("Job,Duration,Weight\nA,1,1.5\n", "is not a weight"),
        ("Job,Duration\nA,1\nA,2\n", "row 3: job A is in row 2 too"),
        ("Job,Duration,Due\nA,1,9\nB,1,5,9\n", "row 3: it has 4 fields and the header has 3"),
        ("Job,Duration,Due\nA,1,9\nB,1,5,\n", "row 3: it has 4 fields"),
        ("Job,Duration,Note\nA,1,\"open\nB,2,x\n", "row 2: a quote"),
        ("Job,Machine,Duration,Due\nA,Saw,1,5\nA,Drill,1,6\n", "job A has another due"),
        ("Job,Step,Machine,Duration\nA,1,Saw,1\nA,1,Saw,1\n", "the same job, step and machine"),
        ("Job,Operation,Machine,Duration\nA,drill,D1,1\nA,drill,D2,1\n", "add a Step column"),
        ("Job,Sequence,Machines,Pieces\n0,0,[4 5],19116\n", "no duration column among"),
        ("A,5,7\nB,1,2\n", "no job column"),
        ("Job,Line,Time\nA,1,5\n", "--column ignore=\"Line\" if they are an order's lines"),
        ("Job,Time,Ready\nA,1,yes\n", "--column ignore=\"Ready\" passes the column over"),
        ("id,name\n0,Furnace\n", "no duration column"),
        (",red,white\nred,0,4\nwhite,1,0\n", "a matrix of setups"),
        ("Job,Machine,Duration\nA,n/a,1\n", "is no machine's name"),
        ("Job,Duration\n", "no rows under the header"),
        ("", "the file is empty"),
        ("<html><table>", "web page"),
    ] {
        assert_refused(list, &[], &[message]);
    }
}

#[test]
fn what_switches_a_row_off_or_repeats_it_is_asked_about() {
    let plant = |rest| format!("Order,Machine,Hours\nA,Saw,1\n{rest}");
    assert_asked(
        &["origin=2026-03-02"],
        &[
            ("Order,Machine,Hours,Active\nA,Saw,4,yes\nB,Saw,3,no", "which rows count"),
            ("Order,Op,Machine,Hours,Routing version\nA,10,Mill,4,1\nA,10,Saw,3,2\nA,20,Mill,3,2", "which rows count"),
            ("Order,Machine,Hours,Repeats\nA,Saw,4,3\nB,Saw,3,1", "count of runs"),
            (&plant("[Machines]\nMachine,Status\nSaw,out of service"), "cannot be used"),
            (&plant("[Maschinen]\nMaschine,Aktiv\nSaw,0"), "cannot be used"),
            (&plant("[Downtime]\nMachine,From,To,Plan\nSaw,2026-02-23 08:00,2026-02-23 12:00,weekly"), "each date"),
            (&plant("[Shifts]\nDays,From,To,Rota\nMon-Fri,06:00,14:00,even\nMon-Fri,14:00,22:00,odd"), "each date"),
            (&plant("[Shifts]\nWeek,Days,From,To\n10,Mon-Fri,06:00,14:00\n11,Mon-Fri,14:00,22:00"), "each date"),
        ],
    );
    for harmless in [
        "Order,Machine,Hours,Active,Drawing version\nA,Saw,4,yes,C\nB,Saw,3,yes,D".into(),
        plant("[Shifts]\nWeek,Date,From,To\n10,2026-03-02,06:00,14:00"),
        plant("[Maintenance]\nMachine,Day,From,To,Frequency\nSaw,Monday,09:45,10:15,weekly"),
    ] {
        read_tables(&harmless, &["origin=2026-03-02"]).unwrap();
    }
}
