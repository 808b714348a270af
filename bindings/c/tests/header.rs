//! Makes `shopfront.h`, and fails if the committed one differs. `scripts/header` writes it instead.
//!
//! cbindgen lists all constants, then all types, then all functions. This file gathers its items under their
//! headings, and adds the calling convention.

use std::path::Path;
use std::{env, fs};

use cbindgen::{Builder, Config, DocumentationStyle, Language, Layout, Style};

const WIDTH: usize = 120;
const FUNCTION_SECTIONS: &str = "every section has a function, and they come in the manual's order";

fn declarations(root: &Path) -> String {
    let mut config = Config { language: Language::C, style: Style::Both, no_includes: true, ..Config::default() };
    config.documentation_style = DocumentationStyle::C99;
    config.function.args = Layout::Horizontal;
    config.export.exclude = ["Text", "Changing", "Buffer"].map(String::from).into();
    let bindings = Builder::new().with_config(config).with_src(root.join("src/lib.rs")).generate().unwrap();
    let mut text = Vec::new();
    bindings.write(&mut text);
    String::from_utf8(text)
        .unwrap()
        .replace("const Text *", "const char *const *")
        .replace("(Text ", "(const char *")
        .replace(", Text ", ", const char *")
        .replace("const Changing *", "shopfront_engine *")
        .replace("struct shopfront_", "shopfront_")
        .replace("typedef shopfront_", "typedef struct shopfront_")
}

/// One declaration with its comment, and the heading that it stands under.
struct Item {
    section: String,
    text: String,
    is_function: bool,
}

fn items(declarations: &str) -> Vec<Item> {
    let mut section = String::new();
    let blocks = declarations.split("\n\n").map(str::trim).filter(|block| block.starts_with("//"));
    blocks
        .map(|mut block| {
            if let Some((heading, rest)) = block.strip_prefix("// # ").and_then(|block| block.split_once("\n//\n")) {
                (section, block) = (heading.into(), rest);
            }
            let (comment, code): (Vec<_>, Vec<_>) = block.lines().partition(|line| line.starts_with("//"));
            let comment: Vec<_> = comment.iter().map(|line| line[2..].trim()).collect();
            let is_function = code[0].ends_with(");");
            let code = if is_function { function(code[0]) } else { fields(&code) };
            Item {
                section: section.clone(),
                text: format!("/* {} */\n{code}\n", comment.join("\n * ").replace(" \n", "\n")),
                is_function,
            }
        })
        .collect()
}

/// Turns the comments among a struct's fields into C89.
fn fields(lines: &[&str]) -> String {
    let line = |line: &&str| match line.trim().strip_prefix("// ") {
        Some(comment) => format!("    /* {comment} */"),
        None => line.replacen("  ", "    ", 1),
    };
    lines.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn function(declaration: &str) -> String {
    let (head, arguments) = declaration.split_once('(').unwrap();
    let (returned, name) = head.split_at(head.rfind("shopfront_").unwrap());
    let head = format!("{returned}SHOPFRONT_CALL {name}(");
    if head.len() + arguments.len() <= WIDTH {
        return head + arguments;
    }
    let mut lines = vec![head];
    for (index, argument) in arguments.split_inclusive(',').enumerate() {
        match lines.last_mut() {
            Some(line) if index > 0 && line.len() + argument.len() <= WIDTH => *line += argument,
            _ => lines.push(format!("    {}", argument.trim())),
        }
    }
    lines.join("\n")
}

fn header(root: &Path) -> String {
    let items = items(&declarations(root));
    let mut sections: Vec<_> = items.iter().filter(|item| item.is_function).map(|item| &item.section).collect();
    sections.dedup();
    assert!(items.iter().all(|item| sections.contains(&&item.section)), "{FUNCTION_SECTIONS}");

    // Handles and plain structs are used before their own sections.
    let is_shared =
        |item: &&Item| !item.is_function && item.text.contains("typedef") && !item.text.contains("struct_size");
    let shared = ("Handles and plain structs", items.iter().filter(is_shared).collect::<Vec<_>>());
    let mut chapters: Vec<_> = sections
        .iter()
        .map(|&section| {
            (section.as_str(), items.iter().filter(|item| item.section == *section && !is_shared(item)).collect())
        })
        .collect();
    chapters.insert(2, shared);

    let mut text = fs::read_to_string(root.join("preamble.h")).unwrap();
    for (heading, items) in chapters {
        text += &format!("\n/* ==== {:=<1$} */\n", format!("{heading} "), WIDTH - 11);
        items.iter().for_each(|item| text += &format!("\n{}", item.text));
    }
    text + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif /* SHOPFRONT_H */\n"
}

#[test]
fn the_committed_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (path, made) = (root.join("../../include/shopfront.h"), header(root));
    if env::var_os("SHOPFRONT_WRITE_HEADER").is_some() {
        fs::write(&path, &made).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == made, "include/shopfront.h is stale: run scripts/header");
}

#[test]
fn the_version_macros_are_the_package_version() {
    use shopfront_c::*;
    let (major, minor, patch) = (SHOPFRONT_VERSION_MAJOR, SHOPFRONT_VERSION_MINOR, SHOPFRONT_VERSION_PATCH);
    assert_eq!(format!("{major}.{minor}.{patch}"), env!("CARGO_PKG_VERSION"));
    assert_eq!(shopfront_version_number(), major * 1_000_000 + minor * 1_000 + patch);
}
