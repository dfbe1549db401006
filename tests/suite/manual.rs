//! Runs the transcripts in the manual, and keeps the page of builtins up to date.

use std::fmt::Write;
use std::path::Path;

use calcscript::{Backend, Builtin, builtins};

use crate::support::{BACKENDS, Console, builder_for, pages};

/// Each input of a transcript, with the lines that follow it.
fn entries<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<(String, Vec<&'a str>)> {
    let mut entries: Vec<(String, Vec<&str>)> = Vec::new();
    for line in lines {
        match (line.strip_prefix("> "), line.strip_prefix(". "), entries.last_mut()) {
            (Some(input), _, _) => entries.push((input.to_owned(), Vec::new())),
            (_, Some(more), Some((input, _))) => *input += &format!("\n{more}"),
            (_, _, Some((_, shown))) => shown.push(line),
            (_, _, None) => panic!("a transcript starts with `> `, not with {line:?}"),
        }
    }
    entries
}

fn run_transcript(block: &str, backend: Backend, failures: &mut Vec<String>) {
    let mut lines = block.lines();
    let mut console = Console::new(builder_for(lines.next().unwrap()).backend(backend));
    for (input, shown) in entries(lines) {
        let (expected, outcome) = (shown.join("\n"), console.show(&input));
        let is_right = match (&outcome, expected.strip_prefix("error: ")) {
            (Ok(shown), None) => *shown == expected || shown.is_empty() && expected == "()",
            (Err(error), Some(start)) => error.to_string().starts_with(start),
            _ => false,
        };
        if !is_right {
            failures.push(format!(
                "{input}\n    documented {expected:?}\n    {backend:?} gave {outcome:?}"
            ));
        }
    }
}

#[test]
fn every_transcript_holds() {
    let (mut failures, mut count) = (Vec::new(), 0);
    for page in pages() {
        let text = std::fs::read_to_string(page).unwrap();
        for block in
            text.split("```calcscript").skip(1).map(|rest| rest.split("```").next().unwrap())
        {
            BACKENDS.iter().for_each(|backend| run_transcript(block, *backend, &mut failures));
            count += 1;
        }
    }
    assert!(count > 0 && failures.is_empty(), "{}", failures.join("\n"));
}

/// The tables give no values. Those are in a case file, which must use every spelling.
#[test]
fn every_translation_has_a_case() {
    let cases = include_str!("../data/cases/translations.txt");
    let rows = include_str!("../../docs/coming-from.md").lines().filter(|it| it.starts_with("| "));
    let cells = rows.filter_map(|row| row.rsplit(" | ").next());
    let spellings: Vec<&str> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    assert!(spellings.len() > 60);
    for spelling in spellings.iter().filter(|spelling| !spelling.starts_with("--")) {
        let start = spelling.split("...").next().unwrap().replace("\\|", "|");
        assert!(cases.lines().any(|case| case.contains(&start)), "{spelling}");
    }
}

#[test]
fn every_page_with_rust_is_a_doctest_and_every_link_leads_somewhere() {
    for page in pages() {
        let (text, name) =
            (std::fs::read_to_string(&page).unwrap(), page.file_name().unwrap().to_str().unwrap());
        assert!(
            !text.contains("```rust") || include_str!("../../src/lib.rs").contains(name),
            "{name}"
        );
        for link in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_file = link.ends_with(".md") || link.contains('/') && !link.contains("://");
            assert!(!is_file || page.with_file_name(link).exists(), "{name} links to {link}");
        }
    }
}

#[test]
fn every_builtin_has_help_and_an_example_that_holds() {
    for builtin in builtins() {
        let (source, result) = builtin.example();
        assert!(!builtin.help().is_empty() && source.contains(builtin.name()), "{builtin:?}");
        for backend in BACKENDS {
            assert_eq!(
                Console::new(builder_for("").backend(*backend)).show(source).unwrap(),
                result,
                "{source}"
            );
        }
    }
}

const INTRODUCTION: &str = "\
<!-- Generated from src/builtins/library by `CALCSCRIPT_BLESS=1 cargo test builtins_page`. -->

# Builtins

In a signature, `= value` is a default, `?` marks an argument that may be left out, and `...` stands
for any number of them. A function of one number maps over a list, and a range serves wherever a
list is read. A script may redefine any builtin, though [some](language.md#builtin-names) only below
its top level.
";

fn row(builtin: &Builtin) -> String {
    let (source, result) = builtin.example();
    let cells = format!("`{}`\t{}\t`{source}` → `{result}`", builtin.signature(), builtin.help());
    format!("| {} |", cells.replace('|', "\\|").replace('\t', " | "))
}

#[test]
fn builtins_page_is_up_to_date() {
    let (mut page, mut group) = (INTRODUCTION.to_owned(), "");
    for builtin in builtins() {
        if builtin.group() != group {
            group = builtin.group();
            writeln!(page, "\n## {group}\n\n| Builtin | What it gives | Example |\n|---|---|---|")
                .unwrap();
        }
        writeln!(page, "{}", row(builtin)).unwrap();
    }
    check_generated_page("docs/builtins.md", &page);
}

/// Compares a page with what it should hold, or with `CALCSCRIPT_BLESS` set, rewrites it.
pub fn check_generated_page(name: &str, page: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    if std::env::var_os("CALCSCRIPT_BLESS").is_some() {
        std::fs::write(&path, page).unwrap();
    }
    let on_disk = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(on_disk == page, "{name} is stale: run this test with CALCSCRIPT_BLESS=1");
}
