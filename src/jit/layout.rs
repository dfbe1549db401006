//! Finding out how values lie in memory.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::rc::Rc;
use std::{mem, ptr};

use num_rational::BigRational;

use crate::number::Num;
use crate::value::layout::{self, Fields};
use crate::value::{List, Value};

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
    /// From a `Vec` in a `RefCell` to the word that is 0 while nothing borrows it.
    pub borrows: i32,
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
    vec.push(Value::Nothing);
    // SAFETY: The sizes are equal, and the three words of a `Vec` are all initialised.
    let words: [usize; 3] = unsafe { mem::transmute_copy(&vec) };
    const { assert!(size_of::<Vec<Value>>() == size_of::<[usize; 3]>()) };

    let scalars = [
        Value::Int(0),
        Value::float(0.0),
        Value::False,
        Value::True,
        Value::number(Num::from(BigRational::new(1.into(), 2.into()))),
        Value::Nothing,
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
        borrows: probe_cell()?,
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

fn probe_cell() -> Option<i32> {
    let cell = RefCell::new(Vec::<Value>::new());
    // SAFETY: At this size, the cell is the three words of a `Vec` and a count, with no padding.
    let read = || (size_of_val(&cell) == 32).then(|| unsafe { mem::transmute_copy(&cell) });
    let (free, _borrow, borrowed): ([u64; 4], _, [u64; 4]) = (read()?, cell.borrow(), read()?);
    let count = (0..4).find(|at| free[*at] == 0 && borrowed[*at] != 0)?;
    Some(8 * count as i32 - (cell.as_ptr().addr() - ptr::from_ref(&cell).addr()) as i32)
}

fn offset_of_word(words: &[usize], wanted: usize) -> Option<i32> {
    words.iter().position(|word| *word == wanted).map(|at| (at * size_of::<usize>()) as i32)
}
