//! What an engine tells of its search.

/// Why a [`step`](super::Engine::step) returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The evaluations granted so far are spent. More may find a better front.
    Paused,
    /// The algorithm has come to its end, or with `stop-when-proven` the front is proven. Further steps change nothing.
    Finished,
    /// A [`Canceller`](super::Canceller) ended it. What was left of the grant is dropped, and stepping may go on.
    Cancelled,
}

/// Figures of a search so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Candidates scored. Granting this many to a like engine gives the same front.
    pub evaluations: u64,
    /// Whether the front meets the limits and the deadlines. Until it does, it holds the schedules that come nearest.
    pub within_limits: bool,
    /// Whether a point was ever dropped from the front for lack of room.
    pub archive_was_full: bool,
    /// The most points that the front can hold.
    pub archive_capacity: usize,
    /// Whether the search has come to its end.
    pub finished: bool,
    /// Whether nothing is left to gain: the front is one point that meets the [bounds](super::Engine::bounds), the limits and
    /// the deadlines. It never is in a build without the feature `bounds`.
    pub proven: bool,
    /// The evaluations by which the front had become what it is: at most 3% or a merge of the threads too many. In a
    /// build without the feature `bounds` it is all of them.
    pub improved_at: u64,
    /// The bytes that the engine took when it was created.
    pub memory: u64,
    /// The vector level in use, as the `simd` parameter names it.
    pub simd: &'static str,
}
