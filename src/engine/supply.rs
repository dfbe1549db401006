//! Gives a run the host's lists and maps, and the library's definitions, that its script names.
//!
//! A thread keeps one copy of each such list, and lends it to one run at a time. A run that may have
//! changed it, or let a part of it out, keeps it, and the next run is lent a new one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::host::{Definition, Supplied};
use super::shelf::{self, Key, Loan};
use super::{Config, Data, Value};
use crate::error::Result;
use crate::ir::Slot;
use crate::limits::Limits;
use crate::resolve::Resolved;
use crate::value::heap;
use crate::value::{self, Run, Stack};

/// Room above the variables, so that a short formula's stack need not grow.
const SLOTS_FOR_ARGUMENTS: usize = 4;

/// What one run has been given. It must outlive every use of those values.
pub(super) struct Supply<'a> {
    config: &'a Config,
    run: &'a Run<'a>,
    /// Most runs are given nothing, and so have nothing to clear up.
    given: Option<Box<Given>>,
}

#[derive(Default)]
struct Given {
    values: BTreeMap<usize, value::Value>,
    loans: Vec<(Key, Loan)>,
}

impl<'a> Supply<'a> {
    #[inline(always)]
    pub fn new(config: &'a Config, run: &'a Run<'a>) -> Supply<'a> {
        Supply { config, run, given: None }
    }

    /// A stack for the top level, with what it `needs` in it but not yet its variables.
    #[inline(always)]
    pub fn frame(&mut self, resolved: &Resolved, needs: &[(Slot, usize)]) -> Result<Stack> {
        let length = resolved.top_level().slot_names.len() + SLOTS_FOR_ARGUMENTS;
        let mut stack = Stack::with_slots(length, self.run)?;
        for (slot, index) in needs {
            stack.slots[*slot as usize] = self.value(*index)?;
        }
        Ok(stack)
    }

    pub fn value(&mut self, index: usize) -> Result<value::Value> {
        if let Some(value) = self.given.get_or_insert_default().values.get(&index) {
            return Ok(value.clone());
        }
        let (config, run) = (self.config, self.run);
        let value = match &config.host.supplied[index] {
            Supplied::Data(data) => self.lend(data)?,
            Supplied::Definition(definition) => run.with_stack_room(|| self.define(definition))?,
        };
        self.given.get_or_insert_default().values.insert(index, value.clone());
        Ok(value)
    }

    pub fn define(&mut self, definition: &Definition) -> Result<value::Value> {
        let mut stack = self.frame(&definition.resolved, &definition.needs)?;
        self.config.execute(&shelf::instance(&definition.resolved), &mut stack, self.run)?;
        let value = std::mem::take(&mut stack.slots[definition.slot as usize]);
        stack.recycle();
        Ok(value)
    }

    fn lend(&mut self, data: &Arc<Data>) -> Result<value::Value> {
        let key = (Arc::as_ptr(data).addr(), self.config.settings.arithmetic as u8);
        let loan = shelf::take(key).map_or_else(|| self.copy(data), Ok)?;
        let value = loan.value.clone();
        self.run.heap.begin_loan();
        self.given.get_or_insert_default().loans.push((key, loan));
        Ok(value)
    }

    /// No run pays for the copy, or the first on each thread would meet its limits sooner.
    #[cold]
    fn copy(&self, data: &Arc<Data>) -> Result<Loan> {
        shelf::sweep();
        let limits = Limits::default().integer_bits(self.config.limits.integer_bits);
        let (value, bytes) = self.run.heap.exempting(|| {
            Value::from(&**data)
                .into_run(&self.config.start_run_with(limits.memory_bytes(usize::MAX)), false)
        });
        let value = value?;
        heap::mark_lent(&value, true);
        Ok(Loan { owner: Arc::downgrade(data), value, bytes })
    }
}

impl Drop for Supply<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let Some(given) = self.given.take() else { return };
        for (key, loan) in given.loans {
            if self.run.heap.loans_are_intact() {
                shelf::put_back(key, loan);
            } else {
                heap::mark_lent(&loan.value, false);
                self.run.heap.count(loan.bytes);
            }
        }
    }
}
