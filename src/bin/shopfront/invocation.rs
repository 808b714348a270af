//! The command line of this run, for a page that tells how to repeat it.

use std::ffi::OsStr;
use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, CommandFactory, ValueHint};

use crate::Arguments;
use crate::terminal::shell_word;

/// The flags that do not shape the front, or that differ when it is repeated.
const LEFT_OUT: [&str; 5] = ["output", "pick", "time", "evaluations", "threads"];

/// The command with every flag that shapes the front, and then `budget`. The page may be passed on, so it names no folder.
pub fn repeating(budget: &str) -> Option<String> {
    let command = Arguments::command();
    let matches = command.clone().try_get_matches().ok()?;
    let (name, matches) = matches.subcommand()?;
    let mut arguments: Vec<_> = command.find_subcommand(name)?.get_arguments().collect();
    arguments.retain(|argument| matches.value_source(argument.get_id().as_str()) == Some(ValueSource::CommandLine));
    arguments.sort_by_key(|argument| !argument.is_positional());

    let mut words = vec![command.get_name().to_owned(), name.to_owned()];
    for argument in
        arguments.into_iter().filter(|argument| argument.get_long().is_none_or(|flag| !LEFT_OUT.contains(&flag)))
    {
        for values in matches.get_raw_occurrences(argument.get_id().as_str()).into_iter().flatten() {
            let value = values.map(|value| shown(argument, value)).collect::<Vec<_>>().join(",");
            words.push(match argument.get_long() {
                None => shell_word(&value),
                Some(flag) if !argument.get_action().takes_values() => format!("--{flag}"),
                Some(flag) if value.starts_with('-') => format!("--{flag}={}", shell_word(&value)),
                Some(flag) => format!("--{flag} {}", shell_word(&value)),
            });
        }
    }
    Some(format!("{} {budget}", words.join(" ")))
}

fn shown(argument: &Arg, value: &OsStr) -> String {
    let is_path = matches!(argument.get_value_hint(), ValueHint::AnyPath | ValueHint::FilePath);
    Path::new(value).file_name().filter(|_| is_path).unwrap_or(value).to_string_lossy().into()
}
