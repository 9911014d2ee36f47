//! Moves a record's pure field before the first that needs it, so that their order does not matter.
//!
//! ```text
//! {area = width * 2; width = 3}      becomes      {width = 3; area = width * 2}
//! ```

use sheer_source::with_stack;

use super::Graph;

impl Graph<'_> {
    pub fn reorder_fields(&mut self) {
        let count = self.definitions.len();
        if !self.definitions.iter().any(|definition| definition.movable) {
            return;
        }
        let (mut order, mut is_begun) = (Vec::new(), vec![false; count]);
        (0..count).for_each(|index| self.place(index, &mut is_begun, &mut order));
        let mut places = vec![0; count];
        (order.iter().zip(0..)).for_each(|(&index, place)| places[index] = place);
        self.definitions = order.iter().map(|&index| self.definitions[index]).collect();
        self.arities = order.iter().map(|&index| self.arities[index]).collect();
        let readers = order.into_iter().chain([count]);
        self.reads = readers
            .map(|index| std::mem::take(&mut self.reads[index]))
            .collect();
        (self.reads.iter_mut().flatten()).for_each(|read| read.target = places[read.target]);
    }

    fn place(&self, index: usize, is_begun: &mut [bool], order: &mut Vec<usize>) {
        if std::mem::replace(&mut is_begun[index], true) {
            return;
        }
        let reads = self.is_evaluated(index).then(|| self.certain_reads(index));
        for (reader, at) in reads.unwrap_or_default() {
            let target = self.reads[reader][at].target;
            if self.definitions[target].movable {
                with_stack(|| self.place(target, is_begun, order));
            }
        }
        order.push(index);
    }
}
