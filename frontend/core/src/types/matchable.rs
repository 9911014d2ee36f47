//! Matchable kinds, after Kiss, Field, Eisenbach and Peyton Jones, "Higher-Order Type-Level
//! Programming in Haskell".
//!
//! A type of kind `k ~> l` is never a `fun`, under any substitution or axiom, since each keeps kinds.
//! Its application is thus a pair that nothing reduces, and `F A ~ G B` gives `F ~ G` and `A ~ B`.
//! There is no subkinding: `fun a => F a` is how `F` is used at `k -> l`, and η leaves it alone.
//!
//! # Synonyms
//!
//! `type matchable Function a b = Lazy a ~> b` makes an arrow such a pair too. It unfolds when it has
//! all its arguments, and they can be read back: its body is made of arrows and built-in constructors,
//! has each parameter once, and has an outermost form that no other synonym has.

use sheer_source::{Diagnostic, Span, with_stack};

use super::{Kind, Purity, Type, TypeNode, TypeVar, Types};
use crate::{Builtin, Data, Program};

/// The outermost form of a synonym's body.
#[derive(PartialEq)]
enum Former {
    Arrow(Purity),
    Builtin(Builtin),
}

impl Types {
    /// `from ~> to`
    pub fn matchable_arrow(&mut self, from: Kind, to: Kind) -> Kind {
        let entry = self.matchable_arrows.entry((from, to));
        let kind = *entry.or_insert_with(|| self.kinds.push(Some((from, to))));
        self.matchable_kinds.insert(kind);
        kind
    }

    /// Whether a kind is `from ~> to`.
    pub fn is_matchable(&self, kind: Kind) -> bool {
        self.matchable_kinds.contains(kind)
    }

    pub(super) fn has_matchable_kind(&self, ty: Type) -> bool {
        self.kind_of(ty).is_some_and(|kind| self.is_matchable(kind))
    }

    /// What a matchable synonym stands for, as a function of its parameters.
    pub(crate) fn synonym(&self, data: Data) -> Option<Type> {
        let found = self.synonyms.iter().find(|synonym| synonym.0 == data);
        found.map(|synonym| synonym.1)
    }

    /// That function and its arguments, if `last` is all that a synonym still lacks.
    pub(super) fn saturated_synonym(&self, partial: Type, last: Type) -> Option<(Type, Vec<Type>)> {
        if self.synonyms.is_empty()
            || self.split_kind(self.kind_of(partial)?)? != (self.kind_of(last)?, Kind::TYPE)
        {
            return None;
        }
        let (head, mut arguments) = self.spine(partial);
        let TypeNode::Data(data) = self[head] else {
            return None;
        };
        arguments.push(last);
        Some((self.synonym(data)?, arguments))
    }

    /// The form of an arrow or of an applied built-in type, and its parts.
    fn former(&self, ty: Type) -> Option<(Former, Vec<Type>)> {
        let (head, arguments) = self.spine(ty);
        match self[head] {
            TypeNode::Arrow(purity, from, to) => Some((Former::Arrow(purity), vec![from, to])),
            TypeNode::Builtin(builtin) if !arguments.is_empty() => {
                Some((Former::Builtin(builtin), arguments))
            }
            _ => None,
        }
    }

    /// Notes what stands in `ty` for each variable of `pattern`, if it has that shape.
    fn read(&self, pattern: Type, ty: Type, found: &mut Vec<(TypeVar, Type)>) -> Option<()> {
        if let TypeNode::Var(var) = self[pattern] {
            found.push((var, ty));
            return Some(());
        }
        let ((wanted, patterns), (former, parts)) = (self.former(pattern)?, self.former(ty)?);
        let mut pairs = patterns.into_iter().zip(parts);
        (wanted == former).then_some(())?;
        with_stack(|| pairs.try_for_each(|(pattern, part)| self.read(pattern, part, found)))
    }
}

impl Program {
    /// As [`declare_data`](Self::declare_data), for a type whose kind has matchable arrows.
    pub fn declare_matchable(&mut self, name: &str, params: Vec<TypeVar>, span: Span) -> Data {
        self.types.declare_data(&params, Types::matchable_arrow);
        self.add_data(name, params, span)
    }

    /// `type matchable name params = body`. If an equal one has been declared, this is that one.
    pub fn declare_synonym(
        &mut self,
        name: &str,
        params: Vec<TypeVar>,
        body: Type,
        span: Span,
    ) -> Result<Data, Diagnostic> {
        self.expect_kind(body, Kind::TYPE, span)?;
        let Some(former) = self.injective_former(&params, body) else {
            let title = format!("the arguments of `{name}` cannot be read back from its body");
            return Err(Diagnostic::error(title).at(span).with_note(
                "it must apply arrows and built-in types to the parameters, and have each just once",
            ));
        };
        let function = self.types.lambda(&params, body);
        for &(other, its_function) in &self.types.synonyms {
            let its_body = self[other].representation;
            let its_former = its_body.and_then(|body| self.types.former(body));
            if its_function == function {
                return Ok(other);
            } else if its_former.is_none_or(|found| found.0 == former) {
                let other = &self.names[self[other].name];
                let title = format!("`{name}` and `{other}` may stand for the same type");
                let note = "each matchable synonym needs an outermost form of its own";
                return Err(Diagnostic::error(title).at(span).with_note(note));
            }
        }
        let data = self.declare_matchable(name, params, span);
        self.define_newtype(data, body);
        self.types.synonyms.push((data, function));
        Ok(data)
    }

    /// The outermost form of `body`, if the parameters can be read back from it.
    fn injective_former(&self, params: &[TypeVar], body: Type) -> Option<Former> {
        let mut found = Vec::new();
        self.types.read(body, body, &mut found)?;
        let mut vars: Vec<_> = found.into_iter().map(|pair| pair.0).collect();
        let mut params = params.to_vec();
        vars.sort_unstable();
        params.sort_unstable();
        let is_linear = vars == params && vars.is_sorted_by(|a, b| a < b);
        Some(self.types.former(body).filter(|_| is_linear)?.0)
    }

    /// The function, of a matchable kind, and the argument of which `ty` is the application.
    pub(crate) fn unapply(&mut self, ty: Type) -> Option<(Type, Type)> {
        if let TypeNode::Apply(function, argument) = self.types[ty]
            && self.types.has_matchable_kind(function)
        {
            return Some((function, argument));
        }
        (self.types.kind_of(ty)? == Kind::TYPE).then_some(())?;
        let (data, mut arguments) = self.types.synonyms.iter().find_map(|&(data, _)| {
            let mut found = Vec::new();
            self.types
                .read(self[data].representation?, ty, &mut found)?;
            let argument = |&param| Some(found.iter().find(|pair| pair.0 == param)?.1);
            let arguments: Option<Vec<_>> = self[data].params.iter().map(argument).collect();
            Some((data, arguments?))
        })?;
        let (last, head) = (arguments.pop()?, self.types.data(data));
        Some((self.types.apply(head, &arguments), last))
    }
}
