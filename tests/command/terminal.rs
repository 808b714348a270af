//! What people read: the table, the plot, the comparison and the help.

use crate::desk::{BRIEFLY, Desk, PRESS, SOLVE_PRESS};

#[test]
fn the_table_is_alone_on_standard_output() {
    insta::assert_snapshot!(Desk::new().run(&format!("{SOLVE_PRESS} --pick flowtime")).out, @r"
    row  flowtime  tardiness  late orders
      1        11          4            1  <- picked
      2        13          2            1  <- knee
      3        16          1            1
    ");
}

#[test]
fn the_plot_and_the_comparison_with_dispatching_go_with_the_messages() {
    let messages = Desk::new().run(SOLVE_PRESS).err;
    insta::assert_snapshot!(messages.split("auto found").next().unwrap(), @r"
    press.json: parallel shop, 3 jobs, 1 machine, 3 operations

     >=        11          1               <- lower bounds
      tardiness
    4 | o
      |
      |
      |
      |
      |
      |
      |                       K
      |
      |
      |
    1 |                                                        o
      +---------------------------------------------------------
        11                      flowtime                      16

    K knee, the best balance: row 2

    Compared with  earliest due date first  row 2           best row
    flowtime                            16     13   -18.8%        11  -31.2%
    tardiness                            1      2  +100.0%         1    same
    ");
}

#[test]
fn times_are_in_the_users_unit_and_the_end_is_a_date() {
    let desk = Desk::new();
    let timed = r#"{"time_unit": "hour", "ticks_per_unit": 4, "origin": "2026-03-02T06:00", "#;
    desk.write("press.json", PRESS.replacen('{', timed, 1));
    let run = desk.run(&format!("solve press.json {BRIEFLY} --objectives makespan,flowtime,tardy-jobs,tardiness"));
    insta::assert_snapshot!(run.out, @r"
    row  makespan (h)  flowtime (h)  tardy-jobs  tardiness (h)  work ends
      1          1.75          2.75           1           1     2026-03-02 07:45
      2          1.75          3.25           1           0.5   2026-03-02 07:45  <- knee
      3          1.75          4              1           0.25  2026-03-02 07:45
    ");
}

#[test]
fn an_escape_sequence_in_a_name_never_reaches_the_terminal() {
    let desk = Desk::new();
    desk.write("press.json", PRESS.replace("north", r"\u001b[2J"));
    let agent = "\u{1b}[2J";
    for (status, flags) in [
        (0, format!("--objectives flowtime@{agent},flowtime@south")),
        (3, format!("--limit makespan@{agent}=1")),
        (2, "--objectives makespan@west".into()),
        (2, format!("--pick makespan@{agent}")),
        (2, format!("--shop {agent}")),
        (1, format!("-o {agent}/front.json")),
    ] {
        let run = desk.ends(status, &format!("solve press.json {BRIEFLY} {flags}"));
        assert!(!(run.out + &run.err).contains('\u{1b}'), "{flags}");
    }
}

#[test]
fn every_subcommand_has_examples_and_its_flags_are_in_the_manual() {
    let (desk, manual) = (Desk::new(), include_str!("../../docs/cli.md"));
    for subcommand in
        ["solve", "convert", "check", "replan", "explain", "quote", "generate", "algorithms", "completions"]
    {
        let help = desk.run(&format!("{subcommand} --help")).out;
        assert!(help.contains("Examples:") && help.contains(&format!("  shopfront {subcommand}")), "{help}");
        let options = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
        for flag in options.filter_map(|line| line.split_whitespace().take(2).find(|word| word.starts_with("--"))) {
            assert!(manual.contains(flag), "docs/cli.md lacks {subcommand} {flag}");
        }
    }
}

#[test]
fn completions_know_the_flags_and_the_methods() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = desk.run(&format!("completions {shell}")).out;
        assert!(script.contains("start-from") && script.contains("nsga2"), "{shell}");
    }
}
