//! The public view of compiled code, which promises nothing about how it is encoded, and its listing.

use std::fmt;
use std::sync::Arc;

use crate::error::{LINE_ENDS, Source, Span};
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// A compiled script. `Display` lists its instructions beside the lines that they come from.
#[derive(Clone, Debug)]
pub struct Bytecode {
    pub(super) source: Arc<Source>,
    pub(super) chunks: Vec<Chunk>,
}

/// The instructions of one function, or of the top level.
#[derive(Clone, Debug)]
pub struct Chunk {
    pub(super) name: Option<String>,
    pub(super) frame_size: usize,
    pub(super) instructions: Vec<Instruction>,
}

/// One instruction.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub(super) opcode: Opcode,
    pub(super) output: Option<Operand>,
    pub(super) operands: Vec<Operand>,
    pub(super) spans: Vec<Span>,
}

/// What an [`Instruction`] does with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Opcode {
    /// Copies a value.
    Move,
    /// Empties a variable.
    Unset,
    /// Fails if a variable is empty.
    Check,
    /// Applies an operator to one value.
    Unary,
    /// Applies an operator to two values.
    Binary,
    /// Makes a list of its operands.
    List,
    /// Makes `[value; count]`.
    Repeat,
    /// Makes `start..end`.
    Range,
    /// Makes `start..=end`.
    RangeInclusive,
    /// Reads `list[index]`.
    Index,
    /// Assigns a value to `list[index]`.
    Store,
    /// Makes a function of a chunk and the variables that it captures.
    Closure,
    /// Calls its first operand with the others. A chunk there is a function calling itself.
    Call,
    /// Calls a builtin function, or loads a builtin constant.
    Builtin,
    /// Ends the chunk with a value.
    Return,
    /// Goes on at its target.
    Jump,
    /// Jumps if a value, or an operator applied to values, is true.
    JumpIf,
    /// Jumps if a value, or an operator applied to values, is false.
    JumpUnless,
    /// Jumps if a parameter was given, past its default.
    JumpIfSet,
    /// Readies a loop over two bounds, or over a list or a range.
    Begin,
    /// Jumps to a loop's body with its next item, if there is one.
    Next,
    /// Drops temporaries. With an output, the one above them moves down.
    Drop,
    /// Stops with an error.
    Fail,
}

/// Something that an [`Instruction`] refers to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operand {
    /// A variable of the script's.
    #[non_exhaustive]
    Variable {
        /// Its position in the frame.
        slot: usize,
        /// Its name; empty for one that the compiler added.
        name: String,
    },
    /// An intermediate value, by its position in the frame.
    Temporary(usize),
    /// A constant, as it prints. A long number is shortened.
    Constant(String),
    /// A builtin, by name.
    Builtin(&'static str),
    /// A function, by its index in [`Bytecode::chunks`].
    Chunk(usize),
    /// Where a jump goes, by its index in [`Chunk::instructions`].
    Target(usize),
    /// An operator with one operand, which follows it.
    Unary(UnaryOp),
    /// An operator that stands between its two operands.
    Binary(BinaryOp),
}

impl Bytecode {
    /// The top level, then one chunk for each function, in the order of their definitions.
    pub fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }
}

impl Chunk {
    /// Its function's name. The top level has none.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The slots that one call takes on the value stack.
    pub fn frame_size(&self) -> usize {
        self.frame_size
    }

    /// Its instructions; a call starts at the first.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }
}

impl Instruction {
    /// What it does.
    pub fn opcode(&self) -> Opcode {
        self.opcode
    }

    /// The variable or the temporary that it writes.
    pub fn output(&self) -> Option<&Operand> {
        self.output.as_ref()
    }

    /// What it reads and refers to.
    pub fn operands(&self) -> &[Operand] {
        &self.operands
    }

    /// The source of the operation, then that of its operands. One that only moves values or
    /// jumps has none.
    pub fn spans(&self) -> &[Span] {
        &self.spans
    }
}

const LONGEST_LINE_SHOWN: usize = 100;

impl fmt::Display for Bytecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = Lines::of(&self.source.text);
        for (index, chunk) in self.chunks().iter().enumerate() {
            let name = chunk.name().unwrap_or(if index == 0 { "main" } else { "anonymous" });
            let gap = if index == 0 { "" } else { "\n\n" };
            write!(f, "{gap}chunk {index}: {name}, frame size {}", chunk.frame_size())?;
            list(chunk, &lines, f)?;
        }
        Ok(())
    }
}

fn list(chunk: &Chunk, lines: &Lines, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let line_of = |instruction: &Instruction| {
        instruction.spans().first().map(|span| lines.containing(span.start()))
    };
    let mut current = None;
    for (address, instruction) in chunk.instructions().iter().enumerate() {
        let line = match address {
            0 => chunk.instructions().iter().find_map(line_of),
            _ => line_of(instruction),
        };
        if let Some(line) = line.filter(|_| line != current) {
            write!(f, "\n{:>4} | {}", line + 1, lines.shown(line))?;
            current = Some(line);
        }
        write!(f, "\n     | {address:>5}  {instruction}")?;
    }
    Ok(())
}

struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str) -> Lines<'a> {
        let ends = text.match_indices(LINE_ENDS).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        Lines { text, starts: [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect() }
    }

    fn containing(&self, offset: usize) -> usize {
        self.starts.partition_point(|start| *start <= offset) - 1
    }

    fn shown(&self, line: usize) -> String {
        let characters = self.text[self.starts[line]..]
            .chars()
            .take_while(|character| !LINE_ENDS.contains(character));
        let harmless =
            characters.map(|character| if character.is_control() { ' ' } else { character });
        harmless.take(LONGEST_LINE_SHOWN).collect::<String>().trim().to_owned()
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<11}", format!("{:?}", self.opcode()))?;
        if let Some(output) = self.output() {
            write!(f, " {output}{}", if self.operands().is_empty() { "" } else { " =" })?;
        }
        self.operands().iter().try_for_each(|operand| write!(f, " {operand}"))
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Variable { name, .. } if !name.is_empty() => f.write_str(name),
            Operand::Variable { slot, .. } | Operand::Temporary(slot) => write!(f, "${slot}"),
            Operand::Constant(text) => f.write_str(text),
            Operand::Builtin(name) => write!(f, "@{name}"),
            Operand::Chunk(index) => write!(f, "#{index}"),
            Operand::Target(address) => write!(f, "-> {address}"),
            Operand::Unary(op) => f.write_str(op.symbol()),
            Operand::Binary(op) => f.write_str(op.symbol()),
        }
    }
}
