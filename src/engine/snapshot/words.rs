//! The words and the texts that a snapshot is made of.

use std::fmt::{Display, Write};
use std::str::FromStr;

use crate::error::{Error, ErrorKind, Limit, Result};
use crate::limits::Limits;
use crate::number::{Arithmetic, Format};
use crate::syntax::Language;

/// A setting that is stored by name.
pub(super) trait Choice: Copy + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;
}

macro_rules! choices {
    ($($Type:ident: $($Variant:ident $name:literal),*;)*) => {$(
        impl Choice for $Type {
            const ALL: &[$Type] = &[$($Type::$Variant),*];

            fn name(self) -> &'static str {
                match self { $($Type::$Variant => $name),* }
            }
        }
    )*};
}

choices! {
    Language: CalcScript "calcscript", MsdScript "msdscript", Mfnic "mfnic";
    Arithmetic: Bounded "bounded", Exact "exact", Float "float";
    Format: Auto "auto", Decimal "decimal", Scientific "scientific", E "e", Fraction "fraction", Words "words";
}

#[derive(Default)]
pub(super) struct Output(pub String);

impl Output {
    pub fn word(&mut self, word: impl Display) -> &mut Output {
        _ = write!(self.0, "{word} ");
        self
    }

    pub fn optional(&mut self, word: Option<impl Display>) -> &mut Output {
        match word {
            Some(word) => self.word(word),
            None => self.word("none"),
        }
    }

    pub fn text(&mut self, text: &str) -> &mut Output {
        self.word(format_args!("{}:{text}", text.len()))
    }

    pub fn texts<'t>(&mut self, texts: impl ExactSizeIterator<Item = &'t str>) -> &mut Output {
        self.word(texts.len());
        texts.fold(self, Output::text)
    }

    pub fn end_line(&mut self) {
        self.0.pop();
        self.0.push('\n');
    }
}

/// What is left to read.
pub(super) struct Input<'a>(pub &'a str);

impl<'a> Input<'a> {
    fn up_to(&mut self, is_end: impl Fn(u8) -> bool) -> Result<&'a str> {
        let end = self.0.bytes().position(is_end).ok_or_else(|| damaged("it ends too soon"))?;
        let word = &self.0[..end];
        self.0 = &self.0[end + 1..];
        Ok(word)
    }

    pub fn word(&mut self) -> Result<&'a str> {
        self.up_to(|byte| matches!(byte, b' ' | b'\n'))
    }

    pub fn parsed<T: FromStr>(&mut self) -> Result<T> {
        parse(self.word()?)
    }

    pub fn optional<T: FromStr>(&mut self) -> Result<Option<T>> {
        Some(self.word()?).filter(|word| *word != "none").map(parse).transpose()
    }

    pub fn choice<T: Choice>(&mut self) -> Result<T> {
        let word = self.word()?;
        T::ALL.iter().copied().find(|it| it.name() == word).ok_or_else(|| unexpected(word))
    }

    /// The number of things to come, each of which takes two bytes or more.
    pub fn count(&mut self) -> Result<usize> {
        let count = self.parsed()?;
        if count <= self.0.len() / 2 { Ok(count) } else { Err(damaged("it ends too soon")) }
    }

    pub fn text(&mut self) -> Result<&'a str> {
        let length = parse(self.up_to(|byte| byte == b':')?)?;
        let found = self.0.split_at_checked(length);
        let found = found.and_then(|(text, rest)| Some((text, rest.strip_prefix([' ', '\n'])?)));
        let (text, rest) = found.ok_or_else(|| damaged("a text is not of its length"))?;
        self.0 = rest;
        Ok(text)
    }
}

pub(super) fn parse<T: FromStr>(word: &str) -> Result<T> {
    word.parse().map_err(|_| unexpected(word))
}

#[cold]
pub(super) fn unexpected(word: &str) -> Error {
    damaged(&format!("{:?} is out of place", &word[..word.floor_char_boundary(20)]))
}

#[cold]
pub(super) fn damaged(how: &str) -> Error {
    Error::new(ErrorKind::Conversion, format!("the snapshot is damaged: {how}"))
        .with_help("restore an earlier copy, or start a new session")
}

/// No value takes four times as much as text as it does in memory.
pub(super) fn check_length(bytes: usize, limits: &Limits) -> Result<()> {
    let fits = bytes.saturating_sub(256) / 4 <= limits.memory_bytes;
    if fits { Ok(()) } else { Err(limits.exceeded(Limit::Memory)) }
}
