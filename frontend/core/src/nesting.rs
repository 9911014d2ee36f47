//! Whether one suspension can be the value of another, and whether one can be compared or shown.
//!
//! If none can, the back end lets a value stand for its own suspension. `Lazy (Lazy a)` need not be
//! written anywhere for one to arise, so this looks for every way to put a `Lazy` type in the place
//! of a variable or behind a name.

use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::FxHashMap;

use crate::{Builtin, Checked, Primitive, Term, TermKind, Type, TypeNode};

impl Checked {
    /// Whether the value of a suspension may itself be a suspension.
    pub fn may_nest_suspensions(&self) -> bool {
        let (program, mut lazy) = (&self.program, EntitySet::new());
        // A type is made after its parts.
        for ty in (0..program.types.node_count()).map(Type::new) {
            let head = match program.types[ty] {
                TypeNode::Apply(function, argument)
                    if lazy.contains(argument) && !self.is_container(function) =>
                {
                    return true;
                }
                TypeNode::Apply(function, _) => function,
                TypeNode::Lambda(_, body)
                | TypeNode::Forall(_, body)
                | TypeNode::Exists(_, body)
                | TypeNode::Rec(_, body) => body.0,
                _ => ty,
            };
            if head == Type::LAZY || lazy.contains(head) {
                lazy.insert(ty);
            }
        }
        let hidden = program.data_types().flat_map(|data| &data.1.representation);
        let passes_on = |&term: &Term| match program[term] {
            // No other primitive suspends what it is given.
            TermKind::TypeApply { function, .. }
                if let TermKind::Primitive(primitive) = program[function] =>
            {
                primitive == Primitive::Defer
            }
            _ => true,
        };
        let given = self
            .terms()
            .filter(passes_on)
            .flat_map(|term| type_arguments(&program[term]));
        hidden.chain(given).any(|&ty| lazy.contains(ty))
    }

    /// Whether a type function is a cell, an array or an action, which give back just what they hold.
    fn is_container(&self, function: Type) -> bool {
        use Builtin::{Action, Array, LocalArray, LocalRef, Ref};
        let head = match self.program.types[function] {
            TypeNode::Apply(head, _) => head,
            _ => function,
        };
        matches!(
            self.program.types[head],
            TypeNode::Builtin(Ref | Array | LocalRef | LocalArray | Action)
        )
    }

    /// Whether a suspension may be part of what `#equal` compares, or of an exception's payload.
    pub fn may_inspect_suspensions(&self) -> bool {
        let program = &self.program;
        let inspects = |term| {
            use Primitive::{Equal, Exception, ExceptionWith};
            matches!(
                program[term],
                TermKind::Primitive(Equal | Exception | ExceptionWith)
            )
        };
        let (mut uses, mut types) = (0, Vec::new());
        for term in self.terms() {
            match &program[term] {
                TermKind::TypeApply {
                    function,
                    arguments,
                } if inspects(*function) => types.extend(arguments.first()),
                _ => uses += usize::from(inspects(term)),
            }
        }
        uses > types.len() || self.may_hold_suspension(types)
    }

    /// Whether a value of one of the types may be a suspension, or have one outside any function.
    fn may_hold_suspension(&self, mut pending: Vec<Type>) -> bool {
        let program = &self.program;
        if (pending.iter()).any(|&ty| !program.types.free_vars(ty).is_empty()) {
            return true;
        }
        // The argument of a `data` is looked at once its parameter has been met outside any function.
        let (mut seen, mut parameters) = (EntitySet::new(), EntitySet::new());
        let (mut met, mut waiting) = (EntitySet::new(), FxHashMap::<_, Vec<Type>>::default());
        while let Some(ty) = pending.pop() {
            match &program.types[ty] {
                _ if !seen.insert(ty) => {}
                TypeNode::Builtin(Builtin::Lazy) => return true,
                TypeNode::Builtin(_) | TypeNode::Arrow(..) | TypeNode::DependentArrow(..) => {}
                TypeNode::Var(var) if parameters.contains(*var) => {
                    met.insert(*var);
                    pending.extend(waiting.remove(var).unwrap_or_default());
                }
                TypeNode::Apply(function, argument)
                    if let (head, earlier) = program.types.spine(*function)
                        && let TypeNode::Data(data) = program.types[head]
                        && let Some(&param) = program[data].params.get(earlier.len())
                        && !met.contains(param) =>
                {
                    pending.push(*function);
                    waiting.entry(param).or_default().push(*argument);
                }
                TypeNode::Data(data) => {
                    let definition = &program[*data];
                    parameters.extend(definition.params.iter().copied());
                    pending.extend(definition.representation);
                    pending.extend(definition.constructors.iter().flat_map(|case| &case.fields));
                }
                node @ (TypeNode::Apply(..) | TypeNode::Record(_) | TypeNode::Variant(_)) => {
                    node.for_each_child(|child, _| pending.push(child))
                }
                _ => return true,
            }
        }
        false
    }

    /// Every term that the program's body reaches.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let mut pending = vec![self.program.body];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            self.program[term].for_each_child(|child| pending.push(child));
            Some(term)
        })
    }
}

/// The types that a form puts in the place of variables.
fn type_arguments(term: &TermKind) -> &[Type] {
    match term {
        TermKind::TypeApply {
            arguments: types, ..
        }
        | TermKind::Pack {
            witnesses: types, ..
        }
        | TermKind::Constructor { types, .. }
        | TermKind::Jump { types, .. } => types,
        TermKind::Witness { ty, .. } | TermKind::Axiom { ty, .. } => std::slice::from_ref(ty),
        _ => &[],
    }
}
