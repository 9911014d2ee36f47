//! The shape for each of Core's records and constructors.

use super::Eraser;
use rustc_hash::FxHashMap;
use sheer_core::{FamilyLayout, RecordLayout, Term};
use sheer_ir::{Family, FamilyData, Field, Shape, ShapeData, ShapeKind, commas};
use sheer_source::Diagnostic;

/// The checker keeps each layout at one address, which is quicker to hash than the layout.
#[derive(Default)]
pub struct Layouts {
    records: FxHashMap<*const RecordLayout, Shape>,
    families: FxHashMap<*const FamilyLayout, Family>,
    constructors: FxHashMap<(Family, usize), Shape>,
}

impl Eraser<'_> {
    /// The shape that a `Record` with fields builds, or that a `Select` reads.
    pub(super) fn record_shape(&mut self, term: Term) -> Shape {
        const SHOWN: usize = 4;
        let (layout, program) = (self.checked.record(term), &mut self.program);
        *self.layouts.records.entry(layout).or_insert_with(|| {
            let labels = layout
                .labels
                .iter()
                .take(SHOWN)
                .map(|&label| &program.names[label]);
            let more = (layout.labels.len() > SHOWN).then_some("..");
            let name = format!("{{{}}}", commas(labels.chain(more)));
            program.shapes.shapes.push(ShapeData {
                name: program.names.intern(&name),
                kind: ShapeKind::Record,
                fields: vec![Field::WORD; layout.labels.len()],
            })
        })
    }

    /// The family of a `Constructor` or a `Match`.
    pub(super) fn family(&mut self, term: Term) -> Family {
        let layout = self.checked.family(term);
        *self.layouts.families.entry(layout).or_insert_with(|| {
            let arities = layout.constructors.iter().map(|case| case.arity).collect();
            self.program.shapes.families.push(FamilyData { arities })
        })
    }

    /// The shape of a constructor with fields, in the family of a `Constructor` or a `Match`.
    pub(super) fn constructor_shape(&mut self, term: Term, index: usize) -> Shape {
        let family = self.family(term);
        let constructor = self.checked.family(term).constructors[index];
        let tag = u16::try_from(index).unwrap_or_else(|_| {
            let title = "a constructor with fields must be among the first 65,536 of its type";
            self.error = Some(Diagnostic::error(title).at(self.core.span(term)));
            0
        });
        let entry = self.layouts.constructors.entry((family, index));
        *entry.or_insert_with(|| {
            self.program.shapes.shapes.push(ShapeData {
                name: constructor.label,
                kind: ShapeKind::Constructor(family, tag),
                fields: vec![Field::WORD; constructor.arity],
            })
        })
    }
}
