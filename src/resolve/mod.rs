//! From the syntax tree to the tree that back ends run: names become slots, constants are
//! folded, and whatever can be refused before the run is refused.
//!
//! Start with `expression.rs`, which passes each form to the file that is named for it. `names.rs`
//! and `scopes.rs` decide what a name means, and `constants.rs` folds constants. `suggest.rs` and
//! `habits.rs` write the help for an unknown name.

mod assignment;
mod calls;
mod constants;
mod control;
mod expression;
mod functions;
mod habits;
mod maps;
mod names;
mod operators;
mod quantities;
mod restrictions;
mod scopes;
mod suggest;

use std::sync::Arc;

use foldhash::HashMap;

use crate::builtins::{self, BuiltinSet};
use crate::error::{Error, ErrorKind, Result, Source, Span, Warning};
use crate::ir::{BuiltinId, Expr, Function, Sites, Slot};
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::{self, Findings};
use crate::value::{Code, Constant, Run, Value};
pub(crate) use names::{check_unprotected, is_predefined, named_function};
use scopes::Scopes;

/// What one expression takes, with its place in the source and its bytecode.
const NODE_BYTES: usize = 256;

/// What a name means that the script itself does not define.
pub(crate) enum Outside {
    /// A top-level variable whose value is supplied when the run starts.
    Variable,
    /// A constant that can be changed in place, or a library's definition. Each run is supplied with
    /// its own.
    MutableConstant,
    Constant(Constant),
}

/// The names that the host provides. They hide builtins.
pub(crate) trait Environment {
    fn find(&self, name: &str) -> Option<Outside>;

    /// Like `find`, where no variable hides the host's constants and functions.
    fn find_of_host(&self, name: &str) -> Option<Outside> {
        self.find(name)
    }

    /// Whether the host's `name` is a function that a library defines.
    fn is_defined_function(&self, _name: &str) -> bool {
        false
    }

    /// Whether the variable `name` holds a function that has this `parameter`.
    fn has_parameter(&self, _name: &str, _parameter: &str) -> bool {
        false
    }

    /// Whether the variable `name` holds a number.
    fn holds_number(&self, _name: &str) -> bool {
        false
    }

    /// Every name that `find` knows, for suggestions.
    fn names(&self) -> Vec<&str>;
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    /// Refuse loops, definitions and assignments.
    pub expressions_only: bool,
    /// Allow one expression, which changes nothing and writes each `*`.
    pub rules_only: bool,
    /// The builtins that are unknown.
    pub without: BuiltinSet,
    /// Take an unknown name for a variable to be supplied.
    pub import_unknown: bool,
    /// A variable that is supplied starts unset, and the host is asked for it when it is read.
    pub asks_for_inputs: bool,
    /// Never take a name for a builtin, and so protect none.
    pub hide_builtins: bool,
    /// The text is not CalcScript, so how it is written gives no warnings.
    pub is_dialect: bool,
    /// It is for a `Formula`, which warns only while it is compiled.
    pub is_formula: bool,
    /// Read units, conversions and physical constants.
    pub units: bool,
    /// An earlier input of the session used units, so this one counts as doing so.
    pub had_units: bool,
}

pub(crate) struct Resolved {
    pub code: Arc<Code>,
    /// The top-level slots to fill before the run, in order of first use.
    pub imports: Vec<Import>,
    /// The top-level slots that are variables afterwards, unless they are unset.
    pub exports: Vec<(Box<str>, Slot)>,
    /// An estimate of the memory that the code holds.
    pub bytes: usize,
    /// Where the script's value is written.
    pub last_statement: Span,
    pub uses_units: bool,
}

pub(crate) struct Import {
    pub name: Box<str>,
    pub slot: Slot,
    pub is_constant: bool,
    /// The assignment that replaces it before anything reads it, if that is a statement of the script.
    pub overwritten_at: Option<Span>,
}

impl Resolved {
    pub fn top_level(&self) -> &Function {
        &self.code.functions[0]
    }

    /// The script's value, if folding has left nothing to run.
    pub fn folded_value(&self) -> Option<Value> {
        constants::value_of(&self.top_level().body)
    }
}

/// Resolves `script`. The `run` gives literals their arithmetic and pays for reading them.
pub(crate) fn resolve(
    script: &ast::Script,
    findings: Findings,
    source: &Arc<Source>,
    environment: &dyn Environment,
    options: Options,
    run: &Run,
) -> Result<Resolved> {
    let mut resolver = Resolver {
        source,
        environment,
        options,
        run,
        uses_units: findings.uses_units || options.had_units,
        scopes: Scopes::new(),
        functions: vec![Function::default()],
        constants: constants::Pool::default(),
        sites: Sites::default(),
        imports: Vec::new(),
        parameters: HashMap::default(),
        plain_values: HashMap::default(),
        tested: None,
        levels_since_guard: 0,
        nodes: 0,
        unpolled: 0,
    };
    if !options.is_dialect {
        let lints = syntax::lint(script, &source.text);
        lints.into_iter().try_for_each(|(warning, span)| resolver.warn(warning, span))?;
    }
    let body = options
        .check_block(&script.body, Span::default())
        .and_then(|()| resolver.block(&script.body));
    let mut body = body.map_err(|error| error.in_source(source))?;
    if resolver.uses_units {
        findings.doubts.into_iter().try_for_each(|(warning, span)| resolver.warn(warning, span))?;
    }
    // At the top level a definition gives `()`, not its function.
    if script.body.statements.last().is_some_and(is_definition) {
        body = sequence(vec![body], Expr::default());
    }
    resolver.keep_sure_overwrites(&script.body);
    let exports = resolver.scopes.export_top_level();
    resolver.functions[0] = resolver.scopes.leave_function(body);
    let bytes = source.text.len()
        + (resolver.nodes + 2 * resolver.functions.len()) * NODE_BYTES
        + resolver.scopes.capture_bytes
        + resolver.constants.bytes;
    let mut code = Code::new(
        Arc::clone(source),
        resolver.functions,
        resolver.constants.into_vec(),
        resolver.sites,
    );
    if code.functions.len() > 1 {
        let variables = resolver.imports.iter().filter(|import| !import.is_constant);
        code.variables = variables.map(|import| import.name.clone()).collect();
    }
    let last_statement = script.body.statements.last().map_or(Span::default(), |last| last.span);
    Ok(Resolved {
        code: Arc::new(code),
        imports: resolver.imports,
        exports,
        bytes,
        last_statement,
        uses_units: resolver.uses_units,
    })
}

struct Resolver<'a> {
    source: &'a Arc<Source>,
    environment: &'a dyn Environment,
    options: Options,
    run: &'a Run<'a>,
    uses_units: bool,
    scopes: Scopes<'a>,
    functions: Vec<Function>,
    constants: constants::Pool<'a>,
    sites: Sites,
    imports: Vec<Import>,
    /// The parameters of the function that was last defined under each name.
    parameters: HashMap<&'a str, &'a [ast::Parameter]>,
    /// For each name, whether it was last given a literal.
    plain_values: HashMap<&'a str, bool>,
    /// The place of the condition being resolved, which can be no list.
    tested: Option<Span>,
    /// Levels of the tree above the current one, up to the nearest [`Expr::Deep`] or call.
    levels_since_guard: usize,
    /// The expressions resolved so far.
    nodes: usize,
    /// How many of them may have run since the last poll or step.
    unpolled: usize,
}

impl Resolver<'_> {
    /// A call of the builtin `name`, which no variable hides.
    fn builtin_call(
        &mut self,
        name: &str,
        arguments: impl Into<Box<[Expr]>>,
        span: Span,
        operands: impl IntoIterator<Item = Span>,
    ) -> Result<Expr> {
        Ok(Expr::Builtin(builtin_id(name)?, arguments.into(), self.sites.add(span, operands)))
    }

    fn warn(&self, warning: Warning, span: Span) -> Result<()> {
        self.run.cx.budget.warnings.emit(warning.placed(span, &[], self.source))
    }
}

fn is_definition(statement: &ast::Expr) -> bool {
    matches!(&statement.kind, ExprKind::Function(function) if function.name.is_some())
}

#[inline]
fn sequence(mut statements: Vec<Expr>, last: Expr) -> Expr {
    if statements.is_empty() {
        return last;
    }
    statements.iter_mut().for_each(Expr::discard_value);
    Expr::Sequence(statements.into(), Box::new(last))
}

/// The builtin that a lowering or the resolver asks for, listed or not.
fn builtin_id(name: &str) -> Result<BuiltinId> {
    builtins::find(name)
        .ok_or_else(|| Error::new(ErrorKind::UnknownName, format!("unknown builtin `{name}`")))
}
