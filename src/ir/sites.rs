//! Where each operation is written, kept aside because only a failure looks.

use std::ops::Range;

use crate::error::Span;

/// An operation's entry in [`Sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SiteId(u32);

struct Site {
    span: Span,
    operands: Range<u32>,
    compound: bool,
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
            compound: false,
        });
        SiteId(self.sites.len() as u32 - 1)
    }

    /// Marks an operator as that of a compound assignment, which updates a list in place.
    pub fn mark_compound(&mut self, site: SiteId) {
        self.sites[site.0 as usize].compound = true;
    }

    pub fn is_compound(&self, site: SiteId) -> bool {
        self.sites[site.0 as usize].compound
    }

    pub fn span(&self, site: SiteId) -> Span {
        self.sites[site.0 as usize].span
    }

    pub fn operands(&self, site: SiteId) -> &[Span] {
        let range = &self.sites[site.0 as usize].operands;
        &self.operands[range.start as usize..range.end as usize]
    }
}
