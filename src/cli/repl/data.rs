//! The command `:data`.

use super::Repl;
use super::commands::Outcome;
use super::files::path;
use crate::cli::output;
use crate::cli::table::{MARKS, Table};

impl Repl {
    pub(super) fn data(&mut self, argument: &str) -> Outcome {
        if !argument.is_empty() {
            self.load_table(argument)?;
        }
        let table = self.calculator.borrow().options.table.clone();
        let table = table.ok_or("there is no table yet; `:data FILE` loads one".to_owned())?;
        if argument.is_empty() || self.screen.is_terminal {
            output::line(&table.summary());
        }
        Ok(())
    }

    fn load_table(&self, argument: &str) -> Outcome {
        let (file, mark) = match argument.rsplit_once(" --decimal") {
            None => (argument, None),
            Some((file, word)) => match MARKS
                .iter()
                .find(|(name, _)| *name == word.trim_start_matches([' ', '=']))
            {
                Some(&(_, mark)) => (file.trim_end(), Some(mark)),
                None => {
                    return Err("write `--decimal comma` or `--decimal point`".to_owned().into());
                }
            },
        };
        if file == "-" {
            return Err("standard input is in use here; give a file".to_owned().into());
        }
        self.working(|calculator| {
            let options = &calculator.options;
            let table = Table::load(&path(file), mark.or(options.decimal_mark), options)?;
            // In a second session, so that a table which does not fit changes nothing.
            let mut session = calculator.twin()?;
            for name in options.table.iter().flat_map(|old| old.names()) {
                session.remove(name);
            }
            table.bind(&mut session)?;
            (calculator.session, calculator.options.table) = (session, Some(table));
            Ok(())
        })
    }
}
