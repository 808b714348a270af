//! The notes under the table.

use crate::desk::{BRIEFLY, Desk, PRESS};

/// In the order `panel frame` all work ends at 7 and the frame is 1 late; in the other order it ends at 11, on time.
const TWO_ORDERS: &str = "Job,Saw,Drill,Due\nframe,5,1,6\npanel,1,5,20\n";

#[test]
fn weights_that_no_objective_uses_are_pointed_out_and_the_hint_works() {
    let desk = Desk::new();
    assert!(!desk.run(&format!("solve press.json {BRIEFLY}")).err.contains("weights"));
    desk.write("press.json", PRESS.replace(r#""due": 3"#, r#""due": 3, "weight": 5"#));
    let hint = "--objectives makespan,weighted-tardiness";
    assert!(desk.run(&format!("solve press.json {BRIEFLY}")).err.contains(&format!("uses them. {hint} would.")));
    for flags in [hint, "--limit weighted-tardiness=99"] {
        assert!(!desk.run(&format!("solve press.json {BRIEFLY} {flags}")).err.contains("weights"), "{flags}");
    }
}

#[test]
fn a_row_with_every_order_on_time_is_named_and_each_rows_late_orders_are_counted() {
    let desk = Desk::new();
    desk.write("two.csv", TWO_ORDERS);
    let run = desk.run(&format!("solve two.csv {BRIEFLY} --pick 1"));
    let note = "Row 2 has every order on time, and ends 4 later than row 1, which has 1 late order.";
    assert!(run.err.contains(note), "{}", run.err);
    let late: Vec<_> = run.out.lines().skip(1).map(|row| row.split_whitespace().nth(3).unwrap()).collect();
    assert_eq!(late, ["1", "0"]);
    assert!(!desk.run(&format!("solve two.csv {BRIEFLY} --pick 2")).err.contains("every order on time"));
}

#[test]
fn deviation_that_makes_an_order_late_points_to_starting_late() {
    // Around a common due date, the least deviation has one of three equal orders early, one on time and one late.
    let desk = Desk::new();
    desk.write("three.csv", "Job,Duration,Due\na,2,6\nb,2,6\nc,2,6\n");
    let run = desk.run(&format!("solve three.csv {BRIEFLY} --objectives deviation"));
    assert!(run.err.contains("makes 1 order late that could be on time"), "{}", run.err);
    assert!(run.err.contains("--objectives tardiness --start-late"), "{}", run.err);
}
