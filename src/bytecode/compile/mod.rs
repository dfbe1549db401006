//! The bytecode compiler: from the resolved tree to instructions, in one pass.
//!
//! Start with `expression`, which compiles each form so that its value ends up in a
//! [`Destination`]. `control` has the branches and loops. This file allocates the temporaries and
//! resolves the labels.

mod control;
mod expression;

use super::instr::{Address, ChunkLayout, Input, Instr, Module, SlotRange};
use crate::ir::{Function, SiteId, Slot};

pub(super) fn compile(functions: &[Function]) -> Module {
    let mut module = Module::default();
    for function in functions {
        let (start, variables) = (module.instrs.len(), function.slot_names.len() as u32);
        let mut compiler = Compiler {
            module: &mut module,
            variables,
            top: variables,
            frame_size: variables,
            labels: Vec::new(),
            loops: Vec::new(),
        };
        compiler.expr(&function.body, Destination::Return);
        let Compiler { labels, frame_size, .. } = compiler;
        for target in module.instrs[start..].iter_mut().filter_map(Instr::target_mut) {
            *target = labels[*target as usize];
        }
        module.chunks.push(ChunkLayout {
            addresses: start as Address..module.instrs.len() as Address,
            variables,
            frame_size,
        });
    }
    module
}

/// Where an expression's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    Nowhere,
    /// Written last of all, so the expression may read the variable too.
    Variable(Slot),
    /// A new temporary.
    Top,
    Return,
}

/// Stands for an address until the whole chunk is laid out.
type Label = Address;

struct Compiler<'a> {
    module: &'a mut Module,
    variables: u32,
    /// The slot of the next temporary.
    top: Slot,
    frame_size: u32,
    labels: Vec<Address>,
    loops: Vec<control::OpenLoop>,
}

impl Compiler<'_> {
    fn emit(&mut self, instr: Instr, site: impl Into<Option<SiteId>>) {
        self.module.instrs.push(instr);
        self.module.sites.push(site.into());
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    fn mark(&mut self, label: Label) {
        self.labels[label as usize] = self.module.instrs.len() as Address;
    }

    fn set_top(&mut self, top: Slot) {
        self.top = top;
        self.frame_size = self.frame_size.max(top);
    }

    /// The temporaries from `first` up.
    fn window_from(&self, first: Slot) -> SlotRange {
        SlotRange { first, count: self.top - first }
    }

    /// Emits an instruction that pops the temporaries from `first` up, and sends its result to `place`.
    fn emit_into(
        &mut self,
        first: Slot,
        place: Destination,
        site: SiteId,
        instr: impl FnOnce(Slot) -> Instr,
    ) {
        if let Destination::Variable(slot) = place {
            self.top = first;
            return self.emit(instr(slot), site);
        }
        self.set_top(first + 1);
        self.emit(instr(first), site);
        self.move_to(Input::Temporary(first), place);
    }

    /// Sends a value to `place`. A temporary must be the top one.
    fn move_to(&mut self, value: Input, place: Destination) {
        if let Input::Temporary(first) = value {
            match place {
                Destination::Top => return,
                Destination::Nowhere => self.emit(Instr::Drop(SlotRange { first, count: 1 }), None),
                Destination::Variable(_) | Destination::Return => {}
            }
            self.top = first;
        }
        match place {
            Destination::Nowhere => {}
            Destination::Variable(to) => self.emit(Instr::Move { to, from: value }, None),
            Destination::Top => {
                self.emit(Instr::Move { to: self.top, from: value }, None);
                self.set_top(self.top + 1);
            }
            Destination::Return => {
                self.emit(Instr::Return { value, temporaries: self.top - self.variables }, None)
            }
        }
    }
}
