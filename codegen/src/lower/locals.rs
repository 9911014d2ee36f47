//! Keeping track, for a debugger, of each instruction's place in the source and of the variables there.
//!
//! A variable has a stack slot of its own, which the collector updates for as long as it is in scope.

use super::{Lowerer, WORD_TYPE};
use crate::debug::Site;
use cranelift_codegen::ir::{
    InstBuilder, SourceLoc, StackSlot, StackSlotData, StackSlotKind, Value,
};
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Binder, Local};
use sheer_runtime::abi::WORD;
use sheer_source::Span;
use std::iter;

/// What lowering a function has found out.
#[derive(Default)]
pub struct Locations {
    /// What each of its instructions' source locations is the index of.
    pub sites: Vec<Site>,
    /// Its variables in order, each with its slot if its value is kept.
    pub locals: Vec<(Local, Option<StackSlot>)>,
    pub(super) current: Site,
    captured: Vec<Local>,
    roots: FxHashMap<Local, StackSlot>,
}

impl Lowerer<'_> {
    /// Says which term the next instructions come from. Without one, they go with the last.
    pub(super) fn locate(&mut self, span: Option<Span>) {
        if let Some(span) = span.filter(|&span| self.shared.locates && span != Span::NONE) {
            self.locations.current.start = Some(span.start);
            self.mark_site();
        }
    }

    pub(super) fn enter_scope(&mut self, scope: Option<Local>) {
        if std::mem::replace(&mut self.locations.current.scope, scope) != scope {
            self.mark_site();
        }
    }

    fn mark_site(&mut self) {
        let Locations { sites, current, .. } = &mut self.locations;
        self.builder.set_srcloc(SourceLoc::new(sites.len() as u32));
        sites.push(*current);
    }

    pub(super) fn name(&mut self, local: Local, value: Option<(Atom, Value)>) {
        let slot = value.map(|(atom, value)| {
            let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, WORD as u32, 3);
            let slot = self.builder.create_sized_stack_slot(slot);
            self.builder.ins().stack_store(WORD_TYPE, value, slot, 0);
            if atom.var().is_some_and(|var| self.program.is_root(var)) {
                self.locations.roots.insert(local, slot);
            }
            slot
        });
        self.locations.locals.push((local, slot));
        match self.program.source.locals[local].binder {
            Binder::Closure => self.locations.captured.push(local),
            Binder::Parameter | Binder::Body => self.enter_scope(Some(local)),
        }
    }

    /// The slots of the variables in scope that may hold pointers.
    pub(super) fn named_roots(&self) -> Vec<StackSlot> {
        let (locations, locals) = (&self.locations, &self.program.source.locals);
        let scope = iter::successors(locations.current.scope, |&local| locals[local].outer);
        let visible = scope.chain(locations.captured.iter().copied());
        (visible.filter_map(|local| locations.roots.get(&local).copied())).collect()
    }
}
