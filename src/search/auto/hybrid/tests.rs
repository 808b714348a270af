use super::super::parallel::tests::{assert_checker_agrees, assert_matches_enumeration};
use crate::model::Shop;

#[test]
fn finds_the_whole_front_of_tiny_plants() {
    assert_matches_enumeration(Shop::HybridFlow, 3, &[3, 4]);
}

#[test]
fn offers_only_true_points() {
    assert_checker_agrees(Shop::HybridFlow);
}
