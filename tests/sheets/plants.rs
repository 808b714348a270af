//! Further sheets and files: job details, machines, shifts, downtime and setups.

use shopfront::Instance;

use crate::support::{assert_says, outline, plant, read_files};

const ORDERS: (&str, &str) = ("orders.csv", "Job,Machine,Hours,Family\nA,Saw,1,red\nB,Oven,2,white\n");

fn setups<'a>(instance: &'a Instance, machine: &str) -> Vec<(&'a str, &'a str, i64)> {
    let mut setups: Vec<_> = instance.find_machine(machine).unwrap().setups().collect();
    setups.sort_unstable();
    setups
}

fn refusal(further: (&str, &str), flags: &[&str]) -> String {
    read_files(&[ORDERS, further].map(|(name, text)| (name, text.as_bytes())), flags).unwrap_err().to_string()
}

#[test]
fn job_details_join_by_name() {
    let instance = plant(&[ORDERS, ("dates.csv", "Order;Priority;Deadline\n b ;3;9\n")], &["column=weight=priority"]);
    assert_eq!((outline(&instance), instance.find_job("B").unwrap().weight()), ("A: Saw 1; B due 9: Oven 2".into(), 3));
    assert_says(&refusal(("dates.csv", "Job,Due\nC,9\n"), &[]), &["dates.csv, row 2", "job \"C\" has no operations"]);
}

#[test]
fn shifts_keep_to_the_wall_clock_whenever_the_plan_starts() {
    let shifts = ("shifts.csv", "Machine,Days,From,To\nSaw,,22:00,06:00\nOven,Mon-Tue,06:00,14:00\n");
    // A Tuesday morning: that day's shift began two hours ago, which is 166 hours into the week.
    let instance = plant(&[ORDERS, shifts], &["origin=2026-03-03T08:00"]);
    assert_eq!(instance.find_machine("Saw").unwrap().shifts(), Some((24, &[(14, 22)][..])));
    assert_eq!(instance.find_machine("Oven").unwrap().shifts(), Some((168, &[(142, 150), (166, 174)][..])));
    assert_says(&refusal(shifts, &[]), &["weekday", "--origin"]);
}

#[test]
fn a_table_of_machines_gives_timetables_and_must_list_them_all() {
    let machines = "Machine,Shifts,Ready\nOven,,3\nSaw,\"06:00-10:00, 11:00-15:00\",\nSpare,,\n";
    let instance = plant(&[ORDERS, ("machines.csv", machines)], &[]);
    assert_eq!(instance.find_machine("Saw").unwrap().shifts(), Some((24, &[(6, 10), (11, 15)][..])));
    assert_eq!(instance.machines().map(|it| it.ready()).collect::<Vec<_>>(), [Some(3), None, None]);
    assert_says(&refusal(("machines.csv", "Machine\nSaw\nOwen\n"), &[]), &["row 3", "\"Oven\" is not in machines.csv"]);
}

#[test]
fn downtime_covers_whole_days_unless_it_has_times() {
    let maintenance = ("maintenance.csv", "Machine,Start,End\nSaw,2026-03-02 08:00,2026-03-03\n");
    let instance =
        plant(&[ORDERS, maintenance, ("holidays.csv", "Date,Name\n2026-03-05,Fair\n")], &["origin=2026-03-02"]);
    assert_eq!(instance.find_machine("Saw").unwrap().downtime(), [(8, 48), (72, 96)]);
    assert_eq!(instance.find_machine("Oven").unwrap().downtime(), [(72, 96)]);
    assert_says(&refusal(("spans.csv", maintenance.1), &[]), &["--sheet shifts=\"spans\""]);
}

#[test]
fn a_matrix_is_for_the_machine_it_names_or_else_for_all() {
    let expected = [("red", "white", 4), ("white", "red", 1)];
    let for_all = plant(&[ORDERS, ("colours.csv", ",Red,White\nred,x,4\nwhite,1,-\n")], &[]);
    assert_eq!([setups(&for_all, "Saw"), setups(&for_all, "Oven")], [expected, expected]);
    for file in [
        ("setups.csv", "Oven,red,white\nred,,4\nwhite,1,\n"),
        ("setups.csv", "white,red,Oven,Remarks\n4,,red,checked\n,1,white,\n"),
        ("setups oven.csv", "to\\from,red,white\nred,,1\nwhite,4,\n"),
        ("x.csv", "Machine,From,To,Changeover (min)\nOven,red,white,240\nOven,white,red,60\n"),
    ] {
        let instance = plant(&[ORDERS, file], &[]);
        assert_eq!((setups(&instance, "Saw"), setups(&instance, "Oven")), (vec![], expected.to_vec()), "{}", file.0);
    }
}

#[test]
fn setups_need_families_unless_they_are_between_jobs() {
    let instance = plant(&[ORDERS, ("setups.csv", ",A,B\nA,0,4\nB,1,0\n")], &["column=family="]);
    assert_eq!(instance.jobs().map(|job| job.family()).collect::<Vec<_>>(), [Some("A"), Some("B")]);
    assert_says(
        &refusal(("setups.csv", ",red,white\nred,0,4\nwhite,1,0\n"), &["column=family="]),
        &["--column family="],
    );
}

#[test]
fn a_mistyped_setting_is_refused() {
    assert_says(
        &refusal(("settings.csv", "Setting,Value\nShop,job\nOrigen,2026-03-02\n"), &[]),
        &["did you mean \"origin\""],
    );
}
