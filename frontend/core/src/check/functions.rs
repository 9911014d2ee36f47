//! Functions of values and of types, their application, and suspensions.

use sheer_source::{Diagnostic, Span};

use super::errors::require_pure;
use super::scope::Binder;
use super::{Checker, Checking};
use crate::{Kind, Purity, Term, TermKind, Type, TypeNode, TypeVar, Var};

impl Checker {
    /// The arrow is dependent if the body's type projects from the parameter.
    pub(super) fn fun(
        &mut self,
        purity: Purity,
        param: Var,
        ty: Type,
        body: Term,
        span: Span,
    ) -> Checking<Type> {
        let depth = self.context.depth();
        let (ty, node) = self.tracked(|checker| checker.written_at(Kind::TYPE, ty, span))?;
        self.bind(Binder::Var(param, ty), node, span)?;
        let (result, effect) = self.enclosed(body, None, "fun", span)?;
        if purity == Purity::Pure {
            require_pure(effect, "the body of a `pure fun`", span)?;
        }
        let is_dependent = self.local_to(depth, result, span)?.is_some();
        self.context.leave(depth);
        Ok(match is_dependent {
            true => self
                .program
                .types
                .dependent_arrow(purity, param, ty, result),
            false => self.program.types.arrow(purity, ty, result),
        })
    }

    /// The body runs once for all types. If it could allocate a cell, that cell would hold them all.
    pub(super) fn type_fun(&mut self, vars: &[TypeVar], body: Term, span: Span) -> Checking<Type> {
        let (depth, node) = (self.context.depth(), self.dependencies.node());
        self.bind_type_vars(vars, node, span)?;
        let (result, effect) = self.enclosed(body, None, "fun [a]", span)?;
        require_pure(effect, "the body of a `fun [a]`", span)?;
        self.context.leave(depth);
        Ok(self.program.types.forall(vars, result))
    }

    pub(super) fn delay(&mut self, body: Term, span: Span) -> Checking<Type> {
        let (result, effect) = self.enclosed(body, None, "delay", span)?;
        require_pure(effect, "the body of a `delay`", span)?;
        Ok(self.program.types.apply(Type::LAZY, &[result]))
    }

    /// Checks a body that keeps its effects and its definitions to itself.
    pub(super) fn enclosed(
        &mut self,
        body: Term,
        region: Option<Type>,
        form: &'static str,
        span: Span,
    ) -> Checking<(Type, Option<Span>)> {
        let outer = self.effect.take();
        let outer_region = std::mem::replace(&mut self.region, region);
        self.definitions.barriers.push((form, span));
        let ty = self.infer(body)?;
        self.definitions.barriers.pop();
        self.region = outer_region;
        Ok((ty, std::mem::replace(&mut self.effect, outer)))
    }

    /// A whole spine of applications, of which `last` is the outermost.
    pub(super) fn application(&mut self, last: Term, mut head: Term) -> Checking<Type> {
        let mut spine = vec![(head, last)];
        while let TermKind::Apply { function, .. } | TermKind::TypeApply { function, .. } =
            self.program[head]
        {
            self.visit(head)?;
            spine.push((function, head));
            head = function;
        }
        let mut ty = self.infer(head)?;
        let mut pure_applications = self.pure_applications(head);
        for (function, term) in spine.into_iter().rev() {
            let span = self.program.span(term);
            match self.program[term].clone() {
                TermKind::Apply { argument, .. } => {
                    let purity;
                    (purity, ty) = self.apply(function, ty, argument)?;
                    if purity == Purity::Impure && pure_applications == 0 {
                        self.impure(span)?;
                    }
                    pure_applications = pure_applications.saturating_sub(1);
                }
                TermKind::TypeApply { arguments, .. } => {
                    if !matches!(self.program.types[ty], TypeNode::Forall(..))
                        && !arguments.is_empty()
                    {
                        return Err(self.wrong_shape(function, "a `forall` type", ty));
                    }
                    let arguments = self.all_written(&arguments, span)?;
                    ty = self.instantiate(ty, &arguments, span)?;
                }
                _ => unreachable!("a spine holds only applications"),
            }
            self.note(|typing| typing.types[term] = Some(ty));
        }
        Ok(ty)
    }

    /// How many arguments `head` is known to take purely, whatever its arrows say.
    fn pure_applications(&self, head: Term) -> usize {
        match self.program[head] {
            TermKind::Primitive(primitive) => match primitive.purity() {
                Purity::Pure => primitive.arity(),
                Purity::Impure => primitive.arity() - 1,
            },
            TermKind::Foreign(ref foreign) if foreign.is_pure => foreign.arity(),
            // What a constructor builds is never a function.
            TermKind::Constructor { .. } => usize::MAX,
            _ => 0,
        }
    }

    fn apply(&mut self, function: Term, ty: Type, argument: Term) -> Checking<(Purity, Type)> {
        match self.program.types[ty] {
            TypeNode::Arrow(purity, param, result) => {
                self.expect(argument, param)?;
                Ok((purity, result))
            }
            TypeNode::DependentArrow(purity, param, result) => {
                let ((), effect) = self.observe(|checker| checker.expect(argument, param))?;
                let what = "the argument of a dependent function";
                require_pure(effect, what, self.program.span(argument))?;
                let argument = self.quote(argument)?;
                Ok((
                    purity,
                    self.program.types.instantiate_term(result, argument),
                ))
            }
            TypeNode::Forall(..) => Err(self
                .wrong_shape(function, "a function", ty)
                .with_hint("give its type arguments first, as in `f [Int]`")),
            _ => Err(self.wrong_shape(function, "a function", ty)),
        }
    }

    /// Removes one of the leading quantifiers of `ty` for each argument.
    pub(super) fn instantiate(
        &mut self,
        ty: Type,
        arguments: &[Type],
        span: Span,
    ) -> Checking<Type> {
        let mut arguments = arguments;
        let mut rest = ty;
        // An argument may itself start with the quantifier that the next one removes.
        while !arguments.is_empty() {
            let types = &self.program.types;
            let mut taken = 0;
            if std::mem::discriminant(&types[rest]) == std::mem::discriminant(&types[ty]) {
                for ((kind, _), &argument) in types.binders(rest).zip(arguments) {
                    self.program.expect_kind(argument, kind, span)?;
                    taken += 1;
                }
            }
            match self.program.types.instantiate(rest, &arguments[..taken]) {
                Some(inside) if taken > 0 => (rest, arguments) = (inside, &arguments[taken..]),
                _ => {
                    let title = format!(
                        "too many types are given for `{}`",
                        self.program.show_type(ty)
                    );
                    return Err(Diagnostic::error(title).at(span));
                }
            }
        }
        Ok(rest)
    }
}
