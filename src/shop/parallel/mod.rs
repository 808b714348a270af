//! Parallel machines: a sequence of jobs on each.
