//! Scripts as people save them, and as `:save` does.

use std::fs;

use super::{run, run_in};

#[test]
fn a_long_script_is_text_wherever_its_sample_ends() {
    for shift in 0..3 {
        let script = format!("// {}{}\n6 * 7", "x".repeat(shift), "計算です。".repeat(900));
        run(&[], script.clone()).prints("42\n");
        run(&[], script.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .prints("42\n");
    }
}

#[test]
fn a_stray_byte_changes_no_other_character() {
    run(&[], [b"// 20 \xb0C, 5 \xb5m\n", "\"π\"".as_bytes()].concat()).prints("π\n");
    run(&[], [b"\"\xb0", "計算\"".as_bytes()].concat()).prints("°計算\n");
    run(&[], &b"\"gr\xf6\xdfe, Fu\xdf\xb2\""[..]).prints("größe, Fuß²\n");
}

#[test]
fn a_first_line_sets_what_the_command_line_leaves_open() {
    let script = "// calcscript: --degrees --digits 4\nsin(30) + 1 / 3";
    run(&[], script).prints("0.8333\n");
    run(&[], format!("#!/bin/calcscript\r\n{script}")).prints("0.8333\n");
    run(&["--digits", "2"], script).prints("0.83\n");
    run(&["--radians"], script).prints("-0.6547\n");
    run(&[], "// calcscript: --float\n0.1 + 0.2").prints("0.30000000000000004\n");
    run(&["--exact"], "// calcscript: --float\n0.1 + 0.2").prints("0.3\n");
    run(&[], "// calcscript: my notes\n1\n// calcscript: --base 2\n2").prints("2\n");
    for flag in ["--max-steps 9", "--timeout 9", "--data x", "--digits 0", "--float x", "--help"] {
        run(&[], format!("// calcscript: {flag}\n1")).complains(1, "`// calcscript:` line");
    }
}

#[test]
fn the_old_first_line_stays_a_comment() {
    let script = "// Run with: calcscript --degrees\nround(sin(30), 0.001)";
    assert_eq!(run(&[], script).complains(0, "// calcscript: --degrees").stdout, "-0.988\n");
    run(&["--degrees"], script).prints("0.5\n");
}

#[test]
fn loading_obeys_the_first_line() {
    let folder = tempfile::tempdir().unwrap();
    let repl = |entries: &str| run_in(folder.path(), &["-i"], entries);
    repl("x = 30\n:degrees\nsin(x)\n:save a.calc").prints("30\n0.5\n");
    repl("1\n:load a.calc\ncos(60)").prints("1\n0.5\n0.5\n");
    fs::write(folder.path().join("f.calc"), "// calcscript: --float\n1 / 0").unwrap();
    repl(":load f.calc").prints("inf\n");
    repl("k = 1\n:load f.calc\nk").prints("1\ninf\n1\n");
    fs::write(folder.path().join("bad.calc"), "// calcscript: --base 2 --float\noops").unwrap();
    assert_eq!(repl("k = 1 / 3;\n:load bad.calc\n15k").stdout, "()\n5\n");
}

#[test]
fn saving_names_the_inputs_that_may_differ() {
    let folder = tempfile::tempdir().unwrap();
    let entries = "k = sqrt(2)\nf(x) = SIN(x)\na = f(30);\n:degrees\nsin(30)\n:save a.calc";
    run_in(folder.path(), &["-i"], entries)
        .complains(0, "may differ: `f(x) = SIN(x)`, `a = f(30);`\n");
    let entries = "k = 2\na = str(pi);\n:digits 5\n:save b.calc";
    run_in(folder.path(), &["-i"], entries).complains(0, "may differ: `a = str(pi);`\n");
}

#[cfg(unix)]
#[test]
fn a_failed_save_leaves_the_old_file() {
    // A file with two names is written in place.
    for names in [1, 2] {
        let folder = tempfile::tempdir().unwrap();
        let kept = folder.path().join("kept");
        fs::write(&kept, "old").unwrap();
        if names == 2 {
            fs::hard_link(&kept, folder.path().join("link")).unwrap();
        }
        let line = "trap '' XFSZ; ulimit -f 1; exec \"$0\" -i";
        let output = assert_cmd::Command::new("sh")
            .args(["-c", line, env!("CARGO_BIN_EXE_calcscript")])
            .current_dir(folder.path())
            .write_stdin(format!("len(\"{}\")\n:save kept\ny\n", "x".repeat(2000)))
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write kept"));
        assert_eq!(fs::read_to_string(kept).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), names);
    }
}

#[cfg(unix)]
#[test]
fn a_saved_file_is_still_the_same_file() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    let set_mode =
        |path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    let about = || fs::metadata(&file).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let save = |input: &str, read: &std::path::Path| {
        let before = about();
        run_in(folder.path(), &["-i"], format!("{input}\n:save file\ny\n"));
        assert_eq!((fs::read_to_string(read).unwrap().trim_end(), about()), (input, before));
    };
    fs::write(&file, "old").unwrap();
    set_mode(file.as_path(), 0o640);
    // Only the superuser can give a file away, and only others are bound by a folder's mode.
    let _ = chown(&file, Some(1), Some(1));
    save("1 + 1", &file);
    set_mode(folder.path(), 0o555);
    save("2 + 2 + 2", &file);
    set_mode(folder.path(), 0o755);
    fs::hard_link(&file, &link).unwrap();
    save("3", &link);
    save("4 + 4", &link);
}
