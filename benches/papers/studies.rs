//! Each paper's main comparison, with its sizes, settings and measures.

use shopfront::io::generate::Kind;

use crate::cases::{self, Case, generated};
use crate::comparison::Comparison;
use crate::comparison::Measure::{D1R, Evaluations, Gd, Hypervolume, Points, Rho, Sp};
use crate::{Options, Outcome};

/// Chang, Chen and Lin 2005, tables 2 to 4.
pub fn tpspga(options: &Options) -> Outcome {
    const OBJECTIVES: &str = "makespan,tardiness";
    let comparison = Comparison {
        methods: &["tpspga", "nsga2 population=300 mutation-rate=0.5", "moga", "edd", "spt"],
        runs: 5,
        evaluations: 300 * 1001,
        measures: &[Gd, D1R, Points],
    };
    for (jobs, machines) in [(35, 10), (50, 15), (65, 18)] {
        let size = format!("{jobs}x{machines}");
        let case = match &options.data {
            Some(folder) => cases::published(folder, "pcb", &size, &format!("ref_{size}.txt"), OBJECTIVES)?,
            None => Case::new(size, generated(Kind::Parallel, jobs, Some(machines), None)?, OBJECTIVES),
        };
        comparison.print(options, &case)?;
    }
    Ok(())
}

/// Chang, Chen and Liu 2007, tables 4.4 to 4.7, and the three ways of mining.
pub fn mgspga(options: &Options) -> Outcome {
    const OBJECTIVES: &str = "makespan,max-tardiness";
    let comparison = Comparison {
        methods: &["nsga2", "spea2", "spga", "mgspga", "mgspga mining=wmgs", "mgspga mining=mgs"],
        runs: 3,
        evaluations: 1_000_000,
        measures: &[D1R, Points],
    };
    for jobs in [20, 40, 60, 80] {
        let size = format!("{jobs}x20");
        let case = match &options.data {
            Some(folder) => cases::published(folder, "ishibuchi", &size, &format!("ref_2obj_{size}.txt"), OBJECTIVES)?,
            None => Case::new(size, generated(Kind::Flow, jobs, Some(20), None)?, OBJECTIVES),
        };
        comparison.print(options, &case)?;
    }
    Ok(())
}

/// The two-agent paper, which publishes neither instances nor a budget. The last method is not in it.
pub fn tns(options: &Options) -> Outcome {
    let comparison = Comparison {
        methods: &[
            "tns",
            "tns phase-one=50000",
            "tns phase-one=5000",
            "nsga2",
            "lnsga",
            "nsga2 machines=earliest-finish",
        ],
        runs: 5,
        evaluations: 100_000,
        measures: &[D1R, Rho, Sp],
    };
    for (jobs, stages) in [(40, 5), (60, 10), (100, 5)] {
        let instance = generated(Kind::TwoAgent, jobs, None, Some(stages))?;
        comparison.print(options, &Case::new(format!("{jobs}x{stages}"), instance, "makespan@A,tardiness@B"))?;
    }
    Ok(())
}

/// Dubois-Lacoste, sections 4.1 to 4.3, with a tenth of its iterations of iterated greedy.
pub fn tpls(options: &Options) -> Outcome {
    let comparison = Comparison {
        methods: &[
            "pls seeds=random",
            "pls",
            "pls seeds=ig iterations=1000",
            "pls neighbourhood=insertion",
            "pls neighbourhood=exchange",
            "tpls scalarisations=31 iterations=100",
            "tpls scalarisations=31 iterations=100 strategy=restart",
            "tpls scalarisations=31 iterations=100 direction=double",
            "tpls scalarisations=31 iterations=100 weights=anytime",
            "tp-pls scalarisations=31 iterations=100 last-phase=cw-step",
            "tp-pls scalarisations=31 iterations=100",
        ],
        runs: 5,
        evaluations: u64::MAX,
        measures: &[Hypervolume, Points, Evaluations],
    };
    let (name, instance) = cases::dated_taillard(options.data.as_deref(), 51)?;
    for objectives in ["makespan,flowtime", "makespan,weighted-tardiness", "flowtime,weighted-tardiness"] {
        comparison.print(options, &Case::new(&name, instance.clone(), objectives))?;
    }
    Ok(())
}

/// Esquivel, Ferrero and Gallard, figures 4 to 9: equal generations, which gives MCPC more evaluations.
pub fn cps(options: &Options) -> Outcome {
    let sizes = [("la02", 10, 5, 917, ""), ("la30", 20, 10, 1897, " population=20 generations=5000")];
    for (name, jobs, machines, due, settings) in sizes {
        let (name, instance, due) = match &options.data {
            Some(folder) => (name.to_owned(), cases::read(folder, name, "jsplib")?.finish()?, due),
            None => {
                let case = Case::new("", generated(Kind::Job, jobs, Some(machines), None)?, "makespan");
                let mut engine = case.engine("auto", 1)?;
                engine.step(1_000_000);
                (format!("{jobs}x{machines}"), case.instance, cases::front_of(&engine)[0][0] * 14 / 10)
            }
        };
        let encodings = ["priority-list", "job-based", "operation-based"];
        let both = |encoding| ["cps-scpc", "cps-mcpc"].map(|method| format!("{method} encoding={encoding}{settings}"));
        let methods = encodings.map(both).concat();
        let comparison = Comparison {
            methods: &methods.iter().map(String::as_str).collect::<Vec<_>>(),
            runs: 3,
            evaluations: u64::MAX,
            measures: &[Points, Hypervolume, Evaluations],
        };
        comparison.print(options, &Case::new(name, cases::with_common_due(&instance, due)?, "makespan,deviation"))?;
    }
    Ok(())
}
