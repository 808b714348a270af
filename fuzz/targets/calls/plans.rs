//! The calls that make, time, review and follow a plan.

use shopfront_c::*;

use crate::dice::Dice;
use crate::{Host, create, fetch, sized};

impl Host {
    /// A new plan makes the last one the old one.
    pub fn change_plan(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let instance = self.instance.as_deref();
        let engine = self.engine.as_deref();
        let (machines, operations): (Vec<_>, Vec<_>) =
            dice.several(24, |dice| (dice.index(), dice.index())).into_iter().unzip();
        let held = dice.several(3, Dice::index);
        let plan = self.plan.as_deref_mut();
        let mut made = None;
        // SAFETY: the arrays come with their lengths.
        let status = unsafe {
            match dice.below(9) {
                0 => create(&mut made, |made| {
                    shopfront_plan_from_queues(
                        instance,
                        machines.as_ptr(),
                        operations.as_ptr(),
                        machines.len() as u32,
                        made,
                        error,
                    )
                }),
                1 => create(&mut made, |made| shopfront_plan_matched_to(plan.as_deref(), instance, made, error)),
                2 => shopfront_plan_place_from(
                    plan,
                    dice.index(),
                    dice.index(),
                    dice.time(),
                    held.as_ptr(),
                    held.len() as u32,
                    error,
                ),
                3 => shopfront_plan_join_loads(plan, error),
                4 => shopfront_plan_start_late(plan, dice.time(), self.config.as_deref(), error),
                5 => shopfront_engine_start_late(engine, dice.time(), error),
                _ => {
                    let mut solved = None;
                    create(&mut solved, |made| shopfront_instance_from_engine(engine, made, None));
                    create(&mut made, |made| shopfront_plan_new(solved.as_deref(), made, None));
                    shopfront_engine_plan(engine, dice.below(3) as u32, made.as_deref_mut())
                }
            }
        };
        if made.is_some() {
            self.old_plan = std::mem::replace(&mut self.plan, made);
        }
        status
    }

    pub fn review_plan(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let plan = self.plan.as_deref();
        let room = dice.below(4);
        let time = dice.time();
        // SAFETY: `fetch` gives a buffer with its capacity.
        unsafe {
            match dice.below(7) {
                0 => fetch(&mut Vec::new(), Default::default(), room, |loads, room, count| {
                    shopfront_plan_loads(plan, loads, room, count, None)
                }),
                1 => fetch(&mut Vec::new(), 0, room, |members, room, count| {
                    shopfront_plan_load_members(plan, members, room, count, None)
                }),
                2 => fetch(&mut Vec::new(), 0, room, |starts, room, count| {
                    shopfront_plan_latest_starts(plan, time, None, starts, room, count, None)
                }),
                3 => shopfront_plan_mean_time_in_shop(plan, Some(&mut 0.0)),
                4 => {
                    let old = self.old_plan.as_deref().filter(|_| dice.below(2) == 0);
                    let mut changes = None;
                    let status = create(&mut changes, |made| shopfront_plan_changes(plan, old, made, error));
                    fetch(&mut Vec::new(), Default::default(), room, |moves, room, count| {
                        shopfront_changes_moves(changes.as_deref(), moves, room, count)
                    });
                    status
                }
                call => {
                    let list = if call == 5 { shopfront_plan_faults } else { shopfront_plan_breaches };
                    let mut notes = None;
                    let status = create(&mut notes, |made| list(plan, made, error));
                    read_notes(notes.as_deref());
                    status
                }
            }
        }
    }

    /// Replaces the instance with a later version.
    pub fn replan(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let instance = self.instance.as_deref();
        let mut made = None;
        let status = match dice.below(6) {
            0 => create(&mut made, |made| shopfront_instance_refined(instance, dice.time(), made, error)),
            1 => {
                let jobs = dice.several(3, Dice::index);
                // SAFETY: the array comes with its length.
                create(&mut made, |made| unsafe {
                    shopfront_instance_without_jobs(instance, jobs.as_ptr(), jobs.len() as u32, made, error)
                })
            }
            _ => {
                let news = draw_news(dice);
                let mut notes = None;
                let status = create(&mut made, |made| {
                    create(&mut notes, |notes| {
                        shopfront_instance_replan_with(
                            instance,
                            self.plan.as_deref(),
                            news.as_deref(),
                            made,
                            notes,
                            error,
                        )
                    })
                });
                read_notes(notes.as_deref());
                status
            }
        };
        self.instance = made.or(self.instance.take());
        status
    }
}

fn draw_news(dice: &mut Dice) -> Option<Box<shopfront_replanning>> {
    let mut news = None;
    create(&mut news, |made| shopfront_replanning_new(dice.time(), made, None));
    shopfront_replanning_set_freeze(news.as_deref_mut(), dice.time(), None);
    shopfront_replanning_set_lenient(news.as_deref_mut(), dice.below(2) as i32);
    for _ in 0..dice.below(4) {
        let machine = dice.several(2, Dice::index);
        let [start, end, remaining] = [(); 3].map(|()| dice.several(2, Dice::time));
        let status = shopfront_replanning_report(
            news.as_deref_mut(),
            dice.index(),
            dice.below(5) as i32,
            machine.first(),
            start.first(),
            end.first(),
            remaining.first(),
            None,
        );
        assert_ne!(status, SHOPFRONT_INTERNAL);
    }
    news
}

/// Every note that is counted can be read, and says something.
fn read_notes(notes: Option<&shopfront_notes>) {
    let mut count = 0;
    shopfront_notes_count(notes, Some(&mut count));
    for note in 0..count {
        let mut sentence = Vec::new();
        // SAFETY: the struct has its size, and `fetch` gives a buffer with its capacity.
        unsafe {
            assert_eq!(shopfront_notes_note(notes, note, &mut sized!(shopfront_note)), SHOPFRONT_OK);
            fetch(&mut sentence, 0, 0, |buffer, room, size| shopfront_notes_sentence(notes, note, buffer, room, size));
        }
        assert!(sentence.len() > 1);
    }
}
