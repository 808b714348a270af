//! `shopfront completions`: a script that makes a shell complete the command's flags and values.

use anyhow::Result;
use clap_complete::Shell;

use crate::status::Status;
use crate::terminal::stream;

pub const EXAMPLES: &str = "\
Examples:
  shopfront completions bash > ~/.local/share/bash-completion/completions/shopfront
  shopfront completions zsh > ~/.zfunc/_shopfront
  shopfront completions fish > ~/.config/fish/completions/shopfront.fish
  shopfront completions powershell >> $PROFILE";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// The shell to write the script for
    shell: Shell,
}

pub fn run(flags: &Flags, mut command: clap::Command) -> Result<Status> {
    // The generator panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(flags.shell, &mut command, "shopfront", &mut script);
    stream(|out| Ok(out.write_all(&script)?)).map(|()| Status::Done)
}
