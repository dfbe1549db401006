//! What an engine does differently for each language.

use super::Config;
use crate::error::{Error, ErrorKind};
use crate::number::{Arithmetic, Format};
use crate::syntax::Language;
use crate::value::Vocabulary;

const MSDSCRIPT: Vocabulary = Vocabulary { truth: "_true", falsehood: "_false" };

/// Overrides the settings that the language leaves no choice in.
pub(super) fn apply(config: &mut Config) {
    match config.language {
        Language::CalcScript => return,
        Language::MsdScript => config.notation.vocabulary = &MSDSCRIPT,
        Language::Mfnic => {
            config.settings.arithmetic = Arithmetic::Float;
            // The last value, until there is one.
            config.host.add_constant("_", 0.0.into());
        }
    }
    config.options.hide_builtins = true;
    config.options.is_dialect = true;
    config.options.units = false;
    // Neither dialect can read `1.5 × 10 ^ 20`.
    if config.notation.style.format == Format::Auto {
        config.notation.style.format = Format::Decimal;
    }
}

/// Puts a failure at run time in the language's own words.
#[cold]
pub(super) fn reword(language: Language, error: Error) -> Error {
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
