//! The first line by which a script asks for its settings: `// calcscript: --degrees`.

use super::arguments::settings_after;
use super::options::{Options, Settings};
use super::report::Failure;
use super::script::Script;
use crate::Language;

const MARK: &str = "calcscript:";

/// What the first release's `:save` wrote. Its scripts keep their values, so it stays a comment.
const OLD_MARK: &str = "Run with: calcscript";

/// Reads the files that `--load` names, and takes the settings that they ask for.
pub(super) fn read_loaded_files(options: &mut Options) -> Result<(), Failure> {
    for index in 0..options.definitions.len() {
        let Some(path) = &options.definitions[index].file else { continue };
        let script = Script::from_file(path)?;
        options.settings = settings_for(&script, options)?;
        options.definitions[index].source = script.text;
    }
    Ok(())
}

/// The settings of `options`, with what the script asks for.
pub(super) fn settings_for(script: &Script, options: &Options) -> Result<Settings, Failure> {
    if options.language != Language::CalcScript {
        return Ok(options.settings);
    }
    let (name, (line, _)) = (&script.name, first_line(&script.text));
    if let Some(flags) = flags_after(MARK, line) {
        return settings_after(flags, options).map_err(|reason| {
            let rule = "it may hold only the flags under Numbers and Printing in `--help`";
            format!("in the `// {MARK}` line of {name}: {reason}; {rule}").into()
        });
    }
    if let Some(flags) = flags_after(OLD_MARK, line)
        && settings_after(flags, options).is_ok_and(|wanted| wanted != options.settings)
    {
        options.warn(&format!(
            "{name} was saved under `{flags}`, and is run without; give those flags, \
             or make its first line `// {MARK} {flags}`"
        ));
    }
    Ok(options.settings)
}

/// The line that gives a script these settings, unless they are the usual ones.
pub(super) fn line_for(settings: Settings) -> String {
    match settings.flags().join(" ") {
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
