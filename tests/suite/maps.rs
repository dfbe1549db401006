//! Maps as a kind of value: beside a model, in sessions, under limits, and in a host's hands.

use std::collections::{BTreeMap, HashMap};

use calcscript::{Arithmetic, Data, Engine, ErrorKind, Limit, Limits, Value, ValueKind, eval};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::support::{BACKENDS, on_small_stack};

/// Each input of a session sets and removes keys. One that then fails must leave no trace.
#[test]
fn a_session_agrees_with_a_list_of_pairs() {
    let step = (0..60_u8, prop::option::weighted(0.55, 0..100_u8));
    let inputs = prop::collection::vec((prop::collection::vec(step, 0..40), any::<bool>()), 12);
    let config = Config { cases: 12, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let spelled = |key: u8| match key % 4 {
        0 | 3 => format!("{}", key / 2),
        1 => format!("\"k {key}\""),
        _ => format!("[{key}]"),
    };
    let outcome = runner.run(&inputs, |inputs| {
        let (mut session, mut model) = (Engine::new().session(), Vec::<(u8, u8)>::new());
        session.eval("m = {:}").unwrap();
        for (steps, fails) in inputs {
            let (mut source, mut changed) = (String::new(), model.clone());
            for (key, value) in steps {
                match (changed.iter().position(|entry| entry.0 == key), value) {
                    (Some(at), Some(value)) => changed[at].1 = value,
                    (None, Some(value)) => changed.push((key, value)),
                    (Some(at), None) => drop(changed.remove(at)),
                    (None, None) => continue,
                }
                source += &match value {
                    Some(value) => format!("m[{}] = {value}; ", spelled(key)),
                    None => format!("remove(m, {}); ", spelled(key)),
                };
            }
            prop_assert_eq!(session.eval(&format!("{source}assert({})", !fails)).is_err(), fails);
            model = if fails { model } else { changed };
            let pairs: Vec<_> =
                model.iter().map(|(key, value)| format!("[{}, {value}]", spelled(*key))).collect();
            let shown = session.eval("[[k, m[k]] for [k, v] in m]").unwrap().to_string();
            prop_assert_eq!(shown, format!("[{}]", pairs.join(", ")));
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn cycles_through_maps_are_freed_and_vast_maps_are_refused() {
    for &backend in BACKENDS {
        let limits = Limits::default().memory_bytes(1 << 20);
        let engine = Engine::builder().backend(backend).limits(limits).build();
        let cycles = "for k in 0..3000 { m = {pad: [0; 100]}; m.me = [m]; m.f = () => m }; 1";
        assert_eq!(engine.eval(cycles).unwrap().to_string(), "1");
        let churn =
            "m = {:}; for k in 0..40000 { m[k] = k; if k > 9 then remove(m, k - 10) }; len(m)";
        assert_eq!(engine.eval(churn).unwrap().to_string(), "10");
        for vast in [
            "m = {:}; k = 0; loop m[k += 1] = 0",
            "m = {:}; k = 0; loop m[[k += 1; 200]] = 0",
            "m = {:}; loop m = {inner: m}",
            "m = to_map(zip(0..1000, 0..1000)); a = []; loop push(a, merge(m, {x: 1}))",
        ] {
            let kind = engine.eval(vast).unwrap_err().kind();
            assert_eq!(kind, ErrorKind::Limit(Limit::Memory), "{vast}");
        }
    }
}

#[test]
fn a_key_that_repeats_a_list_meets_the_step_limit() {
    let engine = Engine::builder().limits(Limits::default().steps(10_000)).build();
    let error = engine.eval("k = [1]; for n in 0..30 then k = [k, k, k]; k in {:}").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Steps));
}

#[test]
fn deep_maps_are_compared_copied_printed_and_dropped() {
    on_small_stack(|| {
        let source = "m = {:}; for k in 0..30000 then m = {a: m}; [[m; 1][0] == m, len(str(m))]";
        assert_eq!(eval(source).unwrap().to_string(), "[true, 150003]");
        let deep = eval("m = {:}; for k in 0..200 then m = {a: m}; m").unwrap();
        assert_eq!(deep.to_data().unwrap_err().kind(), ErrorKind::Conversion);
    });
}

#[test]
fn maps_pass_through_host_functions_and_data() {
    let doubled = |prices: BTreeMap<String, f64>| -> HashMap<String, f64> {
        prices.into_iter().map(|(name, price)| (name, 2.0 * price)).collect()
    };
    let rates = Data::Map(vec![(0.5.into(), "half".into())]);
    let builder = Engine::builder().function("doubled", doubled).constant("rates", rates);
    let engine = builder.build();
    let value = engine.eval("{sum: doubled({tea: 0.1}).tea + 0.1, rate: rates[1/2]}").unwrap();
    assert_eq!(
        (value.kind(), value.to_string()),
        (ValueKind::Map, "{sum: 0.3, rate: \"half\"}".into())
    );
    assert_eq!(Value::from(value.to_data().unwrap()).to_string(), value.to_string());

    let floats = Engine::builder().arithmetic(Arithmetic::Float).build();
    let lookup = floats.compile_with("m[1/4]", ["m"]).unwrap();
    assert_eq!(lookup.run([eval("{1/4: 7}").unwrap()]).unwrap().to_string(), "7");
    let error = lookup.run([Value::map([(eval("1..2").unwrap(), 0)])]).unwrap_err();
    assert!(error.to_string().contains("cannot be a key"), "{error}");
}
