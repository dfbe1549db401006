//! Operators and conditions: evaluating the operands, then asking `value` for the meaning.

use std::mem::{self, ManuallyDrop};

use super::leaves::Leaf;
use super::{Env, Flow, Unwind, Walker};
use crate::ir::{Condition, Expr, SiteId, Slot};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::Value;
use crate::value::operators::{self, quick};

/// The code for one operator.
type Operation<'r> = fn(&mut Walker<'r>, &[Expr; 2], SiteId, &Env, BinaryOp) -> Flow;

impl<'r> Walker<'r> {
    /// Each common operator has a copy of [`operate`](Walker::operate) in which it is a constant.
    #[inline(always)]
    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        operands: &[Expr; 2],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        macro_rules! copies_for {
            ($($common:ident)*) => {
                match op {
                    $(BinaryOp::$common => |walker, operands, site, env, _| {
                        walker.operate(operands, site, env, || BinaryOp::$common)
                    },)*
                    _ => |walker, operands, site, env, op| {
                        walker.operate(operands, site, env, move || op)
                    },
                }
            };
        }
        let operation: Operation<'r> = copies_for!(
            Add Subtract Multiply Divide Remainder Power
            Equal NotEqual Less LessOrEqual Greater GreaterOrEqual
        );
        operation(self, operands, site, env, op)
    }

    /// Evaluates the operands from left to right, and applies the operator. The cases are
    /// functions of their own so that the first, which is the commonest, needs no stack frame.
    #[inline(always)]
    fn operate(
        &mut self,
        operands: &[Expr; 2],
        site: SiteId,
        env: &Env,
        op: impl Fn() -> BinaryOp,
    ) -> Flow {
        let Some(left) = self.leaf(&operands[0], env) else {
            return self.evaluate_both(operands, site, env, op);
        };
        if let Some(right) = self.leaf(&operands[1], env)
            && let Some(value) = quick::binary_in(op(), left, right, self.run)
        {
            return Ok(value);
        }
        self.evaluate_right(&operands[1], site, env, left, op)
    }

    #[inline(never)]
    fn evaluate_right(
        &mut self,
        right: &Expr,
        site: SiteId,
        env: &Env,
        left: Leaf,
        op: impl Fn() -> BinaryOp,
    ) -> Flow {
        let right = self.eval_operation(right, env)?;
        self.apply(op(), left.into(), right, site, env)
    }

    #[inline(never)]
    fn evaluate_both(
        &mut self,
        [left, right]: &[Expr; 2],
        site: SiteId,
        env: &Env,
        op: impl Fn() -> BinaryOp,
    ) -> Flow {
        let left = self.eval_operation(left, env)?;
        match self.operand(right, env) {
            Ok(right) => self.apply(op(), left, right, site, env),
            Err(unwinding) => {
                left.discard();
                Err(unwinding)
            }
        }
    }

    #[inline(always)]
    fn apply(&mut self, op: BinaryOp, left: Value, right: Value, site: SiteId, env: &Env) -> Flow {
        match quick::binary_in(op, &left, &right, self.run) {
            Some(value) => {
                // They are machine numbers, so there is no need to look before dropping them.
                mem::forget((left, right));
                Ok(value)
            }
            None => self.any_binary(left, right, op, site, env),
        }
    }

    #[inline(never)]
    fn any_binary(
        &mut self,
        left: Value,
        right: Value,
        op: BinaryOp,
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let result = operators::binary_at(op, &left, &right, env.code(), site, self.run);
        left.discard();
        right.discard();
        result.or_else(|error| self.unwind(Unwind::Failure(error)))
    }

    #[inline(never)]
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Expr, site: SiteId, env: &Env) -> Flow {
        let operand = self.operand(operand, env)?;
        match quick::unary(op, &operand) {
            Some(value) => {
                operand.discard();
                Ok(value)
            }
            None => self.any_unary(op, operand, site, env),
        }
    }

    #[inline(never)]
    fn any_unary(&mut self, op: UnaryOp, operand: Value, site: SiteId, env: &Env) -> Flow {
        self.finish(operators::unary(op, &operand, self.run), site, env)
    }

    #[inline(always)]
    pub(super) fn test(&mut self, condition: &Condition, env: &Env) -> Flow<bool> {
        let value = self.eval_operation(&condition.test, env)?;
        if !matches!(value, Value::False | Value::True) {
            return self.test_other(value, condition.site, env);
        }
        Ok(matches!(*ManuallyDrop::new(value), Value::True))
    }

    #[cold]
    #[inline(never)]
    fn test_other(&mut self, value: Value, site: SiteId, env: &Env) -> Flow<bool> {
        self.at(operators::truth(&value), site, env)
    }

    #[inline(never)]
    pub(super) fn logic(
        &mut self,
        decided_by: bool,
        operands: &[Condition],
        mask: Option<Slot>,
        env: &Env,
    ) -> Flow {
        mask.into_iter().for_each(|slot| self.set_variable(slot, Value::bool(!decided_by), env));
        for Condition { test, site } in operands {
            match ManuallyDrop::new(self.eval_operation(test, env)?) {
                truth if truth.as_bool() == Some(decided_by) => return Ok(Value::bool(decided_by)),
                truth if truth.as_bool().is_some() => {}
                other => {
                    self.join_mask(decided_by, ManuallyDrop::into_inner(other), mask, *site, env)?
                }
            }
        }
        Ok(mask.map_or(Value::bool(!decided_by), |slot| self.variable(slot, env).duplicate()))
    }

    #[cold]
    #[inline(never)]
    fn join_mask(
        &mut self,
        decided_by: bool,
        operand: Value,
        mask: Option<Slot>,
        site: SiteId,
        env: &Env,
    ) -> Flow<()> {
        let Some(slot) = mask else { return self.test_other(operand, site, env).map(drop) };
        let joined = operators::join_mask(decided_by, self.variable(slot, env), &operand, self.run);
        self.at(joined, site, env).map(|joined| self.set_variable(slot, joined, env))
    }
}
