//! From a chromosome to its point and its solution.

use crate::model::Time;
use crate::pareto::Point;

/// Decodes chromosomes.
pub(crate) trait Encoding: Send {
    /// How many chromosomes make a small piece of work. It is the same on every vector level.
    fn slice(&self) -> usize;

    /// Does a small piece of the work on a chromosome, which is all of it unless the plant is huge. Until it has given
    /// the point, nothing else may be asked of the encoding.
    fn score_part(&mut self, chromosome: &[u32]) -> Option<Point>;

    /// The overrun of the chromosome last scored. Where there are deadlines, a slice is one chromosome.
    fn overrun(&self) -> Time {
        0
    }

    /// Writes the solution that the chromosome last scored stands for.
    fn write_scored(&mut self, chromosome: &[u32], solution: &mut [u32]);

    fn score(&mut self, chromosome: &[u32]) -> Point {
        loop {
            if let Some(point) = self.score_part(chromosome) {
                return point;
            }
        }
    }

    /// Scores at most a slice of chromosomes that lie end to end, one for each of `points`.
    fn score_batch(&mut self, chromosomes: &[u32], points: &mut [Point]) {
        let width = chromosomes.len() / points.len().max(1);
        for (index, point) in points.iter_mut().enumerate() {
            *point = self.score(&chromosomes[index * width..][..width]);
        }
    }

    /// Writes the solution that any chromosome stands for.
    fn write_solution(&mut self, chromosome: &[u32], solution: &mut [u32]) {
        self.score(chromosome);
        self.write_scored(chromosome, solution);
    }
}
