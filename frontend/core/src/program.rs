//! A whole program: its arenas, its data types and its one term.

use std::ops::Index;

use cranelift_entity::{EntitySet, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use sheer_source::{Name, Names, Span};

use crate::units::Unit;
use crate::{Coercion, CoercionKind, Kind, Term, TermKind, Type, TypeVar, Types};

/// When the result of a call whose arguments are constants may be kept for good.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharing {
    /// An ordinary call.
    #[default]
    Never,
    /// `#shared`.
    Always,
    /// `#shared_whole`: the same for all that the callee does after a choice among constants, but only
    /// if its result is not fused away. Till that is known, it is not inlined.
    Whole,
}

impl Sharing {
    /// The same if the condition holds, and otherwise never.
    pub fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::Never }
    }
}

/// A term variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);
entity_impl!(Var, "var");

/// The name of an equality, bound by an `axiom` or a `match`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Evidence(u32);
entity_impl!(Evidence, "evidence");

/// The target of a jump.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JoinPoint(u32);
entity_impl!(JoinPoint, "join");

/// A type declared by `data`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Data(u32);
entity_impl!(Data, "data");

/// `data name params = constructors`. Every declaration sees all the others, and mentions no
/// variable but its own.
#[derive(Clone, Debug)]
pub struct DataDefinition {
    /// The name, which need not be unique.
    pub name: Name,
    /// The parameters.
    pub params: Vec<TypeVar>,
    /// The constructors, whose labels differ from each other.
    pub constructors: Vec<Constructor>,
    /// For a `newtype`, which has no constructors, the type that `roll` takes and `unroll` gives.
    pub representation: Option<Type>,
    /// Where it is declared.
    pub span: Span,
}

/// One case of a `data` or of a variant type: `label [hidden] (A ~ B) fields`.
#[derive(Clone, Debug)]
pub struct Constructor {
    /// The name.
    pub label: Name,
    /// The types that it hides, which the equalities and fields may mention.
    pub hidden: Vec<TypeVar>,
    /// What must be proved to build it, and is learnt by matching it.
    pub equalities: Vec<(Type, Type)>,
    /// The types of its fields.
    pub fields: Vec<Type>,
}

impl Constructor {
    /// A constructor that hides no type and carries no equality.
    pub fn plain(label: Name, fields: Vec<Type>) -> Constructor {
        Constructor {
            label,
            hidden: Vec::new(),
            equalities: Vec::new(),
            fields,
        }
    }
}

/// A Core program: data declarations and one term, its [`body`](Self::body).
///
/// The top-level items of a file are the chain of `let`, `let rec`, `unpack`, `new` and `axiom`
/// with which the body starts. That chain is as long as the program, so walk it with a loop.
/// The arenas may hold terms that the body does not reach; they mean nothing and are not checked.
///
/// Names are only for people: two variables may have one name, and any string will do.
#[derive(Clone, Debug)]
pub struct Program {
    /// The strings of names and labels.
    pub names: Names,
    /// The types, kinds and type variables.
    pub types: Types,
    /// What the program evaluates. Its value is dropped.
    pub body: Term,
    pub(crate) terms: PrimaryMap<Term, (TermKind, Span)>,
    temporaries: EntitySet<Var>,
    shared: FxHashMap<Term, Sharing>,
    is_imprecise: bool,
    pub(crate) coercions: PrimaryMap<Coercion, (CoercionKind, Span)>,
    pub(crate) vars: PrimaryMap<Var, Name>,
    pub(crate) evidence: PrimaryMap<Evidence, Name>,
    pub(crate) join_points: PrimaryMap<JoinPoint, Name>,
    pub(crate) data: PrimaryMap<Data, DataDefinition>,
    /// The names that `type` items gave, for messages.
    pub(crate) abbreviations: FxHashMap<Type, Name>,
    /// While a program with shapes is being parsed, the variables that mark its quantifiers.
    pub(crate) marks: Vec<TypeVar>,
    /// Those that have been exported and not yet linked, in the order in which they run.
    pub(crate) units: Vec<Unit>,
}

impl Default for Program {
    fn default() -> Program {
        Program::new()
    }
}

impl Program {
    /// The program that does nothing.
    pub fn new() -> Program {
        let mut terms = PrimaryMap::new();
        Program {
            names: Names::new(),
            types: Types::new(),
            body: terms.push((TermKind::Record(Vec::new()), Span::NONE)),
            terms,
            temporaries: EntitySet::new(),
            shared: FxHashMap::default(),
            is_imprecise: false,
            coercions: PrimaryMap::new(),
            vars: PrimaryMap::new(),
            evidence: PrimaryMap::new(),
            join_points: PrimaryMap::new(),
            data: PrimaryMap::new(),
            abbreviations: FxHashMap::default(),
            marks: Vec::new(),
            units: Vec::new(),
        }
    }

    /// Adds a term.
    pub fn term(&mut self, kind: TermKind, span: Span) -> Term {
        self.terms.push((kind, span))
    }

    /// Changes a term in place, to fill a hole that was left for later.
    pub fn replace(&mut self, term: Term, kind: TermKind) {
        self.terms[term].0 = kind;
    }

    /// Adds a coercion.
    pub fn coercion(&mut self, kind: CoercionKind, span: Span) -> Coercion {
        self.coercions.push((kind, span))
    }

    /// A fresh term variable.
    pub fn fresh_var(&mut self, name: &str) -> Var {
        self.vars.push(self.names.intern(name))
    }

    /// A fresh term variable that the source does not have, and that a debugger does not show.
    pub fn fresh_temporary(&mut self, name: &str) -> Var {
        let var = self.fresh_var(name);
        self.temporaries.insert(var);
        var
    }

    /// Makes a variable that is still a temporary stand for the source's variable of this name.
    pub fn name_temporary(&mut self, var: Var, name: &str) {
        if self.temporaries.remove(var) {
            self.vars[var] = self.names.intern(name);
        }
    }

    /// Whether [`Self::fresh_temporary`] made a variable, and it has not been named since.
    pub fn is_temporary(&self, var: Var) -> bool {
        self.temporaries.contains(var)
    }

    /// `#imprecise`: lets a handler see any of the failures that the program could reach.
    pub fn make_imprecise(&mut self) {
        self.is_imprecise = true;
    }

    /// Whether [`Self::make_imprecise`] has been called.
    pub fn is_imprecise(&self) -> bool {
        self.is_imprecise
    }

    /// Lets the optimiser keep the result of an application, if it is a constant.
    pub fn share(&mut self, call: Term, sharing: Sharing) {
        self.shared.insert(call, sharing);
    }

    /// What has been given to [`Self::share`] for a term, if that is an application.
    pub fn sharing(&self, term: Term) -> Sharing {
        match self[term] {
            TermKind::Apply { .. } => self.shared.get(&term).copied().unwrap_or_default(),
            _ => Sharing::Never,
        }
    }

    /// A fresh type variable.
    pub fn fresh_type_var(&mut self, name: &str, kind: Kind) -> TypeVar {
        self.types.fresh_var(self.names.intern(name), kind)
    }

    /// A fresh name for an equality.
    pub fn fresh_evidence(&mut self, name: &str) -> Evidence {
        self.evidence.push(self.names.intern(name))
    }

    /// A fresh join point.
    pub fn fresh_join_point(&mut self, name: &str) -> JoinPoint {
        self.join_points.push(self.names.intern(name))
    }

    /// Declares a data type, with no constructors until [`define_data`](Self::define_data).
    pub fn declare_data(&mut self, name: &str, params: Vec<TypeVar>, span: Span) -> Data {
        self.types.declare_data(&params, Types::kind_arrow);
        self.add_data(name, params, span)
    }

    pub(crate) fn add_data(&mut self, name: &str, params: Vec<TypeVar>, span: Span) -> Data {
        let (name, constructors) = (self.names.intern(name), Vec::new());
        self.data.push(DataDefinition {
            name,
            params,
            constructors,
            representation: None,
            span,
        })
    }

    /// Gives a data type its constructors.
    pub fn define_data(&mut self, data: Data, constructors: Vec<Constructor>) {
        self.data[data].constructors = constructors;
        self.data[data].representation = None;
    }

    /// Makes a data type a `newtype`: another name for `representation`, at no run-time cost.
    pub fn define_newtype(&mut self, data: Data, representation: Type) {
        self.data[data].constructors.clear();
        self.data[data].representation = Some(representation);
    }

    /// Every data type, in the order of declaration.
    pub fn data_types(&self) -> impl Iterator<Item = (Data, &DataDefinition)> {
        self.data.iter()
    }

    /// Where a term is written.
    pub fn span(&self, term: Term) -> Span {
        self.terms[term].1
    }

    /// The name of a term variable.
    pub fn var_name(&self, var: Var) -> &str {
        &self.names[self.vars[var]]
    }

    /// The name of a type variable.
    pub fn type_var_name(&self, var: TypeVar) -> &str {
        &self.names[self.types.var_name(var)]
    }

    /// The name of an equality.
    pub fn evidence_name(&self, evidence: Evidence) -> &str {
        &self.names[self.evidence[evidence]]
    }

    /// The name of a join point.
    pub fn join_point_name(&self, point: JoinPoint) -> &str {
        &self.names[self.join_points[point]]
    }

    /// What is left of `term` once the erased forms around it are dropped.
    pub fn skip_erased(&self, mut term: Term) -> Term {
        while let Some(inner) = self[term].erased() {
            term = inner;
        }
        term
    }
}

impl Index<Term> for Program {
    type Output = TermKind;

    fn index(&self, term: Term) -> &TermKind {
        &self.terms[term].0
    }
}

impl Index<Coercion> for Program {
    type Output = CoercionKind;

    fn index(&self, coercion: Coercion) -> &CoercionKind {
        &self.coercions[coercion].0
    }
}

impl Index<Data> for Program {
    type Output = DataDefinition;

    fn index(&self, data: Data) -> &DataDefinition {
        &self.data[data]
    }
}
