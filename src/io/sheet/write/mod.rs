//! Instances and schedules as workbooks and CSV files.

mod answers;
mod book;
mod changes;
mod delimited;
mod dispatch;
mod front;
mod further;
mod hand_out;
mod instance;
mod layout;
mod list;
mod people;
mod plant;
mod tasks;
mod template;

pub(super) use dispatch::LIST_SHEET;
pub use dispatch::{HandOut, dispatch_csv, dispatch_workbook, plan_csv, plan_workbook};
pub(super) use further::{OWN_MARK, PROGRESS_FIELDS};
pub use instance::{instance_csv, instance_workbook, listed_workbook};
pub use template::template_workbook;
