//! Why the command could not do what it was asked.

use std::io::Write;

use clap::ColorChoice;

pub(super) enum Failure {
    Script(crate::Error),
    Plain(String),
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Failure {
        Failure::Script(error)
    }
}

impl Failure {
    pub fn report(&self, color: ColorChoice) {
        let mut text = String::new();
        match self {
            Failure::Plain(message) => text = format!("error: {message}\n"),
            Failure::Script(error) => {
                let theme = match color {
                    ColorChoice::Always => miette::GraphicalTheme::unicode(),
                    _ => miette::GraphicalTheme::unicode_nocolor(),
                };
                let handler = miette::GraphicalReportHandler::new_themed(theme);
                let _ = handler.with_wrap_lines(false).render_report(&mut text, error);
            }
        }
        let _ = std::io::stderr().write_all(text.as_bytes());
    }
}
