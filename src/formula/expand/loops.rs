//! Unrolling loops over constant ranges.

use super::branches::{Edge, ExitKind};
use super::term::{Term, Variable};
use super::{Expander, Flow, Stop};
use crate::ir::{Each, Expr, SiteId};
use crate::value::{Items, Range, Value, operators};

impl Expander<'_> {
    pub(super) fn range(&mut self, bounds: &[Expr; 2], inclusive: bool, site: SiteId) -> Flow {
        match &self.exprs(bounds)?[..] {
            [Term::Known(start), Term::Known(end)] => {
                self.folded(Range::between(start, end, inclusive, self.run), site)
            }
            _ => Err(self.refuse("a range that depends on the inputs", site)),
        }
    }

    pub(super) fn each(&mut self, each: &Each) -> Flow {
        let source = self.expr(&each.items)?;
        let Term::Known(source) = &source else {
            return Err(self.refuse("a loop over anything but a constant range", each.site));
        };
        let items = Items::of_loop(source).map_err(|error| self.fail(error, each.site))?;
        let (fork, mut breaks) = (self.fork(), Vec::new());
        let last = self.unroll(each, items, &mut breaks);
        self.join(fork, breaks, last).map_err(|stop| match stop {
            Stop::Error(error) => self.code.place(error, each.site).into(),
            Stop::Diverged => Stop::Diverged,
        })
    }

    fn unroll(&mut self, each: &Each, mut items: Items, breaks: &mut Vec<Edge>) -> Flow {
        let accumulation = operators::accumulation(each.kind);
        let mut total = accumulation.map_or(Term::UNIT, |(_, none)| Term::Known(Value::Int(none)));
        while let Some(item) = items.next(self.run)? {
            self.run.cx.budget.step()?;
            self.store(each.variable, Variable::set_to(Term::Known(item)))?;
            let fork = self.fork();
            let round = self.expr(&each.body).and_then(|term| match accumulation {
                Some((op, _)) => self.binary(op, [total.clone(), term], each.term_site),
                None => Ok(Term::UNIT),
            });
            for exit in &mut self.exits[fork.exits..] {
                if matches!(exit.kind, ExitKind::Continue | ExitKind::BareBreak) {
                    exit.edge.term = total.clone();
                }
            }
            let continues = self.take_exits(fork, &[ExitKind::Continue]);
            let round = self.join(fork, continues, round);
            breaks.extend(self.take_exits(fork, &[ExitKind::Break, ExitKind::BareBreak]));
            total = round?;
        }
        Ok(total)
    }
}
