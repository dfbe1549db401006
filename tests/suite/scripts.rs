//! Runs each script in examples/ and tests/data/scripts/ on every back end. What it must show is
//! in tests/data/scripts/, under the same name with `.out`.

use std::path::Path;

use crate::support::{BACKENDS, Console, builder_for, files};

#[test]
fn every_script_shows_what_it_should() {
    let expectations = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/scripts");
    for path in [files("examples", "calc"), files("tests/data/scripts", "calc")].concat() {
        let source = std::fs::read_to_string(&path).unwrap();
        let expected = std::fs::read_to_string(
            expectations.join(path.with_extension("out").file_name().unwrap()),
        )
        .unwrap();
        let flags =
            source.lines().find_map(|line| line.strip_prefix("// flags:")).unwrap_or_default();
        for backend in BACKENDS {
            let shown = Console::new(builder_for(flags).backend(*backend)).show(&source).unwrap();
            assert_eq!(
                shown.lines().collect::<Vec<_>>(),
                expected.lines().collect::<Vec<_>>(),
                "{path:?}, {backend:?}"
            );
        }
    }
}
