//! Applications: rule APP and the instantiation judgement, with a quick look at the arguments.
//!
//! # The quick look
//!
//! Serrano, Hage, Peyton Jones and Vytiniotis, in *A Quick Look at Impredicativity*, find the types
//! with quantifiers that a call is instantiated at by looking at its arguments before checking
//! them. Here the same is had by checking them in a good order, each once. An argument whose
//! parameter is a bare meta can say nothing about quantifiers, as it would be instantiated or
//! opened; one whose parameter is *guarded* by a type constructor can. So in `id : ids` the second
//! argument goes first, and `id` is then checked against `forall a. a -> a`.

use sheer_source::{Diagnostic, Span};

use super::{Checker, Elaborated};
use crate::resolved::{Expr, ExprKind, Sugar, TypeKind};
use crate::symbols::{Intrinsic, Role};
use crate::typed::{Argument, Term, TermRef};
use crate::types::{Node, Quantifier, Scheme, Ty};
use crate::{Outcome, error};

/// A call, as far as it has been instantiated.
struct Call<'a> {
    function: TermRef<'a>,
    arguments: Vec<Argument<'a>>,
    /// The arguments that are not checked yet: their place, themselves, and their parameter's type.
    waiting: Vec<(usize, Expr<'a>, Ty)>,
    ty: Ty,
    /// The constraints that the call has asked for.
    constraints: Vec<Ty>,
    /// From the function to the last argument so far.
    span: Span,
}

/// Which arguments to check. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    GuardedVariables,
    Guarded,
    All,
}

impl<'a> Checker<'a> {
    pub(super) fn application(&mut self, expr: Expr<'a>, expected: Ty) -> Elaborated<'a> {
        let (head, arguments) = self.spine(expr);
        let (function, ty) = self.head(head)?;
        let mut call = Call::new(function, ty, head.span);
        let mut rest = &arguments[..];
        while let Some(argument) = rest.first() {
            match (self.types.node(call.ty), argument.kind) {
                (Node::Quantified(scheme), _) => self.eliminate(&mut call, scheme, &mut rest)?,
                (_, ExprKind::TypeArgument(_)) => {
                    let title = "this function takes no more type arguments";
                    return Err(error(title, argument.span).at(call.span));
                }
                (Node::Meta(_), _) if !call.waiting.is_empty() => {
                    self.check_arguments(&mut call, Turn::All)?
                }
                _ if self.refine_call(&mut call)? => {}
                _ => {
                    self.add_argument(&mut call, *argument, ty)?;
                    rest = &rest[1..];
                }
            }
        }
        self.conclude(call, expected, expr.span)
    }

    /// `term` with its leading quantifiers instantiated and opened.
    pub(super) fn instantiate(
        &mut self,
        term: TermRef<'a>,
        ty: Ty,
        span: Span,
    ) -> Outcome<(TermRef<'a>, Ty)> {
        let mut call = Call::new(term, ty, span);
        while let Node::Quantified(scheme) = self.types.node(call.ty) {
            self.eliminate(&mut call, scheme, &mut &[][..])?;
        }
        Ok((self.complete(&mut call)?, call.ty))
    }

    /// The function and all its arguments, also through `$`.
    fn spine(&self, mut head: Expr<'a>) -> (Expr<'a>, Vec<Expr<'a>>) {
        let is_dollar = |function: Expr| {
            matches!(*function.kind, ExprKind::Global(global)
                if self.cx.symbols[global].role == Role::Intrinsic(Intrinsic::Apply))
        };
        let mut reversed = Vec::new();
        loop {
            head = match *head.kind {
                ExprKind::Expansion(_, inner) => inner,
                ExprKind::Apply(function, &[left, right]) if is_dollar(function) => {
                    reversed.push(right);
                    left
                }
                ExprKind::Apply(function, arguments) => {
                    reversed.extend(arguments.iter().rev());
                    function
                }
                _ => return (head, reversed.into_iter().rev().collect()),
            };
        }
    }

    /// Rules H-VAR, H-ANN and H-INFER.
    fn head(&mut self, head: Expr<'a>) -> Outcome<(TermRef<'a>, Ty)> {
        match *head.kind {
            ExprKind::Local(variable) | ExprKind::Unopened(variable) => {
                Ok(self.use_variable(variable))
            }
            ExprKind::Global(global) | ExprKind::Constructor(global) => {
                let ty = self.type_of(global).map_err(|mut report| {
                    report.labels.splice(..0, error("", head.span).labels);
                    report
                })?;
                let group = self.globals.groups.get(&global).copied();
                Ok((self.occurrence(Term::Global(global), group), ty))
            }
            ExprKind::Annotated(inner, signature) => {
                let ty = self.kinds().signature(signature)?;
                match self.types.scheme(Quantifier::Forall, ty) {
                    Some(_) => Ok((self.check_signed(inner, ty, signature.scoped())?, ty)),
                    None => Ok((self.check(inner, ty)?, ty)),
                }
            }
            _ => self.infer(head),
        }
    }

    /// Rules ITYARG, IALL, IWANTED and IEXIST.
    fn eliminate(
        &mut self,
        call: &mut Call<'a>,
        scheme: &'a Scheme<'a>,
        rest: &mut &[Expr<'a>],
    ) -> Outcome<()> {
        if scheme.quantifier == Quantifier::Exists {
            let package = self.complete(call)?;
            (call.function, call.ty) = self.open(package, call.ty, scheme, call.span);
            return Ok(());
        }
        let mut values = self.types.metas_for(scheme.vars, self.level());
        for (value, &var) in values.iter_mut().zip(scheme.vars) {
            let Some(&ExprKind::TypeArgument(written)) = rest.first().map(|first| first.kind)
            else {
                break;
            };
            if !matches!(written.kind, TypeKind::Wildcard) {
                let kind = self.types[var].kind;
                *value = self.kinds().check(written, kind)?;
            }
            (call.span, *rest) = (call.span.to(written.span), &rest[1..]);
        }
        let (context, body) = self.types.instantiate(scheme, &values);
        call.ty = body;
        call.arguments
            .extend(values.into_iter().map(Argument::Type));
        for constraint in context {
            call.arguments
                .push(Argument::Dict(self.want(constraint, call.span)));
            call.constraints.push(constraint);
        }
        Ok(())
    }

    /// If a match has shown what the type of the call so far is, goes on with that.
    fn refine_call(&mut self, call: &mut Call<'a>) -> Outcome<bool> {
        let Some(refined) = self.unifier().refined(call.ty) else {
            return Ok(false);
        };
        let term = self.complete(call)?;
        call.function = self.terms.casting(term, self.cast(call.ty, refined));
        call.ty = refined;
        Ok(true)
    }

    /// Rule IARG.
    fn add_argument(&mut self, call: &mut Call<'a>, argument: Expr<'a>, head: Ty) -> Outcome<()> {
        let Some((param, result)) = self.unifier().split_arrow(call.ty) else {
            return Err(self.not_a_function(call.span, call.ty, head, argument.span));
        };
        call.waiting.push((call.arguments.len(), argument, param));
        call.arguments.push(Argument::Value(&Term::FallThrough));
        (call.ty, call.span) = (result, call.span.to(argument.span));
        Ok(())
    }

    /// See "The quick look".
    fn check_arguments(&mut self, call: &mut Call<'a>, last: Turn) -> Outcome<()> {
        for turn in [Turn::GuardedVariables, Turn::Guarded, Turn::All] {
            for (place, argument, param) in std::mem::take(&mut call.waiting) {
                if turn <= last && self.turn(argument, param) <= turn {
                    call.arguments[place] = Argument::Value(self.check(argument, param)?);
                } else {
                    call.waiting.push((place, argument, param));
                }
            }
        }
        Ok(())
    }

    fn turn(&mut self, argument: Expr<'a>, param: Ty) -> Turn {
        match argument.bare().kind {
            _ if self.types.is_meta(param) => Turn::All,
            ExprKind::Local(_) | ExprKind::Global(_) => Turn::GuardedVariables,
            ExprKind::Function(_)
            | ExprKind::Case(..)
            | ExprKind::If(..)
            | ExprKind::Let(..)
            | ExprKind::Expansion(Sugar::Section | Sugar::Do, _) => Turn::All,
            _ => Turn::Guarded,
        }
    }

    /// The call so far, with every argument checked.
    fn complete(&mut self, call: &mut Call<'a>) -> Elaborated<'a> {
        self.check_arguments(call, Turn::All)?;
        call.function = self.terms.apply_at(
            call.function,
            &std::mem::take(&mut call.arguments),
            call.span,
        );
        Ok(call.function)
    }

    /// Relates the result of a call, which has all its arguments, to what is expected.
    fn conclude(&mut self, mut call: Call<'a>, expected: Ty, span: Span) -> Elaborated<'a> {
        let wanted = self.types.scheme(Quantifier::Exists, expected);
        loop {
            let is_telling =
                |checker: &mut Self| wanted.is_none() && checker.types.has_quantifier(expected);
            if !call.waiting.is_empty() && self.types.is_meta(call.ty) && !is_telling(self) {
                self.check_arguments(&mut call, Turn::Guarded)?;
            }
            let Node::Quantified(scheme) = self.types.node(call.ty) else {
                break;
            };
            if wanted.is_some() && scheme.quantifier == Quantifier::Exists {
                let term = self.complete(&mut call)?;
                if self.types.is_alpha_equal(call.ty, expected) {
                    return Ok(term);
                }
            }
            self.eliminate(&mut call, scheme, &mut &[][..])?;
        }
        match wanted {
            Some(scheme) if !self.is_anything(&call) => {
                let (body, packing) = self.start_packing(expected, scheme, span);
                let value = match self.types.scheme(Quantifier::Forall, body) {
                    Some(_) => {
                        return Err(error(
                            "a `forall` directly inside an `exists` needs a function around it",
                            span,
                        ));
                    }
                    None => self.result(call, body, span)?,
                };
                Ok(self.pack(packing, value))
            }
            _ => self.result(call, expected, span),
        }
    }

    /// Whether the call can have any type at all, as `undefined` can, and so needs no packing.
    fn is_anything(&mut self, call: &Call<'a>) -> bool {
        let result = self.types.resolve(call.ty);
        self.types.is_meta(result)
            && !self.types.leaves(&call.constraints).contains(&result)
            && matches!(self.types.node(result), Node::Meta(meta) if self.types[meta].level == self.level())
            && !call.arguments.is_empty()
    }

    fn result(&mut self, mut call: Call<'a>, expected: Ty, span: Span) -> Elaborated<'a> {
        let cast = self.unifier().unify(call.ty, expected, span)?;
        let term = self.complete(&mut call)?;
        Ok(self.terms.casting(term, cast))
    }

    fn not_a_function(&mut self, span: Span, ty: Ty, head: Ty, argument: Span) -> Diagnostic {
        let printer = self.cx.printer(&mut self.types);
        let text = printer.excerpt(span);
        printer.report([ty, head], |[ty, head]| {
            let report = error(format!("`{text}` is `{ty}`, which takes no argument"), span);
            let report = report.with_label(argument, "but it is given this one");
            if ty == head {
                report
            } else {
                report.with_note(format!("the function is `{head}`"))
            }
        })
    }
}

impl<'a> Call<'a> {
    fn new(function: TermRef<'a>, ty: Ty, span: Span) -> Call<'a> {
        Call {
            function,
            arguments: Vec::new(),
            waiting: Vec::new(),
            ty,
            constraints: Vec::new(),
            span,
        }
    }
}
