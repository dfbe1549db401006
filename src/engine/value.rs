//! A value as the host holds it.

use std::fmt;
use std::rc::Rc;

use super::{Config, Number};
use crate::error::{Error, Result, Warning};
use crate::limits::{Budget, InterruptHandle, Limits};
use crate::number::{Arithmetic, Context, Format, Num, Rounding, Settings};
use crate::resolve::Resolved;
use crate::value::heap::Collector;
use crate::value::{self, Notation, Run};

/// What a script gives, or is given.
///
/// `Display` prints it with the settings of the engine that made it, and cuts it off with `…` at
/// that engine's limits. `From` and `TryFrom<&Value>` convert it to and from Rust types.
///
/// Lists are shared by reference, so a value stays on its thread; [`to_data`](Value::to_data)
/// makes a copy that can leave it.
///
/// ```
/// let value = calcscript::eval("[2^10, 7!]")?;
/// assert_eq!(value.to_string(), "[1024, 5040]");
/// assert_eq!(Vec::<u32>::try_from(&value)?, [1024, 5040]);
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    // Declared before `origin`, so that its collector finds this reference gone.
    pub(super) raw: value::Value,
    notation: Notation,
    /// The arithmetic that its numbers belong to. The host's own belong to none yet.
    arithmetic: Option<Arithmetic>,
    /// Only a value on the heap has one, and a result with warnings.
    origin: Option<Rc<Origin>>,
    is_proved: bool,
    proofs: Proofs,
}

/// The proofs that were done, or were given up, before a value reached the host.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Proofs {
    None,
    Digits,
    /// Its conversions to Rust's numbers too.
    All,
}

struct Origin {
    /// What its run left over for printing or converting it.
    limits: Limits,
    collector: Option<Rc<Collector>>,
    warnings: Vec<Warning>,
}

/// The kinds of [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// `()`
    Unit,
    /// `true` or `false`
    Bool,
    /// Any number.
    Number,
    /// Text.
    Text,
    /// A list.
    List,
    /// A range.
    Range,
    /// A script's function, a builtin or a host function.
    Function,
    /// A number with a unit of measure.
    Quantity,
    /// A map: a record, a dictionary or a set.
    Map,
}

impl Value {
    /// What kind of value it is.
    pub fn kind(&self) -> ValueKind {
        use value::Value::*;
        match self.raw {
            Nothing | Unset => ValueKind::Unit,
            False | True => ValueKind::Bool,
            Int(_) | Float(_) | Ratio(_) | Real(_) | BoxedNumber(_) => ValueKind::Number,
            Quantity(_) => ValueKind::Quantity,
            Text(_) => ValueKind::Text,
            List(_) => ValueKind::List,
            Map(_) | Keys(_) => ValueKind::Map,
            Range(_) => ValueKind::Range,
            Native(_) | Closure(_) => ValueKind::Function,
        }
    }

    /// Whether it is `()`, the value of a script that has no other.
    pub fn is_unit(&self) -> bool {
        self.kind() == ValueKind::Unit
    }

    /// The number, if it is one.
    pub fn as_number(&self) -> Option<Number> {
        let num = self.raw.as_number()?;
        // A proof that fails leaves the best value there is, which `is_proved` tells of.
        _ = num.settle(&self.notation.style, &self.budget(self.limits()));
        Some(Number { num: num.shared(), digits: self.notation.style.digits })
    }

    /// The text, if it is text.
    pub fn as_text(&self) -> Option<&str> {
        self.raw.as_text()
    }

    /// A map of these keys and values. Of two entries with one key, the later gives the value.
    ///
    /// ```
    /// use calcscript::Value;
    ///
    /// let order = Value::map([("qty", 3), ("price", 20)]);
    /// assert_eq!(order.to_string(), "{qty: 3, price: 20}");
    /// assert_eq!(order.field("qty").map(i64::try_from).transpose()?, Some(3));
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn map(entries: impl IntoIterator<Item = (impl Into<Value>, impl Into<Value>)>) -> Value {
        let entries = entries.into_iter().map(|(key, value)| (key.into().raw, value.into().raw));
        Value::foreign(value::Value::Map(value::Map::from_entries(entries)))
    }

    /// The value that a map has for this text, if it is a map and has one.
    pub fn field(&self, name: &str) -> Option<Value> {
        let value::Value::Map(map) = &self.raw else { return None };
        let place =
            map.keys().find(&value::Value::text(name), &Budget::new(self.limits())).ok()??;
        Some(self.part(map.at(place)))
    }

    /// The keys and the values of a map, in order.
    pub fn entries(&self) -> Option<Vec<(Value, Value)>> {
        let value::Value::Map(map) = &self.raw else { return None };
        let entry = |(key, item)| {
            // A key that is a list is copied, so that no script can change it.
            let key = self.part(key);
            let key = if key.raw.is_container() { key.to_data().ok()?.into() } else { key };
            Some((key, self.part(item)))
        };
        map.entries().map(entry).collect()
    }

    /// A function's name and parameters, as in `f(x, step = 1)`.
    pub fn signature(&self) -> Option<String> {
        match &self.raw {
            value::Value::Closure(closure) => Some(closure.signature()),
            value::Value::Native(native) => Some(native.signature.text.clone()),
            _ => None,
        }
    }

    /// Whether a number in it is inexact, or prints rounded.
    pub fn is_approximate(&self) -> bool {
        let mut found = false;
        value::heap::for_each_reachable([&self.raw].into_iter(), |value| {
            found = found || value.to_quantity().is_some_and(|it| !self.prints_exactly(&it.number));
        });
        found
    }

    fn prints_exactly(&self, number: &Num) -> bool {
        let Some(places) = self.notation.fixed_places() else {
            return number.prints_exactly(&self.notation.style);
        };
        let cx = &printing(&self.notation, Budget::new(self.limits()));
        let shown = || match self.notation.style.format {
            Format::E | Format::Scientific => number.siground(&Num::Int(i64::from(places) + 1), cx),
            _ => number.round_to_places(places.into(), Rounding::Nearest, cx),
        };
        number.is_exact() && shown().and_then(|shown| shown.equals(number, cx)).unwrap_or(false)
    }

    /// Whether every digit and every decision in the run that gave it was proved: false if that
    /// run met [`WarningKind::NotProved`](crate::WarningKind::NotProved), with or without a handler.
    ///
    /// It speaks of one run, so in a session ask it of each input's result.
    pub fn is_proved(&self) -> bool {
        let proves_digits = || {
            let cx = &self.context();
            value::settle(&self.raw, &self.notation, cx).is_ok()
                && !cx.budget.warnings.any_pending()
        };
        self.is_proved && (self.proofs >= Proofs::Digits || proves_digits())
    }

    /// The warnings of the run that gave it, after those of compiling its script. They are here
    /// whether or not the engine has a [handler](crate::EngineBuilder::on_warning).
    pub fn warnings(&self) -> &[Warning] {
        self.origin.as_ref().map_or(&[], |origin| &origin.warnings)
    }

    /// A budget for work on it, with no effort for a proof that has had its chance.
    fn budget(&self, limits: Limits) -> Budget<'static> {
        let budget = Budget::new(limits);
        if self.proofs == Proofs::All || !self.is_proved { budget.without_proofs() } else { budget }
    }

    /// For converting it to a Rust type.
    pub(super) fn context(&self) -> Context<'static> {
        printing(&self.notation, self.budget(self.limits()))
    }

    /// A value of the host's making.
    #[inline]
    pub(super) fn foreign(raw: value::Value) -> Value {
        Value {
            raw,
            notation: Notation::default(),
            arithmetic: None,
            origin: None,
            is_proved: true,
            proofs: Proofs::None,
        }
    }

    /// Hands over the result of a run. A warning that is still pending points at the last
    /// statement of the `script`, if a script ran.
    #[inline(always)]
    pub(super) fn hand_over(
        raw: value::Value,
        script: Option<&Resolved>,
        run: &Run,
    ) -> Result<Value> {
        if raw.is_on_heap() || !run.cx.budget.warnings.is_silent() {
            return Value::hand_over_slowly(raw, script, run);
        }
        let (notation, arithmetic) = (run.notation, Some(run.cx.settings.arithmetic));
        Ok(Value {
            raw,
            notation,
            arithmetic,
            origin: None,
            is_proved: true,
            proofs: Proofs::Digits,
        })
    }

    fn hand_over_slowly(raw: value::Value, script: Option<&Resolved>, run: &Run) -> Result<Value> {
        let place = |error: Error| match script {
            Some(script) => error.at(script.last_statement).in_source(&script.code.source),
            None => error,
        };
        let raw = raw.for_host(run);
        value::settle(&raw, &run.notation, &run.cx).map_err(place)?;
        run.cx.budget.warnings.emit_pending(|warning| match script {
            Some(script) => warning.placed(script.last_statement, &[], &script.code.source),
            None => warning,
        })?;
        let mut value = Value { proofs: Proofs::Digits, ..Value::from_run(raw, run) };
        let warnings = run.cx.budget.warnings.emitted();
        if !warnings.is_empty() {
            let (limits, collector) = (run.limits_left(), value.collector());
            value.origin = Some(Rc::new(Origin { limits, collector, warnings }));
        }
        Ok(value)
    }

    /// An argument of a host function, whose conversions the run has decided.
    pub(super) fn argument(raw: value::Value, run: &Run) -> Value {
        Value { proofs: Proofs::All, ..Value::from_run(raw.for_host(run), run) }
    }

    pub(super) fn from_run(raw: value::Value, run: &Run) -> Value {
        let is_container = raw.is_container();
        let value = Value::made(raw, run.notation, run.cx.settings.arithmetic, || {
            (run.limits_left(), is_container.then(|| Rc::clone(run.heap.collector())))
        });
        Value { is_proved: run.cx.budget.warnings.all_proved(), ..value }
    }

    pub(super) fn made(
        raw: value::Value,
        notation: Notation,
        arithmetic: Arithmetic,
        origin: impl FnOnce() -> (Limits, Option<Rc<Collector>>),
    ) -> Value {
        let origin = raw
            .is_on_heap()
            .then(origin)
            .map(|(limits, collector)| Rc::new(Origin { limits, collector, warnings: Vec::new() }));
        Value { notation, arithmetic: Some(arithmetic), origin, ..Value::foreign(raw) }
    }

    /// A value found inside this one.
    pub(super) fn part(&self, raw: value::Value) -> Value {
        Value { raw, origin: self.origin.clone(), ..*self }
    }

    /// The same value, printing with `digits`.
    pub(super) fn with_digits(mut self, digits: u32) -> Value {
        self.notation.style.digits = digits;
        self
    }

    pub(super) fn collector(&self) -> Option<Rc<Collector>> {
        self.origin.as_ref()?.collector.clone()
    }

    pub(super) fn limits(&self) -> Limits {
        self.origin.as_ref().map_or_else(Limits::default, |origin| origin.limits)
    }

    /// The value for `run` to use: itself, or a copy with its numbers in the run's arithmetic.
    pub(super) fn enter(&self, run: &Run) -> Result<value::Value> {
        if matches!(self.raw, value::Value::Int(_))
            || self.arithmetic == Some(run.cx.settings.arithmetic)
        {
            return Ok(self.raw.duplicate());
        }
        self.raw.adapted(run).map_err(Error::without_operands)
    }

    /// Like [`enter`](Value::enter), for a value that the host gives up. One that `is_older` than
    /// the run has not been counted towards its memory yet.
    #[inline(always)]
    pub(super) fn into_run(self, run: &Run, is_older: bool) -> Result<value::Value> {
        if self.arithmetic == Some(run.cx.settings.arithmetic) {
            return Ok(self.raw);
        }
        let mut kept = 0;
        let raw = self.raw.into_adapted(run, &mut kept).map_err(Error::without_operands)?;
        if kept > 0 {
            run.heap.count(if is_older { kept } else { 0 });
            run.heap.allow(0)?;
        }
        Ok(raw)
    }

    /// Like [`enter`](Value::enter), for a value that may stay for longer than the host keeps it.
    pub(super) fn adopt(&self, run: &Run) -> Result<value::Value> {
        self.collector().into_iter().for_each(|collector| run.heap.collector().adopt(&collector));
        self.enter(run)
    }

    pub(super) fn format(
        &self,
        notation: &Notation,
        config: &Config,
        interrupts: [Option<&InterruptHandle>; 2],
    ) -> Result<String> {
        let limits =
            self.origin.as_ref().map_or(config.limits, |origin| origin.limits).for_printing();
        let mut text = String::new();
        let is_settled = notation.style.digits == self.notation.style.digits
            && notation.style.base == self.notation.style.base;
        let budget = if is_settled { self.budget(limits) } else { Budget::new(limits) };
        let budget = budget.watching(interrupts).reporting(&config.warnings);
        let cx = printing(notation, budget);
        notation.write(&self.raw, &mut text, &cx)?;
        // The run of an unproved value has said so, and at a place.
        if self.is_proved {
            cx.budget.warnings.emit_pending(|warning| warning)?;
        }
        Ok(text)
    }
}

/// For the arithmetic that printing takes, after the run has ended.
fn printing<'a>(notation: &Notation, budget: Budget<'a>) -> Context<'a> {
    Context::new(Settings { digits: notation.style.digits, ..Settings::default() }, budget)
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limits = self.limits().for_printing();
        let mut text = String::new();
        if self
            .notation
            .write(&self.raw, &mut text, &printing(&self.notation, self.budget(limits)))
            .is_err()
        {
            text.truncate(text.floor_char_boundary(limits.printed_bytes));
            text.push('…');
        }
        // `pad` would take a precision as a length to cut at, and 123.5 at `{:.2}` is not "12".
        match (f.precision(), f.width()) {
            (None, _) => f.pad(&text),
            (Some(_), width) => write!(f, "{text:0$}", width.unwrap_or(0)),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_text() {
            Some(text) => write!(f, "Value({text:?})"),
            None => write!(f, "Value({self})"),
        }
    }
}
