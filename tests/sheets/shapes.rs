//! Lists that are not one tidy row an operation.

use crate::support::{assert_all, assert_asked, minutes};

#[test]
fn rows_find_their_jobs_and_steps() {
    assert_all(
        &[],
        minutes,
        &[
            ("Saw,Drill\n3,5\n4,1", "Job 1: Saw 3, Drill 5; Job 2: Saw 4, Drill 1"),
            ("Step,Machine,Time\n1,Saw,3\n2,Drill,5\n1,Saw,4", "Job 1: Saw 3, Drill 5; Job 2: Saw 4"),
            ("Thing,Saw,Drill\nDoor,3,5", "Door: Saw 3, Drill 5"),
            ("Order,Item,Op,Machine,Time\nA,P,10,Saw,1\nA,Q,10,Mill,2", "A / P: Saw 1; A / Q: Mill 2"),
            ("Order,Part,Saw,Mill\nA,P,1,2\nA,Q,3,4", "A / P: Saw 1, Mill 2; A / Q: Saw 3, Mill 4"),
            ("Order,Op,Machine,Time\nA,10,Saw,1\nA,,Mill,2\nA,20,Oven,3", "A: Saw 1, Mill 2, Oven 3"),
            ("Order,Seq,Operation,Machine,Time\nA,0,Cut,Saw,1\nA,0,Bend,Brake,2", "A: Saw 1, Brake 2"),
            (
                "Order,Seq,Operation,Machine,Time\nA,1,Cut,Saw,1\nA,2,Paint,Booth,2\nA,2,Label,Printer,3\nA,3,Pack,Bench,4",
                "A: Bench 4; A / 1 Cut: Saw 1; A / 2 Paint: Booth 2; A / 2 Label: Printer 3",
            ),
            (
                "Order,Zeichnung,Index,Sägen,Fräsen\nA,4711,2,3,4\nSumme,,,3,4\nKapazität,,,40,40",
                "A: Sägen 3, Fräsen 4",
            ),
            ("Order,Saw,Mill\nPO-1,1,2\nPO-2,3,4\nAll together,4,6", "PO-1: Saw 1, Mill 2; PO-2: Saw 3, Mill 4"),
            ("Order,Cutting,Drawing,Cooling,Finish\nA,1,2,3,4", "A: Cutting 1, Drawing 2, Cooling 3, Finish 4"),
            ("Order,Saw,Mill\nA,1,2\nAverage,1,2\nMax,1,2\nHours available,40,40", "A: Saw 1, Mill 2"),
            ("Order,Machine,Time\nA,Saw,1\nSaw total,Saw,1", "A: Saw 1"),
            (
                "Order,Part,Op,Machine,Time\nA,P,10,Saw,1\n,,20,Mill,2\n,Q,10,Saw,3",
                "A / P: Saw 1, Mill 2; A / Q: Saw 3",
            ),
            ("Order,Haas,Okuma,Mori\nA,1,2,3", "A: Haas 1, Okuma 2, Mori 3"),
            ("Order,Op,Machine,Minutes,Lag\nA,10,Saw,1,5\nA,20,Mill,2,60", "A: Saw 1, Mill 2, (waiting) 60"),
        ],
    );
    assert_all(
        &["shop=parallel"],
        minutes,
        &[("Job,Lathe,Mill,Router\nA,n/a,0,9\nB,X,4,7", "A: Router 9; B: Mill 4 or Router 7")],
    );
}

#[test]
fn due_dates_come_as_weeks_by_step_with_offsets_and_as_none() {
    assert_all(
        &["origin=2026-03-02T00:00+01:00"],
        minutes,
        &[
            ("Job,Minutes,Due week\nA,1,10", "A due 10080: Machine 1 1"),
            ("Job,Minutes,Due\nA,1,2026-W10\nB,1,KW 11", "A due 10080: Machine 1 1; B due 20160: Machine 1 1"),
            (
                "Job,Minutes,Due\nA,1,03.03.2026\nB,1,31.12.9999\nC,1,00.00.0000",
                "A due 2880: Machine 1 1; B: Machine 1 1; C: Machine 1 1",
            ),
            (
                "Job,Minutes,Due\nA,1,2026-03-02T06:00Z\nB,1,2026-03-02T06:00-05:00",
                "A due 420: Machine 1 1; B due 720: Machine 1 1",
            ),
            ("Job,Op,Machine,Minutes,Due\nA,20,M,1,2026-03-03\nA,10,M,2,2026-03-02", "A due 2880: M 2, M 1"),
        ],
    );
}

#[test]
fn a_column_of_numbers_or_dates_is_not_taken_or_left_on_trust() {
    assert_asked(
        &["origin=2026-03-02", "unit=minute"],
        &[
            ("Order,Bay,Cutting,Bending\nA,4,20,30", "Bay"),
            ("Order,Alpha,Beta,Gamma\nA,700123,20,30", "Alpha"),
            ("Order,Hours,Wanted\nA,4,2026-03-09", "Wanted"),
            ("Order,Duration\nA,02:30", "mm:ss"),
        ],
    );
}
