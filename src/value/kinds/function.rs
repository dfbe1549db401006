//! Functions as values: closures, and functions written in Rust.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Allocation, Contents, Kind};
use crate::error::{Error, ErrorKind, Result, counted};
use crate::ir::{BuiltinId, Function};
use crate::value::display::Writer;
use crate::value::heap::{self, Held, Mark};
use crate::value::operators::Comparison;
use crate::value::{Constant, Instance, Run, Value};

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arity {
    pub least: usize,
    pub most: usize,
}

impl Arity {
    #[inline]
    pub fn accepts(self, given: usize) -> bool {
        (self.least..=self.most).contains(&given)
    }

    #[cold]
    pub fn mismatch(self, name: &str, signature: &str, given: usize) -> Error {
        let wanted = match self.most - self.least {
            0 => counted(self.least, "argument"),
            _ if self.most == usize::MAX => format!("at least {}", counted(self.least, "argument")),
            1 => format!("{} or {} arguments", self.least, self.most),
            _ => format!("{} to {} arguments", self.least, self.most),
        };
        Error::new(
            ErrorKind::ArgumentCount,
            format!("`{name}` takes {wanted}, but was given {given}"),
        )
        .with_help(format!("its signature is `{signature}`"))
    }
}

type NativeCode = dyn Fn(&Run, &[Value]) -> Result<Value> + Send + Sync;

/// A host function on hardware floats, given as many as it takes.
pub(crate) type FloatCode = dyn Fn(&[f64]) -> Result<f64> + Send + Sync;

/// Who wrote a [`Native`], which decides how a formula calls it.
pub(crate) enum NativeKind {
    Builtin {
        id: BuiltinId,
        takes_one_list: bool,
    },
    /// A host function that takes and gives `f64` alone.
    HostFloats(Arc<FloatCode>),
    Host,
}

/// How a [`Native`] is called.
pub(crate) struct Signature {
    pub name: Box<str>,
    /// As in `log(x, base = 10)`.
    pub text: String,
    pub arity: Arity,
    /// The names that a host gave its function's parameters, each with its default.
    pub parameters: Vec<(Box<str>, Option<Constant>)>,
    /// What a host says that its function does.
    pub help: Box<str>,
    /// What a host's function takes and yields, as a builtin declares that.
    pub kinds: String,
}

impl Signature {
    /// What stands for an argument that is left out.
    pub fn default(&self, position: usize) -> Value {
        let default = self.parameters.get(position).and_then(|(_, default)| default.as_ref());
        default.map_or(Value::Nothing, Constant::to_value)
    }

    /// The position of the parameter that takes all further arguments.
    pub fn rest(&self) -> Option<usize> {
        self.parameters.len().checked_sub(1).filter(|_| self.arity.most == usize::MAX)
    }

    /// The help for a wrong call.
    pub fn advice(&self) -> String {
        let stop = if self.help.is_empty() { "" } else { ". " };
        format!("its signature is `{}`{stop}{}", self.text, self.help)
    }

    #[cold]
    pub fn mismatch(&self, given: usize) -> Error {
        self.arity.mismatch(&self.name, &self.text, given).with_help(self.advice())
    }
}

/// A builtin or a host function.
pub(crate) struct Native {
    pub signature: Arc<Signature>,
    /// Counts its own step, and may rely on the number of arguments.
    pub code: Box<NativeCode>,
    pub kind: NativeKind,
}

impl Native {
    /// Which builtin it is, unless it is a host's function.
    pub fn builtin(&self) -> Option<BuiltinId> {
        match self.kind {
            NativeKind::Builtin { id, .. } => Some(id),
            NativeKind::HostFloats(_) | NativeKind::Host => None,
        }
    }

    pub fn call(&self, run: &Run, arguments: &[Value]) -> Result<Value> {
        if !self.signature.arity.accepts(arguments.len()) {
            return Err(self.mismatch(arguments));
        }
        (self.code)(run, arguments)
    }

    #[cold]
    fn mismatch(&self, arguments: &[Value]) -> Error {
        let Signature { name, text: signature, .. } = &*self.signature;
        let error = self.signature.mismatch(arguments.len());
        let takes_list = matches!(self.kind, NativeKind::Builtin { takes_one_list: true, .. });
        if takes_list && arguments.first().is_some_and(|first| first.as_number().is_some()) {
            error.with_help(format!(
                "its signature is `{signature}`; several numbers go in a list: `{name}([1, 2, 3])`"
            ))
        } else {
            error
        }
    }
}

/// A closure keeps this many captured values within itself.
pub(crate) const INLINE_CAPTURES: usize = 2;

pub(in crate::value) type Captured = SmallVec<[Value; INLINE_CAPTURES]>;

/// A script's function with the values that it captured.
pub(crate) struct Closure {
    pub instance: Rc<Instance>,
    pub index: u32,
    pub(in crate::value) captured: Captured,
    /// The address of more captured values than fit inline, for native code.
    #[cfg(feature = "jit")]
    pub(in crate::value) buffer: usize,
    pub(in crate::value) held: Held,
    pub(in crate::value) mark: Mark,
}

impl Closure {
    /// Defines function `index`, capturing from the defining function's `frame`.
    #[inline(never)]
    pub fn define(
        instance: &Rc<Instance>,
        index: u32,
        frame: &[Value],
        run: &Run,
    ) -> Result<Value> {
        let captures = &instance.code.functions[index as usize].captures;
        Closure::capturing(instance, index, |at| frame[captures[at].from as usize].duplicate(), run)
    }

    /// Function `index`, with the `value` for each of its captures.
    #[inline(always)]
    pub fn capturing(
        instance: &Rc<Instance>,
        index: u32,
        value: impl Fn(usize) -> Value,
        run: &Run,
    ) -> Result<Value> {
        let captures = &instance.code.functions[index as usize].captures;
        let held = run
            .heap
            .reserve(heap::allocation_of::<Closure>() + captures.len() * size_of::<Value>())?;
        let captured: Captured = match captures.len() {
            0 => SmallVec::new(),
            1 => SmallVec::from_buf_and_len([value(0), Value::Nothing], 1),
            2 => SmallVec::from_buf([value(0), value(1)]),
            count => SmallVec::from_vec((0..count).map(value).collect()),
        };
        Ok(Value::Closure(Rc::new(Closure {
            instance: Rc::clone(instance),
            index,
            #[cfg(feature = "jit")]
            buffer: captured.as_ptr().expose_provenance(),
            captured,
            held,
            mark: Mark::default(),
        })))
    }

    #[inline(always)]
    pub fn function(&self) -> &Function {
        &self.instance.code.functions[self.index as usize]
    }

    pub fn captured(&self) -> &[Value] {
        &self.captured
    }

    /// Readies a `frame` that starts with `given` arguments for the body of `function`.
    #[inline(always)]
    pub fn fill_frame(self: &Rc<Self>, function: &Function, frame: &mut [Value], given: usize) {
        #[expect(clippy::needless_range_loop, reason = "a slice costs every call a bounds check")]
        for omitted in given..function.parameters.len() {
            frame[omitted].set(Value::Unset);
        }
        if !function.captures.is_empty() {
            for (capture, value) in function.captures.iter().zip(&self.captured) {
                frame[capture.to as usize].set(value.duplicate());
            }
        }
        if let Some(slot) = function.self_slot {
            frame[slot as usize].set(Value::Closure(Rc::clone(self)));
        }
    }

    /// Checks the number of arguments and the call depth, and counts the call's step.
    #[inline(always)]
    pub fn check_call(&self, function: &Function, given: usize, run: &Run) -> Result<()> {
        let arity = Arity { least: function.required, most: function.parameters.len() };
        if !arity.accepts(given) {
            return Err(arity.mismatch(self.name(), &self.signature(), given));
        }
        run.cx.budget.step()?;
        run.check_depth()
    }

    pub fn name(&self) -> &str {
        self.function().shown_name()
    }

    pub fn signature(&self) -> String {
        self.instance.code.signature(self.function())
    }
}

impl Drop for Closure {
    #[inline]
    fn drop(&mut self) {
        if self.captured.iter().any(Value::is_container) {
            heap::drop_flat(self.captured.drain(..).collect());
        }
    }
}

impl Kind for Rc<Closure> {
    const NAME: &str = "a function";

    fn allocation(&self) -> Option<Allocation> {
        Allocation::of(self, &self.held)
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Captures(&self.mark, &self.captured)
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        match &*self.function().name {
            "" => out.text.push_str("<function>"),
            name => out.text.extend(["<function: ", name, ">"]),
        }
        Ok(None)
    }

    fn equals(&self, other: &Value, _: &mut Comparison) -> Result<Option<bool>> {
        Ok(other.is_function().then(|| matches!(other, Value::Closure(it) if Rc::ptr_eq(self, it))))
    }

    fn adapted(&self, _: &Run) -> Result<Option<Value>> {
        Ok(None)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        Rc::into_inner(self).map(|mut last| last.captured.drain(..).collect())
    }
}

impl Kind for Arc<Native> {
    const NAME: &str = "a function";

    fn allocation(&self) -> Option<Allocation> {
        None
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Nothing
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        out.text.extend(["<builtin function: ", &self.signature.name, ">"]);
        Ok(None)
    }

    fn equals(&self, other: &Value, _: &mut Comparison) -> Result<Option<bool>> {
        Ok(other.is_function().then(
            || matches!(other, Value::Native(it) if it.signature.name == self.signature.name),
        ))
    }

    fn adapted(&self, _: &Run) -> Result<Option<Value>> {
        Ok(None)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}
