//! What holds of the whole process while islands run, so this test has one to itself.
#![cfg(all(feature = "shops", feature = "io"))]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

use shopfront::io::generate::{Kind, Recipe};
use shopfront::{Config, Engine};

static CALLS: AtomicUsize = AtomicUsize::new(0);
static HELD: AtomicIsize = AtomicIsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every block comes from the system allocator and goes back to it with the same layout.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        CALLS.fetch_add(1, Relaxed);
        HELD.fetch_add(layout.size() as isize, Relaxed);
        // SAFETY: the caller upholds the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        CALLS.fetch_add(1, Relaxed);
        HELD.fetch_sub(layout.size() as isize, Relaxed);
        // SAFETY: `block` came from `alloc` above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn no_thread_allocates_while_stepping_and_all_are_gone_with_the_engine() {
    let mut config = Config::new();
    config.set("threads", "3").unwrap();
    for kind in [Kind::Unrelated, Kind::Flow, Kind::HybridFlow, Kind::Job] {
        let instance = Recipe::new(kind).build().unwrap();
        // The first engine also lets the test harness and the standard library set themselves up.
        Engine::new(&instance, &config).unwrap().step(50_000);
        let held = HELD.load(Relaxed);
        let mut engine = Engine::new(&instance, &config).unwrap();
        let calls = CALLS.load(Relaxed);
        for _ in 0..6 {
            engine.step(if kind == Kind::Flow { 400_000 } else { 50_000 });
            assert!(engine.schedule(0).is_some());
        }
        assert_eq!(CALLS.load(Relaxed), calls, "{kind}");
        drop(engine);
        assert_eq!(HELD.load(Relaxed), held, "{kind}");
    }
}
