//! Bytecode as text, beside its source lines.

use std::fmt;

use super::{Bytecode, Chunk, Instruction, Operand};
use crate::error::LINE_ENDS;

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
