//! `format`: a template's text, with a value in place of each `{}`.
//!
//! This file walks the template. `field` reads what stands between a pair of braces, and `render`
//! writes one value as a field asks. Nothing in a template is ever run.

mod field;
mod render;

use super::Call;
use crate::error::{Error, ErrorKind, Result, counted};
use crate::value::Value;
use field::Field;

const FIELD_WORK: u64 = 200;

pub(super) fn format(call: &Call) -> Result<Value> {
    let (mut rest, values) = (call.text(0)?, &call.arguments[1..]);
    call.cx().budget.charge(rest.len() as u64)?;
    let (mut out, mut next, mut used) = (String::new(), 0, vec![false; values.len()]);
    while let Some(at) = rest.find(['{', '}']) {
        call.cx().budget.charge(FIELD_WORK)?;
        let (brace, after) = rest[at..].split_at(1);
        out.push_str(&rest[..at]);
        if let Some(after) = after.strip_prefix(brace) {
            out.push_str(brace);
            rest = after;
            continue;
        }
        let Some((inside, after)) = after.split_once('}').filter(|_| brace == "{") else {
            return Err(mistake(format!("the template has a `{brace}` with no partner"))
                .with_help("a field is written `{}` or `{:.2}`, and a brace itself `{{` or `}}`"));
        };
        let field = Field::read(inside)?;
        let position = field.position.unwrap_or(next);
        next += usize::from(field.position.is_none());
        let Some(is_used) = used.get_mut(position) else {
            let message =
                format!("the template has more fields than its {}", counted(values.len(), "value"));
            return Err(miscount(message).about_operand(0, format!("`{{{inside}}}` has no value")));
        };
        *is_used = true;
        render::write(&field, call, position + 1, &mut out)?;
        rest = after;
    }
    if let Some(unused) = used.iter().position(|is_used| !is_used) {
        let error = miscount("the template has no field for a value".to_owned());
        return Err(error.about_operand(unused + 1, "this is never shown"));
    }
    call.run.text(out + rest)
}

fn miscount(message: String) -> Error {
    Error::new(ErrorKind::ArgumentCount, message).with_help(
        "the template comes first, with a `{}` for each value: `format(\"{} costs {:.2}\", name, price)`",
    )
}

fn mistake(message: String) -> Error {
    Error::new(ErrorKind::Domain, message).about_operand(0, "in this template")
}
