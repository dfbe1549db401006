//! Branches, early exits and loops. Every branch is compiled, and where control flow joins again, a
//! select picks each row's values. A loop is unrolled.

use std::rc::Rc;

use super::term::{Frame, Term, Variable};
use super::{Expander, Flow, Stop};
use crate::formula::op::Id;
use crate::ir::{Branch, Condition, Each, Expr, SiteId};
use crate::value::{Items, Range, Value, operators};

/// A control-flow edge into a join, with the state that its rows bring.
pub(super) struct Edge {
    /// True in its rows, and false in those of the later edges.
    test: Id,
    path: Id,
    frame: Frame,
    term: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExitKind {
    Return,
    Break,
    BareBreak,
    Continue,
}

pub(super) struct Exit {
    kind: ExitKind,
    edge: Edge,
}

/// The point where control flow splits.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    path: Id,
    /// How many exits were open there.
    exits: usize,
}

impl Expander<'_> {
    pub(super) fn conditional(&mut self, branches: &[Branch], otherwise: &Expr) -> Flow {
        let (fork, mut edges) = (self.fork(), Vec::new());
        let mut follow = || {
            for branch in branches {
                match self.condition(&branch.condition)? {
                    Id::TRUE => return self.expr(&branch.body),
                    Id::FALSE => {}
                    test => edges.extend(self.branch(test, |this| this.expr(&branch.body))?),
                }
            }
            self.expr(otherwise)
        };
        let last = follow();
        self.join(fork, edges, last)
    }

    pub(super) fn logic(&mut self, decided_by: bool, operands: &[Condition]) -> Flow {
        let (fork, mut edges) = (self.fork(), Vec::new());
        let decided = Term::Known(Value::bool(decided_by));
        let mut follow = || {
            for operand in operands {
                let truth = self.condition(operand)?;
                match if decided_by { truth } else { self.graph.not(truth) } {
                    Id::TRUE => return Ok(decided.clone()),
                    Id::FALSE => {}
                    test => edges.extend(self.branch(test, |_| Ok(decided.clone()))?),
                }
            }
            Ok(Term::Known(Value::bool(!decided_by)))
        };
        let last = follow();
        self.join(fork, edges, last)
    }

    fn condition(&mut self, Condition { test, site }: &Condition) -> Flow<Id> {
        let term = self.expr(test)?;
        term.truth().ok_or_else(|| match term.sample().map(|value| operators::truth(&value)) {
            Some(Err(error)) if matches!(term, Term::Number(_)) => {
                let error = error.without_operands().about_operand(0, "this is a number");
                self.fail(error, *site)
            }
            Some(Err(error)) => self.fail(error, *site),
            _ => self.refuse(term.kind(), *site),
        })
    }

    /// Compiles `body` for the rows where `test` is true, and then continues with the other rows.
    fn branch(&mut self, test: Id, body: impl FnOnce(&mut Self) -> Flow) -> Flow<Option<Edge>> {
        let (path, frame) = (self.graph.path, Rc::clone(&self.frame));
        self.graph.path = self.graph.and(path, test);
        let edge = match body(self) {
            Ok(term) => Some(self.edge(test, term)),
            Err(Stop::Diverged) => None,
            Err(error) => return Err(error),
        };
        let others = self.graph.not(test);
        (self.graph.path, self.frame) = (self.graph.and(path, others), frame);
        Ok(edge)
    }

    pub(super) fn leave(&mut self, kind: ExitKind, value: Option<&Expr>) -> Flow {
        let term = value.map_or(Ok(Term::UNIT), |value| self.expr(value))?;
        let mut edge = self.edge(self.graph.path, term);
        if kind == ExitKind::Return {
            edge.frame = Frame::default();
        }
        self.charge_copies(1)?;
        self.exits.push(Exit { kind, edge });
        Err(Stop::Diverged)
    }

    fn edge(&self, test: Id, term: Term) -> Edge {
        Edge { test, path: self.graph.path, frame: Rc::clone(&self.frame), term }
    }

    pub(super) fn fork(&self) -> Fork {
        Fork { path: self.graph.path, exits: self.exits.len() }
    }

    /// Removes and returns the exits of these kinds that were made since `fork`.
    pub(super) fn take_exits(&mut self, fork: Fork, kinds: &[ExitKind]) -> Vec<Edge> {
        self.visits += self.exits.len() - fork.exits;
        let taken = self.exits.extract_if(fork.exits.., |exit| kinds.contains(&exit.kind));
        taken.map(|exit| exit.edge).collect()
    }

    /// Merges `edges` with the current path, whose result is `last`.
    pub(super) fn join(&mut self, fork: Fork, mut edges: Vec<Edge>, last: Flow) -> Flow {
        let mut term = match last {
            Err(Stop::Diverged) => {
                let edge = edges.pop().ok_or(Stop::Diverged)?;
                (self.graph.path, self.frame) = (edge.path, edge.frame);
                edge.term
            }
            other => other?,
        };
        for edge in edges.iter().rev() {
            self.visit()?;
            term = edge.term.or_else(&term, edge.test, &mut self.graph);
            self.graph.path = self.graph.or(edge.path, self.graph.path);
            if !Rc::ptr_eq(&edge.frame, &self.frame) {
                self.charge_copies(edge.frame.len())?;
                let pairs = edge.frame.iter().zip(&*self.frame);
                self.frame = pairs.map(|(a, b)| a.or_else(b, edge.test, &mut self.graph)).collect();
            }
        }
        if self.exits.len() == fork.exits {
            self.graph.path = fork.path;
        }
        Ok(term)
    }

    pub(super) fn range(&mut self, bounds: &[Expr; 2], inclusive: bool, site: SiteId) -> Flow {
        match &self.exprs(bounds)?[..] {
            [Term::Known(start), Term::Known(end)] => {
                self.folded(Range::between(start, end, inclusive, self.run), site)
            }
            _ => Err(self.refuse("a range that depends on the inputs", site)),
        }
    }

    pub(super) fn each(&mut self, each: &Each) -> Flow {
        let source = self.expr(&each.items)?;
        let Term::Known(source) = &source else {
            return Err(self.refuse("a loop over anything but a constant range", each.site));
        };
        let items = Items::of_loop(source).map_err(|error| self.fail(error, each.site))?;
        let (fork, mut breaks) = (self.fork(), Vec::new());
        let last = self.unroll(each, items, &mut breaks);
        self.join(fork, breaks, last).map_err(|stop| match stop {
            Stop::Error(error) => self.code.place(error, each.site).into(),
            Stop::Diverged => Stop::Diverged,
        })
    }

    fn unroll(&mut self, each: &Each, mut items: Items, breaks: &mut Vec<Edge>) -> Flow {
        let accumulation = operators::accumulation(each.kind);
        let mut total = accumulation.map_or(Term::UNIT, |(_, none)| Term::Known(Value::Int(none)));
        while let Some(item) = items.next(self.run)? {
            self.run.cx.budget.step()?;
            self.store(each.variable, Variable::set_to(Term::Known(item)))?;
            let fork = self.fork();
            let round = self.expr(&each.body).and_then(|term| match accumulation {
                Some((op, _)) => self.binary(op, [total.clone(), term], each.term_site),
                None => Ok(Term::UNIT),
            });
            for exit in &mut self.exits[fork.exits..] {
                if matches!(exit.kind, ExitKind::Continue | ExitKind::BareBreak) {
                    exit.edge.term = total.clone();
                }
            }
            let continues = self.take_exits(fork, &[ExitKind::Continue]);
            let round = self.join(fork, continues, round);
            breaks.extend(self.take_exits(fork, &[ExitKind::Break, ExitKind::BareBreak]));
            total = round?;
        }
        Ok(total)
    }
}
