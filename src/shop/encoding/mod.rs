//! Chromosomes for the genetic algorithms.
