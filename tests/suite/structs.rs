//! The host's own types, in and out through serde.

use std::collections::BTreeMap;

use calcscript::{Arithmetic, Engine, ErrorKind, Limit, Limits, Number, Quantity, Value, eval};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Payment {
    Cash,
    Card(u8),
    Split(u8, u8),
    Later { days: f64 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Item {
    price: f64,
    qty: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    items: Vec<Item>,
    note: Option<String>,
    payments: Vec<Payment>,
    stock: BTreeMap<u8, (char, f32)>,
    id: u128,
}

fn order() -> Order {
    Order {
        items: vec![Item { price: 19.99, qty: 3 }, Item { price: 0.1, qty: 1 }],
        note: None,
        payments: vec![
            Payment::Cash,
            Payment::Card(1),
            Payment::Split(2, 3),
            Payment::Later { days: 0.5 },
        ],
        stock: [(7, ('x', 0.1))].into(),
        id: 1 << 64,
    }
}

fn run(source: &str, data: &impl Serialize) -> calcscript::Result<Value> {
    Engine::new().compile_with(source, ["x"])?.run([Value::from_serde(data)?])
}

fn refusal<T: DeserializeOwned + std::fmt::Debug>(data: serde_json::Value) -> String {
    run("x", &data).unwrap().to_serde::<T>().unwrap_err().to_string()
}

#[test]
fn a_struct_goes_in_and_comes_back() {
    let value = run("x", &order()).unwrap();
    assert_eq!(
        value.to_string(),
        r#"{items: [{price: 19.99, qty: 3}, {price: 0.1, qty: 1}], note: (), payments: ["Cash", {Card: 1}, {Split: [2, 3]}, {Later: {days: 0.5}}], stock: {7: ["x", 0.1]}, id: 18446744073709551616}"#
    );
    assert_eq!(value.to_serde::<Order>().unwrap(), order());
    let total = run(r#"[x["price"] * x["qty"], 6 / 2, 1 / 4, ()]"#, &order().items[0]).unwrap();
    assert_eq!(total.to_serde::<serde_json::Value>().unwrap().to_string(), "[59.97,3,0.25,null]");
    let stock = value.field("stock").unwrap();
    assert_eq!(stock.to_serde::<serde_json::Value>().unwrap(), json!({"7": ["x", 0.1]}));
}

#[test]
fn rows_that_share_their_keys_do_not_share_a_change() {
    let changed = run(r#"x[0]["new"] = 1; x"#, &order().items).unwrap();
    assert_eq!(changed.to_string(), "[{price: 19.99, qty: 3, new: 1}, {price: 0.1, qty: 1}]");
    let kept = Value::from_serde(&order().items).unwrap();
    let program = Engine::new().compile_with(r#"x[1]["qty"] = 9"#, ["x"]).unwrap();
    program.run([kept.clone()]).unwrap();
    assert_eq!(kept.to_serde::<Vec<Item>>().unwrap(), order().items);
}

#[test]
fn an_error_names_its_path() {
    type Items = BTreeMap<String, Vec<Item>>;
    let items = |item| json!({"items": [{"price": 1, "qty": 1}, item]});
    for (item, expected) in [
        (json!({"price": "9", "qty": 1}), "at `items[1].price`: expected a number, found text"),
        (json!({"price": 1, "qty": 1.5}), "at `items[1].qty`: expected an integer, found 1.5"),
        (json!({"price": 1}), "at `items[1]`: missing field `qty`"),
    ] {
        assert_eq!(refusal::<Items>(items(item)), expected);
    }
    assert_eq!(refusal::<(u8, u8)>(json!([1, 2, 3])), "expected a list of 2, found one of 3");
    assert!(refusal::<Payment>(json!({"Later": {"days": true}})).starts_with("at `Later.days`"));
    assert!(eval("[sqrt]").unwrap().to_serde::<serde_json::Value>().is_err());

    let mut bad = order();
    bad.items[1].price = f64::NAN;
    let (value, program) =
        (Value::from_serde(&bad).unwrap(), Engine::new().compile_with("x", ["x"]).unwrap());
    for input in [value.clone(), value] {
        let message = program.run([input]).unwrap_err().to_string();
        assert!(message.starts_with("input `x`: at `items[1].price`: NaN"), "{message}");
    }
    let floats = Engine::builder().arithmetic(Arithmetic::Float).build();
    assert!(
        floats.compile_with("x", ["x"]).unwrap().run([Value::from_serde(&bad).unwrap()]).is_ok()
    );

    let unwritable = BTreeMap::from([("a b", [Some(std::cell::RefCell::new(1))])]);
    let _borrowed = unwritable["a b"][0].as_ref().unwrap().borrow_mut();
    assert!(
        Value::from_serde(&unwritable).unwrap_err().to_string().starts_with(r#"at `["a b"][0]`"#)
    );
}

#[test]
fn deep_or_vast_data_is_refused() {
    #[derive(Debug, Deserialize)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);
    impl Serialize for Endless {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_some(self)
        }
    }
    let on_small_stack = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let nested =
            |depth| (0..depth).fold(json!(1), |inner, _| serde_json::Value::Array(vec![inner]));
        assert_eq!(
            run("x", &nested(100)).unwrap().to_serde::<serde_json::Value>().unwrap(),
            nested(100)
        );
        assert!(Value::from_serde(&nested(101)).is_err());
        assert!(Value::from_serde(&Endless(None)).is_err());
        assert!(Value::from(1).to_serde::<Endless>().is_err());
    });
    on_small_stack.unwrap().join().unwrap();

    let engine = Engine::builder().limits(Limits::default().memory_bytes(1 << 20)).build();
    for source in ["a = []; push(a, a); a", "a = [1]; for k in 1..60 { a = [a, a] }; a"] {
        assert!(engine.eval(source).unwrap().to_serde::<serde_json::Value>().is_err());
    }
    let rows = Value::from_serde(&vec![Item { price: 1.0, qty: 1 }; 20_000]).unwrap();
    let error = engine.compile_with("len(x)", ["x"]).unwrap().run([rows]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Memory));
}

#[test]
fn our_own_types_in_a_struct_stay_what_they_are() {
    let third = eval("1 / 3").unwrap().as_number().unwrap();
    let pair = (third, Quantity::new(5, "km").unwrap());
    let value = run("x", &pair).unwrap();
    assert_eq!(run("3 x[0]", &pair).unwrap().to_string(), "1");
    assert_eq!(value.to_serde::<(Number, Quantity)>().unwrap(), pair);
}

#[cfg(feature = "rust_decimal")]
#[test]
fn a_decimal_is_an_exact_number_and_its_look_alike_is_text() {
    use rust_decimal::Decimal;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Bill {
        net: Decimal,
        parts: Vec<Option<Decimal>>,
        code: String,
    }
    let net: Decimal = "-1234567890.123456789012345678".parse().unwrap();
    let bill = Bill { net, parts: vec![Some(Decimal::MAX), None], code: "1.50".into() };
    assert_eq!(run("x", &bill).unwrap().to_serde::<Bill>().unwrap(), bill);
    let twice = run(r#"x["net"] * 2 + x["parts"][0] % 1"#, &bill).unwrap();
    assert_eq!(twice.to_string(), "-2469135780.246913578024691356");
    assert_eq!(Decimal::try_from(twice).unwrap(), net + net);
    assert_eq!(Value::from_serde(&bill).unwrap().field("code").unwrap().as_text(), Some("1.50"));
    assert_eq!(Value::from(net).to_string(), net.to_string());
    for source in ["1 / 3", "sqrt(2)", "2^96", "10^-29"] {
        assert!(eval(source).unwrap().to_serde::<Decimal>().is_err(), "{source}");
    }
}
