//! Job lists in, and workbooks and dispatch lists out.

#![cfg(feature = "cli")]

mod dispatch;
mod layouts;
mod limits;
mod people;
mod plants;
mod questions;
mod round_trip;
mod spellings;
mod support;
mod walk_through;
mod workbooks;
