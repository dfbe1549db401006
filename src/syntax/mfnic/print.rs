//! mfnic's two printers, which differ only in their parentheses.

use super::read::read;
use super::{Form, Level, Statement, Term};
use crate::error::Result;
use crate::limits::Limits;
use crate::limits::stack::deeper;
use crate::syntax::ast::UnaryOp;
use crate::syntax::output::Output;

pub fn print(text: &str, limits: &Limits) -> Result<String> {
    Printer { out: Output::new(limits), is_explicit: true }.script(text, limits)
}

pub fn pretty_print(text: &str, limits: &Limits) -> Result<String> {
    Printer { out: Output::new(limits), is_explicit: false }.script(text, limits)
}

struct Printer<'a> {
    out: Output<'a>,
    /// Whether every operation gets parentheses, or only those that need them.
    is_explicit: bool,
}

impl Printer<'_> {
    fn script(mut self, text: &str, limits: &Limits) -> Result<String> {
        let mut line_ends = 0;
        read(text, limits, |statement| {
            if !matches!(statement, Statement::Blank) {
                self.out.repeat('\n', std::mem::take(&mut line_ends));
                self.statement(&statement);
            }
            line_ends += usize::from(!self.out.is_empty());
            Ok(())
        })?;
        self.out.finish()
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Blank => {}
            Statement::Quit(rest) => self.out.write(rest.trim_end()),
            Statement::Show(term) => self.after("", term, Level::Choice),
            Statement::Assign { name, value } => {
                self.after(&format!("{} = ", name.text), value, Level::Choice)
            }
            Statement::Define { name, parameters, body } => {
                let parameters: Vec<&str> =
                    parameters.iter().map(|name| name.text.as_str()).collect();
                self.after(
                    &format!("{} : {} = ", name.text, parameters.join(", ")),
                    body,
                    Level::Choice,
                );
            }
        }
    }

    /// Writes `text`, and then `term` in a place that takes operators from `loosest` up.
    fn after(&mut self, text: &str, term: &Term, loosest: Level) {
        self.out.write(text);
        let (level, operations) = match &term.form {
            Form::Run { level, rest, .. } => (*level, rest.len()),
            Form::Choice { .. } => (Level::Choice, 1),
            Form::Prefix { .. } => (Level::Operand, 1),
            _ => (Level::Operand, 0),
        };
        let opened = if self.is_explicit { operations } else { usize::from(level < loosest) };
        self.out.repeat('(', opened);
        deeper(|| self.bare(&term.form));
        self.out.repeat(')', opened.min(1));
    }

    fn bare(&mut self, form: &Form) {
        match form {
            Form::Number(source) | Form::Variable(source) => self.out.write(source),
            Form::Call { name, arguments } => {
                self.out.write(&name.text);
                for (position, argument) in arguments.iter().enumerate() {
                    self.after(if position == 0 { "(" } else { ", " }, argument, Level::Choice);
                }
                self.out.write(")");
            }
            Form::Prefix { op: UnaryOp::Not, operand } => self.after("!", operand, Level::Operand),
            Form::Prefix { op, operand } => self.after(op.symbol(), operand, Level::Operand),
            Form::Run { level, first, rest } => {
                self.after("", first, *level);
                let space = if *level == Level::Power && !self.is_explicit { "" } else { " " };
                for (position, (operator, operand)) in rest.iter().enumerate() {
                    self.out.repeat(')', usize::from(self.is_explicit && position > 0));
                    self.after(
                        &format!("{space}{}{space}", operator.symbol()),
                        operand,
                        tighter(*level),
                    );
                }
            }
            Form::Choice { branches, otherwise } => {
                let inner = if self.is_explicit { "(" } else { "" };
                for (position, (condition, result)) in branches.iter().enumerate() {
                    self.after(if position == 0 { "" } else { inner }, condition, Level::And);
                    self.after(" ? ", result, Level::Choice);
                    self.out.write(" : ");
                }
                self.after("", otherwise, Level::Choice);
                self.out.repeat(')', inner.len() * (branches.len() - 1));
            }
        }
    }
}

fn tighter(level: Level) -> Level {
    match level {
        Level::Choice => Level::And,
        Level::And => Level::Or,
        Level::Or => Level::Comparison,
        Level::Comparison => Level::Term,
        Level::Term => Level::Factor,
        Level::Factor => Level::Power,
        Level::Power | Level::Operand => Level::Operand,
    }
}
