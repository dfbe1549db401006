//! Where lists and closures keep the fields that native code reads.

use std::cell::RefCell;
use std::mem::offset_of;
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use super::heap::{Held, Mark};
use super::kinds::function::Captured;
pub(crate) use super::kinds::function::INLINE_CAPTURES;
use super::{Closure, Code, Instance, List, Value};
use crate::error::Source;

/// Set in the mark of a list that the cycle collector knows of.
pub(crate) const CANDIDATE: u32 = Mark::CANDIDATE;

/// Offsets in bytes, from the start of a [`List`] or a [`Closure`].
pub(crate) struct Fields {
    /// The `Vec` within its cell.
    pub list_items: i32,
    pub list_epoch: i32,
    /// A `u32` that may have the bit [`CANDIDATE`].
    pub list_mark: i32,
    pub closure_instance: i32,
    pub closure_index: i32,
    /// The captured values, if there are at most [`INLINE_CAPTURES`].
    pub closure_captures: i32,
    /// Otherwise, their address.
    pub closure_buffer: i32,
}

impl Fields {
    pub fn new() -> Fields {
        let (cell, captured) = (RefCell::new(Vec::<Value>::new()), Captured::new());
        let in_cell = cell.as_ptr().addr() - ptr::from_ref(&cell).addr();
        let in_captured = captured.as_ptr().addr() - ptr::from_ref(&captured).addr();
        Fields {
            list_items: (offset_of!(List, items) + in_cell) as i32,
            list_epoch: offset_of!(List, epoch) as i32,
            list_mark: offset_of!(List, mark) as i32,
            closure_instance: offset_of!(Closure, instance) as i32,
            closure_index: offset_of!(Closure, index) as i32,
            closure_captures: (offset_of!(Closure, captured) + in_captured) as i32,
            closure_buffer: offset_of!(Closure, buffer) as i32,
        }
    }
}

/// A closure to look at. It cannot be called.
pub(crate) fn sample_closure() -> Rc<Closure> {
    let code = Code::new(Source::new(None, ""), Vec::new(), Vec::new(), Default::default());
    Rc::new(Closure {
        instance: Instance::new(Arc::new(code), Held::default()),
        index: 0,
        captured: Captured::new(),
        buffer: 0,
        held: Held::default(),
        mark: Mark::default(),
    })
}
