//! A module as a unit for another language: its exports, converted as `crossing` says.

use sheer_core::{self as core, Exports, Interface, TermKind, TypeNode};
use sheer_source::{Diagnostic, File, Span};

use super::marshalling::Direction;
use super::{Key, Lowering};
use crate::symbols::{Flavour, Global, Names, TyCon};
use crate::syntax::ast::is_invented;
use crate::typed::{self, Item};
use crate::{Outcome, error};

/// The source of `LazyList`, which is written in Core.
pub const LAZY_LISTS: &str = include_str!("../../library/lazy-lists.fz");

/// Makes the module that exports `names` the body of `program`. `lazy_lists` holds [`LAZY_LISTS`].
pub fn unit<'a>(
    typed: typed::Program<'a>,
    names: &Names<'a>,
    lazy_lists: File,
    program: &mut core::Program,
) -> Result<Exports, Vec<Diagnostic>> {
    let mut lowering = Lowering::new(typed);
    lowering.program = std::mem::take(program);
    lowering.top_level(Key::Main, "_");
    let (mut types, mut abstracts) = (Vec::new(), Vec::new());
    for (name, tycon) in lowering.abstract_types(names) {
        let data = lowering.data(tycon);
        types.push((name.to_owned(), lowering.program.types.data(data)));
        abstracts.push(tycon);
    }
    let (mut fields, mut errors) = (Vec::new(), Vec::new());
    for global in lowering.cx.symbols.crossing_values(names) {
        match lowering.export(global, &abstracts) {
            Ok(field) => fields.push(field),
            Err(error) => errors.push(error),
        }
    }
    let list = lowering.data(TyCon::LIST);
    let cells = lowering.program.types.data(list);
    let Interface { var, record, .. } = lowering.lazy_lists(lazy_lists, cells);
    fields.push((lowering.label("LazyList"), record, lowering.var(var)));
    types.push(("LazyList.t".into(), cells));

    let record = (lowering.program.types).record(fields.iter().map(|field| (field.0, field.1)));
    let hidden = abstracts.iter().map(|&tycon| lowering.data(tycon));
    let hidden = hidden.chain([list]).collect();
    let fields = fields.into_iter().map(|field| (field.0, field.2));
    let body = lowering.make(TermKind::Record(fields.collect()));
    *program = lowering.into_program(body);
    match errors.is_empty() {
        true => Ok(Exports {
            record,
            types,
            hidden,
        }),
        false => Err(errors),
    }
}

impl<'a> Lowering<'a> {
    /// The exported types that are declared by `data` or `newtype`.
    fn abstract_types(&mut self, names: &Names<'a>) -> Vec<(&'a str, TyCon)> {
        let mut types: Vec<_> = names.types.iter().map(|(&name, &it)| (name, it)).collect();
        types.sort_unstable_by_key(|named| named.0);
        types.retain(|&(name, tycon)| {
            matches!(
                self.cx.symbols[tycon].flavour,
                Flavour::Data | Flavour::Newtype
            ) && !is_invented(name)
                && {
                    let ty = self.typed.types.con(tycon, &[]);
                    let ty = self.ty(ty);
                    matches!(self.program.types[ty], TypeNode::Data(_))
                }
        });
        types
    }

    /// A field of the unit's record: its label, its type and its value.
    fn export(&mut self, global: Global, abstracts: &[TyCon]) -> Outcome<Field> {
        let (name, ty) = (self.cx.symbols[global].name, self.typed.type_of(global));
        self.span = name.span;
        let crossing = self.crossing(ty, abstracts).map_err(|obstacle| {
            let mut printer = self.cx.printer(&mut self.typed.types);
            let (ty, part) = (printer.show(ty), printer.show(obstacle.ty));
            error(
                format!("`{}` cannot cross into another language", name.name),
                name.span,
            )
            .with_note(format!("its type is `{ty}`"))
            .with_note(format!("`{part}` {}", obstacle.reason))
            .with_hint("give it another type, or leave it out of the module's export list")
        })?;
        let slot = self.item(Item::Global(global));
        let value = self.read(slot);
        let value = self.cross(Direction::Out, &crossing, value);
        Ok((self.label(name.name), crossing.outside, value))
    }

    fn lazy_lists(&mut self, source: File, cells: core::Type) -> Interface {
        let import = Interface {
            var: self.fresh("_"),
            record: core::Type::UNIT,
            types: vec![("Cells".into(), cells)],
        };
        self.span = Span::NONE;
        let parsed = core::parse_unit(&mut self.program, self.cx.sources, &[source], &[import]);
        (self.program).export("lazyLists", parsed.expect("the library parses"))
    }
}

type Field = (sheer_source::Name, core::Type, core::Term);
