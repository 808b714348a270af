//! Assemblies, people, tools, places, loads and changeovers as people write them.

use shopfront::Instance;

use crate::round_trip::as_json;
use crate::support::{assert_all, assert_asked, minutes};

/// Each machine's, resource's, job's and operation's value under `key`, like `Bike ["Frame"]`.
fn all(key: &'static str) -> impl Fn(&Instance) -> String {
    move |instance| {
        let plant = as_json(instance);
        let owners =
            ["resources", "machines", "jobs"].into_iter().flat_map(|list| plant[list].as_array().into_iter().flatten());
        let values = owners.flat_map(|owner| {
            let parts = [owner].into_iter().chain(owner["operations"].as_array().into_iter().flatten());
            parts.filter_map(|part| part.get(key)).map(|value| format!("{} {value}", owner["name"]).replace('"', ""))
        });
        values.collect::<Vec<_>>().join("; ")
    }
}

#[test]
fn a_job_waits_for_its_predecessors_and_a_parent_for_its_parts() {
    let lists = [
        "Job,Machine,Time,Depends on\nA,M,1,\nB,M,1,-\nC,M,1,A + B",
        "Job,Machine,Time,Parent order\nA,M,1,C\nB,M,1,C\nC,M,1,",
        "ID,Job,Machine,Time,Predecessors\n1,A,M,1,\n2,B,M,1,\n3,C,M,1,1;2FS",
        "Job,Op,Machine,Time,Predecessor\nA,10,M,1,\nB,10,M,1,\nC,10,M,1,A-10|B\nC,20,M,1,10",
        "Auftrag,AG,Maschine,Zeit,Vorgänger\nA,1,M,1,\nB,1,M,1,\nC,1,M,1,A;B\nC,2,M,1,A;B",
        "Job,Machine,Time\nA,M,1\nB,M,1\nC,M,1\n[Structure]\nJob,Parent\nA,C\nB,C",
    ];
    assert_all(&[], all("after"), &lists.map(|list| (list, "C [A,B]")));
}

#[test]
fn people_and_tools_are_needs() {
    let orders = |rest: &str| format!("Job,Machine,Hours\nA,Saw,1\nB,Mill,1\n{rest}");
    let skills = "Saw [{from:[Ann,Bob]}]; Mill [{from:[Ann]}]";
    assert_all(
        &["origin=2026-03-02"],
        all("needs"),
        &[
            ("Job,Machine,Hours,Person or tool\nA,M,1,Ann | Bob", "A [{from:[Ann,Bob]}]"),
            (
                "Job,Machine,Hours,Operator,Fixture\nA,M,1,Ann & Bob,F1\nB,M,1,none,",
                "A [{from:[Ann]},{from:[Bob]},{from:[F1]}]",
            ),
            (&orders("[Skills]\nName,Saw,Mill\nAnn,3,1\nBob,2,0"), skills),
            (&orders("[Qualifikation]\nMaschine,Ann,Bob\nSaw,x,x\nMill,x,"), skills),
            (&orders("[Staff]\nEmployee,Machines\nAnn,Saw;Mill\nBob,Saw"), skills),
            (&orders("[Machines]\nMachine,Operator\nSaw,Ann/Bob\nMill,Ann"), skills),
            (
                "Job,Machine,Hours,Crew size\nA,M,1,2\n[Operators]\nName\nAnn\nBob",
                "A [{from:[Ann,Bob]},{from:[Ann,Bob]}]",
            ),
        ],
    );
}

#[test]
fn a_headcount_that_differs_by_shift_is_a_crew_in_layers() {
    let plant = |rest: &str| format!("Job,Machine,Hours\nA,Saw,1\n{rest}");
    let plants = [
        plant("[Shifts]\nShift,From,To,Operators\nDay,06:00,18:00,3\nNight,18:00,06:00,1"),
        plant("[Staff]\nCrew,From,To,Headcount\nOperators,06:00,18:00,3\nOperators,18:00,06:00,1"),
        plant("[Shifts]\nShift,From,To\nDay,06:00,18:00\nNight,18:00,06:00\n[Crews]\nCrew,Day,Night\nOperators,3,1"),
    ];
    assert_all(&[], all("capacity"), &plants.each_ref().map(|plant| (&plant[..], "Operators (up to 3) 2")));
    assert_all(
        &[],
        all("needs"),
        &plants.each_ref().map(|plant| (&plant[..], "A [{from:[Operators,Operators (up to 3)]}]")),
    );
}

#[test]
fn columns_give_dates_lots_waits_loads_rates_and_outside_work() {
    let check = |key, tables, expected| assert_all(&["origin=2026-03-02"], all(key), &[(tables, expected)]);
    check("release", "Job,Op,Machine,Hours,Material available\nA,1,M,1,\nA,2,M,1,2026-03-03", "A 24");
    check("deadline", "Job,Hours,Due,Deadline\nA,1,2026-03-02,2026-03-03", "A 48");
    check("lots", "Job,Op,Machine,Hours,Qty,Send-ahead quantity\nA,1,M,6,600,100\nA,2,N,6,600,0", "A 6");
    check("max_wait", "Job,Op,Machine,Hours,Max. wait (h)\nA,1,M,1,4\nA,2,N,1,", "A 4");
    check("rate", "Job,Machine,Hours\nA,M,1\n[Machines]\nMachine,Rate (€/h)\nM,80", "M 80");
    check(
        "batch",
        "Job,Machine,Hours,Weight (kg)\nA,Oven,1,40\n[Machines]\nMachine,Capacity (kg)\nOven,100",
        "Oven 100",
    );
    check("size", "Job,Machine,Hours,Pallets\nA,Oven,1,2\n[Machines]\nMachine,Capacity (pallets)\nOven,4", "A 2");
    check("capacity", "Job,Machine,Hours,Tool\nA,M,1,T1\n[Tools]\nTool,Available\nT1,2", "T1 2");
    check("capacity", "Job,Machine,Hours,Operators\nA,M,1,2\n[Resources]\nResource,Capacity\nCrew,3", "Crew 3");
    check("size", "Job,Machine,Hours,Qty,Oven capacity\nA,K,1,40,100", "A 40");
    check("unlimited", "Job,Op,Machine,Hours,Subcontractor\nA,1,Saw,1,\nA,2,,48,Zinc Ltd", "Zinc Ltd true");
    check("unlimited", "Job,Machine,Hours\nA,Zinc,1\n[Machines]\nMachine,Type\nZinc,External", "Zinc true");
    check("shifts", "Job,Machine,Hours\nA,Fremdvergabe,1\n[Shifts]\nFrom,To\n06:00,14:00", "");
    let places = "Job,Machine,Minutes\nA,Bench,1\n[Work centres]\nWork centre,No. of machines\nBench,2";
    assert_all(&[], minutes, &[(places, "A: Bench 1 1 or Bench 2 1")]);
}

#[test]
fn a_star_is_every_other_family_and_an_x_forbids() {
    let orders = "Job,Machine,Minutes,Colour\nA,M,1,red\nB,M,1,white\n[Changeovers]\n";
    let list = format!("{orders}From,To,Minutes\n*,*,5\nany,white,30\nwhite,red,X");
    assert_all(&[], all("setups"), &[(&list, "M {red:{white:30}}")]);
    let matrix = format!("{orders}From/To,red,white\nred,X,30\nwhite,X,-");
    assert_all(&[], all("forbidden"), &[(&list, "M {white:[red]}"), (&matrix, "M {white:[red]}")]);
}

#[test]
fn a_rule_that_reads_two_ways_is_asked_about() {
    assert_asked(
        &[],
        &[
            ("Job,Machine,Time,Family\nA,M,1,a\nB,M,1,b\n[Setups]\n,a,b\na,0,-\nb,5,0", "b must not follow a"),
            ("Job,Machine,Time,Operator\nA,M,1,\"Ann, Bob\"", "comma"),
            ("Job,Machine,Time\nA,M,1\n[Machines]\nMachine,Capacity\nM,16", "Capacity"),
            ("Job,Machine,Time\nA,M,1\n[Operators]\nOperator\nAnn", "which work"),
            ("Job,Machine,Time,Linked\nPO-1,M,1,\nPO-2,M,1,PO-1", "Linked"),
            ("Job,Machine,Time,Predecessor\nA,M,1,Z", "\"Z\""),
        ],
    );
}
