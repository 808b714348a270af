//! Checks a schedule that was made elsewhere, such as the plant's present one, and draws it as a page.
//!
//! Run it with `cargo run --example show_a_plan INSTANCE.json RESULT.json > plan.html`.

use std::error::Error;
use std::{env, fs, io};

use shopfront::io::{json, report};

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = env::args().skip(1).collect();
    let [instance_path, result_path] = &paths[..] else {
        return Err("usage: show_a_plan INSTANCE.json RESULT.json".into());
    };
    let instance = json::read_instance(&fs::read(instance_path)?)?.finish()?;
    let mut result = json::ResultReader::new(fs::File::open(result_path)?)?;
    let entry = result.next_schedule(&instance)?.ok_or("the result holds no schedule")?;
    Ok(report::write_plan(io::stdout(), entry.plan, result_path)?)
}
