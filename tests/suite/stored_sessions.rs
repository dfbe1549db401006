//! Snapshots. The samples in tests/data/sessions are what a release stored, and never change.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use calcscript::{
    Arithmetic, Engine, EngineBuilder, ErrorKind, Format, Language, Limit, Limits, Session,
    Snapshot,
};
use serde_json::json;

use crate::random::Dice;
use crate::support::{Console, EAGER_BACKENDS, files, on_small_stack};

const INPUTS: &str = include_str!("../data/sessions/inputs.calc");
const LIBRARY: &str = "gross(net) = net + 19%; adder(n) = x => x + n";

fn engine(builder: EngineBuilder) -> Engine {
    let builder = builder.units(true).function("double", |n: i64| n.saturating_mul(2));
    builder.on_print(|_| {}).build().with_library(LIBRARY).unwrap()
}

fn after(engine: &Engine, inputs: &str) -> Session {
    let mut session = engine.session();
    inputs.lines().for_each(|input| drop(session.eval(input).unwrap()));
    session
}

fn sample() -> Snapshot {
    after(&engine(Engine::builder().seed(1)), INPUTS).snapshot().unwrap()
}

fn shown(session: &mut Session, source: &str) -> String {
    session.eval(source).map_or_else(|error| error.to_string(), |value| value.to_string())
}

fn text_of(snapshot: &Snapshot) -> String {
    json!(snapshot)["session"].as_str().unwrap().to_owned()
}

/// A snapshot of any text, with the checksum that belongs to it.
fn forged(text: &str) -> Snapshot {
    let fnv = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(16_777_619);
    let checksum = text.bytes().fold(2_166_136_261, fnv);
    serde_json::from_value(json!({"version": 1, "checksum": checksum, "session": text})).unwrap()
}

fn check_sample(mut session: Session) {
    let root = "1.41421356237309504880168872421";
    let third = "0.333333333333333333333333333333";
    let numbers = format!(
        "[-7, 1180591620717411303424, {third}, 19.99, {root}, 1 + 2i, -inf, 1..5, 0.5..=inf]"
    );
    for (source, expected) in [
        ("[cost(3), fee]", "[32, 50]"),
        ("numbers", &numbers),
        ("[tiny, 3 numbers[2] == 1]", "[1 × 10 ^ -40, true]"),
        ("measures", "[5 km/h, 20 °C, 5 lap, 30 deg]"),
        ("notes", r#"["a \"b\"\n3:größe ", "a \"b\"\n3:größe ", (), true, false]"#),
        ("add(2); [len(b), len(a[1][1]), len(rows[1].all)]", "[3, 3, 3]"),
        ("rows[0].more = 1; [len(rows[0]), len(rows[1]), rows.id]", "[3, 2, [1, 2]]"),
        ("seen", r#"{[1, [2, "x"]]: 1, 0.5: 2, (): 3, me: {...}}"#),
        (r#"[seen[[1, [2, "x"]]], seen[1 / 2]]"#, "[1, 2]"),
        ("[same(5), same == fact, triple(2), pace(1 km)]", "[120, true, 6, 12 km/h]"),
        ("[f(100) for f in calls]", "[10, 200, 119, 105, 119]"),
        ("late()", "variable `maybe` has no value yet"),
        ("slope", "<function: fact'>"),
        ("rand() == first_random", "true"),
    ] {
        session
            .set("first_random", Engine::builder().seed(1).build().eval("rand()").unwrap())
            .unwrap();
        assert_eq!(shown(&mut session, source), expected);
    }
}

#[test]
fn a_session_goes_on_where_it_was_on_every_back_end() {
    let snapshot = sample();
    for backend in EAGER_BACKENDS {
        let (engine, snapshot) = (engine(Engine::builder().backend(*backend)), snapshot.clone());
        on_small_stack(move || check_sample(engine.restore(&snapshot).unwrap()));
    }
}

#[test]
fn the_samples_still_read() {
    let engine = engine(Engine::builder());
    let bytes =
        |extension| files("tests/data/sessions", extension).into_iter().flat_map(std::fs::read);
    let readable = bytes("json").map(|bytes| serde_json::from_slice(&bytes).unwrap());
    let binary = bytes("postcard").map(|bytes| postcard::from_bytes(&bytes).unwrap());
    readable.chain(binary).for_each(|it: Snapshot| check_sample(engine.restore(&it).unwrap()));
}

#[test]
fn storing_again_and_again_loses_nothing() {
    let engine = engine(Engine::builder());
    let again = |snapshot: &Snapshot| {
        let read = postcard::from_bytes(&postcard::to_allocvec(snapshot).unwrap()).unwrap();
        engine.restore(&read).unwrap().snapshot().unwrap()
    };
    assert_eq!(text_of(&again(&again(&sample()))), text_of(&sample()));
}

#[test]
fn settings_and_the_state_of_rand_are_kept() {
    let mut session = after(&Engine::new(), "rand()");
    session.set_degrees(true);
    session.set_digits(5);
    session.set_format(Format::Decimal);
    session.set_separators(true);
    let mut restored = Engine::new().restore(&session.snapshot().unwrap()).unwrap();
    assert_eq!(shown(&mut restored, "[sin(30), 10^4 / 3, 1e-9]"), "[0.5, 3,333.3, 0.000000001]");
    assert_eq!(shown(&mut restored, "rand()"), shown(&mut session, "rand()"));
    session.set_places(2);
    let mut restored = Engine::new().restore(&session.snapshot().unwrap()).unwrap();
    assert_eq!(shown(&mut restored, "2"), "2.00");
}

#[test]
fn a_function_reads_as_it_did_when_it_was_defined() {
    let engine = engine(Engine::builder());
    let inputs = "f(x) = 2 m * x + len([x])  * 1 m\nm = 5; len = 1\ng(x) = { if x then m = 1 else m = 2; m }\nh(x) = 1 / x";
    let mut session = engine.restore(&after(&engine, inputs).snapshot().unwrap()).unwrap();
    assert_eq!(shown(&mut session, "[f(3), g(false), m]"), "[7 m, 2, 5]");
    assert_eq!(session.eval("h(0)").unwrap_err().source_text(), Some("h(x) = 1 / x"));
}

#[test]
fn a_dialect_keeps_its_functions() {
    let engine = Engine::builder().language(Language::Mfnic).on_print(|_| {}).build();
    let session = after(&engine, "f : x = x + 1\nf = 10\ng : x = f(x) * 2");
    let mut session = engine.restore(&session.snapshot().unwrap()).unwrap();
    assert_eq!(session.call("g", [2.into()]).unwrap().to_string(), "6");

    let engine = Engine::builder().language(Language::MsdScript).build();
    let mut session = engine.session();
    session.set("f", engine.eval("_let y = 3 _in _fun (x) x + y").unwrap()).unwrap();
    let mut session = engine.restore(&session.snapshot().unwrap()).unwrap();
    assert_eq!(session.call("f", [2.into()]).unwrap().to_string(), "5");
}

#[test]
fn restoring_runs_nothing_and_warns_of_nothing() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let builder =
        Engine::builder().function("next", move || counter.fetch_add(1, Ordering::SeqCst));
    let mut console = Console::new(builder.clone());
    console.show("print(next()); f(x = next()) = for k in 5..1 {}").unwrap();
    assert_eq!(console.warnings().len(), 1);
    let (snapshot, strict) =
        (console.session.snapshot().unwrap(), Console::new(builder.strict(true)));
    strict.engine.restore(&snapshot).unwrap();
    assert_eq!((calls.load(Ordering::SeqCst), strict.printed().len()), (1, 0));
}

#[test]
fn the_hosts_names_mean_what_the_new_engine_says() {
    let old = Engine::builder().constant("rate", 2).function("cbrt", || 1).build();
    let old = old.with_library("gross(net) = net + 19%; adder(n) = x => x + n").unwrap();
    let new = Engine::builder().constant("rate", vec![3, 4]).function("gcd", || 9).build();
    let new = new.with_library("gross(net) = net + 7%; adder(n) = x => x - n").unwrap();
    let moved = |inputs| new.restore(&after(&old, inputs).snapshot().unwrap());
    assert_eq!(shown(&mut moved("f(x) = gross(x * rate)").unwrap(), "f(100)"), "[321, 428]");
    assert_eq!(shown(&mut moved("f = gcf").unwrap(), "f()"), "9");
    for inputs in ["f = cbrt", "f = adder(1)"] {
        assert_eq!(moved(inputs).unwrap_err().kind(), ErrorKind::UnknownName);
    }
}

#[test]
fn another_engines_restrictions_and_limits_hold() {
    let limited = |limits: Limits| Engine::builder().limits(limits);
    let default = Limits::default();
    for (inputs, builder, kind) in [
        ("f() = loop {}", Engine::builder().expressions_only(true), ErrorKind::Unsupported),
        ("f(x) = x", Engine::builder().rules_only(true), ErrorKind::Unsupported),
        ("a = [push]", Engine::builder().rules_only(true), ErrorKind::Unsupported),
        ("f() = RAND()", Engine::builder().without(["rand"]), ErrorKind::UnknownName),
        ("f = gcf", Engine::builder().without(["gcd"]), ErrorKind::UnknownName),
        ("x = 1", Engine::builder().arithmetic(Arithmetic::Float), ErrorKind::Unsupported),
        ("x = 1", Engine::builder().language(Language::MsdScript), ErrorKind::Unsupported),
        ("x = 2^999", limited(default.integer_bits(900)), ErrorKind::Limit(Limit::IntegerBits)),
        ("f() = ((((((1))))))", limited(default.nesting(4)), ErrorKind::Limit(Limit::Nesting)),
        ("f() = 1 + 2", limited(default.source_bytes(9)), ErrorKind::Limit(Limit::Source)),
        ("a = [0; 9999]", limited(default.memory_bytes(99_999)), ErrorKind::Limit(Limit::Memory)),
        ("a = [0; 9999]", limited(default.memory_bytes(999)), ErrorKind::Limit(Limit::Memory)),
    ] {
        let snapshot = after(&Engine::new(), inputs).snapshot().unwrap();
        assert_eq!(builder.build().restore(&snapshot).unwrap_err().kind(), kind, "{inputs}");
    }
}

#[test]
fn a_restricted_engine_restores_its_own_functions() {
    let engine = Engine::builder().rules_only(true).without(["rand"]).build();
    let engine = engine.with_library("adder(n) = x => x + n + floor(rand())").unwrap();
    let mut session = engine.session();
    let functions = session.eval("[x => 2 * x, adder(3)]");
    session.set("fs", functions.unwrap()).unwrap();
    let mut session = engine.restore(&session.snapshot().unwrap()).unwrap();
    assert_eq!(shown(&mut session, "[f(4) for f in fs]"), "[8, 7]");
}

#[test]
fn a_restored_session_counts_its_memory_and_undoes_a_failure() {
    let engine =
        Engine::builder().limits(Limits::default().memory_bytes(100_000).steps(300)).build();
    let snapshot = after(&engine, "a = [0; 2000]\nb = [0; 2000]").snapshot().unwrap();
    let mut session = engine.restore(&snapshot).unwrap();
    let error = session.eval("a[0] = 1; c = [0; 3000]").unwrap_err();
    assert_eq!(
        (error.kind(), &*shown(&mut session, "a[0]")),
        (ErrorKind::Limit(Limit::Memory), "0")
    );
}

#[test]
fn deep_and_much_shared_values_stay_small() {
    on_small_stack(|| {
        let inputs = "deep = []; f() = 0; for k in 0..20000 { deep = [{x: deep}]; g = f; f() = g() + 1 }\n\
                      wide = [1]; for k in 0..200 { wide = [wide, wide] }; texts = [join([1; 9999]); 9999];";
        let snapshot = after(&Engine::new(), inputs).snapshot().unwrap();
        assert!(text_of(&snapshot).len() < 2_000_000);
        assert_eq!(shown(&mut Engine::new().restore(&snapshot).unwrap(), "f()"), "20000");
    });
}

#[test]
fn damage_and_later_versions_are_refused() {
    let (engine, stored) = (engine(Engine::builder()), postcard::to_allocvec(&sample()).unwrap());
    for at in 0..stored.len() {
        let mut damaged = stored.clone();
        damaged[at] ^= 1 << (at % 8);
        let read = postcard::from_bytes::<Snapshot>(&damaged).ok();
        assert!(read.is_none_or(|it| engine.restore(&it).is_err()), "{at}");
    }
    let mut later = json!(sample());
    later["version"] = 2.into();
    let error = engine.restore(&serde_json::from_value(later).unwrap()).unwrap_err();
    assert!(error.to_string().contains("version 2"));
}

#[test]
fn any_text_gives_an_error_or_a_session_that_works() {
    let limits = Limits::untrusted().steps(2000).time(None);
    let engines =
        EAGER_BACKENDS.iter().map(|it| engine(Engine::builder().backend(*it).limits(limits)));
    let (engines, text, mut dice) = (Vec::from_iter(engines), text_of(&sample()), Dice(1));
    let words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
    let strangers =
        ["unset ", "#0 ", "#30 ", "like 20 ", "tuple 1 ", "list 99999999999 ", "f:NaN ", "0 "];
    let mut restored = 0;
    for _ in 0..600 {
        let (mut words, at) = (words.clone(), dice.below(words.len()));
        match dice.below(4) {
            0 => drop(words.remove(at)),
            1 => words[at] = dice.pick(&words),
            _ => words[at] = dice.pick(&strangers),
        }
        let Ok(mut session) = dice.pick(&engines).restore(&forged(&words.concat())) else {
            continue;
        };
        shown(&mut session, "[numbers, measures, rows, seen, cost(1), triple(1), add(1), late()]");
        shown(&mut session, "[f(1) for f in calls]");
        engines[0].restore(&session.snapshot().unwrap()).unwrap();
        restored += 1;
    }
    assert!((20..300).contains(&restored), "{restored}");
}

/// Floats, since an inexact number may go on with fewer digits than its recipe would give.
#[cfg(feature = "bytecode")]
#[test]
fn generated_sessions_go_on_alike() {
    let limits = Limits::untrusted().time(None).steps(3000).call_depth(12).printed_bytes(2000);
    let builder = Engine::builder().units(true).arithmetic(Arithmetic::Float).limits(limits);
    for seed in 0..100 {
        let [mut kept, mut moved] = [(); 2].map(|()| Console::new(builder.clone().seed(seed)));
        let mut generator = crate::generator::Generator::new(seed);
        for _ in 0..4 {
            let input = generator.input();
            let [expected, found] =
                [&mut kept, &mut moved].map(|it| crate::backends::observe(it, &input));
            assert_eq!(found, expected, "seed {seed}: {input}");
            generator.keep_names(|name| kept.session.get(name).is_some());
            moved.session = moved.engine.restore(&moved.session.snapshot().unwrap()).unwrap();
        }
    }
}
