//! A formula as straight-line code over registers.
//!
//! This file makes a [`Machine`] of a graph: it drops dead code, fuses pairs of operations and
//! allocates registers. `row.rs` runs it on one row, and `columns.rs` on many.

mod columns;
mod row;

use super::call::Call;
use super::graph::Graph;
use super::op::{Id, Node, Op};
use crate::builtins::Kernel;
use row::CompactCode;

/// A compiled formula. Its first registers hold the inputs that it uses, and the next ones its
/// preset constants. No step writes to either.
pub(crate) struct Machine {
    steps: Vec<Step>,
    /// The same steps in compact form, if the formula is small and makes no calls.
    compact: Option<CompactCode>,
    /// Which input each of the first registers holds.
    inputs: Vec<usize>,
    presets: Vec<f64>,
    register_count: usize,
    result: usize,
    constants: Vec<f64>,
    kernels: Vec<Kernel>,
    calls: Vec<Call>,
}

#[derive(Clone, Copy)]
struct Step {
    op: Op,
    /// The register for its result, which is none of its operands'.
    to: u32,
    operands: [u32; 3],
    /// Which constant, kernel or call.
    index: u32,
}

/// Up to this many constants have a register of their own. Any others are loaded by a step.
const PRESET_CONSTANTS: usize = 48;

impl Machine {
    pub(super) fn new(graph: Graph, result: Id) -> Machine {
        let Graph { mut nodes, constants, kernels, mut calls, .. } = graph;
        let mut uses = count_uses(&nodes, &mut calls, result);
        fuse(&mut nodes, &mut uses);
        let needed = |op: Op| {
            let positions = (0..nodes.len()).filter(|at| uses[*at] > 0);
            positions.filter(|at| nodes[*at].op == op).collect::<Vec<_>>()
        };
        let (inputs, mut preset_constants) = (needed(Op::Input), needed(Op::Constant));
        preset_constants.truncate(PRESET_CONSTANTS);

        let mut registers = Registers { of_node: vec![None; nodes.len()], free: vec![], count: 0 };
        for &at in inputs.iter().chain(&preset_constants) {
            registers.assign(at);
            // Never freed, since the next block of rows needs it too.
            uses[at] += 1;
        }
        let mut steps = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            if uses[at] == 0 || registers.of_node[at].is_some() {
                continue;
            }
            let to = registers.assign(at);
            let mut read = |id: Id| registers.read(id, &mut uses);
            let operands =
                if node.op == Op::Constant { [0; 3] } else { node.operands.map(&mut read) };
            if node.op == Op::Call {
                calls[node.index as usize].operands().for_each(|id| *id = Id(read(*id)));
            }
            if has_effect(node) {
                read(Id(at as u32));
            }
            steps.push(Step { op: node.op, to, operands, index: node.index });
        }
        let index = |at: &usize| nodes[*at].index as usize;
        let mut machine = Machine {
            steps,
            compact: None,
            presets: preset_constants.iter().map(|at| constants[index(at)]).collect(),
            inputs: inputs.iter().map(index).collect(),
            result: registers.read(result, &mut uses) as usize,
            register_count: registers.count as usize,
            constants,
            kernels,
            calls,
        };
        machine.compact = CompactCode::of(&machine);
        machine
    }
}

/// A node with a side effect is kept even if its value is unused, so it starts with one use.
fn has_effect(node: &Node) -> bool {
    matches!(node.op, Op::Bailout | Op::Call)
}

fn count_uses(nodes: &[Node], calls: &mut [Call], result: Id) -> Vec<u32> {
    let mut uses: Vec<u32> = nodes.iter().map(|node| has_effect(node).into()).collect();
    uses[result.0 as usize] += 1;
    for id in calls.iter_mut().flat_map(Call::operands) {
        uses[id.0 as usize] += 1;
    }
    for (at, node) in nodes.iter().enumerate().rev() {
        if uses[at] > 0 && !matches!(node.op, Op::Constant | Op::Input) {
            node.operands.iter().for_each(|id| uses[id.0 as usize] += 1);
        }
    }
    uses
}

/// Fuses an operation into its only user, where one step can do both.
fn fuse(nodes: &mut [Node], uses: &mut [u32]) {
    for at in 0..nodes.len() {
        let outer = nodes[at];
        let fused = [1, 0].into_iter().find_map(|position| {
            let inner_at = outer.operands[position].0 as usize;
            let Node { op, operands: [a, b, _], .. } = nodes[inner_at];
            let op = outer
                .op
                .fused_with(op, position)
                .filter(|_| uses[at] > 0 && uses[inner_at] == 1)?;
            Some((inner_at, Node { op, operands: [a, b, outer.operands[1 - position]], index: 0 }))
        });
        if let Some((inner_at, node)) = fused {
            (nodes[at], uses[inner_at]) = (node, 0);
        }
    }
}

struct Registers {
    of_node: Vec<Option<u32>>,
    free: Vec<u32>,
    count: u32,
}

impl Registers {
    fn assign(&mut self, node: usize) -> u32 {
        let register = self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        });
        *self.of_node[node].insert(register)
    }

    /// The register of a node, which is free again after its last use.
    fn read(&mut self, Id(node): Id, uses: &mut [u32]) -> u32 {
        let register = self.of_node[node as usize].unwrap_or_default();
        uses[node as usize] -= 1;
        if uses[node as usize] == 0 {
            self.free.push(register);
        }
        register
    }
}
