//! The operations that formulas are made of, and their nodes in a graph. A boolean is 1.0 or 0.0.

use std::hint::select_unpredictable;

use crate::number::float::{self, add, div, mul, sub};

/// A node's position in its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id(pub u32);

impl Id {
    /// The constant 0. It also fills the operands that an operation does not use.
    pub const FALSE: Id = Id(0);
    /// The constant 1.
    pub const TRUE: Id = Id(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub op: Op,
    pub operands: [Id; 3],
    /// Which input, constant, kernel or call.
    pub index: u32,
}

/// Receives an operation as a closure, so that the compiler can specialise a loop for each one.
pub(super) trait Visitor {
    type Output;

    fn compute(self, function: impl Fn(f64, f64, f64) -> f64) -> Self::Output;

    fn special(self, op: Op) -> Self::Output;
}

macro_rules! operations {
    (
        special { $($(#[$doc:meta])* $special:ident,)* }
        computing($a:ident, $b:ident, $c:ident) { $($name:ident = $body:expr;)* }
    ) => {
        /// An operation on three operands, of which it may ignore some.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Op {
            $($name,)*
            $($(#[$doc])* $special,)*
        }

        impl Op {
            #[inline(always)]
            pub fn visit<V: Visitor>(self, visitor: V) -> V::Output {
                match self {
                    $(Op::$name => visitor.compute(|$a, $b, $c| {
                        let _ = ($b, $c);
                        $body
                    }),)*
                    $(Op::$special => visitor.special(Op::$special),)*
                }
            }
        }
    };
}

operations! {
    special {
        /// The input at the index.
        Input,
        /// The constant at the index.
        Constant,
        /// The kernel at the index, on `a` and `b`. It is needed only where `c` holds.
        Kernel,
        /// Bails out of the rows where `a` is true.
        Bailout,
        /// Makes the call at the index, if `a` holds.
        Call,
        /// Whether the latest call gave an exact integer.
        CallWasExact,
    }
    computing(a, b, c) {
        Add = add(a, b);
        Sub = sub(a, b);
        Mul = mul(a, b);
        Div = div(a, b);
        Negate = -a;

        Abs = float::abs(a);
        Sqrt = float::sqrt(a);
        Sign = float::sign(a);
        Floor = float::floor(a);
        Ceil = float::ceil(a);
        Round = float::round(a);
        Trunc = float::trunc(a);
        Min = float::min(a, b);
        Max = float::max(a, b);
        Clamp = float::clamp(a, b, c);
        Lerp = float::lerp(a, b, c);
        Invlerp = float::invlerp(a, b, c);

        Equal = truth(a == b);
        NotEqual = truth(a != b);
        Less = truth(a < b);
        LessOrEqual = truth(a <= b);
        Near = truth(float::near(a, b));
        IsInteger = truth(a - a.trunc() == 0.0);
        Not = 1.0 - a;
        And = a * b;
        Or = if a > b { a } else { b };
        Select = select(a.to_bits() != 0, b, c);
        // Turns -0.0 into 0.0 where `b` is true, because an exact integer has no negative zero.
        ClearNegativeZero = a + select(b.to_bits() != 0, 0.0, -0.0);

        // Fused pairs, which save a step but still round twice. `Reversed` means that the first
        // result is the right operand of the second operation.
        AddAdd = add(add(a, b), c);
        AddSub = sub(add(a, b), c);
        AddMul = mul(add(a, b), c);
        AddDiv = div(add(a, b), c);
        AddDivReversed = div(c, add(a, b));
        SubAdd = add(sub(a, b), c);
        SubSub = sub(sub(a, b), c);
        SubMul = mul(sub(a, b), c);
        SubDiv = div(sub(a, b), c);
        SubDivReversed = div(c, sub(a, b));
        MulAdd = add(mul(a, b), c);
        MulSub = sub(mul(a, b), c);
        MulSubReversed = sub(c, mul(a, b));
        MulMul = mul(mul(a, b), c);
        MulDiv = div(mul(a, b), c);
        DivAdd = add(div(a, b), c);
        DivSub = sub(div(a, b), c);
        DivSubReversed = sub(c, div(a, b));
    }
}

#[inline(always)]
fn truth(holds: bool) -> f64 {
    select(holds, 1.0, 0.0)
}

/// Branchless, because the processor would often mispredict a branch on the data.
#[inline(always)]
fn select(test: bool, then: f64, otherwise: f64) -> f64 {
    f64::from_bits(select_unpredictable(test, then.to_bits(), otherwise.to_bits()))
}

impl Op {
    /// The fused operation for this one, when `inner` computes its operand at `position`.
    pub fn fused_with(self, inner: Op, position: usize) -> Option<Op> {
        Some(match (inner, self, position) {
            (Op::Add, Op::Add, _) => Op::AddAdd,
            (Op::Add, Op::Sub, 0) => Op::AddSub,
            (Op::Add, Op::Mul, _) => Op::AddMul,
            (Op::Add, Op::Div, 0) => Op::AddDiv,
            (Op::Add, Op::Div, _) => Op::AddDivReversed,
            (Op::Sub, Op::Add, _) => Op::SubAdd,
            (Op::Sub, Op::Sub, 0) => Op::SubSub,
            (Op::Sub, Op::Mul, _) => Op::SubMul,
            (Op::Sub, Op::Div, 0) => Op::SubDiv,
            (Op::Sub, Op::Div, _) => Op::SubDivReversed,
            (Op::Mul, Op::Add, _) => Op::MulAdd,
            (Op::Mul, Op::Sub, 0) => Op::MulSub,
            (Op::Mul, Op::Sub, _) => Op::MulSubReversed,
            (Op::Mul, Op::Mul, _) => Op::MulMul,
            (Op::Mul, Op::Div, 0) => Op::MulDiv,
            (Op::Div, Op::Add, _) => Op::DivAdd,
            (Op::Div, Op::Sub, 0) => Op::DivSub,
            (Op::Div, Op::Sub, _) => Op::DivSubReversed,
            _ => return None,
        })
    }

    /// Its result, if that follows from the operands alone.
    pub fn fold(self, operands: [f64; 3]) -> Option<f64> {
        struct Fold([f64; 3]);

        impl Visitor for Fold {
            type Output = Option<f64>;

            fn compute(self, function: impl Fn(f64, f64, f64) -> f64) -> Option<f64> {
                let Fold([a, b, c]) = self;
                Some(function(a, b, c))
            }

            fn special(self, _: Op) -> Option<f64> {
                None
            }
        }

        self.visit(Fold(operands))
    }
}
