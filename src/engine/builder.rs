//! Choosing an engine's settings.

use std::sync::Arc;

use super::program::check_name;
use super::{Backend, Config, Data, Engine, HostFunction};
use crate::error::Warning;
use crate::limits::{InterruptHandle, Limits};
use crate::number::{Arithmetic, Format, Settings};
use crate::resolve::Environment;
use crate::syntax::Language;

pub(super) fn clamp_digits(digits: u32) -> u32 {
    digits.clamp(1, Settings::MOST_DIGITS)
}

pub(super) fn clamp_places(places: Option<u32>) -> Option<u32> {
    places.map(|places| places.min(Settings::MOST_DIGITS))
}

pub(super) fn clamp_base(base: u8) -> u8 {
    base.clamp(2, 64)
}

/// The settings of an [`Engine`] that is yet to be built.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct EngineBuilder {
    config: Config,
}

impl EngineBuilder {
    /// Sets the significant digits that inexact results are right to and print with: 30 unless
    /// set. It is held within 1 to 100,000.
    pub fn digits(mut self, digits: u32) -> EngineBuilder {
        self.config.settings.digits = clamp_digits(digits);
        self.config.notation.style.digits = clamp_digits(digits);
        self
    }

    /// Sets how numbers other than integers are held.
    pub fn arithmetic(mut self, arithmetic: Arithmetic) -> EngineBuilder {
        self.config.settings.arithmetic = arithmetic;
        self
    }

    /// Sets whether the circular functions work in degrees instead of radians.
    pub fn degrees(mut self, degrees: bool) -> EngineBuilder {
        self.config.settings.degrees = degrees;
        self
    }

    /// Sets whether scripts may use units of measure, conversions and physical constants, as in
    /// `5 km -> mi`. They may not unless this is set. A [`Formula`](crate::Formula) and the dialects
    /// never have them.
    pub fn units(mut self, units: bool) -> EngineBuilder {
        self.config.options.units = units;
        self
    }

    /// Makes `rand()` give the same sequence in each run, and in each session.
    pub fn seed(mut self, seed: u64) -> EngineBuilder {
        self.config.seed = Some(seed);
        self
    }

    /// Sets the notation that numbers print in.
    pub fn format(mut self, format: Format) -> EngineBuilder {
        self.config.notation.style.format = format;
        self
    }

    /// Sets how many decimal places every number prints with, or with `None` leaves that free. It
    /// rounds what is shown, halves away from zero, and changes no value. It is held within
    /// 100,000, and does not apply to fractions, words or other bases.
    pub fn places(mut self, places: impl Into<Option<u32>>) -> EngineBuilder {
        self.config.notation.places = clamp_places(places.into());
        self
    }

    /// Sets the base that numbers print in. It is held within 2 to 64.
    pub fn base(mut self, base: u8) -> EngineBuilder {
        self.config.notation.style.base = clamp_base(base);
        self
    }

    /// Sets whether numbers print with thousands separators.
    pub fn separators(mut self, separators: bool) -> EngineBuilder {
        self.config.notation.style.separators = separators;
        self
    }

    /// Sets the language that source text is written in.
    pub fn language(mut self, language: Language) -> EngineBuilder {
        self.config.language = language;
        self
    }

    /// Sets what runs the scripts.
    pub fn backend(mut self, backend: Backend) -> EngineBuilder {
        self.config.backend = backend;
        self
    }

    /// Sets what each run may use up.
    pub fn limits(mut self, limits: Limits) -> EngineBuilder {
        self.config.limits = limits;
        self
    }

    /// Sets whether loops (`sum` and `product` among them), definitions and assignments are refused.
    pub fn expressions_only(mut self, expressions_only: bool) -> EngineBuilder {
        self.config.options.expressions_only = expressions_only;
        self
    }

    /// Sets whether a script must be a *rule*: one expression, which may have `if`, functions
    /// written with `=>`, and comprehensions. Loops, definitions, assignments, builtins that change
    /// a list or a map, and multiplication without a `*` are refused.
    pub fn rules_only(mut self, rules_only: bool) -> EngineBuilder {
        self.config.options.rules_only = rules_only;
        self
    }

    /// Makes these builtins unknown to scripts, in every spelling. A name that is no builtin's is an
    /// error whenever the engine compiles.
    pub fn without(mut self, builtins: impl IntoIterator<Item: AsRef<str>>) -> EngineBuilder {
        for name in builtins {
            if let Err(fault) = self.config.options.leave_out(name.as_ref()) {
                self.config.host.fault.get_or_insert(fault);
            }
        }
        self
    }

    /// Gives scripts a constant. It hides a builtin of the same name, and a script's own variable
    /// hides it. A run that changes a list or a map changes only its own copy. A name that no script
    /// could write is an error whenever the engine compiles.
    pub fn constant(mut self, name: &str, value: impl Into<Data>) -> EngineBuilder {
        self.config.host.add_constant(name, value.into());
        self
    }

    /// Gives scripts a function, whose name is treated like a [`constant`](Self::constant)'s.
    ///
    /// The name may be followed by parameters, one for each of the closure's, which a call can then
    /// name. `rate = 0.02` has a default: a number, a text or a boolean. `note?` is `()` if it is
    /// left out, and so suits an `Option`. `more...` is a list of all the further arguments. A
    /// signature that does not fit is an error whenever the engine compiles.
    ///
    /// ```
    /// use calcscript::{Engine, ErrorKind};
    ///
    /// let engine = Engine::builder()
    ///     .function("shout", |text: String| text.to_uppercase())
    ///     .function("parse", |text: String| text.parse::<i64>())
    ///     .function("fee(amount, rate = 0.5)", |amount: f64, rate: f64| amount * rate)
    ///     .build();
    /// assert_eq!(engine.eval("fee(8) + fee(rate: 0.25, amount: 4)")?.to_string(), "5");
    /// assert_eq!(engine.eval(r#"shout("hey")"#)?.to_string(), "HEY");
    /// assert_eq!(engine.eval(r#"parse("x")"#).unwrap_err().kind(), ErrorKind::Host);
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn function<Arguments>(
        self,
        signature: &str,
        function: impl HostFunction<Arguments>,
    ) -> EngineBuilder {
        self.function_with_help(signature, "", function)
    }

    /// Like [`function`](Self::function), with a sentence that says what it does. The errors for
    /// a wrong call show it, and [`Engine::functions`] lists it.
    pub fn function_with_help<Arguments>(
        mut self,
        signature: &str,
        help: &str,
        function: impl HostFunction<Arguments>,
    ) -> EngineBuilder {
        match super::function::native(signature, help, function) {
            Ok(native) => self.config.host.add_function(native),
            Err(fault) => _ = self.config.host.fault.get_or_insert(fault),
        }
        self
    }

    /// Sends each line of `print`, without its line end, here instead of to standard output.
    pub fn on_print(mut self, printer: impl Fn(&str) + Send + Sync + 'static) -> EngineBuilder {
        self.config.printer = Arc::new(printer);
        self
    }

    /// Sends each [`Warning`] here. Without this they are dropped, for the library prints none.
    ///
    /// Each place warns once in a run, and a run gives about twenty at most. A warning about how
    /// a script is written comes when it is compiled, and one about its values when it runs.
    pub fn on_warning(
        mut self,
        handler: impl Fn(&Warning) + Send + Sync + 'static,
    ) -> EngineBuilder {
        self.config.warnings.handler = Some(Arc::new(handler));
        self
    }

    /// Sets whether the first warning is an error, of the kind
    /// [`ErrorKind::Strict`](crate::ErrorKind::Strict).
    pub fn strict(mut self, strict: bool) -> EngineBuilder {
        self.config.warnings.strict = strict;
        self
    }

    /// Makes the engine.
    pub fn build(mut self) -> Engine {
        let Config { host, language, .. } = &mut self.config;
        let unwritable = host.names().into_iter().filter(|name| !language.can_write(name)).min();
        let fault = unwritable.and_then(|name| check_name(name).err());
        host.fault = host.fault.take().or(fault);
        self.config.fit_language();
        self.config.interrupt = InterruptHandle::new();
        Engine { config: Arc::new(self.config) }
    }
}
