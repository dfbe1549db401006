//! Text, which is appended to and indexed in constant time.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use arrayvec::ArrayString;

use super::{Allocation, Contents, Kind};
use crate::error::Result;
use crate::value::display::Writer;
use crate::value::heap::{self, Held};
use crate::value::operators::Comparison;
use crate::value::{Run, Value};

/// Text of no more bytes than this is held in place.
const TINY: usize = 16;

/// Text of no more bytes than this is simply copied and scanned.
pub(in crate::value) const SHORT: usize = 256;

/// The characters from one noted offset to the next.
const STRIDE: usize = 64;

pub(crate) struct Text {
    form: Form,
    held: Held,
    /// As a key: its hash, or 0 until that is needed, and its place in the last map that had it, with
    /// the shape of that map's keys.
    pub(super) hash: Cell<u32>,
    pub(super) place: Cell<u32>,
    pub(super) shape: Cell<u64>,
}

enum Form {
    /// It needs no allocation of its own.
    Tiny(ArrayString<TINY>),
    Short(Box<str>),
    Long(Box<Long>),
}

/// A join is put off until its result is read. By then `s += t` has dropped the old `s`, so that the
/// new one can take over its buffer.
#[derive(Default)]
struct Long {
    whole: OnceCell<String>,
    /// Until then, a text that is whole and what follows it.
    parts: RefCell<Option<(Rc<Text>, Box<str>)>>,
    bytes: usize,
    chars: usize,
    /// The offset of every [`STRIDE`]th character after the first, as far as any was needed.
    offsets: RefCell<Vec<usize>>,
    /// Whether a join has been put off on it. That is allowed once, which bounds unpaid copying.
    is_extended: Cell<bool>,
    /// The bytes that making it whole copied, which the next join pays for.
    unpaid: Cell<usize>,
}

impl Text {
    pub fn tiny(text: &str) -> Option<Rc<Text>> {
        Some(Text::holding(Form::Tiny(ArrayString::from(text).ok()?), 0))
    }

    pub fn new(text: Box<str>) -> Rc<Text> {
        let bytes = text.len();
        if bytes <= SHORT {
            return Text::holding(Form::Short(text), bytes);
        }
        let (chars, whole) = (text.chars().count(), text.into_string().into());
        Text::holding(Form::Long(Box::new(Long { whole, bytes, chars, ..Long::default() })), bytes)
    }

    #[inline(always)]
    fn holding(form: Form, bytes: usize) -> Rc<Text> {
        let held = Held::new(heap::allocation_of::<Text>() + bytes);
        Rc::new(Text { form, held, hash: Cell::new(0), place: Cell::new(0), shape: Cell::new(0) })
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        match &self.form {
            Form::Tiny(text) => text,
            Form::Short(text) => text,
            Form::Long(long) => long.whole.get_or_init(|| self.make_whole(long)),
        }
    }

    #[cold]
    fn make_whole(&self, long: &Long) -> String {
        let Some((start, end)) = long.parts.take() else { return String::new() };
        let mut whole = match Rc::try_unwrap(start) {
            Ok(Text { form: Form::Long(start), .. }) => {
                long.offsets.swap(&start.offsets);
                start.whole.into_inner().unwrap_or_default()
            }
            Ok(start) => start.as_str().to_owned(),
            Err(start) => {
                long.unpaid.set(start.len());
                let mut copy = String::with_capacity(long.bytes);
                copy.push_str(start.as_str());
                copy
            }
        };
        if whole.capacity() < long.bytes {
            whole.reserve_exact(end.len() + long.bytes / 8);
        }
        whole.push_str(&end);
        self.held.resize(heap::allocation_of::<Text>() + whole.capacity());
        whole
    }

    #[inline(always)]
    pub fn same(a: &Rc<Text>, b: &Rc<Text>) -> bool {
        Rc::ptr_eq(a, b) || a.len() == b.len() && a.as_str() == b.as_str()
    }

    /// Its length in bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        match &self.form {
            Form::Tiny(text) => text.len(),
            Form::Short(text) => text.len(),
            Form::Long(long) => long.bytes,
        }
    }

    pub fn char_count(&self) -> usize {
        match &self.form {
            Form::Tiny(_) | Form::Short(_) => self.as_str().chars().count(),
            Form::Long(long) => long.chars,
        }
    }

    pub fn join(self: &Rc<Text>, end: &Text, run: &Run) -> Result<Value> {
        let (bytes, budget) = (self.len() + end.len(), &run.cx.budget);
        let (start_text, end_text) = (self.as_str(), end.as_str());
        run.heap.allow(bytes)?;
        match &self.form {
            Form::Long(start) if end.len() <= start.bytes && !start.is_extended.replace(true) => {
                budget.charge((start.unpaid.take() + end.len()) as u64 / 4)?;
                let parts = Some((Rc::clone(self), end_text.into())).into();
                let long =
                    Long { parts, bytes, chars: start.chars + end.char_count(), ..Long::default() };
                Ok(Value::Text(Text::holding(Form::Long(Box::new(long)), end.len())))
            }
            _ => {
                budget.charge(bytes as u64 / 4)?;
                run.text([start_text, end_text].concat())
            }
        }
    }

    /// The characters at these positions, which it has.
    pub fn slice(&self, positions: Range<usize>, run: &Run) -> Result<Value> {
        let part =
            &self.as_str()[self.offset(positions.start, run)?..self.offset(positions.end, run)?];
        run.cx.budget.charge(part.len() as u64)?;
        run.heap.allow(part.len())?;
        run.text(part)
    }

    /// Where the character at `position` starts.
    fn offset(&self, position: usize, run: &Run) -> Result<usize> {
        let text = self.as_str();
        let after = |from: usize, count: usize| {
            text[from..].char_indices().nth(count).map_or(text.len(), |(at, _)| from + at)
        };
        let Form::Long(long) = &self.form else { return Ok(after(0, position)) };
        if long.chars == long.bytes {
            return Ok(position);
        }
        let mut offsets = long.offsets.borrow_mut();
        let strides = position / STRIDE;
        run.cx.budget.charge((strides.saturating_sub(offsets.len()) * STRIDE + STRIDE) as u64)?;
        while offsets.len() < strides {
            let next = after(offsets.last().copied().unwrap_or(0), STRIDE);
            offsets.push(next);
        }
        Ok(after(strides.checked_sub(1).map_or(0, |last| offsets[last]), position % STRIDE))
    }
}

impl Kind for Rc<Text> {
    const NAME: &str = "text";

    fn allocation(&self) -> Option<Allocation> {
        // Until it is whole, another text holds most of it.
        self.as_str();
        Allocation::of(self, &self.held)
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Nothing
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        out.quoted(self.as_str()).map(|()| None)
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        let Value::Text(other) = other else { return Ok(None) };
        comparison.run.cx.budget.charge(self.len().min(other.len()) as u64 / 8)?;
        Ok(Some(Text::same(self, other)))
    }

    fn adapted(&self, run: &Run) -> Result<Option<Value>> {
        run.text(self.as_str()).map(Some)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}
