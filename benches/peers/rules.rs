//! What hosts do most, beside rhai, evalexpr and cel. Every engine binds its inputs at each call.
//!
//! `cargo bench --manifest-path benches/peers/Cargo.toml`

use std::hint::black_box;
use std::time::Duration;

use calcscript::{Engine, Value};
use criterion::{Criterion, criterion_group, criterion_main};
use evalexpr::{ContextWithMutableVariables, DefaultNumericTypes, HashMapContext};
use serde::Serialize;

/// Times a rule that is true.
fn time(criterion: &mut Criterion, name: &str, mut rule: impl FnMut() -> bool) {
    assert!(rule(), "{name}");
    criterion.bench_function(name, |bencher| bencher.iter(&mut rule));
}

fn is_true(value: calcscript::Result<Value>) -> bool {
    value.and_then(bool::try_from).unwrap()
}

/// Times one rule in all four engines, which spell it alike.
fn flat<T, const N: usize>(
    criterion: &mut Criterion,
    name: &str,
    rule: &str,
    inputs: [(&str, T); N],
) where
    T: Copy + Into<Value> + Into<rhai::Dynamic> + Into<cel::Value> + IntoEvalexpr,
{
    let program = Engine::new().compile_with(rule, inputs.map(|(name, _)| name)).unwrap();
    time(criterion, &format!("{name}/calcscript"), || {
        is_true(program.run(black_box(inputs).map(|(_, value)| value.into())))
    });

    let engine = rhai::Engine::new();
    let tree = engine.compile_expression(rule).unwrap();
    time(criterion, &format!("{name}/rhai"), || {
        let mut scope = rhai::Scope::new();
        for (name, value) in black_box(inputs) {
            scope.push_dynamic(name, value.into());
        }
        engine.eval_ast_with_scope(&mut scope, &tree).unwrap()
    });

    let tree = evalexpr::build_operator_tree::<DefaultNumericTypes>(rule).unwrap();
    time(criterion, &format!("{name}/evalexpr"), || {
        let mut context = HashMapContext::new();
        for (name, value) in black_box(inputs) {
            context.set_value(name.to_owned(), value.into_evalexpr()).unwrap();
        }
        tree.eval_boolean_with_context(&context).unwrap()
    });

    let (program, root) = (cel::Program::compile(rule).unwrap(), cel::Context::default());
    time(criterion, &format!("{name}/cel"), || {
        let mut context = root.new_inner_scope();
        for (name, value) in black_box(inputs) {
            context.add_variable_from_value(name, value);
        }
        program.execute(&context).unwrap() == true.into()
    });
}

trait IntoEvalexpr {
    fn into_evalexpr(self) -> evalexpr::Value;
}

impl IntoEvalexpr for f64 {
    fn into_evalexpr(self) -> evalexpr::Value {
        evalexpr::Value::Float(self)
    }
}

impl IntoEvalexpr for &str {
    fn into_evalexpr(self) -> evalexpr::Value {
        self.into()
    }
}

fn compiled(criterion: &mut Criterion) {
    let numbers = [("price", 19.99), ("qty", 7.0), ("discount", 0.15)];
    flat(criterion, "numbers", "price * qty * (1.0 - discount) > 100.0", numbers);
    let texts = [("country", "DE"), ("tier", "gold")];
    flat(criterion, "texts", r#"country == "DE" && tier == "gold""#, texts);
}

fn parsed(criterion: &mut Criterion) {
    let formula = || black_box("(12.5 + 7.0) * 3.0 - 144.0 / (2.0 + 4.0) * 1.25 == 28.5");
    let (engine, rhai, cel) = (Engine::new(), rhai::Engine::new(), cel::Context::default());
    time(criterion, "parsed/calcscript", || is_true(engine.eval(formula())));
    time(criterion, "parsed/rhai", || rhai.eval_expression(formula()).unwrap());
    time(criterion, "parsed/evalexpr", || evalexpr::eval_boolean(formula()).unwrap());
    time(criterion, "parsed/cel", || {
        cel::Program::compile(formula()).unwrap().execute(&cel).unwrap() == true.into()
    });
}

#[derive(Serialize)]
struct Order {
    id: i64,
    customer: Customer,
    items: Vec<Item>,
}

#[derive(Serialize)]
struct Customer {
    country: &'static str,
    tier: &'static str,
}

#[derive(Serialize)]
struct Item {
    sku: &'static str,
    price: f64,
    qty: f64,
}

/// Evalexpr has no maps.
fn nested(criterion: &mut Criterion) {
    let items = [("lamp", 19.99, 7.0), ("desk", 240.0, 1.0), ("bulb", 2.49, 12.0)];
    let order = &Order {
        id: 1001,
        customer: Customer { country: "DE", tier: "gold" },
        items: items.map(|(sku, price, qty)| Item { sku, price, qty }).into(),
    };
    let rule =
        r#"order.customer.tier == "gold" && order.items[0].price * order.items[0].qty > 100.0"#;

    let program = Engine::new().compile_with(rule, ["order"]).unwrap();
    time(criterion, "nested/calcscript", || {
        is_true(program.run([Value::from_serde(black_box(order)).unwrap()]))
    });

    let engine = rhai::Engine::new();
    let tree = engine.compile_expression(rule).unwrap();
    time(criterion, "nested/rhai", || {
        let mut scope = rhai::Scope::new();
        scope.push_dynamic("order", rhai::serde::to_dynamic(black_box(order)).unwrap());
        engine.eval_ast_with_scope(&mut scope, &tree).unwrap()
    });

    let (program, root) = (cel::Program::compile(rule).unwrap(), cel::Context::default());
    time(criterion, "nested/cel", || {
        let mut context = root.new_inner_scope();
        context.add_variable("order", black_box(order)).unwrap();
        program.execute(&context).unwrap() == true.into()
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    targets = compiled, parsed, nested
}
criterion_main!(benches);
