//! Binding and resolving names.

use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Diagnostic, Name};

use super::{Parsed, Parser, Token};
use crate::{Evidence, JoinPoint, Kind, TypeVar, Var};

/// A sort of thing that has a namespace of its own.
pub trait Named: EntityRef {
    const NAMESPACE: Namespace;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Var,
    TypeVar,
    Evidence,
    JoinPoint,
}

impl Named for Var {
    const NAMESPACE: Namespace = Namespace::Var;
}

impl Named for TypeVar {
    const NAMESPACE: Namespace = Namespace::TypeVar;
}

impl Named for Evidence {
    const NAMESPACE: Namespace = Namespace::Evidence;
}

impl Named for JoinPoint {
    const NAMESPACE: Namespace = Namespace::JoinPoint;
}

#[derive(Default)]
pub struct Scopes {
    visible: FxHashMap<(Namespace, Name), usize>,
    /// Each name in scope, innermost last, with what it hides.
    stack: Vec<((Namespace, Name), Option<usize>)>,
    /// Variables of `unpack` and `match` with no written kind. Their first use decides it.
    pub undecided: FxHashSet<TypeVar>,
}

impl Scopes {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn leave(&mut self, depth: usize) {
        for (key, hidden) in self.stack.drain(depth..).rev() {
            match hidden {
                Some(hidden) => self.visible.insert(key, hidden),
                None => self.visible.remove(&key),
            };
        }
    }

    fn bind<T: Named>(&mut self, name: Name, thing: T) -> T {
        let key = (T::NAMESPACE, name);
        self.stack
            .push((key, self.visible.insert(key, thing.index())));
        thing
    }
}

impl Parser<'_> {
    /// Runs `parse`, and then forgets the names that it bound.
    pub(super) fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.scopes.depth();
        let parsed = parse(self);
        self.scopes.leave(depth);
        parsed
    }

    /// Reads a name and finds what it stands for.
    pub(super) fn resolve<T: Named>(&mut self) -> Parsed<T> {
        let (span, wildcard) = (self.here(), self.peek() == Token::Underscore);
        let name = self.name()?;
        if let Some(&index) = self.scopes.visible.get(&(T::NAMESPACE, name))
            && !wildcard
        {
            return Ok(T::new(index));
        }
        let sort = ["variable", "type variable", "equality", "join point"][T::NAMESPACE as usize];
        let names = &self.program.names;
        let others = self
            .scopes
            .visible
            .keys()
            .filter(|key| key.0 == T::NAMESPACE);
        Err(
            Diagnostic::error(format!("no {sort} named `{}` is in scope", &names[name]))
                .at(span)
                .with_near_miss(&names[name], others.map(|key| &names[key.1])),
        )
    }

    pub(super) fn is_variable(&mut self, name: &str) -> bool {
        let key = (Namespace::Var, self.program.names.intern(name));
        self.scopes.visible.contains_key(&key)
    }

    pub(super) fn bind_var(&mut self, name: Name) -> Var {
        self.scopes.bind(name, self.program.vars.push(name))
    }

    pub(super) fn bind_evidence(&mut self, name: Name) -> Evidence {
        self.scopes.bind(name, self.program.evidence.push(name))
    }

    pub(super) fn show_join_point(&mut self, point: JoinPoint) {
        self.scopes.bind(self.program.join_points[point], point);
    }

    pub(super) fn bind_type_var(&mut self, name: Name, kind: Kind) -> TypeVar {
        self.scopes
            .bind(name, self.program.types.fresh_var(name, kind))
    }

    pub(super) fn show_type_var(&mut self, var: TypeVar) {
        self.scopes.bind(self.program.types.var_name(var), var);
    }

    /// A variable that is in scope from here on.
    pub(super) fn var_binder(&mut self) -> Parsed<Var> {
        self.name().map(|name| self.bind_var(name))
    }

    /// `a (f : kind) ...`, perhaps none.
    pub(super) fn binds(&mut self) -> Parsed<Vec<Bind>> {
        let mut binds = Vec::new();
        loop {
            if self.at_name() {
                binds.push((self.name()?, None));
            } else if self.eat(Token::LeftParen) {
                let name = self.name()?;
                self.expect(Token::Colon)?;
                binds.push((name, Some(self.kind()?)));
                self.expect(Token::RightParen)?;
            } else {
                return Ok(binds);
            }
        }
    }

    /// At least one bind.
    pub(super) fn some_binds(&mut self) -> Parsed<Vec<Bind>> {
        let binds = self.binds()?;
        match binds.is_empty() {
            true => Err(self.expected("a type variable")),
            false => Ok(binds),
        }
    }

    /// `[a b] [c] ...`, perhaps none.
    pub(super) fn bracketed_binds(&mut self) -> Parsed<Vec<Bind>> {
        Ok(self
            .groups(Token::LeftBracket, Token::RightBracket, Self::some_binds)?
            .concat())
    }

    /// Brings binds into scope. The default kind is `Type`.
    pub(super) fn declare(&mut self, binds: Vec<Bind>) -> Vec<TypeVar> {
        let declare = |(name, kind): Bind| self.bind_type_var(name, kind.unwrap_or(Kind::TYPE));
        binds.into_iter().map(declare).collect()
    }

    /// Brings into scope the names of types that a value hides, whose kinds may be left out.
    pub(super) fn declare_hidden(&mut self, binds: Vec<Bind>) -> Vec<TypeVar> {
        let vars = self.declare(binds.clone());
        let bare = vars.iter().zip(binds).filter(|(_, bind)| bind.1.is_none());
        self.scopes.undecided.extend(bare.map(|(&var, _)| var));
        vars
    }
}

/// A type variable's name, and its kind if that is written.
pub type Bind = (Name, Option<Kind>);
