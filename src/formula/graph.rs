//! A formula's operations in dependency order, with constant folding and common subexpression
//! elimination.

use std::collections::HashMap;

use super::call::Call;
use super::op::{Id, Node, Op};
use crate::builtins::Kernel;

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub constants: Vec<f64>,
    pub kernels: Vec<Kernel>,
    pub calls: Vec<Call>,
    /// The path condition: true in the rows that reach the code being compiled. Other rows compute
    /// that code too, so it must have no effect in them.
    pub path: Id,
    known_nodes: HashMap<Node, Id>,
    known_constants: HashMap<u64, Id>,
    kernel_names: Vec<(&'static str, usize)>,
}

/// How many enclosing branches are searched for a kernel's result.
const BRANCHES_SEARCHED: usize = 8;

impl Graph {
    pub fn new() -> Graph {
        let mut graph = Graph {
            nodes: Vec::new(),
            constants: Vec::new(),
            kernels: Vec::new(),
            calls: Vec::new(),
            path: Id::TRUE,
            known_nodes: HashMap::new(),
            known_constants: HashMap::new(),
            kernel_names: Vec::new(),
        };
        graph.constant(0.0);
        graph.constant(1.0);
        graph
    }

    pub fn input(&mut self, position: usize) -> Id {
        self.push(Op::Input, [], position)
    }

    pub fn constant(&mut self, value: f64) -> Id {
        if let Some(known) = self.known_constants.get(&value.to_bits()) {
            return *known;
        }
        let id = self.push(Op::Constant, [], self.constants.len());
        self.constants.push(value);
        self.known_constants.insert(value.to_bits(), id);
        id
    }

    pub fn value_of(&self, id: Id) -> Option<f64> {
        let node = self.nodes[id.0 as usize];
        (node.op == Op::Constant).then(|| self.constants[node.index as usize])
    }

    pub fn compute<const N: usize>(&mut self, op: Op, operands: [Id; N]) -> Id {
        let mut operands = padded(operands);
        if let [Some(a), Some(b), Some(c)] = operands.map(|id| self.value_of(id))
            && let Some(value) = op.fold([a, b, c])
        {
            return self.constant(value);
        }
        if let Some(simpler) = self.simplify(op, operands) {
            return simpler;
        }
        if matches!(op, Op::Add | Op::Mul | Op::Equal | Op::NotEqual) {
            operands[..2].sort();
        }
        self.share(Node { op, operands, index: 0 })
    }

    /// Applies the algebraic identities that leave every result the same, bit for bit.
    fn simplify(&mut self, op: Op, operands: [Id; 3]) -> Option<Id> {
        Some(match (op, operands) {
            (Op::Mul | Op::And, [Id::TRUE, other, _] | [other, Id::TRUE, _])
            | (Op::Or, [Id::FALSE, other, _] | [other, Id::FALSE, _])
            | (Op::ClearNegativeZero, [other, Id::FALSE, _])
            | (Op::Select, [Id::TRUE, other, _] | [Id::FALSE, _, other])
            | (Op::Select, [other, Id::TRUE, Id::FALSE]) => other,
            (Op::And, [Id::FALSE, ..] | [_, Id::FALSE, _]) => Id::FALSE,
            (Op::Or, [Id::TRUE, ..] | [_, Id::TRUE, _]) => Id::TRUE,
            (Op::And | Op::Or, [a, b, _]) | (Op::Select, [_, a, b]) if a == b => a,
            (Op::Select, [test, Id::FALSE, Id::TRUE]) => self.not(test),
            (Op::Div, [dividend, divisor, _]) => {
                let reciprocal = self.value_of(divisor).and_then(exact_reciprocal)?;
                let reciprocal = self.constant(reciprocal);
                self.compute(Op::Mul, [dividend, reciprocal])
            }
            _ => return None,
        })
    }

    pub fn not(&mut self, truth: Id) -> Id {
        self.compute(Op::Not, [truth])
    }

    pub fn and(&mut self, first: Id, second: Id) -> Id {
        self.compute(Op::And, [first, second])
    }

    pub fn or(&mut self, first: Id, second: Id) -> Id {
        self.compute(Op::Or, [first, second])
    }

    pub fn select(&mut self, test: Id, then: Id, otherwise: Id) -> Id {
        self.compute(Op::Select, [test, then, otherwise])
    }

    /// Calls an `f64` kernel, only in the rows on the current path, since kernels are slow. Calls
    /// with the same `name` and arguments share one result.
    pub fn kernel(&mut self, name: &'static str, kernel: Kernel, arguments: &[Id]) -> Id {
        let key = (name, arguments.len());
        let index = self.kernel_names.iter().position(|known| *known == key).unwrap_or_else(|| {
            self.kernel_names.push(key);
            self.kernels.push(kernel);
            self.kernels.len() - 1
        });
        let [a, b] = [0, 1].map(|position| arguments.get(position).copied().unwrap_or(Id::FALSE));
        let on = |path| Node { op: Op::Kernel, operands: [a, b, path], index: index as u32 };
        let wider_paths = std::iter::successors(Some(self.path), |path| {
            let node = self.nodes[path.0 as usize];
            (node.op == Op::And).then_some(node.operands[0])
        });
        let mut paths = wider_paths.take(BRANCHES_SEARCHED).chain([Id::TRUE]);
        let known = paths.find_map(|path| self.known_nodes.get(&on(path)).copied());
        known.unwrap_or_else(|| self.share(on(self.path)))
    }

    /// Makes the rows on the current path bail out if `test` is true in them.
    pub fn bail_out_if(&mut self, test: Id) {
        let test = self.and(self.path, test);
        if test != Id::FALSE {
            self.share(Node { op: Op::Bailout, operands: padded([test]), index: 0 });
        }
    }

    /// Makes a call on the path, and gives its value and whether that is exact.
    pub fn call(&mut self, call: Call) -> (Id, Id) {
        let value = self.push(Op::Call, [self.path], self.calls.len());
        self.calls.push(call);
        (value, self.push(Op::CallWasExact, [], 0))
    }

    fn share(&mut self, node: Node) -> Id {
        *self.known_nodes.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Id(self.nodes.len() as u32 - 1)
        })
    }

    fn push<const N: usize>(&mut self, op: Op, operands: [Id; N], index: usize) -> Id {
        self.nodes.push(Node { op, operands: padded(operands), index: index as u32 });
        Id(self.nodes.len() as u32 - 1)
    }
}

fn padded<const N: usize>(operands: [Id; N]) -> [Id; 3] {
    std::array::from_fn(|position| operands.get(position).copied().unwrap_or(Id::FALSE))
}

/// The reciprocal of a power of two. Multiplying by it gives the same result as dividing.
fn exact_reciprocal(divisor: f64) -> Option<f64> {
    let fraction_bits = divisor.to_bits() << (u64::BITS + 1 - f64::MANTISSA_DIGITS);
    Some(1.0 / divisor).filter(|reciprocal| fraction_bits == 0 && reciprocal.is_normal())
}
