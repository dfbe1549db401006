//! Plain JSON, as RFC 8259 has it. Numbers never pass through an `f64`, and nothing recurses.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
