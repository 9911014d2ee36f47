//! The terms that choose between branches.

use sheer_source::Diagnostic;

use super::{Parsed, Parser, Token};
use crate::{Arm, Term, TermKind};

impl Parser<'_> {
    /// What follows `if`: a test of a `Bool`, or of an exception against a tag.
    pub(super) fn conditional(&mut self) -> Parsed<TermKind> {
        let condition = self.term()?;
        if !self.eat(Token::Is) {
            let (yes, no) = (self.after(Token::Then)?, self.after(Token::Else)?);
            return Ok(TermKind::If { condition, yes, no });
        }
        let (exception, tag) = (condition, self.term()?);
        self.expect(Token::With)?;
        let (payload, yes) =
            self.scoped(|parser| Ok((parser.var_binder()?, parser.after(Token::Then)?)))?;
        let no = self.after(Token::Else)?;
        Ok(TermKind::IfTag {
            exception,
            tag,
            payload,
            yes,
            no,
        })
    }

    pub(super) fn after(&mut self, token: Token) -> Parsed<Term> {
        self.expect(token)?;
        self.term()
    }

    pub(super) fn try_with(&mut self) -> Parsed<TermKind> {
        let body = self.term()?;
        self.expect(Token::With)?;
        let (exception, handler) = (self.var_binder()?, self.after(Token::FatArrow)?);
        Ok(TermKind::Try {
            body,
            exception,
            handler,
        })
    }

    pub(super) fn match_on(&mut self) -> Parsed<TermKind> {
        let scrutinee = self.term()?;
        self.expect(Token::With)?;
        self.expect(Token::Bar)?;
        let (mut arms, mut cases, mut default) = (Vec::new(), Vec::new(), None);
        loop {
            if self.eat(Token::Underscore) {
                default = Some(self.after(Token::FatArrow)?);
            } else if self.at_literal() && arms.is_empty() {
                cases.push((self.constant()?, self.after(Token::FatArrow)?));
            } else if cases.is_empty() {
                arms.push(self.scoped(Self::arm)?);
            } else {
                return Err(self.expected("a literal or `_`"));
            }
            if default.is_some() || !self.eat(Token::Bar) {
                break;
            }
        }
        let end = self.here();
        self.expect(Token::End)?;
        match default {
            _ if cases.is_empty() => Ok(TermKind::Match {
                scrutinee,
                arms,
                default,
            }),
            Some(default) => Ok(TermKind::Switch {
                scrutinee,
                cases,
                default,
            }),
            None => Err(Diagnostic::error("a match on literals must end with `| _ =>`").at(end)),
        }
    }

    /// `C [a] <c> x y => body`
    fn arm(&mut self) -> Parsed<Arm> {
        let (start, label) = (self.here(), self.constructor_label()?);
        let hidden = self
            .bracketed_binds()
            .map(|binds| self.declare_hidden(binds))?;
        let evidence = self.groups(Token::LeftAngle, Token::RightAngle, |parser| {
            parser.name().map(|name| parser.bind_evidence(name))
        })?;
        let mut fields = Vec::new();
        while self.at_name() {
            fields.push(self.var_binder()?);
        }
        let (span, body) = (self.since(start), self.after(Token::FatArrow)?);
        Ok(Arm {
            label,
            hidden,
            evidence,
            fields,
            body,
            span,
        })
    }
}
