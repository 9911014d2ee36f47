//! Kinds and types.

use sheer_source::{Diagnostic, Name, Span};

use super::shapes::BinderSite;
use super::{Parsed, Parser, Token};
use crate::check::errors::unquotable;
use crate::shapes::Quantifier;
use crate::{Builtin, Constructor, Kind, Purity, Type, TypeVar, Types};

impl Parser<'_> {
    pub(super) fn kind(&mut self) -> Parsed<Kind> {
        let from = if self.eat(Token::LeftParen) {
            let kind = self.nested(Self::kind)?;
            self.expect(Token::RightParen)?;
            kind
        } else if self.current().text == "Type" {
            self.advance();
            Kind::TYPE
        } else {
            return Err(self.expected("a kind such as `Type`"));
        };
        let arrow = match self.peek() {
            Token::Arrow => Types::kind_arrow,
            Token::PureArrow => Types::matchable_arrow,
            _ => return Ok(from),
        };
        self.advance();
        let to = self.nested(Self::kind)?;
        Ok(arrow(&mut self.program.types, from, to))
    }

    /// A type of kind `Type`.
    pub(super) fn proper_type(&mut self) -> Parsed<Type> {
        self.of_kind(Kind::TYPE, Self::any_type)
    }

    pub(super) fn of_kind(
        &mut self,
        kind: Kind,
        parse: fn(&mut Self) -> Parsed<Type>,
    ) -> Parsed<Type> {
        let start = self.here();
        let ty = parse(self)?;
        self.program.expect_kind(ty, kind, self.since(start))?;
        Ok(ty)
    }

    /// `[A, B] [C] ...`, perhaps none.
    pub(super) fn type_arguments(&mut self) -> Parsed<Vec<Type>> {
        self.groups(Token::LeftBracket, Token::RightBracket, Self::any_type)
    }

    /// A type of any kind.
    pub(super) fn any_type(&mut self) -> Parsed<Type> {
        self.nested(Self::any_type_form)
    }

    fn any_type_form(&mut self) -> Parsed<Type> {
        match self.peek() {
            Token::Forall => self.scoped(|parser| parser.quantifier(Quantifier::Forall)),
            Token::Exists => self.scoped(|parser| parser.quantifier(Quantifier::Exists)),
            Token::Fun | Token::Rec => self.scoped(Self::binder_type),
            Token::LeftParen if self.peek_at(2) == Token::Colon => {
                self.scoped(Self::dependent_arrow)
            }
            _ => self.arrow_type(),
        }
    }

    fn quantifier(&mut self, quantifier: Quantifier) -> Parsed<Type> {
        self.advance();
        let binders = self.binders(BinderSite::Plain)?;
        self.expect(Token::Dot)?;
        let body = self.proper_type()?;
        Ok(self.quantified_type(quantifier, &binders, body))
    }

    fn binder_type(&mut self) -> Parsed<Type> {
        let keyword = self.advance();
        let vars = self.some_binds().map(|binds| self.declare(binds))?;
        let is_fun = keyword.token == Token::Fun;
        self.expect(if is_fun { Token::FatArrow } else { Token::Dot })?;
        match (keyword.token, &vars[..]) {
            (Token::Fun, _) => self
                .any_type()
                .map(|body| self.program.types.lambda(&vars, body)),
            (_, &[var]) => {
                let body = self.of_kind(self.program.types.var_kind(var), Self::any_type)?;
                Ok(self.program.types.rec(var, body))
            }
            _ => Err(Diagnostic::error("a `rec` type binds one variable").at(keyword.span)),
        }
    }

    fn arrow(&mut self) -> Option<Purity> {
        let impure = self.eat(Token::Arrow).then_some(Purity::Impure);
        impure.or_else(|| self.eat(Token::PureArrow).then_some(Purity::Pure))
    }

    fn dependent_arrow(&mut self) -> Parsed<Type> {
        self.advance();
        let name = self.name()?;
        self.expect(Token::Colon)?;
        let param = self.proper_type()?;
        self.expect(Token::RightParen)?;
        let purity = self.arrow().ok_or_else(|| self.expected("`->` or `~>`"))?;
        let var = self.bind_var(name);
        let result = self.proper_type()?;
        Ok(self
            .program
            .types
            .dependent_arrow(purity, var, param, result))
    }

    fn arrow_type(&mut self) -> Parsed<Type> {
        let start = self.here();
        let left = self.applied_type()?;
        let span = self.since(start);
        let Some(purity) = self.arrow() else {
            return Ok(left);
        };
        self.program.expect_kind(left, Kind::TYPE, span)?;
        let right = self.proper_type()?;
        Ok(self.program.types.arrow(purity, left, right))
    }

    fn applied_type(&mut self) -> Parsed<Type> {
        // A variable becomes a type only after its arguments, which may decide its kind.
        let head = match self.at_name() && self.peek_at(1) != Token::Dot {
            true => Err(self.resolve::<TypeVar>()?),
            false => Ok(self.projected_type()?),
        };
        let (mut arguments, mut spans) = (Vec::new(), Vec::new());
        while self.at_type_atom() {
            let start = self.here();
            arguments.push(self.projected_type()?);
            spans.push(self.since(start));
        }
        let head = head.unwrap_or_else(|var| self.applied_var(var, &arguments));
        let mut kind = self.program.types.kind_of(head);
        for (&argument, span) in arguments.iter().zip(spans) {
            let Some((from, to)) = kind.and_then(|kind| self.program.types.split_kind(kind)) else {
                let title = format!(
                    "`{}` is given too many arguments",
                    self.program.show_type(head)
                );
                return Err(Diagnostic::error(title).at(span));
            };
            self.program.expect_kind(argument, from, span)?;
            kind = Some(to);
        }
        Ok(self.program.types.apply(head, &arguments))
    }

    fn applied_var(&mut self, var: TypeVar, arguments: &[Type]) -> Type {
        let types = &mut self.program.types;
        if self.scopes.undecided.remove(&var) {
            let kind = arguments.iter().rfold(Kind::TYPE, |to, &argument| {
                types.kind_arrow(types.kind_of(argument).unwrap_or(Kind::TYPE), to)
            });
            types.settle_kind(var, kind);
        }
        self.meaning(var)
    }

    pub(super) fn at_type_atom(&self) -> bool {
        use Token::*;
        self.at_name()
            || self.at_builtin().is_some()
            || matches!(
                self.peek(),
                Upper | LeftParen | LeftBrace | LeftAngle | LeftProjection
            )
    }

    /// `#Integer`, which is the built-in type even where the program has its own of that name.
    fn at_builtin(&self) -> Option<Builtin> {
        Builtin::from_name(self.current().text.strip_prefix('#')?)
    }

    pub(super) fn type_atom(&mut self) -> Parsed<Type> {
        self.nested(Self::type_atom_form)
    }

    fn type_atom_form(&mut self) -> Parsed<Type> {
        match self.peek() {
            Token::Upper => self.type_name(),
            Token::LeftParen => {
                self.advance();
                let ty = self.any_type()?;
                self.expect(Token::RightParen).map(|()| ty)
            }
            Token::LeftBrace => self.scoped(Self::record_type),
            Token::LeftAngle => self.variant_type(),
            Token::LeftProjection => self.projection(),
            _ if self.at_name() => self.resolve().map(|var| self.meaning(var)),
            _ => {
                let builtin = self.at_builtin().ok_or_else(|| self.expected("a type"))?;
                self.advance();
                Ok(Type::builtin(builtin))
            }
        }
    }

    pub(super) fn type_name(&mut self) -> Parsed<Type> {
        let name = self.advance();
        if self.shapes.named.contains_key(name.text) {
            let error = Diagnostic::error(format!("`{}` is a shape, not a type", name.text));
            return Err(error.at(name.span).with_hint(format!(
                "bind a variable of that shape: `(a in {})`",
                name.text
            )));
        }
        let builtin = || Builtin::from_name(name.text).map(Type::builtin);
        let declared = self.type_names.get(name.text).copied();
        declared.or_else(builtin).ok_or_else(|| {
            let builtins = Builtin::EVERY.iter().map(|builtin| builtin.name());
            Diagnostic::error(format!("no type is named `{}`", name.text))
                .at(name.span)
                .with_near_miss(name.text, self.type_names.keys().copied().chain(builtins))
        })
    }

    fn record_type(&mut self) -> Parsed<Type> {
        self.advance();
        let mut itself = None;
        if self.peek_at(1) == Token::FatArrow && self.at_name() {
            itself = Some(self.var_binder()?);
            self.advance();
        }
        let fields = self.fields(|parser| {
            parser
                .expect(Token::Colon)
                .and_then(|()| parser.proper_type())
        })?;
        let record = self.program.types.record(fields);
        Ok(itself.map_or(record, |var| {
            self.program.types.dependent_record(var, record)
        }))
    }

    /// `l item, ... }`
    pub(super) fn fields<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<(Name, T)>> {
        let mut labels = Vec::new();
        let fields = self.separated(Token::Comma, Token::RightBrace, |parser| {
            let (span, label) = (parser.here(), parser.label()?);
            labels.push((label, span));
            Ok((label, item(parser)?))
        })?;
        self.distinct("field", labels).map(|()| fields)
    }

    fn variant_type(&mut self) -> Parsed<Type> {
        self.advance();
        let cases = match self.peek() {
            Token::RightAngle => Vec::new(),
            _ => self.constructors()?,
        };
        self.expect(Token::RightAngle)?;
        Ok(self.program.types.variant(&cases))
    }

    /// `C ... | D ...`, with an optional bar before the first.
    pub(super) fn constructors(&mut self) -> Parsed<Vec<Constructor>> {
        let (mut constructors, mut labels) = (Vec::new(), Vec::<(Name, Span)>::new());
        while self.eat(Token::Bar) || constructors.is_empty() {
            let (span, label) = (self.here(), self.constructor_label()?);
            labels.push((label, span));
            constructors.push(self.scoped(|parser| parser.constructor(label))?);
        }
        self.distinct("constructor", labels).map(|()| constructors)
    }

    pub(super) fn constructor_label(&mut self) -> Parsed<Name> {
        match self.peek() {
            Token::Upper | Token::Backquoted => self.word(),
            _ => Err(self.expected("a constructor, which starts with a capital")),
        }
    }

    /// `[hidden] (A ~ B)* atom*`
    fn constructor(&mut self, label: Name) -> Parsed<Constructor> {
        let mut constructor = Constructor::plain(label, Vec::new());
        constructor.hidden = self.bracketed_binds().map(|binds| self.declare(binds))?;
        while self.at_type_atom() {
            let start = self.here();
            let bracketed = self.eat(Token::LeftParen);
            let ty = if bracketed {
                self.any_type()?
            } else {
                self.type_atom()?
            };
            if bracketed && self.eat(Token::Tilde) {
                let kind = self.program.types.kind_of(ty).unwrap_or(Kind::TYPE);
                constructor
                    .equalities
                    .push((ty, self.of_kind(kind, Self::any_type)?));
            } else {
                self.program
                    .expect_kind(ty, Kind::TYPE, self.since(start))?;
                constructor.fields.push(ty);
            }
            if bracketed {
                self.expect(Token::RightParen)?;
            }
        }
        Ok(constructor)
    }

    /// `[| term |]` or `[| term :: kind |]`
    fn projection(&mut self) -> Parsed<Type> {
        self.advance();
        let outer = std::mem::replace(&mut self.in_projection, true);
        let term = self.term()?;
        self.in_projection = outer;
        let kind = if self.eat(Token::DoubleColon) {
            self.kind()?
        } else {
            Kind::TYPE
        };
        self.expect(Token::RightProjection)?;
        match self.program.quote(term) {
            Ok(package) => Ok(self.program.types.projection(kind, package)),
            Err(part) => Err(unquotable(&self.program, part)),
        }
    }

    /// `sign type`, which a projection may leave out, since it ignores annotations.
    pub(super) fn annotation(&mut self, sign: Token) -> Parsed<Type> {
        if self.in_projection && self.peek() != sign {
            return Ok(Type::UNIT);
        }
        self.expect(sign)?;
        self.proper_type()
    }
}
