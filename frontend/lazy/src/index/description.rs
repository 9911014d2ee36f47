//! What a name is, in the words of a signature or a declaration.

use sheer_index::{Description, Kind, Occurrence, Occurrences, Role, spelling};
use sheer_source::Span;

use super::{Facts, extent_of};
use crate::infer::Survey;
use crate::rename::Meaning;
use crate::symbols::{Global, TyCon};
use crate::syntax::ast::{self, prefix};
use crate::types::Ty;

/// How many lines of a declaration are shown.
const MOST_LINES: usize = 16;

impl<'a> Facts<'a> {
    pub(super) fn describe(
        self,
        occurrences: &Occurrences,
        cursor: u32,
        mut survey: Option<&mut Survey>,
    ) -> Option<Description> {
        let occurrence = occurrences.at(cursor)?;
        let (name, meaning) = (
            self.sources.text(occurrence.span),
            self.meaning(occurrence)?,
        );
        let (mut hidden, mut documented) = (Vec::new(), Vec::new());
        let declaration = match meaning {
            Meaning::Global(global) if let Some((signed, ty)) = self.signature(global) => {
                documented.push(signed);
                format!("{} :: {}", prefix(name), self.sources.text(ty))
            }
            Meaning::Global(_) | Meaning::Local(_) => {
                documented.extend(self.signed_name(occurrences, occurrence, meaning));
                let ty = type_of(survey.as_deref_mut(), meaning);
                match survey.zip(ty) {
                    Some((survey, ty)) => {
                        let mut printer = survey.printer();
                        let shown = printer.show_implicitly(ty);
                        hidden = printer.hidden();
                        format!("{} :: {shown}", prefix(name))
                    }
                    None => prefix(name),
                }
            }
            Meaning::Type(tycon) => self.declaration(tycon, survey),
            Meaning::TypeVariable(_) => name.into(),
            Meaning::Module(_) => format!("module {name}"),
        };
        if !matches!(occurrence.kind, Kind::Parameter | Kind::TypeVariable) {
            documented.push(occurrence.entity);
        }
        Some(Description {
            span: occurrence.span,
            declaration,
            hidden,
            documented,
        })
    }

    /// A later clause of a function has no mention of its own, and means what the first does.
    fn meaning(self, occurrence: Occurrence) -> Option<Meaning> {
        let name = self.sources.text(occurrence.span);
        let spelled = |span| spelling(self.sources, name, span).unwrap_or(span);
        let mentions = self.mentions.all.iter().filter(|it| it.name.name == name);
        let same = mentions
            .filter(|it| spelled(self.entity(it.name.name, it.meaning)) == occurrence.entity);
        let nearest = same.min_by_key(|it| spelled(it.name.span) != occurrence.span);
        nearest.map(|mention| mention.meaning)
    }

    /// The name and the type in the signature that the program gives `global`. As it is written, that
    /// type has the synonyms that inference has expanded.
    fn signature(self, global: Global) -> Option<(Span, Span)> {
        let is_library = self.program.symbols[self.program.symbols[global].module].is_library;
        self.any_signature(global).filter(|_| !is_library)
    }

    fn any_signature(self, global: Global) -> Option<(Span, Span)> {
        let symbol = &self.program.symbols[global];
        let syntax = &self.units[symbol.module.as_u32() as usize].syntax;
        let mut signatures = ast::signatures(&syntax.values);
        let (name, ty) = signatures.find(|one| one.0.name == symbol.name.name)?;
        Some((name.span, ty.span))
    }

    /// The name in the signature of a local binding, or of one in the library.
    fn signed_name(self, all: &Occurrences, of: Occurrence, meaning: Meaning) -> Option<Span> {
        if let Meaning::Global(global) = meaning {
            return self.any_signature(global).map(|signature| signature.0);
        }
        let is_signature =
            |it: &&Occurrence| (it.entity, it.role) == (of.entity, Role::Declaration);
        all.all().iter().find(is_signature).map(|it| it.span)
    }

    /// The text of a declaration of the program's, or the kind of one of the library's.
    fn declaration(self, tycon: TyCon, survey: Option<&mut Survey>) -> String {
        let symbol = &self.program.symbols[tycon];
        let syntax = &self.units[symbol.module.as_u32() as usize].syntax;
        if let Some(extent) = extent_of(syntax, symbol.name.span) {
            let mut lines = self.sources.text(extent).lines();
            let mut shown: Vec<_> = lines.by_ref().take(MOST_LINES).collect();
            shown.extend(lines.next().map(|_| "  ..."));
            return shown.join("\n");
        }
        let name = prefix(symbol.name.name);
        survey.map_or(format!("type {name}"), |survey| {
            let kind = survey.types().kinds.of_tycon[tycon];
            format!("type {name} :: {}", survey.printer().show_kind(kind))
        })
    }
}

pub(super) fn type_of(survey: Option<&mut Survey>, meaning: Meaning) -> Option<Ty> {
    match meaning {
        Meaning::Global(global) => survey?.type_of(global),
        Meaning::Local(variable) => survey?.type_of_variable(variable),
        Meaning::TypeVariable(_) | Meaning::Type(_) | Meaning::Module(_) => None,
    }
}
