//! Pan, Ruiz and Alfaro-Fernández (2017), hybrid flow shops: `jobs`; `stages`; the machines in each stage; a line
//! of times a job.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::staged_shop;
use crate::model::{InstanceBuilder, Shop};

pub(super) const FORMAT: Format = Format::new("pan_ruiz_alfaro", "Hybrid flow shop, a line a job", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, count) = lines.stacked_grid("stages")?;
    let stages = lines.stages(jobs, count)?;
    let times = lines.matrix("job", jobs, count)?;
    staged_shop(Shop::HybridFlow, jobs, &stages, |job, stage, _| times[job][stage])
}
