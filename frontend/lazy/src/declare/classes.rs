//! The heads of classes and instances, and finding the instance for a constraint.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Span, with_stack};

use super::require_distinct;
use super::values::signatures;
use crate::checker::Checker;
use crate::entities::{Definition, Instance, InstanceInfo, MethodInfo, TyCon};
use crate::syntax::ast::{self, Binding, Class, Decl, Ident, TypeKind};
use crate::types::{Node, Quantifier, Ty, TyVar};
use crate::{Outcome, error, unsupported};

/// What the instances say about a constraint.
pub enum Search {
    /// With the types for its variables.
    Found(Instance, Vec<Ty>),
    /// The answer depends on an unknown.
    Undecided,
    Absent,
    Overlap(Instance, Instance),
}

/// How well the head of an instance fits a type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    Perhaps,
    Yes,
}

impl<'a> Checker<'a> {
    pub(super) fn name_methods(&mut self, tycon: TyCon, class: &Class<'a>) -> Outcome<()> {
        let all = class.body.iter().flat_map(signatures);
        for (index, (name, signature)) in all.enumerate() {
            let global = self.name_global(name, Definition::Method(tycon, index))?;
            self.globals[global].signature = Some(signature);
        }
        Ok(())
    }

    pub(super) fn declare_class(&mut self, tycon: TyCon, class: &Class<'a>) -> Outcome<()> {
        let (params, mark) = (self.tycons[tycon].params, self.type_variables.mark());
        self.bring_into_scope(params);
        let superclasses = self.constraints(class.superclasses)?;
        self.tycons[tycon].superclasses = self.slice(&superclasses);
        let param = self.types.vars(params);
        let own = self.types.con(tycon, &param);
        let defaults = method_bindings(class.body)?;
        for (name, signature) in class.body.iter().flat_map(signatures) {
            let global = self.modules[self.here.module].defined.values[name.name];
            let ty = self.signature_type(signature)?;
            self.globals[global].ty =
                Some(self.types.quantify(Quantifier::Forall, params, &[own], ty));
            self.tycons[tycon].methods.push(MethodInfo {
                global,
                ty,
                default: defaults
                    .iter()
                    .find(|one| one.name.name == name.name)
                    .copied(),
            });
        }
        self.type_variables.restore(mark);
        (defaults.iter()).try_for_each(|default| self.require_method(tycon, default.name))
    }

    fn require_method(&self, class: TyCon, name: Ident) -> Outcome<()> {
        let info = &self.tycons[class];
        let names = || {
            info.methods
                .iter()
                .map(|one| self.globals[one.global].name.name)
        };
        if names().any(|method| method == name.name) {
            return Ok(());
        }
        let title = format!("`{}` is not a method of `{}`", name.name, info.name.name);
        Err(error(title, name.span).with_near_miss(name.name, names()))
    }

    pub(super) fn refuse_superclass_cycle(&mut self, class: TyCon) -> Outcome<()> {
        if !self.ancestors(class).contains(&class) {
            return Ok(());
        }
        let name = self.tycons[class].name;
        Err(error(
            format!("`{}` is its own superclass", name.name),
            name.span,
        ))
    }

    /// The superclasses of a class, theirs, and so on.
    pub fn ancestors(&mut self, class: TyCon) -> FxHashSet<TyCon> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![class]);
        while let Some(next) = pending.pop() {
            for &superclass in self.tycons[next].superclasses {
                pending.extend(
                    self.types
                        .head(superclass)
                        .filter(|&above| seen.insert(above)),
                );
            }
        }
        seen
    }

    pub(super) fn declare_instance(&mut self, syntax: ast::Instance<'a>) -> Outcome<()> {
        let (binders, context, head) = match *syntax.head.kind {
            TypeKind::Quantified(_, binders, context, head) => (binders, context, head),
            _ => (&[][..], &[][..], syntax.head),
        };
        if head.spine().1.len() > 1 {
            return Err(unsupported("multi-parameter type classes", head.span));
        }
        let mark = self.type_variables.mark();
        let mut vars = self.bind_binders(binders)?;
        vars.extend(self.bind_free_variables(&[head]));
        let constraint = self.constraints(&[head])?[0];
        let context = self.constraints(context)?;
        self.type_variables.restore(mark);
        let (class, ty) = self.split_constraint(constraint);
        if self.types.has_quantifier(ty) {
            return Err(error(
                "the type of an instance cannot have a quantifier",
                head.span,
            ));
        }
        let instance = self.add_instance(class, &vars, ty, head.span)?;
        self.instances[instance].context = self.slice(&context);
        self.instances[instance].body = syntax.body;
        let Some(body) = syntax.body else {
            self.instances[instance].needs_check = true;
            return self.require_derivable(instance);
        };
        (method_bindings(body)?.iter()).try_for_each(|one| self.require_method(class, one.name))
    }

    pub fn split_constraint(&mut self, constraint: Ty) -> (TyCon, Ty) {
        let class = self
            .types
            .head(constraint)
            .expect("a constraint names its class");
        (class, self.types.argument(constraint))
    }

    pub(super) fn add_instance(
        &mut self,
        class: TyCon,
        vars: &[TyVar],
        ty: Ty,
        span: Span,
    ) -> Outcome<Instance> {
        let key = (class, self.types.head(ty));
        let instance = self.instances.push(InstanceInfo {
            class,
            vars: self.slice(vars),
            context: &[],
            ty,
            span,
            module: self.here.module,
            body: None,
            needs_check: false,
            implementations: FxHashMap::default(),
            superclasses: None,
        });
        for other in self.instance_index.get(&key).cloned().unwrap_or_default() {
            if self.is_as_specific(instance, other) && self.is_as_specific(other, instance) {
                let constraint = self.types.con(class, &[ty]);
                let title = format!("there is already an instance `{}`", self.show(constraint));
                let (report, first) = (error(title, span), &self.instances[other]);
                return Err(match first.module == self.here.module {
                    true => report.with_label(first.span, "the first"),
                    false => report.with_note("the library declares it"),
                });
            }
        }
        self.instance_index.entry(key).or_default().push(instance);
        Ok(instance)
    }

    fn is_as_specific(&mut self, instance: Instance, than: Instance) -> bool {
        self.fit(than, self.instances[instance].ty).0 == Fit::Yes
    }

    /// Where instances overlap, the most specific one is taken.
    pub fn search(&mut self, class: TyCon, ty: Ty) -> Search {
        let (head, _) = self.types.spine(ty);
        if self.types.is_unknown(head) {
            return Search::Undecided;
        }
        let keys = self.types.head(ty).map(Some).into_iter().chain([None]);
        let lists = keys.filter_map(|key| self.instance_index.get(&(class, key)));
        let mut found = Vec::new();
        for instance in lists.flatten().copied().collect::<Vec<_>>() {
            match self.fit(instance, ty) {
                (Fit::Yes, values) => found.push((instance, values)),
                (Fit::Perhaps, _) => return Search::Undecided,
                (Fit::No, _) => {}
            }
        }
        let is_best = |one: &(Instance, _)| {
            (found.iter()).all(|other| one.0 == other.0 || self.is_as_specific(one.0, other.0))
        };
        match (found.iter().position(is_best), &found[..]) {
            (Some(best), _) => Search::Found(found[best].0, found.swap_remove(best).1),
            (None, [first, second, ..]) => Search::Overlap(first.0, second.0),
            (None, _) => Search::Absent,
        }
    }

    fn fit(&mut self, instance: Instance, ty: Ty) -> (Fit, Vec<Ty>) {
        let (vars, head) = (self.instances[instance].vars, self.instances[instance].ty);
        let mut values = vec![None; vars.len()];
        let fit = self.fit_part(head, ty, vars, &mut values);
        let value = |(value, &var): (Option<Ty>, &TyVar)| {
            value.unwrap_or_else(|| self.types.fresh_meta("t", self.types[var].kind, 0))
        };
        (fit, values.into_iter().zip(vars).map(value).collect())
    }

    fn fit_part(&mut self, head: Ty, ty: Ty, vars: &[TyVar], values: &mut [Option<Ty>]) -> Fit {
        match (self.types.node(head), self.types.node(ty)) {
            (Node::Var(var), _) if let Some(place) = vars.iter().position(|&one| one == var) => {
                match values[place].replace(ty) {
                    Some(earlier) => self.fit_part(earlier, ty, &[], &mut []),
                    None => Fit::Yes,
                }
            }
            (left, right) if left == right && vars.is_empty() => Fit::Yes,
            (Node::Con(left), Node::Con(right)) if left == right => Fit::Yes,
            (Node::Apply(f, a), Node::Apply(g, b)) => with_stack(|| {
                let function = self.fit_part(f, g, vars, values);
                function.min(self.fit_part(a, b, vars, values))
            }),
            (Node::Meta(_), _) | (_, Node::Meta(_)) => Fit::Perhaps,
            _ => Fit::No,
        }
    }
}

/// The bindings in the body of a class or an instance.
pub fn method_bindings<'a>(body: &[Decl<'a>]) -> Outcome<Vec<Binding<'a>>> {
    let binding = |decl: &Decl<'a>| match *decl {
        Decl::Value(binding) => Some(Ok(binding)),
        Decl::Pattern(pattern, _) => Some(Err(error(
            "a method is not bound by a pattern",
            pattern.span,
        ))),
        Decl::Signature(..) | Decl::Fixity(..) => None,
    };
    let bindings: Vec<_> = body.iter().filter_map(binding).collect::<Outcome<_>>()?;
    require_distinct(bindings.iter().map(|binding| binding.name))?;
    Ok(bindings)
}
