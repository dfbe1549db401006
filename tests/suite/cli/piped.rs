//! The REPL with piped input.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::{Outcome, calcscript, run, run_in};

fn repl(input: &str) -> Outcome {
    run(&["-i"], input)
}

#[test]
fn it_answers_each_entry_and_goes_on_after_an_error() {
    let outcome = repl("1/4\n\n// nothing\nf(x) = {\n  2x\n}\n1 +* 2\nf(4)\n(1 +");
    assert_eq!(outcome.stdout, "0.25\n()\n8\n");
    assert_eq!(outcome.complains(0, "1 +* 2").stderr.matches("calcscript::syntax").count(), 2);
}

#[test]
fn it_answers_a_program_that_waits_for_each_answer() {
    let mut command = calcscript(".".as_ref(), &["-i"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (entry, answer) in [("x = 6", "6"), ("7x", "42"), ("- 3", "-3")] {
        writeln!(child.stdin.as_ref().unwrap(), "{entry}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn lines_continue_as_they_do_in_a_script() {
    repl("if 1 > 2 {\n  1\n}\n// otherwise\nelse {\n  2\n}\n").prints("2\n");
    repl("x = 10\n  - 3\n  * 2\n-x\n(x)").prints("4\n-4\n4\n");
    repl(&format!("{}1\n2", "1 +\n".repeat(3000))).prints("3001\n2\n");
}

#[test]
fn the_rest_of_a_broken_block_is_not_run() {
    let outcome = repl("f(x) = {\n  1 +* 2\n  print(99)\n}\n5");
    assert_eq!(outcome.complains(0, "1 +* 2").stdout, "5\n");
}

#[test]
fn ans_holds_the_last_value_until_the_user_takes_the_name() {
    repl("6\nprint(1)\nans + _").prints("6\n1\n()\n12\n");
    repl("ans = 5\n7\n[ans, _]").prints("5\n7\n[5, 7]\n");
    repl("f(x) = { ans = x; ans }\n3\nans").prints("()\n3\n3\n");
    run(&["-i", "-D", "ans=1"], "2\nans").prints("2\n1\n");
}

#[test]
fn commands_change_and_show_the_settings() {
    repl(":digits 3\n2/3\n:digits\n:format fraction\nans\n:format\n:base 2\n5\n:base")
        .prints("0.667\n3\n2/3\nfraction\n2'101\n2\n");
    repl(":degrees\ncos(60)\n:reset\ncos(60)\n:radians\ncos(pi)").prints("0.5\n0.5\n-1\n");
    repl("b = \"x\"\na = [1]\nf(x, y) = x\n:vars\n:reset\n:vars")
        .prints("x\n[1]\n()\na = [1]\nb = \"x\"\nf(x, y)\n");
}

#[test]
fn mistaken_commands_are_explained() {
    for (entry, phrase) in [
        (":digts 3", "did you mean `:digits`?"),
        (":d", "could be `:digits` or `:degrees`"),
        (":digits 0", "from 1 to 100000"),
        (":format roman", "the formats are"),
        (":load", "`:load FILE`"),
        (":load nowhere", "no such file"),
        (":vars now", "`:vars`"),
        (":help sqrtt", "did you mean `sqrt`?"),
        (":plot y", "unknown variable `y`"),
        (":plot x > 1", "not a number"),
        (":plot sqrt(x), -2..-1", "no real value"),
        (":plot x, 1..1", "too narrow"),
        (":plot x, 0..10^400", "must be real numbers"),
    ] {
        repl(entry).complains(0, phrase);
    }
}

#[test]
fn a_few_commands_need_no_colon() {
    for word in ["quit", "exit", "exit()", ":q"] {
        repl(&format!("1\n{word}\n2")).prints("1\n");
    }
    repl("exit = 3\nexit").prints("3\n3\n");
    assert!(repl("help").stdout.contains(":plot"));
    assert!(repl("help log").stdout.starts_with("log(x, base = 10)"));
}

#[test]
fn a_saved_script_replays_the_session() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("my lib.calc"),
        "#!/bin/calcscript\r\nk = 3\r\n(k + 1) * 2 // eight\r\n",
    )
    .unwrap();
    let entries = ":digits 5\n:load my lib.calc\na = ans + d\noops\n:base 10\n- 3\nprint(1)\n[a, _, ans / 7, k]\n:save out.calc";
    let shown = run_in(folder.path(), &["-i", "-D", "d=1"], entries).stdout;
    assert!(shown.ends_with("[9, -3, -0.42857, 3]\n"), "{shown}");
    fs::remove_file(folder.path().join("my lib.calc")).unwrap();
    let saved = fs::read_to_string(folder.path().join("out.calc")).unwrap();
    assert!(saved.starts_with("// calcscript: --digits 5\n"), "{saved}");
    run_in(folder.path(), &["out.calc"], "").prints("1\n[9, -3, -0.42857, 3]\n");
}

#[test]
fn saving_asks_before_it_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("kept");
    fs::write(&file, "old").unwrap();
    for (reply, shown, content) in
        [("", "1\n", "old"), ("n", "1\n", "old"), ("2", "1\n2\n", "old"), ("y", "1\n", "1\n")]
    {
        let outcome = run_in(folder.path(), &["-i"], format!("1\n:save kept\n{reply}"));
        assert_eq!(outcome.complains(0, "Overwrite kept?").stdout, shown);
        assert_eq!(fs::read_to_string(&file).unwrap(), content);
    }
}

/// For each row of a plot of several curves, the columns where the first curve is.
fn marks(plot: &str) -> Vec<Vec<usize>> {
    let rows = plot.lines().filter_map(|line| line.split_once(['│', '┤']));
    rows.map(|(_, row)| {
        (0..).zip(row.chars()).filter(|(_, c)| *c == '*').map(|(at, _)| at).collect()
    })
    .collect()
}

#[test]
fn a_plot_leaves_gaps_at_poles_and_jumps_but_not_on_slopes() {
    let rows_drawn = |expression: &str| {
        let rows = marks(&repl(&format!(":plot {expression}, sqrt(-1), -1..1.3")).stdout);
        (rows.iter().filter(|row| !row.is_empty()).count(), rows.len())
    };
    assert_eq!(rows_drawn("abs(x) / x").0, 2);
    let (drawn, all) = rows_drawn("tanh(5000x)");
    assert_eq!(drawn, all);
    // A line across the pole would put marks near it in the middle rows too.
    let rows = marks(&repl(":plot 1 / (x - 0.01), sqrt(-1), -1..1").stdout);
    assert!(rows[rows.len() / 2].iter().all(|column| !(30..44).contains(column)), "{rows:?}");
    assert!(!rows[1].is_empty() && !rows[rows.len() - 2].is_empty(), "{rows:?}");
}

#[test]
fn a_plot_takes_any_scale() {
    for argument in [
        "0",
        "10^299 x, -1..1",
        "10^-320 x",
        "x, -10^300..10^300",
        "x, 1..1 + 10^-11",
        "x^2, 3..-3",
        "sum k in 1..3 of x^k",
        "abs, x = 0..1",
    ] {
        let outcome = repl(&format!(":plot {argument}"));
        assert!(
            outcome.stdout.contains('┤') && outcome.stderr.is_empty(),
            "{argument}: {outcome:?}"
        );
        assert!(outcome.stdout.lines().all(|line| line.chars().count() < 80), "{}", outcome.stdout);
    }
}

#[test]
fn a_plot_changes_nothing() {
    let outcome =
        repl("seen = []\nf(t) = { push(seen, t); print(t); t }\n:plot f(x)\n[seen, ans, 1/3]\nx");
    assert!(
        outcome.stdout.ends_with(&format!("f(x)\n[[], [], 0.{}]\n", "3".repeat(30))),
        "{outcome:?}"
    );
    outcome.complains(0, "unknown variable `x`");
}

#[test]
fn a_script_can_be_explored_afterwards() {
    run(&["-i", "-e", "x = 20; x + 1"], "ans + x").prints("21\n41\n");
    assert_eq!(run(&["-i", "-e", "1 +"], "2").complains(0, "[-e:1:").stdout, "2\n");
    run(&["-i", "--lang", "msd"], "_let x = 2\n_in x * x\n1 == 1")
        .prints("Result: 4\nResult: _true\n");
    run(&["-i", "--lang", "mfnic"], "1 + ...\n2\nquit\n4").prints(">>> ... 3\n>>> ");
}

#[test]
fn help_explains_operators_and_topics() {
    for (topic, phrase) in [
        ("%", "remainder"),
        ("derivative", "f'(2)"),
        ("hex", "0xff"),
        (":", "places:"),
        ("topics", "=>"),
    ] {
        assert!(repl(&format!(":help {topic}")).stdout.contains(phrase), "{topic}");
    }
}

#[test]
fn a_plot_takes_two_numbers_as_its_range_and_blames_what_was_typed() {
    assert_eq!(repl(":plot x^2, 0, 5").stdout, repl(":plot x^2, 0..5").stdout);
    assert_eq!(marks(&repl(":plot t => t^2, x").stdout), marks(&repl(":plot x^2, x").stdout));
    let report = repl(":plot x + y").stderr;
    assert!(report.contains("[input:1:5]") && report.contains("1 │ x + y\n"), "{report}");
}

#[test]
fn the_arithmetic_switches_and_keeps_the_variables() {
    repl("a = [0.1]; b = a;\n:float\npush(a, 0.2);\nsum(b)\n:float off\nsum(b)\n:exact\nis_exact(3^-1000)")
        .prints("()\n()\n0.30000000000000004\n0.3\ntrue\n");
}

#[test]
fn piped_lines_are_grouped_as_in_a_script() {
    repl("1\n√4\n=SQRT(9)\n17%\n  5\n5%\n2").prints("1\n2\n3\n2\n0.05\n2\n");
}

#[test]
fn a_saved_percentage_or_formula_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let entries = "n = 50\nr = n%\n3\n=SQRT(9) + r\n:save s.calc\n";
    super::run_in(folder.path(), &["-i"], entries).prints("50\n0.5\n3\n3.5\n");
    super::run_in(folder.path(), &["s.calc"], "").prints("3.5\n");
}
