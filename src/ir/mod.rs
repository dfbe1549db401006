//! The resolved tree that back ends run: names are slots, and every static check is done.
//!
//! Start with [`Expr`]. `sites.rs` holds the source position of each operation.

mod sites;

use std::mem;

use crate::error::{ErrorKind, Span};
use crate::limits::stack::deeper;
use crate::number::SmallRatio;
use crate::syntax::ast::{BinaryOp, EachKind, UnaryOp};
pub(crate) use sites::{SiteId, Sites, Spelling};

/// A variable's position in its function's frame. Parameters come first.
pub(crate) type Slot = u32;

/// A builtin's place in the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BuiltinId {
    pub group: u8,
    pub index: u8,
}

/// One function, or a script's top level.
#[derive(Default)]
pub(crate) struct Function {
    /// Empty for the top level and for a function without a name.
    pub name: Box<str>,
    /// Where it is written, by which a snapshot knows it.
    pub span: Span,
    pub parameters: Vec<Parameter>,
    /// How many parameters have no default. A call leaves the slots of the others unset.
    pub required: usize,
    pub captures: Vec<Capture>,
    /// Where a call puts the function itself, if the body uses it as a value.
    pub self_slot: Option<Slot>,
    /// The name of each slot; empty for one that holds an intermediate result.
    pub slot_names: Vec<Box<str>>,
    pub body: Expr,
}

impl Function {
    /// Its name, or `_` if it has none.
    pub fn shown_name(&self) -> &str {
        if self.name.is_empty() { "_" } else { &self.name }
    }
}

pub(crate) struct Parameter {
    pub name: Box<str>,
    /// Where the default is written, for showing the signature.
    pub default: Option<Span>,
}

/// A value that a definition copies out of one frame, and each call copies into its own.
#[derive(Clone, Copy)]
pub(crate) struct Capture {
    pub from: Slot,
    pub to: Slot,
    pub is_surely_set: bool,
}

/// A value known before the run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    Ratio(SmallRatio),
    Float(f64),
    /// A value that lives on the heap: an index into the script's constants.
    Constant(u32),
}

// A tag of its own is quicker to dispatch on than one shared with `Literal`.
#[repr(u8)]
pub(crate) enum Expr {
    Literal(Literal),
    /// A variable that is surely set.
    Local(Slot),
    /// A variable that a branch may have left unset.
    Checked(Slot, SiteId),
    /// Forgets what a slot held in an earlier round or call.
    Unset(Slot),
    Assign(Slot, Box<Expr>),
    /// Gives a parameter its default if the call left it out.
    Default(Slot, Box<Expr>),
    Unary(UnaryOp, Box<Expr>, SiteId),
    Binary(BinaryOp, Box<[Expr; 2]>, SiteId),
    /// `||` when `decided_by` is true, `&&` when it is false.
    Logic {
        decided_by: bool,
        operands: Box<[Condition]>,
        /// Where it is a value and no condition, an operand may be a list of booleans. That decides
        /// nothing, and is joined into this slot, which holds the result unless a boolean decides.
        mask: Option<Slot>,
    },
    List(Box<[Expr]>, SiteId),
    /// The value and the count.
    Repeat(Box<[Expr; 2]>, SiteId),
    Range {
        bounds: Box<[Expr; 2]>,
        inclusive: bool,
        site: SiteId,
    },
    /// The list and the index.
    Index(Box<[Expr; 2]>, SiteId),
    /// The list, the index and the new element.
    Store(Box<[Expr; 3]>, SiteId),
    /// Makes a closure of the function with this index.
    Closure(u32, SiteId),
    Call(Box<Call>),
    Builtin(BuiltinId, Box<[Expr]>, SiteId),
    /// Runs the statements for their effects, then gives the value of the last expression.
    Sequence(Box<[Expr]>, Box<Expr>),
    If(Box<[Branch]>, Box<Expr>),
    Loop(Box<Loop>),
    Each(Box<Each>),
    /// Without a value, a `sum` or a `product` ends with its total so far.
    Break(Option<Box<Expr>>),
    Continue,
    Return(Box<Expr>),
    Fail(ErrorKind, Box<str>, SiteId),
    Deep(Deep),
}

impl Default for Expr {
    fn default() -> Expr {
        Expr::Literal(Literal::Unit)
    }
}

/// An expression that must give a boolean.
pub(crate) struct Condition {
    pub test: Expr,
    pub site: SiteId,
}

pub(crate) struct Branch {
    pub condition: Condition,
    pub body: Expr,
}

pub(crate) struct Call {
    /// `None` when a function calls itself.
    pub callee: Option<Expr>,
    pub arguments: Box<[Expr]>,
    /// Its operands are the arguments, then the callee.
    pub site: SiteId,
}

/// `while`, or `loop` when there is no condition. The condition stands outside the loop.
pub(crate) struct Loop {
    pub condition: Option<Condition>,
    pub body: Expr,
    pub site: SiteId,
}

pub(crate) struct Each {
    pub kind: EachKind,
    pub variable: Slot,
    pub items: Expr,
    pub body: Expr,
    /// Its one operand is the items.
    pub site: SiteId,
    /// Where a term joins the total.
    pub term_site: SiteId,
}

/// Stands every few levels of a deep tree, so that recursion checks its stack here and nowhere else.
pub(crate) struct Deep(pub Box<Expr>);

impl Drop for Deep {
    fn drop(&mut self) {
        let inner = mem::take(&mut *self.0);
        deeper(|| drop(inner));
    }
}

impl Expr {
    /// Says that its value is never used, so it need not end by making a list of variables.
    pub fn discard_value(&mut self) {
        match self {
            Expr::List(items, _) if items.iter().all(|item| matches!(item, Expr::Local(_))) => {
                *self = Expr::default();
            }
            Expr::Sequence(_, last) => last.discard_value(),
            Expr::If(branches, otherwise) => {
                branches.iter_mut().for_each(|branch| branch.body.discard_value());
                otherwise.discard_value();
            }
            _ => {}
        }
    }

    /// Whether evaluating this surely leaves every variable as it was. A call cannot change its
    /// caller's variables. To stay linear it looks at a few nodes only, and says no beyond them.
    pub fn keeps_variables(&self) -> bool {
        self.keeps_variables_within(&mut 32)
    }

    fn keeps_variables_within(&self, nodes_left: &mut u32) -> bool {
        let Some(left) = nodes_left.checked_sub(1) else { return false };
        *nodes_left = left;
        let mut keeps = |expr: &Expr| expr.keeps_variables_within(nodes_left);
        match self {
            Expr::Literal(_) | Expr::Local(_) | Expr::Checked(..) | Expr::Closure(..) => true,
            Expr::Unary(_, inner, _) | Expr::Deep(Deep(inner)) => keeps(inner),
            Expr::Binary(_, pair, _) | Expr::Index(pair, _) => pair.iter().all(keeps),
            Expr::List(items, _) | Expr::Builtin(_, items, _) => items.iter().all(keeps),
            Expr::Call(call) => call.callee.iter().chain(&call.arguments).all(keeps),
            Expr::Logic { operands, .. } => operands.iter().all(|operand| keeps(&operand.test)),
            Expr::If(branches, otherwise) => {
                branches.iter().all(|branch| keeps(&branch.condition.test) && keeps(&branch.body))
                    && keeps(otherwise)
            }
            _ => false,
        }
    }
}
