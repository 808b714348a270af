//! A folder to work in, and the command run inside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use assert_cmd::cargo::cargo_bin;
use serde_json::Value;
use tempfile::TempDir;

/// Three jobs on one machine. Their six orders have these flow times and tardinesses: `a b c` (11, 4), `a c b`
/// (13, 2) and `c a b` (16, 1), which are the front, and `b a c` (12, 4), `b c a` (15, 3) and `c b a` (17, 1).
pub const PRESS: &str = r#"{"machines": [{"name": "Press"}], "jobs": [
    {"name": "a", "due": 9, "agent": "north", "operations": [{"durations": {"Press": 1}}]},
    {"name": "b", "due": 9, "agent": "north", "operations": [{"durations": {"Press": 2}}]},
    {"name": "c", "due": 3, "agent": "south", "operations": [{"durations": {"Press": 4}}]}]}"#;

/// Solves [`PRESS`] for that front.
pub const SOLVE_PRESS: &str = "solve press.json --objectives flowtime,tardiness --evaluations 3000 --threads 1";

/// Flags for a short search that gives the same front every time.
pub const BRIEFLY: &str = "--evaluations 3000 --threads 1";

pub struct Desk(TempDir);

/// What one run left behind.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Desk {
    /// A folder that holds `press.json` and the sample instances.
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("press.json", PRESS);
        for sample in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/instances")).unwrap() {
            let sample = sample.unwrap();
            fs::copy(sample.path(), desk.0.path().join(sample.file_name())).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The points of a result.
    pub fn front(&self, name: &str) -> Vec<Vec<i64>> {
        let result = self.json(name);
        let values = |member: &Value| serde_json::from_value(member["values"].clone()).unwrap();
        result["front"].as_array().unwrap().iter().map(values).collect()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command with the words of `line`. Those between double quotes are one word.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(cargo_bin!("shopfront"));
        for (index, part) in line.split('"').enumerate() {
            if index % 2 == 1 {
                command.arg(part)
            } else {
                command.args(part.split_whitespace())
            };
        }
        command.current_dir(self.0.path());
        command
    }

    /// Runs `line`, which must end with `status`.
    #[track_caller]
    pub fn ends(&self, status: i32, line: &str) -> Run {
        let run = Run::from(self.command(line).output().unwrap());
        assert_eq!(run.status, Some(status), "shopfront {line}\n{}", run.err);
        run
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Run {
        self.ends(0, line)
    }

    /// Runs `line`, which must end with `status` and say `message`.
    #[track_caller]
    pub fn refuses(&self, status: i32, line: &str, message: &str) {
        let run = self.ends(status, line);
        assert!(run.err.contains(message), "shopfront {line}\n{}", run.err);
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}
