//! Following paths through the bytecode, with a version of the code for each set of known kinds.

use cranelift_codegen::ir::{InstBuilder, Value};

use super::{Facts, Flow, Path, State, Translator};
use crate::bytecode::instr::Address;
use crate::ir::Slot;
use crate::jit::profile::{self, Kind};

/// Beyond this many versions at one address, a new one assumes only what they all share.
const MOST_VERSIONS: usize = 4;

impl Translator<'_, '_> {
    /// Fills every block that is waiting, and those that they lead to.
    pub(super) fn finish(&mut self) {
        while let Some(Path { block, state, at, is_fallback }) = self.pending.pop() {
            self.builder.switch_to_block(block);
            (self.state, self.at) = (state, at);
            if is_fallback { self.fill_fallback() } else { self.follow() }
        }
        self.fill_exit_blocks();
    }

    /// Translates instructions until the path ends, or meets others.
    pub(super) fn follow(&mut self) {
        loop {
            self.fallback = None;
            let is_wanted = self.feedback(self.at).has_run || self.job.compiles_unseen;
            if !is_wanted || self.is_too_long() {
                return self.exit(self.at, true);
            }
            self.test_operands();
            if let Flow::Closed = self.specialised().unwrap_or_else(|| self.general()) {
                return;
            }
            let may_have_split = self.is_polymorphic(self.at);
            self.at += 1;
            if may_have_split
                || self.targets.contains(&self.at)
                || !self.region.addresses.contains(&self.at)
            {
                return self.goto(self.at);
            }
        }
    }

    /// Whether several paths may come out of an instruction that does not jump.
    fn is_polymorphic(&self, address: Address) -> bool {
        let feedback = self.feedback(address);
        self.needs_general(address) || feedback.operands.iter().any(|kinds| kinds.has_several())
    }

    /// Tests each operand of unknown kind for the kinds seen there. This path goes on with the
    /// first, and each of the others starts a path of its own.
    fn test_operands(&mut self) {
        let operands = profile::operands(self.instr(self.at));
        for (input, seen) in operands.into_iter().zip(self.feedback(self.at).operands) {
            let Some(slot) = input.slot().filter(|slot| self.kind_of(*slot).is_none()) else {
                continue;
            };
            let mut kinds = seen.specialised();
            let Some(first) = kinds.next() else { return };
            let others: Vec<Kind> = kinds.collect();
            let (holds, chosen) = (self.test_slot(slot, first), self.builder.create_block());
            self.branch_or_go_on(holds, chosen);
            for kind in others {
                let (holds, block) = (self.test_slot(slot, kind), self.builder.create_block());
                self.branch_or_go_on(holds, block);
                let mut state = self.state.clone();
                state.facts.insert(slot, kind);
                self.pending.push(Path { block, state, at: self.at, is_fallback: false });
            }
            let fallback = self.fallback();
            self.builder.ins().jump(fallback, &[]);
            self.go_on_in(chosen);
            self.state.facts.insert(slot, first);
        }
    }

    /// Translates the path where `condition` holds, which `path` must end, and goes on with the other.
    pub(super) fn side_path(&mut self, condition: Value, path: impl FnOnce(&mut Self)) {
        self.side_path_when(condition, true, path);
    }

    pub(super) fn side_path_when(
        &mut self,
        condition: Value,
        when: bool,
        path: impl FnOnce(&mut Self),
    ) {
        let [taken, other] = [(); 2].map(|()| self.builder.create_block());
        let (if_true, if_false) = if when { (taken, other) } else { (other, taken) };
        self.builder.ins().brif(condition, if_true, &[], if_false, &[]);
        let (state, fallback) = (self.state.clone(), self.fallback);
        self.go_on_in(taken);
        path(self);
        self.go_on_in(other);
        (self.state, self.fallback) = (state, fallback);
    }

    /// Ends the path with a jump to the version of `target` that suits what is known.
    pub(super) fn goto(&mut self, target: Address) {
        if !self.region.addresses.contains(&target) {
            return self.exit(target, false);
        }
        let mut facts = self.state.facts.clone();
        let live = &self.live[(target - self.region.addresses.start) as usize];
        for (slot, kind) in &mut facts {
            if *slot < self.variables && kind.is_scalar() && !live.contains(slot) {
                *kind = Kind::Scalar;
            }
        }
        let versions = self.versions.entry(target).or_default();
        let is_full = versions.len() >= MOST_VERSIONS;
        let specific = |facts: &Facts| facts.values().filter(|kind| **kind != Kind::Scalar).count();
        let best = (versions.iter())
            .filter(|(assumed, _)| implies(&facts, &assumed.facts))
            .max_by_key(|(assumed, _)| specific(&assumed.facts))
            .filter(|(assumed, _)| is_full || specific(&assumed.facts) == specific(&facts));
        let (state, block) = match best {
            Some(version) => version.clone(),
            None => {
                if is_full {
                    facts = versions.iter().fold(facts, |all, (it, _)| shared(&all, &it.facts));
                }
                let mut unstored = self.state.unstored.clone();
                // A borrowed reference is stored, since another path may bring a counted one.
                unstored.retain(|slot| {
                    matches!(facts.get(slot), Some(Kind::Float | Kind::Int | Kind::Bool))
                });
                let (state, block) = (State { facts, unstored }, self.builder.create_block());
                versions.push((state.clone(), block));
                self.pending.push(Path {
                    block,
                    state: state.clone(),
                    at: target,
                    is_fallback: false,
                });
                (state, block)
            }
        };
        self.store_temporaries_if(|slot| !state.unstored.contains(&slot));
        self.builder.ins().jump(block, &[]);
    }
}

fn implies(facts: &Facts, others: &Facts) -> bool {
    let covers =
        |wanted: Kind, kind: Kind| kind == wanted || wanted == Kind::Scalar && kind.is_scalar();
    others.iter().all(|(slot, wanted)| facts.get(slot).is_some_and(|kind| covers(*wanted, *kind)))
}

/// What holds whichever of the two holds.
fn shared(first: &Facts, second: &Facts) -> Facts {
    let common = |(slot, kind): (&Slot, &Kind)| match second.get(slot)? {
        other if other == kind => Some((*slot, *kind)),
        other => (kind.is_scalar() && other.is_scalar()).then_some((*slot, Kind::Scalar)),
    };
    first.iter().filter_map(common).collect()
}
