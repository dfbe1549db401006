//! Checking a script against samples of its inputs.

use std::collections::{HashMap, HashSet};

use super::host::{Host, Supplied};
use super::program::Script;
use super::{Engine, Value, ValueKind};
use crate::check::{Checker, Frame, Known, Type};
use crate::error::{Error, ErrorKind, Warning};
use crate::ir::Slot;
use crate::limits::{WarningPolicy, stack::deeper};
use crate::resolve::Resolved;

/// Each unknown name costs another reading of the source.
const MOST_UNKNOWN_NAMES: usize = 20;

/// The steps and the size of an integer that trying a script's operations on stand-ins may take.
const TRIAL_STEPS: u64 = 1_000_000;
const TRIAL_BITS: u64 = 4096;

/// What [`Engine::check`] found.
#[derive(Clone, Debug, Default)]
pub struct Report {
    errors: Vec<Error>,
    warnings: Vec<Warning>,
    kind: Option<ValueKind>,
    paths: Vec<String>,
}

impl Report {
    /// The mistakes, in the order of their places. Each has a span and most have help.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// What may be a mistake, such as a field before `??` that the sample lacks.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether there are no errors.
    pub fn is_ok(&self) -> bool {
        self.errors.is_empty()
    }

    /// The kind of the script's value, where that is known.
    pub fn kind(&self) -> Option<ValueKind> {
        self.kind
    }

    /// The parts of its inputs that the script reads, such as `order.items.price`, in order of name.
    pub fn paths(&self) -> &[String] {
        &self.paths
    }
}

impl Engine {
    /// Finds the mistakes in a script whose inputs are like these samples, in every branch and all
    /// at once. It does not run the script, and calls no host function.
    ///
    /// ```
    /// use calcscript::{Engine, Value, ValueKind};
    ///
    /// let order = || [("order", Value::map([("total", 120)]))];
    /// let report = Engine::new().check("order.total > 100", order());
    /// assert_eq!((report.kind(), report.paths()), (Some(ValueKind::Bool), &["order.total".into()][..]));
    /// assert_eq!(Engine::new().check("order.totl > round()", order()).errors().len(), 2);
    /// ```
    pub fn check(
        &self,
        source: &str,
        samples: impl IntoIterator<Item = (impl AsRef<str>, Value)>,
    ) -> Report {
        let config = &self.config;
        let (mut names, samples): (Vec<_>, Vec<_>) =
            samples.into_iter().map(|(name, sample)| (name.as_ref().to_owned(), sample)).unzip();
        let policy = WarningPolicy { strict: config.warnings.strict, ..WarningPolicy::default() };
        let mut report = Report::default();
        let compiling = config.start_run_reporting(config.limits, &policy);
        let script = loop {
            let error = match Script::new(config, source, &names, config.options, &compiling) {
                Ok(script) => break script,
                Err(error) => error,
            };
            // An unknown name is taken for an input from here on, so that the rest is checked.
            let name = error.span().filter(|_| error.kind() == ErrorKind::UnknownName);
            let name = name
                .and_then(|span| source.get(span.range()))
                .filter(|it| crate::syntax::is_name(it));
            report.errors.push(error);
            match name.filter(|name| !names.iter().any(|it| it == name)) {
                Some(name) if report.errors.len() < MOST_UNKNOWN_NAMES => {
                    names.push(name.to_owned())
                }
                _ => return report,
            }
        };
        let limits = config.limits.steps(TRIAL_STEPS).integer_bits(TRIAL_BITS);
        let trials = config.start_run_reporting(limits, &policy);
        let check = |mutates: bool| {
            let mut checker = Checker::new(&trials, mutates);
            let mut frame = supplied_frame(
                &script.resolved,
                &script.needs,
                &config.host,
                &mut checker,
                &mut HashMap::new(),
            );
            for (at, slot) in script.input_slots.iter().enumerate() {
                let known = samples.get(at).map(|it| checker.sample(&it.raw, Some(&names[at])));
                slot.iter().for_each(|slot| {
                    frame.slots[*slot as usize] = known.clone().unwrap_or(Type::Unknown.into())
                });
            }
            (checker.body(&mut frame), checker)
        };
        let (ty, checker) =
            Some(check(false)).filter(|(_, it)| !it.mutates).unwrap_or_else(|| check(true));
        report.kind = kind_of(&ty);
        report.paths = checker.paths().unwrap_or_else(|| names[..samples.len()].to_vec());
        report.warnings = [compiling.cx.budget.warnings.emitted(), checker.warnings].concat();
        report.errors.extend(checker.errors);
        // A function's body is checked at each of its calls.
        let mut places = HashSet::new();
        report.errors.retain(|error| places.insert(error.span().map(|span| span.range())));
        report.warnings.retain(|warning| places.insert(warning.span().map(|span| span.range())));
        report.errors.sort_by_key(|error| error.span().map(|span| span.start()));
        report
    }
}

/// A top level, with the types of the host's constants and the library's definitions that it `needs`.
fn supplied_frame<'a>(
    resolved: &'a Resolved,
    needs: &[(Slot, usize)],
    host: &Host,
    checker: &mut Checker,
    known: &mut HashMap<usize, Known>,
) -> Frame<'a> {
    let mut frame = Frame::new(&resolved.code, 0);
    for (slot, index) in needs {
        frame.slots[*slot as usize] = match (known.get(index), &host.supplied[*index]) {
            (Some(known), _) => known.clone(),
            (_, Supplied::Data(data)) => checker.sample(&Value::from(&**data).raw, None),
            (_, Supplied::Definition(it)) => {
                let mut own =
                    deeper(|| supplied_frame(&it.resolved, &it.needs, host, checker, known));
                checker.body(&mut own);
                // What is wrong in a library is reported where a script calls it.
                checker.errors.clear();
                checker.warnings.clear();
                own.slots.swap_remove(it.slot as usize)
            }
        };
        known.insert(*index, frame.slots[*slot as usize].clone());
    }
    frame
}

fn kind_of(ty: &Type) -> Option<ValueKind> {
    Some(match ty {
        Type::Never | Type::Unknown | Type::Number(None) => return None,
        Type::Bool => ValueKind::Bool,
        Type::Number(Some(unit)) if unit.is_none() => ValueKind::Number,
        Type::Number(_) => ValueKind::Quantity,
        Type::Text => ValueKind::Text,
        Type::Range => ValueKind::Range,
        Type::List(_) => ValueKind::List,
        Type::Map(_) => ValueKind::Map,
        Type::Native(_) | Type::Closure(_) => ValueKind::Function,
    })
}
