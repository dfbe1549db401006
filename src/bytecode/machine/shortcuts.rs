//! What ops do to a frame. Each gives `None`, having changed nothing, where it does not apply.

use super::NARROW_FRAME;
use super::op::{Compare, Math, Math3, Reg};
use crate::syntax::ast::BinaryOp;
use crate::value::operators::quick;
use crate::value::{self, Value};

/// The slots of the running call, and those above them.
pub(super) struct Frame<'a, const NARROW: bool>(pub &'a mut [Value]);

/// A slot or a number, as an op's operand.
pub(super) trait Source: Copy {
    fn with<const NARROW: bool, T>(
        self,
        frame: &Frame<NARROW>,
        read: impl FnOnce(&Value) -> T,
    ) -> T;
}

impl Source for Reg {
    #[inline(always)]
    fn with<const NARROW: bool, T>(
        self,
        frame: &Frame<NARROW>,
        read: impl FnOnce(&Value) -> T,
    ) -> T {
        read(frame.get(self))
    }
}

macro_rules! constant_source {
    ($($Type:ty: |$constant:ident| $value:expr;)*) => {$(
        impl Source for $Type {
            #[inline(always)]
            fn with<const NARROW: bool, T>(self, _: &Frame<NARROW>, read: impl FnOnce(&Value) -> T) -> T {
                let $constant = self;
                read(&std::mem::ManuallyDrop::new($value))
            }
        }
    )*};
}

constant_source! {
    i64: |constant| Value::Int(constant);
    i32: |constant| Value::Int(constant.into());
    f64: |constant| Value::float(constant);
    bool: |constant| Value::bool(constant);
}

impl<'a, const NARROW: bool> Frame<'a, NARROW> {
    #[inline(always)]
    pub fn at(slots: &'a mut [Value], base: usize) -> Self {
        Frame(if NARROW { &mut slots[base..][..NARROW_FRAME] } else { &mut slots[base..] })
    }

    #[inline(always)]
    fn position(reg: Reg) -> usize {
        if NARROW { usize::from(reg as u8) } else { usize::from(reg) }
    }

    #[inline(always)]
    pub fn get(&self, reg: Reg) -> &Value {
        &self.0[Self::position(reg)]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, reg: Reg) -> &mut Value {
        &mut self.0[Self::position(reg)]
    }

    #[inline(always)]
    pub fn put(&mut self, to: Reg, value: Value) -> Option<()> {
        self.get_mut(to).set(value);
        Some(())
    }

    #[inline(always)]
    pub fn copy(&mut self, to: Reg, from: Reg) -> Option<()> {
        self.put(to, self.get(from).duplicate())
    }

    #[inline(always)]
    pub fn release(&mut self, first: Reg, count: Reg) {
        self.0[usize::from(first)..][..usize::from(count)].iter_mut().for_each(Value::release);
    }

    /// Stores a number, unless the slot holds something that would have to be dropped.
    #[inline(always)]
    fn put_number(&mut self, to: Reg, number: quick::Small) -> Option<()> {
        let slot = self.get_mut(to);
        match number {
            quick::Small::Int(value) => slot.set(Value::Int(value)),
            quick::Small::Float(value) => slot.set(Value::float(value)),
        }
        Some(())
    }

    #[inline(always)]
    fn number(&self, source: impl Source) -> Option<quick::Small> {
        source.with(self, quick::Small::of)
    }

    #[inline(always)]
    pub fn math(
        &mut self,
        op: BinaryOp,
        Math { to, left, right }: Math<impl Source>,
    ) -> Option<()> {
        self.put_number(to, quick::arithmetic(op, self.number(left)?, self.number(right)?)?)
    }

    /// Any operator, comparisons too.
    #[inline(always)]
    pub fn binary(
        &mut self,
        op: BinaryOp,
        to: Reg,
        left: impl Source,
        right: impl Source,
    ) -> Option<()> {
        self.put(
            to,
            left.with(self, |left| right.with(self, |right| quick::binary(op, left, right)))?,
        )
    }

    /// `/` or `%` by a power of two.
    #[inline(always)]
    pub fn math_shift(&mut self, op: BinaryOp, Math { to, left, right }: Math<u32>) -> Option<()> {
        self.put_number(to, quick::by_power_of_two(op, self.number(left)?, right)?)
    }

    /// `(first * second) op third`, or with the product on the right.
    #[inline(always)]
    pub fn with_product(
        &mut self,
        op: BinaryOp,
        product_first: bool,
        math: Math3<impl Source, impl Source>,
    ) -> Option<()> {
        let Math3 { to, first, second, third } = math;
        let product =
            quick::arithmetic(BinaryOp::Multiply, self.number(first)?, self.number(second)?)?;
        let third = self.number(third)?;
        let (left, right) = if product_first { (product, third) } else { (third, product) };
        self.put_number(to, quick::arithmetic(op, left, right)?)
    }

    #[inline(always)]
    pub fn compare(
        &self,
        op: BinaryOp,
        Compare { left, right, .. }: Compare<impl Source>,
    ) -> Option<bool> {
        right.with(self, |right| quick::comparison(op, self.get(left), right))
    }

    #[inline(always)]
    pub fn divides(&self, Compare { left, right, .. }: Compare<impl Source>) -> Option<bool> {
        let (quick::Small::Int(left), quick::Small::Int(right)) =
            (self.number(left)?, self.number(right)?)
        else {
            return None;
        };
        Some(quick::integers(BinaryOp::Remainder, left, right)? == 0)
    }

    #[inline(always)]
    pub fn divides_shift(&self, Compare { left, right, .. }: Compare<u32>) -> Option<bool> {
        let Value::Int(left) = self.get(left) else { return None };
        Some(quick::is_multiple_of_power_of_two(*left, right))
    }

    #[inline(always)]
    pub fn index(&mut self, Math { to, left, right }: Math<impl Source>) -> Option<()> {
        self.put(to, right.with(self, |index| value::quick_index(self.get(left), index))?)
    }

    #[inline(always)]
    pub fn index_index(
        &mut self,
        Math3 { to, first, second, third }: Math3<Reg, Reg>,
    ) -> Option<()> {
        let cell = |row: &Value| value::quick_index(row, self.get(third));
        self.put(to, value::quick_element(self.get(first), self.get(second), cell)?)
    }

    #[inline(always)]
    pub fn index_test(&self, list: Reg, index: Reg) -> Option<bool> {
        value::quick_element(self.get(list), self.get(index), Value::as_bool)
    }

    #[inline(always)]
    pub fn store(
        &self,
        list: Reg,
        index: impl Source,
        element: impl Source,
        run: &value::Run,
    ) -> Option<()> {
        let stored = index.with(self, |index| {
            element.with(self, |element| value::quick_store(self.get(list), index, element, run))
        });
        stored.then_some(())
    }

    /// Moves a loop on, and says whether there is another round. `may_step` pays for that round.
    #[inline(always)]
    pub fn next(
        &mut self,
        state: Reg,
        variable: Reg,
        may_step: impl FnOnce() -> bool,
    ) -> Option<bool> {
        let (counter, next, item) = match (self.get(state), self.get(state + 1)) {
            (&Value::Int(next), &Value::Int(end)) if next >= end => return Some(false),
            (&Value::Int(next), &Value::Int(_)) => {
                may_step().then_some(())?;
                if let Value::Int(counter) = self.get_mut(state) {
                    *counter = next + 1;
                }
                return self.put(variable, Value::Int(next)).map(|()| true);
            }
            (list @ Value::List(_), index @ &Value::Int(next)) if matches!(self.get(state + 2), Value::Int(end) if next < *end) => {
                (state + 1, next, value::quick_index(list, index)?)
            }
            _ => return None,
        };
        may_step().then_some(())?;
        self.put(counter, Value::Int(next + 1));
        self.put(variable, item).map(|()| true)
    }
}
