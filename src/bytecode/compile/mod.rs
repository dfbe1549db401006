//! From the resolved tree to instructions.

mod control;
mod expression;

use super::instr::{Address, Input, Instr, Layout, Unit, Window};
use crate::ir::{Function, SiteId, Slot};

pub(super) fn compile(functions: &[Function]) -> Unit {
    let mut unit = Unit::default();
    for function in functions {
        let (start, variables) = (unit.instrs.len(), function.slot_names.len() as u32);
        let mut compiler = Compiler {
            unit: &mut unit,
            variables,
            top: variables,
            frame_size: variables,
            labels: Vec::new(),
            loops: Vec::new(),
        };
        compiler.expr(&function.body, Place::Return);
        let Compiler { labels, frame_size, .. } = compiler;
        for target in unit.instrs[start..].iter_mut().filter_map(Instr::target_mut) {
            *target = labels[*target as usize];
        }
        unit.chunks.push(Layout {
            addresses: start as Address..unit.instrs.len() as Address,
            variables,
            frame_size,
        });
    }
    unit
}

/// Where an expression's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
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
    unit: &'a mut Unit,
    variables: u32,
    /// The slot of the next temporary.
    top: Slot,
    frame_size: u32,
    labels: Vec<Address>,
    loops: Vec<control::OpenLoop>,
}

impl Compiler<'_> {
    fn emit(&mut self, instr: Instr, site: impl Into<Option<SiteId>>) {
        self.unit.instrs.push(instr);
        self.unit.sites.push(site.into());
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    fn mark(&mut self, label: Label) {
        self.labels[label as usize] = self.unit.instrs.len() as Address;
    }

    fn set_top(&mut self, top: Slot) {
        self.top = top;
        self.frame_size = self.frame_size.max(top);
    }

    /// The temporaries from `first` up.
    fn window_from(&self, first: Slot) -> Window {
        Window { first, count: self.top - first }
    }

    /// Emits an instruction that pops the temporaries from `first` up, and sends its result to `place`.
    fn produce(
        &mut self,
        first: Slot,
        place: Place,
        site: SiteId,
        instr: impl FnOnce(Slot) -> Instr,
    ) {
        if let Place::Variable(slot) = place {
            self.top = first;
            return self.emit(instr(slot), site);
        }
        self.set_top(first + 1);
        self.emit(instr(first), site);
        self.deliver(Input::Temporary(first), place);
    }

    /// Sends a value to `place`. A temporary must be the top one.
    fn deliver(&mut self, value: Input, place: Place) {
        if let Input::Temporary(first) = value {
            match place {
                Place::Top => return,
                Place::Nowhere => self.emit(Instr::Drop(Window { first, count: 1 }), None),
                Place::Variable(_) | Place::Return => {}
            }
            self.top = first;
        }
        match place {
            Place::Nowhere => {}
            Place::Variable(to) => self.emit(Instr::Move { to, from: value }, None),
            Place::Top => {
                self.emit(Instr::Move { to: self.top, from: value }, None);
                self.set_top(self.top + 1);
            }
            Place::Return => {
                self.emit(Instr::Return { value, abandoned: self.top - self.variables }, None)
            }
        }
    }
}
