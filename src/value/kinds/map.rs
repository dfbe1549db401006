//! Maps, which serve as records, dictionaries and sets.
//!
//! A map is a list whose first item is its [`Keys`], and whose others are the values at their
//! places. So the cycle collector, the undo journal and deep copies treat it as they do a list.

use std::cell::Ref;
use std::rc::Rc;

use super::keys::{self, Keys};
use super::list::List;
use super::{Allocation, Contents, Kind};
use crate::error::{Error, ErrorKind, Result};
use crate::spelling;
use crate::value::display::Writer;
use crate::value::heap::Change;
use crate::value::operators::Comparison;
use crate::value::{Run, Value};

/// The keys that an error looks through for the nearest, and those that it lists.
const KEYS_SEARCHED: usize = 1000;
const KEYS_LISTED: usize = 8;

#[derive(Clone)]
pub(crate) struct Map(Rc<List>);

#[inline(always)]
fn keys_of(items: &[Value]) -> &Rc<Keys> {
    match items.first() {
        Some(Value::Keys(keys)) => keys,
        _ => unreachable!("a map's items start with its keys"),
    }
}

impl Map {
    /// A map made outside any run. Of two entries with one key, the later gives the value.
    pub fn from_entries(entries: impl IntoIterator<Item = (Value, Value)>) -> Map {
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let (mut items, mut values) = (vec![Value::Nothing; values.len() + 1], values.into_iter());
        let keys = Keys::of(keys, |place| items[place + 1] = values.next().unwrap_or_default());
        items.truncate(keys.places() + 1);
        items[0] = Value::Keys(keys);
        Map(List::from_vec(items))
    }

    /// A map made outside any run, with the [`shared_keys`](Map::shared_keys) of another. It takes
    /// the `items`, if they are a place for the keys and then a value for each.
    #[cfg(feature = "serde")]
    #[inline]
    pub fn with_keys(keys: &Value, items: &mut Vec<Value>) -> Option<Map> {
        let Value::Keys(keys) = keys else { return None };
        (items.len() == keys.places() + 1).then(|| {
            items[0].set(Value::Keys(Rc::clone(keys)));
            Map(List::from_vec(std::mem::take(items)))
        })
    }

    #[cfg(feature = "serde")]
    pub fn shared_keys(&self) -> Value {
        self.0.get(0).unwrap_or_default()
    }

    pub fn empty(run: &Run) -> Result<Map> {
        run.heap.allow(0).map(|()| Map::from_entries([]))
    }

    /// A map of `items` that are [`Keys`] and then a value for each.
    #[inline]
    pub fn from_items(items: impl ExactSizeIterator<Item = Value>, run: &Run) -> Result<Map> {
        List::of(items, run).map(Map)
    }

    /// A new map that shares its keys, none of which was ever removed, with these values
    /// and then `()`.
    pub fn with_values(&self, values: impl Iterator<Item = Value>, run: &Run) -> Result<Map> {
        let mut items = self.0.get(0).into_iter().chain(values);
        Map::from_items((0..self.0.len()).map(|_| items.next().unwrap_or_default()), run)
    }

    /// A new map with the same entries.
    pub fn shallow_copy(&self, run: &Run) -> Result<Map> {
        Map::from_items(self.0.items().iter().map(Value::duplicate), run)
    }

    /// No script function may be called, and no entry added, while they are borrowed.
    pub fn keys(&self) -> Ref<'_, Keys> {
        Ref::map(self.0.items(), |items| &**keys_of(items))
    }

    pub fn len(&self) -> usize {
        self.keys().len()
    }

    /// The value at a place among its [`keys`](Map::keys).
    pub fn at(&self, place: usize) -> Value {
        self.0.get(place + 1).unwrap_or_default()
    }

    /// Each key with its value, in order. A script must be given a [`Map::key_for_script`].
    pub fn entries(&self) -> impl Iterator<Item = (Value, Value)> {
        let mut from = 0;
        std::iter::from_fn(move || {
            let (place, key) =
                self.keys().iter(from).next().map(|(place, key)| (place, key.clone()))?;
            from = place + 1;
            Some((key, self.at(place)))
        })
    }

    pub fn key_for_script(key: &Value, run: &Run) -> Result<Value> {
        keys::copy(key, run)
    }

    /// The fast path of [`get`](Map::get). It gives `None` if the full method is needed.
    #[inline(always)]
    pub fn quick_get(&self, key: &Value) -> Option<Option<Value>> {
        let items = self.0.items.try_borrow().ok()?;
        let Some(place) = keys_of(&items).find_quickly(key)? else { return Some(None) };
        Some(Some(items.get(place + 1)?.duplicate()))
    }

    pub fn get(&self, key: &Value, run: &Run) -> Result<Option<Value>> {
        Ok(self.keys().find(key, &run.cx.budget)?.map(|place| self.at(place)))
    }

    /// The fast path of [`set`](Map::set), for a key that it has. It changes nothing and gives
    /// `None` if the full method is needed.
    #[inline(always)]
    pub fn quick_set(&self, key: &Value, value: &Value, run: &Run) -> Option<()> {
        if !run.heap.needs_no_note(&self.0, value) || run.hoards(value) {
            return None;
        }
        let mut items = self.0.items.try_borrow_mut().ok()?;
        let place = keys_of(&items).find_quickly(key)??;
        let old = std::mem::replace(items.get_mut(place + 1)?, value.duplicate());
        drop(items);
        old.discard();
        Some(())
    }

    pub fn set(&self, key: &Value, value: Value, run: &Run) -> Result<()> {
        let place = self.keys().find(key, &run.cx.budget)?;
        if let Some(place) = place {
            return self.0.set(place + 1, value, run);
        }
        let key = keys::copy(key, run)?;
        run.heap.note_store(&self.0, &value);
        self.0.fill(value, run)?;
        if let Err(error) = self.change_keys(run, |keys| keys.add(key, run)) {
            self.0.items.borrow_mut().pop();
            return Err(error);
        }
        run.heap.log(&self.0, || Change::Inserted)
    }

    pub fn remove(&self, key: &Value, run: &Run) -> Result<Option<Value>> {
        let Some(place) = self.keys().find(key, &run.cx.budget)? else { return Ok(None) };
        run.heap.log_whole(&self.0)?;
        let is_compacted = self.change_keys(run, |keys| Ok(keys.remove(place)))?;
        let mut items = self.0.items.borrow_mut();
        let value = std::mem::replace(&mut items[place + 1], Value::Unset);
        if is_compacted {
            items.retain(|item| !matches!(item, Value::Unset));
        }
        Ok(Some(value))
    }

    /// The items are out of their cell meanwhile, since a check on memory may look for cycles.
    fn change_keys<T>(&self, run: &Run, change: impl FnOnce(&mut Keys) -> Result<T>) -> Result<T> {
        self.0.rearrange(|items| match &mut items[0] {
            Value::Keys(keys) => change(Keys::own(keys, run)?),
            _ => unreachable!("a map's items start with its keys"),
        })
    }

    /// The number of rows, if it is a table: a map of equally long lists.
    pub fn rows(&self) -> Option<usize> {
        let mut lengths = self
            .entries()
            .map(|(_, it)| if let Value::List(it) = it { Some(it.len()) } else { None });
        lengths.next()?.filter(|first| lengths.all(|length| length == Some(*first)))
    }

    /// A new map with the same keys, and what `change` makes of each value.
    pub fn map_values(&self, run: &Run, change: impl Fn(&Value) -> Result<Value>) -> Result<Map> {
        let copy = self.shallow_copy(run)?;
        let places: Vec<usize> = copy.keys().iter(0).map(|(place, _)| place).collect();
        for place in places {
            let changed = change(&copy.at(place))?;
            copy.0.items.borrow_mut()[place + 1] = changed;
        }
        Ok(copy)
    }

    #[cold]
    pub fn missing(&self, key: &Value) -> Error {
        let shown = |key: &Value| match key.as_text() {
            Some(text) => format!("{:?}", &text[..text.floor_char_boundary(40)]),
            None if key.as_number().is_some() => key.brief(),
            None => {
                key.as_bool().map_or_else(|| format!("that is {}", key.kind()), |it| it.to_string())
            }
        };
        let keys = self.keys();
        let known = || keys.iter(0).map(|(_, key)| key).take(KEYS_SEARCHED);
        let is_short = |text: &&str| text.len() <= 64;
        let nearest = key.as_text().filter(is_short).and_then(|typed| {
            let is_likely =
                |_: &str, distance| distance <= typed.len().div_ceil(4) && distance < typed.len();
            let words = known().filter_map(Value::as_text).filter(is_short);
            spelling::did_you_mean(
                "",
                &[spelling::near(typed, words, is_likely).min()?.1.to_owned()],
            )
        });
        let listed = known()
            .take(KEYS_LISTED)
            .filter(|key| !key.is_container())
            .map(shown)
            .collect::<Vec<_>>();
        let more = if keys.len() > listed.len() { " and more" } else { "" };
        let help = nearest.unwrap_or_else(|| match listed.is_empty() {
            true => "`m[key] ?? 0` gives a default, and `key in m` asks".to_owned(),
            false => format!("it has {}{more}; `m[key] ?? 0` gives a default", listed.join(", ")),
        });
        Error::new(ErrorKind::Index, format!("the map has no key {}", shown(key))).with_help(help)
    }
}

/// Undoes the insertion of the last entry into the `items` of a map.
pub(in crate::value) fn pop_entry(items: &mut Vec<Value>) {
    items.pop();
    if let Some(Value::Keys(keys)) = items.first_mut() {
        Rc::make_mut(keys).pop();
    }
}

/// Whether a text is written without quotes as a key.
fn is_bare(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
        && !["true", "false"].contains(&text)
}

impl Kind for Map {
    const NAME: &str = "a map";

    fn allocation(&self) -> Option<Allocation> {
        self.0.allocation()
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Items(&self.0, |items| Value::Map(Map(items)))
    }

    fn write(&self, position: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        let keys = self.keys();
        let entry = keys.iter(*position).next();
        out.separate(*position, entry.is_none(), [if entry.is_some() { "{" } else { "{:" }, "}"]);
        let Some((place, key)) = entry else { return Ok(None) };
        let start = out.text.len();
        match key.as_text().filter(|text| text.len() < 256 && is_bare(text)) {
            Some(word) => out.text.push_str(word),
            None => out.value(key)?,
        }
        // The numbers `i` and `inf` would read back as words.
        if key.as_number().is_some() && out.text[start..].starts_with(char::is_alphabetic) {
            out.text.insert(start, '(');
            out.text.push(')');
        }
        out.text.push_str(": ");
        *position = place + 1;
        Ok(Some(self.at(place)))
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        let Value::Map(other) = other else { return Ok(None) };
        if self.len() != other.len() {
            return Ok(Some(false));
        }
        for (key, value) in self.entries() {
            match other.get(&key, comparison.run)? {
                Some(theirs) if comparison.pairs([(&value, &theirs)].into_iter())? => {}
                _ => return Ok(Some(false)),
            }
        }
        Ok(Some(true))
    }

    fn adapted(&self, _: &Run) -> Result<Option<Value>> {
        Ok(None)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        self.0.into_inner_values()
    }
}
