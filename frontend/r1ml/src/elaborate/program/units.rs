//! Imports of units in other languages, each of which is a module here.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, Interface, Purity, TypeNode};
use sheer_source::{Diagnostic, File, Span, with_stack};

use crate::elaborate::Elaborator;
use crate::term::{Form, Linkage, Term, Typed};
use crate::types::{
    Binder, Effect, Kind, Label, Origin, Shape, Type, TypeVariable, Types, in_written_order,
};

#[derive(Default)]
pub struct Units<'a> {
    pub linkage: Linkage<'a>,
    modules: FxHashMap<core::Var, Typed<'a>>,
    /// What stands here for each of Core's declared types and type variables.
    heads: FxHashMap<core::Type, TypeVariable<'a>>,
}

type Members<'a> = Vec<(&'a str, Type<'a>)>;

impl<'a> Elaborator<'a> {
    /// The module that `importer` calls `path`, if that is in another language.
    pub fn import_unit(&mut self, importer: File, path: &str, span: Span) -> Option<Typed<'a>> {
        let (interface, program) = match self.files.unit(importer, path)? {
            Ok(unit) => unit,
            Err(error) => return Some(self.fail(error.with_label(span, "it is imported here"))),
        };
        if let Some(&Typed { term, ty }) = self.program.foreign.modules.get(&interface.var) {
            let term = self.types.copy(term, span);
            return Some(Typed { term, ty });
        }
        let mut reader = Reader {
            types: &mut self.types,
            units: &mut self.program.foreign,
            program,
            span,
        };
        let module = match reader.interface(&interface) {
            Ok((record, types)) => {
                let (variable, term) = self.types.local("unit", span);
                let linkage = &mut self.program.foreign.linkage;
                linkage.variables.insert(variable, interface.var);
                self.with_type_members(term, record, &types, span)
            }
            Err(error) => self.fail(error),
        };
        self.program.foreign.modules.insert(interface.var, module);
        Some(module)
    }

    /// A record as a module, with the `types` among its members and those of its fields.
    fn with_type_members(
        &mut self,
        record: Term<'a>,
        ty: Type<'a>,
        types: &[(&'a str, Type<'a>)],
        span: Span,
    ) -> Typed<'a> {
        let Shape::Record(fields) = ty.shape else {
            return Typed { term: record, ty };
        };
        let mut members = Vec::new();
        // For each name of a type or of a module with types, those inside it.
        let mut inside: FxHashMap<&str, Members> = FxHashMap::default();
        for &(path, constructor) in types {
            match path.split_once('.') {
                Some((module, rest)) => inside.entry(module).or_default().push((rest, constructor)),
                None => {
                    inside.entry(path).or_default();
                    members.push((Label::value(path), self.type_function(constructor, span)));
                }
            }
        }
        members.retain(|member| inside[member.0.text].is_empty());
        for field in in_written_order(fields) {
            let (term, ty) = (self.types.select(record, field.label, span), field.ty);
            match inside.get(field.label.text).map(Vec::as_slice) {
                None => members.push((field.label, Typed { term, ty })),
                Some([]) => {}
                Some(types) => {
                    members.push((field.label, self.with_type_members(term, ty, types, span)))
                }
            }
        }
        let ty = self.types.record(members.iter().map(|it| (it.0, it.1.ty)));
        let path = |term| self.types.term(span, Form::Path(term));
        let mut paths: Vec<_> = members.iter().map(|it| (it.0, path(it.1.term))).collect();
        paths.sort_unstable_by_key(|field| field.0);
        let term = self
            .types
            .term(span, Form::Module(self.types.slice(&paths)));
        Typed { term, ty }
    }
}

/// Reads Core's types as semantic types. Its errors are the parts that have no counterpart.
struct Reader<'r, 'a> {
    types: &'r mut Types<'a>,
    units: &'r mut Units<'a>,
    program: &'r mut core::Program,
    span: Span,
}

type Read<T> = Result<T, core::Type>;

impl<'a> Reader<'_, 'a> {
    /// The type of a unit's record, and the types that it names.
    fn interface(&mut self, interface: &Interface) -> Result<(Type<'a>, Members<'a>), Diagnostic> {
        let (arena, values) = (self.types.arena, self.fields(interface.record));
        let types = interface.types.iter();
        let types = types
            .map(|(name, ty)| (&*arena.alloc_str(name), *ty))
            .collect();
        let mut members = |named: Vec<(&'a str, core::Type)>| {
            let member = |(name, ty)| match self.ty(ty) {
                Ok(ty) => Ok((name, ty)),
                Err(part) => Err(self.cannot_cross(name, ty, part)),
            };
            named
                .into_iter()
                .map(member)
                .collect::<Result<Members, _>>()
        };
        let (types, values) = (members(types)?, members(values)?);
        let values = values.into_iter().map(|it| (Label::value(it.0), it.1));
        Ok((self.types.record(values), types))
    }

    fn cannot_cross(&self, name: &str, ty: core::Type, part: core::Type) -> Diagnostic {
        let [ty, part] = self.program.show_types([ty, part]);
        Diagnostic::error(format!(
            "`{name}` cannot cross into R1ML, which has no type like `{part}`"
        ))
        .with_label(self.span, "it is imported here")
        .with_note(format!("it is exported as `{ty}`"))
        .with_hint("export an abstract type in its place, with functions on it")
    }

    /// The fields of a record type, with those of a tuple in their order.
    fn fields(&self, record: core::Type) -> Vec<(&'a str, core::Type)> {
        let TypeNode::Record(fields) = &self.program.types[record] else {
            return Vec::new();
        };
        let text = |name| &*self.types.arena.alloc_str(&self.program.names[name]);
        let mut fields: Vec<_> = fields.iter().map(|&(name, ty)| (text(name), ty)).collect();
        fields.sort_by_key(|&(text, _)| {
            (Label::value(text).is_position().then_some(text.len()), text)
        });
        fields
    }

    fn ty(&mut self, ty: core::Type) -> Read<Type<'a>> {
        with_stack(|| match self.program.types[ty] {
            TypeNode::Builtin(builtin) => Ok(self.types.builtin(builtin)),
            TypeNode::Var(_) | TypeNode::Data(_) => self.head(ty).map(|it| self.types.variable(it)),
            TypeNode::Apply(..) => {
                let (head, arguments) = self.program.types.spine(ty);
                let head = self.ty(head)?;
                let arguments: Read<Vec<_>> = arguments.iter().map(|&it| self.small(it)).collect();
                Ok(self.types.apply(head, &arguments?))
            }
            TypeNode::Arrow(purity, param, result) => {
                let effect = match purity {
                    Purity::Pure => Effect::Pure,
                    Purity::Impure => Effect::Impure,
                };
                let (param, result) = (self.ty(param)?, self.ty(result)?);
                Ok(self.types.arrow(param, effect, result))
            }
            TypeNode::Record(_) => {
                let fields = self.fields(ty).into_iter();
                let fields = fields.map(|(text, ty)| Ok((Label::value(text), self.ty(ty)?)));
                let fields: Vec<_> = fields.collect::<Read<_>>()?;
                Ok(self.types.record(fields))
            }
            TypeNode::Forall(..) => self.binder(Binder::Implicit, ty),
            TypeNode::Lambda(..) => self.binder(Binder::Lambda, ty),
            _ => {
                let element = self.program.list_element(ty).ok_or(ty)?;
                self.small(element).map(|it| self.types.list_type(it))
            }
        })
    }

    /// The argument of a type constructor.
    fn small(&mut self, ty: core::Type) -> Read<Type<'a>> {
        Some(self.ty(ty)?).filter(|it| !it.summary.large).ok_or(ty)
    }

    /// A run of `forall`s or of `fun`s, over ordinary types.
    fn binder(&mut self, binder: Binder, ty: core::Type) -> Read<Type<'a>> {
        let (mut body, mut variables) = (ty, Vec::new());
        while let TypeNode::Forall(..) | TypeNode::Lambda(..) = self.program.types[body]
            && matches!(self.program.types[body], TypeNode::Lambda(..))
                == (binder == Binder::Lambda)
        {
            let var = self.program.fresh_type_var("a", core::Kind::TYPE);
            let var = self.program.types.var(var);
            let variable = self.types.fresh("a", Kind::default(), 0, Origin::Parameter);
            self.units.heads.insert(var, variable);
            variables.push(variable);
            body = self.program.types.instantiate(body, &[var]).ok_or(ty)?;
        }
        // A type is η-long here, so a `fun` must take all its arguments.
        if self.program.types.kind_of(body) != Some(core::Kind::TYPE) {
            return Err(ty);
        }
        let body = self.ty(body)?;
        Ok(self.types.close(binder, &variables, body))
    }

    /// A declared or an abstract type, which is opaque here.
    fn head(&mut self, ty: core::Type) -> Read<TypeVariable<'a>> {
        if let Some(&variable) = self.units.heads.get(&ty) {
            return Ok(variable);
        }
        let (types, mut arity) = (&self.program.types, 0);
        let mut kind = types.kind_of(ty).ok_or(ty)?;
        while let Some((param, result)) = types.split_kind(kind) {
            (kind, arity) = (
                (param == core::Kind::TYPE).then_some(result).ok_or(ty)?,
                arity + 1,
            );
        }
        let name = match types[ty] {
            TypeNode::Data(data) => self.program[data].name,
            TypeNode::Var(var) => types.var_name(var),
            _ => return Err(ty),
        };
        let name = self.types.arena.alloc_str(&self.program.names[name]);
        let kind = self.types.simple_kind(arity);
        let variable = self.types.fresh(name, kind, 0, Origin::Sealed(self.span));
        self.units.heads.insert(ty, variable);
        self.units.linkage.types.insert(variable, ty);
        Ok(variable)
    }
}
