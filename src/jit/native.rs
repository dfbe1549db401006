//! Executable memory, and the jump into it.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::marker::PhantomData;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{mem, ptr};

use memmap2::{Mmap, MmapMut};

use crate::value::Value;

const PAGE: usize = 4 << 10;

/// Whether the system would now give the process so much more memory.
pub(super) fn has_room(bytes: usize) -> bool {
    MmapMut::map_anon(bytes).is_ok()
}

/// Bytes in pages that are never both writable and executable. Nothing here runs them.
pub(super) struct CodeMemory(Mmap);

impl CodeMemory {
    /// Gives `None` where the system allows no executable memory.
    pub fn new(code: &[u8]) -> Option<CodeMemory> {
        let mut pages = MmapMut::map_anon(code.len()).ok()?;
        pages.copy_from_slice(code);
        pages.make_exec().ok().map(CodeMemory)
    }

    pub fn address(&self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    pub fn bytes(&self) -> usize {
        self.0.len().next_multiple_of(PAGE)
    }
}

/// The machine's stack, while native code and the functions that it calls take turns with it.
///
/// A `&mut` kept here would end the life of native code's pointers each time that it was used. So
/// those pointers and each passing `&mut` all derive from this one raw pointer.
pub(super) struct Slots<'a>(*mut [Value], PhantomData<&'a mut [Value]>);

impl<'a> Slots<'a> {
    pub fn new(slots: &'a mut [Value]) -> Self {
        Slots(slots, PhantomData)
    }

    pub fn pointer(&self, position: usize) -> *mut Value {
        self.0.cast::<Value>().wrapping_add(position)
    }

    pub fn get(&mut self) -> &mut [Value] {
        // SAFETY: `self` has the only borrow of the slots, and native code waits while Rust runs.
        unsafe { &mut *self.0 }
    }
}

/// The signature of every translated region. `closure` is the slot that holds the running
/// function. It gives the fuel that is left if it returned, and `runtime::EXIT` after an exit.
pub(super) type RegionCode = unsafe extern "C" fn(
    context: *mut c_void,
    frame: *mut Value,
    closure: *const Value,
    calls_left: usize,
    fuel: i64,
) -> i64;

/// The native code of one region.
#[derive(Default)]
pub(super) struct Compiled {
    /// The address of the newest, or 0.
    newest: AtomicUsize,
    /// Older code may still be running, in an outer call or on another thread.
    all: Mutex<Vec<CodeMemory>>,
}

impl Compiled {
    /// # Safety
    ///
    /// `memory` must hold the code that was generated for this very region.
    pub unsafe fn install(&self, memory: CodeMemory) {
        if let Ok(mut all) = self.all.lock() {
            self.newest.store(memory.address(), Ordering::Release);
            all.push(memory);
        }
    }

    pub fn address(&self) -> usize {
        self.newest.load(Ordering::Acquire)
    }

    pub fn is_ready(&self) -> bool {
        self.address() != 0
    }

    /// Where native callers read [`address`](Compiled::address).
    pub fn address_cell(&self) -> usize {
        self.newest.as_ptr().expose_provenance()
    }

    /// The newest code. It stays mapped as long as `self` lives.
    pub fn newest(&self) -> Option<RegionCode> {
        // SAFETY: The address is null, or by the promise to `install` that of a translated region.
        unsafe { mem::transmute(ptr::with_exposed_provenance::<()>(self.address())) }
    }
}
