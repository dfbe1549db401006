//! What an engine does differently for each language.

use super::Config;
use crate::number::Arithmetic;
use crate::syntax::Language;
use crate::value::Vocabulary;

const MSDSCRIPT: Vocabulary = Vocabulary { truth: "_true", falsehood: "_false" };

/// Overrides the settings that the language leaves no choice in.
pub(super) fn apply(config: &mut Config) {
    match config.language {
        Language::CalcScript => {}
        Language::MsdScript => config.notation.vocabulary = &MSDSCRIPT,
        Language::Mfnic => config.settings.arithmetic = Arithmetic::Float,
    }
}
