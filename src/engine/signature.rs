//! Reading the header of a host function, such as `fee(amount, rate = 0.02, note?)`.

use super::{Data, Engine};
use crate::error::{Error, ErrorKind, Result, counted};
use crate::syntax;
use crate::value::{Arity, Constant, Signature};

/// The signature of a closure of `count` arguments. Without parentheses they have no names.
pub(super) fn read(header: &str, help: &str, count: usize) -> Result<Signature> {
    let mut signature = Signature {
        name: header.into(),
        text: header.to_owned(),
        arity: Arity { least: count, most: count },
        parameters: Vec::new(),
        help: help.into(),
        kinds: String::new(),
    };
    let Some((name, list)) = header.split_once('(') else {
        let letters: Vec<_> = ('a'..).take(count).map(String::from).collect();
        return Ok(Signature { text: format!("{header}({})", letters.join(", ")), ..signature });
    };
    let refuse = |fault: &str| {
        Error::new(ErrorKind::Syntax, format!("the host's function `{header}` {fault}"))
            .with_help("a signature reads like `fee(amount, rate = 0.02, note?, more...)`")
    };
    let list = list.strip_suffix(')').ok_or_else(|| refuse("lacks its `)`"))?;
    (signature.name, signature.arity.least) = (name.trim().into(), 0);
    for (position, declared) in split(list).enumerate() {
        let (parameter, mark) =
            declared.split_at(declared.find(['=', '?', '.']).unwrap_or(declared.len()));
        let parameter = parameter.trim();
        if !syntax::is_name(parameter)
            || signature.parameters.iter().any(|(it, _)| **it == *parameter)
        {
            return Err(refuse(&format!("cannot have `{parameter}` as a parameter there")));
        }
        let mut default = None;
        match mark {
            "" if signature.arity.least == position => signature.arity.least += 1,
            "" => return Err(refuse("has a required parameter after an optional one")),
            "?" => {}
            "..." if position + 1 == count => signature.arity.most = usize::MAX,
            _ => {
                let fault = || refuse(&format!("cannot have `{declared}`"));
                default = Some(mark.strip_prefix('=').and_then(constant).ok_or_else(fault)?);
            }
        }
        signature.parameters.push((parameter.into(), default));
    }
    if signature.parameters.len() != count {
        return Err(refuse(&format!("is given a closure of {}", counted(count, "argument"))));
    }
    Ok(signature)
}

/// Cuts a list of parameters at the commas outside quotes.
fn split(list: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let is_end = move |character| {
        is_quoted ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        character == ',' && !is_quoted
    };
    list.split(is_end).map(str::trim).filter(|declared| !declared.is_empty())
}

/// A default is a number, a text or a boolean.
fn constant(source: &str) -> Option<Constant> {
    Data::try_from(Engine::new().eval(source).ok()?).ok()?.to_constant()
}
