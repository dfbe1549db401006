//! Building the public view from the instructions.

use std::sync::Arc;

use super::compile::compile;
use super::instr::{ChunkLayout, Input, Instr, Module, Test};
use super::{Bytecode, Chunk, Instruction, Opcode, Operand};
use crate::builtins;
use crate::ir::{Function, Literal, SiteId, Slot};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::{Code, Constant, Value};

impl Bytecode {
    pub(crate) fn of(code: &Code) -> Bytecode {
        let module = compile(&code.functions);
        let chunk = |(index, (function, layout))| {
            Describer { code, module: &module, index, function, layout }.chunk()
        };
        let chunks = code.functions.iter().zip(&module.chunks).enumerate().map(chunk).collect();
        Bytecode { source: Arc::clone(&code.source), chunks }
    }
}

struct Describer<'a> {
    code: &'a Code,
    module: &'a Module,
    index: usize,
    function: &'a Function,
    layout: &'a ChunkLayout,
}

impl Describer<'_> {
    fn chunk(&self) -> Chunk {
        let describe = |address| {
            self.instruction(
                &self.module.instrs[address as usize],
                self.module.sites[address as usize],
            )
        };
        Chunk {
            name: Some(self.function.name.to_string()).filter(|name| !name.is_empty()),
            frame_size: self.layout.frame_size as usize,
            instructions: self.layout.addresses.clone().map(describe).collect(),
        }
    }

    fn instruction(&self, instr: &Instr, mut site: Option<SiteId>) -> Instruction {
        let mut output = instr.output().map(|slot| self.slot(slot));
        let mut operands: Vec<Operand> =
            instr.inputs().into_iter().map(|input| self.input(input)).collect();
        operands.extend(
            instr
                .window()
                .into_iter()
                .flat_map(|window| window.slots())
                .map(|slot| self.slot(slot as Slot)),
        );
        match *instr {
            Instr::Unary { op, .. } => operands.insert(0, Operand::Unary(op)),
            Instr::Binary { op, .. } => operands.insert(1, Operand::Binary(op)),
            Instr::Branch { test: Test::Not(..), .. } => {
                operands.insert(0, Operand::Unary(UnaryOp::Not))
            }
            Instr::Branch { test: Test::Compare(op, _, _, comparison), .. } => {
                operands.insert(1, Operand::Binary(op));
                site = Some(comparison);
            }
            Instr::Closure { function, .. } => {
                let captures = &self.code.functions[function as usize].captures;
                operands.push(Operand::Chunk(function as usize));
                operands.extend(captures.iter().map(|capture| self.slot(capture.from)));
            }
            Instr::Call { callee: None, .. } => operands.insert(0, Operand::Chunk(self.index)),
            Instr::Builtin { id, .. } => {
                operands.insert(0, Operand::Builtin(builtins::get(id).name()))
            }
            Instr::BeginCount { state, inclusive } => {
                let stop = if inclusive { BinaryOp::LessOrEqual } else { BinaryOp::Less };
                operands.extend([self.slot(state), Operand::Binary(stop), self.slot(state + 1)]);
            }
            Instr::BeginItems { state } | Instr::Next { state, .. } => {
                operands.push(self.slot(state))
            }
            Instr::DropBeneath(window) => output = Some(self.slot(window.first)),
            Instr::Fail(_, ref message) => operands.push(Operand::Constant(format!("{message:?}"))),
            _ => {}
        }
        operands.extend(
            instr
                .target()
                .map(|target| Operand::Target((target - self.layout.addresses.start) as usize)),
        );
        let sites = &self.code.sites;
        let spans = site.into_iter().flat_map(|site| {
            [sites.span(site)].into_iter().chain(sites.operands(site).iter().copied())
        });
        Instruction { opcode: opcode(instr), output, operands, spans: spans.collect() }
    }

    fn slot(&self, slot: Slot) -> Operand {
        match self.function.slot_names.get(slot as usize) {
            Some(name) => Operand::Variable { slot: slot as usize, name: name.to_string() },
            None => Operand::Temporary(slot as usize),
        }
    }

    fn input(&self, input: Input) -> Operand {
        Operand::Constant(match input {
            Input::Variable(slot) | Input::Temporary(slot) => return self.slot(slot),
            Input::Literal(Literal::Unit) => "()".to_owned(),
            Input::Literal(Literal::Bool(truth)) => truth.to_string(),
            Input::Literal(Literal::Constant(index)) => {
                match &self.code.constants[index as usize] {
                    Constant::Bool(truth) => truth.to_string(),
                    Constant::Number(number) => number.to_num().brief(),
                    Constant::Quantity(number, unit) => {
                        crate::units::Quantity::new(number.to_num(), unit).brief()
                    }
                    Constant::Text(text) => format!("{text:?}"),
                    Constant::Keys(keys) => format!("{keys:?}"),
                    Constant::Function(native) => match native.builtin() {
                        Some(id) => return Operand::Builtin(builtins::get(id).name()),
                        None => format!("<host function: {}>", native.signature.name),
                    },
                }
            }
            Input::Literal(number) => Value::inline_literal(number).unwrap_or_default().brief(),
        })
    }
}

fn opcode(instr: &Instr) -> Opcode {
    match instr {
        Instr::Move { .. } => Opcode::Move,
        Instr::Unset(_) => Opcode::Unset,
        Instr::Check(_) => Opcode::Check,
        Instr::Unary { .. } => Opcode::Unary,
        Instr::Binary { .. } => Opcode::Binary,
        Instr::List { .. } => Opcode::List,
        Instr::Repeat { .. } => Opcode::Repeat,
        Instr::Range { inclusive: false, .. } => Opcode::Range,
        Instr::Range { inclusive: true, .. } => Opcode::RangeInclusive,
        Instr::Index { .. } => Opcode::Index,
        Instr::Store { .. } => Opcode::Store,
        Instr::Closure { .. } => Opcode::Closure,
        Instr::Call { .. } => Opcode::Call,
        Instr::Builtin { .. } => Opcode::Builtin,
        Instr::Return { .. } => Opcode::Return,
        Instr::Jump(_) => Opcode::Jump,
        Instr::Branch { when: true, .. } => Opcode::JumpIf,
        Instr::Branch { when: false, .. } => Opcode::JumpUnless,
        Instr::JumpIfSet { .. } => Opcode::JumpIfSet,
        Instr::BeginCount { .. } | Instr::BeginItems { .. } => Opcode::Begin,
        Instr::Next { .. } => Opcode::Next,
        Instr::Drop(_) | Instr::DropBeneath(_) => Opcode::Drop,
        Instr::Fail(..) => Opcode::Fail,
    }
}
