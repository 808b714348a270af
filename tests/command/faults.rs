//! Bad usage, bad input, and outputs that cannot be written.

use std::fs::{self, File};

use crate::desk::{Desk, PRESS, SOLVE_PRESS};

/// A test that hangs on this has begun a search that it should have refused.
const LONG: &str = "--time 1h";

#[test]
fn bad_usage_exits_2_and_names_the_cause() {
    let desk = Desk::new();
    for (flags, message) in [
        ("--objectives tardyness", "did you mean \"tardiness\"?"),
        ("--objectives makespan@west", "west"),
        ("--objectives makespan,makespan", "given twice"),
        ("--limit makespan", "NAME=VALUE"),
        ("--limit makespan=soon", "--limit makespan: \"soon\""),
        ("--limit makespan=9 --limit makespan=8", "given twice"),
        ("--algorithm nsga", "nsga2"),
        ("--set populaton=5 --algorithm nsga2", "did you mean \"population\"?"),
        ("--threads 0", "parameter threads"),
        ("--seed -1", "parameter seed"),
        ("--time 5", "with its unit"),
        ("--evaluations 1.5", "whole number"),
        ("--pick 0", "rows count from 1"),
        ("--pick flowtime", "pick makespan, tardiness, knee"),
        ("--due tomorrow", "--due"),
        ("--instance 2", "holds only one"),
        ("--machines 2", "--machines is for job lists"),
        ("-o front.pdf", ".json, .txt, .csv, .xlsx, .html"),
        ("-o a.json -o ./a.json", "twice"),
    ] {
        desk.refuses(2, &format!("solve press.json {LONG} {flags}"), message);
    }
    desk.refuses(2, "generate taillard --jobs 5", "--jobs has no meaning for taillard");
    desk.refuses(2, "generate template", "--output");
    desk.refuses(2, "algorithms nsga3", "did you mean");
}

#[test]
fn bad_input_exits_1_and_names_the_place() {
    let desk = Desk::new();
    for (content, message) in [
        (PRESS[..100].into(), "bad.json: line 2"),
        (PRESS.replace("\"Press\": 2", "\"Press\": -2"), "job b"),
        (PRESS.replace("\"Press\": 2", "\"Pres\": 2"), "\"Pres\""),
        (PRESS.replace("\"b\"", "\"a\""), "line 3"),
        (PRESS.replace("[{\"durations\": {\"Press\": 4}}]", "[]"), "job c"),
        (String::new(), "bad.json: the file is empty"),
    ] {
        desk.write("bad.json", content);
        desk.refuses(1, &format!("solve bad.json {LONG}"), message);
    }
    desk.refuses(1, "solve missing.json", "cannot read missing.json");
    desk.refuses(1, "solve .", "it is a folder");
    desk.refuses(1, "solve plant.json --shop parallel", "plant.json: ");
}

#[test]
fn a_file_past_the_limit_is_refused_with_its_size() {
    let desk = Desk::new();
    File::create(desk.path("huge.json")).unwrap().set_len((256 << 20) + 1).unwrap();
    desk.refuses(1, "solve huge.json", "it has 268435457 bytes; the limit is 268435456");
}

#[test]
fn a_bad_output_path_is_reported_before_the_search_and_leaves_nothing() {
    let desk = Desk::new();
    fs::create_dir(desk.path("folder.json")).unwrap();
    desk.run(&format!("{SOLVE_PRESS} -o front.json -o kept.json"));
    let mut permissions = fs::metadata(desk.path("kept.json")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(desk.path("kept.json"), permissions).unwrap();
    let before = desk.names();
    for (flags, message) in [
        ("-o nowhere/front.json", "there is no folder"),
        ("-o folder.json", "it is a folder"),
        ("-o kept.json", "it is read-only"),
        ("-o folder.json/../press.json", "it is also an input"),
        ("-o front.json --start-from front.json", "it is also an input"),
    ] {
        desk.refuses(1, &format!("solve press.json {LONG} -o fine.txt {flags}"), message);
    }
    desk.refuses(1, "convert press.json -o press.json", "it is also an input");
    desk.refuses(1, "replan press.json front.json --now 1 -o front.json", "it is also an input");
    assert_eq!((desk.names(), desk.read("press.json").as_str()), (before, PRESS));
}

#[test]
fn a_closed_pipe_is_no_fault_and_the_files_are_still_written() {
    let desk = Desk::new();
    let solve = format!("{SOLVE_PRESS} -o front.json");
    for line in [&solve, "algorithms", "convert line.json", "completions bash", "check press.json front.json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = desk.command(line).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{line}");
    }
}

#[cfg(unix)]
mod unix {
    use std::io::{BufRead, BufReader, Read};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::{Command, Stdio};

    use super::*;
    use crate::desk::{BRIEFLY, Run};

    #[test]
    fn a_link_is_followed_and_the_old_files_permissions_are_kept() {
        let desk = Desk::new();
        symlink("press.json", desk.path("alias.json")).unwrap();
        desk.refuses(1, "convert press.json -o alias.json", "it is also an input");

        desk.write("private.json", "old");
        fs::set_permissions(desk.path("private.json"), fs::Permissions::from_mode(0o600)).unwrap();
        symlink("private.json", desk.path("latest.json")).unwrap();
        desk.run(&format!("{SOLVE_PRESS} -o latest.json"));
        assert!(desk.path("latest.json").is_symlink());
        assert_eq!(desk.front("private.json").len(), 3);
        assert_eq!(fs::metadata(desk.path("private.json")).unwrap().permissions().mode() & 0o777, 0o600);
    }

    #[test]
    fn a_write_that_runs_out_of_room_keeps_the_old_file_and_the_other_outputs() {
        let desk = Desk::new();
        desk.write("front.json", "old");
        let solve = desk.command(&format!("solve line.json {BRIEFLY} -o front.json -o front.txt"));
        let mut cramped = Command::new("sh");
        cramped.args(["-c", r#"trap '' XFSZ; ulimit -f 16; exec "$0" "$@""#]).arg(solve.get_program());
        let run = Run::from(cramped.args(solve.get_args()).current_dir(desk.path("")).output().unwrap());
        assert!(run.status == Some(1) && run.err.contains("cannot write front.json"), "{run:?}");
        assert_eq!(desk.read("front.json"), "old");
        assert_eq!(desk.read("front.txt").lines().count() + 1, run.out.lines().count());
        assert!(desk.names().iter().all(|name| !name.ends_with(".tmp")));
    }

    #[test]
    fn ctrl_c_ends_the_search_and_still_writes_the_front() {
        let desk = Desk::new();
        let mut solve = desk.command(&format!("solve line.json {LONG} --threads 2 -o front.json"));
        let mut child = solve.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut messages, mut text) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        // Once the command has said what it read, it catches Ctrl-C.
        messages.read_line(&mut text).unwrap();
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
        messages.read_to_string(&mut text).unwrap();
        assert!(child.wait().unwrap().success() && text.contains("until Ctrl-C"), "{text}");
        desk.run("check line.json front.json");
    }
}
