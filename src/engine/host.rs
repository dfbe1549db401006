//! The names that a host gives to scripts: constants, functions and a library's definitions.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Data, Engine};
use crate::error::{Error, Span};
use crate::ir::{Function, Slot};
use crate::resolve::{Environment, Outside, Resolved};
use crate::syntax::names;
use crate::value::{self, Constant, Native};

#[derive(Clone)]
enum Item {
    Shared(Constant),
    /// A place among those that are [`Supplied`].
    Supplied(usize),
}

/// What threads cannot share as a value, so that a run is supplied with it as it starts.
#[derive(Clone)]
pub(super) enum Supplied {
    Data(Arc<Data>),
    Definition(Arc<Definition>),
}

/// The slots of a top level that are to be filled, each with the place of what is [`Supplied`].
pub(super) type Needs = Vec<(Slot, usize)>;

/// One statement of a library, as a script that leaves its value in `slot`.
pub(super) struct Definition {
    pub resolved: Resolved,
    pub needs: Needs,
    pub slot: Slot,
    pub span: Span,
    pub is_function: bool,
}

#[derive(Clone, Default)]
pub(super) struct Host {
    items: HashMap<Box<str>, Item>,
    pub supplied: Vec<Supplied>,
    /// The first thing that could not be added. Building cannot fail, so compiling gives this.
    pub fault: Option<Error>,
}

impl Host {
    pub fn add_constant(&mut self, name: &str, data: Data) {
        match data.to_constant() {
            Some(constant) => _ = self.items.insert(name.into(), Item::Shared(constant)),
            None => self.supply(name, Supplied::Data(Arc::new(data))),
        }
    }

    pub fn add_function(&mut self, native: Native) {
        let name = native.signature.name.clone();
        self.items.insert(name, Item::Shared(Constant::Function(Arc::new(native))));
    }

    pub fn add_definition(&mut self, name: &str, definition: Definition) {
        self.supply(name, Supplied::Definition(Arc::new(definition)));
    }

    fn supply(&mut self, name: &str, supplied: Supplied) {
        self.items.insert(name.into(), Item::Supplied(self.supplied.len()));
        self.supplied.push(supplied);
    }

    pub fn place_of(&self, name: &str) -> Option<usize> {
        if let Item::Supplied(index) = self.items.get(name)? { Some(*index) } else { None }
    }

    pub fn needs(&self, resolved: &Resolved) -> Needs {
        let constants = resolved.imports.iter().filter(|import| import.is_constant);
        constants.filter_map(|import| Some((import.slot, self.place_of(&import.name)?))).collect()
    }

    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        (0..self.supplied.len()).filter_map(|index| self.definition(index))
    }

    pub fn definition(&self, index: usize) -> Option<&Definition> {
        if let Supplied::Definition(it) = &self.supplied[index] { Some(it) } else { None }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        if self.supplied.drain(..).any(|it| matches!(it, Supplied::Data(_))) {
            super::shelf::sweep();
        }
    }
}

impl Environment for Host {
    fn find(&self, name: &str) -> Option<Outside> {
        // A lowering may keep functions apart from variables.
        let function =
            names::is_of_function(name).then(|| self.items.get(names::spelling(name))).flatten();
        let function = function.filter(|item| matches!(item, Item::Shared(Constant::Function(_))));
        Some(match function.or_else(|| self.items.get(name))? {
            Item::Shared(constant) => Outside::Constant(constant.clone()),
            Item::Supplied(_) => Outside::MutableConstant,
        })
    }

    fn is_defined_function(&self, name: &str) -> bool {
        self.place_of(name)
            .and_then(|place| self.definition(place))
            .is_some_and(|it| it.is_function)
    }

    fn has_parameter(&self, name: &str, parameter: &str) -> bool {
        match self.items.get(name) {
            Some(Item::Shared(Constant::Function(native))) => {
                native.signature.parameters.iter().any(|(known, _)| **known == *parameter)
            }
            Some(Item::Supplied(index)) => (self.definition(*index).and_then(Definition::function))
                .is_some_and(|it| it.parameters.iter().any(|known| *known.name == *parameter)),
            _ => false,
        }
    }

    fn names(&self) -> Vec<&str> {
        self.items.keys().map(|name| &**name).collect()
    }
}

impl Definition {
    /// The function that it defines, if it is written as one.
    pub fn function(&self) -> Option<&Function> {
        self.resolved.code.functions.get(1).filter(|_| self.is_function)
    }

    pub fn text(&self) -> &str {
        &self.resolved.code.source.text[self.span.range()]
    }

    /// The `//` comments on the lines right above it.
    fn help(&self) -> String {
        let above = self.resolved.code.source.text[..self.span.start()].lines().rev();
        let above = above.enumerate().filter(|(at, line)| *at > 0 || !line.trim().is_empty());
        let mut lines: Vec<_> =
            above.map_while(|(_, line)| line.trim().strip_prefix("//")).map(str::trim).collect();
        lines.reverse();
        lines.join(" ")
    }
}

/// A function of the host's or of a library, as [`Engine::functions`] describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FunctionHelp {
    /// The name that a script uses.
    pub name: String,
    /// The name with its parameters, as in `fee(amount, rate = 0.02)`.
    pub signature: String,
    /// What it does, or nothing. In a library it is the comment above the definition.
    pub help: String,
}

impl Engine {
    /// The host's and the libraries' functions in order of name, for an editor's help and
    /// completion. [`builtins`](crate::builtins) lists the others.
    pub fn functions(&self) -> Vec<FunctionHelp> {
        let host = &self.config.host;
        let described = host.items.iter().filter_map(|(name, item)| {
            let (signature, help) = match item {
                Item::Shared(Constant::Function(native)) => {
                    (native.signature.text.clone(), native.signature.help.to_string())
                }
                Item::Shared(_) => return None,
                Item::Supplied(index) => {
                    let definition = host.definition(*index)?;
                    (definition.resolved.code.signature(definition.function()?), definition.help())
                }
            };
            Some(FunctionHelp { name: names::spelling(name).to_owned(), signature, help })
        });
        let mut functions: Vec<_> = described.collect();
        functions.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        functions
    }
}

/// The host's names, behind the variables of a program or a session.
pub(super) struct WithVariables<'a> {
    pub variables: &'a Variables,
    pub host: &'a Host,
}

pub(super) type Variables = HashMap<Box<str>, value::Value>;

impl Environment for WithVariables<'_> {
    fn holds_number(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|value| value.as_number().is_some())
    }

    fn has_parameter(&self, name: &str, parameter: &str) -> bool {
        match self.variables.get(name) {
            Some(value::Value::Closure(closure)) => {
                closure.function().parameters.iter().any(|known| *known.name == *parameter)
            }
            variable => variable.is_none() && self.host.has_parameter(name, parameter),
        }
    }

    fn find(&self, name: &str) -> Option<Outside> {
        if self.variables.contains_key(name) {
            Some(Outside::Variable)
        } else {
            self.host.find(name)
        }
    }

    fn is_defined_function(&self, name: &str) -> bool {
        self.host.is_defined_function(name)
    }

    fn find_of_host(&self, name: &str) -> Option<Outside> {
        self.host.find(name)
    }

    fn names(&self) -> Vec<&str> {
        self.variables.keys().map(|name| &**name).chain(self.host.names()).collect()
    }
}
