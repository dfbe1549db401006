//! The manual's examples of the command and the REPL.

use std::fs;

use super::run;
use crate::support::pages;

/// Each block with this fence in the README and the manual, with the page that it is on.
fn blocks(fence: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let mut lines = text.lines();
        while lines.any(|line| line.strip_prefix("```") == Some(fence)) {
            let block =
                lines.by_ref().take_while(|line| *line != "```").flat_map(|line| [line, "\n"]);
            found.push((page.display().to_string(), block.collect()));
        }
    }
    assert!(!found.is_empty(), "no ```{fence} block");
    found
}

/// The command's arguments and input for a shell line, which may pipe in an `echo` or a `printf`.
fn invocation<'a>(words: &[&'a str]) -> (Vec<&'a str>, String) {
    match words {
        ["echo", text, "|", rest @ ..] => (invocation(rest).0, format!("{text}\n")),
        ["printf", text, "|", rest @ ..] => (invocation(rest).0, text.replace("\\n", "\n")),
        ["calcscript", arguments @ ..] => (arguments.into(), String::new()),
        ["cargo", "run", rest @ ..] => {
            let mut sides = rest.splitn(2, |word| *word == "--");
            let example =
                sides.next().unwrap().iter().skip_while(|word| **word != "--example").nth(1);
            let implied: &[&str] = match example.copied() {
                None => &[],
                Some("repl") => &["-i"],
                Some("mfnic") => &["-i", "--lang", "mfnic"],
                Some("msdscript") => &["--lang", "msd"],
                Some(other) => panic!("the example `{other}` belongs in a ```sh block"),
            };
            ([implied, sides.next().unwrap_or_default()].concat(), String::new())
        }
        _ => panic!("{words:?} belongs in a ```sh block"),
    }
}

#[test]
fn console_blocks_show_what_the_command_prints() {
    let mut faults = String::new();
    for (page, block) in blocks("console") {
        assert!(block.starts_with("$ "), "{page}: a block opens with no command:\n{block}");
        for example in format!("\n{block}").split("\n$ ").skip(1) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let words = shlex::split(line).unwrap_or_else(|| panic!("{page}: cannot split {line}"));
            let (arguments, input) =
                invocation(&words.iter().map(String::as_str).collect::<Vec<_>>());
            let needs_machine =
                arguments.iter().any(|word| matches!(*word, "--bytecode" | "vm" | "--backend=vm"));
            if needs_machine && !cfg!(feature = "bytecode") {
                continue;
            }
            let outcome = run(&arguments, input);
            let shown = outcome.stdout + &outcome.stderr;
            // Editors strip the spaces that end a line.
            if !shown
                .trim_end()
                .lines()
                .map(str::trim_end)
                .eq(expected.trim_end().lines().map(str::trim_end))
            {
                faults += &format!("{page}\n$ {line}\n{shown}instead of\n{expected}\n\n");
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[cfg(unix)]
#[test]
fn repl_blocks_show_what_the_terminal_shows() {
    for (_, transcript) in blocks("repl") {
        super::pty::replay(&[], &transcript);
    }
}
