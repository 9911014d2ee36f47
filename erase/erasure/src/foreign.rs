//! Calling C.
//!
//! In a program that C can call, any call of C but a `leaf` may come back in and collect. So what
//! such a call is lent must not move: its text is copied, and all the program's bytes are pinned.

use super::Eraser;
use super::builder::Destination;
use super::primitives::ZERO;
use sheer_core::{BuiltinTag, CType, Checked, Entity, Foreign, TermKind};
use sheer_ir::{Atom, Atoms, Comparison, Op, Rep, Service, Var, atoms};
use sheer_source::Diagnostic;
use std::sync::Arc;

/// What a program's declarations mean for all its calls of C.
#[derive(Clone, Copy, Default)]
pub struct Border {
    /// Whether it has an export or a callback.
    is_called: bool,
    /// Whether it has a callback, whose exception waits for the end of the call that it was in.
    has_callbacks: bool,
    /// Whether it lends bytes to a function that is not a `leaf`.
    lends_bytes: bool,
}

impl Border {
    pub fn of(checked: &Checked) -> Self {
        let mut border = Self::default();
        for term in checked.terms() {
            if let TermKind::Foreign(foreign) = &checked.program()[term] {
                border.add(foreign);
            }
        }
        border
    }

    fn add(&mut self, foreign: &Foreign) {
        let may_call_back = !foreign.exported && !foreign.is_leaf;
        self.is_called |= foreign.exported;
        self.has_callbacks |= foreign.exported && foreign.entity == Entity::Pointer;
        self.lends_bytes |= may_call_back && foreign.params.contains(&CType::Buffer);
        foreign.pointers.iter().for_each(|it| self.add(it));
    }

    /// The service that makes the program's bytes.
    pub fn bytes_maker(self) -> Service {
        match self.is_called && self.lends_bytes {
            true => Service::PinnedBytes,
            false => Service::BytesMake,
        }
    }
}

impl Eraser<'_> {
    /// A `#foreign` applied to all its arguments.
    pub(super) fn foreign(&mut self, foreign: &Foreign, given: &[Atom]) -> Atom {
        let index = self.declare(foreign);
        match foreign.entity {
            _ if foreign.exported => self.export(foreign, index, given[0]),
            Entity::Address => self.emit(Op::Address(index), &[]),
            _ => self.call_c(foreign, index, given),
        }
    }

    fn declare(&mut self, foreign: &Foreign) -> u32 {
        let declared = &mut self.program.foreign;
        if let Some(index) = declared.iter().position(|other| **other == *foreign) {
            return index as u32;
        }
        let clashes = |other: &Arc<Foreign>| {
            other.name == foreign.name
                && (other.exported || foreign.exported)
                && [other, foreign].map(|it| it.entity) == [Entity::Function; 2]
        };
        if declared.iter().any(clashes) {
            let name = &foreign.name;
            let title = format!("`{name}` is exported, and is also declared in another way");
            self.error = Some(Diagnostic::error(title).at(self.span));
        }
        declared.push(foreign.clone().into());
        declared.len() as u32 - 1
    }

    fn call_c(&mut self, foreign: &Foreign, index: u32, given: &[Atom]) -> Atom {
        let reenters = self.border.is_called && !foreign.is_leaf;
        let (address, given) = given.split_at(usize::from(foreign.entity == Entity::Pointer));
        let (mut args, mut callbacks) = (Atoms::from(address), Vec::new());
        for (&ty, &value) in foreign.params.iter().zip(given) {
            args.push(match ty {
                CType::String if reenters => {
                    self.emit(Op::Runtime(Service::PinnedString), &[value])
                }
                CType::String => {
                    let end = self.text(b"\0");
                    self.emit(Op::Runtime(Service::TextAppend), &[value, end])
                }
                CType::Function(pointer) => {
                    let callback = self.foreign(&foreign.pointers[usize::from(pointer)], &[value]);
                    callbacks.push(callback);
                    callback
                }
                _ => self.unboxed(ty, value),
            });
        }
        let result = foreign.result;
        let call = Op::Foreign {
            index,
            result,
            reenters,
        };
        let given = self.emit(call, &args);
        // A string may lie inside an argument, so it is copied before anything else can collect.
        let value = self.of_c(foreign, result, given);
        callbacks.into_iter().for_each(|it| self.release(it));
        if reenters && self.border.has_callbacks {
            self.raise_if_postponed();
        }
        if result == CType::NullableString {
            let is_string = self.differ(given, ZERO);
            self.require(is_string, BuiltinTag::NotFound);
        }
        value
    }

    fn release(&mut self, callback: Atom) {
        let release = "void sheer_release(void *)".parse();
        self.foreign(&release.expect("Sheer provides it"), &[callback]);
    }

    fn raise_if_postponed(&mut self) {
        let has_raised = self.emit(Op::Runtime(Service::HasPostponed), &[]);
        let is_fine = self.emit(Op::Compare(Comparison::Same), &[has_raised, ZERO]);
        self.unless(is_fine, |this| {
            let exception = this.emit(Op::Runtime(Service::TakePostponed), &[]);
            this.caught.extend(exception.var());
            this.raise(exception);
        });
    }

    pub(super) fn unboxed(&mut self, ty: CType, value: Atom) -> Atom {
        match Rep::of_c(ty).box_shape() {
            Some(shape) => self.emit(Op::Field(shape, 0), &[value]),
            None => value,
        }
    }

    /// What the program sees of a result of `foreign`, or of an argument that is not a buffer.
    pub(super) fn of_c(&mut self, foreign: &Foreign, ty: CType, value: Atom) -> Atom {
        match (ty, Rep::of_c(ty).box_shape()) {
            (_, Some(shape)) => self.emit(Op::Construct(shape), &[value]),
            (CType::Void, _) => ZERO,
            (CType::String | CType::NullableString, _) => {
                self.emit(Op::Runtime(Service::TextFromC), &[value])
            }
            (CType::Function(pointer), _) => {
                self.function_at(&foreign.pointers[usize::from(pointer)], value)
            }
            _ => value,
        }
    }

    /// A function that calls the one at an address.
    fn function_at(&mut self, pointer: &Foreign, address: Atom) -> Atom {
        let params: Vec<Var> = (1..pointer.arity()).map(|_| self.fresh(Rep::Any)).collect();
        let args = [&[address], &atoms(&params)[..]].concat();
        self.closure(params, |this| {
            let result = this.foreign(pointer, &args);
            this.deliver(result, Destination::Return);
        })
    }
}
