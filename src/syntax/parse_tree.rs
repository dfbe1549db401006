//! Running a pest grammar on any stack, and walking the tree that it gives.

use pest::error::InputLocation;
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

use crate::error::{Error, ErrorKind, Limit, Result, Span};
use crate::limits::Limits;
use crate::limits::stack::SEGMENT;

/// More than an unoptimised parser needs for one level of nesting.
const STACK_PER_LEVEL: usize = 16 << 10;

/// The most stack that a parser gets, however high the nesting limit is set.
const LARGEST_STACK: usize = 1 << 30;

/// Matches `rule` against `text` from the offset `start`. The rule must accept every input, so
/// that it fails only when pest finds the stack nearly used up, or meets a limit on its calls.
pub(super) fn read<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    text: &'a str,
    start: usize,
    limits: &Limits,
) -> Result<Nodes<'a, R>> {
    read_marked::<P, R>(rule, [text, text], start, limits)
}

/// Like [`read`], where `text` is a copy of `source` with some ASCII characters replaced.
pub(super) fn read_marked<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    [source, text]: [&'a str; 2],
    start: usize,
    limits: &Limits,
) -> Result<Nodes<'a, R>> {
    let pairs = match P::parse(rule, &text[start..]) {
        Ok(pairs) => pairs,
        Err(_) => read_deep::<P, R>(rule, &text[start..], limits)
            .map_err(|error| error.at(Span::new(start, start)))?,
    };
    Ok(Nodes::new(pairs, source, start))
}

#[cold]
fn read_deep<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    text: &'a str,
    limits: &Limits,
) -> Result<Pairs<'a, R>> {
    let enough = limits.nesting.saturating_mul(STACK_PER_LEVEL);
    let parse = |text, stack| {
        stacker::grow(stack, || P::parse(rule, text)).map_err(|error| match error.location {
            InputLocation::Pos(reached) | InputLocation::Span((reached, _)) => reached,
        })
    };
    let (mut stack, mut reached_with_half) = (2 * SEGMENT, None);
    while stack < LARGEST_STACK {
        let reached = match parse(text, stack) {
            Ok(pairs) => return Ok(pairs),
            Err(reached) => reached,
        };
        match reached_with_half.replace(reached) {
            // More stack took it no further, so the stack is not what stopped it.
            Some(before) if reached <= before => return Err(cut_short()),
            // The part that was read is over the limit already, and lowering it finds where.
            Some(before) if stack / 2 > enough => {
                return parse(&text[..before], stack).map_err(|_| cut_short());
            }
            _ => stack *= 2,
        }
    }
    Err(limits.exceeded(Limit::Nesting))
}

fn cut_short() -> Error {
    Error::new(ErrorKind::Limit(Limit::Source), "the parser was stopped before this was read")
        .with_help("another part of this program has set a limit with `pest::set_call_limit`")
}

/// One match of a rule.
#[derive(Clone)]
pub(super) struct Node<'a, R> {
    pub rule: R,
    pub span: Span,
    pub text: &'a str,
    pair: Pair<'a, R>,
    source: &'a str,
    /// Where the text that pest was given starts in the whole source.
    offset: usize,
}

impl<'a, R: RuleType> Node<'a, R> {
    fn new(pair: Pair<'a, R>, source: &'a str, offset: usize) -> Node<'a, R> {
        let found = pair.as_span();
        let span = Span::new(offset + found.start(), offset + found.end());
        Node { rule: pair.as_rule(), span, text: &source[span.range()], pair, source, offset }
    }

    pub fn children(self) -> Nodes<'a, R> {
        Nodes::new(self.pair.into_inner(), self.source, self.offset)
    }

    /// Its children from the last one back.
    pub fn children_reversed(&self) -> impl Iterator<Item = Node<'a, R>> {
        let pairs = self.pair.clone().into_inner().rev();
        pairs.map(|pair| Node::new(pair, self.source, self.offset))
    }

    /// The span of its first `length` bytes.
    pub fn opening(&self, length: usize) -> Span {
        Span::new(self.span.start(), self.span.start() + length)
    }
}

/// Sibling nodes, with one of lookahead.
#[derive(Clone)]
pub(super) struct Nodes<'a, R> {
    pairs: Pairs<'a, R>,
    source: &'a str,
    offset: usize,
    ahead: Option<Node<'a, R>>,
}

impl<'a, R: RuleType> Nodes<'a, R> {
    fn new(pairs: Pairs<'a, R>, source: &'a str, offset: usize) -> Nodes<'a, R> {
        let mut nodes = Nodes { pairs, source, offset, ahead: None };
        nodes.next();
        nodes
    }

    pub fn peek(&self) -> Option<&Node<'a, R>> {
        self.ahead.as_ref()
    }

    #[inline]
    pub fn next_if(&mut self, rule: R) -> Option<Node<'a, R>> {
        if self.peek()?.rule == rule { self.next() } else { None }
    }

    /// A copy that starts one node further on.
    pub fn after_one(&self) -> Nodes<'a, R> {
        let mut rest = self.clone();
        rest.next();
        rest
    }

    /// The next node, where the grammar always puts one.
    pub fn required(&mut self) -> Node<'a, R> {
        self.next().expect("the grammar puts a node, or a mistake, here")
    }
}

impl<'a, R: RuleType> Iterator for Nodes<'a, R> {
    type Item = Node<'a, R>;

    fn next(&mut self) -> Option<Node<'a, R>> {
        let following = self.pairs.next().map(|pair| Node::new(pair, self.source, self.offset));
        std::mem::replace(&mut self.ahead, following)
    }
}
