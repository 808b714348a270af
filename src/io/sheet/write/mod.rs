//! Instances and schedules as workbooks and CSV files.

mod book;
mod delimited;
mod dispatch;
mod instance;
mod layout;
mod people;
mod plant;
mod tasks;
mod template;

pub use dispatch::{dispatch_csv, dispatch_workbook, plan_csv, plan_workbook};
pub use instance::{instance_csv, instance_workbook, listed_workbook};
pub use template::template_workbook;
