//! Superinstructions: ops that cover two instructions. The second keeps its own op, for jumps to it
//! and for when the first has to run by itself.
//! None lets go of a list, so the lists that they index are variables.
//!
//! Braces around a field copy it, since a packed one cannot be borrowed.

use super::op::{Compare, FusedOperands, Op, Operands, Reg};

pub(super) fn fuse(ops: &mut [Op], variables: u32) {
    for at in 1..ops.len() {
        if let Some(fused) = pair(ops[at - 1], ops[at], variables) {
            ops[at - 1] = fused;
        }
    }
}

fn pair(first: Op, second: Op, variables: u32) -> Option<Op> {
    // A temporary is read once, so one that the second op reads need never be written.
    let feeds = |made: Reg, read: Reg| made == read && u32::from(made) >= variables;
    let other = |made: Reg, operands: Operands<Reg>| match (
        feeds(made, operands.left),
        feeds(made, operands.right),
    ) {
        (true, false) => Some(operands.right),
        (false, true) => Some(operands.left),
        _ => None,
    };
    let tests_zero = |made: Reg, test: Compare<i64>| feeds(made, test.left) && { test.right } == 0;
    Some(match (first, second) {
        (Op::Move { to, from }, Op::Move { to: next_to, from: next_from }) => {
            Op::MoveTwo { to: [to, next_to], from: [from, next_from] }
        }
        (Op::Multiply(product), Op::Add(sum)) => {
            Op::MultiplyAdd(join(product, sum.to, other(product.to, sum)?))
        }
        (Op::Multiply(product), Op::Multiply(next)) => {
            Op::MultiplyMultiply(join(product, next.to, other(product.to, next)?))
        }
        (Op::Multiply(product), Op::Subtract(difference)) => {
            let joined = join(product, difference.to, other(product.to, difference)?);
            if feeds(product.to, difference.left) {
                Op::MultiplySubtract(joined)
            } else {
                Op::SubtractProduct(joined)
            }
        }
        (Op::MultiplyInt(product), Op::Add(sum)) => {
            Op::MultiplyIntAdd(join(narrow(product)?, sum.to, other(product.to, sum)?))
        }
        (Op::MultiplyInt(product), Op::AddInt(sum)) if feeds(product.to, sum.left) => {
            Op::MultiplyIntAddInt(join(narrow(product)?, sum.to, narrow(sum)?.right))
        }
        (Op::Add(sum), Op::Add(next)) => Op::AddAdd(join(sum, next.to, other(sum.to, next)?)),
        (Op::Add(sum), Op::Multiply(next)) => {
            Op::AddMultiply(join(sum, next.to, other(sum.to, next)?))
        }
        (Op::Subtract(rest), Op::Add(next)) => {
            Op::SubtractAdd(join(rest, next.to, other(rest.to, next)?))
        }
        (Op::Subtract(rest), Op::Multiply(next)) => {
            Op::SubtractMultiply(join(rest, next.to, other(rest.to, next)?))
        }
        (Op::Add(sum), Op::Index(false, read)) if feeds(sum.to, read.right) => {
            Op::AddIndex(join(sum, read.to, read.left))
        }
        (Op::AddInt(sum), Op::Index(false, read)) if feeds(sum.to, read.right) => {
            Op::AddIntIndex(join(narrow(sum)?, read.to, read.left))
        }
        (Op::SubtractInt(rest), Op::Index(false, read)) if feeds(rest.to, read.right) => {
            let sum = Operands { right: { rest.right }.checked_neg()?, ..rest };
            Op::AddIntIndex(join(narrow(sum)?, read.to, read.left))
        }
        (Op::Index(false, read), Op::Less(test) | Op::Equal(test)) => {
            let right =
                other(read.to, Operands { to: read.to, left: test.left, right: test.right })?;
            let (index, joined) =
                (read.right, Compare { left: read.left, right, branch: test.branch });
            match second {
                Op::Equal(_) => Op::IndexEqual { index, test: joined },
                _ if feeds(read.to, test.left) => Op::IndexLess { index, test: joined },
                _ => Op::IndexGreater { index, test: joined },
            }
        }
        (Op::Index(false, row), Op::Index(_, cell)) if feeds(row.to, cell.left) => {
            Op::IndexIndex(join(row, cell.to, cell.right))
        }
        (Op::Index(false, read), Op::Test { operand, branch }) if feeds(read.to, operand) => {
            Op::IndexTest { list: read.left, index: read.right, branch }
        }
        (Op::Remainder(operands), Op::EqualInt(test)) if tests_zero(operands.to, test) => {
            Op::Divides(divides(operands, test))
        }
        (Op::RemainderInt(operands), Op::EqualInt(test)) if tests_zero(operands.to, test) => {
            Op::DividesInt(divides(operands, test))
        }
        (Op::RemainderShift(operands), Op::EqualInt(test)) if tests_zero(operands.to, test) => {
            Op::DividesShift(divides(operands, test))
        }
        _ => return None,
    })
}

fn join<Second: Copy, Third>(
    operands: Operands<Second>,
    to: Reg,
    third: Third,
) -> FusedOperands<Second, Third> {
    FusedOperands { to, first: operands.left, second: operands.right, third }
}

fn divides<Right: Copy>(remainder: Operands<Right>, test: Compare<i64>) -> Compare<Right> {
    Compare { left: remainder.left, right: remainder.right, branch: test.branch }
}

fn narrow(operands: Operands<i64>) -> Option<Operands<i32>> {
    Some(Operands {
        to: operands.to,
        left: operands.left,
        right: i32::try_from(operands.right).ok()?,
    })
}
