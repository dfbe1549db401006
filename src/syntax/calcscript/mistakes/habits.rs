//! Words that come from other languages. Each is a valid name, so it is blamed only once its
//! line has failed to parse.

use crate::error::{Error, line_start};
use crate::syntax::calcscript::tokens::tokens_from;
use crate::syntax::calcscript::{Lowering, Token, TokenKind};
use crate::syntax::wording::syntax_error;

/// How much of a long line is searched.
const MOST_BYTES_SEARCHED: usize = 400;

impl Lowering<'_> {
    /// The error for a foreign word shortly before the offset `end`, if there is one.
    pub fn foreign_word(&self, end: usize) -> Option<Error> {
        let line = self.line_before(end);
        let word = |at: usize| line.get(at).map_or("", |token| self.source(token.span));
        (0..line.len()).find_map(|at| {
            let opens = at == 0 || matches!(word(at - 1), ";" | "{" | "=" | "(" | ",");
            let names = line.get(at + 1).is_some_and(|next| next.kind == TokenKind::Name);
            let is_last = at + 2 == line.len();
            let help = match word(at) {
                "elif" | "elsif" | "elseif" => "write `else if`",
                "let" | "var" | "const" | "local" | "int" | "float" | "double"
                    if opens && names =>
                {
                    "assigning makes a variable: `x = 1`"
                }
                "def" | "fn" | "fun" | "func" if opens && names => DEFINITION,
                "function" if opens && (names || word(at + 1) == "(") => DEFINITION,
                "lambda" if opens && names && matches!(word(at + 2), ":" | ",") => AS_ARGUMENT,
                "is" if is_last && !opens => "compare with `==` or `!=`",
                "as" if !opens && word(at + 1) == "%" => {
                    "`format(\"{:.1%}\", x)` shows a value as a percentage"
                }
                "power" if !opens && word(at + 1) == "of" => "write a power with `^`, as in `2^8`",
                "do" if !opens || word(at + 1) == "{" => {
                    "a body follows `then` or stands in `{ }`: `while x > 0 { ... }`"
                }
                "switch" | "match" if opens && word(line.len() - 1) == "{" => {
                    "write the cases with `if` and `else if`"
                }
                "import" | "using" if opens && names => "every builtin is there without it",
                _ => return None,
            };
            let message = format!("`{}` is not a keyword of CalcScript", word(at));
            Some(syntax_error(message, line[at].span, "this was read as a name").with_help(help))
        })
    }

    /// The tokens up to the offset `end`, from the start of the line last lowered.
    pub(super) fn line_before(&self, end: usize) -> Vec<Token> {
        let last = self.last.map_or(end, |(_, span)| span.start().min(end));
        let line_start = line_start(&self.text[..last]);
        let nearest = self.text.ceil_char_boundary(end.saturating_sub(MOST_BYTES_SEARCHED));
        tokens_from(&self.text[..end], line_start.max(nearest)).collect()
    }
}

const DEFINITION: &str = "define a function as `f(x) = x^2`, or as `f(x) = { ... }`";
pub(super) const AS_ARGUMENT: &str =
    "a function with no name is written with `=>`: `map(list, x => x^2)`";
