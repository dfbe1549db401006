//! What `:help` says.

use super::calculator::{Calculator, LAST_VALUE_NAMES};
use super::commands::{COMMANDS, Command};
use super::{display, units};
use crate::cli::screen::{Screen, grouped, hanging, page, table};
use crate::{Builtin, TokenKind, builtins, spelling, tokens};

const FIRST_STEPS: [(&str, &str); 5] = [
    ("2^100 / 3!", "Work something out"),
    ("5 km to mi", "Convert; `:units` lists the units"),
    ("r = 2.5", "Set a variable"),
    ("area(r) = pi r^2", "Define a function"),
    ("ans * 2", "Use the last value; `_` is the same"),
];

const KEYS: [(&str, &str); 5] = [
    ("Tab", "Complete a name"),
    ("Up, Ctrl-R", "Recall or search earlier inputs"),
    ("Alt-Enter", "Start a new line without running"),
    ("Ctrl-C", "Stop the calculation, or drop the input"),
    ("Ctrl-D", "Leave"),
];

const ALL_BUILTINS: &str = "builtins";
const ALL_TOPICS: &str = "topics";

pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    topic_words().filter(|word| {
        matches!(*word, "and" | "or")
            || tokens(word)
                .iter()
                .all(|token| matches!(token.kind, TokenKind::Keyword | TokenKind::Boolean))
    })
}

fn topic_words() -> impl Iterator<Item = &'static str> {
    Topic::all().flat_map(|topic| topic.words())
}

/// Every name that there is help on, apart from variables.
pub(super) fn topics() -> impl Iterator<Item = &'static str> {
    let commands = COMMANDS.iter().map(|command| command.name);
    let words = topic_words().filter(|word| word.starts_with(char::is_alphabetic));
    let words = words.chain(units::names()).chain(units::constants());
    builtins().map(Builtin::name).chain(words).chain(commands).chain([ALL_BUILTINS, ALL_TOPICS])
}

pub(super) fn about(
    topic: &str,
    calculator: &mut Calculator,
    screen: Screen,
) -> Result<String, String> {
    let topic = topic.trim_end_matches("()");
    let command_page =
        |command: &Command| page(&command.usage(), &format!("{}.", command.help), None, screen);
    match topic {
        "" => return Ok(overview(calculator.is_calcscript(), screen)),
        ALL_BUILTINS => return Ok(grouped(builtins().map(|it| (it.group(), it.name())), screen)),
        ALL_TOPICS => return Ok(all_topics(screen)),
        _ if topic.starts_with(':') && topic.len() > 1 => {
            return Command::find(&topic[1..]).map(command_page);
        }
        _ => {}
    }
    let mut pages = Vec::new();
    if calculator.own_variables().any(|(name, _)| name == topic) {
        pages.push(display::variable(topic, calculator, screen.width()));
    } else if LAST_VALUE_NAMES.contains(&topic) {
        pages.push(page("ans, _", "The last value other than `()`.", None, screen));
    }
    for found in Topic::all().filter(|found| found.words().any(|word| word == topic)) {
        let title = found.words().collect::<Vec<_>>().join(", ");
        pages.push(page(&title, &found.text(), found.example(), screen));
    }
    for builtin in builtins().filter(|builtin| builtin.name() == topic) {
        pages.push(page(builtin.signature(), builtin.help(), Some(builtin.example()), screen));
    }
    for function in calculator.engine.functions().iter().filter(|function| function.name == topic) {
        pages.push(page(&function.signature, &function.help, None, screen));
    }
    pages.extend(calculator.has_units().then(|| units::about(topic, screen)).flatten());
    pages.extend(COMMANDS.iter().filter(|command| command.name == topic).map(command_page));
    if pages.is_empty() { search(topic, screen) } else { Ok(pages.join("\n")) }
}

fn overview(is_calcscript: bool, screen: Screen) -> String {
    let commands = table(COMMANDS.iter().map(|command| (command.usage(), command.help)), screen);
    let mut sections =
        vec![format!("Commands\n{commands}"), format!("Keys\n{}", table(KEYS.into_iter(), screen))];
    if is_calcscript {
        sections.insert(0, format!("To begin\n{}", table(FIRST_STEPS.into_iter(), screen)));
        sections.push(hanging(
            "",
            "`:help builtins` lists the functions and the constants, and `:help topics` the operators and the keywords.",
            screen.width(),
        ));
    }
    sections.join("\n\n")
}

fn all_topics(screen: Screen) -> String {
    let lines = Topic::all().map(|topic| topic.words().collect::<Vec<_>>().join("  "));
    lines.map(|line| hanging("  ", &line, screen.width())).collect::<Vec<_>>().join("\n")
}

/// The builtins whose group or description has these words.
fn search(words: &str, screen: Screen) -> Result<String, String> {
    let wanted = words.to_lowercase();
    let mentions = |builtin: &&Builtin| {
        [builtin.group(), builtin.help()].iter().any(|text| text.to_lowercase().contains(&wanted))
    };
    let found: Vec<_> = builtins().filter(|_| wanted.len() > 2).filter(mentions).collect();
    match (&found[..], spelling::nearest(words, topics())) {
        ([], Some(meant)) => Err(format!("no help on `{words}`; did you mean `{meant}`?")),
        ([], None) => Err(format!("no help on `{words}`; `:help builtins` lists the names")),
        _ => Ok(table(found.iter().map(|builtin| (builtin.signature(), builtin.help())), screen)),
    }
}

/// A section of the manual's page of topics: words in backquotes, a paragraph and an example.
struct Topic(&'static str);

impl Topic {
    fn all() -> impl Iterator<Item = Topic> {
        include_str!("../../../docs/topics.md").split("\n## ").skip(1).map(Topic)
    }

    /// The operators and the words that it explains.
    fn words(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.0.lines().next().unwrap_or_default().split('`').skip(1).step_by(2)
    }

    fn text(&self) -> String {
        let paragraph = self.0.lines().skip(2).take_while(|line| !line.is_empty());
        paragraph.collect::<Vec<_>>().join(" ")
    }

    /// An input, and its result.
    fn example(&self) -> Option<(&'static str, &'static str)> {
        let mut lines = self.0.lines();
        Some((lines.find_map(|line| line.strip_prefix("> "))?, lines.next()?))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_topic_has_words_a_text_and_an_example() {
        for topic in super::Topic::all() {
            let (source, result) = topic.example().expect(topic.0);
            assert!(topic.words().count() > 0 && topic.text().ends_with('.'), "{}", topic.0);
            assert_eq!(
                crate::Engine::builder().units(true).build().eval(source).unwrap().to_string(),
                result
            );
        }
    }
}
