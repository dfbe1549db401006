//! Resolving operators, root signs and percentages. Flat runs become trees of bounded depth.

use super::{Resolver, builtin_id, sequence};
use crate::builtins;
use crate::error::{Result, Span, Warning, WarningKind};
use crate::ir::{Call, Condition, Expr, Literal, SiteId, Slot, Spelling};
use crate::limits::stack::deeper;
use crate::syntax::ast::{self, BinaryOp, ExprKind, Link, Symbol, UnaryOp};

/// A longer run keeps its value so far in a slot, and starts again from there.
const LINKS_PER_TREE: usize = 8;

impl<'a> Resolver<'a> {
    pub(super) fn unary(
        &mut self,
        op: UnaryOp,
        operand: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        if op == UnaryOp::Factorial {
            self.options.check_present("factorial", span)?;
        }
        if op == UnaryOp::Not && self.tested == Some(span) {
            self.tested = Some(operand.span);
        }
        let resolved = self.expr(operand)?;
        // `0.0` is the integer 0, which has no sign, but `-0.0` can only mean the `f64`.
        if let (UnaryOp::Negate, Expr::Literal(Literal::Int(0))) = (op, &resolved)
            && matches!(&operand.kind, ExprKind::Number(zero) if zero.exponent < 0)
            && self.run.cx.is_float()
        {
            return Ok(Expr::Literal(Literal::Float(-0.0)));
        }
        let folded = self.fold_unary(op, &resolved);
        Ok(folded.unwrap_or_else(|| {
            Expr::Unary(op, Box::new(resolved), self.sites.add(span, [operand.span]))
        }))
    }

    pub(super) fn chain(
        &mut self,
        first: &'a ast::Expr,
        links: &'a [Link],
        span: Span,
    ) -> Result<Expr> {
        if let Some(link) = links.first().filter(|link| link.op.short_circuits()) {
            let rest = links.iter().map(|link| &link.operand);
            let mask = self.mask(span);
            let first = self.logic_operand(first, mask)?;
            return self.logic(link.op, first, rest, mask);
        }
        if links[0].op == BinaryOp::Fallback {
            return self.fallback(first, links);
        }
        self.levels_since_guard += links.len().min(LINKS_PER_TREE) - 1;
        let (mut left, mut left_span) = (self.expr(first)?, first.span);
        let (mut earlier, mut so_far, mut depth) = (Vec::new(), None, 0);
        // Percentages that are added to percentages are plain numbers.
        let rates = links.iter().take_while(|link| adds_rate(link)).count();
        let rates = if rates > 0 && is_rate(first) { rates } else { 0 };
        for (position, link) in links.iter().enumerate() {
            if depth >= LINKS_PER_TREE {
                let slot = *so_far.get_or_insert_with(|| self.scopes.unnamed());
                earlier.push(Expr::Assign(slot, Box::new(left)));
                (left, depth) = (Expr::Local(slot), 0);
            }
            let mut right = self.expr(&link.operand)?;
            let whole =
                if position + 1 == links.len() { span } else { left_span.to(link.operand.span) };
            if position >= rates && is_share(link.op, &link.operand) {
                self.check_growth_factor(first, &links[..position], whole)?;
                [left, right] =
                    self.base_and_share([left, right], [left_span, link.operand.span])?;
                depth += 1;
            }
            left = self.fold_binary(link.op, &left, &right).unwrap_or_else(|| {
                depth += 1;
                let site = self.sites.add(whole, [left_span, link.operand.span]);
                if link.op == BinaryOp::Multiply {
                    self.sites.spell(site, self.spelling(first, &links[..position], link, &right));
                }
                Expr::Binary(link.op, Box::new([left, right]), site)
            });
            left_span = whole;
        }
        Ok(sequence(earlier, left))
    }

    /// How the multiplication of `link` is written, which follows `first` and the `earlier` links.
    fn spelling(
        &self,
        first: &ast::Expr,
        earlier: &[Link],
        link: &Link,
        factor: &Expr,
    ) -> Spelling {
        let operand = |back: usize| earlier.iter().nth_back(back).map_or(first, |it| &it.operand);
        let gap = |left: &ast::Expr, right: &ast::Expr| {
            self.source.text.get(left.span.end()..right.span.start()).unwrap_or_default()
        };
        let sign = gap(operand(0), &link.operand)
            .trim_matches(|c: char| c.is_whitespace() || "()".contains(c));
        let follows_divisor = link.implicit
            && earlier.last().is_some_and(|it| it.op == BinaryOp::Divide)
            && matches!(operand(0).kind, ExprKind::Number(_))
            && matches!(factor, Expr::Local(_) | Expr::Checked(..));
        // As before a unit, `1/2` is one number.
        let is_fraction =
            || operand(1).small_integer().is_some() && gap(operand(1), operand(0)) == "/";
        match sign {
            "×" => Spelling::Cross,
            "·" | "⋅" => Spelling::Dot,
            _ if follows_divisor && !is_fraction() => Spelling::AfterDivisor,
            _ => Spelling::Plain,
        }
    }

    /// `first op rest...`, where `op` is `&&` or `||`.
    pub(super) fn logic(
        &mut self,
        op: BinaryOp,
        first: Condition,
        rest: impl Iterator<Item = &'a ast::Expr>,
        mask: Option<Slot>,
    ) -> Result<Expr> {
        let mark = self.scopes.mark();
        let rest = rest.map(|operand| self.logic_operand(operand, mask));
        let operands = std::iter::once(Ok(first)).chain(rest).collect::<Result<_>>()?;
        self.scopes.take_back(mark);
        Ok(Expr::Logic { decided_by: op == BinaryOp::Or, operands, mask })
    }

    /// A slot for the lists that the logic at `span` may join, unless it is a condition.
    pub(super) fn mask(&mut self, span: Span) -> Option<Slot> {
        (self.tested != Some(span)).then(|| self.scopes.unnamed())
    }

    fn logic_operand(&mut self, operand: &'a ast::Expr, mask: Option<Slot>) -> Result<Condition> {
        self.tested = mask.is_none().then_some(operand.span);
        Ok(Condition { test: self.expr(operand)?, site: self.condition_site(operand.span) })
    }

    /// `a < b < c` as `a < (t = b) && t < c`.
    pub(super) fn orderings(
        &mut self,
        first: &'a ast::Expr,
        links: &'a [Link],
        span: Span,
    ) -> Result<Expr> {
        self.levels_since_guard += 2;
        let mask = self.mask(span);
        let (mut left, mut left_span) = (self.expr(first)?, first.span);
        let (mut operands, mut middle, mut mark) = (Vec::new(), None::<Slot>, None);
        for (position, link) in links.iter().enumerate() {
            let (right, again) = match self.expr(&link.operand)? {
                last if position + 1 == links.len() => (last, Expr::default()),
                Expr::Local(slot) => (Expr::Local(slot), Expr::Local(slot)),
                Expr::Literal(literal) => (Expr::Literal(literal), Expr::Literal(literal)),
                other => {
                    let slot = *middle.get_or_insert_with(|| self.scopes.unnamed());
                    (Expr::Assign(slot, Box::new(other)), Expr::Local(slot))
                }
            };
            mark.get_or_insert_with(|| self.scopes.mark());
            let whole = left_span.to(link.operand.span);
            let test = Expr::Binary(
                link.op,
                Box::new([left, right]),
                self.sites.add(whole, [left_span, link.operand.span]),
            );
            operands.push(Condition { test, site: self.condition_site(whole) });
            (left, left_span) = (again, link.operand.span);
        }
        mark.into_iter().for_each(|mark| self.scopes.take_back(mark));
        Ok(Expr::Logic { decided_by: false, operands: operands.into(), mask })
    }

    pub(super) fn condition(&mut self, expr: &'a ast::Expr) -> Result<Condition> {
        self.logic_operand(expr, None)
    }

    pub(super) fn condition_site(&mut self, span: Span) -> SiteId {
        self.sites.add(span, [span])
    }

    pub(super) fn symbol(
        &mut self,
        symbol: Symbol,
        operand: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        let builtin = match symbol {
            Symbol::Percent => return self.hundredth(operand, span),
            Symbol::SquareRoot => "sqrt",
            Symbol::CubeRoot => "cbrt",
            Symbol::Degrees => "°",
        };
        let arguments = [self.expr(operand)?];
        let Some(own) = self.replacement(builtins::get(builtin_id(builtin)?)) else {
            self.options.check_present(builtin, span)?;
            return self.builtin_call(builtin, arguments, span, [operand.span, span]);
        };
        let (callee, site) =
            (Some(self.read(own, builtin, span)?), self.sites.add(span, [operand.span, span]));
        Ok(Expr::Call(Box::new(Call { callee, arguments: arguments.into(), site })))
    }

    /// `rate% of whole`
    pub(super) fn percent_of(
        &mut self,
        rate: &'a ast::Expr,
        whole: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        self.levels_since_guard += 1;
        let operands = [self.hundredth(rate, rate.span)?, self.expr(whole)?];
        Ok(self.operation(BinaryOp::Multiply, operands, span, [rate.span, whole.span]))
    }

    fn hundredth(&mut self, operand: &'a ast::Expr, span: Span) -> Result<Expr> {
        let operands = [self.expr(operand)?, Expr::Literal(Literal::Int(100))];
        Ok(self.operation(BinaryOp::Divide, operands, span, [operand.span]))
    }

    fn operation<const N: usize>(
        &mut self,
        op: BinaryOp,
        operands: [Expr; 2],
        span: Span,
        spans: [Span; N],
    ) -> Expr {
        self.fold_binary(op, &operands[0], &operands[1])
            .unwrap_or_else(|| Expr::Binary(op, Box::new(operands), self.sites.add(span, spans)))
    }

    /// The operands of `base + rate%` or `base - rate%`: the base, and that share of it.
    pub(super) fn base_and_share(
        &mut self,
        [base, rate]: [Expr; 2],
        spans: [Span; 2],
    ) -> Result<[Expr; 2]> {
        let slot = self.scopes.unnamed();
        let whole = spans[0].to(spans[1]);
        let share =
            self.builtin_call("%", [Expr::Local(slot), rate], whole, [spans[0], spans[1], whole])?;
        Ok([Expr::Assign(slot, Box::new(base)), share])
    }

    /// Warns of `1 + 5% - 2%`, where the `base` is what stands before the last link.
    fn check_growth_factor(&self, first: &ast::Expr, base: &[Link], span: Span) -> Result<()> {
        let (one, links) = match (&first.kind, base) {
            (ExprKind::Chain { first, links }, []) => (&**first, &links[..]),
            _ => (first, base),
        };
        let is_one =
            matches!(&one.kind, ExprKind::Number(it) if it.digits == [1] && it.exponent == 0);
        if !(is_one && matches!(links, [only] if is_share(only.op, &only.operand))) {
            return Ok(());
        }
        let message = "this percentage is taken as a share of what stands before it, rate and all";
        let help = "to add rates, group them: `1 + (5% - 2%)`; to apply one after the other, \
                    write `(1 + 5%) * (1 - 2%)`";
        self.warn(Warning::new(WarningKind::Notation, message).with_help(help), span)
    }
}

/// Whether `op` and its right `operand` read as on a desk calculator, as the end of `80 + 15%` does.
pub(super) fn is_share(op: BinaryOp, operand: &ast::Expr) -> bool {
    matches!(op, BinaryOp::Add | BinaryOp::Subtract) && is_percentage(operand)
}

/// Whether it is written `x%`, with or without a sign.
fn is_percentage(mut expr: &ast::Expr) -> bool {
    while let ExprKind::Unary { op: UnaryOp::Negate | UnaryOp::Plus, operand } = &expr.kind {
        expr = operand;
    }
    matches!(expr.kind, ExprKind::Symbol { symbol: Symbol::Percent, .. })
}

/// Whether it is written as a percentage, or as a sum of them.
fn is_rate(expr: &ast::Expr) -> bool {
    match &expr.kind {
        ExprKind::Chain { first, links } => {
            deeper(|| links.iter().all(adds_rate) && is_rate(first))
        }
        _ => is_percentage(expr),
    }
}

fn adds_rate(link: &Link) -> bool {
    matches!(link.op, BinaryOp::Add | BinaryOp::Subtract) && is_rate(&link.operand)
}
