//! The functions of `shopfront.h`, one module a C object.
//!
//! The header is made from this source, in the order of the modules below, and a doc comment that opens with a
//! heading starts a section of it. `preamble.h` states the conventions.
//!
//! # Safety
//!
//! Every function relies on *the pointer rule* of those conventions: a pointer is NULL, or points to as many
//! items as the call was told, which nothing else changes during the call. A pointer to one item arrives as an
//! `Option` of a reference and a string as a [`Text`], so only functions that take arrays are `unsafe`.

#![no_std]
#![allow(non_camel_case_types, reason = "types have their C names")]
#![allow(clippy::missing_safety_doc, reason = "one rule, stated above, covers every function")]

extern crate alloc;
#[cfg(feature = "hosted")]
extern crate std;

// Blank lines keep rustfmt from sorting the header's sections.
mod version;

mod status;

mod keyword;

mod builder;

mod builder_terms;

mod builder_processes;

mod instance;

mod machine;

mod job;

mod terms;

mod resource;

mod processes;

mod old_plan;

mod schedule;

mod config;

mod algorithm;

mod engine;

mod plan;

mod timing;

mod load;

mod notes;

mod replanning;

mod changes;

mod warm_start;

mod bounds;

mod explanation;

mod asset;

mod remedies;

mod quote;

mod json;

mod hypervolume;

mod heap;

mod boundary;
mod input;
mod output;

pub use algorithm::*;
pub use asset::*;
pub use bounds::*;
pub use builder::*;
pub use builder_processes::*;
pub use builder_terms::*;
pub use changes::*;
pub use config::*;
pub use engine::*;
pub use explanation::*;
pub use heap::*;
pub use hypervolume::*;
pub use input::Text;
pub use instance::*;
pub use job::*;
pub use json::*;
pub use keyword::*;
pub use load::*;
pub use machine::*;
pub use notes::*;
pub use old_plan::*;
pub use plan::*;
pub use processes::*;
pub use quote::*;
pub use remedies::*;
pub use replanning::*;
pub use resource::*;
pub use schedule::*;
pub use status::*;
pub use terms::*;
pub use timing::*;
pub use version::*;
pub use warm_start::*;
