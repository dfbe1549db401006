//! The first line by which a script asks for its settings: `// calcscript: --degrees`.

use super::arguments::apply_settings;
use super::options::Options;
use super::report::Failure;
use super::script::Script;
use crate::Language;

const MARK: &str = "calcscript:";

/// What the first release's `:save` wrote. Its scripts keep their values, so it stays a comment.
const OLD_MARK: &str = "Run with: calcscript";

/// Changes `options` to what the script asks for.
pub(super) fn obey(script: &Script, options: &mut Options) -> Result<(), Failure> {
    if options.language != Language::CalcScript {
        return Ok(());
    }
    let (name, (line, _)) = (&script.name, first_line(&script.text));
    if let Some(flags) = flags_after(MARK, line) {
        return apply_settings(flags, options).map_err(|reason| {
            let rule = "it may hold only the flags under Numbers and Printing in `--help`";
            format!("in the `// {MARK}` line of {name}: {reason}; {rule}").into()
        });
    }
    let mut wanted = options.clone();
    if let Some(flags) = flags_after(OLD_MARK, line)
        && apply_settings(flags, &mut wanted).is_ok()
        && wanted.flags() != options.flags()
    {
        options.warn(&format!(
            "{name} was saved under `{flags}`, and is run without; give those flags, \
             or make its first line `// {MARK} {flags}`"
        ));
    }
    Ok(())
}

/// The line that gives a script the settings of `options`, unless they are the usual ones.
pub(super) fn line_for(options: &Options) -> String {
    match options.flags().join(" ") {
        flags if flags.is_empty() => flags,
        flags => format!("// {MARK} {flags}\n"),
    }
}

/// A script's text without what only its start may hold.
pub(super) fn body(text: &str) -> &str {
    match first_line(text) {
        (line, rest) if flags_after(MARK, line).is_some() => rest.trim_start(),
        _ => after_shebang(text),
    }
}

fn after_shebang(text: &str) -> &str {
    let text = text.trim_start_matches('\u{feff}');
    if text.starts_with("#!") { split_line(text).1.trim_start() } else { text }
}

fn first_line(text: &str) -> (&str, &str) {
    split_line(after_shebang(text))
}

fn split_line(text: &str) -> (&str, &str) {
    text.split_once(['\n', '\r']).unwrap_or((text, ""))
}

/// A comment that merely starts with the program's name has no flag after it.
fn flags_after<'a>(mark: &str, line: &'a str) -> Option<&'a str> {
    let flags = line.trim_start().strip_prefix("//")?.trim_start().strip_prefix(mark)?.trim();
    flags.starts_with("--").then_some(flags)
}
