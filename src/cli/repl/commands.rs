//! The commands that start with a colon: their names, and reading one.

use super::Repl;
use super::calculator::Calculator;
use crate::cli::report::Failure;
use crate::{Arithmetic, spelling};

pub(super) type Outcome = Result<(), Failure>;

pub(super) struct Command {
    pub name: &'static str,
    /// What follows the name; in brackets if it may be left out.
    pub argument: &'static str,
    pub help: &'static str,
    run: fn(&mut Repl, &str) -> Outcome,
}

const fn command(
    name: &'static str,
    argument: &'static str,
    help: &'static str,
    run: fn(&mut Repl, &str) -> Outcome,
) -> Command {
    Command { name, argument, help, run }
}

pub(super) static COMMANDS: &[Command] = &[
    command("help", "[NAME]", "Explain a builtin, an operator, a keyword or a command", Repl::help),
    command("vars", "", "List your variables and functions", Repl::vars),
    command("units", "[GROUP]", "List the units of measure", Repl::units),
    command("digits", "[N]", "Set the significant digits, from 1 to 100000", Repl::digits),
    command(
        "format",
        "[NAME]",
        "Print as auto, decimal, scientific, e, fraction or words",
        Repl::format,
    ),
    command("base", "[N]", "Print in a base from 2 to 64", Repl::base),
    command("places", "[N|off]", "Show exactly N decimal places", Repl::places),
    command("degrees", "", "Measure angles in degrees", |repl, _| repl.angles(true)),
    command("radians", "", "Measure angles in radians", |repl, _| repl.angles(false)),
    command("float", "[off]", "Compute with hardware floats", |repl, argument| {
        repl.arithmetic(Arithmetic::Float, argument)
    }),
    command("exact", "[off]", "Never round a fraction, however long", |repl, argument| {
        repl.arithmetic(Arithmetic::Exact, argument)
    }),
    command("plot", "EXPR, FROM..TO", "Draw one or several expressions in x", Repl::plot),
    command("data", "[FILE]", "Make a list of each column of a table, or show them", Repl::data),
    command("load", "FILE", "Run a script here", Repl::load_file),
    command("save", "FILE", "Write the inputs that succeeded as a script", Repl::save),
    command("reset", "", "Forget the variables and the inputs", Repl::reset),
    command("quit", "", "Leave", Repl::quit),
];

impl Command {
    /// The command that `name` stands for, in full or by its first letters.
    pub fn find(name: &str) -> Result<&'static Command, String> {
        let name = match name {
            "exit" => "quit",
            "f" => "format",
            "p" | "pl" => "plot",
            "?" | "" => "help",
            other => other,
        };
        let found: Vec<_> =
            COMMANDS.iter().filter(|command| command.name.starts_with(name)).collect();
        match found[..] {
            [command] => Ok(command),
            [first, second, ..] => {
                Err(format!("`:{name}` could be `:{}` or `:{}`", first.name, second.name))
            }
            [] => Err(match spelling::nearest(name, COMMANDS.iter().map(|command| command.name)) {
                Some(meant) => format!("unknown command `:{name}`; did you mean `:{meant}`?"),
                None => format!("unknown command `:{name}`; `:help` lists them"),
            }),
        }
    }

    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.argument).trim_end().to_owned()
    }
}

/// A command as it was typed.
pub(super) struct Invocation<'a> {
    pub name: &'a str,
    pub argument: &'a str,
}

impl<'a> Invocation<'a> {
    /// The words that people try first need no colon, unless they are variables.
    pub fn read(entry: &'a str, calculator: &Calculator) -> Option<Invocation<'a>> {
        let entry = entry.trim();
        let (name, argument) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        let argument = argument.trim_start();
        if let Some(name) = name.strip_prefix(':') {
            return Some(Invocation { name, argument });
        }
        let name = name.trim_end_matches("()");
        let is_command = match name {
            "quit" | "exit" => argument.is_empty(),
            "help" | "?" => argument.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | ':')),
            _ => false,
        };
        (is_command && calculator.session.get(name).is_none())
            .then_some(Invocation { name, argument })
    }
}

impl Repl {
    pub(super) fn command(&mut self, Invocation { name, argument }: Invocation) -> Outcome {
        let command = Command::find(name)?;
        let is_optional = command.argument.starts_with('[');
        if !is_optional && argument.is_empty() != command.argument.is_empty() {
            return Err(format!("write it as `{}`", command.usage()).into());
        }
        (command.run)(self, argument)
    }
}
