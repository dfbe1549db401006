//! Operators, lists and ranges: evaluating the operands, then asking `value` for the meaning.

use super::{Env, Exit, Flow, Walker};
use crate::ir::{Condition, Expr, Literal, SiteId};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::operators::{self, quick, quick::Operand};
use crate::value::{self, List, Range, Value};

impl Walker<'_> {
    /// Operands that are variables or integers need no call, and so no stack frame.
    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        operands: &[Expr; 2],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let quick = match operands {
            [Expr::Local(left), Expr::Local(right)] => {
                quick::binary(op, self.variable(*left, env), self.variable(*right, env))
            }
            [Expr::Local(left), Expr::Literal(Literal::Int(right))] => {
                quick::binary(op, self.variable(*left, env), *right)
            }
            _ => None,
        };
        match quick {
            Some(value) => Ok(value),
            None => self.nested_binary(op, operands, site, env),
        }
    }

    #[inline(never)]
    fn nested_binary(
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
                std::mem::forget((left, right));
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
        let value = self.compute(&condition.test, env)?;
        match value.as_bool() {
            Some(truth) => {
                std::mem::forget(value);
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

    #[inline(never)]
    pub(super) fn index(&mut self, operands: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        match self.quick_index(operands, env) {
            Some(element) => Ok(element),
            None => self.any_index(operands, site, env),
        }
    }

    /// `a[k]` and `a[j][k]` of variables, without taking hold of the lists.
    #[inline(always)]
    fn quick_index(&self, operands: &[Expr; 2], env: &Env) -> Option<Value> {
        let index = self.plain_index(&operands[1], env)?;
        match &operands[0] {
            Expr::Local(list) => value::quick_index(self.variable(*list, env), index),
            Expr::Index(row, _) => {
                let Expr::Local(rows) = row[0] else { return None };
                value::quick_cell(self.variable(rows, env), self.plain_index(&row[1], env)?, index)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn plain_index(&self, index: &Expr, env: &Env) -> Option<i64> {
        match index {
            Expr::Local(slot) => self.variable(*slot, env).int(),
            Expr::Literal(Literal::Int(index)) => Some(*index),
            _ => None,
        }
    }

    #[inline(never)]
    fn any_index(&mut self, [list, index]: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        let (list, index) = (self.operand(list, env)?, self.operand(index, env)?);
        let element = match index.int().and_then(|index| value::quick_index(&list, index)) {
            Some(element) => Ok(element),
            None => self.at(value::index(&list, &index, self.run), site, env),
        };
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
        if let (Expr::Local(list), Some(index), Expr::Local(_) | Expr::Literal(_)) =
            (list, self.plain_index(index, env), element)
        {
            let element = self.operand(element, env)?;
            if value::quick_store(self.variable(*list, env), index, &element, self.run).is_some() {
                return Ok(element);
            }
        }
        let (list, index, element) =
            (self.operand(list, env)?, self.operand(index, env)?, self.operand(element, env)?);
        if index
            .int()
            .and_then(|index| value::quick_store(&list, index, &element, self.run))
            .is_none()
        {
            self.at(value::store(&list, &index, &element, self.run), site, env)?;
        }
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
