//! Carlier and Néron (2000), hybrid flow shops: `jobs stages`; the machines in each stage; a line of times a stage.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::staged_shop;
use crate::model::{InstanceBuilder, Shop};

pub(super) const FORMAT: Format = Format::new("carlier_neron", "Hybrid flow shop, a line a stage", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, count) = lines.grid("stages", 2..=2)?;
    let stages = lines.stages(jobs, count)?;
    let times = lines.matrix("stage", count, jobs)?;
    staged_shop(Shop::HybridFlow, jobs, &stages, |job, stage, _| times[stage][job])
}
