use super::super::parallel::tests::{assert_checker_agrees, assert_matches_enumeration};
use crate::model::{Instance, Shop};
use crate::rng::Rng;
use crate::testing::Recipe;
use crate::{Config, Engine};

#[test]
fn finds_the_whole_front_of_tiny_plants() {
    assert_matches_enumeration(Shop::HybridFlow, 3, &[3, 4]);
}

#[test]
fn offers_only_true_points() {
    assert_checker_agrees(Shop::HybridFlow);
}

/// Whether the first `evaluations` find the same front as on the same plant taken for a job shop.
fn begins_like_a_job_shop(recipe: Recipe, evaluations: u64) -> bool {
    let hybrid = recipe.build(&mut Rng::new(1));
    let mut builder = hybrid.to_builder().unwrap();
    builder.set_shop(Shop::Job);
    let solve = |instance: &Instance| {
        let mut engine = Engine::new(instance, &Config::new()).unwrap();
        engine.step(evaluations);
        engine
    };
    solve(&hybrid).front().eq(solve(&builder.finish().unwrap()).front())
}

#[test]
fn the_priority_rules_are_tried_before_the_orders() {
    // 600 tasks, so each of seven rules counts up to 75 evaluations.
    let plant = Recipe::plain(Shop::HybridFlow, 200, 6);
    assert!(begins_like_a_job_shop(plant, 200));
    assert!(!begins_like_a_job_shop(plant, 50_000));
}

#[test]
fn a_plant_whose_orders_are_slow_to_decode_is_searched_as_a_job_shop() {
    let plant = Recipe { setups: true, ..Recipe::plain(Shop::HybridFlow, 700, 200) };
    assert!(begins_like_a_job_shop(plant, 45_000));
}
