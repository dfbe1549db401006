//! What a formula does not take, and what becomes of an error that compiling meets.

use super::{Expander, Stop};
use crate::error::{Error, ErrorKind, Limit};
use crate::formula::node::Id;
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

    /// For an operation that fails in every row that reaches it. If that is no mistake in the
    /// source, and some rows may go another way, the error waits for a row that comes this way.
    pub(super) fn fail(&mut self, error: Error, site: SiteId) -> Stop {
        use ErrorKind::{ArgumentCount, Interrupted, Limit, Type};
        let error = self.code.place(error, site);
        if self.graph.path == Id::TRUE
            || matches!(error.kind(), Type | ArgumentCount | Limit(_) | Interrupted)
        {
            return error.into();
        }
        self.failure = Some(error);
        self.graph.doubt(Id::TRUE);
        Stop::Left
    }
}
