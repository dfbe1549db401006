//! The builtin functions and constants. Each has one declaration, from which its arity check, its
//! help and its treatment by every back end follow.
//!
//! Start with a small group in `library/`, such as `special.rs`, and then read `declaration.rs` for
//! what a declaration can say. `call.rs` gives a builtin its arguments.

mod call;
mod declaration;
mod fast_path;
mod json;
mod kinds;
mod library;
pub(crate) mod naming;
mod quantities;
mod repeats;
mod sorting;
mod template;

use std::sync::{Arc, LazyLock};

use foldhash::HashMap;

use crate::ir::BuiltinId;
use crate::value::{Native, NativeKind, Signature};
pub(crate) use call::Call;
pub use declaration::Builtin;
pub(crate) use declaration::Written;
#[cfg(feature = "jit")]
pub(crate) use fast_path::EXACT_SQUARES;
pub(crate) use fast_path::{FastPath, Intrinsic, Kernel};
pub(crate) use kinds::{Kinds, Takes, Yields};
use library::{GROUPS, Group};

static BY_NAME: LazyLock<HashMap<&'static str, BuiltinId>> =
    LazyLock::new(|| ids().map(|id| (get(id).name(), id)).collect());

/// The builtins of the first release. No name is ever added.
const ORIGINAL: &str = "\
    pi e i tau phi sin cos tan csc sec cot asin acos atan atan2 acsc asec acot sinh cosh tanh \
    csch sech coth asinh acosh atanh acsch asech acoth dtr rad rtd deg circle exp ln log log2 \
    log10 pow sqrt cbrt root hypot scientific re im arg conj abs round floor ceil trunc siground \
    min max clamp sign sgn lerp invlerp bool factorial ncr npr fib gcf gcd lcm size mod div \
    powmod isprime nextprime factor numerator denominator is_exact approx gamma erf erfc inverf \
    normpdf normcdf invnorm geompdf geomcdf binompdf binomcdf poisspdf poisscdf len list push \
    pop sort reverse slice concat map filter fold linspace sum product mean median variance \
    stdev solve integrate print str assert rand";

/// The names that a script's top level may not redefine. Adding to them would break scripts.
const PROTECTED: &str = "\
    pi e i tau phi sin cos tan csc sec cot asin acos atan atan2 acsc asec acot sinh cosh tanh \
    csch sech coth asinh acosh atanh acsch asech acoth exp ln log pow sqrt cbrt root hypot abs \
    round floor ceil trunc print";

/// The builtins that have two names.
const ALIASES: [[&str; 2]; 4] = [["dtr", "rad"], ["rtd", "deg"], ["sign", "sgn"], ["gcd", "gcf"]];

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
    /// Whether a script's top level may not redefine it.
    pub(crate) fn is_protected(&self) -> bool {
        PROTECTED.split(' ').any(|name| name == self.name())
    }

    /// Its other name, if it has one.
    pub(crate) fn alias(&self) -> Option<&'static str> {
        let pair = ALIASES.iter().find(|pair| pair.contains(&self.name()))?;
        pair.iter().copied().find(|name| *name != self.name())
    }

    /// The title of its group in the reference, such as `Lists`.
    pub fn group(&self) -> &'static str {
        find(self.name()).and_then(|id| GROUPS[id.group as usize].title).unwrap_or_default()
    }
}

/// A set of builtins, with a bit for each.
#[derive(Clone, Copy, Default)]
pub(crate) struct BuiltinSet([u64; 8]);

impl BuiltinSet {
    pub fn insert(&mut self, id: BuiltinId) {
        let (word, bit) = BuiltinSet::place(id);
        self.0[word] |= bit;
    }

    pub fn contains(&self, id: BuiltinId) -> bool {
        let (word, bit) = BuiltinSet::place(id);
        self.0[word] & bit != 0
    }

    fn place(id: BuiltinId) -> (usize, u64) {
        let before: usize = GROUPS[..id.group as usize].iter().map(|it| it.members.len()).sum();
        let number = before + id.index as usize;
        (number / 64, 1 << (number % 64))
    }
}

/// The builtin that a script means by `name`.
pub(crate) fn find_listed(name: &str) -> Option<BuiltinId> {
    find(name).filter(|id| is_listed(*id))
}

/// Whether every release has taken `name` for a builtin, and none for a free variable.
pub(crate) fn is_original(name: &str) -> bool {
    ORIGINAL.split(' ').any(|original| original == name)
}

/// Also finds those that only a lowering or the resolver may refer to.
pub(crate) fn find(name: &str) -> Option<BuiltinId> {
    BY_NAME.get(name).copied()
}

#[inline]
pub(crate) fn get(id: BuiltinId) -> &'static Builtin {
    &GROUPS[id.group as usize].members[id.index as usize]
}

/// A builtin function as a value.
pub(crate) fn as_native(id: BuiltinId) -> Arc<Native> {
    let builtin = get(id);
    Arc::new(Native {
        signature: Arc::new(Signature {
            name: builtin.name().into(),
            text: builtin.signature().to_owned(),
            arity: builtin.arity,
            parameters: Vec::new(),
            help: Box::default(),
            kinds: String::new(),
        }),
        code: Box::new(|run, arguments| builtin.call(run, arguments)),
        kind: NativeKind::Builtin { id, takes_one_list: builtin.takes_one_list },
    })
}

fn is_listed(id: BuiltinId) -> bool {
    GROUPS[id.group as usize].title.is_some()
}

fn ids() -> impl Iterator<Item = BuiltinId> {
    (0..).zip(GROUPS).flat_map(|(group, Group { members, .. })| {
        (0..members.len() as u8).map(move |index| BuiltinId { group, index })
    })
}
