//! Operators, lists and ranges: evaluating the operands, then asking `value` for the meaning.

use super::{Env, Exit, Flow, Walker};
use crate::ir::{Condition, Expr, SiteId};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::operators::{self, quick};
use crate::value::{self, List, Range, Value};

impl Walker<'_> {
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
                forget_numbers(left, right);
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
            None => self.at(operators::unary(op, &operand, self.run), site, env),
        }
    }

    #[inline(always)]
    pub(super) fn test(&mut self, condition: &Condition, env: &Env) -> Flow<bool> {
        let value = self.eval(&condition.test, env)?;
        let truth = operators::truth(&value);
        value.discard();
        self.at(truth, condition.site, env)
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

    #[inline(never)]
    pub(super) fn index(&mut self, [list, index]: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        if let (Expr::Local(list), Expr::Local(index)) = (list, index)
            && let Some(element) =
                value::quick_index(self.variable(*list, env), self.variable(*index, env))
        {
            return Ok(element);
        }
        let list = self.operand(list, env)?;
        let index = self.operand(index, env)?;
        let element = match value::quick_index(&list, &index) {
            Some(element) => Ok(element),
            None => self.at(value::index(&list, &index, self.run), site, env),
        };
        list.discard();
        index.discard();
        element
    }

    #[inline(never)]
    pub(super) fn store(
        &mut self,
        [list, index, element]: &[Expr; 3],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let list = self.operand(list, env)?;
        let index = self.operand(index, env)?;
        let element = self.operand(element, env)?;
        if !value::quick_store(&list, &index, &element, self.run) {
            self.at(value::store(&list, &index, &element, self.run), site, env)?;
        }
        list.discard();
        index.discard();
        Ok(element)
    }

    #[inline(never)]
    pub(super) fn list(&mut self, items: &[Expr], site: SiteId, env: &Env) -> Flow {
        let first = self.push_all(items, site, env)?;
        let list = List::collect(
            self.stack.slots[first..self.top].iter_mut().map(std::mem::take),
            self.run,
        );
        self.pop_to(first);
        self.at(list, site, env)
    }

    #[inline(never)]
    pub(super) fn repeat(&mut self, [element, count]: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        let (element, count) = (self.eval(element, env)?, self.eval(count, env)?);
        self.at(value::repeat(&element, &count, self.run), site, env)
    }

    #[inline(never)]
    pub(super) fn range(
        &mut self,
        [start, end]: &[Expr; 2],
        inclusive: bool,
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let (start, end) = (self.eval(start, env)?, self.eval(end, env)?);
        self.at(Range::between(&start, &end, inclusive, self.run), site, env)
    }
}

/// Operands that a quick operator took own nothing, so there is no need to look before dropping.
#[inline(always)]
pub(super) fn forget_numbers(left: Value, right: Value) {
    std::mem::forget((left, right));
}
