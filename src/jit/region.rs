//! The pieces of bytecode that are compiled as one: a function, or a loop.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::bytecode::instr::{Address, Input, Instr, LOOP_SLOTS, Module};
use crate::ir::{Function, Slot};

/// Longer code stays in the machine, though the loops within it may not.
pub(super) const MOST_INSTRUCTIONS: usize = 1000;

/// So does a function with a larger frame, since each call of it and each return is a lot of code.
const MOST_SLOTS: u32 = 512;

/// The longest function that is inlined.
const MOST_INLINED: usize = 32;

/// Enough for loops nested two deep. A slot that is wrongly thought dead only loses its register.
const LIVENESS_PASSES: usize = 4;

pub(super) struct Region {
    /// The index of the function that it is, or is a part of.
    pub function: usize,
    /// It is entered at the first, and left by going anywhere else.
    pub addresses: Range<Address>,
    /// Whether it is a function that native code can call, and so returns by itself.
    pub is_function: bool,
}

impl Region {
    /// Every function and loop that is short enough, in order of address.
    pub fn all(module: &Module) -> Vec<Region> {
        let mut regions = Vec::new();
        for (function, layout) in module.chunks.iter().enumerate() {
            let mut ends = BTreeMap::from([(layout.addresses.start, layout.addresses.end)]);
            for address in layout.addresses.clone() {
                let back = module.instrs[address as usize].target().filter(|to| *to <= address);
                ends.extend(back.map(|start| (start, address + 1)));
            }
            regions.extend(ends.into_iter().map(|(start, end)| Region {
                function,
                addresses: start..end,
                is_function: function > 0 && start == layout.addresses.start,
            }));
        }
        regions.retain(|region| {
            region.addresses.len() <= MOST_INSTRUCTIONS
                && !(region.is_function && module.chunks[region.function].frame_size > MOST_SLOTS)
        });
        regions
    }

    /// Whether a call of it costs much beside the function itself.
    pub fn is_short(&self) -> bool {
        self.addresses.len() <= MOST_INLINED
    }

    pub fn instrs<'a>(&self, module: &'a Module) -> &'a [Instr] {
        &module.instrs[self.addresses.start as usize..self.addresses.end as usize]
    }

    /// The slots whose kinds are tested once, on the way in.
    pub fn entry_slots(&self, module: &Module, function: &Function) -> Vec<Slot> {
        if self.is_function {
            let captures = function.captures.iter().map(|capture| capture.to);
            let parameters = 0..function.parameters.len() as Slot;
            return parameters.chain(captures).chain(function.self_slot).collect();
        }
        let (instrs, variables) = (self.instrs(module), module.chunks[self.function].variables);
        let used = instrs.iter().flat_map(|instr| reads(instr).chain(instr.output()));
        let mut slots: BTreeSet<Slot> = used.filter(|slot| *slot < variables).collect();
        if let [body @ .., Instr::Next { state, .. }] = instrs {
            let total = body.last().and_then(Instr::output);
            slots.extend(total.filter(|slot| *slot == state + LOOP_SLOTS));
            slots.insert(*state);
        }
        slots.into_iter().collect()
    }

    /// For each instruction, the slots that may be read from there on before they are written.
    pub fn live_slots(&self, module: &Module) -> Vec<BTreeSet<Slot>> {
        let instrs = self.instrs(module);
        let mut live = vec![BTreeSet::new(); instrs.len()];
        for _ in 0..LIVENESS_PASSES {
            for (at, instr) in instrs.iter().enumerate().rev() {
                let live_at = |at: Option<usize>| at.and_then(|at| live.get(at));
                let target = instr.target().and_then(|to| to.checked_sub(self.addresses.start));
                let mut slots: BTreeSet<Slot> =
                    live_at(target.map(|to| to as usize)).cloned().unwrap_or_default();
                slots
                    .extend(live_at(instr.falls_through().then_some(at + 1)).into_iter().flatten());
                instr.output().map(|slot| slots.remove(&slot));
                slots.extend(reads(instr));
                live[at] = slots;
            }
        }
        live
    }
}

fn reads(instr: &Instr) -> impl Iterator<Item = Slot> {
    let window = instr.window().into_iter().flat_map(|window| window.slots());
    instr.inputs().into_iter().filter_map(Input::slot).chain(window.map(|slot| slot as Slot))
}
