//! Taking types apart.

use sheer_source::with_stack;

use super::{Kind, Node, Quantifier, Scheme, Ty, Types};
use crate::symbols::TyCon;

impl<'a> Types<'a> {
    pub fn is_meta(&mut self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::Meta(_))
    }

    pub fn scheme(&mut self, by: Quantifier, ty: Ty) -> Option<&'a Scheme<'a>> {
        match self.node(ty) {
            Node::Quantified(scheme) if scheme.quantifier == by => Some(scheme),
            _ => None,
        }
    }

    /// The head and the arguments of an application.
    pub fn spine(&mut self, mut ty: Ty) -> (Ty, Vec<Ty>) {
        let mut arguments = Vec::new();
        while let Node::Apply(function, argument) = self.node(ty) {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        (self.resolve(ty), arguments)
    }

    /// The constructor at the head of `ty`, if there is one.
    pub fn head(&mut self, mut ty: Ty) -> Option<TyCon> {
        loop {
            match self.node(ty) {
                Node::Apply(function, _) => ty = function,
                Node::Con(tycon) => return Some(tycon),
                _ => return None,
            }
        }
    }

    /// The last argument of a type that is known to have one: `a` of `[a]`, or of `Show a`.
    pub fn argument(&mut self, ty: Ty) -> Ty {
        match self.node(ty) {
            Node::Apply(_, argument) => argument,
            _ => unreachable!("the type is an application"),
        }
    }

    /// The constructor at the head of the last argument of `ty`, if it has both.
    pub fn last_head(&mut self, ty: Ty) -> Option<TyCon> {
        let last = self.spine(ty).1.pop()?;
        self.head(last)
    }

    /// The class of a constraint, and its arguments.
    pub fn split_constraint(&mut self, constraint: Ty) -> (TyCon, Vec<Ty>) {
        let class = self.head(constraint).expect("a constraint names its class");
        (class, self.spine(constraint).1)
    }

    pub fn kind_of(&mut self, ty: Ty) -> Kind {
        match self.node(ty) {
            Node::Con(tycon) => self.kinds.of_tycon[tycon],
            Node::Var(var) => self[var].kind,
            Node::Meta(meta) => self[meta].kind,
            Node::Projection(package, index) => self[self[package].scheme.vars[index]].kind,
            Node::Quantified(_) => Kind::TYPE,
            Node::Apply(function, _) => {
                let function = with_stack(|| self.kind_of(function));
                self.kinds
                    .split(function)
                    .map_or(Kind::ANY, |sides| sides.1)
            }
        }
    }

    pub fn arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Node::Apply(partial, result) = self.node(ty)
            && let Node::Apply(head, param) = self.node(partial)
            && self.node(head) == Node::Con(TyCon::ARROW)
        {
            return Some((param, result));
        }
        None
    }
}
