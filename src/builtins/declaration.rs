//! What a builtin's declaration holds, and how a call reaches its code.

use std::fmt;

use super::quantities::{self, OnUnits};
use super::{Call, FastPath, Kinds};
use crate::error::{Result, Warning};
use crate::number::{Context, Num};
use crate::syntax::ast;
use crate::value::operators::map_list;
use crate::value::{Arity, Run, Value};

/// The description of a builtin constant or function. [`builtins`](crate::builtins) lists them.
pub struct Builtin {
    name: &'static str,
    signature: &'static str,
    help: &'static str,
    example: (&'static str, &'static str),
    code: Code,
    pub(crate) maps_lists: bool,
    /// See [`Kinds`].
    kinds: &'static str,
    /// Whether it takes a map as its pairs and a text as its characters, where it takes a list.
    pub(super) iterates: bool,
    pub(super) on_units: OnUnits,
    pub(crate) fast: FastPath,
    /// Whether it is a function of numbers, with no effect, which is all that a formula can call.
    pub(crate) is_on_numbers: bool,
    /// Whether it changes the list or the map that it is given.
    pub(crate) mutates: bool,
    pub(crate) arity: Arity,
    /// Whether its only parameter is a list, so that several numbers are a likely mistake.
    pub(super) takes_one_list: bool,
    /// The number of arguments with which a spreadsheet's function of this name means something
    /// else, and the help for someone who writes that.
    pub(crate) unlike_spreadsheet: Option<(usize, &'static str)>,
    /// Parameters after the others, which a call can give by name alone.
    pub(super) named_only: &'static [&'static str],
    /// Looks at a call's arguments as they are written, for a likely mistake.
    pub(crate) check: Option<Check>,
}

type Check = fn(&Written) -> Option<Warning>;

/// A call of a builtin, as it is written.
pub(crate) struct Written<'a> {
    pub name: &'a str,
    pub arguments: &'a [ast::Expr],
    pub is_in_formula: bool,
}

/// In place of its kinds: a check may call it on stand-ins, since its type errors and the kind of its
/// result follow from the kinds of its arguments alone.
const TRIED: &str = "tried";

#[derive(Clone, Copy)]
enum Code {
    Constant(fn(&Context) -> Result<Num>),
    Numeric(fn(&Num, &Context) -> Result<Num>),
    General(fn(&Call) -> Result<Value>),
}

impl Builtin {
    /// The name that a script uses.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name with its parameters, as in `log(x, base = 10)`. A parameter that ends in `?` may
    /// be left out, and one that ends in `...` stands for any number of arguments.
    pub fn signature(&self) -> &'static str {
        self.signature
    }

    /// What it does, in one line.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// A script that uses it, and what that script shows with the default settings.
    pub fn example(&self) -> (&'static str, &'static str) {
        self.example
    }

    /// Whether it is a constant such as `pi`, and not a function.
    pub fn is_constant(&self) -> bool {
        matches!(self.code, Code::Constant(_))
    }

    /// Declares a constant. It is computed at each use, since the working precision may change.
    pub(super) const fn constant(name: &'static str, code: fn(&Context) -> Result<Num>) -> Builtin {
        Builtin::declare(name, Code::Constant(code))
    }

    /// Declares a function of one number, which maps over a list.
    pub(super) const fn numeric(
        signature: &'static str,
        code: fn(&Num, &Context) -> Result<Num>,
    ) -> Builtin {
        Builtin::declare(signature, Code::Numeric(code)).maps_lists()
    }

    /// Declares any other function of numbers. Its code may rely on the number of arguments in `signature`.
    pub(super) const fn function(
        signature: &'static str,
        code: fn(&Call) -> Result<Value>,
    ) -> Builtin {
        Builtin::declare(signature, Code::General(code))
    }

    /// Declares a function that works on lists, text or functions, or has an effect.
    pub(super) const fn on_values(
        signature: &'static str,
        code: fn(&Call) -> Result<Value>,
    ) -> Builtin {
        Builtin { is_on_numbers: false, kinds: "-> any", ..Builtin::function(signature, code) }
    }

    pub(super) const fn doc(
        self,
        help: &'static str,
        example: &'static str,
        result: &'static str,
    ) -> Builtin {
        Builtin { help, example: (example, result), ..self }
    }

    /// Given a list or a range as its first argument, it applies to each element.
    pub(super) const fn maps_lists(self) -> Builtin {
        Builtin { maps_lists: true, ..self }
    }

    /// Says what it takes and yields, or that it is [`TRIED`].
    pub(super) const fn kinds(self, kinds: &'static str) -> Builtin {
        Builtin { kinds, ..self }
    }

    /// `None` if it is [`TRIED`].
    pub(crate) fn declared_kinds(&self) -> Option<Kinds> {
        let kinds = Kinds::parse(self.kinds);
        debug_assert!(kinds.is_some() || self.kinds == TRIED, "{}", self.kinds);
        kinds
    }

    /// Where it takes a list, it takes whatever a loop goes through.
    pub(super) const fn iterates(self) -> Builtin {
        Builtin { iterates: true, ..self }
    }

    /// It changes the list or the map that it is given, which a rule may not.
    pub(super) const fn mutates(self) -> Builtin {
        Builtin { mutates: true, ..self }
    }

    /// Adds last parameters that only named arguments can give.
    pub(super) const fn named_only(self, named_only: &'static [&'static str]) -> Builtin {
        Builtin { named_only, ..self }
    }

    /// Has the resolver `check` each call of it.
    pub(super) const fn checked(self, check: Check) -> Builtin {
        Builtin { check: Some(check), ..self }
    }

    /// Says what it does with quantities, which it otherwise refuses.
    pub(super) const fn units(self, on_units: OnUnits) -> Builtin {
        Builtin { on_units, ..self }
    }

    pub(super) const fn fast(self, fast: FastPath) -> Builtin {
        Builtin { fast, ..self }
    }

    /// Has the error for several numbers say that they go in a list.
    pub(super) const fn takes_one_list(self) -> Builtin {
        Builtin { takes_one_list: true, ..self }
    }

    /// Refuses its name in capitals with so many `arguments`, and gives `help` instead.
    pub(super) const fn unlike_spreadsheet(self, arguments: usize, help: &'static str) -> Builtin {
        Builtin { unlike_spreadsheet: Some((arguments, help)), ..self }
    }

    const fn declare(signature: &'static str, code: Code) -> Builtin {
        let bytes = signature.as_bytes();
        let (mut name_length, mut arity, mut at) = (bytes.len(), Arity { least: 0, most: 0 }, 0);
        let (mut optional, mut variadic) = (false, false);
        while at < bytes.len() {
            match bytes[at] {
                b'(' => name_length = at,
                b'=' | b'?' => optional = true,
                b'.' if bytes[at - 1] == b'.' => (optional, variadic) = (true, true),
                b',' | b')' if bytes[at - 1] != b'(' => {
                    arity.least += !optional as usize;
                    arity.most = if variadic { usize::MAX } else { arity.most + 1 };
                }
                _ => {}
            }
            at += 1;
        }
        Builtin {
            name: signature.split_at(name_length).0,
            signature,
            help: "",
            example: ("", ""),
            code,
            maps_lists: false,
            kinds: TRIED,
            iterates: false,
            on_units: OnUnits::Refuses,
            fast: FastPath::NONE,
            is_on_numbers: true,
            mutates: false,
            takes_one_list: false,
            unlike_spreadsheet: None,
            arity,
            named_only: &[],
            check: None,
        }
    }

    /// Calls it with as many arguments as it takes, or gives a constant's value.
    #[inline(always)]
    pub(crate) fn call(&'static self, run: &Run, arguments: &[Value]) -> Result<Value> {
        if !self.is_constant() {
            run.cx.budget.step()?;
        }
        match self.fast.apply(arguments, run) {
            Some(value) => Ok(value),
            None => self.apply(run, arguments),
        }
    }

    fn apply(&'static self, run: &Run, arguments: &[Value]) -> Result<Value> {
        let call = Call { builtin: self, run, arguments };
        match arguments {
            [Value::List(list), rest @ ..] if self.maps_lists => {
                map_list(list, run, |_, element| match rest {
                    [] => self.call(run, std::slice::from_ref(element)),
                    _ => self.call(run, &[std::slice::from_ref(element), rest].concat()),
                })
            }
            [Value::Range(_), rest @ ..] if self.maps_lists => {
                self.apply(run, &[&[Value::List(call.collect(0)?)], rest].concat())
            }
            [first, ..]
                if let Code::Numeric(code) = self.code
                    && let Some(x) = first.as_number() =>
            {
                run.number(code(&x, &run.cx)?)
            }
            _ if let Some(result) = quantities::call(&call) => result,
            _ => match self.code {
                Code::Constant(code) => run.number(code(&run.cx)?),
                Code::Numeric(_) => Err(call.wrong_number(0, "a number")),
                Code::General(code) => code(&call),
            },
        }
    }

    /// Whether its code takes so many arguments, once the named ones are in their places.
    #[cfg(feature = "bytecode")]
    pub(crate) fn can_be_given(&self, count: usize) -> bool {
        (self.arity.least..=self.arity.most.saturating_add(self.named_only.len())).contains(&count)
    }

    /// Each parameter as the signature has it, such as `base = 10`.
    pub(super) fn declared_parameters(&self) -> impl Iterator<Item = &'static str> {
        let list = self.signature[self.name.len()..].trim_matches(['(', ')']);
        list.split(", ").filter(|parameter| !parameter.is_empty())
    }

    /// The name of the parameter that takes the argument at `position`.
    pub(crate) fn parameter(&self, position: usize) -> &'static str {
        let parameters = self.declared_parameters().chain(self.named_only.iter().copied());
        parameters
            .take(position + 1)
            .last()
            .unwrap_or_default()
            .split([' ', '?', '.'])
            .next()
            .unwrap_or_default()
    }
}

impl fmt::Debug for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Builtin").field(&self.signature).finish()
    }
}
