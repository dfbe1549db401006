//! Lines typed at a terminal.
//!
//! Start here, where the line editor is set up. `completion.rs`, `highlight.rs` and `hint.rs` help
//! while a line is typed, and `history.rs` finds the history file.

mod completion;
mod highlight;
mod hint;
mod history;

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, KeyCode, KeyEvent, Modifiers};

use super::calculator::Calculator;
use super::entries::{Lines, Read, prompts};
use crate::cli::report::Failure;
use crate::cli::screen::Screen;
use crate::cli::{interrupt, output};

const HISTORY_ENTRIES: usize = 5000;

/// A pasted table of data is not worth recalling.
const LONGEST_REMEMBERED: usize = 16 << 10;

pub(super) struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history_file: Option<PathBuf>,
}

/// Completes, highlights and hints at the line that is being typed.
struct Assistant {
    calculator: Rc<RefCell<Calculator>>,
    screen: Screen,
    /// The earlier lines of the entry, or nothing when the line is no CalcScript.
    entry_so_far: Option<String>,
    /// Whether the line is being drawn for the last time, and so with no cursor in it.
    is_accepted: Cell<bool>,
}

impl rustyline::Helper for Assistant {}

impl rustyline::validate::Validator for Assistant {}

impl Editor {
    pub fn new(calculator: Rc<RefCell<Calculator>>, screen: Screen) -> Result<Editor, Failure> {
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .map_err(failure)?
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .bell_style(rustyline::config::BellStyle::None)
            .color_mode(if screen.has_color { ColorMode::Forced } else { ColorMode::Disabled })
            // When the answers go to a file, the editing still belongs on the terminal.
            .behavior(if io::stdout().is_terminal() {
                Behavior::Stdio
            } else {
                Behavior::PreferTerm
            });
        let mut editor = rustyline::Editor::with_config(config.build()).map_err(failure)?;
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);

        let engine = calculator.borrow().engine.clone();
        let history_file = history::file(engine.language());
        if let Some(file) = &history_file {
            // There is none the first time, and the REPL works without one.
            let _ = editor.load_history(file);
        }
        // Only a dumb terminal turns Ctrl-C at the prompt into a signal.
        let [prompt, _] = prompts(engine.language());
        interrupt::catch(engine.interrupt_handle(), move || {
            if screen.is_dumb {
                output::prompt(&format!("\n{prompt}"));
            }
        });
        editor.set_helper(Some(Assistant {
            calculator,
            screen,
            entry_so_far: None,
            is_accepted: Cell::new(false),
        }));
        Ok(Editor { editor, history_file })
    }

    fn read_line(&mut self, prompt: &str, entry_so_far: Option<&str>) -> Result<Read, Failure> {
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.is_accepted.set(false);
            let is_calcscript = assistant.calculator.borrow().is_calcscript();
            assistant.entry_so_far = entry_so_far.filter(|_| is_calcscript).map(str::to_owned);
        }
        interrupt::take_cancellation();
        match self.editor.readline(prompt) {
            Ok(line) if interrupt::take_cancellation() => Ok(Read::Afresh(line)),
            Ok(line) => Ok(Read::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Read::Cancelled),
            Err(ReadlineError::Eof) => Ok(Read::End),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                output::error_line("error: the terminal sent something that is not UTF-8");
                Ok(Read::Cancelled)
            }
            Err(error) => Err(failure(error)),
        }
    }
}

impl Lines for Editor {
    fn read(&mut self, prompt: &str, entry_so_far: &str) -> Result<Read, Failure> {
        self.read_line(prompt, Some(entry_so_far))
    }

    fn has_more(&mut self) -> bool {
        false
    }

    fn ask(&mut self, question: &str) -> Result<Read, Failure> {
        self.read_line(question, None)
    }

    fn remember(&mut self, entry: &str) {
        let entry = entry.trim_end();
        let is_new = entry.len() <= LONGEST_REMEMBERED
            && self.editor.add_history_entry(entry).unwrap_or(false);
        // Appending at once lets two REPLs share the file, and outlasts a closed window.
        if is_new
            && self
                .history_file
                .as_ref()
                .is_some_and(|file| self.editor.append_history(file).is_err())
        {
            self.history_file = None;
        }
    }
}

fn failure(error: ReadlineError) -> Failure {
    Failure::Plain(format!("cannot use the terminal: {error}"))
}
