//! The reductions that keep types normal. Each assumes that a node's children are normal.

use sheer_source::Name;

use super::{Scope, Type, TypeNode, Types};
use crate::Form;

impl Types {
    /// `function arguments`, β-reduced in one pass over the function's body.
    pub fn apply(&mut self, mut function: Type, mut arguments: &[Type]) -> Type {
        while let [first, rest @ ..] = arguments {
            let (mut body, mut taken) = (function, 0);
            while let TypeNode::Lambda(kind, inside) = self[body]
                && self.kind_of(body).is_some()
                && arguments.get(taken).and_then(|&ty| self.kind_of(ty)) == Some(kind)
            {
                (body, taken) = (inside.0, taken + 1);
            }
            (function, arguments) = match taken {
                0 => (self.apply_neutral(function, *first), rest),
                _ => (self.beta(body, &arguments[..taken]), &arguments[taken..]),
            };
        }
        function
    }

    /// The application of what is not a `fun`. A matchable synonym unfolds at its last argument.
    fn apply_neutral(&mut self, function: Type, argument: Type) -> Type {
        match self.saturated_synonym(function, argument) {
            Some((body, arguments)) => self.apply(body, &arguments),
            None => self.intern(TypeNode::Apply(function, argument)),
        }
    }

    /// See "Limits".
    fn beta(&mut self, body: Type, arguments: &[Type]) -> Type {
        if !self.is_exhausted() {
            return self.open(body, arguments);
        }
        let stand_ins: Vec<_> = arguments.iter().map(|&ty| self.stand_in(ty)).collect();
        self.open(body, &stand_ins)
    }

    fn stand_in(&mut self, argument: Type) -> Type {
        let kind = self.kind_of(argument).expect("β checks the kinds");
        if !self.stand_ins.contains_key(&kind) {
            let var = self.fresh_var(Name::from_u32(0), kind);
            let var = self.var(var);
            self.stand_ins.insert(kind, var);
        }
        self.stand_ins[&kind]
    }

    /// The normal form of a node.
    pub(crate) fn normalise(&mut self, node: TypeNode) -> Type {
        self.reduce(&node).unwrap_or_else(|| self.intern(node))
    }

    fn reduce(&mut self, node: &TypeNode) -> Option<Type> {
        match *node {
            TypeNode::Apply(function, argument) => Some(self.apply(function, &[argument])),
            TypeNode::Lambda(kind, Scope(body)) => match self[body] {
                TypeNode::Apply(function, last)
                    if self[last] == TypeNode::Bound(0, kind)
                        && self.kind_of(body).is_some()
                        && !self.has_matchable_kind(function) =>
                {
                    self.drop_binder(function)
                }
                _ => None,
            },
            TypeNode::DependentArrow(purity, param, result) => {
                let result = self.drop_binder(result.0)?;
                Some(self.arrow(purity, param, result))
            }
            TypeNode::DependentRecord(fields) => self.drop_binder(fields.0),
            TypeNode::Projection(kind, package) => {
                let witness = self.part(package.0, &Form::Pack, 0)?;
                (self.kind_of(witness) == Some(kind)).then_some(witness)
            }
            TypeNode::Quoted(ref form, ref parts) => self.reduce_quoted(form, *parts.first()?),
            _ => None,
        }
    }

    /// The equations on projected terms. There is no β among them.
    fn reduce_quoted(&self, form: &Form, operand: Type) -> Option<Type> {
        match (form, &self[operand]) {
            (Form::Force, _) => self.part(operand, &Form::Delay, 0),
            (Form::Delay, _) => self.part(operand, &Form::Force, 0),
            (Form::Open, _) => self.part(operand, &Form::Pack, 1),
            (Form::Select(label), TypeNode::Quoted(Form::Record(labels), fields)) => {
                Some(fields[labels.iter().position(|other| other == label)?])
            }
            _ => None,
        }
    }

    /// Part `index` of a quoted term, if it has that form.
    fn part(&self, term: Type, form: &Form, index: usize) -> Option<Type> {
        match &self[term] {
            TypeNode::Quoted(found, parts) if found == form => Some(parts[index]),
            _ => None,
        }
    }
}
