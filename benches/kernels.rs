//! Decoders, kernels and moves, per candidate: `cargo bench --features internals --bench kernels`.

use std::time::Duration;

use criterion::{Criterion, Throughput};

fn main() {
    let quick = Criterion::default().warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    let mut criterion = quick.sample_size(10).configure_from_args();
    shopfront::internals::cases(&mut |name, candidates, call| {
        let (group, case) = name.split_once('/').unwrap_or(("other", name));
        let mut group = criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(candidates)).bench_function(case, |bencher| bencher.iter(&mut *call));
        group.finish();
    });
    criterion.final_summary();
}
