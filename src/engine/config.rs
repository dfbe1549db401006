//! What an engine holds, and how a run starts from it.

use std::fmt;
use std::io::Write;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use super::host::Host;
#[cfg(feature = "bytecode")]
use crate::bytecode::machine::Machine;
use crate::error::{Error, ErrorKind, Result, Source};
use crate::eval::TreeWalker;
use crate::limits::{Budget, InterruptHandle, Limits, WarningPolicy};
use crate::number::{Arithmetic, Context, Format, Settings};
use crate::resolve::{self, Environment, Options, Resolved};
use crate::syntax::{Language, Reader};
use crate::value::heap::Heap;
use crate::value::{Caller, Instance, Notation, Printer, Run, Stack, Value, Vocabulary};

/// What runs a script. All give the same values, output, errors and step counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The tree walker: the default without the `bytecode` feature.
    #[cfg_attr(not(feature = "bytecode"), default)]
    Tree,
    /// The bytecode machine: the default with the `bytecode` feature.
    #[cfg(feature = "bytecode")]
    #[default]
    Vm,
    /// The bytecode machine, with native code for hot functions and loops. It needs the `jit`
    /// feature, and is never the default. Where there can be no native code, it is [`Backend::Vm`].
    #[cfg(feature = "jit")]
    Jit,
    /// For this crate's tests: compiles all code before it first runs.
    #[cfg(feature = "jit")]
    #[doc(hidden)]
    JitAtOnce,
    /// For this crate's tests: compiles all code that has run once.
    #[cfg(feature = "jit")]
    #[doc(hidden)]
    JitAfterOnce,
}

impl Backend {
    pub(super) fn caller(self) -> &'static dyn Caller {
        match self {
            Backend::Tree => &TreeWalker,
            #[cfg(feature = "bytecode")]
            Backend::Vm => &Machine { new_tier: None },
            #[cfg(feature = "jit")]
            Backend::Jit => &crate::jit::MACHINE,
            #[cfg(feature = "jit")]
            Backend::JitAtOnce => &const { crate::jit::machine::<0, 0>() },
            #[cfg(feature = "jit")]
            Backend::JitAfterOnce => &const { crate::jit::machine::<1, 0>() },
        }
    }
}

#[derive(Clone)]
pub(super) struct Config {
    pub settings: Settings,
    pub notation: Notation,
    pub limits: Limits,
    pub language: Language,
    pub backend: Backend,
    pub options: Options,
    pub seed: Option<u64>,
    pub host: Host,
    pub libraries: Option<Arc<Libraries>>,
    pub printer: Arc<Printer>,
    pub warnings: WarningPolicy,
    pub interrupt: InterruptHandle,
}

/// What it takes to compile an engine's libraries again, for a formula.
pub(super) struct Libraries {
    /// The engine as it was without them.
    pub base: Arc<Config>,
    pub sources: Vec<Arc<Source>>,
    pub in_floats: OnceLock<Result<Host>>,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            settings: Settings::default(),
            notation: Notation::default(),
            limits: Limits::default(),
            language: Language::default(),
            backend: Backend::default(),
            options: Options::default(),
            seed: None,
            host: Host::default(),
            libraries: None,
            // A closed standard output is no fault of the script's, and `println!` would panic.
            printer: Arc::new(|line| drop(writeln!(std::io::stdout().lock(), "{line}"))),
            warnings: WarningPolicy::default(),
            interrupt: InterruptHandle::new(),
        }
    }
}

impl Config {
    /// Overrides the settings that the language leaves no choice in.
    pub fn fit_language(&mut self) {
        match self.language {
            Language::CalcScript => return,
            Language::MsdScript => {
                self.notation.vocabulary = &Vocabulary { truth: "_true", falsehood: "_false" }
            }
            Language::Mfnic => {
                self.settings.arithmetic = Arithmetic::Float;
                // The last value, until there is one.
                self.host.add_constant("_", 0.0.into());
            }
        }
        self.options.hide_builtins = true;
        self.options.is_dialect = true;
        self.options.units = false;
        // Neither dialect can read `1.5 × 10 ^ 20`.
        if self.notation.style.format == Format::Auto {
            self.notation.style.format = Format::Decimal;
        }
    }

    /// Starts the clock for a run that belongs to no session.
    pub fn start_run(&self) -> Run<'_> {
        self.start_run_with(self.limits)
    }

    #[inline]
    pub fn start_run_with(&self, limits: Limits) -> Run<'_> {
        self.start_run_reporting(limits, &self.warnings)
    }

    /// Like [`start_run`](Config::start_run), with its warnings treated in another way.
    pub fn start_run_reporting<'a>(&'a self, limits: Limits, policy: &'a WarningPolicy) -> Run<'a> {
        let budget = Budget::new(limits).watching([Some(&self.interrupt), None]);
        let cx = Context::new(self.settings, budget.reporting(policy));
        let heap = Heap::new(&cx.budget);
        let run = Run::new(cx, heap, self.notation, self.backend.caller(), &*self.printer);
        run.random.set(self.seed);
        run
    }

    /// Runs a script's top level, whose variables are the first slots of `stack`.
    #[inline(always)]
    pub fn execute(&self, instance: &Rc<Instance>, stack: &mut Stack, run: &Run) -> Result<Value> {
        run.backend
            .run_top_level(run, instance, stack)
            .map_err(|error| reword(self.language, error))
    }

    pub fn resolve(
        &self,
        name: Option<&str>,
        text: &str,
        environment: &dyn Environment,
        options: Options,
        run: &Run,
    ) -> Result<Resolved> {
        let limits = &run.cx.budget.limits;
        let (script, findings) = self.read(name, text, environment, limits, |it| it.parse(text))?;
        resolve::resolve(&script, findings, &Source::new(name, text), environment, options, run)
    }

    /// Does `work` on `text`, with a reader that knows the names of the `environment`.
    pub fn read<T>(
        &self,
        name: Option<&str>,
        text: &str,
        environment: &dyn Environment,
        limits: &Limits,
        work: impl FnOnce(&Reader) -> Result<T>,
    ) -> Result<T> {
        self.host.fault.clone().map_or(Ok(()), Err)?;
        let Config { language, options, .. } = *self;
        let is_predefined =
            &|name: &str, is_called| resolve::is_predefined(name, is_called, environment, options);
        let reader = Reader { language, limits, has_units: options.units, is_predefined };
        // An oversized source is refused before it is copied.
        reader.check_length(text)?;
        work(&reader).map_err(|error| error.in_source(&Source::new(name, text)))
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config")
            .field("language", &self.language)
            .field("backend", &self.backend)
            .field("settings", &self.settings)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

/// Puts a failure at run time in the language's own words.
#[cold]
fn reword(language: Language, error: Error) -> Error {
    match (language, error.kind()) {
        (Language::Mfnic, ErrorKind::ArgumentCount) => {
            let call = error
                .span()
                .zip(error.source_text())
                .and_then(|(span, text)| text.get(span.range()));
            let Some((name, _)) = call.and_then(|call| call.split_once('(')) else { return error };
            let message = format!("Inconsistent Variables Count: {}", name.trim());
            error.with_message(message)
        }
        // The help shows what to write in CalcScript.
        (Language::MsdScript, ErrorKind::Type) => error.without_help(),
        _ => error,
    }
}
