//! Random instances and contexts for the crate's own tests.

use alloc::format;
use alloc::vec::Vec;

use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, InstanceBuilder, MachineId, Objective, Shop, Time, Transfer};
use crate::rng::Rng;
use crate::shop::{Context, Criteria};
use crate::{Config, Engine};

/// What a random instance has. Jobs always have agents `A` and `B` in turn, due dates and weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub shop: Shop,
    pub transfer: Transfer,
    pub jobs: usize,
    pub machines: usize,
    pub longest: Time,
    /// Releases, skipped steps, zero durations, jobs without a due date, machines that are not ready.
    pub ragged: bool,
    /// In a job shop, a choice of machines. In parallel and hybrid shops, unrelated machines with eligibility.
    pub flexible: bool,
    pub lags: bool,
    pub setups: bool,
    pub calendars: bool,
}

impl Recipe {
    pub fn plain(shop: Shop, jobs: usize, machines: usize) -> Self {
        let (transfer, longest) = (Transfer::Buffered, 20);
        Self {
            shop,
            transfer,
            jobs,
            machines,
            longest,
            ragged: false,
            flexible: false,
            lags: false,
            setups: false,
            calendars: false,
        }
    }

    /// Each rule with an even chance.
    #[cfg(test)]
    pub fn any(rng: &mut Rng, shop: Shop, jobs: usize, machines: usize) -> Self {
        let transfer = if shop == Shop::Flow { Transfer::ALL[rng.below(3)] } else { Transfer::Buffered };
        let [ragged, flexible, lags, setups, calendars] = core::array::from_fn(|_| rng.chance(0.5));
        Self { transfer, ragged, flexible, lags, setups, calendars, ..Self::plain(shop, jobs, machines) }
    }

    pub fn build(&self, rng: &mut Rng) -> Instance {
        // Shifts can leave a no-wait job no start at all; draw again.
        (0..100).find_map(|_| self.builder(rng).finish().ok()).expect("a recipe that can be scheduled")
    }

    fn builder(&self, rng: &mut Rng) -> InstanceBuilder {
        const FAMILIES: [&str; 3] = ["red", "white", "blue"];
        let (mut builder, longest) = (InstanceBuilder::new(), self.longest);
        builder.set_shop(self.shop);
        builder.set_transfer(self.transfer);
        for index in 0..self.machines {
            let machine = builder.add_machine(&format!("M{index}")).unwrap();
            if self.ragged && rng.chance(0.3) {
                builder.set_ready(machine, rng.between(0, longest)).unwrap();
            }
            if self.setups && rng.chance(0.8) {
                for (from, to) in FAMILIES.iter().flat_map(|from| FAMILIES.map(|to| (from, to))) {
                    builder
                        .set_setup(machine, from, to, rng.between(0, if *from == to { 1 } else { longest }))
                        .unwrap();
                }
                if rng.chance(0.5) {
                    builder.set_initial_family(machine, FAMILIES[rng.below(3)]).unwrap();
                }
            }
            if self.calendars && rng.chance(0.8) {
                let (opens, down) = (rng.between(0, 3 * longest - 1), rng.between(0, 5 * longest));
                builder.set_shifts(machine, 3 * longest, &[(opens, opens + 2 * longest)]).unwrap();
                builder.add_downtime(machine, down, down + rng.between(0, longest)).unwrap();
            }
        }
        for index in 0..self.jobs {
            let job = builder.add_job(&format!("J{index}")).unwrap();
            builder.set_agent(job, ["A", "B"][index % 2]).unwrap();
            builder.set_weight(job, rng.between(1, 4)).unwrap();
            if !self.ragged || rng.chance(0.8) {
                builder.set_due(job, rng.between(0, longest * (self.jobs + self.machines) as Time * 2 / 3)).unwrap();
            }
            if self.ragged {
                builder.set_release(job, rng.between(0, 2 * longest)).unwrap();
            }
            if self.setups && (!self.ragged || rng.chance(0.8)) {
                builder.set_job_family(job, FAMILIES[rng.below(3)]).unwrap();
            }
            for machines in self.route(rng) {
                let duration = |rng: &mut Rng| if self.ragged && rng.chance(0.1) { 0 } else { rng.between(1, longest) };
                let alike = duration(rng);
                let on = |machine| (MachineId::new(machine), if self.flexible { duration(rng) } else { alike });
                let operation = builder.add_operation(job, &machines.into_iter().map(on).collect::<Vec<_>>()).unwrap();
                builder.set_lag(operation, if self.lags { rng.between(0, longest / 2) } else { 0 }).unwrap();
                builder.set_pausable(operation, !self.calendars || rng.chance(0.7)).unwrap();
            }
        }
        builder
    }

    /// The eligible machines of each step.
    fn route(&self, rng: &mut Rng) -> Vec<Vec<usize>> {
        let mut machines: Vec<usize> = (0..self.machines).collect();
        let width = match self.shop {
            Shop::Parallel => self.machines,
            Shop::HybridFlow => 2,
            _ => 1,
        };
        if self.shop == Shop::Job {
            rng.shuffle(&mut machines);
        }
        let mut route: Vec<Vec<usize>> = machines.chunks(width).map(<[usize]>::to_vec).collect();
        for step in route.iter_mut().filter(|_| self.flexible) {
            let other = rng.below(self.machines);
            if self.shop == Shop::Job && step[0] != other {
                step.push(other);
            } else if step.len() > 1 && rng.chance(0.3) {
                step.remove(other % step.len());
            }
        }
        while self.ragged && route.len() > 1 && rng.chance(0.3) {
            route.remove(rng.below(route.len()));
        }
        if self.ragged && self.shop == Shop::Job && rng.chance(0.3) {
            route.push(route[0].clone());
        }
        route
    }
}

/// `objectives` are separated by commas, here and below.
pub(crate) fn config(objectives: &str) -> Config {
    let objectives: Vec<Objective> = objectives.split(',').map(|name| name.parse().unwrap()).collect();
    let mut config = Config::new();
    config.set_objectives(&objectives).unwrap();
    config
}

pub(crate) fn engine(instance: &Instance, objectives: &str) -> Engine {
    Engine::new(instance, &config(objectives)).unwrap()
}

pub(crate) fn context(instance: &Instance, objectives: &str, level: Level) -> Context {
    let criteria = Criteria::new(&mut Memory::allocating(), instance, config(objectives).objectives(), &[]).unwrap();
    Context { instance: instance.clone(), criteria, level }
}
