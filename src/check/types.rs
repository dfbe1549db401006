//! What the checker knows of a value.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use crate::builtins;
use crate::number::Num;
use crate::units::{Quantity, Unit};
use crate::value::{Code, List, Map, Native, Range, Value};

/// A larger or a deeper type is unknown, which bounds the work and the recursion on any.
const LARGEST: usize = 20_000;
const DEEPEST: usize = 32;

#[derive(Clone, Default)]
pub(crate) enum Type {
    /// No value gets here, as with a `break` or the items of `[]`.
    #[default]
    Never,
    Unknown,
    Bool,
    /// A number or a quantity, with its unit if that is known.
    Number(Option<Unit>),
    Text,
    Range,
    List(Rc<Type>),
    Map(Rc<Fields>),
    Native(Arc<Native>),
    Closure(Rc<Closure>),
}

pub(crate) struct Fields {
    /// If there is none, it may have any.
    pub named: BTreeMap<Box<str>, Type>,
    /// What a key that is computed gives.
    pub any: Type,
    extent: Extent,
}

pub(crate) struct Closure {
    pub code: Arc<Code>,
    pub index: u32,
    pub captured: Vec<Known>,
    extent: Extent,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    size: usize,
    depth: usize,
}

impl Extent {
    fn around<'a>(parts: impl Iterator<Item = &'a Type>) -> Option<Extent> {
        let (size, depth) = parts
            .map(Type::extent)
            .fold((1, 1), |(size, depth), part| (size + part.size, depth.max(part.depth + 1)));
        (size <= LARGEST && depth <= DEEPEST).then_some(Extent { size, depth })
    }
}

/// A type, and what else is known of one expression.
#[derive(Clone, Default)]
pub(crate) struct Known {
    pub ty: Type,
    /// Its value, if it is a constant.
    pub value: Option<Value>,
    /// The part of an input that it is, or that its items are.
    pub path: Option<Rc<str>>,
}

impl From<Type> for Known {
    fn from(ty: Type) -> Known {
        Known { ty, value: None, path: None }
    }
}

/// The work that is left. When it runs out, all else is unknown.
pub(crate) struct Fuel(pub Cell<usize>);

impl Fuel {
    pub fn burn(&self, work: usize) -> bool {
        self.0.replace(self.0.get().saturating_sub(work)) > work
    }
}

impl Type {
    pub fn plain() -> Type {
        Type::Number(Some(Unit::default()))
    }

    pub fn list(item: Type) -> Type {
        Type::List(Rc::new(if Extent::around([&item].into_iter()).is_some() {
            item
        } else {
            Type::Unknown
        }))
    }

    pub fn map(named: BTreeMap<Box<str>, Type>, any: Type) -> Type {
        match Extent::around(named.values().chain([&any])) {
            Some(extent) => Type::Map(Rc::new(Fields { named, any, extent })),
            None => Type::any_map(),
        }
    }

    pub fn any_map() -> Type {
        Type::map(BTreeMap::new(), Type::Unknown)
    }

    pub fn closure(code: &Arc<Code>, index: u32, captured: Vec<Known>) -> Type {
        Extent::around(captured.iter().map(|it| &it.ty)).map_or(Type::Unknown, |extent| {
            Type::Closure(Rc::new(Closure { code: Arc::clone(code), index, captured, extent }))
        })
    }

    fn extent(&self) -> Extent {
        match self {
            Type::List(item) => Extent::around([&**item].into_iter()).unwrap_or_default(),
            Type::Map(fields) => fields.extent,
            Type::Closure(closure) => closure.extent,
            _ => Extent { size: 1, depth: 0 },
        }
    }

    /// The type of a sample. A `()` says nothing, so the other items of a list speak for it.
    pub fn of(value: &Value, fuel: &Fuel) -> Type {
        Type::within(value, DEEPEST, fuel)
    }

    fn within(value: &Value, levels: usize, fuel: &Fuel) -> Type {
        let inner = |value: &Value| Type::within(value, levels - 1, fuel);
        match value {
            _ if levels == 0 || !fuel.burn(1) => Type::Unknown,
            Value::Nothing => Type::Never,
            Value::True | Value::False => Type::Bool,
            Value::Text(_) => Type::Text,
            Value::Range(_) => Type::Range,
            Value::Native(native) => Type::Native(Arc::clone(native)),
            Value::List(list) if fuel.burn(list.len()) => Type::list(
                list.items().iter().fold(Type::Never, |all, it| all.join(&inner(it), fuel)),
            ),
            Value::Map(map) if fuel.burn(map.len()) => {
                let (mut named, mut any) = (BTreeMap::new(), Type::Never);
                for (key, value) in map.entries() {
                    let ty = inner(&value);
                    any = any.join(&ty, fuel);
                    named.extend(key.as_text().map(|name| (name.into(), ty)));
                }
                Type::map(named, any)
            }
            _ => {
                value.to_quantity().map_or(Type::Unknown, |it| Type::Number(Some(it.unit.clone())))
            }
        }
    }

    /// The narrowest type that covers both.
    pub fn join(&self, other: &Type, fuel: &Fuel) -> Type {
        match (self, other) {
            _ if !fuel.burn(1) => Type::Unknown,
            (Type::Never, it) | (it, Type::Never) => it.clone(),
            _ if self.covers(other) => self.clone(),
            (Type::Number(_), Type::Number(_)) => Type::Number(None),
            (Type::List(a), Type::List(b)) => Type::list(a.join(b, fuel)),
            (Type::Map(a), Type::Map(b)) if a.named.is_empty() || b.named.is_empty() => {
                Type::any_map()
            }
            (Type::Map(a), Type::Map(b)) if fuel.burn(a.named.len()) => {
                let mut named = a.named.clone();
                for (name, ty) in &b.named {
                    let joined =
                        named.get(name).map_or_else(|| ty.clone(), |own| own.join(ty, fuel));
                    named.insert(name.clone(), joined);
                }
                Type::map(named, a.any.join(&b.any, fuel))
            }
            _ => Type::Unknown,
        }
    }

    /// Whether every value of `other` is one of this type.
    pub fn covers(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Unknown, _) | (_, Type::Never) | (Type::Number(None), Type::Number(_)) => true,
            (Type::Bool, Type::Bool) | (Type::Text, Type::Text) | (Type::Range, Type::Range) => {
                true
            }
            (Type::Number(Some(a)), Type::Number(Some(b))) => a.is(b),
            (Type::List(a), Type::List(b)) => a.covers(b),
            (Type::Map(a), Type::Map(b)) => {
                let has = |(name, ty)| a.named.get(name).is_some_and(|own: &Type| own.covers(ty));
                let has_fields =
                    a.named.is_empty() || !b.named.is_empty() && b.named.iter().all(has);
                Rc::ptr_eq(a, b) || has_fields && a.any.covers(&b.any)
            }
            (Type::Native(a), Type::Native(b)) => Arc::ptr_eq(a, b),
            (Type::Closure(a), Type::Closure(b)) => {
                let mut captured = a.captured.iter().zip(&b.captured);
                Arc::ptr_eq(&a.code, &b.code)
                    && a.index == b.index
                    && captured.all(|(a, b)| a.ty.covers(&b.ty))
            }
            _ => false,
        }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Type::Never | Type::Unknown)
    }

    /// The type of a value that is there, of which `Never` tells nothing.
    pub fn or_unknown(&self) -> Type {
        if self.is_known() { self.clone() } else { Type::Unknown }
    }

    /// What a loop over it gives, or `None` if there can be no such loop.
    pub fn item(&self) -> Option<Type> {
        Some(match self {
            Type::List(item) => item.or_unknown(),
            Type::Range => Type::plain(),
            Type::Text => Type::Text,
            Type::Map(_) => Type::list(Type::Unknown),
            Type::Never | Type::Unknown => Type::Unknown,
            _ => return None,
        })
    }

    /// The same kind of value, with nothing known of what it holds.
    pub fn opaque(self) -> Type {
        match self {
            Type::List(_) => Type::list(Type::Unknown),
            Type::Map(_) => Type::any_map(),
            other => other,
        }
    }

    /// A value of this type to try an operation on, whose number is `n`.
    pub fn stand_in(&self, n: i64) -> Option<Value> {
        Some(match self {
            Type::Never | Type::Unknown | Type::Number(None) => return None,
            Type::Bool => Value::True,
            Type::Number(Some(unit)) => Value::quantity(Quantity::new(Num::Int(n), unit)),
            Type::Text => Value::text("a"),
            Type::Range => {
                Range { start: Num::Int(0), end: Num::Int(2), inclusive: false }.into_value()
            }
            Type::List(item) => {
                // Two items, since a spread takes two, but only where that cannot multiply.
                let second = (item.extent().depth == 0).then(|| item.stand_in(2 * n)).flatten();
                Value::List(List::from_vec([item.stand_in(n)?].into_iter().chain(second).collect()))
            }
            Type::Map(_) => Value::Map(Map::from_entries([])),
            Type::Native(_) | Type::Closure(_) => {
                Value::Native(builtins::as_native(builtins::find("abs")?))
            }
        })
    }

    /// As it reads in a sentence.
    pub fn describe(&self) -> String {
        match self {
            Type::Number(Some(unit)) if !unit.is_none() => unit.describe(),
            Type::Number(_) => "a number".to_owned(),
            Type::List(item) if item.is_known() => format!("a list that holds {}", item.describe()),
            Type::List(_) => "a list".to_owned(),
            _ => self.stand_in(1).map_or("a value", |it| it.kind()).to_owned(),
        }
    }
}
