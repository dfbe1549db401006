//! Operators and builtins. Each is folded to a constant, compiled to `f64` operations, or called in
//! each row.

use std::cmp::Ordering;
use std::sync::Arc;

use super::term::Term;
use super::{Expander, Flow, Stop};
use crate::builtins::{self, Builtin, Intrinsic};
use crate::error::Result;
use crate::formula::call::{Argument, Call, Callee, Operation};
use crate::formula::numbers::Number;
use crate::formula::op::Id;
use crate::ir::{BuiltinId, Expr, SiteId};
use crate::number::Num;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::{Constant, Range, Value};

impl Expander<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: Term, site: SiteId) -> Flow {
        Ok(match (op, &operand) {
            (UnaryOp::Plus, Term::Number(_)) => operand,
            (UnaryOp::Negate, Term::Number(x)) => Term::Number(self.graph.negate(*x)),
            (UnaryOp::Not, Term::Bool(truth)) => Term::Bool(self.graph.not(*truth)),
            (UnaryOp::Not, Term::Number(x)) => {
                Term::Bool(self.graph.compare(BinaryOp::Equal, x.value, Id::FALSE))
            }
            (UnaryOp::Factorial, Term::Number(x)) if x.exact == Id::FALSE => {
                Term::Number(self.graph.factorial_of_float(x.value))
            }
            _ => return self.apply_general(Operation::Unary(op), &[operand], site),
        })
    }

    pub(super) fn binary(&mut self, op: BinaryOp, operands: [Term; 2], site: SiteId) -> Flow {
        let direct = match &operands {
            [Term::Known(_), Term::Known(_)] => None,
            [left, right] if op.is_comparison() => self.comparison(op, left, right).map(Term::Bool),
            [left, right] => self.arithmetic(op, left, right),
        };
        direct.map_or_else(|| self.apply_general(Operation::Binary(op), &operands, site), Ok)
    }

    fn arithmetic(&mut self, op: BinaryOp, left: &Term, right: &Term) -> Option<Term> {
        let graph = &mut self.graph;
        match (op, left.truth(), right.truth()) {
            (BinaryOp::BitAnd, Some(a), Some(b)) => Some(Term::Bool(graph.and(a, b))),
            (BinaryOp::BitOr, Some(a), Some(b)) => Some(Term::Bool(graph.or(a, b))),
            _ => {
                let (a, b) = (left.number(graph)?, right.number(graph)?);
                graph.arithmetic(op, a, b).map(Term::Number)
            }
        }
    }

    fn comparison(&mut self, op: BinaryOp, left: &Term, right: &Term) -> Option<Id> {
        if let (Some(a), Some(b)) = (left.truth(), right.truth()) {
            return Some(self.graph.compare(op, a, b));
        }
        let (a, b) = (left.number(&mut self.graph)?, right.number(&mut self.graph)?);
        let tie = match (a.exact, b.exact) {
            (Id::FALSE, _) => self.rounding_of(right),
            (_, Id::FALSE) => self.rounding_of(left).map(Ordering::reverse),
            _ => None,
        };
        Some(match tie {
            Some(tie) => self.graph.compare_with_tie(op, a.value, b.value, tie),
            None => self.graph.compare_numbers(op, a, b),
        })
    }

    /// How a constant's nearest `f64` compares with the constant.
    fn rounding_of(&self, term: &Term) -> Option<Ordering> {
        let number = term.known()?.as_number()?;
        Num::Float(number.to_f64()?).compare(&number, &self.run.cx).ok()?
    }

    pub(super) fn builtin_call(&mut self, id: BuiltinId, arguments: &[Expr], site: SiteId) -> Flow {
        let builtin = builtins::get(id);
        self.check_numeric(builtin, site)?;
        if let (Some(Intrinsic::Member), [item, Expr::List(choices, _)]) =
            (builtin.fast.intrinsic, arguments)
        {
            return self.one_of(item, choices, site);
        }
        let arguments = self.exprs(arguments)?;
        if builtin.name() == builtins::naming::CALL {
            return self.named_call(arguments, site);
        }
        self.builtin(builtin, &arguments, site)
    }

    /// `item in [choices]`
    fn one_of(&mut self, item: &Expr, choices: &[Expr], site: SiteId) -> Flow {
        let (item, mut found) = (self.expr(item)?, Id::FALSE);
        for choice in self.exprs(choices)? {
            let is_equal = self.binary(BinaryOp::Equal, [item.clone(), choice], site)?.truth();
            found = self.graph.or(found, is_equal.unwrap_or(Id::FALSE));
        }
        Ok(Term::Bool(found))
    }

    /// `item in range`
    fn within(&mut self, item: &Term, range: &Range, site: SiteId) -> Flow {
        let below = if range.inclusive { BinaryOp::LessOrEqual } else { BinaryOp::Less };
        let mut holds = Id::TRUE;
        for (op, bound) in [(BinaryOp::GreaterOrEqual, &range.start), (below, &range.end)] {
            let operands = [item.clone(), Term::Known(Value::number(bound.clone()))];
            let truth = self.binary(op, operands, site)?.truth();
            holds = self.graph.and(holds, truth.unwrap_or(Id::FALSE));
        }
        Ok(Term::Bool(holds))
    }

    pub(super) fn builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: &[Term],
        site: SiteId,
    ) -> Flow {
        self.check_numeric(builtin, site)?;
        let operation = Operation::Builtin(builtin);
        let arguments = match (builtin.fast.intrinsic, arguments) {
            (Some(Intrinsic::Round(_)), [_, _, Term::Known(Value::Nothing)]) => &arguments[..2],
            _ => arguments,
        };
        if arguments.iter().all(|argument| argument.known().is_some()) {
            return self.apply_general(operation, arguments, site);
        }
        self.run.cx.budget.step()?;
        let numbers: Option<Vec<Number>> =
            arguments.iter().map(|argument| argument.number(&mut self.graph)).collect();
        let settings = &self.run.cx.settings;
        let direct = match (builtin.fast.intrinsic, arguments) {
            (Some(Intrinsic::ToBool), [Term::Bool(truth)]) => Some(Term::Bool(*truth)),
            (Some(Intrinsic::ToBool), [Term::Number(x)]) => {
                Some(Term::Bool(self.graph.compare(BinaryOp::NotEqual, x.value, Id::FALSE)))
            }
            (Some(Intrinsic::Member), [item, Term::Known(Value::Range(range)), ..]) => {
                Some(self.within(item, &range.inner, site)?)
            }
            (Some(Intrinsic::Member), _) => {
                return Err(
                    self.refuse("`in` with anything but a range, or a list written there", site)
                );
            }
            (Some(Intrinsic::HasGap), [Term::Number(_) | Term::Bool(_)]) => {
                Some(Term::Known(Value::False))
            }
            (
                Some(Intrinsic::FillGaps),
                [Term::Known(Value::Nothing), value]
                | [value @ (Term::Number(_) | Term::Bool(_) | Term::Known(_)), _],
            ) => Some(value.clone()),
            (Some(Intrinsic::IsExact), [Term::Number(x)]) => Some(Term::Bool(x.exact)),
            (Some(Intrinsic::IsPrime), [Term::Number(_)]) => {
                let (truth, _) =
                    self.call_in_each_row(Callee::Language(operation), arguments, site)?;
                Some(Term::Bool(truth))
            }
            _ => numbers
                .and_then(|numbers| self.graph.builtin(builtin, &numbers, settings))
                .map(Term::Number),
        };
        direct.map_or_else(|| self.apply_general(operation, arguments, site), Ok)
    }

    fn check_numeric(&self, builtin: &Builtin, site: SiteId) -> Flow<()> {
        match builtin.name() {
            _ if builtin.is_on_numbers => Ok(()),
            "derivative" => Err(self.refuse("a derivative", site)),
            "record" | "new_map" => Err(self.refuse("a map", site)),
            name => Err(self.refuse(&format!("`{name}`"), site)),
        }
    }

    /// Uses the operation's general code: now if the operands are constants, or else in each row.
    fn apply_general(&mut self, operation: Operation, operands: &[Term], site: SiteId) -> Flow {
        let known: Option<Vec<Value>> = operands.iter().map(|term| term.known().cloned()).collect();
        if let Some(values) = known {
            return self.folded(operation.apply(&values, self.run), site);
        }
        // Try the operator on sample values, so that a wrong type gets the language's usual error.
        let samples: Option<Vec<Value>> = operands.iter().map(Term::sample).collect();
        if let (Some(samples), Operation::Unary(_) | Operation::Binary(_)) = (samples, operation)
            && samples.iter().any(|sample| sample.as_number().is_none())
            && let Err(error) = operation.apply(&samples, self.run)
        {
            return Err(self.fail(error, site));
        }
        let (value, exact) = self.call_in_each_row(Callee::Language(operation), operands, site)?;
        Ok(Term::Number(Number::unbounded(value, exact)))
    }

    /// The term for what an operation on constants gave.
    pub(super) fn folded(&mut self, outcome: Result<Value>, site: SiteId) -> Flow {
        let value = outcome.map_err(|error| self.fail(error, site))?;
        let is_refused = value.is_container()
            || value.as_text().is_some()
            || value.as_number().is_some_and(|number| number.is_complex());
        let term = Term::Known(value);
        if is_refused { Err(self.refuse(term.kind(), site)) } else { Ok(term) }
    }

    /// Gives the call's value, and whether that is exact.
    pub(super) fn call_in_each_row(
        &mut self,
        callee: Callee,
        operands: &[Term],
        site: SiteId,
    ) -> Flow<(Id, Id)> {
        self.charge_copies(2 + operands.len() + self.callers.len())?;
        let mut arguments = Vec::with_capacity(operands.len());
        for (position, term) in operands.iter().enumerate() {
            let number = term.number(&mut self.graph);
            let number = number.ok_or_else(|| self.not_a_number(term, position, site))?;
            arguments.push(match (term.known().and_then(Value::as_number), &callee) {
                (Some(known), Callee::Language(_)) => {
                    self.charge_copies(known.heap_bytes() / super::BYTES_PER_ITEM)?;
                    Argument::Constant(Constant::Number(known.shared()))
                }
                (Some(known), Callee::Host(_))
                    if matches!(known.to_lossless_f64(&self.run.cx), Ok(Some(_))) =>
                {
                    Argument::Varying([number.value, Id::FALSE])
                }
                _ => {
                    self.graph.require_safe_integer(number, Id::TRUE);
                    Argument::Varying([number.value, number.exact])
                }
            });
        }
        let sites = [&self.callers[..], &[(Arc::clone(&self.code), site)]].concat();
        Ok(self.graph.call(Call { callee, arguments, sites }))
    }

    fn not_a_number(&self, term: &Term, position: usize, site: SiteId) -> Stop {
        let error =
            super::refusals::operand(term.kind()).about_operand(position, "this is no real number");
        self.code.place(error, site).into()
    }
}
