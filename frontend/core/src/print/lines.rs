//! `#line`, for text that is to remember its source.

use pretty::DocAllocator;
use sheer_source::{File, Sources};

use super::{Doc, Printer};
use crate::{Literal, Term};

pub struct Lines<'a> {
    sources: &'a Sources,
    /// What the latest directive said.
    current: Option<(File, usize)>,
}

impl<'a> Lines<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Lines {
            sources,
            current: None,
        }
    }
}

impl<'a> Printer<'a> {
    /// The directive that goes before `term`, if it needs one. Call it in the order of the text.
    pub(super) fn line_directive(&mut self, term: Term) -> Doc<'a> {
        let Some(Lines { sources, current }) = &mut self.lines else {
            return self.arena.nil();
        };
        let (sources, place) = (*sources, sources.line_of(self.program.span(term)));
        let Some((file, line)) = place.filter(|_| place != *current) else {
            return self.arena.nil();
        };
        let name = match current.replace((file, line)) {
            Some((before, _)) if before == file => self.arena.nil(),
            _ => self.literal(&Literal::Text(sources[file].name().as_bytes().into())) + " ",
        };
        self.text(format!("#line {line} ")) + name
    }
}
