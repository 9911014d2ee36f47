//! Finds what a call really calls. It looks through
//!
//! - a method at a known instance, to that instance's function;
//! - a name that is defined as another name, perhaps applied to methods;
//! - `$` and `.`, given all their arguments;
//! - a library function at types for which the library has a specialisation. One is
//!   named for the function and the heads of its first type arguments, as `fromIntegral'Int'Float`
//!   is, and takes neither those types nor the dictionaries for them;
//! - a library function that fails, in a program that catches.
//!
//! # Catching
//!
//! A program that reaches no handler ends where it fails, which keeps its stack trace and needs
//! none of the library's exceptions. In any other, `error'Catching` takes the place of `error`, and so
//! on for each function of the library that has such a twin.

use rustc_hash::FxHashMap;

use super::{Argument, Dict, Evidence, Item, Local, Param, Program, Spine, Term, TermRef};
use crate::machine::Machine;
use crate::symbols::{Global, GlobalSymbol, Intrinsic, Module, Role, Symbols, TyCon};
use crate::types::{Node, Quantifier, Ty, TyVar};

/// How many names in a row are looked through. They may go round in a circle.
const ALIAS_LIMIT: usize = 16;

/// The other versions of the library's functions.
pub struct Specialisations {
    /// With the heads of the types that each is for.
    by_types: FxHashMap<Global, Vec<(Vec<TyCon>, Global)>>,
    pub catching: FxHashMap<Global, Global>,
}

impl Specialisations {
    pub fn new(symbols: &Symbols) -> Specialisations {
        let (base, mut table) = (
            &symbols[Module::BASE].defined,
            FxHashMap::<_, Vec<(Vec<_>, _)>>::default(),
        );
        for (name, &version) in base.values.iter().filter(|(name, _)| name.contains('\'')) {
            let mut parts = name.split('\'');
            let general = parts.next().and_then(|name| base.values.get(name));
            let heads: Option<Vec<_>> = parts.map(|head| base.types.get(head).copied()).collect();
            if let (Some(&general), Some(heads)) = (general, heads) {
                table.entry(general).or_default().push((heads, version));
            }
        }
        for versions in table.values_mut() {
            versions.sort_by_key(|version| std::cmp::Reverse(version.0.len()));
        }
        let twin = |(global, symbol): (Global, &GlobalSymbol)| {
            let module = Some(&symbols[symbol.module]).filter(|module| module.is_library)?;
            Some((
                module.defined.values[symbol.name.name.strip_suffix("'Catching")?],
                global,
            ))
        };
        Specialisations {
            by_types: table,
            catching: symbols.globals.iter().filter_map(twin).collect(),
        }
    }

    /// The most specific come first.
    pub fn of(&self, general: Global) -> &[(Vec<TyCon>, Global)] {
        self.by_types.get(&general).map_or(&[], Vec::as_slice)
    }
}

/// Another function, and its arguments.
type Redirection<'a> = Option<(TermRef<'a>, Vec<Argument<'a>>)>;

impl<'a> Program<'a> {
    /// The item that `head` names, if it has a definition.
    pub fn item(&self, head: TermRef<'a>) -> Option<Item> {
        match *head {
            Term::Global(global) => {
                let is_defined = matches!(
                    self.cx.symbols[global].role,
                    Role::Value | Role::Selector(_)
                );
                is_defined.then_some(Item::Global(global))
            }
            Term::Implementation(instance, index) => Some(Item::Implementation(instance, index)),
            _ => None,
        }
    }

    /// The type of a call of a global whose quantifiers all come first.
    pub fn type_of_call(&mut self, spine: &Spine<'a>) -> Ty {
        self.signature_of_call(spine).1
    }

    /// The types of the values that such a call is given.
    pub fn parameter_types(&mut self, spine: &Spine<'a>) -> Vec<Ty> {
        self.signature_of_call(spine).0
    }

    fn signature_of_call(&mut self, spine: &Spine<'a>) -> (Vec<Ty>, Ty) {
        let (mut params, mut ty) = (
            Vec::new(),
            self.type_of(spine.global().expect("the head is a global")),
        );
        if let Node::Quantified(scheme) = self.types.node(ty) {
            ty = self.types.instantiate(scheme, &spine.types()).1;
        }
        for _ in spine.values() {
            if let Some((param, result)) = self.types.arrow(ty) {
                params.push(param);
                ty = result;
            }
        }
        (params, ty)
    }

    pub fn is_true(&mut self, term: TermRef<'a>) -> bool {
        matches!(term, Term::Global(_))
            && self.spine(term).global() == Some(self.cx.symbols.library("True"))
    }

    /// Whether a name that has been given only types and dictionaries lacks an argument.
    pub fn is_partial(&mut self, term: TermRef<'a>) -> bool {
        let spine = self.spine(term);
        let arity = match *spine.head {
            _ if let Some(item) = self.item(spine.head) => {
                Some(self.definitions[&item].term.arity())
            }
            Term::Global(global) => self.cx.symbols.inline_arity(global),
            Term::Local(local) => self.tables.locals[local].definition.map(Term::arity),
            _ => None,
        };
        arity.is_some_and(|arity| arity > spine.dicts().len())
    }

    pub fn spine(&mut self, term: TermRef<'a>) -> Spine<'a> {
        let (mut spine, mut aliases) = (self.flatten(term, Vec::new()), 0);
        loop {
            let found = match spine.global().map(|global| self.cx.symbols[global].role) {
                Some(Role::Method(_, index)) => self.implementation(index, &spine.arguments),
                Some(Role::Intrinsic(intrinsic)) => self.plumbing(intrinsic, &mut spine),
                _ if self.is_catching
                    && let Some(&twin) = spine
                        .global()
                        .and_then(|one| self.specialisations.catching.get(&one)) =>
                {
                    Some((
                        self.terms.term(Term::Global(twin)),
                        std::mem::take(&mut spine.arguments),
                    ))
                }
                _ if aliases < ALIAS_LIMIT => {
                    aliases += 1;
                    self.conversion(&spine)
                        .or_else(|| self.specialisation(&spine))
                        .or_else(|| self.alias(&spine))
                }
                _ => None,
            };
            let Some((head, arguments)) = found else {
                return spine;
            };
            spine = self.flatten(head, arguments);
        }
    }

    fn flatten(&mut self, mut head: TermRef<'a>, mut arguments: Vec<Argument<'a>>) -> Spine<'a> {
        arguments.reverse();
        loop {
            head = match *head {
                Term::Apply(function, more, _) => {
                    arguments.extend(more.iter().rev());
                    function
                }
                Term::Recursive(group, variable) => {
                    let params = self.tables.groups[group].unwrap_or_default();
                    arguments.extend(params.iter().rev().map(|&param| self.passing(param)));
                    variable
                }
                _ => break,
            };
        }
        arguments.reverse();
        Spine { head, arguments }
    }

    fn implementation(&self, index: usize, arguments: &[Argument<'a>]) -> Redirection<'a> {
        let mut rest = arguments.iter().copied();
        let Argument::Dict(dict) = rest.find(|one| !matches!(one, Argument::Type(_)))? else {
            return None;
        };
        let Evidence::Instance(instance, types, dicts) = self.tables.evidence(dict) else {
            return None;
        };
        let own = (types.iter().copied().map(Argument::Type))
            .chain(dicts.iter().copied().map(Argument::Dict));
        Some((
            self.terms.term(Term::Implementation(instance, index)),
            own.chain(rest).collect(),
        ))
    }

    fn plumbing(&self, intrinsic: Intrinsic, spine: &mut Spine<'a>) -> Redirection<'a> {
        if !matches!(intrinsic, Intrinsic::Apply | Intrinsic::Compose) {
            return None;
        }
        let mut rest = spine.split_after(intrinsic.arity())?;
        let values = spine.values();
        let argument = match values[1..] {
            [inner, value] => self.terms.apply(inner, &[Argument::Value(value)]),
            _ => values[1],
        };
        rest.insert(0, Argument::Value(argument));
        Some((values[0], rest))
    }

    /// `fromIntegral` between types that fit a register does not go through `Integer`.
    fn conversion(&mut self, spine: &Spine<'a>) -> Redirection<'a> {
        let [
            Argument::Type(from),
            Argument::Type(to),
            Argument::Dict(_),
            Argument::Dict(_),
            ref rest @ ..,
        ] = spine.arguments[..]
        else {
            return None;
        };
        let (symbols, heads) = (
            self.cx.symbols,
            [self.types.head(from)?, self.types.head(to)?],
        );
        let is_machine =
            |tycon| tycon != TyCon::CHAR && Machine::of(tycon, self.cx.int_bits).is_some();
        let applies = spine.global() == Some(symbols.library("fromIntegral"))
            && is_machine(heads[0])
            && (is_machine(heads[1]) || heads[1] == TyCon::DOUBLE);
        applies.then(|| {
            (
                self.terms.call("convertMachine", &[from, to], &[]),
                rest.to_vec(),
            )
        })
    }

    fn specialisation(&mut self, spine: &Spine<'a>) -> Redirection<'a> {
        let general = spine.global()?;
        let versions = Some(self.specialisations.of(general)).filter(|all| !all.is_empty())?;
        let heads: Vec<_> = spine
            .types()
            .into_iter()
            .map_while(|ty| self.types.head(ty))
            .collect();
        let &(ref fixed, version) = versions.iter().find(|one| heads.starts_with(&one.0))?;
        let (fixed, ty) = (fixed.len(), self.type_of(general));
        let scheme = self.types.scheme(Quantifier::Forall, ty)?;
        let fixed_vars = self.types.vars(&scheme.vars[..fixed]);
        let is_fixed = |&constraint: &Ty| fixed_vars.contains(&self.types.argument(constraint));
        let mut is_dropped: Vec<_> = (0..scheme.vars.len()).map(|at| at < fixed).collect();
        is_dropped.extend(scheme.context.iter().map(is_fixed));
        let kept = |&(at, _): &(usize, _)| is_dropped.get(at) != Some(&true);
        let arguments = spine.arguments.iter().copied().enumerate().filter(kept);
        Some((
            self.terms.term(Term::Global(version)),
            arguments.map(|pair| pair.1).collect(),
        ))
    }

    /// If the head only passes its types and dictionaries on to another, that call.
    fn alias(&mut self, spine: &Spine<'a>) -> Redirection<'a> {
        let mut body = self.definitions[&self.item(spine.head)?].term;
        let mut given = spine.arguments.iter();
        let (mut vars, mut types, mut dicts) = (Vec::new(), Vec::new(), Vec::new());
        while let Term::Lambda(param, inner) = *body {
            match (param, *given.next()?) {
                (Param::Type(var), Argument::Type(ty)) => {
                    vars.push(var);
                    types.push(ty);
                }
                (Param::Strict(local), Argument::Dict(dict)) => dicts.push((local, dict)),
                _ => return None,
            }
            body = inner;
        }
        let (head, passed) = match *body {
            Term::Global(_) | Term::Implementation(..) => (body, &[][..]),
            Term::Apply(head @ (Term::Global(_) | Term::Implementation(..)), passed, _) => {
                (head, passed)
            }
            _ => return None,
        };
        let given_for = Given { vars, types, dicts };
        let mut arguments = self.pass_on(passed, &given_for)?;
        arguments.extend(given);
        Some((head, arguments))
    }

    /// The arguments of an alias, if they are only types, its dictionaries, and methods of those.
    fn pass_on(&mut self, passed: &[Argument<'a>], given: &Given) -> Option<Vec<Argument<'a>>> {
        let pass = |&argument: &Argument<'a>| match argument {
            Argument::Type(ty) => Some(Argument::Type(self.types.substitute(
                ty,
                &given.vars,
                &given.types,
            ))),
            Argument::Dict(dict) => match self.tables.evidence(dict) {
                Evidence::Local(local) => (given.dicts.iter())
                    .find(|one| one.0 == local)
                    .map(|one| Argument::Dict(one.1)),
                _ => None,
            },
            Argument::Value(&Term::Apply(method @ &Term::Global(global), own, _))
                if matches!(self.cx.symbols[global].role, Role::Method(..))
                    && !own.iter().any(|one| matches!(one, Argument::Value(_))) =>
            {
                let own = self.pass_on(own, given)?;
                Some(Argument::Value(self.terms.apply(method, &own)))
            }
            _ => None,
        };
        passed.iter().map(pass).collect()
    }
}

/// What a call gives for the parameters of an alias.
struct Given {
    vars: Vec<TyVar>,
    types: Vec<Ty>,
    dicts: Vec<(Local, Dict)>,
}
