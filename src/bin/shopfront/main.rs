//! The `shopfront` command.

fn main() {}
