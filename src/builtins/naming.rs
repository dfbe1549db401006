//! Named arguments: which parameter each one is for, in any function.

use super::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result, counted};
use crate::ir::Function;
use crate::number::SharedNum;
use crate::value::{Constant, Signature, Value};

/// The unlisted builtin that makes a call with named arguments. It takes the function, the
/// [`join`]ed names, and then all the arguments as they are written.
pub(crate) const CALL: &str = "call";

/// What a call needs to know of a function's parameters.
pub(crate) struct Header<'a> {
    name: &'a str,
    /// The help for a wrong call.
    advice: String,
    /// Those that can be named, in order.
    parameters: Vec<&'a str>,
    required: usize,
    /// How many can be given without a name.
    positional: usize,
}

impl<'a> Header<'a> {
    pub fn of_function(function: &'a Function, signature: String) -> Header<'a> {
        Header {
            name: function.shown_name(),
            advice: format!("its signature is `{signature}`"),
            parameters: function.parameters.iter().map(|parameter| &*parameter.name).collect(),
            required: function.required,
            positional: function.parameters.len(),
        }
    }

    /// That of a host's function, if its parameters have names.
    pub fn of_host(signature: &'a Signature) -> Option<Header<'a>> {
        let named = signature.parameters.iter().take(signature.rest().unwrap_or(usize::MAX));
        (!signature.parameters.is_empty()).then(|| Header {
            name: &signature.name,
            advice: signature.advice(),
            parameters: named.map(|(name, _)| &**name).collect(),
            required: signature.arity.least,
            positional: signature.arity.most,
        })
    }

    pub fn has(&self, parameter: &str) -> bool {
        self.parameters.contains(&parameter)
    }

    #[cold]
    fn refuse(&self, message: String) -> Error {
        let mut help = self.advice.clone();
        for parameter in self.parameters.iter().skip(self.positional) {
            help += &format!(", and it takes `{parameter}:` too");
        }
        Error::new(ErrorKind::ArgumentCount, message).with_help(help)
    }
}

impl Builtin {
    pub(crate) fn header(&self) -> Header<'static> {
        let listed = self.declared_parameters().filter(|text| !text.ends_with("...")).count();
        let parameters = (0..listed).map(|position| self.parameter(position));
        Header {
            name: self.name(),
            advice: format!("its signature is `{}`", self.signature()),
            parameters: parameters.chain(self.named_only.iter().copied()).collect(),
            required: self.arity.least,
            positional: self.arity.most,
        }
    }

    /// What stands for a parameter that a call passes over: its default, an integer or a text.
    /// One that has no default is given `()`.
    pub(crate) fn default_at(&self, position: usize) -> Option<Constant> {
        let declared = self.declared_parameters().nth(position).unwrap_or_default();
        let default = declared.split_once(" = ")?.1;
        Some(match default.parse() {
            Ok(number) => Constant::Number(SharedNum::Int(number)),
            Err(_) => Constant::Text(default.trim_matches('"').into()),
        })
    }
}

pub(crate) fn join(labels: &[&str]) -> Box<str> {
    labels.join(",").into()
}

pub(crate) fn split(labels: &Value) -> Vec<&str> {
    labels.as_text().unwrap_or_default().split(',').collect()
}

/// For each parameter up to the last one given, the argument that is for it, or `None` if it takes
/// its default. There are `count` arguments, and the `labels` belong to the last of them.
pub(crate) fn arrange(
    header: &Header,
    labels: &[&str],
    count: usize,
) -> Result<Vec<Option<usize>>> {
    let (name, unnamed) = (header.name, count - labels.len());
    if unnamed > header.positional {
        let most = counted(header.positional, "argument");
        return Err(header.refuse(format!("`{name}` takes at most {most}, but was given {count}")));
    }
    let mut order: Vec<_> = (0..unnamed).map(Some).collect();
    for (argument, label) in (unnamed..).zip(labels) {
        let Some(position) = header.parameters.iter().position(|known| known == label) else {
            let error = header.refuse(format!("`{name}` has no parameter `{label}`"));
            return Err(error.about_operand(argument, "this names none of its parameters"));
        };
        order.resize(order.len().max(position + 1), None);
        // An omitted `places:` tells `round` that its step was given by name.
        if position + 1 == header.positional {
            order.resize(header.parameters.len(), None);
        }
        if let Some(first) = order[position].replace(argument) {
            return Err(header
                .refuse(format!("`{name}` was given `{label}` twice"))
                .about_operand(argument, "given again here")
                .about_operand(first, "first given here"));
        }
    }
    match (0..header.required).find(|position| order.get(*position).is_none_or(Option::is_none)) {
        Some(missing) => {
            let parameter = header.parameters.get(missing).unwrap_or(&"_");
            Err(header.refuse(format!("`{name}` needs a value for `{parameter}`")))
        }
        None => Ok(order),
    }
}

/// The code of [`CALL`].
pub(super) fn call(call: &Call) -> Result<Value> {
    let (function, labels, given) =
        (&call.arguments[0], split(&call.arguments[1]), &call.arguments[2..]);
    let arranged = |header: &Header, omitted: &dyn Fn(usize) -> Value| -> Result<Vec<Value>> {
        call.cx().budget.charge((labels.len() * header.parameters.len()) as u64 * 4)?;
        let order = arrange(header, &labels, given.len())?.into_iter().enumerate();
        Ok(order
            .map(|(position, at)| at.map_or_else(|| omitted(position), |at| given[at].clone()))
            .collect())
    };
    let builtin = match function {
        Value::Closure(closure) => {
            let header = Header::of_function(closure.function(), closure.signature());
            return call.run.call(function, &arranged(&header, &|_| Value::Unset)?);
        }
        Value::Native(native) if let Some(header) = Header::of_host(&native.signature) => {
            let arguments = arranged(&header, &|position| native.signature.default(position))?;
            return call.run.call(function, &arguments);
        }
        Value::Native(native) => native.builtin(),
        _ => None,
    };
    let Some(builtin) = builtin.map(super::get) else {
        let what = if function.is_function() { "a host's function" } else { function.kind() };
        return Err(Error::new(ErrorKind::Type, format!("{what} takes no named arguments")));
    };
    let arguments = arranged(&builtin.header(), &|position| {
        builtin.default_at(position).map_or(Value::Nothing, |it| it.to_value())
    })?;
    builtin.call(call.run, &arguments).map_err(Error::without_operands)
}
