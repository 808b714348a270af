//! `shopfront algorithms`: the methods, the shops that each runs on, and its parameters.

use anyhow::Result;
use shopfront::{Algorithm, Parameter, ParameterKind, Shop};

use crate::status::{Status, refusal};
use crate::table::{Align, Table};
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
    text +=
        &format!("Every method also takes these. Set one with --set KEY=VALUE.\n{}", parameters(Parameter::common()));
    print(text).map(|()| Status::Done)
}

fn parameters(parameters: &[Parameter]) -> String {
    if parameters.is_empty() {
        return String::new();
    }
    let mut table = Table::new(["", "parameter", "default", "values", "meaning"].map(|title| (title, Align::Left)));
    for parameter in parameters {
        table.row(["", parameter.name(), &parameter.default_value().to_string(), &values(parameter), parameter.help()]);
    }
    table.to_string()
}

fn values(parameter: &Parameter) -> String {
    match (parameter.kind(), parameter.range()) {
        (ParameterKind::Choice(words), _) => words.join("|"),
        (_, Some((least, most))) if most.as_integer() == Some(u64::MAX) => format!("{least} or more"),
        (ParameterKind::Real, Some((least, most))) => format!("{least} to {most}, real"),
        (_, Some((least, most))) => format!("{least} to {most}"),
        (_, None) => String::new(),
    }
}
