//! How values cross between X and the strict languages.
//!
//! | X | Core |
//! |---|---|
//! | a number, `Bool`, `Char`, a type variable, an exported type | the same |
//! | `String` | `Text` |
//! | `(a, b)` | `{_1 : a, _2 : b}` |
//! | `[a]` | X's list still, of elements that cross when they are read |
//! | `a -> b` | `a ~> b` |
//! | `a -> IO b`, `IO b` | `a -> b`, `{} -> b` |

use sheer_core::{Kind, Purity, Type, TypeNode, TypeVar};
use sheer_source::with_stack;

use super::Lowering;
use crate::symbols::{Flavour, TyCon};
use crate::types::{Node, Quantifier, Ty};

/// How the values of one type cross.
pub struct Crossing {
    pub inside: Type,
    pub outside: Type,
    pub shape: Shape,
}

pub enum Shape {
    Same,
    Text,
    Tuple(TyCon, Vec<Ty>, Vec<Crossing>),
    List(Box<Crossing>),
    Function(Box<Crossing>, Box<Crossing>),
    /// The parameter if there is one, the type of the action, and its result.
    Action(Option<Box<Crossing>>, Type, Box<Crossing>),
    Forall(Vec<TypeVar>, Box<Crossing>),
}

/// The part of a type that cannot cross.
pub struct Obstacle {
    pub ty: Ty,
    pub reason: &'static str,
}

impl Lowering<'_> {
    pub(super) fn crossing(&mut self, ty: Ty, abstracts: &[TyCon]) -> Result<Crossing, Obstacle> {
        let (inside, shape) = (
            self.ty(ty),
            with_stack(|| self.crossing_shape(ty, abstracts))?,
        );
        let outside = match &shape {
            Shape::Same => inside,
            Shape::Text => Type::TEXT,
            Shape::Tuple(_, _, parts) => {
                let labels = self.tuple_labels(parts.len()).into_iter();
                (self.program.types).record(labels.zip(parts.iter().map(|part| part.outside)))
            }
            Shape::List(element) => {
                let (list, _) = self.program.types.spine(inside);
                self.program.types.apply(list, &[element.outside])
            }
            Shape::Function(param, result) => {
                (self.program.types).arrow(Purity::Pure, param.outside, result.outside)
            }
            Shape::Action(param, _, result) => {
                let param = param.as_ref().map_or(Type::UNIT, |param| param.outside);
                self.program.types.function(&[param], result.outside)
            }
            Shape::Forall(vars, body) => self.program.types.forall(vars, body.outside),
        };
        Ok(Crossing {
            inside,
            outside,
            shape,
        })
    }

    fn crossing_shape(&mut self, ty: Ty, abstracts: &[TyCon]) -> Result<Shape, Obstacle> {
        let refuse = |reason| Err(Obstacle { ty, reason });
        let part = |this: &mut Self, ty| this.crossing(ty, abstracts).map(Box::new);
        let (mut head, mut arguments) = (self.typed.types.resolve(ty), Vec::new());
        while let Node::Apply(function, argument) = self.typed.types.node(head) {
            head = self.typed.types.resolve(function);
            arguments.insert(0, argument);
        }
        let inside = self.ty(ty);
        Ok(match (self.typed.types.node(head), &arguments[..]) {
            _ if matches!(self.program.types[inside], TypeNode::Builtin(_)) => Shape::Same,
            (Node::Var(_), []) => Shape::Same,
            (Node::Con(TyCon::LIST), &[element]) => match self.typed.types.head(element) {
                Some(TyCon::CHAR) => Shape::Text,
                _ => Some(part(self, element)?)
                    .filter(|it| it.changes())
                    .map_or(Shape::Same, Shape::List),
            },
            (Node::Con(TyCon::IO), &[result]) => Shape::Action(None, inside, part(self, result)?),
            (Node::Con(TyCon::ARROW), &[param, result]) => {
                match (part(self, param)?, *part(self, result)?) {
                    (
                        param,
                        Crossing {
                            shape: Shape::Action(None, action, result),
                            ..
                        },
                    ) => Shape::Action(Some(param), action, result),
                    (param, result) => Shape::Function(param, Box::new(result)),
                }
            }
            (Node::Con(tycon), _) if self.cx.symbols[tycon].flavour == Flavour::Tuple => {
                let parts = arguments.iter().map(|&it| self.crossing(it, abstracts));
                let parts = parts.collect::<Result<_, _>>()?;
                Shape::Tuple(tycon, arguments, parts)
            }
            (Node::Con(tycon), _) if abstracts.contains(&tycon) => {
                for &argument in &arguments {
                    if part(self, argument)?.changes() {
                        return refuse("is abstract, so what it holds cannot be converted");
                    }
                }
                Shape::Same
            }
            (Node::Con(_), _) => return refuse("is not exported, and has no counterpart"),
            (Node::Quantified(scheme), _) if scheme.quantifier == Quantifier::Forall => {
                let vars = self.type_vars(scheme.vars);
                let is_ordinary = |&var| self.program.types.var_kind(var) == Kind::TYPE;
                if !scheme.context.is_empty() {
                    return refuse("has a class constraint");
                } else if !vars.iter().all(is_ordinary) {
                    return refuse("has a variable of a higher kind");
                }
                Some(part(self, scheme.body)?)
                    .filter(|it| it.changes())
                    .map_or(Shape::Same, |body| Shape::Forall(vars, body))
            }
            _ => return refuse("has no counterpart"),
        })
    }
}

impl Crossing {
    fn changes(&self) -> bool {
        !matches!(self.shape, Shape::Same)
    }
}
