//! From typed terms to Core.
//!
//! | X | Core |
//! |---|---|
//! | `a -> b` | `Lazy a ~> b` |
//! | a variable, a lazy field | `Lazy a`, unless it is bound to a function or known to be evaluated |
//! | `C a => t` | `C a ~> t`, where the dictionary is a strict record |
//! | `exists a. C a /\ t` | `exists a. {d0 : C a, value : Lazy t}` |
//! | `IO a` | a newtype of `{} -> Lazy a` |
//! | `ST s a` | a newtype of `Action s (Lazy a)` |
//! | `Int`, `Char`, `Double`, `Bool` | `Int`, `Int`, `Float`, `Bool` |
//!
//! No type variable ever stands for a `Lazy`, so no suspension holds another.
//!
//! It starts from `main`, and makes a top-level binding for whatever is mentioned.

mod actions;
mod calls;
mod casts;
mod comprehensions;
mod constants;
mod crossing;
mod dictionaries;
mod exceptions;
mod exports;
mod foreign;
mod full_laziness;
mod instances;
mod intrinsics;
mod literals;
mod marshalling;
mod packages;
mod patterns;
mod primitives;
mod sharing;
mod switches;
mod terms;
mod top_level;
mod types;
mod wholes;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_core::{self as core, TermKind, Var};
use sheer_source::Span;

pub use self::exports::{LAZY_LISTS, unit};
pub use self::marshalling::CONVERSIONS;
use self::top_level::{Key, TopBindings};
use crate::symbols::TyCon;
use crate::typed::{self, Assumption, Definition, Dict, Item, Local, Scope, Terms};
use crate::types::Package;
use crate::{Context, Extent};

/// A Core variable that holds one of X's values.
#[derive(Clone, Copy)]
enum Slot {
    Evaluated(Var),
    Suspended(Var),
}

/// What to do with a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Evaluate,
    /// It is an `IO` action: perform it, and give its result, which is suspended.
    Perform,
    /// The same for `ST`.
    PerformLocally,
}

struct Lowering<'a> {
    cx: Context<'a>,
    terms: Terms<'a>,
    typed: typed::Program<'a>,
    program: core::Program,
    /// Where the innermost call or choice was written, or else the current top-level binding.
    span: Span,
    top: TopBindings,
    dictionaries: instances::Dictionaries,
    types: types::Translation,

    slots: SecondaryMap<Local, Option<Slot>>,
    assumptions: FxHashMap<Assumption, core::Evidence>,
    /// The equality constraints that the current cast uses.
    equalities: Vec<(Dict, core::Evidence)>,
    packages: FxHashMap<Package, Var>,
    /// The scopes around this term, each with what has floated to its start.
    floats: Vec<(Scope, Vec<packages::FloatBind>)>,
    /// The matches around this term, each with the jumps to what comes after its current row.
    exits: Vec<(core::JoinPoint, Vec<core::Term>)>,
    /// The calls that full laziness looks at, and whether the current module has it.
    calls: FxHashMap<core::Term, full_laziness::Call>,
    is_fully_lazy: bool,
}

/// The program that performs `main`.
pub fn program(typed: typed::Program<'_>, extent: Extent) -> core::Program {
    let mut lowering = Lowering::new(typed);
    let result = lowering.top_level(Key::Main, "_");
    let body = lowering.term_in(lowering.typed.main, Mode::Perform);
    if extent == Extent::Everything {
        lowering.mention_everything();
    }
    let unit = lowering.program.unit(Span::NONE);
    let body = lowering.program.let_in(result, body, unit, Span::NONE);
    lowering.into_program(body)
}

impl<'a> Lowering<'a> {
    /// The program that is `body`, inside all that it needs.
    fn into_program(mut self, body: core::Term) -> core::Program {
        loop {
            match self.top.start_next() {
                Some(key) => self.define(key),
                None if self.extend_dictionaries() => {}
                None => break,
            }
        }
        self.finish_dictionaries();
        if self.typed.tables.needs_matchable_kinds {
            // `c.left` of an arrow needs its synonym, whether or not a type mentions that.
            for tycon in [TyCon::ARROW, TyCon::ST_REF] {
                let ty = self.typed.types.con(tycon, &[]);
                self.ty(ty);
            }
        }
        self.define_data();
        self.program.make_imprecise();
        self.program.body = self.top.bind_around(&mut self.program, body);
        full_laziness::share(&mut self.program, &self.calls);
        self.program
    }

    fn new(typed: typed::Program<'a>) -> Self {
        Lowering {
            cx: typed.cx,
            terms: typed.terms,
            typed,
            program: core::Program::new(),
            span: Span::NONE,
            top: TopBindings::default(),
            dictionaries: instances::Dictionaries::default(),
            types: types::Translation::default(),
            slots: SecondaryMap::new(),
            assumptions: FxHashMap::default(),
            equalities: Vec::new(),
            packages: FxHashMap::default(),
            floats: Vec::new(),
            exits: Vec::new(),
            calls: FxHashMap::default(),
            is_fully_lazy: false,
        }
    }

    fn make(&mut self, kind: TermKind) -> core::Term {
        self.program.term(kind, self.span)
    }

    fn var(&mut self, var: Var) -> core::Term {
        self.make(TermKind::Var(var))
    }

    fn fresh(&mut self, name: &str) -> Var {
        self.program.fresh_temporary(name.trim_start())
    }

    /// The name of a local that the source does not have starts with a space.
    fn fresh_for(&mut self, local: Local) -> Var {
        match self.typed.tables.locals[local].name {
            name if name.starts_with(' ') => self.fresh(name),
            name => self.program.fresh_var(name),
        }
    }

    fn top_level(&mut self, key: Key, name: &str) -> Var {
        (self.top).mention(key, || self.program.fresh_var(name.trim_start()))
    }

    fn item(&mut self, item: Item) -> Slot {
        let symbols = self.cx.symbols;
        let var = match item {
            Item::Global(global) => self.top_level(Key::Item(item), symbols[global].name.name),
            Item::Implementation(instance, index) => {
                let method = symbols[self.cx.declarations[instance].class].functions[index];
                let name = format!("{}_{}", symbols[method].name.name, self.owner(instance));
                self.top_level(Key::Item(item), &name)
            }
        };
        terms::slot_for(self.typed.definitions[&item].term, var)
    }

    fn define(&mut self, key: Key) {
        self.is_fully_lazy = false;
        let (ty, value) = match key {
            Key::Main => return,
            Key::Item(item) => {
                let Context {
                    symbols,
                    declarations,
                    ..
                } = self.cx;
                let (span, module) = match item {
                    Item::Global(global) => (symbols[global].name.span, symbols[global].module),
                    Item::Implementation(instance, _) => {
                        (declarations[instance].span, declarations[instance].module)
                    }
                };
                (self.span, self.is_fully_lazy) = (span, symbols[module].is_fully_lazy);
                let Definition { ty, term } = self.typed.definitions[&item];
                match term.performed_once(self.cx.symbols) {
                    Some(action) => (self.lazy(ty), self.defer(action, ty)),
                    None => (self.bound_type(ty, term), self.bound(term)),
                }
            }
            Key::Floated(local) => {
                let (ty, term) = (
                    self.typed.tables.locals[local].ty,
                    self.floated_definition(local),
                );
                (self.bound_type(ty, term), self.bound(term))
            }

            Key::Package(package) => self.package_definition(package),
            Key::Dictionary(instance) => self.start_dictionary(instance),
            Key::Proxy(class) => self.start_proxy(class),
            Key::Typeable(ty) => self.start_typeable(ty),
            Key::Tag(ty) => self.fresh_tag(ty),
        };
        self.top.define(ty, value);
    }

    fn mention_everything(&mut self) {
        for item in self.cx.symbols.globals.keys().map(Item::Global) {
            if self.typed.definitions.contains_key(&item) {
                self.item(item);
            }
        }
        for instance in self.cx.declarations.instances.all.keys() {
            self.mention_instance(instance);
        }
    }
}
