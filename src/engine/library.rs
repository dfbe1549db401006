//! Definitions in CalcScript that all of an engine's scripts can use.
//!
//! Each is resolved as a script of its own, which imports the earlier ones that it names. So a run
//! executes only the definitions that it leads to.

use std::sync::{Arc, OnceLock};

use super::config::Libraries;
use super::host::Definition;
use super::supply::Supply;
use super::{Config, Engine, Value};
use crate::error::{Error, ErrorKind, Result, Source};
use crate::limits::WarningPolicy;
use crate::number::{Arithmetic, Num, Settings};
use crate::resolve;
use crate::syntax::Findings;
use crate::syntax::ast::{self, ExprKind};
use crate::value::{Run, heap};

impl Engine {
    /// An engine like this one, whose scripts can also use the functions and the values that
    /// `source` defines. They are compiled now, and are treated like the host's
    /// [constants](crate::EngineBuilder::constant). The engine's restrictions do not apply in them.
    ///
    /// ```
    /// let engine = calcscript::Engine::new().with_library("vat = 19%; gross(net) = net + vat * net")?;
    /// assert_eq!(engine.eval("gross(200)")?.to_string(), "238");
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn with_library(&self, source: &str) -> Result<Engine> {
        let source = Source::new(Some("library"), source);
        let mut config = extended(&self.config, &source)?;
        let (base, mut sources) = match self.config.libraries.as_deref() {
            Some(earlier) => (Arc::clone(&earlier.base), earlier.sources.clone()),
            None => (Arc::clone(&self.config), Vec::new()),
        };
        sources.push(source);
        config.libraries = Some(Arc::new(Libraries { base, sources, in_floats: OnceLock::new() }));
        Ok(Engine { config: Arc::new(config) })
    }
}

/// The same settings with hardware floats. Compiled code belongs to one arithmetic, so the
/// libraries are compiled again.
pub(super) fn in_floats(config: &Config) -> Result<Config> {
    let with_floats = |config: &Config| {
        let settings = Settings { arithmetic: Arithmetic::Float, ..config.settings };
        Config { settings, ..config.clone() }
    };
    let libraries = config.libraries.as_deref();
    let Some(libraries) = libraries.filter(|_| config.settings.arithmetic != Arithmetic::Float)
    else {
        return Ok(with_floats(config));
    };
    let host = libraries.in_floats.get_or_init(|| {
        let base = Config { warnings: WarningPolicy::default(), ..with_floats(&libraries.base) };
        Ok(libraries.sources.iter().try_fold(base, |base, source| extended(&base, source))?.host)
    });
    Ok(Config { host: host.clone()?, ..with_floats(config) })
}

fn extended(base: &Config, source: &Arc<Source>) -> Result<Config> {
    let mut config = Config { options: base.options.unrestricted(), ..base.clone() };
    let (name, text) = (source.name.as_deref(), &*source.text);
    let (script, mut findings) =
        config.read(name, text, &config.host, &config.limits, |it| it.parse(text))?;
    let run = base.start_run();
    for statement in script.body.statements {
        // The doubts about the whole text are given once.
        let findings = Findings { doubts: std::mem::take(&mut findings.doubts), ..findings };
        define(&mut config, statement, findings, source, &run)
            .map_err(|error| error.in_source(source))?;
    }
    Ok(Config { options: base.options, ..config })
}

fn define(
    config: &mut Config,
    statement: ast::Expr,
    findings: Findings,
    source: &Arc<Source>,
    run: &Run,
) -> Result<()> {
    let span = statement.span;
    let (name, is_function) = match &statement.kind {
        ExprKind::Function(function) if let Some(name) = &function.name => {
            (name.text.clone(), true)
        }
        ExprKind::Assign { target, op: None, .. } if let ExprKind::Name(name) = &target.kind => {
            (name.clone(), false)
        }
        _ => {
            return Err(Error::new(ErrorKind::Unsupported, "a library holds only definitions")
                .with_label(span, "this defines no name")
                .with_help("write `f(x) = ...` or `name = ...`; several steps go in a block, `name = { ... }`"));
        }
    };
    let body = ast::Block { statements: vec![statement], discards_value: true };
    let script = ast::Script { body, comments: Vec::new() };
    let resolved = resolve::resolve(&script, findings, source, &config.host, config.options, run)?;
    let slot = resolved.exports.iter().find(|(it, _)| **it == *name).map_or(0, |(_, slot)| *slot);
    let definition =
        Definition { needs: config.host.needs(&resolved), resolved, slot, span, is_function };
    if !is_function {
        let value = Supply::new(config, run).define(&definition)?;
        // Plain data cannot gain digits, so an inexact value is computed in each run that uses it.
        let mut is_exact = true;
        heap::for_each_reachable([&value].into_iter(), |part| {
            part.for_each_number(|number| {
                is_exact &= !matches!(number.parts(), (Num::Real(_), _) | (_, Num::Real(_)));
            });
        });
        if is_exact && let Ok(data) = Value::from_run(value, run).to_data() {
            config.host.add_constant(&name, data);
            return Ok(());
        }
    }
    config.host.add_definition(&name, definition);
    Ok(())
}
