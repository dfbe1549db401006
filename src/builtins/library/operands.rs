//! Ways of taking arguments that several builtins share.

use crate::builtins::Call;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Context, Num};
use crate::value::{Callback, List, Value};

pub fn with_two(call: &Call, code: fn(&Num, &Num, &Context) -> Result<Num>) -> Result<Value> {
    call.run.number(code(&*call.number(0)?, &*call.number(1)?, call.cx())?)
}

pub fn with_three(
    call: &Call,
    code: fn(&Num, &Num, &Num, &Context) -> Result<Num>,
) -> Result<Value> {
    call.run.number(code(&*call.number(0)?, &*call.number(1)?, &*call.number(2)?, call.cx())?)
}

/// Runs the `code` of a builtin that reduces a list, and takes several arguments as that list.
pub fn reducing(call: &Call, code: fn(&Call) -> Result<Value>) -> Result<Value> {
    if call.arguments.len() == 1 {
        return code(call);
    }
    let is_list = |argument: &Value| matches!(argument, Value::List(_) | Value::Range(_));
    if let Some(position) = call.arguments.iter().position(is_list) {
        let name = call.builtin.name();
        return Err(Error::new(
            ErrorKind::Type,
            format!("`{name}` takes one list, or several numbers"),
        )
        .about_operand(position, "this list is not the only argument")
        .with_help(format!("join lists first: `{name}(concat(a, b))`")));
    }
    let list = List::collect(call.arguments.iter().cloned(), call.run)?;
    call.builtin.call(call.run, &[list]).map_err(Error::without_operands)
}

impl<'a> Call<'a> {
    /// Whether an optional argument is there. One that a named argument passed over is `()`.
    pub(in crate::builtins) fn is_given(&self, position: usize) -> bool {
        match self.arguments.get(position..) {
            None | Some([] | [Value::Nothing, _, ..]) => false,
            Some(_) => true,
        }
    }

    pub(in crate::builtins) fn text(&self, position: usize) -> Result<&'a str> {
        match &self.arguments[position] {
            Value::Text(text) => Ok(text.as_str()),
            Value::Nothing => Err(self
                .wrong_type(position, "text")
                .with_help("`a ?? \"\"` puts empty text in place of a gap")),
            _ => Err(self.wrong_type(position, "text")),
        }
    }

    /// What the function `test`, which is the argument at `position`, says of `item`.
    pub(super) fn passes(
        &self,
        test: &mut Callback,
        position: usize,
        item: &Value,
    ) -> Result<bool> {
        let verdict = test(std::slice::from_ref(item))?;
        verdict.as_bool().ok_or_else(|| {
            let given = format!("one that gives {}", verdict.kind());
            self.refuse(ErrorKind::Type, position, "a function that gives a boolean", &given)
        })
    }

    /// The error for a list at `position` that is not as long as the first argument.
    #[cold]
    pub(in crate::builtins) fn unequal_lengths(
        &self,
        position: usize,
        [first, other]: [usize; 2],
    ) -> Error {
        let message = format!(
            "`{}` takes lists of one length, not of {first} and {other}",
            self.builtin.name()
        );
        Error::new(ErrorKind::Index, message)
            .about_operand(0, format!("this has length {first}"))
            .about_operand(position, format!("this has length {other}"))
            .with_help("`slice(a, 0, n)` gives the first `n` items of a list")
    }
}
