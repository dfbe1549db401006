//! Operators and conditions: evaluating the operands, then asking `value` for the meaning.

use std::mem;

use super::{Env, Exit, Flow, Walker};
use crate::ir::{Condition, Expr, Literal, SiteId};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::Value;
use crate::value::operators::{self, quick, quick::Operand};

impl Walker<'_> {
    /// The value of an operand that is a machine integer and takes no evaluating.
    #[inline(always)]
    pub(super) fn plain_integer(&self, operand: &Expr, env: &Env) -> Option<i64> {
        match operand {
            Expr::Local(slot) => self.variable(*slot, env).int(),
            Expr::Literal(Literal::Int(value)) => Some(*value),
            _ => None,
        }
    }

    /// [`binary`](Walker::binary), with arithmetic on plain integers done in line.
    #[inline(always)]
    pub(super) fn arithmetic(
        &mut self,
        op: BinaryOp,
        operands: &[Expr; 2],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        if let Some(left) = self.plain_integer(&operands[0], env)
            && let Some(right) = self.plain_integer(&operands[1], env)
            && let Some(value) = quick::integers(op, left, right)
        {
            return Ok(Value::Int(value));
        }
        self.binary(op, operands, site, env)
    }

    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        [left, right]: &[Expr; 2],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let left = self.operand(left, env)?;
        let right = self.operand(right, env)?;
        match quick::binary(op, &left, &right) {
            Some(value) => {
                // They are machine numbers, so there is no need to look before dropping them.
                mem::forget((left, right));
                Ok(value)
            }
            None => self.any_binary(op, left, right, site, env),
        }
    }

    #[inline(never)]
    fn any_binary(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
        site: SiteId,
        env: &Env,
    ) -> Flow {
        operators::binary_at(op, &left, &right, env.code(), site, self.run)
            .or_else(|error| self.leave(Exit::Failure(error)))
    }

    #[inline(never)]
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Expr, site: SiteId, env: &Env) -> Flow {
        let operand = self.operand(operand, env)?;
        match quick::unary(op, &operand) {
            Some(value) => {
                operand.discard();
                Ok(value)
            }
            None => self.finish(operators::unary(op, &operand, self.run), site, env),
        }
    }

    #[inline(always)]
    pub(super) fn test(&mut self, condition: &Condition, env: &Env) -> Flow<bool> {
        if let Expr::Binary(op, operands, _) = &condition.test
            && let Some(left) = self.plain_integer(&operands[0], env)
            && let Some(right) = self.plain_integer(&operands[1], env)
            && let Some(truth) = quick::compare(*op, left, right)
        {
            return Ok(truth);
        }
        let value = self.eval(&condition.test, env)?;
        match value.as_bool() {
            Some(truth) => {
                mem::forget(value);
                Ok(truth)
            }
            None => self.test_other(value, condition.site, env),
        }
    }

    #[cold]
    #[inline(never)]
    fn test_other(&mut self, value: Value, site: SiteId, env: &Env) -> Flow<bool> {
        self.at(operators::truth(&value), site, env)
    }

    #[inline(never)]
    pub(super) fn logic(&mut self, decided_by: bool, operands: &[Condition], env: &Env) -> Flow {
        for operand in operands {
            if self.test(operand, env)? == decided_by {
                return Ok(Value::bool(decided_by));
            }
        }
        Ok(Value::bool(!decided_by))
    }
}
