//! The state that declaring, inferring and lowering share, and its scopes.

use bumpalo::Bump;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use sheer_source::{Sources, Span};

use crate::coverage::Written;
use crate::entities::{
    Global, GlobalInfo, Instance, InstanceInfo, Module, ModuleInfo, TyCon, TyConInfo,
};
use crate::infer::equations::Postponed;
use crate::infer::{PackageInfo, Wanted};
use crate::syntax::ast::Ident;
use crate::syntax::build::Builder;
use crate::syntax::fixity::Fixity;
use crate::typed::{
    Argument, Chain, Dict, Equation, Evidence, Group, Local, Package, Param, Scope, Term, TermRef,
};
use crate::types::{Kind, Level, Ty, Types};

pub struct Checker<'a> {
    pub arena: &'a Bump,
    pub sources: &'a mut Sources,
    pub types: Types<'a>,

    pub modules: PrimaryMap<Module, ModuleInfo<'a>>,
    pub globals: PrimaryMap<Global, GlobalInfo<'a>>,
    pub tycons: PrimaryMap<TyCon, TyConInfo<'a>>,
    pub instances: PrimaryMap<Instance, InstanceInfo<'a>>,
    /// By their class and the constructor at their head, which `instance C a` lacks.
    pub instance_index: FxHashMap<(TyCon, Option<TyCon>), Vec<Instance>>,
    pub tuples: FxHashMap<usize, TyCon>,
    pub promoted: FxHashMap<Global, TyCon>,
    /// What the program's `default` declaration lists.
    pub defaults: Option<Vec<Ty>>,

    pub locals: PrimaryMap<Local, LocalInfo<'a>>,
    pub dicts: PrimaryMap<Dict, Evidence<'a>>,
    pub packages: PrimaryMap<Package, PackageInfo<'a>>,
    pub scopes: PrimaryMap<Scope, ScopeInfo>,
    /// What each group was generalised over.
    pub groups: PrimaryMap<Group, &'a [Param]>,
    pub assumption_count: u32,
    /// The terms that were moved outwards, from one level to another.
    pub floated: Vec<(TermRef<'a>, Level, Level, Span)>,
    pub written: Vec<Written<'a>>,
    /// Where each call and each choice was written, by its address, for the line tables.
    pub spans: FxHashMap<*const Term<'a>, Span>,

    pub here: Place<'a>,
    pub values: Environment<'a, Local>,
    pub type_variables: Environment<'a, Ty>,
    /// The constraints that are still to be solved.
    pub wanted: Vec<Wanted<'a>>,
    pub postponed: Vec<Postponed<'a>>,
}

#[derive(Clone, Copy)]
pub struct LocalInfo<'a> {
    pub name: &'a str,
    /// Its binder, if the program wrote one.
    pub span: Span,
    pub ty: Ty,
    pub scope: Scope,
    pub fixity: Fixity,
    /// Its group, while that is being inferred.
    pub group: Option<Group>,
    /// Its right side, if a `let` binds it without recursion.
    pub definition: Option<TermRef<'a>>,
    /// The bindings of its group, if a `let` binds it with recursion.
    pub recursion: &'a [(Local, TermRef<'a>)],
    /// Whether it has been moved out of its `let`, because a type depends on it.
    pub is_floated: bool,
    /// The package that it is, once it has been opened.
    pub package: Option<Package>,
    /// How many lambdas are around its binder.
    pub lambdas: u32,
    /// How often it is used, where a use inside a further lambda counts as two.
    pub uses: u32,
}

#[derive(Clone, Copy)]
pub struct ScopeInfo {
    pub parent: Scope,
    pub level: Level,
    /// Whether a package or a floated variable is bound at its start.
    pub is_home: bool,
}

/// Where inference is.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub module: Module,
    pub scope: Scope,
    pub lambdas: u32,
    pub facts: Facts<'a>,
}

/// What signatures and patterns have given.
#[derive(Clone, Copy, Default)]
pub struct Facts<'a> {
    pub dicts: Chain<'a, (Ty, Dict)>,
    pub equations: Chain<'a, Equation<'a>>,
    /// Equal types that no equation can be made of. They only explain errors.
    pub unusable: Chain<'a, [Ty; 2]>,
}

/// What to go back to when a scope ends.
#[must_use]
pub struct Outside<'a> {
    place: Place<'a>,
    values: usize,
    type_variables: usize,
}

/// Names in nested scopes.
pub struct Environment<'a, T> {
    visible: FxHashMap<&'a str, T>,
    hidden: Vec<(&'a str, Option<T>)>,
}

impl<'a, T: Copy> Environment<'a, T> {
    fn new() -> Self {
        let (visible, hidden) = Default::default();
        Environment { visible, hidden }
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.visible.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.keys().copied()
    }

    pub fn bind(&mut self, name: &'a str, meaning: T) {
        self.hidden.push((name, self.visible.insert(name, meaning)));
    }

    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (name, meaning) in self.hidden.drain(mark..).rev() {
            match meaning {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(name),
            };
        }
    }
}

impl<'a> Place<'a> {
    fn top_of(module: Module) -> Place<'a> {
        Place {
            module,
            scope: Scope::TOP,
            lambdas: 0,
            facts: Facts::default(),
        }
    }
}

impl<'a> Checker<'a> {
    pub fn new(arena: &'a Bump, sources: &'a mut Sources) -> Self {
        let top = ScopeInfo {
            parent: Scope::TOP,
            level: 0,
            is_home: true,
        };
        Checker {
            arena,
            sources,
            types: Types::new(arena),
            modules: PrimaryMap::new(),
            globals: PrimaryMap::new(),
            tycons: PrimaryMap::new(),
            instances: PrimaryMap::new(),
            instance_index: FxHashMap::default(),
            tuples: FxHashMap::default(),
            promoted: FxHashMap::default(),
            defaults: None,
            locals: PrimaryMap::new(),
            dicts: PrimaryMap::new(),
            packages: PrimaryMap::new(),
            scopes: [top].into_iter().collect(),
            groups: PrimaryMap::new(),
            assumption_count: 0,
            floated: Vec::new(),
            written: Vec::new(),
            spans: FxHashMap::default(),
            here: Place::top_of(Module::BASE),
            values: Environment::new(),
            type_variables: Environment::new(),
            wanted: Vec::new(),
            postponed: Vec::new(),
        }
    }

    /// Runs `work` at the top level of `module`, and comes back even if it fails.
    pub fn at_top_of<T>(&mut self, module: Module, work: impl FnOnce(&mut Self) -> T) -> T {
        let place = std::mem::replace(&mut self.here, Place::top_of(module));
        let values = std::mem::replace(&mut self.values, Environment::new());
        let type_variables = std::mem::replace(&mut self.type_variables, Environment::new());
        let result = work(self);
        (self.here, self.values, self.type_variables) = (place, values, type_variables);
        result
    }

    pub fn level(&self) -> Level {
        self.scopes[self.here.scope].level
    }

    pub fn enter(&mut self) -> Outside<'a> {
        let outside = Outside {
            place: self.here,
            values: self.values.mark(),
            type_variables: self.type_variables.mark(),
        };
        self.here.scope = self.scopes.push(ScopeInfo {
            parent: self.here.scope,
            level: self.level() + 1,
            is_home: false,
        });
        outside
    }

    pub fn leave(&mut self, outside: Outside<'a>) {
        self.here = outside.place;
        self.values.restore(outside.values);
        self.type_variables.restore(outside.type_variables);
    }

    /// Ends the current scope, in which `body` is all that there is.
    pub fn close(&mut self, outside: Outside<'a>, body: TermRef<'a>) -> TermRef<'a> {
        let body = self.scoped(self.here.scope, body);
        self.leave(outside);
        body
    }

    pub fn scoped(&self, scope: Scope, body: TermRef<'a>) -> TermRef<'a> {
        match self.scopes[scope].is_home {
            true => self.term(Term::Scoped(scope, body)),
            false => body,
        }
    }

    pub fn unknown(&mut self) -> Ty {
        self.types.fresh_meta("t", Kind::TYPE, self.level())
    }

    /// A variable that no name refers to yet.
    pub fn fresh_local(&mut self, name: &'a str, ty: Ty) -> Local {
        self.locals.push(LocalInfo {
            name,
            span: Span::NONE,
            ty,
            scope: self.here.scope,
            fixity: Fixity::DEFAULT,
            group: None,
            definition: None,
            recursion: &[],
            is_floated: false,
            package: None,
            lambdas: self.here.lambdas,
            uses: 0,
        })
    }

    /// A variable that `name` refers to until the current scope ends.
    pub fn bind_local(&mut self, name: Ident<'a>, ty: Ty) -> Local {
        let local = self.fresh_local(name.name, ty);
        self.locals[local].span = name.span;
        self.values.bind(name.name, local);
        local
    }

    /// The bindings that move together with a variable. There are none unless a `let` binds it.
    pub fn bindings_with(&self, local: Local) -> &'a [(Local, TermRef<'a>)] {
        match self.locals[local].definition {
            Some(definition) => self.slice(&[(local, definition)]),
            None => self.locals[local].recursion,
        }
    }

    pub fn build(&self, span: Span) -> Builder<'a> {
        let arena = self.arena;
        Builder { arena, span }
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn term(&self, term: Term<'a>) -> TermRef<'a> {
        self.arena.alloc(term)
    }

    pub fn apply(&self, function: TermRef<'a>, arguments: &[Argument<'a>]) -> TermRef<'a> {
        match arguments {
            [] => function,
            _ => self.term(Term::Apply(function, self.slice(arguments))),
        }
    }

    pub fn lambdas(&self, params: &[Param], body: TermRef<'a>) -> TermRef<'a> {
        let lambda = |body, &param| self.term(Term::Lambda(param, body));
        params.iter().rfold(body, lambda)
    }

    /// `let !local = value in body`
    pub fn strict_let(&self, local: Local, value: TermRef<'a>, body: TermRef<'a>) -> TermRef<'a> {
        let forced = Term::Seq(self.term(Term::Local(local)), body);
        self.term(Term::Let(local, value, self.term(forced)))
    }

    pub fn tuple_constructor(&mut self, size: usize) -> TermRef<'a> {
        let tuple = self.tuple(size);
        self.term(Term::Global(self.tycons[tuple].constructors[0].global))
    }

    /// What the library calls `name`, which it is known to define.
    pub fn library(&self, name: &str) -> Global {
        self.modules[Module::BASE].defined.values[name]
    }

    pub fn library_type(&self, name: &str) -> TyCon {
        self.modules[Module::BASE].defined.types[name]
    }

    /// One of the library's functions or constructors, at some types, applied to some values.
    pub fn call(&self, name: &str, types: &[Ty], values: &[TermRef<'a>]) -> TermRef<'a> {
        let types = types.iter().map(|&ty| Argument::Type(ty));
        let values = values.iter().map(|&value| Argument::Value(value));
        let arguments: Vec<_> = types.chain(values).collect();
        self.apply(self.term(Term::Global(self.library(name))), &arguments)
    }
}
