//! Turns a chain of operators into a tree (Haskell 2010, section 10.6).

use std::cmp::Ordering;

use sheer_source::Span;

use crate::{Outcome, error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Fixity {
    /// That of an operator with no declaration.
    pub const DEFAULT: Fixity = Fixity::left(9);
    const NEGATION: Fixity = Fixity::left(6);

    const fn left(precedence: u8) -> Fixity {
        Fixity {
            associativity: Associativity::Left,
            precedence,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Link<T> {
    Operand(T),
    Operator(T),
    /// A prefix `-`.
    Minus(Span),
}

/// What the resolution needs to know about expressions, or about types.
pub trait Operators<T> {
    fn fixity(&mut self, operator: T) -> Outcome<(Fixity, Span)>;
    fn binary(&mut self, operator: T, sides: [T; 2]) -> T;
    fn negate(&mut self, minus: Span, operand: T) -> T;
}

/// An operator that waits for its right operand, with its left one unless it is a prefix `-`.
struct Waiting<T> {
    fixity: Fixity,
    span: Span,
    binary: Option<(T, T)>,
}

impl<T> Waiting<T> {
    fn finish(self, right: T, operators: &mut impl Operators<T>) -> T {
        match self.binary {
            Some((operator, left)) => operators.binary(operator, [left, right]),
            None => operators.negate(self.span, right),
        }
    }
}

/// Assumes that operands and operators alternate, with an operand at each end.
pub fn resolve<T: Copy>(links: &[Link<T>], operators: &mut impl Operators<T>) -> Outcome<T> {
    let (mut waiting, mut last) = (Vec::<Waiting<T>>::new(), None);
    for &link in links {
        let (fixity, span, binary) = match link {
            Link::Operand(operand) => {
                last = Some(operand);
                continue;
            }
            Link::Minus(span) => match waiting.last() {
                Some(before) if before.fixity.precedence >= Fixity::NEGATION.precedence => {
                    let title = "a prefix `-` needs parentheses after an operator this tight";
                    return Err(error(title, span));
                }
                _ => (Fixity::NEGATION, span, None),
            },
            Link::Operator(operator) => {
                let (fixity, span) = operators.fixity(operator)?;
                let mut left = last.expect("an operand comes before an operator");
                while let Some(before) = waiting.pop() {
                    if !goes_first(&before, fixity, span)? {
                        waiting.push(before);
                        break;
                    }
                    left = before.finish(left, operators);
                }
                (fixity, span, Some((operator, left)))
            }
        };
        waiting.push(Waiting {
            fixity,
            span,
            binary,
        });
    }
    let last = last.expect("a chain ends with an operand");
    let finish = |right, before: Waiting<T>| before.finish(right, operators);
    Ok(waiting.into_iter().rfold(last, finish))
}

fn goes_first<T>(before: &Waiting<T>, next: Fixity, span: Span) -> Outcome<bool> {
    use Associativity::{Left, Right};
    let order = before.fixity.precedence.cmp(&next.precedence);
    match (order, before.fixity.associativity, next.associativity) {
        (Ordering::Greater, ..) | (Ordering::Equal, Left, Left) => Ok(true),
        (Ordering::Less, ..) | (Ordering::Equal, Right, Right) => Ok(false),
        _ => Err(
            error("these operators cannot be mixed without parentheses", span)
                .at(before.span)
                .with_note(format!(
                    "both have precedence {}, and they do not associate the same way",
                    next.precedence
                )),
        ),
    }
}
