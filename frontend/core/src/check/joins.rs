//! Join points and jumps.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::definitions::Path;
use super::errors::require_count;
use super::order::Node;
use super::scope::{Binder, unbound};
use super::{Checker, Checking};
use crate::{Join, JoinPoint, Kind, Term, Type, TypeVar};

#[derive(Default)]
pub struct Joins {
    /// How many of the terms around this one are not in tail position. A jump must have the
    /// nesting of its join point.
    pub nesting: usize,
    in_scope: FxHashMap<JoinPoint, Target>,
    ever_bound: EntitySet<JoinPoint>,
}

struct Target {
    type_params: Vec<TypeVar>,
    params: Vec<Type>,
    result: Type,
    nesting: usize,
    /// What the parameters depend on.
    node: Node,
    /// Where the definitions made since the `join` start, and those of each jump so far.
    mark: usize,
    arrivals: Vec<Path>,
}

impl Checker {
    /// The scope goes first, because the body runs after whatever the jumps have defined.
    pub(super) fn join(
        &mut self,
        join: &Join,
        is_recursive: bool,
        scope: Term,
        span: Span,
    ) -> Checking<Type> {
        if !self.joins.ever_bound.insert(join.point) {
            let title = format!(
                "`{}` has a second binder",
                self.program.join_point_name(join.point)
            );
            return Err(Diagnostic::error(title).at(span));
        }
        let target = self.target(join, span)?;
        let (result, mark) = (target.result, target.mark);
        self.joins.in_scope.insert(join.point, target);
        let found = self.infer_tail(scope)?;
        self.same_type(scope, result, found)?;
        let direct = self.definitions.take_path(mark, self.result_span(scope));
        let mut target =
            (self.joins.in_scope.remove(&join.point)).expect("it was put in scope above");

        let is_reached = !target.arrivals.is_empty();
        if is_reached {
            self.merge(std::mem::take(&mut target.arrivals))?;
        }
        let depth = self.context.depth();
        self.bind_type_vars(&join.type_params, target.node, span)?;
        for (&(var, _), ty) in join.params.iter().zip(target.params.iter().copied()) {
            self.bind(Binder::Var(var, ty), target.node, span)?;
        }
        if is_recursive {
            target.mark = self.definitions.mark();
            self.joins.in_scope.insert(join.point, target);
        }
        let found = self.infer_tail(join.body)?;
        if let Some(target) = self.joins.in_scope.remove(&join.point) {
            (target.arrivals.iter()).try_for_each(|round| self.may_repeat(round))?;
        }
        self.context.leave(depth);
        self.same_type(join.body, result, found)?;
        let joined = self
            .definitions
            .take_path(mark, self.program.span(join.body));
        self.merge(
            direct
                .into_iter()
                .chain(joined.filter(|_| is_reached))
                .collect(),
        )?;
        Ok(result)
    }

    fn target(&mut self, join: &Join, span: Span) -> Checking<Target> {
        let result = self.written_at(Kind::TYPE, join.result, span)?;
        let (depth, node) = (self.context.depth(), self.dependencies.node());
        self.bind_type_vars(&join.type_params, node, span)?;
        let params = self.on_behalf_of(node, |checker| {
            let written = |&(_, ty): &(_, Type)| checker.written_at(Kind::TYPE, ty, span);
            join.params.iter().map(written).collect()
        })?;
        self.context.leave(depth);
        Ok(Target {
            type_params: join.type_params.clone(),
            params,
            result,
            nesting: self.joins.nesting,
            node,
            mark: self.definitions.mark(),
            arrivals: Vec::new(),
        })
    }

    pub(super) fn jump(
        &mut self,
        point: JoinPoint,
        types: &[Type],
        arguments: &[Term],
        span: Span,
    ) -> Checking<Type> {
        let name = self.program.join_point_name(point);
        let target = self
            .joins
            .in_scope
            .get(&point)
            .ok_or_else(|| unbound("join point", name, span))?;
        if target.nesting != self.joins.nesting {
            return Err(Diagnostic::error(format!(
                "this jump to `{name}` is not in tail position"
            ))
            .at(span)
            .with_note(
                "a jump cannot leave a function, an operand, a bound term or the body of a `try`",
            ));
        }
        require_count(name, "type", target.type_params.len(), types.len(), span)?;
        require_count(name, "argument", target.params.len(), arguments.len(), span)?;
        let (type_params, params) = (target.type_params.clone(), target.params.clone());
        let (result, mark) = (target.result, target.mark);
        self.on_behalf_of(target.node, |checker| {
            let mut pairs = Vec::new();
            for (param, &ty) in type_params.into_iter().zip(types) {
                let kind = checker.program.types.var_kind(param);
                pairs.push((param, checker.written_at(kind, ty, span)?));
            }
            params
                .into_iter()
                .zip(arguments)
                .try_for_each(|(param, &argument)| {
                    let param = checker.program.types.substitute(param, &pairs);
                    checker.expect(argument, param)
                })
        })?;
        let arrival = self.definitions.jump(mark, span);
        self.joins
            .in_scope
            .entry(point)
            .and_modify(|target| target.arrivals.push(arrival));
        Ok(result)
    }
}
