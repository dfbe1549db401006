//! Running a pest grammar on any stack, and walking the tree that it gives.

use std::mem;
use std::rc::Rc;

use pest::error::InputLocation;
use pest::iterators::Pairs;
use pest::{Parser, RuleType, Token};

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
) -> Result<Node<'a, R>> {
    read_marked::<P, R>(rule, [text, text], start, limits, |rule| rule)
}

/// Like [`read`], where `text` is a copy of `source` with some ASCII characters replaced. Each
/// node has the `alias` of the rule that matched.
pub(super) fn read_marked<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    [source, text]: [&'a str; 2],
    start: usize,
    limits: &Limits,
    alias: impl Fn(R) -> R,
) -> Result<Node<'a, R>> {
    let pairs = match P::parse(rule, &text[start..]) {
        Ok(pairs) => pairs,
        Err(_) => read_deep::<P, R>(rule, &text[start..], limits)
            .map_err(|error| error.at(Span::new(start, start)))?,
    };
    Ok(Node::new(Rc::new(Tree::new(pairs, source, start, alias)), 0))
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

/// The matches in the order of their starts. It is much quicker to walk than pest's own tree.
struct Tree<'a, R> {
    source: &'a str,
    matches: Vec<Match<R>>,
}

struct Match<R> {
    rule: R,
    span: Span,
    /// The index of the first match that is not inside it.
    after: usize,
}

impl<'a, R: RuleType> Tree<'a, R> {
    /// The text that pest was given starts at `offset` in the `source`.
    fn new(pairs: Pairs<'a, R>, source: &'a str, offset: usize, alias: impl Fn(R) -> R) -> Self {
        let tokens = pairs.tokens();
        let mut matches = Vec::with_capacity(tokens.len() / 2);
        // Until a match ends, its `after` is the match that was open before it.
        let mut open = 0;
        for token in tokens {
            match token {
                Token::Start { rule, pos } => {
                    let span = Span::new(offset + pos.pos(), offset + pos.pos());
                    let after = mem::replace(&mut open, matches.len());
                    matches.push(Match { rule: alias(rule), span, after });
                }
                Token::End { pos, .. } => {
                    let count = matches.len();
                    let ended = &mut matches[open];
                    ended.span = Span::new(ended.span.start(), offset + pos.pos());
                    open = mem::replace(&mut ended.after, count);
                }
            }
        }
        Tree { source, matches }
    }
}

/// One match of a rule.
#[derive(Clone)]
pub(super) struct Node<'a, R> {
    pub rule: R,
    pub span: Span,
    pub text: &'a str,
    tree: Rc<Tree<'a, R>>,
    index: usize,
}

impl<'a, R: RuleType> Node<'a, R> {
    #[inline(always)]
    fn new(tree: Rc<Tree<'a, R>>, index: usize) -> Node<'a, R> {
        let Match { rule, span, .. } = tree.matches[index];
        Node { rule, span, text: &tree.source[span.range()], tree, index }
    }

    #[inline(always)]
    pub fn children(self) -> Nodes<'a, R> {
        let (first, end) = (self.index + 1, self.tree.matches[self.index].after);
        Nodes { ahead: (first < end).then(|| Node::new(self.tree, first)), end }
    }

    /// The span of its first `length` bytes.
    pub fn opening(&self, length: usize) -> Span {
        Span::new(self.span.start(), self.span.start() + length)
    }
}

/// Sibling nodes, with one of lookahead.
#[derive(Clone)]
pub(super) struct Nodes<'a, R> {
    ahead: Option<Node<'a, R>>,
    /// The index of the first match after them.
    end: usize,
}

impl<'a, R: RuleType> Nodes<'a, R> {
    pub fn peek(&self) -> Option<&Node<'a, R>> {
        self.ahead.as_ref()
    }

    #[inline]
    pub fn next_if(&mut self, rule: R) -> Option<Node<'a, R>> {
        if self.peek()?.rule == rule { self.next() } else { None }
    }

    /// Passes over the next node.
    pub fn advance(&mut self) {
        let Some(node) = &mut self.ahead else { return };
        let index = node.tree.matches[node.index].after;
        match node.tree.matches[..self.end].get(index) {
            Some(&Match { rule, span, .. }) => {
                (node.rule, node.span, node.index) = (rule, span, index);
                node.text = &node.tree.source[span.range()];
            }
            None => self.ahead = None,
        }
    }

    /// A copy that starts one node further on.
    pub fn after_one(&self) -> Nodes<'a, R> {
        let mut rest = self.clone();
        rest.advance();
        rest
    }

    /// The next node, where the grammar always puts one.
    #[inline]
    pub fn required(&mut self) -> Node<'a, R> {
        self.next().expect("the grammar puts a node, or a mistake, here")
    }
}

impl<'a, R: RuleType> Iterator for Nodes<'a, R> {
    type Item = Node<'a, R>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'a, R>> {
        let node = self.ahead.clone();
        self.advance();
        node
    }
}
