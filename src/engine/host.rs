//! The constants and functions that a host gives to scripts.

use std::any::TypeId;
use std::collections::HashMap;
use std::sync::Arc;

use super::{Data, FromValue, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::resolve::{Environment, Outside};
use crate::syntax::names;
use crate::value::{self, Arity, Constant, FloatCode, Native, NativeKind, Run};
use sealed::{Callable, Failure, Outcome};

/// A Rust closure that scripts can call: see
/// [`EngineBuilder::function`](crate::EngineBuilder::function).
///
/// It is any `Fn + Send + Sync + 'static` of up to eight arguments, each a [`FromValue`], that
/// returns something `Into<Value>`, or a `Result` of that whose error converts to
/// `Box<dyn Error + Send + Sync>`. The trait is sealed: nothing else can implement it.
pub trait HostFunction<Arguments>: Callable<Arguments> {}

impl<Arguments, F: Callable<Arguments>> HostFunction<Arguments> for F {}

mod sealed {
    use super::{Error, Value};

    #[derive(Debug)]
    pub enum Failure {
        /// The argument at this position is not of its parameter's type.
        Argument(usize, Error),
        Host(Box<dyn std::error::Error + Send + Sync>),
    }

    pub trait Callable<Arguments>: Send + Sync + 'static {
        const PARAMETERS: &'static [&'static str];

        /// Whether it takes and gives `f64` alone.
        fn is_on_floats() -> bool;

        fn call(&self, argument: &dyn Fn(usize) -> Value) -> Result<Value, Failure>;
    }

    pub trait Outcome {
        type Success: 'static;

        fn into_result(self) -> Result<Value, Failure>;
    }
}

impl<T: Into<Value> + 'static> Outcome for T {
    type Success = T;

    fn into_result(self) -> Result<Value, Failure> {
        Ok(self.into())
    }
}

impl<T: Into<Value> + 'static, E: Into<Box<dyn std::error::Error + Send + Sync>>> Outcome
    for Result<T, E>
{
    type Success = T;

    fn into_result(self) -> Result<Value, Failure> {
        self.map(Into::into).map_err(|cause| Failure::Host(cause.into()))
    }
}

macro_rules! callable {
    ($($position:literal $parameter:literal $Type:ident),*) => {
        impl<Func, Out: Outcome, $($Type: FromValue + 'static),*> Callable<($($Type,)*)> for Func
        where
            Func: Fn($($Type),*) -> Out + Send + Sync + 'static,
        {
            const PARAMETERS: &'static [&'static str] = &[$($parameter),*];

            fn is_on_floats() -> bool {
                let types = [TypeId::of::<Out::Success>(), $(TypeId::of::<$Type>()),*];
                types.iter().all(|id| *id == TypeId::of::<f64>())
            }

            fn call(&self, _argument: &dyn Fn(usize) -> Value) -> Result<Value, Failure> {
                self($(
                    $Type::from_value(&_argument($position))
                        .map_err(|error| Failure::Argument($position, error))?
                ),*)
                .into_result()
            }
        }
    };
}

callable!();
callable!(0 "a" A);
callable!(0 "a" A, 1 "b" B);
callable!(0 "a" A, 1 "b" B, 2 "c" C);
callable!(0 "a" A, 1 "b" B, 2 "c" C, 3 "d" D);
callable!(0 "a" A, 1 "b" B, 2 "c" C, 3 "d" D, 4 "e" E);
callable!(0 "a" A, 1 "b" B, 2 "c" C, 3 "d" D, 4 "e" E, 5 "f" F);
callable!(0 "a" A, 1 "b" B, 2 "c" C, 3 "d" D, 4 "e" E, 5 "f" F, 6 "g" G);
callable!(0 "a" A, 1 "b" B, 2 "c" C, 3 "d" D, 4 "e" E, 5 "f" F, 6 "g" G, 7 "h" H);

#[derive(Clone)]
enum Item {
    Shared(Constant),
    /// Copied into each run that uses it.
    Copied(Arc<Data>),
}

#[derive(Clone, Default)]
pub(super) struct Host {
    items: HashMap<Box<str>, Item>,
}

impl Host {
    pub fn add_constant(&mut self, name: &str, data: Data) {
        let item = match data {
            Data::Bool(value) => Item::Shared(Constant::Bool(value)),
            Data::Number(number) => Item::Shared(Constant::Number(number.num)),
            Data::Text(text) => Item::Shared(Constant::Text(text.into())),
            other => Item::Copied(Arc::new(other)),
        };
        self.items.insert(name.into(), item);
    }

    pub fn add_function<Arguments, F: Callable<Arguments>>(&mut self, name: &str, function: F) {
        let function = Arc::new(function);
        let kind = match F::is_on_floats() {
            true => NativeKind::HostFloats(on_floats(name.to_owned(), Arc::clone(&function))),
            false => NativeKind::Host,
        };
        let own_name = name.to_owned();
        let code = move |run: &Run, arguments: &[value::Value]| {
            run.cx.budget.step()?;
            for argument in arguments.iter().filter(|argument| argument.is_on_heap()) {
                value::decide_conversions(argument, !F::is_on_floats(), run)?;
            }
            let outcome =
                function.call(&|position| Value::argument(arguments[position].duplicate(), run));
            run.cx.budget.poll_now()?;
            outcome.map_err(|failure| describe(&own_name, failure))?.enter(run)
        };
        let native = Native {
            name: name.into(),
            signature: format!("{name}({})", F::PARAMETERS.join(", ")),
            arity: Arity { least: F::PARAMETERS.len(), most: F::PARAMETERS.len() },
            code: Box::new(code),
            kind,
        };
        self.items.insert(name.into(), Item::Shared(Constant::Function(Arc::new(native))));
    }

    /// A run's own copy of a constant that the resolver has found to be mutable.
    pub fn copy(&self, name: &str, run: &Run) -> Result<value::Value> {
        match self.items.get(name) {
            Some(Item::Copied(data)) => Value::from(&**data).enter(run),
            _ => Ok(value::Value::Nothing),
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
            Item::Copied(_) => Outside::MutableConstant,
        })
    }

    fn names(&self) -> Vec<&str> {
        self.items.keys().map(|name| &**name).collect()
    }
}

fn on_floats<Arguments>(name: String, function: Arc<impl Callable<Arguments>>) -> Arc<FloatCode> {
    Arc::new(move |arguments| {
        let outcome = function.call(&|position| arguments[position].into());
        f64::from_value(&outcome.map_err(|failure| describe(&name, failure))?)
    })
}

fn describe(name: &str, failure: Failure) -> Error {
    match failure {
        Failure::Argument(position, error) => {
            Error::new(error.kind(), format!("argument {} of `{name}`: {error}", position + 1))
                .about_operand(position, "this argument")
        }
        Failure::Host(cause) => {
            Error::new(ErrorKind::Host, format!("`{name}` failed: {cause}")).with_cause(cause)
        }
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
        let Some(value::Value::Closure(closure)) = self.variables.get(name) else { return false };
        closure.function().parameters.iter().any(|known| *known.name == *parameter)
    }

    fn find(&self, name: &str) -> Option<Outside> {
        if self.variables.contains_key(name) {
            Some(Outside::Variable)
        } else {
            self.host.find(name)
        }
    }

    fn find_of_host(&self, name: &str) -> Option<Outside> {
        self.host.find(name)
    }

    fn names(&self) -> Vec<&str> {
        self.variables.keys().map(|name| &**name).chain(self.host.names()).collect()
    }
}
