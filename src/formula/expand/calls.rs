//! Calls. A script's function is inlined, and a host function is called in each row.

use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use super::control::ExitKind;
use super::term::{Frame, Term, Variable};
use super::{Expander, Flow, Stop};
use crate::builtins::naming::Header;
use crate::builtins::{self, naming};
use crate::error::Result;
use crate::formula::call::Callee;
use crate::formula::numbers::Number;
use crate::ir::{Call, Function, SiteId};
use crate::value::{Arity, Instance, Native, NativeKind, Value};

const RECURSION: &str = "a function that calls itself";

/// More nested calls of one function than this count as recursion. A few are allowed for
/// higher-order functions, as in `twice(g, x)` where `g` uses `twice` too.
const MAX_ACTIVE_CALLS: usize = 8;

pub(super) struct Closure {
    instance: Rc<Instance>,
    function: usize,
    captured: Vec<Variable>,
    /// How many calls of it are in progress.
    active_calls: usize,
}

impl Expander<'_> {
    pub(super) fn define(&mut self, index: u32) -> Flow {
        let function = index as usize;
        let code = Arc::clone(&self.code);
        let captures = &code.functions[function].captures;
        self.charge_copies(1 + captures.len())?;
        let captured = captures.iter().map(|from| self.frame[from.from as usize].clone()).collect();
        self.closures.push(Closure {
            instance: Rc::clone(&self.instance),
            function,
            captured,
            active_calls: 0,
        });
        Ok(Term::Closure(self.closures.len() - 1))
    }

    pub(super) fn call(&mut self, Call { callee, arguments, site }: &Call) -> Flow {
        let Some(callee) = callee else { return Err(self.refuse(RECURSION, *site)) };
        let (callee, arguments) = (self.expr(callee)?, self.exprs(arguments)?);
        match (&callee, callee.sample()) {
            (Term::Closure(closure), _) => self.inline_call(
                *closure,
                arguments.into_iter().map(Variable::set_to).collect(),
                *site,
            ),
            (_, Some(Value::Native(native))) => self.native(&native, &arguments, *site),
            (_, Some(other)) => Err(self.code.not_callable(&other, *site).into()),
            (_, None) => Err(self.refuse(callee.kind(), *site)),
        }
    }

    /// A call of [`naming::CALL`] with these `operands`.
    pub(super) fn named_call(&mut self, operands: Vec<Term>, site: SiteId) -> Flow {
        if let [Term::Known(Value::Native(native)), Term::Known(labels), given @ ..] = &operands[..]
            && let Some(header) = Header::of_host(&native.signature)
        {
            let order = naming::arrange(&header, &naming::split(labels), given.len());
            let order = order.map_err(|error| self.code.place(error, site))?;
            let term = |(position, at): (usize, Option<usize>)| {
                at.map_or_else(
                    || Term::Known(native.signature.default(position)),
                    |at| given[at].clone(),
                )
            };
            return self.native(
                native,
                &order.into_iter().enumerate().map(term).collect::<Vec<_>>(),
                site,
            );
        }
        let [Term::Closure(closure), Term::Known(labels), given @ ..] = &operands[..] else {
            return Err(self.refuse("named arguments here", site));
        };
        let Closure { instance, function, .. } = &self.closures[*closure];
        let function = &instance.code.functions[*function];
        let header = Header::of_function(function, instance.code.signature(function));
        let order = naming::arrange(&header, &naming::split(labels), given.len());
        let order = order.map_err(|error| self.code.place(error, site))?;
        let variable = |at: Option<usize>| {
            at.map_or(Variable::UNSET, |at| Variable::set_to(given[at].clone()))
        };
        self.inline_call(*closure, order.into_iter().map(variable).collect(), site)
    }

    fn inline_call(&mut self, closure: usize, arguments: Vec<Variable>, site: SiteId) -> Flow {
        if self.closures[closure].active_calls == MAX_ACTIVE_CALLS {
            return Err(self.refuse(RECURSION, site));
        }
        let (code, run) = (Arc::clone(&self.code), self.run);
        let instance = Rc::clone(&self.closures[closure].instance);
        let function = &instance.code.functions[self.closures[closure].function];
        let frame = self.frame_for(function, closure, arguments);
        let frame = frame.map_err(|error| code.place(error, site))?;

        let (fork, outer_frame) = (self.fork(), mem::replace(&mut self.frame, frame));
        self.closures[closure].active_calls += 1;
        self.callers.push((Arc::clone(&code), site));
        let last = run.one_call_deeper(|| self.expr_of(&instance, &function.body));
        self.callers.pop();
        self.closures[closure].active_calls -= 1;

        let returns = self.take_exits(fork, &[ExitKind::Return]);
        let term = self.join(fork, returns, last);
        self.frame = outer_frame;
        term.map_err(|stop| match stop {
            Stop::Error(error) => code.place_call(error, site).into(),
            Stop::Diverged => Stop::Diverged,
        })
    }

    fn frame_for(
        &mut self,
        function: &Function,
        closure: usize,
        arguments: Vec<Variable>,
    ) -> Result<Frame> {
        let arity = Arity { least: function.required, most: function.parameters.len() };
        if !arity.accepts(arguments.len()) {
            let (name, signature) =
                (function.shown_name(), self.closures[closure].instance.code.signature(function));
            return Err(arity.mismatch(name, &signature, arguments.len()));
        }
        self.run.cx.budget.step()?;
        self.run.check_depth()?;
        self.charge_copies(function.slot_names.len())?;
        let mut variables = arguments;
        variables.resize(function.slot_names.len(), Variable::UNSET);
        for (capture, variable) in function.captures.iter().zip(&self.closures[closure].captured) {
            variables[capture.to as usize] = variable.clone();
        }
        if let Some(slot) = function.self_slot {
            variables[slot as usize] = Variable::set_to(Term::Closure(closure));
        }
        Ok(variables.into())
    }

    fn native(&mut self, native: &Native, arguments: &[Term], site: SiteId) -> Flow {
        let (Native { signature, kind, .. }, name) = (native, &native.signature.name);
        if !signature.arity.accepts(arguments.len()) {
            return Err(self.fail(signature.mismatch(arguments.len()), site));
        }
        match kind {
            NativeKind::Builtin { id, .. } => self.builtin(builtins::get(*id), arguments, site),
            NativeKind::HostFloats(function) => {
                self.run.cx.budget.step()?;
                let callee = Callee::Host(Arc::clone(function));
                Ok(Term::Number(Number::float(self.call_in_each_row(callee, arguments, site)?.0)))
            }
            NativeKind::Host => {
                Err(self
                    .refuse(&format!("`{name}`, which does not take and give `f64` alone"), site))
            }
        }
    }
}
