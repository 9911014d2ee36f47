//! From typed terms to Core. It assumes that inference found no error.
//!
//! | X | Core |
//! |---|---|
//! | `a -> b` | `Lazy a ~> b` |
//! | a variable, a lazy field | `Lazy a`, unless it is bound to a function or known to be evaluated |
//! | `C a => t` | `C a ~> t`, where the dictionary is a strict record |
//! | `exists a. C a /\ t` | `exists a. {d0 : C a, value : Lazy t}` |
//! | `IO a` | a newtype of `{} -> Lazy a` |
//! | `Int`, `Char`, `Double`, `Bool` | `Int`, `Int`, `Float`, `Bool` |
//!
//! No type variable ever stands for a `Lazy`, so no suspension holds another.
//!
//! This file keeps the top-level items. It starts from `main`, makes an item for whatever is
//! mentioned, and at the end puts them in the order of their dependencies.

mod calls;
mod casts;
mod dictionaries;
mod instances;
mod intrinsics;
mod literals;
mod packages;
mod patterns;
mod resolve;
mod switches;
mod terms;
mod types;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_core::{self as core, Binding, Program, TermKind, Type, Var};
use sheer_source::{Diagnostic, File, Span};

pub use resolve::{Resolver, Spine};

use crate::checker::Checker;
use crate::entities::{Definition, Global, Instance, TyCon};
use crate::typed::{Assumption, Local, Package, Scope, TermRef};
use crate::types::{Ty, TyVar};
use crate::{Extent, Outcome, graph};

/// A Core variable that holds one of X's values.
#[derive(Clone, Copy)]
enum Place {
    Evaluated(Var),
    Suspended(Var),
}

/// What to do with a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Evaluate,
    /// It is an action: perform it, and give its result, which is suspended.
    Perform,
}

/// What a top-level item defines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Main,
    Global(Global),
    Dictionary(Instance),
    /// Makes a dictionary of that class from a suspended one.
    Proxy(TyCon),
    Package(Package),
    Floated(Local),
    UnreadInput,
}

struct Item {
    key: Key,
    var: Var,
    /// Its type and its right side, once it is lowered.
    definition: Option<(Type, core::Term)>,
    uses: Vec<usize>,
    /// In a recursive group, it comes after those of lower rank, which it may read at once.
    rank: usize,
}

struct Lowering<'c, 'a> {
    checker: &'c mut Checker<'a>,
    resolver: Resolver,
    program: Program,
    /// Where the innermost call or choice was written, or else the current item.
    span: Span,

    items: Vec<Item>,
    item_of: FxHashMap<Key, usize>,
    current: usize,
    dictionaries: instances::Dictionaries,

    types: FxHashMap<Ty, Type>,
    type_vars: FxHashMap<TyVar, core::TypeVar>,
    data: FxHashMap<TyCon, core::Data>,
    /// The types that have been mentioned, in order.
    mentioned: Vec<TyCon>,

    places: SecondaryMap<Local, Option<Place>>,
    assumptions: FxHashMap<Assumption, core::Evidence>,
    packages: FxHashMap<Package, Var>,
    /// The homes around this term, each with what is to be bound at its start.
    homes: Vec<(Scope, Vec<packages::Resident>)>,
    /// The matches around this term, each with the jumps to what comes after its current row.
    exits: Vec<(core::JoinPoint, Vec<core::Term>)>,
    /// Where each line of a file starts.
    lines: FxHashMap<File, Vec<usize>>,
}

/// The program that performs `main`. An error is a fault of the library.
pub fn lower<'a>(checker: &mut Checker<'a>, main: TermRef<'a>, extent: Extent) -> Outcome<Program> {
    let mut lowering = Lowering::new(checker);
    let result = lowering.item(Key::Main, "_");
    let body = lowering.term_in(main, Mode::Perform);
    if extent == Extent::Everything {
        lowering.mention_everything();
    }
    let mut done = 1;
    while done < lowering.items.len() || lowering.extend_dictionaries() {
        if done < lowering.items.len() {
            lowering.define(done);
            done += 1;
        }
    }
    lowering.finish_dictionaries();
    lowering.define_data();
    let unit = lowering.program.unit(Span::NONE);
    let body = lowering.program.let_in(result, body, unit, Span::NONE);
    lowering.program.body = lowering.bind_items(body);
    lowering
        .resolver
        .fault
        .map_or(Ok(lowering.program), Err::<_, Diagnostic>)
}

impl<'c, 'a> Lowering<'c, 'a> {
    fn new(checker: &'c mut Checker<'a>) -> Self {
        Lowering {
            resolver: Resolver::new(checker),
            checker,
            program: Program::new(),
            span: Span::NONE,
            items: Vec::new(),
            item_of: FxHashMap::default(),
            current: 0,
            dictionaries: instances::Dictionaries::default(),
            types: FxHashMap::default(),
            type_vars: FxHashMap::default(),
            data: FxHashMap::default(),
            mentioned: Vec::new(),
            places: SecondaryMap::new(),
            assumptions: FxHashMap::default(),
            packages: FxHashMap::default(),
            homes: Vec::new(),
            exits: Vec::new(),
            lines: FxHashMap::default(),
        }
    }

    fn make(&mut self, kind: TermKind) -> core::Term {
        self.program.term(kind, self.span)
    }

    fn var(&mut self, var: Var) -> core::Term {
        self.make(TermKind::Var(var))
    }

    fn fresh(&mut self, name: &str) -> Var {
        self.program.fresh_var(name.trim_start())
    }

    /// The variable of an item, which the current one is noted to use.
    fn item(&mut self, key: Key, name: &str) -> Var {
        let index = *self.item_of.entry(key).or_insert(self.items.len());
        if index == self.items.len() {
            let var = self.fresh(name);
            self.items.push(Item {
                key,
                var,
                definition: None,
                uses: Vec::new(),
                rank: 0,
            });
        }
        self.items[self.current].uses.push(index);
        self.items[index].var
    }

    fn global(&mut self, global: Global) -> Place {
        let var = self.item(Key::Global(global), self.checker.globals[global].name.name);
        terms::place_for(self.resolver.definition(self.checker, global), var)
    }

    fn define(&mut self, index: usize) {
        self.current = index;
        self.items[index].definition = Some(match self.items[index].key {
            Key::Main => unreachable!("it is lowered first"),
            Key::Global(global) => {
                self.span = self.checker.globals[global].name.span;
                let term = self.resolver.definition(self.checker, global);
                let ty = self.resolver.type_of(self.checker, global);
                (self.bound_type(ty, term), self.bound(term))
            }
            Key::Floated(local) => {
                let info = self.checker.locals[local];
                let term = self.floated_definition(local);
                (self.bound_type(info.ty, term), self.bound(term))
            }
            Key::UnreadInput => self.unread_input(),
            Key::Package(package) => self.package_definition(package),
            Key::Dictionary(instance) => self.start_dictionary(instance),
            Key::Proxy(class) => self.start_proxy(class),
        });
    }

    fn mention_everything(&mut self) {
        for global in self.checker.globals.keys() {
            let definition = self.checker.globals[global].definition;
            match definition {
                Definition::Value(_) | Definition::Selector(_)
                    if self.checker.type_of(global).is_ok() =>
                {
                    self.global(global);
                }
                Definition::Value(_) => drop(self.resolver.type_of(self.checker, global)),
                _ => {}
            }
        }
        for instance in self.checker.instances.keys() {
            self.mention_instance(instance);
        }
    }

    /// `body` inside the items, each group of which is inside those that it uses.
    fn bind_items(&mut self, mut body: core::Term) -> core::Term {
        let uses: Vec<_> = self
            .items
            .iter_mut()
            .map(|item| std::mem::take(&mut item.uses))
            .collect();
        for mut component in graph::components(&uses).into_iter().rev() {
            component
                .members
                .sort_by_key(|&index| self.items[index].rank);
            let binding = |&index: &usize| {
                let (var, (ty, value)) = (self.items[index].var, self.items[index].definition?);
                Some(Binding { var, ty, value })
            };
            let bindings: Vec<_> = component.members.iter().filter_map(binding).collect();
            let Some(&Binding { var, value, .. }) = bindings.first() else {
                continue;
            };
            let kind = match component.is_recursive {
                true => TermKind::LetRec { bindings, body },
                false => TermKind::Let { var, value, body },
            };
            body = self.program.term(kind, self.program.span(value));
        }
        body
    }
}
