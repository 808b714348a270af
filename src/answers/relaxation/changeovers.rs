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

pub(super) struct Changeovers {
    /// By machine, its last mode.
    last: Vec<u32>,
    /// The families that the machine in hand can get, and by family the shortest setup that leads to it.
    families: Vec<Family>,
    entries: Vec<Time>,
}

impl Changeovers {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let families = if problem.features.has(Features::SETUPS) { problem.families + 1 } else { 0 };
        Self {
            last: memory.filled(problem.machines.len(), NONE),
            families: memory.empty(families),
            entries: memory.filled(families, ABSENT),
        }
    }

    /// Makes `mode` the last of its machine, and returns the one that was.
    pub fn list(&mut self, machine: MachineId, mode: usize) -> u32 {
        mem::replace(&mut self.last[machine.index()], mode as u32)
    }
}

impl Relaxation {
    /// Sets the modes' `entry` and `ready`.
    pub(super) async fn add_changeovers(&mut self, meter: &mut Meter<'_>) {
        let instance = self.instance.clone();
        if self.changeovers.entries.is_empty() {
            return;
        }
        for (machine, station) in instance.problem().machines.iter().enumerate() {
            let setups = &station.setups;
            let initial = station.initial.family;
            let Changeovers { last, families, entries } = &mut self.changeovers;
            let last = if setups.is_none() || self.is_loose[machine] { NONE } else { last[machine] };

            // The least that the machine spends on its first family before it can change to a second.
            let mut detour = Time::MAX;
            let mut index = last;
            while let Some(mode) = self.modes.get(index as usize) {
                if mode.family != NO_FAMILY {
                    detour = detour.min(setups.between(initial, mode.family) + mode.duration);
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
            while let Some(&mode) = self.modes.get(index as usize) {
                if mode.family != NO_FAMILY {
                    let entry = self.changeovers.entries[mode.family as usize];
                    let setup = setups.between(initial, mode.family).min(detour + entry);
                    self.modes[index as usize].entry = entry;
                    self.modes[index as usize].ready = self.finish(&mode, mode.ready, setup);
                }
                index = mode.previous;
                meter.spend(3).await;
            }
            let Changeovers { families, entries, .. } = &mut self.changeovers;
            families.drain(..).for_each(|family| entries[family as usize] = ABSENT);
        }
    }
}
