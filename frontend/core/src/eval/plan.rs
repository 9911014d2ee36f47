//! What the machine works out once, before it starts: where each variable lives, and which
//! subterms are operands.
//!
//! Each run of a `fun`, of a `delay` and of the whole program has one frame. Its first slot is the
//! frame around it, and each variable that it binds has another. No binder runs twice in a frame.

use cranelift_entity::SecondaryMap;

use super::Steps;
use crate::{Checked, JoinPoint, Program, Term, TermKind, Var};

#[derive(Default)]
pub struct Plan {
    pub places: SecondaryMap<Var, Place>,
    pub notes: SecondaryMap<Term, Note>,
    pub operations: Vec<Operation>,
    /// The size of each frame. The program's is the first.
    pub frames: Vec<u32>,
    /// The `Join` that defines each join point.
    pub joins: SecondaryMap<JoinPoint, Option<Term>>,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    /// How many functions and suspensions are around the binder.
    level: u32,
    pub slot: u32,
}

#[derive(Clone, Copy, Default)]
pub enum Note {
    #[default]
    None,
    /// A variable: how many frames out it is, and its slot there.
    Var(u32, u32),
    /// A `fun` or a `delay`: the number of its frame.
    Frame(u32),
    /// The number of an operation.
    Operation(u32),
}

/// A term that evaluates some operands from left to right and then acts on them all: a record, a
/// jump, a tag test, or a primitive or constructor applied directly to all its arguments.
pub struct Operation {
    /// The term whose form says what to do.
    pub head: Term,
    pub operands: Vec<Term>,
    /// The applications, erased forms and head that it stands for.
    pub steps: Steps,
}

/// A term, and the frame and level that it runs in.
type Task = (Term, usize, u32);

impl Plan {
    pub fn new(checked: &Checked) -> Plan {
        let program = checked.program();
        let mut plan = Plan {
            frames: vec![1],
            ..Plan::default()
        };
        let mut pending: Vec<Task> = vec![(program.body, 0, 0)];
        while let Some((term, frame, level)) = pending.pop() {
            let (mut frame, mut level) = (frame, level);
            match program[term] {
                TermKind::Var(var) => {
                    let place = plan.places[var];
                    plan.notes[term] = Note::Var(level - place.level, place.slot);
                }
                TermKind::Fun { .. } | TermKind::Delay(_) => {
                    (frame, level) = (plan.frames.len(), level + 1);
                    plan.frames.push(1);
                    plan.notes[term] = Note::Frame(frame as u32);
                }
                TermKind::Join { ref definition, .. } => plan.joins[definition.point] = Some(term),
                _ => {}
            }
            let (binders, children) = parts(program, term);
            for var in binders {
                plan.places[var] = Place {
                    level,
                    slot: plan.frames[frame],
                };
                plan.frames[frame] += 1;
            }
            pending.extend(children.into_iter().map(|child| (child, frame, level)));
            if let Some(operation) = operation(checked, term) {
                plan.notes[term] = Note::Operation(plan.operations.len() as u32);
                plan.operations.push(operation);
            }
        }
        plan
    }
}

/// How many arguments a primitive or a constructor takes.
pub fn arity(checked: &Checked, head: Term) -> Option<usize> {
    match checked.program()[head] {
        TermKind::Primitive(primitive) => Some(primitive.arity()),
        TermKind::Foreign(ref foreign) => Some(foreign.arity()),
        TermKind::Constructor { .. } => {
            Some(checked.family(head).constructors[checked.index(head)].arity)
        }
        _ => None,
    }
}

/// A longer spine is applied one argument at a time, so that finding its head stays cheap.
const LONGEST_SPINE: u64 = 32;

fn operation(checked: &Checked, term: Term) -> Option<Operation> {
    let program = checked.program();
    let (mut head, mut steps) = (term, Steps::default());
    let operands = match program[term] {
        TermKind::Record(ref fields) => fields.iter().map(|field| field.1).collect(),
        TermKind::Jump { ref arguments, .. } => arguments.clone(),
        TermKind::IfTag { exception, tag, .. } => vec![exception, tag],
        TermKind::Apply { .. } => {
            let mut arguments = Vec::new();
            while steps.total < LONGEST_SPINE {
                if let TermKind::Apply { function, argument } = program[head] {
                    arguments.insert(0, argument);
                    head = function;
                } else if let Some(inner) = program[head].erased() {
                    steps.erased += 1;
                    head = inner;
                } else {
                    break;
                }
                steps.total += 1;
            }
            (arity(checked, head)? == arguments.len()).then_some(arguments)?
        }
        _ => return None,
    };
    Some(Operation {
        head,
        operands,
        steps,
    })
}

/// The variables that a term binds, and its subterms.
fn parts(program: &Program, term: Term) -> (Vec<Var>, Vec<Term>) {
    use TermKind::*;
    match program[term] {
        Fun { param, body, .. } => (vec![param], vec![body]),
        Apply { function, argument } => (vec![], vec![function, argument]),
        Record(ref fields) => (vec![], fields.iter().map(|field| field.1).collect()),
        Select { record: inner, .. } | Delay(inner) | Force(inner) => (vec![], vec![inner]),
        Let { var, value, body }
        | Unpack {
            var,
            package: value,
            body,
            ..
        } => (vec![var], vec![value, body]),
        LetRec { ref bindings, body } => {
            let values = bindings.iter().map(|binding| binding.value).chain([body]);
            (
                bindings.iter().map(|binding| binding.var).collect(),
                values.collect(),
            )
        }
        If { condition, yes, no } => (vec![], vec![condition, yes, no]),
        Match {
            scrutinee,
            ref arms,
            default,
        } => {
            let fields = arms.iter().flat_map(|arm| arm.fields.iter().copied());
            let bodies = arms.iter().map(|arm| arm.body).chain(default);
            (fields.collect(), bodies.chain([scrutinee]).collect())
        }
        Switch {
            scrutinee,
            ref cases,
            default,
        } => (
            vec![],
            cases
                .iter()
                .map(|case| case.1)
                .chain([scrutinee, default])
                .collect(),
        ),
        Join {
            ref definition,
            scope,
        } => (
            definition.params.iter().map(|param| param.0).collect(),
            vec![definition.body, scope],
        ),
        Jump { ref arguments, .. } => (vec![], arguments.clone()),
        Try {
            body,
            exception,
            handler,
        } => (vec![exception], vec![body, handler]),
        IfTag {
            exception,
            tag,
            payload,
            yes,
            no,
        } => (vec![payload], vec![exception, tag, yes, no]),
        ref other => (vec![], other.erased().into_iter().collect()),
    }
}
