//! Builtins on machine integers and floats.
//!
//! Each case here has its twin in `builtins::intrinsic` or is the builtin's kernel, which is its
//! definition. Where that would do anything but give a machine number, a guard fails.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::slots::Typed;
use crate::builtins::{self, Builtin, EXACT_SQUARES, Intrinsic};
use crate::bytecode::instr::{Input, SlotRange};
use crate::ir::{BuiltinId, Slot};
use crate::jit::profile::Kind;
use crate::jit::runtime;
use crate::number::{Rounding, Settings};
use crate::value::operators::quick::LARGEST_SAFE_INTEGER;

impl Translator<'_, '_> {
    pub(super) fn builtin(&mut self, to: Slot, id: BuiltinId, window: SlotRange) -> Option<()> {
        let builtin = builtins::get(id);
        let input = |slot| match slot as Slot {
            slot if slot < self.variables => Input::Variable(slot),
            slot => Input::Temporary(slot),
        };
        let inputs: &[Input] = &window.slots().map(input).collect::<Vec<_>>();
        let result = match (builtin.fast.intrinsic, inputs) {
            (Some(Intrinsic::Push), &[list, element]) => return self.push(to, list, element),
            (Some(Intrinsic::Pop), &[list]) => return self.pop_element(to, list),
            (Some(Intrinsic::Length), &[list]) => {
                let list = self.read_as(Kind::List, list)?;
                Typed::int(self.length(list))
            }
            (Some(Intrinsic::SquareRoot), &[square]) => self.square_root(to, square)?,
            (Some(Intrinsic::Min), _) => self.extreme(inputs, true)?,
            (Some(Intrinsic::Max), _) => self.extreme(inputs, false)?,
            (intrinsic, _) => (intrinsic.and_then(|it| self.intrinsic(it, inputs)))
                .or_else(|| self.kernel(builtin, inputs))?,
        };
        self.finish_builtin(to, inputs, result);
        Some(())
    }

    fn finish_builtin(&mut self, to: Slot, inputs: &[Input], result: Typed) {
        self.step();
        self.pop(inputs);
        self.write(to, result);
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, inputs: &[Input]) -> Option<Typed> {
        let Typed { kind, value } = self.number(*inputs.first()?)?;
        Some(match (intrinsic, kind, &inputs[1..]) {
            (Intrinsic::Abs, Kind::Float, []) => Typed::float(self.builder.ins().fabs(value)),
            (Intrinsic::Abs, Kind::Int, []) => {
                self.guard_is(IntCC::NotEqual, value, i64::MIN);
                Typed::int(self.builder.ins().iabs(value))
            }
            (Intrinsic::Round(_), Kind::Int, []) => Typed::int(value),
            (Intrinsic::Round(mode), Kind::Float, []) => Typed::int(self.rounded(mode, value)),
            (Intrinsic::FlooredQuotient, Kind::Int, &[divisor]) => {
                let divisor = self.read_as(Kind::Int, divisor)?;
                Typed::int(self.floored_quotient(value, divisor))
            }
            (Intrinsic::FlooredRemainder, Kind::Int, &[divisor]) => {
                let divisor = self.read_as(Kind::Int, divisor)?;
                let quotient = self.floored_quotient(value, divisor);
                let taken = self.builder.ins().imul(quotient, divisor);
                Typed::int(self.builder.ins().isub(value, taken))
            }
            (Intrinsic::Xor, Kind::Int, &[other]) => {
                let other = self.read_as(Kind::Int, other)?;
                Typed::int(self.builder.ins().bxor(value, other))
            }
            _ => return None,
        })
    }

    /// Guards that the result has a units digit.
    fn rounded(&mut self, mode: Rounding, x: Value) -> Value {
        let whole = match mode {
            Rounding::Floor => self.builder.ins().floor(x),
            Rounding::Ceil => self.builder.ins().ceil(x),
            Rounding::Trunc => self.builder.ins().trunc(x),
            Rounding::Nearest => {
                // Adding a whole half would take the float just below it up to 1.
                let half = self.builder.ins().f64const(0.5_f64.next_down());
                let half = self.builder.ins().fcopysign(half, x);
                let further = self.builder.ins().fadd(x, half);
                self.builder.ins().trunc(further)
            }
        };
        let size = self.builder.ins().fabs(whole);
        let limit = self.builder.ins().f64const(LARGEST_SAFE_INTEGER as f64);
        let is_exact = self.builder.ins().fcmp(FloatCC::LessThanOrEqual, size, limit);
        self.guard(is_exact);
        self.builder.ins().fcvt_to_sint_sat(I64, whole)
    }

    /// In float arithmetic, the root of an integer is a float unless it is whole.
    fn square_root(&mut self, to: Slot, input: Input) -> Option<Typed> {
        let Typed { kind, value } = self.number(input)?;
        if kind == Kind::Float {
            return Some(Typed::float(self.builder.ins().sqrt(value)));
        }
        if !self.has_given_floats() {
            return None;
        }
        self.guard_is(IntCC::UnsignedLessThan, value, EXACT_SQUARES);
        let square = self.builder.ins().fcvt_from_sint(F64, value);
        let root = self.builder.ins().sqrt(square);
        let whole = self.builder.ins().trunc(root);
        let is_whole = self.builder.ins().fcmp(FloatCC::Equal, whole, root);
        self.side_path(is_whole, |this| {
            let whole = this.builder.ins().fcvt_to_sint_sat(I64, whole);
            this.finish_builtin(to, &[input], Typed::int(whole));
            this.goto(this.at + 1);
        });
        Some(Typed::float(root))
    }

    fn extreme(&mut self, inputs: &[Input], is_least: bool) -> Option<Typed> {
        let ints: Option<Vec<Value>> =
            inputs.iter().map(|it| self.read_as(Kind::Int, *it)).collect();
        if let Some(ints) = ints {
            let choose = |best, next| match is_least {
                true => self.builder.ins().smin(best, next),
                false => self.builder.ins().smax(best, next),
            };
            return ints.into_iter().reduce(choose).map(Typed::int);
        }
        let beats = if is_least { FloatCC::LessThan } else { FloatCC::GreaterThan };
        let floats = self.floats_of(inputs)?;
        let choose = |best, next| {
            let is_better = self.builder.ins().fcmp(beats, next, best);
            let better = self.builder.ins().select(is_better, next, best);
            let is_nan = self.builder.ins().fcmp(FloatCC::Unordered, next, next);
            self.builder.ins().select(is_nan, next, better)
        };
        floats.into_iter().reduce(choose).map(Typed::float)
    }

    /// Guards that an `f64` holds each of the integers among them.
    fn floats_of(&mut self, inputs: &[Input]) -> Option<Vec<Value>> {
        let widened =
            |input: &Input| self.number(*input).map(|it| self.exactly_widened(*input, it));
        inputs.iter().map(widened).collect()
    }

    fn kernel(&mut self, builtin: &'static Builtin, inputs: &[Input]) -> Option<Typed> {
        let count = inputs.len();
        builtin
            .fast
            .kernel(count, count, &Settings::default())
            .filter(|_| !builtin.fast.rounds())?;
        let floats = inputs.iter().filter_map(|it| self.read_as(Kind::Float, *it)).count();
        builtin
            .fast
            .kernel(count, floats, &Settings::default())
            .filter(|_| floats == count || self.has_given_floats())?;
        let given = self.floats_of(inputs)?;
        let arguments = [self.context, self.address_of(builtin), given[0], given[given.len() - 1]];
        let kernel =
            if count == 1 { runtime::kernel::<1> as *const () } else { runtime::kernel::<2> as _ };
        Some(Typed::float(self.call_rust(kernel, &arguments, F64)))
    }
}
