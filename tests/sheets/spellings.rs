//! Files as people save them give the same jobs as clean ones.

use crate::support::{assert_says, jobs, read};

const CLEAN: &str = "Job,Machine,Duration,Due\nA,Säge,1.5,8\nB,Säge,1200,9\n";
const JOBS: &str = "A due 8: Säge 1.5; B due 9: Säge 1200";

#[test]
fn encodings_make_no_difference() {
    let utf16: Vec<u8> =
        format!("\u{feff}{}", CLEAN.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = CLEAN.chars().map(|letter| letter as u8).collect();
    for bytes in [format!("\u{feff}{CLEAN}").into_bytes(), utf16, latin.clone()] {
        assert_eq!(jobs(bytes, &[]), JOBS);
    }
    assert_says(&read(latin, &[]).notes.concat(), &["windows-1252", "--encoding"]);
    assert_eq!(jobs(b"Job,Machine,Time\nA,\xcf\xe5\xf7\xfc,1\n", &["encoding=cp1251"]), "A: Печь 1");
}

#[test]
fn separators_titles_totals_and_padding_make_no_difference() {
    for list in [
        "Job;Machine;Duration;Due\r\nA;Säge;1,5;8\r\nB;Säge;1.200,0;9\r\n;;;\r\n",
        "sep=|\nJob|Machine|Duration|Due\rA|Säge|1.5|8\rB|Säge|1 200|9",
        "JOB , \"machine\", Dura tion,DUE\n A\u{a0}, \"Sa\u{308}ge\", １.５, 8.0\n\n  \nB,SÄGE.\0, \"1,200\", 9e0\n",
        "Orders for week 10\nExported,2026-03-01\nCustomer,all\n\nJob,Machine,Duration,Due\nA,Säge,1.5,8\nB,Säge,1200,9\nTotal,,1201.5,17\n\nPrinted on Monday\n",
        "Order,,Times,\nJob,Machine,Duration,Due\n,,-,-\nA,Säge,1.5,8\nA Total,,1.5,\nJob,Machine,Duration,Due\nB,Säge,1200,9\n,,1201.5,\n",
        "```csv\nDue,Duration,Remarks,Machine,Job\n8,1.5,\"two\nlines\",Säge,=\"A\"\n9,1200,3\" pipe,Säge,B\n```\n",
    ] {
        assert_eq!(jobs(list, &[]), JOBS, "{list}");
    }
}

#[test]
fn a_job_called_total_is_a_job_if_it_has_a_machine() {
    assert_eq!(jobs("Job,Machine,Duration\nA,Saw,1\nTotal,Saw,2\n", &[]), "A: Saw 1; Total: Saw 2");
}

#[test]
fn decimals_and_clock_times_become_whole_ticks_without_loss() {
    let ticks = |list: &str, flags: &[&str]| {
        let instance = read(list, flags).builder.finish().unwrap();
        (instance.ticks_per_unit(), instance.operations().map(|it| it.durations()[0].1).collect::<Vec<_>>())
    };
    assert_eq!(ticks("Job;Duration\nA;1,5\nB;32.11\n", &[]), (100, vec![150, 3_211]));
    assert_eq!(ticks("Job,Duration\nA,1:20\nB,2\n", &["unit=hour"]), (60, vec![80, 120]));
    assert_eq!(ticks("Job,Duration\nA,1:30\nB,0:45\n", &[]), (1, vec![90, 45]));
    assert_eq!(ticks("Job,Duration (mm:ss)\nA,1:30\n", &["unit=second"]), (1, vec![90]));
    assert_eq!(ticks("Job,Duration,UoM\nA,2,hrs\nB,30,MIN.\n", &[]), (1, vec![120, 30]));
    assert_eq!(ticks("Job,Duration\n,[h]\nA,2\n", &["unit=minute"]), (1, vec![120]));
    assert_eq!(ticks("Job,Duration\nA,0.142857142857143\n", &[]), (1_000_000, vec![142_857]));
}

#[test]
fn a_date_without_a_time_is_due_at_its_end_and_released_at_its_start() {
    for day in ["2026-03-14", "14.03.2026", "3/14/2026", "14 Mar 2026", "20260314"] {
        let list = format!("Job,Duration,Release,Due\nA,1,{day},{day}\n");
        let instance = read(list, &["unit=hour", "origin=2026-03-13T06:00"]).builder.finish().unwrap();
        assert_eq!(instance.jobs().map(|job| (job.release(), job.due())).next(), Some((18, Some(42))), "{day}");
    }
}

#[test]
fn one_date_settles_the_order_for_its_column() {
    let flags = ["unit=day", "origin=2026-01-01"];
    assert_eq!(
        jobs("Job,Duration,Due\nA,1,02/01/2026\nB,1,13/01/2026\n", &flags),
        "A due 2: Machine 1 1; B due 13: Machine 1 1"
    );
    assert_eq!(
        jobs("Job,Duration,Due\nA,1,02/01/2026\nB,1,01/13/2026\n", &flags),
        "A due 32: Machine 1 1; B due 13: Machine 1 1"
    );
}

#[test]
fn release_dates_for_all_jobs_make_an_origin() {
    assert_eq!(jobs("Job,Hours,Release,Due\nA,1,2026-03-02 08:00,2026-03-02 12:30\n", &[]), "A due 12.5: Machine 1 1");
}

#[test]
fn headers_tell_a_chinese_or_japanese_code_page() {
    let encoded = |encoding: &'static encoding_rs::Encoding, text: &str| encoding.encode(text).0.into_owned();
    assert_eq!(jobs(encoded(encoding_rs::GBK, "工单,设备,工时\nW1,锯床,5\n"), &[]), "W1: 锯床 5");
    assert_eq!(jobs(encoded(encoding_rs::SHIFT_JIS, "製番,設備,加工時間\nW1,旋盤,5\n"), &[]), "W1: 旋盤 5");
    let names_only = read(encoded(encoding_rs::GBK, "Job,Machine,Time\nW1,加工中心,5\n"), &[]);
    assert_says(&names_only.notes.concat(), &["--encoding gbk"]);
}
