//! CalcScript: a scripting language that reads like mathematics.

#![forbid(unsafe_code)]

mod error;
mod limits;
mod number;
mod syntax;

pub use error::{CallSite, Error, ErrorKind, Result, Span};
pub use limits::{InterruptHandle, Limit, Limits};
pub use syntax::{Language, Token, TokenKind, ast, tokens};
