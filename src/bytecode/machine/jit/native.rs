//! The crate's only `unsafe`: running machine code, and finding out how values lie in memory.

#![allow(unsafe_code)]

use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{mem, ptr};

use memmap2::{Mmap, MmapMut};
use num_rational::BigRational;

use super::runtime::Context;
use crate::number::Num;
use crate::value::layout::{self, Fields};
use crate::value::{List, Value};

const PAGE: usize = 4 << 10;

/// Machine code, in pages that are never both writable and executable.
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

/// The signature of every translated region. `closure` is the slot that holds the running
/// function. It gives the fuel that is left if it returned, and `runtime::EXIT` after an exit.
type RegionCode = unsafe extern "C" fn(
    context: *mut Context,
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
    pub fn install(&self, memory: CodeMemory) {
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

    /// Runs the region, at whose start the context's interpreter must stand.
    pub fn run(&self, context: &mut Context) -> i64 {
        let (address, interpreter) = (self.address(), &*context.interpreter);
        let (base, closure_at) = (interpreter.base, interpreter.closure_at);
        let (calls_left, fuel) = (context.most_calls, interpreter.run.cx.budget.fuel().get());
        assert!(address != 0 && base + interpreter.executable.frame_room <= context.slots.len());
        let slots = context.slots.as_mut_ptr();
        // SAFETY: `install` stored the address of pages that stay mapped as long as `self`, and
        // `translate` gives every region this signature.
        let code: RegionCode =
            unsafe { mem::transmute(ptr::with_exposed_provenance::<()>(address)) };
        // SAFETY: The code touches only the slots of its frame and of its inlined calls, which
        // exist by the assertion, and checks for room before any other call. It tests a value's tag
        // before it follows the payload, and an index before it uses it. It keeps the counts of
        // `Rc`s as `Clone` and `Drop` would. Nothing moves the slots while `context` borrows them,
        // and no panic unwinds through it, since `runtime` catches them.
        unsafe {
            code(
                context,
                slots.wrapping_add(base),
                slots.wrapping_add(closure_at),
                calls_left,
                fuel,
            )
        }
    }
}

/// The tag of each variant of [`Value`] that native code knows.
pub(super) struct Tags {
    pub int: i64,
    pub float: i64,
    /// That of `true` is one more.
    pub bool: i64,
    pub unit: i64,
    pub unset: i64,
    /// That of a closure is one more.
    pub list: i64,
    pub closure: i64,
    /// A value owns no memory if its tag is below this.
    pub first_owning: i64,
}

/// What Rust does not promise about the layout of values, as found from samples.
pub(super) struct ValueLayout {
    pub tags: Tags,
    /// Where an `Rc` keeps its strong count, and its contents, from the pointer that it holds.
    pub strong_count: i32,
    pub contents: i32,
    /// Where a `Vec` keeps its pointer, its length and its capacity.
    pub vec_pointer: i32,
    pub vec_length: i32,
    pub vec_capacity: i32,
    pub fields: Fields,
}

/// Gives `None` if values do not lie as native code needs them to.
pub(super) fn probe_layout() -> Option<ValueLayout> {
    let list = List::from_vec(Vec::new());
    let (strong_count, contents) = probe_rc(&list)?;
    let closure = layout::sample_closure();
    if probe_rc(&closure)? != (strong_count, contents)
        || probe_rc(&closure.instance)? != (strong_count, contents)
    {
        return None;
    }

    let mut vec = Vec::with_capacity(2);
    vec.push(Value::Unit);
    // SAFETY: The sizes are equal, and the three words of a `Vec` are all initialised.
    let words: [usize; 3] = unsafe { mem::transmute_copy(&vec) };
    const { assert!(size_of::<Vec<Value>>() == size_of::<[usize; 3]>()) };

    let scalars = [
        Value::Int(0),
        Value::float(0.0),
        Value::False,
        Value::True,
        Value::number(Num::from(BigRational::new(1.into(), 2.into()))),
        Value::Unit,
        Value::Unset,
    ];
    if scalars.iter().any(Value::is_on_heap) {
        return None;
    }
    let scalars @ [int, float, bool, true_tag, _, unit, unset] = scalars.each_ref().map(tag);
    let first_owning = scalars.len() as i64;
    let (list, closure) = (tag(&Value::List(list)), tag(&Value::Closure(closure)));
    let is_ordered = true_tag == bool + 1
        && closure == list + 1
        && scalars.iter().all(|tag| *tag < first_owning);
    is_ordered.then_some(ValueLayout {
        tags: Tags { int, float, bool, unit, unset, list, closure, first_owning },
        strong_count,
        contents,
        vec_pointer: offset_of_word(&words, vec.as_ptr().addr())?,
        vec_length: offset_of_word(&words, vec.len())?,
        vec_capacity: offset_of_word(&words, vec.capacity())?,
        fields: Fields::new(),
    })
}

fn tag(value: &Value) -> i64 {
    // SAFETY: `Value` is `repr(u64)`, so it starts with its tag.
    unsafe { ptr::from_ref(value).cast::<i64>().read() }
}

/// The offsets of the strong count and of the contents.
fn probe_rc<T>(rc: &Rc<T>) -> Option<(i32, i32)> {
    const { assert!(size_of::<Rc<T>>() == size_of::<*const ()>()) };
    // SAFETY: The sizes are equal, and an `Rc` is a pointer.
    let header: *const [usize; 2] = unsafe { mem::transmute_copy(rc) };
    if Rc::as_ptr(rc).addr().wrapping_sub(header.addr()) != size_of::<[usize; 2]>() {
        return None;
    }
    // The clone makes the strong count differ from the weak one.
    let clone = Rc::clone(rc);
    // SAFETY: These are the two counts, which lie before the contents in the same allocation.
    let counts = unsafe { header.read() };
    Some((offset_of_word(&counts, Rc::strong_count(&clone))?, size_of_val(&counts) as i32))
}

fn offset_of_word(words: &[usize], wanted: usize) -> Option<i32> {
    words.iter().position(|word| *word == wanted).map(|at| (at * size_of::<usize>()) as i32)
}

#[cfg(test)]
mod tests {
    /// Otherwise every script would stay in the machine, and no other test would notice.
    #[test]
    #[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
    fn values_lie_as_native_code_needs() {
        assert!(super::probe_layout().is_some());
        assert!(super::super::codegen::Target::get().is_some());
    }
}
