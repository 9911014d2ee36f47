//! Enters what a module defines into the symbol table, so that anything may mention anything else.

use bumpalo::Bump;

use sheer_source::Span;

use super::definitions::{Definition, definitions};
use super::scope::TopLevel;
use super::{defined_twice, lacks_binding, require_distinct};
use crate::symbols::{
    ConstructorSymbol, Flavour, Global, Intrinsic, Module, Names, Operation, PatternSynonym, Role,
    Symbols, TyCon,
};
use crate::syntax::ast::{self, Class, Data, Decl, Foreign, Ident, Type, TypeKind};
use crate::{Outcome, error, unsupported};

/// Gives the module's values, whose right sides are still to be resolved.
pub fn module<'a>(
    arena: &'a Bump,
    symbols: &mut Symbols<'a>,
    top: &TopLevel<'a>,
    syntax: &ast::Module<'a>,
) -> Outcome<Vec<(Global, Definition<'a>)>> {
    let mut collector = Collector {
        arena,
        symbols,
        module: top.module,
        has_strict_fields: syntax.has_extension("StrictData") || syntax.has_extension("Strict"),
    };
    if top.module == Module::BASE {
        collector.built_in_types();
    }
    for data in &syntax.data {
        collector.data(data)?;
    }
    for class in &syntax.classes {
        collector.class(class)?;
    }
    for (head, _) in &syntax.synonyms {
        collector.define_type(head.name, Flavour::Synonym)?;
    }
    for foreign in &syntax.foreigns {
        collector.foreign(foreign)?;
    }
    let values = collector.values(top, syntax)?;
    for &synonym in &syntax.pattern_synonyms {
        collector.pattern_synonym(top, synonym, &values);
    }
    let inner = syntax.classes.iter().flat_map(|class| class.body);
    for decl in syntax.values.iter().chain(inner) {
        collector.fixity(decl)?;
    }
    Ok(values)
}

struct Collector<'s, 'a> {
    arena: &'a Bump,
    symbols: &'s mut Symbols<'a>,
    module: Module,
    has_strict_fields: bool,
}

impl<'a> Collector<'_, 'a> {
    fn defined(&mut self) -> &mut Names<'a> {
        &mut self.symbols.modules[self.module].defined
    }

    fn built_in_types(&mut self) {
        for &(name, _) in TyCon::BUILT_IN {
            let span = Span::NONE;
            let tycon = (self.symbols).add_type(self.module, Ident { name, span }, Flavour::Data);
            self.defined().types.insert(name, tycon);
        }
        for class in [TyCon::EQUAL, TyCon::CONJUNCTION] {
            let symbol = &mut self.symbols.tycons[class];
            (symbol.flavour, symbol.fixity.precedence) = (Flavour::Class, 4);
        }
    }

    fn define_type(&mut self, name: Ident<'a>, flavour: Flavour) -> Outcome<TyCon> {
        let Some(&known) = self.defined().types.get(name.name) else {
            let tycon = self.symbols.add_type(self.module, name, flavour);
            self.defined().types.insert(name.name, tycon);
            return Ok(tycon);
        };
        let symbol = &mut self.symbols.tycons[known];
        // The base gives some built-in types their constructors.
        if symbol.name.span != Span::NONE {
            return Err(defined_twice(name, symbol.name));
        }
        symbol.flavour = flavour;
        Ok(known)
    }

    fn define_value(&mut self, name: Ident<'a>, role: Role) -> Outcome<Global> {
        let global = self.symbols.add_global(self.module, name, role);
        match self.defined().values.insert(name.name, global) {
            Some(earlier) => Err(defined_twice(name, self.symbols[earlier].name)),
            None => Ok(global),
        }
    }

    fn data(&mut self, data: &Data<'a>) -> Outcome<()> {
        let flavour = match (data.is_newtype, data.constructors) {
            (false, _) => Flavour::Data,
            (true, [only]) if only.fields.len() == 1 => Flavour::Newtype,
            (true, _) => {
                let title = "a `newtype` has one constructor, with one field";
                return Err(error(title, data.head.name.span));
            }
        };
        let tycon = self.define_type(data.head.name, flavour)?;
        let all_strict = self.has_strict_fields && !data.is_newtype;
        let is_strict = |field: &Type| match *field.kind {
            TypeKind::Marked(is_strict, _) => is_strict,
            _ => all_strict,
        };
        for (index, syntax) in data.constructors.iter().enumerate() {
            let constructor = ConstructorSymbol {
                global: self.define_value(syntax.name, Role::Constructor(tycon, index))?,
                labels: syntax.labels,
                strict: (self.arena).alloc_slice_fill_iter(syntax.fields.iter().map(is_strict)),
                is_infix: syntax.is_infix,
            };
            self.symbols.tycons[tycon].constructors.push(constructor);
            self.selectors(tycon, syntax.labels)?;
        }
        Ok(())
    }

    /// The constructors of one type may share a field.
    fn selectors(&mut self, tycon: TyCon, labels: &[Ident<'a>]) -> Outcome<()> {
        require_distinct(labels.iter().copied())?;
        for &label in labels {
            let earlier = self.defined().values.get(label.name).copied();
            if earlier.is_none_or(|global| self.symbols[global].role != Role::Selector(tycon)) {
                let selector = self.define_value(label, Role::Selector(tycon))?;
                self.symbols.tycons[tycon].functions.push(selector);
            }
        }
        Ok(())
    }

    fn class(&mut self, class: &Class<'a>) -> Outcome<()> {
        let tycon = self.define_type(class.head.name, Flavour::Class)?;
        for (index, (name, _)) in ast::signatures(class.body).enumerate() {
            let method = self.define_value(name, Role::Method(tycon, index))?;
            self.symbols.tycons[tycon].functions.push(method);
        }
        Ok(())
    }

    fn foreign(&mut self, foreign: &Foreign<'a>) -> Outcome<()> {
        let primitive = || {
            (Intrinsic::from_name(foreign.entity.text).map(Role::Intrinsic))
                .or_else(|| Operation::from_name(foreign.entity.text).map(Role::Primitive))
                .filter(|_| self.symbols[self.module].is_library)
                .ok_or_else(|| {
                    unsupported("calling conventions other than `ccall`", foreign.name.span)
                })
        };
        let role = if foreign.is_primitive {
            primitive()?
        } else {
            Role::Value
        };
        self.define_value(foreign.name, role).map(drop)
    }

    /// A synonym belongs to the type that its signature ends in, so that `T (..)` lists it.
    fn pattern_synonym(
        &mut self,
        top: &TopLevel<'a>,
        syntax: ast::PatternSynonym<'a>,
        values: &[(Global, Definition<'a>)],
    ) {
        let names = [
            syntax.name.name,
            ast::matcher_name(self.arena, syntax.name.name),
        ];
        let [builder, matcher] = names.map(|name| self.defined().values[name]);
        let synonym = PatternSynonym {
            matcher,
            arity: syntax.arity,
            is_bidirectional: syntax.is_bidirectional,
        };
        self.symbols.pattern_synonyms.insert(builder, synonym);
        let mut result = values
            .iter()
            .find(|one| one.0 == builder)
            .and_then(|one| one.1.signature);
        while let Some(&(TypeKind::Arrow(_, rest) | TypeKind::Quantified(.., rest))) =
            result.map(|ty| ty.kind)
        {
            result = Some(rest);
        }
        if let Some(&TypeKind::Constructor(path)) = result.map(|ty| ty.spine().0.kind)
            && let Some(tycon) = top.find_type(self.symbols, path)
            && self.symbols[tycon].flavour != Flavour::Class
        {
            self.symbols.tycons[tycon].functions.push(builder);
        }
    }

    fn values(
        &mut self,
        top: &TopLevel<'a>,
        syntax: &ast::Module<'a>,
    ) -> Outcome<Vec<(Global, Definition<'a>)>> {
        let labels = |constructor| top.labels(self.symbols, constructor);
        let definitions = definitions(self.arena, syntax, &syntax.values, &labels, false)?;
        let define = |definition: Definition<'a>| match definition.is_forced {
            true => Err(error(
                "a top-level binding cannot be strict",
                definition.name.span,
            )),
            false => Ok((self.define_value(definition.name, Role::Value)?, definition)),
        };
        definitions.into_iter().map(define).collect()
    }

    fn fixity(&mut self, decl: &Decl<'a>) -> Outcome<()> {
        let Decl::Fixity(names, fixity) = *decl else {
            return Ok(());
        };
        for &name in names {
            let value = self.defined().values.get(name.name).copied();
            let ty = self.defined().types.get(name.name).copied();
            if value.is_none() && ty.is_none() {
                return Err(lacks_binding("fixity declaration", name));
            }
            if let Some(global) = value {
                self.symbols.globals[global].fixity = fixity;
            }
            if let Some(tycon) = ty {
                self.symbols.tycons[tycon].fixity = fixity;
            }
        }
        Ok(())
    }
}
