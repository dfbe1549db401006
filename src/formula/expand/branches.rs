//! Branches and early exits: every way is followed, and where ways meet their values are chosen from.

use std::rc::Rc;

use super::term::{Frame, Term};
use super::{Expander, Flow, Stop};
use crate::formula::node::Id;
use crate::ir::{Branch, Condition, Expr};
use crate::value::{Value, operators};

/// How some rows arrive where ways meet.
pub(super) struct Way {
    /// Tells its rows from those of the ways after it.
    test: Id,
    path: Id,
    frame: Frame,
    pub term: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExitKind {
    Return,
    Break,
    BareBreak,
    Continue,
}

pub(super) struct Exit {
    pub kind: ExitKind,
    pub way: Way,
}

/// The place where ways part.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    path: Id,
    /// How many exits were open there.
    pub exits: usize,
}

impl Expander<'_> {
    pub(super) fn conditional(&mut self, branches: &[Branch], otherwise: &Expr) -> Flow {
        let (fork, mut ways) = (self.fork(), Vec::new());
        let mut follow = || {
            for branch in branches {
                match self.condition(&branch.condition)? {
                    Id::TRUE => return self.expr(&branch.body),
                    Id::FALSE => {}
                    test => ways.extend(self.branch(test, |this| this.expr(&branch.body))?),
                }
            }
            self.expr(otherwise)
        };
        let last = follow();
        self.join(fork, ways, last)
    }

    pub(super) fn logic(&mut self, decided_by: bool, operands: &[Condition]) -> Flow {
        let (fork, mut ways) = (self.fork(), Vec::new());
        let decided = Term::Known(Value::bool(decided_by));
        let mut follow = || {
            for operand in operands {
                let truth = self.condition(operand)?;
                match if decided_by { truth } else { self.graph.not(truth) } {
                    Id::TRUE => return Ok(decided.clone()),
                    Id::FALSE => {}
                    test => ways.extend(self.branch(test, |_| Ok(decided.clone()))?),
                }
            }
            Ok(Term::Known(Value::bool(!decided_by)))
        };
        let last = follow();
        self.join(fork, ways, last)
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

    /// Follows `body` where `test` holds, and goes on with the other rows.
    fn branch(&mut self, test: Id, body: impl FnOnce(&mut Self) -> Flow) -> Flow<Option<Way>> {
        let (path, frame) = (self.graph.path, Rc::clone(&self.frame));
        self.graph.path = self.graph.and(path, test);
        let way = match body(self) {
            Ok(term) => Some(self.way(test, term)),
            Err(Stop::Left) => None,
            Err(error) => return Err(error),
        };
        let others = self.graph.not(test);
        (self.graph.path, self.frame) = (self.graph.and(path, others), frame);
        Ok(way)
    }

    pub(super) fn leave(&mut self, kind: ExitKind, value: Option<&Expr>) -> Flow {
        let term = value.map_or(Ok(Term::UNIT), |value| self.expr(value))?;
        let mut way = self.way(self.graph.path, term);
        if kind == ExitKind::Return {
            way.frame = Frame::default();
        }
        self.pay_for_copies(1)?;
        self.exits.push(Exit { kind, way });
        Err(Stop::Left)
    }

    fn way(&self, test: Id, term: Term) -> Way {
        Way { test, path: self.graph.path, frame: Rc::clone(&self.frame), term }
    }

    pub(super) fn fork(&self) -> Fork {
        Fork { path: self.graph.path, exits: self.exits.len() }
    }

    /// Takes in the exits of these kinds that were made since `fork`.
    pub(super) fn take_exits(&mut self, fork: Fork, kinds: &[ExitKind]) -> Vec<Way> {
        self.visits += self.exits.len() - fork.exits;
        let taken = self.exits.extract_if(fork.exits.., |exit| kinds.contains(&exit.kind));
        taken.map(|exit| exit.way).collect()
    }

    /// Brings `ways` together with the present one, which has ended in `last`.
    pub(super) fn join(&mut self, fork: Fork, mut ways: Vec<Way>, last: Flow) -> Flow {
        let mut term = match last {
            Err(Stop::Left) => {
                let way = ways.pop().ok_or(Stop::Left)?;
                (self.graph.path, self.frame) = (way.path, way.frame);
                way.term
            }
            other => other?,
        };
        for way in ways.iter().rev() {
            self.visit()?;
            term = way.term.or_else(&term, way.test, &mut self.graph);
            self.graph.path = self.graph.or(way.path, self.graph.path);
            if !Rc::ptr_eq(&way.frame, &self.frame) {
                self.pay_for_copies(way.frame.len())?;
                let pairs = way.frame.iter().zip(&*self.frame);
                self.frame = pairs.map(|(a, b)| a.or_else(b, way.test, &mut self.graph)).collect();
            }
        }
        if self.exits.len() == fork.exits {
            self.graph.path = fork.path;
        }
        Ok(term)
    }
}
