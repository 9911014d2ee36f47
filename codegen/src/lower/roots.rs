//! Keeping the collector told of every pointer.
//!
//! A root is in a register, in its stack slot, or in both. It is stored only on a path that reaches
//! a safepoint, and only once: the collector keeps the slot up to date. After a call it is loaded
//! again only when it is next used. An allocation spills nothing unless it has to collect.

use super::{Lowerer, WORD_TYPE};
use cranelift_codegen::ir::{
    Inst, InstBuilder, StackSlot, StackSlotData, StackSlotKind, UserStackMapEntry, Value,
};
use rustc_hash::FxHashMap;
use sheer_ir::Var;
use sheer_runtime::abi::WORD;
use std::collections::BTreeMap;

/// Where a root is.
#[derive(Clone, Copy, PartialEq)]
pub struct Residence {
    pub register: Option<Value>,
    pub saved: bool,
}

impl Residence {
    pub const SAVED: Self = Self {
        register: None,
        saved: true,
    };

    pub fn fresh(value: Value) -> Self {
        Self {
            register: Some(value),
            saved: false,
        }
    }
}

pub type Roots = BTreeMap<Var, Residence>;

/// The stack slots. Roots whose live ranges do not overlap share one.
#[derive(Default)]
pub struct Slots {
    assigned: FxHashMap<Var, StackSlot>,
    /// Each slot, with the last position at which any of its roots is live.
    busy_until: Vec<(StackSlot, u32)>,
}

impl Lowerer<'_> {
    pub(super) fn spill_slot(&mut self, var: Var) -> StackSlot {
        let Slots {
            assigned,
            busy_until,
        } = &mut self.slots;
        *assigned.entry(var).or_insert_with(|| {
            let range = self
                .liveness
                .range(var)
                .expect("a root that is saved is live");
            if let Some((slot, until)) = busy_until.iter_mut().find(|slot| slot.1 < *range.start())
            {
                *until = *range.end();
                return *slot;
            }
            let data = StackSlotData::new(StackSlotKind::ExplicitSlot, WORD as u32, 3);
            let slot = self.builder.create_sized_stack_slot(data);
            busy_until.push((slot, *range.end()));
            slot
        })
    }

    fn spill(&mut self, var: Var, residence: Residence) {
        if let (Some(value), false) = (residence.register, residence.saved) {
            let slot = self.spill_slot(var);
            self.builder.ins().stack_store(WORD_TYPE, value, slot, 0);
        }
    }

    fn reload(&mut self, var: Var) -> Value {
        let slot = self.spill_slot(var);
        self.builder.ins().stack_load(WORD_TYPE, WORD_TYPE, slot, 0)
    }

    pub(super) fn in_register(&mut self, var: Var) -> Value {
        let residence = self.roots[&var];
        residence.register.unwrap_or_else(|| {
            let value = self.reload(var);
            self.roots.insert(
                var,
                Residence {
                    register: Some(value),
                    ..residence
                },
            );
            value
        })
    }

    /// Leaves a root in its slot alone.
    pub(super) fn evict(&mut self, var: Var) {
        self.spill(var, self.roots[&var]);
        self.roots.insert(var, Residence::SAVED);
    }

    /// Emits a call that may collect. Only the roots that are needed after it may still be listed.
    pub(super) fn safepoint(&mut self, call: impl FnOnce(&mut Self) -> Inst) -> Inst {
        let live: Vec<Var> = self.roots.keys().copied().collect();
        live.iter().for_each(|&var| self.evict(var));
        let inst = call(self);
        let named = self.named_roots();
        let slots: Vec<_> = live.into_iter().map(|var| self.spill_slot(var)).collect();
        for slot in slots.into_iter().chain(named) {
            let (ty, offset) = (WORD_TYPE, 0);
            let entry = UserStackMapEntry { ty, slot, offset };
            self.builder
                .func
                .dfg
                .append_user_stack_map_entry(inst, entry);
        }
        inst
    }

    /// Emits a call that collects, where `condition` holds, and leaves every root as it was.
    /// Returns `value`, or what `retry` computes in its residence after the call.
    pub(super) fn rare_safepoint(
        &mut self,
        condition: Value,
        value: Value,
        call: impl FnOnce(&mut Self) -> Inst,
        retry: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let before = self.roots.clone();
        let held = before
            .iter()
            .filter_map(|(&var, residence)| Some((var, residence.register?)));
        let (vars, mut values): (Vec<Var>, Vec<Value>) = held.unzip();
        values.push(value);
        let merged = self.on_condition(condition, true, &values, |this| {
            this.safepoint(call);
            let mut values: Vec<Value> = vars.iter().map(|&var| this.reload(var)).collect();
            values.push(retry(this));
            values
        });
        self.roots = before;
        for (var, &value) in vars.iter().zip(&merged) {
            self.roots
                .entry(*var)
                .and_modify(|residence| residence.register = Some(value));
        }
        merged[vars.len()]
    }
}
