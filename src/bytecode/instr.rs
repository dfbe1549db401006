//! The instruction set.
//!
//! A frame is a function's variables, then its temporaries. Those form a stack whose height is
//! known at every instruction: reading one pops it, and writing one pushes it. A slot above the
//! top owns no memory, so a value is freed at the same moment as in the tree walker.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::error::ErrorKind;
use crate::ir::{BuiltinId, Literal, SiteId, Slot};
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// A position in [`Module::instrs`].
pub(crate) type Address = u32;

/// The temporaries of a running `for`: the next count and the count to stop at, or else the
/// items, the next index and the index to stop at.
pub(crate) const LOOP_SLOTS: u32 = 3;

/// All the chunks of a script, end to end.
#[derive(Default)]
pub(crate) struct Module {
    pub instrs: Vec<Instr>,
    /// Where each instruction is written, if it can fail.
    pub sites: Vec<Option<SiteId>>,
    /// One for each function, in the same order.
    pub chunks: Vec<ChunkLayout>,
}

impl Module {
    /// The chunk that holds `address`, with its index.
    pub fn chunk_at(&self, address: usize) -> (usize, &ChunkLayout) {
        let index = self.chunks.partition_point(|layout| layout.addresses.end as usize <= address);
        (index, &self.chunks[index])
    }
}

#[derive(Clone)]
pub(crate) struct ChunkLayout {
    pub addresses: Range<Address>,
    /// The number of variables, and so the slot of the first temporary.
    pub variables: u32,
    pub frame_size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    Variable(Slot),
    Temporary(Slot),
    Literal(Literal),
}

impl Input {
    pub fn slot(self) -> Option<Slot> {
        match self {
            Input::Variable(slot) | Input::Temporary(slot) => Some(slot),
            Input::Literal(_) => None,
        }
    }
}

/// Temporaries that stand next to each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SlotRange {
    pub first: Slot,
    pub count: u32,
}

impl SlotRange {
    pub fn slots(self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Jump {
    pub target: Address,
    /// Set when taking the jump starts an iteration of this loop, which is a step.
    pub iteration: Option<SiteId>,
}

/// What a branch asks. A site here is that of the operator, while the instruction's own is that
/// of the whole condition.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    Truth(Input),
    Not(Input, SiteId),
    Compare(BinaryOp, Input, Input, SiteId),
}

#[derive(Clone, Debug)]
pub(crate) enum Instr {
    Move { to: Slot, from: Input },
    Unset(Slot),
    // Fails if the variable is unset.
    Check(Slot),
    Unary { op: UnaryOp, to: Slot, operand: Input },
    Binary { op: BinaryOp, to: Slot, left: Input, right: Input },
    List { to: Slot, items: SlotRange },
    Repeat { to: Slot, value: Input, count: Input },
    Range { to: Slot, start: Input, end: Input, inclusive: bool },
    Index { to: Slot, list: Input, index: Input },
    // The value also goes `to` a slot, if the assignment's own value is used.
    Store { to: Option<Slot>, list: Input, index: Input, value: Input },
    Closure { to: Slot, function: u32 },
    // The arguments become the first variables of the new frame. No callee means the running function.
    Call { to: Slot, callee: Option<Input>, arguments: SlotRange },
    // A single argument may be a variable.
    Builtin { to: Slot, id: BuiltinId, arguments: SlotRange },
    // Drops the `temporaries` of the unfinished expressions around it.
    Return { value: Input, temporaries: u32 },
    Jump(Jump),
    // Jumps when the test comes out as `when`. If it gives a list, that is joined into any `mask`.
    Branch { test: Test, when: bool, jump: Jump, mask: Option<Slot> },
    // Skips the default of a parameter that was given.
    JumpIfSet { slot: Slot, target: Address },
    // Turns the two bounds of a range at `state` into a loop's state.
    BeginCount { state: Slot, inclusive: bool },
    // Turns the list or the range at `state` into a loop's state.
    BeginItems { state: Slot },
    // Starts another iteration at `body` if there is another item.
    Next { state: Slot, variable: Slot, body: Address },
    Drop(SlotRange),
    // Drops these temporaries from beneath the top one.
    DropBeneath(SlotRange),
    Fail(ErrorKind, Box<str>),
}

impl Test {
    pub fn inputs(self) -> impl DoubleEndedIterator<Item = Input> {
        let (first, second) = match self {
            Test::Truth(operand) | Test::Not(operand, _) => (operand, None),
            Test::Compare(_, left, right, _) => (left, Some(right)),
        };
        [first].into_iter().chain(second)
    }
}

impl Instr {
    /// What it reads one by one, in order, apart from any window.
    pub fn inputs(&self) -> SmallVec<[Input; 3]> {
        match *self {
            Instr::Move { from: only, .. }
            | Instr::Unary { operand: only, .. }
            | Instr::Return { value: only, .. } => smallvec![only],
            Instr::Binary { left: first, right: second, .. }
            | Instr::Repeat { value: first, count: second, .. }
            | Instr::Range { start: first, end: second, .. }
            | Instr::Index { list: first, index: second, .. } => smallvec![first, second],
            Instr::Store { list, index, value, .. } => smallvec![list, index, value],
            Instr::Call { callee, .. } => callee.into_iter().collect(),
            Instr::Branch { test, .. } => test.inputs().collect(),
            Instr::Check(slot) | Instr::JumpIfSet { slot, .. } => smallvec![Input::Variable(slot)],
            _ => SmallVec::new(),
        }
    }

    /// The slots that it reads all together, after its inputs.
    pub fn window(&self) -> Option<SlotRange> {
        match *self {
            Instr::List { items: window, .. }
            | Instr::Call { arguments: window, .. }
            | Instr::Builtin { arguments: window, .. }
            | Instr::Drop(window)
            | Instr::DropBeneath(window) => Some(window),
            _ => None,
        }
    }

    /// The slot that it writes.
    pub fn output(&self) -> Option<Slot> {
        match *self {
            Instr::Move { to, .. }
            | Instr::Unset(to)
            | Instr::Unary { to, .. }
            | Instr::Binary { to, .. }
            | Instr::List { to, .. }
            | Instr::Repeat { to, .. }
            | Instr::Range { to, .. }
            | Instr::Index { to, .. }
            | Instr::Closure { to, .. }
            | Instr::Call { to, .. }
            | Instr::Builtin { to, .. }
            | Instr::Next { variable: to, .. } => Some(to),
            Instr::Store { to, .. } => to,
            _ => None,
        }
    }

    /// Whether the next instruction may follow it.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Instr::Jump(_) | Instr::Return { .. } | Instr::Fail(..))
    }

    /// Where it may jump to.
    pub fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Instr::Jump(jump) | Instr::Branch { jump, .. } => Some(&mut jump.target),
            Instr::JumpIfSet { target, .. } | Instr::Next { body: target, .. } => Some(target),
            _ => None,
        }
    }

    pub fn target(&self) -> Option<Address> {
        self.clone().target_mut().copied()
    }
}
