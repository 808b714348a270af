use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use shopfront::io::sheet::{self, DispatchList, HandOut, Listing, Options};
use shopfront::{ErrorKind, Instance, InstanceBuilder, Placement, Plan, Replanning, TimeUnit, WorkStatus};

/// Two jobs on a booth from 2026-03-02, with a setup between them. The second is half an hour late.
fn booth() -> shopfront::Result<(Instance, Vec<Placement>)> {
    let mut builder = InstanceBuilder::new();
    builder.set_time_unit(TimeUnit::Hour);
    builder.set_ticks_per_unit(10)?;
    builder.set_origin(1_772_409_600)?;
    let booth = builder.add_machine("Booth\u{1b}[2J")?;
    builder.set_setup(booth, "red", "white", 5)?;
    let mut schedule = Vec::new();
    for (name, family, due, start, end) in [("x;@SUM(A1)", "white", 30, 20, 35), ("=1+1", "red", 240, 0, 15)] {
        let job = builder.add_job(name)?;
        builder.set_job_family(job, family)?;
        builder.set_due(job, due)?;
        schedule.push(Placement::new(builder.add_operation(job, &[(booth, 15)])?, booth, start, end));
    }
    Ok((builder.finish()?, schedule))
}

#[test]
fn the_csv_lists_each_machines_work_in_order_with_real_dates() {
    let (instance, schedule) = booth().unwrap();
    let expected = r"Machine,Position,Job,Step,Operation,Family,Setup (h),Setup start,Start,End,Duration (h),Due,Job late by (h),Fixed
Booth\u{1b}[2J,1,'=1+1,1,,red,,,2026-03-02 00:00,2026-03-02 01:30,1.5,2026-03-02,,
Booth\u{1b}[2J,2,x;'@SUM(A1),1,,white,0.5,2026-03-02 01:30,2026-03-02 02:00,2026-03-02 03:30,1.5,2026-03-02 03:00,0.5,
";
    assert_eq!(String::from_utf8(sheet::dispatch_csv(&instance, &schedule).unwrap()).unwrap(), expected);
    assert_eq!(sheet::dispatch_csv(&instance, &schedule[1..]).unwrap_err().kind(), ErrorKind::InvalidSchedule);
}

#[test]
fn the_workbook_has_the_list_the_jobs_and_the_front_with_a_chart() {
    let (instance, schedule) = booth().unwrap();
    let objectives = ["makespan".parse().unwrap(), "tardy-jobs".parse().unwrap()];
    let bytes = sheet::dispatch_workbook(&instance, &schedule, &objectives, &[&[30, 2], &[35, 1]], 1).unwrap();
    assert!(zip::ZipArchive::new(Cursor::new(&bytes)).unwrap().by_name("xl/charts/chart1.xml").is_ok());

    let mut book = Xlsx::new(Cursor::new(bytes)).unwrap();
    assert!(book.worksheet_formula("Dispatch list").unwrap().is_empty());
    let mut rows = |sheet| -> Vec<String> {
        let spell = |cell: &Data| match cell {
            Data::DateTime(moment) => format!("day {:.4}", moment.as_f64()),
            other => other.to_string(),
        };
        book.worksheet_range(sheet)
            .unwrap()
            .rows()
            .map(|row| row.iter().map(spell).collect::<Vec<_>>().join(","))
            .collect()
    };
    assert_eq!(
        rows("Dispatch list")[1],
        "Booth\u{1b}[2J,1,=1+1,1,red,,,day 46083.0000,day 46083.0625,1.5,day 46083.0000,"
    );
    let jobs = rows("Jobs");
    assert_eq!(jobs[0], "Job,Start,End,Due,Lateness (h),Late");
    assert!(jobs[1].ends_with(",0.5,yes") && jobs[2].ends_with(",-22.5,no"), "{jobs:?}");
    assert_eq!(rows("Front"), ["Point,makespan (h),tardy-jobs,Chosen", "1,3,2,", "2,3.5,1,yes"]);
}

const ORDERS: &str = "Order,Op,Machine,Hours,Due,Part,Qty,Description\n\
    A,0010,Mill [1],4,9,007,200,=SUM(A1)\nA,0020,History,6,9,007,200,Deburr\nB,0010,Mill [1],2,30,P-2,5,Face\n";

/// [`ORDERS`] at 5, when the first step has ended, planned in the order of the rows.
fn replanned() -> shopfront::Result<(Plan, Listing)> {
    let list = sheet::read(&[("orders.csv", ORDERS.as_bytes())], &Options::new())?;
    let first = list.builder.finish()?;
    let booked = "Order,Op,Machine,Start\nA,10,Mill [1],0\nA,20,History,4\nB,10,Mill [1],6\n";
    let booked = DispatchList::read("booked.csv", booked.as_bytes(), &first, &Options::new())?;
    let later = first.replan_with(&booked.plan(&first)?, &Replanning::new(5))?.instance;
    Ok((booked.plan(&later)?, list.listing))
}

fn rows_of(bytes: &[u8], sheet: &str) -> Vec<Vec<String>> {
    let range = Xlsx::new(Cursor::new(bytes)).unwrap().worksheet_range(sheet).unwrap();
    range.rows().map(|row| row.iter().map(Data::to_string).collect()).collect()
}

#[test]
fn a_hand_out_adds_its_columns_and_sheets_after_those_of_the_plain_files() {
    let (plan, listing) = replanned().unwrap();
    let mut hand_out = HandOut::new(&plan, "Week 10").unwrap();
    hand_out.set_listing(&listing);
    let [plain, full] = [sheet::plan_csv(&plan), hand_out.csv()].map(|csv| String::from_utf8(csv.unwrap()).unwrap());
    let added: Vec<_> =
        full.lines().zip(plain.lines()).map(|(full, plain)| full.strip_prefix(plain).unwrap()).collect();
    assert_eq!(
        added[0],
        ",Operation id,Latest start (h),Change,Status,Actual start,Actual end,Remaining (h),Part,Qty,Description"
    );
    assert_eq!(added[1..3], [",0010,,,,,,,007,200,'=SUM(A1)", ",0010,28,,,,,,P-2,5,Face"]);

    let objectives = ["makespan".parse().unwrap()];
    let plain = sheet::plan_workbook(&plan, &objectives, &[&[10]], 0).unwrap();
    let full = hand_out.workbook(&objectives, &[&[10]], 0).unwrap();
    let names = Xlsx::new(Cursor::new(&full)).unwrap().sheet_names();
    assert_eq!(
        names,
        ["Dispatch list", "Jobs", "Front", "Changes", "Why late", "Delays", "Loads", "Mill _1_", "History 2"]
    );
    for name in &names[..3] {
        let kept = |(full, plain): (&Vec<String>, &Vec<String>)| full.starts_with(plain);
        assert!(rows_of(&full, name).iter().zip(&rows_of(&plain, name)).all(kept), "{name}");
    }
}

#[test]
fn a_machines_page_has_a_title_the_planners_columns_and_no_finished_work() {
    let (plan, listing) = replanned().unwrap();
    let mut hand_out = HandOut::new(&plan, "Week 10").unwrap();
    hand_out.set_listing(&listing);
    let bytes = hand_out.workbook(&["makespan".parse().unwrap()], &[&[10]], 0).unwrap();
    let page = rows_of(&bytes, "Mill _1_");
    assert_eq!([&page[0][0], &page[1][0]], ["Mill [1]", "Week 10; as of 5 h"]);
    assert_eq!(page[2][..7], ["No.", "Job", "Op", "Part", "Qty", "Description", "Start (h)"]);
    assert_eq!(page[3][..7], ["1", "B", "0010", "P-2", "5", "Face", "6"]);
    assert_eq!(page.len(), 4);
    assert!(rows_of(&bytes, "History 2")[3].contains(&"begun, late".into()));
}

#[test]
fn progress_that_is_typed_on_a_machines_page_is_read_back() {
    let (plan, _) = replanned().unwrap();
    let written =
        HandOut::new(&plan, "Week 10").unwrap().workbook(&["makespan".parse().unwrap()], &[&[10]], 0).unwrap();
    let mut edited = rust_xlsxwriter::Workbook::new();
    for name in Xlsx::new(Cursor::new(&written)).unwrap().sheet_names() {
        let mut rows = rows_of(&written, &name);
        if name == "Mill _1_" {
            let status = rows[2].iter().position(|header| header == "Status").unwrap();
            rows[3][status] = "done".into();
        }
        edited.add_worksheet().set_name(&name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    let instance = plan.instance();
    let list = DispatchList::read("back.xlsx", &edited.save_to_buffer().unwrap(), instance, &Options::new()).unwrap();
    let [(operation, progress)] = list.progress(instance)[..] else { panic!("{:?}", list.notes()) };
    assert_eq!(instance.operation(operation).unwrap().job().name(), "B");
    assert_eq!(progress.status, Some(WorkStatus::Done));
    assert_eq!(list.place(operation), Some(r#"back.xlsx, sheet "Mill _1_", row 4"#));
}

#[test]
fn awkward_names_come_back_from_a_csv_file() {
    let (instance, schedule) = booth().unwrap();
    let written = sheet::dispatch_csv(&instance, &schedule).unwrap();
    let plan = DispatchList::read("list.csv", &written, &instance, &Options::new()).unwrap().plan(&instance).unwrap();
    assert!(schedule.iter().all(|placement| plan.placement(placement.operation) == Some(*placement)));
}

#[test]
fn a_row_finds_its_step_by_what_the_list_has() {
    let orders = "Order,Step,Operation,Machine,Hours\nA,20,bore,Mill,1\nA,30,face,Mill,1\n";
    let instance =
        sheet::read(&[("orders.csv", orders.as_bytes())], &Options::new()).unwrap().builder.finish().unwrap();
    // Each list still has the step that the export has dropped.
    for (headers, steps) in [
        ("Op", ["10", "0020", "30"]),
        ("Step", ["Op 10", "Op 20", "Op 30"]),
        ("Operation", ["saw", "Bore", "face"]),
        ("Step,Operation", ["1,saw", "2,bore", "3,face"]),
        ("Seq,Op", ["1,10", "2,20", "3,30"]),
        ("Remark", ["", "", ""]),
    ] {
        let rows = steps.iter().zip([0, 4, 8]).map(|(step, start)| format!("A,{step},Mill,{start}\n"));
        let list = format!("Order,{headers},Machine,Start\n{}", rows.collect::<String>());
        let plan = DispatchList::read("own.csv", list.as_bytes(), &instance, &Options::new()).unwrap().plan(&instance);
        let plan = plan.unwrap();
        let starts: Vec<_> = instance.operations().map(|it| plan.placement(it.id()).map(|at| at.start)).collect();
        assert_eq!(starts, [Some(4), Some(8)], "{headers}");
    }
}
