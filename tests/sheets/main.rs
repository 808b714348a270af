//! Job lists in, and workbooks and dispatch lists out.

#![cfg(feature = "cli")]

mod calendars;
mod dispatch;
mod durations;
mod layouts;
mod limits;
mod people;
mod plants;
mod progress;
mod questions;
mod round_trip;
mod rules;
mod shapes;
mod spellings;
mod support;
mod walk_through;
mod workbooks;
