//! Erasure: from checked Core to the untyped IR.
//!
//! Type abstractions and applications, packs, opens and casts produce no code, as in theorem 5.3 of
//! Eisenberg, Duboc, Weirich and Lee, "Type Inference for First-Class Existential Types". Nested
//! `fun`s become one function of several parameters, and all that can raise gets an explicit test.
//! All that it asks of the types is whether suspensions can nest or be looked at.
//!
//! ```text
//! fun [a] (p : exists s. {x : s, f : s -> a}) =>      b0(p):
//!   unpack [s] m = p in m.f m.x                         f = {f, x}.0(p)
//!                                                       x = {f, x}.1(p)
//!                                                       tail call f(x)
//! ```

mod applications;
mod builder;
mod exports;
mod foreign;
mod layouts;
mod locals;
mod operations;
mod primitives;
mod printers;
mod recursion;
mod sized;
mod suspensions;
mod terms;

use builder::Builder;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_core::{self as core, BuiltinTag, Checked};
use sheer_ir::{
    Atom, Block, Exit, Function, FunctionKind, Label, Program, Rep, Shapes, Statement, Text, Var,
    VarData,
};
use sheer_source::{Diagnostic, Span};
use std::sync::Arc;

/// Erases a program. It fails only on one that exceeds a limit of the object layout.
pub fn erase(checked: &Checked) -> Result<Program, Diagnostic> {
    erase_for(checked, Debugging::None)
}

/// How much a program tells whoever debugs it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Debugging {
    /// Nothing.
    None,
    /// Each failure first records the calls that led to it.
    Traces,
    /// It names its variables too, and so must not be optimised.
    Variables,
}

/// Erases a program that may be debugged.
pub fn erase_for(checked: &Checked, debugging: Debugging) -> Result<Program, Diagnostic> {
    let mut eraser = Eraser::new(checked, debugging);
    if eraser.program.has_printers {
        eraser.leave_reporter();
    }
    eraser.value(checked.program().body);
    eraser.finish()
}

/// What a Core variable stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Value(Atom),
    /// The suspension of a thunk in a `let rec`, where nothing else can be made before the group.
    Thunk(Atom),
    /// A `let rec` value that may not be ready, in an object of [`sheer_ir::Shape::KNOT`].
    Knot(Atom),
}

/// What is defined once, at the start of the program, when it is first needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Tag(BuiltinTag),
    Exception(BuiltinTag),
    /// The large integer with these digits.
    Integer(Atom),
}

struct Eraser<'a> {
    checked: &'a Checked,
    core: &'a core::Program,
    program: Program,
    builder: Builder,
    /// The term being translated, for the variables and calls that it gives rise to.
    span: Span,
    meanings: SecondaryMap<core::Var, Meaning>,
    /// How many arguments each function takes before it does anything.
    arities: SecondaryMap<Var, usize>,
    join_points: SecondaryMap<core::JoinPoint, Label>,
    mentions: recursion::Mentions,
    suspensions: suspensions::Suspensions,
    layouts: layouts::Layouts,
    texts: FxHashMap<Arc<[u8]>, Text>,
    shared: FxHashMap<Shared, Var>,
    prelude: Vec<Statement>,
    border: foreign::Border,
    debugging: Debugging,
    /// The exceptions that handlers have caught. Raising one again starts no new trace.
    caught: EntitySet<Var>,
    error: Option<Diagnostic>,
}

impl<'a> Eraser<'a> {
    fn new(checked: &'a Checked, debugging: Debugging) -> Self {
        let core = checked.program();
        let mut names = core.names.clone();
        let (mut vars, mut functions) = (PrimaryMap::new(), PrimaryMap::new());
        let name = vars.push(VarData {
            name: Some(names.intern("main")),
            span: Span::NONE,
            rep: Rep::Pointer,
        });
        let program = Program {
            main: functions.push(Function::new(name, Block::default())),
            lazy: false,
            has_printers: printers::has_printers(checked),
            imprecise: core.is_imprecise(),
            traces: debugging != Debugging::None,
            functions,
            vars,
            shapes: Shapes::new(&mut names),
            texts: PrimaryMap::new(),
            kernels: PrimaryMap::new(),
            foreign: Vec::new(),
            locals: PrimaryMap::new(),
            names,
        };
        Self {
            checked,
            core,
            program,
            builder: Builder::new(name, FunctionKind::Impure, Vec::new()),
            span: Span::NONE,
            meanings: SecondaryMap::with_default(Meaning::Value(Atom::Unused)),
            arities: SecondaryMap::new(),
            join_points: SecondaryMap::with_default(Label::ENTRY),
            mentions: recursion::Mentions::of(core),
            suspensions: suspensions::Suspensions::of(checked),
            layouts: layouts::Layouts::default(),
            texts: FxHashMap::default(),
            shared: FxHashMap::default(),
            prelude: Vec::new(),
            border: foreign::Border::of(checked),
            debugging,
            caught: EntitySet::new(),
            error: None,
        }
    }

    fn finish(mut self) -> Result<Program, Diagnostic> {
        self.end(Exit::Return(Default::default()));
        let mut main = self.builder.finish();
        main.results.clear();
        main.blocks[Label::ENTRY]
            .statements
            .splice(..0, self.prelude);
        self.program.functions[self.program.main] = main;
        self.error.map_or(Ok(self.program), Err)
    }

    /// The variable for something shared, which `define` makes a statement for if this is its first use.
    fn shared(&mut self, what: Shared, define: impl FnOnce(&mut Self, Var) -> Statement) -> Atom {
        if let Some(&var) = self.shared.get(&what) {
            return var.into();
        }
        let var = self.fresh(Rep::Pointer);
        if let Shared::Tag(tag) | Shared::Exception(tag) = what {
            self.program.vars[var].name = Some(self.program.names.intern(tag.name()));
        }
        let statement = define(self, var);
        self.prelude.push(statement);
        self.shared.insert(what, var);
        var.into()
    }

    fn text(&mut self, bytes: &[u8]) -> Atom {
        let texts = &mut self.program.texts;
        let entry = self.texts.entry(bytes.into());
        Atom::Text(*entry.or_insert_with_key(|bytes| texts.push(bytes.clone())))
    }

    /// Gives a Core variable its value, and lends the value its name.
    fn bind(&mut self, var: core::Var, value: Atom) {
        self.meanings[var] = Meaning::Value(value);
        let name = self.core.var_name(var);
        if let Some(value) = value.var().filter(|_| name != "_") {
            let name = self.program.names.intern(name);
            self.program.vars[value].name.get_or_insert(name);
        }
    }

    /// A new parameter for a Core variable.
    fn parameter(&mut self, var: core::Var) -> Var {
        let parameter = self.fresh(Rep::Any);
        self.bind(var, parameter.into());
        parameter
    }
}
