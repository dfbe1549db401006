//! mfnic's builtins, in terms of the shared ones.

use std::f64::consts::{E, PI};

use crate::error::{Error, ErrorKind, Result, Span, counted};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name};

#[derive(Clone, Copy)]
pub(super) struct Builtin {
    /// The name of the shared builtin that does its work.
    shared: &'static str,
    arity: usize,
    /// Whether the shared builtin gives an exact integer, which has to become a float.
    is_exact: bool,
}

pub(super) fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" => Some(PI),
        "e" => Some(E),
        _ => None,
    }
}

pub(super) fn function(name: &str) -> Option<Builtin> {
    const INEXACT: [&str; 10] =
        ["abs", "sqrt", "cbrt", "sin", "cos", "tan", "asin", "acos", "atan", "ln"];
    const EXACT: [&str; 4] = ["floor", "ceil", "round", "sgn"];
    let (shared, arity) = match name {
        "log" => ("log10", 1),
        "atan2" => ("atan2", 2),
        _ => (INEXACT.into_iter().chain(EXACT).find(|&known| known == name)?, 1),
    };
    Some(Builtin { shared, arity, is_exact: EXACT.contains(&name) })
}

impl Builtin {
    pub fn call(self, name: &Name, arguments: Vec<Expr>, span: Span) -> Result<ExprKind> {
        check_arity(name, self.arity, arguments.len(), span)?;
        let call = ExprKind::call(ExprKind::builtin(self.shared).at(name.span), arguments);
        Ok(match self.is_exact {
            true => {
                ExprKind::binary(call.at(span), BinaryOp::Multiply, ExprKind::float(1.0).at(span))
            }
            false => call,
        })
    }
}

pub(super) fn check_arity(name: &Name, arity: usize, given: usize, call: Span) -> Result<()> {
    if given == arity {
        return Ok(());
    }
    let label = format!("this takes {}, not {given}", counted(arity, "argument"));
    let message = format!("Inconsistent Variables Count: {}", name.text);
    Err(Error::new(ErrorKind::ArgumentCount, message).with_label(call, label))
}

pub(super) fn redefinition(name: &Name, kind: &str) -> Error {
    Error::new(ErrorKind::Redefinition, format!("cannot override builtin {kind}: `{}`", name.text))
        .with_label(name.span, "this name is taken")
        .with_help("choose another name")
}
