//! The REPL at a terminal.

use std::fs;
use std::process::Command;

use super::calcscript;
use super::pty::{Terminal, replay};

const UP: &str = "\x1b[A";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const CTRL_U: &str = "\x15";

fn command() -> Command {
    calcscript(".".as_ref(), &[])
}

fn open() -> Terminal {
    Terminal::open(command(), 80)
}

#[test]
fn results_say_how_exact_they_are() {
    let mut terminal = open();
    assert_eq!(terminal.enter("2^10"), "1024");
    assert_eq!(terminal.enter("3/8"), "0.375  (3/8)");
    assert_eq!(terminal.enter("19.99"), "19.99");
    assert_eq!(terminal.enter("sqrt(2)^2"), "≈ 2");
    assert!(terminal.screen().cell(terminal.row() as u16 - 1, 0).unwrap().dim());
    assert_eq!(terminal.enter("1/3"), format!("≈ 0.{}  (1/3)", "3".repeat(30)));
    assert!(terminal.enter(":format fraction").ends_with("\n1/3"));
    assert!(terminal.enter("[1; 5000]").contains("(15000 characters;"));
    terminal.press(CTRL_D);
    terminal.wait_for_success();
}

#[test]
fn columns_and_records_are_laid_out_as_a_table() {
    let mut terminal = open();
    let lines = |text: String| text.lines().map(str::to_owned).collect::<Vec<_>>();
    let json = r#"[{"item": "茶\\u001b[2J", "price": 2.5}, {"price": 120, "item": "a\\nb"}]"#;
    terminal.enter(&format!("text = \"{}\";", json.replace('"', "\\\"")));
    assert_eq!(
        lines(terminal.enter("from_json(text)")),
        ["  item         price", r"  茶\u{1b}[2J    2.5", r"  a\nb         120"]
    );
    let long = terminal.enter("{n: list(1..=99), x: [1e70; 99]}");
    assert!(long.contains("\n  ...\n  90") && long.contains("(99 rows of 2 columns;"), "{long}");
    assert_eq!(terminal.enter("[{a: 1}, {b: 1}]"), "[{a: 1}, {b: 1}]");
}

#[test]
fn a_preview_has_no_effects_and_gives_up_on_long_work() {
    let mut terminal = open();
    terminal.enter("a = [1]");
    terminal.type_until(
        "push(a, 2); print(9); b = len(a) * 3",
        "> push(a, 2); print(9); b = len(a) * 3  = 6",
    );
    terminal.type_until(CTRL_U, ">");
    terminal.type_until("loop {} + 1", "> loop {} + 1");
    terminal.type_until(CTRL_U, ">");
    assert_eq!(terminal.enter(":vars"), "a = [1]");
}

#[test]
fn tab_completes_and_a_call_shows_its_signature() {
    let mut terminal = open();
    terminal.enter("growth(rate, years) = (1 + rate)^years");
    terminal.type_until("2gro\t", "> 2growth(  growth(rate, years)");
    terminal.press("1, hyp\t");
    terminal.wait_for("> 2growth(1, hypot(  hypot(a, b)");
    assert_eq!(terminal.enter("3, 4))"), "64");
    assert_eq!(terminal.enter(":form\tfr\t"), "The format is fraction.\n64");
    terminal.enter("order = {customer: {country: 49}};");
    assert_eq!(terminal.enter("order.cu\t.\t + 1"), "50");
    terminal.press("asi\t");
    terminal.wait_for("asinh");
}

#[test]
fn the_line_is_coloured_unless_no_color_is_set() {
    let is_coloured = |terminal: &Terminal| {
        terminal.screen().cell(terminal.row() as u16, 2).unwrap().fgcolor() != vt100::Color::Default
    };
    let mut terminal = open();
    terminal.type_until("6 * 7", "> 6 * 7  = 42");
    assert!(is_coloured(&terminal));
    let mut plain = command();
    plain.env("NO_COLOR", "1");
    let mut terminal = Terminal::open(plain, 80);
    terminal.type_until("6 * 7", "> 6 * 7  // = 42");
    assert!(!is_coloured(&terminal));
}

#[test]
fn a_pasted_script_runs_whole() {
    let mut terminal = open();
    let script = ":digits 3\rx = 1\r\t+ 1\rif x > 5 {\r\t0\r}\relse {\r\tx / 7\r}\r";
    terminal.press(&format!("\x1b[200~{script}\x1b[201~\r"));
    terminal.wait_for("≈ 0.286  (2/7)");
    assert!(!terminal.screen().contents().contains("calcscript::"));
}

#[test]
fn lines_typed_ahead_are_not_lost() {
    let mut terminal = open();
    terminal.press("f(x) = if x > 0 then x\relse -x\rg(x) = {\r\tf(x) + 1\r}\rg(-41) * 1000;\rprint(g(-41) * 1001)\r");
    terminal.wait_for("\n42042\n");
}

#[test]
fn ctrl_c_drops_the_input_or_stops_the_work() {
    let mut terminal = open();
    terminal.enter("x = 5");
    terminal.enter("x = {");
    terminal.type_until(CTRL_C, ">");
    terminal.press("x = 6; loop {}\r");
    terminal.wait_for(" s  Ctrl-C stops it");
    assert!(terminal.interrupt().contains("Interrupted"));
    assert!(!terminal.screen().contents().contains("Ctrl-C stops it"));
    assert_eq!(terminal.enter("x"), "5");

    terminal.press(":plot loop {}\r");
    terminal.wait_for(" s  Ctrl-C stops it");
    assert!(terminal.interrupt().contains("Interrupted"));
    assert_eq!(terminal.enter("x"), "5");
}

#[test]
fn history_outlasts_the_session() {
    let folder = tempfile::tempdir().unwrap();
    let with = |variable: &str, path: &str| {
        let mut command = command();
        command.env_remove("CALCSCRIPT_HISTORY").env(variable, folder.path().join(path));
        Terminal::open(command, 80)
    };
    let mut first = with("XDG_STATE_HOME", "state");
    first.enter("6 *");
    first.enter("7");
    for path in ["state/calcscript", "state/calcscript/history"] {
        let about = std::fs::metadata(folder.path().join(path)).unwrap();
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&about) & 0o077, 0, "{path}");
    }
    let mut second = with("CALCSCRIPT_HISTORY", "state/calcscript/history");
    assert_eq!(second.enter(UP), "7\n42");

    fs::write(folder.path().join("file"), "").unwrap();
    assert_eq!(with("CALCSCRIPT_HISTORY", "file/history").enter("1 + 1"), "2");
}

#[test]
fn saving_over_a_file_asks_first() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("my work.calc"), "old").unwrap();
    let mut terminal = Terminal::open(calcscript(folder.path(), &[]), 80);
    terminal.enter("1");
    terminal.type_until(":save my\t\r", "Overwrite my work.calc? [y/N]");
    assert_eq!(terminal.enter("y"), "Saved 1 input to my work.calc.");
    assert_eq!(fs::read_to_string(folder.path().join("my work.calc")).unwrap(), "1\n");
}

#[test]
fn a_narrow_terminal_gets_whole_words_and_a_plot_that_fits() {
    let mut terminal = Terminal::open(command(), 30);
    let start = terminal.row();
    for entry in [":help", ":plot x^2", "1 + true"] {
        terminal.enter(entry);
    }
    let wrapped = (start..terminal.row()).filter(|row| terminal.screen().row_wrapped(*row as u16));
    let rows = terminal.rows();
    // Only a label, which hangs from its place in the source, may run over.
    assert!(wrapped.clone().all(|row| rows[row].contains('╰')), "{}", rows.join("\n"));
}

#[test]
fn a_dumb_terminal_gets_plain_text() {
    let mut dumb = command();
    dumb.env("TERM", "dumb");
    let mut terminal = Terminal::open(dumb, 80);
    assert_eq!(terminal.enter("sqrt(2)^2"), "~ 2");
    assert!(terminal.enter(":plot x").is_ascii() && terminal.enter("1 + true").is_ascii());
    terminal.enter("1 + (");
    terminal.interrupt();
    terminal.type_until("", ">");
    assert_eq!(terminal.enter("7"), "7");
}

#[test]
fn mfnic_has_its_own_prompts_and_errors() {
    let transcript = "\
>>> k = 3
>>> scale : x, y = ...
... k * x + y
>>> scale(2, 0.5)
6.5
>>> atan2(_)
!Error: Inconsistent Variables Count: atan2
>>> _ > 6
1";
    replay(&["--lang", "mfnic"], transcript);
}
