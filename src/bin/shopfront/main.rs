//! The `shopfront` command. Each subcommand has a file; the other modules are what they share.

#![forbid(unsafe_code)]

mod account;
mod advice;
mod algorithms;
mod baseline;
mod breaches;
mod breakdown;
mod budget;
mod changes;
mod check;
mod chosen;
mod compare;
mod completions;
mod convert;
mod explain;
mod findings;
mod front;
mod generate;
mod goal;
mod input;
mod instance_file;
mod interrupt;
mod invocation;
mod listed_plan;
mod news;
mod output;
mod pick;
mod places;
mod plot;
mod progress;
mod quote;
mod record;
mod replan;
mod rows;
mod score;
mod solve;
mod start_late;
mod status;
mod table;
mod terminal;
mod ticks;
mod trials;
mod units;
mod warm_start;
mod wrap;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use status::Status;

const EXAMPLES: &str = "\
Examples:
  shopfront solve orders.xlsx -o plan.html -o dispatch.xlsx
  shopfront generate plant -o plant.json
  shopfront solve plant.json --time 10s -o front.json
  shopfront check plant.json front.json

Exit status: 0 done, 1 bad input or a failed check, 2 bad usage, 3 nothing found within the limits.";

/// Production scheduling with several objectives: finds the schedules that trade them off best.
#[derive(Debug, Parser)]
#[command(name = "shopfront", version, after_help = EXAMPLES, max_term_width = 120, args_override_self = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find the front of best trade-offs for a plant's jobs
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Flags),
    /// Check a result or a dispatch list against every rule, and score it
    #[command(after_help = check::EXAMPLES)]
    Check(check::Flags),
    /// Fix the work that has begun by a new time, to solve the rest again close to the old plan
    #[command(after_help = replan::EXAMPLES)]
    Replan(replan::Flags),
    /// Tell why orders are late, where the plant binds, and what would help
    #[command(after_help = explain::EXAMPLES)]
    Explain(explain::Flags),
    /// Find the earliest date for an order that makes no other later, and what earlier dates cost
    #[command(after_help = quote::EXAMPLES)]
    Quote(quote::Flags),
    /// Write an instance as JSON or as a workbook
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Flags),
    /// Make an instance, or a workbook to fill in
    #[command(after_help = generate::EXAMPLES)]
    Generate(generate::Flags),
    /// Run methods over several seeds on an equal budget, and rank them
    #[command(after_help = compare::EXAMPLES)]
    Compare(compare::Flags),
    /// Measure the quality of fronts
    #[command(after_help = score::EXAMPLES)]
    Score(score::Flags),
    /// List the methods, the shops that each runs on, and its parameters
    #[command(after_help = algorithms::EXAMPLES)]
    Algorithms(algorithms::Flags),
    /// Print a completion script for a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Flags),
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Solve(flags) => solve::run(flags),
        Command::Check(flags) => check::run(flags),
        Command::Replan(flags) => replan::run(flags),
        Command::Explain(flags) => explain::run(flags),
        Command::Quote(flags) => quote::run(flags),
        Command::Convert(flags) => convert::run(flags),
        Command::Generate(flags) => generate::run(flags),
        Command::Compare(flags) => compare::run(flags),
        Command::Score(flags) => score::run(flags),
        Command::Algorithms(flags) => algorithms::run(flags),
        Command::Completions(flags) => completions::run(&flags, Arguments::command()),
    }
}

fn main() -> ExitCode {
    let status = run(Arguments::parse().command).unwrap_or_else(|error| {
        status::report(&error);
        Status::of(&error)
    });
    ExitCode::from(status as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_flags_clash() {
        Arguments::command().debug_assert();
    }
}
