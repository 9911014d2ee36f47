//! Prints types as the user would write them.
//!
//! A semantic type has lost its names: `Stamp.t` is just a variable, and `ORD` is its expansion.
//! So the printer is first told what is in scope, and calls each type by a path that leads to it.

mod applied;
mod capture;
mod declarations;
mod description;
mod names;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use crate::types::{
    Binder, Effect, Label, Origin, Shape, Type, TypeVariable, Types, Unknown, in_written_order,
    is_tuple,
};
pub use names::standalone;
use names::{Key, Path, Segment};
pub use values::show_fields;

/// About how many characters a type may take in a message.
const MESSAGE_LIMIT: usize = 160;
/// About how many a declaration may take. Written out, a type can be exponentially long.
const DECLARATION_LIMIT: usize = 2 << 20;

/// What may stand unparenthesised in a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Arrow,
    Application,
    Atom,
}

/// Whether a type could be replaced by a supertype, by a subtype, or by neither.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variance {
    Covariant,
    Contravariant,
    Invariant,
}

/// A module that a signature declares by saying which it is, as in `Ints = Set Int`.
pub struct Alias<'a> {
    pub name: &'a str,
    pub written: String,
    pub is_import: bool,
}

pub struct Printer<'a, 't> {
    types: &'t mut Types<'a>,
    names: FxHashMap<Key<'a>, Path<'a>>,
    /// The types that pure functors return.
    results: FxHashMap<TypeVariable<'a>, applied::FunctorResult<'a>>,
    /// The type of each name that is bound outside what is being printed.
    outside: FxHashMap<&'a str, Type<'a>>,
    /// The modules that have a name of their own, with their types.
    modules: Vec<(Path<'a>, Type<'a>)>,
    /// The names of the parameters in scope.
    parameters: Vec<&'a str>,
    /// The variables that are declared by what is being printed.
    declared: FxHashSet<TypeVariable<'a>>,
    /// The path of what is being printed.
    here: Vec<Segment<'a>>,
    /// The records around it, outermost first, if this is a signature.
    records: Vec<capture::Enclosing<'a>>,
    /// How each alias at the top of a signature is written.
    aliases: FxHashMap<&'a str, String>,
    /// The values to show beside the declarations at the top of a signature.
    values: FxHashMap<Label<'a>, String>,
    unknowns: Vec<Unknown<'a>>,
    variance: Variance,
    /// How far the current line is indented, if this is a signature and not a message.
    indent: Option<usize>,
    text: String,
    /// Where in `text` the current declaration at the top of a signature starts.
    line_start: usize,
    /// The declaration that has passed its limit.
    overlong: Option<&'a str>,
}

impl<'a, 't> Printer<'a, 't> {
    pub fn new(types: &'t mut Types<'a>) -> Self {
        Printer {
            types,
            names: FxHashMap::default(),
            results: FxHashMap::default(),
            outside: FxHashMap::default(),
            modules: Vec::new(),
            parameters: Vec::new(),
            declared: FxHashSet::default(),
            here: Vec::new(),
            records: Vec::new(),
            line_start: 0,
            overlong: None,
            aliases: FxHashMap::default(),
            values: FxHashMap::default(),
            unknowns: Vec::new(),
            variance: Variance::Covariant,
            indent: None,
            text: String::new(),
        }
    }

    /// `ty` on one line, cut short if it is long. Unless it is to be `exact`, a function on
    /// ordinary values is not shown as pure.
    pub fn message(&mut self, ty: Type<'a>, exact: bool) -> String {
        self.variance = if exact {
            Variance::Invariant
        } else {
            Variance::Covariant
        };
        let ty = self.types.settle(ty);
        self.anonymous(ty, Precedence::Arrow);
        std::mem::take(&mut self.text)
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn is_full(&self) -> bool {
        match self.indent {
            Some(_) => self.text.len() > self.line_start + DECLARATION_LIMIT,
            None => self.text.len() > MESSAGE_LIMIT,
        }
    }

    fn at(&mut self, segment: Segment<'a>, print: impl FnOnce(&mut Self)) {
        self.here.push(segment);
        with_stack(|| print(self));
        self.here.pop();
    }

    fn varying(&mut self, variance: Variance, print: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.variance, variance);
        print(self);
        self.variance = outer;
    }

    fn enclosed(&mut self, parenthesise: bool, print: impl FnOnce(&mut Self)) {
        self.push(if parenthesise { "(" } else { "" });
        print(self);
        self.push(if parenthesise { ")" } else { "" });
    }

    /// Prints a type to which no path leads.
    fn anonymous(&mut self, ty: Type<'a>, place: Precedence) {
        self.at(Segment::Anonymous, |this| this.ty(ty, place));
    }

    fn invariant(&mut self, ty: Type<'a>, place: Precedence) {
        self.varying(Variance::Invariant, |this| this.anonymous(ty, place));
    }

    fn ty(&mut self, ty: Type<'a>, place: Precedence) {
        if self.is_full() {
            return self.push("...");
        }
        if let Some((path, arguments)) = self
            .name_of(ty)
            .or_else(|| self.name_by_functor(ty))
            .or_else(|| self.bare_name(ty))
        {
            return self.enclosed(
                !arguments.is_empty() && place > Precedence::Application,
                |this| {
                    this.push(&path);
                    for &argument in arguments {
                        this.push(" ");
                        this.invariant(argument, Precedence::Atom);
                    }
                },
            );
        }
        match ty.shape {
            Shape::Unknown(_) if let Some(fields) = ty.bound() => {
                let fields = self.types.settle(fields);
                self.record(fields, fields.fields());
                self.text.insert_str(self.text.len() - 1, "; ...");
            }
            Shape::Unknown(unknown) => self.unknown(unknown),
            Shape::Record(fields) if is_tuple(fields) => self.enclosed(true, |this| {
                for field in in_written_order(fields) {
                    this.push(if field.position == 0 { "" } else { ", " });
                    this.at(Segment::Field(field.label.text), |this| {
                        this.ty(field.ty, Precedence::Arrow)
                    });
                    if this.is_full() && field.position > 1 {
                        return this.push(", ...");
                    }
                }
            }),
            Shape::Record(fields) => self.record(ty, fields),
            Shape::Singleton(inner) if self.is_declared_here(inner) => self.push("type"),
            Shape::Singleton(inner) => self.enclosed(true, |this| {
                this.push("= type ");
                this.invariant(inner, Precedence::Arrow);
            }),
            Shape::Bind(Binder::Exists, ..) => {
                let (variables, body) = self.types.open(ty, 0, Origin::Parameter);
                self.declare(variables, body);
                self.ty(body, place);
            }
            Shape::Bind(Binder::Lambda, ..) if let Some(name) = self.constructor_name(ty) => {
                self.push(&name)
            }
            Shape::Arrow(..) | Shape::Wrap(_) | Shape::Bind(..) => {
                let outer = self.parameters.len();
                self.enclosed(place > Precedence::Arrow, |this| this.open_ended(ty));
                self.parameters.truncate(outer);
            }
            Shape::Constructors { .. } => self.data(None, ty),
            Shape::Exception(fields) => self.constructor("exception", fields),
            Shape::Apply(..) | Shape::Bounded(..) | Shape::Error => self.push("_"),
        }
    }

    fn unknown(&mut self, unknown: Unknown<'a>) {
        self.push("_");
        if self.indent.is_none() {
            let index = self
                .unknowns
                .iter()
                .position(|&other| other == unknown)
                .unwrap_or(self.unknowns.len());
            self.unknowns
                .extend((index == self.unknowns.len()).then_some(unknown));
            self.push(&names::letter(index));
        }
    }

    /// A type that extends as far right as it can.
    fn open_ended(&mut self, ty: Type<'a>) {
        let (variables, body) = self.types.open(ty, 0, Origin::Parameter);
        match ty.shape {
            Shape::Wrap(contents) => {
                self.push("wrap ");
                self.invariant(contents, Precedence::Arrow);
            }
            Shape::Bind(Binder::Implicit, ..) => {
                self.implicit_parameters(variables, ["", " => "]);
                self.ty(body, Precedence::Arrow);
            }
            Shape::Bind(binder @ (Binder::Lambda | Binder::Recursive), ..) => {
                let names = self.name_parameters(variables);
                self.push(&match binder {
                    Binder::Lambda => format!("fun (type {}) => type ", names.join(") (type ")),
                    _ => format!("rec {} => ", names[0]),
                });
                self.invariant(body, Precedence::Arrow);
            }
            _ => self.function(variables, body),
        }
    }

    /// Names each of `variables`, and prints it and its bound between two texts.
    fn implicit_parameters(&mut self, variables: &[TypeVariable<'a>], [before, after]: [&str; 2]) {
        for (name, variable) in self.name_parameters(variables).into_iter().zip(variables) {
            match variable.bound.get() {
                Some(bound) => {
                    self.push(&format!("{before}'({name} with "));
                    self.invariant(bound.fields, Precedence::Arrow);
                    self.push(")");
                }
                None => self.push(&format!("{before}'{name}")),
            }
            self.push(after);
        }
    }

    fn function(&mut self, variables: &[TypeVariable<'a>], arrow: Type<'a>) {
        let (domain, effect, codomain) = arrow.arrow();
        let flipped = match self.variance {
            Variance::Covariant => Variance::Contravariant,
            Variance::Contravariant => Variance::Covariant,
            Variance::Invariant => Variance::Invariant,
        };
        if variables.is_empty() {
            self.varying(flipped, |this| {
                this.anonymous(domain, Precedence::Application)
            });
        } else {
            let is_type = matches!(domain.shape, Shape::Singleton(_));
            let name = self.fresh_name(arrow.hint.get(), if is_type { "" } else { "X" });
            let signature = self.types.close(Binder::Exists, variables, domain);
            let abbreviation = self.name_of(signature).map(|(path, _)| path);
            self.push(&format!("({name} : "));
            self.at(Segment::Field(name), |this| {
                this.declare(variables, domain);
                this.learn_functors(domain);
                match abbreviation {
                    Some(path) => this.push(&path),
                    None => this.varying(flipped, |this| this.ty(domain, Precedence::Arrow)),
                }
            });
            self.push(")");
        }
        let matters = self.variance != Variance::Covariant || codomain.summary.holds_types;
        self.push(if effect == Effect::Pure && matters {
            " => "
        } else {
            " -> "
        });
        let step = if effect == Effect::Pure {
            Segment::Apply
        } else {
            Segment::Anonymous
        };
        self.at(step, |this| this.ty(codomain, Precedence::Arrow));
    }
}
