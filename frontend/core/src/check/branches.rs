//! The forms that run one of several branches.

use rustc_hash::FxHashSet;
use sheer_source::{Diagnostic, Span};

use super::definitions::Path;
use super::errors::require_count;
use super::order::Node;
use super::recovery::consequence;
use super::scope::Binder;
use super::{Checker, Checking, literal_type};
use crate::{Arm, Builtin, Case, Literal, Term, Type, Var};

/// The branches of one form, as far as they have been checked.
#[derive(Default)]
struct Branches {
    ty: Option<Type>,
    paths: Vec<Path>,
}

impl Checker {
    /// Checks one more branch, in the scope of what `enter` binds.
    fn branch(
        &mut self,
        branches: &mut Branches,
        body: Term,
        span: Span,
        enter: impl FnOnce(&mut Self) -> Checking<()>,
    ) -> Checking<()> {
        let (depth, mark) = (self.context.depth(), self.definitions.mark());
        let infer = |checker: &mut Self| {
            enter(checker)?;
            let found = checker.infer_tail(body)?;
            checker.leave_with(depth, found, span)
        };
        let Some(found) = self.recover(infer)? else {
            return Ok(());
        };
        self.same_type(body, *branches.ty.get_or_insert(found), found)
            .map_err(|error| error.with_note("every branch must have the type of the first"))?;
        branches
            .paths
            .extend(self.definitions.take_path(mark, span));
        Ok(())
    }

    fn plain_branch(&mut self, branches: &mut Branches, body: Term) -> Checking<()> {
        self.branch(branches, body, self.program.span(body), |_| Ok(()))
    }

    /// Checks the last branch, which binds nothing, and joins them all.
    fn last_branch(&mut self, mut branches: Branches, body: Option<Term>) -> Checking<Type> {
        if let Some(body) = body {
            self.plain_branch(&mut branches, body)?;
        }
        self.merge(branches.paths)?;
        branches.ty.ok_or_else(consequence)
    }

    pub(super) fn conditional(&mut self, condition: Term, yes: Term, no: Term) -> Checking<Type> {
        self.expect(condition, Type::BOOL)?;
        let mut branches = Branches::default();
        self.plain_branch(&mut branches, yes)?;
        self.last_branch(branches, Some(no))
    }

    pub(super) fn if_tag(
        &mut self,
        exception: Term,
        tag: Term,
        payload: Var,
        yes: Term,
        no: Term,
    ) -> Checking<Type> {
        let (ty, node) = self.tracked(|checker| {
            checker.expect(exception, Type::EXN)?;
            checker.expect_applied(tag, Builtin::Tag, "the tag of an exception")
        })?;
        let (mut branches, span) = (Branches::default(), self.program.span(yes));
        self.branch(&mut branches, yes, span, |checker| {
            checker.bind(Binder::Var(payload, ty), node, span)
        })?;
        self.last_branch(branches, Some(no))
    }

    pub(super) fn switch(
        &mut self,
        scrutinee: Term,
        cases: &[(Literal, Term)],
        default: Term,
    ) -> Checking<Type> {
        let ty = self.infer(scrutinee)?;
        if ty != Type::INT && ty != Type::CHAR {
            return Err(self.wrong_shape(scrutinee, "an `Int` or a `Char`", ty));
        }
        let (mut branches, mut seen) = (Branches::default(), FxHashSet::default());
        for (literal, body) in cases {
            let span = self.program.span(*body);
            let found = literal_type(literal, span)?;
            if found != ty {
                return Err(self
                    .mismatch(span, ty, found)
                    .with_note("in the pattern of this arm"));
            }
            if !seen.insert(literal) {
                return Err(Diagnostic::error("an earlier arm has the same literal").at(span));
            }
            self.plain_branch(&mut branches, *body)?;
        }
        self.last_branch(branches, Some(default))
    }

    pub(super) fn match_on(
        &mut self,
        term: Term,
        scrutinee: Term,
        arms: &[Arm],
        default: Option<Term>,
    ) -> Checking<Type> {
        let (ty, node) = self.infer_tracked(scrutinee)?;
        let Some(layout) = self.family_layout(ty) else {
            return Err(self.wrong_shape(scrutinee, "a data type or a variant", ty));
        };
        self.layouts.of_term[term] = layout;
        let (mut branches, mut seen) = (Branches::default(), FxHashSet::default());
        for arm in arms {
            let (index, case) = self.case(ty, layout, arm.label, arm.span)?;
            if !seen.insert(arm.label) {
                let error = Diagnostic::error("an earlier arm has the same constructor");
                return Err(error.at(arm.span));
            }
            self.layouts.of_child[arm.body] = index;
            self.branch(&mut branches, arm.body, arm.span, |checker| {
                checker.enter_arm(arm, &case, node)
            })?;
        }
        if default.is_none() {
            let mut constructors = self.layouts.families[layout as usize].constructors.iter();
            let missing = constructors.find(|constructor| !seen.contains(&constructor.label));
            if missing.is_some() || arms.is_empty() {
                let label =
                    missing.map_or("_", |constructor| &self.program.names[constructor.label]);
                let title = format!("this match has no arm for `{label}`");
                return Err(Diagnostic::error(title).at(self.program.span(term)));
            }
        }
        self.last_branch(branches, default)
    }

    fn enter_arm(&mut self, arm: &Arm, case: &Case, node: Node) -> Checking<()> {
        let (name, span) = (&self.program.names[arm.label], arm.span);
        require_count(
            name,
            "hidden type",
            case.hidden.len(),
            arm.hidden.len(),
            span,
        )?;
        require_count(name, "coercion", case.equalities, arm.evidence.len(), span)?;
        require_count(name, "field", case.arity(), arm.fields.len(), span)?;
        let hidden = self.name_hidden(&arm.hidden, &case.hidden, span)?;
        self.bind_type_vars(&arm.hidden, node, span)?;
        let payload = self
            .program
            .types
            .payload(case, &hidden)
            .expect("the kinds were checked");
        for (&evidence, (left, right)) in arm.evidence.iter().zip(payload.equalities) {
            self.bind(Binder::Evidence(evidence, left, right), node, span)?;
        }
        for (&field, ty) in arm.fields.iter().zip(payload.fields) {
            self.bind(Binder::Var(field, ty), node, span)?;
        }
        Ok(())
    }

    /// The body and the handler are a sequence, not alternatives: the body may store a value
    /// under one definition and then raise, and the handler must not load it under another.
    pub(super) fn try_with(
        &mut self,
        body: Term,
        exception: Var,
        handler: Term,
        span: Span,
    ) -> Checking<Type> {
        self.impure(span)?;
        let (ty, node) = self.infer_tracked(body)?;
        let depth = self.context.depth();
        self.bind(Binder::Var(exception, Type::EXN), node, span)?;
        let found = self.infer_tail(handler)?;
        self.context.leave(depth);
        self.same_type(handler, ty, found)?;
        // Even if the handler jumps away, the body may end normally.
        self.definitions.has_jumped = false;
        Ok(ty)
    }
}
