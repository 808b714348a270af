//! Finished, cancelled, held and begun work.

use shopfront::io::sheet::{self, Options};

use crate::support::{assert_all, assert_asked, minutes};

#[test]
fn only_the_work_that_is_left_is_planned() {
    let lists = [
        "Order,Op,Machine,Minutes,Status\nA,10,Saw,5,Completed\nA,20,Mill,30,Not started\nB,10,,,Canceled",
        "Order,Op,Machine,Minutes,Status\nA,20,Mill,30,\nB,10,Saw,5,On hold\nB,20,Mill,5,Open",
        "Order,Op,Machine,Minutes,Done\nA,10,Saw,5,x\nA,20,Mill,30,",
        "Order,Op,Machine,Minutes,Actual end\nA,10,Saw,5,2026-03-01 10:00\nA,20,Mill,30,",
        "Order,Op,Machine,Minutes,% complete\nA,10,Saw,5,100\nA,20,Mill,40,25",
        "Order,Op,Machine,Hours,Hours left\nA,10,Saw,5,0\nA,20,Mill,4,0.5",
        "Order,Op,Machine,Qty,Qty done,min/pc\nA,10,Saw,50,50,1\nA,20,Mill,50,35,2",
        "Order,Machine,Order qty,Open qty,Minutes\nA,Mill,100,25,120",
        "Order,Op,Machine,Minutes,System status\nA,10,Saw,5,CNF  REL\nA,20,Mill,30,REL PRT\nB,10,Saw,1,TECO",
        "Order,Op,Machine,Minutes,Status\nA,10,Saw,5,Confirmed\nA,20,Mill,30,Partially confirmed",
        "Auftrag,AG,Maschine,Minuten,Status\nA,10,Saw,5,erledigt\nA,20,Mill,30,in Arbeit\nB,10,Saw,1,storniert",
        "Ordine,Fase,Macchina,Ore,Ore residue\nA,10,Mill,4,0.5",
        "OF,Phase,Machine,Durée (min),État\nA,10,Saw,5,Terminée\nA,20,Mill,30,À faire",
        "工单,工序号,设备,工时(分钟),状态\nA,10,Saw,5,已完成\nA,20,Mill,30,未完成",
        "Order,Saw,Mill,Paint\nA,✓,30,n/a\nB,done,done,done",
        "Order,Machine,Minutes\nA,Mill,30\nB,Saw,5\n[Order book]\nOrder,Status\nA,Released\nB,Closed\nC,Closed",
        "Order,Op,Machine,Minutes,Status,Predecessor\nA,1,Mill,30,open,B\nB,1,Saw,5,done,\nC,1,Saw,1,hold,\nD,1,Saw,1,open,C",
    ];
    assert_all(&[], minutes, &lists.map(|list| (list, "A: Mill 30")));
    assert_all(&["column=status="], minutes, &[(lists[1], "A: Mill 30; B: Saw 5, Mill 5")]);
}

#[test]
fn a_filter_keeps_or_drops_rows() {
    let list = "Order,Machine,Minutes,Plant\nA,Saw,1,North\nB,Saw,2,South\nC,Saw,3,East";
    assert_all(&["where=plant=north", "where=Plant=East"], minutes, &[(list, "A: Saw 1; C: Saw 3")]);
    assert_all(&["where=Plant!=North"], minutes, &[(list, "B: Saw 2; C: Saw 3")]);
    let unknown = "--where: no column of the job list is called \"Plnt\"; did you mean \"Plant\"?";
    assert_all(&["where=Plnt=North"], minutes, &[(list, unknown)]);
}

#[test]
fn an_unknown_status_is_asked_about() {
    assert_asked(
        &[],
        &[
            ("Order,Machine,Minutes,Status\nA,Saw,1,40\nB,Saw,1,open", "\"40\""),
            ("Order,Machine,Minutes,Situation now\nA,Saw,1,finished\nB,Saw,1,open", "Situation now"),
            ("Order,Machine,Minutes,Qty,Remaining\nA,Saw,60,8,4", "Remaining"),
        ],
    );
}

#[test]
fn for_replanning_work_keeps_its_length_and_is_reported() {
    let list = "Order,Op,Machine,Hours,Status,Actual start,Actual end,Remaining hours\n\
                A,10,Saw,3,,2026-03-02 06:00,2026-03-02 09:00,\nA,20,Mill,4,running,2026-03-02 09:00,,1\nA,30,Saw,2,,,,\n";
    let mut options = Options::new();
    options.set("origin", "2026-03-02").unwrap();
    options.keep_progress();
    let list = sheet::read(&[("orders.csv", list.as_bytes())], &options).unwrap();
    let instance = list.builder.finish().unwrap();
    let reports = instance.operations().map(|operation| list.listing.reported(operation.id()));
    let facts: Vec<_> =
        reports.map(|it| it.map(|it| (it.is_done, it.is_running, it.start, it.end, it.remaining))).collect();
    assert_eq!(minutes(&instance), "A: Saw 180, Mill 240, Saw 120");
    assert_eq!(facts, [Some((true, false, Some(6), Some(9), None)), Some((false, true, Some(9), None, Some(1))), None]);
}
