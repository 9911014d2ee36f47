//! Types in the user's own syntax, for messages: on one line, and cut short if they are large.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::{Kind, Program};
use sheer_source::{Name, with_stack};

use crate::syntax::TYPE_ARGUMENT;
use crate::types::{Field, Node, Path, Type, Types, Variable};

/// How many nodes of one type a message shows.
const BUDGET: usize = 60;

/// What the program has called things.
#[derive(Default)]
pub struct Spellings {
    pub abbreviations: FxHashMap<Type, Name>,
    /// The variables that stand for a type parameter, and so are shown without their `.it`.
    pub quantified: FxHashSet<Variable>,
}

/// Shows the types of one message. Different variables get different names.
pub struct Show<'a> {
    types: &'a Types,
    program: &'a Program,
    spellings: &'a Spellings,
    free: FxHashMap<Variable, String>,
    binders: Vec<Binder>,
    budget: usize,
}

enum Binder {
    Named(String),
    Quantified(String),
    /// With the variable of each field.
    Sum(FxHashMap<Name, String>),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Loose,
    Application,
    Atom,
}

impl<'a> Show<'a> {
    pub fn new(types: &'a Types, program: &'a Program, spellings: &'a Spellings) -> Show<'a> {
        Show {
            types,
            program,
            spellings,
            free: FxHashMap::default(),
            binders: Vec::new(),
            budget: 0,
        }
    }

    pub fn ty(&mut self, ty: Type) -> String {
        // Free variables choose their names first, so that bound ones avoid them.
        let mut show = || {
            self.budget = BUDGET;
            self.at(ty, Level::Loose)
        };
        show();
        show()
    }

    fn at(&mut self, ty: Type, wanted: Level) -> String {
        if let Some(&name) = self.spellings.abbreviations.get(&ty) {
            return self.program.names[name].to_owned();
        }
        if self.budget == 0 {
            return "...".to_owned();
        }
        self.budget -= 1;
        match self.node(ty) {
            (text, level) if level < wanted => format!("({text})"),
            (text, _) => text,
        }
    }

    fn node(&mut self, ty: Type) -> (String, Level) {
        match self.types[ty] {
            Node::Builtin(builtin) => (builtin.name().to_owned(), Level::Atom),
            Node::Apply(function, argument) => {
                let function = self.at(function, Level::Application);
                let argument = self.at(argument, Level::Atom);
                (format!("{function} {argument}"), Level::Application)
            }
            Node::Lambda(kind, body) => {
                let name = self.unused(&["a", "b", "c"]);
                let head = self.kinded(&name, kind);
                let body = self.under(Binder::Named(name), body);
                (format!("fun {head} => {body}"), Level::Loose)
            }
            Node::Function(parameter, result) => (self.function(parameter, result), Level::Loose),
            Node::Sum(ref fields) => (self.sum(ty, fields), Level::Atom),
            _ => (self.path(Path(ty)), Level::Atom),
        }
    }

    fn under(&mut self, binder: Binder, body: Type) -> String {
        self.binders.push(binder);
        let text = self.at(body, Level::Loose);
        self.binders.pop();
        text
    }

    fn kinded(&self, name: &str, kind: Kind) -> String {
        match kind {
            Kind::TYPE => name.to_owned(),
            _ => format!("({name} : {})", self.program.show_kind(kind)),
        }
    }

    fn function(&mut self, parameter: Type, result: Type) -> String {
        if let [(label, Field::Opaque(kind))] = self.types.fields(parameter)[..]
            && &self.program.names[label] == TYPE_ARGUMENT
        {
            let name = self.unused(&["a", "b", "c"]);
            let head = self.kinded(&name, kind);
            let result = self.under(Binder::Quantified(name), result);
            return format!("forall {head}. {result}");
        }
        let (name, parameter) = match self.types.uses_binder(result) {
            true => {
                let (name, ty) = (
                    self.unused(&["x", "y", "z"]),
                    self.at(parameter, Level::Loose),
                );
                (name.clone(), format!("({name} : {ty})"))
            }
            false => (String::new(), self.at(parameter, Level::Application)),
        };
        format!("{parameter} -> {}", self.under(Binder::Named(name), result))
    }

    fn sum(&mut self, ty: Type, fields: &[(Name, Field)]) -> String {
        let (names, sees_outside) = (&self.program.names, !self.types.is_closed(ty));
        let variable = |&(label, field): &(Name, Field)| {
            let may_hide = match field {
                Field::Value(ty) => self.types.has_opaque(ty),
                _ => true,
            };
            match sees_outside && may_hide && self.is_bound(&names[label]) {
                true => (label, self.unused(&[&names[label]])),
                false => (label, names[label].to_owned()),
            }
        };
        let variables: FxHashMap<_, _> = fields.iter().map(variable).collect();
        self.binders.push(Binder::Sum(variables.clone()));
        let mut parts = Vec::new();
        for (label, field) in self.in_dependency_order(fields) {
            if self.budget == 0 {
                parts.push("...".to_owned());
                break;
            }
            let head = match (&names[label], &variables[&label]) {
                (label, variable) if label == variable => label.to_owned(),
                (label, variable) => format!("{label} as {variable}"),
            };
            parts.push(self.field(&head, field));
        }
        self.binders.pop();
        format!("{{{}}}", parts.join(", "))
    }

    fn field(&mut self, head: &str, field: Field) -> String {
        self.budget -= 1;
        match field {
            Field::Opaque(Kind::TYPE) => format!("type {head}"),
            Field::Opaque(kind) => format!("type {head} : {}", self.program.show_kind(kind)),
            Field::Transparent(_, ty) => format!("type {head} = {}", self.at(ty, Level::Loose)),
            Field::Value(ty) => format!("{head} : {}", self.at(ty, Level::Loose)),
        }
    }

    /// Types first, and each field after those that it mentions.
    fn in_dependency_order(&self, fields: &[(Name, Field)]) -> Vec<(Name, Field)> {
        let (mut waiting, mut order) = (fields.iter().copied().collect(), Vec::new());
        let mut labels = fields.to_vec();
        labels.sort_by_key(|field| matches!(field.1, Field::Value(_)));
        for (label, _) in labels.into_iter().take(BUDGET) {
            self.place(label, &mut waiting, &mut order);
        }
        order
    }

    fn place(
        &self,
        label: Name,
        waiting: &mut FxHashMap<Name, Field>,
        order: &mut Vec<(Name, Field)>,
    ) {
        let Some(field) = waiting.remove(&label) else {
            return;
        };
        if let Some(ty) = field.ty() {
            self.types.for_each_use(ty, |node, depth| match *node {
                Node::Select(sum, other) | Node::Abstract(sum, other)
                    if self.types[sum.0] == Node::Bound(depth) =>
                {
                    with_stack(|| self.place(other, waiting, order));
                }
                _ => {}
            });
        }
        order.push((label, field));
    }

    pub fn path(&mut self, mut path: Path) -> String {
        let mut labels = Vec::new();
        while let Node::Select(shorter, label) | Node::Abstract(shorter, label) = self.types[path.0]
        {
            labels.push(label);
            path = shorter;
        }
        let root = match self.types[path.0] {
            Node::Bound(index) => match &self.binders[self.binders.len() - 1 - index as usize] {
                Binder::Named(name) => name.clone(),
                Binder::Quantified(name) => return name.clone(),
                Binder::Sum(variables) => labels
                    .pop()
                    .map_or_else(String::new, |l| variables[&l].clone()),
            },
            Node::Free(variable) if self.spellings.quantified.contains(&variable) => {
                return self.variable(variable);
            }
            Node::Free(variable) => self.variable(variable),
            _ => unreachable!("a path starts with a variable"),
        };
        let labels = labels.iter().rev().map(|&label| &self.program.names[label]);
        let parts: Vec<_> = (!root.is_empty())
            .then_some(&*root)
            .into_iter()
            .chain(labels)
            .collect();
        parts.join(".")
    }

    /// The variable that stands for a whole file has no name.
    pub fn variable(&mut self, variable: Variable) -> String {
        if !self.free.contains_key(&variable) {
            let name = match &self.program.names[self.types.name(variable)] {
                "" => String::new(),
                name => primed(&[name], |name| self.is_free(name)),
            };
            self.free.insert(variable, name);
        }
        self.free[&variable].clone()
    }

    fn is_free(&self, name: &str) -> bool {
        self.free.values().any(|other| other == name)
    }

    fn is_bound(&self, name: &str) -> bool {
        self.binders.iter().any(|binder| match binder {
            Binder::Named(other) | Binder::Quantified(other) => other == name,
            Binder::Sum(variables) => variables.values().any(|other| other == name),
        })
    }

    fn unused(&self, stems: &[&str]) -> String {
        primed(stems, |name| self.is_bound(name) || self.is_free(name))
    }
}

/// One of `stems`, with as few primes as keep it from being taken.
fn primed(stems: &[&str], is_taken: impl Fn(&str) -> bool) -> String {
    (0..)
        .flat_map(|primes| {
            stems
                .iter()
                .map(move |stem| stem.to_string() + &"'".repeat(primes))
        })
        .find(|name| !is_taken(name))
        .expect("there is no end of names")
}
