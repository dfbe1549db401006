//! The printer that shows how a source was read: every operation is in parentheses.

use super::{follows_in, is_word, keywords, looks_like_word};
use crate::error::Result;
use crate::limits::Limits;
use crate::limits::stack::deeper;
use crate::syntax::ast::{
    Block, Branch, Clause, Expr, ExprKind, Function, Link, Script, UnaryOp, Unit,
};
use crate::syntax::calcscript::literal;
use crate::syntax::output::Output;

pub(crate) fn print(script: &Script, source: &str, limits: &Limits) -> Result<String> {
    let mut printer = Printer { source, out: Output::new(limits) };
    printer.statements(&script.body, "\n");
    printer.out.finish()
}

struct Printer<'a> {
    source: &'a str,
    out: Output<'a>,
}

impl Printer<'_> {
    fn statements(&mut self, block: &Block, separator: &str) {
        self.separated(&block.statements, separator);
        if block.discards_value {
            self.out.write(";");
        }
    }

    fn separated(&mut self, items: &[Expr], separator: &str) {
        for (position, item) in items.iter().enumerate() {
            self.after(if position == 0 { "" } else { separator }, item);
        }
    }

    fn after(&mut self, text: &str, expr: &Expr) {
        self.out.write(text);
        deeper(|| self.expression(expr));
    }

    fn parenthesized_if(&mut self, is_needed: bool, expr: &Expr) {
        self.after(if is_needed { "(" } else { "" }, expr);
        self.out.write(if is_needed { ")" } else { "" });
    }

    fn expression(&mut self, expr: &Expr) {
        let source = &self.source[expr.span.range()];
        match &expr.kind {
            ExprKind::Unit => self.out.write("()"),
            ExprKind::Name(name) => self.out.write(name),
            ExprKind::Number(number) if literal::is_superscript(source) => {
                number.digits.iter().for_each(|digit| self.out.repeat(char::from(b'0' + digit), 1));
            }
            ExprKind::List(items) => {
                self.out.write("[");
                self.separated(items, ", ");
                self.out.write("]");
            }
            ExprKind::Comprehension { item, clauses } => {
                self.after("[", item);
                for clause in clauses {
                    match clause {
                        Clause::For { target, items } => {
                            self.after(" for ", target);
                            self.after(" in ", items);
                        }
                        Clause::If(condition) => self.after(" if ", condition),
                    }
                }
                self.out.write("]");
            }
            ExprKind::Map(entries) => {
                self.out.write(if entries.is_empty() { "{:" } else { "{" });
                for (position, entry) in entries.iter().enumerate() {
                    self.out.write(if position == 0 { "" } else { ", " });
                    self.parenthesized_if(looks_like_word(&entry.key), &entry.key);
                    self.after(": ", &entry.value);
                }
                self.out.write("}");
            }
            ExprKind::Index { list, index } if is_word(index, self.source) => {
                self.parenthesized_if(matches!(list.kind, ExprKind::Number(_)), list);
                self.after(".", index);
            }
            ExprKind::Repeat { value, count } => {
                self.after("[", value);
                self.after("; ", count);
                self.out.write("]");
            }
            ExprKind::Chain { first, links } => {
                self.out.repeat('(', links.len());
                self.after("", first);
                for link in links {
                    self.link(link);
                    self.out.write(")");
                }
            }
            ExprKind::Call { callee, primes, arguments } => {
                self.after("", callee);
                self.out.repeat('\'', *primes as usize);
                self.out.write("(");
                self.separated(arguments, ", ");
                self.out.write(")");
            }
            ExprKind::Derivative { function, primes } => {
                self.after("", function);
                self.out.repeat('\'', *primes as usize);
            }
            ExprKind::Named { name, value } => self.after(&format!("{}: ", name.text), value),
            ExprKind::Index { list, index } => {
                self.after("", list);
                self.after("[", index);
                self.out.write("]");
            }
            ExprKind::Block(block) if block.statements.is_empty() => self.out.write("{}"),
            ExprKind::Block(block) => {
                self.out.write("{ ");
                self.statements(block, "; ");
                self.out.write(" }");
            }
            ExprKind::Bool(_) | ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Continue => {
                self.out.write(source);
            }
            _ => {
                self.out.write("(");
                self.operation(expr);
                self.out.write(")");
            }
        }
    }

    fn operation(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Unary { op: UnaryOp::Factorial, operand } => {
                self.after("", operand);
                self.out.write("!");
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.after("not ", operand),
            ExprKind::Unary { op, operand } => self.after(op.symbol(), operand),
            ExprKind::Symbol { symbol, operand } if symbol.follows_operand() => {
                self.after("", operand);
                self.out.write(symbol.spelling());
            }
            ExprKind::Symbol { symbol, operand } => self.after(symbol.spelling(), operand),
            ExprKind::PercentOf { rate, whole } => {
                self.after("", rate);
                self.after("% of ", whole);
            }
            ExprKind::Quantity { value, unit } => self.with_unit(value, " ", unit),
            ExprKind::Convert { value, target } => self.with_unit(value, " -> ", target),
            ExprKind::Membership { item, collection, negated } => {
                self.after("", item);
                self.out.write(if *negated { " not in " } else { " in " });
                let is_operation =
                    matches!(collection.kind, ExprKind::Range { .. } | ExprKind::Chain { .. });
                self.parenthesized_if(!is_operation && !follows_in(collection), collection);
            }
            ExprKind::Orderings { first, links } => {
                self.after("", first);
                links.iter().for_each(|link| self.link(link));
            }
            ExprKind::Range { start, end, inclusive } => {
                self.after("", start);
                self.after(if *inclusive { " ..= " } else { " .. " }, end);
            }
            ExprKind::Assign { target, op, value } => {
                self.after("", target);
                self.after(&format!(" {}= ", op.map_or("", |op| op.symbol())), value);
            }
            ExprKind::Function(function) => self.definition(function),
            ExprKind::If { branches, otherwise } => {
                for (position, branch) in branches.iter().enumerate() {
                    self.branch(if position == 0 { "if " } else { " else if " }, branch);
                }
                otherwise.iter().for_each(|otherwise| self.after(" else ", otherwise));
            }
            ExprKind::While(branch) => self.branch("while ", branch),
            ExprKind::Each(each) => {
                let (keyword, joint) = keywords(each.kind);
                self.out.write(&format!("{keyword} {}", each.variable.text));
                each.pattern.iter().for_each(|pattern| self.after("", pattern));
                self.after(" in ", &each.items);
                self.after(&format!(" {joint} "), &each.body);
            }
            ExprKind::Loop(body) => self.after("loop ", body),
            ExprKind::Break(Some(value)) => self.after("break ", value),
            ExprKind::Return(Some(value)) => self.after("return ", value),
            _ => self.out.write(&self.source[expr.span.range()]),
        }
    }

    /// A unit has no `*` before it, which is what tells it from a variable.
    fn with_unit(&mut self, value: &Expr, joint: &str, unit: &Unit) {
        self.after("", value);
        self.out.write(joint);
        let text = &self.source[unit.span.range()];
        // After parentheses, the `in` of `in lbf` would convert.
        let is_factor =
            |rest: &&str| !rest.starts_with(['/', '*', '^']) && !rest.starts_with("per ");
        match text.strip_prefix("in ").map(str::trim_start).filter(is_factor) {
            Some(rest) => self.out.write(&format!("in*{rest}")),
            None => self.out.write(text),
        }
    }

    fn link(&mut self, link: &Link) {
        self.out.write(" ");
        self.out.write(link.op.symbol());
        self.after(" ", &link.operand);
    }

    fn branch(&mut self, keyword: &str, branch: &Branch) {
        self.after(keyword, &branch.condition);
        self.after(" then ", &branch.body);
    }

    fn definition(&mut self, function: &Function) {
        function.name.iter().for_each(|name| self.out.write(&name.text));
        self.out.write("(");
        for (position, parameter) in function.parameters.iter().enumerate() {
            self.out.write(if position == 0 { "" } else { ", " });
            self.out.write(&parameter.name.text);
            parameter.default.iter().for_each(|default| self.after(" = ", default));
        }
        self.after(if function.name.is_some() { ") = " } else { ") => " }, &function.body);
    }
}
