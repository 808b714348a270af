//! One schedule from a ranking of the jobs.

use crate::Result;
use crate::model::Time;
use crate::search::{Launch, decoding};
use crate::shop::Context;
use crate::shop::encoding::Scheme;
use crate::sort::Sort;

/// Dispatches the jobs by rising `key`, and those that tie as they are listed.
pub(super) async fn by_key(context: &Context, mut launch: Launch, key: impl Fn(usize) -> Time) -> Result<()> {
    let (problem, memory) = (context.problem(), &mut launch.memory);
    let mut encoding = Scheme::for_dispatching(context).encoding(context, memory)?;
    let mut ranked = memory.generated(problem.sequenced_jobs(), |job| (key(job), job as u32));
    ranked.sort_all();
    let order = memory.generated(problem.sequenced_jobs(), |place| ranked[place].1);
    let run = &mut launch.ready().await;

    decoding::offer(run, &mut *encoding, &order).await;
    run.spend(1).await;
    run.finish().await
}
