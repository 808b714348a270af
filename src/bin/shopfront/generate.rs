//! `shopfront generate`: instances to try and to measure on, and an empty workbook to fill.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser};
use shopfront::Shop;
use shopfront::io::generate::{self, Kind, Recipe};
use shopfront::io::sheet::{self, Listing};

use crate::instance_file::{self, Destination};
use crate::output::{self, Output};
use crate::status::{Status, refusal, usage};
use crate::terminal::{escaped, note};

pub const EXAMPLES: &str = "\
Examples:
  shopfront generate plant --jobs 200 --machines 12 -o plant.json
  shopfront generate plant --operators 30 --setters 3 --tools 40 --assemblies 20
  shopfront generate taillard --instance 81 --due-dates -o ta081.json
  shopfront generate template -o orders.xlsx
  shopfront generate job --jobs 15 --machines 10 --seed 7 | shopfront solve -";

const TAILLARD: &str = "taillard";
const TEMPLATE: &str = "template";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// What to make
    #[arg(value_parser = kinds())]
    kind: String,

    /// The number of jobs [default: one usual for the kind]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,

    /// The number of machines [default: one usual for the kind]
    #[arg(long, value_name = "N")]
    machines: Option<usize>,

    /// The number of stages, for kinds that have them
    #[arg(long, value_name = "N")]
    stages: Option<usize>,

    /// The shop of a plant
    #[arg(long, value_parser = crate::input::shops())]
    shop: Option<Shop>,

    /// Give a plant so many operators, on two shifts
    #[arg(long, value_name = "N")]
    operators: Option<usize>,

    /// Give a plant so many setters, for its setups
    #[arg(long, value_name = "N")]
    setters: Option<usize>,

    /// Give a plant so many tools
    #[arg(long, value_name = "N")]
    tools: Option<usize>,

    /// Make this share of a plant's jobs assemblies or their parts
    #[arg(long, value_name = "PERCENT")]
    assemblies: Option<usize>,

    /// Make so many of a plant's machines ovens, which work in loads
    #[arg(long, value_name = "N")]
    ovens: Option<usize>,

    /// Make so many of a plant's machines subcontractors, which do any number of operations at once
    #[arg(long, value_name = "N")]
    subcontractors: Option<usize>,

    /// Give this share of a plant's steps transfer lots
    #[arg(long, value_name = "PERCENT")]
    lots: Option<usize>,

    /// Give this share of a plant's steps a longest wait
    #[arg(long, value_name = "PERCENT")]
    waits: Option<usize>,

    /// The seed of the random numbers; the same flags give the same instance [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Which of Taillard's flow shops, from 1 to 120 [default: 1]
    #[arg(long, value_name = "N")]
    instance: Option<usize>,

    /// Add due dates, drawn from --seed, to one of Taillard's flow shops
    #[arg(long)]
    due_dates: bool,

    #[command(flatten)]
    destination: Destination,
}

fn kinds() -> PossibleValuesParser {
    let own = [
        (TAILLARD, "One of Taillard's 120 flow shops, made from its published seed"),
        (TEMPLATE, "A workbook with every sheet and column, to fill in"),
    ];
    let all = Kind::ALL.iter().map(|kind| (kind.name(), kind.summary())).chain(own);
    PossibleValuesParser::new(all.map(|(name, summary)| PossibleValue::new(name).help(summary)))
}

pub fn run(flags: Flags) -> Result<Status> {
    let seed = flags.seed.unwrap_or(1);
    let instance = match flags.kind.as_str() {
        TEMPLATE => return flags.admit(&[]).and_then(|()| template(&flags.destination)),
        TAILLARD => {
            flags.admit(if flags.due_dates { &["instance", "due-dates", "seed"] } else { &["instance"] })?;
            generate::taillard(flags.instance.unwrap_or(1), flags.due_dates.then_some(seed))
        }
        kind => {
            flags.admit(&[
                "jobs",
                "machines",
                "stages",
                "shop",
                "seed",
                "operators",
                "setters",
                "tools",
                "assemblies",
                "ovens",
                "subcontractors",
                "lots",
                "waits",
            ])?;
            let mut recipe = Recipe::new(kind.parse()?);
            (recipe.jobs, recipe.machines, recipe.stages) = (flags.jobs, flags.machines, flags.stages);
            (recipe.shop, recipe.seed) = (flags.shop, seed);
            recipe.operators = flags.operators.unwrap_or(0);
            recipe.setters = flags.setters.unwrap_or(0);
            recipe.tools = flags.tools.unwrap_or(0);
            recipe.assemblies = flags.assemblies.unwrap_or(0);
            recipe.ovens = flags.ovens.unwrap_or(0);
            recipe.subcontractors = flags.subcontractors.unwrap_or(0);
            recipe.lots = flags.lots.unwrap_or(0);
            recipe.waits = flags.waits.unwrap_or(0);
            recipe.build()
        }
    };
    instance_file::write(&instance.map_err(refusal)?, &Listing::default(), &flags.destination.prepare(&[])?)
        .map(|()| Status::Done)
}

impl Flags {
    /// Refuses a flag that would have no effect on this kind.
    fn admit(&self, known: &[&str]) -> Result<()> {
        let given = [
            ("jobs", self.jobs.is_some()),
            ("machines", self.machines.is_some()),
            ("stages", self.stages.is_some()),
            ("shop", self.shop.is_some()),
            ("operators", self.operators.is_some()),
            ("setters", self.setters.is_some()),
            ("tools", self.tools.is_some()),
            ("assemblies", self.assemblies.is_some()),
            ("ovens", self.ovens.is_some()),
            ("subcontractors", self.subcontractors.is_some()),
            ("lots", self.lots.is_some()),
            ("waits", self.waits.is_some()),
            ("seed", self.seed.is_some()),
            ("instance", self.instance.is_some()),
            ("due-dates", self.due_dates),
        ];
        let Some((flag, _)) = given.into_iter().find(|(flag, given)| *given && !known.contains(flag)) else {
            return Ok(());
        };
        let hint =
            if self.kind == TAILLARD { "; choose one with --instance, and add --due-dates to use a seed" } else { "" };
        Err(usage(format!("--{flag} has no meaning for {}{hint}", self.kind)))
    }
}

fn template(destination: &Destination) -> Result<Status> {
    ensure!(!destination.paths.is_empty(), usage("a template is a workbook; name it with --output FILE.xlsx"));
    for output in Output::prepare(&destination.paths, &[output::Kind::Xlsx], &[])? {
        output.write(|out| Ok(out.write_all(&sheet::template_workbook()?)?))?;
        note!("Wrote {}: a workbook to fill in.", escaped(output.path.display()));
    }
    Ok(Status::Done)
}
