use shopfront::Shop;

use crate::support::{assert_refused, assert_says, jobs, read, saved};

#[test]
fn a_row_an_operation_is_ordered_by_its_steps() {
    let list = "Order No.,Op,Work Center,Run time\nA,20,Drill,5\nB,10,Drill,1\nA,10,Saw,3\n";
    assert_eq!(jobs(list, &[]), "A: Saw 3, Drill 5; B: Drill 1");
    assert_eq!(jobs("Job,Step,Machine,Duration\nA,Op 10,Drill,5\nA,Op 9,Saw,3\n", &[]), "A: Saw 3, Drill 5");
    assert_eq!(jobs("Job,Machine,Duration\nA,Drill,5\nB,Saw,1\nA,Saw,3\n", &[]), "A: Drill 5, Saw 3; B: Saw 1");
}

#[test]
fn a_list_or_a_repeated_step_is_a_choice_of_machines() {
    for list in ["M1|M2", "M1; M2", "\"M1, M2\"", "M1 or M2", "M1/M2", "[M1 M2]"] {
        assert_eq!(jobs(format!("Job,Machines,Duration\nA,{list},5\n"), &[]), "A: M1 5 or M2 5", "{list}");
    }
    assert_eq!(jobs("Job,Machine,Duration\nA,Press 550/1020,5\n", &[]), "A: Press 550/1020 5");
    assert_eq!(jobs("Job,Step,Machine,Duration\nA,1,M1,5\nA,1,M2,7\n", &[]), "A: M1 5 or M2 7");
}

#[test]
fn a_job_may_be_named_in_its_first_row_only() {
    assert_eq!(jobs("Job,Step,Machine,Duration,Due\nA,1,Saw,5,9\n,2,Drill,7,\n", &[]), "A due 9: Saw 5, Drill 7");
    assert_refused("Job,Step,Machine,Duration\nA,1,Saw,5\n,1,Saw,7\n", &[], &["row 3", "the job is missing"]);
}

#[test]
fn a_column_a_machine_is_a_line_unless_the_shop_is_parallel() {
    let list = "Job,Qty,Saw (min),Finish (min),Total,Due\nA,100,5,7,12,20\nB,50,-,2,2,\n";
    assert_eq!(jobs(list, &[]), "A due 20: Saw 5, Finish 7; B: Finish 2");
    assert_eq!(jobs(list, &["shop=parallel"]), "A due 20: Saw 5 or Finish 7; B: Finish 2");
    assert_eq!(jobs("Job,Cut to length,Press no. 2,Order qty\nA,5,7,9\n", &[]), "A: Cut to length 5, Press no. 2 7");
    assert_eq!(jobs("Job,Saw,Oven,Now at\nA,5,7,Saw\nB,1,2,Oven\n", &[]), "A: Saw 5, Oven 7; B: Saw 1, Oven 2");
    assert_eq!(jobs(",350,351\nA,5,7\nB,1,2\n", &[]), "A: 350 5, 351 7; B: 350 1, 351 2");
}

#[test]
fn a_column_may_be_a_stage_of_alike_machines() {
    let list = "Job,Saw,Drill\nA,5,7\n";
    assert_eq!(jobs(list, &["machines=drill=2"]), "A: Saw 5, Drill 1 7 or Drill 2 7");
    assert_eq!(read(list, &["machines=2"]).builder.finish().unwrap().shop(), Shop::HybridFlow);
    let book = saved(&[("Orders", list), ("Machines", "Machine,Stage\nSaw,\nOld,Drill\nNew,Drill")]);
    assert_eq!(jobs(book, &[]), "A: Saw 5, Old 7 or New 7");
    assert_refused(list, &["machines=Dril=2"], &["did you mean \"Drill\""]);
}

#[test]
fn one_duration_a_job_runs_on_alike_machines() {
    let list = "Job Code,Processing Time,Due Date,Start,Finish\nJ1,10,35,,\nJ2,24,25,,\n";
    assert_eq!(jobs(list, &[]), "J1 due 35: Machine 1 10; J2 due 25: Machine 1 24");
    assert_eq!(jobs("id,time\n7,10\n", &["machines=2"]), "7: Machine 1 10 or Machine 2 10");
}

#[test]
fn machines_and_times_may_stand_in_pairs_or_on_two_sheets() {
    let expected = "A: 2 5, 1 7; B: 1 3";
    assert_eq!(jobs("Job,Machine 1,Time 1,Machine 2,Time 2\nA,2,5,1,7\nB,1,3,,\n", &[]), expected);
    let (routes, times) = ("order,O2,O1\nA,1,2\nB,,1", "Time,O1,O2\nB,3,\nA,5,7");
    assert_eq!(jobs(saved(&[("Machine sequence", routes), ("Times", times)]), &[]), "B: 1 3; A: 2 5, 1 7");
    let unnamed = saved(&[("Sheet1", routes), ("Sheet2", "Job,O1,O2\nA,5,7\nB,3,")]);
    assert_refused(&unnamed, &[], &["--sheet routes=NAME"]);
    assert_eq!(jobs(&unnamed, &["sheet=routes=Sheet1"]), expected);
}

#[test]
fn optional_columns_reach_the_instance() {
    let list = "Job,Machine,Duration,Release,Weight,Customer,Family,Lag,Pausable,Setup time\n\
                A,Saw,5,2,3,north,red,4,no,1\nA,Oven,6,2,,north,blue,,,\nB,Saw,1,,,,red,,,\n";
    let instance = read(list, &["column=setup=Setup time"]).builder.finish().unwrap();
    let (first, second) = (instance.find_job("A").unwrap(), instance.find_job("B").unwrap());
    assert_eq!((first.release(), first.weight(), first.agent()), (2, 3, Some("north")));
    let steps: Vec<_> =
        first.operations().map(|it| (it.durations()[0].1, it.family(), it.lag(), it.is_pausable())).collect();
    assert_eq!(steps, [(6, Some("red"), 4, false), (6, Some("blue"), 0, true)]);
    assert_eq!((first.family(), second.family()), (None, Some("red")));
}

#[test]
fn notes_name_the_columns_used_and_ignored() {
    let list = read("Order,Hours,Priority,Weight (kg),\u{1b}[2J\nA,5,3,40,x\n", &[]);
    let notes = list.notes.join("\n");
    assert_says(&notes, &["used: job \"Order\", duration \"Hours\"", "ignored: \"Priority\", \"Weight (kg)\""]);
    assert_says(&notes, &["--column weight=\"Priority\"", "times are in hours"]);
    assert!(!notes.contains('\u{1b}'));
    assert_eq!(list.builder.finish().unwrap().jobs().next().unwrap().weight(), 1);
}
