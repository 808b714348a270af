//! Reduced costs of the assignment problem, by shortest augmenting paths (Jonker and Volgenant 1987).
//!
//! A tour is an assignment of successors, so every tour's length falls by the same amount when the costs are
//! reduced. What is left of a cost is nearly what it adds to the best tour.

use crate::model::Time;
use crate::{Result, fallible};

/// The cost of a pair that must not be assigned.
pub(super) const BARRED: Time = 1 << 60;
/// Above this size the cubic time is too much for creating an engine, and only the columns are reduced.
const MOST_SOLVED: usize = 600;

/// Subtracts a price for each row and column from a square table, so that no cost is negative.
pub(super) fn reduce(costs: &mut [Time], size: usize) -> Result<()> {
    let least = |column: usize| (0..size).map(|row| costs[row * size + column]).min().unwrap_or(0);
    let (mut columns, mut rows) = (fallible::collect((0..size).map(least))?, fallible::filled(size, 0)?);
    let mut owners: alloc::vec::Vec<Option<usize>> = fallible::filled(size, None)?;
    // For each column: its distance from the row in hand, the column before it on that path, and whether it is final.
    let mut paths = fallible::filled(size, (0, None, false))?;
    for first in 0..if size <= MOST_SOLVED { size } else { 0 } {
        paths.fill((Time::MAX, None, false));
        let (mut row, mut through, mut reached) = (first, None, 0);
        let mut end = loop {
            let mut nearest = (Time::MAX, 0);
            for (column, (distance, before, _)) in paths.iter_mut().enumerate().filter(|(_, path)| !path.2) {
                let by_row = reached + costs[row * size + column] - rows[row] - columns[column];
                if by_row < *distance {
                    (*distance, *before) = (by_row, through);
                }
                nearest = nearest.min((*distance, column));
            }
            (reached, through, paths[nearest.1].2) = (nearest.0, Some(nearest.1), true);
            match owners[nearest.1] {
                Some(owner) => row = owner,
                None => break through,
            }
        };
        rows[first] += reached;
        for (column, &(distance, ..)) in paths.iter().enumerate().filter(|(_, path)| path.2) {
            columns[column] -= reached - distance;
            owners[column].into_iter().for_each(|owner| rows[owner] += reached - distance);
        }
        while let Some(column) = end {
            end = paths[column].1;
            owners[column] = end.map_or(Some(first), |before| owners[before]);
        }
    }
    for (index, cost) in costs.iter_mut().enumerate() {
        *cost -= rows[index / size] + columns[index % size];
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_assignment_costs_nothing_and_the_others_their_excess() {
        // The six assignments cost 6, 11, 5, 9, 7 and 6; the third is the best.
        let mut costs = [4, 1, 3, 2, 0, 5, 3, 2, 2];
        reduce(&mut costs, 3).unwrap();
        let assignments = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let totals = assignments.map(|columns| (0..3).map(|row| costs[3 * row + columns[row]]).sum::<Time>());
        assert_eq!(totals, [1, 6, 0, 4, 2, 1]);
        assert!(costs.iter().all(|&cost| cost >= 0));
    }
}
