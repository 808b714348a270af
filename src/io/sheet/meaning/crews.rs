//! Crews: work that takes any of the people, and people whose number differs by shift.

use alloc::format;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::Reader;
use super::draft::{Draft, NeedDraft};
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::Table;
use crate::io::sheet::value::shift::WallShift;
use crate::io::sheet::value::{DAY, text};
use crate::io::sheet::words::{Field, Role};
use crate::{MAX_NEEDS, ResourceId, Result};

fn all_needs(draft: &mut Draft) -> impl Iterator<Item = &mut Vec<NeedDraft>> {
    let of_machines = draft.machines.iter_mut().flat_map(|machine| [&mut machine.needs, &mut machine.setup_needs]);
    let terms = draft.jobs.iter_mut().flat_map(|job| &mut job.operations).filter_map(|it| it.terms.as_mut());
    of_machines.chain(terms.map(|terms| &mut terms.needs))
}

/// The hours in which at least each number of people is there, from the least number up. Shifts that overlap add up.
fn levels(shifts: &[(WallShift, i64)]) -> Vec<(i64, Vec<WallShift>)> {
    let is_weekly = shifts.iter().any(|(shift, _)| shift.weekday.is_some());
    let period = if is_weekly { 7 * DAY } else { DAY };
    let days = |shift: WallShift| shift.weekday.map_or(0..period / DAY, |day| day..day + 1);
    let spans: Vec<_> = shifts
        .iter()
        .flat_map(|&(it, count)| days(it).map(move |day| (day * DAY + it.start, it.length, count)))
        .collect();
    let mut edges: Vec<_> = spans.iter().flat_map(|span| [span.0 % period, (span.0 + span.1) % period]).collect();
    edges.extend((0..=period).step_by(DAY as usize));
    edges.sort_unstable();
    edges.dedup();
    let count_at = |time: i64| {
        spans
            .iter()
            .filter(|span| (time - span.0).rem_euclid(period) < span.1)
            .fold(0_i64, |sum, span| sum.saturating_add(span.2))
    };
    let pieces: Vec<_> = edges.windows(2).map(|pair| (pair[0], pair[1], count_at(pair[0]))).collect();
    let mut counts: Vec<_> = pieces.iter().map(|piece| piece.2).filter(|&count| count > 0).collect();
    counts.sort_unstable();
    counts.dedup();
    let hours = |count: i64| {
        let runs =
            pieces.chunk_by(|left, right| (left.2 >= count) == (right.2 >= count) && left.0 / DAY == right.0 / DAY);
        let shift = |run: &[(i64, i64, i64)]| WallShift {
            weekday: is_weekly.then_some(run[0].0 / DAY),
            start: run[0].0 % DAY,
            length: run[run.len() - 1].1 - run[0].0,
        };
        runs.filter(|run| run[0].2 >= count).map(shift).collect()
    };
    counts.into_iter().map(|count| (count, hours(count))).collect()
}

impl Reader<'_, '_> {
    pub(super) fn settle_crews(&mut self) -> Result<()> {
        self.staff_the_rest();
        let layers = self.add_layers()?;
        let capacities: Vec<_> = self.draft.resources.iter().map(|resource| resource.capacity.unwrap_or(1)).collect();
        let is_ours = self.tables.iter().any(|table| table.is_ours);
        for needs in all_needs(&mut self.draft) {
            for (mut from, amount) in core::mem::take(needs) {
                from.extend(from.clone().iter().filter_map(|id| layers.get(id)).flatten());
                // Two out of several people are two needs, since one need is served by one of them.
                let is_split = !is_ours
                    && from.len() > 1
                    && amount <= MAX_NEEDS as i64
                    && from.iter().any(|id| capacities[id.index()] < amount);
                needs.extend(core::iter::repeat_n(
                    (from, if is_split { 1 } else { amount }),
                    if is_split { amount as usize } else { 1 },
                ));
            }
        }
        Ok(())
    }

    /// Lets work draw on all people where a number says how many it takes, or where only their number is given.
    fn staff_the_rest(&mut self) {
        let draft = &mut self.draft;
        let people: Vec<_> =
            (0..).zip(&draft.resources).filter(|it| !it.1.is_tool).map(|it| ResourceId(it.0)).collect();
        if people.is_empty() {
            return;
        }
        let is_needed = all_needs(draft).flatten().any(|need| need.0.iter().any(|id| people.contains(id)));
        let is_told = self.options.assumes(Assumption::EveryStepIsStaffed);
        let usual = i64::from(is_told || (self.staff.has_headcount && !is_needed));
        let mut jobs = core::mem::take(&mut draft.jobs);
        let mut is_staffed = is_needed;
        for operation in jobs.iter_mut().flat_map(|job| &mut job.operations) {
            let machines = || draft.machines_of(operation).map(|machine| &draft.machines[machine as usize]);
            let of_machines = machines()
                .map(|it| if it.is_unlimited || it.batch.is_some() { 0 } else { it.crew.unwrap_or(usual) })
                .min();
            let own = operation.terms.as_ref().and_then(|terms| if terms.names_people { Some(0) } else { terms.crew });
            if let Some(crew) = own.or(of_machines).filter(|&crew| crew > 0) {
                operation.terms().needs.push((people.clone(), crew));
                is_staffed = true;
            }
        }
        draft.jobs = jobs;
        if usual > 0 {
            let names = text::list(people.iter().map(|id| draft.resource_names.get(id.0)));
            self.remarks
                .state(format!("a step takes one of {names} unless it says otherwise, or runs in a load or outside"));
        }
        let is_informal = |table: &&Table| table.headed(Field::Resource).is_none() && !table.has(Field::Tool);
        if let Some(table) = self.having(Role::Resources).into_iter().find(is_informal).filter(|_| !is_staffed) {
            let name = table.grid.name();
            self.remarks.ask("staff", || {
                format!("{table}: nothing says which work needs these people; give --assume every-step-is-staffed if each step takes one of them, or --sheet ignore=\"{name}\"")
            });
        }
    }

    /// Three by day and one at night are one who is always there, and two more by day. Gives the further ones of each.
    fn add_layers(&mut self) -> Result<HashMap<ResourceId, Vec<ResourceId>>> {
        let mut layers: HashMap<_, Vec<_>> = HashMap::new();
        for id in (0..self.draft.resources.len() as u32).map(ResourceId) {
            let counted = core::mem::take(&mut self.draft.resources[id.index()].calendar.headcounts);
            if counted.windows(2).all(|pair| pair[0].1 == pair[1].1) {
                let capacity = &mut self.draft.resources[id.index()].capacity;
                *capacity = counted.first().map(|first| first.1).filter(|&count| count > 0).or(*capacity);
                continue;
            }
            let mut below = 0;
            for (count, weekly) in levels(&counted) {
                let name = format!("{} (up to {count})", self.draft.resource_names.get(id.0));
                let layer = if below == 0 { id } else { self.add_resource(&name, false)? };
                let downtime = self.draft.resources[id.index()].calendar.downtime.clone();
                let draft = &mut self.draft.resources[layer.index()];
                draft.capacity = Some(count - below);
                draft.calendar.weekly = Some(weekly);
                draft.calendar.downtime = downtime;
                layers.entry(id).or_default().extend((below > 0).then_some(layer));
                below = count;
            }
        }
        Ok(layers)
    }
}
