//! Sequences, branches, loops and the ways out of them.

use std::mem;
use std::ops::ControlFlow;

use super::{Env, Flow, Unwind, Unwinding, Walker};
use crate::error::{Error, ErrorKind};
use crate::ir::{Branch, Each, Expr, Loop, SiteId};
use crate::syntax::ast::BinaryOp;
use crate::value::operators::{self, quick};
use crate::value::{Items, Range, Value};

impl Walker<'_> {
    #[inline(never)]
    pub(super) fn sequence(&mut self, statements: &[Expr], last: &Expr, env: &Env) -> Flow {
        for statement in statements {
            self.exec(statement, env)?;
        }
        self.eval(last, env)
    }

    #[inline(never)]
    pub(super) fn conditional(&mut self, branches: &[Branch], otherwise: &Expr, env: &Env) -> Flow {
        let chosen = self.choose(branches, otherwise, env)?;
        self.operand(chosen, env)
    }

    #[inline(never)]
    pub(super) fn exec_conditional(
        &mut self,
        branches: &[Branch],
        otherwise: &Expr,
        env: &Env,
    ) -> Flow<()> {
        match self.choose(branches, otherwise, env)? {
            Expr::Literal(_) => Ok(()),
            chosen => self.exec_body(chosen, env),
        }
    }

    #[inline(always)]
    pub(super) fn choose<'e>(
        &mut self,
        branches: &'e [Branch],
        otherwise: &'e Expr,
        env: &Env,
    ) -> Flow<&'e Expr> {
        for branch in branches {
            if self.test(&branch.condition, env)? {
                return Ok(&branch.body);
            }
        }
        Ok(otherwise)
    }

    #[inline(never)]
    pub(super) fn while_loop(&mut self, Loop { condition, body, site }: &Loop, env: &Env) -> Flow {
        loop {
            if let Some(condition) = condition
                && !self.test(condition, env)?
            {
                return Ok(Value::Nothing);
            }
            self.at(self.run.cx.budget.step(), *site, env)?;
            if self.exec_body(body, env).is_err()
                && let ControlFlow::Break(value) = self.catch_break()?
            {
                return Ok(value.unwrap_or_default());
            }
        }
    }

    #[inline(never)]
    pub(super) fn for_loop(&mut self, each: &Each, env: &Env) -> Flow {
        let source = match &each.items {
            Expr::Range { bounds, inclusive, site } => {
                let (start, end) = (self.eval(&bounds[0], env)?, self.eval(&bounds[1], env)?);
                if let Some(mut counts) = Range::counted(&start, &end, *inclusive) {
                    return self.iterate(each, env, |_| Ok(counts.next().map(Value::Int)));
                }
                self.finish(Range::between(&start, &end, *inclusive, self.run), *site, env)?
            }
            items => self.eval(items, env)?,
        };
        let mut items = self.at(Items::of_loop(&source), each.site, env)?;
        self.iterate(each, env, |walker| walker.finish(items.next(walker.run), each.site, env))
    }

    fn iterate(
        &mut self,
        each: &Each,
        env: &Env,
        mut next: impl FnMut(&mut Self) -> Flow<Option<Value>>,
    ) -> Flow {
        let accumulation = operators::accumulation(each.kind);
        let mut total = accumulation.map_or(Value::Nothing, |(_, of_none)| Value::Int(of_none));
        while let Some(item) = next(self)? {
            self.set_variable(each.variable, item, env);
            self.at(self.run.cx.budget.step(), each.site, env)?;
            let iteration = match accumulation {
                None => self.exec_body(&each.body, env),
                Some((op, _)) => self.accumulate(op, &mut total, each, env),
            };
            if iteration.is_err()
                && let ControlFlow::Break(value) = self.catch_break()?
            {
                return Ok(value.unwrap_or(total));
            }
        }
        Ok(total)
    }

    #[inline(always)]
    fn exec_body(&mut self, body: &Expr, env: &Env) -> Flow<()> {
        let Expr::Sequence(statements, last) = body else { return self.exec(body, env) };
        for statement in statements {
            self.exec(statement, env)?;
        }
        self.exec(last, env)
    }

    #[inline(always)]
    fn accumulate(&mut self, op: BinaryOp, total: &mut Value, each: &Each, env: &Env) -> Flow<()> {
        let term = self.eval_operation(&each.body, env)?;
        let quick = match op {
            BinaryOp::Add => quick::binary(BinaryOp::Add, &*total, &term),
            _ => quick::binary(op, &*total, &term),
        };
        let joined = match quick {
            Some(joined) => joined,
            None => {
                self.finish(operators::binary(op, total, &term, self.run), each.term_site, env)?
            }
        };
        term.discard();
        total.set(joined);
        Ok(())
    }

    /// Takes a `break` or a `continue` for the current loop, and lets any other exit pass.
    fn catch_break(&mut self) -> Flow<ControlFlow<Option<Value>>> {
        match mem::take(&mut self.reason) {
            Unwind::Continue => Ok(ControlFlow::Continue(())),
            Unwind::Break(value) => Ok(ControlFlow::Break(value)),
            other => self.unwind(other),
        }
    }

    #[inline(never)]
    pub(super) fn break_loop(&mut self, value: Option<&Expr>, env: &Env) -> Flow {
        let value = value.map(|value| self.eval(value, env)).transpose()?;
        self.unwind(Unwind::Break(value))
    }

    #[inline(never)]
    pub(super) fn return_value(&mut self, value: &Expr, env: &Env) -> Flow {
        self.reason = Unwind::Return(self.operand(value, env)?);
        Err(Unwinding)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn raise(
        &mut self,
        kind: ErrorKind,
        message: &str,
        site: SiteId,
        env: &Env,
    ) -> Flow {
        self.at(Err(Error::new(kind, message)), site, env)
    }
}
