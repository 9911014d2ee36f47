//! Terms, from the loosest forms down to atoms.

use sheer_source::{Diagnostic, Name};

use super::{Lexeme, Parsed, Parser, Token};
use crate::{BuiltinTag, Family, Literal, Primitive, Sharing, Term, TermKind, Type, TypeNode, Var};

/// What follows a label in a record.
struct Field {
    ty: Option<Type>,
    var: Option<Var>,
    value: Term,
}

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<Term> {
        self.nested(Self::term_form)
    }

    fn term_form(&mut self) -> Parsed<Term> {
        self.scoped(|parser| {
            let mut prefixes = Vec::new();
            while let Some(prefix) = parser.prefix()? {
                parser.expect(Token::In)?;
                prefixes.push(prefix);
            }
            let last = parser.keyword_term()?;
            Ok(parser.finish_prefixes(prefixes, last))
        })
    }

    /// A term that starts with a keyword and extends as far as it can, or else an application.
    /// The caller ends the scope of what it binds.
    fn keyword_term(&mut self) -> Parsed<Term> {
        let start = self.here();
        let form: fn(&mut Self) -> Parsed<TermKind> = match self.peek() {
            Token::Fun | Token::Pure => return self.function(),
            Token::Witness => return self.witness(),
            Token::Exists => return self.exists(),
            Token::Pack => return self.pack(),
            Token::Open => return self.open(),
            Token::If => Self::conditional,
            Token::Match => Self::match_on,
            Token::Try => Self::try_with,
            Token::Join => Self::join,
            Token::Jump => Self::jump,
            Token::Cast => Self::cast,
            Token::Delay => |parser| parser.term().map(TermKind::Delay),
            Token::Force => |parser| parser.term().map(TermKind::Force),
            Token::Unroll => |parser| parser.term().map(TermKind::Unroll),
            Token::Roll => |parser| {
                let (value, ty) = (parser.term()?, parser.annotation(Token::As)?);
                Ok(TermKind::Roll { value, ty })
            },
            Token::Weaken => |parser| {
                let (value, ty) = (parser.term()?, parser.annotation(Token::As)?);
                Ok(TermKind::Weaken { value, ty })
            },
            Token::Hash if self.current().text == "#action" => Self::action,
            Token::Hash if self.current().text == "#perform" => {
                |parser| parser.term().map(TermKind::Perform)
            }
            Token::Hash if self.current().text == "#shared" => return self.shared(Sharing::Always),
            Token::Hash if self.current().text == "#shared_whole" => {
                return self.shared(Sharing::Whole);
            }
            _ => return self.application(),
        };
        self.advance();
        let kind = form(self)?;
        Ok(self.program.term(kind, self.since(start)))
    }

    fn shared(&mut self, sharing: Sharing) -> Parsed<Term> {
        let start = self.advance().span;
        let call = self.application()?;
        self.program.share(call, sharing);
        match self.program.sharing(call) == sharing {
            true => Ok(call),
            false => Err(Diagnostic::error("only a call can be `#shared`").at(self.since(start))),
        }
    }

    fn action(&mut self) -> Parsed<TermKind> {
        self.expect(Token::LeftBracket)?;
        let region = self.proper_type()?;
        self.expect(Token::RightBracket)?;
        let body = self.term()?;
        Ok(TermKind::Action { region, body })
    }

    fn cast(&mut self) -> Parsed<TermKind> {
        let value = self.term()?;
        self.expect(Token::By)?;
        let coercion = self.coercion()?;
        Ok(TermKind::Cast { value, coercion })
    }

    fn application(&mut self) -> Parsed<Term> {
        let start = self.here();
        let mut function = match self.peek() {
            Token::Upper | Token::Inject => self.constructor_term(true)?,
            _ => self.selection()?,
        };
        loop {
            let kind = if self.peek() == Token::LeftBracket {
                let arguments = self.type_arguments()?;
                TermKind::TypeApply {
                    function,
                    arguments,
                }
            } else if self.at_atom() {
                let argument = self.selection()?;
                TermKind::Apply { function, argument }
            } else {
                return Ok(function);
            };
            function = self.program.term(kind, self.since(start));
        }
    }

    pub(super) fn at_atom(&self) -> bool {
        use Token::*;
        match self.peek() {
            Lower | Backquoted | Upper | LeftParen | LeftBrace => true,
            Hash => !matches!(
                self.current().text,
                "#action"
                    | "#perform"
                    | "#shared"
                    | "#shared_whole"
                    | "#import"
                    | "#export"
                    | "#imprecise"
            ),
            _ => self.at_literal(),
        }
    }

    /// An atom and the fields selected from it.
    pub(super) fn selection(&mut self) -> Parsed<Term> {
        let start = self.here();
        let mut term = self.atom()?;
        while self.eat(Token::Dot) {
            let label = self.label()?;
            term = self.program.select(term, label, self.since(start));
        }
        Ok(term)
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = self.here();
        let kind = match self.peek() {
            Token::Lower | Token::Backquoted => {
                (self.resolve().map(TermKind::Var)).or_else(|error| self.unbound(error))?
            }
            Token::Upper => return self.constructor_term(false),
            Token::Hash if self.current().text == "#foreign" => self.foreign()?,
            Token::Hash => built_in(self.advance()).or_else(|error| self.unbound(error))?,
            Token::LeftBrace => return self.scoped(Self::record),
            Token::LeftParen => {
                self.advance();
                let value = self.term()?;
                if !self.eat(Token::Colon) {
                    return self.expect(Token::RightParen).map(|()| value);
                }
                let ty = self.proper_type()?;
                self.expect(Token::RightParen)?;
                TermKind::Annotate { value, ty }
            }
            _ if self.at_literal() => TermKind::Literal(self.constant()?),
            _ => return Err(self.expected("a term")),
        };
        Ok(self.program.term(kind, self.since(start)))
    }

    /// `{l : T as x = term, ...}`, where `x` names the field for those after it, at its own type.
    fn record(&mut self) -> Parsed<Term> {
        let start = self.advance().span;
        let written = self.fields(Self::field)?;
        let span = self.since(start);
        // The fields before a named one are named too, to keep the order of evaluation.
        let named = written
            .iter()
            .rposition(|(_, field)| field.var.is_some())
            .map_or(0, |last| last + 1);
        let (mut lets, mut fields) = (Vec::new(), Vec::new());
        for (label, Field { ty, var, mut value }) in written {
            let span = self.program.span(value);
            if fields.len() < named {
                let var = var.unwrap_or_else(|| self.program.vars.push(label));
                lets.push((
                    var,
                    std::mem::replace(&mut value, self.program.var(var, span)),
                ));
            }
            let annotated = ty.map(|ty| self.program.term(TermKind::Annotate { value, ty }, span));
            fields.push((label, annotated.unwrap_or(value)));
        }
        let record = self.program.term(TermKind::Record(fields), span);
        Ok(lets.into_iter().rfold(record, |body, (var, value)| {
            self.program.let_in(var, value, body, span)
        }))
    }

    fn field(&mut self) -> Parsed<Field> {
        let ty = self
            .eat(Token::Colon)
            .then(|| self.proper_type())
            .transpose()?;
        let name = self.eat(Token::As).then(|| self.name()).transpose()?;
        self.expect(Token::Equals)?;
        let (value, var) = (self.term()?, name.map(|name| self.bind_var(name)));
        Ok(Field { ty, var, value })
    }

    /// A constructor, which takes its types and evidence only at the head of an application.
    fn constructor_term(&mut self, is_head: bool) -> Parsed<Term> {
        let start = self.here();
        let (family, label) = self.constructor_name()?;
        let (mut types, mut evidence) = (Vec::new(), Vec::new());
        if is_head {
            types = self.type_arguments()?;
            evidence = self.groups(Token::LeftAngle, Token::RightAngle, Self::coercion)?;
        }
        let kind = TermKind::Constructor {
            family,
            label,
            types,
            evidence,
        };
        Ok(self.program.term(kind, self.since(start)))
    }

    /// `C`, `T.C` or `inject [T] C`
    fn constructor_name(&mut self) -> Parsed<(Family, Name)> {
        let Lexeme { text, span, .. } = self.current();
        if self.eat(Token::Inject) {
            self.expect(Token::LeftBracket)?;
            let variant = self.proper_type()?;
            self.expect(Token::RightBracket)?;
            return Ok((Family::Variant(variant), self.constructor_label()?));
        }
        if self.peek_at(1) == Token::Dot {
            let ty = self.type_name()?;
            let TypeNode::Data(data) = self.program.types[ty] else {
                return Err(Diagnostic::error(format!("`{text}` is not a data type")).at(span));
            };
            self.advance();
            return Ok((Family::Data(data), self.constructor_label()?));
        }
        let label = self.word()?;
        let Some(&data) = self.constructors.get(&label) else {
            let known = self.constructors.keys().map(|&c| &self.program.names[c]);
            let title = format!("no constructor named `{text}` has been declared");
            return Err(Diagnostic::error(title)
                .at(span)
                .with_near_miss(text, known));
        };
        Ok((Family::Data(data), label))
    }

    fn foreign(&mut self) -> Parsed<TermKind> {
        self.advance();
        let lexeme = self.current();
        self.expect(Token::Text)?;
        let foreign = String::from_utf8_lossy(&lexeme.inside_quotes()?).parse::<crate::Foreign>();
        let foreign = foreign.map_err(|title| Diagnostic::error(title).at(lexeme.span))?;
        Ok(TermKind::Foreign(foreign.into()))
    }
}

/// A primitive, a built-in tag, or a float that digits cannot spell.
fn built_in(lexeme: Lexeme) -> Parsed<TermKind> {
    let float = |value: f64| Some(TermKind::Literal(Literal::Float(value.to_bits())));
    let name = &lexeme.text[1..];
    let kind = match name {
        "inf" => float(f64::INFINITY),
        "neg_inf" => float(f64::NEG_INFINITY),
        "nan" => float(f64::NAN),
        _ => (Primitive::from_name(name).map(TermKind::Primitive))
            .or_else(|| BuiltinTag::from_name(name).map(TermKind::Tag)),
    };
    kind.ok_or_else(|| {
        let primitives = Primitive::ALL.iter().map(|primitive| primitive.name());
        Diagnostic::error(format!("there is no primitive `#{name}`"))
            .at(lexeme.span)
            .with_near_miss(
                name,
                primitives.chain(BuiltinTag::ALL.map(BuiltinTag::name)),
            )
    })
}
