//! Making and indexing lists and ranges.

use std::mem::{self, ManuallyDrop};

use super::{Env, Flow, Walker};
use crate::ir::{Expr, SiteId};
use crate::value::operators::quick::Operand;
use crate::value::{self, List, Range, Value};

impl Walker<'_> {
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
        let index = self.plain_integer(&operands[1], env)?;
        match &operands[0] {
            Expr::Local(list) => value::quick_index(self.variable(*list, env), index),
            Expr::Index(row, _) => {
                let Expr::Local(rows) = row[0] else { return None };
                value::quick_cell(
                    self.variable(rows, env),
                    self.plain_integer(&row[1], env)?,
                    index,
                )
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn any_index(&mut self, [list, index]: &[Expr; 2], site: SiteId, env: &Env) -> Flow {
        let (list, index) = (self.operand(list, env)?, self.operand(index, env)?);
        let element = match index.int().and_then(|index| value::quick_index(&list, index)) {
            Some(element) => Ok(element),
            None => self.finish(value::index(&list, &index, self.run), site, env),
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
        if let Expr::Local(list) = list
            && let Some(index) = self.plain_integer(index, env)
            && let Some(element) = self.plain_value(element, env)
            && value::quick_store(self.variable(*list, env), index, &element, self.run).is_some()
        {
            return Ok(ManuallyDrop::into_inner(element));
        }
        self.any_store([list, index, element], site, env)
    }

    /// The value of an operand that owns nothing and takes no evaluating.
    #[inline(always)]
    fn plain_value(&self, operand: &Expr, env: &Env) -> Option<ManuallyDrop<Value>> {
        let value = match operand {
            Expr::Local(slot) => self.variable(*slot, env).copy_inline(),
            Expr::Literal(literal) => Value::inline_literal(*literal),
            _ => None,
        };
        value.map(ManuallyDrop::new)
    }

    #[inline(never)]
    fn any_store(&mut self, [list, index, element]: [&Expr; 3], site: SiteId, env: &Env) -> Flow {
        let (list, index, element) =
            (self.operand(list, env)?, self.operand(index, env)?, self.operand(element, env)?);
        if index
            .int()
            .and_then(|index| value::quick_store(&list, index, &element, self.run))
            .is_none()
        {
            self.finish(value::store(&list, &index, &element, self.run), site, env)?;
        }
        index.discard();
        Ok(element)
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
