//! Chains of bindings, and the terms that choose a branch.

use pretty::DocAllocator;

use super::{Doc, Level, Printer};
use crate::{Arm, Binding, Join, Term, TermKind, TypeVar, Var};

impl<'a> Printer<'a> {
    /// The program's body, as top-level items.
    pub(super) fn items(&mut self) -> Vec<Doc<'a>> {
        let (mut items, last) = self.prefixes(self.program.body, true);
        if !matches!(&self.program[last], TermKind::Record(fields) if fields.is_empty()) {
            items.push(self.before(self.text("do"), last));
        }
        items
    }

    pub(super) fn sequence(&mut self, term: Term) -> Doc<'a> {
        let (prefixes, last) = self.prefixes(term, false);
        let arena = self.arena;
        let lines = prefixes
            .into_iter()
            .map(|prefix| prefix + " in" + arena.hardline());
        arena.concat(lines) + self.body(last)
    }

    /// The binding forms with which `term` starts, and what follows them.
    fn prefixes(&mut self, mut term: Term, at_top: bool) -> (Vec<Doc<'a>>, Term) {
        let mut prefixes = Vec::new();
        loop {
            term = self.skip_empty(term);
            if self.program[term].scope().is_none() {
                return (prefixes, term);
            }
            let directive = self.line_directive(term);
            let (prefix, body) = match self.program[term] {
                TermKind::Let { var, value, body } if at_top && self.is_wildcard(var) => {
                    (self.before(self.text("do"), value), body)
                }
                TermKind::Let { var, value, body } => (self.binding(&[], var, value), body),
                TermKind::Unpack {
                    ref vars,
                    var,
                    package,
                    body,
                } => (self.binding(vars, var, package), body),
                TermKind::LetRec { ref bindings, body } => {
                    (self.recursive_bindings(bindings), body)
                }
                TermKind::New { ref vars, body } => (self.text("new ") + self.binds(vars), body),
                TermKind::Axiom {
                    evidence,
                    var,
                    ty,
                    body,
                } => {
                    let head = self.text("axiom ")
                        + self.evidence(evidence)
                        + " : "
                        + self.type_var(var)
                        + " ~";
                    (self.hanging(head, |printer| printer.loose(ty)), body)
                }
                _ => unreachable!("no other form has a scope"),
            };
            prefixes.push(directive + prefix);
            term = body;
        }
    }

    fn binding(&mut self, vars: &[TypeVar], var: Var, value: Term) -> Doc<'a> {
        let keyword = self.text(if vars.is_empty() { "let" } else { "unpack" });
        let head = [keyword, self.bracketed_binds(vars), self.binder(var)];
        self.before(self.words(head) + " =", value)
    }

    fn recursive_bindings(&mut self, bindings: &[Binding]) -> Doc<'a> {
        let (mut doc, mut keyword) = (self.arena.nil(), self.text("let rec "));
        for binding in bindings {
            let ty = self.indented(|printer| printer.loose(binding.ty));
            let head = keyword + self.binder(binding.var) + " : " + ty + " =";
            doc += self.before(head, binding.value);
            keyword = self.arena.hardline() + "and ";
        }
        doc
    }

    pub(super) fn control(&mut self, term: Term) -> Doc<'a> {
        match self.program[term] {
            TermKind::If { condition, yes, no } => {
                let test = self.term(condition, Level::Application);
                self.conditional(test, yes, no)
            }
            TermKind::IfTag {
                exception,
                tag,
                payload,
                yes,
                no,
            } => {
                let test = self.term(exception, Level::Application)
                    + " is "
                    + self.term(tag, Level::Application);
                let test = test + " with " + self.binder(payload);
                self.conditional(test, yes, no)
            }
            TermKind::Match {
                scrutinee,
                ref arms,
                default,
            } => {
                let arms = arms
                    .iter()
                    .map(|arm| (self.arm_pattern(arm), arm.body))
                    .collect();
                self.match_on(scrutinee, arms, default)
            }
            TermKind::Switch {
                scrutinee,
                ref cases,
                default,
            } if cases.is_empty() => {
                let scrutinee = self.before(self.text("let _ ="), scrutinee);
                scrutinee + " in" + self.arena.hardline() + self.body(default)
            }
            TermKind::Switch {
                scrutinee,
                ref cases,
                default,
            } => {
                let arms = cases
                    .iter()
                    .map(|case| (self.literal(&case.0), case.1))
                    .collect();
                self.match_on(scrutinee, arms, Some(default))
            }
            TermKind::Try {
                body,
                exception,
                handler,
            } => {
                let body = self.before(self.text("try"), body) + self.arena.line();
                let head = self.text("with ") + self.binder(exception) + " =>";
                (body + self.before(head, handler)).group()
            }
            TermKind::Join {
                ref definition,
                scope,
            } => self.join("join", definition, scope),
            TermKind::Loop {
                ref definition,
                scope,
            } => self.join("join rec", definition, scope),
            TermKind::Jump {
                point,
                ref types,
                ref arguments,
            } => {
                let mut parts = vec![
                    self.text("jump"),
                    self.join_point(point),
                    self.spaced_types(types),
                ];
                parts.extend(arguments.iter().map(|&part| self.term(part, Level::Atom)));
                self.words(parts)
            }
            _ => unreachable!("`keyword_form` prints the other forms"),
        }
    }

    fn conditional(&mut self, test: Doc<'a>, yes: Term, no: Term) -> Doc<'a> {
        let yes = self.before(self.text("if ") + test + " then", yes);
        let no = match self.program[no] {
            TermKind::If { .. } | TermKind::IfTag { .. } => self.text("else ") + self.body(no),
            _ => self.before(self.text("else"), no),
        };
        (yes + self.arena.line() + no).group()
    }

    fn arm_pattern(&mut self, arm: &Arm) -> Doc<'a> {
        let mut parts = vec![
            self.constructor_label(arm.label),
            self.bracketed_binds(&arm.hidden),
        ];
        let evidence = arm
            .evidence
            .iter()
            .map(|&name| self.evidence(name))
            .collect();
        parts.push(self.list("<", evidence, ">"));
        parts.extend(arm.fields.iter().map(|&field| self.binder(field)));
        self.words(parts)
    }

    fn match_on(
        &mut self,
        scrutinee: Term,
        mut arms: Vec<(Doc<'a>, Term)>,
        default: Option<Term>,
    ) -> Doc<'a> {
        arms.extend(default.map(|body| (self.text("_"), body)));
        let mut doc = self.text("match ") + self.term(scrutinee, Level::Application) + " with";
        for (pattern, body) in arms {
            doc += self.arena.hardline() + self.before(self.text("| ") + pattern + " =>", body);
        }
        doc + self.arena.hardline() + "end"
    }

    fn join(&mut self, keyword: &'a str, join: &Join, scope: Term) -> Doc<'a> {
        let mut head = vec![
            self.text(keyword),
            self.join_point(join.point),
            self.bracketed_binds(&join.type_params),
        ];
        for &(param, ty) in &join.params {
            head.push((self.binder(param) + " : " + self.loose(ty)).parens());
        }
        let head = self.words(head) + " : " + self.loose(join.result) + " =";
        self.before(head, join.body) + " in" + self.arena.hardline() + self.body(scope)
    }
}
