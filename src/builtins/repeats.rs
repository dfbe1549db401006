//! Finding the equal items of a list, by sorting them so that those stand together.

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::Call;
use super::sorting::order_by;
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::units::{Operation, Quantity};
use crate::value::{List, Map, Value, operators};

/// The inner lists that one comparison looks into. It ends a list that contains itself.
const MOST_INNER_LISTS: usize = 1000;

/// Equality as inside two lists, where values of different kinds are unequal.
pub(super) fn same(left: &Value, right: &Value, call: &Call) -> Result<bool> {
    if let (Value::Text(left), Value::Text(right)) = (left, right)
        && left.len() != right.len()
    {
        return Ok(false);
    }
    if matches!(left, Value::List(_)) != matches!(right, Value::List(_)) {
        return Ok(false);
    }
    match operators::binary(BinaryOp::Equal, left, right, call.run) {
        Err(error) if error.kind() == ErrorKind::Type => Ok(false),
        outcome => Ok(matches!(outcome.map_err(Error::without_operands)?, Value::True)),
    }
}

pub(super) fn unique(call: &Call) -> Result<Value> {
    let list = call.collect(0)?;
    if list.items().iter().all(|item| matches!(item, Value::Int(_) | Value::Text(_))) {
        let (seen, kept) = (Map::empty(call.run)?, List::with_capacity(0, call.run)?);
        for item in list.items().iter() {
            call.cx().budget.charge(64)?;
            seen.set(item, Value::Nothing, call.run)?;
            if seen.len() > kept.len() {
                kept.fill(item.clone(), call.run)?;
            }
        }
        return Ok(Value::List(kept));
    }
    let (items, any) = (list.items(), AnyOrder { call, has_gaps: Cell::new(false) });
    let keys = List::with_capacity(items.len(), call.run)?;
    items.iter().try_for_each(|item| keys.fill(any.sort_key(item)?, call.run))?;
    let keys = keys.items();
    let (mut order, _held) = order_by(&keys, |a, b| Ok(any.compare(a, b)?.is_lt()), call)?;
    let has_gaps = any.has_gaps.get();
    if has_gaps {
        order.sort_unstable();
    }
    // The sort is stable, so an item comes before its repeats.
    let (mut is_repeat, mut peers) = (vec![false; items.len()], Vec::<usize>::new());
    for at in order {
        if let Some(&last) = peers.last()
            && !has_gaps
            && any.compare(&keys[last], &keys[at])?.is_ne()
        {
            peers.clear();
        }
        for &peer in &peers {
            call.cx().budget.step()?;
            is_repeat[at] = same(&items[peer], &items[at], call)?;
            if is_repeat[at] {
                break;
            }
        }
        // What holds NaN equals nothing, and so is no use as a peer.
        if !is_repeat[at] && (peers.is_empty() || same(&items[at], &items[at], call)?) {
            peers.push(at);
        }
    }
    let kept = List::with_capacity(0, call.run)?;
    let mut firsts = items.iter().zip(is_repeat).filter(|(_, is_repeat)| !is_repeat);
    firsts.try_for_each(|(item, _)| kept.fill(item.clone(), call.run))?;
    Ok(Value::List(kept))
}

/// An order of all values, in which equal ones tie.
struct AnyOrder<'a> {
    call: &'a Call<'a>,
    /// Whether two quantities of one dimension had no order, as `Hz` and `rad/s` have not.
    has_gaps: Cell<bool>,
}

impl AnyOrder<'_> {
    /// A map stands where the list of its values does, in the order of its keys.
    fn sort_key(&self, item: &Value) -> Result<Value> {
        let Value::Map(map) = item else { return Ok(item.clone()) };
        let (keys, values): (Vec<_>, Vec<_>) = map.entries().unzip();
        let (order, _held) = order_by(&keys, |a, b| Ok(self.compare(a, b)?.is_lt()), self.call)?;
        List::collect(order.into_iter().map(|at| values[at].clone()), self.call.run)
    }

    fn compare(&self, left: &Value, right: &Value) -> Result<Ordering> {
        let (Value::List(left), Value::List(right)) = (left, right) else {
            return self.shallow(left, right);
        };
        let (mut unopened, mut opened) = (vec![[Rc::clone(left), Rc::clone(right)]], 0);
        while let Some([left, right]) = unopened.pop() {
            if left.len() != right.len() {
                return Ok(left.len().cmp(&right.len()));
            }
            for (left, right) in left.items().iter().zip(right.items().iter()) {
                self.call.cx().budget.charge(16)?;
                match (left, right) {
                    (Value::List(left), Value::List(right)) if opened < MOST_INNER_LISTS => {
                        opened += 1;
                        unopened.push([Rc::clone(left), Rc::clone(right)]);
                    }
                    _ => match self.shallow(left, right)? {
                        Ordering::Equal => {}
                        order => return Ok(order),
                    },
                }
            }
        }
        Ok(Ordering::Equal)
    }

    fn shallow(&self, left: &Value, right: &Value) -> Result<Ordering> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(left.cmp(right)),
            (Value::Text(left), Value::Text(right)) => {
                self.call.cx().budget.charge(left.len().min(right.len()) as u64 / 8)?;
                Ok(left.as_str().cmp(right.as_str()))
            }
            (Value::Range(left), Value::Range(right)) => {
                let (left, right) = (&left.inner, &right.inner);
                Ok(self
                    .numbers(&left.start, &right.start)?
                    .then(self.numbers(&left.end, &right.end)?))
            }
            _ => match left.to_quantity().zip(right.to_quantity()) {
                Some((left, right)) => self.quantities(&left, &right),
                None => Ok(rank(left).cmp(&rank(right))),
            },
        }
    }

    fn quantities(&self, left: &Quantity, right: &Quantity) -> Result<Ordering> {
        if left.is_number() && right.is_number() {
            return self.numbers(&left.number, &right.number);
        }
        // A plain 0 equals 0 of any dimension, so all of those stand in one place.
        let (cx, zero) = (self.call.cx(), Quantity::from(Num::Int(0)));
        let is_zero = |x: &Quantity| -> Result<bool> {
            let x = if x.unit.is_reading() {
                &x.convert(&crate::units::Unit::parse("K")?, cx)?
            } else {
                x
            };
            x.number.equals(&zero.number, cx)
        };
        let left = if is_zero(left)? { &zero } else { left };
        let right = if is_zero(right)? { &zero } else { right };
        let by_dimension = left.unit.compare_dimensions(&right.unit);
        if by_dimension.is_ne() {
            return Ok(by_dimension);
        }
        match left.aligned(right, Operation::Compare, cx) {
            Ok((left, right, _)) => self.numbers(&left, &right),
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_) | ErrorKind::Interrupted) => {
                Err(error)
            }
            Err(_) => {
                self.has_gaps.set(true);
                Ok(Ordering::Equal)
            }
        }
    }

    fn numbers(&self, left: &Num, right: &Num) -> Result<Ordering> {
        let is_nan = |x: &Num| matches!(x, Num::Float(x) if x.is_nan());
        let of_parts = |left: &Num, right: &Num| -> Result<Ordering> {
            let order = left.compare_as_operator(right, self.call.cx())?;
            Ok(order.unwrap_or_else(|| is_nan(left).cmp(&is_nan(right))))
        };
        let ((a, b), (c, d)) = (left.parts(), right.parts());
        match of_parts(a, c)? {
            Ordering::Equal => of_parts(b, d),
            order => Ok(order),
        }
    }
}

/// What orders values that are not both numbers, both texts or both ranges.
fn rank(value: &Value) -> (&'static str, Option<bool>, usize) {
    let address = if let Value::Closure(closure) = value { Rc::as_ptr(closure).addr() } else { 0 };
    (
        if value.as_quantity().is_some() { "a number" } else { value.kind() },
        value.as_bool(),
        address,
    )
}
