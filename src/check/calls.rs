//! Checking calls: of a script's function by its body, and of any other by the kinds it declares.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::types::Closure;
use super::{Checker, Frame, Known, Type, has_varying_unit};
use crate::builtins::{self, Builtin, Kinds, Takes, Yields, naming};
use crate::error::{Error, ErrorKind};
use crate::ir::{BuiltinId, Call, Expr, SiteId};
use crate::value::{Arity, Code, Value};

impl Checker<'_> {
    /// A function is checked with unknown arguments where it is defined, and again at each call.
    pub(super) fn closure(&mut self, index: u32, site: SiteId, frame: &Frame) -> Type {
        let function = &frame.code.functions[index as usize];
        let captured = function.captures.iter().map(|it| frame.slots[it.from as usize].clone());
        let closure = Type::closure(frame.code, index, captured.collect());
        if let Type::Closure(closure) = &closure {
            self.call_closure(
                closure,
                vec![Type::Unknown.into(); function.parameters.len()],
                site,
                frame.code,
            );
        }
        closure
    }

    pub(super) fn call(&mut self, call: &Call, frame: &mut Frame) -> Known {
        let callee = match &call.callee {
            Some(callee) => self.operand(callee, frame).ty,
            None => Type::closure(frame.code, frame.function, Vec::new()),
        };
        let arguments = call.arguments.iter().map(|argument| self.expr(argument, frame)).collect();
        self.apply(&callee, arguments, call.site, frame.code)
    }

    fn apply(
        &mut self,
        callee: &Type,
        arguments: Vec<Known>,
        site: SiteId,
        code: &Arc<Code>,
    ) -> Known {
        match callee {
            Type::Closure(closure) => {
                return self.call_closure(closure, arguments, site, code).into();
            }
            Type::Native(native) if !native.signature.arity.accepts(arguments.len()) => {
                self.errors.push(code.place(native.signature.mismatch(arguments.len()), site));
            }
            Type::Native(native) if let Some(id) = native.builtin() => {
                return self.builtin(builtins::get(id), arguments, site, code);
            }
            Type::Native(native) if let Some(kinds) = Kinds::parse(&native.signature.kinds) => {
                let name = |position: usize| {
                    let named = native
                        .signature
                        .parameters
                        .get(position)
                        .map(|(name, _)| format!("`{name}`"));
                    named.unwrap_or_else(|| format!("argument {}", position + 1))
                };
                return self.declared(
                    &kinds,
                    (&native.signature.name, &name, &native.signature.advice()),
                    arguments,
                    site,
                    code,
                );
            }
            Type::Native(_) => {}
            _ => self.errors.extend(callee.stand_in(1).map(|it| code.not_callable(&it, site))),
        }
        self.unknown_of(&arguments)
    }

    fn unknown_of(&mut self, arguments: &[Known]) -> Known {
        arguments.iter().for_each(|argument| self.read(argument, true));
        Type::Unknown.into()
    }

    fn call_closure(
        &mut self,
        closure: &Closure,
        arguments: Vec<Known>,
        site: SiteId,
        code: &Arc<Code>,
    ) -> Type {
        let function = &closure.code.functions[closure.index as usize];
        let arity = Arity { least: function.required, most: function.parameters.len() };
        let identity = (Arc::as_ptr(&closure.code), closure.index);
        if !arity.accepts(arguments.len()) {
            let signature = closure.code.signature(function);
            self.errors.push(
                code.place(
                    arity.mismatch(function.shown_name(), &signature, arguments.len()),
                    site,
                ),
            );
        }
        let has_fuel = self.fuel.burn(function.slot_names.len() + self.active.len());
        if !arity.accepts(arguments.len()) || self.active.contains(&identity) || !has_fuel {
            return self.unknown_of(&arguments).ty;
        }
        let mut frame = Frame::new(&closure.code, closure.index);
        for (slot, argument) in frame.slots.iter_mut().zip(arguments) {
            *slot = Known { value: None, ..argument };
        }
        for (capture, known) in function.captures.iter().zip(&closure.captured) {
            frame.slots[capture.to as usize] = known.clone();
        }
        let (errors, warnings) = (self.errors.len(), self.warnings.len());
        self.active.push(identity);
        let result = self.body(&mut frame);
        self.active.pop();
        // The author of a rule cannot see into a library, so the call is blamed.
        if closure.code.source.name.is_some() && code.source.name.is_none() {
            let first = self.errors.drain(errors..).next();
            self.warnings.truncate(warnings);
            self.errors.extend(first.map(|error| {
                let message = format!("in `{}`: {error}", function.shown_name());
                code.place(unplaced(&error, message), site)
            }));
        }
        result.or_unknown()
    }

    pub(super) fn builtin_call(
        &mut self,
        id: BuiltinId,
        exprs: &[Expr],
        site: SiteId,
        frame: &mut Frame,
    ) -> Known {
        let (builtin, code) = (builtins::get(id), frame.code);
        let mut arguments: Vec<Known> = exprs.iter().map(|expr| self.expr(expr, frame)).collect();
        let names = &code.functions[frame.function as usize].slot_names;
        match (builtin.name(), exprs) {
            // Only a comprehension's own list has no name.
            ("push", &[Expr::Local(slot), _]) if names[slot as usize].is_empty() => {
                self.read(&arguments[1], true);
                self.assign(slot, Type::list(arguments[1].ty.clone()).into(), frame);
                Type::Unknown.into()
            }
            ("record", _) if let Some(Value::Keys(keys)) = arguments.remove(0).value => {
                self.unknown_of(&arguments);
                let names = keys.iter(0).filter_map(|(_, key)| key.as_text().map(Box::from));
                let named: BTreeMap<_, _> =
                    names.zip(arguments.into_iter().map(|it| it.ty)).collect();
                let any = named.values().fold(Type::Never, |all, ty| all.join(ty, &self.fuel));
                Type::map(named, any).into()
            }
            (naming::CALL, _) => self.named_call(arguments, site, code),
            _ => self.builtin(builtin, arguments, site, code),
        }
    }

    fn named_call(&mut self, mut arguments: Vec<Known>, site: SiteId, code: &Arc<Code>) -> Known {
        let given = arguments.split_off(2);
        let labels = arguments[1].value.as_ref().map(naming::split).unwrap_or_default();
        let header = match &arguments[0].ty {
            Type::Closure(closure) => {
                let function = &closure.code.functions[closure.index as usize];
                naming::Header::of_function(function, closure.code.signature(function))
            }
            Type::Native(native)
                if let Some(header) = naming::Header::of_host(&native.signature) =>
            {
                header
            }
            _ => return self.unknown_of(&given),
        };
        match naming::arrange(&header, &labels, given.len()) {
            Ok(order) => {
                let arranged =
                    order.iter().map(|at| at.map_or(Type::Unknown.into(), |at| given[at].clone()));
                let errors = self.errors.len();
                let result = self.apply(&arguments[0].ty, arranged.collect(), site, code);
                // The labels of arguments that have moved would be at the wrong ones.
                if !order
                    .iter()
                    .enumerate()
                    .all(|(position, at)| at.is_none_or(|at| at == position))
                {
                    for error in &mut self.errors[errors..] {
                        *error = code.place(unplaced(error, error.to_string()), site);
                    }
                }
                result
            }
            Err(error) => {
                self.errors.push(code.place(error, site));
                self.unknown_of(&given)
            }
        }
    }

    fn builtin(
        &mut self,
        builtin: &'static Builtin,
        mut arguments: Vec<Known>,
        site: SiteId,
        code: &Arc<Code>,
    ) -> Known {
        let run = self.run;
        match (builtin.name(), &arguments[..]) {
            _ if builtin.mutates => self.mutates = true,
            ("fill_gaps", [a, b]) => {
                let ty = match (&a.ty, &b.ty) {
                    (Type::List(item), Type::List(other)) => {
                        Type::list(item.join(other, &self.fuel))
                    }
                    (Type::List(item), other) => Type::list(item.join(other, &self.fuel)),
                    (Type::Number(Some(_)), _) if matches!(b.value, Some(Value::Int(0))) => {
                        a.ty.clone()
                    }
                    (a, b) => a.join(b, &self.fuel),
                };
                self.read(b, true);
                return Known { ty, value: None, path: a.path.clone() };
            }
            ("pow" | "root", [base, exponent]) if has_varying_unit(base, exponent) => {
                return self.unknown_of(&arguments);
            }
            ("in", [_, whole, ..]) if matches!(whole.ty, Type::List(_) | Type::Map(_)) => {
                self.unknown_of(&arguments);
                return Type::Bool.into();
            }
            _ => {}
        }
        let Some(kinds) = builtin.declared_kinds() else {
            self.unknown_of(&arguments);
            return self.trial(&arguments, site, code, |it| builtin.call(run, it)).into();
        };
        let first = arguments.first().filter(|_| builtin.maps_lists).map(|first| first.ty.clone());
        match first {
            Some(whole @ (Type::List(_) | Type::Range)) => {
                arguments[0].ty = whole.item().unwrap_or(Type::Unknown);
                Type::list(self.builtin(builtin, arguments, site, code).ty).into()
            }
            _ => {
                let name = |position| format!("`{}`", builtin.parameter(position));
                let help = format!("`{}`: {}", builtin.signature(), builtin.help());
                let result =
                    self.declared(&kinds, (builtin.name(), &name, &help), arguments, site, code);
                if matches!(first, Some(Type::Unknown)) { Type::Unknown.into() } else { result }
            }
        }
    }

    /// A call of the function `name`, which takes and yields these `kinds`.
    fn declared(
        &mut self,
        kinds: &Kinds,
        (name, parameter, help): (&str, &dyn Fn(usize) -> String, &str),
        arguments: Vec<Known>,
        site: SiteId,
        code: &Arc<Code>,
    ) -> Known {
        let first = arguments.first().cloned().unwrap_or_default();
        let path = first.path.clone().filter(|_| matches!(first.ty, Type::List(_)));
        let item =
            Known { ty: first.ty.item().unwrap_or(Type::Unknown), value: None, path: path.clone() };
        let mut results = Type::Unknown;
        for (position, argument) in arguments.iter().enumerate() {
            let takes = kinds.at(position);
            // What only passes through, or goes to a function, is read where it is used.
            let passes = position == 0 && path.is_some() && kinds.passes_items_on();
            self.read(argument, !passes);
            let mut given = argument.ty.describe();
            let mut fits =
                !argument.ty.is_known() || takes.iter().any(|it| accepts(*it, &argument.ty));
            let is_function = matches!(argument.ty, Type::Closure(_) | Type::Native(_));
            if takes.iter().any(|it| matches!(it, Takes::Each | Takes::Test))
                && (is_function || !argument.ty.is_known())
            {
                results = self.apply(&argument.ty, vec![item.clone()], site, code).ty;
                fits =
                    !takes.contains(&Takes::Test) || matches!(results, Type::Bool | Type::Unknown);
                given = format!("one that gives {}", results.describe());
            }
            if !fits {
                let wanted: Vec<_> = takes.iter().map(|it| it.describe()).collect();
                let message = format!(
                    "`{name}` takes {} as {}, not {given}",
                    wanted.join(" or "),
                    parameter(position)
                );
                let error = Error::new(ErrorKind::Type, message)
                    .about_operand(position, format!("this is {given}"))
                    .with_help(help);
                self.errors.push(code.place(error, site));
                return Type::Unknown.into();
            }
        }
        let ty = match kinds.yields {
            Yields::Item => return item,
            Yields::Items => return Known { ty: Type::list(item.ty), ..item },
            Yields::Same if matches!(first.ty, Type::List(_)) => {
                return Known { value: None, ..first };
            }
            // What takes a map takes a text as its characters.
            Yields::Same
                if matches!(first.ty, Type::Text) && !kinds.at(0).contains(&Takes::Map) =>
            {
                Type::Text
            }
            Yields::Same | Yields::Any => Type::Unknown,
            Yields::Number => Type::plain(),
            Yields::Bool => Type::Bool,
            Yields::Text => Type::Text,
            Yields::Map => Type::any_map(),
            Yields::List => Type::list(Type::Unknown),
            Yields::Numbers => Type::list(Type::plain()),
            Yields::Texts => Type::list(Type::Text),
            Yields::Results => Type::list(results),
            Yields::Values => Type::list(if let Type::Map(fields) = &first.ty {
                fields.any.or_unknown()
            } else {
                Type::Unknown
            }),
        };
        ty.into()
    }
}

fn accepts(takes: Takes, ty: &Type) -> bool {
    match (takes, ty) {
        (Takes::Any, _) | (Takes::Number, Type::Number(_)) | (Takes::Bool, Type::Bool) => true,
        (Takes::Text, Type::Text)
        | (Takes::Map, Type::Map(_))
        | (Takes::List, Type::List(_) | Type::Range) => true,
        (Takes::Function | Takes::Each | Takes::Test, Type::Closure(_) | Type::Native(_)) => true,
        (Takes::Numbers, Type::List(item)) => {
            !item.is_known() || accepts(Takes::Number, item) || accepts(Takes::Numbers, item)
        }
        (Takes::Numbers, Type::Range) => true,
        _ => false,
    }
}

/// An error with the kind and the help of `error`, but without its place and its labels.
fn unplaced(error: &Error, message: String) -> Error {
    error.help_text().into_iter().fold(Error::new(error.kind(), message), Error::with_help)
}
