//! A term as a flat row of atoms, from which to read what it mentions or to compare it.

use sheer_source::{Span, with_stack};

use super::{Argument, Dict, Group, Local, Param, Pattern, Term, TermRef};
use crate::symbols::{Global, TyCon};
use crate::syntax::ast::{Literal, Number};
use crate::types::{Level, Package, Ty, TyVar};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Atom<'a> {
    /// Closes a form with that many parts.
    Form(&'static str, usize),
    Binder(Local),
    TypeBinder(TyVar),
    Local(Local),
    Global(Global),
    /// The global before it was mentioned from inside that group, its own.
    Recursion(Group),
    Constructor(TyCon, usize),
    Literal(Literal<'a>),
    /// Its type and its dictionary follow.
    Number(Number<'a>),
    Int(i64),
    Text(&'a [u8]),
    /// A string that names this place.
    Location(Span),
    Type(Ty),
    Package(Package),
    Dict(Dict),
    /// A cast, by equations of which the innermost has this level.
    Cast(Level),
}

impl<'a> Term<'a> {
    /// In postfix order, so that `(f x) y` and `f x y` are alike.
    pub fn atoms(&'a self) -> Vec<Atom<'a>> {
        self.flattened(false)
    }

    /// If `without_lets`, a `let` that is not recursive is only its body.
    pub fn flattened(&'a self, without_lets: bool) -> Vec<Atom<'a>> {
        let mut row = Flattener {
            atoms: Vec::new(),
            without_lets,
        };
        row.term(self);
        row.atoms
    }
}

struct Flattener<'a> {
    atoms: Vec<Atom<'a>>,
    without_lets: bool,
}

impl<'a> Flattener<'a> {
    fn form(&mut self, name: &'static str, parts: &[TermRef<'a>]) {
        parts.iter().for_each(|part| self.term(part));
        self.atoms.push(Atom::Form(name, parts.len()));
    }

    fn term(&mut self, term: TermRef<'a>) {
        with_stack(|| match *term {
            Term::Local(local) => self.atoms.push(Atom::Local(local)),
            Term::Global(global) => self.atoms.push(Atom::Global(global)),
            Term::Literal(literal) => self.atoms.push(Atom::Literal(literal)),
            Term::Int(value) => self.atoms.push(Atom::Int(value)),
            Term::Number(number, ty, dict) => {
                self.atoms
                    .extend([Atom::Number(number), Atom::Type(ty), Atom::Dict(dict)]);
            }
            Term::Open(package) => self.atoms.push(Atom::Package(package)),
            Term::Foreign(declaration, _) => self.atoms.push(Atom::Text(declaration.as_bytes())),
            Term::Text(bytes) => self.atoms.push(Atom::Text(bytes)),
            Term::Recursive(group, &Term::Global(global)) => {
                self.atoms
                    .extend([Atom::Global(global), Atom::Recursion(group)]);
            }
            Term::Recursive(_, inner) | Term::Scoped(_, inner) => self.term(inner),
            Term::Apply(function, arguments, _) => {
                self.term(function);
                arguments.iter().for_each(|&one| self.argument(one));
            }
            Term::Lambda(param, body) => {
                self.atoms.push(match param {
                    Param::Type(var) => Atom::TypeBinder(var),
                    Param::Strict(local) | Param::Value(local) => Atom::Binder(local),
                });
                self.form("lambda", &[body]);
            }
            Term::Let(.., body) if self.without_lets => self.term(body),
            Term::Let(local, value, body) => self.bindings(&[(local, value)], body),
            Term::LetRec(bindings, body) => self.bindings(bindings, body),
            Term::Seq(first, second) => self.form("seq", &[first, second]),
            Term::If(condition, yes, no, _) => self.form("if", &[condition, yes, no]),
            Term::Match(matching) => {
                self.form("scrutinees", matching.scrutinees);
                for row in matching.rows {
                    row.patterns.iter().for_each(|one| self.pattern(one));
                    self.form("row", &[row.body]);
                }
                self.atoms.push(Atom::Type(matching.ty));
                self.form("match", &[matching.otherwise]);
            }
            Term::FallThrough => self.form("fall through", &[]),
            Term::Fail(..) => self.form("fail", &[]),
            Term::Location(_, span) => self.atoms.push(Atom::Location(span)),
            Term::List(element, elements) => {
                self.atoms.push(Atom::Type(element));
                self.form("list", elements);
            }
            Term::Generate(generator) => {
                self.pattern(&generator.pattern);
                self.form("generate", &[generator.source, generator.body]);
            }
            Term::Pack(packing) => {
                self.atoms
                    .extend(packing.witnesses.iter().map(|&w| Atom::Type(w)));
                self.atoms
                    .extend(packing.dicts.iter().map(|&d| Atom::Dict(d)));
                self.form("pack", &[packing.value]);
            }
            Term::Cast(inner, cast) => {
                let mut equations = cast.equations;
                self.atoms
                    .extend(equations.next().map(|e| Atom::Cast(e.level)));
                self.term(inner);
            }
            Term::Unwrap(inner) => self.form("unwrap", &[inner]),
            Term::Implementation(..) => unreachable!("it is made after inference"),
        });
    }

    fn argument(&mut self, argument: Argument<'a>) {
        match argument {
            Argument::Type(ty) => self.atoms.push(Atom::Type(ty)),
            Argument::Dict(dict) => self.atoms.push(Atom::Dict(dict)),
            Argument::Value(value) | Argument::Strict(value) => self.form("apply", &[value]),
        }
    }

    fn bindings(&mut self, bindings: &[(Local, TermRef<'a>)], body: TermRef<'a>) {
        self.atoms
            .extend(bindings.iter().map(|b| Atom::Binder(b.0)));
        let parts: Vec<_> = bindings.iter().map(|b| b.1).chain([body]).collect();
        self.form("let", &parts);
    }

    fn pattern(&mut self, pattern: &Pattern<'a>) {
        with_stack(|| match *pattern {
            Pattern::Any => self.form("any", &[]),
            Pattern::Bind(local, inner) => {
                self.atoms.push(Atom::Binder(local));
                self.pattern(inner);
                self.form("bind", &[]);
            }
            Pattern::Force(inner) => {
                self.pattern(inner);
                self.form("force", &[]);
            }
            Pattern::Constructor(parts) => {
                self.atoms
                    .extend(parts.skolems.iter().map(|&var| Atom::TypeBinder(var)));
                parts.fields.iter().for_each(|field| self.pattern(field));
                self.atoms.push(Atom::Constructor(parts.tycon, parts.index));
            }
            Pattern::Literal(value, _, general) => {
                self.pattern(general);
                self.atoms.push(Atom::Int(value));
            }
            Pattern::View(term, inner) => {
                self.pattern(inner);
                self.form("view", &[term]);
            }
        });
    }
}
