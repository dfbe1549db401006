//! Defining and calling functions.

use std::rc::Rc;
use std::{mem, slice};

use super::lists::discard_list;
use super::{Env, Flow, Unwind, Unwinding, Walker};
use crate::builtins;
use crate::error::{Error, Result};
use crate::ir::{BuiltinId, Call, Expr, Function, SiteId};
use crate::value::{Closure, Value};

impl Walker<'_> {
    #[inline(never)]
    pub(super) fn closure(&mut self, index: u32, site: SiteId, env: &Env) -> Flow {
        self.at(
            Closure::define(env.instance, index, &self.stack.slots[env.base..], self.run),
            site,
            env,
        )
    }

    #[inline(never)]
    pub(super) fn call(&mut self, call: &Call, env: &Env) -> Flow {
        let callee = match (&call.callee, env.closure) {
            (None, Some(itself)) => return self.call_closure(itself, env.function, call, env),
            (Some(Expr::Local(slot)), _)
                if let Value::Closure(closure) = self.variable(*slot, env) =>
            {
                Value::Closure(Rc::clone(closure))
            }
            (Some(callee), _) => self.eval(callee, env)?,
            (None, None) => Value::Nothing,
        };
        match callee {
            Value::Closure(closure) => self.call_closure(&closure, closure.function(), call, env),
            other => self.call_other(&other, call, env),
        }
    }

    #[inline(always)]
    fn call_closure(
        &mut self,
        closure: &Rc<Closure>,
        function: &Function,
        call: &Call,
        env: &Env,
    ) -> Flow {
        let (run, given) = (self.run, call.arguments.len());
        let base = self.push_all(&call.arguments, call.site, env)?;
        let top = base + function.slot_names.len();
        if let Err(error) =
            closure.check_call(function, given, run).and_then(|()| self.stack.ensure(top, run))
        {
            return Err(self.fail_call(error, call.site, env));
        }
        self.top = top;
        closure.fill_frame(function, &mut self.stack.slots[base..], given);
        let inner = Env { base, function, instance: &closure.instance, closure: Some(closure) };
        let flow = run.one_call_deeper(
            #[inline(always)]
            || match self.gauge.is_low() {
                true => self.eval_on_new_stack(&function.body, &inner),
                false => self.body(&function.body, &inner),
            },
        );
        self.pop_to(base);
        flow.or_else(|Unwinding| {
            self.catch_return().map_err(|error| self.fail_call(error, call.site, env))
        })
    }

    /// [`eval`](Walker::eval), where a choice or an operator is the likeliest.
    #[inline(always)]
    fn body(&mut self, body: &Expr, env: &Env) -> Flow {
        let body = match body {
            Expr::If(branches, otherwise) => self.choose(branches, otherwise, env)?,
            _ => body,
        };
        self.operand(body, env)
    }

    #[inline(never)]
    fn call_other(&mut self, callee: &Value, call: &Call, env: &Env) -> Flow {
        let first = self.push_all(&call.arguments, call.site, env)?;
        let Value::Native(native) = callee else {
            return self.unwind(Unwind::Failure(env.code().not_callable(callee, call.site)));
        };
        let result = native.call(self.run, &self.stack.slots[first..self.top]);
        self.pop_to(first);
        let flow = result.map_err(|error| self.fail_call(error, call.site, env));
        self.with_warnings(flow, call.site, env)
    }

    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        id: BuiltinId,
        arguments: &[Expr],
        site: SiteId,
        env: &Env,
    ) -> Flow {
        let (builtin, run) = (builtins::get(id), self.run);
        // One or two arguments need no room on the value stack.
        let result = match arguments {
            [Expr::Local(slot)] => builtin.call(run, slice::from_ref(self.variable(*slot, env))),
            [only] => {
                let argument = self.operand(only, env)?;
                let result = builtin.call(run, slice::from_ref(&argument));
                argument.discard();
                result
            }
            [first, second] => {
                let pair = [self.list_operand(first, env)?, self.operand(second, env)?];
                let result = builtin.call(run, &pair);
                let [first, second] = pair;
                discard_list(first);
                second.discard();
                result
            }
            _ => {
                let first = self.push_all(arguments, site, env)?;
                let result = builtin.call(run, &self.stack.slots[first..self.top]);
                self.pop_to(first);
                result
            }
        };
        let flow = result.map_err(|error| self.fail_call(error, site, env));
        self.with_warnings(flow, site, env)
    }

    /// What a function gives whose body has been left early. The resolver has seen to it that
    /// no `break` or `continue` gets this far.
    #[inline(never)]
    pub(super) fn catch_return(&mut self) -> Result<Value> {
        match mem::take(&mut self.reason) {
            Unwind::Return(value) => Ok(value),
            Unwind::Failure(error) => Err(error),
            Unwind::Break(_) | Unwind::Continue => Ok(Value::Nothing),
        }
    }

    /// Evaluates `exprs` onto the top of the stack, and gives the position of the first.
    #[inline(always)]
    pub(super) fn push_all(&mut self, exprs: &[Expr], site: SiteId, env: &Env) -> Flow<usize> {
        let first = self.top;
        let room = self.stack.ensure(first + exprs.len(), self.run);
        self.at(room, site, env)?;
        for expr in exprs {
            let Ok(value) = self.operand(expr, env) else {
                self.pop_to(first);
                return Err(Unwinding);
            };
            self.stack.slots[self.top].set(value);
            self.top += 1;
        }
        Ok(first)
    }

    #[inline(always)]
    pub(super) fn pop_to(&mut self, top: usize) {
        self.stack.release(top, self.top);
        self.top = top;
    }

    #[cold]
    #[inline(never)]
    fn fail_call(&mut self, error: Error, site: SiteId, env: &Env) -> Unwinding {
        self.reason = Unwind::Failure(env.code().place_call(error, site));
        Unwinding
    }
}
