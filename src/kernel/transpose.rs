//! Turns one row of a table for each lane into one vector for each column.

use super::lanes::{Lanes, MOST_LANES};

/// Lane `l` of `columns[c]` becomes `cells[rows[l] + c]`. `cells` must go on for [`MOST_LANES`] past the end of each
/// row. It is to be called with the instructions enabled.
///
/// It takes 128 bits of each row at a time. A whole square of 32 vectors would not fit the registers.
#[inline(always)]
pub(crate) fn gather<V: Lanes>(token: V::Token, cells: &[V::Cell], rows: &[u32; MOST_LANES], columns: &mut [V]) {
    let side = (16 / size_of::<V::Cell>()).min(V::LEN);
    for (block, columns) in columns.chunks_mut(side).enumerate() {
        let (cells, mut square) = (&cells[block * side..], [V::splat(token, 0); 8]);
        for (first, vector) in square.iter_mut().enumerate().take(side) {
            *vector = match V::LEN / side {
                1 => V::load(token, &cells[rows[first] as usize..]),
                2 => merged(token, cells, rows[first], rows[first + side]),
                _ => {
                    let even: V = merged(token, cells, rows[first], rows[first + 2 * side]);
                    even.interleave(merged(token, cells, rows[first + side], rows[first + 3 * side])).0
                }
            };
        }
        interleave_halves::<V, 4>(&mut square, side);
        interleave_halves::<V, 2>(&mut square, side);
        interleave_halves::<V, 1>(&mut square, side);
        for (index, vector) in square.into_iter().enumerate().take(side) {
            if let Some(column) = columns.get_mut(index) {
                *column = vector;
            }
        }
    }
}

/// The first cells of two rows, in turn.
#[inline(always)]
fn merged<V: Lanes>(token: V::Token, cells: &[V::Cell], first: u32, second: u32) -> V {
    V::load(token, &cells[first as usize..]).interleave(V::load(token, &cells[second as usize..])).0
}

/// One round on the first `side` vectors: each group of `2 × HALF` splits its columns between its halves.
#[inline(always)]
fn interleave_halves<V: Lanes, const HALF: usize>(square: &mut [V; 8], side: usize) {
    for group in 0..side / (2 * HALF) {
        for index in group * 2 * HALF..group * 2 * HALF + HALF {
            (square[index], square[index + HALF]) = square[index].interleave(square[index + HALF]);
        }
    }
}
