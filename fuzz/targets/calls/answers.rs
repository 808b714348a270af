//! The calls that explain a plan, and that try remedies and quotes for it.

use shopfront_c::*;

use crate::dice::Dice;
use crate::{Host, create, fetch, sized};

/// More than any remedies take at the small efforts that are drawn, with one trial ending in each.
const MOST_STEPS: usize = 16;

impl Host {
    pub fn explain(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let mut explanation = None;
        let status = create(&mut explanation, |made| shopfront_plan_explain(self.plan.as_deref(), made, error));
        let why = explanation.as_deref();
        let index = dice.index();
        let share = dice.index();
        let kind = dice.below(4) as i32;
        // SAFETY: the structs have their sizes, and `fetch` gives a buffer with its capacity.
        let statuses = unsafe {
            [
                shopfront_explanation_describe(why, &mut sized!(shopfront_explanation_info)),
                shopfront_explanation_job(why, index, &mut sized!(shopfront_explained_job)),
                shopfront_explanation_share(why, index, share, &mut sized!(shopfront_share)),
                shopfront_explanation_lateness(why, kind, index, Some(&mut 0)),
                shopfront_explanation_usage(
                    why,
                    kind,
                    index,
                    dice.time(),
                    dice.time(),
                    &mut sized!(shopfront_usage),
                    None,
                ),
                fetch(&mut Vec::new(), shopfront_span { start: 0, end: 0 }, 1, |spans, room, count| {
                    shopfront_explanation_periods(why, kind, spans, room, count, None)
                }),
                fetch(&mut Vec::new(), 0, 1, |ahead, room, count| {
                    shopfront_explanation_behind(why, index, share, ahead, room, count)
                }),
                fetch(&mut self.text, 0, dice.below(16), |buffer, room, size| match kind {
                    0 => shopfront_explanation_summary(why, buffer, room, size),
                    1 => shopfront_explanation_reason(why, index, buffer, room, size),
                    2 => shopfront_explanation_story(why, index, buffer, room, size),
                    _ => shopfront_explanation_sentence(why, index, share, buffer, room, size),
                }),
            ]
        };
        assert!(!statuses.contains(&SHOPFRONT_INTERNAL));
        status
    }

    /// Every remedy and offer must come with a valid plan.
    pub fn run_trials(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let plan = self.plan.as_deref();
        let config = self.config.as_deref();
        let effort = dice.below(32) as u64;
        let mut remedies = None;
        let mut quote = None;
        let status = match dice.below(2) {
            0 => create(&mut remedies, |made| shopfront_remedies_new(plan, config, effort, made, error)),
            _ => create(&mut quote, |made| {
                shopfront_quote_new(plan, self.instance.as_deref(), dice.index(), config, effort, made, error)
            }),
        };
        for _ in 0..dice.below(MOST_STEPS) {
            assert_ne!(shopfront_remedies_step(remedies.as_deref_mut(), effort, None, None), SHOPFRONT_INTERNAL);
            assert_ne!(shopfront_quote_step(quote.as_deref_mut(), effort, None, None), SHOPFRONT_INTERNAL);
        }
        let index = dice.below(3) as u32;
        let mut found = None;
        create(&mut found, |made| shopfront_plan_from_remedy(remedies.as_deref(), index, made, None));
        create(&mut found, |made| shopfront_plan_from_offer(quote.as_deref(), index, made, None));
        if found.is_some() {
            assert_eq!(shopfront_plan_check(found.as_deref(), None), SHOPFRONT_OK);
            // SAFETY: `fetch` gives a buffer with its capacity.
            let read = fetch(&mut self.text, 0, 0, |buffer, room, size| unsafe {
                match &quote {
                    Some(quote) => shopfront_quote_sentence(Some(quote), index, buffer, room, size),
                    None => shopfront_remedies_sentence(remedies.as_deref(), index, buffer, room, size),
                }
            });
            assert_eq!(read, SHOPFRONT_OK);
        }
        status
    }
}
