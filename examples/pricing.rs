//! A pricing service whose customers write their own rules. It checks a rule when it is saved, and
//! runs it on each order that arrives as JSON.

use std::collections::HashMap;
use std::error::Error;
use std::sync::RwLock;

use calcscript::{Engine, Limits, Program, Value};
use serde::{Deserialize, Serialize};

/// What every rule may use.
const LIBRARY: &str = "
// The price with tax.
gross(net) = net + 19%
// What the items cost by the catalogue.
subtotal(items) = sum([list_price(item.sku) * item.qty for item in items])
";

#[derive(Serialize, Deserialize)]
struct Order {
    tier: String,
    items: Vec<Item>,
}

#[derive(Serialize, Deserialize)]
struct Item {
    sku: String,
    qty: u32,
}

impl Order {
    /// It has every field, and an item in its list, so that a rule can be checked against it.
    fn example() -> Order {
        Order { tier: "basic".into(), items: vec![Item { sku: "lamp".into(), qty: 1 }] }
    }
}

/// What a rule must give.
#[derive(Serialize, Deserialize)]
struct Quote {
    total: f64,
    note: Option<String>,
}

/// Any number of threads may share it.
struct Service {
    engine: Engine,
    rules: RwLock<HashMap<String, Program>>,
}

impl Service {
    fn new(limits: Limits) -> calcscript::Result<Service> {
        let catalogue = HashMap::from([("lamp", 19.99), ("desk", 240.0)]);
        let list_price = move |sku: String| {
            catalogue.get(&*sku).copied().ok_or(format!("there is no {sku} in the catalogue"))
        };
        let engine = Engine::builder()
            .limits(limits)
            .rules_only(true)
            .without(["rand", "print"])
            .function_with_help("list_price(sku)", "The price before tax.", list_price)
            .build()
            .with_library(LIBRARY)?;
        Ok(Service { engine, rules: RwLock::default() })
    }

    /// Keeps a rule, or says all that is wrong with it.
    fn save(&self, shop: &str, source: &str) -> Result<(), Vec<String>> {
        let refuse = |error| vec![describe(&error)];
        let sample = Value::from_serde(&Order::example()).map_err(refuse)?;
        let report = self.engine.check(source, [("order", sample)]);
        if !report.errors().is_empty() {
            return Err(report.errors().iter().map(describe).collect());
        }
        let rule = self.engine.compile_with(source, ["order"]).map_err(refuse)?;
        self.rules.write().unwrap().insert(shop.to_owned(), rule);
        Ok(())
    }

    /// Answers an order in JSON with a quote in JSON.
    fn quote(&self, shop: &str, order: &str) -> Result<String, Box<dyn Error>> {
        let rule = self.rules.read().unwrap().get(shop).cloned().ok_or("this shop has no rule")?;
        let order: Order = serde_json::from_str(order)?;
        let result = rule.run([Value::from_serde(&order)?])?;
        for warning in result.warnings() {
            eprintln!("the rule of {shop}: {warning}");
        }
        Ok(serde_json::to_string(&result.to_serde::<Quote>()?)?)
    }
}

/// An error as a rule's author sees it.
fn describe(error: &calcscript::Error) -> String {
    let (line, column) = error.position().unwrap_or((1, 1));
    let help = error.help_text().map(|help| format!(" ({help})")).unwrap_or_default();
    format!("{line}:{column}: {error}{help}")
}

const RULE: &str = r#"{
    total: round(gross(subtotal(order.items)) * (if order.tier == "gold" then 0.9 else 1), 0.01),
    note: if len(order.items) > 1 then "two parcels" else (),
}"#;

const FAULTY_RULE: &str = "{total: if order.tier > 100 then 0 else subtotal(order.itmes)}";

const ORDER: &str = r#"{"tier": "gold", "items": [{"sku": "lamp", "qty": 12}]}"#;

fn main() -> Result<(), Box<dyn Error>> {
    let service = Service::new(Limits::untrusted())?;
    for rule in [FAULTY_RULE, RULE] {
        match service.save("north", rule) {
            Ok(()) => println!("saved"),
            Err(faults) => println!("refused:\n  {}", faults.join("\n  ")),
        }
    }
    println!("{}", service.quote("north", ORDER)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn service() -> Service {
        let service = Service::new(Limits::untrusted().time(None)).unwrap();
        service.save("north", RULE).unwrap();
        service
    }

    #[test]
    fn threads_get_quotes_from_one_saved_rule() {
        let service = service();
        // 12 × 19.99 × 1.19 × 0.9 is 256.91148.
        let ask = || {
            assert_eq!(service.quote("north", ORDER).unwrap(), r#"{"total":256.91,"note":null}"#)
        };
        std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(ask))));
    }

    #[test]
    fn a_faulty_rule_is_refused_with_every_fault_and_the_old_one_stays() {
        let service = service();
        let faults = service.save("north", FAULTY_RULE).unwrap_err();
        assert!(faults.len() == 2 && faults[1].contains("items"), "{faults:?}");
        for rule in ["{total: rand()}", "loop {}", "{total: list_price()}"] {
            assert!(service.save("north", rule).is_err(), "{rule}");
        }
        assert!(service.quote("north", ORDER).is_ok());
    }

    #[test]
    fn a_bad_order_or_quote_is_an_error_that_says_where() {
        let service = service();
        let error = |order: &str| service.quote("north", order).unwrap_err().to_string();
        assert!(error(&ORDER.replace("lamp", "sofa")).ends_with("no sofa in the catalogue"));
        service.save("north", "{total: order.tier}").unwrap();
        assert_eq!(error(ORDER), "at `total`: expected a number, found text");
    }
}
