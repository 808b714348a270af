use shopfront::io::sheet::{self, Clock, JobList, Options};
use shopfront::{Instance, Job, Operation};

/// `flags` are like `unit=hour`.
pub fn read_files(files: &[(&str, &[u8])], flags: &[&str]) -> shopfront::Result<JobList> {
    let mut options = Options::new();
    for (name, value) in flags.iter().map(|flag| flag.split_once('=').unwrap()) {
        options.set(name, value)?;
    }
    sheet::read(files, &options)
}

pub fn plant(files: &[(&str, &str)], flags: &[&str]) -> Instance {
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    read_files(&files, flags).unwrap().builder.finish().unwrap()
}

pub fn read(content: impl AsRef<[u8]>, flags: &[&str]) -> JobList {
    read_files(&[("orders.csv", content.as_ref())], flags).unwrap()
}

/// The jobs that a file holds, as [`outline`] spells them.
pub fn jobs(content: impl AsRef<[u8]>, flags: &[&str]) -> String {
    outline(&read(content, flags).builder.finish().unwrap())
}

/// Like `A due 8: Saw 1.5, Drill 1 2 or Drill 2 3; B: Saw 1`, in the instance's unit.
pub fn outline(instance: &Instance) -> String {
    let clock = Clock::new(instance);
    let step = |operation: Operation<'_>| {
        let on = |&(machine, ticks)| format!("{} {}", instance.machine(machine).unwrap().name(), clock.amount(ticks));
        operation.durations().iter().map(on).collect::<Vec<_>>().join(" or ")
    };
    let job = |job: Job<'_>| {
        let due = job.due().map(|due| format!(" due {}", clock.amount(due))).unwrap_or_default();
        format!("{}{due}: {}", job.name(), job.operations().map(step).collect::<Vec<_>>().join(", "))
    };
    instance.jobs().map(job).collect::<Vec<_>>().join("; ")
}

#[track_caller]
pub fn assert_says(message: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(message.contains(part), "no {part:?} in {message:?}"));
}

#[track_caller]
pub fn assert_refused(content: impl AsRef<[u8]>, flags: &[&str], parts: &[&str]) {
    match read_files(&[("orders.csv", content.as_ref())], flags) {
        Ok(list) => panic!("{parts:?} expected, but it was read: {:?}", list.notes),
        Err(error) => assert_says(error.message(), parts),
    }
}

/// A workbook of `(name, rows)`, with `,` between cells. What parses as a number is stored as one.
pub fn workbook(sheets: &[(&str, &str)]) -> rust_xlsxwriter::Workbook {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        for (line, row) in rows.lines().zip(0..) {
            for (text, column) in line.split(',').zip(0..) {
                match text.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, text).unwrap(),
                };
            }
        }
    }
    workbook
}

pub fn saved(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook(sheets).save_to_buffer().unwrap()
}
