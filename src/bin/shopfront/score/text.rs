//! Runs as text: moocore's format, and tables with a header.

use std::collections::HashMap;
use std::io::Write;

use anyhow::{Context, Error, Result, ensure};
use shopfront::MAX_OBJECTIVES;

use super::fronts::{Fronts, Method, Run};
use super::number::Number;
use crate::terminal::{counted, escaped};

/// Comments that moocore passes over, and that let `score` tell methods and runs apart.
const OBJECTIVES: &str = "# objectives: ";
const METHOD: &str = "# method: ";
const NO_POINTS: &str = ": no points";

pub fn read(text: &str) -> Result<Fronts> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
    // A decimal comma between spaces then spoils its cell, instead of passing for two values.
    let separator = [';', ','].into_iter().find(|&separator| first.contains(separator));
    if !first.is_empty()
        && cells(first, separator).all(|cell| cell.parse::<f64>().is_err())
        && first.contains(char::is_alphabetic)
    {
        read_table(&text, separator.unwrap_or(if first.contains('\t') { '\t' } else { ' ' }))
    } else {
        read_sets(&text, separator)
    }
}

fn cells(line: &str, separator: Option<char>) -> impl Iterator<Item = &str> {
    let parts = line.split(move |letter: char| separator.map_or(letter.is_whitespace(), |chosen| chosen == letter));
    parts.filter(move |cell| separator.is_some() || !cell.is_empty()).map(|cell| cell.trim().trim_matches('"'))
}

fn point<'a>(cells: impl Iterator<Item = &'a str>) -> Result<Vec<Number>> {
    let point = cells.map(str::parse).collect::<Result<Vec<_>, String>>().map_err(Error::msg)?;
    ensure!(point.len() <= MAX_OBJECTIVES, "there are {} values; a point has one to four", point.len());
    Ok(point)
}

/// A point a line. Empty lines and comments end a run.
fn read_sets(text: &str, separator: Option<char>) -> Result<Fronts> {
    let (mut fronts, mut width, mut in_run) = (Fronts::default(), None, false);
    let mut method = Method { name: String::new(), runs: Vec::new() };
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let is_point = !line.is_empty() && !line.starts_with('#');
        if is_point {
            let point = point(cells(line, separator)).with_context(|| format!("line {number}"))?;
            let (found, expected) = (point.len(), *width.get_or_insert(point.len()));
            ensure!(
                found == expected,
                "line {number}: {}, where earlier lines have {expected}",
                counted(found, "value")
            );
            match method.runs.last_mut().filter(|_| in_run) {
                Some(run) => run.push(point),
                None => method.runs.push(vec![point]),
            }
        } else if let Some(name) = line.strip_prefix(METHOD) {
            fronts.methods.push(std::mem::replace(&mut method, Method { name: name.into(), runs: Vec::new() }));
        } else if let Some(names) = line.strip_prefix(OBJECTIVES) {
            fronts.objectives = names.split(',').map(|name| name.trim().into()).collect();
        } else if line.ends_with(NO_POINTS) {
            method.runs.push(Run::new());
        }
        in_run = is_point;
    }
    fronts.methods.push(method);
    fronts.methods.retain(|method| !method.runs.is_empty());
    if fronts.objectives.len() > MAX_OBJECTIVES || width.is_some_and(|width| width != fronts.objectives.len()) {
        fronts.objectives.clear();
    }
    Ok(fronts)
}

/// A point a row. Columns may say whose it is and of which run; all others that have a name are objectives.
fn read_table(text: &str, separator: char) -> Result<Fronts> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator as u8).comment(Some(b'#')).trim(csv::Trim::All).has_headers(false).flexible(true);
    let mut rows = builder.from_reader(text.as_bytes()).into_records().map(|record| {
        let record = record?;
        let cells = record.iter().filter(|cell| separator != ' ' || !cell.is_empty()).map(String::from);
        anyhow::Ok((record.position().map_or(0, csv::Position::line), cells.collect::<Vec<_>>()))
    });
    let mut rows = rows.by_ref().filter(|row| !matches!(row, Ok((_, cells)) if cells.iter().all(String::is_empty)));
    let (line, header) = rows.next().context("it holds no points")??;

    let named = |names: &[&str]| -> Vec<usize> {
        (0..header.len()).filter(|&column| names.contains(&header[column].to_lowercase().as_str())).collect()
    };
    let (owners, numbers, unnamed) = (named(&["algorithm", "method"]), named(&["run", "set", "seed"]), named(&[""]));
    let is_value = |column: &usize| ![&owners, &numbers, &unnamed].iter().any(|columns| columns.contains(column));
    let values: Vec<usize> = (0..header.len()).filter(is_value).collect();
    ensure!(
        (1..=MAX_OBJECTIVES).contains(&values.len()),
        "line {line}: as a header it names {}; give one to four, beside `algorithm` and `run`",
        counted(values.len(), "objective")
    );

    let mut fronts =
        Fronts { objectives: values.iter().map(|&column| header[column].clone()).collect(), methods: Vec::new() };
    let (mut methods, mut runs) = (HashMap::new(), HashMap::new());
    for row in rows {
        let (line, row) = row?;
        ensure!(
            row.len() == header.len(),
            "line {line}: {}, where the header has {}",
            counted(row.len(), "cell"),
            header.len()
        );
        let key = |columns: &[usize]| columns.iter().map(|&column| row[column].as_str()).collect::<Vec<_>>().join(" ");
        let owner = *methods.entry(key(&owners)).or_insert_with(|| {
            fronts.methods.push(Method { name: key(&owners), runs: Vec::new() });
            fronts.methods.len() - 1
        });
        let method = &mut fronts.methods[owner];
        let run = *runs.entry((owner, key(&numbers))).or_insert_with(|| {
            method.runs.push(Run::new());
            method.runs.len() - 1
        });
        let cells = values.iter().map(|&column| row[column].as_str());
        if !cells.clone().all(str::is_empty) {
            method.runs[run].push(point(cells).with_context(|| format!("line {line}"))?);
        }
    }
    Ok(fronts)
}

/// Writes the runs as moocore's sets, one method after another.
pub fn write_sets(objectives: &[String], methods: &[Method], first_seed: u64, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{OBJECTIVES}{}", escaped(objectives.join(",")))?;
    for method in methods {
        writeln!(out, "{METHOD}{}", escaped(&method.name))?;
        for (run, seed) in method.runs.iter().zip(first_seed..=u64::MAX) {
            writeln!(out, "# seed {seed}{}", if run.is_empty() { NO_POINTS } else { "" })?;
            for point in run {
                writeln!(out, "{}", point.iter().map(Number::to_string).collect::<Vec<_>>().join(" "))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// Writes the runs as a table. A run without points is a row without values.
pub fn write_table(objectives: &[String], methods: &[Method], first_seed: u64, out: &mut dyn Write) -> Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["algorithm".into(), "seed".into()].into_iter().chain(objectives.iter().map(escaped)))?;
    for method in methods {
        for (run, seed) in method.runs.iter().zip(first_seed..=u64::MAX) {
            let points = run.iter().map(|point| point.iter().map(Number::to_string).collect());
            for cells in points.chain(run.is_empty().then(|| vec![String::new(); objectives.len()])) {
                table.write_record([method.name.clone(), seed.to_string()].into_iter().chain(cells))?;
            }
        }
    }
    Ok(table.flush()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs(runs: &[&[[i64; 2]]]) -> Vec<Run> {
        runs.iter().map(|run| run.iter().map(|point| point.map(Number::Whole).to_vec()).collect()).collect()
    }

    #[test]
    fn every_spelling_of_two_runs_reads_alike() {
        for text in [
            "1 2\n2 1\n\n3 4",
            "# a\r\n 1\t2 \r\n2.0  1e0\r\n# b\r\n\r\n\r\n3 4\r\n\r\n",
            "1,2\r2, 1\r\r3,4",
            "run;f;g\n1;1;2\n2;3;4\n;;\n1;2;1\n",
            "\"\",\"f\",\"g\",\"set\"\n\"1\",1,2,1\n\"2\",2,1,1\n\"3\",3,4,2\n",
            "# made by hand\nf  g Run\n1  2 a\n2  1 a\n3  4 b",
        ] {
            let expected = [Method { name: String::new(), runs: runs(&[&[[1, 2], [2, 1]], &[[3, 4]]]) }];
            assert_eq!(read(text).unwrap().methods, expected, "{text:?}");
        }
    }

    #[test]
    fn a_fault_names_its_line() {
        for (text, message) in [
            ("1 2\n\n3", "line 3: 1 value, where earlier lines have 2"),
            ("1 2x\n3 4", "line 1: \"2x\" is not a number"),
            ("1,5 2,5", "line 1: \"5 2\" is not a number"),
            ("nan nan\n1 2", "line 1: \"nan\" is not a number"),
            ("1 2 3 4 5", "line 1: there are 5 values; a point has one to four"),
            ("f,g\n1,2\n3,", "line 3: \"\" is not a number"),
            ("f,g\n1,2,3", "line 2: 3 cells, where the header has 2"),
        ] {
            assert_eq!(format!("{:#}", read(text).unwrap_err()), message);
        }
    }

    #[test]
    fn what_is_written_reads_back_with_its_empty_runs() {
        let method = |name: &str, runs| Method { name: name.into(), runs };
        let methods = vec![method("auto", runs(&[&[[1, i64::MAX]], &[]])), method("ig:d=2", runs(&[&[], &[[3, 4]]]))];
        let fronts = Fronts { objectives: vec!["makespan@a b".into(), "tardiness".into()], methods };
        for write in [write_sets, write_table] {
            let mut file = Vec::new();
            write(&fronts.objectives, &fronts.methods, u64::MAX - 1, &mut file).unwrap();
            assert_eq!(read(str::from_utf8(&file).unwrap()).unwrap(), fronts);
        }
    }
}
