//! What the machine works out once, before it starts: where each variable lives, and which
//! subterms are operands.
//!
//! Each run of a `fun`, of an `#action`, of a `delay` and of the whole program has one frame. Its
//! first slot is the row of variables that its closure captured, and each variable that it binds has
//! another. A loop overwrites those, which is safe since closures capture by value.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::Steps;
use crate::{Checked, JoinPoint, Part, Term, TermKind, Var};

#[derive(Default)]
pub struct Plan {
    /// The slot of each variable in the frame that binds it.
    pub slots: SecondaryMap<Var, u32>,
    pub notes: SecondaryMap<Term, Note>,
    pub operations: Vec<Operation>,
    /// The program's is the first.
    pub frames: Vec<Frame>,
    /// The term that defines each join point.
    pub joins: SecondaryMap<JoinPoint, Option<Term>>,
}

pub struct Frame {
    pub size: u32,
    /// Where each variable that it captures is in the frame around it.
    pub captures: Vec<Access>,
    outer: usize,
}

/// Where a variable is, seen from one frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Local(u32),
    Captured(u32),
}

#[derive(Clone, Copy, Default)]
pub enum Note {
    #[default]
    None,
    Var(Access),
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

/// The place of each variable in each frame that binds or captures it.
type Places = FxHashMap<(usize, Var), Access>;

impl Plan {
    fn add_frame(&mut self, outer: usize) -> usize {
        let (size, captures) = (1, Vec::new());
        self.frames.push(Frame {
            size,
            captures,
            outer,
        });
        self.frames.len() - 1
    }

    /// Finds `var` from `frame`, and has each frame on the way capture it.
    fn place(&mut self, var: Var, mut frame: usize, places: &mut Places) -> Access {
        let mut lacking = Vec::new();
        while !places.contains_key(&(frame, var)) {
            lacking.push(frame);
            frame = self.frames[frame].outer;
        }
        lacking
            .into_iter()
            .rfold(places[&(frame, var)], |outside, frame| {
                let captures = &mut self.frames[frame].captures;
                let place = Access::Captured(captures.len() as u32);
                captures.push(outside);
                places.insert((frame, var), place);
                place
            })
    }

    pub fn new(checked: &Checked) -> Plan {
        Plan::default().extended(checked)
    }

    /// This plan and one for the body of `checked`, whose terms must be new to it.
    pub fn extended(self, checked: &Checked) -> Plan {
        let (program, mut plan, mut places) = (checked.program(), self, Places::default());
        let mut pending = vec![(program.body, plan.add_frame(0))];
        while let Some((term, mut frame)) = pending.pop() {
            match program[term] {
                TermKind::Var(var) => {
                    plan.notes[term] = Note::Var(plan.place(var, frame, &mut places))
                }
                TermKind::Fun { .. } | TermKind::Action { .. } | TermKind::Delay(_) => {
                    frame = plan.add_frame(frame);
                    plan.notes[term] = Note::Frame(frame as u32);
                }
                TermKind::Join { ref definition, .. } | TermKind::Loop { ref definition, .. } => {
                    plan.joins[definition.point] = Some(term)
                }
                _ => {}
            }
            program[term].clone().for_each_part(|part| match part {
                Part::BindsVar(&mut var) => {
                    plan.slots[var] = plan.frames[frame].size;
                    places.insert((frame, var), Access::Local(plan.slots[var]));
                    plan.frames[frame].size += 1;
                }
                Part::Term(&mut child) => pending.push((child, frame)),
                _ => {}
            });
            if let Some(operation) = operation(checked, term) {
                plan.notes[term] = Note::Operation(plan.operations.len() as u32);
                plan.operations.push(operation);
            }
        }
        plan
    }
}

/// How many arguments a primitive or a constructor takes. To perform an action is to give it `{}`.
pub fn arity(checked: &Checked, head: Term) -> Option<usize> {
    match checked.program()[head] {
        TermKind::Primitive(primitive) => {
            Some(primitive.arity() + usize::from(primitive.is_action()))
        }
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
