//! Files, and linking them.
//!
//! As in the paper's section 1.1, a file with imports is a functor, and linking is its
//! application. Inside the file an import has its interface and nothing more, so the file checks
//! in the same way alone and with any implementation. Later files see what it binds with each
//! import replaced by what was linked to it, so two clients of one module agree on its types.

use rustc_hash::FxHashSet;
use sheer_core::{Builtin, Primitive, Purity, Term, Var};
use sheer_source::{Diagnostic, Name, Span};

use super::recovery::already_reported;
use super::scope::{Level, Meaning};
use super::sums::Contents;
use super::{Elaborator, Locals, Value, located};
use crate::Checking;
use crate::syntax::{self, Binding, Item, Parameter, Word};
use crate::types::{Node, Path, Type};

/// One parameter of a client, and its argument.
struct Link {
    import: Path,
    var: Var,
    implementation: Path,
    argument: Term,
    /// How many of the client's own variables come before it.
    place: usize,
}

/// What an import has become.
enum Import {
    /// A parameter of its file.
    Linked,
    /// One of the file's own values, since nothing implements it.
    Unlinked(Meaning),
}

impl<'a> Elaborator<'a> {
    pub(super) fn link(&mut self, files: &'a [Vec<Item<'a>>]) {
        for builtin in Builtin::ALL {
            let meaning = Meaning::Type(self.types.builtin(builtin), self.kind_of_builtin(builtin));
            self.scope.bind(builtin.name(), meaning);
        }
        let mut locals = self.locals();
        for items in files {
            let import = items.iter().find(|item| matches!(item, Item::Import(..)));
            if let Some(Item::Import(name, _)) = import {
                let linked = located(self.client(items, name.span, &mut locals), name.span);
                if self.recover(linked).is_none() {
                    items.iter().for_each(|item| self.bind_broken(item));
                }
                continue;
            }
            for item in items {
                if let Item::Bind(name, binding) = *item {
                    self.top_binding(name, binding, &mut locals);
                }
            }
        }
        self.program.body = self.bind_locals(locals, self.program.body);
    }

    fn bind_broken(&mut self, item: &Item<'a>) {
        match *item {
            Item::Bind(name, binding) => self.scope.bind_broken(name.text, binding.into()),
            Item::Import(name, _) => self.scope.bind_broken(name.text, Level::Value),
        }
    }

    fn top_binding(
        &mut self,
        name: Word<'a>,
        binding: Binding<'a>,
        locals: &mut Locals,
    ) -> Option<Meaning> {
        let meaning = self.binding(name, binding, locals);
        let meaning = self.recover_binding(name, binding.into(), meaning)?;
        if let Meaning::Type(ty, _) = meaning
            && matches!(self.types[ty], Node::Sum(_) | Node::Function(..))
            && self.types[ty] != Node::Sum([].into())
        {
            let name = self.name(name.text);
            self.spellings.abbreviations.entry(ty).or_insert(name);
        }
        Some(meaning)
    }

    /// A file with imports: the sum of its bindings, as a function of those imports, applied.
    fn client(&mut self, items: &'a [Item<'a>], span: Span, outer: &mut Locals) -> Checking<()> {
        let (depth, mut locals) = (self.scope.depth(), self.locals());
        let (mut contents, mut links) = (Contents::default(), Vec::new());
        let (labels, mut is_whole) = (self.labels(items), true);
        for (item, &label) in items.iter().zip(&labels) {
            let first = self.types.next_variable();
            let meaning = match *item {
                Item::Bind(name, binding) => self.top_binding(name, binding, &mut locals),
                Item::Import(name, ty) => {
                    let imported = self.import(name, ty, &mut locals, &mut links);
                    match self.recover_binding(name, Level::Value, imported) {
                        Some(Import::Linked) => continue,
                        Some(Import::Unlinked(meaning)) => Some(meaning),
                        None => None,
                    }
                }
            };
            match meaning {
                Some(meaning) => self.add_field(&mut contents, label, meaning, first, span)?,
                None => is_whole = false,
            }
        }
        self.scope.leave(depth);
        if !is_whole {
            return Err(already_reported());
        }
        let ty = self.types.close_sum(contents.fields, &contents.binds)?;
        let sum = self.package(ty, &[], contents.values, span)?;
        let linked = self.apply_client(sum, locals, &links, span)?;
        let linked = Value::Computed(linked, self.linked_type(ty, &links)?);
        let file = self.path_to(linked, "", span, outer);
        for (Item::Bind(name, _) | Item::Import(name, _), label) in items.iter().zip(labels) {
            let ty = (self.types.member(file, label)?).map(|(ty, kind)| Meaning::Type(ty, kind));
            if let Some(meaning) = ty.or(self.types.select(file, label)?.map(Meaning::Value)) {
                self.scope.bind(name.text, meaning);
            }
        }
        Ok(())
    }

    /// Binds `name` at its interface.
    fn import(
        &mut self,
        name: Word<'a>,
        interface: &'a syntax::Type<'a>,
        locals: &mut Locals,
        links: &mut Vec<Link>,
    ) -> Checking<Import> {
        let earlier = self.scope.value(name).ok();
        if earlier.is_some_and(|path| self.types.root(path) >= locals.first) {
            let title = format!("this file has already bound `{}`", name.text);
            return Err(Diagnostic::error(title).at(name.span));
        }
        let Some(implementation) = earlier else {
            let ty = self.proper_type(interface)?;
            let value = self.unlinked(name, ty);
            let value = Value::Computed(self.recover(value).unwrap_or(self.program.body), ty);
            let meaning = Meaning::Value(self.path_to(value, name.text, name.span, locals));
            self.scope.bind(name.text, meaning);
            return Ok(Import::Unlinked(meaning));
        };
        let (import, var) = self.parameter(Parameter::Value(name, interface))?;
        let ty = self.linked_type(self.types.type_of(import), links)?;
        let argument = self.subsume(Value::Path(implementation), ty, name.span);
        let note = format!("an earlier file's `{}` is linked to this import", name.text);
        let argument = self.recover(argument.map_err(|error| error.with_note(note)));
        links.push(Link {
            import,
            var,
            implementation,
            argument: argument.unwrap_or(self.program.body),
            place: locals.bindings.len(),
        });
        Ok(Import::Linked)
    }

    fn unlinked(&mut self, Word { text, span }: Word, ty: Type) -> Checking<Term> {
        if self.scope.is_broken(text) {
            return Err(already_reported());
        }
        let title = format!("no earlier file provides `{text}`");
        if !self.options.alone {
            return Err(Diagnostic::error(title).at(span).with_hint(
                "name its implementation before this file, or use `sheer check --alone`",
            ));
        }
        let (ty, message) = (self.lower(ty)?, self.program.text(title.as_bytes(), span));
        Ok(self.program.call(Primitive::Error, &[ty], &[message], span))
    }

    /// `ty` with each import replaced by its implementation.
    fn linked_type(&mut self, mut ty: Type, links: &[Link]) -> Checking<Type> {
        for link in links {
            let body = self.types.close(ty, link.import.0)?;
            ty = self.types.narrow(body, link.implementation)?;
        }
        Ok(ty)
    }

    fn apply_client(
        &mut self,
        mut body: Term,
        mut locals: Locals,
        links: &[Link],
        span: Span,
    ) -> Checking<Term> {
        for link in links.iter().rev() {
            let bindings = locals.bindings.split_off(link.place);
            body = self.bind_locals(Locals { bindings, ..locals }, body);
            let interface = self.lower(self.types.type_of(link.import))?;
            body = self
                .program
                .fun(Purity::Impure, link.var, interface, body, span);
        }
        let functor = self.bind_locals(locals, body);
        let arguments: Vec<_> = links.iter().map(|link| link.argument).collect();
        Ok(self.program.apply(functor, &arguments, span))
    }

    /// A label for each item: its name, with a number if a later item has that too.
    fn labels(&mut self, items: &[Item]) -> Vec<Name> {
        let (mut labels, mut taken) = (Vec::new(), FxHashSet::default());
        for Item::Bind(name, _) | Item::Import(name, _) in items.iter().rev() {
            labels.push(match taken.insert(name.text) {
                true => self.name(name.text),
                false => self.name(&format!("{}/{}", name.text, items.len() - labels.len())),
            });
        }
        labels.reverse();
        labels
    }
}
