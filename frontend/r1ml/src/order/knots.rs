//! Lets a module of functions be passed on before it is evaluated. It is η-expanded, and so is read
//! only when one of them is called:
//!
//! ```text
//! A : S = Front B;  B : S = Back A      becomes      A = Front {f = fun x => B.f x};  B = Back A
//! ```

use sheer_source::with_stack;

use super::Graph;
use crate::term::{Form, Term};
use crate::types::{Binder, Shape, Type, Types};

impl<'a> Graph<'a> {
    /// Says whether there were any.
    pub fn tie_knots(&mut self, types: &mut Types<'a>) -> bool {
        let mut has_tied = false;
        for (index, ..) in self.early_readers() {
            for (reader, at) in self.certain_reads(index) {
                let read = &mut self.reads[reader][at];
                let module = types.settle(self.definitions[read.target].ty);
                if read.target >= index
                    && !read.is_called
                    && !module.fields().is_empty()
                    && let Some(ty) =
                        type_of(read.path, module, types).filter(|&ty| holds_only_functions(ty))
                {
                    let path = types.copy(read.path, read.path.span);
                    read.path.form.set(Form::Forwarded(path, ty));
                    (read.depth.functions, has_tied) = (read.depth.functions + 1, true);
                }
            }
        }
        has_tied
    }
}

/// The type of `path`, which starts at a variable of type `module`.
fn type_of<'a>(path: Term<'a>, module: Type<'a>, types: &mut Types<'a>) -> Option<Type<'a>> {
    match path.form.get() {
        Form::Convert { to, .. } => Some(types.settle(to)),
        Form::Select(record, label) => type_of(record, module, types)?.field(label),
        Form::Path(inner) | Form::Let([], inner) => type_of(inner, module, types),
        Form::Forwarded(_, ty) => Some(ty),
        _ => Some(module),
    }
}

fn holds_only_functions(ty: Type) -> bool {
    with_stack(|| match ty.shape {
        Shape::Arrow(..) | Shape::Singleton(_) | Shape::Constructors { .. } => true,
        Shape::Record(fields) => fields.iter().all(|field| holds_only_functions(field.ty)),
        Shape::Bind(Binder::Implicit | Binder::Functor, _, body) | Shape::Bounded(_, body) => {
            holds_only_functions(body)
        }
        _ => false,
    })
}
