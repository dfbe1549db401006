//! Choosing the op for each instruction.

use super::fuse::fuse;
use super::op::{Compare, ConditionalJump, Link, Op, Operands, Reg};
use crate::builtins::{self, Intrinsic};
use crate::bytecode::instr::{Address, ChunkLayout, Input, Instr, Jump, Module, Test};
use crate::ir::{Function, Literal, Slot, Spelling};
use crate::number::Settings;
use crate::syntax::ast::BinaryOp;
use crate::value::Code;

pub(super) fn encode(module: &Module, code: &Code) -> Vec<Op> {
    let mut ops = Vec::with_capacity(module.instrs.len());
    for (function, layout) in code.functions.iter().zip(&module.chunks) {
        let start = ops.len();
        let encode = |address: Address| {
            let (instr, site) = (&module.instrs[address as usize], module.sites[address as usize]);
            let is_optional = site.is_some_and(|it| code.sites.spelling(it) == Spelling::Optional);
            single(instr, address, is_optional, function, layout)
        };
        ops.extend(layout.addresses.clone().map(|address| encode(address).unwrap_or(Op::General)));
        fuse(&mut ops[start..], layout.variables);
    }
    ops
}

/// An input, in the forms that ops take.
#[derive(Clone, Copy)]
enum OpInput {
    Slot(Reg),
    Int(i64),
    Float(f64),
    Bool(bool),
    Unit,
}

fn reg(slot: Slot) -> Option<Reg> {
    Reg::try_from(slot).ok()
}

fn op_input(input: Input) -> Option<OpInput> {
    match input {
        Input::Variable(slot) | Input::Temporary(slot) => reg(slot).map(OpInput::Slot),
        Input::Literal(Literal::Int(value)) => Some(OpInput::Int(value)),
        Input::Literal(Literal::Float(value)) => Some(OpInput::Float(value)),
        Input::Literal(Literal::Bool(value)) => Some(OpInput::Bool(value)),
        Input::Literal(Literal::Unit) => Some(OpInput::Unit),
        Input::Literal(Literal::Ratio(_) | Literal::Constant(_)) => None,
    }
}

fn in_slot(input: Input) -> Option<Reg> {
    match op_input(input)? {
        OpInput::Slot(slot) => Some(slot),
        _ => None,
    }
}

fn single(
    instr: &Instr,
    address: Address,
    is_optional: bool,
    function: &Function,
    layout: &ChunkLayout,
) -> Option<Op> {
    let pops = |slot: Reg| u32::from(slot) >= layout.variables;
    Some(match *instr {
        Instr::Move { to, from: Input::Temporary(from) } => {
            Op::Take { to: reg(to)?, from: reg(from)? }
        }
        Instr::Move { to, from: Input::Literal(Literal::Constant(constant)) } => {
            Op::LoadConstant { to: reg(to)?, constant }
        }
        Instr::Move { to, from } => match (reg(to)?, op_input(from)?) {
            (to, OpInput::Slot(from)) => Op::Move { to, from },
            (to, OpInput::Int(value)) => Op::LoadInt { to, value },
            (to, OpInput::Float(value)) => Op::LoadFloat { to, value },
            (to, OpInput::Bool(value)) => Op::LoadBool { to, value },
            (to, OpInput::Unit) => Op::LoadUnit { to },
        },
        Instr::Drop(window) if reg(window.first + window.count).is_some() => {
            Op::Drop { first: reg(window.first)?, count: reg(window.count)? }
        }
        Instr::Unary { op, to, operand } => {
            Op::Unary { op, to: reg(to)?, operand: in_slot(operand)? }
        }
        Instr::Binary { op, to, left, right } => {
            binary(op, reg(to)?, op_input(left)?, op_input(right)?)?
        }
        Instr::Index { to, list, index: Input::Literal(Literal::Constant(constant)) } => {
            let map = in_slot(list)?;
            Op::Field { pops: pops(map), is_optional, to: reg(to)?, map, constant }
        }
        Instr::Index { to, list, index } if is_optional => {
            let (map, key) = (in_slot(list)?, in_slot(index)?);
            Op::Lookup { pops: [pops(map), pops(key)], to: reg(to)?, map, key }
        }
        Instr::Store {
            to: None,
            list,
            index: Input::Literal(Literal::Constant(constant)),
            value,
        } => {
            let (map, value) = (in_slot(list)?, in_slot(value)?);
            Op::StoreField { pops: [pops(map), pops(value)], map, value, constant }
        }
        Instr::Index { to, list, index } => match (reg(to)?, in_slot(list)?, op_input(index)?) {
            (to, left, OpInput::Slot(right)) => Op::Index(pops(left), Operands { to, left, right }),
            (to, left, OpInput::Int(right)) => {
                Op::IndexInt(pops(left), Operands { to, left, right })
            }
            _ => return None,
        },
        Instr::Store { to: None, list, index, value } => {
            match (in_slot(list)?, op_input(index)?, op_input(value)?) {
                (list, OpInput::Slot(index), OpInput::Slot(value)) => {
                    Op::Store { pops: [list, index, value].map(pops), list, index, value }
                }
                (list, OpInput::Slot(index), OpInput::Int(value)) => {
                    Op::StoreInt { pops: pops(list), list, index, value }
                }
                (list, OpInput::Slot(index), OpInput::Bool(value)) => {
                    Op::StoreBool { pops: pops(list), list, index, value }
                }
                (list, OpInput::Int(index), OpInput::Slot(value)) => {
                    Op::StoreAt { pops: pops(list), list, index, value }
                }
                _ => return None,
            }
        }
        Instr::Jump(Jump { target, iteration: None }) => Op::Jump { target },
        Instr::Jump(Jump { target, iteration: Some(_) }) => Op::Loop { target },
        Instr::Branch {
            test:
                Test::Compare(
                    op @ (BinaryOp::Equal | BinaryOp::NotEqual),
                    left,
                    Input::Literal(Literal::Constant(right)),
                    _,
                ),
            when,
            jump: Jump { target, iteration: None },
            ..
        } => {
            let (left, branch) = (
                in_slot(left)?,
                ConditionalJump::new(target, when == (op == BinaryOp::Equal), false),
            );
            Op::EqualConstant(pops(left), Compare { left, right, branch })
        }
        Instr::Branch { test, when, jump, .. } => branch(test, when, jump)?,
        Instr::Next { state, variable, body } if reg(state + 2).is_some() => {
            Op::Next { state: reg(state)?, variable: reg(variable)?, body }
        }
        Instr::List { to, items } if reg(items.first + items.count).is_some() => {
            Op::List { to: reg(to)?, first: reg(items.first)?, count: reg(items.count)? }
        }
        Instr::Closure { to, function } => Op::Closure { to: reg(to)?, function },
        Instr::Builtin { to, id, arguments } => {
            let (to, first, builtin) = (reg(to)?, reg(arguments.first)?, builtins::get(id));
            match builtin.fast.kernel(1, 1, &Settings::default()) {
                _ if builtin.fast.intrinsic == Some(Intrinsic::HasGap) && !pops(first) => {
                    Op::HasGap { to, variable: first }
                }
                _ if builtin.fast.intrinsic == Some(Intrinsic::FillGaps) && first < Reg::MAX => {
                    Op::FillGap { to, first }
                }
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
        // The top level keeps its variables.
        Instr::Return { value: Input::Variable(_), .. } if layout.addresses.start == 0 => {
            return None;
        }
        Instr::Return { value, temporaries } => {
            let used = if layout.addresses.start == 0 { 0 } else { layout.variables + temporaries };
            match (op_input(value)?, reg(used)?) {
                (OpInput::Slot(value), used) => Op::Return { value, used },
                (OpInput::Int(value), used) => Op::ReturnInt { value, used },
                (OpInput::Bool(value), used) => Op::ReturnBool { value, used },
                (OpInput::Unit, used) => Op::ReturnUnit { used },
                (OpInput::Float(_), _) => return None,
            }
        }
        _ => return None,
    })
}

fn binary(op: BinaryOp, to: Reg, left: OpInput, right: OpInput) -> Option<Op> {
    use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
    Some(match (left, right) {
        (OpInput::Slot(left), OpInput::Slot(right)) => {
            let operands = Operands { to, left, right };
            match op {
                Add => Op::Add(operands),
                Subtract => Op::Subtract(operands),
                Multiply => Op::Multiply(operands),
                Divide => Op::Divide(operands),
                Remainder => Op::Remainder(operands),
                _ => Op::Binary(op, operands),
            }
        }
        (OpInput::Slot(left), OpInput::Int(right)) => {
            let operands = Operands { to, left, right };
            let shift = (right > 0 && right.count_ones() == 1).then(|| Operands {
                to,
                left,
                right: right.trailing_zeros(),
            });
            match op {
                Add => Op::AddInt(operands),
                Subtract => Op::SubtractInt(operands),
                Multiply => Op::MultiplyInt(operands),
                Divide => shift.map_or(Op::DivideInt(operands), Op::DivideShift),
                Remainder => shift.map_or(Op::RemainderInt(operands), Op::RemainderShift),
                BinaryOp::Power if right == 2 => Op::Multiply(Operands { to, left, right: left }),
                BinaryOp::ShiftRight => Op::ShiftRightInt(operands),
                BinaryOp::BitAnd => Op::BitAndInt(operands),
                _ => Op::BinaryInt(op, operands),
            }
        }
        (OpInput::Slot(left), OpInput::Float(right)) => {
            let operands = Operands { to, left, right };
            match op {
                Add => Op::AddFloat(operands),
                Multiply => Op::MultiplyFloat(operands),
                _ => Op::BinaryFloat(op, operands),
            }
        }
        (OpInput::Int(_) | OpInput::Float(_), OpInput::Slot(_)) if matches!(op, Add | Multiply) => {
            binary(op, to, right, left)?
        }
        (OpInput::Int(right), OpInput::Slot(left)) => {
            Op::IntBinary(op, Operands { to, left, right })
        }
        (OpInput::Float(right), OpInput::Slot(left)) => {
            Op::FloatBinary(op, Operands { to, left, right })
        }
        _ => return None,
    })
}

fn branch(test: Test, when: bool, jump: Jump) -> Option<Op> {
    let branch = |when| ConditionalJump::new(jump.target, when, jump.iteration.is_some());
    match test {
        Test::Truth(operand) => Some(Op::Test { operand: in_slot(operand)?, branch: branch(when) }),
        Test::Not(operand, _) => {
            Some(Op::Test { operand: in_slot(operand)?, branch: branch(!when) })
        }
        Test::Compare(BinaryOp::NotEqual, left, right, _) => {
            comparison(BinaryOp::Equal, op_input(left)?, op_input(right)?, branch(!when))
        }
        Test::Compare(op, left, right, _) => {
            comparison(op, op_input(left)?, op_input(right)?, branch(when))
        }
    }
}

fn comparison(op: BinaryOp, left: OpInput, right: OpInput, branch: ConditionalJump) -> Option<Op> {
    use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
    Some(match (op, left, right) {
        (Less, OpInput::Slot(left), OpInput::Slot(right))
        | (Greater, OpInput::Slot(right), OpInput::Slot(left)) => {
            Op::Less(Compare { left, right, branch })
        }
        (LessOrEqual, OpInput::Slot(left), OpInput::Slot(right))
        | (GreaterOrEqual, OpInput::Slot(right), OpInput::Slot(left)) => {
            Op::LessOrEqual(Compare { left, right, branch })
        }
        (Equal, OpInput::Slot(left), OpInput::Slot(right)) => {
            Op::Equal(Compare { left, right, branch })
        }
        (_, OpInput::Slot(left), OpInput::Int(right)) => {
            let compare = Compare { left, right, branch };
            match op {
                Less => Op::LessInt(compare),
                LessOrEqual => Op::LessOrEqualInt(compare),
                Greater => Op::GreaterInt(compare),
                GreaterOrEqual => Op::GreaterOrEqualInt(compare),
                Equal => Op::EqualInt(compare),
                _ => return None,
            }
        }
        (_, OpInput::Slot(left), OpInput::Float(right)) => {
            let compare = Compare { left, right, branch };
            match op {
                Less => Op::LessFloat(compare),
                LessOrEqual => Op::LessOrEqualFloat(compare),
                Greater => Op::GreaterFloat(compare),
                GreaterOrEqual => Op::GreaterOrEqualFloat(compare),
                _ => return None,
            }
        }
        (_, OpInput::Int(_) | OpInput::Float(_), OpInput::Slot(_)) => {
            let mirrored = match op {
                Less => Greater,
                LessOrEqual => GreaterOrEqual,
                Greater => Less,
                GreaterOrEqual => LessOrEqual,
                symmetric => symmetric,
            };
            comparison(mirrored, right, left, branch)?
        }
        _ => return None,
    })
}
