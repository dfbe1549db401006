//! Any text, in any language, is read or refused; and formatting keeps its meaning.

#![no_main]

use calcscript::{Engine, ErrorKind, Language, Limits};
use miette::GraphicalReportHandler;

fn read(source: &str, language: Language) {
    let engine =
        Engine::builder().language(language).units(true).limits(Limits::untrusted()).build();
    let formatted = match engine.pretty_print(source) {
        Ok(formatted) => formatted,
        Err(error) => {
            assert!(error.span().is_none_or(|span| source.get(span.range()).is_some()));
            GraphicalReportHandler::new().render_report(&mut String::new(), &error).unwrap();
            return;
        }
    };
    let _ = engine.free_variables(source);
    let results = [engine.pretty_print(&formatted), engine.print(&formatted), engine.print(source)];
    if !results.iter().any(|result| {
        result.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::Limit(_)))
    }) {
        let [again, read_after, read_before] = results.map(Result::unwrap);
        assert_eq!(again, formatted);
        assert_eq!(read_after, read_before);
    }
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    calcscript::tokens(source);
    for language in [Language::CalcScript, Language::MsdScript, Language::Mfnic] {
        read(source, language);
    }
});
