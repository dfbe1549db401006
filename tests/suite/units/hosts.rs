//! Quantities on their way to and from a host.

use calcscript::{
    Arithmetic, Data, Engine, ErrorKind, Language, Limit, Limits, Quantity, ValueKind,
};

use super::engine;
use crate::support::{BACKENDS, Console, builder_for, on_small_stack};

#[test]
fn a_host_sees_no_change_until_it_asks() {
    let plain = Engine::new();
    for (source, kind) in [
        ("5 m", ErrorKind::UnknownName),
        ("gravity", ErrorKind::UnknownName),
        ("5 in", ErrorKind::Syntax),
        ("255 -> hex", ErrorKind::Syntax),
        ("5 min", ErrorKind::Type),
    ] {
        assert_eq!(plain.eval(source).unwrap_err().kind(), kind, "{source}");
        assert!(engine().eval(source).is_ok(), "{source}");
    }
    assert_eq!(plain.free_variables("3 t + x km").unwrap(), ["t", "x", "km"]);
    assert_eq!(engine().free_variables("3 t + x km * h -> lap").unwrap(), ["x", "h", "lap"]);
}

#[test]
fn formulas_and_dialects_have_no_units() {
    let error = engine().formula("x km", ["x"]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownName);
    let mfnic = Engine::builder().units(true).language(Language::Mfnic).build();
    assert_eq!(mfnic.eval("gravity").unwrap_err().kind(), ErrorKind::UnknownName);
}

#[test]
fn a_hosts_names_hide_units() {
    let engine = Engine::builder().units(true).constant("h", 2).build();
    assert_eq!(engine.eval("3 h").unwrap().to_string(), "6");
    let program = engine.compile_with("2 m * 1 s", ["m"]).unwrap();
    assert_eq!(program.run([5.into()]).unwrap().to_string(), "10 s");
}

#[test]
fn quantities_pass_through_functions_sessions_and_data() {
    for backend in BACKENDS {
        let engine = (Engine::builder().units(true).backend(*backend))
            .constant("leg", Quantity::new(0.1, "km").unwrap())
            .function("metric", |length: Quantity| length.to("m"))
            .function("half", |number: f64| number / 2.0)
            .build();
        let mut session = engine.session();
        session.set("pause", Quantity::new(30, "s").unwrap()).unwrap();
        session.eval("speed(far) = far / pause").unwrap();
        assert_eq!(
            session.eval("[metric(1 ft), is_exact(leg)]").unwrap().to_string(),
            "[0.3048 m, true]"
        );
        assert_eq!(session.eval("metric(1 s)").unwrap_err().kind(), ErrorKind::Host);
        assert_eq!(session.eval("half(1 m)").unwrap_err().kind(), ErrorKind::Conversion);

        let speed = session.call("speed", [Quantity::new(60, "m").unwrap().into()]).unwrap();
        assert_eq!((speed.kind(), speed.as_number().is_none()), (ValueKind::Quantity, true));
        let data = speed.to_data().unwrap();
        let data = std::thread::spawn(move || data).join().unwrap();
        assert_eq!(data, Data::from(Quantity::new(7200, "m/h").unwrap()));
        assert_ne!(data, Data::from(Quantity::new(2, "m").unwrap()));
    }
}

#[test]
fn a_quantity_takes_on_the_arithmetic_that_it_enters() {
    let third = engine().eval("1/3 m").unwrap();
    assert!(third.is_approximate());
    let floats = Engine::builder().arithmetic(Arithmetic::Float).build();
    let shown = floats.compile_with("x", ["x"]).unwrap().run([third]).unwrap().to_string();
    assert_eq!(shown, "0.3333333333333333 m");
}

#[test]
fn a_session_that_has_used_units_warns_of_a_hidden_one() {
    let mut console = Console::new(builder_for(""));
    assert_eq!(console.show("m = 70; 3 m").unwrap(), "210");
    assert!(console.show("1 km + 1").is_err() && console.show("3 m").is_ok());
    assert!(console.warnings().is_empty());
    console.show("1 km").unwrap();
    assert_eq!(console.show("3 m").unwrap(), "210");
    assert_eq!(console.warnings().len(), 1);
}

#[test]
fn long_and_deep_units_end_in_a_value_or_a_limit() {
    on_small_stack(|| {
        let engine = Engine::builder().units(true).limits(Limits::untrusted().time(None)).build();
        let kind = |source: String| engine.eval(&source).unwrap_err().kind();
        assert_eq!(kind(format!("1{}", " m".repeat(2000))), ErrorKind::Limit(Limit::IntegerBits));
        assert_eq!(kind(format!("1 m{}", " -> m".repeat(2000))), ErrorKind::Limit(Limit::Nesting));
        assert_eq!(kind("x = 1 m; loop x *= x".into()), ErrorKind::Limit(Limit::IntegerBits));
        let nested = format!("{}1{}", "1 m/(m^(".repeat(20), ") s)*(1 s)".repeat(20));
        assert_eq!(engine.eval(&nested).unwrap().to_string(), "1");
        let sum = format!("1 m{}", " + 1 cm".repeat(1000));
        assert_eq!(engine.eval(&sum).unwrap().to_string(), "11 m");
    });
}
