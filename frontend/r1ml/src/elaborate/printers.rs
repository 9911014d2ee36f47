//! Writes the function that shows the values of a type, once inference has found every type.
//!
//! A printer turns a value into a document, which the library's `show.r1ml` lays out. A data type
//! has one printer, which takes those of its parameters:
//!
//! ```text
//! data box a = Full a     gives     fun [a] (print : a -> doc) (Full x) => Show.apply "Full" [print x]
//! ```

use rustc_hash::FxHashMap;
use sheer_core::Builtin;
use sheer_source::{Span, with_stack};

use super::Elaborator;
use crate::ast::Literal;
use crate::show::standalone;
use crate::symbols::Context;
use crate::term::{Branch, Definition, Form, Refinement, Term, Typed, Variable};
use crate::types::{
    Binder, Case, Effect, Head, Level, Origin, Shape, Type, TypeVariable, in_written_order,
    is_tuple,
};

const LIBRARY: &str = "show.r1ml";
/// A level at which every type variable is in scope.
const INNERMOST: Level = Level::MAX / 2;

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Value(Type<'a>),
    /// The payload of the exception with this name and these fields.
    Exception(&'a str, &'a [Type<'a>]),
}

/// The printers that a program needs.
#[derive(Default)]
pub struct Printers<'a> {
    /// Each is a function to text.
    slots: Vec<(Subject<'a>, Term<'a>)>,
    /// Those of the data types that are in scope everywhere.
    shared: FxHashMap<TypeVariable<'a>, Variable<'a>>,
}

/// The printers that are in scope at one place.
#[derive(Clone, Default)]
struct Available<'a> {
    known: FxHashMap<Type<'a>, Typed<'a>>,
    bindings: Vec<(Variable<'a>, Term<'a>)>,
}

/// Writes the printers for one slot.
struct Writer<'a, 'e> {
    elaborator: &'e mut Elaborator<'a>,
    document: Type<'a>,
    span: Span,
    /// Those of the data types that are made anew by each call of a function.
    local: FxHashMap<TypeVariable<'a>, Variable<'a>>,
    definitions: Vec<Definition<'a>>,
    /// A type variable whose values cannot be shown.
    opaque: Option<&'a str>,
}

impl<'a> Elaborator<'a> {
    /// A function from the subject to text.
    pub fn printer_slot(&mut self, subject: Subject<'a>, span: Span) -> Typed<'a> {
        let domain = match subject {
            Subject::Value(ty) => ty,
            Subject::Exception(_, fields) => self.types.payload(fields),
        };
        let term = self
            .types
            .term(span, Form::Let(&[], self.types.unit_term(span)));
        self.printers.slots.push((subject, term));
        let text = self.types.builtin(Builtin::Text);
        let ty = self.types.arrow(domain, Effect::Impure, text);
        Typed { term, ty }
    }

    pub fn write_printers(&mut self) {
        while let Some((subject, slot)) = self.printers.slots.pop()
            && !self.diagnostics.has_errors()
        {
            let context = Context {
                level: INNERMOST,
                ..self.library_context()
            };
            let term = self.within(context, |this| {
                let document = this.library_value(LIBRARY, "doc", slot.span);
                let mut writer = Writer {
                    document: this.denotation(document, slot.span),
                    span: slot.span,
                    elaborator: this,
                    local: FxHashMap::default(),
                    definitions: Vec::new(),
                    opaque: None,
                };
                writer.slot(subject)
            });
            slot.form.set(Form::Let(&[], term));
        }
    }
}

impl<'a> Writer<'a, '_> {
    fn slot(&mut self, subject: Subject<'a>) -> Term<'a> {
        let domain = match subject {
            Subject::Value(ty) => ty,
            Subject::Exception(_, fields) => self.elaborator.types.payload(fields),
        };
        let function = self.function(domain, Available::default(), |this, value, available| {
            let document = match subject {
                Subject::Value(_) => this.document(value, available),
                Subject::Exception(name, [_]) => this.application(name, &[value], available),
                Subject::Exception(name, _) => {
                    let fields = this.fields(value).into_iter().map(|field| field.1);
                    this.application(name, &fields.collect::<Vec<_>>(), available)
                }
            };
            this.call("render", &[document])
        });
        if let (Subject::Value(_), Some(name)) = (subject, self.opaque) {
            self.elaborator.lints.opaque_type(name, self.span);
        }
        self.elaborator
            .types
            .block(&self.definitions, function.term)
    }

    fn call(&mut self, helper: &'a str, arguments: &[Typed<'a>]) -> Typed<'a> {
        let function = self.elaborator.library_value(LIBRARY, helper, self.span);
        let apply = |function, &argument| {
            self.elaborator
                .apply_to_value(function, argument, self.span)
        };
        arguments.iter().fold(function, apply)
    }

    fn text(&mut self, text: &str) -> Typed<'a> {
        let types = &mut self.elaborator.types;
        types.literal(Literal::Text(types.slice(text.as_bytes())), self.span)
    }

    fn list(&mut self, documents: &[Typed<'a>]) -> Typed<'a> {
        let types = &mut self.elaborator.types;
        let terms: Vec<_> = documents.iter().map(|document| document.term).collect();
        let ty = types.list_type(self.document);
        let term = types.term(self.span, Form::List(types.slice(&terms), None, ty));
        Typed { term, ty }
    }

    /// `fun (value : domain) => body`, with the printers that the body adds to those `available`.
    fn function(
        &mut self,
        domain: Type<'a>,
        mut available: Available<'a>,
        body: impl FnOnce(&mut Self, Typed<'a>, &mut Available<'a>) -> Typed<'a>,
    ) -> Typed<'a> {
        let (parameter, term) = self.elaborator.types.local(" value", self.span);
        let body = body(self, Typed { term, ty: domain }, &mut available);
        let body = Typed {
            term: self.elaborator.types.let_in(&available.bindings, body.term),
            ..body
        };
        self.lambda(parameter, domain, Effect::Impure, body)
    }

    fn lambda(
        &mut self,
        parameter: Variable<'a>,
        domain: Type<'a>,
        effect: Effect,
        body: Typed<'a>,
    ) -> Typed<'a> {
        let types = &mut self.elaborator.types;
        Typed {
            term: types.term(
                self.span,
                Form::Lambda(parameter, domain, effect, body.term),
            ),
            ty: types.arrow(domain, effect, body.ty),
        }
    }

    fn document(&mut self, value: Typed<'a>, available: &mut Available<'a>) -> Typed<'a> {
        let printer = self.printer(value.ty, available);
        let term = self
            .elaborator
            .types
            .term(self.span, Form::Apply(printer.term, value.term));
        Typed {
            term,
            ty: self.document,
        }
    }

    fn application(
        &mut self,
        name: &str,
        fields: &[Typed<'a>],
        available: &mut Available<'a>,
    ) -> Typed<'a> {
        let documents: Vec<_> = fields
            .iter()
            .map(|&field| self.document(field, available))
            .collect();
        let arguments = [self.text(name), self.list(&documents)];
        self.call("apply", &arguments)
    }

    fn fields(&mut self, record: Typed<'a>) -> Vec<(&'a str, Typed<'a>)> {
        let fields = in_written_order(record.ty.fields()).into_iter();
        let select = |label| self.elaborator.types.select(record.term, label, self.span);
        fields
            .map(|field| {
                (
                    field.label.text,
                    Typed {
                        term: select(field.label),
                        ty: field.ty,
                    },
                )
            })
            .collect()
    }

    /// A variable that holds the printer for `ty`.
    fn printer(&mut self, ty: Type<'a>, available: &mut Available<'a>) -> Typed<'a> {
        let ty = self.elaborator.types.settle(ty);
        if let Some(&known) = available.known.get(&ty) {
            return known;
        }
        let printer = with_stack(|| self.new_printer(ty, available));
        let wanted = self
            .elaborator
            .types
            .arrow(ty, Effect::Impure, self.document);
        let (variable, term) = self.elaborator.types.local(" print", self.span);
        available
            .bindings
            .push((variable, self.elaborator.fit(printer, wanted, self.span)));
        *available
            .known
            .entry(ty)
            .or_insert(Typed { term, ty: wanted })
    }

    fn new_printer(&mut self, ty: Type<'a>, available: &mut Available<'a>) -> Typed<'a> {
        let list = self.elaborator.types.list_element(ty);
        let (helper, argument) = match (ty.shape, ty.application()) {
            _ if let Some(element) = list => ("ofList", self.printer(element, available)),
            (Shape::Record(_), _) => return self.record(ty, available),
            (Shape::Arrow(..), _) => ("opaque", self.text("<fun>")),
            (Shape::Singleton(_), _) => ("opaque", self.text("<type>")),
            (_, Some((head, arguments))) => match head.origin {
                Origin::Data(_) if !self.elaborator.data[&head].cases.is_empty() => {
                    return self.data_instance(head, arguments, available);
                }
                Origin::Builtin(Builtin::Array) => {
                    ("ofArray", self.printer(arguments[0], available))
                }
                Origin::Builtin(Builtin::Ref) => ("ofRef", self.printer(arguments[0], available)),
                Origin::Builtin(builtin) if let Some(printer) = self.builtin(builtin) => {
                    return printer;
                }
                origin => {
                    self.opaque = self
                        .opaque
                        .or((origin == Origin::Parameter).then(|| head.name.get()));
                    ("opaque", self.text("<abstract>"))
                }
            },
            _ => ("opaque", self.text("<abstract>")),
        };
        self.call(helper, &[argument])
    }

    fn builtin(&mut self, builtin: Builtin) -> Option<Typed<'a>> {
        let helper = match builtin {
            Builtin::Bool => "ofBool",
            Builtin::Char => "ofChar",
            Builtin::Text => "ofText",
            Builtin::Bytes => "ofBytes",
            Builtin::Exn => "ofException",
            _ => {
                let name = format!("{}_to_text", builtin.name().to_lowercase());
                let name = sheer_core::Primitive::from_name(&name)?.name();
                let to_text = self.elaborator.primitive(name, self.span);
                return Some(self.call("ofNumber", &[to_text]));
            }
        };
        Some(self.call(helper, &[]))
    }

    fn record(&mut self, ty: Type<'a>, available: &mut Available<'a>) -> Typed<'a> {
        self.function(ty, Available::default(), |this, record, _| {
            let is_tuple = is_tuple(ty.fields());
            let mut documents = Vec::new();
            for (label, field) in this.fields(record) {
                let arguments = [
                    this.text(&standalone(label)),
                    this.document(field, available),
                ];
                documents.push(if is_tuple {
                    arguments[1]
                } else {
                    this.call("field", &arguments)
                });
            }
            let documents = this.list(&documents);
            this.call(if is_tuple { "tuple" } else { "record" }, &[documents])
        })
    }

    fn data_instance(
        &mut self,
        data: TypeVariable<'a>,
        arguments: &'a [Type<'a>],
        available: &mut Available<'a>,
    ) -> Typed<'a> {
        let printer = Form::Variable(self.data_printer(data));
        let mut term = self.elaborator.types.term(self.span, printer);
        if !arguments.is_empty() {
            term = self
                .elaborator
                .types
                .term(self.span, Form::TypeApply(term, arguments));
        }
        for (&argument, _) in arguments
            .iter()
            .zip(self.shown_parameters(data))
            .filter(|it| it.1)
        {
            let printer = self.printer(argument, available);
            term = self
                .elaborator
                .types
                .term(self.span, Form::Apply(term, printer.term));
        }
        let types = &mut self.elaborator.types;
        let instance = types.make(Shape::Apply(Head::Free(data), arguments));
        Typed {
            term,
            ty: types.arrow(instance, Effect::Impure, self.document),
        }
    }

    /// Whether each parameter is a type that a field mentions.
    fn shown_parameters(&mut self, data: TypeVariable<'a>) -> Vec<bool> {
        let definition = self.elaborator.data[&data];
        let fields = definition.cases.iter().flat_map(|case| case.fields);
        let mentioned: Vec<_> = fields
            .flat_map(|&ty| self.elaborator.types.free_variables(ty, 0))
            .collect();
        let is_shown = |it: &TypeVariable<'a>| it.kind.0.is_empty() && mentioned.contains(it);
        definition.parameters.iter().map(is_shown).collect()
    }

    fn data_printer(&mut self, data: TypeVariable<'a>) -> Variable<'a> {
        let (is_shared, name) = (
            data.level.get() == 0,
            self.elaborator.types.local(" print", self.span).0,
        );
        let known = if is_shared {
            &mut self.elaborator.printers.shared
        } else {
            &mut self.local
        };
        let variable = *known.entry(data).or_insert(name);
        if variable == name {
            let opaque = self.opaque;
            let Typed { term, ty } = self.data_function(data);
            let home = if is_shared {
                &mut self.elaborator.program.library
            } else {
                &mut self.definitions
            };
            home.push(Definition {
                variable,
                ty,
                term,
                span: self.span,
                optional: true,
                movable: false,
            });
            self.opaque = opaque;
        }
        variable
    }

    fn data_function(&mut self, data: TypeVariable<'a>) -> Typed<'a> {
        let (definition, shown) = (self.elaborator.data[&data], self.shown_parameters(data));
        let types = &mut self.elaborator.types;
        let constructor = types.variable(data);
        let (variables, instance) = types.open(constructor, 0, Origin::Parameter);
        let (arguments, mut available, mut parameters) =
            (types.variables(variables), Available::default(), Vec::new());
        for (&argument, _) in arguments.iter().zip(shown).filter(|it| it.1) {
            let (parameter, term) = types.local(" print", self.span);
            let ty = types.arrow(argument, Effect::Impure, self.document);
            available.known.insert(argument, Typed { term, ty });
            parameters.push((parameter, ty));
        }
        let mut function = self.function(instance, Available::default(), |this, value, _| {
            let branch =
                |case| this.branch(case, definition.parameters, arguments, available.clone());
            let branches: Vec<_> = definition.cases.iter().map(branch).collect();
            let types = &this.elaborator.types;
            let scrutinee = types.term(this.span, Form::Unroll(value.term));
            let term = types.term(
                this.span,
                Form::Case(scrutinee, types.slice(&branches), None),
            );
            Typed {
                term,
                ty: this.document,
            }
        });
        for (parameter, ty) in parameters.into_iter().rev() {
            function = self.lambda(parameter, ty, Effect::Pure, function);
        }
        let types = &mut self.elaborator.types;
        Typed {
            term: types.type_lambda(variables, function.term),
            ty: types.close(Binder::Implicit, variables, function.ty),
        }
    }

    fn branch(
        &mut self,
        case: &Case<'a>,
        parameters: &[TypeVariable<'a>],
        arguments: &[Type<'a>],
        mut available: Available<'a>,
    ) -> Branch<'a> {
        let types = &mut self.elaborator.types;
        let payload = types.open_case(case, &[], 0, Origin::Hidden(self.span));
        let field = |ty| {
            let (variable, term) = types.local(" field", self.span);
            (
                variable,
                Typed {
                    term,
                    ty: types.substitute(ty, parameters, arguments),
                },
            )
        };
        let (variables, fields): (Vec<_>, Vec<_>) = payload.fields.into_iter().map(field).unzip();
        let document = self.application(case.name, &fields, &mut available);
        Branch {
            constructor: case.name,
            refinement: Refinement {
                hidden: payload.hidden,
                equalities: payload.equalities.len(),
                givens: &[],
            },
            fields: self.elaborator.types.slice(&variables),
            body: self
                .elaborator
                .types
                .let_in(&available.bindings, document.term),
        }
    }
}
