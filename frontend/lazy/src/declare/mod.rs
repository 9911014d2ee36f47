//! Enters the declarations of a module into the tables, and checks all but its terms.

pub mod classes;
mod data;
mod derive;
mod derived;
mod imports;
mod lookup;
pub mod signatures;
mod stock;
pub mod values;

use std::rc::Rc;

use sheer_core::Primitive;
use sheer_source::{Diagnostic, File, Span};

use crate::checker::Checker;
use crate::entities::{
    Definition, Expansion, Global, GlobalInfo, Intrinsic, Module, ModuleInfo, Sort, TyCon,
    TyConInfo,
};
use crate::syntax::ast::{self, Decl, Ident};
use crate::syntax::fixity::Fixity;
use crate::syntax::parse;
use crate::types::Kind;
use crate::{Outcome, error, library, unsupported};

impl<'a> Checker<'a> {
    /// Declares the library's base, the module in `file`, and whatever that imports.
    pub fn declare_program(&mut self, file: File) -> Outcome<Module> {
        let mut syntax = ast::Module::default();
        parse(self.arena, &self.sources[file], &mut syntax)?;
        self.load(Ident {
            name: library::BASE,
            span: Span::NONE,
        })?;
        let name = syntax.name.map_or("Main", |name| name.name);
        self.declare_module(name, false, &syntax)
    }

    /// One of the library's modules, which is declared the first time that it is asked for.
    fn load(&mut self, name: Ident<'a>) -> Outcome<Module> {
        let is_wanted = |info: &ModuleInfo| info.is_library && info.name == name.name;
        if let Some((module, _)) = self.modules.iter().find(|(_, info)| is_wanted(info)) {
            return Ok(module);
        }
        let mut syntax = ast::Module::default();
        for (path, text) in library::files(name.name) {
            let file = self
                .sources
                .add(&format!("<library>/{path}"), text.as_bytes())?;
            parse(self.arena, &self.sources[file], &mut syntax)?;
        }
        self.declare_module(name.name, true, &syntax)
    }

    fn declare_module(
        &mut self,
        name: &'a str,
        is_library: bool,
        syntax: &ast::Module<'a>,
    ) -> Outcome<Module> {
        let module = self.modules.push(ModuleInfo {
            name,
            is_library,
            extensions: syntax.extensions.iter().map(|one| one.name).collect(),
            ..ModuleInfo::default()
        });
        self.at_top_of(module, |checker| {
            match module {
                Module::BASE => checker.name_built_in_types(),
                _ => checker.import_all(&syntax.imports)?,
            }
            checker.declare_contents(syntax)?;
            checker.modules[module].exports = Rc::new(checker.exports(syntax.exports)?);
            Ok(module)
        })
    }

    /// Names come first, since anything may mention anything else.
    fn declare_contents(&mut self, syntax: &ast::Module<'a>) -> Outcome<()> {
        let heads = (syntax.data.iter().map(|data| (data.head, Sort::Data)))
            .chain(syntax.classes.iter().map(|class| (class.head, Sort::Class)))
            .chain(
                (syntax.synonyms.iter()).map(|&(h, ty)| (h, Sort::Synonym(Expansion::Written(ty)))),
            );
        let mut tycons = Vec::new();
        for (head, sort) in heads {
            tycons.push((self.name_type(head.name, sort)?, head));
        }
        for (index, &(tycon, head)) in tycons.iter().enumerate() {
            self.declare_head(tycon, head, syntax.data.get(index), &syntax.kind_signatures)?;
        }
        let tycons: Vec<_> = tycons.into_iter().map(|(tycon, _)| tycon).collect();
        let (data_types, rest) = tycons.split_at(syntax.data.len());
        let (classes, synonyms) = rest.split_at(syntax.classes.len());
        let data_types = || data_types.iter().copied().zip(&syntax.data);
        let classes = || classes.iter().copied().zip(&syntax.classes);

        data_types().try_for_each(|(tycon, data)| self.name_constructors(tycon, data))?;
        classes().try_for_each(|(tycon, class)| self.name_methods(tycon, class))?;
        self.name_primitives(&syntax.primitives)?;
        self.name_values(&syntax.values)?;
        let inner = syntax.classes.iter().flat_map(|class| class.body);
        self.declare_fixities(syntax.values.iter().chain(inner))?;

        (synonyms.iter()).try_for_each(|&tycon| self.expansion(tycon).map(drop))?;
        data_types().try_for_each(|(tycon, _)| self.declare_constructors(tycon))?;
        classes().try_for_each(|(tycon, class)| self.declare_class(tycon, class))?;
        classes().try_for_each(|(tycon, _)| self.refuse_superclass_cycle(tycon))?;
        for &instance in &syntax.instances {
            self.declare_instance(instance)?;
        }
        self.derive_all(&data_types().collect::<Vec<_>>())?;
        if self.modules[self.here.module].is_library {
            (tycons.iter()).for_each(|&tycon| self.types.kinds.settle(self.tycons[tycon].kind));
        }
        if let Some(listed) = syntax.defaults {
            self.defaults = Some(self.check_kinds(listed, Kind::TYPE)?);
        }
        Ok(())
    }

    fn name_built_in_types(&mut self) {
        for &(name, arity) in TyCon::BUILT_IN {
            let span = Span::NONE;
            let tycon = self.add_type(Ident { name, span }, Sort::Data);
            self.take_params(tycon, &vec![("a", Kind::TYPE); arity], Kind::TYPE);
            self.modules[Module::BASE].defined.types.insert(name, tycon);
        }
    }

    fn add_type(&mut self, name: Ident<'a>, sort: Sort<'a>) -> TyCon {
        self.tycons.push(TyConInfo {
            name,
            module: self.here.module,
            fixity: Fixity::DEFAULT,
            kind: Kind::TYPE,
            params: &[],
            sort,
            constructors: Vec::new(),
            superclasses: &[],
            methods: Vec::new(),
        })
    }

    fn name_type(&mut self, name: Ident<'a>, sort: Sort<'a>) -> Outcome<TyCon> {
        let module = self.here.module;
        match self.modules[module].defined.types.get(name.name) {
            // The library gives some built-in types their constructors.
            Some(&known) if self.tycons[known].name.span == Span::NONE => Ok(known),
            Some(&known) => Err(defined_twice(name, self.tycons[known].name)),
            None => {
                let tycon = self.add_type(name, sort);
                self.modules[module].defined.types.insert(name.name, tycon);
                Ok(tycon)
            }
        }
    }

    pub fn add_global(&mut self, name: Ident<'a>, definition: Definition<'a>) -> Global {
        self.globals.push(GlobalInfo {
            name,
            module: self.here.module,
            fixity: Fixity::DEFAULT,
            definition,
            signature: None,
            ty: None,
            group: None,
            term: None,
        })
    }

    fn name_global(&mut self, name: Ident<'a>, definition: Definition<'a>) -> Outcome<Global> {
        let global = self.add_global(name, definition);
        let defined = &mut self.modules[self.here.module].defined;
        match defined.values.insert(name.name, global) {
            Some(earlier) => Err(defined_twice(name, self.globals[earlier].name)),
            None => Ok(global),
        }
    }

    fn name_primitives(&mut self, all: &[(String, Ident<'a>, ast::Type<'a>)]) -> Outcome<()> {
        for &(ref operation, name, signature) in all {
            let definition = (Primitive::from_name(operation).map(Definition::Primitive))
                .or(Intrinsic::from_name(operation).map(Definition::Intrinsic))
                .filter(|_| self.modules[self.here.module].is_library)
                .ok_or_else(|| unsupported("foreign declarations", name.span))?;
            let global = self.name_global(name, definition)?;
            self.globals[global].signature = Some(signature);
        }
        Ok(())
    }

    fn name_values(&mut self, decls: &[Decl<'a>]) -> Outcome<()> {
        let values = self.sort_values(decls)?;
        if let Some(forced) = values.forced.first() {
            return Err(error("a top-level binding cannot be strict", forced.span));
        }
        for (binding, signature) in values.bindings {
            let global = self.name_global(binding.name, Definition::Value(binding))?;
            self.globals[global].signature = signature;
        }
        Ok(())
    }

    fn declare_fixities<'d>(&mut self, decls: impl Iterator<Item = &'d Decl<'a>>) -> Outcome<()>
    where
        'a: 'd,
    {
        for (name, fixity) in decls.flat_map(values::fixities) {
            let defined = &self.modules[self.here.module].defined;
            let (value, ty) = (defined.values.get(name.name), defined.types.get(name.name));
            if value.is_none() && ty.is_none() {
                return Err(values::lacks_binding("fixity declaration", name));
            }
            value
                .into_iter()
                .for_each(|&g| self.globals[g].fixity = fixity);
            ty.into_iter().for_each(|&t| self.tycons[t].fixity = fixity);
        }
        Ok(())
    }
}

pub fn defined_twice(name: Ident, earlier: Ident) -> Diagnostic {
    let mut spans = [earlier.span, name.span];
    spans.sort();
    error(format!("`{}` is defined twice", name.name), spans[1])
        .with_label(spans[0], "the first definition")
}

/// Refuses a row of binders in which a name is repeated.
pub fn require_distinct<'a>(names: impl IntoIterator<Item = Ident<'a>>) -> Outcome<()> {
    let mut seen = rustc_hash::FxHashMap::default();
    let repeat = |name: Ident<'a>| Some(defined_twice(name, seen.insert(name.name, name)?));
    names.into_iter().find_map(repeat).map_or(Ok(()), Err)
}
