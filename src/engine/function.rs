//! Rust closures as functions that scripts can call.

use std::any::TypeId;
use std::fmt;
use std::sync::Arc;

use super::{FromValue, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::value::{self, FloatCode, List, Native, NativeKind, Run, Signature};
use sealed::{Callable, Failure, Outcome, WithContext};

/// A Rust closure that scripts can call: see
/// [`EngineBuilder::function`](crate::EngineBuilder::function).
///
/// It is any `Fn + Send + Sync + 'static` of up to eight arguments, each a [`FromValue`], that
/// returns something `Into<Value>`, or a `Result` of that whose error converts to
/// `Box<dyn Error + Send + Sync>`. A [`&CallContext`](CallContext) may come before the arguments.
/// The trait is sealed: nothing else can implement it.
pub trait HostFunction<Arguments>: Callable<Arguments> {}

impl<Arguments, F: Callable<Arguments>> HostFunction<Arguments> for F {}

/// The run that is calling a host function, through which that can call a script's function.
///
/// ```
/// use calcscript::{CallContext, Engine, Value};
///
/// let twice = |context: &CallContext, f: Value, x: Value| context.call(&f, [context.call(&f, [x])?]);
/// let engine = Engine::builder().function("twice(f, x)", twice).build();
/// assert_eq!(engine.eval("twice(x => x^2, 3)")?.to_string(), "81");
/// # Ok::<(), calcscript::Error>(())
/// ```
pub struct CallContext<'a>(&'a Run<'a>);

impl CallContext<'_> {
    /// Calls a function, on the steps, the time and the memory that the run has left. An error
    /// that the host function passes on keeps its kind and its place.
    pub fn call(
        &self,
        function: &Value,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<Value> {
        let run = self.0;
        let arguments = arguments.into_iter().map(|argument| argument.adopt(run));
        let result = run.call(&function.adopt(run)?, &arguments.collect::<Result<Vec<_>>>()?)?;
        value::decide_conversions(&result, true, run)?;
        Ok(Value::argument(result, run))
    }
}

impl fmt::Debug for CallContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CallContext").finish_non_exhaustive()
    }
}

mod sealed {
    use super::{CallContext, Error, TypeId, Value};

    #[derive(Debug)]
    pub enum Failure {
        /// The argument at this position is not of its parameter's type.
        Argument(usize, Error),
        Host(Box<dyn std::error::Error + Send + Sync>),
        /// An error of the run itself, from a function that the host called.
        Run(Error),
    }

    /// The arguments of a closure that takes a [`CallContext`] before them.
    #[derive(Debug)]
    pub struct WithContext<Arguments>(Arguments);

    pub trait Callable<Arguments>: Send + Sync + 'static {
        const COUNT: usize;

        /// The types of its result and of its arguments.
        fn types() -> Vec<TypeId>;

        /// Whether it takes and gives `f64` alone. Only such a one is called without a context.
        fn is_on_floats() -> bool;

        fn call(
            &self,
            context: Option<&CallContext>,
            argument: &dyn Fn(usize) -> Value,
        ) -> Result<Value, Failure>;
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

fn convert<T: FromValue>(position: usize, argument: &dyn Fn(usize) -> Value) -> Result<T, Failure> {
    T::from_value(&argument(position)).map_err(|error| Failure::Argument(position, error))
}

fn pass_on(failure: Failure) -> Failure {
    let Failure::Host(cause) = failure else { return failure };
    cause.downcast().map_or_else(Failure::Host, |error| Failure::Run(*error))
}

macro_rules! callable {
    ($count:literal $(, $position:literal $Type:ident)*) => {
        impl<Func, Out: Outcome, $($Type: FromValue + 'static),*> Callable<($($Type,)*)> for Func
        where
            Func: Fn($($Type),*) -> Out + Send + Sync + 'static,
        {
            const COUNT: usize = $count;

            fn types() -> Vec<TypeId> {
                vec![TypeId::of::<Out::Success>(), $(TypeId::of::<$Type>()),*]
            }

            fn is_on_floats() -> bool {
                <Func as Callable<($($Type,)*)>>::types().iter().all(|id| *id == TypeId::of::<f64>())
            }

            fn call(
                &self,
                _: Option<&CallContext>,
                _argument: &dyn Fn(usize) -> Value,
            ) -> Result<Value, Failure> {
                self($(convert($position, _argument)?),*).into_result()
            }
        }

        impl<Func, Out: Outcome, $($Type: FromValue + 'static),*> Callable<WithContext<($($Type,)*)>> for Func
        where
            Func: Fn(&CallContext, $($Type),*) -> Out + Send + Sync + 'static,
        {
            const COUNT: usize = $count;

            fn types() -> Vec<TypeId> {
                vec![TypeId::of::<Out::Success>(), $(TypeId::of::<$Type>()),*]
            }

            fn is_on_floats() -> bool {
                false
            }

            fn call(
                &self,
                context: Option<&CallContext>,
                _argument: &dyn Fn(usize) -> Value,
            ) -> Result<Value, Failure> {
                let context = context.expect("only a function on floats is called outside a run");
                self(context, $(convert($position, _argument)?),*).into_result().map_err(pass_on)
            }
        }
    };
}

callable!(0);
callable!(1, 0 A);
callable!(2, 0 A, 1 B);
callable!(3, 0 A, 1 B, 2 C);
callable!(4, 0 A, 1 B, 2 C, 3 D);
callable!(5, 0 A, 1 B, 2 C, 3 D, 4 E);
callable!(6, 0 A, 1 B, 2 C, 3 D, 4 E, 5 F);
callable!(7, 0 A, 1 B, 2 C, 3 D, 4 E, 5 F, 6 G);
callable!(8, 0 A, 1 B, 2 C, 3 D, 4 E, 5 F, 6 G, 7 H);

/// The function that `header` declares, which is a name with or without parameters.
pub(super) fn native<Arguments, F: HostFunction<Arguments>>(
    header: &str,
    help: &str,
    function: F,
) -> Result<Native> {
    let signature = super::signature::read(header, help, F::COUNT)?;
    let signature =
        Arc::new(Signature { kinds: kinds(&F::types(), signature.rest()), ..signature });
    let function = Arc::new(function);
    let kind = match F::is_on_floats() {
        true => NativeKind::HostFloats(on_floats(Arc::clone(&signature), Arc::clone(&function))),
        false => NativeKind::Host,
    };
    let own = Arc::clone(&signature);
    let code = move |run: &Run, arguments: &[value::Value]| {
        let context = CallContext(run);
        call(&own, F::is_on_floats(), run, arguments, &|it| function.call(Some(&context), it))
    };
    Ok(Native { signature, code: Box::new(code), kind })
}

type Body<'a> = dyn Fn(&dyn Fn(usize) -> Value) -> Result<Value, Failure> + 'a;

fn call(
    signature: &Signature,
    is_on_floats: bool,
    run: &Run,
    arguments: &[value::Value],
    body: &Body,
) -> Result<value::Value> {
    run.cx.budget.step()?;
    for argument in arguments.iter().filter(|argument| argument.is_on_heap()) {
        value::decide_conversions(argument, !is_on_floats, run)?;
    }
    let rest = signature
        .rest()
        .map(|first| List::collect(arguments.iter().skip(first).map(value::Value::duplicate), run));
    let rest = rest.transpose()?;
    let outcome = body(&|position| {
        let given = match &rest {
            Some(rest) if signature.rest() == Some(position) => Some(rest),
            _ => arguments.get(position),
        };
        Value::argument(given.map_or_else(|| signature.default(position), Clone::clone), run)
    });
    run.cx.budget.poll_now()?;
    outcome.map_err(|failure| describe(signature, failure))?.into_run(run, false)
}

fn on_floats<Arguments>(
    signature: Arc<Signature>,
    function: Arc<impl Callable<Arguments>>,
) -> Arc<FloatCode> {
    Arc::new(move |arguments| {
        let outcome = function.call(None, &|position| match arguments.get(position) {
            Some(given) => Value::from(*given),
            None => Value::foreign(signature.default(position)),
        });
        f64::from_value(&outcome.map_err(|failure| describe(&signature, failure))?)
    })
}

fn describe(signature: &Signature, failure: Failure) -> Error {
    let name = &signature.name;
    match failure {
        Failure::Argument(position, error) => {
            let message = |which| format!("argument {which} of `{name}`: {error}");
            let error = match signature.parameters.get(position) {
                None => Error::new(error.kind(), message((position + 1).to_string())),
                Some((parameter, _)) => Error::new(error.kind(), message(format!("`{parameter}`")))
                    .with_help(signature.advice()),
            };
            match signature.rest() == Some(position) {
                true => error,
                false => error.about_operand(position, "this argument"),
            }
        }
        Failure::Host(cause) => {
            Error::new(ErrorKind::Host, format!("`{name}` failed: {cause}")).with_cause(cause)
        }
        Failure::Run(error) => error,
    }
}

/// The kinds that a function takes and yields, from its `types`.
fn kinds(types: &[TypeId], rest: Option<usize>) -> String {
    macro_rules! ids {
        ($($Type:ty),*) => { &[$(TypeId::of::<$Type>()),*] };
    }
    let table: [(&[TypeId], &str); 4] = [
        (
            ids![
                f64,
                i8,
                i16,
                i32,
                i64,
                i128,
                isize,
                u8,
                u16,
                u32,
                u64,
                u128,
                usize,
                super::Number
            ],
            "number",
        ),
        (ids![bool], "bool"),
        (ids![String, &str], "text"),
        (ids![Vec<f64>, Vec<i64>, Vec<String>, Vec<Value>], "list"),
    ];
    let word = |id| table.iter().find(|(ids, _)| ids.contains(id)).map_or("any", |row| row.1);
    let takes = types[1..]
        .iter()
        .enumerate()
        .map(|(at, id)| if rest == Some(at) { "any" } else { word(id) });
    format!("{} -> {}", takes.collect::<Vec<_>>().join(", "), word(&types[0]))
        .trim_start()
        .to_owned()
}
