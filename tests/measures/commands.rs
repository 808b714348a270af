//! `shopfront score` and `shopfront compare`, as a user runs them.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

struct Folder(TempDir);

struct Said {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    /// Holds `line.json`, a flow shop of 12 jobs.
    fn new() -> Self {
        let operations = |job: i64| {
            [0, 1, 2]
                .map(|at| json!({"durations": {format!("M{at}"): 1 + (job * 17 + at * at * 29 + job * at * 7) % 41}}))
        };
        let job = |job| json!({"name": format!("J{job}"), "due": 40 + job * 53 % 260, "operations": operations(job)});
        let machines = ["M0", "M1", "M2"].map(|name| json!({"name": name}));
        let folder = Self(TempDir::new().unwrap());
        folder.write(
            "line.json",
            &json!({"machines": machines, "jobs": (0..12).map(job).collect::<Vec<_>>()}).to_string(),
        );
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn attempt(&self, line: &str) -> Said {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shopfront"));
        let output = command.args(line.split(' ')).current_dir(self.0.path()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Said { status: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    fn run(&self, line: &str) -> Said {
        let said = self.attempt(line);
        assert_eq!(said.status, 0, "{}", said.err);
        said
    }
}

impl Said {
    /// The cells under `title` in the first table that has it.
    fn column(&self, title: &str) -> Vec<&str> {
        let place = |table: &str| table.lines().next()?.split_whitespace().position(|cell| cell == title);
        let (table, at) = self.out.split("\n\n").find_map(|table| Some((table, place(table)?))).unwrap();
        table.lines().skip(1).map(|row| row.split_whitespace().nth(at).unwrap()).collect()
    }
}

fn lines(points: &Value, separator: &str) -> String {
    let values = |point: &Value| point.as_array().unwrap().iter().map(Value::to_string).collect::<Vec<_>>();
    points.as_array().unwrap().iter().map(|point| values(point).join(separator) + "\n").collect()
}

#[test]
fn score_prints_moocores_values() {
    let (folder, cases) = (Folder::new(), super::indicators::cases("fronts"));
    for case in
        cases.iter().filter(|case| ["spread", "negative"].iter().any(|kind| case["name"].to_string().contains(kind)))
    {
        folder.write("front.txt", &lines(&case["front"], " "));
        folder.write("best.txt", &lines(&case["reference"], "\t"));
        let corner = lines(&json!([case["corner"]]), ",");
        let said = folder.run(&format!("score front.txt --reference best.txt --reference-point {}", corner.trim()));
        for (title, key) in
            [("hypervolume", "hypervolume"), ("epsilon", "epsilon"), ("igd+", "igd_plus"), ("points", "non_dominated")]
        {
            let (found, expected) = (said.column(title)[0].parse::<f64>().unwrap(), case[key].as_f64().unwrap());
            assert!((found - expected).abs() <= 1e-6 * expected.abs(), "{}: {title} {found}", case["name"]);
        }
    }
}

#[test]
fn the_default_reference_is_the_best_of_all_runs_even_above_two_to_the_53() {
    let folder = Folder::new();
    for base in [0_i64, 1 << 60] {
        folder.write("runs.txt", &format!("{base} 10\n{} 0\n\n{} 5\n", base + 10, base + 5));
        // The corner is (12, 12): 24 + 24 − 4 and 7 × 7, of a union of 44 + 25.
        let said = folder.run("score runs.txt");
        assert_eq!((said.column("hypervolume"), said.column("rho")), (vec!["44", "49"], vec!["2", "1"]));
        assert_eq!(said.column("hv-ratio"), ["0.6376812", "0.7101449"]);
        assert!(said.err.contains(&format!("reference point {},12", base + 12)), "{}", said.err);
        assert_eq!(folder.run("score runs.txt --normalise").column("hypervolume"), ["0.44", "0.49"]);
    }
}

#[test]
fn methods_are_ranked_in_the_measures_own_direction_and_tested_with_holms_adjustment() {
    let folder = Folder::new();
    for (name, values) in [("poor", [11, 12, 13, 14, 15]), ("good", [1, 2, 3, 4, 5]), ("near", [1, 3, 4, 6, 7])] {
        folder.write(name, &values.map(|value| format!("{value} {value}\n\n")).concat());
    }
    for by in ["hv-ratio", "epsilon"] {
        let said = folder.run(&format!("score poor good near --by {by}"));
        assert_eq!(
            (said.column("method"), said.column("verdict")),
            (vec!["good", "near", "poor"], vec!["best", "undecided", "worse"])
        );
        // Five runs apart from five: 2 of 252 splits, times three pairs.
        assert_eq!((said.column("p")[2], said.column("wins")[2]), ("0.024", "0%"));
    }
}

#[test]
fn results_are_matched_by_their_objectives_names() {
    let folder = Folder::new();
    folder.run("solve line.json --evaluations 5000 --threads 1 -o front.json -o front.txt");
    let swapped: String =
        folder.read("front.txt").lines().map(|line| line.rsplit(' ').collect::<Vec<_>>().join(",") + "\n").collect();
    folder.write("swapped.csv", &format!("Tardiness,Makespan\n{swapped}"));
    assert_eq!(folder.run("score front.json front.txt swapped.csv").column("hv-ratio"), ["1", "1", "1"]);
    folder.write("other.csv", &format!("flowtime,makespan\n{swapped}"));
    assert!(
        folder.attempt("score front.json other.csv").err.contains("other.csv: its objectives are flowtime, makespan")
    );
}

#[test]
fn a_run_of_compare_is_the_run_of_solve_however_many_go_side_by_side() {
    let folder = Folder::new();
    let compare = "compare line.json --algorithms auto,auto:archive=2 --runs 3 --seed 7 --evaluations 400";
    let said = folder.run(&format!("{compare} --threads 4 -o all.txt -o all.csv -o runs-{{}}.txt -o page.html"));
    assert_eq!(folder.run(&format!("{compare} --threads 1")).out, said.out);
    assert!(said.err.contains("it takes at least 4 of each method"), "{}", said.err);

    folder.run("solve line.json --seed 8 --set archive=2 --evaluations 400 --threads 1 -o one.txt");
    assert!(
        folder.read("runs-auto_archive=2.txt").contains(&format!("# seed 8\n{}\n# seed 9", folder.read("one.txt")))
    );
    for files in ["all.txt", "all.csv", "runs-auto.txt runs-auto_archive=2.txt"] {
        assert!(folder.run(&format!("score {files}")).out.ends_with(&said.out), "{files}");
    }
}

#[test]
fn a_timed_comparison_makes_every_run() {
    let said = Folder::new().run("compare line.json --algorithms auto --runs 2 --time 10ms --objectives makespan");
    assert_eq!((said.column("runs"), said.column("points")), (vec!["2"], vec!["1"]));
}

#[test]
fn runs_that_miss_the_limits_score_nothing() {
    let folder = Folder::new();
    let said =
        folder.attempt("compare line.json --algorithms auto --runs 2 --evaluations 100 --limit makespan=5 -o runs.txt");
    assert_eq!((said.status, said.out.as_str()), (3, ""));
    folder.write("some.txt", "1 2\n");
    let said = folder.run("score runs.txt some.txt -o page.html");
    assert_eq!((said.column("hv-ratio"), said.column("igd+")), (vec!["0", "0", "1"], vec!["inf", "inf", "0"]));
}

#[test]
fn faults_are_named_before_anything_runs() {
    let folder = Folder::new();
    for (name, text) in [("two", "1 2"), ("three", "1 2 3"), ("empty", "# nothing\n"), ("bad", "1 2\n3 \u{1b}[2J")] {
        folder.write(name, text);
    }
    let compare = |flags: &str| format!("compare line.json --time 1h --algorithms {flags}");
    for (line, status, message) in [
        ("score two three".into(), 1, "three: its points have 3 values, where the others have 2"),
        ("score empty".into(), 1, "empty: it holds no points"),
        ("score bad".into(), 1, r#"bad: line 2: "\u{1b}[2J" is not a number"#),
        ("score line.json".into(), 1, "this is not a result"),
        ("score two --reference-point 5".into(), 2, "--reference-point has 1 value, and the points have 2"),
        (compare("auto,auto"), 2, "auto is given twice"),
        (compare("auto,atuo"), 2, "unknown algorithm"),
        (compare("auto:archive=-1"), 2, "archive"),
        (compare("auto:seed=2"), 2, "its own seed"),
        (compare("auto --set archiv=2"), 2, "fits none of the methods"),
        (compare("auto --runs 0"), 2, "--runs"),
        (compare("auto --seed 18446744073709551615"), 2, "no room for 10 seeds"),
        (compare("auto --reference three"), 1, "three: its points have 3 values"),
        (compare("auto -o missing/runs.txt"), 1, "cannot write"),
    ] {
        let said = folder.attempt(&line);
        assert!(said.status == status && said.err.contains(message), "{line}: {} {}", said.status, said.err);
    }
}
