//! Finds what a sealed expression makes of its abstract types before the rest of it needs them.
//!
//! An obligation follows the path to its type's declaration through the records, `let`s and
//! functions that are written out, and has the member at its end elaborated first:
//!
//! ```text
//! F :> (a : type) => {type t; ...} = fun (a : type) => let ... in {f (x : (F a).t) = x + 1; type t = int}
//! ```

use sheer_source::{Span, with_stack};

use crate::ast::{Expression, ExpressionKind, Item, ItemKind, Name};
use crate::elaborate::Elaborator;
use crate::elaborate::expressions::parameter::Layer;
use crate::symbols::{BindingId, Found, Member, ScopeId, ScopeKind, State};
use crate::term::{Term, Typed};
use crate::types::{Label, Projection, Type, TypeVariable};

/// An abstract type that an expression has yet to implement.
#[derive(Clone, Copy)]
pub struct Obligation<'a> {
    variable: TypeVariable<'a>,
    signature: Type<'a>,
    /// The path to its declaration in `signature`, and the part of that which is yet to be followed.
    path: &'a [Projection<'a>],
    rest: &'a [Projection<'a>],
    /// What has been entered so far, outermost first.
    around: &'a [Enclosure<'a>],
}

#[derive(Clone, Copy)]
enum Enclosure<'a> {
    Field(Label<'a>),
    Parameter(Layer<'a>),
}

impl<'a> Obligation<'a> {
    /// The label that it leads to next, if it leads into a record.
    fn label(&self) -> Option<Label<'a>> {
        match self
            .rest
            .iter()
            .find(|&&step| step != Projection::Instantiate)?
        {
            Projection::Field(label) => Some(*label),
            _ => None,
        }
    }
}

/// Completes the expression that is under the `let`s, with its scope if it is a record.
type Tail<'a, 't> = &'t mut dyn FnMut(
    &mut Elaborator<'a>,
    Expression<'a>,
    Result<ScopeId, Vec<Obligation<'a>>>,
) -> Term<'a>;

impl<'a> Elaborator<'a> {
    pub fn obligations(
        &mut self,
        variables: &[TypeVariable<'a>],
        signature: Type<'a>,
    ) -> Vec<Obligation<'a>> {
        let roots = self.types.roots(variables, signature).into_iter();
        let obligation = |variable, path| Obligation {
            variable,
            signature,
            path,
            rest: path,
            around: &[],
        };
        roots
            .filter_map(|root| Some(obligation(root.variable, root.path?)))
            .collect()
    }

    /// Infers the type of an expression that is to meet `obligations`.
    pub fn implementation(
        &mut self,
        expression: Expression<'a>,
        obligations: Vec<Obligation<'a>>,
    ) -> Typed<'a> {
        let is_followed = match expression.tail().kind {
            ExpressionKind::Structure(_) if std::ptr::eq(expression, expression.tail()) => true,
            ExpressionKind::Structure(_)
            | ExpressionKind::Function(_)
            | ExpressionKind::Variable(_) => self.context.is_current(),
            _ => false,
        };
        if obligations.is_empty() || !is_followed {
            return self.infer(expression);
        }
        let mut ty = self.types.error();
        let term = self.under_lets(
            expression,
            obligations,
            Vec::new(),
            &mut |this, tail, scope| {
                let value = match scope {
                    Ok(scope) => this.record_of(scope, tail.span),
                    Err(obligations) => this.other_implementation(tail, obligations, None),
                };
                ty = value.ty;
                value.term
            },
        );
        Typed { term, ty }
    }

    pub fn other_implementation(
        &mut self,
        expression: Expression<'a>,
        obligations: Vec<Obligation<'a>>,
        expected: Option<Type<'a>>,
    ) -> Typed<'a> {
        match (expression.kind, expected) {
            (ExpressionKind::Function(function), _) => {
                self.infer_function(function, obligations, expression.span)
            }
            (_, Some(expected)) => self.infer_as(expression, expected),
            _ => self.infer(expression),
        }
    }

    /// Elaborates the `let`s and sequences of `expression`, but what meets `obligations` before them.
    pub fn under_lets(
        &mut self,
        expression: Expression<'a>,
        obligations: Vec<Obligation<'a>>,
        mut open: Vec<ScopeId>,
        tail: Tail<'a, '_>,
    ) -> Term<'a> {
        let scope = match expression.kind {
            ExpressionKind::Let(items, body) => {
                let scope = self.start_scope(ScopeKind::Let, items);
                self.open_scope(scope, items, Vec::new());
                open.push(scope);
                return self.let_in(scope, expression.span, |this| {
                    this.under_lets(body, obligations, open, tail)
                });
            }
            ExpressionKind::Sequence(effects, last) => {
                let last = with_stack(|| self.under_lets(last, obligations, open, tail));
                let step = |&effect: &Expression<'a>| {
                    (
                        self.types.local("_", effect.span).0,
                        self.discard(effect).term,
                    )
                };
                let steps: Vec<_> = effects.iter().map(step).collect();
                return self.types.let_in(&steps, last);
            }
            ExpressionKind::Structure(items) => Ok(self.open_record(items, obligations)),
            ExpressionKind::Variable(name) => {
                let found = self.candidates(&[Label::value(name)]).next();
                if let Some(Found::Member(_, member)) = found
                    && open.contains(&self.symbols[member.binding].scope)
                    && self.symbols[member.binding].state == State::Waiting
                {
                    self.progress.bindings[member.binding]
                        .obligations
                        .extend(&obligations);
                    let ty = self.member(Label::value(name), member, expression.span).ty;
                    obligations
                        .iter()
                        .for_each(|&obligation| self.meet(obligation, ty, None));
                }
                Err(obligations)
            }
            _ => Err(obligations),
        };
        open.into_iter()
            .chain(scope.as_ref().ok().copied())
            .for_each(|scope| self.finish_scope(scope));
        tail(self, expression, scope)
    }

    fn open_record(&mut self, items: &'a [Item<'a>], obligations: Vec<Obligation<'a>>) -> ScopeId {
        let scope = self.start_scope(ScopeKind::Record, items);
        self.open_scope(scope, items, obligations);
        scope
    }

    fn enter(
        &self,
        obligation: Obligation<'a>,
        enclosure: Enclosure<'a>,
        rest: &'a [Projection<'a>],
    ) -> Obligation<'a> {
        let around = self
            .types
            .slice(&[obligation.around, &[enclosure]].concat());
        Obligation {
            rest,
            around,
            ..obligation
        }
    }

    /// What is left of `obligations` in the body of a function with these parameters.
    pub fn enter_function(
        &mut self,
        obligations: Vec<Obligation<'a>>,
        layers: &[Layer<'a>],
    ) -> Vec<Obligation<'a>> {
        let mut domains = layers.iter().filter_map(|layer| layer.value);
        if obligations.is_empty()
            || !self.context.is_current()
            || domains.any(|(_, ty)| !self.types.unknowns(ty).is_empty())
        {
            return Vec::new();
        }
        let enter = |obligation: Obligation<'a>, &layer: &Layer<'a>| {
            let skipped = obligation
                .rest
                .iter()
                .take_while(|&&step| step == Projection::Instantiate)
                .count();
            let rest = match (layer.value, &obligation.rest[skipped..]) {
                (None, rest) | (Some(_), [Projection::Apply, rest @ ..]) => rest,
                _ => return None,
            };
            Some(self.enter(obligation, Enclosure::Parameter(layer), rest))
        };
        let inner: Vec<_> = obligations
            .into_iter()
            .filter_map(|it| layers.iter().try_fold(it, enter))
            .collect();
        // The function must be pure, so its data types are in scope where the seal is.
        let seal = inner
            .first()
            .and_then(|it| self.context.axioms?.find(it.variable));
        seal.inspect(|(_, seal)| self.hoist().level = seal.level);
        inner
    }

    /// The member that `obligation` leads to, and what is left to do inside it.
    fn holder(
        &self,
        scope: ScopeId,
        obligation: Obligation<'a>,
    ) -> Option<(Label<'a>, Member<'a>, Obligation<'a>)> {
        let (label, scope) = (obligation.label()?, &self.symbols[scope]);
        let member = scope.names.get(&label).or(scope.included.get(&label))?;
        let index = obligation
            .rest
            .iter()
            .position(|&step| step == Projection::Field(label))?;
        Some((
            label,
            *member,
            self.enter(
                obligation,
                Enclosure::Field(label),
                &obligation.rest[index + 1..],
            ),
        ))
    }

    /// Passes obligations on to the members and the `local`s that are to meet them. If no include
    /// can change what a name means, those that members meet are met at once.
    pub fn assign_obligations(&mut self, scope: ScopeId, obligations: &[Obligation<'a>]) {
        if obligations.is_empty() {
            return;
        }
        let written = |&id: &BindingId| match self.symbols[id].item.kind {
            ItemKind::Include(module) if self.context.is_current() => {
                Some((id, module.written_fields()?))
            }
            _ => None,
        };
        let includes = &self.progress.scopes[scope].includes;
        let locals: Vec<_> = includes.iter().map_while(written).collect();
        let is_new = |name: &Name<'a>| self.candidates(&[Label::value(name.text)]).next().is_none();
        let may_hurry = !locals.is_empty()
            && locals.len() == includes.len()
            && locals.iter().flat_map(|it| &it.1).all(is_new);
        for &obligation in obligations {
            let binds = |local: &&(_, Vec<Name>)| {
                local
                    .1
                    .iter()
                    .any(|name| Some(Label::value(name.text)) == obligation.label())
            };
            match (self.holder(scope, obligation), locals.iter().find(binds)) {
                (Some((_, member, inner)), _) => self.progress.bindings[member.binding]
                    .obligations
                    .push(inner),
                (_, Some(&(local, _))) => {
                    self.progress.bindings[local].obligations.push(obligation)
                }
                _ => {}
            }
        }
        if may_hurry {
            self.meet_obligations(scope, obligations.to_vec());
        }
    }

    pub fn meet_obligations(&mut self, scope: ScopeId, mut obligations: Vec<Obligation<'a>>) {
        let is_field = |step: &&Projection| matches!(step, Projection::Field(_));
        obligations.sort_by_key(|obligation| obligation.rest.iter().filter(is_field).count());
        for obligation in obligations {
            if let Some((label, member, inner)) = self.holder(scope, obligation) {
                let found = self.member(label, member, member.span).ty;
                let is_final = inner
                    .around
                    .iter()
                    .all(|it| matches!(it, Enclosure::Field(_)));
                self.meet(
                    inner,
                    found,
                    is_final.then_some(self.symbols[member.binding].item.span),
                );
            }
        }
    }

    /// Settles an axiom from the type of what `obligation` has led to. If that does not fit, the final
    /// comparison with the signature will say so. A cycle is reported at `culprit`, if there is one.
    fn meet(&mut self, obligation: Obligation<'a>, found: Type<'a>, culprit: Option<Span>) {
        if self.subtyping().open_axiom(obligation.variable).is_none() {
            return;
        }
        let outline = obligation
            .around
            .iter()
            .rfold(found, |inner, enclosure| match enclosure {
                Enclosure::Field(label) => self.types.record([(*label, inner)]),
                Enclosure::Parameter(layer) => self.layer_type(layer, inner),
            });
        match (
            self.subtyping()
                .follow(obligation.path, outline, obligation.signature),
            culprit,
        ) {
            (Ok(witness), Some(span)) => self.implement(obligation.variable, witness, span),
            (Ok(witness), None) => {
                self.subtyping().settle_axiom(obligation.variable, witness);
            }
            (Err(_), _) => {}
        }
    }
}
