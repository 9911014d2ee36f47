//! Prints record types as signatures.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Key, Segment, is_application, standalone};
use super::{Alias, Precedence, Printer, Variance};
use crate::types::{Case, Field, Label, Origin, Shape, Type, TypeVariable, in_written_order};

/// The most that a signature puts between two braces on one line.
const WIDEST_RECORD: usize = 80;

impl<'a> Printer<'a, '_> {
    /// The declarations that a file of type `ty` matches, one to a line, or else the name of one that
    /// is too long to print.
    pub fn signature(
        &mut self,
        ty: Type<'a>,
        aliases: Vec<Alias<'a>>,
        values: FxHashMap<Label<'a>, String>,
    ) -> Result<String, &'a str> {
        let ty = self.types.settle(ty);
        let Shape::Record(fields) = ty.shape else {
            return Ok(String::new());
        };
        (self.indent, self.values) = (Some(0), values);
        self.enter_file();
        for Alias {
            name,
            written,
            is_import,
        } in aliases
        {
            if let Some(module) = ty.field(Label::value(name)).filter(|_| is_import) {
                self.learn(name, module);
            }
            self.aliases.insert(name, written);
        }
        let (mut named, mut applied) = (FxHashSet::default(), FxHashSet::default());
        named.extend(self.results.keys().copied());
        for (key, path) in &self.names {
            match *key {
                Key::Constructor(variable, _) if is_application(path) => applied.extend([variable]),
                Key::Constructor(variable, _) => named.extend([variable]),
                Key::Abbreviation(_) => {}
            }
        }
        let mut own = self.types.free_variables(ty, 0);
        own.retain(|variable| {
            !matches!(variable.origin, Origin::Builtin(_)) && !named.contains(variable)
        });
        self.declare(&own, ty);
        own.retain(|variable| !applied.contains(variable));
        self.declare_hidden(&own);
        self.enclosing(ty, |this| this.declarations(fields));
        let text = std::mem::take(&mut self.text);
        let lines = text.strip_prefix('\n').map(|lines| format!("{lines}\n"));
        self.overlong.map_or(Ok(lines.unwrap_or_default()), Err)
    }

    /// Declares the types that the file's own types mention and no path leads to.
    fn declare_hidden(&mut self, variables: &[TypeVariable<'a>]) {
        let hidden: Vec<_> = variables
            .iter()
            .filter(|variable| !self.declared.contains(variable))
            .collect();
        for (variable, index) in hidden.into_iter().zip(1..) {
            let name = self.types.arena.alloc_str(&format!("hidden{index}"));
            variable.name.set(name);
            self.push(&format!(
                "\ntype {name}{};",
                " _".repeat(variable.kind.0.len())
            ));
        }
    }

    pub(super) fn record(&mut self, ty: Type<'a>, fields: &[Field<'a>]) {
        let outer = self.indent;
        let is_module = fields
            .iter()
            .any(|field| field.ty.summary.holds_types || field.ty.summary.polymorphic);
        let is_long = is_module && fields.len() > 1 || fields.len() > 6;
        let start = self.text.len();
        self.indent = outer.map(|indent| indent + 2);
        self.push("{");
        self.enclosing(ty, |this| this.declarations(fields));
        self.indent = outer;
        let lines = self.text[start + 1..].lines().skip(1);
        let line = lines.map(str::trim).collect::<Vec<_>>().join(" ");
        // A record inside this one that took several lines has left a space after its brace.
        let overflows = line.len() > WIDEST_RECORD || line.contains("{ ");
        if outer.is_some() && (is_long || overflows) {
            self.new_line();
        } else {
            self.text
                .replace_range(start + 1.., line.trim_end_matches(';'));
        }
        self.push("}");
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text
            .extend(std::iter::repeat_n(' ', self.indent.unwrap_or(0)));
    }

    pub(super) fn declarations(&mut self, fields: &[Field<'a>]) {
        // A data type's constructors are printed with the field that names it.
        let mut data: FxHashMap<_, _> = fields
            .iter()
            .filter_map(|field| Some((data_head(field.ty)?, field.ty)))
            .collect();
        for field in in_written_order(fields) {
            let definition = self.type_definition(field.ty);
            let head = definition
                .as_ref()
                .and_then(|(_, ty)| ty.application())
                .map(|(variable, _)| variable);
            let constructors = head
                .or(data_head(field.ty))
                .and_then(|head| data.remove(&head));
            if constructors.is_none() && data_head(field.ty).is_some() {
                continue;
            }
            if self.indent == Some(0) {
                self.line_start = self.text.len();
            }
            self.new_line();
            if self.is_full() {
                return self.push("...");
            }
            let (name, outer) = (field.label.text, self.parameters.len());
            if let Some(record) = self.records.last_mut() {
                record.blind =
                    (constructors.is_none() && !field.label.is_constructor).then_some(name);
            }
            if let Some(written) = self
                .aliases
                .get(name)
                .filter(|_| self.here.is_empty() && !field.label.is_constructor)
            {
                self.text += &format!("{} = {written};", standalone(name));
                self.learn(name, field.ty);
                continue;
            }
            self.at(Segment::Field(name), |this| {
                match (constructors, &definition, field.ty.shape) {
                    (Some(constructors), ..) if head.is_none() && this.indent.is_some() => {
                        this.included_data(constructors)
                    }
                    (Some(constructors), ..) => this.data(head.and(Some(name)), constructors),
                    (_, Some((parameters, ty)), _) => this.type_declaration(name, parameters, *ty),
                    (.., Shape::Exception(fields)) => {
                        this.constructor(&format!("exception {name}"), fields)
                    }
                    _ => this.value_declaration(name, field.ty),
                }
                if this.indent.is_some() {
                    this.learn_here(field.ty);
                }
            });
            self.parameters.truncate(outer);
            if let (Some(0), Some(value)) = (self.indent, self.values.get(&field.label)) {
                self.text += &format!(" = {value}");
            }
            self.push(";");
            if self.indent == Some(0) && self.is_full() {
                self.overlong = Some(name);
                return;
            }
        }
    }

    fn heading(&mut self, keyword: &str, name: &str, parameters: &[TypeVariable<'a>]) {
        self.push(&format!("{keyword} {}", standalone(name)));
        for parameter in self.name_parameters(parameters) {
            self.push(&format!(" {parameter}"));
        }
    }

    fn type_declaration(&mut self, name: &str, parameters: &[TypeVariable<'a>], ty: Type<'a>) {
        self.heading("type", name, parameters);
        let depth = self.here.len();
        self.here.extend(parameters.iter().map(|_| Segment::Apply));
        // To leave a type abstract says less of the file, but nothing that is false.
        let may_forget = self.indent.is_some() && self.variance == Variance::Covariant;
        let is_abstract = self.is_declared_here(ty) || may_forget && self.is_nameless(ty);
        if !is_abstract {
            self.push(" = ");
            // The name being defined is no way to say what it stands for.
            let own = self.here.get(..depth).map(<[_]>::to_vec);
            let hidden = self
                .names
                .remove(&Key::Abbreviation(ty))
                .filter(|path| Some(path) != own.as_ref());
            self.names
                .extend(hidden.map(|path| (Key::Abbreviation(ty), path)));
            self.invariant(ty, Precedence::Arrow);
        }
        self.here.truncate(depth);
    }

    fn value_declaration(&mut self, name: &str, mut ty: Type<'a>) {
        self.push(&standalone(name));
        while let ([_, ..], _) = ty.under_implicit() {
            let variables;
            (variables, ty) = self.types.open(ty, 0, Origin::Parameter);
            self.implicit_parameters(variables, [" ", ""]);
        }
        self.push(" : ");
        self.ty(ty, Precedence::Arrow);
    }

    pub(super) fn data(&mut self, name: Option<&str>, constructors: Type<'a>) {
        let (parameters, body) = self.types.open(constructors, 0, Origin::Parameter);
        let own = data_head(body).map_or("t", |variable| variable.name.get());
        self.heading("data", name.unwrap_or(own), parameters);
        let mut cases = body.cases().to_vec();
        cases.sort_by_key(|case| case.position);
        for (index, case) in cases.into_iter().enumerate() {
            self.push(if index == 0 { " = " } else { " | " });
            if self.is_full() {
                return self.push("...");
            }
            match body.shape {
                Shape::Constructors { ty, .. } if !case.is_plain() => {
                    self.refining_constructor(&case, ty, name.unwrap_or(own), parameters.len())
                }
                _ => self.constructor(case.name, case.fields),
            }
        }
    }

    /// The constructors of a data type whose name has been overridden.
    fn included_data(&mut self, constructors: Type<'a>) {
        let outer = self.parameters.len();
        self.push("include {");
        self.data(None, constructors);
        self.parameters.truncate(outer);
        let (parameters, body) = self.types.open(constructors, 0, Origin::Parameter);
        if let Shape::Constructors { ty, .. } = body.shape {
            self.heading(
                "} where (type",
                data_head(body).map_or("t", |it| it.name.get()),
                parameters,
            );
            self.push(" = ");
            self.invariant(ty, Precedence::Arrow);
            self.push(")");
        }
    }

    /// A case of `instance` that hides or equates types. The data type has this `name` and `count` parameters.
    fn refining_constructor(
        &mut self,
        case: &Case<'a>,
        instance: Type<'a>,
        name: &str,
        count: usize,
    ) {
        let (payload, outer) = (
            self.types.open_case(case, &[], 0, Origin::Parameter),
            self.parameters.len(),
        );
        self.push(case.name);
        self.implicit_parameters(payload.hidden, [" ", ""]);
        let (refined, meanings) = payload.refined();
        let mut separator = " : ";
        for (index, &ty) in payload.fields.iter().chain([&instance]).enumerate() {
            self.push(std::mem::replace(&mut separator, " -> "));
            let ty = self.types.substitute(ty, &refined, &meanings);
            match (ty.application(), index == payload.fields.len()) {
                // The result is the type that is being declared, whatever else that is called.
                (Some((_, arguments)), true) if count <= arguments.len() => {
                    self.constructor(name, &arguments[arguments.len() - count..])
                }
                _ => self.invariant(ty, Precedence::Application),
            }
        }
        self.parameters.truncate(outer);
    }

    pub(super) fn constructor(&mut self, name: &str, fields: &[Type<'a>]) {
        self.push(name);
        for &field in fields {
            self.push(" ");
            self.varying(Variance::Invariant, |this| {
                this.anonymous(field, Precedence::Atom)
            });
        }
    }
}

/// The data type that `ty` is the type of the constructors of.
pub(super) fn data_head(ty: Type<'_>) -> Option<TypeVariable<'_>> {
    match ty.under_implicit().1.shape {
        Shape::Constructors { ty, .. } => Some(ty.application()?.0),
        _ => None,
    }
}
