//! What a real holds, and the memory that it counts for.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;
use std::{fmt, mem};

use smallvec::SmallVec;

use super::Working;
use super::recipe::Recipe;
use super::tie::{self, CANCELLED, NARROW};
use crate::limits::memory::{self, Account};
use crate::number::ball::Ball;
use crate::number::ball::constants::Constant;

/// It has no recipe, and neither has anything made from it.
pub(super) const LOST: u8 = 1;
/// It depends on a value whose radius is fixed.
pub(super) const UNCERTAIN: u8 = 2;
/// Its memory counts towards the allowance for recipes, and not the script's.
const IN_ALLOWANCE: u8 = 16;

/// One heap cell: the counts, a node, and what an allocator adds.
const CELL_BYTES: usize = (size_of::<Node>() + 24).next_multiple_of(16);

/// A recipe no deeper than this is dropped by recursion.
const SHALLOW: u16 = 48;

/// An inexact real. Its copies share one ball, so that refining one refines them all.
#[derive(Clone)]
pub(crate) struct Real(pub(super) Rc<Node>);

pub(super) struct Node {
    ball: RefCell<Ball>,
    pub recipe: Recipe,
    bytes: Cell<usize>,
    /// Its place in the refinement that is under way, from 1.
    pub place: Cell<u32>,
    /// The operations on the longest way down to an exact number or a constant. It saturates.
    pub depth: u16,
    flags: Cell<u8>,
}

/// What a new real takes over from its operands.
#[derive(Clone, Copy, Default)]
pub(super) struct Lineage {
    depth: u16,
    flags: u8,
}

impl Lineage {
    #[inline(always)]
    pub fn of<'a>(operands: impl IntoIterator<Item = &'a Real>) -> Lineage {
        operands.into_iter().fold(Lineage::default(), |lineage, x| Lineage {
            depth: lineage.depth.max(x.0.depth.saturating_add(1)),
            flags: lineage.flags | x.0.flags.get() & (LOST | UNCERTAIN),
        })
    }

    pub fn deeper(self, steps: usize) -> Lineage {
        Lineage { depth: self.depth.saturating_add(steps.try_into().unwrap_or(u16::MAX)), ..self }
    }
}

impl Real {
    /// A real with this ball. It keeps the `recipe` if that can be of use and there is room.
    #[inline(always)]
    pub(super) fn new(
        ball: Ball,
        lineage: Lineage,
        recipe: impl FnOnce() -> Recipe,
        w: &Working,
    ) -> Real {
        let Lineage { depth, flags } = lineage;
        if !ball.is_point() && ball.may_hold_zero() {
            return Real::after_cancellation(ball, lineage, recipe(), w);
        }
        match ball.is_point() {
            true => Real::from_parts(ball, Recipe::None, depth, 0),
            false if flags & LOST == 0 && w.budget.proofs.has_room(depth > tie::SHORT_FORMULA) => {
                Real::from_parts(ball, recipe(), depth, flags | IN_ALLOWANCE)
            }
            false => Real::from_parts(ball, Recipe::None, depth, flags | LOST),
        }
    }

    #[cold]
    #[inline(never)]
    fn after_cancellation(
        ball: Ball,
        Lineage { depth, flags }: Lineage,
        recipe: Recipe,
        w: &Working,
    ) -> Real {
        let flags = flags | tie::classify(&ball, &recipe, depth, w);
        match flags & LOST == 0 && w.budget.proofs.has_room(false) {
            true => Real::from_parts(ball, recipe, depth, flags | IN_ALLOWANCE),
            false => Real::from_parts(ball, Recipe::None, depth, flags | LOST),
        }
    }

    /// A point for a recipe to hold, so that it counts as that recipe's memory.
    pub(super) fn operand(ball: Ball, w: &Working) -> Real {
        Real::from_parts(
            ball,
            Recipe::None,
            0,
            if w.budget.proofs.has_room(false) { IN_ALLOWANCE } else { 0 },
        )
    }

    #[inline(always)]
    fn from_parts(ball: Ball, recipe: Recipe, depth: u16, flags: u8) -> Real {
        let bytes = CELL_BYTES + ball.heap_bytes() + recipe.heap_bytes();
        memory::add(account(flags), bytes);
        let (ball, bytes, flags) = (RefCell::new(ball), Cell::new(bytes), Cell::new(flags));
        Real(Rc::new(Node { ball, recipe, bytes, place: Cell::new(0), depth, flags }))
    }

    /// Exactly the midpoint of `ball`.
    pub fn point(ball: &Ball) -> Real {
        Real::from_parts(ball.midpoint(), Recipe::None, 0, 0)
    }

    pub fn zero() -> Real {
        Real::point(&Ball::int(0, 0))
    }

    /// A number that is known to lie in `ball`, and no better, after `depth` operations. It ties with
    /// whatever lies there.
    pub fn uncertain(ball: Ball, depth: u16) -> Real {
        let x = Real::wide(ball, depth);
        if x.ball().may_hold_zero() && !x.ball().is_point() {
            x.set_cancellation(CANCELLED | NARROW);
        }
        x
    }

    /// Like [`uncertain`](Real::uncertain), but a ball that holds zero is no tie.
    pub fn wide(ball: Ball, depth: u16) -> Real {
        let flags = if ball.is_point() { 0 } else { UNCERTAIN };
        Real::from_parts(ball, Recipe::None, depth, flags)
    }

    /// The same ball, which holds on to nothing that it was made from.
    pub fn without_recipe(&self) -> Real {
        let flags = self.0.flags.get() & !IN_ALLOWANCE | LOST;
        Real::from_parts(self.ball().clone(), Recipe::None, self.0.depth, flags)
    }

    /// Whether it holds a recipe that showing its digits will not need.
    pub fn has_idle_recipe(&self, w: &Working) -> bool {
        !matches!(self.0.recipe, Recipe::None | Recipe::Constant(_))
            && self.ball().accuracy() >= tie::tolerance(w)
    }

    /// The operations on the longest way down to an exact number or a constant.
    pub fn depth(&self) -> u16 {
        self.0.depth
    }

    #[inline(always)]
    pub fn ball(&self) -> Ref<'_, Ball> {
        self.0.ball.borrow()
    }

    pub(super) fn set_ball(&self, ball: Ball) {
        let (node, added) = (&self.0, ball.heap_bytes());
        let removed = node.ball.replace(ball).heap_bytes();
        node.bytes.set(node.bytes.get() + added - removed);
        memory::add(account(node.flags.get()), added);
        memory::remove(account(node.flags.get()), removed);
    }

    #[inline(always)]
    pub(super) fn has(&self, flag: u8) -> bool {
        self.0.flags.get() & flag != 0
    }

    pub(super) fn set_cancellation(&self, flags: u8) {
        self.0.flags.set(self.0.flags.get() & !(CANCELLED | NARROW) | flags);
    }

    /// Whether enough precision makes its ball as narrow as is wanted.
    pub fn is_refinable(&self) -> bool {
        !self.has(LOST | UNCERTAIN)
    }

    /// Whether this is the constant itself, and not just near it.
    #[inline]
    pub fn is_constant(&self, constant: Constant) -> bool {
        matches!(self.0.recipe, Recipe::Constant(own) if own == constant)
    }

    /// The memory that it counts for towards the script's limit.
    pub fn script_bytes(&self) -> usize {
        if self.has(IN_ALLOWANCE) { 0 } else { self.0.bytes.get() }
    }

    /// Where it lives, and how many hold it.
    pub fn identity(&self) -> (*const (), usize) {
        (Rc::as_ptr(&self.0).cast(), Rc::strong_count(&self.0))
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { ball: self.ball().clone(), flags: self.0.flags.get() & !IN_ALLOWANCE }
    }
}

#[inline(always)]
fn account(flags: u8) -> Account {
    if flags & IN_ALLOWANCE == 0 { Account::Values } else { Account::Recipes }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        memory::remove(account(self.flags.get()), self.bytes.get());
        if self.depth > SHALLOW && !matches!(self.recipe, Recipe::None) {
            drop_flat(mem::take(&mut self.recipe));
        }
    }
}

/// Empties each operand that is about to go, so that its own `Drop` has nothing to recurse into.
fn drop_flat(recipe: Recipe) {
    let mut pending: SmallVec<[Recipe; 8]> = SmallVec::new();
    let mut next = Some(recipe);
    while let Some(recipe) = next {
        recipe.for_each_operand(|mut operand| {
            if let Some(node) = Rc::get_mut(&mut operand.0).filter(|node| node.depth > SHALLOW) {
                pending.push(mem::take(&mut node.recipe));
            }
        });
        next = pending.pop();
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ball().fmt(f)
    }
}

/// A real without its recipe, which threads can share. Its radius is fixed.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub(super) ball: Ball,
    pub(super) flags: u8,
}

impl From<&Snapshot> for Real {
    fn from(Snapshot { ball, flags }: &Snapshot) -> Real {
        Real::from_parts(
            ball.clone(),
            Recipe::None,
            0,
            if ball.is_point() { 0 } else { flags | UNCERTAIN },
        )
    }
}
