//! From runs to tables and pages: the part that `score` and `compare` share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use shopfront::Instance;
use shopfront::indicators::keep_non_dominated;
use shopfront::io::report::Comparison;

use super::fronts::{Fronts, Run};
use super::measures::{Measure, Reference, ranges};
use super::number::{Number, Value};
use super::ranking::{Listing, Ranking};
use crate::input;
use crate::output::{Kind, Output};
use crate::status::usage;
use crate::table::{Align, Table};
use crate::terminal::{counted, escaped, note, print};

/// What runs are measured against, and by what they are ranked.
#[derive(Debug, clap::Args)]
pub struct Scoring {
    /// The front to measure against; its runs are merged [default: the best points of all runs]
    #[arg(long, value_name = "FRONT", help_heading = SCORING)]
    reference: Option<PathBuf>,

    /// The hypervolume's far corner, in ticks [default: a fifth of the range past the worst values of --reference,
    /// or else of all runs]
    #[arg(long, value_name = "A,B", value_delimiter = ',', allow_hyphen_values = true, help_heading = SCORING)]
    reference_point: Vec<Number>,

    /// Scale each objective so that the reference front spans 0 to 1
    #[arg(long, alias = "normalize", help_heading = SCORING)]
    normalise: bool,

    /// The measure that ranks the methods
    #[arg(long, value_name = "MEASURE", default_value = "hv-ratio", ignore_case = true, help_heading = SCORING)]
    by: Measure,
}

const SCORING: &str = "Scoring";

/// What is known of the runs besides their points.
pub struct Study<'a> {
    pub title: String,
    pub facts: Vec<String>,
    pub instance: Option<&'a Instance>,
    /// Whether each run gets a row.
    pub lists_runs: bool,
    /// Those that are pages get written.
    pub outputs: &'a [Output],
}

/// Scoring that was found to fit the objectives.
pub struct Judge<'a> {
    flags: &'a Scoring,
    reference: Option<Run>,
}

impl Scoring {
    pub fn path(&self) -> Option<&Path> {
        self.reference.as_deref()
    }

    /// Reads the reference, and makes sure that it fits `fronts`, which need hold no runs yet.
    pub fn judge(&self, fronts: &mut Fronts) -> Result<Judge<'_>> {
        let reference = self.path().map(|path| {
            let mut reference = Fronts::read(path)?;
            fronts.align(&mut reference).with_context(|| input::name(path))?;
            ensure!(reference.points().next().is_some(), "{}: it holds no points", input::name(path));
            Ok(reference.points().cloned().collect::<Run>())
        });
        let (reference, given) = (reference.transpose()?, self.reference_point.len());
        match fronts.width().or(reference.as_ref().map(|front| front[0].len())) {
            Some(width) if given > 0 && given != width => {
                Err(usage(format!("--reference-point has {}, and the points have {width}", counted(given, "value"))))
            }
            _ => Ok(Judge { flags: self, reference }),
        }
    }
}

impl Judge<'_> {
    /// Prints the tables and writes the pages.
    pub fn report(&self, fronts: &Fronts, study: &Study<'_>) -> Result<()> {
        let points = fronts.points().chain(self.reference.iter().flatten()).chain([&self.flags.reference_point]);
        if points.flatten().all(|number| matches!(number, Number::Whole(_))) {
            self.report_in::<i64>(fronts, study)
        } else {
            self.report_in::<f64>(fronts, study)
        }
    }

    fn report_in<C: Value>(&self, fronts: &Fronts, study: &Study<'_>) -> Result<()> {
        let methods = fronts.methods.iter().map(|method| method.runs.iter().map(front::<C>).collect());
        let methods: Vec<Vec<Run<C>>> = methods.collect::<Result<_>>()?;
        let dropped = fronts.points().count() - methods.iter().flatten().map(Vec::len).sum::<usize>();
        if dropped > 0 {
            note!("Left out as repeated or dominated within their run: {}.", counted(dropped, "point"));
        }
        let reference = self.reference(&methods)?;
        let scores = reference.score_all(&methods, self.flags.normalise)?;
        let names = fronts.methods.iter().map(|method| method.name.as_str()).collect();
        let (ranking, basis) = (Ranking::new(names, &scores, self.flags.by), self.basis(&reference));

        let summed_up = !study.lists_runs || methods.iter().any(|runs| runs.len() > 1);
        let runs = study.lists_runs.then(|| ranking.runs());
        let summary = summed_up.then(|| [ranking.medians(), ranking.verdicts()]);
        let listings: Vec<_> = runs.into_iter().chain(summary.into_iter().flatten()).collect();
        note!("{}\n", escaped(&basis));
        let printed = show(&listings);

        for output in study.outputs.iter().filter(|output| output.kind == Kind::Html) {
            let unnamed: Vec<_> = (1..=reference.corner.len()).map(|axis| format!("objective {axis}")).collect();
            let objectives = if fronts.objectives.is_empty() { &unnamed } else { &fronts.objectives };
            let mut page = Comparison::new(&study.title, objectives, &self.flags.by.name());
            study.instance.into_iter().for_each(|instance| page.set_units(instance));
            study.facts.iter().chain([&basis]).for_each(|fact| page.add_fact(fact));
            for Listing { caption, rows, note } in listings.iter().rev().take(2) {
                page.add_table(caption, rows, &note.replace('\n', " "));
            }
            for &method in &ranking.order {
                page.add_method(
                    &fronts.methods[method].name,
                    &methods[method],
                    &ranking.values(method, self.flags.by),
                )?;
            }
            output.write(|out| Ok(page.write(out)?))?;
            note!("Wrote {}.", escaped(output.path.display()));
        }
        printed
    }

    fn reference<C: Value>(&self, methods: &[Vec<Run<C>>]) -> Result<Reference<C>> {
        // A given reference alone sets the corner, so that a run's score does not depend on its company.
        let mut points = match &self.reference {
            Some(points) => front(points)?,
            None => methods.iter().flatten().flatten().cloned().collect(),
        };
        ensure!(!points.is_empty(), "no run has a point, so there is nothing to measure against");
        let corner = match &self.flags.reference_point[..] {
            [] => ranges(points.iter()).into_iter().map(|(best, worst)| C::beyond(best, worst)).collect(),
            given => given.iter().copied().map(C::of).collect(),
        };
        keep_non_dominated(&mut points)?;
        let reference = Reference::new(points, corner)?;
        if reference.volume == 0.0 {
            note!("No point of the reference front is below the reference point in every objective.");
        }
        Ok(reference)
    }

    fn basis<C: Value>(&self, reference: &Reference<C>) -> String {
        format!(
            "Measured against {} of {}, with reference point {}{}.",
            counted(reference.front.len(), "non-dominated point"),
            self.flags.path().map_or("all runs".into(), input::name),
            reference.corner.iter().map(C::to_string).collect::<Vec<_>>().join(","),
            if self.flags.normalise { ", normalised" } else { "" }
        )
    }
}

fn front<C: Value>(run: &Run) -> Result<Run<C>> {
    let mut points = run.iter().map(|point| point.iter().copied().map(C::of).collect()).collect();
    keep_non_dominated::<C, Vec<C>>(&mut points)?;
    Ok(points)
}

/// Tables go to standard output, an empty line apart, and the words around them to standard error.
fn show(listings: &[Listing]) -> Result<()> {
    for (index, Listing { caption, rows, note }) in listings.iter().enumerate() {
        if index > 0 {
            print("\n")?;
            note!("{caption}:");
        } else if !note.is_empty() {
            note!("{caption}:");
        }
        let align = |column| if column == 0 { Align::Left } else { Align::Right };
        let mut table = Table::new(rows[0].iter().enumerate().map(|(column, title)| (title, align(column))));
        rows[1..].iter().for_each(|row| table.row(row));
        print(table)?;
        if !note.is_empty() {
            note!("{note}");
        }
    }
    Ok(())
}
