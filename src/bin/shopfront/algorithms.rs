//! `shopfront algorithms`: the methods, the shops that each runs on, and its parameters.

use anyhow::Result;
use shopfront::{Algorithm, Parameter, ParameterKind, Shop};

use crate::status::{Status, refusal};
use crate::terminal::print;

pub const EXAMPLES: &str = "\
Examples:
  shopfront algorithms
  shopfront algorithms nsga2 spea2
  shopfront algorithms --shop job";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// Show only these methods
    #[arg(value_name = "NAME")]
    names: Vec<String>,

    /// Show only the methods that run on this shop
    #[arg(long, value_parser = crate::input::shops())]
    shop: Option<Shop>,
}

pub fn run(flags: Flags) -> Result<Status> {
    let named: shopfront::Result<Vec<_>> = flags.names.iter().map(|name| Algorithm::named(name)).collect();
    let mut shown = if flags.names.is_empty() { Algorithm::all().collect() } else { named.map_err(refusal)? };
    shown.retain(|algorithm| flags.shop.is_none_or(|shop| algorithm.shops().contains(&shop)));

    let mut text = String::new();
    for algorithm in shown {
        let shops: Vec<_> = algorithm.shops().iter().map(|shop| shop.name()).collect();
        text += &format!("{}: {}\n  shops: {}\n", algorithm.name(), algorithm.summary(), shops.join(", "));
        text += &(parameters(algorithm.parameters()) + "\n");
    }
    text += &format!(
        "Each parameter is shown with its default; change it with --set. Every method also has these:\n{}",
        parameters(Parameter::common())
    );
    print(text).map(|()| Status::Done)
}

/// Two lines a parameter. As a table, one long list of choices would push every row off the screen.
fn parameters(parameters: &[Parameter]) -> String {
    let entry = |parameter: &Parameter| {
        let (name, default) = (parameter.name(), parameter.default_value());
        format!("  {name}={default}  ({})\n      {}\n", values(parameter), parameter.help())
    };
    parameters.iter().map(entry).collect()
}

fn values(parameter: &Parameter) -> String {
    match (parameter.kind(), parameter.range()) {
        (ParameterKind::Choice(words), _) => words.join(", "),
        (_, Some((least, most))) if most.as_integer() == Some(u64::MAX) => format!("{least} or more"),
        (ParameterKind::Real, Some((least, most))) => format!("a real from {least} to {most}"),
        (_, Some((least, most))) => format!("{least} to {most}"),
        (_, None) => String::new(),
    }
}
