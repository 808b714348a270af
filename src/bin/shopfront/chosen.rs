//! The one plan that a question is about: a row of a result, or a dispatch list.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use shopfront::io::sheet::{DispatchList, Listing};
use shopfront::{Config, Job, Plan};

use crate::input::{Input, Loaded, name};
use crate::listed_plan::{ListFlags, ListedPlan};
use crate::pick::Pick;
use crate::places::Places;
use crate::record::{self, Picked, Record};
use crate::status::usage;

/// The flags that choose the plan.
#[derive(Clone, Debug, clap::Args)]
pub struct Choice {
    /// The schedule of a result: a row's number, knee, or the objective it is best in [default: the row that solve
    /// picked]
    #[arg(long, value_name = "WHICH")]
    pick: Option<Pick>,

    #[command(flatten)]
    list: ListFlags,
}

/// A plan that has not been checked.
pub struct Chosen {
    pub plan: Plan,
    /// What messages call it.
    pub name: String,
    /// What it was found for; the defaults if that is not known.
    pub config: Config,
    pub listing: Listing,
    list: Option<DispatchList>,
}

impl Choice {
    pub fn is_given(&self) -> bool {
        self.pick.is_some() || self.list.first_given().is_some()
    }

    pub fn read(&self, path: &Path, input: Input) -> Result<Chosen> {
        let file = name(path);
        let mut record = Record::open(path)?;
        let input = record.completing(input)?;
        let mut config = Config::new();
        let Some(result) = &mut record.result else {
            ensure!(self.pick.is_none(), usage(format!("--pick chooses a row of a result, and {file} is one plan")));
            let ListedPlan { plan, list, listing, .. } = self.list.read(path, &input)?;
            return Ok(Chosen { plan, name: file, config, listing, list: Some(list) });
        };
        self.list.admit_result(path)?;
        let Loaded { instance, listing, .. } = input.load()?;
        let Picked { row, plan, .. } = record::picked(result, &instance, self.pick.as_ref()).context(file.clone())?;
        if !result.header().objectives.is_empty() {
            config.set_objectives(&result.header().objectives)?;
        }
        Ok(Chosen { plan, name: format!("{file}, row {row}"), config, listing, list: None })
    }
}

impl Chosen {
    /// Refuses a plan that breaks a rule.
    pub fn check(&self) -> Result<()> {
        let places = Places { listing: &self.listing, lists: self.list.as_slice() };
        self.plan.check().map(drop).map_err(|error| places.error(error)).with_context(|| self.refusal())
    }

    /// The plan, checked, for its instance without the jobs that it knows nothing of.
    pub fn of_its_own_jobs(&self) -> Result<Plan> {
        let instance = self.plan.instance();
        let is_new = |job: &Job<'_>| job.operations().all(|step| self.plan.placement(step.id()).is_none());
        let new: Vec<_> = instance.jobs().filter(is_new).map(Job::id).collect();
        let plan = self.plan.matched_to(&instance.without_jobs(&new)?)?;
        plan.check().with_context(|| self.refusal())?;
        Ok(plan)
    }

    fn refusal(&self) -> String {
        format!("{} does not fit the instance (if the plant has moved on, replan first)", self.name)
    }
}
