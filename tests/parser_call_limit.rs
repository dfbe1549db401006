//! pest's call limit holds for the whole process, so this test has one to itself.

use calcscript::{ErrorKind, Limit};

#[test]
fn a_call_limit_gives_an_error_and_never_a_shorter_script() {
    let source = format!("x = 1\n{}", ["x"; 60].join(" + "));
    let mut refused = 0;
    for calls in (1..4000).step_by(37).chain([1 << 20]) {
        pest::set_call_limit(calls.try_into().ok());
        match calcscript::eval(&source) {
            Ok(value) => assert_eq!(value.to_string(), "60", "{calls} calls"),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Limit(Limit::Source), "{calls} calls");
                refused += 1;
            }
        }
    }
    assert!(refused > 0 && calcscript::eval(&source).is_ok());
}
