//! `Engine::check`, beside what running gives.

use calcscript::{Engine, ErrorKind, Limits, Report, Value, ValueKind};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::on_small_stack;

const ORDER: &str = r#"{total: 120, weight: 2 kg, paid: true, coupon: (), tags: [], note: "hi",
    customer: {country: "DE"}, items: [{price: 19.99, qty: 3}, {price: 5, qty: 1, gift: true}]}"#;

fn engine() -> Engine {
    let fee = |_: f64, _: String| -> f64 { panic!("a check calls no host function") };
    let builder = Engine::builder().units(true).function("fee(amount, country)", fee);
    let builder = builder.function("anything", |_: Value| -> Value { panic!("nor this one") });
    builder.constant("tiers", vec![1, 2]).build().with_library("gross(net) = net + 19%").unwrap()
}

fn check(source: &str) -> Report {
    let engine = engine();
    engine.check(source, [("order", engine.eval(ORDER).unwrap())])
}

fn culprits(source: &str) -> Vec<&str> {
    check(source).errors().iter().map(|error| &source[error.span().unwrap().range()]).collect()
}

#[test]
fn every_mistake_is_found_at_its_place() {
    for (source, places) in [
        ("tier > 100 and order.totl > limit", &["tier", "totl", "limit"][..]),
        ("if order.paid then round() else order.customer.contry", &["round()", "contry"]),
        ("sum(order.items.prise)", &["prise"]),
        ("[it.qty + it.name for it in order.items]", &["name"]),
        ("filter(order.items, it => it.price)", &["it => it.price"]),
        ("upper(order.total)", &["order.total"]),
        ("if order.total then 1 else 0", &["order.total"]),
        ("fee(order.note, \"DE\") + fee(1)", &["order.note", "fee(1)"]),
        ("fee(1, contry: \"DE\")", &["contry: \"DE\""]),
        ("gross(order.note) + gross(1, 2)", &["gross(order.note)", "gross(1, 2)"]),
        ("1 +", &[""]),
    ] {
        let found = culprits(source);
        let is_there = |(found, place): (&&str, &&str)| found.ends_with(*place);
        assert!(
            found.len() == places.len() && found.iter().zip(places).all(is_there),
            "{source}: {found:?}"
        );
    }
    for source in [
        "order.weight + 3 m",
        "order.weight > 5",
        "order.weight * order.total -> km",
        "order.note == 5",
        "order.total + order.note",
        "fee(1, \"DE\") + \"%\"",
        "tiers[0] + order.note",
        "order.total.net",
        "f(x) = x + order.note; f(1)",
        "order.paid and order.total",
    ] {
        assert_eq!(
            check(source).errors().iter().map(|it| it.kind()).collect::<Vec<_>>(),
            [ErrorKind::Type],
            "{source}"
        );
    }
    assert!(check("upper(1) + fee(true, 1)").errors().iter().all(|it| it.help_text().is_some()));
    assert!(check("order.totl").errors()[0].help_text().unwrap().contains("`total`"));
}

#[test]
fn what_cannot_be_known_passes() {
    for source in [
        "order.coupon.value + 1",
        "[tag.name + 1 for tag in order.tags]",
        "anything(1).x[2] + 3 m",
        "count(order.items.gift ?? false)",
        "order.extra = 1; order.extra + 1",
        "x = 1; for k in 0..3 { if k > 0 then x + \"a\"; x = \"b\" }",
        "a = [1]; b = a; push(b, \"x\"); a[1] + \"y\"",
        "order.weight ^ order.items[0].qty -> kg^3",
        "f(n) = if n == 0 then \"\" else f(n - 1) + \"a\"; f(3)",
    ] {
        let report = check(source);
        assert!(report.is_ok() && report.warnings().is_empty(), "{source}: {report:?}");
    }
    for doubtful in ["order.discount ?? 0", "order.total + 3 kg"] {
        let report = check(doubtful);
        assert_eq!((report.errors().len(), report.warnings().len()), (0, 1), "{doubtful}");
    }
}

#[test]
fn it_gives_the_kind_of_the_result_and_the_paths_that_are_read() {
    for (source, kind, paths) in [
        (
            "order.total > 100 and order.customer.country in [\"DE\"]",
            ValueKind::Bool,
            "order.customer.country order.total",
        ),
        (
            "sum([it.price * it.qty for it in order.items])",
            ValueKind::Number,
            "order.items.price order.items.qty",
        ),
        (
            "filter(order.items, it => it.qty > 1).price",
            ValueKind::List,
            "order.items.price order.items.qty",
        ),
        ("gross(order.weight) * len(order.items)", ValueKind::Quantity, "order.items order.weight"),
        ("json(order) + order.note", ValueKind::Text, "order order.note"),
        ("{net: order.total ?? 0}", ValueKind::Map, "order.total"),
    ] {
        let report = check(source);
        assert_eq!(
            (report.kind(), report.paths().join(" ")),
            (Some(kind), paths.into()),
            "{source}"
        );
    }
}

#[test]
fn a_hostile_script_or_sample_ends_without_an_error() {
    on_small_stack(|| {
        let calls: String =
            (1..40).map(|n| format!("f{n}(x) = [f{0}(x), f{0}([x])];", n - 1)).collect();
        let nests = "a = 1;".to_owned()
            + &(0..2000).map(|n| format!("a{n} = {{x: a, y: a}}; a = a{n};")).collect::<String>();
        for source in [format!("f0(x) = x; {calls} f39(1)"), nests, "9^9^9 + 100000000!".into()] {
            assert!(check(&source).is_ok());
        }
        let sample = calcscript::eval("a = []; push(a, a); push(a, {me: a}); a").unwrap();
        assert!(Engine::new().check("a[0][1].me", [("a", sample)]).is_ok());
    });
}

/// Every builtin and operator, on inputs of every kind. Nothing here is a branch that is not taken.
#[test]
fn it_agrees_with_runs_of_generated_expressions() {
    let inputs = [
        ("n", "3"),
        ("x", "0.4"),
        ("w", "2 kg"),
        ("t", "\"12\""),
        ("b", "true"),
        ("r", "1..4"),
        ("ns", "[3, 1, 2]"),
        ("ws", "[1 kg, 2 kg, 4 kg]"),
        ("ts", "[\"b\", \"a\", \"c\"]"),
        ("bs", "[true, false, true]"),
        ("mx", "[[2, 1], [1, 3]]"),
        ("p", "{a: 1, b: \"z\"}"),
        ("ps", "[{a: 1}, {a: 2}, {a: 5}]"),
    ];
    let engine = Engine::builder()
        .units(true)
        .limits(Limits::default().steps(3000))
        .on_print(|_| ())
        .build();
    let samples = || inputs.map(|(name, source)| (name, engine.eval(source).unwrap()));
    let leaves =
        inputs.iter().map(|it| it.0).chain(["2", "(k => k > 1)", "(k => k * 2)", "ps.a", "p.b"]);
    let leaf = prop::sample::select(leaves.map(String::from).collect::<Vec<_>>());
    let operators = prop::sample::select("+ - * / % ^ < == & in".split(' ').collect::<Vec<_>>());
    let operation =
        (leaf.clone(), operators, leaf.clone()).prop_map(|(a, op, b)| format!("({a} {op} {b})"));
    let index = (leaf.clone(), leaf.clone()).prop_map(|(a, at)| format!("({a})[{at}]"));
    let operand = prop_oneof![6 => leaf, 1 => operation, 1 => index];
    let (mut runner, fixed) = (TestRunner::deterministic(), samples());
    let (mut ran, mut mistaken, mut found, mut failures) = (0, 0, 0, Vec::new());
    for builtin in calcscript::builtins().filter(|it| !it.is_constant()) {
        let most = builtin.signature().split(',').count();
        let rounds =
            if ["Lists", "Text", "Maps", "Matrices", "Statistics"].contains(&builtin.group()) {
                40
            } else {
                8
            };
        for round in 0..rounds {
            let count = if round % 3 == 0 {
                most.min(2)
            } else if round % 3 == 1 {
                1
            } else {
                most
            };
            let arguments = prop::collection::vec(operand.clone(), count)
                .new_tree(&mut runner)
                .unwrap()
                .current();
            let source = format!("{}({})", builtin.name(), arguments.join(", "));
            let report = engine.check(&source, fixed.clone());
            let values =
                if "push pop remove".contains(builtin.name()) { samples() } else { fixed.clone() };
            let program = engine.compile_with(&source, inputs.map(|it| it.0));
            match program.and_then(|it| it.run(values.map(|it| it.1))) {
                Ok(value)
                    if report.is_ok() && report.kind().is_none_or(|it| it == value.kind()) =>
                {
                    ran += 1
                }
                Ok(value) => failures.push(format!(
                    "{source} gives {value}: {:?} {:?}",
                    report.kind(),
                    report.errors().first().map(ToString::to_string)
                )),
                Err(error)
                    if matches!(error.kind(), ErrorKind::Type | ErrorKind::ArgumentCount) =>
                {
                    mistaken += 1;
                    found += usize::from(!report.is_ok() || !report.warnings().is_empty());
                }
                Err(_) => {}
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(
        ran > 400 && 100 * found > 90 * mistaken,
        "{ran} ran; {found} of {mistaken} were found"
    );
}
