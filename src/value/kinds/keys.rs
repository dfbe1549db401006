//! The keys of a map, in the order they came. Maps with the same keys may share them.

use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::rc::Rc;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use indexmap::map::raw_entry_v1::RawEntryMut;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Allocation, Contents, Kind};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::number::Num;
use crate::value::display::Writer;
use crate::value::heap::{self, Held};
use crate::value::operators::Comparison;
use crate::value::{Run, Text, Value, deep_copy};

/// Seeded for each process, so that a stranger cannot choose keys that collide.
static HASHER: LazyLock<foldhash::quality::RandomState> = LazyLock::new(Default::default);

/// The memory of one key's place in the table.
const ENTRY_BYTES: usize = 44;

/// So few keys are quicker to go through than to hash.
const FEW: usize = 8;

/// Text of no more bytes than this is looked up at no charge.
const SHORT_TEXT: usize = 64;

/// The deepest nesting of lists in a key.
const DEEPEST: usize = 32;

/// A removed key leaves its place vacant until the map is compacted, so that no other has to move.
#[derive(Clone)]
enum Entry {
    Key(Value),
    Vacant(usize),
}

/// Only a vacant entry is hashed or compared by the table. A key comes with its hash.
impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Entry::Vacant(serial) = self {
            state.write_u64(HASHER.hash_one(serial));
        }
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Entry) -> bool {
        matches!((self, other), (Entry::Vacant(a), Entry::Vacant(b)) if a == b)
    }
}

impl Eq for Entry {}

#[derive(Default)]
struct Hashed(u64);

impl Hasher for Hashed {
    fn write(&mut self, _: &[u8]) {}

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// No two [`Keys`] have the same one, and theirs is renewed when a key leaves its place.
struct Shape(u64);

impl Default for Shape {
    fn default() -> Shape {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Shape(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Default)]
pub(crate) struct Keys {
    shape: Shape,
    table: IndexMap<Entry, (), BuildHasherDefault<Hashed>>,
    /// Where many keys are small integers, one more than the place of each, or 0. It spares them the
    /// table's misses of the cache.
    direct: Vec<u32>,
    vacant: usize,
    /// The first place that is not vacant.
    first: usize,
    /// Keys are numbered as they come, which lets a loop keep its place through a compaction. These
    /// are the serials of those that the last one kept, and how many have been dropped in all.
    serials: Vec<usize>,
    dropped: usize,
    /// The memory of the keys themselves, which they count as held on their own.
    key_bytes: usize,
    held: Held,
}

impl Clone for Keys {
    fn clone(&self) -> Keys {
        let (table, direct, serials) =
            (self.table.clone(), self.direct.clone(), self.serials.clone());
        Keys {
            shape: Shape::default(),
            table,
            direct,
            serials,
            held: Held::new(self.held.bytes()),
            ..*self
        }
    }
}

impl Keys {
    /// Keys that are made outside any run. A repeat is left out. One that cannot be a key is
    /// refused when it enters a run.
    pub fn of(keys: impl IntoIterator<Item = Value>, mut place: impl FnMut(usize)) -> Rc<Keys> {
        let (mut all, budget) = (Keys::default(), None);
        for key in keys {
            let hash = hash(&key, budget, 0).unwrap_or_else(|_| HASHER.hash_one(all.places()));
            place(all.find_hashed(hash, &key).unwrap_or_else(|| all.append(hash, key)));
        }
        all.count_memory();
        Rc::new(all)
    }

    pub fn len(&self) -> usize {
        self.table.len() - self.vacant
    }

    /// The number of places, vacant ones too.
    pub fn places(&self) -> usize {
        self.table.len()
    }

    /// The key at a place. A script must be given a [`copy`] of it.
    #[inline]
    pub fn at(&self, place: usize) -> Option<&Value> {
        if let (Entry::Key(key), ()) = self.table.get_index(place)? { Some(key) } else { None }
    }

    /// Each key with its place, from the place `from` on.
    pub fn iter(&self, from: usize) -> impl Iterator<Item = (usize, &Value)> {
        (from.max(self.first)..self.places()).filter_map(|place| Some((place, self.at(place)?)))
    }

    pub fn serial(&self, place: usize) -> usize {
        self.serials.get(place).copied().unwrap_or(place + self.dropped)
    }

    /// The first place whose serial is not below `serial`.
    pub fn place_of(&self, serial: usize) -> usize {
        match serial.checked_sub(self.dropped) {
            Some(place) if place >= self.serials.len() => place,
            _ => self.serials.partition_point(|kept| *kept < serial),
        }
    }

    /// The place of an integer or a short text, if it has one. `None` for any other key.
    #[inline(always)]
    pub fn find_quickly(&self, key: &Value) -> Option<Option<usize>> {
        match key {
            Value::Text(text) if text.shape.get() == self.shape.0 => {
                Some(Some(text.place.get() as usize))
            }
            Value::Text(text) if text.len() <= SHORT_TEXT => Some(self.find_text(text, key)),
            Value::Int(n) => Some(self.find_integer(*n, key)),
            _ => None,
        }
    }

    /// A field is likeliest where it was in the last map. The text remembers where it is found.
    #[inline(never)]
    fn find_text(&self, text: &Rc<Text>, key: &Value) -> Option<usize> {
        let last = text.place.get() as usize;
        let place = match self.places() {
            _ if self.has_text(last, text) => last,
            few @ ..=FEW => (0..few).find(|place| self.has_text(*place, text))?,
            _ => self.find_hashed(text_hash(text), key)?,
        };
        if let Ok(short) = u32::try_from(place) {
            text.place.set(short);
            text.shape.set(self.shape.0);
        }
        Some(place)
    }

    #[inline(always)]
    fn has_text(&self, place: usize, text: &Rc<Text>) -> bool {
        matches!(self.at(place), Some(Value::Text(own)) if Text::same(own, text))
    }

    #[inline(never)]
    fn find_integer(&self, n: i64, key: &Value) -> Option<usize> {
        match usize::try_from(n).ok().and_then(|n| self.direct.get(n)) {
            Some(place) => (*place as usize).checked_sub(1),
            None => self.find_hashed(integer_hash(n), key),
        }
    }

    #[inline]
    pub fn find(&self, key: &Value, budget: &Budget) -> Result<Option<usize>> {
        match self.find_quickly(key) {
            Some(place) => Ok(place),
            None => Ok(self.find_hashed(hash(key, Some(budget), 0)?, key)),
        }
    }

    #[inline]
    fn find_hashed(&self, hash: u64, key: &Value) -> Option<usize> {
        let is_it = |entry: &Entry| matches!(entry, Entry::Key(own) if same(own, key));
        self.table.raw_entry_v1().index_from_hash(hash, is_it)
    }

    /// The keys to change. Shared ones are copied first.
    pub fn own<'a>(shared: &'a mut Rc<Keys>, run: &Run) -> Result<&'a mut Keys> {
        if Rc::strong_count(shared) > 1 {
            run.heap.allow(shared.held.bytes())?;
            run.cx.budget.charge(shared.places() as u64 * 16)?;
        }
        Ok(Rc::make_mut(shared))
    }

    /// Adds a key that it does not have, as its last. It is a [`copy`].
    pub fn add(&mut self, key: Value, run: &Run) -> Result<()> {
        let hash = hash(&key, Some(&run.cx.budget), 0)?;
        if self.table.len() == self.table.capacity() {
            let more = self.table.len().max(3);
            // The old table and the new are held together for a moment.
            run.heap.allow(2 * more * ENTRY_BYTES)?;
            self.table.try_reserve(more).map_err(|_| run.heap.exhausted())?;
            self.index_directly();
        }
        self.append(hash, key);
        Ok(())
    }

    fn append(&mut self, hash: u64, key: Value) -> usize {
        self.key_bytes += bytes_of(&key);
        self.note_directly(&key, self.places() + 1);
        if let RawEntryMut::Vacant(end) = self.table.raw_entry_mut_v1().from_hash(hash, |_| false) {
            end.insert_hashed_nocheck(hash, Entry::Key(key), ());
        }
        self.places() - 1
    }

    /// Undoes [`add`](Keys::add).
    pub fn pop(&mut self) {
        self.shape = Shape::default();
        if let Some((Entry::Key(key), ())) = self.table.pop() {
            self.key_bytes -= bytes_of(&key);
            self.note_directly(&key, 0);
        }
    }

    /// Leaves a place vacant. If most then are, it closes them all up and gives `true`.
    pub fn remove(&mut self, place: usize) -> bool {
        self.vacate(place);
        let is_sparse = self.vacant > FEW && self.vacant > self.len();
        if is_sparse {
            self.compact();
        }
        is_sparse
    }

    fn vacate(&mut self, place: usize) {
        self.shape = Shape::default();
        if let Ok(Entry::Key(key)) =
            self.table.replace_index(place, Entry::Vacant(self.serial(place)))
        {
            self.key_bytes -= bytes_of(&key);
            self.note_directly(&key, 0);
        }
        self.vacant += 1;
        self.first =
            (self.first..self.places()).find(|it| self.at(*it).is_some()).unwrap_or(self.places());
    }

    fn compact(&mut self) {
        self.serials = self.iter(0).map(|(place, _)| self.serial(place)).collect();
        self.table.retain(|entry, ()| matches!(entry, Entry::Key(_)));
        self.table.shrink_to(2 * self.table.len());
        (self.dropped, self.vacant, self.first) = (self.dropped + self.vacant, 0, 0);
        self.index_directly();
    }

    fn note_directly(&mut self, key: &Value, mark: usize) {
        if let Some(entry) = as_index(key).and_then(|n| self.direct.get_mut(n)) {
            *entry = mark as u32;
        }
    }

    /// Lays out `direct` for the table as it now is.
    fn index_directly(&mut self) {
        let reach = 2 * self.table.capacity();
        let small = || {
            self.iter(0)
                .filter_map(|(place, key)| Some((as_index(key).filter(|n| *n < reach)?, place)))
        };
        let is_dense = reach < u32::MAX as usize && 4 * small().count() > self.len();
        let mut direct = vec![0; if is_dense { reach } else { 0 }];
        small().take(direct.len()).for_each(|(n, place)| direct[n] = place as u32 + 1);
        self.direct = direct;
        self.count_memory();
    }

    fn count_memory(&self) {
        let lists = size_of_val(&*self.serials) + size_of_val(&*self.direct);
        self.held
            .resize(heap::allocation_of::<Keys>() + self.table.capacity() * ENTRY_BYTES + lists);
    }
}

/// A key that shares no list with `key`, so that no script can change one that a map holds.
pub fn copy(key: &Value, run: &Run) -> Result<Value> {
    match key {
        Value::List(list) if !list.items().iter().any(Value::is_container) => {
            super::list::List::collect(list.items().iter().map(Value::duplicate), run)
        }
        _ => deep_copy(key, run, |leaf| Ok(leaf.duplicate())),
    }
}

/// A key that is equal to an integer from 0 up.
fn as_index(key: &Value) -> Option<usize> {
    match key {
        Value::Int(n) => usize::try_from(*n).ok(),
        Value::Float(x) => usize::try_from(Num::as_whole(x.get())?).ok(),
        _ => None,
    }
}

fn bytes_of(key: &Value) -> usize {
    let own = key.allocation().map_or(0, |found| found.bytes);
    match key {
        Value::List(list) => own + list.items().iter().map(bytes_of).sum::<usize>(),
        _ => own,
    }
}

/// Eight neighbours go to neighbouring buckets, which spares the cache when keys are counted off.
/// The table tells them apart by the top bits.
#[inline]
fn integer_hash(n: i64) -> u64 {
    let low = n as u64 & 7;
    HASHER.hash_one(n >> 3) ^ low ^ low << 61
}

#[inline]
fn text_hash(text: &Text) -> u64 {
    if text.hash.get() == 0 {
        text.hash.set(HASHER.hash_one(text.as_str()) as u32);
    }
    u64::from(text.hash.get()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Equal keys have one hash, however their numbers are held. It fails for what cannot be a key.
fn hash(key: &Value, budget: Option<&Budget>, depth: usize) -> Result<u64> {
    let charge = |work: usize| budget.map_or(Ok(()), |budget| budget.charge(work as u64));
    Ok(match key {
        Value::Int(n) => integer_hash(*n),
        Value::Text(text) => charge(text.len() / 4).map(|()| text_hash(text))?,
        Value::Nothing | Value::True | Value::False => HASHER.hash_one(key.as_bool()),
        Value::List(list) if depth < DEEPEST => {
            let mut hasher = HASHER.build_hasher();
            charge(24 + 12 * list.len())?;
            for item in list.items().iter() {
                hasher.write_u64(hash(item, budget, depth + 1)?);
            }
            hasher.finish()
        }
        Value::List(_) => return Err(refuse(&format!("a list nested over {DEEPEST} deep"))),
        _ => match key.as_number() {
            Some(number) => {
                charge(100 + number.heap_bytes())?;
                let (re, im) = number.parts();
                let re = part_hash(re)?;
                if number.is_complex() { HASHER.hash_one((re, part_hash(im)?)) } else { re }
            }
            None => return Err(refuse(key.kind())),
        },
    })
}

fn part_hash(x: &Num) -> Result<u64> {
    Ok(match (x, exactly(x)) {
        (Num::Real(_), _) => {
            return Err(refuse("an inexact number").with_help(
                "its equality needs a proof; round it to an exact one, as in `round(x, places: 9)`",
            ));
        }
        (Num::Float(x), None) if x.is_nan() => return Err(refuse("NaN")),
        (_, None) => HASHER.hash_one(x.is_negative()),
        (_, Some(exact)) => match exact.numer().to_i64().filter(|_| exact.is_integer()) {
            Some(n) => integer_hash(n),
            None => HASHER.hash_one((exact.numer(), exact.denom())),
        },
    })
}

fn exactly(x: &Num) -> Option<BigRational> {
    if let Num::Float(x) = x { BigRational::from_float(*x) } else { x.to_rational() }
}

#[inline]
fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => Text::same(a, b),
        _ => same_otherwise(a, b),
    }
}

fn same_otherwise(a: &Value, b: &Value) -> bool {
    let same_part = |a: &Num, b: &Num| match (a, b) {
        (Num::Float(a), Num::Float(b)) => a == b,
        _ => exactly(a).zip(exactly(b)).is_some_and(|(a, b)| a.into_raw() == b.into_raw()),
    };
    match (a, b, a.as_number().zip(b.as_number())) {
        (Value::List(a), Value::List(b), _) => {
            a.len() == b.len() && a.items().iter().zip(b.items().iter()).all(|(a, b)| same(a, b))
        }
        (.., Some((a, b))) => {
            same_part(a.parts().0, b.parts().0) && same_part(a.parts().1, b.parts().1)
        }
        (Value::Nothing, Value::Nothing, _) => true,
        _ => a.as_bool().is_some() && a.as_bool() == b.as_bool(),
    }
}

#[cold]
fn refuse(what: &str) -> Error {
    Error::new(ErrorKind::Type, format!("{what} cannot be a key"))
        .with_help("a key is text, `()`, a boolean, an exact number, or a list of those")
}

/// They stand first among the items of a map, where no script sees them.
impl Kind for Rc<Keys> {
    const NAME: &str = "the keys of a map";

    fn allocation(&self) -> Option<Allocation> {
        Allocation::of(self, &self.held)
            .map(|it| Allocation { bytes: it.bytes + self.key_bytes, ..it })
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Nothing
    }

    fn write(&self, _: &mut usize, _: &mut Writer) -> Result<Option<Value>> {
        Ok(None)
    }

    fn equals(&self, _: &Value, _: &mut Comparison) -> Result<Option<bool>> {
        Ok(None)
    }

    fn adapted(&self, run: &Run) -> Result<Option<Value>> {
        if self.iter(0).all(|(_, key)| matches!(key, Value::Text(_) | Value::Int(_))) {
            return Ok(None);
        }
        let mut adapted = Keys::default();
        for place in 0..self.places() {
            let key = self.at(place).map(|key| key.adapted(run)).transpose()?;
            if let Some(key) = &key
                && adapted.find(key, &run.cx.budget)?.is_some()
            {
                let message =
                    format!("two keys of a map are both {} in this arithmetic", key.brief());
                return Err(Error::new(ErrorKind::Conversion, message));
            }
            adapted.add(key.clone().unwrap_or_default(), run)?;
            if key.is_none() {
                adapted.vacate(place);
            }
        }
        Ok(Some(Value::Keys(Rc::new(adapted))))
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}
