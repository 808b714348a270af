use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use shopfront::io::sheet;
use shopfront::{ErrorKind, Instance, InstanceBuilder, Placement, TimeUnit};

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
