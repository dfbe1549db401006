//! The kinds of value that a function takes and yields, for checking a script without running it.
//!
//! They are written as in `list|text, test -> items`. The last parameter stands for any after it.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    Any,
    /// A number or a quantity.
    Number,
    Bool,
    Text,
    Map,
    /// A list or a range.
    List,
    Numbers,
    Function,
    /// A function of each item of the first argument.
    Each,
    /// One of those that gives a boolean.
    Test,
}

const TAKES: [(&str, Takes, &str); 10] = [
    ("any", Takes::Any, "any value"),
    ("number", Takes::Number, "a number"),
    ("bool", Takes::Bool, "a boolean"),
    ("text", Takes::Text, "text"),
    ("map", Takes::Map, "a map"),
    ("list", Takes::List, "a list"),
    ("numbers", Takes::Numbers, "a list of numbers"),
    ("function", Takes::Function, "a function"),
    ("each", Takes::Each, "a function"),
    ("test", Takes::Test, "a function that gives a boolean"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Yields {
    Any,
    /// A plain number.
    Number,
    Bool,
    Text,
    Map,
    List,
    Numbers,
    Texts,
    /// One of the first argument's items, a list of them, or a part of it of its own kind.
    Item,
    Items,
    Same,
    /// A list of the first argument's values, which is a map.
    Values,
    /// A list of what its function gave.
    Results,
}

const YIELDS: [(&str, Yields); 13] = [
    ("any", Yields::Any),
    ("number", Yields::Number),
    ("bool", Yields::Bool),
    ("text", Yields::Text),
    ("map", Yields::Map),
    ("list", Yields::List),
    ("numbers", Yields::Numbers),
    ("texts", Yields::Texts),
    ("item", Yields::Item),
    ("items", Yields::Items),
    ("same", Yields::Same),
    ("values", Yields::Values),
    ("results", Yields::Results),
];

pub(crate) struct Kinds {
    takes: Vec<Vec<Takes>>,
    pub yields: Yields,
}

impl Kinds {
    pub fn parse(text: &str) -> Option<Kinds> {
        let (parameters, result) = text.split_once("-> ")?;
        let one = |word: &str| TAKES.iter().find(|row| row.0 == word.trim()).map(|row| row.1);
        let parameters = parameters.split(',').filter(|it| !it.is_empty());
        Some(Kinds {
            takes: parameters.map(|it| it.split('|').map(one).collect()).collect::<Option<_>>()?,
            yields: YIELDS.iter().find(|row| row.0 == result)?.1,
        })
    }

    pub fn at(&self, position: usize) -> &[Takes] {
        self.takes.get(position).or(self.takes.last()).map_or(&[Takes::Any], Vec::as_slice)
    }

    /// Whether it only hands the items of its first argument on: to a function, or to its result.
    pub fn passes_items_on(&self) -> bool {
        matches!(self.yields, Yields::Item | Yields::Same)
            || matches!(self.at(1), [Takes::Each | Takes::Test, ..])
    }
}

impl Takes {
    pub fn describe(self) -> &'static str {
        TAKES.iter().find(|row| row.1 == self).map_or("", |row| row.2)
    }
}
