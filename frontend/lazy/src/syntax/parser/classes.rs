//! Classes, instances and deriving clauses.

use sheer_source::Cursor;

use super::Parser;
use crate::syntax::ast::{
    Class, Deriving, Ident, Instance, InstanceBody, Quantifier, Strategy, Type, TypeKind,
};
use crate::syntax::token::Token;
use crate::{Outcome, error};

impl<'a> Parser<'a, '_> {
    pub(super) fn class(&mut self) -> Outcome<Class<'a>> {
        let (superclasses, left) = self.after_context()?;
        let (head, mut dependencies) = (self.head(left)?, Vec::new());
        if self.accept("|") {
            dependencies = self.separated_by(",", |parser| {
                let determining = parser.type_variables()?;
                parser.expect("->")?;
                Ok([determining, parser.type_variables()?])
            })?;
        }
        Ok(Class {
            superclasses,
            head,
            dependencies: self.slice(&dependencies),
            body: self.where_block()?,
        })
    }

    fn type_variables(&mut self) -> Outcome<&'a [Ident<'a>]> {
        let mut names = Vec::new();
        while let Token::Variable(_) = self.peek() {
            names.push(self.ident()?);
        }
        Ok(self.slice(&names))
    }

    /// A `deriving instance` has a strategy.
    pub(super) fn instance(
        &mut self,
        strategy: Option<Strategy<Type<'a>>>,
    ) -> Outcome<Instance<'a>> {
        let head = self.ty()?;
        if let TypeKind::Quantified(Quantifier::Exists, ..) = head.kind {
            return Err(error("expected a class and a type", head.span));
        }
        let body = match strategy {
            Some(strategy) => InstanceBody::Derived(strategy),
            None => InstanceBody::Written(self.where_block()?),
        };
        Ok(Instance { head, body })
    }

    pub(super) fn deriving(&mut self, all: &mut Vec<Deriving<'a>>) -> Outcome<()> {
        while self.accept("deriving") {
            let (mut strategy, listed) = (self.strategy()?, self.required_type_atom()?);
            if self.is("via") {
                strategy = self.strategy()?;
            }
            all.extend(
                self.context(listed)
                    .iter()
                    .map(|&class| Deriving { strategy, class }),
            );
        }
        Ok(())
    }

    pub(super) fn strategy(&mut self) -> Outcome<Strategy<Type<'a>>> {
        Ok(match () {
            () if self.accept("stock") => Strategy::Stock,
            () if self.accept("newtype") => Strategy::Newtype,
            () if self.accept("anyclass") => Strategy::Anyclass,
            () if self.accept("via") => Strategy::Via(self.type_chain()?),
            () => Strategy::Unnamed,
        })
    }
}
