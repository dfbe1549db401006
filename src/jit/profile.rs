//! Type feedback: the kinds of value that each instruction has met.

use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32};

use smallvec::{SmallVec, smallvec};

use crate::bytecode::instr::{Input, Instr, Test};
use crate::ir::{Literal, Slot};
use crate::syntax::ast::BinaryOp;
use crate::value::{Instance, Value};

/// What native code can know of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Float,
    Int,
    Bool,
    List,
    Closure,
    /// Any value that owns no memory.
    Scalar,
    /// Everything else, which only the general implementation handles.
    Other,
}

impl Kind {
    /// Those that instructions are specialised on. Floats come first, since a variable that is
    /// seen as both kinds of number usually starts as an integer and then stays a float.
    const SPECIALISED: [Kind; 5] = [Kind::Float, Kind::Int, Kind::Bool, Kind::List, Kind::Closure];

    fn of(value: &Value) -> Kind {
        match value {
            Value::Int(_) => Kind::Int,
            Value::Float(_) => Kind::Float,
            Value::False | Value::True => Kind::Bool,
            Value::List(_) => Kind::List,
            Value::Closure(_) => Kind::Closure,
            Value::Ratio(_) | Value::Nothing | Value::Unset => Kind::Scalar,
            _ => Kind::Other,
        }
    }

    pub fn is_scalar(self) -> bool {
        matches!(self, Kind::Float | Kind::Int | Kind::Bool | Kind::Scalar)
    }
}

/// A set of kinds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub fn contains(self, kind: Kind) -> bool {
        self.0 & 1 << kind as u8 != 0
    }

    pub fn specialised(self) -> impl DoubleEndedIterator<Item = Kind> {
        Kind::SPECIALISED.into_iter().filter(move |kind| self.contains(*kind))
    }

    pub fn has_unspecialised(self) -> bool {
        self.contains(Kind::Scalar) || self.contains(Kind::Other)
    }

    pub fn has_several(self) -> bool {
        self.0.count_ones() > 1
    }

    /// The narrowest kind that covers them all, if native code can test for it.
    pub fn common(self) -> Option<Kind> {
        let owning = [Kind::List, Kind::Closure, Kind::Other];
        match self.specialised().next() {
            Some(only) if !self.has_several() => Some(only),
            _ if self.0 == 0 || owning.into_iter().any(|kind| self.contains(kind)) => None,
            _ => Some(Kind::Scalar),
        }
    }
}

/// [`Kinds`] that every thread which runs the script adds to. A lost update only costs an exit.
#[derive(Default)]
pub(super) struct SharedKinds(AtomicU8);

impl SharedKinds {
    /// Says whether its kind is new.
    pub fn add(&self, value: &Value) -> bool {
        let (earlier, kind) = (self.0.load(Relaxed), 1 << Kind::of(value) as u8);
        self.0.store(earlier | kind, Relaxed);
        earlier & kind == 0
    }

    pub fn get(&self) -> Kinds {
        Kinds(self.0.load(Relaxed))
    }
}

/// What a call has called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    /// Always this function of the same script.
    One(u32),
    /// Several functions, one from elsewhere, or none so far.
    Any,
}

const NO_CALLEE: u32 = 0;
const ANY_CALLEE: u32 = u32::MAX;

/// The record of one instruction.
#[derive(Default)]
pub(super) struct Profile {
    has_run: AtomicBool,
    has_failed: AtomicBool,
    /// Whether it has met a new kind since it was last compiled, which explains any exit.
    has_news: AtomicBool,
    operands: [SharedKinds; 3],
    result: SharedKinds,
    /// A function's index, which is never that of the top level.
    callee: AtomicU32,
}

/// A [`Profile`] as it stood when compiling began.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Feedback {
    pub has_run: bool,
    /// Whether a guard of its native code has failed on kinds that it knew.
    pub has_failed: bool,
    /// In the order of [`operands`].
    pub operands: [Kinds; 3],
    pub result: Kinds,
    pub callee: Callee,
}

impl Profile {
    /// Notes what `instr` is about to read from `frame`.
    pub fn record_operands(&self, instr: &Instr, frame: &[Value], instance: &Rc<Instance>) {
        self.record_news(!self.has_run.swap(true, Relaxed));
        for (kinds, input) in self.operands.iter().zip(operands(instr)) {
            let Some(slot) = input.slot() else { continue };
            self.record_news(kinds.add(&frame[slot as usize]));
            if matches!(instr, Instr::Call { .. }) {
                self.record_callee(&frame[slot as usize], instance);
            }
        }
    }

    fn record_callee(&self, callee: &Value, instance: &Rc<Instance>) {
        let earlier = self.callee.load(Relaxed);
        let callee = match callee {
            Value::Closure(closure) if Rc::ptr_eq(&closure.instance, instance) => closure.index,
            _ => ANY_CALLEE,
        };
        let is_same = earlier == NO_CALLEE || earlier == callee;
        self.callee.store(if is_same { callee } else { ANY_CALLEE }, Relaxed);
    }

    pub fn record_result(&self, value: &Value) {
        self.record_news(self.result.add(value));
    }

    fn record_news(&self, is_new: bool) {
        if is_new {
            self.has_news.store(true, Relaxed);
            self.has_failed.store(false, Relaxed);
        }
    }

    pub fn settle(&self) {
        self.has_news.store(false, Relaxed);
    }

    /// Notes that native code gave up here.
    pub fn record_exit(&self) {
        if self.has_run.load(Relaxed) && !self.has_news.load(Relaxed) {
            self.has_failed.store(true, Relaxed);
        }
    }

    pub fn feedback(&self) -> Feedback {
        Feedback {
            has_run: self.has_run.load(Relaxed),
            has_failed: self.has_failed.load(Relaxed),
            operands: self.operands.each_ref().map(SharedKinds::get),
            result: self.result.get(),
            callee: match self.callee.load(Relaxed) {
                NO_CALLEE | ANY_CALLEE => Callee::Any,
                function => Callee::One(function),
            },
        }
    }
}

/// The slot of `x` in `x == ()` or `x != ()`, which may be of any kind.
pub(super) fn compared_with_unit(op: BinaryOp, [left, right]: [Input; 2]) -> Option<Slot> {
    let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
    left.slot().filter(|_| is_equality && right == Input::Literal(Literal::Unit))
}

/// The operands whose kinds decide how `instr` is specialised.
pub(super) fn operands(instr: &Instr) -> SmallVec<[Input; 3]> {
    match *instr {
        Instr::Binary { op, left, right, .. }
        | Instr::Branch { test: Test::Compare(op, left, right, _), .. }
            if compared_with_unit(op, [left, right]).is_some() =>
        {
            SmallVec::new()
        }
        Instr::Builtin { arguments, .. } => {
            arguments.slots().take(3).map(|slot| Input::Temporary(slot as u32)).collect()
        }
        Instr::BeginCount { state, .. } => {
            smallvec![Input::Temporary(state), Input::Temporary(state + 1)]
        }
        Instr::BeginItems { state } | Instr::Next { state, .. } => {
            smallvec![Input::Temporary(state)]
        }
        Instr::Move { .. }
        | Instr::Unary { .. }
        | Instr::Binary { .. }
        | Instr::Index { .. }
        | Instr::Store { .. }
        | Instr::Call { .. }
        | Instr::Branch { .. } => instr.inputs(),
        _ => SmallVec::new(),
    }
}
