//! Source text to a typed tree, and back. Nothing else touches pest.

pub mod ast;
