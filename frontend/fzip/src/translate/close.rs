//! The second pass towards System F: packs and unpacks, as in the paper's Figs. 8 and 9.
//!
//! It assumes a flattened program. A right side of type `T` that defines `a` becomes a package of
//! type `exists a. T`, and its `let` becomes an `unpack`. Inside a `witness`, both names are
//! replaced by their definition.

use rustc_hash::FxHashMap;
use sheer_core::{Program, Term, TermKind, Type, TypeVar, Typing, Var};
use sheer_source::with_stack;

use super::defining::Defining;
use super::hoist::{Prefixes, body_of, enclose};
use super::names::Names;
use crate::Outcome;
use crate::inspect::{children, defined};
use crate::rewrite::{map_types, overwrite, relocate};

pub fn translate(program: &mut Program, typing: &Typing) -> Outcome<()> {
    let body = program.body;
    let mut closer = Closer {
        defining: Defining::of(program),
        program,
        typing,
        names: Names::default(),
        generalised: FxHashMap::default(),
    };
    closer.term(body)
}

pub(super) struct Closer<'a> {
    pub program: &'a mut Program,
    pub typing: &'a Typing,
    defining: Defining,
    pub names: Names,
    /// The variables over which each early binding has been made polymorphic.
    pub generalised: FxHashMap<Var, Vec<TypeVar>>,
}

/// The package that a block must make of its result: `exists vars. ...`.
struct Package {
    vars: Vec<TypeVar>,
    ty: Type,
}

impl Closer<'_> {
    /// Translates, in place, a term that defines nothing outside itself.
    pub fn term(&mut self, term: Term) -> Outcome<()> {
        self.names.level += 1;
        with_stack(|| self.block(term, None))?;
        self.names.level -= 1;
        Ok(())
    }

    /// Translates a term in place, and packs its result wherever it ends.
    fn block(&mut self, whole: Term, package: Option<&Package>) -> Outcome<()> {
        let (mut term, mut prefixes) = (whole, Vec::new());
        loop {
            term = match self.program[term].clone() {
                TermKind::Witness {
                    external,
                    internal,
                    ty,
                    body,
                } => {
                    self.names.undefined.remove(&external);
                    self.names
                        .equations
                        .extend([(external, ty), (internal, ty)]);
                    body
                }
                TermKind::New { vars, body } => {
                    prefixes.extend(self.restriction(&vars, body));
                    body
                }
                mut form => match body_of(&mut form) {
                    Some(&mut body) => {
                        prefixes.push(self.prefix(term)?);
                        body
                    }
                    None => break,
                },
            };
        }
        let last = self.last(term, package, &mut prefixes)?;
        let translated = enclose(self.program, prefixes, last);
        overwrite(self.program, whole, translated);
        Ok(())
    }

    /// Brings `vars` into scope. A `new` stays only for those that have axioms.
    fn restriction(&mut self, vars: &[TypeVar], body: Term) -> Option<Term> {
        let (witnessed, rest): (Vec<_>, Vec<_>) = vars
            .iter()
            .partition(|var| self.defining.witnessed.contains(var));
        let level = self.names.level;
        self.names
            .undefined
            .extend(witnessed.into_iter().map(|var| (var, level)));
        (!rest.is_empty()).then(|| self.program.new_in(&rest, body, self.program.span(body)))
    }

    fn prefix(&mut self, term: Term) -> Outcome<Term> {
        let span = self.program.span(term);
        match self.program[term].clone() {
            TermKind::Let { var, value, body } if self.defining.contains(value) => {
                let vars = self.package(value)?;
                return Ok(self.program.unpack(&vars, var, value, body, span));
            }
            TermKind::Let { var, value, .. } => self.binding(var, value)?,
            TermKind::LetRec { mut bindings, body } => {
                self.recursive(&mut bindings)?;
                self.program
                    .replace(term, TermKind::LetRec { bindings, body });
            }
            TermKind::Unpack { package, .. } => self.scrutinee(package)?,
            _ => self.types(term),
        }
        Ok(term)
    }

    /// Makes a package of a right side. Gives the variables that it hides, which are now in scope.
    fn package(&mut self, value: Term) -> Outcome<Vec<TypeVar>> {
        let vars = self.witnessed(value);
        let contents = self.typing.type_of(value);
        let contents = self.names.expand(self.program, contents);
        let ty = self.program.types.exists(&vars, contents);
        if let Some(&early) = self.names.early(self.program, ty).first() {
            return Err(self.too_early(early, value, "defines another type"));
        }
        let package = Package {
            ty: self.names.translate(self.program, ty),
            vars,
        };
        with_stack(|| self.block(value, Some(&package)))?;
        for var in &package.vars {
            self.names.equations.remove(var);
            self.names.undefined.remove(var);
        }
        Ok(package.vars)
    }

    fn witnessed(&self, term: Term) -> Vec<TypeVar> {
        let mut vars = defined(self.program, term);
        vars.retain(|var| self.defining.witnessed.contains(var));
        vars
    }

    /// The end of a block.
    fn last(
        &mut self,
        term: Term,
        package: Option<&Package>,
        prefixes: &mut Prefixes,
    ) -> Outcome<Term> {
        use TermKind::*;
        let span = self.program.span(term);
        let value = match self.program[term].clone() {
            Open {
                vars,
                package: opened,
            } => {
                let is_whole = package.is_some_and(|package| package.vars == vars);
                self.scrutinee(opened)?;
                self.names.undefined.retain(|var, _| !vars.contains(var));
                if is_whole {
                    return Ok(opened);
                }
                let var = self.program.fresh_var("contents");
                prefixes.push(self.program.unpack(&vars, var, opened, term, span));
                self.program.var(var, span)
            }
            Exists { vars, body } if self.defining.contains(term) => {
                let inner = self.package_of_exists(&vars, body, term, prefixes)?;
                self.pack(Some(&inner.0), inner.1)
            }
            Exists { vars, body } => {
                let ty = self
                    .names
                    .translate(self.program, self.typing.type_of(term));
                let restriction = Vec::from_iter(self.restriction(&vars, body));
                with_stack(|| self.block(body, Some(&Package { vars, ty })))?;
                enclose(self.program, restriction, body)
            }
            If { .. } | Match { .. } | Switch { .. } | IfTag { .. }
                if self.defining.contains(term) =>
            {
                return self.branches(term, package).map(|()| term);
            }
            _ => self.plain(term)?,
        };
        Ok(self.pack(package, value))
    }

    /// An `exists` that also defines outer variables is a `new`, a `let` and a `pack`.
    fn package_of_exists(
        &mut self,
        vars: &[TypeVar],
        body: Term,
        exists: Term,
        prefixes: &mut Prefixes,
    ) -> Outcome<(Package, Term)> {
        let (span, var) = (
            self.program.span(exists),
            self.program.fresh_var("contents"),
        );
        prefixes.extend(self.restriction(vars, body));
        let hidden = self.package(body)?;
        prefixes.push(self.program.unpack(&hidden, var, body, exists, span));
        let ty = self
            .names
            .translate(self.program, self.typing.type_of(exists));
        Ok((
            Package {
                vars: vars.to_vec(),
                ty,
            },
            self.program.var(var, span),
        ))
    }

    fn pack(&mut self, package: Option<&Package>, value: Term) -> Term {
        let Some(Package { vars, ty }) = package else {
            return value;
        };
        let (witnesses, value) = (self.meanings(vars), relocate(self.program, value));
        self.program
            .pack(&witnesses, value, *ty, self.program.span(value))
    }

    fn meanings(&mut self, vars: &[TypeVar]) -> Vec<Type> {
        let vars = self.program.types.vars(vars).into_iter();
        vars.map(|var| self.names.translate(self.program, var))
            .collect()
    }

    /// Each branch defines the same variables, in its own way.
    fn branches(&mut self, term: Term, package: Option<&Package>) -> Outcome<()> {
        let (vars, parts) = (self.witnessed(term), children(self.program, term));
        let operands = if let TermKind::IfTag { .. } = self.program[term] {
            2
        } else {
            1
        };
        parts[..operands]
            .iter()
            .try_for_each(|&operand| self.scrutinee(operand))?;
        let undefined: Vec<_> = vars
            .iter()
            .map(|var| (*var, self.names.undefined[var]))
            .collect();
        for &branch in &parts[operands..] {
            self.names.equations.retain(|var, _| !vars.contains(var));
            self.names.undefined.extend(undefined.iter().copied());
            with_stack(|| self.block(branch, package))?;
        }
        Ok(())
    }

    /// Any other form keeps its shape, except for an annotation that is no longer needed.
    fn plain(&mut self, term: Term) -> Outcome<Term> {
        self.types(term);
        children(self.program, term)
            .into_iter()
            .try_for_each(|part| self.term(part))?;
        Ok(match self.program[term].clone() {
            TermKind::Var(var) => {
                let early = self.generalised.get(&var).cloned().unwrap_or_default();
                let (types, function) = (self.meanings(&early), relocate(self.program, term));
                self.program
                    .type_apply(function, &types, self.program.span(term))
            }
            TermKind::Annotate { value, ty }
                if self
                    .names
                    .translate(self.program, self.typing.type_of(value))
                    == ty =>
            {
                value
            }
            _ => term,
        })
    }

    fn types(&mut self, term: Term) {
        map_types(self.program, term, &mut |program, ty| {
            self.names.translate(program, ty)
        });
    }
}
