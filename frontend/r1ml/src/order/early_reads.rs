//! Finds the definitions that are certain to read another before it is evaluated.

use rustc_hash::FxHashSet;
use sheer_source::{Diagnostic, Span, with_stack};

use super::{Graph, Read};

impl<'a> Graph<'a> {
    /// Where among `reads` are those of evaluated definitions that the one at `index` is certain to make.
    pub fn certain_reads(&self, index: usize) -> Vec<(usize, usize)> {
        let (mut pending, mut seen, mut found) = (vec![index], FxHashSet::default(), Vec::new());
        while let Some(reader) = pending.pop() {
            for (at, read) in self.reads[reader].iter().enumerate() {
                let arity = self.arities[read.target];
                if read.depth.functions != self.arities[reader]
                    || reader != index && read.depth.branches > 0
                {
                    continue;
                }
                if self.is_evaluated(read.target) {
                    found.push((reader, at));
                } else if (1..=read.arguments).contains(&arity) && seen.insert(read.target) {
                    pending.push(read.target);
                }
            }
        }
        found
    }

    /// The definitions that are certain to read too early, each with the read that it has and the one
    /// that this leads to.
    pub fn early_readers(&self) -> Vec<(usize, Read<'a>, Read<'a>)> {
        let mut memo = vec![None; self.definitions.len()];
        let early = |index: usize| {
            let at_once = self.reads[index]
                .iter()
                .filter(|read| read.depth.functions == 0);
            let mut reached =
                at_once.filter_map(|&read| Some((index, read, self.latest(read, &mut memo)?)));
            reached.find(|(.., read)| read.target >= index)
        };
        (0..self.definitions.len())
            .filter(|&index| self.is_evaluated(index))
            .filter_map(early)
            .collect()
    }
    pub fn early_reads(&self) -> Vec<Diagnostic> {
        let readers = self.early_readers().into_iter();
        readers
            .map(|(index, written, read)| self.report(index, written, read))
            .collect()
    }

    /// Of the evaluated definitions that `read` is certain to need, the read of the last.
    fn latest(&self, read: Read<'a>, memo: &mut [Option<Option<Read<'a>>>]) -> Option<Read<'a>> {
        let arity = self.arities[read.target];
        if self.is_evaluated(read.target) {
            return Some(read);
        }
        if arity == 0 || read.arguments < arity {
            return None;
        }
        if let Some(known) = memo[read.target] {
            return known;
        }
        memo[read.target] = Some(None);
        let certain = self.reads[read.target]
            .iter()
            .filter(|read| read.depth.functions == arity && read.depth.branches == 0);
        let latest = with_stack(|| {
            certain
                .filter_map(|&read| self.latest(read, memo))
                .max_by_key(|read| read.target)
        });
        memo[read.target] = Some(latest);
        latest
    }

    fn report(&self, reader: usize, written: Read, read: Read) -> Diagnostic {
        let target = &self.definitions[read.target];
        let mut error = Diagnostic::error(format!(
            "`{}` is read before it is evaluated",
            *target.variable
        ));
        error = if written.target == read.target {
            error.at(read.span)
        } else {
            error
                .with_label(written.span, "this call")
                .with_label(read.span, "reads it here")
        };
        if read.target == reader {
            return error
                .with_note("it is needed to compute itself; only a function may refer to itself");
        }
        error
            .with_label(
                Span {
                    end: target.span.start + 1,
                    ..target.span
                },
                "it is not evaluated until here",
            )
            .with_note("bindings are evaluated in the order written")
    }
}
