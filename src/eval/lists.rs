//! Making and indexing lists and ranges.

use std::mem;
use std::rc::Rc;

use super::{Env, Flow, Walker};
use crate::ir::{Expr, Literal, SiteId, Spelling};
use crate::value::operators::quick::Operand;
use crate::value::{self, List, Range, Value};

impl Walker<'_> {
    #[inline(never)]
    pub(super) fn index(&mut self, operands: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        if let Expr::Local(list) = operands[0]
            && let Some(index) = self.simple_index(&operands[1], env)
            && let Some(element) = value::quick_scalar(self.variable(list, env), index)
        {
            return Ok(element);
        }
        self.evaluate_and_index(operands, site, env)
    }

    /// `m.a` of a variable, without counting references to the map or the key.
    #[inline(always)]
    fn field(&self, map: &Expr, key: &Expr, env: &Env) -> Option<Value> {
        let (Expr::Local(map), Expr::Literal(Literal::Constant(key))) = (map, key) else {
            return None;
        };
        value::quick_entry(self.variable(*map, env), env.instance.constant(*key), false)
    }

    /// `a[j][k]` of a variable, without counting references to the lists.
    #[inline(always)]
    fn cell(&self, list: &Expr, index: &Expr, env: &Env) -> Option<Value> {
        let Expr::Index(row, _) = list else { return None };
        let Expr::Local(rows) = row[0] else { return None };
        let (row, column) = (self.simple_index(&row[1], env)?, self.simple_index(index, env)?);
        value::quick_cell(self.variable(rows, env), row, column)
    }

    #[inline(never)]
    fn evaluate_and_index(&mut self, [list, index]: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        if let Some(element) = self.cell(list, index, env) {
            return Ok(element);
        }
        if let Some(value) = self.field(list, index, env) {
            return Ok(value);
        }
        let (list, index) = (self.list_operand(list, env)?, self.operand(index, env)?);
        let Some(element) = index.int().and_then(|index| value::quick_index(&list, index)) else {
            return self.any_index(list, index, site, env);
        };
        index.discard();
        discard_list(list);
        Ok(element)
    }

    #[inline(never)]
    fn any_index(&mut self, list: Value, index: Value, site: SiteId, env: &Env) -> Flow {
        let is_optional = env.code().sites.spelling(site) == Spelling::Optional;
        match value::quick_entry(&list, &index, is_optional) {
            Some(value) => Ok(value),
            None => self.finish(value::index(&list, &index, is_optional, self.run), site, env),
        }
    }

    #[inline(never)]
    pub(super) fn store(
        &mut self,
        [list, index, element]: &[Expr; 3],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let (list, index, element) =
            (self.list_operand(list, env)?, self.operand(index, env)?, self.operand(element, env)?);
        let Some(()) = index.int().and_then(|at| value::quick_store(&list, at, &element, self.run))
        else {
            return self.any_store(list, index, element, site, env);
        };
        index.discard();
        discard_list(list);
        Ok(element)
    }

    #[inline(never)]
    fn any_store(
        &mut self,
        list: Value,
        index: Value,
        element: Value,
        site: SiteId,
        env: &Env,
    ) -> Flow {
        if value::quick_store_entry(&list, &index, &element, self.run).is_none() {
            self.finish(value::store(&list, &index, &element, self.run), site, env)?;
        }
        Ok(element)
    }

    /// [`eval`](Walker::eval), where a variable that holds a list is the likeliest.
    #[inline(always)]
    pub(super) fn list_operand(&mut self, expr: &Expr, env: &Env) -> Flow {
        if let Expr::Local(slot) = expr
            && let Value::List(list) = self.variable(*slot, env)
        {
            return Ok(Value::List(Rc::clone(list)));
        }
        self.operand(expr, env)
    }

    #[inline(never)]
    pub(super) fn list(&mut self, items: &[Expr], site: SiteId, env: &Env) -> Flow {
        let first = self.push_all(items, site, env)?;
        let list =
            List::collect(self.stack.slots[first..self.top].iter_mut().map(mem::take), self.run);
        self.pop_to(first);
        self.at(list, site, env)
    }

    #[inline(never)]
    pub(super) fn repeat(&mut self, [element, count]: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        let (element, count) = (self.eval(element, env)?, self.eval(count, env)?);
        self.finish(value::repeat(&element, &count, self.run), site, env)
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
        self.finish(Range::between(&start, &end, inclusive, self.run), site, env)
    }
}

/// `drop`, in line for a list.
#[inline(always)]
pub(super) fn discard_list(value: Value) {
    match value {
        Value::List(list) => drop(list),
        other => other.discard(),
    }
}
