//! The cases of the crate's own criterion bench. This is not part of the API.

mod flow;
mod job;
mod machines;
mod methods;

pub use job::dispatch_rules;

/// Times one case, given its name, the candidates that one call scores, and the call.
pub type Bench<'a> = dyn FnMut(&str, u64, &mut dyn FnMut()) + 'a;

/// Hands every case to `bench`.
pub fn cases(bench: &mut Bench<'_>) {
    flow::cases(bench);
    machines::cases(bench);
    job::cases(bench);
    methods::cases(bench);
}
