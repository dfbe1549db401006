//! Units in the command and the REPL.

use super::{run, run_in};

#[test]
fn a_definition_hides_a_unit_from_the_printers_too() {
    run(&["--print", "-e", "2 m"], "").prints("(2 m)\n");
    run(&["--print", "-D", "m=3", "-e", "2 m"], "").prints("(2 * m)\n");
    run(&["-D", "far=3 km", "-e", "far -> m"], "").prints("3000 m\n");
    run(&["--no-units", "-e", "2 m"], "").complains(1, "unknown variable");
}

#[test]
fn a_saved_session_keeps_its_quantities() {
    let folder = tempfile::tempdir().unwrap();
    let entries =
        "lap = 400 m\n10 km -> lap\nans + 200 m\nto = 2\n1 hour to\nprint(ans)\n:save run.calc\n";
    run_in(folder.path(), &["-i"], entries);
    run_in(folder.path(), &["run.calc"], "").prints("2 hour\n");
    let entries = ":load run.calc\n600 m -> lap\n";
    assert!(run_in(folder.path(), &["-i"], entries).stdout.ends_with("1.5 lap\n"));
}

#[test]
fn the_repl_lists_and_explains_units() {
    let shown = |entry| run(&["-i"], entry).stdout;
    assert!(shown(":units").contains(" ft yd "));
    assert!(shown(":units mass").contains("0.45359237 kg"));
    assert!(shown(":help km").contains("1 km is 1000 metre"));
    assert!(shown(":help gravity").contains("9.80665 m/s^2"));
}
