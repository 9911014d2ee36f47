//! Closed, open and strong existentials.
//!
//! The open ones follow Montagu and Rémy, *A Logical Account of Type Generativity*. The strong
//! ones follow the calculus FX of Eisenberg, Duboc, Weirich and Lee.

use sheer_source::{Diagnostic, Span};

use super::definitions::By;
use super::errors::{require_pure, unquotable};
use super::recovery::consequence;
use super::scope::Binder;
use super::{Checker, Checking};
use crate::{Kind, Quoted, Term, Type, TypeNode, TypeVar};

impl Checker {
    pub(super) fn pack(
        &mut self,
        witnesses: &[Type],
        value: Term,
        ty: Type,
        span: Span,
    ) -> Checking<Type> {
        let ty = self.written_at(Kind::TYPE, ty, span)?;
        if !matches!(self.program.types[ty], TypeNode::Exists(..)) {
            let ty = self.program.show_type(ty);
            let title = format!("`pack` needs an `exists` type, not `{ty}`");
            return Err(Diagnostic::error(title).at(span));
        }
        let witnesses = self.all_written(witnesses, span)?;
        let contents = self.instantiate(ty, &witnesses, span)?;
        self.expect(value, contents)?;
        Ok(ty)
    }

    /// What `package`, of type `ty`, holds when `vars` name the types that it hides.
    pub(super) fn contents(
        &mut self,
        vars: &[TypeVar],
        package: Term,
        ty: Type,
        span: Span,
    ) -> Checking<Type> {
        if !matches!(self.program.types[ty], TypeNode::Exists(..)) {
            return Err(self.wrong_shape(package, "a package", ty));
        }
        let binders = self.program.types.binders(ty).take(vars.len());
        let kinds: Vec<_> = binders.map(|binder| binder.0).collect();
        let hidden = self.name_hidden(vars, &kinds, span)?;
        self.instantiate(ty, &hidden, span)
    }

    /// `vars` as types of the given kinds. A variable that nothing mentions takes any kind.
    pub(super) fn name_hidden(
        &mut self,
        vars: &[TypeVar],
        kinds: &[Kind],
        span: Span,
    ) -> Checking<Vec<Type>> {
        for (&var, &kind) in vars.iter().zip(kinds) {
            self.program.types.settle_kind(var, kind);
            let ty = self.program.types.var(var);
            self.program.expect_kind(ty, kind, span).map_err(|error| {
                let (name, kind) = (
                    self.program.type_var_name(var),
                    self.program.show_kind(kind),
                );
                error.with_hint(format!("bind it as `({name} : {kind})`"))
            })?;
        }
        Ok(self.program.types.vars(vars))
    }

    /// Rule EXISTS.
    pub(super) fn exists(&mut self, vars: &[TypeVar], body: Term, span: Span) -> Checking<Type> {
        let depth = self.context.depth();
        self.enter_new(vars, span)?;
        let ty = self.infer(body)?;
        self.leave_new(vars, span)?;
        self.context.leave(depth);
        Ok(self.program.types.exists(vars, ty))
    }

    /// Rule OPEN.
    pub(super) fn open(&mut self, vars: &[TypeVar], package: Term, span: Span) -> Checking<Type> {
        let (ty, source) = self.infer_tracked(package)?;
        for &var in vars {
            let node = self.define(var, By::Witness, span)?;
            self.dependencies.witness(var, node, source, span);
        }
        self.contents(vars, package, ty, span)
    }

    /// Rule SIGMA, in the form that cures double vision.
    pub(super) fn witness(
        &mut self,
        external: TypeVar,
        internal: TypeVar,
        ty: Type,
        body: Term,
        span: Span,
    ) -> Checking<Type> {
        let node = self.define(external, By::Witness, span)?;
        let kind = self.program.types.var_kind(external);
        let (ty, source) = self.tracked(|checker| checker.written_at(kind, ty, span))?;
        self.dependencies.witness(external, node, source, span);
        // The whole order is checked at the end, but `reveal` would loop on this cycle first.
        let revealed = self.reveal(ty);
        if self.program.types.mentions(revealed, external) {
            return Err(self.cyclic_witness(external, span));
        }
        self.name_hidden(&[internal], &[kind], span)?;

        let depth = self.context.depth();
        self.bind(Binder::TypeVar(internal, None), node, span)?;
        let (types, context) = (&mut self.program.types, &mut self.context);
        let outside = types.var(external);
        context.aliases.push(types, internal, outside);
        context.equations.push(types, external, revealed);
        let result = self.infer(body)?;
        self.context.equations.pop();
        self.context.aliases.pop();
        self.leave_with(depth, result, span)
    }

    /// `ty` with every variable of an enclosing `witness` replaced by its definition.
    pub(super) fn reveal(&mut self, mut ty: Type) -> Type {
        loop {
            let next = self.context.equations.apply(&mut self.program.types, ty);
            if next == ty {
                return ty;
            }
            ty = next;
        }
    }

    /// Rule CE-OPEN. Two evaluations of a pure term hide the same type; of an impure one, not.
    pub(super) fn strong_open(&mut self, package: Term, span: Span) -> Checking<Type> {
        let (ty, effect) = self.observe(|checker| checker.infer(package))?;
        let TypeNode::Exists(kind, _) = self.program.types[ty] else {
            return Err(self.wrong_shape(package, "a package", ty));
        };
        require_pure(effect, "the package of a strong `open`", span)?;
        let package = self.quote(package)?;
        let hidden = self.program.types.projection(kind, package);
        self.instantiate(ty, &[hidden], span)
    }

    /// A checked, pure term as it stands in a type.
    pub(super) fn quote(&mut self, term: Term) -> Checking<Quoted> {
        // A part that was passed over may not even be a tree.
        if self.recovery.has_skipped() {
            return Err(consequence());
        }
        self.note(|typing| typing.projected.insert(term));
        match self.quotations.quote(&mut self.program, term) {
            Ok(Quoted(quoted)) => Ok(Quoted(self.externalise(quoted))),
            Err(part) => Err(unquotable(&self.program, part)
                .with_label(self.program.span(term), "a type depends on this")),
        }
    }
}
