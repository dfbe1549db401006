//! The errors for what a formula cannot do, and the handling of errors that compiling runs into.

use super::{Expander, Stop};
use crate::error::{Error, ErrorKind, Limit};
use crate::formula::op::Id;
use crate::ir::SiteId;

const USE_A_PROGRAM: &str = "a `Formula` computes on real numbers alone; a `Program`, from \
    `Engine::compile_with`, runs any script";

fn unsupported(message: String) -> Error {
    Error::new(ErrorKind::Unsupported, message).with_help(USE_A_PROGRAM)
}

pub(super) fn result(kind: &str) -> Error {
    unsupported(format!("a formula must give a real number, not {kind}"))
}

pub(super) fn operand(kind: &str) -> Error {
    unsupported(format!("a formula needs a real number here, not {kind}"))
}

pub(super) fn too_large() -> Error {
    Error::new(ErrorKind::Limit(Limit::Memory), "over the size limit of a formula").with_help(
        "a `Formula` writes out every round of a loop and every call; a `Program`, from \
         `Engine::compile_with`, runs them as they come",
    )
}

impl Expander<'_> {
    pub(super) fn refuse(&self, what: &str, site: SiteId) -> Stop {
        self.code.place(unsupported(format!("a formula cannot use {what}")), site).into()
    }

    /// Handles an operation that fails in every row that reaches it. A mistake in the source, or a
    /// failure that no row can avoid, is a compile error. Otherwise the rows that get here bail
    /// out, and meet the error as a script.
    pub(super) fn fail(&mut self, error: Error, site: SiteId) -> Stop {
        use ErrorKind::{ArgumentCount, Interrupted, Limit, Type};
        let error = self.code.place(error, site);
        if self.graph.path == Id::TRUE
            || matches!(error.kind(), Type | ArgumentCount | Limit(_) | Interrupted)
        {
            return error.into();
        }
        self.failure = Some(error);
        self.graph.bail_out_if(Id::TRUE);
        Stop::Diverged
    }
}
