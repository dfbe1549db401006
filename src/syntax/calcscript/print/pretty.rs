//! The formatter: statements, operators and brackets.

use super::layout::Layout;
use super::parentheses::{Context, Next, has_unit, is_parenthesized};
use super::{follows_in, is_superscript, is_word};
use crate::error::{Result, Span};
use crate::limits::Limits;
use crate::limits::stack::deeper;
use crate::syntax::ast::{BinaryOp, Block, Expr, ExprKind, Link, Script, Symbol, UnaryOp};
use crate::syntax::calcscript::KEYWORDS;
use crate::syntax::calcscript::precedence::Level;

pub(crate) fn pretty_print(script: &Script, source: &str, limits: &Limits) -> Result<String> {
    let layout = Layout::new(source, &script.comments, limits);
    let mut formatter = Formatter { source, layout, ending: Ending::Other };
    formatter.lines(&script.body, source.len(), 0);
    formatter.layout.finish()
}

pub(super) struct Formatter<'a> {
    pub source: &'a str,
    pub layout: Layout<'a>,
    ending: Ending,
}

/// What the last operand ended in, which decides what may follow it without a `*`.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    Number,
    /// A name that parentheses would call.
    Name,
    /// A `}`, or a word such as `sum`.
    Closed,
    /// A percent sign, which any operand would turn into a remainder. After a number, one on the
    /// next line would not.
    Percent {
        after_number: bool,
    },
    Other,
}

impl Formatter<'_> {
    /// Writes each statement on its own line, and the comments up to `end`.
    fn lines(&mut self, block: &Block, end: usize, level: usize) {
        for (position, statement) in block.statements.iter().enumerate() {
            self.layout.start_line(statement.span.start(), level, position == 0);
            self.expression(statement, Context::ALONE);
            let is_open = matches!(self.ending, Ending::Percent { after_number: false });
            if is_open && position + 1 < block.statements.len() {
                self.layout.write(";");
            }
        }
        if block.discards_value {
            self.layout.write(";");
        }
        self.layout.write_comments(end, level, block.statements.is_empty());
    }

    /// Writes a block whose `}`, if it gets a line of its own, is indented to `level`.
    pub fn block(&mut self, block: &Block, span: Span, level: usize) {
        self.layout.advance_to(span.start());
        self.layout.write("{");
        let is_empty = block.statements.is_empty() && !self.layout.has_comment_before(span.end());
        if !is_empty && self.layout.has_break_before(span.end()) {
            self.lines(block, span.end(), level + 1);
            self.layout.new_line(level);
        } else if !is_empty {
            for (position, statement) in block.statements.iter().enumerate() {
                self.layout.write(if position == 0 { " " } else { "; " });
                self.expression(statement, Context::ALONE);
            }
            self.layout.write(if block.discards_value { "; " } else { " " });
        }
        self.close("}", Ending::Closed);
        self.layout.advance_to(span.end());
    }

    pub fn expression(&mut self, expr: &Expr, context: Context) {
        if context.needs_parentheses(expr, self.source) {
            return self.parenthesized(expr);
        }
        self.layout.advance_to(expr.span.start());
        deeper(|| self.bare(expr, context));
        self.layout.advance_to(expr.span.end());
    }

    pub fn parenthesized(&mut self, expr: &Expr) {
        self.layout.write("(");
        self.expression(expr, Context::ALONE);
        self.close(")", Ending::Other);
    }

    pub fn close(&mut self, text: &str, ending: Ending) {
        self.layout.write(text);
        self.ending = ending;
    }

    fn bare(&mut self, expr: &Expr, context: Context) {
        let source = &self.source[expr.span.range()];
        match &expr.kind {
            _ if has_unit(expr) => self.with_unit(expr, context),
            ExprKind::Unit => self.close("()", Ending::Other),
            ExprKind::Number(_) => self.close(source, Ending::Number),
            ExprKind::Name(_) if KEYWORDS.contains(&source) => self.close(source, Ending::Closed),
            ExprKind::Name(_) if !matches!(source, "π" | "∞") => {
                self.close(source, Ending::Name)
            }
            ExprKind::List(items) => self.expressions(["[", ",", "]"], items.iter(), expr.span),
            ExprKind::Comprehension { item, clauses } => {
                self.comprehension(item, clauses, expr.span)
            }
            ExprKind::Map(entries) => self.map(entries, expr.span),
            ExprKind::Membership { item, collection, negated } => {
                self.expression(item, context.before(Next::Operator(Level::Conversion)));
                self.layout.write(if *negated { " not in " } else { " in " });
                self.collection(collection, context.after(Level::Conversion));
            }
            ExprKind::Index { list, index } if is_word(index, self.source) => {
                match list.kind {
                    ExprKind::Number(_) => self.parenthesized(list),
                    _ => self.expression(list, context.before(Next::Operator(Level::Index))),
                }
                self.layout.write(".");
                self.close(&self.source[index.span.range()], Ending::Name);
            }
            ExprKind::Repeat { value, count } => {
                self.expressions(["[", ";", "]"], [&**value, &**count].into_iter(), expr.span);
            }
            ExprKind::Call { callee, primes, arguments } => {
                self.expression(callee, Context::ALONE);
                self.layout.write(&"'".repeat(*primes as usize));
                self.expressions(["(", ",", ")"], arguments.iter(), expr.span);
            }
            ExprKind::Derivative { function, primes } => {
                self.expression(function, Context::ALONE);
                self.close(&"'".repeat(*primes as usize), Ending::Name);
            }
            ExprKind::Index { list, index } => {
                let (mut list, mut earlier) = (list, Vec::new());
                while let ExprKind::Index { list: inner, index } = &list.kind
                    && list.span == expr.span
                {
                    earlier.push(index);
                    list = inner;
                }
                self.expression(list, context.before(Next::Operator(Level::Index)));
                self.layout.write("[");
                for index in earlier.into_iter().rev() {
                    self.expression(index, Context::ALONE);
                    self.layout.write(", ");
                }
                self.expression(index, Context::ALONE);
                self.close("]", Ending::Other);
            }
            ExprKind::Unary { op: UnaryOp::Factorial, operand } => {
                self.expression(operand, context.before(Next::Operator(Level::Factorial)));
                self.close("!", Ending::Other);
            }
            ExprKind::Unary { op, operand } => {
                self.layout.write(if *op == UnaryOp::Not { "not " } else { op.symbol() });
                self.expression(operand, context.after(Level::of_unary(*op)));
            }
            ExprKind::Symbol { symbol, operand } => self.symbol(*symbol, operand, context),
            ExprKind::PercentOf { rate, whole } => {
                self.expression(rate, context.before(Next::Operator(Level::Factorial)));
                self.layout.write("% of ");
                self.expression(whole, context.after(Level::Factor));
            }
            ExprKind::Named { name, value } => {
                self.layout.write(&format!("{}: ", name.text));
                self.expression(value, Context::ALONE);
            }
            ExprKind::Chain { first, links } | ExprKind::Orderings { first, links } => {
                self.chain(first, links, context);
            }
            ExprKind::Range { start, end, inclusive } => {
                self.range([start, end], *inclusive, Level::Range, context)
            }
            ExprKind::Block(block) => self.block(block, expr.span, self.layout.level()),
            _ => self.form(expr, context),
        }
    }

    /// Spaces and parentheses decide where a unit ends, as in `1/2 cup` and `N*m`, so a quantity is
    /// copied as it was written.
    fn with_unit(&mut self, expr: &Expr, context: Context) {
        let mut span = expr.span;
        if let ExprKind::Convert { value, target } = &expr.kind
            && self.source[..target.span.start()].trim_end().ends_with("->")
        {
            self.expression(value, context.before(Next::Operator(Level::Conversion)));
            self.layout.offer_break(self.layout.next_token(), self.layout.level() + 1, " ");
            self.layout.write("-> ");
            span = target.span;
        }
        self.layout.copy(span);
        self.close("", Ending::Closed);
    }

    /// Writes what follows an `in`, so that the word is not read as the inch.
    fn collection(&mut self, collection: &Expr, context: Context) {
        let opens_plainly = |start| {
            let first = context.before(Next::Operator(Level::Range)).leftmost(start, self.source);
            first.is_none_or(|first| {
                follows_in(first)
                    || matches!(
                        first.kind,
                        ExprKind::Number(_) | ExprKind::Unary { op: UnaryOp::Negate, .. }
                    )
            })
        };
        match &collection.kind {
            _ if follows_in(collection) => self.expression(collection, context),
            _ if is_parenthesized(collection.span, self.source) => self.parenthesized(collection),
            ExprKind::Range { start, end, inclusive } if opens_plainly(start) => {
                self.range([start, end], *inclusive, Level::Conversion, context)
            }
            _ => self.parenthesized(collection),
        }
    }

    fn symbol(&mut self, symbol: Symbol, operand: &Expr, context: Context) {
        if !symbol.follows_operand() {
            self.layout.write(symbol.spelling());
            return self.expression(operand, context.after(Level::Sign));
        }
        self.expression(operand, context.before(Next::Operator(Level::Factorial)));
        let after_number = matches!(operand.kind, ExprKind::Number(_));
        let ending = if symbol == Symbol::Percent {
            Ending::Percent { after_number }
        } else {
            Ending::Number
        };
        self.close(symbol.spelling(), ending);
    }

    fn expressions<'e>(
        &mut self,
        marks: [&str; 3],
        items: impl Iterator<Item = &'e Expr>,
        span: Span,
    ) {
        let items = items.map(|item| (item.span.start(), item));
        self.items(
            marks,
            items,
            |_| span.end(),
            |this, item| this.expression(item, Context::ALONE),
        );
    }

    /// Writes items between brackets, each given with its start. If the first gets a new line, so
    /// does the closing bracket, after the comments up to `end`.
    pub fn items<T>(
        &mut self,
        [opener, separator, closer]: [&str; 3],
        items: impl Iterator<Item = (usize, T)>,
        end: impl FnOnce(&Layout) -> usize,
        write: impl Fn(&mut Self, T),
    ) {
        let level = self.layout.level();
        let mut is_tall = false;
        self.layout.write(opener);
        for (position, (start, item)) in items.enumerate() {
            let is_first = position == 0;
            self.layout.write(if is_first { "" } else { separator });
            if self.layout.has_break_before(start) {
                is_tall |= is_first;
                self.layout.start_line(start, level + 1, is_first);
            } else if !is_first {
                self.layout.write(" ");
            }
            write(self, item);
        }
        if is_tall {
            self.layout.write(if separator == "," { "," } else { "" });
            self.layout.write_comments(end(&self.layout), level + 1, false);
            self.layout.new_line(level);
        }
        self.close(closer, Ending::Other);
    }

    fn chain(&mut self, first: &Expr, links: &[Link], context: Context) {
        let hanging = self.layout.level() + 1;
        self.expression(first, context.before(Next::of_links(links, self.source)));
        if is_superscript(links, self.source) {
            return self.close(&self.source[links[0].operand.span.range()], Ending::Other);
        }
        for (position, link) in links.iter().enumerate() {
            let level = Level::of_binary(link.op);
            let next =
                if position + 1 < links.len() { Next::Operator(level) } else { context.next };
            let context = context.after(level).before(next);
            if link.op == BinaryOp::Power {
                self.layout.write("^");
            } else if link.implicit {
                self.join_factor(&link.operand, context, hanging);
            } else {
                let at = self.layout.next_token();
                let word =
                    ["and", "or"].into_iter().find(|word| self.source[at..].starts_with(word));
                self.layout.offer_break(at, hanging, " ");
                self.layout
                    .write(word.filter(|_| link.op.short_circuits()).unwrap_or(link.op.symbol()));
                self.layout.offer_break(link.operand.span.start(), hanging, " ");
            }
            self.expression(&link.operand, context);
        }
    }

    /// Writes what stands between the factors of an implicit product. That is a `*` where leaving
    /// out their parentheses would have them read as something else.
    fn join_factor(&mut self, factor: &Expr, context: Context, hanging: usize) {
        let leftmost = context.leftmost(factor, self.source);
        let joins = match (self.ending, leftmost.map(|leftmost| &leftmost.kind)) {
            (Ending::Closed | Ending::Percent { .. }, _)
            | (Ending::Name, None)
            | (Ending::Number, Some(ExprKind::Number(_))) => false,
            (_, Some(ExprKind::Unary { op, .. })) => *op == UnaryOp::Complement,
            (
                _,
                Some(
                    ExprKind::List(_)
                    | ExprKind::Repeat { .. }
                    | ExprKind::Comprehension { .. }
                    | ExprKind::Map(_)
                    | ExprKind::Block(_)
                    | ExprKind::Text(_),
                ),
            ) => false,
            (_, Some(ExprKind::Break(_) | ExprKind::Return(_) | ExprKind::Continue)) => false,
            _ => true,
        };
        if !joins {
            self.layout.write(" *");
            return self.layout.offer_break(factor.span.start(), hanging, " ");
        }
        if let Some(leftmost) = leftmost {
            let before = self.source[..leftmost.span.start()].chars().next_back();
            self.layout.write(if before == self.layout.last_character() { "" } else { " " });
        }
    }

    fn range(&mut self, [start, end]: [&Expr; 2], inclusive: bool, level: Level, context: Context) {
        self.expression(start, context.before(Next::Operator(Level::Range)));
        // Three points in a row are an error, so `1.` and `.5` keep their distance.
        let context = context.after(level);
        let leftmost = context.leftmost(end, self.source);
        let opens_with_point =
            leftmost.is_some_and(|first| self.source[first.span.range()].starts_with('.'));
        let space =
            if opens_with_point || self.layout.last_character() == Some('.') { " " } else { "" };
        for text in [space, if inclusive { "..=" } else { ".." }, space] {
            self.layout.write(text);
        }
        self.expression(end, context);
    }
}
