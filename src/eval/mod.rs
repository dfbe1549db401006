//! The tree walker, which evaluates the resolved tree by recursion. It is the reference for the
//! other back ends.
//!
//! Start with `Walker::eval` below, which has an arm for each kind of expression. The arms are in
//! `operations` (operators and conditions), `control` (branches and loops), `calls` and `lists`.
//! They decide only what is evaluated and when: what an operation means is in `value`. `leaves`
//! reads the simplest operands in place, for speed.
//!
//! A `break`, a `continue`, a `return` and an error all unwind in one way: the walker stores the
//! reason, and gives `Err(Unwinding)` until a loop or a call catches it.

mod calls;
mod control;
mod leaves;
mod lists;
mod operations;

use std::mem;
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::ir::{Deep, Expr, Function, SiteId, Slot};
use crate::limits::stack::Gauge;
use crate::value::{Callback, Caller, Closure, Code, Instance, Run, Stack, Value};

pub(crate) struct TreeWalker;

impl Caller for TreeWalker {
    fn run_top_level(
        &self,
        run: &Run,
        instance: &Rc<Instance>,
        stack: &mut Stack,
    ) -> Result<Value> {
        let function = &instance.code.functions[0];
        let env = &Env { base: 0, function, instance, closure: None };
        Walker::with(run, stack, env, |walker| walker.run_body(env))
    }

    fn with_callback(
        &self,
        run: &Run,
        closure: &Rc<Closure>,
        stack: &mut Stack,
        work: &mut dyn FnMut(&mut Callback) -> Result<Value>,
    ) -> Result<Value> {
        let function = closure.function();
        let env = &Env { base: 0, function, instance: &closure.instance, closure: Some(closure) };
        let size = function.slot_names.len();
        stack.ensure(size, run)?;
        Walker::with(run, stack, env, |walker| {
            work(&mut |arguments| {
                run.call_closure(closure, function, arguments.len(), || {
                    walker.stack.fill(0, arguments);
                    closure.fill_frame(function, &mut walker.stack.slots, arguments.len());
                    let value = walker.run_body(env)?;
                    walker.stack.release(0, size);
                    Ok(value)
                })
            })
        })
    }
}

/// The environment of one call, passed down the tree.
struct Env<'a> {
    /// Where its variables start on the stack.
    base: usize,
    function: &'a Function,
    instance: &'a Rc<Instance>,
    /// `None` at the top level.
    closure: Option<&'a Rc<Closure>>,
}

impl<'a> Env<'a> {
    fn code(&self) -> &'a Code {
        &self.instance.code
    }
}

/// Why evaluation is leaving an expression without a value.
#[derive(Default)]
enum Unwind {
    #[default]
    Continue,
    Break(Option<Value>),
    Return(Value),
    Failure(Error),
}

/// Says that [`Walker::reason`] is set. Being empty, it lets a [`Flow`] return in two registers.
struct Unwinding;

type Flow<T = Value> = std::result::Result<T, Unwinding>;

struct Walker<'r> {
    run: &'r Run<'r>,
    stack: Stack,
    /// The first slot that no frame and no argument uses.
    top: usize,
    reason: Unwind,
    gauge: Gauge,
}

impl Walker<'_> {
    /// Lends `stack` to a walker, whose first frame is that of `env`.
    fn with<T>(run: &Run, stack: &mut Stack, env: &Env, work: impl FnOnce(&mut Walker) -> T) -> T {
        let mut walker = Walker {
            run,
            stack: mem::take(stack),
            top: env.function.slot_names.len(),
            reason: Unwind::default(),
            gauge: Gauge::new(),
        };
        let result = work(&mut walker);
        *stack = walker.stack;
        result
    }

    #[inline(always)]
    fn run_body(&mut self, env: &Env) -> Result<Value> {
        self.eval_operation(&env.function.body, env).or_else(|Unwinding| self.catch_return())
    }

    /// Each arm is a call of its own, so that the dispatch itself stays small.
    fn eval(&mut self, expr: &Expr, env: &Env) -> Flow {
        match expr {
            Expr::Literal(literal) => Ok(env.instance.literal(*literal)),
            Expr::Local(slot) => Ok(self.variable(*slot, env).duplicate()),
            Expr::Checked(slot, site) => self.checked(*slot, *site, env),
            Expr::Unset(slot) => self.unset(*slot, env),
            Expr::Assign(slot, value) => self.assignment_value(*slot, value, env),
            Expr::Default(slot, value) => self.default(*slot, value, env),
            Expr::Unary(op, operand, site) => self.unary(*op, operand, *site, env),
            Expr::Binary(op, operands, site) => self.binary(*op, operands, *site, env),
            Expr::Logic { decided_by, operands, mask } => {
                self.logic(*decided_by, operands, *mask, env)
            }
            Expr::List(items, site) => self.list(items, *site, env),
            Expr::Repeat(operands, site) => self.repeat(operands, *site, env),
            Expr::Range { bounds, inclusive, site } => self.range(bounds, *inclusive, *site, env),
            Expr::Index(operands, site) => self.index(operands, *site, env),
            Expr::Store(operands, site) => self.store(operands, *site, env),
            Expr::Closure(index, site) => self.closure(*index, *site, env),
            Expr::Call(call) => self.call(call, env),
            Expr::Builtin(id, arguments, site) => self.builtin(*id, arguments, *site, env),
            Expr::Sequence(statements, last) => self.sequence(statements, last, env),
            Expr::If(branches, otherwise) => self.conditional(branches, otherwise, env),
            Expr::Loop(inner) => self.while_loop(inner, env),
            Expr::Each(each) => self.for_loop(each, env),
            Expr::Break(value) => self.break_loop(value.as_deref(), env),
            Expr::Continue => self.unwind(Unwind::Continue),
            Expr::Return(value) => self.return_value(value, env),
            Expr::Fail(kind, message, site) => self.raise(*kind, message, *site, env),
            Expr::Deep(Deep(inner)) => self.eval_with_stack_room(inner, env),
        }
    }

    /// [`eval`](Walker::eval), with the commonest operands decided in line.
    #[inline(always)]
    fn operand(&mut self, expr: &Expr, env: &Env) -> Flow {
        match self.leaf(expr, env) {
            Some(leaf) => Ok(leaf.into()),
            None => self.eval_operation(expr, env),
        }
    }

    /// [`eval`](Walker::eval), where an operator or an index is the likeliest.
    #[inline(always)]
    fn eval_operation(&mut self, expr: &Expr, env: &Env) -> Flow {
        match expr {
            Expr::Binary(op, operands, site) => self.binary(*op, operands, *site, env),
            Expr::Index(operands, site) => self.index(operands, *site, env),
            _ => self.eval(expr, env),
        }
    }

    /// Evaluates `expr` for its effects alone.
    #[inline(always)]
    fn exec(&mut self, expr: &Expr, env: &Env) -> Flow<()> {
        match expr {
            Expr::Assign(slot, value) => self.assign(*slot, value, env),
            Expr::If(branches, otherwise) => self.exec_conditional(branches, otherwise, env),
            Expr::Store(operands, site) => self.store(operands, *site, env).map(Value::discard),
            _ => self.eval(expr, env).map(Value::discard),
        }
    }

    #[inline(never)]
    fn eval_with_stack_room(&mut self, expr: &Expr, env: &Env) -> Flow {
        if self.gauge.is_low() { self.eval_on_new_stack(expr, env) } else { self.eval(expr, env) }
    }

    #[cold]
    #[inline(never)]
    fn eval_on_new_stack(&mut self, expr: &Expr, env: &Env) -> Flow {
        let (run, gauge) = (self.run, self.gauge);
        let flow = run.on_new_stack(|| {
            self.gauge = Gauge::new();
            self.eval(expr, env)
        });
        self.gauge = gauge;
        flow.unwrap_or_else(|error| self.unwind(Unwind::Failure(error)))
    }

    #[inline(always)]
    fn variable(&self, slot: Slot, env: &Env) -> &Value {
        &self.stack.slots[env.base + slot as usize]
    }

    #[inline(always)]
    fn set_variable(&mut self, slot: Slot, value: Value, env: &Env) {
        self.stack.slots[env.base + slot as usize].set(value);
    }

    #[inline(never)]
    fn checked(&mut self, slot: Slot, site: SiteId, env: &Env) -> Flow {
        match self.variable(slot, env) {
            Value::Unset => self.unwind(Unwind::Failure(env.code().unset_variable(site))),
            value => Ok(value.duplicate()),
        }
    }

    #[inline(never)]
    fn unset(&mut self, slot: Slot, env: &Env) -> Flow {
        self.set_variable(slot, Value::Unset, env);
        Ok(Value::Nothing)
    }

    #[inline(always)]
    fn assign(&mut self, slot: Slot, value: &Expr, env: &Env) -> Flow<()> {
        let value = self.eval_operation(value, env)?;
        self.set_variable(slot, value, env);
        Ok(())
    }

    #[inline(never)]
    fn assignment_value(&mut self, slot: Slot, value: &Expr, env: &Env) -> Flow {
        self.assign(slot, value, env)?;
        Ok(self.variable(slot, env).duplicate())
    }

    #[inline(never)]
    fn default(&mut self, slot: Slot, value: &Expr, env: &Env) -> Flow {
        if matches!(self.variable(slot, env), Value::Unset) {
            self.assign(slot, value, env)?;
        }
        Ok(Value::Nothing)
    }

    #[inline(never)]
    fn unwind<T>(&mut self, reason: Unwind) -> Flow<T> {
        self.reason = reason;
        Err(Unwinding)
    }

    /// Passes on a result, placing a failure at `site`.
    #[inline(always)]
    fn at<T>(&mut self, result: Result<T>, site: SiteId, env: &Env) -> Flow<T> {
        result.map_err(|error| self.fail(error, site, env))
    }

    /// [`at`](Walker::at), for an operation on values, which may have raised warnings.
    #[inline(always)]
    fn finish<T>(&mut self, result: Result<T>, site: SiteId, env: &Env) -> Flow<T> {
        let flow = self.at(result, site, env);
        self.with_warnings(flow, site, env)
    }

    #[inline(always)]
    fn with_warnings<T>(&mut self, flow: Flow<T>, site: SiteId, env: &Env) -> Flow<T> {
        if self.run.cx.budget.warnings.any_pending()
            && let Err(error) = env.code().place_warnings(site, self.run)
            && flow.is_ok()
        {
            return self.unwind(Unwind::Failure(error));
        }
        flow
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, error: Error, site: SiteId, env: &Env) -> Unwinding {
        self.reason = Unwind::Failure(env.code().place(error, site));
        Unwinding
    }
}
