//! Which line of the user's own code a cost in the library is on behalf of.
//!
//! The optimiser copies library code into its callers and specialises it to them, so most copies
//! serve one line. Where one serves several, there is no answer.

use std::collections::{HashMap, HashSet};

use sheer::source::{File, Sources, Span};
use sheer_codegen::flat::{Block, Instruction, Program};
use sheer_ir::{Exit, Func, Label};

pub type Line = (File, usize);

/// How many functions are searched for the callers of one.
const MOST_FUNCTIONS: usize = 200;

pub struct Callers<'a> {
    /// For each block, the last line of the user's that its function has passed by its end.
    lines: HashMap<(Func, Label), Line>,
    /// The blocks that call each function, or make a closure of it.
    mentions: HashMap<Func, Vec<(Func, Label)>>,
    sources: &'a Sources,
}

impl<'a> Callers<'a> {
    pub fn of(program: &Program, sources: &'a Sources) -> Self {
        let mut callers = Callers {
            lines: HashMap::new(),
            mentions: HashMap::new(),
            sources,
        };
        for (func, function) in &program.functions {
            let mut line = callers.own_line(program.source.vars[function.name].span);
            for (label, block) in &function.blocks {
                let own = spans(program, block).filter_map(|span| callers.own_line(span));
                line = own.last().or(line);
                callers.lines.extend(line.map(|line| ((func, label), line)));
                for callee in mentioned(program, block) {
                    callers
                        .mentions
                        .entry(callee)
                        .or_default()
                        .push((func, label));
                }
            }
        }
        callers
    }

    /// The line of `span`, unless it is in a library or nowhere.
    pub fn own_line(&self, span: Span) -> Option<Line> {
        let is_own = |line: &Line| !self.sources[line.0].name().starts_with('<');
        self.sources.line_of(span).filter(is_own)
    }

    /// The line of the user's that leads to `block`, if there is only one.
    pub fn sole_caller(&self, block: (Func, Label)) -> Option<Line> {
        let (mut pending, mut seen, mut found) = (vec![block], HashSet::new(), None);
        while let Some(block) = pending.pop() {
            match self.lines.get(&block) {
                Some(&line) if *found.get_or_insert(line) != line => return None,
                Some(_) => {}
                None if seen.len() > MOST_FUNCTIONS => return None,
                None if seen.insert(block.0) => pending.extend(self.mentions.get(&block.0)?),
                None => {}
            }
        }
        found
    }
}

fn spans(program: &Program, block: &Block) -> impl Iterator<Item = Span> {
    let results = block.statements.iter().flat_map(Instruction::results);
    let call = match &block.exit {
        Exit::Call(call) => Some(call.span),
        _ => None,
    };
    results.map(|var| program.source.vars[var].span).chain(call)
}

fn mentioned(program: &Program, block: &Block) -> impl Iterator<Item = Func> {
    let operands = block.statements.iter().flat_map(Instruction::operands);
    let callee = match &block.exit {
        Exit::Call(call) => Some(call.callee),
        _ => None,
    };
    operands.chain(callee).filter_map(|atom| program.code(atom))
}
