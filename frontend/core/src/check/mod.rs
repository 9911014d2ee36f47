//! The checker. What it accepts cannot go wrong at run time.
//!
//! It trusts no front end. Beside types, kinds and purity it checks scoping, that terms form a
//! tree, and that variables and join points have one binder. It does not check that a program
//! ends, nor that a `let rec` variable is ready when it is read, which is tested at run time.
//! A handle from another `Program` is like an index out of bounds: it may panic.
//!
//! There is one judgement, [`Checker::infer`], and no subtyping, so comparing types is `==`.

mod actions;
mod bindings;
mod branches;
mod coercions;
mod conversions;
mod data;
mod definitions;
mod delayed;
pub(crate) mod errors;
mod existentials;
mod functions;
mod joins;
mod order;
mod records;
mod recovery;
mod scope;
pub(crate) mod shapes;
mod typing;

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Nesting, Span, with_stack};

use crate::checked::Layouts;
use crate::quote::Quotations;
use crate::refusal::{Refusal, RefusalKind};
use crate::shapes::Sugar;
use crate::{Builtin, Checked, INT_MAX, INT_MIN, Literal, Program, Term, TermKind, Type, TypeNode};

pub(crate) use recovery::MOST_ERRORS;
use recovery::Recovery;
pub use typing::Typing;

type Checking<T> = Result<T, Diagnostic>;

/// Checks a program, and gives the first error if it is refused.
pub fn check(program: Program) -> Result<Checked, Diagnostic> {
    check_or_classify(program).map_err(|refusal| refusal.diagnostic)
}

/// [`check`], which also says whether a refused program is wrong or only too big.
pub fn check_or_classify(program: Program) -> Result<Checked, Refusal> {
    check_with(program, Recovery::default()).map_err(|mut refusals| refusals.remove(0))
}

/// [`check_or_classify`], which goes on after an error and gives up to twenty independent ones.
pub fn check_all(program: Program) -> Result<Checked, Vec<Refusal>> {
    check_with(program, Recovery::enabled())
}

fn check_with(mut program: Program, recovery: Recovery) -> Result<Checked, Vec<Refusal>> {
    program.link();
    let mut checker = Checker {
        program,
        recovery,
        ..Checker::default()
    };
    let verdict = checker.whole_program();
    if verdict.is_ok() && !checker.recovery.has_skipped() {
        let Checker {
            program, layouts, ..
        } = checker;
        return Ok(Checked { program, layouts });
    }
    let is_beyond_limits = checker.is_beyond_limits();
    let errors = checker.recovery.errors(verdict);
    let last = errors.len() - 1;
    let classify = |(index, diagnostic)| {
        let kind = match is_beyond_limits && index == last {
            true => RefusalKind::BeyondLimits,
            false => RefusalKind::IllFormed,
        };
        Refusal { kind, diagnostic }
    };
    Err(errors.into_iter().enumerate().map(classify).collect())
}

#[derive(Default)]
struct Checker {
    program: Program,
    layouts: Layouts,
    visited: EntitySet<Term>,
    context: scope::Context,
    definitions: definitions::Definitions,
    dependencies: order::Dependencies,
    families: data::Families,
    records: records::Records,
    joins: joins::Joins,
    quotations: Quotations,
    nesting: Nesting,
    recovery: Recovery,
    typing: Option<Typing>,
    sugar: FxHashMap<Term, Sugar>,
    /// The first impure term in the part being checked.
    effect: Option<Span>,
    /// The region of the action whose body this is, unless a function or a suspension is nearer.
    region: Option<Type>,
}

impl Checker {
    fn whole_program(&mut self) -> Checking<()> {
        self.program.types.require_room(Span::NONE)?;
        let body = self.program.linked();
        let verdict = self.data_declarations().and_then(|()| self.infer(body));
        let span = verdict.as_ref().err().map_or(Span::NONE, Diagnostic::span);
        self.program.types.require_room(span).and(verdict)?;
        match self.recovery.has_skipped() {
            true => Ok(()),
            false => self.dependency_order(),
        }
    }

    /// The type of a term that is not in tail position.
    fn infer(&mut self, term: Term) -> Checking<Type> {
        self.joins.nesting += 1;
        let ty = self.infer_tail(term);
        self.joins.nesting -= 1;
        ty
    }

    /// The type of a term that may jump wherever its parent may.
    fn infer_tail(&mut self, term: Term) -> Checking<Type> {
        let span = self.program.span(term);
        self.nesting.enter(span)?;
        let ty = with_stack(|| self.sequence(term));
        self.nesting.leave();
        ty.and_then(|ty| self.program.types.require_room(span).map(|()| ty))
    }

    fn expect(&mut self, term: Term, expected: Type) -> Checking<()> {
        let check = |checker: &mut Self| {
            let found = checker.infer(term)?;
            checker.same_type(term, expected, found)
        };
        self.recover(check).map(drop)
    }

    /// The argument of the built-in type constructor that is the type of `term`.
    fn expect_applied(&mut self, term: Term, builtin: Builtin, what: &str) -> Checking<Type> {
        let ty = self.infer(term)?;
        match self.program.types[ty] {
            TypeNode::Apply(head, argument) if head == Type::builtin(builtin) => Ok(argument),
            _ => Err(self.wrong_shape(term, what, ty)),
        }
    }

    /// The form of a term, which must be met for the first time.
    fn visit(&mut self, term: Term) -> Checking<TermKind> {
        self.program.types.require_room(self.program.span(term))?;
        if !self.visited.insert(term) {
            let error = Diagnostic::error("this term has two parents, or contains itself");
            return Err(error.at(self.program.span(term)));
        }
        Ok(self.program[term].clone())
    }

    /// Runs `check`, and also tells where it met its first impure term.
    fn observe<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> Checking<T>,
    ) -> Checking<(T, Option<Span>)> {
        let before = self.effect.take();
        let result = check(self)?;
        let effect = self.effect;
        self.effect = before.or(effect);
        Ok((result, effect))
    }

    /// The type of a term that is not one of those that [`sequence`](Self::sequence) loops over.
    fn form(&mut self, term: Term, kind: TermKind) -> Checking<Type> {
        use TermKind::*;
        let span = self.program.span(term);
        match kind {
            Var(var) => self.use_var(var, span),
            Literal(literal) => literal_type(&literal, span),
            Primitive(primitive) => Ok(self.program.types.primitive(primitive)),
            Foreign(foreign) => Ok(self.program.types.foreign(&foreign.ty())),
            Tag(tag) => {
                let payload = self.program.types.operand(tag.payload());
                Ok(self.program.types.apply(Type::TAG, &[payload]))
            }
            Constructor {
                family,
                label,
                types,
                evidence,
            } => self.constructor(term, family, label, &types, &evidence),
            Fun {
                purity,
                param,
                ty,
                body,
            } => self.fun(purity, param, ty, body, span),
            TypeFun { vars, body } => self.type_fun(&vars, body, span),
            Apply { function, .. } | TypeApply { function, .. } => self.application(term, function),
            Delay(body) => self.delay(body, span),
            Force(suspension) => self.expect_applied(suspension, Builtin::Lazy, "a suspension"),
            Action { region, body } => self.action(region, body, span),
            Perform(action) => self.perform(action, span),
            Record(fields) => self.record(term, &fields),
            Select { record, label } => self.select(term, record, label),
            If { condition, yes, no } => self.conditional(condition, yes, no),
            IfTag {
                exception,
                tag,
                payload,
                yes,
                no,
            } => self.if_tag(exception, tag, payload, yes, no),
            Match {
                scrutinee,
                arms,
                default,
            } => self.match_on(term, scrutinee, &arms, default),
            Switch {
                scrutinee,
                cases,
                default,
            } => self.switch(scrutinee, &cases, default),
            Try {
                body,
                exception,
                handler,
            } => self.try_with(body, exception, handler, span),
            Join { definition, scope } => self.join(&definition, false, scope, span),
            Loop { definition, scope } => self.join(&definition, true, scope, span),
            Jump {
                point,
                types,
                arguments,
            } => self.jump(point, &types, &arguments, span),
            Pack {
                witnesses,
                value,
                ty,
            } => self.pack(&witnesses, value, ty, span),
            Exists { vars, body } => self.exists(&vars, body, span),
            Open { vars, package } => self.open(&vars, package, span),
            Witness {
                external,
                internal,
                ty,
                body,
            } => self.witness(external, internal, ty, body, span),
            StrongOpen(package) => self.strong_open(package, span),
            Cast { value, coercion } => self.cast(value, coercion),
            Annotate { value, ty } => match self.sugar.remove(&term) {
                Some(sugar) => self.desugar(term, value, sugar),
                None => self.annotate(value, ty, span),
            },
            Roll { value, ty } => self.roll(value, ty, span),
            Unroll(value) => self.unroll(value),
            Weaken { value, ty } => self.weaken(value, ty, span),
            Let { .. } | LetRec { .. } | Unpack { .. } | New { .. } | Axiom { .. } => {
                unreachable!("`sequence` takes the binding forms")
            }
        }
    }
}

fn literal_type(literal: &Literal, span: Span) -> Checking<Type> {
    Ok(match literal {
        Literal::Int(INT_MIN..=INT_MAX) => Type::INT,
        Literal::Int(_) => return Err(errors::int_out_of_range(span)),
        Literal::Float(_) => Type::FLOAT,
        Literal::Bool(_) => Type::BOOL,
        Literal::Char(_) => Type::CHAR,
        Literal::Text(_) => Type::TEXT,
        Literal::Integer(_) => Type::INTEGER,
        Literal::Sized(width, _) => Type::builtin(width.builtin()),
    })
}
