//! The forms that bind names over the rest of a term. They come in long chains, so one loop
//! enters them all and another leaves them.

use sheer_source::Span;

use super::delayed::Delayed;
use super::errors::require_pure;
use super::order::Node;
use super::recovery::consequence;
use super::scope::Binder;
use super::{Checker, Checking};
use crate::{Binding, Evidence, Kind, Term, TermKind, Type, TypeVar, Var};

/// What is left to do when a binding form's scope ends, beside checking that nothing escapes.
enum Exit {
    Nothing,
    /// With the first impure part of its value.
    Let(Var, Term, Option<Span>),
    New(Vec<TypeVar>),
    Untyped,
}

impl Checker {
    pub(super) fn sequence(&mut self, mut term: Term) -> Checking<Type> {
        let mut entered = Vec::new();
        let ty = loop {
            let (depth, span) = (self.context.depth(), self.program.span(term));
            let (exit, body) = match self.visit(term)? {
                TermKind::Let { var, value, body } => (self.enter_let(var, value, span)?, body),
                TermKind::LetRec { bindings, body } => (self.enter_let_rec(&bindings, span)?, body),
                TermKind::Unpack {
                    vars,
                    var,
                    package,
                    body,
                } => (self.enter_unpack(&vars, var, package, span)?, body),
                TermKind::Axiom {
                    evidence,
                    var,
                    ty,
                    body,
                } => (self.enter_axiom(evidence, var, ty, span)?, body),
                TermKind::New { vars, body } => {
                    self.enter_new(&vars, span)?;
                    (Exit::New(vars), body)
                }
                other => break self.form(term, other)?,
            };
            entered.push((term, exit, depth, span));
            term = body;
        };
        self.note(|typing| typing.types[term] = Some(ty));
        let mut result = Delayed::new(ty);
        while let Some((term, exit, depth, span)) = entered.pop() {
            match exit {
                Exit::Let(var, value, effect) => {
                    self.leave_let(&mut result, var, value, effect, span)?
                }
                Exit::New(vars) => {
                    self.leave_new(&vars, span)?;
                    self.confine(&mut result, depth, span)?;
                }
                Exit::Nothing => self.confine(&mut result, depth, span)?,
                Exit::Untyped => (self.confine(&mut result, depth, span)).or(Err(consequence()))?,
            }
            self.context.leave(depth);
            if let Some(typing) = &mut self.typing {
                typing.types[term] = Some(result.finish(&mut self.program.types));
            }
        }
        Ok(result.finish(&mut self.program.types))
    }

    /// Whether the result mentions a variable that was bound after the context had this depth.
    /// With `exactly`, a yes is certain, and the result is up to date.
    fn needs(
        &mut self,
        result: &mut Delayed,
        depth: usize,
        exactly: bool,
        span: Span,
    ) -> Checking<bool> {
        let types = &mut self.program.types;
        if result.is_behind() {
            let may_need = self
                .context
                .since(depth)
                .any(|binder| result.may_mention(binder));
            if !may_need || !exactly {
                return Ok(may_need);
            }
        }
        let ty = result.finish(types);
        Ok(self.local_to(depth, ty, span)?.is_some())
    }

    /// A `let` whose variable the result mentions puts its value there.
    fn leave_let(
        &mut self,
        result: &mut Delayed,
        var: Var,
        value: Term,
        effect: Option<Span>,
        span: Span,
    ) -> Checking<()> {
        let depth = self.context.depth() - 1;
        if !self.needs(result, depth, false, span)? {
            return Ok(());
        }
        let name = self.program.var_name(var);
        let what = format!("the type of the body mentions `{name}`, so its value");
        match require_pure(effect, &what, span).and_then(|()| self.quote(value)) {
            Ok(value) => result.substitute(&self.program.types, var, value),
            Err(error) if self.needs(result, depth, true, span)? => return Err(error),
            Err(_) => {}
        }
        Ok(())
    }

    /// Refuses a result that mentions what any other form binds.
    fn confine(&mut self, result: &mut Delayed, depth: usize, span: Span) -> Checking<()> {
        if self.needs(result, depth, true, span)? {
            let ty = result.finish(&mut self.program.types);
            self.leave_with(depth, ty, span)?;
        }
        Ok(())
    }

    fn enter_let(&mut self, var: Var, value: Term, span: Span) -> Checking<Exit> {
        let infer = |checker: &mut Self| checker.observe(|checker| checker.infer_tracked(value));
        let Some(((ty, node), effect)) = self.recover(infer)? else {
            return self.enter_untyped(&[], var, span);
        };
        self.bind(Binder::Var(var, ty), node, span)?;
        self.note(|typing| effect.map(|_| typing.impure.insert(value)));
        Ok(Exit::Let(var, value, effect))
    }

    /// The right sides are a sequence. Their types may project from the group's variables.
    fn enter_let_rec(&mut self, bindings: &[Binding], span: Span) -> Checking<Exit> {
        let nodes: Vec<Node> = bindings.iter().map(|_| self.dependencies.node()).collect();
        for (binding, &node) in bindings.iter().zip(&nodes) {
            self.bind(Binder::Var(binding.var, Type::UNIT), node, span)?;
        }
        let mut types = Vec::new();
        for (binding, &node) in bindings.iter().zip(&nodes) {
            let ty = self.on_behalf_of(node, |c| c.written_at(Kind::TYPE, binding.ty, span))?;
            self.context.set_type(binding.var, ty);
            types.push(ty);
        }
        for ((binding, node), ty) in bindings.iter().zip(nodes).zip(types) {
            self.on_behalf_of(node, |checker| checker.expect(binding.value, ty))?;
        }
        Ok(Exit::Nothing)
    }

    fn enter_unpack(
        &mut self,
        vars: &[TypeVar],
        var: Var,
        package: Term,
        span: Span,
    ) -> Checking<Exit> {
        let infer = |checker: &mut Self| {
            let (ty, node) = checker.infer_tracked(package)?;
            Ok((checker.contents(vars, package, ty, span)?, node))
        };
        let Some((contents, node)) = self.recover(infer)? else {
            return self.enter_untyped(vars, var, span);
        };
        self.bind_type_vars(vars, node, span)?;
        self.bind(Binder::Var(var, contents), node, span)?;
        Ok(Exit::Nothing)
    }

    /// Binds the names of a binding whose right side has been refused.
    fn enter_untyped(&mut self, vars: &[TypeVar], var: Var, span: Span) -> Checking<Exit> {
        let node = self.dependencies.node();
        self.bind_type_vars(vars, node, span)?;
        self.bind(Binder::Var(var, Type::UNIT), node, span)?;
        self.recovery.untyped.insert(var);
        Ok(Exit::Untyped)
    }

    /// Jaakkola's rule AXIOM, made safe: the left side is a `new` variable with no other
    /// definition, so the axioms of one run never prove two different type formers equal.
    fn enter_axiom(
        &mut self,
        evidence: Evidence,
        var: TypeVar,
        ty: Type,
        span: Span,
    ) -> Checking<Exit> {
        self.define(var, super::definitions::By::Axiom, span)?;
        let (sides, node) = self.tracked(|checker| {
            let left = checker.program.types.var(var);
            let kind = checker.program.types.var_kind(var);
            Ok((
                checker.written(left, span)?,
                checker.written_at(kind, ty, span)?,
            ))
        })?;
        self.bind(Binder::Evidence(evidence, sides.0, sides.1), node, span)?;
        Ok(Exit::Nothing)
    }
}
