//! Lets a step end in the middle of a chromosome, which on a huge plant takes too long to decode at one go.

use super::Run;
use crate::pareto::Point;
use crate::shop::encoding::Encoding;

/// Scores a chromosome and offers it to the archive. Each part but the last is counted here, the last by the caller.
pub(super) async fn offer(run: &mut Run, encoding: &mut dyn Encoding, chromosome: &[u32]) -> Point {
    loop {
        if let Some(point) = encoding.score_part(chromosome) {
            run.archive
                .offer_overrunning(encoding.overrun(), &point, |solution| encoding.write_scored(chromosome, solution));
            return point;
        }
        run.spend(1).await;
    }
}
