//! Finds what a call really calls. It looks through
//!
//! - a method at a known instance, to that instance's function;
//! - a name that is defined as another name;
//! - `$` and `.`, given all their arguments;
//! - a library function at types for which the library has a special version. Such a version is
//!   named for the function and the heads of its first type arguments, as `fromIntegral'Int'Double`
//!   is, and takes neither those types nor the dictionaries for them.

use rustc_hash::FxHashMap;
use sheer_source::Diagnostic;

use super::terms::arity;
use crate::checker::Checker;
use crate::entities::{Definition, Global, Intrinsic, Module, TyCon};
use crate::typed::{Argument, Dict, Evidence, Param, Term, TermRef};
use crate::types::{Node, Quantifier, Ty};

/// How many names in a row are looked through. They may go round in a circle.
const ALIAS_LIMIT: usize = 16;

pub struct Resolver {
    special: FxHashMap<Global, Vec<(Vec<TyCon>, Global)>>,
    /// The first error in what was inferred on demand, which is the library's or a derived instance's.
    pub fault: Option<Diagnostic>,
}

/// A function that is not itself a call, and all its arguments.
pub struct Spine<'a> {
    pub head: TermRef<'a>,
    pub arguments: Vec<Argument<'a>>,
}

impl<'a> Spine<'a> {
    pub fn global(&self) -> Option<Global> {
        match *self.head {
            Term::Global(global) => Some(global),
            _ => None,
        }
    }

    pub fn types(&self) -> Vec<Ty> {
        let ty = |argument: &Argument| match *argument {
            Argument::Type(ty) => Some(ty),
            _ => None,
        };
        self.arguments.iter().filter_map(ty).collect()
    }

    pub fn dicts(&self) -> Vec<Dict> {
        let dict = |argument: &Argument| match *argument {
            Argument::Dict(dict) => Some(dict),
            _ => None,
        };
        self.arguments.iter().filter_map(dict).collect()
    }

    pub fn values(&self) -> Vec<TermRef<'a>> {
        let value = |argument: &Argument<'a>| match *argument {
            Argument::Value(value) => Some(value),
            _ => None,
        };
        self.arguments.iter().filter_map(value).collect()
    }

    /// Takes off and gives what follows the first `count` values, if there are that many.
    pub fn split_after(&mut self, count: usize) -> Option<Vec<Argument<'a>>> {
        let is_value = |&at: &usize| matches!(self.arguments[at], Argument::Value(_));
        let mut places = (0..self.arguments.len()).filter(is_value);
        let end = match count.checked_sub(1) {
            Some(last) => places.nth(last)? + 1,
            None => places.next().unwrap_or(self.arguments.len()),
        };
        Some(self.arguments.split_off(end))
    }
}

impl Resolver {
    pub fn new(checker: &Checker) -> Resolver {
        let (base, mut special) = (&checker.modules[Module::BASE].defined, FxHashMap::default());
        for (name, &version) in base.values.iter().filter(|(name, _)| name.contains('\'')) {
            let mut parts = name.split('\'');
            let general = parts.next().and_then(|name| base.values.get(name));
            let heads: Option<Vec<_>> = parts.map(|head| base.types.get(head).copied()).collect();
            if let (Some(&general), Some(heads)) = (general, heads) {
                special
                    .entry(general)
                    .or_insert_with(Vec::new)
                    .push((heads, version));
            }
        }
        special
            .values_mut()
            .for_each(|versions: &mut Vec<(Vec<_>, _)>| {
                versions.sort_by_key(|version| std::cmp::Reverse(version.0.len()));
            });
        Resolver {
            special,
            fault: None,
        }
    }

    pub fn definition<'a>(&mut self, checker: &mut Checker<'a>, global: Global) -> TermRef<'a> {
        checker.definition(global).unwrap_or_else(|error| {
            self.fault.get_or_insert(error);
            checker.wanted.clear();
            *checker.globals[global].term.insert(&Term::Int(0))
        })
    }

    pub fn type_of(&mut self, checker: &mut Checker, global: Global) -> Ty {
        checker.type_of(global).unwrap_or_else(|error| {
            self.fault.get_or_insert(error);
            checker.unknown()
        })
    }

    /// The type of a call of a global whose quantifiers all come first.
    pub fn type_of_call<'a>(&mut self, checker: &mut Checker<'a>, spine: &Spine<'a>) -> Ty {
        let global = spine.global().expect("the head is a global");
        let mut ty = self.type_of(checker, global);
        if let Node::Quantified(scheme) = checker.types.node(ty) {
            ty = checker.types.instantiate(scheme, &spine.types()).1;
        }
        let rest = |ty, _| checker.types.arrow(ty).map_or(ty, |sides| sides.1);
        spine.values().into_iter().fold(ty, rest)
    }

    pub fn is_true<'a>(&mut self, checker: &mut Checker<'a>, term: TermRef<'a>) -> bool {
        matches!(term, Term::Global(_))
            && self.spine(checker, term).global() == Some(checker.library("True"))
    }

    /// How many dictionaries and values a variable is known to take before it does any work.
    pub fn arity<'a>(&mut self, checker: &mut Checker<'a>, variable: TermRef<'a>) -> Option<usize> {
        match *variable {
            Term::Local(local) => checker.locals[local].definition.map(arity),
            Term::Global(global) => match checker.globals[global].definition {
                Definition::Method(..) => None,
                _ => checker
                    .inline_arity(global)
                    .or_else(|| Some(arity(self.definition(checker, global)))),
            },
            _ => None,
        }
    }

    /// Whether a name that has been given only types and dictionaries lacks an argument.
    pub fn is_partial<'a>(&mut self, checker: &mut Checker<'a>, term: TermRef<'a>) -> bool {
        let spine = self.spine(checker, term);
        self.arity(checker, spine.head)
            .is_some_and(|arity| arity > spine.dicts().len())
    }

    pub fn spine<'a>(&mut self, checker: &mut Checker<'a>, term: TermRef<'a>) -> Spine<'a> {
        let (mut spine, mut aliases) = (flatten(checker, term, Vec::new()), 0);
        while let Some(global) = spine.global() {
            let (head, arguments) = match checker.globals[global].definition {
                Definition::Method(_, index) => {
                    match implementation(checker, index, &spine.arguments) {
                        Some(found) => found,
                        None => break,
                    }
                }
                Definition::Intrinsic(intrinsic) => {
                    match plumbing(checker, intrinsic, &mut spine) {
                        Some(found) => found,
                        None => break,
                    }
                }
                Definition::Value(_) | Definition::Implementation(..) if aliases < ALIAS_LIMIT => {
                    aliases += 1;
                    let found = self.special_version(checker, global, &spine);
                    match found.or_else(|| self.alias(checker, global, &spine.arguments)) {
                        Some(found) => found,
                        None => break,
                    }
                }
                _ => break,
            };
            spine = flatten(checker, head, arguments);
        }
        spine
    }

    fn special_version<'a>(
        &mut self,
        checker: &mut Checker<'a>,
        global: Global,
        spine: &Spine<'a>,
    ) -> Found<'a> {
        let versions = self.special.get(&global)?;
        let heads: Vec<_> = spine
            .types()
            .into_iter()
            .map_while(|ty| checker.types.head(ty))
            .collect();
        let &(ref fixed, version) = versions
            .iter()
            .find(|version| heads.starts_with(&version.0))?;
        let (fixed, ty) = (fixed.len(), self.type_of(checker, global));
        let scheme = checker.types.scheme(Quantifier::Forall, ty)?;
        let fixed_vars = checker.types.vars(&scheme.vars[..fixed]);
        let mut is_dropped: Vec<_> = (0..scheme.vars.len()).map(|at| at < fixed).collect();
        is_dropped.extend(
            scheme
                .context
                .iter()
                .map(|&one| fixed_vars.contains(&checker.types.argument(one))),
        );
        let kept = |&(at, _): &(usize, _)| is_dropped.get(at) != Some(&true);
        let arguments = spine.arguments.iter().copied().enumerate().filter(kept);
        Some((
            checker.term(Term::Global(version)),
            arguments.map(|pair| pair.1).collect(),
        ))
    }

    /// If `global` only passes its types and dictionaries on to another, that call.
    fn alias<'a>(
        &mut self,
        checker: &mut Checker<'a>,
        global: Global,
        given: &[Argument<'a>],
    ) -> Found<'a> {
        if let Definition::Value(binding) = checker.globals[global].definition
            && binding.is_function
        {
            return None;
        }
        let (mut body, mut given) = (self.definition(checker, global), given.iter());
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
            Term::Global(_) => (body, &[][..]),
            Term::Apply(head @ Term::Global(_), passed) => (head, passed),
            _ => return None,
        };
        let pass = |&argument: &Argument<'a>| match argument {
            Argument::Type(ty) => Some(Argument::Type(checker.types.substitute(ty, &vars, &types))),
            Argument::Dict(dict) => match evidence(checker, dict) {
                Evidence::Local(local) => dicts
                    .iter()
                    .find(|one| one.0 == local)
                    .map(|one| Argument::Dict(one.1)),
                _ => None,
            },
            _ => None,
        };
        let mut arguments: Vec<_> = passed.iter().map(pass).collect::<Option<_>>()?;
        arguments.extend(given);
        Some((head, arguments))
    }
}

/// Another function, and its arguments.
type Found<'a> = Option<(TermRef<'a>, Vec<Argument<'a>>)>;

/// Never [`Evidence::Same`].
pub fn evidence<'a>(checker: &Checker<'a>, mut dict: Dict) -> Evidence<'a> {
    while let Evidence::Same(other) = checker.dicts[dict] {
        dict = other;
    }
    checker.dicts[dict]
}

fn flatten<'a>(
    checker: &mut Checker<'a>,
    mut head: TermRef<'a>,
    mut arguments: Vec<Argument<'a>>,
) -> Spine<'a> {
    arguments.reverse();
    loop {
        head = match *head {
            Term::Apply(function, more) => {
                arguments.extend(more.iter().rev());
                function
            }
            Term::Recursive(group, variable) => {
                arguments.extend(
                    checker.groups[group]
                        .iter()
                        .rev()
                        .map(|&param| checker.passing(param)),
                );
                variable
            }
            _ => break,
        };
    }
    arguments.reverse();
    Spine { head, arguments }
}

fn implementation<'a>(
    checker: &mut Checker<'a>,
    index: usize,
    arguments: &[Argument<'a>],
) -> Found<'a> {
    let [Argument::Type(_), Argument::Dict(dict), rest @ ..] = arguments else {
        return None;
    };
    let Evidence::Instance(instance, types, dicts) = evidence(checker, *dict) else {
        return None;
    };
    let function = checker.implementation_of(instance, index);
    let own = (types.iter().map(|&ty| Argument::Type(ty)))
        .chain(dicts.iter().map(|&d| Argument::Dict(d)));
    Some((
        checker.term(Term::Global(function)),
        own.chain(rest.iter().copied()).collect(),
    ))
}

fn plumbing<'a>(checker: &Checker<'a>, intrinsic: Intrinsic, spine: &mut Spine<'a>) -> Found<'a> {
    if !matches!(intrinsic, Intrinsic::Apply | Intrinsic::Compose) {
        return None;
    }
    let mut rest = spine.split_after(intrinsic.arity())?;
    let values = spine.values();
    let argument = match values[1..] {
        [inner, value] => checker.apply(inner, &[Argument::Value(value)]),
        _ => values[1],
    };
    rest.insert(0, Argument::Value(argument));
    Some((values[0], rest))
}

impl<'a> Checker<'a> {
    /// How many values `global` takes, if it is written in place.
    pub fn inline_arity(&self, global: Global) -> Option<usize> {
        match self.globals[global].definition {
            Definition::Constructor(tycon, index) => {
                Some(self.tycons[tycon].constructors[index].fields.len())
            }
            Definition::Primitive(primitive) => Some(
                primitive
                    .params()
                    .iter()
                    .filter(|&&param| param != sheer_core::Operand::Unit)
                    .count(),
            ),
            Definition::Intrinsic(intrinsic) => Some(intrinsic.arity()),
            _ => None,
        }
    }

    /// The argument that passes a parameter on.
    pub fn passing(&mut self, param: Param) -> Argument<'a> {
        match param {
            Param::Type(var) => Argument::Type(self.types.var(var)),
            Param::Strict(dict) => Argument::Dict(self.dicts.push(Evidence::Local(dict))),
            Param::Value(local) => Argument::Value(self.term(Term::Local(local))),
        }
    }
}
