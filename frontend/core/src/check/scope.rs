//! The context: what is in scope, and whether a type mentions only that.
//!
//! # A type's innermost variable
//!
//! Scopes nest, so a type stays well scoped for exactly as long as the innermost of its free
//! variables does. That variable is found once per type node and remembered. Afterwards "is this
//! type in scope?" and "would this type escape?" take constant time, however large the type is.

use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_source::{Diagnostic, Span, with_stack};

use super::order::Node;
use super::recovery::consequence;
use super::{Checker, Checking};
use crate::types::Substitution;
use crate::{Evidence, Kind, Type, TypeNode, TypeVar, Var};

#[derive(Default)]
pub struct Context {
    stack: Vec<Entry>,
    entries_made: u32,
    /// Where each name in scope is on the stack.
    vars: SecondaryMap<Var, Option<u32>>,
    type_vars: SecondaryMap<TypeVar, Option<u32>>,
    evidence: SecondaryMap<Evidence, Option<u32>>,
    ever_bound: EntitySet<Var>,
    reaches: SecondaryMap<Type, Option<Reach>>,
    /// The internal name of each enclosing `witness`, with its external name.
    pub aliases: Substitution,
    /// The external name of each enclosing `witness`, with its definition.
    pub equations: Substitution,
}

#[derive(Clone, Copy)]
struct Entry {
    binder: Binder,
    /// Tells this entry from the others that have had its place on the stack.
    serial: u32,
    node: Node,
}

#[derive(Clone, Copy)]
pub enum Binder {
    Var(Var, Type),
    /// With its number among the `new` variables, if it is one.
    TypeVar(TypeVar, Option<usize>),
    Evidence(Evidence, Type, Type),
}

/// The entry of a type's innermost variable, and the type's node in the dependency order.
#[derive(Clone, Copy)]
struct Reach {
    depth: u32,
    serial: u32,
    node: Node,
}

impl Context {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    fn place(&mut self, binder: Binder) -> &mut Option<u32> {
        match binder {
            Binder::Var(var, _) => &mut self.vars[var],
            Binder::TypeVar(var, _) => &mut self.type_vars[var],
            Binder::Evidence(evidence, ..) => &mut self.evidence[evidence],
        }
    }

    /// Ends the scope of everything bound since the context had this depth.
    pub fn leave(&mut self, depth: usize) {
        while self.stack.len() > depth
            && let Some(entry) = self.stack.pop()
        {
            *self.place(entry.binder) = None;
        }
    }

    /// What has been bound since the context had this depth.
    pub fn since(&self, depth: usize) -> impl Iterator<Item = Binder> {
        self.stack[depth..].iter().map(|entry| entry.binder)
    }

    /// Gives a variable its type, once that is known.
    pub fn set_type(&mut self, var: Var, ty: Type) {
        if let Some(depth) = self.vars[var] {
            self.stack[depth as usize].binder = Binder::Var(var, ty);
        }
    }

    /// If `var` is a `new` variable in scope, its number and its node.
    pub fn new_variable(&self, var: TypeVar) -> Option<(usize, Node)> {
        match self.stack[self.type_vars[var]? as usize] {
            Entry {
                binder: Binder::TypeVar(_, number),
                node,
                ..
            } => Some((number?, node)),
            _ => None,
        }
    }
}

impl Checker {
    /// Brings a name into scope. `node` stands for what it depends on.
    pub(super) fn bind(&mut self, binder: Binder, node: Node, span: Span) -> Checking<()> {
        let context = &mut self.context;
        let depth = context.depth() as u32;
        let repeated = matches!(binder, Binder::Var(var, _) if !context.ever_bound.insert(var));
        if context.place(binder).replace(depth).is_some() || repeated {
            let title = format!("`{}` has a second binder", self.binder_name(binder));
            return Err(Diagnostic::error(title).at(span));
        }
        if let Binder::Var(var, ty) = binder {
            self.layouts.of_var[var] = ty.into();
        }
        context.entries_made += 1;
        let serial = context.entries_made;
        context.stack.push(Entry {
            binder,
            serial,
            node,
        });
        Ok(())
    }

    pub(super) fn bind_type_vars(
        &mut self,
        vars: &[TypeVar],
        node: Node,
        span: Span,
    ) -> Checking<()> {
        vars.iter()
            .try_for_each(|&var| self.bind(Binder::TypeVar(var, None), node, span))
    }

    fn binder_name(&self, binder: Binder) -> &str {
        match binder {
            Binder::Var(var, _) => self.program.var_name(var),
            Binder::TypeVar(var, _) => self.program.type_var_name(var),
            Binder::Evidence(evidence, ..) => self.program.evidence_name(evidence),
        }
    }

    pub(super) fn use_var(&mut self, var: Var, span: Span) -> Checking<Type> {
        match self.context.vars[var].map(|depth| self.context.stack[depth as usize]) {
            _ if self.recovery.untyped.contains(var) => Err(consequence()),
            Some(Entry {
                binder: Binder::Var(_, ty),
                node,
                ..
            }) => {
                self.dependencies.mention(node);
                Ok(ty)
            }
            _ => Err(unbound("variable", self.program.var_name(var), span)),
        }
    }

    pub(super) fn use_evidence(
        &mut self,
        evidence: Evidence,
        span: Span,
    ) -> Checking<(Type, Type)> {
        match self.context.evidence[evidence].map(|depth| self.context.stack[depth as usize]) {
            Some(Entry {
                binder: Binder::Evidence(_, left, right),
                node,
                ..
            }) => {
                self.dependencies.mention(node);
                Ok((left, right))
            }
            _ => Err(unbound(
                "equality",
                self.program.evidence_name(evidence),
                span,
            )),
        }
    }

    /// Checks a type that the program wrote, and puts external names for internal ones.
    pub(super) fn written(&mut self, ty: Type, span: Span) -> Checking<Type> {
        self.well_formed(ty, span)?;
        if let Some(reach) = self.reach(ty, span)? {
            self.dependencies.mention(reach.node);
        }
        Ok(self.externalise(ty))
    }

    pub(super) fn written_at(&mut self, kind: Kind, ty: Type, span: Span) -> Checking<Type> {
        let ty = self.written(ty, span)?;
        self.program.expect_kind(ty, kind, span).map(|()| ty)
    }

    pub(super) fn all_written(&mut self, types: &[Type], span: Span) -> Checking<Vec<Type>> {
        types.iter().map(|&ty| self.written(ty, span)).collect()
    }

    pub(super) fn well_formed(&self, ty: Type, span: Span) -> Checking<()> {
        let types = &self.program.types;
        if types.loose(ty) == 0 && types.kind_of(ty).is_some_and(|kind| kind != Kind::TERM) {
            return Ok(());
        }
        let culprit = self.program.show_type(types.ill_formed_part(ty));
        Err(
            Diagnostic::error(format!("the type `{culprit}` is not well formed"))
                .at(span)
                .with_note("it has a part of the wrong kind, or a label twice"),
        )
    }

    /// Montagu and Rémy's rule SIM, which cures double vision: inside a `witness`, its internal
    /// and external names are one type. The checker always uses the external one.
    pub(super) fn externalise(&mut self, ty: Type) -> Type {
        self.context.aliases.apply(&mut self.program.types, ty)
    }

    /// A variable of `ty` that was bound after the context had this depth, if there is one.
    pub(super) fn local_to(
        &mut self,
        depth: usize,
        ty: Type,
        span: Span,
    ) -> Checking<Option<Binder>> {
        let innermost = self.reach(ty, span)?.map(|reach| reach.depth as usize);
        Ok(innermost
            .filter(|&at| at >= depth)
            .map(|at| self.context.stack[at].binder))
    }

    /// Ends a scope whose result has type `ty`, which must not mention what the scope bound.
    pub(super) fn leave_with(&mut self, depth: usize, ty: Type, span: Span) -> Checking<Type> {
        if let Some(binder) = self.local_to(depth, ty, span)? {
            let (name, ty) = (self.binder_name(binder), self.program.show_type(ty));
            return Err(
                Diagnostic::error(format!("`{name}` would escape its scope"))
                    .with_label(span, format!("`{name}` exists only inside this"))
                    .with_note(format!("the result has type `{ty}`")),
            );
        }
        self.context.leave(depth);
        Ok(ty)
    }

    /// See "A type's innermost variable".
    fn reach(&mut self, ty: Type, span: Span) -> Checking<Option<Reach>> {
        if !self.program.types.has_vars(ty) {
            return Ok(None);
        }
        if let Some(known) = self.context.reaches[ty]
            && let Some(entry) = self.context.stack.get(known.depth as usize)
            && entry.serial == known.serial
        {
            return Ok(Some(known));
        }
        let program = &self.program;
        let depth = match program.types[ty] {
            TypeNode::Var(var) => self.context.type_vars[var]
                .ok_or_else(|| unbound("type variable", program.type_var_name(var), span))?,
            TypeNode::Value(var) => self.context.vars[var]
                .ok_or_else(|| unbound("variable", program.var_name(var), span))?,
            _ => return with_stack(|| self.reach_of_children(ty, span)),
        };
        let Entry { serial, node, .. } = self.context.stack[depth as usize];
        Ok(Some(Reach {
            depth,
            serial,
            node,
        }))
    }

    fn reach_of_children(&mut self, ty: Type, span: Span) -> Checking<Option<Reach>> {
        let mut children = Vec::new();
        self.program.types[ty].for_each_child(|child, _| children.push(child));
        let node = self.dependencies.node();
        let mut innermost: Option<Reach> = None;
        for child in children {
            if let Some(reach) = self.reach(child, span)? {
                self.dependencies.add(node, reach.node);
                if innermost.is_none_or(|other| other.depth < reach.depth) {
                    innermost = Some(Reach { node, ..reach });
                }
            }
        }
        self.context.reaches[ty] = innermost;
        Ok(innermost)
    }
}

pub fn unbound(sort: &str, name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the {sort} `{name}` is not in scope")).at(span)
}
