//! Spellings that parse back, for whatever names a front end chose.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Name, escape};

use super::{Doc, Printer};
use crate::tokens::Token;
use crate::{Builtin, Data, Evidence, JoinPoint, Literal, Program, TypeVar, Var};

/// Gives each of one sort of thing a name of its own: `x`, `x_1`, `x_2`, ...
#[derive(Default)]
struct Namespace {
    given: FxHashMap<u32, String>,
    /// Each name in use, and the last suffix tried after it.
    taken: FxHashMap<String, usize>,
}

impl Namespace {
    fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.taken.contains_key(&name) {
            let suffix = self.taken.entry(wanted.to_owned()).or_default();
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        self.taken.insert(name.clone(), 0);
        name
    }

    fn spell(&mut self, number: u32, wanted: &str) -> String {
        if !self.given.contains_key(&number) {
            let name = plain_if(&self.fresh(wanted), |token| token == Token::Lower);
            self.given.insert(number, name);
        }
        self.given[&number].clone()
    }
}

#[derive(Default)]
pub struct Naming {
    vars: Namespace,
    type_vars: Namespace,
    evidence: Namespace,
    join_points: Namespace,
    type_names: Namespace,
    data: SecondaryMap<Data, String>,
    /// How many data types have each constructor.
    owners: FxHashMap<Name, usize>,
    used: FxHashSet<Var>,
    /// The names of variables bound inside types, by depth, and how many have been tried.
    bound: Vec<String>,
    letters_tried: usize,
}

impl Naming {
    pub fn new(program: &Program) -> Naming {
        let mut naming = Naming::default();
        for builtin in Builtin::ALL {
            naming.type_name(builtin.name());
        }
        for (data, definition) in program.data_types() {
            naming.data[data] = naming.type_name(&program.names[definition.name]);
            for constructor in &definition.constructors {
                *naming.owners.entry(constructor.label).or_default() += 1;
            }
        }
        naming
    }

    /// A type name like `wanted` that nothing else has.
    pub fn type_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.replace(|c: char| !c.is_ascii_alphanumeric() && c != '\'', "_");
        match name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            true => name[..1].make_ascii_uppercase(),
            false => name.insert(0, 'T'),
        }
        self.type_names.fresh(&name)
    }

    /// A built-in type's name, with a `#` if another type has taken that.
    pub fn builtin(&self, builtin: Builtin) -> String {
        let name = builtin.name();
        match self.type_names.taken.contains_key(name) && !Builtin::ALL.contains(&builtin) {
            true => format!("#{name}"),
            false => name.to_owned(),
        }
    }

    pub fn data(&self, data: Data) -> String {
        self.data[data].clone()
    }

    /// The name for the binder at `depth` in a type, which no free variable named so far has.
    pub fn bound(&mut self, depth: u32) -> String {
        let is_taken = |name: &String| {
            self.vars.taken.contains_key(name) || self.type_vars.taken.contains_key(name)
        };
        if self.bound.get(depth as usize).is_some_and(is_taken) {
            (self.bound, self.letters_tried) = (Vec::new(), 0);
        }
        while self.bound.len() <= depth as usize {
            let (round, letter) = (self.letters_tried / 26, self.letters_tried % 26);
            self.letters_tried += 1;
            let mut name = char::from(b'a' + letter as u8).to_string();
            name.extend((round > 0).then(|| round.to_string()));
            self.bound.extend(Some(name).filter(|name| !is_taken(name)));
        }
        self.bound[depth as usize].clone()
    }
}

/// `name` itself if it is one token that `accepts`, and otherwise in backquotes.
fn plain_if(name: &str, accepts: impl Fn(Token) -> bool) -> String {
    match Token::of(name).is_some_and(accepts) {
        true => name.to_owned(),
        false => escape(name.as_bytes(), '`'),
    }
}

impl<'a> Printer<'a> {
    pub(super) fn var(&mut self, var: Var) -> Doc<'a> {
        self.naming.used.insert(var);
        self.spelt(|naming, program| {
            // A wildcard would hide a variable that kept the name `_`.
            let name = Some(program.var_name(var)).filter(|&name| name != "_");
            naming.vars.spell(var.as_u32(), name.unwrap_or("unnamed"))
        })
    }

    /// Whether `var` is called `_` and never used. The survey cannot tell yet, and says yes.
    pub(super) fn is_wildcard(&self, var: Var) -> bool {
        self.program.var_name(var) == "_" && !self.naming.used.contains(&var)
    }

    pub(super) fn binder(&mut self, var: Var) -> Doc<'a> {
        if self.is_wildcard(var) {
            self.text("_")
        } else {
            self.var(var)
        }
    }

    pub(super) fn type_var(&mut self, var: TypeVar) -> Doc<'a> {
        self.spelt(|naming, program| {
            naming
                .type_vars
                .spell(var.as_u32(), program.type_var_name(var))
        })
    }

    pub(super) fn evidence(&mut self, name: Evidence) -> Doc<'a> {
        self.spelt(|naming, program| {
            naming
                .evidence
                .spell(name.as_u32(), program.evidence_name(name))
        })
    }

    pub(super) fn join_point(&mut self, point: JoinPoint) -> Doc<'a> {
        self.spelt(|naming, program| {
            naming
                .join_points
                .spell(point.as_u32(), program.join_point_name(point))
        })
    }

    pub(super) fn bound(&mut self, depth: u32) -> Doc<'a> {
        self.spelt(|naming, _| naming.bound(depth))
    }

    fn spelt(&mut self, spell: impl FnOnce(&mut Naming, &Program) -> String) -> Doc<'a> {
        let spelling = spell(&mut self.naming, self.program);
        self.text(spelling)
    }

    pub(super) fn label(&self, label: Name) -> Doc<'a> {
        let is_word =
            |token: Token| matches!(token, Token::Lower | Token::Upper) || token.is_keyword();
        self.text(plain_if(&self.program.names[label], is_word))
    }

    pub(super) fn constructor_label(&self, label: Name) -> Doc<'a> {
        self.text(plain_if(&self.program.names[label], |token| {
            token == Token::Upper
        }))
    }

    /// A constructor as a term: with its type's name, unless its own is enough.
    pub(super) fn data_constructor(&self, data: Data, label: Name) -> Doc<'a> {
        let is_plain = Token::of(&self.program.names[label]) == Some(Token::Upper);
        match is_plain && self.naming.owners.get(&label) == Some(&1) {
            true => self.constructor_label(label),
            false => self.text(self.naming.data(data)) + "." + self.constructor_label(label),
        }
    }

    pub(super) fn literal(&self, literal: &Literal) -> Doc<'a> {
        self.text(match literal {
            Literal::Int(value) => value.to_string(),
            Literal::Float(bits) => match f64::from_bits(*bits) {
                f64::INFINITY => "#inf".to_owned(),
                f64::NEG_INFINITY => "#neg_inf".to_owned(),
                value if value.is_nan() => "#nan".to_owned(),
                value => format!("{value:?}"),
            },
            Literal::Bool(value) => value.to_string(),
            Literal::Char(byte) => escape(&[*byte], '\''),
            Literal::Text(bytes) => escape(bytes, '"'),
            Literal::Integer(number) => format!("{number}#Integer"),
            &Literal::Sized(width, bits) => {
                format!("{}#{}", width.wrap(bits.into()), width.builtin().name())
            }
        })
    }
}
