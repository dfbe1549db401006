//! What an engine holds, and how a run starts from it.

use std::fmt;
use std::io::Write;
use std::sync::Arc;

use super::host::Host;
use super::language;
#[cfg(feature = "bytecode")]
use crate::bytecode::machine::Machine;
use crate::error::{Result, Source};
use crate::eval::TreeWalker;
use crate::limits::{Budget, InterruptHandle, Limits, WarningPolicy};
use crate::number::{Context, Settings};
use crate::resolve::{self, Environment, Options, Resolved};
use crate::syntax::{Language, Reader};
use crate::value::heap::{Heap, Held};
use crate::value::{Caller, Instance, Notation, Printer, Run, Stack, Value};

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
    pub printer: Arc<Printer>,
    pub warnings: WarningPolicy,
    pub interrupt: InterruptHandle,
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
            // A closed standard output is no fault of the script's, and `println!` would panic.
            printer: Arc::new(|line| drop(writeln!(std::io::stdout().lock(), "{line}"))),
            warnings: WarningPolicy::default(),
            interrupt: InterruptHandle::new(),
        }
    }
}

impl Config {
    /// Starts the clock for a run that belongs to no session.
    pub fn start_run(&self) -> Run<'_> {
        self.start_run_reporting(&self.warnings)
    }

    /// Like [`start_run`](Config::start_run), with its warnings treated in another way.
    pub fn start_run_reporting<'a>(&'a self, policy: &'a WarningPolicy) -> Run<'a> {
        let budget = Budget::new(self.limits).watching([Some(&self.interrupt), None]);
        let cx = Context::new(self.settings, budget.reporting(policy));
        let heap = Heap::new(&cx.budget);
        let run = Run::new(cx, heap, self.notation, self.backend.caller(), &*self.printer);
        run.random.set(self.seed);
        run
    }

    /// Runs a script's top level, whose variables are the first slots of `stack`. Its code
    /// counts as `held` for as long as any of its functions lives.
    pub fn execute(
        &self,
        resolved: &Resolved,
        held: Held,
        stack: &mut Stack,
        run: &Run,
    ) -> Result<Value> {
        let instance = Instance::new(Arc::clone(&resolved.code), held);
        run.backend
            .run_top_level(run, &instance, stack)
            .map_err(|error| language::reword(self.language, error))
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
