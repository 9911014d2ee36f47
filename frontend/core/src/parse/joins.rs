//! Join points and jumps.
//!
//! The equalities that a join point carries are sugar for one more parameter, which is their proof.

use sheer_source::Span;

use super::{Parsed, Parser, Token};
use crate::check::errors::require_count;
use crate::{Evidence, Join, JoinPoint, Kind, Term, TermKind, Type};

impl Parser<'_> {
    /// `rec? j [a] <c : A ~ B> (x : T) : result = body in scope`
    pub(super) fn join(&mut self) -> Parsed<TermKind> {
        let (is_recursive, start) = (self.eat(Token::Rec), self.here());
        let point = self
            .name()
            .map(|name| self.program.join_points.push(name))?;
        let definition = Box::new(self.scoped(|parser| {
            if is_recursive {
                parser.show_join_point(point);
            }
            parser.join_definition(point, start)
        })?);
        self.show_join_point(point);
        let scope = self.after(Token::In)?;
        Ok(match is_recursive {
            true => TermKind::Loop { definition, scope },
            false => TermKind::Join { definition, scope },
        })
    }

    fn join_definition(&mut self, point: JoinPoint, start: Span) -> Parsed<Join> {
        let type_params = self.bracketed_binds().map(|binds| self.declare(binds))?;
        let equalities = self.groups(Token::LeftAngle, Token::RightAngle, Self::equality)?;
        let (evidence, equalities): (Vec<_>, Vec<_>) = equalities.into_iter().unzip();
        let mut params = Vec::new();
        if !evidence.is_empty() {
            let ty = self.program.proof_type(&equalities);
            self.proofs.insert(point, (type_params.clone(), ty));
            params.push((self.program.fresh_var("proof"), ty));
        }
        while !matches!(self.peek(), Token::Colon | Token::Equals) {
            params.push(self.value_param()?);
        }
        let head = self.since(start);
        let (result, mut body) = (self.annotation(Token::Colon)?, self.after(Token::Equals)?);
        if !evidence.is_empty() {
            let proof = self.program.var(params[0].0, head);
            body = self.program.assume(proof, evidence, body, head);
        }
        Ok(Join {
            point,
            type_params,
            params,
            result,
            body,
        })
    }

    /// `c : A ~ B`
    fn equality(&mut self) -> Parsed<(Evidence, (Type, Type))> {
        let name = self.name()?;
        self.expect(Token::Colon)?;
        let left = self.any_type()?;
        self.expect(Token::Tilde)?;
        let kind = self.program.types.kind_of(left).unwrap_or(Kind::TYPE);
        let right = self.of_kind(kind, Self::any_type)?;
        Ok((self.bind_evidence(name), (left, right)))
    }

    /// `j [T] <c> x`
    pub(super) fn jump(&mut self) -> Parsed<TermKind> {
        let start = self.here();
        let (point, types) = (self.resolve()?, self.type_arguments()?);
        let mut arguments = Vec::from_iter(self.proof(point, &types, start)?);
        while self.at_atom() {
            arguments.push(self.selection()?);
        }
        Ok(TermKind::Jump {
            point,
            types,
            arguments,
        })
    }

    /// The coercions of a jump, as one argument, if its join point carries equalities.
    fn proof(&mut self, point: JoinPoint, types: &[Type], start: Span) -> Parsed<Option<Term>> {
        let Some((params, ty)) = self.proofs.get(&point).cloned() else {
            return Ok(None);
        };
        let evidence = self.groups(Token::LeftAngle, Token::RightAngle, Self::coercion)?;
        let (name, span) = (self.program.join_point_name(point), self.since(start));
        require_count(name, "type", params.len(), types.len(), span)?;
        let pairs: Vec<_> = params.into_iter().zip(types.iter().copied()).collect();
        for &(param, ty) in &pairs {
            (self.program).expect_kind(ty, self.program.types.var_kind(param), span)?;
        }
        let ty = self.program.types.substitute(ty, &pairs);
        Ok(Some(self.program.proof(ty, evidence, span)))
    }
}
