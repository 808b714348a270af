use shopfront::io::sheet::{self, Clock, JobList, Options};
use shopfront::{Instance, Job, Operation, TimeUnit};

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
    outline_with(instance, |ticks| Clock::new(instance).amount(ticks))
}

fn outline_with(instance: &Instance, amount: impl Fn(i64) -> String) -> String {
    let step = |operation: Operation<'_>| {
        let on = |&(machine, ticks)| format!("{} {}", instance.machine(machine).unwrap().name(), amount(ticks));
        operation.durations().iter().map(on).collect::<Vec<_>>().join(" or ")
    };
    let job = |job: Job<'_>| {
        let due = job.due().map(|due| format!(" due {}", amount(due))).unwrap_or_default();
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

/// Tables as one text: each but the first starts with a line like `[Shifts]`. A lone one is a CSV file.
fn files(tables: &str) -> Vec<(String, String)> {
    let named = tables.split("\n[").skip(1).map(|table| table.split_once("]\n").unwrap());
    let all = [("orders", tables.split("\n[").next().unwrap())].into_iter().chain(named);
    all.map(|(name, rows)| (format!("{name}.csv"), rows.to_owned())).collect()
}

pub fn read_tables(tables: &str, flags: &[&str]) -> shopfront::Result<JobList> {
    let files = files(tables);
    read_files(&Vec::from_iter(files.iter().map(|(name, rows)| (&name[..], rows.as_bytes()))), flags)
}

/// Holds what `show` says of each plant to its expected text, and reports all that differ.
#[track_caller]
pub fn assert_all(flags: &[&str], show: impl Fn(&Instance) -> String, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(tables, expected)| {
        let instance = read_tables(tables, flags).and_then(|list| list.builder.finish());
        let found = instance.map_or_else(|error| error.to_string(), |instance| show(&instance));
        (found != expected).then(|| format!("{tables}\n  gives {found}\n  and not {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

/// The flags that a message offers, as [`read_files`] takes them. Those with a placeholder are left out.
fn offered(message: &str) -> Vec<String> {
    let flag = |text: &str| {
        let (name, rest) = text.split_once(' ')?;
        let mut is_quoted = false;
        let ends = |letter: char| {
            is_quoted ^= letter == '"';
            !is_quoted && matches!(letter, ' ' | ',' | ';')
        };
        let value = rest[..rest.find(ends).unwrap_or(rest.len())].trim_end_matches('.').replace('"', "");
        (!["HEADER", "FILE", "ROLE", "NAME"].iter().any(|word| value.contains(word))).then(|| format!("{name}={value}"))
    };
    message.split("--").skip(1).filter_map(flag).collect()
}

/// Each plant must be refused with a message that has the word, and must be read with each flag that is offered.
#[track_caller]
pub fn assert_asked(flags: &[&str], cases: &[(&str, &str)]) {
    let fault = |&(tables, word): &(&str, &str)| {
        let Err(error) = read_tables(tables, flags) else { return Some(format!("{tables}\n  is read\n")) };
        let offers = offered(error.message());
        let fails = |offer: &String| {
            let read = read_tables(tables, &[flags, &[offer]].concat()).and_then(|list| list.builder.finish());
            read.err().map(|error| format!("{tables}\n  with {offer} gives {error}\n"))
        };
        let is_apt = error.message().contains(word) && !offers.is_empty();
        if is_apt { offers.iter().find_map(fails) } else { Some(format!("{tables}\n  gives {error}\n")) }
    };
    let faults: String = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{faults}");
}

/// Like `A: Saw 90`, in minutes if the instance has a unit.
pub fn minutes(instance: &Instance) -> String {
    let seconds = instance.time_unit().map_or(60, TimeUnit::seconds);
    let amount = |ticks: i64| (ticks * seconds) as f64 / (60 * instance.ticks_per_unit()) as f64;
    outline_with(instance, |ticks| amount(ticks).to_string())
}
