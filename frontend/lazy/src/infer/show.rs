//! Prints types and kinds as a program would write them.

use rustc_hash::FxHashMap;

use crate::checker::Checker;
use crate::entities::{Sort, TyCon};
use crate::syntax::ast::{is_operator, prefix};
use crate::typed::Package;
use crate::types::{Kind, KindNode, Node, Quantifier, Scheme, Ty};

/// How many nodes of one type are shown.
const SIZE_LIMIT: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Context {
    Free,
    Operand,
    Argument,
}

/// Shows the types of one message, with different names for different things.
pub struct Printer<'c, 'a> {
    checker: &'c mut Checker<'a>,
    names: FxHashMap<Ty, String>,
    budget: usize,
    /// The packages whose projections have been shown.
    pub packages: Vec<Package>,
}

/// `a`, `b`, ..., `z`, `a1`, ...
pub fn letter(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    match index / 26 {
        0 => letter.into(),
        round => format!("{letter}{round}"),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn printer(&mut self) -> Printer<'_, 'a> {
        Printer {
            checker: self,
            names: FxHashMap::default(),
            budget: 0,
            packages: Vec::new(),
        }
    }

    pub fn show(&mut self, ty: Ty) -> String {
        self.printer().show(ty)
    }

    pub(super) fn show_kind(&self, kind: Kind) -> String {
        match self.types.kinds.node(kind) {
            KindNode::Named(TyCon::LIST) => "[k]".into(),
            KindNode::Named(tycon) => self.tycons[tycon].name.name.into(),
            KindNode::Arrow(param, result) => match self.types.kinds.node(param) {
                KindNode::Arrow(..) => {
                    format!("({}) -> {}", self.show_kind(param), self.show_kind(result))
                }
                _ => format!("{} -> {}", self.show_kind(param), self.show_kind(result)),
            },
            _ => "k".into(),
        }
    }

    /// The text of some code, on one line and cut short.
    pub(super) fn excerpt(&self, span: sheer_source::Span) -> String {
        let words: Vec<_> = self.sources.text(span).split_whitespace().collect();
        let text = words.join(" ");
        match text.char_indices().nth(60) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }
}

impl<'a> Printer<'_, 'a> {
    pub fn show(&mut self, ty: Ty) -> String {
        self.budget = SIZE_LIMIT;
        self.part(ty, Context::Free)
    }

    fn part(&mut self, ty: Ty, context: Context) -> String {
        if self.budget == 0 {
            return "...".into();
        }
        self.budget -= 1;
        let (text, fits) = self.form(ty);
        if context <= fits {
            text
        } else {
            format!("({text})")
        }
    }

    fn parts(&mut self, types: &[Ty], context: Context) -> Vec<String> {
        types.iter().map(|&ty| self.part(ty, context)).collect()
    }

    /// The text, and the tightest context in which it needs no parentheses.
    fn form(&mut self, ty: Ty) -> (String, Context) {
        let (head, arguments) = self.checker.types.spine(ty);
        let name = match self.checker.types.node(head) {
            Node::Con(tycon) => match self.notation(tycon, &arguments) {
                Some(special) => return special,
                None if tycon == TyCon::LIST => "[]".into(),
                None => prefix(self.checker.tycons[tycon].name.name),
            },
            Node::Var(var) => self.name(head, self.checker.types[var].name, ""),
            Node::Meta(meta) => self.name(head, self.checker.types[meta].name, "0"),
            Node::Hidden(package, index) => self.projection(package, index),
            Node::Quantified(scheme) => return (self.scheme(scheme), Context::Free),
            Node::Apply(..) => unreachable!("the head of a spine is no application"),
        };
        match self.parts(&arguments, Context::Argument) {
            parts if parts.is_empty() => (name, Context::Argument),
            parts => (format!("{name} {}", parts.join(" ")), Context::Operand),
        }
    }

    fn notation(&mut self, tycon: TyCon, arguments: &[Ty]) -> Option<(String, Context)> {
        let info = &self.checker.tycons[tycon];
        let (name, sort, is_library) = (
            info.name.name,
            info.sort,
            self.checker.modules[info.module].is_library,
        );
        let is_saturated = arguments.len() == info.params.len();
        Some(match (tycon, arguments) {
            (TyCon::LIST, &[element])
                if self.checker.types.node(element) == Node::Con(TyCon::CHAR) =>
            {
                ("String".into(), Context::Argument)
            }
            (TyCon::LIST, &[element]) => (
                format!("[{}]", self.part(element, Context::Free)),
                Context::Argument,
            ),
            (TyCon::ARROW, &[param, result]) => {
                let param = self.part(param, Context::Operand);
                (
                    format!("{param} -> {}", self.part(result, Context::Free)),
                    Context::Free,
                )
            }
            _ if is_saturated && name.starts_with('(') => (
                format!("({})", self.parts(arguments, Context::Free).join(", ")),
                Context::Argument,
            ),
            (_, []) if matches!(sort, Sort::Promoted) && is_library && name == "Nil" => {
                ("'[]".into(), Context::Argument)
            }
            (_, [_, _])
                if is_operator(name)
                    || (matches!(sort, Sort::Promoted) && is_library && name == "Cons") =>
            {
                let operator = if name == "Cons" { "':" } else { name };
                (
                    self.parts(arguments, Context::Operand)
                        .join(&format!(" {operator} ")),
                    Context::Free,
                )
            }
            _ => return None,
        })
    }

    fn name(&mut self, ty: Ty, stem: &str, suffix: &str) -> String {
        if !self.names.contains_key(&ty) {
            let stem = stem.trim_start();
            let numbered = (1..).map(|number| format!("{stem}{number}"));
            let mut candidates = [format!("{stem}{suffix}")].into_iter().chain(numbered);
            let free = candidates.find(|name| self.names.values().all(|taken| taken != name));
            self.names
                .insert(ty, free.expect("the numbers do not run out"));
        }
        self.names[&ty].clone()
    }

    fn projection(&mut self, package: Package, index: usize) -> String {
        if !self.packages.contains(&package) {
            self.packages.push(package);
        }
        let info = self.checker.packages[package];
        let text = self.checker.excerpt(info.span);
        match info.scheme.vars {
            [_] => format!("⌊{text}⌋"),
            vars => format!("⌊{text}⌋.{}", self.checker.types[vars[index]].name),
        }
    }

    fn scheme(&mut self, scheme: &Scheme) -> String {
        let (word, arrow) = match scheme.quantifier {
            Quantifier::Forall => ("forall", "=>"),
            Quantifier::Exists => ("exists", "/\\"),
        };
        let vars = self.checker.types.vars(scheme.vars);
        let binders = match self.parts(&vars, Context::Free) {
            names if names.is_empty() => String::new(),
            names => format!("{word} {}. ", names.join(" ")),
        };
        let context = match &self.parts(scheme.context, Context::Free)[..] {
            [] => String::new(),
            [only] => format!("{only} {arrow} "),
            several => format!("({}) {arrow} ", several.join(", ")),
        };
        format!(
            "{binders}{context}{}",
            self.part(scheme.body, Context::Free)
        )
    }
}
