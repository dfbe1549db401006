//! The encoding that the dispatch loop reads: sixteen bytes an op.

use crate::builtins::Builtin;
use crate::bytecode::instr::Address;
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// A slot. An instruction that names a higher one has no fast path.
pub(crate) type Reg = u16;

/// Whether an op's list, or its arguments, are temporaries that it must let go of.
pub(crate) type Pops = bool;

/// `to = left op right`, where `right` is a slot or a number.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct Operands<Right> {
    pub to: Reg,
    pub left: Reg,
    pub right: Right,
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct Compare<Right> {
    pub left: Reg,
    pub right: Right,
    pub branch: ConditionalJump,
}

/// Where a test leads.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct ConditionalJump {
    pub target: Address,
    flags: u8,
}

impl ConditionalJump {
    pub fn new(target: Address, when: bool, starts_iteration: bool) -> ConditionalJump {
        ConditionalJump { target, flags: u8::from(when) | u8::from(starts_iteration) << 1 }
    }

    #[inline(always)]
    pub fn is_taken(self, outcome: bool) -> bool {
        outcome == (self.flags & 1 != 0)
    }

    #[inline(always)]
    pub fn starts_iteration(self) -> bool {
        self.flags & 2 != 0
    }
}

/// What a call needs to come back.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub to: Reg,
    /// The first argument, where the new frame starts.
    pub first: Reg,
    pub resume: Address,
}

/// `to = (first op second) op third`: two instructions, the first of which makes a temporary.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct FusedOperands<Second, Third> {
    pub to: Reg,
    pub first: Reg,
    pub second: Second,
    pub third: Third,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Op {
    // No fast path.
    General,
    Move {
        to: Reg,
        from: Reg,
    },
    // Moves a temporary.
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
    LoadConstant {
        to: Reg,
        constant: u32,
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
    Add(Operands<Reg>),
    Subtract(Operands<Reg>),
    Multiply(Operands<Reg>),
    Divide(Operands<Reg>),
    Remainder(Operands<Reg>),
    Binary(BinaryOp, Operands<Reg>),
    AddInt(Operands<i64>),
    SubtractInt(Operands<i64>),
    MultiplyInt(Operands<i64>),
    DivideInt(Operands<i64>),
    RemainderInt(Operands<i64>),
    // `right` is the exponent of a power of two.
    DivideShift(Operands<u32>),
    RemainderShift(Operands<u32>),
    ShiftRightInt(Operands<i64>),
    BitAndInt(Operands<i64>),
    BinaryInt(BinaryOp, Operands<i64>),
    // The number is the left operand.
    IntBinary(BinaryOp, Operands<i64>),
    AddFloat(Operands<f64>),
    MultiplyFloat(Operands<f64>),
    BinaryFloat(BinaryOp, Operands<f64>),
    // The number is the left operand.
    FloatBinary(BinaryOp, Operands<f64>),

    Index(Pops, Operands<Reg>),
    IndexInt(Pops, Operands<i64>),
    /// An entry of a map, by a constant key.
    Field {
        pops: Pops,
        is_optional: bool,
        to: Reg,
        map: Reg,
        constant: u32,
    },
    /// An entry of a map, or `()`.
    Lookup {
        pops: [Pops; 2],
        to: Reg,
        map: Reg,
        key: Reg,
    },
    StoreField {
        pops: [Pops; 2],
        map: Reg,
        value: Reg,
        constant: u32,
    },
    /// If it is a map, the others of `pops` are for the key and the value.
    Store {
        pops: [Pops; 3],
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
    Loop {
        target: Address,
    },
    Test {
        operand: Reg,
        branch: ConditionalJump,
    },
    Less(Compare<Reg>),
    LessOrEqual(Compare<Reg>),
    Equal(Compare<Reg>),
    LessInt(Compare<i64>),
    LessOrEqualInt(Compare<i64>),
    GreaterInt(Compare<i64>),
    GreaterOrEqualInt(Compare<i64>),
    /// `right` is a constant, which may be a text.
    EqualConstant(Pops, Compare<u32>),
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

    List {
        to: Reg,
        first: Reg,
        count: Reg,
    },
    Closure {
        to: Reg,
        function: u32,
    },
    // A builtin of one argument that has a kernel for floats.
    Kernel {
        pops: Pops,
        to: Reg,
        argument: Reg,
        builtin: &'static Builtin,
    },
    /// The two halves of `??`, for a left side that is no list.
    HasGap {
        to: Reg,
        variable: Reg,
    },
    FillGap {
        to: Reg,
        first: Reg,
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
    // A function that needs nothing but its arguments calls itself.
    Recurse {
        entry: Address,
        link: Link,
    },
    // `used` is the number of slots to release.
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
    MultiplyAdd(FusedOperands<Reg, Reg>),
    MultiplySubtract(FusedOperands<Reg, Reg>),
    // `to = third - first * second`
    SubtractProduct(FusedOperands<Reg, Reg>),
    MultiplyMultiply(FusedOperands<Reg, Reg>),
    AddAdd(FusedOperands<Reg, Reg>),
    SubtractAdd(FusedOperands<Reg, Reg>),
    AddMultiply(FusedOperands<Reg, Reg>),
    SubtractMultiply(FusedOperands<Reg, Reg>),
    MultiplyIntAdd(FusedOperands<i32, Reg>),
    MultiplyIntAddInt(FusedOperands<i32, i32>),
    // `to = third[first + second]`
    AddIndex(FusedOperands<Reg, Reg>),
    AddIntIndex(FusedOperands<i32, Reg>),
    IndexIndex(FusedOperands<Reg, Reg>),
    IndexTest {
        list: Reg,
        index: Reg,
        branch: ConditionalJump,
    },
    // Compares `left[index]` with `right`.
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
    // Tests whether `left % right == 0`.
    Divides(Compare<Reg>),
    DividesInt(Compare<i64>),
    // Likewise, with the exponent of a power of two.
    DividesShift(Compare<u32>),
}

const _: () = assert!(size_of::<Op>() <= 16);
