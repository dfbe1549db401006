//! The names that have a meaning at the point being lowered.
//!
//! A name that has none is *free*, and only a free name is a unit or an operator such as `to`. So a
//! row of operands is ordered with these in mind. The scopes must open and end where the
//! resolver's do: at a block, a function, and the body of a loop.

use foldhash::HashSet;

use super::precedence::Infix;
use super::{Lowering, Nodes, Rule};
use crate::error::Span;
use crate::limits::stack::deeper;
use crate::syntax::ast::{Expr, ExprKind};

pub(super) struct Scope<'a> {
    is_predefined: &'a dyn Fn(&str, bool) -> bool,
    /// The script's variables that are in sight.
    variables: HashSet<&'a str>,
    /// The same, in the order in which they came into sight.
    order: Vec<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn new(is_predefined: &'a dyn Fn(&str, bool) -> bool) -> Scope<'a> {
        Scope { is_predefined, variables: HashSet::default(), order: Vec::new() }
    }

    pub fn is_free(&self, name: &str, is_called: bool) -> bool {
        !self.variables.contains(name) && !(self.is_predefined)(name, is_called)
    }

    /// Marks the start of a scope, for [`end`](Scope::end).
    pub fn start(&self) -> usize {
        self.order.len()
    }

    pub fn end(&mut self, start: usize) {
        for name in self.order.drain(start..) {
            self.variables.remove(name);
        }
    }
}

impl<'a> Lowering<'a> {
    /// Brings the name at `span` into sight.
    pub(super) fn declare(&mut self, span: Span) {
        let name = self.source(span);
        if self.scope.variables.insert(name) {
            self.scope.order.push(name);
        }
    }

    /// Brings a name into sight, or those of a list that is unpacked into.
    pub(super) fn declare_all(&mut self, target: &Expr) {
        match &target.kind {
            ExprKind::Name(_) => self.declare(target.span),
            ExprKind::List(targets) => {
                deeper(|| targets.iter().for_each(|it| self.declare_all(it)))
            }
            _ => {}
        }
    }

    /// The name that is next, if it is free, has no field, and is not about to be assigned to.
    pub(super) fn free_name(&self, nodes: &Nodes<'a>) -> Option<&'a str> {
        let name = nodes.peek().filter(|node| node.rule == Rule::name)?.text;
        let mut rest = nodes.after_one();
        let is_called = rest.peek().is_some_and(|next| next.rule == Rule::arguments);
        while rest.next_if(Rule::index).is_some() {}
        if rest.next_if(Rule::field).is_some() {
            return None;
        }
        let is_assigned = matches!(Infix::next(&rest), Some(Infix::Assign(_) | Infix::Arrow));
        (!is_assigned && self.scope.is_free(name, is_called)).then_some(name)
    }
}
