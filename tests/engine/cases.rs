//! The instances and configurations that the promises are tested on.

use std::fmt;

use shopfront::io::generate::{Kind, Recipe};
use shopfront::{
    Algorithm, Config, Engine, Instance, Objective, OperationId, Placement, Plan, ResourceId, Shop, Time, Transfer,
};

use crate::draws::{always_open, with_old_plan, with_processes};

pub struct Case {
    pub instance: Instance,
    pub config: Config,
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let objectives: Vec<_> = self.config.objectives().iter().map(Objective::to_string).collect();
        let (name, transfer) = (self.config.algorithm().name(), self.instance.transfer());
        write!(formatter, "{name} on {:?}, {transfer}, for {objectives:?}", self.instance)
    }
}

impl Case {
    pub fn new(instance: &Instance, objectives: &str) -> Self {
        let mut config = Config::new();
        config.set_objectives(&objectives.split(',').map(|name| name.parse().unwrap()).collect::<Vec<_>>()).unwrap();
        Self { instance: instance.clone(), config }
    }

    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut config = self.config.clone();
        config.set(name, value).unwrap();
        Self { instance: self.instance.clone(), config }
    }

    pub fn engine(&self) -> Engine {
        Engine::new(&self.instance, &self.config).unwrap_or_else(|error| panic!("{self}: {error}"))
    }

    pub fn run(&self, evaluations: u64) -> Engine {
        let mut engine = self.engine();
        engine.step(evaluations);
        engine
    }
}

pub fn generated(kind: Kind, shop: Option<Shop>, jobs: usize, machines: usize) -> Instance {
    let mut recipe = Recipe::new(kind);
    (recipe.shop, recipe.jobs, recipe.machines) = (shop, Some(jobs), Some(machines));
    recipe.stages = matches!(kind, Kind::HybridFlow | Kind::TwoAgent).then_some(2);
    recipe.build().unwrap()
}

fn with_transfer(instance: &Instance, transfer: Transfer) -> Instance {
    let mut builder = instance.to_builder().unwrap();
    builder.set_transfer(transfer);
    builder.finish().unwrap()
}

/// Each shop, plain and with all plant rules.
pub fn instances() -> Vec<Instance> {
    let plain = [Kind::Unrelated, Kind::Flow, Kind::TwoAgent, Kind::Flexible].map(|kind| generated(kind, None, 10, 4));
    let plants = Shop::ALL.iter().map(|&shop| generated(Kind::Plant, Some(shop), 10, 4));
    plain.into_iter().chain(plants).collect()
}

/// A plant with deadlines, releases of operations and overtime, and but for a flow shop with people, tools and assemblies.
pub fn with_further_rules(shop: Shop) -> Instance {
    let mut recipe = Recipe::new(Kind::Plant);
    (recipe.shop, recipe.jobs, recipe.machines) = (Some(shop), Some(10), Some(4));
    if shop != Shop::Flow {
        (recipe.operators, recipe.setters, recipe.tools, recipe.assemblies) = (3, 1, 2, 50);
    }
    let plant = recipe.build().unwrap();
    let mut builder = plant.to_builder().unwrap();
    for job in plant.jobs().step_by(3) {
        builder.set_deadline(job.id(), job.due().unwrap()).unwrap();
        builder.set_operation_release(job.operations().next_back().unwrap().id(), job.release() + 900).unwrap();
    }
    for machine in plant.machines() {
        builder.add_overtime(machine.id(), plant.now() + 600, plant.now() + 1200).unwrap();
    }
    builder.finish().unwrap()
}

/// `auto` under the further rules on every shop, and the methods that must keep them.
fn of_further_rules() -> Vec<Case> {
    let mut cases = Vec::new();
    for instance in Shop::ALL.iter().map(|&shop| with_further_rules(shop)) {
        cases.push(Case::new(&instance, "deviation,cost,max-workload,setup-time"));
        for algorithm in ["auto", "edd", "spt", "nsga2"] {
            let mut case = Case::new(&instance, "makespan,weighted-tardiness");
            case.config.set_algorithm(algorithm).unwrap();
            cases.push(case);
        }
    }
    cases.push(Case::new(&generated(Kind::Flexible, None, 10, 4), "makespan,cost"));
    let processes = with_processes(7, 40, Shop::Job);
    cases.push(Case::new(&processes, "makespan,weighted-tardiness"));
    let network = always_open(2, 40, 1);
    cases.extend(["makespan", "max-tardiness,flowtime"].map(|objectives| Case::new(&network, objectives)));
    let plants = [Shop::Flow, Shop::Job].map(|shop| generated(Kind::Plant, Some(shop), 14, 4));
    for instance in plants.iter().chain([&processes, &network]).map(|instance| with_old_plan(1, instance, true)) {
        cases.extend(
            ["makespan,flowtime", "moves,weighted-tardiness"].map(|objectives| Case::new(&instance, objectives)),
        );
    }
    cases
}

/// `auto` on every shop and transfer rule, with one to four objectives.
pub fn of_auto() -> Vec<Case> {
    let line = generated(Kind::Flow, None, 36, 3);
    let lines = Transfer::ALL.iter().map(|&transfer| with_transfer(&line, transfer));
    let objectives = ["makespan", "makespan,weighted-tardiness", "deviation,tardy-jobs,setup-time,flowtime"];
    let instances = instances().into_iter().chain(lines).chain([generated(Kind::Job, None, 6, 4)]);
    instances.flat_map(|instance| objectives.map(|objectives| Case::new(&instance, objectives))).collect()
}

/// Those of `auto`, and each other algorithm on each shop that it runs on.
pub fn all() -> Vec<Case> {
    let mut cases = of_auto();
    cases.extend(of_further_rules());
    for (algorithm, instances) in Algorithm::all().skip(1).map(|algorithm| (algorithm, instances())) {
        for instance in instances.iter().filter(|instance| algorithm.shops().contains(&instance.shop())) {
            let mut case = Case::new(instance, "makespan,weighted-tardiness");
            case.config.set_algorithm(algorithm.name()).unwrap();
            if case.config.get("planned-evaluations").is_ok() {
                case = case.with("planned-evaluations", "3000");
            }
            cases.push(case);
        }
    }
    cases
}

/// All that a caller can read of a search.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub evaluations: u64,
    pub front: Vec<(Vec<i64>, Vec<Row>)>,
}

/// An operation with its resources, and its setup with its own.
type Row = (Placement, Vec<ResourceId>, Option<(Time, Time)>, Vec<ResourceId>);

fn rows(plan: &Plan) -> Vec<Row> {
    let row = |placement: Placement, id: OperationId| {
        (placement, plan.resources(id).to_vec(), plan.setup(id), plan.setup_resources(id).to_vec())
    };
    plan.placements().iter().map(|&placement| row(placement, placement.operation)).collect()
}

/// Copies of the front's plans.
pub fn plans(engine: &mut Engine) -> Vec<Plan> {
    let points = engine.points();
    let copy = |index| {
        let mut plan = Plan::new(engine.instance()).unwrap();
        plan.copy_from(engine.plan(index).unwrap()).unwrap();
        plan
    };
    (0..points).map(copy).collect()
}

impl Outcome {
    pub fn of(engine: &mut Engine) -> Self {
        let points = engine.points();
        let entry = |index| (engine.point(index).unwrap().to_vec(), rows(engine.plan(index).unwrap()));
        Self { front: (0..points).map(entry).collect(), evaluations: engine.statistics().evaluations }
    }
}

pub fn covers(point: &[i64], other: &[i64]) -> bool {
    point.iter().zip(other).all(|(ours, theirs)| ours <= theirs)
}

/// The front has less overrun than a valid `plan`, or as much and a point that is no worse.
pub fn assert_covered(engine: &mut Engine, plan: &Plan, case: &Case) {
    let checked = plan.check().unwrap();
    let values: Vec<_> = case.config.objectives().iter().map(|objective| checked.value(objective).unwrap()).collect();
    let overrun = engine.plan(0).unwrap().check().unwrap().overrun();
    let is_covered = overrun == checked.overrun() && engine.front().any(|point| covers(point, &values));
    assert!(is_covered || overrun < checked.overrun(), "{case}: {values:?} of {plan:?}");
}

/// Puts the front through the independent checker.
pub fn assert_valid(engine: &mut Engine, case: &Case) {
    let front = Outcome::of(engine).front;
    assert!(!front.is_empty(), "{case}: no schedule");
    assert!(front.is_sorted_by(|earlier, later| earlier.0 < later.0), "{case}: not sorted");
    let mut overrun = None;
    for (index, (values, _)) in front.iter().enumerate() {
        let plan = engine.plan(index).unwrap();
        let checked = plan.check().unwrap_or_else(|error| panic!("{case}: {error}"));
        for id in case.instance.operations().map(|operation| operation.id()) {
            assert_eq!(plan.setup(id), checked.setup(id).map(|setup| (setup.start, setup.end)), "{case}");
        }
        assert_eq!(checked.overrun(), *overrun.get_or_insert(checked.overrun()), "{case}");
        assert!(checked.overrun() == 0 || !engine.statistics().within_limits, "{case}");
        let objectives = engine.config().objectives().iter();
        assert_eq!(
            values,
            &objectives.map(|objective| checked.value(objective).unwrap()).collect::<Vec<_>>(),
            "{case}"
        );
        assert!(!front[..index].iter().any(|rival| covers(&rival.0, values)), "{case}: {values:?} is dominated");
    }
}
