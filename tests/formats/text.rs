use shopfront::io::text::{Format, read};
use shopfront::{ErrorKind, Instance};

const FLOW: &str = "flow | M1=5 M2=2 | M1=1 M2=6 | M1=4 M2=3";
const DATED: &str = "flow | M1=5 M2=2 due 9 | M1=1 M2=6 due 12 | M1=4 M2=3 due 20";
const JOB: &str = "job | M1=5 M2=2 | M2=1 M1=6 | M1=4 M2=3";
const PARALLEL: &str = "parallel | M1=5,M2=5 due 9 | M1=1,M2=1 due 12 | M1=4,M2=4 due 20";
const HYBRID: &str = "hybrid-flow | M1=5,M2=5 M3=2 | M1=1,M2=1 M3=6 | M1=4,M2=4 M3=3";
const TAILLARD: &str = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n \
                        3 2 77 13 12\nprocessing times :\n 5 1 4\n 2 6 3\n";

/// A format, a file in it, and the [`outline`] of its instance.
const SAMPLES: &[(&str, &str, &str)] = &[
    ("taillard", TAILLARD, FLOW),
    ("vrf", "3 2\n5 1 4\n2 6 3\n", FLOW),
    ("ishibuchi", "3 2\n5 2\n1 6\n4 3\n9 12 20\n", DATED),
    ("vallada", "3\n2\n9\t12\t20\t\n5 2\n1 6\n4 3\n", DATED),
    ("liefooghe", "3\n2\n77\n0\n9\n5 2\n1\n12\n1 6\n2\n20\n4 3\n", DATED),
    (
        "ruiz_sdst",
        "3\n2\n5 2\n1 6\n4 3\n0 7 0\n0 0 0\n0 0 0\n0 0 0\n0 0 0\n8 0 0\n",
        "flow | M1=5 M2=2 | M1=1 M2=6 | M1=4 M2=3 | M1 J1>J2=7 | M2 J3>J1=8",
    ),
    ("jsplib", "# a comment\n3 2\n0 5 1 2\n1 1 0 6\n0 4 1 3\n", JOB),
    ("jsplib", "3 2\n0 5 1 2\n0 1 1 6\n0 4 1 3\n", FLOW),
    ("minella_dd", "3 2\n0 5 1 2\n0 1 1 6\n0 4 1 3\nReldue\n-1 9 -1 1\n-1 12 -1 1\n-1 20 -1 1\n", DATED),
    ("minella_dd", "1 2\n1 5 2 2\nReldue\n-1 9 -1 4\nLB 7\n", "flow | M1=5 M2=2 due 9 weight 4"),
    (
        "taillard_job",
        "Nb of jobs, Nb of Machines\n3 2 77 78 13 12\nTimes\n5 2\n1 6\n4 3\nMachines\n1 2\n2 1\n1 2\n",
        JOB,
    ),
    ("taillard_job", "3 2\n5 2\n1 6\n4 3\n1 2\n2 1\n1 2\n", JOB),
    ("fjsp", "2 2 1.5\n2  2 1 5 2 7  1 2 2\n1  1 1 4\n", "job | M1=5,M2=7 M2=2 | M1=4"),
    ("fjsp", "2 2\n2  2 0 5 1 7  1 1 2\n1  1 0 4\n", "job | M1=5,M2=7 M2=2 | M1=4"),
    ("pcb", "3 2\n5 9\n1 12\n4 20\n", PARALLEL),
    ("tanaka", "# n m\n3 2\n# job ptime ddate\n1 5 9\n2 1 12\n3 4 20\n", PARALLEL),
    ("carlier_neron", "3 2\n2 1\n5 1 4\n2 6 3\n", HYBRID),
    ("pan_ruiz_alfaro", "3\n2\n2 1\n5 2\n1 6\n4 3\n", HYBRID),
    // The operation 0 forks into 1 and 2, and these join in 3.
    (
        "dafjs",
        "# a comment\n4 4 2\n0 1\n0 2\n1 3\n2 3\n2 0 5 1 7\n1 1 2\n1 0 4\n1 1 3\n",
        "job | M1=5,M2=7 | M2=2<J1 M2=3<J3 | M1=4<J1",
    ),
    (
        "psplib",
        "5 2\n4 3\n0 0 0 2 2 3\n5 2 0 1 4\n1 4 3 1 5\n6 0 1 1 5\n0 0 0 0\n",
        "job | M1=5+2/4 | M2=1+4/4+3/3 | M3=6<J1+1/3",
    ),
];

fn outline(instance: &Instance) -> String {
    let name = |machine| instance.machine(machine).unwrap().name();
    let jobs = instance.jobs().map(|job| {
        let steps = job.operations().map(|step| {
            step.durations()
                .iter()
                .map(|&(machine, time)| format!("{}={time}", name(machine)))
                .collect::<Vec<_>>()
                .join(",")
                + &String::from_iter(
                    step.after().iter().map(|&part| format!("<{}", instance.job(part).unwrap().name())),
                )
                + &String::from_iter(step.needs().map(|need| {
                    format!("+{}/{}", need.amount(), instance.resource(need.from()[0]).unwrap().capacity())
                }))
        });
        let (due, weight) = (job.due().map(|due| format!("due {due}")), job.weight());
        steps.chain(due).chain((weight != 1).then(|| format!("weight {weight}"))).collect::<Vec<_>>().join(" ")
    });
    let setups = instance.machines().flat_map(|machine| {
        machine.setups().map(move |(from, to, ticks)| format!("{} {from}>{to}={ticks}", machine.name()))
    });
    [instance.shop().to_string()].into_iter().chain(jobs).chain(setups).collect::<Vec<_>>().join(" | ")
}

fn detected(text: &str) -> (&'static str, String) {
    let reading = read(text, None, None).unwrap_or_else(|error| panic!("{error} in {text:?}"));
    (reading.format.name(), outline(&reading.builder.finish().unwrap()))
}

fn refusal(text: &str) -> String {
    read(text, None, None).unwrap_err().to_string()
}

#[test]
fn every_layout_is_told_by_its_content_however_it_was_saved() {
    assert!(Format::all().all(|format| SAMPLES.iter().any(|sample| sample.0 == format.name())));
    for &(name, text, expected) in SAMPLES {
        let line_ends = ["\n", "\r\n", "\r", " \n\n"].map(|end| text.replace('\n', end));
        for text in line_ends.into_iter().chain([text.trim_end().into(), format!("\u{feff}{text}\u{1a}")]) {
            assert_eq!(detected(&text), (name, expected.into()));
        }
    }
    assert_eq!(detected(&TAILLARD.replace(' ', "\u{a0}").to_uppercase()).1, FLOW);
    assert_eq!(detected("3\u{a0}2\n5.0 1 4\n2 6 3").1, FLOW);
}

#[test]
fn a_truncated_file_is_refused_at_its_last_line() {
    for &(name, text, _) in SAMPLES.iter().filter(|sample| !sample.1.contains("LB")) {
        for (cut, _) in text.trim_end().match_indices([' ', '\n']) {
            let kept = text[..cut].trim_end();
            let error = read(kept, Some(Format::named(name).unwrap()), None).unwrap_err();
            assert!(error.message().starts_with(&format!("line {}: ", kept.lines().count())), "{name}: {error}");
        }
    }
    assert_eq!(
        refusal("3 2\n0 5 1 2\n1 1 0 6\n"),
        "line 3: the file ends here, without the machines and times of job 3 of 3 (read as jsplib; --format names another layout)"
    );
}

#[test]
fn a_header_past_a_limit_is_refused_with_the_figure() {
    for (text, message) in [
        ("1000000000 20\n1 2 3\n", "line 1: 1000000000 jobs are more than the limit of 50000"),
        ("1000000000\n20\n", "line 1: 1000000000 jobs are more than the limit of 50000"),
        ("20\n5000\n", "line 2: 5000 machines are more than the limit of 4096"),
        ("50000 4000\n", "line 1: 200000000 operations are more than the limit of 1000000"),
        (
            "3 2\n5 1 4\n2 6 999999999999999999999\n",
            "line 3: the times of machine 2 of 2: 999999999999999999999 is outside",
        ),
    ] {
        let error = read(text, None, None).unwrap_err();
        assert!(error.kind() == ErrorKind::TooLarge && error.message().starts_with(message), "{error}");
    }
}

#[test]
fn a_bad_number_is_refused_with_its_place() {
    for (text, message) in [
        ("3 2\n5 1 4\n2 -6 3\n", "line 3: the times of machine 2 of 2: the duration -6 is negative"),
        ("3 2\n5 1 4\n2 6,5 3\n", "line 3: the times of machine 2 of 2: \"6,5\" is not a whole number"),
        ("3 2\n0 5 1 2\n1 1 0 6\n0 4 2 3\n", "line 4: job 3 of 3: machine 2 is not one of 0 to 1"),
        ("3 2\n5 1 4\n2 6 3\n7 7 7\n", "line 4: \"7 7 7\" is more than the header announces"),
        ("3 2 2\n0 1\n1 2\n1 0 5\n1 1 2 7\n", "line 5: operation 2 of 3: the line goes on after its 1 machines"),
        ("4 1\n4\n0 0 1 2\n5 2 1 3\n5 2 1 9\n", "line 5: activity 3 of 4: a successor is not one of 2 to 4"),
        ("", "the file is empty"),
        ("Dear planner,\n", "the file is in no known format"),
    ] {
        assert!(refusal(text).starts_with(message), "{}", refusal(text));
    }
}

#[test]
fn an_arc_that_leads_back_is_refused() {
    let error = read("3 2 2\n0 1\n2 1\n", Some(Format::named("dafjs").unwrap()), None).unwrap_err();
    assert_eq!(error.message(), "line 3: arc 2 of 2: it must lead to a later one of the operations 0 to 2");
}

#[test]
fn where_two_readings_fit_the_caller_is_asked() {
    let text = "2 2\n5 9\n1 12\n";
    assert_eq!(refusal(text), "the file can be read as vrf or as pcb; say which with --format");
    let chosen = read(text, Some(Format::named("pcb").unwrap()), None).unwrap();
    assert_eq!(outline(&chosen.builder.finish().unwrap()), "parallel | M1=5,M2=5 due 9 | M1=1,M2=1 due 12");
}

#[test]
fn a_square_file_is_told_by_what_its_numbers_could_mean() {
    assert_eq!(detected("2 2\n2 1\n5 4\n2 6\n").0, "carlier_neron");
    assert_eq!(detected("2 2\n7 3\n5 4\n20 16\n").0, "ishibuchi");
    assert!(refusal("2 2\n2 1\n5 4\n20 16\n").contains("ishibuchi or as carlier_neron"));
}

#[test]
fn one_of_several_instances_is_chosen_by_its_number() {
    let text = [TAILLARD.replace("5 1 4", "9 9 9"), TAILLARD.into(), TAILLARD.replace("5 1 4", "8 8 8")].concat();
    let second = read(&text, None, Some(2)).unwrap();
    assert_eq!((second.instances, outline(&second.builder.finish().unwrap()).as_str()), (3, FLOW));
    assert!(detected(&text).1.starts_with("flow | M1=9"));
    assert_eq!(read(&text, None, Some(4)).unwrap_err().message(), "there is no instance 4: the file holds 3");
    assert!(refusal(&text[..text.len() - 4]).starts_with("line 15: "));
}

#[test]
fn a_job_shop_may_have_titles_further_instances_and_uneven_routes() {
    let durations = |text: &str, instance| {
        let shop = read(text, None, Some(instance)).unwrap().builder.finish().unwrap();
        Vec::from_iter(shop.jobs().map(|job| Vec::from_iter(job.operations().map(|it| it.durations()[0].1))))
    };
    let library = "Shops of 1988\n+++\ninstance a\n2 2\n0 3 1 2\n1 4 0 1\n+++\ninstance b\n1 2\n1 7 0 8\n+++ EOF +++\n";
    assert_eq!([durations(library, 1), durations(library, 2)], [vec![vec![3, 2], vec![4, 1]], vec![vec![7, 8]]]);
    for uneven in ["3 2\n0 3 1 2 0 4 -1 -1\n1 5 -1 -1\n0 6 -1 -1\n", "3 2\n0 3 1 2 0 4\n1 5\n0 6\n"] {
        assert_eq!(durations(uneven, 1), [vec![3, 2, 4], vec![5], vec![6]]);
    }
}
