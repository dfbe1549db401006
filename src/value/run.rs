//! The state of one run, which back ends, operators and builtins share.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use super::heap::Heap;
use super::{Closure, Counted, Instance, Notation, Stack, Value};
use crate::calculus::Nesting;
use crate::error::{Error, ErrorKind, Limit, Result, Warning};
use crate::ir::Function;
use crate::limits::{Limits, stack};
use crate::number::{Context, Num, constants};
use crate::units::Quantity;

/// A back end, as the engine and the builtins see it.
pub(crate) trait Caller: Sync {
    /// Runs a script's top level, whose variables are the first slots of `stack` before and after.
    fn run_top_level(&self, run: &Run, instance: &Rc<Instance>, stack: &mut Stack)
    -> Result<Value>;

    /// Gives `work` a [`Callback`] for the closure, whose calls go through [`Run::call_closure`].
    /// `stack` starts empty, and is left empty on success.
    fn with_callback(
        &self,
        run: &Run,
        closure: &Rc<Closure>,
        stack: &mut Stack,
        work: &mut dyn FnMut(&mut Callback) -> Result<Value>,
    ) -> Result<Value>;
}

/// A function that is ready to be called again and again, until a call fails.
pub(crate) type Callback<'a> = dyn FnMut(&[Value]) -> Result<Value> + 'a;

impl Value {
    /// `inf` or `-inf` without hardware floats. It is boxed, so that no quick path computes with it.
    #[cold]
    pub fn infinity(x: f64) -> Value {
        Value::BoxedNumber(Counted::new(Num::Float(x), 0))
    }
}

/// Where `print` sends a line.
pub(crate) type Printer = dyn Fn(&str) + Send + Sync;

/// Asks the host for the input of this name.
pub(crate) type Inputs<'a> = dyn Fn(&str, &Run) -> Result<Value> + 'a;

pub(crate) struct Run<'a> {
    pub cx: Context<'a>,
    pub heap: Heap,
    pub calculus: Nesting,
    pub notation: Notation,
    pub backend: &'static dyn Caller,
    /// Calls in progress.
    pub depth: Cell<usize>,
    /// The generator's state; `None` until a run without a seed first needs it.
    pub random: Cell<Option<u64>>,
    pub inputs: Option<&'a Inputs<'a>>,
    printer: &'a Printer,
    printed_bytes: Cell<usize>,
    spare_stacks: RefCell<Vec<Stack>>,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn new(
        cx: Context<'a>,
        heap: Heap,
        notation: Notation,
        backend: &'static dyn Caller,
        printer: &'a Printer,
    ) -> Run<'a> {
        Run {
            cx,
            heap,
            calculus: Nesting::default(),
            notation,
            backend,
            depth: Cell::new(0),
            random: Cell::new(None),
            inputs: None,
            printer,
            printed_bytes: Cell::new(0),
            spare_stacks: RefCell::default(),
        }
    }

    /// Calls a function on behalf of a builtin or the host.
    pub fn call(&self, function: &Value, arguments: &[Value]) -> Result<Value> {
        self.with_callback(function, |callback| callback(arguments))
    }

    /// Does `work` that calls a function many times, which is quicker than a [`call`](Run::call)
    /// for each.
    pub fn with_callback(
        &self,
        function: &Value,
        mut work: impl FnMut(&mut Callback) -> Result<Value>,
    ) -> Result<Value> {
        self.with_stack_room(|| match function {
            Value::Closure(closure) => {
                let mut stack = self.spare_stacks.borrow_mut().pop().unwrap_or_default();
                let value = self.backend.with_callback(self, closure, &mut stack, &mut work)?;
                self.spare_stacks.borrow_mut().push(stack);
                Ok(value)
            }
            Value::Native(native) => {
                work(&mut |arguments| self.unwritten_call(|| native.call(self, arguments)))
            }
            other => Err(Error::new(ErrorKind::Type, format!("{} cannot be called", other.kind()))),
        })
    }

    /// One call of a [`Callback`], of which the back end runs the `body` if it is allowed.
    #[inline(always)]
    pub fn call_closure(
        &self,
        closure: &Closure,
        function: &Function,
        given: usize,
        body: impl FnOnce() -> Result<Value>,
    ) -> Result<Value> {
        self.unwritten_call(
            #[inline(always)]
            || {
                closure.check_call(function, given, self)?;
                self.one_call_deeper(body)
            },
        )
    }

    /// Makes a call that has no place in the source.
    #[inline(always)]
    fn unwritten_call(&self, call: impl FnOnce() -> Result<Value>) -> Result<Value> {
        let warnings = &self.cx.budget.warnings;
        // Set the caller's pending warnings aside, or they would get a position inside the callee.
        let earlier = warnings.any_pending().then(|| warnings.take_pending());
        let result = call();
        if earlier.is_some() || warnings.any_pending() {
            self.defer_again(earlier.unwrap_or_default());
        }
        result.map_err(Error::without_operands)
    }

    /// Makes `earlier` pending again, ahead of the inner call's warnings. Those lose their operand
    /// labels, because that call is not written in the source.
    #[cold]
    fn defer_again(&self, earlier: Vec<Warning>) {
        let budget = &self.cx.budget;
        let inner = budget.warnings.take_pending().into_iter().map(Warning::without_operands);
        earlier.into_iter().chain(inner).for_each(|warning| budget.warn(|| warning));
    }

    #[inline(always)]
    pub fn check_depth(&self) -> Result<()> {
        let limits = &self.cx.budget.limits;
        if self.depth.get() < limits.call_depth {
            Ok(())
        } else {
            Err(limits.exceeded(Limit::CallDepth))
        }
    }

    #[inline(always)]
    pub fn one_call_deeper<T>(&self, call: impl FnOnce() -> T) -> T {
        let depth = self.depth.get();
        self.depth.set(depth + 1);
        let result = call();
        self.depth.set(depth);
        result
    }

    /// Runs one level of a recursion. Any stack that it has to add counts as memory.
    #[inline]
    pub fn with_stack_room<T>(&self, level: impl FnOnce() -> Result<T>) -> Result<T> {
        if stack::is_low() { self.on_new_stack(level)? } else { level() }
    }

    #[cold]
    #[inline(never)]
    pub fn on_new_stack<T>(&self, level: impl FnOnce() -> T) -> Result<T> {
        // A loop at the very end of a stack segment allocates a new one in every round, which is
        // slow.
        self.cx.budget.poll_now()?;
        let _held = self.heap.reserve(stack::SEGMENT)?;
        Ok(stack::on_new_segment(level))
    }

    #[inline]
    pub fn number(&self, number: Num) -> Result<Value> {
        if let Num::Float(x) = number
            && !self.cx.is_float()
        {
            return constants::require_infinite(x).map(Value::infinity);
        }
        let value = Value::number(number);
        if value.is_on_heap() {
            self.heap.allow(0)?;
        }
        Ok(value)
    }

    pub fn text(&self, text: impl Into<Box<str>> + AsRef<str>) -> Result<Value> {
        let value = Value::text(text);
        self.heap.allow(0)?;
        Ok(value)
    }

    /// Whether keeping `value` in a list may use up the last memory for proofs.
    #[inline(always)]
    pub(super) fn hoards(&self, value: &Value) -> bool {
        value.is_on_heap() && !value.is_container() && self.cx.budget.proofs.is_scarce()
    }

    /// A value to keep in a list. That last memory is left to the formulas that come after it.
    #[inline(always)]
    pub(super) fn for_keeping(&self, value: Value) -> Value {
        if self.hoards(&value) { self.without_idle_recipes(value) } else { value }
    }

    #[cold]
    fn without_idle_recipes(&self, value: Value) -> Value {
        let lighter = value.to_quantity().and_then(|it| {
            Some(Quantity::new(it.number.without_idle_recipes(&self.cx)?, &it.unit))
        });
        lighter.map_or(value, Value::quantity)
    }

    pub fn print(&self, line: &str) -> Result<()> {
        let limits = &self.cx.budget.limits;
        let total = self.printed_bytes.get().saturating_add(line.len() + 1);
        if limits.output_bytes.is_some_and(|most| total > most) {
            return Err(limits.exceeded(Limit::Output));
        }
        self.printed_bytes.set(total);
        (self.printer)(line);
        self.cx.budget.poll_now()
    }

    /// The limits on what is done with the run's result. It always has a tenth of the time, so
    /// that a run which ends at the last moment can still be shown.
    pub fn limits_left(&self) -> Limits {
        let (budget, limits) = (&self.cx.budget, self.cx.budget.limits);
        let time = limits.time.zip(budget.time_left()).map(|(whole, left)| left.max(whole / 10));
        limits
            .time(time)
            .output_bytes(limits.output_bytes.map(|most| most - self.printed_bytes.get()))
    }

    /// Ends the run, and gives the bytes that its values still hold.
    pub fn into_bytes_in_use(self) -> usize {
        drop(self.spare_stacks);
        self.heap.in_use()
    }

    /// The next output of SplitMix64. It is written out because a seed must give the same
    /// sequence in every release.
    pub fn random_bits(&self) -> u64 {
        let state = self.random.get().unwrap_or_else(|| RandomState::new().hash_one(0));
        let state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        self.random.set(Some(state));
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}
