//! Signs that mean one thing here, and another in Python or on a desk calculator.

use super::{Linter, is_power};
use crate::error::{LINE_ENDS, Span, line_start};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Function, Link, UnaryOp};

const STARTS_COMMENT: &str = "`//` starts a comment, and does not divide";

impl Linter<'_> {
    /// `17//5`
    pub(super) fn touching_comments(&mut self) {
        for &comment in self.comments {
            if self.touches_operands(comment) {
                let help =
                    "whole division is `div(a, b)`; for a comment, put a space before the `//`";
                self.warn(comment, STARTS_COMMENT, help);
            }
        }
    }

    fn touches_operands(&self, comment: Span) -> bool {
        let is_part = |c: char, brackets: &str| c.is_alphanumeric() || brackets.contains(c);
        let remark = self.source(comment).strip_prefix("//");
        self.text[..comment.start()].ends_with(|c| is_part(c, "_)]"))
            && remark.is_some_and(|remark| remark.starts_with(|c| is_part(c, "_(-")))
    }

    /// `mid = len(a) // 2`. After any other statement, such a comment often gives its result.
    pub(super) fn comment_as_divisor(&mut self, statement: &Expr) {
        let is_number = match &statement.kind {
            ExprKind::Number(_) => true,
            ExprKind::Unary { op: UnaryOp::Negate, operand }
                if matches!(operand.kind, ExprKind::Number(_)) =>
            {
                true
            }
            ExprKind::Assign { .. } | ExprKind::Function(_) | ExprKind::Return(Some(_)) => false,
            // Parentheses around a whole statement are there for an operator.
            _ if self.text[statement.span.end()..].starts_with(')') => false,
            _ => return,
        };
        let end = statement.span.end();
        let next = self.comments.partition_point(|comment| comment.start() < end);
        let Some(&comment) = self.comments.get(next) else { return };
        if !self.text[end..comment.start()].bytes().all(|byte| matches!(byte, b' ' | b'\t' | b')'))
        {
            return;
        }
        let remark = self.source(comment).trim_start_matches('/').trim();
        let digits = remark.strip_prefix('-').unwrap_or(remark);
        let fits = |c: char| c.is_ascii_digit() || is_number && " .+-*/%()".contains(c);
        if digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.chars().all(fits)
            && !self.touches_operands(comment)
        {
            let help = "whole division is `div(a, b)`; a comment with a word or an `=` in it, \
                        such as `// = 2`, gives no warning";
            self.warn(comment, STARTS_COMMENT, help);
        }
    }

    /// `x => 3` as a statement, which makes a function and drops it.
    pub(super) fn arrow_as_comparison(&mut self, statement: &Expr) {
        if let ExprKind::Function(function) = &statement.kind
            && let (None, [only]) = (&function.name, &function.parameters[..])
            && only.name.span.start() == statement.span.start()
            && matches!(function.body.kind, ExprKind::Number(_))
        {
            let help = "compare with `>=`; for a constant function, write `(x) => 3`";
            self.warn(statement.span, "`=>` makes a function, and does not compare", help);
        }
    }

    /// `x => x = cos(x)`
    pub(super) fn assignment_as_equation(&mut self, Function { parameters, body, .. }: &Function) {
        if let ExprKind::Assign { target, op: None, .. } = &body.kind
            && let ExprKind::Name(name) = &target.kind
            && parameters.iter().any(|parameter| parameter.name.text == *name)
        {
            let help = "compare with `==`; for `solve`, write the difference, as in `x - cos(x)`; \
                        for the right side alone, leave the rest out";
            self.warn(body.span, "`=` assigns to the parameter, and makes no equation", help);
        }
    }

    /// `++x`
    pub(super) fn increment(&mut self, expr: &Expr) {
        if let Some(signs @ ("++" | "--")) = self.source(expr.span).get(..2)
            && self.source(expr.span)[2..].starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            let sign = &signs[1..];
            let help = format!("write `x {sign}= 1`; for two signs, write `{sign}({sign}x)`");
            self.warn(
                expr.span,
                &format!("`{signs}` is two signs, and changes no variable"),
                &help,
            );
        }
    }

    /// `5!!`
    pub(super) fn double_factorial(&mut self, expr: &Expr) {
        if matches!(expr.kind, ExprKind::Unary { op: UnaryOp::Factorial, .. })
            && self.source(expr.span).ends_with("!!")
            && !self.text[expr.span.end()..].starts_with('!')
        {
            self.warn(
                expr.span,
                "`!!` is the factorial of a factorial, not the double factorial",
                "the double factorial of `n` is `product(range(n, 0, -2))`; \
                 to keep this reading, add parentheses, as in `(3!)!`",
            );
        }
    }

    /// `0xF0 ^ 0x0F`
    pub(super) fn power_as_xor(&mut self, left: &Expr, link: &Link) {
        if matches!(&link.operand.kind, ExprKind::Number(mask) if matches!(mask.radix, 2 | 16))
            && self.between(left, &link.operand).trim() == "^"
        {
            let help = "exclusive or is `xor(a, b)`; for the power, write `pow(a, b)`";
            self.warn(left.span.to(link.operand.span), "`^` is a power, not exclusive or", help);
        }
    }

    /// `[0] * 3`
    pub(super) fn list_as_repeated(&mut self, left: &Expr, link: &Link) {
        if matches!(&left.kind, ExprKind::List(items) if matches!(items[..], [Expr { kind: ExprKind::Number(_), .. }]))
            && matches!(link.operand.kind, ExprKind::Number(_) | ExprKind::Name(_))
        {
            let help = "`[0; n]` repeats a value; to multiply, put the list second: `n * [0]`";
            self.warn(
                left.span.to(link.operand.span),
                "this multiplies the element, and does not repeat it",
                help,
            );
        }
    }

    /// `=-2^2`, which a spreadsheet reads as `(-2)^2`.
    pub(super) fn spreadsheet_negation(&mut self, expr: &Expr) {
        if let ExprKind::Unary { op: UnaryOp::Negate, operand } = &expr.kind
            && self.is_formula
            && matches!(&operand.kind, ExprKind::Chain { links, .. } if links[0].op == BinaryOp::Power)
            && operand.span.end() == expr.span.end()
        {
            let help = "write `(-2)^2` for a spreadsheet's reading, or `-(2^2)` for this one";
            self.warn(
                expr.span,
                "the power comes before the minus sign here, unlike in a spreadsheet",
                help,
            );
        }
    }

    /// `=12&34` and `=2^3^2`.
    pub(super) fn spreadsheet_operator(&mut self, left: &Expr, link: &Link) {
        let (message, help) = match link.op {
            _ if !self.is_formula => return,
            BinaryOp::BitAnd => (
                "`&` is the bitwise and here, and does not join text as in a spreadsheet",
                "join text with `str(a) + str(b)`; for the bits, leave the leading `=` out",
            ),
            BinaryOp::Power
                if is_power(&link.operand) && !self.between(left, &link.operand).contains('(') =>
            {
                (
                    "powers are worked out from the right here, unlike in a spreadsheet",
                    "write `(2^3)^2` for a spreadsheet's reading, or `2^(3^2)` for this one",
                )
            }
            _ => return,
        };
        self.warn(left.span.to(link.operand.span), message, help);
    }

    /// `17%-5`, `15 % + 3`, and `x%` at the end of a line.
    pub(super) fn remainder(&mut self, left: &Expr, link: &Link) {
        let gap = self.between(left, &link.operand);
        let Some((before, after)) = gap.split_once('%') else { return };
        let at = left.span.end() + before.len();
        let touches = !self.text[..at].ends_with(char::is_whitespace);
        let rest = self.text[at + 1..].trim_start();
        let after_sign = rest.strip_prefix(['-', '−', '+']);
        let is_suspect = match after_sign {
            Some(operand) => touches || operand.starts_with(' '),
            None => touches && after.contains(LINE_ENDS) && !self.hangs_from(link.operand.span, at),
        };
        if is_suspect {
            self.warn(
                Span::new(at, at + 1),
                "this `%` is the remainder, not a percent sign",
                "for a percentage, write `15% - 5` or `(x%)`; for the remainder, write `17 % -5`",
            );
        }
    }

    /// Whether the line of `later` is indented further than the line with the offset `earlier`.
    fn hangs_from(&self, later: Span, earlier: usize) -> bool {
        let indentation = |at: usize| {
            self.text[line_start(&self.text[..at])..]
                .chars()
                .take_while(|c| c.is_whitespace())
                .count()
        };
        indentation(later.start()) > indentation(earlier)
    }
}
