//! Minella, Ruiz and Ciavotta (2008), flow shops: `jobs machines`; a line of `machine time` pairs a job; `Reldue`;
//! a line `release due -1 weight` a job, with -1 for none; perhaps `LB bound`.

use super::routes::Numbering;
use super::{Format, Lines};
use crate::Result;
use crate::error::error;
use crate::model::{InstanceBuilder, JobId};

pub(super) const FORMAT: Format =
    Format::new("minella_dd", "Flow shop with due dates and weights after the word Reldue", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.grid("machines", 2..=2)?;
    let mut numbering = Numbering::new(machines, 0);
    let routes = numbering.read_pairs(lines, jobs)?;
    if !lines.heading("Reldue") {
        lines.line("the word Reldue")?;
        return Err(error!(Syntax, "expected the word Reldue"));
    }
    let mut builder = numbering.build(&routes)?;
    lines.each("job", jobs, |lines, job| {
        let row = lines.row(format_args!("the due date and weight of {job}"), 4)?;
        let setters = [InstanceBuilder::set_release, InstanceBuilder::set_due, InstanceBuilder::set_weight];
        let mut given = setters.into_iter().zip([row[0], row[1], row[3]]).filter(|&(_, value)| value != -1);
        given.try_for_each(|(set, value)| set(&mut builder, JobId::new(job.index), value))
    })?;
    lines.heading("LB");
    Ok(builder)
}
