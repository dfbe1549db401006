//! What several test modules need.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use calcscript::{
    Arithmetic, Backend, Engine, EngineBuilder, Format, Language, Limits, Result, Session, Warning,
};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};

pub const BACKENDS: &[Backend] = &[
    Backend::Tree,
    #[cfg(feature = "bytecode")]
    Backend::Vm,
    #[cfg(feature = "jit")]
    Backend::Jit,
];

/// The same, but with native code for everything, and not only for what is hot.
pub const EAGER_BACKENDS: &[Backend] = &[
    Backend::Tree,
    #[cfg(feature = "bytecode")]
    Backend::Vm,
    #[cfg(feature = "jit")]
    Backend::JitAtOnce,
];

/// The files with this extension in a folder of the project, in order of name.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} file in {folder}");
    paths
}

/// The README and the pages of the manual.
pub fn pages() -> Vec<PathBuf> {
    [files(".", "md"), files("docs", "md")].concat()
}

/// The settings that these flags of the command stand for.
pub fn builder_for(flags: &str) -> EngineBuilder {
    let mut builder = Engine::builder().units(true);
    let mut words = flags.split_whitespace();
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap();
        builder = match flag {
            "--digits" => builder.digits(value().parse().unwrap()),
            "--base" => builder.base(value().parse().unwrap()),
            "--seed" => builder.seed(value().parse().unwrap()),
            "--max-steps" => {
                builder.limits(Limits::default().steps(value().parse::<u64>().unwrap()))
            }
            "--untrusted" => builder.limits(Limits::untrusted().time(None)),
            "--float" => builder.arithmetic(Arithmetic::Float),
            "--exact" => builder.arithmetic(Arithmetic::Exact),
            "--no-units" => builder.units(false),
            "--places" => builder.places(value().parse::<u32>().unwrap()),
            "--strict" => builder.strict(true),
            "--degrees" => builder.degrees(true),
            "--separators" => builder.separators(true),
            "--format" => builder.format(match value() {
                "auto" => Format::Auto,
                "decimal" => Format::Decimal,
                "scientific" => Format::Scientific,
                "e" => Format::E,
                "fraction" => Format::Fraction,
                "words" => Format::Words,
                other => panic!("unknown format {other}"),
            }),
            "--lang" => builder.language(match value() {
                "calc" => Language::CalcScript,
                "msd" => Language::MsdScript,
                "mfnic" => Language::Mfnic,
                other => panic!("unknown language {other}"),
            }),
            "--interp" | "--print" | "--pretty-print" => builder,
            other => panic!("unknown flag {other}"),
        };
    }
    builder
}

/// A session whose printed lines and warnings are kept.
pub struct Console {
    pub engine: Engine,
    pub session: Session,
    lines: Arc<Mutex<Vec<String>>>,
    warnings: Arc<Mutex<Vec<Warning>>>,
}

impl Console {
    pub fn new(builder: EngineBuilder) -> Console {
        let lines = Arc::new(Mutex::new(Vec::new()));
        let warnings = Arc::new(Mutex::new(Vec::new()));
        let (sink, heard) = (Arc::clone(&lines), Arc::clone(&warnings));
        let builder =
            builder.on_warning(move |warning| heard.lock().unwrap().push(warning.clone()));
        let engine =
            builder.on_print(move |line| sink.lock().unwrap().push(line.to_owned())).build();
        Console { session: engine.session(), engine, lines, warnings }
    }

    /// The warnings given since this was last asked.
    pub fn warnings(&self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings.lock().unwrap())
    }

    /// The lines printed since this was last asked.
    pub fn printed(&self) -> Vec<String> {
        std::mem::take(&mut self.lines.lock().unwrap())
    }

    /// What the command would show: the printed lines, then the value unless it is `()`.
    pub fn show(&mut self, source: &str) -> Result<String> {
        let value = self.session.eval(source);
        let mut lines = self.printed();
        let value = value?;
        if !value.is_unit() {
            lines.push(self.session.format(&value)?);
        }
        Ok(lines.join("\n"))
    }
}

/// An error as miette draws it, without colour.
pub fn report(error: &dyn Diagnostic) -> String {
    let mut text = String::new();
    let handler =
        GraphicalReportHandler::new_themed(GraphicalTheme::unicode_nocolor()).with_width(200);
    handler.render_report(&mut text, error).unwrap();
    text
}

/// Runs `test` on a thread with the smallest stack that a host is likely to give it.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let finished = std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join();
    finished.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
