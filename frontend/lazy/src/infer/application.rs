//! Applications: rule APP and the instantiation judgement, with a quick look at the arguments.
//!
//! # The quick look
//!
//! Serrano, Hage, Peyton Jones and Vytiniotis, in *A Quick Look at Impredicativity*, find the types
//! with quantifiers that a call is instantiated at by looking at its arguments before checking
//! them. Here the same is had by checking them in a good order, each once. An argument whose
//! parameter is a bare unknown can say nothing about quantifiers, as it would be instantiated or
//! opened; one whose parameter is *guarded* by a type constructor can. So in `id : ids` the second
//! argument goes first, and `id` is then checked against `forall a. a -> a`.

use sheer_source::Span;

use super::expression::Elaborated;
use crate::checker::Checker;
use crate::declare::signatures::is_explicit;
use crate::entities::{Definition, Intrinsic};
use crate::syntax::ast::{Expr, ExprKind, Path, TypeKind};
use crate::typed::{Argument, Group, Local, Term, TermRef};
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
        let (head, arguments) = self.spine(expr)?;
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
    fn spine(&mut self, mut head: Expr<'a>) -> Outcome<(Expr<'a>, Vec<Expr<'a>>)> {
        let mut reversed = Vec::new();
        loop {
            head = self.plain(head)?;
            match *head.kind {
                ExprKind::Apply(function, &[left, right]) if self.is_dollar(function) => {
                    reversed.push(right);
                    head = left;
                }
                ExprKind::Apply(function, arguments) => {
                    reversed.extend(arguments.iter().rev());
                    head = function;
                }
                _ => return Ok((head, reversed.into_iter().rev().collect())),
            }
        }
    }

    fn is_dollar(&self, function: Expr<'a>) -> bool {
        let is_apply = |global| {
            matches!(
                self.globals[global].definition,
                Definition::Intrinsic(Intrinsic::Apply)
            )
        };
        matches!(*function.kind, ExprKind::Variable(path @ Path::Plain("$"))
            if self.values.get("$").is_none() && self.find_global(path).is_some_and(is_apply))
    }

    /// Rules H-VAR, H-ANN and H-INFER.
    fn head(&mut self, head: Expr<'a>) -> Outcome<(TermRef<'a>, Ty)> {
        match *head.kind {
            ExprKind::Variable(Path::Plain(name)) if let Some(local) = self.values.get(name) => {
                Ok(self.use_local(local))
            }
            ExprKind::Variable(path) | ExprKind::Constructor(path) => {
                let global = self.lookup_global(path, head.span)?;
                let ty = self.type_of(global).map_err(|mut error| {
                    error.labels.splice(..0, crate::error("", head.span).labels);
                    error
                })?;
                Ok((
                    self.occurrence(Term::Global(global), self.globals[global].group),
                    ty,
                ))
            }
            ExprKind::Annotated(inner, written) => {
                let ty = self.signature_type(written)?;
                match self.types.scheme(Quantifier::Forall, ty) {
                    Some(_) => Ok((self.check_signed(inner, ty, is_explicit(written))?, ty)),
                    None => Ok((self.check(inner, ty)?, ty)),
                }
            }
            _ => self.infer(head),
        }
    }

    pub(super) fn use_local(&mut self, local: Local) -> (TermRef<'a>, Ty) {
        let info = &mut self.locals[local];
        info.uses += if info.lambdas == self.here.lambdas {
            1
        } else {
            2
        };
        let (group, ty) = (info.group, info.ty);
        (self.occurrence(Term::Local(local), group), ty)
    }

    fn occurrence(&self, variable: Term<'a>, group: Option<Group>) -> TermRef<'a> {
        let variable = self.term(variable);
        group.map_or(variable, |group| {
            self.term(Term::Recursive(group, variable))
        })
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
        let mut values = self.unknowns_for(scheme.vars);
        for (value, &var) in values.iter_mut().zip(scheme.vars) {
            let Some(&ExprKind::TypeArgument(written)) = rest.first().map(|first| first.kind)
            else {
                break;
            };
            if !matches!(written.kind, TypeKind::Wildcard) {
                *value = self.check_kind(written, self.types[var].kind)?;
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
        let Some(equation) = self.refinement(call.ty) else {
            return Ok(false);
        };
        let term = self.complete(call)?;
        call.function = self.casting(term, Some(self.cast(call.ty, equation.ty)));
        call.ty = equation.ty;
        Ok(true)
    }

    /// Rule IARG.
    fn add_argument(&mut self, call: &mut Call<'a>, argument: Expr<'a>, head: Ty) -> Outcome<()> {
        let Some((param, result)) = self.split_arrow(call.ty) else {
            return Err(self.not_a_function(call.span, call.ty, head, argument.span));
        };
        call.waiting.push((call.arguments.len(), argument, param));
        call.arguments.push(Argument::Value(&Term::Decline));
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
            _ if self.types.is_unknown(param) => Turn::All,
            ExprKind::Variable(_) => Turn::GuardedVariables,
            ExprKind::Function(_)
            | ExprKind::Section(_)
            | ExprKind::Case(..)
            | ExprKind::If(..)
            | ExprKind::Let(..)
            | ExprKind::Do(_) => Turn::All,
            _ => Turn::Guarded,
        }
    }

    /// The call so far, with every argument checked.
    fn complete(&mut self, call: &mut Call<'a>) -> Elaborated<'a> {
        self.check_arguments(call, Turn::All)?;
        call.function = self.apply(call.function, &std::mem::take(&mut call.arguments));
        Ok(call.function)
    }

    /// Relates the result of a call, which has all its arguments, to what is expected.
    fn conclude(&mut self, mut call: Call<'a>, expected: Ty, span: Span) -> Elaborated<'a> {
        let wanted = self.types.scheme(Quantifier::Exists, expected);
        loop {
            let is_telling =
                |checker: &mut Self| wanted.is_none() && checker.types.has_quantifier(expected);
            if !call.waiting.is_empty() && self.types.is_unknown(call.ty) && !is_telling(self) {
                self.check_arguments(&mut call, Turn::Guarded)?;
            }
            let Node::Quantified(scheme) = self.types.node(call.ty) else {
                break;
            };
            if wanted.is_some() && scheme.quantifier == Quantifier::Exists {
                let term = self.complete(&mut call)?;
                if self.is_same_type(call.ty, expected) {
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
        self.types.is_unknown(result)
            && !self.types.leaves(&call.constraints).contains(&result)
            && matches!(self.types.node(result), Node::Meta(meta) if self.types[meta].level == self.level())
            && !call.arguments.is_empty()
    }

    fn result(&mut self, mut call: Call<'a>, expected: Ty, span: Span) -> Elaborated<'a> {
        let cast = self.unify(call.ty, expected, span)?;
        let term = self.complete(&mut call)?;
        Ok(self.casting(term, cast))
    }

    /// Whether two types are the same as they stand, up to the names of their binders.
    fn is_same_type(&mut self, left: Ty, right: Ty) -> bool {
        match (self.types.node(left), self.types.node(right)) {
            (Node::Quantified(one), Node::Quantified(other))
                if one.vars.len() == other.vars.len() =>
            {
                let vars = self.types.vars(one.vars);
                let (context, body) = self.types.instantiate(other, &vars);
                let renamed = self
                    .types
                    .quantify(other.quantifier, one.vars, &context, body);
                self.types.zonk(left) == self.types.zonk(renamed)
            }
            _ => false,
        }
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
