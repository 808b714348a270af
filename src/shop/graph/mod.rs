//! The disjunctive graph: a sequence on each machine, and a route for each job.
