//! The encoding that the dispatch loop reads: sixteen bytes an op.

use crate::builtins::Builtin;
use crate::bytecode::instr::Address;
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// A slot. An instruction that names a higher one has no shortcut.
pub(super) type Reg = u16;

/// Whether an op's list, or its arguments, are temporaries that it must let go of.
pub(super) type Pops = bool;

/// `to = left op right`, where `right` is a slot or a number.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Math<Right> {
    pub to: Reg,
    pub left: Reg,
    pub right: Right,
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Compare<Right> {
    pub left: Reg,
    pub right: Right,
    pub fork: Fork,
}

/// Where a test leads.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Fork {
    pub target: Address,
    flags: u8,
}

impl Fork {
    pub fn new(target: Address, when: bool, starts_round: bool) -> Fork {
        Fork { target, flags: u8::from(when) | u8::from(starts_round) << 1 }
    }

    #[inline(always)]
    pub fn is_taken(self, outcome: bool) -> bool {
        outcome == (self.flags & 1 != 0)
    }

    #[inline(always)]
    pub fn starts_round(self) -> bool {
        self.flags & 2 != 0
    }
}

/// What a call needs to come back.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub to: Reg,
    /// The first argument, where the new frame starts.
    pub first: Reg,
    pub resume: Address,
}

/// `to = (first op second) op third`: two instructions, the first of which makes a temporary.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Math3<Second, Third> {
    pub to: Reg,
    pub first: Reg,
    pub second: Second,
    pub third: Third,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Op {
    /// No shortcut.
    General,
    Move {
        to: Reg,
        from: Reg,
    },
    /// Moves a temporary.
    Take {
        to: Reg,
        from: Reg,
    },
    LoadInt {
        to: Reg,
        value: i64,
    },
    LoadFloat {
        to: Reg,
        value: f64,
    },
    LoadBool {
        to: Reg,
        value: bool,
    },
    LoadUnit {
        to: Reg,
    },
    Drop {
        first: Reg,
        count: Reg,
    },

    Unary {
        op: UnaryOp,
        to: Reg,
        operand: Reg,
    },
    Add(Math<Reg>),
    Subtract(Math<Reg>),
    Multiply(Math<Reg>),
    Divide(Math<Reg>),
    Remainder(Math<Reg>),
    Binary(BinaryOp, Math<Reg>),
    AddInt(Math<i64>),
    SubtractInt(Math<i64>),
    MultiplyInt(Math<i64>),
    DivideInt(Math<i64>),
    RemainderInt(Math<i64>),
    /// `right` is the exponent of a power of two.
    DivideShift(Math<u32>),
    RemainderShift(Math<u32>),
    ShiftRightInt(Math<i64>),
    BitAndInt(Math<i64>),
    BinaryInt(BinaryOp, Math<i64>),
    /// The number is the left operand.
    IntBinary(BinaryOp, Math<i64>),
    AddFloat(Math<f64>),
    MultiplyFloat(Math<f64>),
    BinaryFloat(BinaryOp, Math<f64>),
    /// The number is the left operand.
    FloatBinary(BinaryOp, Math<f64>),

    Index(Pops, Math<Reg>),
    IndexInt(Pops, Math<i64>),
    Store {
        pops: Pops,
        list: Reg,
        index: Reg,
        value: Reg,
    },
    StoreInt {
        pops: Pops,
        list: Reg,
        index: Reg,
        value: i64,
    },
    StoreBool {
        pops: Pops,
        list: Reg,
        index: Reg,
        value: bool,
    },
    StoreAt {
        pops: Pops,
        list: Reg,
        value: Reg,
        index: i64,
    },

    Jump {
        target: Address,
    },
    Round {
        target: Address,
    },
    Test {
        operand: Reg,
        fork: Fork,
    },
    Less(Compare<Reg>),
    LessOrEqual(Compare<Reg>),
    Equal(Compare<Reg>),
    LessInt(Compare<i64>),
    LessOrEqualInt(Compare<i64>),
    GreaterInt(Compare<i64>),
    GreaterOrEqualInt(Compare<i64>),
    EqualInt(Compare<i64>),
    LessFloat(Compare<f64>),
    LessOrEqualFloat(Compare<f64>),
    GreaterFloat(Compare<f64>),
    GreaterOrEqualFloat(Compare<f64>),
    Next {
        state: Reg,
        variable: Reg,
        body: Address,
    },

    Closure {
        to: Reg,
        function: u32,
    },
    /// A builtin of one argument that has a kernel for floats.
    Kernel {
        pops: Pops,
        to: Reg,
        argument: Reg,
        builtin: &'static Builtin,
    },
    Builtin {
        pops: Pops,
        to: Reg,
        first: Reg,
        count: Reg,
        builtin: &'static Builtin,
    },
    Call {
        callee: Reg,
        count: Reg,
        link: Link,
    },
    CallItself {
        count: Reg,
        link: Link,
    },
    /// A function that needs nothing but its arguments calls itself.
    Recurse {
        entry: Address,
        link: Link,
    },
    /// `used` is the number of slots to release.
    Return {
        value: Reg,
        used: Reg,
    },
    ReturnInt {
        used: Reg,
        value: i64,
    },
    ReturnBool {
        used: Reg,
        value: bool,
    },
    ReturnUnit {
        used: Reg,
    },

    // Each of these covers two instructions.
    MoveTwo {
        to: [Reg; 2],
        from: [Reg; 2],
    },
    MultiplyAdd(Math3<Reg, Reg>),
    MultiplySubtract(Math3<Reg, Reg>),
    /// `to = third - first * second`
    SubtractProduct(Math3<Reg, Reg>),
    MultiplyMultiply(Math3<Reg, Reg>),
    AddAdd(Math3<Reg, Reg>),
    SubtractAdd(Math3<Reg, Reg>),
    AddMultiply(Math3<Reg, Reg>),
    SubtractMultiply(Math3<Reg, Reg>),
    MultiplyIntAdd(Math3<i32, Reg>),
    MultiplyIntAddInt(Math3<i32, i32>),
    /// `to = third[first + second]`
    AddIndex(Math3<Reg, Reg>),
    AddIntIndex(Math3<i32, Reg>),
    IndexIndex(Math3<Reg, Reg>),
    IndexTest {
        list: Reg,
        index: Reg,
        fork: Fork,
    },
    /// Compares `left[index]` with `right`.
    IndexLess {
        index: Reg,
        test: Compare<Reg>,
    },
    IndexGreater {
        index: Reg,
        test: Compare<Reg>,
    },
    IndexEqual {
        index: Reg,
        test: Compare<Reg>,
    },
    /// Tests whether `left % right == 0`.
    Divides(Compare<Reg>),
    DividesInt(Compare<i64>),
    /// Likewise, with the exponent of a power of two.
    DividesShift(Compare<u32>),
}

const _: () = assert!(size_of::<Op>() == 16);
