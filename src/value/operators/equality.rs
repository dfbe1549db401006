//! `==` and `~==` on values other than two numbers, to any depth and through cycles.

use std::collections::HashSet;

use super::mismatch;
use crate::error::Result;
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::units::{Operation, Quantity};
use crate::value::{Kind, List, Run, Value, with_kind};

const ELEMENT_WORK: u64 = 16;
const INNER_PAIR_WORK: u64 = 120;

/// The memory that one pair of inner lists takes to remember.
const INNER_PAIR_BYTES: usize = 48;

pub(super) fn compare(op: BinaryOp, left: &Value, right: &Value, run: &Run) -> Result<Value> {
    let mut comparison = Comparison { op, run, met: None, unopened: Vec::new() };
    let same = comparison.values(left, right)?;
    let mut same = same.ok_or_else(|| mismatch::binary(op, left, right))?;
    while let Some([left, right]) = comparison.unopened.pop().filter(|_| same) {
        same = comparison.values(&left, &right)? == Some(true);
    }
    Ok(Value::bool(same == matches!(op, BinaryOp::Equal | BinaryOp::Near)))
}

pub(in crate::value) struct Comparison<'a> {
    op: BinaryOp,
    pub run: &'a Run<'a>,
    /// A pair of containers that was met before counts as equal, which ends cycles. If they differ,
    /// the first visit finds that.
    met: Option<HashSet<[*const List; 2]>>,
    unopened: Vec<[Value; 2]>,
}

impl Comparison<'_> {
    /// `None` for values of different kinds.
    fn values(&mut self, left: &Value, right: &Value) -> Result<Option<bool>> {
        if let (Value::Nothing, other) | (other, Value::Nothing) = (left, right) {
            return Ok(Some(matches!(other, Value::Nothing)));
        }
        with_kind!(left, kind => kind.equals(right, self), match left.as_number() {
            Some(number) => self.with_number(&number, right),
            None => Ok(right.as_bool().map(|right| left.as_bool() == Some(right))),
        })
    }

    /// Whether the values in each pair are equal. Those of containers are compared later.
    pub fn pairs<'v>(
        &mut self,
        pairs: impl Iterator<Item = (&'v Value, &'v Value)>,
    ) -> Result<bool> {
        for (left, right) in pairs {
            self.run.cx.budget.charge(ELEMENT_WORK)?;
            if let Some(addresses) = left.items_address().zip(right.items_address()) {
                let met = self.met.get_or_insert_default();
                self.run.cx.budget.charge(INNER_PAIR_WORK)?;
                self.run.heap.allow(met.len() * INNER_PAIR_BYTES)?;
                if met.insert(addresses.into()) {
                    self.unopened.push([left.clone(), right.clone()]);
                }
            } else if self.values(left, right)? != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn with_number(&self, left: &Num, right: &Value) -> Result<Option<bool>> {
        match right.as_quantity() {
            Some(right) => self.quantities(&left.clone().into(), right),
            None => right.as_number().map(|right| self.numbers(left, &right)).transpose(),
        }
    }

    pub fn quantities(&self, left: &Quantity, right: &Quantity) -> Result<Option<bool>> {
        if !left.is_comparable_with(right) {
            return Ok(None);
        }
        let (left, right, _) = left.aligned(right, Operation::Compare, &self.run.cx)?;
        self.numbers(&left, &right).map(Some)
    }

    pub fn numbers(&self, left: &Num, right: &Num) -> Result<bool> {
        match self.op {
            BinaryOp::Near | BinaryOp::NotNear => left.near(right, &self.run.cx),
            _ => left.equals(right, &self.run.cx),
        }
    }
}
