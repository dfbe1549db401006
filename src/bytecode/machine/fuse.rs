//! Ops that cover two instructions. The second keeps its own op, for jumps and for retreats.

use super::op::{Compare, Math, Math3, Op, Reg};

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
    let other = |made: Reg, math: Math<Reg>| match (feeds(made, math.left), feeds(made, math.right))
    {
        (true, false) => Some(math.right),
        (false, true) => Some(math.left),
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
        (Op::Index(row), Op::Index(cell)) if feeds(row.to, cell.left) => {
            Op::IndexIndex(join(row, cell.to, cell.right))
        }
        (Op::Index(read), Op::Test { operand, fork }) if feeds(read.to, operand) => {
            Op::IndexTest { list: read.left, index: read.right, fork }
        }
        (Op::Remainder(math), Op::EqualInt(test)) if tests_zero(math.to, test) => {
            Op::Divides(divides(math, test))
        }
        (Op::RemainderInt(math), Op::EqualInt(test)) if tests_zero(math.to, test) => {
            Op::DividesInt(divides(math, test))
        }
        (Op::RemainderShift(math), Op::EqualInt(test)) if tests_zero(math.to, test) => {
            Op::DividesShift(divides(math, test))
        }
        _ => return None,
    })
}

fn join<Second: Copy, Third>(math: Math<Second>, to: Reg, third: Third) -> Math3<Second, Third> {
    Math3 { to, first: math.left, second: math.right, third }
}

fn divides<Right: Copy>(remainder: Math<Right>, test: Compare<i64>) -> Compare<Right> {
    Compare { left: remainder.left, right: remainder.right, fork: test.fork }
}

fn narrow(math: Math<i64>) -> Option<Math<i32>> {
    Some(Math { to: math.to, left: math.left, right: i32::try_from(math.right).ok()? })
}
