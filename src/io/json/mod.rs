//! The instance and result formats, `shopfront-instance/1` and `shopfront-result/1`.
//!
//! ```
//! use shopfront::io::json::{self, Input, ResultReader};
//! use shopfront::{Config, Engine};
//!
//! let text = r#"{"machines": [{"name": "Saw"}],
//!                "jobs": [{"name": "frame", "due": 4, "operations": [{"durations": {"Saw": 5}}]}]}"#;
//! let instance = json::read_instance(text.as_bytes())?.finish()?;
//! let mut engine = Engine::new(&instance, &Config::new())?;
//! engine.step(100);
//!
//! let mut file = Vec::new();
//! json::write_result(&mut engine, &Input::default(), &mut file)?;
//! assert_eq!(ResultReader::from_bytes(&file)?.next_point()?, Some(&[5, 1][..]));
//! # Ok::<(), shopfront::Error>(())
//! ```

mod date;
mod header;
mod instance_reader;
mod instance_writer;
mod number;
mod output;
mod parser;
mod result_check;
mod result_reader;
mod result_writer;
mod source;

pub use header::{Header, Input};
pub use instance_reader::read_instance;
pub use instance_writer::write_instance;
pub use result_reader::{Entry, ResultReader};
pub use result_writer::{write_plan, write_result};

use crate::Result;
use crate::error::ensure;

const INSTANCE_FORMAT: &str = "shopfront-instance/1";
const RESULT_FORMAT: &str = "shopfront-result/1";

/// Refuses a `format` other than the expected one, and says what the file is instead.
fn admit_format(found: &str, expected: &str) -> Result<()> {
    let kind = |format| str::split(format, '/').next();
    if found != expected {
        ensure!(found != RESULT_FORMAT, Syntax, "this is a result, where an instance is needed");
        ensure!(found != INSTANCE_FORMAT, Syntax, "this is an instance, where a result is needed");
        ensure!(kind(found) != kind(expected), Unsupported, "this release reads \"{expected}\", not \"{found}\"");
    }
    ensure!(found == expected, Syntax, "the format is \"{found}\", not \"{expected}\"");
    Ok(())
}
