//! Job lists in CSV, TSV, Excel and OpenDocument files, and dispatch lists out.
//!
//! [`read`] takes the lists that planners keep. It tells which columns it used, and where a file can be read in
//! two ways it fails with a message that names the [option](Options::set) which settles it.
//!
//! ```
//! use shopfront::io::sheet::{self, Options};
//!
//! let orders = "Order;Processing time (h);Deadline\nPO-17;1,5;8\nPO-18;2;4\n";
//! let mut options = Options::new();
//! options.set("machines", "2")?;
//!
//! let list = sheet::read(&[("orders.csv", orders.as_bytes())], &options)?;
//! let instance = list.builder.finish()?;
//! assert_eq!((instance.jobs().len(), instance.machines().len(), instance.ticks_per_unit()), (2, 2, 10));
//! # Ok::<(), shopfront::Error>(())
//! ```

mod booked;
mod cells;
mod clock;
mod instance;
mod listing;
mod meaning;
mod options;
mod read;
mod tables;
mod value;
mod words;
mod write;

pub use booked::{DispatchList, ListOrder};
pub use clock::Clock;
pub use listing::{Listing, Reported};
pub use options::Options;
pub use read::{JobList, read};
pub use write::{
    HandOut, dispatch_csv, dispatch_workbook, instance_csv, instance_workbook, listed_workbook, plan_csv,
    plan_workbook, template_workbook,
};

/// The extensions of the files that [`read`] takes.
pub const EXTENSIONS: &[&str] = &["csv", "tsv", "xlsx", "xlsm", "xls", "ods"];
