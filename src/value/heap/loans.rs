//! Lists that a run is lent instead of given, so that the next run can have them too.
//!
//! They are older than every epoch, so the journal notes any change to them, and any change to an
//! older list that could keep a part of them. What is left is to look at each value that leaves.

use super::Heap;
use super::graph::{for_each_reachable, walk};
use crate::limits::memory::FIRST_EPOCH;
use crate::value::{Contents, Run, Value, deep_copy};

/// The epoch of a list that is lent.
const LENT: u64 = FIRST_EPOCH - 1;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loans {
    None,
    Held,
    /// A part of one may be kept elsewhere.
    Escaped,
}

pub(crate) fn mark_lent(root: &Value, is_lent: bool) {
    for_each_reachable([root].into_iter(), |value| {
        if let Contents::Items(list, _) = value.contents() {
            list.epoch.set(if is_lent { LENT } else { FIRST_EPOCH });
        }
    });
}

impl Heap {
    /// Call this before a run is given a value that is [marked](mark_lent) as lent.
    pub fn begin_loan(&self) {
        if self.loans.get() == Loans::None {
            self.loans.set(Loans::Held);
            self.journal.watch();
        }
    }

    /// Whether what the run was lent is as it was, and is held by nothing that outlives the run.
    pub fn loans_are_intact(&self) -> bool {
        self.loans.get() == Loans::Held && self.journal.is_empty()
    }

    /// Notes that these values outlive the run.
    pub fn let_out<'a>(&self, values: impl Iterator<Item = &'a Value>) {
        if self.leads_to_loan(values) {
            self.loans.set(Loans::Escaped);
        }
    }

    fn leads_to_loan<'a>(&self, values: impl Iterator<Item = &'a Value>) -> bool {
        if !self.loans_are_intact() {
            return false;
        }
        let is_new = |value: &Value| match value.contents() {
            Contents::Items(list, _) => !self.must_log(list),
            _ => value.is_container(),
        };
        let mut found = false;
        walk(values, is_new, |value| {
            found |=
                matches!(value.contents(), Contents::Items(list, _) if list.epoch.get() == LENT);
        });
        found
    }
}

impl Value {
    /// The value for the host to have. It is a copy if that keeps a loan intact.
    #[inline]
    pub fn for_host(self, run: &Run) -> Value {
        if !self.is_container() || !run.heap.leads_to_loan([&self].into_iter()) {
            return self;
        }
        let copy = deep_copy(&self, run, |leaf| Ok(leaf.clone())).unwrap_or(self);
        run.heap.let_out([&copy].into_iter());
        copy
    }
}
