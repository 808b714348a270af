//! A workbook to fill in: a small plant, every sheet and column, and a page of help.

use alloc::vec::Vec;

use super::instance::book_of;
use super::layout::Value;
use crate::io::sheet::Listing;
use crate::{Instance, InstanceBuilder, JobId, OperationId, Result, TimeUnit};

const HOUR: i64 = 60;
const DAY: i64 = 24 * HOUR;
/// Monday, 2026-03-02.
const ORIGIN: i64 = 1_772_409_600;

const HELP: &[(&str, &str)] = &[
    ("This workbook", "Type over the example. Only the Operations sheet is needed; empty or delete any other."),
    ("To make a plan", "shopfront solve plant.xlsx -o dispatch.xlsx -o plan.html"),
    ("Lengths of time", "Numbers in the unit that the header names, or with a unit of their own, like 1.5 h."),
    ("Dates", "A due date without a time means the end of that day."),
    ("Operations: Job, Step", "A row an operation. A job's steps are done in the order of their numbers."),
    ("Operations: Machine", "One machine, or a choice like Drill 1 | Drill 2. Repeat the step for another duration."),
    ("Operations: Lag", "The least wait between this step's end and the start of the job's next step."),
    ("Operations: Pausable", "\"no\" if the step must not be interrupted by a break or the end of a shift."),
    ("Operations: Operation family", "The step's setup family, where it is not the job's."),
    ("Operations: Fixed ...", "Work that has begun by Now: its machine, its start and, if known, its end."),
    ("Jobs: Release, Due", "The earliest start, and when the job should be complete."),
    ("Jobs: Weight", "A whole number. A job of weight 2 counts twice in the weighted objectives."),
    ("Jobs: Agent, Family", "Whose job it is, for objectives like tardiness@north, and its setup family."),
    ("Machines: Ready", "When the machine is free. Every machine must be listed on this sheet."),
    ("Machines: Initial family", "What the machine is set up for at first."),
    ("Shifts: Days", "Like Mon-Fri, or empty for every day. A machine without shifts is always open."),
    ("Downtime", "Maintenance and holidays. The machine \"all\" means every machine."),
    ("Setups", "The time to change from one family to another. A pair that is not listed takes none."),
    ("Settings: Time unit, Origin", "The unit of the results, and the date and time at which the plan starts."),
    (
        "Settings: Now, Ticks per unit",
        "The time from which the plan may change, and the finest step of time. Optional.",
    ),
    ("Settings: Shop, Transfer", "parallel, flow, hybrid-flow or job; buffered, no-wait or blocking. Optional."),
    ("Jobs: Must end by", "A hard deadline. Plans miss it by as little as they can, whatever else that costs."),
    ("Operations: Step not before", "The step's own earliest start, such as the day on which its material arrives."),
    ("Operations: Step must end by", "The step's own hard deadline. With Step not before, it makes an appointment."),
    ("Operations: Fixed resources", "Who and what begun work holds: one name for each need, like Ann | Jig 4."),
    ("Operations: Transfer lots", "With 6, the next step may start once a sixth of this one is done."),
    ("Operations: Longest wait", "The next step is to start within this time of the end and the lag."),
    ("Operations: Size in load", "The room that the step takes in an oven or a bath, or else 1."),
    ("Machines: Unlimited", "Add this column, with yes for a subcontractor who does any number of steps at once."),
    ("Machines: Batch capacity", "Add this column for an oven: the sizes in one load add up to at most this."),
    ("Setups: X and *", "X in place of a time forbids the changeover. The family * is every other one."),
    ("Machines: Cost per tick", "Add this column to weigh machines in the objective cost. A whole number, or else 1."),
    ("People and tools", "A row a shift, like: Ann, 1, Mon-Fri, 06:00, 14:00. Without hours it is always there."),
    (
        "People and tools: Capacity",
        "How much it can do at once: 3 for a crew of three, 2 for one who tends two machines.",
    ),
    (
        "Needs: Machine",
        "For an operator: Saw under Machine, and Ann | Bob under One of. All work there takes one of them.",
    ),
    ("Needs: Setups of", "For a setter: Paint booth under Setups of, and Cem under One of."),
    ("Needs: Job, Step", "For a tool: PO-101 under Job, 2 under Step, Jig 4 under One of. No step means every step."),
    ("Needs: Amount", "How much of the capacity it takes, or else 1. For two people, enter two rows."),
    ("Assemblies", "PO-104, 3, PO-102 makes step 3 of PO-104 wait until PO-102 is complete. No step means the first."),
    ("Absences", "When a person or a tool is away: Ann, 2026-03-03. A date alone is that whole day."),
    ("Overtime", "When a machine, or a person or tool, works beyond the shifts: 2026-03-02 14:00, 2026-03-02 18:00."),
];

/// An `.xlsx` workbook with an example plant, every sheet and a page of help, for a planner to type over.
pub fn template_workbook() -> Result<Vec<u8>> {
    let mut book = book_of(&example()?, &Listing::default(), true)?;
    book.table(
        "Help",
        &["Where", "What to enter"],
        HELP.iter().map(|&(place, help)| [Value::from(place), help.into()]),
    )?;
    book.finish()
}

fn example() -> Result<Instance> {
    let mut builder = InstanceBuilder::new();
    builder.set_time_unit(TimeUnit::Minute);
    builder.set_origin(ORIGIN)?;
    let weekdays: Vec<_> = (0..5).map(|day| (day * DAY + 6 * HOUR, day * DAY + 14 * HOUR)).collect();
    let mut machine =
        |name| builder.add_machine(name).and_then(|id| builder.set_shifts(id, 7 * DAY, &weekdays).map(|()| id));
    let (saw, drill, spare, booth) =
        (machine("Saw")?, machine("Drill 1")?, machine("Drill 2")?, machine("Paint booth")?);
    builder.add_downtime(spare, DAY + 6 * HOUR, DAY + 10 * HOUR)?;
    builder.set_initial_family(booth, "white")?;
    builder.set_setup(booth, "white", "red", 10)?;
    builder.set_setup(booth, "red", "white", 45)?;
    for (name, [sawing, drilling, painting], days, weight, family) in [
        ("PO-101", [120, 150, 90], 1, 2, "red"),
        ("PO-102", [30, 240, 150], 2, 1, "white"),
        ("PO-103", [150, 90, 60], 1, 1, "white"),
        ("PO-104", [45, 60, 180], 2, 1, "red"),
    ] {
        let job = builder.add_job(name)?;
        builder.set_due(job, days * DAY)?;
        builder.set_weight(job, weight)?;
        builder.set_job_family(job, family)?;
        let steps = [
            ("cut", &[(saw, sawing)][..]),
            ("drill", &[(drill, drilling), (spare, drilling)]),
            ("paint", &[(booth, painting)]),
        ];
        for (name, durations) in steps {
            let operation = builder.add_operation(job, durations)?;
            builder.set_operation_name(operation, name)?;
            builder.set_pausable(operation, name != "paint")?;
        }
    }
    let mut person = |name| {
        builder.add_resource(name).and_then(|id| builder.set_resource_shifts(id, 7 * DAY, &weekdays).map(|()| id))
    };
    let ann = person("Ann")?;
    let bob = person("Bob")?;
    let cem = person("Cem")?;
    let jig = builder.add_resource("Jig 4")?;
    builder.add_machine_need(saw, &[ann, bob], 1)?;
    builder.add_setup_need(booth, &[cem], 1)?;
    builder.add_resource_downtime(ann, DAY, 2 * DAY)?;
    builder.add_overtime(drill, 14 * HOUR, 18 * HOUR)?;
    // The drilling of PO-101 takes the jig, and the painting of PO-104 waits for PO-102.
    builder.add_operation_need(OperationId::new(1), &[jig], 1)?;
    builder.add_after(OperationId::new(11), JobId::new(1))?;
    builder.finish()
}
