//! Which variable a name means, what a function captures, and which variables are surely set.

use foldhash::HashMap;

use super::sequence;
use crate::error::Span;
use crate::ir::{Capture, Expr, Function, Slot};
use crate::limits::stack::deeper;
use crate::syntax::names::spelling;

/// What the resolver and each closure keep for one captured variable, apart from its name.
const CAPTURE_BYTES: usize = 192;

/// A script's name for a variable, or, when `hidden`, the place of a host's constant that any
/// variable of the script hides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key<'a> {
    pub name: &'a str,
    pub hidden: bool,
}

impl<'a> From<&'a str> for Key<'a> {
    fn from(name: &'a str) -> Key<'a> {
        Key { name, hidden: false }
    }
}

/// What a variable holds when its scope starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Nothing,
    /// An argument, a loop's item or a value from the host.
    Supplied,
    /// An enclosing function's variable. It is captured only if its value is read.
    Outer,
    /// The running function, likewise.
    Itself,
    /// Captured from a variable that may be unset.
    MaybeUnset,
}

struct Variable<'a> {
    key: Key<'a>,
    origin: Origin,
    /// Whether every path to the current point has assigned it.
    assigned: bool,
    /// Whether something looks at it while it may be unset.
    observed_unset: bool,
    /// Whether it is a function's copy of a variable outside it.
    is_copy: bool,
    /// Its reads so far, apart from those of compound assignments to it.
    reads: usize,
    /// The last assignment to a copy, until something reads it.
    unread_write: Option<Span>,
}

#[derive(Clone, Copy)]
struct Binding {
    /// The function that holds it, counted from the top level.
    level: usize,
    slot: Slot,
}

#[derive(Default)]
struct Frame<'a> {
    variables: Vec<Variable<'a>>,
    /// The variables of each open scope, outermost first.
    scopes: Vec<Vec<Slot>>,
    /// The variables that became `assigned`, in order, so that a branch's can be taken back.
    assignments: Vec<Slot>,
    captures: Vec<Capture>,
    self_slot: Option<Slot>,
    /// The slot of its own name, if the body never assigns that.
    own_name: Option<Slot>,
    open_loops: usize,
}

pub(super) struct Scopes<'a> {
    /// The variables in sight under each name, innermost last.
    bindings: HashMap<Key<'a>, Vec<Binding>>,
    /// The functions being resolved, outermost first.
    frames: Vec<Frame<'a>>,
    /// Nested functions can capture many more variables than their source has names.
    pub capture_bytes: usize,
}

impl<'a> Scopes<'a> {
    pub fn new() -> Scopes<'a> {
        let mut scopes =
            Scopes { bindings: HashMap::default(), frames: Vec::new(), capture_bytes: 0 };
        scopes.enter_function();
        scopes
    }

    fn level(&self) -> usize {
        self.frames.len() - 1
    }

    fn frame(&mut self) -> &mut Frame<'a> {
        let level = self.level();
        &mut self.frames[level]
    }

    pub fn in_function(&self) -> bool {
        self.level() > 0
    }

    pub fn at_top_level(&self) -> bool {
        !self.in_function() && self.frames[0].scopes.len() == 1
    }

    /// The number of loops around the current point, within its function.
    pub fn open_loops(&mut self) -> &mut usize {
        &mut self.frame().open_loops
    }

    pub fn loop_outside_function(&self) -> bool {
        self.frames.iter().any(|frame| frame.open_loops > 0)
    }

    pub fn names_in_sight(&self) -> impl Iterator<Item = &'a str> {
        self.bindings.iter().filter(|(_, bindings)| !bindings.is_empty()).map(|(key, _)| key.name)
    }

    /// Whether `name` was a variable of a scope that has ended.
    pub fn has_ended(&self, name: &'a str) -> bool {
        self.bindings.get(&name.into()).is_some_and(Vec::is_empty)
    }

    pub fn enter_function(&mut self) {
        self.frames.push(Frame { scopes: vec![Vec::new()], ..Frame::default() });
    }

    pub fn leave_function(&mut self, body: Expr) -> Function {
        let body = self.leave_scope(body);
        let frame = self.frames.pop().unwrap_or_default();
        let slot_names =
            frame.variables.iter().map(|variable| spelling(variable.key.name).into()).collect();
        Function {
            captures: frame.captures,
            self_slot: frame.self_slot,
            slot_names,
            body,
            ..Function::default()
        }
    }

    pub fn enter_scope(&mut self) {
        self.frame().scopes.push(Vec::new());
    }

    /// Ends the scope of `body`, which then starts by unsetting what it may find unset.
    pub fn leave_scope(&mut self, body: Expr) -> Expr {
        let level = self.level();
        let frame = &mut self.frames[level];
        let mut resets = Vec::new();
        for slot in frame.scopes.pop().unwrap_or_default() {
            let variable = &frame.variables[slot as usize];
            self.bindings.get_mut(&variable.key).and_then(Vec::pop);
            if variable.observed_unset && variable.origin == Origin::Nothing {
                resets.push(Expr::Unset(slot));
            }
        }
        sequence(resets, body)
    }

    /// The top level's variables with their full names, which are looked at when it ends.
    pub fn export_top_level(&mut self) -> Vec<(Box<str>, Slot)> {
        let Frame { variables, scopes, .. } = &mut self.frames[0];
        let export = |slot: &Slot| {
            let variable = &mut variables[*slot as usize];
            variable.observed_unset |= !variable.assigned;
            (!variable.key.hidden).then(|| (variable.key.name.into(), *slot))
        };
        scopes[0].iter().filter_map(export).collect()
    }

    /// A slot that no name reaches yet.
    pub fn unnamed(&mut self) -> Slot {
        self.add_variable(self.level(), "".into(), Origin::Supplied)
    }

    /// Gives an unnamed slot its name, in the current scope.
    pub fn name(&mut self, slot: Slot, name: &'a str) {
        self.frame().variables[slot as usize].key = name.into();
        self.bind_here(slot);
    }

    pub fn declare(&mut self, name: &'a str, origin: Origin) -> Slot {
        let slot = self.add_variable(self.level(), name.into(), origin);
        self.bind_here(slot);
        slot
    }

    /// Lets the current function see itself as `name`.
    pub fn declare_itself(&mut self, name: &'a str, is_reassigned: bool) {
        let slot = self.declare(name, Origin::Itself);
        self.frame().own_name = (!is_reassigned).then_some(slot);
    }

    /// Whether `slot` always holds the running function.
    pub fn is_itself(&mut self, slot: Slot) -> bool {
        self.frame().own_name == Some(slot)
    }

    /// Makes a top-level variable for a name that is not in sight.
    pub fn import(&mut self, key: Key<'a>) -> Slot {
        self.add_outermost(0, key, Origin::Supplied, 0)
    }

    /// The current function's slot for the variable in sight under `key`.
    pub fn find(&mut self, key: Key<'a>) -> Option<Slot> {
        self.find_at(self.level(), key)
    }

    fn find_at(&mut self, level: usize, key: Key<'a>) -> Option<Slot> {
        let bindings = self.bindings.get(&key)?;
        let position = bindings.iter().rposition(|binding| binding.level <= level)?;
        let found = bindings[position];
        Some(if found.level == level {
            found.slot
        } else {
            self.add_outermost(level, key, Origin::Outer, position + 1)
        })
    }

    /// Notes that `slot` is read here, and says whether it is surely set.
    pub fn read(&mut self, slot: Slot) -> bool {
        self.read_at(self.level(), slot)
    }

    fn read_at(&mut self, level: usize, slot: Slot) -> bool {
        let variable = &mut self.frames[level].variables[slot as usize];
        (variable.reads, variable.unread_write) = (variable.reads + 1, None);
        let Variable { key, origin, assigned, .. } = *variable;
        if assigned {
            return true;
        }
        let origin = match origin {
            Origin::Outer => deeper(|| self.capture(level, key, slot)),
            Origin::Itself => {
                self.frames[level].self_slot = Some(slot);
                Origin::Supplied
            }
            settled => settled,
        };
        let variable = &mut self.frames[level].variables[slot as usize];
        variable.origin = origin;
        variable.observed_unset = origin != Origin::Supplied;
        origin == Origin::Supplied
    }

    fn capture(&mut self, level: usize, key: Key<'a>, to: Slot) -> Origin {
        let Some(from) = self.find_at(level - 1, key) else { return Origin::Nothing };
        let is_surely_set = self.read_at(level - 1, from);
        self.frames[level].captures.push(Capture { from, to, is_surely_set });
        self.capture_bytes += CAPTURE_BYTES + key.name.len();
        if is_surely_set { Origin::Supplied } else { Origin::MaybeUnset }
    }

    pub fn assign(&mut self, slot: Slot) {
        let frame = self.frame();
        if !std::mem::replace(&mut frame.variables[slot as usize].assigned, true) {
            frame.assignments.push(slot);
        }
    }

    /// Notes an assignment at `span`, for [`unread_writes`](Scopes::unread_writes).
    pub fn note_write(&mut self, slot: Slot, span: Span, is_compound: bool) {
        let frame = self.frame();
        let variable = &mut frame.variables[slot as usize];
        variable.reads = variable.reads.saturating_sub(usize::from(is_compound));
        // In a loop, what stands before it may read it in the next round.
        let may_be_read = frame.open_loops > 0 && variable.reads > 0;
        variable.unread_write = (variable.is_copy && !may_be_read).then_some(span);
    }

    /// The current function's assignments to its copies that nothing has read since.
    pub fn unread_writes(&mut self) -> Vec<(&'a str, Span)> {
        let variables = self.frame().variables.iter();
        variables.filter_map(|it| Some((spelling(it.key.name), it.unread_write?))).collect()
    }

    pub fn is_assigned(&mut self, slot: Slot) -> bool {
        self.frame().variables[slot as usize].assigned
    }

    /// Marks the start of code that may not run, for [`take_back`](Scopes::take_back).
    pub fn mark(&mut self) -> usize {
        self.frame().assignments.len()
    }

    pub fn assigned_since(&mut self, mark: usize) -> Vec<Slot> {
        self.frame().assignments[mark..].to_vec()
    }

    pub fn take_back(&mut self, mark: usize) {
        let frame = self.frame();
        for slot in frame.assignments.drain(mark..) {
            frame.variables[slot as usize].assigned = false;
        }
    }

    fn add_variable(&mut self, level: usize, key: Key<'a>, origin: Origin) -> Slot {
        let variables = &mut self.frames[level].variables;
        variables.push(Variable {
            key,
            origin,
            assigned: false,
            observed_unset: false,
            is_copy: origin == Origin::Outer,
            reads: 0,
            unread_write: None,
        });
        variables.len() as Slot - 1
    }

    fn bind_here(&mut self, slot: Slot) {
        let level = self.level();
        let frame = &mut self.frames[level];
        frame.scopes.last_mut().into_iter().for_each(|scope| scope.push(slot));
        self.bindings
            .entry(frame.variables[slot as usize].key)
            .or_default()
            .push(Binding { level, slot });
    }

    /// Adds a variable to a function's outermost scope, at `position` among those of its name.
    fn add_outermost(
        &mut self,
        level: usize,
        key: Key<'a>,
        origin: Origin,
        position: usize,
    ) -> Slot {
        let slot = self.add_variable(level, key, origin);
        self.frames[level].scopes[0].push(slot);
        self.bindings.entry(key).or_default().insert(position, Binding { level, slot });
        slot
    }
}
