//! Times, weights and capacities at their limits.

use shopfront::{Engine, ErrorKind, Instance, MAX_TIME, Measure, Period, Quote, Remedies};

use crate::plants::{config, drawn, read};

/// Returns whether an engine takes the objective.
fn answer_all(instance: &Instance, objective: &str) -> bool {
    let config = config(objective);
    let mut engine = match Engine::new(instance, &config) {
        Ok(engine) => engine,
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
            return false;
        }
    };
    engine.step(1_100);
    assert!(engine.bounds()[0] <= engine.point(0).unwrap()[0], "{objective}: {instance:?}");
    let plan = engine.plan(0).unwrap();
    let explanation = plan.explain().unwrap();
    for job in instance.jobs() {
        let time = (plan.completion(job.id()).unwrap() - job.release()).max(0);
        assert_eq!(explanation.shares(job.id()).iter().map(|share| share.ticks).sum::<i64>(), time);
        assert!(explanation.story(job.id()).to_string().starts_with(job.name()));
    }
    assert!(explanation.periods(Period::Auto).unwrap().len() < 50);
    let is_in_range = |error: shopfront::Error| assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
    let remedies =
        Remedies::new(plan, &config, 1).and_then(|mut remedies| (0..9).try_for_each(|_| remedies.step(1).map(drop)));
    remedies.unwrap_or_else(is_in_range);
    let order = instance.jobs().last().unwrap().id();
    Quote::new(plan, instance, order, &config, 1)
        .and_then(|mut quote| quote.step(1).map(drop))
        .unwrap_or_else(is_in_range);
    true
}

#[test]
fn the_longest_times_and_the_largest_amounts_overflow_nothing() {
    let big = MAX_TIME;
    let mut answered = 0;
    for now in [-big, 0, big] {
        let instance = read(&format!(
            r#""now": {now}, "time_unit": "second",
            "resources": [{{"name": "Power", "capacity": {big}, "shifts": {{"period": {big}, "open": [[5, {big}]]}}}}],
            "machines": [{{"name": "A", "shifts": {{"period": 2, "open": [[0, 1]]}}}}, {{"name": "B", "batch": {big}}}, {{"name": "C"}}],
            "jobs": [
              {{"name": "J", "release": {now}, "due": -{big}, "operations": [
                {{"durations": {{"C": {big}}}, "lots": {big}, "lag": {big}, "needs": [{{"from": ["Power"], "amount": {big}}}]}},
                {{"durations": {{"A": {big}}}}}]}},
              {{"name": "K", "due": {big}, "weight": 9, "operations": [{{"durations": {{"B": {big}, "A": 1}}, "size": {big}}},
                {{"durations": {{"C": 7}}, "needs": [{{"from": ["Power"]}}]}}]}}]"#
        ));
        answered += Measure::ALL.iter().filter(|measure| answer_all(&instance, measure.name())).count();
    }
    assert!(answered > 2 * Measure::ALL.len());
}

#[test]
fn any_mix_of_rules_can_be_answered_in_very_fine_ticks() {
    for seed in 0..24 {
        let instance = drawn(seed, 6, true).refined(1 << 38).unwrap();
        assert!(answer_all(&instance, Measure::ALL[seed as usize % Measure::ALL.len()].name()));
    }
}
