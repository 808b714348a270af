//! Flow shop kernels beside the scalar code that they replace, for makespan and tardiness.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::hint::black_box;

use super::Bench;
use crate::kernel::Level;
use crate::kernel::taillard::Relocation;
use crate::memory::Memory;
use crate::model::{Instance, Shop, Time, Transfer};
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::accelerated::flow_line::{self, FlowOrders};
use crate::shop::accelerated::reduction::Reduction;
use crate::shop::{Orders, orders};
use crate::testing::{Recipe, context};

const JOBS: usize = 100;
const MACHINES: usize = 20;

/// The tightest scalar code for a plain line, with none of the general decoder's rules.
struct Scalar {
    durations: Vec<Time>,
    dues: Vec<Time>,
}

impl Scalar {
    fn new(instance: &Instance) -> Self {
        let durations = instance.operations().map(|operation| operation.durations()[0].1).collect();
        Self { durations, dues: instance.jobs().filter_map(|job| job.due()).collect() }
    }

    /// Runs `jobs` after `ends`, and returns their tardiness.
    fn run(&self, jobs: &[u32], ends: &mut [Time]) -> Time {
        let mut tardiness = 0;
        for &job in jobs {
            let mut end = 0;
            for (free, duration) in ends.iter_mut().zip(&self.durations[job as usize * black_box(MACHINES)..]) {
                end = end.max(*free) + duration;
                *free = end;
            }
            tardiness += (end - self.dues[job as usize]).max(0);
        }
        tardiness
    }
}

fn line(longest: Time, transfer: Transfer, setups: bool) -> Instance {
    Recipe { longest, transfer, setups, ..Recipe::plain(Shop::Flow, JOBS, MACHINES) }.build(&mut Rng::new(1))
}

pub(super) fn cases(bench: &mut Bench<'_>) {
    let (rng, memory) = (&mut Rng::new(2), &mut Memory::allocating());
    let mut batch: Vec<u32> = (0..64).flat_map(|_| 0..JOBS as u32).collect();
    batch.chunks_mut(JOBS).for_each(|order| rng.shuffle(order));
    let (order, job, rest) = (&batch[..JOBS], batch[0], &batch[1..JOBS]);
    let (mut points, mut candidate) = (vec![Point::default(); JOBS], vec![0; JOBS]);

    let plain = line(99, Transfer::Buffered, false);
    let (scalar, mut ends, mut prefix) = (Scalar::new(&plain), vec![0; MACHINES], vec![0; MACHINES]);
    bench("flow-insertion/plain-decoding", JOBS as u64, &mut || {
        for position in 0..JOBS {
            orders::write_insertion(rest, job, position, &mut candidate);
            ends.fill(0);
            black_box((scalar.run(&candidate, &mut ends), ends[MACHINES - 1]));
        }
    });
    bench("flow-insertion/cached-prefixes", JOBS as u64, &mut || {
        prefix.fill(0);
        let mut ahead = 0;
        for position in 0..JOBS {
            ends.copy_from_slice(&prefix);
            black_box((
                ahead + scalar.run(&[job], &mut ends) + scalar.run(&rest[position..], &mut ends),
                ends[MACHINES - 1],
            ));
            ahead += scalar.run(&rest[position..rest.len().min(position + 1)], &mut prefix);
        }
    });

    let widest = Level::available().count() - 1;
    for (index, level) in Level::available().enumerate() {
        let others = [
            ("32-bit", line(9_999, Transfer::Buffered, false)),
            ("setups", line(99, Transfer::Buffered, true)),
            ("no-wait", line(99, Transfer::NoWait, false)),
            ("blocking", line(99, Transfer::Blocking, false)),
        ];
        for (kind, instance) in
            [("16-bit", plain.clone())].into_iter().chain(others.into_iter().filter(|_| index == widest))
        {
            let context = context(&instance, "makespan,tardiness", level);
            let reduction = Reduction::new(&context).ok().flatten().expect("a line that the kernels reach");
            let mut kernel = FlowOrders::new(&context, &reduction, memory).expect("memory");
            let name = if index == 0 { "scalar".into() } else { format!("{}-{kind}", level.name()) };
            bench(&format!("flow-insertion/{name}"), JOBS as u64, &mut || {
                kernel.score_insertions(rest, job, 0..JOBS, &mut points)
            });
            if index < widest || !reduction.is_simple() {
                continue;
            }
            bench(&format!("flow-exchange/{name}"), (JOBS * (JOBS - 1) / 2) as u64, &mut || {
                (0..JOBS - 1).for_each(|first| kernel.score_exchanges(order, first, first + 1..JOBS, &mut points));
            });
            bench(&format!("flow-batch/{name}"), 64, &mut || kernel.score_batch(&batch, &mut points[..64]));
            let mut taillard = flow_line::relocator(&reduction, level, memory).expect("memory");
            let mut moves: Vec<_> = (0..32)
                .map(|at| Relocation { job: order[at], from: Some(at as u32), ..Relocation::default() })
                .collect();
            bench(&format!("flow-taillard/{name}"), 32 * JOBS as u64, &mut || taillard.relocate(order, &mut moves));
        }
    }
}
