//! Lets a long computation stop and go on, as a search does, at points that depend on its work alone.

use core::future::poll_fn;
use core::mem;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

use spin::mutex::SpinMutex;

use crate::pareto::Point;

/// What a computation and the engine that runs it tell each other.
#[derive(Debug, Default)]
pub(super) struct Account {
    /// The work that may be done in all, in units of about one turn of an inner loop: two nanoseconds or so.
    pub granted: u64,
    pub spent: u64,
    /// Whether the computation is through with what must be done in any case.
    pub is_refining: bool,
    pub bounds: Point,
}

/// Counts work against an [`Account`]. Without one it never stops.
pub(super) struct Meter<'a> {
    account: Option<&'a SpinMutex<Account>>,
    granted: u64,
    spent: u64,
    /// What a unit of work is charged as, once so much is spent.
    price: u64,
    dear_from: u64,
}

impl<'a> Meter<'a> {
    pub fn new(account: Option<&'a SpinMutex<Account>>) -> Self {
        Self {
            account,
            granted: account.map_or(u64::MAX, |account| account.lock().granted),
            spent: 0,
            price: 1,
            dear_from: 0,
        }
    }

    /// Counts the work just done, and stops here if the grant is used up.
    #[inline]
    pub async fn spend(&mut self, work: usize) {
        let price = if self.spent < self.dear_from { 1 } else { self.price };
        self.spent = self.spent.saturating_add(work as u64 * price);
        if self.spent >= self.granted {
            self.pause().await;
        }
    }

    /// Tells the bounds so far.
    pub fn publish(&self, bounds: Point) {
        if let Some(account) = self.account {
            account.lock().bounds = bounds;
        }
    }

    /// Stops here, and charges `price` for each further unit beyond an `allowance`.
    pub async fn begin_refining(&mut self, allowance: u64, price: u64) {
        if let Some(account) = self.account {
            account.lock().is_refining = true;
        }
        self.price = price;
        self.dear_from = self.spent + allowance;
        self.pause().await;
    }

    /// Never returns, so that the computation's buffers are freed with the engine and not in the middle of a step.
    pub async fn finish(&mut self) -> ! {
        self.spent = u64::MAX;
        loop {
            self.pause().await;
        }
    }

    async fn pause(&mut self) {
        let Some(account) = self.account else { return };
        account.lock().spent = self.spent;
        let mut resumed = false;
        poll_fn(|_| if mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        self.granted = account.lock().granted;
    }
}

/// Runs a computation whose meter has no account.
pub(super) fn complete(work: impl Future<Output = ()>) {
    let mut work = pin!(work);
    while work.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending() {}
}
