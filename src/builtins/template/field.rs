//! Reading one field of a template: `position:[[fill]align][sign][#][0][width][,][.precision][kind]`.

use super::mistake;
use crate::error::Result;

/// As much of a wrong field as an error repeats.
const LONGEST_QUOTE: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// As the value prints, or with fixed places if there is a precision.
    #[default]
    Plain,
    Text,
    Fixed,
    Percent,
    Scientific,
    Integer {
        radix: u8,
    },
}

#[derive(Default)]
pub(super) struct Field {
    pub position: Option<usize>,
    pub fill: Option<char>,
    pub align: Option<Align>,
    /// What stands before a number that is not negative.
    pub plus: Option<char>,
    /// Whether an integer starts with `0x`, `0o` or `0b`.
    pub names_radix: bool,
    pub pads_with_zeros: bool,
    pub width: usize,
    pub separator: Option<char>,
    pub precision: Option<usize>,
    pub kind: Kind,
    pub is_upper_case: bool,
}

impl Field {
    /// Reads what stands between the braces.
    pub fn read(inside: &str) -> Result<Field> {
        let (position, specification) = inside.split_once(':').unwrap_or((inside, ""));
        let refuse = |help: &str| {
            let quote = &inside[..inside.floor_char_boundary(LONGEST_QUOTE)];
            mistake(format!("`{{{quote}}}` is not a field of a template")).with_help(help)
        };
        let mut reader = Reader(position);
        let position = reader.number();
        if !reader.0.is_empty() {
            return Err(refuse(
                "values follow the template, and a `:` comes before the layout: `format(\"{:.2}\", x)`",
            ));
        }
        let field = Reader(specification).field().ok_or_else(|| {
            refuse(
                "after the `:` come an alignment, a sign, a width, a `,`, the places and one of \
                 `f e % d x o b s`, each if wanted, as in `{:>+10,.2f}`",
            )
        })?;
        Ok(Field { position, ..field })
    }
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn field(mut self) -> Option<Field> {
        let mut field = Field::default();
        if self.0.chars().nth(1).is_some_and(|second| "<^>".contains(second)) {
            field.fill = self.take(|_| true);
        }
        field.align = self.one_of("<^>").map(|sign| match sign {
            '<' => Align::Left,
            '^' => Align::Centre,
            _ => Align::Right,
        });
        field.plus = self.one_of("+- ").filter(|sign| *sign != '-');
        field.names_radix = self.one_of("#").is_some();
        field.pads_with_zeros = self.one_of("0").is_some();
        field.width = self.number().unwrap_or(0);
        field.separator = self.one_of(",_");
        if self.one_of(".").is_some() {
            field.precision = Some(self.number()?);
        }
        field.is_upper_case = matches!(self.0, "E" | "X");
        field.kind = match self.0 {
            "" => Kind::Plain,
            "s" => Kind::Text,
            "f" | "F" => Kind::Fixed,
            "%" => Kind::Percent,
            "e" | "E" => Kind::Scientific,
            _ if field.precision.is_some() => return None,
            "d" => Kind::Integer { radix: 10 },
            "x" | "X" => Kind::Integer { radix: 16 },
            "o" => Kind::Integer { radix: 8 },
            "b" => Kind::Integer { radix: 2 },
            _ => return None,
        };
        Some(field)
    }

    fn one_of(&mut self, characters: &str) -> Option<char> {
        self.take(|next| characters.contains(next))
    }

    fn take(&mut self, fits: impl Fn(char) -> bool) -> Option<char> {
        let next = self.0.chars().next().filter(|next| fits(*next))?;
        self.0 = &self.0[next.len_utf8()..];
        Some(next)
    }

    /// One that is too long saturates, and then meets a limit.
    fn number(&mut self) -> Option<usize> {
        let (digits, rest) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        self.0 = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }
}
