//! The untyped IR: nested functions in SSA form, each a graph of blocks with parameters.
//!
//! Blocks are the join points of a functional IR, kept side by side so that no pass has to recurse
//! along the program. Every pass may assume the following, and [`verify`] checks it.
//!
//! - Each variable is bound once, and is used only where its binding dominates. The body of a
//!   nested function counts as standing where the function is defined.
//! - The graph is reducible, and its blocks are reachable and in reverse postorder. So an edge goes
//!   backwards only to the head of a loop. [`Function::tidy`] restores the order.
//! - Only a jump may go to a block that has several predecessors. The entry block has none.
//! - A function that is used as a value takes and returns words. Calling it with too few or too
//!   many arguments means what applying them one at a time would. A function that is only ever
//!   called, with all its arguments, may take and return anything.
//! - A thunk is a function without parameters that runs at most once, when it is first forced.
//!   Forcing anything else gives that same word. No thunk returns a thunk, and none has a handler,
//!   even in what it calls. One that has raised an exception raises it again at each force.

pub mod analysis;
mod graph;
pub mod kernel;
mod locals;
mod machine;
mod op;
mod print;
mod service;
mod shape;
mod verify;

pub use locals::{Binder, Local, LocalData};
pub use machine::{BitsOp, MachineOp, Narrow};
pub use op::{Arithmetic, Comparison, Effect, Element, FloatOp, IntegerOp, Op};
pub use print::{commas, write_blocks};
pub use service::Service;
pub use shape::{Family, FamilyData, Field, Shape, ShapeData, ShapeKind, Shapes};
pub use sheer_core::{Builtin, CType, Entity, Foreign, Sharing, Width};
pub use verify::verify;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use sheer_source::{Name, Names, Span};
use smallvec::SmallVec;
use std::sync::Arc;

/// The most parameters of a function that is used as a value, and the most arguments in a call of
/// one. Anything longer stays curried.
pub const MAX_ARITY: usize = 32;

/// The most raw fields in one object.
pub const MAX_RAW_FIELDS: usize = 15;

/// A variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);
entity_impl!(Var, "v");

/// A block of one function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(u32);
entity_impl!(Label, "b");

impl Label {
    /// The first block, whose parameters are the function's.
    pub const ENTRY: Self = Self(0);
}

/// The code of a function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Func(u32);
entity_impl!(Func, "f");

/// The account that pays for the code which the optimiser copies to a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Account(u32);
entity_impl!(Account, "account");

/// A text literal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(u32);
entity_impl!(Text, "t");

/// What a variable or a field holds at run time.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Rep {
    /// An integer, which the collector need not be told about.
    Int,
    /// A raw float.
    Float,
    /// 64 raw bits. Every representation that is not raw is a word, and the three never mix.
    Bits,
    /// A pointer to an object of this shape.
    Object(Shape),
    /// Some pointer.
    Pointer,
    /// An integer or a pointer.
    Value,
    /// A value or a thunk. The collector may replace a thunk by its value.
    Any,
}

impl Rep {
    /// Whether it is not a word.
    #[inline]
    pub fn is_raw(self) -> bool {
        self.box_shape().is_some()
    }

    /// What holds a value of a type of C's, as it comes from there. A string is its address.
    pub fn of_c(ty: CType) -> Self {
        match ty {
            CType::Single | CType::Double => Rep::Float,
            CType::Sized(width) if width.bits() == 64 => Rep::Bits,
            _ => Rep::Int,
        }
    }

    /// The shape that makes a word of it, if it is raw.
    #[inline]
    pub fn box_shape(self) -> Option<Shape> {
        match self {
            Rep::Float => Some(Shape::FLOAT),
            Rep::Bits => Some(Shape::BITS),
            _ => None,
        }
    }

    /// What it holds, if it is a box.
    pub fn unboxed(self) -> Option<Rep> {
        match self {
            Rep::Object(Shape::FLOAT) => Some(Rep::Float),
            Rep::Object(Shape::BITS) => Some(Rep::Bits),
            _ => None,
        }
    }

    /// The narrowest representation that covers two words.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Rep::Object(_) | Rep::Pointer, Rep::Object(_) | Rep::Pointer) => Rep::Pointer,
            (Rep::Any, _) | (_, Rep::Any) => Rep::Any,
            _ => Rep::Value,
        }
    }

    /// What to put where a value of this representation is needed and will not be looked at.
    pub fn filler(self) -> Atom {
        match self {
            Rep::Float => Atom::Float(0),
            Rep::Bits => Atom::Bits(0),
            _ => Atom::Unused,
        }
    }
}

/// An operand.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Atom {
    /// A variable.
    Var(Var),
    /// An integer of 63 bits. Booleans, characters, `{}` and constructors without fields are too.
    Int(i64),
    /// The bits of a raw float.
    Float(u64),
    /// Raw bits.
    Bits(u64),
    /// A text literal.
    Text(Text),
    /// A word that nothing will look at.
    Unused,
}

impl Atom {
    /// The variable, if this is one.
    #[inline]
    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }
}

impl From<Var> for Atom {
    #[inline]
    fn from(var: Var) -> Self {
        Atom::Var(var)
    }
}

/// A few operands.
pub type Atoms = SmallVec<[Atom; 2]>;

/// The variables as operands.
pub fn atoms(vars: &[Var]) -> Atoms {
    vars.iter().copied().map(Atom::Var).collect()
}

/// A side table that need not grow as it is filled, with a place for each of some entities.
pub fn table_for<K: EntityRef, V, T: Clone + Default>(
    entities: &PrimaryMap<K, V>,
) -> SecondaryMap<K, T> {
    let mut table = SecondaryMap::new();
    table.resize(entities.len());
    table
}

/// A binding. No statement raises, and none calls but through C.
#[derive(Clone, Debug)]
pub enum Statement {
    /// Binds the result of an operation.
    Let(Var, Op, Atoms),
    /// Binds the names of functions that may refer to each other.
    Functions(Vec<Func>),
}

/// A call of a function, or the forcing of a word.
#[derive(Clone, Debug)]
pub struct Call {
    /// Whether it forces `callee`. Then it has no arguments.
    pub forces: bool,
    /// The function.
    pub callee: Atom,
    /// Its arguments.
    pub args: Atoms,
    /// The block that takes the results. A tail call has none.
    pub next: Option<Label>,
    /// The block that takes an exception, if this function catches it. A tail call has none.
    pub handler: Option<Label>,
    /// The application in the source.
    pub span: Span,
    /// What pays for inlining it, once the optimiser has opened one. It means nothing at run time.
    pub account: Option<Account>,
    /// Whether its result may be kept for good, if it turns out to be a constant.
    pub shared: Sharing,
}

impl Call {
    /// A call without a handler.
    pub fn new(callee: Atom, args: Atoms, next: Option<Label>, span: Span) -> Self {
        Self {
            forces: false,
            callee,
            args,
            next,
            handler: None,
            span,
            account: None,
            shared: Sharing::Never,
        }
    }

    /// Forces a word.
    pub fn force(word: Atom, next: Option<Label>, span: Span) -> Self {
        Self {
            forces: true,
            ..Self::new(word, Atoms::new(), next, span)
        }
    }
}

/// A choice by an integer.
#[derive(Clone, Debug)]
pub struct Switch {
    /// The integer.
    pub on: Atom,
    /// The block for each value.
    pub cases: Vec<(i64, Label)>,
    /// The block for any other value, if there can be one.
    pub default: Option<Label>,
}

impl Switch {
    /// Where `value` leads.
    #[inline]
    pub fn target(&self, value: i64) -> Option<Label> {
        let case = self.cases.iter().find(|case| case.0 == value);
        case.map(|case| case.1).or(self.default)
    }
}

/// How a block ends.
#[derive(Clone, Debug, Default)]
pub enum Exit {
    /// Goes to a block.
    Jump(Label, Atoms),
    /// Goes to one of several blocks.
    Switch(Switch),
    /// Calls a function.
    Call(Call),
    /// Returns results.
    Return(Atoms),
    /// Raises an exception in the caller. One that this function catches is a jump.
    Raise(Atom),
    /// Control never gets here.
    #[default]
    Unreachable,
}

impl Exit {
    /// Goes to `yes` if the boolean `on` is true, and otherwise to `no`.
    pub fn branch(on: Atom, yes: Label, no: Label) -> Self {
        Exit::Switch(Switch {
            on,
            cases: vec![(1, yes), (0, no)],
            default: None,
        })
    }

    /// A tail call.
    pub fn tail_call(callee: Atom, args: Atoms, span: Span) -> Self {
        Exit::Call(Call::new(callee, args, None, span))
    }
}

/// A straight run of statements. The code generator keeps this graph, with statements of its own.
#[derive(Clone, Debug)]
pub struct Block<S = Statement> {
    /// What a jump or a call passes in.
    pub params: Vec<Var>,
    /// The bindings, in order.
    pub statements: Vec<S>,
    /// What happens next.
    pub exit: Exit,
}

/// What a function may do.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum FunctionKind {
    /// Anything.
    Impure,
    /// Nothing that can be seen but to return, fail or diverge.
    Pure,
    /// It is pure, and is a thunk.
    Thunk,
}

/// A function.
#[derive(Clone, Debug)]
pub struct Function<S = Statement> {
    /// The variable that stands for it.
    pub name: Var,
    /// What it may do.
    pub kind: FunctionKind,
    /// Its body.
    pub blocks: PrimaryMap<Label, Block<S>>,
    /// What it returns.
    pub results: Vec<Rep>,
    /// A function of the same group that means "call this one, and apply the result to one more
    /// argument". It is a hint for the optimiser, and does not keep that function alive.
    pub applied: Option<Var>,
}

/// What is known of a variable.
#[derive(Clone, Copy, Debug)]
pub struct VarData {
    /// Its name in the source, if it has one.
    pub name: Option<Name>,
    /// The term that it holds the value of.
    pub span: Span,
    /// What it holds.
    pub rep: Rep,
}

/// A whole program.
#[derive(Clone, Debug)]
pub struct Program {
    /// The function that runs once, with no arguments, and contains all the others.
    pub main: Func,
    /// Whether it may have thunks.
    pub lazy: bool,
    /// Whether a tag may have a printer, which the runtime must be able to run.
    pub has_printers: bool,
    /// Whether a handler may see another failure than the first in the order written.
    pub imprecise: bool,
    /// Whether its failures say where they happened, so that equal code from two places must stay apart.
    pub traces: bool,
    /// The functions. Those that `main` does not contain mean nothing: see [`Self::reachable`].
    pub functions: PrimaryMap<Func, Function>,
    /// The variables.
    pub vars: PrimaryMap<Var, VarData>,
    /// The kinds of object that the program makes.
    pub shapes: Shapes,
    /// The text literals, each once.
    pub texts: PrimaryMap<Text, Arc<[u8]>>,
    /// The loops over vectors.
    pub kernels: PrimaryMap<kernel::KernelId, kernel::Kernel>,
    /// The C functions that it calls or exports.
    pub foreign: Vec<Arc<Foreign>>,
    /// The variables that a debugger shows.
    pub locals: PrimaryMap<Local, LocalData>,
    /// The strings of all names.
    pub names: Names,
}

impl Program {
    /// `main` and the functions inside it, each before those that it contains.
    pub fn reachable(&self) -> Vec<Func> {
        self.nested_from(self.main)
    }

    /// A function and those inside it, each before those that it contains.
    pub fn nested_from(&self, outermost: Func) -> Vec<Func> {
        let mut found = vec![outermost];
        let mut next = 0;
        while let Some(&func) = found.get(next) {
            self.functions[func]
                .children()
                .for_each(|child| found.push(child));
            next += 1;
        }
        found
    }

    /// The same functions as [`Self::reachable`], each after those that it contains and those that are
    /// defined before it. Apart from recursion, that is after all that it calls by name.
    pub fn innermost_first(&self) -> Vec<Func> {
        let (mut found, mut pending) = (Vec::new(), vec![self.main]);
        while let Some(func) = pending.pop() {
            found.push(func);
            pending.extend(self.functions[func].children());
        }
        found.reverse();
        found
    }

    /// A new variable with the name, place and representation of another.
    pub fn var_like(&mut self, var: Var) -> Var {
        self.vars.push(self.vars[var])
    }

    /// A new variable with the name and place of another.
    pub fn var_for(&mut self, var: Var, rep: Rep) -> Var {
        self.vars.push(VarData {
            rep,
            ..self.vars[var]
        })
    }

    /// Follows each tail call with a return of its results. The function must be tidied afterwards.
    pub fn stop_tail_calls(&mut self, function: &mut Function) {
        let tail_calls = function.calls().filter(|(_, call)| call.next.is_none());
        for label in tail_calls.map(|(label, _)| label).collect::<Vec<_>>() {
            let reps = function.results.iter();
            let results: Vec<Var> = reps.map(|&rep| self.var_for(function.name, rep)).collect();
            let exit = Exit::Return(atoms(&results));
            function.continue_call(label, Block::new(results, exit));
        }
    }

    /// What an operand holds.
    #[inline]
    pub fn rep(&self, atom: Atom) -> Rep {
        match atom {
            Atom::Var(var) => self.vars[var].rep,
            Atom::Int(_) | Atom::Unused => Rep::Int,
            Atom::Float(_) => Rep::Float,
            Atom::Bits(_) => Rep::Bits,
            Atom::Text(_) => Rep::Pointer,
        }
    }

    /// A measure of the code: statements, exits and their operands. Stubs do not count.
    pub fn size(&self) -> usize {
        let functions = self.reachable().into_iter();
        let functions = functions.map(|func| &self.functions[func]);
        let present = functions.filter(|function| function.stub().is_none());
        present.map(Function::size).sum()
    }
}
