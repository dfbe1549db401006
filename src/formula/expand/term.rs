//! Symbolic values: what an expression stands for while the inputs are unknown.

use std::rc::Rc;
use std::sync::Arc;

use crate::formula::graph::Graph;
use crate::formula::numbers::Number;
use crate::formula::op::Id;
use crate::value::Value;

#[derive(Clone)]
pub(super) enum Term {
    /// The same in every row. Never a list or a closure.
    Known(Value),
    Number(Number),
    Bool(Id),
    /// A helper function: an index into the expander's closures.
    Closure(usize),
    /// Something that is refused if it is ever used, with a description.
    Unusable(&'static str),
}

#[derive(Clone)]
pub(super) struct Variable {
    pub term: Term,
    /// True in the rows where it has a value.
    pub is_set: Id,
}

/// The variables of one call. Branches share it until one of them assigns.
pub(super) type Frame = Rc<[Variable]>;

impl Term {
    pub const UNIT: Term = Term::Known(Value::Nothing);

    pub fn known(&self) -> Option<&Value> {
        match self {
            Term::Known(value) => Some(value),
            _ => None,
        }
    }

    /// The real number that it is.
    pub fn number(&self, graph: &mut Graph) -> Option<Number> {
        match self {
            Term::Number(number) => Some(*number),
            _ => graph.number(&*self.known()?.as_number()?),
        }
    }

    pub fn truth(&self) -> Option<Id> {
        match self {
            Term::Bool(truth) => Some(*truth),
            _ => self.known()?.as_bool().map(|holds| if holds { Id::TRUE } else { Id::FALSE }),
        }
    }

    /// The kind of value, as it reads in a sentence.
    pub fn kind(&self) -> &'static str {
        match self {
            Term::Known(value) if value.as_number().is_some_and(|number| number.is_complex()) => {
                "a complex number"
            }
            Term::Known(value) => value.kind(),
            Term::Number(_) => "a number",
            Term::Bool(_) => "a boolean",
            Term::Closure(_) => "a function",
            Term::Unusable(description) => description,
        }
    }

    /// A value of the same type. Applying an operator to it gives the language's usual type error.
    pub fn sample(&self) -> Option<Value> {
        match self {
            Term::Known(value) => Some(value.clone()),
            Term::Number(_) => Some(Value::float(f64::NAN)),
            Term::Bool(_) => Some(Value::True),
            Term::Closure(_) | Term::Unusable(_) => None,
        }
    }

    /// This where `test` holds, and `otherwise` elsewhere.
    pub fn or_else(&self, otherwise: &Term, test: Id, graph: &mut Graph) -> Term {
        if self.is_same(otherwise) {
            self.clone()
        } else if let (Some(a), Some(b)) = (self.truth(), otherwise.truth()) {
            Term::Bool(graph.select(test, a, b))
        } else if let (Some(a), Some(b)) = (self.number(graph), otherwise.number(graph)) {
            Term::Number(graph.select_number(test, a, b))
        } else {
            Term::Unusable(match (self, otherwise) {
                (Term::Unusable(description), _) | (_, Term::Unusable(description)) => description,
                (Term::Known(Value::Nothing), _) | (_, Term::Known(Value::Nothing)) => {
                    "a value that some rows lack, as after an `if` without `else`"
                }
                _ => "a value that depends on a condition, and is not always a real number",
            })
        }
    }

    fn is_same(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Closure(a), Term::Closure(b)) => a == b,
            (Term::Known(a), Term::Known(b)) => match (a, b) {
                (Value::Int(a), Value::Int(b)) => a == b,
                (Value::Float(a), Value::Float(b)) => a.get().to_bits() == b.get().to_bits(),
                (Value::BoxedNumber(a), Value::BoxedNumber(b)) => Rc::ptr_eq(a, b),
                (Value::Range(a), Value::Range(b)) => Rc::ptr_eq(a, b),
                (Value::Native(a), Value::Native(b)) => Arc::ptr_eq(a, b),
                (Value::Nothing, Value::Nothing) => true,
                _ => a.as_bool().is_some() && a.as_bool() == b.as_bool(),
            },
            _ => false,
        }
    }
}

impl Variable {
    pub const UNSET: Variable = Variable { term: Term::UNIT, is_set: Id::FALSE };

    pub fn set_to(term: Term) -> Variable {
        Variable { term, is_set: Id::TRUE }
    }

    /// This where `test` holds, and `otherwise` elsewhere.
    pub fn or_else(&self, otherwise: &Variable, test: Id, graph: &mut Graph) -> Variable {
        let term = match (self.is_set, otherwise.is_set) {
            (Id::FALSE, _) => otherwise.term.clone(),
            (_, Id::FALSE) => self.term.clone(),
            _ => self.term.or_else(&otherwise.term, test, graph),
        };
        Variable { term, is_set: graph.select(test, self.is_set, otherwise.is_set) }
    }
}
