//! Runs the commands in the planner's guide, and looks for the lines that it shows in what they print.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Splits at spaces outside double quotes.
fn words(command: &str) -> Vec<String> {
    let mut quoted = false;
    let is_gap = |letter| {
        quoted ^= letter == '"';
        letter == ' ' && !quoted
    };
    command.split(is_gap).filter(|word| !word.is_empty()).map(|word| word.replace('"', "")).collect()
}

#[test]
fn the_planners_commands_do_what_the_guide_shows() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    for sample in fs::read_dir(root.join("examples/joblists")).unwrap().map(Result::unwrap) {
        fs::copy(sample.path(), folder.path().join(sample.file_name())).unwrap();
    }
    let guide = fs::read_to_string(root.join("docs/planner.md")).unwrap().replace("\r\n", "\n").replace("\\\n", "");
    let blocks = guide.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let commands: Vec<_> = blocks.flat_map(|block| block.split("\n$ shopfront ").skip(1)).collect();
    assert_eq!(commands.len(), guide.matches("$ shopfront ").count());
    assert!(commands.len() > 5);

    for command in commands {
        let (command, shown) = command.split_once('\n').unwrap_or((command, ""));
        let arguments = words(command);
        let output =
            Command::new(env!("CARGO_BIN_EXE_shopfront")).args(&arguments).current_dir(&folder).output().unwrap();
        let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        assert_eq!(output.status.success(), !shown.starts_with("error"), "{command}\n{printed}");
        for line in shown.lines().map(str::trim).filter(|line| *line != "...") {
            assert!(printed.contains(line), "{command}\ndid not print: {line}\n{printed}");
        }
        for pair in arguments.windows(2).filter(|pair| pair[0] == "-o" && output.status.success()) {
            assert!(fs::metadata(folder.path().join(&pair[1])).unwrap().len() > 0, "{command}");
        }
    }
}
