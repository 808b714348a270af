//! The setups that no order of the work avoids.
//!
//! A table need not obey the triangle inequality: the way from one family to another may be shorter by way of a
//! third, and missing entries cost nothing.

use alloc::vec::Vec;
use core::mem;

use super::{NONE, Relaxation};
use crate::answers::meter::Meter;
use crate::memory::Memory;
use crate::model::problem::{Family, Features, NO_FAMILY};
use crate::model::{MachineId, Problem, Time};

/// Stands for the entry of a family that the machine in hand cannot get.
const ABSENT: Time = -1;

/// What setups mean for one mode.
#[derive(Clone, Copy, Debug)]
pub(in crate::answers) struct Changeover {
    pub family: Family,
    /// The mode before it on the same machine.
    previous: u32,
    /// The earliest time at which the machine is free and set up for it.
    pub ready: Time,
    /// The shortest setup with which the machine can change to its family.
    pub entry: Time,
}

/// All but `last` is empty in a plant without setups.
pub(super) struct Changeovers {
    /// By mode.
    list: Vec<Changeover>,
    /// By machine, its last mode.
    last: Vec<u32>,
    /// The families that the machine in hand can get, and by family the shortest setup that leads to it.
    families: Vec<Family>,
    entries: Vec<Time>,
}

impl Changeovers {
    pub fn new(problem: &Problem, modes: usize, memory: &mut Memory) -> Self {
        let families = if problem.features.has(Features::SETUPS) { problem.families + 1 } else { 0 };
        Self {
            list: memory.empty(if families > 0 { modes } else { 0 }),
            last: memory.filled(problem.machines.len(), NONE),
            families: memory.empty(families),
            entries: memory.filled(families, ABSENT),
        }
    }

    /// Adds the next mode, whose machine is free from `ready` on.
    pub fn add(&mut self, machine: MachineId, family: Family, ready: Time) {
        if !self.entries.is_empty() {
            let previous = mem::replace(&mut self.last[machine.index()], self.list.len() as u32);
            self.list.push(Changeover { family, previous, ready, entry: 0 });
        }
    }
}

impl Relaxation {
    /// One for each of a step's modes, or none in a plant without setups.
    pub fn changeovers(&self, step: usize) -> &[Changeover] {
        self.changeovers.list.get(self.places(step)).unwrap_or_default()
    }

    /// Sets their `entry` and `ready`.
    pub(super) async fn add_changeovers(&mut self, meter: &mut Meter<'_>) {
        let instance = self.instance.clone();
        if self.changeovers.entries.is_empty() {
            return;
        }
        for (machine, station) in instance.problem().machines.iter().enumerate() {
            let setups = &station.setups;
            let initial = station.initial.family;
            let Changeovers { list, last, families, entries } = &mut self.changeovers;
            let last = if setups.is_none() || self.is_loose[machine] { NONE } else { last[machine] };

            // The least that the machine spends on its first family before it can change to a second.
            let mut detour = Time::MAX;
            let mut index = last;
            while let Some(mode) = list.get(index as usize) {
                if mode.family != NO_FAMILY {
                    detour = detour.min(setups.between(initial, mode.family) + self.modes[index as usize].duration);
                    if mem::replace(&mut entries[mode.family as usize], 0) == ABSENT {
                        families.push(mode.family);
                    }
                }
                index = mode.previous;
                meter.spend(2).await;
            }

            for &family in families.iter().filter(|&&family| family != initial) {
                let mut least = if initial == NO_FAMILY { Time::MAX } else { setups.between(initial, family) };
                let mut tried = 1;
                for &other in families.iter().filter(|&&other| other != family) {
                    least = least.min(setups.between(other, family));
                    tried += 1;
                    if least == 0 {
                        break;
                    }
                }
                entries[family as usize] = if least == Time::MAX { 0 } else { least };
                meter.spend(tried).await;
            }

            index = last;
            while let Some(&mode) = self.changeovers.list.get(index as usize) {
                if mode.family != NO_FAMILY {
                    let entry = self.changeovers.entries[mode.family as usize];
                    let setup = setups.between(initial, mode.family).min(detour + entry);
                    let ready = self.finish(&self.modes[index as usize], mode.ready, setup);
                    self.changeovers.list[index as usize] = Changeover { entry, ready, ..mode };
                }
                index = mode.previous;
                meter.spend(3).await;
            }
            let Changeovers { families, entries, .. } = &mut self.changeovers;
            families.drain(..).for_each(|family| entries[family as usize] = ABSENT);
        }
    }
}
