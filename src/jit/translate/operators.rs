//! Operators on machine integers, floats and booleans.
//!
//! Each case here has its twin in `value::operators::quick` or `direct`, which is its definition.
//! Where that would do anything but give a machine number, a guard fails.

use std::num::NonZeroU32;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::slots::Typed;
use crate::builtins::{self, Intrinsic};
use crate::bytecode::instr::{Input, Instr};
use crate::ir::{Literal, Slot};
use crate::jit::profile::{self, Kind};
use crate::jit::runtime;
use crate::number::Rounding;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::operators::quick::LARGEST_SAFE_INTEGER;

fn constant(input: Input) -> Option<i64> {
    if let Input::Literal(Literal::Int(value)) = input { Some(value) } else { None }
}

/// The constants for which there is shorter code.
fn positive(input: Input) -> Option<NonZeroU32> {
    NonZeroU32::new(u32::try_from(constant(input)?).ok()?)
}

impl Translator<'_, '_> {
    pub(super) fn number(&mut self, input: Input) -> Option<Typed> {
        self.read(input).filter(|typed| matches!(typed.kind, Kind::Int | Kind::Float))
    }

    fn widened(&mut self, Typed { kind, value }: Typed) -> Value {
        if kind == Kind::Int { self.builder.ins().fcvt_from_sint(F64, value) } else { value }
    }

    /// Guards that widening does not round.
    pub(super) fn exactly_widened(&mut self, input: Input, number: Typed) -> Value {
        let exact = -LARGEST_SAFE_INTEGER..=LARGEST_SAFE_INTEGER;
        if number.kind == Kind::Int && !constant(input).is_some_and(|it| exact.contains(&it)) {
            let shifted = self.add(number.value, LARGEST_SAFE_INTEGER);
            self.guard_is(IntCC::UnsignedLessThanOrEqual, shifted, 2 * LARGEST_SAFE_INTEGER);
        }
        self.widened(number)
    }

    fn checked(&mut self, (value, has_overflowed): (Value, Value)) -> Value {
        let fallback = self.fallback();
        self.branch_or_go_on(has_overflowed, fallback);
        value
    }

    fn checked_product(&mut self, left: Value, right: Value) -> Value {
        let product = self.builder.ins().smul_overflow(left, right);
        self.checked(product)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, to: Slot, operand: Input) -> Option<()> {
        let Typed { kind, value } = self.read(operand)?;
        let value = match (op, kind) {
            (UnaryOp::Not, Kind::Bool) => {
                let one = self.builder.ins().iconst(I8, 1);
                self.builder.ins().bxor(value, one)
            }
            (UnaryOp::Complement, Kind::Int) => self.builder.ins().bnot(value),
            (UnaryOp::Negate, Kind::Float) => self.builder.ins().fneg(value),
            (UnaryOp::Negate, Kind::Int) => {
                self.guard_is(IntCC::NotEqual, value, i64::MIN);
                self.builder.ins().ineg(value)
            }
            _ => return None,
        };
        self.pop(&[operand]);
        self.write(to, Typed { kind, value });
        Some(())
    }

    pub(super) fn compare(&mut self, op: BinaryOp, inputs: [Input; 2]) -> Option<Value> {
        let (of_ints, of_floats) = match op {
            BinaryOp::Equal => (IntCC::Equal, FloatCC::Equal),
            BinaryOp::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
            BinaryOp::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            BinaryOp::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            BinaryOp::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            BinaryOp::GreaterOrEqual => {
                (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
            }
            _ => return None,
        };
        if let Some(slot) = profile::compared_with_unit(op, inputs) {
            let unit = self.layout.tags.unit;
            // A slot of known kind may not be stored, and is no `()` in any case.
            let tag = match self.kind_of(slot) {
                Some(_) => self.int(!unit),
                None => self.load_tag(self.location(slot)),
            };
            return Some(self.is(of_ints, tag, unit));
        }
        if let [Some(left), Some(right)] = inputs.map(|input| self.read_as(Kind::Bool, input)) {
            return Some(self.builder.ins().icmp(of_ints, left, right));
        }
        let (left, right) = (self.number(inputs[0])?, self.number(inputs[1])?);
        if (left.kind, right.kind) == (Kind::Int, Kind::Int) {
            return Some(self.builder.ins().icmp(of_ints, left.value, right.value));
        }
        let (left, right) =
            (self.exactly_widened(inputs[0], left), self.exactly_widened(inputs[1], right));
        Some(self.builder.ins().fcmp(of_floats, left, right))
    }

    pub(super) fn binary(&mut self, op: BinaryOp, to: Slot, inputs: [Input; 2]) -> Option<()> {
        let result = match op.is_comparison() {
            true => Typed { kind: Kind::Bool, value: self.compare(op, inputs)? },
            false => self.arithmetic(op, to, inputs)?,
        };
        self.pop(&inputs);
        self.write(to, result);
        Some(())
    }

    fn arithmetic(&mut self, op: BinaryOp, to: Slot, inputs: [Input; 2]) -> Option<Typed> {
        let (left, right) = (self.number(inputs[0])?, self.number(inputs[1])?);
        Some(if (left.kind, right.kind) != (Kind::Int, Kind::Int) {
            let (left, right) = (self.widened(left), self.widened(right));
            Typed::float(self.floats(op, left, right, positive(inputs[1]))?)
        } else if op == BinaryOp::Divide && self.has_given_floats() {
            self.float_quotient(to, inputs, left, right)
        } else if op == BinaryOp::Divide && self.is_floored_next(to) {
            // No fraction need be made, since `floor` leaves an integer as it is.
            Typed::int(self.floored_quotient(left.value, right.value))
        } else {
            Typed::int(self.integers(op, left.value, right.value, positive(inputs[1]))?)
        })
    }

    /// `known` is the right operand, if that is a [`positive`] constant.
    fn integers(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
        known: Option<NonZeroU32>,
    ) -> Option<Value> {
        Some(match op {
            BinaryOp::Add => {
                let sum = self.builder.ins().sadd_overflow(left, right);
                self.checked(sum)
            }
            BinaryOp::Subtract => {
                let difference = self.builder.ins().ssub_overflow(left, right);
                self.checked(difference)
            }
            BinaryOp::Multiply => self.checked_product(left, right),
            BinaryOp::Divide => self.exact_quotient(left, right, known),
            BinaryOp::Remainder => {
                self.guard_divisor(right, known);
                self.builder.ins().srem(left, right)
            }
            BinaryOp::Power if let Some(exponent @ 1..=8) = known.map(u32::from) => {
                (1..exponent).fold(left, |power, _| self.checked_product(power, left))
            }
            BinaryOp::Power => {
                let power =
                    self.call_rust(runtime::integer_power as *const (), &[left, right], I64);
                self.guard_is(IntCC::NotEqual, power, runtime::NO_INTEGER);
                power
            }
            BinaryOp::BitAnd => self.builder.ins().band(left, right),
            BinaryOp::BitOr => self.builder.ins().bor(left, right),
            BinaryOp::ShiftLeft => {
                self.guard_is(IntCC::UnsignedLessThan, right, 63);
                let one = self.int(1);
                let factor = self.builder.ins().ishl(one, right);
                self.checked_product(left, factor)
            }
            BinaryOp::ShiftRight => {
                self.guard_is(IntCC::UnsignedLessThan, right, 64);
                self.builder.ins().sshr(left, right)
            }
            _ => return None,
        })
    }

    /// Guards against 0 and -1, for which the processor's division may trap.
    fn guard_divisor(&mut self, divisor: Value, known: Option<NonZeroU32>) {
        if known.is_none() {
            let shifted = self.add(divisor, 1);
            self.guard_is(IntCC::UnsignedGreaterThan, shifted, 1);
        }
    }

    fn exact_quotient(&mut self, left: Value, right: Value, known: Option<NonZeroU32>) -> Value {
        if let Some(divisor) = known.filter(|divisor| divisor.is_power_of_two()) {
            let (mask, shift) =
                (self.int(i64::from(divisor.get()) - 1), self.int(divisor.trailing_zeros().into()));
            let rest = self.builder.ins().band(left, mask);
            self.guard_is(IntCC::Equal, rest, 0);
            return self.builder.ins().sshr(left, shift);
        }
        self.guard_divisor(right, known);
        let quotient = self.builder.ins().sdiv(left, right);
        let product = self.builder.ins().imul(quotient, right);
        let is_exact = self.builder.ins().icmp(IntCC::Equal, product, left);
        self.guard(is_exact);
        quotient
    }

    /// Guards that the divisor is positive.
    pub(super) fn floored_quotient(&mut self, dividend: Value, divisor: Value) -> Value {
        self.guard_is(IntCC::SignedGreaterThan, divisor, 0);
        // For a negative `a`, `div(a, b)` is `~(~a / b)`.
        let last_bit = self.int(63);
        let sign = self.builder.ins().sshr(dividend, last_bit);
        let flipped = self.builder.ins().bxor(dividend, sign);
        let quotient = self.builder.ins().udiv(flipped, divisor);
        self.builder.ins().bxor(quotient, sign)
    }

    /// Whether this instruction has given fractions, and the next takes `floor` of its `result`.
    fn is_floored_next(&self, result: Slot) -> bool {
        let Instr::Builtin { id, arguments, .. } = *self.instr(self.at + 1) else { return false };
        builtins::get(id).fast.intrinsic == Some(Intrinsic::Round(Rounding::Floor))
            && (arguments.first, arguments.count) == (result, 1)
            && result >= self.variables
            && self.feedback(self.at).result.has_unspecialised()
            && !self.job.jit.is_float
    }

    /// Whether the arithmetic is that of floats, and this instruction has given one.
    pub(super) fn has_given_floats(&self) -> bool {
        self.job.jit.is_float && self.feedback(self.at).result.contains(Kind::Float)
    }

    /// In float arithmetic, a quotient of integers is a float unless it is whole.
    fn float_quotient(&mut self, to: Slot, inputs: [Input; 2], left: Typed, right: Typed) -> Typed {
        if positive(inputs[1]).is_none() {
            self.guard_is(IntCC::NotEqual, right.value, 0);
        }
        let (dividend, divisor) =
            (self.exactly_widened(inputs[0], left), self.exactly_widened(inputs[1], right));
        let quotient = self.builder.ins().fdiv(dividend, divisor);
        let whole = self.builder.ins().trunc(quotient);
        let is_fraction = self.builder.ins().fcmp(FloatCC::OrderedNotEqual, whole, quotient);
        if self.feedback(self.at).result.contains(Kind::Int) {
            self.side_path_when(is_fraction, false, |this| {
                let quotient = this.exact_quotient(left.value, right.value, positive(inputs[1]));
                this.pop(&inputs);
                this.write(to, Typed::int(quotient));
                this.goto(this.at + 1);
            });
        } else {
            self.guard(is_fraction);
        }
        Typed::float(quotient)
    }

    fn floats(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
        known: Option<NonZeroU32>,
    ) -> Option<Value> {
        Some(match op {
            BinaryOp::Add => self.builder.ins().fadd(left, right),
            BinaryOp::Subtract => self.builder.ins().fsub(left, right),
            BinaryOp::Multiply => self.builder.ins().fmul(left, right),
            BinaryOp::Divide => self.builder.ins().fdiv(left, right),
            BinaryOp::Power if known == NonZeroU32::new(2) => self.builder.ins().fmul(left, left),
            BinaryOp::Power => self.call_rust(runtime::power as *const (), &[left, right], F64),
            BinaryOp::Remainder => {
                self.call_rust(runtime::remainder as *const (), &[left, right], F64)
            }
            _ => return None,
        })
    }
}
