//! The cycle collector, which frees lists and closures that only keep each other alive.
//!
//! It uses trial deletion. Every cycle runs through a list that had a container stored into it, so
//! only such lists are candidates. Among the containers reachable from them, one with more
//! references than the others account for is in use. Whatever cannot be reached from one in use is
//! garbage.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::graph::{drop_flat, for_each_inside};
use crate::value::{Contents, List, Value};

thread_local! {
    /// Candidates that outlived their collector, because the host passed them to another run.
    static ORPHANS: RefCell<Vec<Weak<List>>> = const { RefCell::new(Vec::new()) };
}

/// Whether a container is a candidate, and its position in the last graph that held it. Keeping
/// this in the container saves the collector a hash table.
#[derive(Default)]
#[repr(transparent)]
pub(crate) struct Mark(Cell<u32>);

impl Mark {
    pub(in crate::value) const CANDIDATE: u32 = 1 << 31;

    #[inline]
    pub(super) fn is_candidate(&self) -> bool {
        self.0.get() & Mark::CANDIDATE != 0
    }

    fn of(value: &Value) -> Option<&Mark> {
        match value.contents() {
            Contents::Items(list, _) => Some(&list.mark),
            Contents::Captures(mark, _) => Some(mark),
            Contents::Nothing | Contents::Number | Contents::Numbers(..) => None,
        }
    }
}

/// Frees the cycles of a run or a session, at the latest when the last value from it is dropped.
#[derive(Default)]
pub(crate) struct Collector {
    candidates: RefCell<Vec<Weak<List>>>,
}

impl Collector {
    pub(super) fn add_candidate(&self, list: &Rc<List>) {
        let mut candidates = self.candidates.borrow_mut();
        if candidates.len() == candidates.capacity() {
            candidates.retain(|list| list.strong_count() > 0);
            let alive = candidates.len();
            candidates.reserve(alive);
        }
        list.mark.0.update(|bits| bits | Mark::CANDIDATE);
        candidates.push(Rc::downgrade(list));
    }

    /// Takes over the candidates of a collector that may be dropped sooner.
    pub fn adopt(&self, other: &Collector) {
        if !std::ptr::eq(self, other) {
            self.candidates.borrow_mut().append(&mut other.candidates.borrow_mut());
        }
    }

    pub fn collect(&self) {
        let mut candidates = self.candidates.borrow_mut();
        if candidates.is_empty() {
            return;
        }
        let mut graph = Graph::default();
        for list in candidates.iter().filter_map(Weak::upgrade) {
            graph.node(&Value::List(list));
        }
        graph.count_inner_references();
        graph.free_unreachable();
        candidates.retain(|list| list.strong_count() > 0);
    }
}

impl Drop for Collector {
    fn drop(&mut self) {
        // These fail only while the thread ends, when nothing is left to hand over.
        let _ =
            ORPHANS.try_with(|orphans| self.candidates.get_mut().append(&mut orphans.borrow_mut()));
        self.collect();
        let _ = ORPHANS.try_with(|orphans| orphans.borrow_mut().append(self.candidates.get_mut()));
    }
}

#[derive(Default)]
struct Graph {
    containers: Vec<Value>,
    /// For each container, the number of references to it from the graph, including the graph's
    /// own.
    inner_references: Vec<usize>,
}

impl Graph {
    fn node(&mut self, value: &Value) -> Option<usize> {
        let mark = Mark::of(value)?;
        let noted = (mark.0.get() & !Mark::CANDIDATE) as usize;
        let there = self.containers.get(noted).and_then(Mark::of);
        if there.is_some_and(|there| std::ptr::eq(there, mark)) {
            return Some(noted);
        }
        // What does not fit is left outside the graph, and so counts as in use.
        let position =
            u32::try_from(self.containers.len()).ok().filter(|at| *at < Mark::CANDIDATE)?;
        mark.0.update(|bits| bits & Mark::CANDIDATE | position);
        self.containers.push(value.clone());
        self.inner_references.push(1);
        Some(position as usize)
    }

    fn count_inner_references(&mut self) {
        let mut next = 0;
        while let Some(container) = self.containers.get(next).cloned() {
            for_each_inside(&container, |value| {
                if let Some(position) = self.node(value) {
                    self.inner_references[position] += 1;
                }
            });
            next += 1;
        }
    }

    fn free_unreachable(mut self) {
        let held_outside = |(container, inner): (&Value, &usize)| {
            container.allocation().is_some_and(|found| found.references > *inner)
        };
        let mut in_use: Vec<bool> =
            self.containers.iter().zip(&self.inner_references).map(held_outside).collect();
        let mut unopened: Vec<usize> =
            (0..in_use.len()).filter(|position| in_use[*position]).collect();
        while let Some(position) = unopened.pop() {
            for_each_inside(&self.containers[position].clone(), |value| {
                if let Some(inner) = self.node(value).filter(|inner| !in_use[*inner]) {
                    in_use[inner] = true;
                    unopened.push(inner);
                }
            });
        }
        for (container, in_use) in self.containers.iter().zip(in_use) {
            if let (Contents::Items(list, _), false) = (container.contents(), in_use) {
                drop_flat(list.items.take());
            }
        }
    }
}
