//! Imports run one way, as the table in docs/architecture.md says.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Crates that one module keeps to itself.
const CONFINED: [(&str, &str); 2] = [("pest", "syntax"), ("dashu", "number")];

/// Each module, with its row in the table of `text` that has this `heading`.
fn layers(text: &'static str, heading: &str) -> Vec<(&'static str, usize)> {
    let rows = text.lines().skip_while(|line| !line.contains(heading)).skip(2);
    let cells = rows.map_while(|row| row.split('|').nth(1)).enumerate();
    cells
        .flat_map(|(row, cell)| cell.split('`').skip(1).step_by(2).map(move |name| (name, row)))
        .collect()
}

/// The lines under `path` that are not comments, each with its file.
fn code(path: &Path) -> Vec<(String, String)> {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| code(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    lines.map(|line| (path.display().to_string(), line.to_owned())).collect()
}

#[test]
fn a_module_imports_only_from_those_above_it() {
    let layers = layers(include_str!("../../docs/architecture.md"), "| Module");
    let row_of = |name: &str| layers.iter().find(|layer| layer.0 == name).map(|layer| layer.1);
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap();
    for folder in folders.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let module = folder.file_name().unwrap().to_str().unwrap();
        let row = row_of(module).unwrap_or_else(|| panic!("`{module}` is not in the table"));
        for (file, line) in code(&folder) {
            for path in line.split("crate::").skip(1) {
                let first = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                let is_allowed = match (module, row_of(first)) {
                    // The functions `eval` and `builtins` are public; their modules are not.
                    ("cli", Some(from)) => from == row || !path[first.len()..].starts_with("::"),
                    (_, Some(from)) => from <= row,
                    // What the root exports comes from every layer.
                    (_, None) => module == "cli",
                };
                assert!(is_allowed, "{file}: {line}");
            }
            for (library, owner) in CONFINED {
                let mut words = line.split(|c: char| !c.is_alphanumeric());
                assert!(module == owner || !words.any(|word| word == library), "{file}: {line}");
            }
        }
    }
}

#[test]
fn a_folder_of_number_imports_only_from_those_above_it() {
    let floors = layers(include_str!("../../src/number/mod.rs"), "| Folder");
    let row_of = |name: &str| floors.iter().find(|floor| floor.0 == name).map(|floor| floor.1);
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/number")).unwrap();
    for folder in folders.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let floor = folder.file_name().unwrap().to_str().unwrap();
        let row = row_of(floor).unwrap_or_else(|| panic!("`{floor}` is not in the table"));
        for (file, line) in code(&folder) {
            for path in line.split("crate::number::").skip(1) {
                let count = if path.starts_with('{') { usize::MAX } else { 1 };
                for name in path.trim_start_matches('{').split(',').take(count) {
                    let first = name.trim().split(|c: char| !c.is_alphanumeric()).next().unwrap();
                    assert!(row_of(first).is_some_and(|from| from <= row), "{file}: {line}");
                }
            }
            // From a folder's own `mod.rs`, `super` would be a way round.
            let is_top = Path::new(&file) == folder.join("mod.rs");
            assert!(!(is_top && line.contains("super::")), "{file}: {line}");
        }
    }
}

/// Every path in some code, with `a::{b, c}` written out as `a::b` and `a::c`.
fn paths(code: &str) -> Vec<String> {
    let is_break = |c: char| !c.is_alphanumeric() && !"_:".contains(c);
    let (mut paths, mut prefixes) = (Vec::new(), Vec::<String>::new());
    for piece in code.split_inclusive(is_break) {
        let path = prefixes.last().cloned().unwrap_or_default() + piece.trim_end_matches(is_break);
        if piece.ends_with('{') {
            prefixes.push(if piece.ends_with("::{") { path.clone() } else { String::new() });
        } else if piece.ends_with('}') {
            prefixes.pop();
        }
        paths.push(path);
    }
    paths
}

/// The last module in a `path` that is written in `module`. A module is its file without `.rs`.
fn resolve(path: &str, mut module: PathBuf, root: &Path) -> PathBuf {
    for name in path.split_terminator("::") {
        let child = module.join(name);
        match name {
            "crate" => module = root.into(),
            "super" => drop(module.pop()),
            _ if child.is_dir() || child.with_extension("rs").is_file() => module = child,
            _ => break,
        }
    }
    module
}

/// A folder counts as one with all that it holds. What its `mod.rs` defines or exports is shared.
#[test]
fn neighbours_do_not_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = BTreeSet::new();
    for lines in code(&root).chunk_by(|a, b| a.0 == b.0) {
        let mut from = Path::new(&lines[0].0).with_extension("");
        if from.ends_with("mod") || from.ends_with("lib") {
            from.pop();
        }
        let text: Vec<&str> =
            lines.iter().map(|line| &*line.1).take_while(|line| *line != "mod tests {").collect();
        for path in paths(&text.join("\n")) {
            if path.starts_with("crate::") || path.starts_with("super::") {
                let to = resolve(&path, from.clone(), &root);
                let fork = from.iter().zip(&to).position(|(a, b)| a != b);
                let up_to = |module: &Path, at| PathBuf::from_iter(module.iter().take(at + 1));
                imports.extend(fork.map(|at| (up_to(&from, at), up_to(&to, at))));
            }
        }
    }
    assert!(imports.contains(&(root.join("cli/arguments"), root.join("cli/options"))));
    // An import is in no circle if none leads to its start, or on from its end.
    loop {
        let (starts, ends): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
        if imports.extract_if(.., |(a, b)| !ends.contains(a) || !starts.contains(b)).count() == 0 {
            break;
        }
    }
    assert!(imports.is_empty(), "{imports:#?}");
}
