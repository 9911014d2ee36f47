//! Prints types and kinds as a program would write them.

use rustc_hash::FxHashMap;

use sheer_source::{Diagnostic, Sources, Span};

use super::{Kind, KindNode, Node, Package, Quantifier, Scheme, Ty, Types};
use crate::symbols::{Flavour, Symbols, TyCon};
use crate::syntax::ast::{is_operator, prefix};

/// How many nodes of one type are shown.
const SIZE_LIMIT: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Free,
    Operand,
    Argument,
}

/// Shows the types of one message, with different names for different things.
pub struct Printer<'p, 'a> {
    sources: &'p Sources,
    symbols: &'p Symbols<'a>,
    types: &'p mut Types<'a>,
    names: FxHashMap<Ty, String>,
    budget: usize,
    /// Whether to write as the `Show` instance of `TypeRep` does.
    is_representation: bool,
    /// The packages whose projections have been shown.
    packages: Vec<Package>,
}

/// `a`, `b`, ..., `z`, `a1`, ...
pub fn letter(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    match index / 26 {
        0 => letter.into(),
        round => format!("{letter}{round}"),
    }
}

impl<'p, 'a> Printer<'p, 'a> {
    pub fn new(sources: &'p Sources, symbols: &'p Symbols<'a>, types: &'p mut Types<'a>) -> Self {
        Printer {
            sources,
            symbols,
            types,
            names: FxHashMap::default(),
            budget: 0,
            is_representation: false,
            packages: Vec::new(),
        }
    }

    /// A report on some types, with a note that says what each projection in them is.
    pub fn report<const N: usize>(
        mut self,
        types: [Ty; N],
        words: impl FnOnce([String; N]) -> Diagnostic,
    ) -> Diagnostic {
        let mut report = words(types.map(|ty| self.show(ty)));
        for (note, _) in self.hidden() {
            if !report.notes.contains(&note) {
                report = report.with_note(note);
            }
        }
        report
    }

    /// What each projection that has been shown is, and the expression that hides it.
    pub fn hidden(&self) -> Vec<(String, Span)> {
        let note = |&package: &Package| {
            let span = self.types[package].span;
            let text = self.excerpt(span);
            (format!("⌊{text}⌋ is the type hidden in `{text}`"), span)
        };
        self.packages.iter().map(note).collect()
    }

    pub fn show_kind(&self, kind: Kind) -> String {
        match self.types.kinds.node(kind) {
            KindNode::Named(TyCon::LIST) => "[k]".into(),
            KindNode::Named(tycon) => self.symbols[tycon].name.name.into(),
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
    pub fn excerpt(&self, span: Span) -> String {
        let words: Vec<_> = self.sources.text(span).split_whitespace().collect();
        let text = words.join(" ");
        match text.char_indices().nth(60) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }

    pub fn show(&mut self, ty: Ty) -> String {
        self.budget = SIZE_LIMIT;
        self.part(ty, Precedence::Free)
    }

    /// As a signature would have it, without the `forall` that goes without saying.
    pub fn show_implicitly(&mut self, ty: Ty) -> String {
        let shown = self.show(ty);
        let body = shown
            .strip_prefix("forall ")
            .and_then(|rest| rest.split_once(". "));
        body.map_or(&*shown, |body| body.1).into()
    }

    pub fn show_argument(&mut self, ty: Ty) -> String {
        self.budget = SIZE_LIMIT;
        self.part(ty, Precedence::Argument)
    }

    pub fn show_as_representation(mut self, ty: Ty) -> String {
        (self.budget, self.is_representation) = (SIZE_LIMIT, true);
        self.part(ty, Precedence::Free).replace(", ", ",")
    }

    fn part(&mut self, ty: Ty, context: Precedence) -> String {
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

    fn parts(&mut self, types: &[Ty], context: Precedence) -> Vec<String> {
        types.iter().map(|&ty| self.part(ty, context)).collect()
    }

    /// The text, and the tightest context in which it needs no parentheses.
    fn form(&mut self, ty: Ty) -> (String, Precedence) {
        let (head, arguments) = self.types.spine(ty);
        let name = match self.types.node(head) {
            Node::Con(tycon) => match self.notation(tycon, &arguments) {
                Some(special) => return special,
                None if tycon == TyCon::LIST => "[]".into(),
                None => prefix(self.symbols[tycon].name.name),
            },
            Node::Var(var) => self.name(head, self.types[var].name, ""),
            Node::Meta(meta) => self.name(head, self.types[meta].name, "0"),
            Node::Projection(package, index) => self.projection(package, index),
            Node::Quantified(scheme) => return (self.scheme(scheme), Precedence::Free),
            Node::Apply(..) => unreachable!("the head of a spine is no application"),
        };
        match self.parts(&arguments, Precedence::Argument) {
            parts if parts.is_empty() => (name, Precedence::Argument),
            parts => (format!("{name} {}", parts.join(" ")), Precedence::Operand),
        }
    }

    fn notation(&mut self, tycon: TyCon, arguments: &[Ty]) -> Option<(String, Precedence)> {
        let symbol = &self.symbols[tycon];
        let name = symbol.name.name;
        let owner = match symbol.flavour {
            Flavour::Promoted(owner, _) => owner,
            _ => tycon,
        };
        let is_promoted_list = owner == TyCon::LIST && tycon != owner;
        let is_tuple = self.symbols.tuples.get(&arguments.len()) == Some(&owner);
        Some(match (tycon, arguments) {
            (TyCon::LIST, &[element])
                if !self.is_representation
                    && self.types.node(element) == Node::Con(TyCon::CHAR) =>
            {
                ("String".into(), Precedence::Argument)
            }
            (TyCon::LIST, &[element]) => (
                format!("[{}]", self.part(element, Precedence::Free)),
                Precedence::Argument,
            ),
            (TyCon::ARROW, &[param, result]) => {
                let param = self.part(param, Precedence::Operand);
                (
                    format!("{param} -> {}", self.part(result, Precedence::Free)),
                    Precedence::Free,
                )
            }
            _ if is_tuple => (
                format!("({})", self.parts(arguments, Precedence::Free).join(", ")),
                Precedence::Argument,
            ),
            (_, []) if is_promoted_list && name == "Nil" => ("'[]".into(), Precedence::Argument),
            (_, [_, _]) if is_operator(name) || is_promoted_list => {
                let operator = if is_promoted_list { "':" } else { name };
                (
                    self.parts(arguments, Precedence::Operand)
                        .join(&format!(" {operator} ")),
                    Precedence::Free,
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
        let info = self.types[package];
        let text = self.excerpt(info.span);
        match info.scheme.vars {
            [_] => format!("⌊{text}⌋"),
            vars => format!("⌊{text}⌋.{}", self.types[vars[index]].name),
        }
    }

    fn scheme(&mut self, scheme: &Scheme) -> String {
        let (word, arrow) = match scheme.quantifier {
            Quantifier::Forall => ("forall", "=>"),
            Quantifier::Exists => ("exists", "/\\"),
        };
        let vars = self.types.vars(scheme.vars);
        let binders = match self.parts(&vars, Precedence::Free) {
            names if names.is_empty() => String::new(),
            names => format!("{word} {}. ", names.join(" ")),
        };
        let context = match &self.parts(scheme.context, Precedence::Free)[..] {
            [] => String::new(),
            [only] => format!("{only} {arrow} "),
            several => format!("({}) {arrow} ", several.join(", ")),
        };
        format!(
            "{binders}{context}{}",
            self.part(scheme.body, Precedence::Free)
        )
    }
}
