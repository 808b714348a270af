//! When an order can be promised.

use shopfront::{BreachKind, Config, ErrorKind, Instance, JobId, Plan, Quote};

use crate::plants::{config, drawn, job, placed, read, run};

fn quoted(book: &Plan, instance: &Instance, order: JobId, effort: u64) -> Quote {
    let mut quote = Quote::new(book, instance, order, &Config::new(), effort).unwrap();
    while !quote.step(500).unwrap() {}
    quote
}

fn sentences(quote: &Quote) -> Vec<String> {
    quote.offers().iter().map(ToString::to_string).collect()
}

/// A is late already, B has 5 to spare, and C has 40.
fn saw(more: &str) -> Instance {
    read(&format!(
        r#""machines": [{{"name": "Saw"}}], "jobs": [{more}
          {{"name": "A", "due": 5, "weight": 3, "operations": [{{"durations": {{"Saw": 10}}}}]}},
          {{"name": "B", "due": 25, "operations": [{{"durations": {{"Saw": 10}}}}]}},
          {{"name": "C", "due": 70, "operations": [{{"durations": {{"Saw": 10}}}}]}}]"#
    ))
}

#[test]
fn an_order_goes_ahead_of_jobs_with_time_to_spare_and_each_earlier_date_has_its_price() {
    let book = placed(&saw(""), &[(0, 10), (10, 20), (20, 30)]);
    let instance = saw(r#"{"name": "Rush", "due": 1, "operations": [{"durations": {"Saw": 8}}]},"#);
    let quote = quoted(&book, &instance, job(&instance, "Rush"), 1000);
    assert_eq!(
        sentences(&quote),
        [
            "Ending at 28 makes no other job later.",
            "Ending at 18 makes 1 job later: B by 3.",
            "Ending at 8 makes 2 jobs later, by 11 in all: A by 8, B by 3.",
        ]
    );
    assert_eq!((quote.earliest_end(), quote.offers()[2].cost), (8, 27));
    assert!(quote.offers().iter().all(|offer| offer.plan.is_for(&instance)));
    let unknown = Quote::new(&book, &instance, JobId::new(4), &Config::new(), 1);
    assert_eq!(unknown.unwrap_err().kind(), ErrorKind::BadIndex);
}

#[test]
fn an_order_comes_with_its_parts() {
    let book = placed(&saw(""), &[(0, 10), (10, 20), (20, 30)]);
    let instance = saw(r#"{"name": "Part", "operations": [{"durations": {"Saw": 5}}]},
        {"name": "Whole", "operations": [{"durations": {"Saw": 5}, "after": ["Part"]}]},"#);
    let quote = quoted(&book, &instance, job(&instance, "Whole"), 1000);
    assert_eq!((quote.offers()[0].end, quote.offers()[0].cost, quote.offers().last().unwrap().end), (30, 0, 10));
}

#[test]
fn the_only_job_of_a_plant_harms_no_one() {
    let instance =
        read(r#""machines": [{"name": "Saw"}], "jobs": [{"name": "A", "operations": [{"durations": {"Saw": 3}}]}]"#);
    let quote = quoted(&placed(&instance, &[(20, 23)]), &instance, JobId::new(0), 100);
    assert_eq!(sentences(&quote), ["Ending at 3 makes no other job later."]);
}

#[test]
fn under_any_mix_of_rules_the_first_offer_makes_no_job_later() {
    for seed in 0..100 {
        let without = drawn(seed, 10, true);
        let mut engine = run(&without, &config("tardiness"), 100);
        let book = engine.plan(0).unwrap();
        let mut builder = without.to_builder().unwrap();
        let order = builder.add_job("order").unwrap();
        for operation in without.jobs().next().unwrap().operations() {
            builder.add_operation(order, operation.durations()).unwrap();
        }
        builder.set_shop(without.shop());
        let instance = builder.finish().unwrap();
        let quote = quoted(book, &instance, order, 100);
        let offers = quote.offers();
        assert!(offers.windows(2).all(|pair| pair[0].end > pair[1].end && pair[0].cost < pair[1].cost), "seed {seed}");
        assert!(offers.iter().all(|offer| offer.end >= quote.earliest_end()), "seed {seed}");
        for offer in offers {
            let delay = |job: shopfront::Job<'_>| {
                let promised = job.due().max(book.completion(job.id())).unwrap();
                (offer.plan.completion(job.id()).unwrap() - promised).max(0)
            };
            assert_eq!(without.jobs().map(delay).sum::<i64>(), offer.delays.iter().map(|delay| delay.1).sum::<i64>());
        }
        let may_mend = book.check().unwrap().breaches().any(|breach| breach.kind() == BreachKind::Changeover);
        assert!(offers[0].delays.is_empty() || may_mend, "seed {seed}: {}", offers[0]);
    }
}
