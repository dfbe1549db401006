//! `==` and `~==` on values other than two numbers, to any depth and through cycles.

use std::collections::HashSet;
use std::rc::Rc;

use super::mismatch;
use crate::error::Result;
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::units::Operation;
use crate::value::{List, Run, Value};

const ELEMENT_WORK: u64 = 16;
const INNER_PAIR_WORK: u64 = 120;

/// The memory that one pair of inner lists takes to remember.
const INNER_PAIR_BYTES: usize = 48;

pub(super) fn compare(op: BinaryOp, left: &Value, right: &Value, run: &Run) -> Result<Value> {
    let comparison = Comparison { op, run };
    let same = match (left, right) {
        (Value::List(left), Value::List(right)) => comparison.lists(left, right)?,
        _ => comparison.elements(left, right)?.ok_or_else(|| mismatch::binary(op, left, right))?,
    };
    Ok(Value::bool(same == matches!(op, BinaryOp::Equal | BinaryOp::Near)))
}

struct Comparison<'a> {
    op: BinaryOp,
    run: &'a Run<'a>,
}

impl Comparison<'_> {
    /// A pair of lists that was seen before counts as equal, which ends cycles. If they differ, the
    /// first visit finds that.
    fn lists(&self, left: &Rc<List>, right: &Rc<List>) -> Result<bool> {
        let budget = &self.run.cx.budget;
        let mut met: HashSet<[*const List; 2]> = HashSet::new();
        let mut unopened = vec![[Rc::clone(left), Rc::clone(right)]];
        while let Some([left, right]) = unopened.pop() {
            if left.len() != right.len() {
                return Ok(false);
            }
            for pair in left.items().iter().zip(right.items().iter()) {
                budget.charge(ELEMENT_WORK)?;
                match pair {
                    (Value::List(left), Value::List(right)) => {
                        budget.charge(INNER_PAIR_WORK)?;
                        self.run.heap.allow(met.len() * INNER_PAIR_BYTES)?;
                        if met.insert([Rc::as_ptr(left), Rc::as_ptr(right)]) {
                            unopened.push([Rc::clone(left), Rc::clone(right)]);
                        }
                    }
                    (left, right) if self.elements(left, right)? == Some(true) => {}
                    _ => return Ok(false),
                }
            }
        }
        Ok(true)
    }

    /// `None` for values of different kinds.
    fn elements(&self, left: &Value, right: &Value) -> Result<Option<bool>> {
        if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
            return self.numbers(&left, &right).map(Some);
        }
        Ok(Some(match (left, right) {
            (Value::Unit, other) | (other, Value::Unit) => matches!(other, Value::Unit),
            (Value::True | Value::False, Value::True | Value::False) => {
                left.as_bool() == right.as_bool()
            }
            (Value::Text(left), Value::Text(right)) => {
                self.run.cx.budget.charge(left.len().min(right.len()) as u64 / 8)?;
                left.len() == right.len() && left.as_str() == right.as_str()
            }
            (Value::Range(left), Value::Range(right)) => {
                let (left, right) = (&left.inner, &right.inner);
                left.inclusive == right.inclusive
                    && self.numbers(&left.start, &right.start)?
                    && self.numbers(&left.end, &right.end)?
            }
            (Value::Quantity(_), _) | (_, Value::Quantity(_)) => {
                let Some((left, right)) = left.to_quantity().zip(right.to_quantity()) else {
                    return Ok(None);
                };
                if !left.is_comparable_with(&right) {
                    return Ok(None);
                }
                let (left, right, _) = left.aligned(&right, Operation::Compare, &self.run.cx)?;
                self.numbers(&left, &right)?
            }
            (Value::Closure(left), Value::Closure(right)) => Rc::ptr_eq(left, right),
            (Value::Native(left), Value::Native(right)) => left.name == right.name,
            _ if left.is_function() && right.is_function() => false,
            _ => return Ok(None),
        }))
    }

    fn numbers(&self, left: &Num, right: &Num) -> Result<bool> {
        match self.op {
            BinaryOp::Near | BinaryOp::NotNear => left.near(right, &self.run.cx),
            _ => left.equals(right, &self.run.cx),
        }
    }
}
