//! What each command does.

use std::ops::RangeInclusive;

use super::calculator::Calculator;
use super::commands::Outcome;
use super::{Repl, display, help, plotting};
use crate::Arithmetic;
use crate::cli::options::{BASES, DIGITS, FORMATS, PLACES, Settings};
use crate::cli::{interrupt, output};

impl Repl {
    pub(super) fn help(&mut self, topic: &str) -> Outcome {
        output::line(&help::about(topic, &mut self.calculator.borrow_mut(), self.screen)?);
        Ok(())
    }

    pub(super) fn units(&mut self, topic: &str) -> Outcome {
        output::line(&super::units::listing(topic, self.screen)?);
        Ok(())
    }

    pub(super) fn vars(&mut self, _: &str) -> Outcome {
        let columns = if self.screen.is_terminal { self.screen.width() } else { 200 };
        self.working(|calculator| {
            let names: Vec<String> =
                calculator.own_variables().map(|(name, _)| name.to_owned()).collect();
            if names.is_empty() {
                self.note("There are no variables yet. Make one with `rate = 0.05`.");
            }
            for name in names.iter().take_while(|_| !interrupt::is_requested()) {
                output::line(&display::variable(name, calculator, columns));
            }
        });
        Ok(())
    }

    fn settings(&self) -> Settings {
        self.calculator.borrow().options.settings
    }

    pub(super) fn digits(&mut self, argument: &str) -> Outcome {
        if argument.is_empty() {
            output::line(&self.settings().digits.to_string());
        } else {
            let digits = whole_number(argument, DIGITS, "the number of digits")?;
            self.calculator.borrow_mut().adjust(|settings| settings.digits = digits);
            self.note(&format!("Results from here on have {digits} significant digits."));
        }
        Ok(())
    }

    pub(super) fn format(&mut self, argument: &str) -> Outcome {
        if argument.is_empty() {
            output::line(self.settings().format_name());
            return Ok(());
        }
        let Some(&(name, format)) = FORMATS.iter().find(|(name, _)| name.starts_with(argument))
        else {
            let names = FORMATS.map(|(name, _)| name).join(", ");
            return Err(format!("unknown format `{argument}`; the formats are {names}").into());
        };
        self.calculator.borrow_mut().adjust(|settings| settings.format = format);
        self.show_again(&format!("The format is {name}."))
    }

    pub(super) fn base(&mut self, argument: &str) -> Outcome {
        if argument.is_empty() {
            output::line(&self.settings().base.to_string());
            return Ok(());
        }
        let base = whole_number(argument, BASES, "the base")?;
        self.calculator.borrow_mut().adjust(|settings| settings.base = base);
        self.show_again(&format!("Numbers print in base {base}."))
    }

    pub(super) fn places(&mut self, argument: &str) -> Outcome {
        let places = match argument {
            "" => {
                output::line(
                    &self.settings().places.map_or("off".to_owned(), |places| places.to_string()),
                );
                return Ok(());
            }
            "off" => None,
            count => Some(whole_number(count, PLACES, "the number of places")?),
        };
        self.calculator.borrow_mut().adjust(|settings| settings.places = places);
        self.show_again(&match places {
            Some(places) => format!("The number of decimal places shown is {places}."),
            None => "Numbers show as many places as they need.".to_owned(),
        })
    }

    /// Whoever changes the notation most likely wants to see the last number in it.
    fn show_again(&self, confirmation: &str) -> Outcome {
        self.note(confirmation);
        self.working(|calculator| match &calculator.last_value() {
            Some(value) if self.screen.is_terminal && value.as_number().is_some() => {
                self.show(value, calculator)
            }
            _ => Ok(()),
        })
    }

    pub(super) fn angles(&mut self, degrees: bool) -> Outcome {
        self.calculator.borrow_mut().adjust(|settings| settings.degrees = degrees);
        self.note(if degrees { "Angles are in degrees." } else { "Angles are in radians." });
        Ok(())
    }

    /// Switches to the `wanted` arithmetic, or after `off` back to the usual one.
    pub(super) fn arithmetic(&mut self, wanted: Arithmetic, argument: &str) -> Outcome {
        let arithmetic = match argument {
            _ if !self.calculator.borrow().is_calcscript() => {
                return Err("only CalcScript has a choice of arithmetic".into());
            }
            "" | "on" => wanted,
            "off" => Arithmetic::default(),
            _ => return Err("write the command alone, or with `off`".into()),
        };
        let settings = Settings { arithmetic, ..self.settings() };
        self.working(|calculator| calculator.switch(settings)).map_err(|error| {
            format!("a variable cannot be converted: {error}; change it, or `:reset` first")
        })?;
        self.note(match arithmetic {
            Arithmetic::Float => "Numbers other than integers are hardware floats.",
            Arithmetic::Exact => "Fractions are exact, however long they grow.",
            _ => "The arithmetic is the usual one.",
        });
        Ok(())
    }

    pub(super) fn plot(&mut self, argument: &str) -> Outcome {
        match self.working(|calculator| plotting::plot(argument, calculator, self.screen))? {
            Some(drawing) => output::line(&drawing),
            None => self.report_interruption(),
        }
        Ok(())
    }

    pub(super) fn reset(&mut self, _: &str) -> Outcome {
        self.working(Calculator::reset)?;
        self.note("The variables and the inputs are forgotten.");
        Ok(())
    }

    pub(super) fn quit(&mut self, _: &str) -> Outcome {
        self.is_finished = true;
        Ok(())
    }
}

fn whole_number<T: TryFrom<i64>>(
    text: &str,
    range: RangeInclusive<i64>,
    what: &str,
) -> Result<T, String> {
    let number = text.replace('_', "").parse().ok().filter(|number| range.contains(number));
    number.and_then(|number| T::try_from(number).ok()).ok_or_else(|| {
        format!("{what} must be a whole number from {} to {}", range.start(), range.end())
    })
}
