//! The printer for each shape of type.

use sheer_core::Builtin;
use sheer_source::with_stack;

use super::{Available, Writer};
use crate::primitives;
use crate::show::standalone;
use crate::term::Typed;
use crate::types::{Effect, Origin, Shape, Type, is_tuple};

impl<'a> Writer<'a, '_> {
    /// A variable that holds the printer for `ty`.
    pub(super) fn printer(&mut self, ty: Type<'a>, available: &mut Available<'a>) -> Typed<'a> {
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
            _ if let Some(family) = self.family(ty) => {
                return self.data_instance(family, ty, available);
            }
            (_, Some((head, arguments))) => match head.origin {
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
                let name = primitives::of_type(builtin, "to_text")?.name();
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
                let mut document = this.document(field, available);
                if !is_tuple {
                    let label = this.text(&standalone(label));
                    document = this.call("field", &[label, document]);
                }
                documents.push(document);
            }
            let documents = this.list(&documents);
            this.call(if is_tuple { "tuple" } else { "record" }, &[documents])
        })
    }
}
