//! One operation in a graph, and the ids by which operations refer to each other.

use super::op::Op;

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
