//! The formatter: assignments, definitions, keyword forms, comprehensions and maps.

use super::layout::Layout;
use super::parentheses::{Context, Next};
use super::pretty::{Ending, Formatter};
use super::{keywords, looks_like_word};
use crate::error::Span;
use crate::limits::stack::deeper;
use crate::syntax::ast::{Branch, Clause, EachKind, Entry, Expr, ExprKind, Function};
use crate::syntax::calcscript::precedence::Level;

/// The levels of indentation for the later lines of a keyword form.
#[derive(Clone, Copy)]
struct Margins {
    /// For a `}`.
    line: usize,
    /// For a `then`, an `of` or an `else` that opens a line.
    keyword: usize,
}

impl Formatter<'_> {
    pub(super) fn form(&mut self, expr: &Expr, context: Context) {
        let line = self.layout.level();
        let opens_line = matches!(expr.kind, ExprKind::If { .. }) && self.layout.is_at_line_start();
        let margins = Margins { line, keyword: line + usize::from(!opens_line) };
        let last = context.after(Level::Whole);
        match &expr.kind {
            ExprKind::Assign { target, op, value } => {
                self.expression(target, context.before(Next::Operator(Level::Assignment)));
                self.layout.write(" ");
                self.layout.write(op.map_or("", |op| op.symbol()));
                self.layout.write("=");
                self.body(value, line, last);
            }
            ExprKind::Function(function) => {
                self.signature(function);
                self.body(&function.body, line, last);
            }
            ExprKind::If { branches, otherwise } => {
                self.conditional(branches, otherwise.as_deref(), margins, last);
            }
            ExprKind::While(branch) => self.branch("while ", branch, margins, last),
            ExprKind::Each(each) => {
                let (keyword, joint) = keywords(each.kind);
                self.layout.write(&format!("{keyword} {}", each.variable.text));
                each.pattern.iter().for_each(|pattern| self.expression(pattern, Context::ALONE));
                self.layout.write(" in ");
                let next = if each.kind == EachKind::For { Next::Body } else { Next::Of };
                self.expression(&each.items, Context::ALONE.before(next));
                self.joined_body(joint, &each.body, margins, last);
            }
            ExprKind::Loop(body) => {
                self.layout.write("loop");
                self.body(body, line, last);
            }
            ExprKind::Break(Some(value)) => self.jump("break ", value, last),
            ExprKind::Return(Some(value)) => self.jump("return ", value, last),
            _ => self.close(&self.source[expr.span.range()], Ending::Other),
        }
    }

    pub(super) fn comprehension(&mut self, item: &Expr, clauses: &[Clause], span: Span) {
        let (level, context) = (self.layout.level(), Context::ALONE.before(Next::Body));
        let is_tall = self.layout.has_break_before(item.span.start());
        self.layout.write("[");
        self.layout.offer_break(item.span.start(), level + 1, "");
        self.expression(item, context);
        for clause in clauses {
            self.layout.offer_break(self.layout.next_token(), level + 1, " ");
            match clause {
                Clause::For { target, items } => {
                    self.layout.write("for ");
                    self.expression(target, Context::ALONE);
                    self.layout.write(" in ");
                    self.expression(items, context);
                }
                Clause::If(condition) => self.condition("if ", condition),
            }
        }
        if is_tall {
            self.layout.write_comments(span.end(), level + 1, false);
            self.layout.new_line(level);
        }
        self.close("]", Ending::Other);
    }

    pub(super) fn map(&mut self, entries: &[Entry], span: Span) {
        let opener = if entries.is_empty() { "{:" } else { "{" };
        let entries = entries.iter().map(|entry| (entry.key.span.start(), entry));
        self.items(
            [opener, ",", "}"],
            entries,
            |_| span.end(),
            |this, Entry { key, value }| {
                match looks_like_word(key) {
                    true => this.parenthesized(key),
                    false => this.expression(key, Context::ALONE.before(Next::Body)),
                }
                this.layout.write(": ");
                this.expression(value, Context::ALONE.before(Next::Body));
            },
        );
        self.close("", Ending::Closed);
    }

    fn jump(&mut self, keyword: &str, value: &Expr, context: Context) {
        self.layout.write(keyword);
        self.expression(value, context);
    }

    fn signature(&mut self, function: &Function) {
        if let (None, [only]) = (&function.name, &function.parameters[..]) {
            self.layout.advance_to(only.name.span.end());
            self.layout.advance_to(self.layout.next_token());
            return self.layout.write(&format!("{} =>", only.name.text));
        }
        function.name.iter().for_each(|name| self.layout.write(&self.source[name.span.range()]));
        let parameters = function.parameters.iter().map(|it| (it.name.span.start(), it));
        self.items(
            ["(", ",", ")"],
            parameters,
            |layout: &Layout| layout.next_token(),
            |this, parameter| {
                this.layout.write(&this.source[parameter.name.span.range()]);
                this.layout.advance_to(parameter.name.span.end());
                if let Some(default) = &parameter.default {
                    this.layout.write(" = ");
                    this.expression(default, Context::ALONE);
                }
            },
        );
        self.layout.advance_to(self.layout.next_token());
        self.layout.write(if function.name.is_some() { " =" } else { " =>" });
    }

    fn conditional(
        &mut self,
        branches: &[Branch],
        otherwise: Option<&Expr>,
        mut margins: Margins,
        last: Context,
    ) {
        for (position, branch) in branches.iter().enumerate() {
            let has_else = position + 1 < branches.len() || otherwise.is_some();
            let context = if has_else { last.before(Next::Else) } else { last };
            self.branch(if position == 0 { "if " } else { " if " }, branch, margins, context);
            if has_else {
                let at = self.layout.next_token();
                if !matches!(branch.body.kind, ExprKind::Block(_)) {
                    self.layout.offer_break(at, margins.keyword, " ");
                } else if self.layout.has_comment_before(at) {
                    self.layout.offer_break(at, margins.line, " ");
                } else {
                    self.layout.advance_to(at);
                    self.layout.write(" ");
                }
                if self.layout.is_at_line_start() {
                    margins.line = self.layout.level();
                }
                self.layout.write("else");
            }
        }
        match otherwise.map(|otherwise| (otherwise, &otherwise.kind)) {
            Some((_, ExprKind::If { branches, otherwise }))
                if otherwise.is_some() || last.next != Next::Else =>
            {
                self.layout.write(" ");
                deeper(|| self.conditional(branches, otherwise.as_deref(), margins, last));
            }
            Some((otherwise, _)) => self.body(otherwise, margins.line, last),
            None => {}
        }
    }

    fn branch(&mut self, keyword: &str, branch: &Branch, margins: Margins, context: Context) {
        self.condition(keyword, &branch.condition);
        self.joined_body("then", &branch.body, margins, context);
    }

    fn condition(&mut self, keyword: &str, condition: &Expr) {
        self.layout.write(keyword);
        match condition.kind {
            ExprKind::Assign { op: None, .. } | ExprKind::Function(_) => {
                self.parenthesized(condition)
            }
            _ => self.expression(condition, Context::ALONE.before(Next::Body)),
        }
    }

    /// Writes a body after its `then` or `of`. A block gets none, and a jump only if it had one.
    fn joined_body(&mut self, joint: &str, body: &Expr, margins: Margins, context: Context) {
        let at = self.layout.next_token();
        let is_joined = match body.kind {
            ExprKind::Block(_) => false,
            ExprKind::Break(_) | ExprKind::Return(_) | ExprKind::Continue => {
                at != body.span.start()
            }
            _ => true,
        };
        if is_joined {
            self.layout.offer_break(at.min(body.span.start()), margins.keyword, " ");
            self.layout.write(joint);
        }
        self.body(body, margins.line, context);
    }

    /// Writes what follows an `=` or a keyword, in a form that started on a line at `level`.
    fn body(&mut self, body: &Expr, level: usize, context: Context) {
        if let ExprKind::Block(block) = &body.kind {
            self.layout.write(" ");
            return self.block(block, body.span, level);
        }
        self.layout.offer_break(body.span.start(), self.layout.level() + 1, " ");
        self.expression(body, context);
    }
}
