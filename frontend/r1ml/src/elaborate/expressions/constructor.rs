//! Constructors as functions, and exceptions.

use sheer_core::{Builtin, Primitive};

use crate::ast::{self, Literal, Name};
use crate::elaborate::Elaborator;
use crate::elaborate::printers::Subject;
use crate::term::{Instance, Operation, Typed, is_defined};
use crate::types::{Binder, Effect, Origin, Shape, Type, find_case};

impl<'a> Elaborator<'a> {
    /// The function that the constructor `name` is, given the value of its field.
    pub fn constructor(&mut self, name: Name<'a>, field: Typed<'a>) -> Typed<'a> {
        let span = field.term.span;
        let mut before = Vec::new();
        let term = if field.term.is_projection() {
            field.term
        } else {
            self.types.share(field.term, &mut before)
        };
        let (kinds, body) = field.ty.under_implicit();
        let (operation, fields, result) = match body.shape {
            Shape::Constructors { ty, cases, .. }
                if let Some(case) = find_case(cases, name.text) =>
            {
                let operation = |instance| match is_defined(body) {
                    true => Operation::Construct(name.text, instance),
                    false => Operation::Inject(name.text, instance, term, body),
                };
                if !case.is_plain() {
                    let (instance, ty) = self.refining_constructor(name.text, field.ty);
                    let term = self.types.operation(
                        operation(Some(instance)),
                        case.fields.len(),
                        ty,
                        span,
                    );
                    return Typed {
                        term: self.types.let_in(&before, term),
                        ty,
                    };
                }
                (operation(None), case.fields, ty)
            }
            Shape::Exception(fields) if kinds.is_empty() => (
                Operation::Exception(term, self.types.payload(fields)),
                fields,
                self.types.builtin(Builtin::Exn),
            ),
            Shape::Error => return field,
            _ => {
                let focused = self.focus(field);
                return if focused.ty == field.ty {
                    self.erroneous(span)
                } else {
                    self.constructor(name, focused)
                };
            }
        };
        let mut ty = self.types.curried(fields, Effect::Pure, result);
        if !kinds.is_empty() {
            ty = self.types.make_named(
                Shape::Bind(Binder::Implicit, kinds, ty),
                field.ty.hint.get(),
            );
        }
        Typed {
            term: self.types.let_in(
                &before,
                self.types.operation(operation, fields.len(), ty, span),
            ),
            ty,
        }
    }

    /// The type of a constructor that hides or equates types, and the instance that it builds.
    fn refining_constructor(
        &mut self,
        name: &str,
        constructors: Type<'a>,
    ) -> (&'a Instance<'a>, Type<'a>) {
        let types = &mut self.types;
        let (parameters, body) = types.open(constructors, 0, Origin::Parameter);
        let (Shape::Constructors { ty, .. }, Some(case)) =
            (body.shape, find_case(body.cases(), name))
        else {
            unreachable!("the caller has found the case")
        };
        let payload = types.open_case(case, &[], 0, Origin::Parameter);
        let (refined, meanings) = payload.refined();
        let free = parameters.iter().filter(|it| !refined.contains(it));
        let variables: Vec<_> = free.chain(payload.hidden).copied().collect();
        let function = types.curried(&payload.fields, Effect::Pure, ty);
        let [arguments, hidden] = [parameters, payload.hidden].map(|some| types.variables(some));
        let arena = types.arena;
        let mut close = |binder, ty| {
            let ty = types.substitute(ty, &refined, &meanings);
            types.close(binder, &variables, ty)
        };
        let [arguments, hidden] = [arguments, hidden].map(|some| {
            &*arena.alloc_slice_fill_iter(some.iter().map(|&ty| close(Binder::Lambda, ty)))
        });
        (
            arena.alloc(Instance { arguments, hidden }),
            close(Binder::Implicit, function),
        )
    }

    pub fn exception(&mut self, constructor: ast::Constructor<'a>, declaration: bool) -> Typed<'a> {
        let Name { text, span } = constructor.name;
        let fields = self.constructor_fields(&constructor);
        if !declaration {
            self.perform(Effect::Impure, span);
        }
        let (payload, ty) = (
            self.types.payload(fields),
            self.types.make(Shape::Exception(fields)),
        );
        let name = self
            .types
            .literal(Literal::Text(text.as_bytes()), span)
            .term;
        let (primitive, operands) = if declaration || self.is_shown_untyped(fields) {
            (Primitive::Exception, vec![name])
        } else {
            let printer = self.printer_slot(Subject::Exception(text, fields), span);
            (Primitive::ExceptionWith, vec![name, printer.term])
        };
        let operation = Operation::Primitive(primitive);
        let term = self.types.call(operation, &[payload], &operands, ty, span);
        Typed { term, ty }
    }

    /// Whether a printer could say no more of these fields than the runtime does.
    fn is_shown_untyped(&mut self, fields: &[Type<'a>]) -> bool {
        fields.iter().all(|&field| {
            let head = self.types.settle(field).application();
            head.is_some_and(|(head, _)| {
                use Builtin::{Float, Int, Text};
                matches!(
                    head.origin,
                    Origin::Builtin(Int | Float | Text) | Origin::Parameter
                )
            })
        })
    }
}
