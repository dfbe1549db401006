//! Compiling branches and loops. A loop's test follows its body, so an iteration takes one jump.

use super::expression::UNIT;
use super::{Compiler, Destination, Label};
use crate::bytecode::instr::{Input, Instr, Jump, LOOP_SLOTS, SlotRange, Test};
use crate::ir::{Branch, Condition, Each, Expr, Literal, Loop, Slot};
use crate::syntax::ast::UnaryOp;
use crate::value::operators;

#[derive(Clone, Copy)]
pub(super) struct OpenLoop {
    place: Destination,
    /// The top of the temporaries outside the loop.
    outside: Slot,
    /// Their top between iterations.
    inside: Slot,
    next_iteration: Label,
    /// Where the loop runs out, and a bare `break` goes.
    finish: Label,
    /// Past the loop, with its value in place.
    exit: Label,
}

fn to(target: Label) -> Jump {
    Jump { target, iteration: None }
}

impl Compiler<'_> {
    pub(super) fn conditional(
        &mut self,
        branches: &[Branch],
        otherwise: &Expr,
        place: Destination,
    ) {
        let (before, end) = (self.top, self.label());
        let has_otherwise = place != Destination::Nowhere || !matches!(otherwise, Expr::Literal(_));
        for (position, branch) in branches.iter().enumerate() {
            let next = self.label();
            self.branch(&branch.condition, false, to(next));
            self.expr(&branch.body, place);
            if has_otherwise || position + 1 < branches.len() {
                self.join(end, place);
            }
            self.top = before;
            self.mark(next);
        }
        self.expr(otherwise, place);
        self.mark(end);
    }

    /// Goes on at `end` with a value in `place`.
    fn join(&mut self, end: Label, place: Destination) {
        if place != Destination::Return {
            self.emit(Instr::Jump(to(end)), None);
        }
    }

    pub(super) fn logic(
        &mut self,
        decided_by: bool,
        operands: &[Condition],
        mask: Option<Slot>,
        place: Destination,
    ) {
        let (before, decided, end) = (self.top, self.label(), self.label());
        let undecided = Input::Literal(Literal::Bool(!decided_by));
        mask.into_iter().for_each(|slot| self.move_to(undecided, Destination::Variable(slot)));
        operands
            .iter()
            .for_each(|operand| self.branch_or_join(operand, decided_by, to(decided), mask));
        self.move_to(mask.map_or(undecided, Input::Variable), place);
        self.join(end, place);
        self.top = before;
        self.mark(decided);
        self.move_to(Input::Literal(Literal::Bool(decided_by)), place);
        self.mark(end);
    }

    /// Takes `jump` when the condition comes out as `when`.
    fn branch(&mut self, condition: &Condition, when: bool, jump: Jump) {
        self.branch_or_join(condition, when, jump, None);
    }

    /// The same, where a list is joined into `mask`.
    fn branch_or_join(
        &mut self,
        condition: &Condition,
        when: bool,
        jump: Jump,
        mask: Option<Slot>,
    ) {
        let before = self.top;
        let test = match &condition.test {
            Expr::Logic { decided_by, operands, mask: None } => {
                return self.branch_on_logic(*decided_by, operands, when, jump);
            }
            Expr::Binary(op, operands, site) if op.is_comparison() => {
                let [left, right] = self.inputs(operands);
                Test::Compare(*op, left, right, *site)
            }
            Expr::Unary(UnaryOp::Not, operand, site) => Test::Not(self.input(operand, true), *site),
            other => Test::Truth(self.input(other, true)),
        };
        self.emit(Instr::Branch { test, when, jump, mask }, condition.site);
        self.top = before;
    }

    fn branch_on_logic(
        &mut self,
        decided_by: bool,
        operands: &[Condition],
        when: bool,
        jump: Jump,
    ) {
        let past = self.label();
        for (position, operand) in operands.iter().enumerate() {
            if when == decided_by || position + 1 == operands.len() {
                self.branch(operand, when, jump);
            } else {
                self.branch(operand, decided_by, to(past));
            }
        }
        self.mark(past);
    }

    pub(super) fn while_loop(&mut self, Loop { condition, body, site }: &Loop, place: Destination) {
        let (open, start) = self.open_loop(self.top, place);
        self.expr(body, Destination::Nowhere);
        self.loops.pop();
        self.mark(open.next_iteration);
        let again = Jump { target: start, iteration: Some(*site) };
        match condition {
            Some(condition) => self.branch(condition, true, again),
            None => self.emit(Instr::Jump(again), *site),
        }
        self.mark(open.finish);
        self.move_to(UNIT, place);
        self.mark(open.exit);
    }

    pub(super) fn for_loop(&mut self, each: &Each, place: Destination) {
        let state = self.top;
        if let Expr::Range { bounds, inclusive, site } = &each.items {
            self.push_all(&bounds[..]);
            self.emit(Instr::BeginCount { state, inclusive: *inclusive }, *site);
        } else {
            self.expr(&each.items, Destination::Top);
            self.emit(Instr::BeginItems { state }, each.site);
        }
        let total = state + LOOP_SLOTS;
        self.set_top(total);
        let accumulation = operators::accumulation(each.kind);
        if let Some((_, of_none)) = accumulation {
            self.move_to(Input::Literal(Literal::Int(of_none)), Destination::Top);
        }
        let (open, body) = self.open_loop(state, place);
        if let Some((op, _)) = accumulation {
            let right = self.input(&each.body, true);
            self.emit_into(total, Destination::Top, each.term_site, |to| Instr::Binary {
                op,
                to,
                left: Input::Temporary(total),
                right,
            });
        } else {
            self.expr(&each.body, Destination::Nowhere);
        }
        self.loops.pop();
        self.mark(open.next_iteration);
        self.emit(Instr::Next { state, variable: each.variable, body }, each.site);
        self.mark(open.finish);
        let state_slots = SlotRange { first: state, count: LOOP_SLOTS };
        let (instr, value) = match accumulation {
            Some(_) => (Instr::DropBeneath(state_slots), Input::Temporary(state)),
            None => (Instr::Drop(state_slots), UNIT),
        };
        self.emit(instr, None);
        self.top -= LOOP_SLOTS;
        self.move_to(value, place);
        self.mark(open.exit);
    }

    /// Emits the jump to a loop's test, and gives the label of its body.
    fn open_loop(&mut self, outside: Slot, place: Destination) -> (OpenLoop, Label) {
        let [next_iteration, finish, exit, body] = [(); 4].map(|()| self.label());
        let open = OpenLoop { place, outside, inside: self.top, next_iteration, finish, exit };
        self.loops.push(open);
        self.emit(Instr::Jump(to(next_iteration)), None);
        self.mark(body);
        (open, body)
    }

    pub(super) fn break_loop(&mut self, value: Option<&Expr>) {
        let Some(&open) = self.loops.last() else { return };
        let Some(value) = value else { return self.unwind(open.inside, open.finish) };
        let beneath = self.window_from(open.outside);
        self.expr(value, open.place);
        match open.place {
            Destination::Return => {}
            Destination::Top => {
                self.emit(Instr::DropBeneath(beneath), None);
                self.emit(Instr::Jump(to(open.exit)), None);
            }
            Destination::Nowhere | Destination::Variable(_) => self.unwind(open.outside, open.exit),
        }
    }

    pub(super) fn next_iteration(&mut self) {
        if let Some(&open) = self.loops.last() {
            self.unwind(open.inside, open.next_iteration);
        }
    }

    /// Jumps out of whatever expressions hold the temporaries from `first` up.
    fn unwind(&mut self, first: Slot, target: Label) {
        if self.top > first {
            self.emit(Instr::Drop(self.window_from(first)), None);
        }
        self.emit(Instr::Jump(to(target)), None);
    }
}
