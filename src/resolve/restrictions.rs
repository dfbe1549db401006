//! What a host can take out of the language: `expressions_only`, `rules_only` and `without`.

use super::Options;
use crate::builtins;
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::BuiltinId;
use crate::spelling::{did_you_mean, nearest};
use crate::syntax::ast::{BinaryOp, Block, Expr, ExprKind, Link};

const FORMULA: &str =
    "write a single formula of operators, calls and `if`; `==` compares two values";
const RULE: &str = "a rule is one expression; `==` compares two values, and \
    `sum([x * 2 for x in a if x > 0])` goes through a list";

impl Options {
    /// Makes the builtin `name` unknown, under each of its names.
    pub(crate) fn leave_out(&mut self, name: &str) -> Result<()> {
        let Some(id) = builtins::find_listed(name) else {
            let error = Error::new(
                ErrorKind::UnknownName,
                format!("`without` names `{name}`, which is no builtin"),
            );
            let meant = nearest(name, builtins::builtins().map(|builtin| builtin.name()));
            let help = did_you_mean("", meant.map(String::from).as_slice());
            return Err(help.into_iter().fold(error, Error::with_help));
        };
        let alias = builtins::get(id).alias().and_then(builtins::find_listed);
        alias.into_iter().chain([id]).for_each(|id| self.without.insert(id));
        Ok(())
    }

    /// The options for a library, in which the restrictions do not apply.
    pub(crate) fn unrestricted(self) -> Options {
        Options { expressions_only: false, rules_only: false, without: Default::default(), ..self }
    }

    /// Refuses the builtin `name`, in any letter case, if it is left out.
    pub(super) fn check_present(&self, name: &str, span: Span) -> Result<()> {
        let id = builtins::find_listed(&name.to_ascii_lowercase());
        if !id.is_some_and(|id| self.without.contains(id)) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::UnknownName, format!("unknown variable `{name}`"))
            .with_label(span, "this is not available here")
            .with_help("the program that runs this script has left that builtin out"))
    }

    pub(super) fn check_builtin(&self, id: BuiltinId) -> Result<BuiltinId> {
        let builtin = builtins::get(id);
        if !(self.rules_only && builtin.mutates) {
            return Ok(id);
        }
        let message = format!("`{}` is not allowed here", builtin.name());
        Err(Error::new(ErrorKind::Unsupported, message).with_help(
            "a rule changes no list and no map; `concat`, `merge` and comprehensions make new ones",
        ))
    }

    #[inline]
    pub(super) fn check_form(&self, expr: &Expr) -> Result<()> {
        if self.expressions_only || self.rules_only { self.check_restricted(expr) } else { Ok(()) }
    }

    fn check_restricted(&self, expr: &Expr) -> Result<()> {
        let refused = match &expr.kind {
            ExprKind::Loop(_) | ExprKind::While(_) | ExprKind::Each(_) => "a loop",
            ExprKind::Comprehension { .. } if self.expressions_only => "a comprehension",
            ExprKind::Function(function) if self.expressions_only || function.name.is_some() => {
                "a function definition"
            }
            // One that a lowering made up has no target of its own in the source.
            ExprKind::Assign { target, value, .. } if target.span.end() <= value.span.start() => {
                "an assignment"
            }
            ExprKind::Block(block) => return self.check_block(block, expr.span),
            ExprKind::Chain { first, links } if self.rules_only => {
                return check_signs(first, links);
            }
            _ => return Ok(()),
        };
        let help = if self.expressions_only { FORMULA } else { RULE };
        Err(not_allowed(refused, expr.span).with_help(help))
    }

    /// Refuses a script, or a block at `span`, that is not one expression of a rule.
    pub(super) fn check_block(&self, block: &Block, span: Span) -> Result<()> {
        if !self.rules_only {
            return Ok(());
        }
        // An assignment or a definition is the likelier mistake.
        block.statements.iter().take(2).try_for_each(|statement| match statement.kind {
            ExprKind::Assign { .. } | ExprKind::Function(_) => self.check_form(statement),
            _ => Ok(()),
        })?;
        Err(match &block.statements[..] {
            // A dialect's lowering makes statements of its own.
            _ if self.is_dialect => return Ok(()),
            [_] if !block.discards_value => return Ok(()),
            [] => not_allowed("an empty rule or block", span).with_help(RULE),
            [only] => Error::new(ErrorKind::Unsupported, "a `;` is not allowed here")
                .with_label(only.span, "the `;` after this drops its value")
                .with_help("leave the `;` out"),
            [_, second, ..] => not_allowed("a second statement", second.span).with_help(
                "a rule is one expression; join its parts with `and`, `or` or another operator",
            ),
        })
    }
}

/// Refuses a multiplication without a sign, since `total 100` is a slip in a rule.
fn check_signs(first: &Expr, links: &[Link]) -> Result<()> {
    let lefts = std::iter::once(first).chain(links.iter().map(|link| &link.operand));
    let mut pairs = lefts.zip(links);
    match pairs.find(|(_, link)| link.implicit && link.op == BinaryOp::Multiply) {
        None => Ok(()),
        Some((left, link)) => Err(Error::new(
            ErrorKind::Unsupported,
            "multiplication without a `*` is not allowed here",
        )
        .with_label(link.operand.span, "no operator stands before this")
        .with_label(left.span, "and after this")
        .with_help("write the `*`, or the comparison that is meant, as in `total > 100`")),
    }
}

fn not_allowed(what: &str, span: Span) -> Error {
    Error::new(ErrorKind::Unsupported, format!("{what} is not allowed here"))
        .with_label(span, format!("this is {what}"))
}
