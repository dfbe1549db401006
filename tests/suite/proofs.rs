//! Digits are proved for a whole calculation, within bounds on effort and memory.

use std::time::Duration;

use calcscript::{Engine, ErrorKind, Limits, Number, Value, WarningKind};

use crate::random::Dice;
use crate::support::{BACKENDS, Console};

const FUNCTIONS: &[&str] = &[
    "exp", "ln", "sqrt", "cbrt", "sin", "cos", "tan", "csc", "asin", "acos", "atan", "acot",
    "sinh", "tanh", "sech", "asinh", "acosh", "atanh", "abs", "arg", "log2", "erf",
];

const LEAVES: &[&str] =
    &["2", "-3", "0.7", "1 / 3", "pi", "e", "sqrt(2)", "1e-45", "1 + i", "0.5 - 2i"];

const CHAOS: &str = "x = 0.2; for k in 0..3000 then x = 3.9x * (1 - x)";

fn tree(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 {
        return format!("({})", dice.pick(LEAVES));
    }
    let (inner, function) = (tree(dice, depth - 1), dice.pick(FUNCTIONS));
    match dice.below(4) {
        0 => format!("({function}({inner} + 1e-{}) - {function}({inner}))", 20 + dice.below(60)),
        1 => format!("{function}({inner})"),
        _ => {
            format!("({inner} {} {})", dice.pick(&["+", "-", "*", "/", "^"]), tree(dice, depth / 2))
        }
    }
}

#[test]
fn random_trees_show_the_same_leading_digits_at_30_and_at_300() {
    let limits = Limits::default().steps(200_000);
    let [coarse, fine] =
        [30, 300].map(|digits| Engine::builder().limits(limits).digits(digits).build());
    let (dice, mut compared) = (&mut Dice(12), 0);
    for round in 0..300 {
        let source = format!("approx({})", tree(dice, 1 + round % 3));
        let (Ok(short), Ok(long)) = (coarse.eval(&source), fine.eval(&source)) else { continue };
        if short.is_proved() && long.is_proved() {
            // As a `Number` it has no recipe, so that these are the digits of the run at 300.
            let long = Value::from(long.as_number().unwrap());
            assert_eq!(short.to_string(), coarse.format(&long).unwrap(), "{source}");
            compared += 1;
        }
    }
    assert!(compared > 250, "{compared}");
}

#[test]
fn an_older_variable_gains_digits() {
    let mut session = Engine::new().session();
    session.eval("x = sqrt(2) + 1").unwrap();
    session.set_digits(70);
    let digits = "2.414213562373095048801688724209698078569671875376948073176679737990732";
    assert_eq!(session.get("x").unwrap().to_string(), digits);
    assert_eq!(session.eval("x").unwrap().to_string(), digits);
}

#[test]
fn a_conversion_is_the_true_one() {
    let eval = |source| calcscript::eval(source).unwrap();
    assert_eq!(i64::try_from(eval("sqrt(2)^2")).unwrap(), 2);
    assert!(i64::try_from(eval("sqrt(4 + 1e-90)")).is_err());
    assert_eq!(f64::try_from(eval("exp(1e-70) - 1")).unwrap(), 1e-70);
    // Just either side of the half between 1 and the next float.
    assert_eq!(f64::try_from(eval("sqrt((1 + 2^-53)^2 + 1e-90)")).unwrap(), 1.0 + f64::EPSILON);
    assert_eq!(f64::try_from(eval("sqrt((1 + 2^-53)^2 - 1e-90)")).unwrap(), 1.0);
    assert_eq!(eval("cos(1e-70) - 1").as_number().unwrap().to_f64(), Some(-5e-141));
}

#[test]
fn a_host_function_is_called_once_with_the_true_value() {
    let calls = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let seen = std::sync::Arc::clone(&calls);
    let engine = Engine::builder()
        .function("note", move |x: f64| seen.lock().unwrap().push(x))
        .function("same", |x: Number| x)
        .build();
    let value = engine.eval("x = exp(1e-70) - 1; note(x); [same(x), same(pi) == pi]").unwrap();
    assert_eq!(value.to_string(), "[1 × 10 ^ -70, true]");
    assert_eq!(*calls.lock().unwrap(), [1e-70]);
}

#[test]
fn effort_is_bounded_and_is_not_the_scripts() {
    let outcomes: Vec<_> = BACKENDS
        .iter()
        .map(|&backend| {
            let mut console = Console::new(
                Engine::builder().backend(backend).limits(Limits::default().steps(20_000)),
            );
            assert!(console.session.eval(&format!("{CHAOS}; 6 * 7")).unwrap().is_proved());
            assert!(
                console.warnings().is_empty() && !console.session.get("x").unwrap().is_proved()
            );
            let value = console.session.eval("1; x").unwrap();
            let [warning] = &console.warnings()[..] else { panic!("one warning is due") };
            assert_eq!(
                (warning.kind(), warning.span().unwrap().range()),
                (WarningKind::NotProved, 3..4)
            );
            assert!(!value.is_proved() && console.session.steps() < 100);
            value.to_string()
        })
        .collect();
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0] && outcome.starts_with("0.")));
}

#[test]
fn a_wide_ball_fails_nothing() {
    let engine = Engine::builder().limits(Limits::default().steps(20_000)).build();
    for test in [
        "1 / x",
        "sqrt(x)",
        "ln(x)",
        "asin(x)",
        "tan(x)",
        "x^x",
        "gamma(x)",
        "x % 0.3",
        "[1, 2][floor(x)]",
    ] {
        let value = engine.eval(&format!("{CHAOS}; {test}")).unwrap();
        assert!(!value.is_proved() && !value.as_number().unwrap().is_complex(), "{test}");
    }
}

#[test]
fn a_long_recipe_is_walked_and_dropped_without_recursion() {
    crate::support::on_small_stack(|| {
        let source =
            "x = sqrt(2); y = x; for k in 0..30000 then y = y + 1 / 3; y - x - 10000 + 1e-70";
        assert_eq!(calcscript::eval(source).unwrap().to_string(), "1 × 10 ^ -70");
    });
}

#[test]
fn a_session_holds_no_more_recipes_than_its_allowance() {
    // A quarter of this is about 2,000 operations.
    let mut session =
        Engine::builder().limits(Limits::default().memory_bytes(1 << 20)).build().session();
    session.eval("x = sqrt(2); y = x").unwrap();
    let mut is_proved_after = |rounds: usize| {
        (0..rounds).for_each(|_| {
            drop(session.eval("for k in 0..500 then y = y + 1 / 3; y = y - 500 / 3;").unwrap())
        });
        session.eval("y - x + 1e-70").unwrap().is_proved()
    };
    assert!(is_proved_after(1));
    assert!(!is_proved_after(8));
}

#[test]
fn an_interrupt_stops_a_refinement_and_a_long_constant() {
    for source in [
        "x = 0.2; for k in 0..50000 then x = 3.9x * (1 - x); print(); x",
        "x = 10^3000000; print(); sin(x)",
    ] {
        let (sender, receiver) = std::sync::mpsc::channel();
        let engine = Engine::builder().on_print(move |_| sender.send(()).unwrap()).build();
        let handle = engine.interrupt_handle();
        let stopper = std::thread::spawn(move || {
            receiver.recv().unwrap();
            std::thread::sleep(Duration::from_millis(30));
            handle.interrupt();
        });
        assert_eq!(engine.eval(source).unwrap_err().kind(), ErrorKind::Interrupted, "{source}");
        stopper.join().unwrap();
    }
}

#[test]
fn a_long_list_leaves_a_short_formula_its_proof() {
    let limits = calcscript::Limits::default().memory_bytes(16 << 20);
    let engine = calcscript::Engine::builder().limits(limits).strict(true).build();
    for list in ["a = map(0..40000, sin)", "a = []; for k in 0..20000 then push(a, [exp(k i)])"] {
        let value = engine.eval(&format!("{list}; exp(1e-70) - 1")).unwrap();
        assert_eq!(value.to_string(), "1 × 10 ^ -70");
    }
}
