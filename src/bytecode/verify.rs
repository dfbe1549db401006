//! Checks what the machine relies on: slots within the frame, jumps within the chunk, and
//! temporaries pushed and popped in balance along every path.

use super::instr::{Address, ChunkLayout, Input, Instr, LOOP_SLOTS, Module, SlotRange};
use crate::builtins;
use crate::ir::{Literal, Slot};
use crate::value::Code;

type Checked<T = ()> = Result<T, &'static str>;

/// Gives the first fault, with its address.
pub(super) fn verify(module: &Module, code: &Code) -> Result<(), (Address, &'static str)> {
    for layout in &module.chunks {
        let start = layout.addresses.start;
        let mut top_at: Vec<Option<Slot>> = vec![None; layout.addresses.len()];
        let mut pending = vec![(start, start, layout.variables)];
        while let Some((from, address, top)) = pending.pop() {
            require(layout.addresses.contains(&address), "control leaves the chunk")
                .map_err(|fault| (from, fault))?;
            if let Some(earlier) = top_at[(address - start) as usize].replace(top) {
                require(earlier == top, "two paths arrive with different temporaries")
                    .map_err(|fault| (address, fault))?;
                continue;
            }
            let instr = &module.instrs[address as usize];
            let top = Frame { layout, code, top }.after(instr).map_err(|fault| (address, fault))?;
            pending.extend(instr.target().map(|target| (address, target, top)));
            if instr.falls_through() {
                pending.push((address, address + 1, top));
            }
        }
    }
    Ok(())
}

fn require(holds: bool, fault: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(fault) }
}

struct Frame<'a> {
    layout: &'a ChunkLayout,
    code: &'a Code,
    top: Slot,
}

impl Frame<'_> {
    /// The top of the temporaries once `instr` has run.
    fn after(mut self, instr: &Instr) -> Checked<Slot> {
        match (instr, instr.window()) {
            (Instr::DropBeneath(window), _) => {
                self.replace(SlotRange { count: window.count + 1, ..*window }, 1)?
            }
            (Instr::Builtin { .. }, Some(SlotRange { first, count: 1 }))
                if first < self.layout.variables => {}
            (_, Some(window)) => self.replace(window, 0)?,
            (_, None) => {}
        }
        instr.inputs().into_iter().rev().try_for_each(|input| self.read(input))?;
        match *instr {
            Instr::BeginCount { state, .. } => {
                self.replace(SlotRange { first: state, count: 2 }, LOOP_SLOTS)?
            }
            Instr::BeginItems { state } => {
                self.replace(SlotRange { first: state, count: 1 }, LOOP_SLOTS)?
            }
            Instr::Next { state, variable, .. } => {
                require(
                    self.layout.variables <= state && state + LOOP_SLOTS <= self.top,
                    "a loop has no state",
                )?;
                self.read(Input::Variable(variable))?;
            }
            Instr::Return { temporaries, .. } => {
                require(
                    self.top == self.layout.variables + temporaries,
                    "a statement has left a temporary behind",
                )?;
            }
            Instr::Closure { function, .. } => {
                let function = self.code.functions.get(function as usize).ok_or("no such chunk")?;
                function
                    .captures
                    .iter()
                    .try_for_each(|capture| self.read(Input::Variable(capture.from)))?;
            }
            Instr::Builtin { id, arguments, .. } => {
                require(
                    builtins::get(id).can_be_given(arguments.count as usize),
                    "a builtin gets the wrong arguments",
                )?;
            }
            _ => {}
        }
        if let Some(first) = instr.output().filter(|slot| *slot >= self.layout.variables) {
            self.replace(SlotRange { first, count: 0 }, 1)?;
        }
        Ok(self.top)
    }

    fn read(&mut self, input: Input) -> Checked {
        match input {
            Input::Variable(slot) => require(slot < self.layout.variables, "no such variable"),
            Input::Temporary(first) => self.replace(SlotRange { first, count: 1 }, 0),
            Input::Literal(Literal::Constant(index)) => {
                require((index as usize) < self.code.constants.len(), "no such constant")
            }
            Input::Literal(_) => Ok(()),
        }
    }

    /// Pops `popped`, which must be the top temporaries, and pushes `pushed` new ones.
    fn replace(&mut self, popped: SlotRange, pushed: u32) -> Checked {
        let is_top =
            popped.first >= self.layout.variables && popped.first + popped.count == self.top;
        require(is_top, "a temporary is used out of order")?;
        self.top = popped.first + pushed;
        require(self.top <= self.layout.frame_size, "a temporary lies outside the frame")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bytecode::instr::Jump;
    use crate::error::Source;

    const ONE: Input = Input::Literal(Literal::Int(1));
    const RETURN: Instr = Instr::Return { value: ONE, temporaries: 0 };

    /// The fault in a chunk with one variable and one temporary.
    fn fault(instrs: &[Instr]) -> Option<&'static str> {
        let layout =
            ChunkLayout { addresses: 0..instrs.len() as Address, variables: 1, frame_size: 2 };
        let module = Module { instrs: instrs.to_vec(), sites: Vec::new(), chunks: vec![layout] };
        let code = Code::new(Source::new(None, ""), Vec::new(), Vec::new(), Default::default());
        verify(&module, &code).err().map(|(_, fault)| fault)
    }

    #[test]
    fn each_kind_of_fault_is_found() {
        let push = |to| Instr::Move { to, from: ONE };
        let jump = |target| Instr::Jump(Jump { target, iteration: None });
        let read = |from| Instr::Move { to: 0, from };
        assert_eq!(fault(&[push(1), read(Input::Temporary(1)), RETURN]), None);
        assert_eq!(fault(&[push(0)]), Some("control leaves the chunk"));
        assert_eq!(fault(&[jump(7)]), Some("control leaves the chunk"));
        assert_eq!(fault(&[push(1), jump(0)]), Some("two paths arrive with different temporaries"));
        assert_eq!(fault(&[push(1), RETURN]), Some("a statement has left a temporary behind"));
        assert_eq!(fault(&[push(1), push(2), RETURN]), Some("a temporary lies outside the frame"));
        assert_eq!(
            fault(&[read(Input::Temporary(1)), RETURN]),
            Some("a temporary is used out of order")
        );
        assert_eq!(fault(&[read(Input::Variable(1)), RETURN]), Some("no such variable"));
        assert_eq!(
            fault(&[read(Input::Literal(Literal::Constant(0))), RETURN]),
            Some("no such constant")
        );
        assert_eq!(fault(&[Instr::Closure { to: 0, function: 3 }, RETURN]), Some("no such chunk"));
        assert_eq!(
            fault(&[Instr::Next { state: 1, variable: 0, body: 0 }, RETURN]),
            Some("a loop has no state")
        );
    }
}
