//! Kinds and types.

use pretty::DocAllocator;
use sheer_source::{Name, with_stack};

use super::sharing::Leaf;
use super::{Doc, Level, Mode, Printer, fit};
use crate::{Case, Kind, Purity, Type, TypeNode, TypeVar};

impl<'a> Printer<'a> {
    pub(super) fn kind(&self, kind: Kind) -> Doc<'a> {
        let Some((from, to)) = self.program.types.split_kind(kind) else {
            return self.text("Type");
        };
        let arrow = match self.program.types.is_matchable(kind) {
            true => " ~> ",
            false => " -> ",
        };
        with_stack(|| {
            let param = self.kind(from);
            (if from == Kind::TYPE {
                param
            } else {
                param.parens()
            }) + arrow
                + self.kind(to)
        })
    }

    /// `a` or `(a : kind)`
    pub(super) fn bind(&self, name: Doc<'a>, kind: Kind) -> Doc<'a> {
        match kind {
            Kind::TYPE | Kind::TERM => name,
            _ => (name + " : " + self.kind(kind)).parens(),
        }
    }

    pub(super) fn binds(&mut self, vars: &[TypeVar]) -> Doc<'a> {
        let mut binds = Vec::new();
        for &var in vars {
            let name = self.type_var(var);
            binds.push(self.bind(name, self.program.types.var_kind(var)));
        }
        self.words(binds)
    }

    /// `[a b]`, or nothing.
    pub(super) fn bracketed_binds(&mut self, vars: &[TypeVar]) -> Doc<'a> {
        if vars.is_empty() {
            self.arena.nil()
        } else {
            self.binds(vars).brackets()
        }
    }

    /// Goes under binders inside a type, and gives their names. The caller restores the depth.
    pub(super) fn enter(&mut self, kinds: impl IntoIterator<Item = Kind>) -> Doc<'a> {
        let mut binds = Vec::new();
        for kind in kinds {
            let name = self.bound(self.depth);
            binds.push(self.bind(name, kind));
            self.depth += 1;
        }
        self.words(binds)
    }

    /// As [`enter`](Self::enter), in brackets unless there are none.
    pub(super) fn enter_hidden(&mut self, kinds: &[Kind]) -> Doc<'a> {
        let binds = self.enter(kinds.iter().copied());
        if kinds.is_empty() {
            binds
        } else {
            binds.brackets()
        }
    }

    /// `[A, B]`, or nothing.
    pub(super) fn type_arguments(&mut self, types: &[Type]) -> Doc<'a> {
        let types = types.iter().map(|&ty| self.ty(ty, Level::Loose)).collect();
        self.list("[", types, "]")
    }

    /// A type, or a term inside one.
    pub(super) fn ty(&mut self, ty: Type, wanted: Level) -> Doc<'a> {
        if self.mode == Mode::Survey {
            self.survey(ty);
            return self.arena.nil();
        }
        if let Some(&name) = self.program.abbreviations.get(&ty)
            && self.mode == Mode::Message
        {
            return self.text(&self.program.names[name]);
        }
        if self.budget == 0 {
            return self.text("...");
        }
        self.budget -= 1;
        let depth = self.depth;
        let (doc, level) = self
            .abbreviated(ty)
            .or_else(|| with_stack(|| self.marked(ty)))
            .unwrap_or_else(|| with_stack(|| self.type_node(ty)));
        self.depth = depth;
        fit(doc, level, wanted)
    }

    /// Notes a use of `ty`, and of the term variables in it.
    fn survey(&mut self, ty: Type) {
        self.sharing.roots.push(ty);
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match &self.program.types[ty] {
                _ if !self.sharing.surveyed.insert(ty) => {}
                &TypeNode::Value(var) => drop(self.var(var)),
                node => node.for_each_child(|child, _| pending.push(child)),
            }
        }
    }

    pub(super) fn type_node(&mut self, ty: Type) -> (Doc<'a>, Level) {
        let types = &self.program.types;
        let atom = match types[ty] {
            TypeNode::Var(var) => self.type_var(var),
            TypeNode::Value(var) => self.var(var),
            TypeNode::Bound(index, kind) => self.leaf(Leaf::Loose(index, kind)),
            TypeNode::Builtin(builtin) => self.text(self.naming.builtin(builtin)),
            TypeNode::Data(data) => self.text(self.naming.data(data)),
            TypeNode::Record(_) => self.record_type(None, ty),
            TypeNode::DependentRecord(fields) => {
                let itself = self.enter([Kind::TERM]);
                self.record_type(Some(itself), fields.0)
            }
            TypeNode::Variant(ref cases) => self.variant_type(cases),
            TypeNode::Projection(kind, package) => {
                let kind = (kind != Kind::TYPE).then(|| self.text(" :: ") + self.kind(kind));
                (self.ty(package.0, Level::Loose) + kind).enclose("[| ", " |]")
            }
            TypeNode::Apply(..) => {
                let (head, arguments) = types.spine(ty);
                let parts = [head].into_iter().chain(arguments);
                let parts: Vec<_> = parts.map(|part| self.ty(part, Level::Atom)).collect();
                return (self.words(parts), Level::Application);
            }
            TypeNode::Arrow(purity, param, result) => {
                let param = self.ty(param, Level::Application);
                return self.arrow(param, purity, result);
            }
            TypeNode::DependentArrow(purity, param, result) => {
                let param = self.ty(param, Level::Loose);
                let param = (self.enter([Kind::TERM]) + " : " + param).parens();
                return self.arrow(param, purity, result.0);
            }
            TypeNode::Lambda(..) => return self.binder_type("fun ", " =>", ty, usize::MAX),
            TypeNode::Forall(..) => return self.binder_type("forall ", ".", ty, usize::MAX),
            TypeNode::Exists(..) => return self.binder_type("exists ", ".", ty, usize::MAX),
            TypeNode::Rec(..) => return self.binder_type("rec ", ".", ty, 1),
            TypeNode::Quoted(ref form, ref parts) => return self.quoted(form, parts),
        };
        (atom, Level::Atom)
    }

    fn arrow(&mut self, param: Doc<'a>, purity: Purity, result: Type) -> (Doc<'a>, Level) {
        let sign = if purity == Purity::Pure { " ~>" } else { " ->" };
        let result = self.ty(result, Level::Loose);
        (param + sign + self.arena.softline() + result, Level::Loose)
    }

    fn binder_type(
        &mut self,
        keyword: &'a str,
        sign: &'a str,
        ty: Type,
        most: usize,
    ) -> (Doc<'a>, Level) {
        let (mut kinds, mut body) = (Vec::new(), ty);
        for (kind, inside) in self.program.types.binders(ty).take(most) {
            kinds.push(kind);
            body = inside;
            if self.sharing.abbreviations.contains_key(&body) {
                break;
            }
        }
        let head = self.text(keyword) + self.enter(kinds) + sign;
        (
            self.hanging(head, |printer| printer.ty(body, Level::Loose)),
            Level::Loose,
        )
    }

    pub(super) fn by_label<'t, T>(&self, items: &'t [T], label: fn(&T) -> Name) -> Vec<&'t T> {
        let mut items: Vec<_> = items.iter().collect();
        items.sort_by_key(|item| &self.program.names[label(item)]);
        items
    }

    /// Prints items for as long as the budget lasts.
    fn within_budget<T>(
        &mut self,
        items: Vec<T>,
        print: fn(&mut Self, T) -> Doc<'a>,
    ) -> Vec<Doc<'a>> {
        let mut docs = Vec::new();
        for item in items {
            if self.budget == 0 {
                docs.push(self.text("..."));
                break;
            }
            self.budget -= 1;
            docs.push(print(self, item));
        }
        docs
    }

    fn record_type(&mut self, itself: Option<Doc<'a>>, record: Type) -> Doc<'a> {
        let TypeNode::Record(fields) = &self.program.types[record] else {
            return self.ty(record, Level::Loose).braces();
        };
        let fields = self.by_label(fields, |field| field.0);
        self.block("{", ",", "}", |printer| {
            let mut docs = printer.within_budget(fields, |printer, &(label, ty)| {
                printer.label(label) + " : " + printer.ty(ty, Level::Loose)
            });
            if let (Some(itself), Some(first)) = (itself, docs.first_mut()) {
                *first = itself + " => " + first.clone();
            }
            docs
        })
    }

    fn variant_type(&mut self, cases: &[Case]) -> Doc<'a> {
        let cases = self.by_label(cases, |case| case.label);
        self.block("<", " |", ">", |printer| {
            printer.within_budget(cases, |printer, case| {
                let (sides, fields) = case.parts.split_at(2 * case.equalities);
                let equalities: Vec<_> = sides.chunks(2).map(|pair| (pair[0], pair[1])).collect();
                let hidden = printer.enter_hidden(&case.hidden);
                let doc = printer.case(case.label, hidden, &equalities, fields);
                printer.depth -= case.hidden.len() as u32;
                doc
            })
        })
    }

    /// `label hidden (A ~ B) fields`
    pub(super) fn case(
        &mut self,
        label: Name,
        hidden: Doc<'a>,
        equalities: &[(Type, Type)],
        fields: &[Type],
    ) -> Doc<'a> {
        let mut parts = vec![self.constructor_label(label), hidden];
        for &(left, right) in equalities {
            parts.push(
                (self.ty(left, Level::Loose) + " ~ " + self.ty(right, Level::Loose)).parens(),
            );
        }
        parts.extend(fields.iter().map(|&field| self.ty(field, Level::Atom)));
        self.words(parts)
    }
}
