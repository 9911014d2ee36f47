//! Terms, other than those that bind names over the rest of a term or choose a branch.

use pretty::DocAllocator;
use sheer_source::{Name, with_stack};

use super::{Doc, Level, Printer, fit};
use crate::{Coercion, Family, Purity, Sharing, Term, TermKind, Type};

impl<'a> Printer<'a> {
    pub(super) fn term(&mut self, term: Term, wanted: Level) -> Doc<'a> {
        use TermKind::{Literal, Primitive, Var};
        let term = self.skip_empty(term);
        let directive = match self.program[term] {
            Var(_) | Literal(_) | Primitive(_) => self.arena.nil(),
            _ => self.line_directive(term),
        };
        let (doc, level) = with_stack(|| self.form(term));
        fit(directive + doc, level, wanted)
    }

    pub(super) fn body(&mut self, term: Term) -> Doc<'a> {
        self.term(term, Level::Loose)
    }

    /// `head`, and then a term on the same line or indented on the next.
    pub(super) fn before(&mut self, head: Doc<'a>, term: Term) -> Doc<'a> {
        self.hanging(head, |printer| printer.body(term))
    }

    /// Drops the forms around `term` whose lists are empty. They do nothing, and have no syntax.
    pub(super) fn skip_empty(&self, mut term: Term) -> Term {
        use TermKind::*;
        loop {
            term = match &self.program[term] {
                TypeFun { vars, body }
                | New { vars, body }
                | Exists { vars, body }
                | Open {
                    vars,
                    package: body,
                } if vars.is_empty() => *body,
                TypeApply {
                    function: inner,
                    arguments: types,
                }
                | Pack {
                    witnesses: types,
                    value: inner,
                    ..
                } if types.is_empty() => *inner,
                LetRec { bindings, body } if bindings.is_empty() => *body,
                _ => return term,
            };
        }
    }

    fn form(&mut self, term: Term) -> (Doc<'a>, Level) {
        use TermKind::*;
        let atom = match self.program[term] {
            Var(var) => self.var(var),
            Literal(ref literal) => self.literal(literal),
            Primitive(primitive) => self.text("#") + primitive.name(),
            Foreign(ref foreign) => self.text("#foreign ") + format!("\"{foreign}\""),
            Tag(tag) => self.text("#") + tag.name(),
            Record(ref fields) => self.block("{", ",", "}", |printer| {
                let field = |&(label, value): &(Name, Term)| {
                    printer.before(printer.label(label) + " =", value)
                };
                fields.iter().map(field).collect()
            }),
            Select { record, label } => self.term(record, Level::Atom) + "." + self.label(label),
            Annotate { value, ty } => (self.body(value) + " : " + self.loose(ty)).parens(),
            Constructor {
                family,
                label,
                ref types,
                ref evidence,
            } => return self.constructor(family, label, types, evidence),
            _ if self.program.sharing(term) != Sharing::Never => {
                let keyword = match self.program.sharing(term) {
                    Sharing::Whole => "#shared_whole ",
                    _ => "#shared ",
                };
                return (self.text(keyword) + self.application(term), Level::Loose);
            }
            Apply { .. } | TypeApply { .. } => return (self.application(term), Level::Application),
            _ => return (self.keyword_form(term), Level::Loose),
        };
        (atom, Level::Atom)
    }

    fn keyword_form(&mut self, term: Term) -> Doc<'a> {
        use TermKind::*;
        match self.program[term] {
            Fun { .. } | TypeFun { .. } => self.function(term),
            Delay(body) => self.operator(self.text("delay"), body),
            Force(suspension) => self.operator(self.text("force"), suspension),
            Action { region, body } => {
                let head = self.text("#action ") + self.type_arguments(&[region]);
                self.before(head, body)
            }
            Perform(action) => self.operator(self.text("#perform"), action),
            Unroll(value) => self.operator(self.text("unroll"), value),
            StrongOpen(package) => self.operator(self.text("open"), package),
            Open { ref vars, package } => {
                let vars: Vec<_> = vars.iter().map(|&var| self.type_var(var)).collect();
                self.operator(self.text("open ") + self.words(vars).brackets(), package)
            }
            Exists { ref vars, body } => {
                let head = self.text("exists ") + self.binds(vars) + " =>";
                self.before(head, body)
            }
            Witness {
                external,
                internal,
                ty,
                body,
            } => {
                let head = self.text("witness ") + self.type_var(external).brackets() + " ";
                let equation = self.type_var(internal) + " = " + self.loose(ty);
                self.before(head + equation.parens() + " in", body)
            }
            Pack {
                ref witnesses,
                value,
                ty,
            } => {
                let head = self.text("pack ") + self.type_arguments(witnesses);
                self.conversion(head, value, ty)
            }
            Roll { value, ty } => self.conversion(self.text("roll"), value, ty),
            Weaken { value, ty } => self.conversion(self.text("weaken"), value, ty),
            Cast { value, coercion } => {
                let head = self.operator(self.text("cast"), value);
                self.hanging(head, |printer| {
                    printer.text("by ") + printer.coercion(coercion, Level::Loose)
                })
            }
            Let { .. } | LetRec { .. } | Unpack { .. } | New { .. } | Axiom { .. } => {
                self.sequence(term)
            }
            _ => self.control(term),
        }
    }

    fn operator(&mut self, head: Doc<'a>, operand: Term) -> Doc<'a> {
        head + " " + self.term(operand, Level::Application)
    }

    fn conversion(&mut self, head: Doc<'a>, value: Term, ty: Type) -> Doc<'a> {
        let head = self.operator(head, value);
        self.hanging(head, |printer| printer.text("as ") + printer.loose(ty))
    }

    fn constructor(
        &mut self,
        family: Family,
        label: Name,
        types: &[Type],
        evidence: &[Coercion],
    ) -> (Doc<'a>, Level) {
        let head = match family {
            Family::Data(data) if types.is_empty() && evidence.is_empty() => {
                return (self.data_constructor(data, label), Level::Atom);
            }
            Family::Data(data) => self.data_constructor(data, label),
            Family::Variant(variant) => {
                self.text("inject ")
                    + self.type_arguments(&[variant])
                    + " "
                    + self.constructor_label(label)
            }
        };
        let types = self.spaced_types(types);
        let evidence = evidence
            .iter()
            .map(|&proof| self.coercion(proof, Level::Loose))
            .collect();
        (
            self.words([head, types, self.list("<", evidence, ">")]),
            Level::Application,
        )
    }

    /// `[A] [B]`, which reads back the same however the arguments were grouped.
    pub(super) fn spaced_types(&mut self, types: &[Type]) -> Doc<'a> {
        let types: Vec<_> = types.iter().map(|&ty| self.type_arguments(&[ty])).collect();
        self.words(types)
    }

    fn application(&mut self, mut head: Term) -> Doc<'a> {
        let mut spine = Vec::new();
        while let TermKind::Apply { function, .. } | TermKind::TypeApply { function, .. } =
            self.program[head]
        {
            spine.push(head);
            head = self.skip_empty(function);
        }
        let head = self.term(head, Level::Application);
        let arguments = self.indented(|printer| {
            let mut doc = printer.arena.nil();
            for &step in spine.iter().rev() {
                doc += match &printer.program[step] {
                    TermKind::TypeApply { arguments, .. } => {
                        printer.text(" ") + printer.spaced_types(arguments)
                    }
                    &TermKind::Apply { argument, .. } => {
                        printer.arena.line() + printer.term(argument, Level::Atom)
                    }
                    _ => unreachable!("a spine holds only applications"),
                };
            }
            doc
        });
        head + arguments.group()
    }

    /// A run of functions that can share one `fun`.
    fn function(&mut self, mut term: Term) -> Doc<'a> {
        let (mut params, mut shared) = (Vec::new(), None);
        loop {
            let body = match self.program[term] {
                TermKind::TypeFun { ref vars, body } => {
                    params.extend(vars.iter().map(|&var| self.bracketed_binds(&[var])));
                    body
                }
                TermKind::Fun {
                    purity,
                    param,
                    ty,
                    body,
                } if *shared.get_or_insert(purity) == purity => {
                    params.push((self.binder(param) + " : " + self.loose(ty)).parens());
                    body
                }
                _ => break,
            };
            term = self.skip_empty(body);
        }
        let keyword = if shared == Some(Purity::Pure) {
            "pure fun "
        } else {
            "fun "
        };
        self.before(self.text(keyword) + self.words(params) + " =>", term)
    }
}
