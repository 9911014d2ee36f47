//! A seeded generator of well-typed Core programs, as text.
//!
//! It is directed by types, as in Pałka, Claessen, Russo and Hughes, "Testing an Optimising Compiler
//! by Generating Random Lambda Terms": a term of a wanted type is built, or is got by taking apart
//! something in scope. Recursion counts down or follows data, so nearly every program ends.
//!
//! Each *node* of a program draws from a seed of its own. Pruning one, which puts the simplest term
//! of its type in its place, therefore leaves the rest as it was. That is how a failure is shrunk.

mod bindings;
mod control;
mod eliminate;
mod introduce;
mod local;
mod numbers;
mod observe;
mod open;
mod sharing;
mod streams;
mod types;

use std::collections::HashSet;
use std::mem;

use fastrand::Rng;
pub use types::DECLARATIONS;
use types::{Purity, Type};

/// What programs may use besides functions, records, polymorphism, integers and booleans.
#[derive(Clone, Copy, Debug)]
pub struct Forms {
    /// Floats, characters and text.
    pub scalars: bool,
    /// Sized and large integers, and single floats.
    pub numbers: bool,
    pub data: bool,
    pub recursion: bool,
    pub joins: bool,
    pub loops: bool,
    /// Closed and open existentials.
    pub existentials: bool,
    /// Open existentials that are used early, or defined in branches and operands.
    pub definitions: bool,
    /// Axioms, casts and strong existentials.
    pub casts: bool,
    /// References and arrays, ordinary and local.
    pub state: bool,
    /// Exceptions, and what may raise one.
    pub exceptions: bool,
    pub suspensions: bool,
    /// Write as a lazy language does: suspend most things, some of which fail, but nest no suspensions.
    pub lazy: bool,
}

impl Forms {
    pub const ALL: Forms = Forms {
        scalars: true,
        numbers: true,
        data: true,
        recursion: true,
        joins: true,
        loops: true,
        existentials: true,
        definitions: false,
        casts: true,
        state: true,
        exceptions: true,
        suspensions: true,
        lazy: false,
    };

    pub const EAGER: Forms = Forms {
        suspensions: false,
        ..Forms::ALL
    };

    pub const LAZY: Forms = Forms {
        exceptions: false,
        lazy: true,
        ..Forms::ALL
    };

    pub const LAZY_CATCHING: Forms = Forms {
        lazy: true,
        ..Forms::ALL
    };

    /// Whether every failure must be caught alike, since any of several may be the one that happens.
    fn fail_alike(self) -> bool {
        self.lazy && self.exceptions
    }
}

const IN_FUNCTION: &str = "let rec part : Int -> {} = fun (turn : Int) =>
if #lt turn 0 then let _ = part (#add turn 1) in #print_int turn else\n";

/// Names a node of a program.
pub type Node = u64;

pub struct Program {
    /// One `do` item and perhaps a function for it to call, which need [`DECLARATIONS`] before them.
    pub text: String,
    /// Its nodes, each before those inside it.
    pub nodes: Vec<Node>,
}

pub fn program(seed: u64, forms: Forms, pruned: &HashSet<Node>) -> Program {
    let mut generator = Generator {
        forms,
        pruned,
        nodes: Vec::new(),
        rng: Rng::with_seed(seed),
        names: 0,
        depth: 4,
        purity: Purity::Impure,
        values: Vec::new(),
        abstracts: Vec::new(),
        tags: Vec::new(),
        joins: Vec::new(),
    };
    let catches = forms.exceptions && !generator.one_in(8);
    // Most stand in a recursive function, which stays a component of its own when programs are joined.
    let (start, end) = match forms.recursion && !seed.is_multiple_of(4) {
        true => (IN_FUNCTION, "do part (#arg_count {})\n"),
        false => ("do ", ""),
    };
    let mut text = format!(
        "{}{start}{}let zero = #arg_count {{}} in\n",
        if forms.fail_alike() {
            "#imprecise\n"
        } else {
            ""
        },
        if catches { "try " } else { "" }
    );
    text += &generator.statement(Generator::arithmetic);
    if forms.numbers {
        text += &generator.statement(Generator::sized_arithmetic);
    }
    for _ in 0..generator.rng.u8(2..7) {
        text += &generator.binding();
        text += "\n";
        text += &generator.statement(Generator::observation);
        text += "\n";
    }
    text += "#print_text \"\\n\"\n";
    if catches {
        text += "with _ => #print_text \"?\\n\"\n";
    }
    text += end;
    let nodes = generator.nodes;
    Program { text, nodes }
}

/// A term that is in scope.
#[derive(Clone)]
struct Value {
    term: String,
    ty: Type,
    /// Makes the choice of it independent of which others are in scope.
    identity: u64,
}

struct Generator<'a> {
    forms: Forms,
    pruned: &'a HashSet<Node>,
    nodes: Vec<Node>,
    rng: Rng,
    names: usize,
    /// How many more levels the term may have.
    depth: u32,
    /// What the term may do.
    purity: Purity,
    values: Vec<Value>,
    abstracts: Vec<Type>,
    /// The exception constructors in scope, and their payloads.
    tags: Vec<(String, Type)>,
    /// The join points that a term in tail position may jump to, and their parameters.
    joins: Vec<(String, Vec<Type>)>,
}

impl Generator<'_> {
    /// A term for an operand.
    fn term(&mut self, ty: &Type) -> String {
        let joins = mem::take(&mut self.joins);
        let term = self.tail(ty);
        self.joins = joins;
        term
    }

    fn terms(&mut self, types: &[Type]) -> Vec<String> {
        types.iter().map(|ty| self.term(ty)).collect()
    }

    /// A term for a tail position.
    fn tail(&mut self, ty: &Type) -> String {
        let term = self.scoped(|this| this.node(|this, _| this.choose(ty)));
        match term.contains(' ') {
            true => format!("({term})"),
            false => term,
        }
    }

    fn choose(&mut self, ty: &Type) -> String {
        let chosen = match self.rng.u8(..if self.depth == 0 { 7 } else { 16 }) {
            0..6 => self.eliminate(ty),
            6..10 => None,
            10..13 => self.control(ty),
            _ => {
                let binding = self.binding();
                self.depth += u32::from(self.rng.bool());
                Some(binding + &self.tail(ty))
            }
        };
        chosen.unwrap_or_else(|| self.introduce(ty))
    }

    /// Runs `make` one level down, with a seed of its own, and tells it whether it is pruned.
    fn node(&mut self, make: impl FnOnce(&mut Self, bool) -> String) -> String {
        let node = self.rng.u64(..);
        let is_pruned = self.pruned.contains(&node);
        let depth = if is_pruned { 0 } else { self.depth };
        self.nodes.push(node);
        let outer = (
            mem::replace(&mut self.rng, Rng::with_seed(node)),
            mem::replace(&mut self.depth, depth.saturating_sub(1)),
        );
        let text = make(self, is_pruned);
        (self.rng, self.depth) = outer;
        text
    }

    /// Runs `make`, and forgets what it brought into scope.
    fn scoped<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let (values, abstracts, tags) = (self.values.len(), self.abstracts.len(), self.tags.len());
        let (purity, joins) = (self.purity, self.joins.len());
        let result = make(self);
        self.values.truncate(values);
        self.abstracts.truncate(abstracts);
        self.tags.truncate(tags);
        self.joins.truncate(joins);
        self.purity = purity;
        result
    }

    /// A small term.
    fn part(&mut self, ty: &Type) -> String {
        let depth = mem::replace(&mut self.depth, 2);
        let term = self.term(ty);
        self.depth = depth;
        term
    }

    fn pure_term(&mut self, ty: &Type) -> String {
        self.scoped(|this| {
            this.purity = Purity::Pure;
            this.term(ty)
        })
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Brings a term into scope.
    fn offer(&mut self, term: &str, ty: &Type) {
        let (term, ty, identity) = (term.to_owned(), ty.clone(), self.rng.u64(..));
        self.values.push(Value { term, ty, identity });
    }

    /// Brings a new variable into scope.
    fn bind(&mut self, ty: &Type) -> String {
        let name = self.fresh("x");
        self.offer(&name, ty);
        name
    }

    /// The values in scope, in a random order that favours the latest.
    fn shuffled_values(&mut self) -> Vec<Value> {
        let (salt, mut values) = (self.rng.u64(..), self.values.clone());
        values.reverse();
        let recent = if self.rng.bool() { 4 } else { usize::MAX };
        let recent = recent.min(values.len());
        values[..recent].sort_by_key(|value| Rng::with_seed(value.identity ^ salt).u64(..));
        values
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn is_impure(&self) -> bool {
        self.purity == Purity::Impure
    }
}
