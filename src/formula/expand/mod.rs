//! Partial evaluation: runs a script on unknown inputs, and records the remaining work in a graph.
//!
//! Start with `Expander::expand_expr`, which gives a [`Term`] (`term.rs`) for each kind of
//! expression. It leaves the work to `operations.rs`, `control.rs` and `calls.rs`.
//! `refusals.rs` has the errors for what a formula cannot do.

mod calls;
mod control;
mod operations;
mod refusals;
mod term;

use std::collections::HashMap;
use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use super::graph::Graph;
use super::numbers::Number;
use super::op::Id;
use super::{Library, TopLevel};
use crate::error::{Error, Result, Span};
use crate::ir::{Deep, Expr, SiteId, Slot};
use crate::value::heap::Held;
use crate::value::{Code, Instance, Run};
use calls::Closure;
use control::{Exit, ExitKind};
use term::{Frame, Term, Variable};

/// The most operations in a graph.
const MAX_NODES: usize = 1 << 18;

/// The memory that is counted for one node, or for one copy of a variable.
const BYTES_PER_ITEM: usize = 64;

/// Limits on the copies that compiling makes, and on the expressions that it visits.
const MAX_COPIES: usize = 1 << 21;
const MAX_VISITS: usize = 1 << 23;

const VISITS_PER_POLL: usize = 1024;

/// Why an expression has no term.
enum Stop {
    /// No row gets past it: each has left by a `return`, a `break` or a `continue`, or has failed.
    Diverged,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

type Flow<T = Term> = std::result::Result<T, Stop>;

struct Expander<'a> {
    library: &'a Library<'a>,
    /// The library's definitions that have been expanded.
    defined: HashMap<usize, Term>,
    /// The script's code, or that of the definition that is being expanded.
    code: Arc<Code>,
    instance: Rc<Instance>,
    run: &'a Run<'a>,
    graph: Graph,
    frame: Frame,
    closures: Vec<Closure>,
    /// The calls of helper functions in progress, outermost first.
    callers: Vec<(Arc<Code>, SiteId)>,
    /// The pending `return`s, `break`s and `continue`s, which their function or loop will join.
    exits: Vec<Exit>,
    /// The error of the latest branch that fails in every row that takes it.
    failure: Option<Error>,
    visits: usize,
    /// The variables, arguments and call sites copied so far.
    copies: usize,
}

/// Gives the graph, and the node of the script's value.
pub(super) fn expand<'a>(
    script: TopLevel,
    inputs: &[Option<Slot>],
    library: &'a Library<'a>,
    run: &'a Run<'a>,
) -> Result<(Graph, Id)> {
    let code = script.code;
    let mut graph = Graph::new();
    let inputs = inputs.iter().enumerate().filter_map(|(position, slot)| {
        Some(((*slot)?, Term::Number(Number::float(graph.input(position)))))
    });
    let inputs = inputs.collect();
    let mut expander = Expander {
        library,
        defined: HashMap::new(),
        code: Arc::clone(code),
        instance: Instance::new(Arc::clone(code), Held::default()),
        run,
        graph,
        frame: Frame::default(),
        closures: Vec::new(),
        callers: Vec::new(),
        exits: Vec::new(),
        failure: None,
        visits: 0,
        copies: 0,
    };
    let result = match expander.top_level(script, inputs) {
        Ok(term) => expander.result(&term),
        Err(Stop::Error(error)) => Err(error),
        Err(Stop::Diverged) => {
            Err(expander.failure.take().unwrap_or_else(|| refusals::result("`()`")))
        }
    };
    let whole = Span::new(0, code.source.text.trim_end().len());
    let result = result.map_err(|error| error.at(whole).in_source(&code.source))?;
    Ok((expander.graph, result))
}

impl Expander<'_> {
    /// Expands a script or a definition, and leaves its frame as the current one.
    fn top_level(&mut self, script: TopLevel, mut supplied: Vec<(Slot, Term)>) -> Flow {
        let run = self.run;
        for (slot, index) in script.needs {
            supplied.push((*slot, run.with_stack_room(|| Ok(self.definition(*index)))??));
        }
        let function = &script.code.functions[0];
        let mut variables = vec![Variable::set_to(Term::UNIT); function.slot_names.len()];
        for (slot, term) in supplied {
            variables[slot as usize] = Variable::set_to(term);
        }
        self.frame = variables.into();
        self.expr_of(&Instance::new(Arc::clone(script.code), Held::default()), &function.body)
    }

    fn definition(&mut self, index: usize) -> Flow {
        let Some((script, slot)) = (self.library)(index) else {
            return Ok(Term::Unusable("a constant that is no number"));
        };
        if !self.defined.contains_key(&index) {
            self.top_level(script, Vec::new())?;
            self.defined.insert(index, self.frame[slot as usize].term.clone());
        }
        Ok(self.defined[&index].clone())
    }

    /// Expands an expression of the code of `instance`.
    fn expr_of(&mut self, instance: &Rc<Instance>, expr: &Expr) -> Flow {
        let outer = mem::replace(&mut self.instance, Rc::clone(instance));
        self.code = Arc::clone(&instance.code);
        let term = self.expr(expr);
        (self.code, self.instance) = (Arc::clone(&outer.code), outer);
        term
    }

    fn result(&mut self, term: &Term) -> Result<Id> {
        let number = term.number(&mut self.graph).map(|number| number.value);
        number.or(term.truth()).ok_or_else(|| refusals::result(term.kind()))
    }

    fn expr(&mut self, expr: &Expr) -> Flow {
        self.visit()?;
        let run = self.run;
        run.with_stack_room(|| Ok(self.expand_expr(expr)))?
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Flow<Vec<Term>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn expand_expr(&mut self, expr: &Expr) -> Flow {
        match expr {
            Expr::Literal(literal) => Ok(Term::Known(self.instance.literal(*literal))),
            Expr::Local(slot) => Ok(self.frame[*slot as usize].term.clone()),
            Expr::Checked(slot, site) => self.checked(*slot, *site),
            Expr::Unset(slot) => self.store(*slot, Variable::UNSET).map(|()| Term::UNIT),
            Expr::Assign(slot, value) => self.assign(*slot, value),
            Expr::Default(slot, value) => match self.frame[*slot as usize].is_set {
                Id::FALSE => self.assign(*slot, value),
                _ => Ok(Term::UNIT),
            },
            Expr::Unary(op, operand, site) => {
                let operand = self.expr(operand)?;
                self.unary(*op, operand, *site)
            }
            Expr::Binary(op, operands, site) => {
                let operands = [self.expr(&operands[0])?, self.expr(&operands[1])?];
                self.binary(*op, operands, *site)
            }
            Expr::Logic { decided_by, operands, .. } => self.logic(*decided_by, operands),
            Expr::Range { bounds, inclusive, site } => self.range(bounds, *inclusive, *site),
            Expr::Closure(index, _) => self.define(*index),
            Expr::Call(call) => self.call(call),
            Expr::Builtin(id, arguments, site) => self.builtin_call(*id, arguments, *site),
            Expr::Sequence(statements, last) => {
                statements.iter().try_for_each(|statement| self.expr(statement).map(drop))?;
                self.expr(last)
            }
            Expr::If(branches, otherwise) => self.conditional(branches, otherwise),
            Expr::Each(each) => self.each(each),
            Expr::Break(None) => self.leave(ExitKind::BareBreak, None),
            Expr::Break(Some(value)) => self.leave(ExitKind::Break, Some(value)),
            Expr::Continue => self.leave(ExitKind::Continue, None),
            Expr::Return(value) => self.leave(ExitKind::Return, Some(value)),
            Expr::Fail(kind, message, site) => Err(self.fail(Error::new(*kind, &**message), *site)),
            Expr::Deep(Deep(inner)) => self.expr(inner),
            Expr::Loop(repetition) => Err(self.refuse("a loop of unknown length", repetition.site)),
            Expr::List(_, site)
            | Expr::Repeat(_, site)
            | Expr::Index(_, site)
            | Expr::Store(_, site) => Err(self.refuse("a list", *site)),
        }
    }

    fn checked(&mut self, slot: Slot, site: SiteId) -> Flow {
        let Variable { term, is_set } = self.frame[slot as usize].clone();
        if is_set == Id::FALSE {
            return Err(self.fail(self.code.unset_variable(site), site));
        }
        let is_unset = self.graph.not(is_set);
        self.graph.bail_out_if(is_unset);
        Ok(term)
    }

    fn assign(&mut self, slot: Slot, value: &Expr) -> Flow {
        let term = self.expr(value)?;
        self.store(slot, Variable::set_to(term.clone()))?;
        Ok(term)
    }

    fn store(&mut self, slot: Slot, variable: Variable) -> Flow<()> {
        if Rc::strong_count(&self.frame) > 1 {
            self.charge_copies(self.frame.len())?;
        }
        Rc::make_mut(&mut self.frame)[slot as usize] = variable;
        Ok(())
    }

    fn visit(&mut self) -> Result<()> {
        self.visits += 1;
        if self.visits.is_multiple_of(VISITS_PER_POLL) {
            self.run.cx.budget.poll_now()?;
        }
        self.charge_copies(0)
    }

    fn charge_copies(&mut self, count: usize) -> Result<()> {
        self.copies += count;
        let nodes = self.graph.nodes.len();
        if nodes > MAX_NODES || self.copies > MAX_COPIES || self.visits > MAX_VISITS {
            return Err(refusals::too_large());
        }
        self.run.heap.allow((nodes + self.copies) * BYTES_PER_ITEM)
    }
}
