//! Compiling any expression, by its form.

use super::{Compiler, Destination};
use crate::bytecode::instr::{Input, Instr, SlotRange};
use crate::ir::{BuiltinId, Call, Deep, Expr, Literal, SiteId};
use crate::limits::stack::deeper;

pub(super) const UNIT: Input = Input::Literal(Literal::Unit);

impl Compiler<'_> {
    /// Leaves the temporaries as they were, with one more if `place` is the top.
    pub(super) fn expr(&mut self, expr: &Expr, place: Destination) {
        let before = self.top;
        deeper(|| self.form(expr, place));
        self.set_top(before + u32::from(place == Destination::Top));
    }

    fn form(&mut self, expr: &Expr, place: Destination) {
        let first = self.top;
        match expr {
            Expr::Literal(_) | Expr::Local(_) | Expr::Checked(..) | Expr::Assign(..) => {
                let value = self.input(expr, true);
                self.move_to(value, place);
            }
            Expr::Unset(slot) => {
                self.emit(Instr::Unset(*slot), None);
                self.move_to(UNIT, place);
            }
            Expr::Default(slot, value) => {
                let given = self.label();
                self.emit(Instr::JumpIfSet { slot: *slot, target: given }, None);
                self.expr(value, Destination::Variable(*slot));
                self.mark(given);
                self.move_to(UNIT, place);
            }
            Expr::Unary(op, operand, site) => {
                let operand = self.input(operand, true);
                self.emit_into(first, place, *site, |to| Instr::Unary { op: *op, to, operand });
            }
            Expr::Binary(op, operands, site) => {
                let [left, right] = self.inputs(operands);
                self.emit_into(first, place, *site, |to| Instr::Binary {
                    op: *op,
                    to,
                    left,
                    right,
                });
            }
            Expr::List(items, site) => {
                let items = self.push_all(items);
                self.emit_into(first, place, *site, |to| Instr::List { to, items });
            }
            Expr::Repeat(operands, site) => {
                let [value, count] = self.inputs(operands);
                self.emit_into(first, place, *site, |to| Instr::Repeat { to, value, count });
            }
            Expr::Range { bounds, inclusive, site } => {
                let [start, end] = self.inputs(bounds);
                self.emit_into(first, place, *site, |to| Instr::Range {
                    to,
                    start,
                    end,
                    inclusive: *inclusive,
                });
            }
            Expr::Index(operands, site) => {
                let [list, index] = self.inputs(operands);
                self.emit_into(first, place, *site, |to| Instr::Index { to, list, index });
            }
            Expr::Store(operands, site) => {
                let [list, index, value] = self.inputs(operands);
                match place {
                    Destination::Nowhere => {
                        self.emit(Instr::Store { to: None, list, index, value }, *site)
                    }
                    _ => self.emit_into(first, place, *site, |to| Instr::Store {
                        to: Some(to),
                        list,
                        index,
                        value,
                    }),
                }
            }
            Expr::Closure(function, site) => {
                self.emit_into(first, place, *site, |to| Instr::Closure { to, function: *function })
            }
            Expr::Call(call) => self.call(call, place),
            Expr::Builtin(id, arguments, site) => self.builtin(*id, arguments, *site, place),
            Expr::Sequence(statements, last) => {
                statements.iter().for_each(|statement| self.expr(statement, Destination::Nowhere));
                self.expr(last, place);
            }
            Expr::Logic { decided_by, operands, mask } => {
                self.logic(*decided_by, operands, *mask, place)
            }
            Expr::If(branches, otherwise) => self.conditional(branches, otherwise, place),
            Expr::Loop(inner) => self.while_loop(inner, place),
            Expr::Each(each) => self.for_loop(each, place),
            Expr::Break(value) => self.break_loop(value.as_deref()),
            Expr::Continue => self.next_iteration(),
            Expr::Return(value) => self.expr(value, Destination::Return),
            Expr::Fail(kind, message, site) => {
                self.emit(Instr::Fail(*kind, message.clone()), *site)
            }
            Expr::Deep(Deep(inner)) => self.expr(inner, place),
        }
    }

    /// Evaluates `expr` for an instruction to read. A variable is read where it is, provided
    /// that it `stays` as it is until then.
    pub(super) fn input(&mut self, expr: &Expr, stays: bool) -> Input {
        match expr {
            Expr::Literal(literal) => Input::Literal(*literal),
            Expr::Local(slot) if stays => Input::Variable(*slot),
            Expr::Checked(slot, site) if stays => {
                self.emit(Instr::Check(*slot), *site);
                Input::Variable(*slot)
            }
            Expr::Assign(slot, value) if stays => {
                self.expr(value, Destination::Variable(*slot));
                Input::Variable(*slot)
            }
            _ => {
                self.expr(expr, Destination::Top);
                Input::Temporary(self.top - 1)
            }
        }
    }

    pub(super) fn inputs<const N: usize>(&mut self, exprs: &[Expr; N]) -> [Input; N] {
        std::array::from_fn(|at| {
            self.input(&exprs[at], exprs[at + 1..].iter().all(Expr::keeps_variables))
        })
    }

    pub(super) fn push_all(&mut self, exprs: &[Expr]) -> SlotRange {
        let first = self.top;
        exprs.iter().for_each(|expr| self.expr(expr, Destination::Top));
        self.window_from(first)
    }

    fn call(&mut self, call: &Call, place: Destination) {
        let first = self.top;
        let callee = call
            .callee
            .as_ref()
            .map(|callee| self.input(callee, call.arguments.iter().all(Expr::keeps_variables)));
        let arguments = self.push_all(&call.arguments);
        // A temporary callee must outlast the call, and the result frees it by taking its slot.
        let is_temporary = matches!(callee, Some(Input::Temporary(_)));
        let first_place = if is_temporary { Destination::Top } else { place };
        self.emit_into(first, first_place, call.site, |to| Instr::Call { to, callee, arguments });
        if is_temporary {
            self.move_to(Input::Temporary(first), place);
        }
    }

    fn builtin(&mut self, id: BuiltinId, arguments: &[Expr], site: SiteId, place: Destination) {
        let first = self.top;
        let arguments = match arguments {
            [Expr::Local(slot)] => SlotRange { first: *slot, count: 1 },
            _ => self.push_all(arguments),
        };
        self.emit_into(first, place, site, |to| Instr::Builtin { to, id, arguments });
    }
}
