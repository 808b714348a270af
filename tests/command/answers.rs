//! Bounds, `explain` and `quote`.

use std::time::{Duration, Instant};

use crate::desk::{BRIEFLY, Desk, SOLVE_PRESS};

/// One kiln. The urn goes first, so the vase waits 45 minutes for it and ends 15 late.
const KILN: &str = "Job,Machine,Minutes,Due\nUrn,Kiln,45,45\nVase,Kiln,30,60\n";

fn kiln() -> Desk {
    let desk = Desk::new();
    desk.write("kiln.csv", KILN);
    desk.run(&format!("solve kiln.csv {BRIEFLY} --objectives tardiness -o plan.json -o list.csv"));
    desk
}

#[test]
fn a_proven_front_ends_the_search_at_once_and_says_so() {
    let desk = Desk::new();
    desk.write("easy.csv", "Job,Duration,Due\na,2,9\nb,3,9\n");
    let began = Instant::now();
    let run = desk.run("solve easy.csv --time 1m -o front.json");
    assert!(began.elapsed() < Duration::from_secs(30));
    assert!(run.err.contains("proven") && run.err.contains("nothing to trade off"), "{}", run.err);
    assert_eq!(desk.json("front.json")["bounds"], serde_json::json!([5, 0]));
    desk.run(&format!("solve easy.csv {BRIEFLY} --set stop-when-proven=no -o front.json"));
    assert!(desk.json("front.json")["evaluations"].as_u64() >= Some(3_000));
}

#[test]
fn a_front_that_is_not_proven_has_its_bounds_and_says_when_it_last_improved() {
    let desk = Desk::new();
    // The limit leaves one schedule of three, which is not the best in tardiness.
    let run = desk.run(&format!("{SOLVE_PRESS} --limit flowtime=11 -o front.json"));
    assert!(run.err.contains("The front last improved") && !run.err.contains("trade off"), "{}", run.err);
    let line = run.err.lines().find(|line| line.ends_with("<- lower bounds")).unwrap();
    let shown: Vec<i64> = line.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert_eq!(desk.json("front.json")["bounds"], serde_json::json!(shown));
}

#[test]
fn explain_names_the_late_order_its_wait_and_the_bottleneck() {
    let desk = kiln();
    for plan in ["plan.json", "list.csv"] {
        let overview = desk.run(&format!("explain kiln.csv {plan}")).out;
        for expected in ["Vase, by 15 min: waited 45 min for Kiln, behind Urn", "The bottleneck is Kiln"] {
            assert!(overview.contains(expected), "{overview}");
        }
        let load: Vec<_> = overview.lines().last().unwrap().split_whitespace().collect();
        assert_eq!(load, ["Kiln", "100%", "75", "0", "0", "0", "15"]);
    }
    let story = desk.run("explain kiln.csv plan.json --job Vase").out;
    assert!(story.contains("waited 45 min for Kiln, behind Urn") && !story.contains("bottleneck"), "{story}");
    desk.refuses(2, "explain kiln.csv plan.json --job vas", r#"did you mean "Vase"?"#);
    desk.write("kiln.csv", KILN.replace(",30,", ",31,"));
    desk.refuses(1, "explain kiln.csv plan.json", "does not fit the instance");
}

#[test]
fn remedies_are_measured_and_said_to_be_found_and_a_timed_run_can_be_repeated() {
    let desk = kiln();
    let timed = desk.run("explain kiln.csv plan.json --remedies --time 300ms");
    assert!(
        timed.out.contains("One more machine like Kiln saves 15 min") && timed.out.contains("not proven"),
        "{timed:?}"
    );
    let flags = timed.err.split_once("run with ").unwrap().1.split_once(" and no").unwrap().0;
    assert_eq!(desk.run(&format!("explain kiln.csv plan.json --remedies {flags}")).out, timed.out);
    desk.refuses(2, "explain kiln.csv plan.json --time 1s", "are for --remedies");
}

#[test]
fn a_quote_has_the_harmless_date_and_the_price_of_earlier_ones() {
    let desk = kiln();
    desk.write("kiln.csv", format!("{KILN}Jug,Kiln,10,\n"));
    desk.run("replan kiln.csv plan.json --now 0 -o today.json");
    for files in ["kiln.csv plan.json", "kiln.csv list.csv", "today.json", "kiln.csv"] {
        let run = desk.run(&format!("quote {files} --job Jug --evaluations 1000 --offer 2 -o offer.csv"));
        for expected in [
            "Jug can be promised for 85 min.",
            "2. Ending at 55 min makes 1 job later: Vase by 10 min.",
            "3. Ending at 10 min makes 2 jobs later",
        ] {
            assert!(run.out.contains(expected), "{files}\n{}", run.out);
        }
        assert!(desk.read("offer.csv").contains("Kiln,2,Jug"), "{files}");
    }
    desk.refuses(2, "quote today.json --job Jug --evaluations 100 --offer 9 -o offer.csv", "--offer 9");
}
