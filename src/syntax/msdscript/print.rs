//! MSDScript's two printers.

use super::read::read;
use super::{Form, OPERATORS, Term};
use crate::error::Result;
use crate::limits::Limits;
use crate::limits::stack::deeper;
use crate::syntax::output::Output;

pub fn print(text: &str, limits: &Limits) -> Result<String> {
    let mut out = Output::new(limits);
    explicit(&mut out, "", &read(text, limits)?);
    out.finish()
}

pub fn pretty_print(text: &str, limits: &Limits) -> Result<String> {
    let mut out = Output::new(limits);
    pretty(&mut out, &read(text, limits)?, Place::ALONE);
    out.finish()
}

/// Writes `before`, and then `term` with every operation in parentheses.
fn explicit(out: &mut Output, before: &str, term: &Term) {
    out.write(before);
    deeper(|| match &term.form {
        Form::Number(source) => write_number(out, source),
        Form::Boolean(value) => out.write(if *value { "_true" } else { "_false" }),
        Form::Variable(name) => out.write(name),
        Form::Run { op, operands } => {
            let joints = operands.len() - 1;
            for operand in &operands[..joints] {
                explicit(out, "(", operand);
                out.write(op.symbol());
            }
            explicit(out, "", &operands[joints]);
            out.repeat(')', joints);
        }
        Form::Call { callee, argument } => {
            explicit(out, "", callee);
            explicit(out, "(", argument);
            out.write(")");
        }
        Form::Let { bindings, body } => {
            for (variable, value) in bindings {
                explicit(out, &format!("(_let {}=", variable.name), value);
                out.write(" _in ");
            }
            explicit(out, "", body);
            out.repeat(')', bindings.len());
        }
        Form::If { branches, otherwise } => {
            for (condition, result) in branches {
                explicit(out, "(_if ", condition);
                explicit(out, " _then ", result);
                out.write(" _else ");
            }
            explicit(out, "", otherwise);
            out.repeat(')', branches.len());
        }
        Form::Fun { parameter, body } => {
            explicit(out, &format!("(_fun ({}) ", parameter.name), body);
            out.write(")");
        }
    });
}

/// Writes the number's value: no leading zeros, and no sign on zero.
fn write_number(out: &mut Output, source: &str) {
    let digits = source.trim_start_matches(['-', '0']);
    if source.starts_with('-') && !digits.is_empty() {
        out.write("-");
    }
    out.write(if digits.is_empty() { "0" } else { digits });
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    /// The first of `OPERATORS` that needs no parentheses here.
    loosest: usize,
    /// Whether an operator or a call follows, which a keyword form would take in.
    is_followed: bool,
}

impl Place {
    const ALONE: Place = Place { loosest: 0, is_followed: false };
}

fn pretty(out: &mut Output, term: &Term, place: Place) {
    let level = |op| OPERATORS.iter().take_while(|&looser| looser != op).count();
    let needs_parentheses = match &term.form {
        Form::Run { op, .. } => level(op) < place.loosest,
        Form::Let { .. } | Form::If { .. } | Form::Fun { .. } => place.is_followed,
        _ => false,
    };
    if needs_parentheses {
        return parenthesized(out, term);
    }
    deeper(|| match &term.form {
        Form::Run { op, operands } => {
            let joints = operands.len() - 1;
            for operand in &operands[..joints] {
                pretty(out, operand, Place { loosest: level(op) + 1, is_followed: true });
                out.write(&format!(" {} ", op.symbol()));
            }
            pretty(out, &operands[joints], Place { loosest: level(op), ..place });
        }
        Form::Call { callee, argument } => {
            pretty(out, callee, Place { loosest: OPERATORS.len(), is_followed: true });
            parenthesized(out, argument);
        }
        Form::Let { bindings, body } => {
            for (variable, value) in bindings {
                let column = out.line().len();
                out.write(&format!("_let {} = ", variable.name));
                pretty(out, value, Place::ALONE);
                out.new_line(column);
                out.write("_in ");
            }
            pretty(out, body, Place::ALONE);
        }
        Form::If { branches, otherwise } => {
            for (condition, result) in branches {
                let column = out.line().len();
                out.write("_if ");
                pretty(out, condition, Place::ALONE);
                out.new_line(column);
                out.write("_then ");
                pretty(out, result, Place::ALONE);
                out.new_line(column);
                out.write("_else ");
            }
            pretty(out, otherwise, Place::ALONE);
        }
        Form::Fun { parameter, body } => {
            let column = out.line().len();
            out.write(&format!("_fun ({})", parameter.name));
            out.new_line(column + 2);
            pretty(out, body, Place::ALONE);
        }
        Form::Number(_) | Form::Boolean(_) | Form::Variable(_) => explicit(out, "", term),
    });
}

fn parenthesized(out: &mut Output, term: &Term) {
    out.write("(");
    pretty(out, term, Place::ALONE);
    out.write(")");
}
