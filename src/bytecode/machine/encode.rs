//! Choosing the op for each instruction.

use super::fuse::fuse;
use super::op::{Compare, Fork, Link, Math, Op, Reg};
use crate::builtins;
use crate::bytecode::instr::{Address, Input, Instr, Jump, Layout, Test, Unit};
use crate::ir::{Function, Literal, Slot};
use crate::number::Settings;
use crate::syntax::ast::BinaryOp;
use crate::value::Code;

pub(super) fn encode(unit: &Unit, code: &Code) -> Vec<Op> {
    let mut ops = Vec::with_capacity(unit.instrs.len());
    for (function, layout) in code.functions.iter().zip(&unit.chunks) {
        let start = ops.len();
        let encode = |address| single(&unit.instrs[address as usize], address, function, layout);
        ops.extend(layout.addresses.clone().map(|address| encode(address).unwrap_or(Op::General)));
        fuse(&mut ops[start..], layout.variables);
    }
    ops
}

/// An input, in the forms that ops take.
#[derive(Clone, Copy)]
enum Short {
    Slot(Reg),
    Int(i64),
    Float(f64),
    Bool(bool),
    Unit,
}

fn reg(slot: Slot) -> Option<Reg> {
    Reg::try_from(slot).ok()
}

fn short(input: Input) -> Option<Short> {
    match input {
        Input::Variable(slot) | Input::Temporary(slot) => reg(slot).map(Short::Slot),
        Input::Literal(Literal::Int(value)) => Some(Short::Int(value)),
        Input::Literal(Literal::Float(value)) => Some(Short::Float(value)),
        Input::Literal(Literal::Bool(value)) => Some(Short::Bool(value)),
        Input::Literal(Literal::Unit) => Some(Short::Unit),
        Input::Literal(Literal::Ratio(_) | Literal::Constant(_)) => None,
    }
}

fn in_slot(input: Input) -> Option<Reg> {
    match short(input)? {
        Short::Slot(slot) => Some(slot),
        _ => None,
    }
}

fn single(instr: &Instr, address: Address, function: &Function, layout: &Layout) -> Option<Op> {
    let pops = |slot: Reg| u32::from(slot) >= layout.variables;
    Some(match *instr {
        Instr::Move { to, from: Input::Temporary(from) } => {
            Op::Take { to: reg(to)?, from: reg(from)? }
        }
        Instr::Move { to, from } => match (reg(to)?, short(from)?) {
            (to, Short::Slot(from)) => Op::Move { to, from },
            (to, Short::Int(value)) => Op::LoadInt { to, value },
            (to, Short::Float(value)) => Op::LoadFloat { to, value },
            (to, Short::Bool(value)) => Op::LoadBool { to, value },
            (to, Short::Unit) => Op::LoadUnit { to },
        },
        Instr::Drop(window) if reg(window.first + window.count).is_some() => {
            Op::Drop { first: reg(window.first)?, count: reg(window.count)? }
        }
        Instr::Unary { op, to, operand } => {
            Op::Unary { op, to: reg(to)?, operand: in_slot(operand)? }
        }
        Instr::Binary { op, to, left, right } => binary(op, reg(to)?, short(left)?, short(right)?)?,
        Instr::Index { to, list, index } => match (reg(to)?, in_slot(list)?, short(index)?) {
            (to, left, Short::Slot(right)) => Op::Index(pops(left), Math { to, left, right }),
            (to, left, Short::Int(right)) => Op::IndexInt(pops(left), Math { to, left, right }),
            _ => return None,
        },
        Instr::Store { to: None, list, index, value } => {
            match (in_slot(list)?, short(index)?, short(value)?) {
                (list, Short::Slot(index), Short::Slot(value)) => {
                    Op::Store { pops: pops(list), list, index, value }
                }
                (list, Short::Slot(index), Short::Int(value)) => {
                    Op::StoreInt { pops: pops(list), list, index, value }
                }
                (list, Short::Slot(index), Short::Bool(value)) => {
                    Op::StoreBool { pops: pops(list), list, index, value }
                }
                (list, Short::Int(index), Short::Slot(value)) => {
                    Op::StoreAt { pops: pops(list), list, index, value }
                }
                _ => return None,
            }
        }
        Instr::Jump(Jump { target, round: None }) => Op::Jump { target },
        Instr::Jump(Jump { target, round: Some(_) }) => Op::Round { target },
        Instr::Branch { test, when, jump } => branch(test, when, jump)?,
        Instr::Next { state, variable, body } if reg(state + 2).is_some() => {
            Op::Next { state: reg(state)?, variable: reg(variable)?, body }
        }
        Instr::Closure { to, function } => Op::Closure { to: reg(to)?, function },
        Instr::Builtin { to, id, arguments } => {
            let (to, first, builtin) = (reg(to)?, reg(arguments.first)?, builtins::get(id));
            match builtin.kernel(&Settings::default()) {
                Some(_) if arguments.count == 1 => {
                    Op::Kernel { pops: pops(first), to, argument: first, builtin }
                }
                _ => Op::Builtin {
                    pops: pops(first),
                    to,
                    first,
                    count: reg(arguments.count)?,
                    builtin,
                },
            }
        }
        Instr::Call { to, callee, arguments } => {
            let link = Link { to: reg(to)?, first: reg(arguments.first)?, resume: address + 1 };
            let count = reg(arguments.count)?;
            let is_plain = function.captures.is_empty() && function.self_slot.is_none();
            match callee {
                Some(callee) => Op::Call { callee: in_slot(callee)?, count, link },
                None if is_plain && usize::from(count) == function.parameters.len() => {
                    Op::Recurse { entry: layout.addresses.start, link }
                }
                None => Op::CallItself { count, link },
            }
        }
        Instr::Return { value, abandoned } => {
            match (short(value)?, reg(layout.variables + abandoned)?) {
                (Short::Slot(value), used) => Op::Return { value, used },
                (Short::Int(value), used) => Op::ReturnInt { value, used },
                (Short::Bool(value), used) => Op::ReturnBool { value, used },
                (Short::Unit, used) => Op::ReturnUnit { used },
                (Short::Float(_), _) => return None,
            }
        }
        _ => return None,
    })
}

fn binary(op: BinaryOp, to: Reg, left: Short, right: Short) -> Option<Op> {
    use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
    Some(match (left, right) {
        (Short::Slot(left), Short::Slot(right)) => {
            let math = Math { to, left, right };
            match op {
                Add => Op::Add(math),
                Subtract => Op::Subtract(math),
                Multiply => Op::Multiply(math),
                Divide => Op::Divide(math),
                Remainder => Op::Remainder(math),
                _ => Op::Binary(op, math),
            }
        }
        (Short::Slot(left), Short::Int(right)) => {
            let math = Math { to, left, right };
            let shift = (right > 0 && right.count_ones() == 1).then(|| Math {
                to,
                left,
                right: right.trailing_zeros(),
            });
            match op {
                Add => Op::AddInt(math),
                Subtract => Op::SubtractInt(math),
                Multiply => Op::MultiplyInt(math),
                Divide => shift.map_or(Op::DivideInt(math), Op::DivideShift),
                Remainder => shift.map_or(Op::RemainderInt(math), Op::RemainderShift),
                BinaryOp::Power if right == 2 => Op::Multiply(Math { to, left, right: left }),
                BinaryOp::ShiftRight => Op::ShiftRightInt(math),
                BinaryOp::BitAnd => Op::BitAndInt(math),
                _ => Op::BinaryInt(op, math),
            }
        }
        (Short::Slot(left), Short::Float(right)) => {
            let math = Math { to, left, right };
            match op {
                Add => Op::AddFloat(math),
                Multiply => Op::MultiplyFloat(math),
                _ => Op::BinaryFloat(op, math),
            }
        }
        (Short::Int(_) | Short::Float(_), Short::Slot(_)) if matches!(op, Add | Multiply) => {
            binary(op, to, right, left)?
        }
        (Short::Int(right), Short::Slot(left)) => Op::IntBinary(op, Math { to, left, right }),
        (Short::Float(right), Short::Slot(left)) => Op::FloatBinary(op, Math { to, left, right }),
        _ => return None,
    })
}

fn branch(test: Test, when: bool, jump: Jump) -> Option<Op> {
    let fork = |when| Fork::new(jump.target, when, jump.round.is_some());
    match test {
        Test::Truth(operand) => Some(Op::Test { operand: in_slot(operand)?, fork: fork(when) }),
        Test::Not(operand, _) => Some(Op::Test { operand: in_slot(operand)?, fork: fork(!when) }),
        Test::Compare(BinaryOp::NotEqual, left, right, _) => {
            comparison(BinaryOp::Equal, short(left)?, short(right)?, fork(!when))
        }
        Test::Compare(op, left, right, _) => {
            comparison(op, short(left)?, short(right)?, fork(when))
        }
    }
}

fn comparison(op: BinaryOp, left: Short, right: Short, fork: Fork) -> Option<Op> {
    use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
    Some(match (op, left, right) {
        (Less, Short::Slot(left), Short::Slot(right))
        | (Greater, Short::Slot(right), Short::Slot(left)) => {
            Op::Less(Compare { left, right, fork })
        }
        (LessOrEqual, Short::Slot(left), Short::Slot(right))
        | (GreaterOrEqual, Short::Slot(right), Short::Slot(left)) => {
            Op::LessOrEqual(Compare { left, right, fork })
        }
        (Equal, Short::Slot(left), Short::Slot(right)) => Op::Equal(Compare { left, right, fork }),
        (_, Short::Slot(left), Short::Int(right)) => {
            let compare = Compare { left, right, fork };
            match op {
                Less => Op::LessInt(compare),
                LessOrEqual => Op::LessOrEqualInt(compare),
                Greater => Op::GreaterInt(compare),
                GreaterOrEqual => Op::GreaterOrEqualInt(compare),
                Equal => Op::EqualInt(compare),
                _ => return None,
            }
        }
        (_, Short::Slot(left), Short::Float(right)) => {
            let compare = Compare { left, right, fork };
            match op {
                Less => Op::LessFloat(compare),
                LessOrEqual => Op::LessOrEqualFloat(compare),
                Greater => Op::GreaterFloat(compare),
                GreaterOrEqual => Op::GreaterOrEqualFloat(compare),
                _ => return None,
            }
        }
        (_, Short::Int(_) | Short::Float(_), Short::Slot(_)) => {
            let mirrored = match op {
                Less => Greater,
                LessOrEqual => GreaterOrEqual,
                Greater => Less,
                GreaterOrEqual => LessOrEqual,
                symmetric => symmetric,
            };
            comparison(mirrored, right, left, fork)?
        }
        _ => return None,
    })
}
