//! Shapes, the binders that take one, and type projections.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::{Parsed, Parser, Token};
use crate::shapes::{Bound, Quantifier, Shape, Sugar};
use crate::{Kind, Term, TermKind, Type, TypeNode, TypeVar};

#[derive(Default)]
pub struct Shapes<'s> {
    /// The variables that have a shape. Each stands for its pattern.
    pub of_var: FxHashMap<TypeVar, Shape>,
    /// For each shape that a `type` item names, a function from its parameters to its bound.
    pub named: FxHashMap<&'s str, Type>,
    pub sugar: FxHashMap<Term, Sugar>,
}

/// What stands in the brackets of a quantifier.
#[derive(Clone, Copy)]
pub struct Binder {
    pub var: TypeVar,
    /// Only under `exists`: the `T` of `(a = T)`.
    pub definition: Option<(Type, Span)>,
}

/// The variables of one quantifier of plain Core: some plain ones, or the holes of one shape.
pub struct Group {
    pub vars: Vec<TypeVar>,
    pub bound: Option<Bound>,
}

/// Where binders are written, which decides what they may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinderSite {
    Plain,
    /// After `unpack`, where a variable's first use may decide its kind.
    Unpack,
    /// After the term `exists`, where a variable may have a definition.
    Exists,
}

impl Parser<'_> {
    /// `a (f : kind) (b in shape) ...`, at least one. Each is in scope from the next on.
    pub(super) fn binders(&mut self, place: BinderSite) -> Parsed<Vec<Binder>> {
        let mut binders = Vec::new();
        while self.at_name() || self.peek() == Token::LeftParen {
            binders.push(self.binder(place)?);
        }
        match binders.is_empty() {
            true => Err(self.expected("a type variable")),
            false => Ok(binders),
        }
    }

    /// `[binders] [binders] ...`, perhaps none.
    pub(super) fn bracketed_binders(&mut self, place: BinderSite) -> Parsed<Vec<Binder>> {
        let groups = self.groups(Token::LeftBracket, Token::RightBracket, |parser| {
            parser.binders(place)
        });
        Ok(groups?.concat())
    }

    fn binder(&mut self, place: BinderSite) -> Parsed<Binder> {
        let (bracketed, name) = (self.eat(Token::LeftParen), self.name()?);
        let (mut kind, mut shape, mut definition) = (None, None, None);
        if bracketed {
            if self.eat(Token::In) {
                shape = Some(self.shape()?);
            } else if place != BinderSite::Exists || self.peek() != Token::Equals {
                self.expect(Token::Colon)?;
                kind = Some(self.kind()?);
            }
            if place == BinderSite::Exists && self.eat(Token::Equals) {
                let (start, ty) = (self.here(), self.any_type()?);
                definition = Some((ty, self.since(start)));
                kind = kind.or(self.program.types.kind_of(ty));
            }
            self.expect(Token::RightParen)?;
        }
        let var = self.bind_type_var(name, kind.unwrap_or(Kind::TYPE));
        if place == BinderSite::Unpack && !bracketed {
            self.scopes.undecided.insert(var);
        }
        self.shapes.of_var.extend(shape.map(|shape| (var, shape)));
        Ok(Binder { var, definition })
    }

    /// `_`, a type, `[binders] shape`, or the name of a shape and its arguments.
    pub(super) fn shape(&mut self) -> Parsed<Shape> {
        let mut holes = Vec::new();
        let pattern = self.scoped(|parser| {
            let binders = parser.nested(|parser| parser.bracketed_binders(BinderSite::Plain))?;
            holes.extend(
                parser
                    .quantifiers(&binders)
                    .into_iter()
                    .flat_map(|group| group.vars),
            );
            let last = parser.last_shape()?;
            holes.extend(last.holes);
            Ok(last.pattern)
        })?;
        Ok(Shape::new(&self.program.types, &holes, pattern))
    }

    fn last_shape(&mut self) -> Parsed<Shape> {
        if self.eat(Token::Underscore) {
            let hole = self.program.fresh_type_var("hole", Kind::TYPE);
            let (holes, pattern) = (vec![hole], self.program.types.var(hole));
            return Ok(Shape { holes, pattern });
        }
        let Some(&function) = self.shapes.named.get(self.current().text) else {
            let (holes, pattern) = (Vec::new(), self.proper_type()?);
            return Ok(Shape { holes, pattern });
        };
        let (name, mut bound) = (self.advance(), function);
        while let Some((kind, _)) = self
            .program
            .types
            .kind_of(bound)
            .and_then(|kind| self.program.types.split_kind(kind))
        {
            if !self.at_type_atom() {
                return Err(self.expected(&format!("an argument for the shape `{}`", name.text)));
            }
            let argument = self.of_kind(kind, Self::projected_type)?;
            bound = self.program.types.apply(bound, &[argument]);
        }
        Ok(self.program.shape(Bound(bound)))
    }

    /// What a type variable stands for: its pattern, if it has a shape (rule EQUI-VAR).
    pub(super) fn meaning(&mut self, var: TypeVar) -> Type {
        match self.shapes.of_var.get(&var) {
            Some(shape) => shape.pattern,
            None => self.program.types.var(var),
        }
    }

    /// An atom, and then any of `.l`, `.0` and `.1` (rules EQUI-PROJ-LABEL and EQUI-PROJ-ARROW).
    pub(super) fn projected_type(&mut self) -> Parsed<Type> {
        let (start, mut ty) = (self.here(), self.type_atom()?);
        while self.eat(Token::Dot) {
            if matches!(self.peek(), Token::Int | Token::Float) {
                for index in self.indices()? {
                    let part = match (&self.program.types[ty], index) {
                        (&TypeNode::Arrow(_, part, _), 0) | (&TypeNode::Arrow(_, _, part), 1) => {
                            Some(part)
                        }
                        _ => None,
                    };
                    ty = part.ok_or_else(|| self.no_part(ty, &index.to_string(), start))?;
                }
            } else {
                let label = self.label()?;
                let field = self.program.types.field(ty, label);
                ty = field.ok_or_else(|| self.no_part(ty, &self.program.names[label], start))?;
            }
        }
        Ok(ty)
    }

    fn no_part(&self, ty: Type, part: &str, start: Span) -> Diagnostic {
        Diagnostic::error(format!("`{}` has no part `{part}`", self.program.show_type(ty)))
            .at(self.since(start))
            .with_note("a record type has its labels, and an arrow has 0 and 1; a variable has those of its shape")
    }

    /// The plain quantifiers that some binders stand for, outermost first.
    pub(super) fn quantifiers(&mut self, binders: &[Binder]) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for binder in binders {
            let (vars, bound) = match self.shapes.of_var.get(&binder.var) {
                Some(shape) => (shape.holes.clone(), shape.bound(&mut self.program.types)),
                None => (vec![binder.var], None),
            };
            match groups.last_mut() {
                Some(last) if last.bound.or(bound).is_none() => last.vars.extend(vars),
                _ => groups.push(Group { vars, bound }),
            }
        }
        groups
    }

    pub(super) fn quantified_type(
        &mut self,
        quantifier: Quantifier,
        binders: &[Binder],
        body: Type,
    ) -> Type {
        self.quantifiers(binders).iter().rfold(body, |body, group| {
            let ty = match quantifier {
                Quantifier::Forall => self.program.types.forall(&group.vars, body),
                Quantifier::Exists => self.program.types.exists(&group.vars, body),
            };
            group
                .bound
                .map_or(ty, |bound| self.program.mark(quantifier, bound, ty))
        })
    }

    /// `value`, under a stand-in for `sugar` if there is any.
    pub(super) fn sugared(&mut self, value: Term, sugar: Option<Sugar>) -> Term {
        let Some(sugar) = sugar else { return value };
        let (ty, span) = (Type::UNIT, self.program.span(value));
        let term = self.program.term(TermKind::Annotate { value, ty }, span);
        self.shapes.sugar.insert(term, sugar);
        term
    }

    /// Rewrites the finished unit without shapes.
    pub(super) fn drop_shapes(&mut self, earlier_terms: usize) -> Result<(), Vec<Diagnostic>> {
        if self.shapes.sugar.is_empty() && self.program.marks.is_empty() {
            return Ok(());
        }
        for term in self.program.terms.keys().skip(earlier_terms) {
            if let TermKind::TypeApply {
                function: value,
                arguments,
            } = self.program[term].clone()
                && !matches!(
                    self.program[value],
                    TermKind::Primitive(_) | TermKind::Constructor { .. }
                )
            {
                self.program.replace(
                    term,
                    TermKind::Annotate {
                        value,
                        ty: Type::UNIT,
                    },
                );
                self.shapes
                    .sugar
                    .insert(term, Sugar::Instantiate(arguments));
            }
        }
        // The exports are not yet packed, so they are dropped while the checker looks.
        let last = self.program.after_bindings(self.program.body);
        let exports = self.program[last].clone();
        self.program.drop_exports();
        let sugar = std::mem::take(&mut self.shapes.sugar);
        let verdict = crate::check::shapes::elaborate(&mut self.program, sugar);
        self.program.replace(last, exports);
        verdict
    }
}
