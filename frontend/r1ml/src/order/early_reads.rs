//! Finds the definitions that are certain to read another before it is evaluated.

use sheer_source::{Diagnostic, Span, with_stack};

use super::{Graph, Read};

impl Graph<'_> {
    pub fn early_reads(&self) -> Vec<Diagnostic> {
        let mut memo = vec![None; self.definitions.len()];
        let mut errors = Vec::new();
        for index in (0..self.definitions.len()).filter(|&index| self.is_evaluated(index)) {
            let at_once = self.reads[index]
                .iter()
                .filter(|read| read.depth.functions == 0);
            let mut reached =
                at_once.filter_map(|&read| Some((read, self.latest(read, &mut memo)?)));
            if let Some((written, read)) = reached.find(|(_, read)| read.target >= index) {
                errors.push(self.report(index, written, read));
            }
        }
        errors
    }

    /// Of the evaluated definitions that `read` is certain to need, the read of the last.
    fn latest(&self, read: Read, memo: &mut [Option<Option<Read>>]) -> Option<Read> {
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
