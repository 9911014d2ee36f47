//! The thunks that only select a field.
//!
//! The collector replaces one by its field once the record is evaluated, and so frees the record's
//! other fields: see Wadler, "Fixing Some Space Leaks with a Garbage Collector".

use crate::{Atom, Exit, Function, Label, Op, Program, Shape, Statement, Var};

/// A field that a thunk gives or forces, when all else that it does is to force the record.
#[derive(Clone, Copy)]
pub struct Selector {
    /// What it selects from, which may be a thunk.
    pub record: Var,
    /// The record's constructor.
    pub shape: Shape,
    /// Which of its fields.
    pub index: u32,
}

impl Selector {
    /// What `thunk` selects, if that is all that it does.
    pub fn of(program: &Program, thunk: &Function) -> Option<Selector> {
        let record = thunk.blocks[Label::ENTRY].uses().next()?;
        let (mut label, mut records, mut fields) = (Label::ENTRY, vec![record], Vec::new());
        let result = loop {
            let block = &thunk.blocks[label];
            for statement in &block.statements {
                match *statement {
                    Statement::Let(_, Op::Tag(family), _)
                        if program.shapes[family].arities.len() == 1 => {}
                    Statement::Let(var, Op::Field(shape, index), ref args)
                        if records.contains(&args[0].var()?)
                            && !program.shapes[shape].is_mutable() =>
                    {
                        fields.push((
                            var,
                            Selector {
                                record,
                                shape,
                                index,
                            },
                        ));
                    }
                    _ => return None,
                }
            }
            let next = match (&block.exit, block.exit.forced()) {
                (_, Some((Atom::Var(word), Some(next)))) if word == record => {
                    records.push(thunk.blocks[next].params[0]);
                    next
                }
                (_, Some((word, next))) if next.is_none_or(|next| only_returns(thunk, next)) => {
                    break word;
                }
                (Exit::Return(results), _) => break results[0],
                (Exit::Switch(switch), _)
                    if block.exit.successors().len() == 1 && switch.default.is_none() =>
                {
                    switch.cases[0].1
                }
                _ => return None,
            };
            label = next;
        };
        let field = fields.into_iter().find(|field| result == field.0.into());
        field.map(|field| field.1)
    }
}

fn only_returns(thunk: &Function, label: Label) -> bool {
    let block = &thunk.blocks[label];
    block.statements.is_empty()
        && matches!(&block.exit, Exit::Return(results) if results[0] == block.params[0].into())
}
