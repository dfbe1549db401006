//! The builtin library: one declaration each, from which all else about it follows.

mod call;
mod declaration;
mod library;
mod sorting;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use crate::ir::BuiltinId;
use crate::value::{Native, NativeKind};
pub(crate) use call::Call;
pub use declaration::Builtin;
pub(crate) use declaration::Kernel;
use library::{GROUPS, UNLISTED};

static BY_NAME: LazyLock<HashMap<&'static str, BuiltinId>> =
    LazyLock::new(|| ids().map(|id| (get(id).name(), id)).collect());

/// Every builtin constant and function, group by group.
///
/// ```
/// let len = calcscript::builtins().find(|builtin| builtin.name() == "len").unwrap();
/// assert_eq!(len.signature(), "len(a)");
/// ```
pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    ids().filter(|id| is_listed(*id)).map(get)
}

impl Builtin {
    /// The title of its group in the reference, such as `Lists`.
    pub fn group(&self) -> &'static str {
        find(self.name()).map_or(UNLISTED, |id| GROUPS[id.group as usize].0)
    }
}

/// The builtin that a script means by `name`.
pub(crate) fn find_listed(name: &str) -> Option<BuiltinId> {
    find(name).filter(|id| is_listed(*id))
}

/// Also finds those that only a lowering or the resolver may refer to.
pub(crate) fn find(name: &str) -> Option<BuiltinId> {
    BY_NAME.get(name).copied()
}

#[inline]
pub(crate) fn get(id: BuiltinId) -> &'static Builtin {
    &GROUPS[id.group as usize].1[id.index as usize]
}

/// A builtin function as a value.
pub(crate) fn as_native(builtin: &'static Builtin) -> Arc<Native> {
    Arc::new(Native {
        name: builtin.name().into(),
        signature: builtin.signature().to_owned(),
        arity: builtin.arity,
        code: Box::new(|run, arguments| builtin.call(run, arguments)),
        kind: NativeKind::Builtin,
    })
}

fn is_listed(id: BuiltinId) -> bool {
    GROUPS[id.group as usize].0 != UNLISTED
}

fn ids() -> impl Iterator<Item = BuiltinId> {
    (0..).zip(GROUPS).flat_map(|(group, (_, members))| {
        (0..members.len() as u8).map(move |index| BuiltinId { group, index })
    })
}
