//! Reading a script with units. `syntax` decides which names are units, once a first pass of the
//! resolver has told it which ones no variable has.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::sync::Arc;

use super::names::Meaning;
use super::{Environment, Options, Resolved, Resolver, resolve_surveying};
use crate::error::{Result, Source, Span};
use crate::number::SharedNum;
use crate::syntax::{self, FreeNames, Units, ast};
use crate::units::{self, Named};
use crate::value::{Constant, Run};

/// What the first pass finds.
#[derive(Default)]
pub(super) struct Survey {
    free: RefCell<HashSet<usize>>,
    /// Whether any of those names may be a unit.
    matters: Cell<bool>,
}

impl Survey {
    fn into_free_names(self, unsurveyed: Option<usize>) -> FreeNames {
        FreeNames { starts: self.free.into_inner(), unsurveyed }
    }
}

/// Reads and resolves a CalcScript source. One that has no units is read only once.
pub(crate) fn resolve_with_units(
    source: &Arc<Source>,
    environment: &dyn Environment,
    options: Options,
    run: &Run,
) -> Result<Resolved> {
    let (budget, survey) = (&run.cx.budget, Survey::default());
    let parse = |units| {
        syntax::parse_with(&source.text, &budget.limits, units).map_err(|it| it.in_source(source))
    };
    let (script, findings) = parse(Units::Survey)?;
    let (surveyed, warnings) = budget
        .warnings
        .captured(|| resolve_surveying(&script, source, environment, options, Some(&survey), run));
    let surveyed = surveyed?;
    if !(findings.uses_units || survey.matters.get() || options.had_units) {
        warnings.into_iter().try_for_each(|warning| budget.warnings.emit(warning))?;
        return Ok(surveyed);
    }
    drop((script, surveyed));
    let free = survey.into_free_names(None);
    let (script, findings) = parse(Units::On(&free))?;
    let mut resolved = resolve_surveying(&script, source, environment, options, None, run)?;
    resolved.uses_units |= findings.uses_units || options.had_units;
    for (warning, span) in findings.doubts.into_iter().filter(|_| resolved.uses_units) {
        budget.warnings.emit(warning.placed(span, &[], source))?;
    }
    Ok(resolved)
}

/// The tree of a CalcScript source, with its units. It need not be a script that can run.
pub(crate) fn parse_with_units(
    source: &Arc<Source>,
    environment: &dyn Environment,
    options: Options,
    run: &Run,
) -> Result<ast::Script> {
    let (limits, survey) = (&run.cx.budget.limits, Survey::default());
    let options = Options { expressions_only: false, ..options };
    let (script, _) = syntax::parse_with(&source.text, limits, Units::Survey)?;
    let failure =
        resolve_surveying(&script, source, environment, options, Some(&survey), run).err();
    let free = survey.into_free_names(failure.map(|it| it.span().map_or(0, Span::start)));
    Ok(syntax::parse_with(&source.text, limits, Units::On(&free))?.0)
}

impl Resolver<'_> {
    /// Notes that a builtin function's name is read as a value, as in `5 min`.
    pub(super) fn survey_builtin(&self, span: Span) {
        let Some(survey) = self.survey else { return };
        survey.free.borrow_mut().insert(span.start());
        // As an argument it follows no operand, so `map(a, sqrt)` needs no second reading.
        let before = self.source.text[..span.start()].trim_end();
        survey.matters.set(survey.matters.get() || !before.ends_with(['(', ',', '=', '[']));
    }

    /// Adds what units have to say to the `guess` at an unknown name.
    #[cold]
    pub(super) fn with_unit_advice(
        &self,
        guess: Option<String>,
        name: &str,
        span: Span,
    ) -> Option<String> {
        let advice = self.options.units.then(|| self.unit_advice(name, span)).flatten();
        match (advice, guess) {
            (Some(advice), Some(guess)) => Some(format!("{advice} Or {guess}")),
            (advice, guess) => advice.or(guess),
        }
    }

    fn unit_advice(&self, name: &str, span: Span) -> Option<String> {
        if Named::find(name).is_some() {
            return Some(format!(
                "set `{name}` above the line that uses it, or, for the unit, put a number before it: `1 {name}`."
            ));
        }
        let before = &self.source.text[..span.start()];
        let follows_operand = before.ends_with('*') && !before.ends_with(" *")
            || before.trim_end().ends_with(|c: char| c.is_alphanumeric() || ")]/".contains(c));
        let near = if follows_operand { units::nearest(name, false) } else { Vec::new() };
        (!near.is_empty()).then(|| format!("did you mean the unit `{}`?", near.join("` or `")))
    }

    /// What a name that nothing defines means where units are on: in a survey, anything at all,
    /// and afterwards the physical constant of that name.
    pub(super) fn free_name(&mut self, name: &str, span: Span) -> Result<Option<Meaning>> {
        if let Some(survey) = self.survey {
            survey.free.borrow_mut().insert(span.start());
            survey.matters.set(true);
            return Ok(Some(Meaning::Constant(Constant::Number(SharedNum::Int(1)))));
        }
        let constant = self.options.units.then(|| units::constant(name, &self.run.cx)).flatten();
        self.uses_units |= constant.is_some();
        Ok(constant
            .transpose()?
            .map(|value| Meaning::Constant(Constant::Quantity(value.number.shared(), value.unit))))
    }
}
