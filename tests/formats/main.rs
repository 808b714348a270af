//! The model's rules and refusals, and the files that it is read from and written to.

#![cfg(all(feature = "io", feature = "shops"))]

mod generate;
mod text;

use shopfront::io::json;
use shopfront::{Config, Engine, Instance};

fn written(instance: &Instance) -> String {
    let mut file = Vec::new();
    json::write_instance(instance, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

fn solved(instance: &Instance, objectives: &str, evaluations: u64) -> Engine {
    let mut config = Config::new();
    config.set_objectives(&objectives.split(',').map(|name| name.parse().unwrap()).collect::<Vec<_>>()).unwrap();
    let mut engine = Engine::new(instance, &config).unwrap();
    engine.step(evaluations);
    engine
}
