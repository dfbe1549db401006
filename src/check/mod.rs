//! Finds the mistakes in a script from the kinds of its inputs, without running it.
//!
//! The resolved tree is evaluated on `types` in place of values, down every branch. An operator is
//! tried on stand-ins for its operands, so that its rules and its errors stand in one place.
//! `calls` does the like for functions. Whatever is not known passes.

mod calls;
mod types;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result, Warning, WarningKind};
use crate::ir::{Condition, Deep, Each, Expr, SiteId, Slot, Spelling};
use crate::limits::stack::deeper;
use crate::syntax::ast::{BinaryOp, EachKind};
use crate::value::{self, Code, Items, Map, Range, Run, Value, operators};
use types::Fuel;
pub(crate) use types::{Known, Type};

/// The parts of samples and scripts that one check may look at: well under a second's worth.
const FUEL: usize = 2_000_000;

/// What trying an operation counts as.
const TRIAL_FUEL: usize = 20;

pub(crate) struct Checker<'a> {
    /// It pays for the trials.
    run: &'a Run<'a>,
    fuel: Fuel,
    pub errors: Vec<Error>,
    pub warnings: Vec<Warning>,
    /// Each path that is read, and whether all that lies under it is.
    paths: BTreeMap<Rc<str>, bool>,
    /// Whether a list or a map is changed in place. Any may be the same one, so the script must be
    /// checked again with this set from the start, which makes their contents unknown.
    pub mutates: bool,
    /// The functions that are being checked.
    active: Vec<(*const Code, u32)>,
}

/// The variables of one call. Each has every type that it has been given so far.
pub(crate) struct Frame<'a> {
    code: &'a Arc<Code>,
    function: u32,
    pub slots: Vec<Known>,
    returned: Type,
    /// Counts the times that a variable has gained a type, and the `break`s with a value.
    widenings: usize,
    breaks: usize,
}

impl<'a> Frame<'a> {
    pub fn new(code: &'a Arc<Code>, function: u32) -> Frame<'a> {
        let slots = vec![Known::default(); code.functions[function as usize].slot_names.len()];
        Frame { code, function, slots, returned: Type::Never, widenings: 0, breaks: 0 }
    }
}

impl<'a> Checker<'a> {
    pub fn new(run: &'a Run<'a>, mutates: bool) -> Checker<'a> {
        let (errors, warnings, paths, active) = Default::default();
        Checker { run, fuel: Fuel(FUEL.into()), errors, warnings, paths, mutates, active }
    }

    /// What a sample tells. If it is an input's, its name starts the paths into it.
    pub fn sample(&self, value: &Value, input: Option<&str>) -> Known {
        Known {
            ty: Type::of(value, &self.fuel).or_unknown(),
            value: None,
            path: input.map(Rc::from),
        }
    }

    /// The type of what the function of a `frame` gives.
    pub fn body(&mut self, frame: &mut Frame) -> Type {
        let last = self.operand(&frame.code.functions[frame.function as usize].body, frame);
        last.ty.join(&frame.returned, &self.fuel)
    }

    /// The paths that are read, or `None` if the check did not get to the end.
    pub fn paths(&self) -> Option<Vec<String>> {
        let leads_on = |path: &str| {
            let start: Rc<str> = format!("{path}.").into();
            self.paths.range(start.clone()..).next().is_some_and(|(it, _)| it.starts_with(&*start))
        };
        let read = self.paths.iter().filter(|(path, is_whole)| **is_whole || !leads_on(path));
        self.fuel.burn(0).then(|| read.map(|(path, _)| path.to_string()).collect())
    }

    fn read(&mut self, known: &Known, is_whole: bool) {
        if let Some(path) = &known.path {
            *self.paths.entry(Rc::clone(path)).or_default() |= is_whole;
        }
    }

    /// An expression whose value is used whole.
    fn operand(&mut self, expr: &Expr, frame: &mut Frame) -> Known {
        let known = self.expr(expr, frame);
        self.read(&known, true);
        Known { path: None, ..known }
    }

    fn expr(&mut self, expr: &Expr, frame: &mut Frame) -> Known {
        if !self.fuel.burn(1) {
            return Type::Unknown.into();
        }
        let known = deeper(|| self.form(expr, frame));
        self.read(&known, false);
        if self.mutates { Known { ty: known.ty.opaque(), ..known } } else { known }
    }

    fn form(&mut self, expr: &Expr, frame: &mut Frame) -> Known {
        let (code, run) = (frame.code, self.run);
        let ty = match expr {
            Expr::Literal(literal) => {
                let value = code.literal(*literal);
                return Known {
                    ty: Type::of(&value, &self.fuel).or_unknown(),
                    value: Some(value),
                    path: None,
                };
            }
            Expr::Local(slot) | Expr::Checked(slot, _) => {
                let known = frame.slots[*slot as usize].clone();
                return Known { ty: known.ty.or_unknown(), ..known };
            }
            Expr::Assign(slot, value) | Expr::Default(slot, value) => {
                let known = self.expr(value, frame);
                self.assign(*slot, known.clone(), frame);
                return known;
            }
            Expr::Unary(op, operand, site) => {
                let operands = [self.operand(operand, frame)];
                self.trial(&operands, *site, code, |it| operators::unary(*op, &it[0], run))
            }
            Expr::Binary(op, operands, site) => {
                let operands = operands.each_ref().map(|operand| self.operand(operand, frame));
                let is_compound = code.sites.spelling(*site) == Spelling::Compound;
                self.mutates |=
                    is_compound && matches!(operands[0].ty, Type::List(_) | Type::Unknown);
                self.binary(*op, &operands, *site, code)
            }
            Expr::Logic { operands, .. } => self.logic(operands, frame),
            Expr::List(items, _) => Type::list(self.join_all(items, frame)),
            Expr::Repeat(operands, _) => {
                Type::list(operands.each_ref().map(|it| self.operand(it, frame))[0].ty.clone())
            }
            Expr::Range { bounds, inclusive, site } => {
                let bounds = bounds.each_ref().map(|bound| self.operand(bound, frame));
                self.trial(&bounds, *site, code, |it| {
                    Range::between(&it[0], &it[1], *inclusive, run)
                });
                Type::Range
            }
            Expr::Index(operands, site) => {
                let (whole, index) =
                    (self.expr(&operands[0], frame), self.operand(&operands[1], frame));
                return self.index(whole, index, *site, code);
            }
            Expr::Store(operands, _) => {
                self.mutates = true;
                operands.each_ref().map(|operand| self.operand(operand, frame))[2].ty.clone()
            }
            Expr::Closure(index, site) => self.closure(*index, *site, frame),
            Expr::Call(call) => return self.call(call, frame),
            Expr::Builtin(id, arguments, site) => {
                return self.builtin_call(*id, arguments, *site, frame);
            }
            Expr::Sequence(statements, last) => {
                statements.iter().for_each(|statement| drop(self.expr(statement, frame)));
                return self.expr(last, frame);
            }
            Expr::If(branches, otherwise) => {
                branches.iter().for_each(|branch| self.condition(&branch.condition, frame));
                self.join_all(
                    branches.iter().map(|branch| &branch.body).chain([&**otherwise]),
                    frame,
                )
            }
            Expr::Loop(inner) => self.repeatedly(frame, |checker, frame| {
                inner.condition.iter().for_each(|condition| checker.condition(condition, frame));
                checker.expr(&inner.body, frame);
                Type::Unknown
            }),
            Expr::Each(each) => self.each(each, frame),
            Expr::Break(value) => {
                frame.breaks += value.iter().map(|value| self.operand(value, frame)).count();
                Type::Never
            }
            Expr::Return(value) => {
                frame.returned = self.operand(value, frame).ty.join(&frame.returned, &self.fuel);
                Type::Never
            }
            Expr::Continue | Expr::Fail(..) => Type::Never,
            Expr::Unset(_) => Type::Unknown,
            Expr::Deep(Deep(inner)) => return self.expr(inner, frame),
        };
        ty.into()
    }

    fn join_all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        frame: &mut Frame,
    ) -> Type {
        exprs
            .into_iter()
            .fold(Type::Never, |all, expr| self.operand(expr, frame).ty.join(&all, &self.fuel))
    }

    fn assign(&mut self, slot: Slot, known: Known, frame: &mut Frame) {
        let old = std::mem::take(&mut frame.slots[slot as usize]);
        frame.slots[slot as usize] = if matches!(old.ty, Type::Never) {
            Known { value: None, ..known }
        } else {
            frame.widenings += usize::from(!old.ty.covers(&known.ty));
            let is_elsewhere = old.path != known.path;
            [&old, &known].into_iter().for_each(|it| self.read(it, is_elsewhere));
            let ty = old.ty.join(&known.ty, &self.fuel);
            Known { ty, value: None, path: old.path.filter(|_| !is_elsewhere) }
        };
    }

    /// Checks a loop's `round` until no variable gains a type. Only the last time counts.
    fn repeatedly(
        &mut self,
        frame: &mut Frame,
        round: impl Fn(&mut Self, &mut Frame) -> Type,
    ) -> Type {
        let (errors, warnings, breaks) = (self.errors.len(), self.warnings.len(), frame.breaks);
        loop {
            let widenings = frame.widenings;
            let ty = round(self, frame);
            if frame.widenings == widenings {
                return if frame.breaks == breaks { ty } else { Type::Unknown };
            }
            self.errors.truncate(errors);
            self.warnings.truncate(warnings);
            if !self.fuel.burn(1) {
                return Type::Unknown;
            }
        }
    }

    fn each(&mut self, each: &Each, frame: &mut Frame) -> Type {
        let items = self.expr(&each.items, frame);
        self.read(&items, !matches!(items.ty, Type::List(_)));
        self.trial(std::slice::from_ref(&items), each.site, frame.code, |it| {
            Items::of_loop(&it[0]).map(|_| Value::True)
        });
        let path = items.path.filter(|_| matches!(items.ty, Type::List(_)));
        let item = Known { ty: items.ty.item().unwrap_or(Type::Unknown), value: None, path };
        self.assign(each.variable, item, frame);
        self.repeatedly(frame, |checker, frame| {
            let Some((op, of_none)) = operators::accumulation(each.kind) else {
                checker.expr(&each.body, frame);
                return Type::Unknown;
            };
            let start = Known { value: Some(Value::Int(of_none)), ..Type::plain().into() };
            let operands = [start, checker.operand(&each.body, frame)];
            match checker.binary(op, &operands, each.term_site, frame.code) {
                Type::Number(Some(unit)) if each.kind == EachKind::Sum || unit.is_none() => {
                    Type::Number(Some(unit))
                }
                Type::Number(_) => Type::Number(None),
                _ => Type::Unknown,
            }
        })
    }

    fn condition(&mut self, condition: &Condition, frame: &mut Frame) {
        let test = self.operand(&condition.test, frame);
        self.require_truth(test, condition.site, frame.code);
    }

    fn require_truth(&mut self, test: Known, site: SiteId, code: &Code) {
        let test = if let Type::List(_) = test.ty { Type::list(Type::Bool).into() } else { test };
        self.trial(&[test], site, code, |it| operators::truth(&it[0]).map(Value::bool));
    }

    /// The operands are all booleans, or all lists.
    fn logic(&mut self, operands: &[Condition], frame: &mut Frame) -> Type {
        let mut ty = Type::Unknown;
        for (position, operand) in operands.iter().enumerate() {
            let test = self.operand(&operand.test, frame);
            match (&test.ty, &ty) {
                (Type::List(_), Type::Unknown | Type::List(_)) if position == 0 => {
                    ty = Type::list(Type::Bool)
                }
                (Type::List(_), Type::Unknown | Type::List(_)) => {}
                (Type::Bool, Type::Unknown) => ty = Type::Bool,
                _ => self.require_truth(test, operand.site, frame.code),
            }
        }
        ty
    }

    fn binary(&mut self, op: BinaryOp, operands: &[Known; 2], site: SiteId, code: &Code) -> Type {
        let (run, is_equality) = (self.run, op.is_comparison() && !op.is_ordering());
        match operands {
            _ if is_equality
                && operands.iter().any(|it| matches!(it.value, Some(Value::Nothing))) =>
            {
                Type::Bool
            }
            [base, exponent] if op == BinaryOp::Power && has_varying_unit(base, exponent) => {
                Type::Unknown
            }
            _ => self.trial(operands, site, code, |it| operators::binary(op, &it[0], &it[1], run)),
        }
    }

    /// The type of what `operation` gives for stand-ins. It reports an error that is about their
    /// kinds, and so would come of any values.
    fn trial(
        &mut self,
        operands: &[Known],
        site: SiteId,
        code: &Code,
        operation: impl Fn(&[Value]) -> Result<Value>,
    ) -> Type {
        let attempt = |with_zeros: bool| {
            let stand_in = |(position, it): (usize, &Known)| {
                let is_zero = with_zeros && is_plain(&it.ty);
                it.value
                    .clone()
                    .or_else(|| it.ty.stand_in(if is_zero { 0 } else { position as i64 + 1 }))
            };
            let values: Vec<Value> =
                operands.iter().enumerate().map(stand_in).collect::<Option<_>>()?;
            self.fuel.burn(TRIAL_FUEL).then(|| operation(&values))
        };
        let error = match attempt(false) {
            Some(Ok(value)) => return Type::of(&value, &self.fuel).or_unknown(),
            Some(Err(error))
                if matches!(error.kind(), ErrorKind::Type | ErrorKind::ArgumentCount) =>
            {
                error
            }
            _ => return Type::Unknown,
        };
        // A plain 0 goes with any unit.
        match attempt(true) {
            Some(Ok(_)) => self.warn(error, "this fails unless the plain number is 0", site, code),
            _ => self.errors.push(code.place(error, site)),
        }
        Type::Unknown
    }

    fn warn(&mut self, error: Error, consequence: &str, site: SiteId, code: &Code) {
        let warning = Warning::new(WarningKind::Argument, format!("{error}: {consequence}"));
        let warning = error.help_text().into_iter().fold(warning, Warning::with_help);
        self.warnings.push(warning.placed(code.sites.span(site), &[], &code.source));
    }

    fn index(&mut self, whole: Known, index: Known, site: SiteId, code: &Code) -> Known {
        let name = index.value.as_ref().and_then(Value::as_text);
        let ty = match (&whole.ty, &index.ty, name) {
            (Type::List(_) | Type::Map(_) | Type::Unknown, _, Some(name)) => {
                let ty = self.field(&whole.ty, name, site, code);
                return Known {
                    ty,
                    value: None,
                    path: whole.path.map(|path| format!("{path}.{name}").into()),
                };
            }
            (Type::List(item), Type::Number(_), _) => {
                return Known { ty: item.or_unknown(), ..whole };
            }
            (Type::List(_), Type::List(_) | Type::Range, _) => return whole,
            (Type::Map(fields), Type::Text | Type::Number(_) | Type::Bool, _) => {
                fields.any.or_unknown()
            }
            (Type::Text, Type::Number(_) | Type::Range, _) => Type::Text,
            (Type::Map(_), ..) | (Type::List(_), Type::Text, _) => Type::Unknown,
            _ => {
                let run = self.run;
                self.trial(&[whole.clone(), index], site, code, |it| {
                    value::index(&it[0], &it[1], false, run)
                })
            }
        };
        self.read(&whole, true);
        ty.into()
    }

    fn field(&mut self, whole: &Type, name: &str, site: SiteId, code: &Code) -> Type {
        match whole {
            Type::List(item)
                if matches!(**item, Type::List(_) | Type::Map(_) | Type::Never | Type::Unknown) =>
            {
                Type::list(self.field(item, name, site, code))
            }
            Type::Map(fields) if let Some(ty) = fields.named.get(name) => ty.or_unknown(),
            Type::Map(fields) if !fields.named.is_empty() && self.fuel.burn(fields.named.len()) => {
                let names = fields.named.keys().map(|name| (Value::text(&**name), Value::Nothing));
                let error = Map::from_entries(names).missing(&Value::text(name));
                match code.sites.spelling(site) {
                    Spelling::Optional => self.warn(error, "the sample lacks it", site, code),
                    _ => self.errors.push(
                        code.place(error.about_operand(1, "the sample has no such field"), site),
                    ),
                }
                Type::Unknown
            }
            Type::List(_) => {
                let run = self.run;
                self.trial(&[whole.clone().into(), Type::Text.into()], site, code, |it| {
                    value::index(&it[0], &it[1], false, run)
                })
            }
            _ => Type::Unknown,
        }
    }
}

fn is_plain(ty: &Type) -> bool {
    match ty {
        Type::Number(Some(unit)) => unit.is_none(),
        Type::List(item) => is_plain(item),
        _ => false,
    }
}

/// Whether the unit of a power depends on a value that is not known.
fn has_varying_unit(base: &Known, exponent: &Known) -> bool {
    exponent.value.is_none()
        && !is_plain(&base.ty)
        && matches!(base.ty, Type::Number(_) | Type::List(_))
}
