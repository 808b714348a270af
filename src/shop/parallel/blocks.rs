//! The changes that move blocks of jobs. Each returns `None` if it is not possible or changes nothing.

use core::ops::Range;

use super::change::{Change, Edit};
use super::lines::Lines;

/// Moves `block` to just ahead of the job at `place`.
#[inline]
pub(crate) fn shift(
    lines: &Lines<'_>,
    machine: usize,
    block: Range<usize>,
    place: usize,
    edit: &mut Edit,
) -> Option<()> {
    let (start, cut, end) = match place {
        _ if place < block.start => (place, block.start, block.end),
        _ if place > block.end => (block.start, block.end, place),
        _ => return None,
    };
    edit.begin(machine, start..end);
    edit.entries.extend(lines.entries(machine, cut..end));
    edit.entries.extend(lines.entries(machine, start..cut));
    Some(())
}

#[inline]
pub(crate) fn swap(lines: &Lines<'_>, machine: usize, first: usize, second: usize, edit: &mut Edit) -> Option<()> {
    edit.begin(machine, first..second + 1);
    edit.entries.extend(lines.entries(machine, first..second + 1));
    edit.entries.swap(0, second - first);
    Some(())
}

/// Each side is a machine, the place where it takes the other's block, and the block that it gives.
#[inline]
pub(crate) fn trade(lines: &Lines<'_>, sides: [(usize, usize, Range<usize>); 2], change: &mut Change) -> Option<()> {
    for (side, edit) in change.two().iter_mut().enumerate() {
        let ((machine, place, given), (other, _, taken)) = (&sides[side], &sides[1 - side]);
        let (start, end) = (given.start.min(*place), given.end.max(*place));
        edit.begin(*machine, start..end);
        edit.entries.extend(lines.entries(*machine, given.end..end));
        for &job in &lines.line(*other)[taken.clone()] {
            edit.entries.push(lines.entry_on(job, *machine)?);
        }
        edit.entries.extend(lines.entries(*machine, start..given.start));
    }
    Some(())
}
