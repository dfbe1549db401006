//! A builtin's view of its arguments, with the errors for the wrong ones.

use std::borrow::Cow;
use std::rc::Rc;

use super::Builtin;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Context, Num};
use crate::value::{Items, List, Run, Value};

pub(crate) struct Call<'a> {
    pub builtin: &'static Builtin,
    pub run: &'a Run<'a>,
    pub arguments: &'a [Value],
}

impl<'a> Call<'a> {
    pub fn cx(&self) -> &'a Context<'a> {
        &self.run.cx
    }

    pub fn number(&self, position: usize) -> Result<Cow<'a, Num>> {
        self.arguments[position].as_number().ok_or_else(|| self.wrong_number(position, "a number"))
    }

    /// A number that the call may leave out.
    pub fn number_or(&self, position: usize, default: i64) -> Result<Cow<'a, Num>> {
        if position < self.arguments.len() {
            self.number(position)
        } else {
            Ok(Cow::Owned(Num::Int(default)))
        }
    }

    pub fn real(&self, position: usize) -> Result<Cow<'a, Num>> {
        let x = self.arguments[position].as_number();
        x.filter(|x| !x.is_complex()).ok_or_else(|| self.wrong_number(position, "a real number"))
    }

    /// A whole number, made exact.
    pub fn integer(&self, position: usize) -> Result<Num> {
        self.arguments[position]
            .to_integer(self.run)?
            .ok_or_else(|| self.wrong_number(position, "an integer"))
    }

    /// An integer that is not negative.
    pub fn natural(&self, position: usize) -> Result<Num> {
        let n = self.arguments[position].to_integer(self.run)?;
        n.filter(|n| !n.is_negative())
            .ok_or_else(|| self.wrong_number(position, "an integer from 0 up"))
    }

    /// A list to change in place.
    pub fn list(&self, position: usize) -> Result<&'a Rc<List>> {
        match &self.arguments[position] {
            Value::List(list) => Ok(list),
            _ => Err(self.wrong_type(position, "a list")),
        }
    }

    pub fn function(&self, position: usize) -> Result<&'a Value> {
        Some(&self.arguments[position])
            .filter(|value| value.is_function())
            .ok_or_else(|| self.wrong_type(position, "a function"))
    }

    pub fn items(&self, position: usize) -> Result<Items<'a>> {
        let given = &self.arguments[position];
        let items = if self.builtin.iterates { Items::of_any(given) } else { Items::of(given) };
        items.ok_or_else(|| {
            let error = self.wrong_type(position, "a list or a range");
            match given {
                Value::Map(_) => error.with_help(
                    "`values(m)` and `keys(m)` give lists, and `key in m` looks for a key",
                ),
                _ => error,
            }
        })
    }

    /// Goes through a list or a range, a step for each item.
    pub fn for_each(&self, position: usize, visit: impl FnMut(Value) -> Result<()>) -> Result<()> {
        self.go_through(self.items(position)?, visit)
    }

    /// [`for_each`](Call::for_each) without the gaps, for a builtin that reduces a list. A gap is
    /// `()`, as a table's empty cell is.
    pub fn for_each_present(
        &self,
        position: usize,
        mut visit: impl FnMut(Value) -> Result<()>,
    ) -> Result<()> {
        self.for_each(
            position,
            |item| if matches!(item, Value::Nothing) { Ok(()) } else { visit(item) },
        )
    }

    pub fn go_through(
        &self,
        mut items: Items,
        mut visit: impl FnMut(Value) -> Result<()>,
    ) -> Result<()> {
        while let Some(item) = items.next(self.run)? {
            self.run.cx.budget.step()?;
            visit(item)?;
        }
        Ok(())
    }

    /// A new list of the items of a list or a range.
    pub fn collect(&self, position: usize) -> Result<Rc<List>> {
        let list = List::with_capacity(self.items(position)?.min_len(), self.run)?;
        self.for_each(position, |item| list.fill(item, self.run))?;
        Ok(list)
    }

    /// [`collect`](Call::collect) without the gaps.
    pub fn collect_present(&self, position: usize) -> Result<Rc<List>> {
        let list = List::with_capacity(self.items(position)?.min_len(), self.run)?;
        self.for_each_present(position, |item| list.fill(item, self.run))?;
        Ok(list)
    }

    /// The error for an argument that is not the kind of number that the builtin `takes`, such as
    /// "a number above 0". Another number is a domain error, and anything else a type error.
    #[cold]
    pub fn wrong_number(&self, position: usize, takes: &str) -> Error {
        let given = &self.arguments[position];
        let kind = if given.as_number().is_some() { ErrorKind::Domain } else { ErrorKind::Type };
        let error = self.refuse(kind, position, takes, &given.brief());
        match given.as_quantity() {
            Some(quantity) => error.with_help(quantity.unit.how_to_drop()),
            None => error,
        }
    }

    /// The error for an argument where the builtin `takes` something other than a number, such as
    /// "a list".
    #[cold]
    pub fn wrong_type(&self, position: usize, takes: &str) -> Error {
        self.refuse(ErrorKind::Type, position, takes, &self.arguments[position].brief())
    }

    /// The error for a list whose `element` is not among what the builtin `takes`, such as "numbers".
    #[cold]
    pub fn wrong_element(&self, position: usize, takes: &str, element: &Value) -> Error {
        self.refuse(
            ErrorKind::Type,
            position,
            &format!("a list of {takes}"),
            &format!("a list that holds {}", element.brief()),
        )
    }

    /// The error for an argument that is `given` where the builtin `takes` something else.
    #[cold]
    pub fn refuse(&self, kind: ErrorKind, position: usize, takes: &str, given: &str) -> Error {
        let builtin = self.builtin;
        let (name, parameter) = (builtin.name(), builtin.parameter(position));
        Error::new(kind, format!("`{name}` takes {takes} as `{parameter}`, not {given}"))
            .about_operand(position, format!("this is {given}"))
            .with_help(format!("`{}`: {}", builtin.signature(), builtin.help()))
    }
}
