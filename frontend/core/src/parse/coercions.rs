//! Coercions. From the loosest: `;`, then `sym`, then application, then `.` and `@`.

use sheer_source::Span;

use super::{Parsed, Parser, Token};
use crate::{Coercion, CoercionKind};

impl Parser<'_> {
    pub(super) fn coercion(&mut self) -> Parsed<Coercion> {
        let start = self.here();
        let mut chain = self.applied_coercion()?;
        while self.eat(Token::Semicolon) {
            let next = self.applied_coercion()?;
            chain = self.add(CoercionKind::Transitive(chain, next), start);
        }
        Ok(chain)
    }

    fn applied_coercion(&mut self) -> Parsed<Coercion> {
        let start = self.here();
        if self.eat(Token::Sym) {
            let proof = self.nested(Self::applied_coercion)?;
            return Ok(self.add(CoercionKind::Symmetric(proof), start));
        }
        let function = self.decomposed_coercion()?;
        let mut arguments = Vec::new();
        while self.at_name() || matches!(self.peek(), Token::LeftBracket | Token::LeftParen) {
            arguments.push(self.decomposed_coercion()?);
        }
        Ok(match arguments.is_empty() {
            true => function,
            false => self.add(CoercionKind::Apply(function, arguments), start),
        })
    }

    fn decomposed_coercion(&mut self) -> Parsed<Coercion> {
        let start = self.here();
        let mut proof = self.coercion_atom()?;
        loop {
            if self.eat(Token::At) {
                let ty = self.type_atom()?;
                proof = self.add(CoercionKind::Instantiate(proof, ty), start);
            } else if !self.eat(Token::Dot) {
                return Ok(proof);
            } else if matches!(self.peek(), Token::Int | Token::Float) {
                for index in self.indices()? {
                    proof = self.add(CoercionKind::Argument(proof, index), start);
                }
            } else {
                let label = self.label()?;
                proof = self.add(CoercionKind::Field(proof, label), start);
            }
        }
    }

    /// The numbers after a dot. The lexer reads the end of `c.1.0` as a float.
    pub(super) fn indices(&mut self) -> Parsed<Vec<u32>> {
        let indices: Result<_, _> = self.current().text.split('.').map(str::parse).collect();
        let indices = indices.map_err(|_| self.expected("the number of an argument"))?;
        self.advance();
        Ok(indices)
    }

    fn coercion_atom(&mut self) -> Parsed<Coercion> {
        let start = self.here();
        if self.eat(Token::LeftParen) {
            let proof = self.nested(Self::coercion)?;
            self.expect(Token::RightParen).map(|()| proof)
        } else if self.eat(Token::LeftBracket) {
            let ty = self.any_type()?;
            self.expect(Token::RightBracket)?;
            Ok(self.add(CoercionKind::Reflexive(ty), start))
        } else if self.at_name() {
            let evidence = self.resolve()?;
            Ok(self.add(CoercionKind::Evidence(evidence), start))
        } else {
            Err(self.expected("a coercion"))
        }
    }

    fn add(&mut self, kind: CoercionKind, start: Span) -> Coercion {
        self.program.coercion(kind, self.since(start))
    }
}
