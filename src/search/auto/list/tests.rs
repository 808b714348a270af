use super::Restoration;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{InstanceBuilder, Planned};
use crate::pareto::Archive;
use crate::shop::Decoder;
use crate::testing::context;

#[test]
fn a_sweep_does_not_write_over_a_plan_of_the_same_values_and_less_overrun() {
    let mut builder = InstanceBuilder::new();
    let mill = builder.add_machine("Mill").unwrap();
    for (name, start, deadline) in [("a", 0, 30), ("b", 10, 30), ("c", 20, 10)] {
        let job = builder.add_job(name).unwrap();
        let operation = builder.add_operation(job, &[(mill, 10)]).unwrap();
        builder.set_deadline(job, deadline).unwrap();
        builder.set_planned(operation, Planned::new(mill, start, false)).unwrap();
    }
    let context = &context(&builder.finish().unwrap(), "makespan", Level::Scalar);
    let memory = &mut Memory::allocating();
    let mut decoder = Decoder::new(context, memory);
    let mut archive = Archive::new(memory, 1, 1, context.solution_len(), *context.criteria.limits());
    let mut restoration = Restoration::new(context, memory).unwrap().unwrap();
    restoration.grant(0);
    for list in [[1, 0, 2], [2, 1, 0]] {
        let point = decoder.score(context, &list);
        assert!(archive.offer_overrunning(decoder.overrun(), &point, |genes| genes.copy_from_slice(&list)));
        restoration.step(&mut archive).unwrap();
    }
    while restoration.step(&mut archive).is_some() {}
    assert_eq!((archive.overrun(), archive.genes(0)), (0, &[2, 0, 1][..]));
}
