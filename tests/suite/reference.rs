//! Every digit shown agrees with the tables that tests/reference/generate.py makes with mpmath.

use calcscript::Engine;

use crate::support::files;

#[test]
fn every_digit_agrees_with_mpmath() {
    let mut failures = Vec::new();
    for path in files("tests/data/reference", "txt") {
        for line in std::fs::read_to_string(path).unwrap().lines() {
            let fields: Vec<&str> = line.split('\t').collect();
            let [digits, expression, expected] = fields[..] else { panic!("malformed: {line}") };
            let engine = Engine::builder().digits(digits.parse().unwrap()).build();
            let shown = engine.eval(expression).and_then(|value| engine.format(&value));
            if shown.as_deref().ok() != Some(expected) {
                failures.push(format!("{expression}, {digits} digits\n  {expected}\n  {shown:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{} differ:\n{}", failures.len(), failures.join("\n"));
}
