//! From the renamer's mentions to the occurrences of the index.

use rustc_hash::FxHashMap;
use sheer_index::{Kind, Occurrence, Occurrences, Pun, Role, spelling};
use sheer_source::Span;

use super::Facts;
use crate::rename::{Meaning, Mention};
use crate::resolved::{self, ExprKind, TypeKind};
use crate::symbols::{self, Flavour, Global};
use crate::syntax::ast::Ident;

impl<'a> Facts<'a> {
    pub(super) fn occurrences(self) -> Occurrences {
        let (kinds, mut found, mut ties) = (self.kinds_of_values(), Vec::new(), Vec::new());
        for &mention in &self.mentions.all {
            let Mention { name, meaning, .. } = mention;
            let entity = self.entity(name.name, meaning);
            let pun = self
                .mentions
                .puns
                .contains(&name.span)
                .then_some(match meaning {
                    Meaning::Global(global) if self.is_selector(global) => Pun::Label,
                    _ => Pun::Variable,
                });
            let is_binder = matches!(meaning, Meaning::TypeVariable(_)) && entity == name.span;
            let occurrence = Occurrence {
                span: name.span,
                entity,
                role: if is_binder {
                    Role::Definition
                } else {
                    mention.role
                },
                kind: self.kind(meaning, &kinds),
                pun,
            };
            found.push((name.name, occurrence));
            // The `..` of a construction takes each field from the variable of the same name.
            if let (Meaning::Local(_), Some(field)) = (meaning, self.field_behind(name)) {
                ties.push((name.name, [entity, field]));
            }
        }
        let by_span: FxHashMap<_, _> = found.iter().map(|it| ((it.0, it.1.span), it.1)).collect();
        let salvages = self.units.iter().flat_map(|unit| &unit.syntax.salvage);
        for &(Ident { name, span }, first) in salvages.flat_map(|salvage| &salvage.repeats) {
            let role = Role::Use;
            let again = by_span.get(&(name, first));
            found.extend(again.map(|&first| {
                (
                    name,
                    Occurrence {
                        span,
                        role,
                        ..first
                    },
                )
            }));
        }
        Occurrences::new(self.sources, found, ties)
    }

    /// Where what `name` means is defined. A variable that `C {..}` binds is one with its field.
    pub(super) fn entity(self, name: &'a str, meaning: Meaning) -> Span {
        let symbols = &self.program.symbols;
        match meaning {
            Meaning::Local(variable) | Meaning::TypeVariable(variable) => {
                let span = self.mentions.binders[&variable].0;
                self.field_behind(Ident { name, span }).unwrap_or(span)
            }
            Meaning::Global(global) => symbols[global].name.span,
            Meaning::Type(tycon) => symbols[tycon].name.span,
            Meaning::Module(module) => {
                let header = self.units[module.as_u32() as usize].syntax.name;
                header.map_or(Span::NONE, |name| name.span)
            }
        }
    }

    /// The definition of the field `name`, if that is not written but stands in the `..` of a record.
    fn field_behind(self, name: Ident<'a>) -> Option<Span> {
        let (symbols, &tycon) = (
            &self.program.symbols,
            self.mentions.wildcards.get(&name.span.start)?,
        );
        let field = symbols.member(tycon, name.name)?;
        let is_written = spelling(self.sources, name.name, name.span).is_some();
        (!is_written).then_some(symbols[field].name.span)
    }

    fn is_selector(self, global: Global) -> bool {
        matches!(
            self.program.symbols[global].role,
            symbols::Role::Selector(_)
        )
    }

    /// Which top-level bindings are functions, by their right sides or their signatures.
    pub(super) fn kinds_of_values(self) -> FxHashMap<Global, Kind> {
        let kind = |binding: &resolved::Binding| {
            let mut ty = binding.signature.map(|signature| signature.ty);
            while let Some(&TypeKind::Quantified(.., body)) = ty.map(|ty| ty.kind) {
                ty = Some(body);
            }
            match (binding.value.kind, ty.map(|ty| ty.kind)) {
                (ExprKind::Function(_), _) | (_, Some(TypeKind::Arrow(..))) => Kind::Function,
                _ => Kind::Value,
            }
        };
        let values = self.program.modules.iter().flat_map(|it| &it.values);
        values
            .map(|(global, binding)| (*global, kind(binding)))
            .collect()
    }

    pub(super) fn kind(self, meaning: Meaning, values: &FxHashMap<Global, Kind>) -> Kind {
        let symbols = &self.program.symbols;
        match meaning {
            Meaning::Local(variable) => self.mentions.binders[&variable].1,
            Meaning::TypeVariable(_) => Kind::TypeVariable,
            Meaning::Global(global) => match symbols[global].role {
                _ if symbols.pattern_synonyms.contains_key(&global) => Kind::Constructor,
                symbols::Role::Constructor(..) => Kind::Constructor,
                symbols::Role::Selector(_) => Kind::Field,
                symbols::Role::Method(..) => Kind::Method,
                _ => values.get(&global).copied().unwrap_or(Kind::Function),
            },
            Meaning::Type(tycon) if symbols[tycon].flavour == Flavour::Class => Kind::Interface,
            Meaning::Type(_) => Kind::Type,
            Meaning::Module(_) => Kind::Module,
        }
    }
}
