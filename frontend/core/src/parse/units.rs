//! `#import` and `#export`.

use sheer_source::{Diagnostic, Name, Span};

use super::bindings::Prefix;
use super::{Parsed, Parser, Token};
use crate::{Data, Exports, Interface, Term, TermKind, Type, TypeNode};

#[derive(Default)]
pub struct Units<'s> {
    /// The interface of each `#import` that is still to come.
    pub imports: std::slice::Iter<'s, Interface>,
    values: Vec<(Name, Type, Term)>,
    types: Vec<(&'s str, Type, Span)>,
    hidden: Vec<Data>,
}

impl<'s> Parser<'s> {
    /// `#import "path" (x, y as z, type T, type M.t as U)`, which gives a `let` for each value.
    pub(super) fn import(&mut self) -> Parsed<Vec<(Prefix, Span)>> {
        self.advance();
        let path = self.current();
        if !self.eat(Token::Text) {
            return Err(self.expected("the path of a file, in quotes"));
        }
        let interface = self.units.imports.next().ok_or_else(|| {
            Diagnostic::error(format!("{} has not been loaded", path.text)).at(path.span)
        })?;
        self.expect(Token::LeftParen)?;
        let lets = self.separated(Token::Comma, Token::RightParen, |parser| {
            match parser.eat(Token::Type) {
                true => parser.import_type(interface, path.text).map(|()| None),
                false => parser.import_value(interface, path.text).map(Some),
            }
        })?;
        Ok(lets.into_iter().flatten().collect())
    }

    fn import_value(&mut self, interface: &Interface, path: &str) -> Parsed<(Prefix, Span)> {
        let (span, is_variable) = (self.here(), self.at_name());
        let label = self.label()?;
        let (types, names) = (&self.program.types, &self.program.names);
        if let TypeNode::Record(fields) = &types[interface.record]
            && types.field(interface.record, label).is_none()
        {
            let name = &names[label];
            let error = Diagnostic::error(format!("{path} exports no value `{name}`")).at(span);
            return Err(match interface.types.iter().any(|named| named.0 == name) {
                true => error.with_hint(format!("import the type as `type {name}`")),
                false => error.with_near_miss(name, fields.iter().map(|field| &names[field.0])),
            });
        }
        let name = match is_variable && self.peek() != Token::As {
            true => label,
            false => self.expect(Token::As).and_then(|()| self.name())?,
        };
        let record = self.program.var(interface.var, span);
        let value = self.program.select(record, label, span);
        Ok((Prefix::Unpack(Vec::new(), self.bind_var(name), value), span))
    }

    fn import_type(&mut self, interface: &Interface, path: &str) -> Parsed<()> {
        let (start, mut labels) = (self.here(), vec![self.label()?]);
        while self.eat(Token::Dot) {
            labels.push(self.label()?);
        }
        let labels: Vec<_> = labels.iter().map(|&it| &self.program.names[it]).collect();
        let name = labels.join(".");
        let Some(&(_, ty)) = interface.types.iter().find(|named| named.0 == name) else {
            return Err(
                Diagnostic::error(format!("{path} exports no type `{name}`"))
                    .at(self.since(start))
                    .with_near_miss(&name, interface.types.iter().map(|named| &*named.0)),
            );
        };
        match self.lexemes[self.position - 1].token {
            Token::Upper if self.peek() != Token::As => self.position -= 1,
            _ => self.expect(Token::As)?,
        }
        let name = self.new_type_name()?;
        self.name_type(name.text, ty);
        if let TypeNode::Data(data) = self.program.types[ty] {
            let constructors = self.program[data].constructors.iter();
            (self.constructors).extend(constructors.map(|case| (case.label, data)));
        }
        Ok(())
    }

    /// `#export x : type`, `#export type T` or `#export abstract T`.
    pub(super) fn export(&mut self) -> Parsed<()> {
        self.advance();
        let is_abstract = self.current().text == "abstract" && self.peek_at(1) != Token::Colon;
        if is_abstract || self.peek() == Token::Type {
            self.advance();
            return self.export_type(is_abstract);
        }
        let (span, var) = (self.here(), self.resolve()?);
        self.expect(Token::Colon)?;
        let (value, ty) = (self.program.var(var, span), self.proper_type()?);
        let value = self.program.term(TermKind::Annotate { value, ty }, span);
        self.units.values.push((self.program.vars[var], ty, value));
        Ok(())
    }

    fn export_type(&mut self, is_abstract: bool) -> Parsed<()> {
        let name = self.current();
        if name.token != Token::Upper {
            return Err(self.expected("the name of a type"));
        }
        let ty = self.type_name()?;
        match self.program.types[ty] {
            TypeNode::Data(data) if is_abstract => self.units.hidden.push(data),
            TypeNode::Var(_) => {}
            _ if is_abstract => {
                let title = format!(
                    "`{}` is an abbreviation, so it cannot be abstract",
                    name.text
                );
                let error = Diagnostic::error(title).at(name.span);
                return Err(error.with_hint("make it a `newtype`, which costs nothing"));
            }
            _ => {}
        }
        self.units.types.push((name.text, ty, name.span));
        Ok(())
    }

    /// The record of the exported values, and all that is exported.
    pub(super) fn exports(&mut self) -> Parsed<(Term, Exports)> {
        let Units {
            values,
            types,
            hidden,
            ..
        } = std::mem::take(&mut self.units);
        let program = &mut self.program;
        let mut names: Vec<_> = values.iter().map(|it| (it.0, program.span(it.2))).collect();
        let span = names.first().map_or(Span::NONE, |name| name.1);
        names.extend(types.iter().map(|it| (program.names.intern(it.0), it.2)));
        self.distinct("export", names)?;

        let program = &mut self.program;
        let record = (program.types).record(values.iter().map(|&(label, ty, _)| (label, ty)));
        let record = program.without_marks(record);
        let plain = |(name, ty, _): (&str, _, _)| (name.to_owned(), program.without_marks(ty));
        let types = types.into_iter().map(plain).collect();
        let fields = values.into_iter().map(|(label, _, value)| (label, value));
        let term = program.term(TermKind::Record(fields.collect()), span);
        Ok((
            term,
            Exports {
                record,
                types,
                hidden,
            },
        ))
    }
}
