//! Counting how deeply a source nests, while its tree is built.

use crate::error::{Limit, Result, Span};
use crate::limits::Limits;
use crate::limits::stack::deeper;

/// A reader that counts its nesting.
pub(super) trait Nests<'a>: Sized {
    fn nesting(&mut self) -> &mut Nesting<'a>;

    /// Reads something that starts at `span`, one level down.
    fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let nesting = self.nesting();
        nesting.depth += 1;
        nesting.deepest = nesting.deepest.max(nesting.depth);
        nesting.check(span)?;
        let inner = deeper(|| read(self));
        self.nesting().depth -= 1;
        inner
    }
}

pub(super) struct Nesting<'a> {
    limits: &'a Limits,
    depth: usize,
    /// The deepest level in the operand being built, which a postfix operator pushes further down.
    deepest: usize,
}

impl<'a> Nesting<'a> {
    pub fn new(limits: &'a Limits) -> Nesting<'a> {
        Nesting { limits, depth: 0, deepest: 0 }
    }

    /// Starts an operand. The result is for `end_operand`.
    pub fn begin_operand(&mut self) -> usize {
        std::mem::replace(&mut self.deepest, self.depth)
    }

    pub fn end_operand(&mut self, begun: usize) {
        self.deepest = self.deepest.max(begun);
    }

    /// Puts the operand so far one level down, under the operator at `span`.
    pub fn wrap(&mut self, span: Span) -> Result<()> {
        self.deepest += 1;
        self.check(span)
    }

    fn check(&self, span: Span) -> Result<()> {
        if self.deepest <= self.limits.nesting {
            return Ok(());
        }
        let start = Span::new(span.start(), span.start());
        Err(self.limits.exceeded(Limit::Nesting).with_label(start, "nested too deeply here"))
    }
}
