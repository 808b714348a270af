//! Puts the row that an operation came from in front of a message about it.

use std::fmt::Display;

use shopfront::OperationId;
use shopfront::io::sheet::{DispatchList, Listing};

/// The files that name an instance's operations.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    /// The job list.
    pub listing: &'a Listing,
    /// These come first, and the last of them before the others.
    pub lists: &'a [DispatchList],
}

impl Places<'_> {
    /// `message`, after the row of `operation` if a sheet has one.
    pub fn at(self, operation: Option<OperationId>, message: impl Display) -> String {
        let listed = |operation| self.lists.iter().rev().find_map(|list| list.place(operation)).map(String::from);
        match operation.and_then(|operation| listed(operation).or_else(|| self.listing.place(operation))) {
            Some(place) => format!("{place}: {message}"),
            None => message.to_string(),
        }
    }

    pub fn error(self, error: shopfront::Error) -> anyhow::Error {
        anyhow::anyhow!(self.at(error.operation(), &error))
    }
}
