//! Telling a builder of transfer lots, unlimited machines, loads, longest waits and forbidden changeovers.

use shopfront::{MachineId, OperationId};

use crate::builder::{edit, shopfront_builder};
use crate::input::Text;
use crate::status::shopfront_error;

/// # Building processes
///
/// Makes an operation hand its pieces on in equal lots, so that the next step can overlap it. The default is 1, and on
/// a job's last step it means nothing. A flow shop takes no call of this section.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_lots(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    lots: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_lots(OperationId::new(operation as usize), lots)?))
}

/// Sets how long after an operation's end and its lag the next step is to start at the latest. A schedule that waits
/// longer is valid, but has an overrun.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_max_wait(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    max_wait: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_max_wait(OperationId::new(operation as usize), max_wait)?))
}

/// Says whether a machine does any number of operations at once, as a subcontractor does. Such a machine takes no
/// setups, forbidden changeovers or loads.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_unlimited(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    unlimited: i32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_unlimited(MachineId::new(machine as usize), unlimited != 0)?))
}

/// Makes a machine work in loads, as an oven does: operations of one family that start and end together, and whose
/// sizes add up to at most `batch`. A step that it can do takes no needs and no lots, and the step before no lots.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_batch(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    batch: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_batch(MachineId::new(machine as usize), batch)?))
}

/// Sets the room that an operation takes in a load. It is 1 by default.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_size(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    size: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_size(OperationId::new(operation as usize), size)?))
}

/// Says that on a machine the family `to` is not to follow `from` directly. Each time it does adds 1 to the overrun.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_forbidden(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    from: Text<'_>,
    to: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        Ok(builder.add_forbidden(MachineId::new(machine as usize), from.get("from")?, to.get("to")?)?)
    })
}
