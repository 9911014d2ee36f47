//! A whole typed program, and the tables that its terms point into.

use bumpalo::Bump;
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_source::Span;

use super::{
    Argument, Chain, Dict, Equation, Evidence, Group, Local, Match, Param, Scope, Specialisations,
    Term, TermRef, Terms,
};
use crate::Context;
use crate::declare::Instance;
use crate::resolved::Matches;
use crate::symbols::{Global, Role};
use crate::types::{Package, Ty, Types};

/// The base's functions that a later stage may call though the program does not mention them.
pub const SUPPORT: &[&str] = &["unpackOnto", "++", "concatMap'List"];

/// It is closed: whatever a definition may come to call has a definition too.
pub struct Program<'a> {
    pub cx: Context<'a>,
    pub terms: Terms<'a>,
    pub types: Types<'a>,
    pub tables: Tables<'a>,
    pub specialisations: Specialisations,
    /// See "Catching" in `calls.rs`.
    pub is_catching: bool,
    /// The action that it runs.
    pub main: TermRef<'a>,
    pub definitions: FxHashMap<Item, Definition<'a>>,
    /// For each instance whose dictionary may be built: a variable for each constraint of its
    /// context, and from them a dictionary for each superclass.
    pub superclasses: FxHashMap<Instance, (&'a [Local], &'a [Dict])>,
    /// The types of the globals that have been mentioned or checked.
    pub global_types: SecondaryMap<Global, Option<Ty>>,
    /// Every match that is not the library's, the inner before the outer.
    pub written: Vec<Written<'a>>,
}

/// What has a top-level definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    /// A value or a selector.
    Global(Global),
    Implementation(Instance, usize),
}

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub ty: Ty,
    pub term: TermRef<'a>,
}

/// Clauses that the program wrote, and what they became.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub syntax: Matches<'a>,
    pub typed: &'a Match<'a>,
}

#[derive(Default)]
pub struct Tables<'a> {
    pub locals: PrimaryMap<Local, LocalInfo<'a>>,
    pub dicts: PrimaryMap<Dict, Evidence<'a>>,
    pub packages: PrimaryMap<Package, PackageInfo<'a>>,
    /// What each group was generalised over, once it has been.
    pub groups: PrimaryMap<Group, Option<&'a [Param]>>,
    /// Whether some proof takes the left or the right of an application.
    pub needs_matchable_kinds: bool,
}

#[derive(Clone, Copy)]
pub struct LocalInfo<'a> {
    pub name: &'a str,
    /// Its binder, if the program wrote one.
    pub span: Span,
    pub ty: Ty,
    pub scope: Scope,
    /// Its right side, if a `let` binds it without recursion.
    pub definition: Option<TermRef<'a>>,
    /// The bindings of its group, if a `let` binds it with recursion.
    pub recursion: &'a [(Local, TermRef<'a>)],
    /// Whether it has floated out of its `let` to `scope`, because a type depends on it.
    pub is_floated: bool,
    /// How often it is used, where a use inside a further lambda counts as two.
    pub occurrences: u32,
}

#[derive(Clone, Copy)]
pub struct PackageInfo<'a> {
    pub term: TermRef<'a>,
    /// Its existential type.
    pub ty: Ty,
    /// The metas and projections in the types inside its term, as they were when it was opened.
    pub inner: &'a [Ty],
    /// Those in reach where it was opened.
    pub equations: Chain<'a, Equation<'a>>,
    /// The scope at whose start it is bound.
    pub scope: Scope,
}

impl<'a> Tables<'a> {
    pub fn fresh_local(&mut self, name: &'a str, ty: Ty, scope: Scope) -> Local {
        self.locals.push(LocalInfo {
            name,
            span: Span::NONE,
            ty,
            scope,
            definition: None,
            recursion: &[],
            is_floated: false,
            occurrences: 0,
        })
    }

    /// The bindings that float together with a variable. There are none unless a `let` binds it.
    pub fn bindings_with(&self, arena: &'a Bump, local: Local) -> &'a [(Local, TermRef<'a>)] {
        match self.locals[local].definition {
            Some(definition) => arena.alloc_slice_copy(&[(local, definition)]),
            None => self.locals[local].recursion,
        }
    }

    /// Never [`Evidence::Same`].
    pub fn evidence(&self, mut dict: Dict) -> Evidence<'a> {
        while let Evidence::Same(other) = self.dicts[dict] {
            dict = other;
        }
        self.dicts[dict]
    }
}

impl<'a> Program<'a> {
    pub fn type_of(&self, global: Global) -> Ty {
        match self.cx.symbols[global].role {
            Role::Constructor(tycon, index) => self.cx.declarations[tycon].constructors[index].ty,
            _ => self.global_types[global].expect("it has been mentioned"),
        }
    }

    /// A variable for a term that a later stage writes.
    pub fn fresh_local(&mut self, name: &'a str, ty: Ty) -> Local {
        self.tables.fresh_local(name, ty, Scope::TOP)
    }

    /// The argument that passes a parameter on.
    pub fn passing(&mut self, param: Param) -> Argument<'a> {
        match param {
            Param::Type(var) => Argument::Type(self.types.var(var)),
            Param::Strict(dict) => Argument::Dict(self.tables.dicts.push(Evidence::Local(dict))),
            Param::Value(local) => Argument::Value(self.terms.term(Term::Local(local))),
        }
    }
}
