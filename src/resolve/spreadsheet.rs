//! Builtins spelled as in a spreadsheet: `SQRT(9)` and `PI`.

use super::Resolver;
use crate::builtins;
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::BuiltinId;

/// The spreadsheet functions that mean something else than ours: the name, the number of
/// arguments with which they do, and what to write.
const FALSE_FRIENDS: &[(&str, usize, &str)] = &[
    (
        "round",
        2,
        "write `round(x, places: 2)` for decimal places; `round(x, step: 5)` rounds to a multiple of 5",
    ),
    (
        "trunc",
        2,
        "write `trunc(x, places: 2)` for decimal places; `trunc(x, 5)` cuts to a multiple of 5",
    ),
    ("atan2", 2, "a spreadsheet's `ATAN2(x, y)` is `atan2(y, x)` here, with `y` first"),
    (
        "acot",
        1,
        "a spreadsheet's `ACOT(x)` is `atan2(1, x)` here; `acot(x)` is negative where `x` is",
    ),
];

impl Resolver<'_> {
    /// The builtin that `name` is in lower case, if nothing else has that name. It is called with
    /// so many `unnamed` arguments, or else it is read.
    pub(super) fn spreadsheet_name(
        &self,
        name: &str,
        unnamed: Option<usize>,
        span: Span,
    ) -> Result<Option<BuiltinId>> {
        if !name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            return Ok(None);
        }
        let lower = name.to_ascii_lowercase();
        let fits = |id: &BuiltinId| match builtins::get(*id).is_constant() {
            true => name == "PI",
            false => unnamed.is_some(),
        };
        let Some(id) = self.options.builtin(&lower).filter(fits) else { return Ok(None) };
        match FALSE_FRIENDS.iter().find(|it| (it.0, Some(it.1)) == (&lower, unnamed)) {
            None => Ok(Some(id)),
            Some((.., help)) => {
                let message = format!(
                    "`{name}` means something else in a spreadsheet than `{lower}` does here"
                );
                Err(Error::new(ErrorKind::UnknownName, message)
                    .with_label(span, "this could be read in two ways")
                    .with_help(*help))
            }
        }
    }
}
