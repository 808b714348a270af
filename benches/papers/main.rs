//! Reruns the main comparison of each paper.

fn main() {}
