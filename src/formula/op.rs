//! The operations that formulas are made of. A truth is 1.0 or 0.0.

use std::hint::select_unpredictable;

use crate::number::float::{self, add, div, mul, sub};

/// Takes a computing operation as a function, so that a loop can be compiled around each.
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
        /// Gives up the rows where `a` holds.
        Doubt,
        /// Makes the call at the index, if `a` holds.
        Call,
        /// Whether the latest call gave an exact integer.
        GaveExact,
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
        IsWhole = truth(a - a.trunc() == 0.0);
        Not = 1.0 - a;
        And = a * b;
        Or = if a > b { a } else { b };
        Choose = choose(a.to_bits() != 0, b, c);
        // Where `b` holds, `a` is an integer, and so no negative zero.
        MendZero = a + choose(b.to_bits() != 0, 0.0, -0.0);

        // Two operations in one step, which still rounds twice.
        AddAdd = add(add(a, b), c);
        AddSub = sub(add(a, b), c);
        AddMul = mul(add(a, b), c);
        AddDiv = div(add(a, b), c);
        AddUnder = div(c, add(a, b));
        SubAdd = add(sub(a, b), c);
        SubSub = sub(sub(a, b), c);
        SubMul = mul(sub(a, b), c);
        SubDiv = div(sub(a, b), c);
        SubUnder = div(c, sub(a, b));
        MulAdd = add(mul(a, b), c);
        MulSub = sub(mul(a, b), c);
        MulFrom = sub(c, mul(a, b));
        MulMul = mul(mul(a, b), c);
        MulDiv = div(mul(a, b), c);
        DivAdd = add(div(a, b), c);
        DivSub = sub(div(a, b), c);
        DivFrom = sub(c, div(a, b));
    }
}

#[inline(always)]
fn truth(holds: bool) -> f64 {
    choose(holds, 1.0, 0.0)
}

/// Without a jump, which data would often have the processor mispredict.
#[inline(always)]
fn choose(test: bool, then: f64, otherwise: f64) -> f64 {
    f64::from_bits(select_unpredictable(test, then.to_bits(), otherwise.to_bits()))
}

impl Op {
    /// The one operation that does `inner` and then this, whose operand `position` that gives.
    pub fn after(self, inner: Op, position: usize) -> Option<Op> {
        Some(match (inner, self, position) {
            (Op::Add, Op::Add, _) => Op::AddAdd,
            (Op::Add, Op::Sub, 0) => Op::AddSub,
            (Op::Add, Op::Mul, _) => Op::AddMul,
            (Op::Add, Op::Div, 0) => Op::AddDiv,
            (Op::Add, Op::Div, _) => Op::AddUnder,
            (Op::Sub, Op::Add, _) => Op::SubAdd,
            (Op::Sub, Op::Sub, 0) => Op::SubSub,
            (Op::Sub, Op::Mul, _) => Op::SubMul,
            (Op::Sub, Op::Div, 0) => Op::SubDiv,
            (Op::Sub, Op::Div, _) => Op::SubUnder,
            (Op::Mul, Op::Add, _) => Op::MulAdd,
            (Op::Mul, Op::Sub, 0) => Op::MulSub,
            (Op::Mul, Op::Sub, _) => Op::MulFrom,
            (Op::Mul, Op::Mul, _) => Op::MulMul,
            (Op::Mul, Op::Div, 0) => Op::MulDiv,
            (Op::Div, Op::Add, _) => Op::DivAdd,
            (Op::Div, Op::Sub, 0) => Op::DivSub,
            (Op::Div, Op::Sub, _) => Op::DivFrom,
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
