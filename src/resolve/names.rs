//! What a name means: a variable, something of the host's, or a builtin.

use super::scopes::{Key, Origin};
use super::{Environment, Import, Options, Outside, Resolver, builtin_id, sequence};
use crate::builtins::{self, Builtin};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{BuiltinId, Expr, Slot};
use crate::number::Arithmetic;
use crate::units::{self, Quantity};
use crate::value::{Constant, Value};

pub(super) enum Meaning {
    Variable(Slot),
    Constant(Constant),
    Builtin(BuiltinId),
}

impl Options {
    pub(super) fn builtin(&self, name: &str) -> Option<BuiltinId> {
        builtins::find_listed(name).filter(|id| !self.hide_builtins && !self.without.contains(*id))
    }

    /// The builtin that `name` is as a spreadsheet spells it: `SQRT` in a call, and `PI`.
    fn builtin_in_capitals(&self, name: &str, is_called: bool) -> Option<BuiltinId> {
        let has_capitals = name.bytes().any(|byte| byte.is_ascii_uppercase());
        let id = has_capitals.then(|| self.builtin(&name.to_ascii_lowercase()))??;
        let fits = if builtins::get(id).is_constant() { name == "PI" } else { is_called };
        fits.then_some(id)
    }
}

impl<'a> Resolver<'a> {
    /// The name is called with so many `unnamed` arguments, or else it is read.
    pub(super) fn meaning(
        &mut self,
        name: &'a str,
        unnamed: Option<usize>,
        span: Span,
    ) -> Result<Meaning> {
        if let Some(slot) = self.scopes.find(name.into()) {
            return Ok(Meaning::Variable(slot));
        }
        let hidden = match self.environment.find(name) {
            Some(Outside::Constant(constant)) => return Ok(Meaning::Constant(constant)),
            Some(Outside::MutableConstant) => true,
            Some(Outside::Variable) => false,
            None if let Some(meaning) = self.builtin_meant(name, unnamed, span)? => {
                return Ok(meaning);
            }
            None if let Some(value) =
                self.options.units.then(|| units::constant(name, &self.run.cx)).flatten() =>
            {
                self.uses_units = true;
                let Quantity { number, unit } = value?;
                return Ok(Meaning::Constant(Constant::Quantity(number.shared(), unit)));
            }
            None if self.options.import_unknown => false,
            None => {
                self.options.check_present(name, span)?;
                return Err(self.unknown(name, span));
            }
        };
        Ok(Meaning::Variable(self.import(Key { name, hidden })))
    }

    fn builtin_meant(
        &mut self,
        name: &str,
        unnamed: Option<usize>,
        span: Span,
    ) -> Result<Option<Meaning>> {
        // A new builtin must not take a variable out of a host's list of a formula's inputs.
        let is_listing = self.options.import_unknown;
        if is_listing && unnamed.is_none() && !builtins::is_original(name) {
            return Ok(None);
        }
        let exact = self.options.builtin(name);
        let Some(id) = exact.or_else(|| self.options.builtin_in_capitals(name, unnamed.is_some()))
        else {
            return Ok(None);
        };
        let builtin = builtins::get(id);
        if let Some(own) = self.replacement(builtin) {
            return Ok(Some(own));
        }
        match builtin
            .unlike_spreadsheet
            .filter(|(count, _)| exact.is_none() && Some(*count) == unnamed)
        {
            None => self
                .options
                .check_builtin(id)
                .map(|id| Some(Meaning::Builtin(id)))
                .map_err(|error| error.with_label(span, "this changes its argument")),
            Some(_) if is_listing => Ok(None),
            Some((_, help)) => {
                let lower = builtin.name();
                let message = format!(
                    "`{name}` means something else in a spreadsheet than `{lower}` does here"
                );
                Err(Error::new(ErrorKind::UnknownName, message)
                    .with_label(span, "this could be read in two ways")
                    .with_help(help))
            }
        }
    }

    /// What the host has put in a builtin's place. No other spelling may lead past that.
    pub(super) fn replacement(&mut self, builtin: &'static Builtin) -> Option<Meaning> {
        std::iter::once(builtin.name()).chain(builtin.alias()).find_map(|name| {
            match self.environment.find_of_host(name)? {
                Outside::Constant(own)
                    if matches!(own, Constant::Function(_)) != builtin.is_constant() =>
                {
                    Some(Meaning::Constant(own))
                }
                Outside::MutableConstant if self.environment.is_defined_function(name) => {
                    Some(Meaning::Variable(self.import(Key { name, hidden: true })))
                }
                _ => None,
            }
        })
    }

    /// The builtin that a dialect's lowering asks for, and that its script may have named at `span`.
    pub(super) fn foreign_builtin(&self, name: &str, span: Span) -> Result<Meaning> {
        if self.source.text.get(span.range()) == Some(name) {
            self.options.check_present(name, span)?;
        }
        builtin_id(name).map(Meaning::Builtin)
    }

    /// The current function's slot for something that the host supplies.
    fn import(&mut self, key: Key<'a>) -> Slot {
        loop {
            if let Some(slot) = self.scopes.find(key) {
                return slot;
            }
            let slot = self.scopes.import(key);
            self.imports.push(Import {
                name: key.name.into(),
                slot,
                is_constant: key.hidden,
                overwritten_at: None,
            });
        }
    }

    pub(super) fn read_name(&mut self, name: &'a str, span: Span) -> Result<Expr> {
        let meaning = self.meaning(name, None, span)?;
        self.read(meaning, name, span)
    }

    pub(super) fn read(&mut self, meaning: Meaning, name: &'a str, span: Span) -> Result<Expr> {
        match meaning {
            Meaning::Variable(slot) => {
                let surely_set = self.scopes.read(slot);
                self.run.heap.allow(self.scopes.capture_bytes)?;
                if self.options.asks_for_inputs
                    && surely_set
                    && matches!(self.environment.find(name), Some(Outside::Variable))
                {
                    let name = Expr::Literal(self.constant(Constant::Text(name.into()))?);
                    let input = self.builtin_call("input", [name], span, [])?;
                    return Ok(sequence(
                        vec![Expr::Default(slot, Box::new(input))],
                        Expr::Local(slot),
                    ));
                }
                Ok(if surely_set {
                    Expr::Local(slot)
                } else {
                    Expr::Checked(slot, self.sites.add(span, []))
                })
            }
            Meaning::Constant(constant) => self.named_constant(name, || constant),
            Meaning::Builtin(id) => self.builtin_value(id, span),
        }
    }

    fn builtin_value(&mut self, id: BuiltinId, span: Span) -> Result<Expr> {
        let builtin = builtins::get(id);
        if !builtin.is_constant() {
            return self.named_constant(builtin.signature(), || {
                Constant::Function(builtins::as_native(id))
            });
        }
        // Elsewhere the precision, and with it the constant, may change during the run.
        if self.run.cx.settings.arithmetic == Arithmetic::Float
            && let Some(literal) = super::constants::literal_of(&builtin.call(self.run, &[])?)
        {
            return Ok(Expr::Literal(literal));
        }
        Ok(Expr::Builtin(id, Box::default(), self.sites.add(span, [])))
    }

    /// The slot that assigning to `name` sets, which is surely set from here on.
    pub(super) fn target(&mut self, name: &'a str, span: Span) -> Result<Slot> {
        let slot = match self.scopes.find(name.into()) {
            Some(slot) => slot,
            None => match self.environment.find(name) {
                Some(Outside::Variable) => {
                    let slot = self.import(name.into());
                    self.imports
                        .last_mut()
                        .into_iter()
                        .for_each(|it| it.overwritten_at = Some(span));
                    slot
                }
                Some(_) => self.scopes.declare(name, Origin::Nothing),
                None => {
                    if self.scopes.at_top_level() {
                        check_unprotected(name, self.options)
                            .map_err(|error| error.with_label(span, "this name is built in"))?;
                    }
                    self.scopes.declare(name, Origin::Nothing)
                }
            },
        };
        self.scopes.assign(slot);
        Ok(slot)
    }
}

/// Whether `name` is taken before a script defines it. A builtin function's is only where it
/// `is_called`, which leaves `5 min` to be a time.
pub(crate) fn is_predefined(
    name: &str,
    is_called: bool,
    environment: &dyn Environment,
    options: Options,
) -> bool {
    let builtin = || options.builtin(name).or_else(|| options.builtin_in_capitals(name, is_called));
    environment.find(name).is_some()
        || builtin().is_some_and(|id| is_called || builtins::get(id).is_constant())
}

/// The host function or the builtin that the host asks to call.
pub(crate) fn named_function(
    name: &str,
    environment: &dyn Environment,
    options: Options,
) -> Result<Value> {
    let builtin = options.builtin(name).filter(|id| !builtins::get(*id).is_constant());
    match (environment.find(name), builtin) {
        (Some(Outside::Constant(constant)), _) => Ok(constant.to_value()),
        (None, Some(id)) => Ok(Value::Native(builtins::as_native(options.check_builtin(id)?))),
        _ => Err(Error::new(ErrorKind::UnknownName, format!("unknown function `{name}`"))),
    }
}

/// Refuses a name that a top level may not redefine.
pub(crate) fn check_unprotected(name: &str, options: Options) -> Result<()> {
    let Some(builtin) =
        options.builtin(name).map(builtins::get).filter(|builtin| builtin.is_protected())
    else {
        return Ok(());
    };
    let what = if builtin.is_constant() { "constant" } else { "function" };
    Err(Error::new(ErrorKind::Redefinition, format!("cannot override builtin {what} `{name}`"))
        .with_help("choose another name, or redefine it inside `{ ... }`, where the new meaning ends with the block"))
}
