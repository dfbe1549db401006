//! Where each operation is written, kept aside because only a failure looks.

use std::ops::Range;

use crate::error::Span;

/// An operation's entry in [`Sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SiteId(u32);

/// How an operator is written, where that matters once its operands are known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    Plain,
    /// As a compound assignment, which updates a list in place.
    Compound,
    /// An index on the left of `??`, which gives `()` for a missing key.
    Optional,
    /// `×`
    Cross,
    /// `·`
    Dot,
    /// As nothing, between a divisor and a variable: the last product of `a / 2 b`.
    AfterDivisor,
}

struct Site {
    span: Span,
    operands: Range<u32>,
    spelling: Spelling,
}

#[derive(Default)]
pub(crate) struct Sites {
    sites: Vec<Site>,
    operands: Vec<Span>,
}

impl Sites {
    pub fn add(&mut self, span: Span, operands: impl IntoIterator<Item = Span>) -> SiteId {
        let first = self.operands.len() as u32;
        self.operands.extend(operands);
        self.sites.push(Site {
            span,
            operands: first..self.operands.len() as u32,
            spelling: Spelling::Plain,
        });
        SiteId(self.sites.len() as u32 - 1)
    }

    pub fn spell(&mut self, site: SiteId, spelling: Spelling) {
        self.sites[site.0 as usize].spelling = spelling;
    }

    pub fn spelling(&self, site: SiteId) -> Spelling {
        self.sites[site.0 as usize].spelling
    }

    pub fn span(&self, site: SiteId) -> Span {
        self.sites[site.0 as usize].span
    }

    pub fn operands(&self, site: SiteId) -> &[Span] {
        let range = &self.sites[site.0 as usize].operands;
        &self.operands[range.start as usize..range.end as usize]
    }
}
