//! Units: properties over the whole table, what a host sees, and the table's page in the manual.
//! The one-line cases are in tests/data/cases.

mod hosts;
mod page;
mod properties;

use calcscript::Engine;

fn engine() -> Engine {
    Engine::builder().units(true).build()
}
