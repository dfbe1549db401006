//! A shop whose customers write their own pricing rules, with functions from the host.

use std::collections::HashMap;

use calcscript::{Engine, Limits, Result, Value};

const RULES: [&str; 4] = [
    "round(list_price(item) * quantity * (1 + vat), 0.01)",
    "list_price(item) * quantity * (if quantity >= 10 then 0.85 else 1)",
    "list_price(\"unicorn\") * quantity",
    "list_price(item) * quantitiy",
];

fn shop(limits: Limits) -> Engine {
    let prices = HashMap::from([("lamp", 19.99), ("desk", 240.0)]);
    Engine::builder()
        .limits(limits)
        .expressions_only(true)
        .constant("vat", 0.19)
        .function("list_price", move |item: String| {
            prices.get(item.as_str()).copied().ok_or(format!("there is no {item} in the catalogue"))
        })
        .build()
}

fn price_of_twelve_lamps(engine: &Engine, rule: &str) -> Result<Value> {
    // A service would compile a rule when it is saved, and keep the program.
    let program = engine.compile_with(rule, ["item", "quantity"])?;
    program.run(["lamp".into(), 12.into()])
}

fn main() {
    let engine = shop(Limits::untrusted());
    for rule in RULES {
        match price_of_twelve_lamps(&engine, rule) {
            Ok(price) => println!("{rule}\n  = {price}\n"),
            Err(error) => println!("{:?}", miette::Report::new(error)),
        }
    }
}

#[test]
fn the_rules_give_their_prices_and_errors() {
    use calcscript::ErrorKind;
    let outcomes = RULES.map(|rule| {
        price_of_twelve_lamps(&shop(Limits::untrusted().time(None)), rule)
            .map(|price| price.to_string())
            .map_err(|error| error.kind())
    });
    assert_eq!(
        outcomes,
        [
            Ok("285.46".into()),
            Ok("203.898".into()),
            Err(ErrorKind::Host),
            Err(ErrorKind::UnknownName)
        ]
    );
}
