//! A resolved script with its constants. It also attaches source positions to errors and warnings.

#[cfg(feature = "bytecode")]
use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
#[cfg(feature = "bytecode")]
use std::sync::OnceLock;

use super::heap::Held;
use super::kinds::text::SHORT as SHORT_TEXT;
use super::{Keys, Native, Run, Value};
use crate::error::{Error, ErrorKind, LINE_ENDS, Result, Source, Span};
use crate::ir::{Function, Literal, SiteId, Sites};
use crate::number::SharedNum;
use crate::units::{Quantity, Unit};

/// The longest piece of source that a message repeats.
const LONGEST_QUOTE: usize = 60;

/// A resolved script. Any number of threads may run it.
pub(crate) struct Code {
    pub source: Arc<Source>,
    /// The top level, then every function defined in it.
    pub functions: Vec<Function>,
    pub constants: Vec<Constant>,
    pub sites: Sites,
    /// The variables that it found, if it defines functions. With them it can be resolved again.
    pub variables: Vec<Box<str>>,
    /// The bytecode, compiled on the first run. Its type is erased, because `value` may not import
    /// `bytecode`.
    #[cfg(feature = "bytecode")]
    pub compiled: OnceLock<Box<dyn Any + Send + Sync>>,
}

/// A value that never changes, in a form that threads can share.
#[derive(Clone)]
pub(crate) enum Constant {
    Bool(bool),
    Number(SharedNum),
    Quantity(SharedNum, Unit),
    Text(Box<str>),
    /// The distinct keys of a record, for the unlisted builtin `record`.
    Keys(Box<[Box<str>]>),
    Function(Arc<Native>),
}

impl Constant {
    pub fn to_value(&self) -> Value {
        match self {
            Constant::Bool(value) => Value::bool(*value),
            Constant::Number(number) => Value::number(number.to_num()),
            Constant::Quantity(number, unit) => {
                Value::quantity(Quantity::new(number.to_num(), unit))
            }
            Constant::Text(text) => Value::text(&**text),
            Constant::Keys(keys) => {
                Value::Keys(Keys::of(keys.iter().cloned().map(Value::text), drop))
            }
            Constant::Function(native) => Value::Native(Arc::clone(native)),
        }
    }
}

impl Code {
    pub fn new(
        source: Arc<Source>,
        functions: Vec<Function>,
        constants: Vec<Constant>,
        sites: Sites,
    ) -> Code {
        Code {
            source,
            functions,
            constants,
            sites,
            variables: Vec::new(),
            #[cfg(feature = "bytecode")]
            compiled: OnceLock::new(),
        }
    }

    /// A new value of a literal.
    pub fn literal(&self, literal: Literal) -> Value {
        match literal {
            Literal::Constant(index) => self.constants[index as usize].to_value(),
            _ => Value::inline_literal(literal).unwrap_or_default(),
        }
    }

    /// Whether a thread may keep an instance of it for later runs. A host's function must be dropped
    /// with its engine, and a long text remembers work that a later run would not be charged for.
    pub fn may_be_kept(&self) -> bool {
        self.constants.iter().all(|constant| match constant {
            Constant::Function(native) => native.builtin().is_some(),
            Constant::Text(text) => text.len() <= SHORT_TEXT,
            _ => true,
        })
    }

    /// Points a failure at the operation that failed.
    #[cold]
    pub fn place(&self, error: Error, site: SiteId) -> Error {
        error.at_operation(self.sites.span(site), self.sites.operands(site)).in_source(&self.source)
    }

    /// Returns the `result` of the operation at `site`, after emitting the warnings that it raised
    /// with that position. An error must have its position already.
    #[inline(always)]
    pub fn with_warnings<T>(&self, result: Result<T>, site: SiteId, run: &Run) -> Result<T> {
        if !run.cx.budget.warnings.any_pending() {
            return result;
        }
        let given = self.place_warnings(site, run);
        result.and_then(|value| given.map(|()| value))
    }

    /// Emits the pending warnings, pointing at `site`. It fails if the engine is strict.
    #[cold]
    #[inline(never)]
    pub fn place_warnings(&self, site: SiteId, run: &Run) -> Result<()> {
        let (span, operands) = (self.sites.span(site), self.sites.operands(site));
        run.cx.budget.warnings.emit_pending(|warning| warning.placed(span, operands, &self.source))
    }

    /// Points a failure at a call, or lists the call if the failure arose further in.
    #[cold]
    pub fn place_call(&self, error: Error, site: SiteId) -> Error {
        match error.source_text() {
            Some(_) => error.through_call(self.callee(site), self.sites.span(site), &self.source),
            None => self.place(error, site),
        }
    }

    #[cold]
    pub fn not_callable(&self, callee: &Value, site: SiteId) -> Error {
        let name = self.callee(site);
        let callee_position = self.sites.operands(site).len().saturating_sub(1);
        let help = match callee {
            _ if callee_position != 1 => {
                "a variable hides any function of the same name; give it another".to_owned()
            }
            Value::List(_) => {
                format!("an element of a list is written in square brackets: `{name}[0]`")
            }
            _ if callee.as_number().is_some() => {
                format!("to multiply, write the `*`: `{name} * (...)`")
            }
            _ => "only a function can be called".to_owned(),
        };
        let error =
            Error::new(ErrorKind::Type, format!("`{name}` is {}, not a function", callee.kind()));
        self.place(
            error.about_operand(callee_position, "this is called like a function").with_help(help),
            site,
        )
    }

    #[cold]
    pub fn unset_variable(&self, site: SiteId) -> Error {
        let span = self.sites.span(site);
        Error::new(
            ErrorKind::UnknownName,
            format!("variable `{}` has no value yet", self.quote(span)),
        )
        .with_label(span, "no branch that ran has set this")
        .with_help("give it a value before the `if`, or in an `else`")
        .in_source(&self.source)
    }

    /// The header of a function's definition, as in `f(x, step = 1)`.
    pub fn signature(&self, function: &Function) -> String {
        let parameters = function.parameters.iter().map(|parameter| match parameter.default {
            Some(span) => format!("{} = {}", parameter.name, self.quote(span)),
            None => parameter.name.to_string(),
        });
        format!("{}({})", function.shown_name(), parameters.collect::<Vec<_>>().join(", "))
    }

    /// The source at `span`, if it is short enough to repeat.
    pub fn quote(&self, span: Span) -> &str {
        let text = self.source.text.get(span.range());
        text.filter(|text| text.len() <= LONGEST_QUOTE && !text.contains(LINE_ENDS)).unwrap_or("…")
    }

    fn callee(&self, site: SiteId) -> &str {
        self.sites.operands(site).last().map_or("…", |span| self.quote(*span))
    }
}

/// One thread's handle on some [`Code`]. Closures share it by `Rc`, which avoids atomic counting.
pub(crate) struct Instance {
    pub code: Arc<Code>,
    constants: Box<[OnceCell<Value>]>,
    /// The memory that is counted for the code, if it can outlive its run.
    pub(super) held: Held,
}

impl Instance {
    pub fn new(code: Arc<Code>, held: Held) -> Rc<Instance> {
        let constants = code.constants.iter().map(|_| OnceCell::new()).collect();
        Rc::new(Instance { code, constants, held })
    }

    /// Counts memory that the code has come to hold.
    pub fn hold(&self, bytes: usize) {
        self.held.resize(self.held.bytes() + bytes);
    }

    #[inline]
    pub fn literal(&self, literal: Literal) -> Value {
        match literal {
            Literal::Constant(index) => self.constant(index).duplicate(),
            _ => Value::inline_literal(literal).unwrap_or_default(),
        }
    }

    #[inline(always)]
    pub fn constant(&self, index: u32) -> &Value {
        self.constants[index as usize]
            .get_or_init(|| self.code.constants[index as usize].to_value())
    }
}
