//! Builtins spelled as in a spreadsheet: `SQRT(9)` and `PI`.

use super::names::Meaning;
use super::{Outside, Resolver};
use crate::builtins;
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::BuiltinId;
use crate::value::Constant;

impl Resolver<'_> {
    /// The builtin that `name` is in lower case, or what the host has put in its place. It is
    /// called with so many `unnamed` arguments, or else it is read.
    pub(super) fn spreadsheet_name(
        &self,
        name: &str,
        unnamed: Option<usize>,
        span: Span,
    ) -> Result<Option<Meaning>> {
        if !name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            return Ok(None);
        }
        let lower = name.to_ascii_lowercase();
        let fits = |id: &BuiltinId| match builtins::get(*id).is_constant() {
            true => name == "PI",
            false => unnamed.is_some(),
        };
        let Some(id) = self.options.builtin(&lower).filter(fits) else { return Ok(None) };
        if let Some(Outside::Constant(own)) = self.environment.find_of_host(&lower)
            && matches!(own, Constant::Function(_)) != builtins::get(id).is_constant()
        {
            return Ok(Some(Meaning::Constant(own)));
        }
        match builtins::get(id).unlike_spreadsheet.filter(|(count, _)| Some(*count) == unnamed) {
            None => Ok(Some(Meaning::Builtin(id))),
            Some((_, help)) => {
                let message = format!(
                    "`{name}` means something else in a spreadsheet than `{lower}` does here"
                );
                Err(Error::new(ErrorKind::UnknownName, message)
                    .with_label(span, "this could be read in two ways")
                    .with_help(help))
            }
        }
    }
}
