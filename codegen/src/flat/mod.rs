//! The closure-converted IR: first-order functions over words in memory.
//!
//! It keeps the blocks and exits of [`sheer_ir`], with these differences. No function has a
//! free variable; one that was captured is bound again, under the same name, where it is needed.
//! Some variables are [`Symbol`]s, which are bound nowhere. A call is direct if its callee is code,
//! and otherwise goes through a closure, which is passed after the arguments. A force that is the last
//! act of a thunk has that thunk for an argument, and forwards it in place of waiting.

mod print;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use sheer_ir::{self as ir, Atom, Atoms, Func, Op, Rep, Service, Var};
use sheer_runtime::abi::Header;

/// A function.
pub type Function = ir::Function<Instruction>;

/// A block.
pub type Block = ir::Block<Instruction>;

/// An address that the linker decides.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Symbol {
    /// The code of a function.
    Code(Func),
    /// The object at this offset among the constants.
    Constant(u32),
}

/// A word that holds a top-level value.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Global {
    /// Whether the collector looks at it. Those that it does, and the others, are numbered apart.
    pub scanned: bool,
    /// Its number.
    pub index: u32,
}

/// An object to be made.
#[derive(Clone, Debug)]
pub struct Object {
    /// The variable that points to it.
    pub var: Var,
    /// Its header.
    pub header: Header,
    /// Its fields, in the order of memory.
    pub fields: Atoms,
}

/// A statement of a block.
#[derive(Clone, Debug)]
pub enum Instruction {
    /// Makes objects, which may point to each other.
    Allocate(Vec<Object>),
    /// Reads a field.
    Load(Var, Atom, u32),
    /// Writes the second operand to a field of the first.
    Store(Atom, u32, Atom),
    /// Changes the state of a thunk.
    SetHeader(Atom, Header),
    /// Finds the [`sheer_runtime::abi::thunk::Outcome`] of a thunk that has been entered.
    Settle(Var, Atom),
    /// Whether this function will return to the last call of a thunk.
    IsAwaited(Var),
    /// Does nothing, but keeps a root in the stack maps up to here.
    KeepAlive(Atom),
    /// Reads a global.
    LoadGlobal(Var, Global),
    /// Writes a global.
    StoreGlobal(Global, Atom),
    /// How many arguments a closure takes.
    Arity(Var, Atom),
    /// Adds to a [counter](Program::counters) a constant, or the size in bytes of what a variable
    /// points to, if anything.
    Count(Global, Atom),
    /// Any operation that does not involve a shape.
    Compute(Var, Op, Atoms),
}

impl Instruction {
    /// The variables that it binds.
    pub fn results(&self) -> impl Iterator<Item = Var> {
        let (one, many): (_, &[Object]) = match self {
            Self::Allocate(objects) => (None, objects),
            Self::Store(..) | Self::SetHeader(..) | Self::StoreGlobal(..) => (None, &[]),
            Self::KeepAlive(_) | Self::Count(..) => (None, &[]),
            Self::Load(var, ..) | Self::LoadGlobal(var, _) => (Some(*var), &[]),
            Self::Settle(var, _) | Self::IsAwaited(var) => (Some(*var), &[]),
            Self::Arity(var, _) | Self::Compute(var, ..) => (Some(*var), &[]),
        };
        one.into_iter().chain(many.iter().map(|object| object.var))
    }

    /// What it reads.
    pub fn operands(&self) -> Atoms {
        match self {
            Self::Allocate(objects) => objects
                .iter()
                .flat_map(|object| &object.fields)
                .copied()
                .collect(),
            Self::Load(_, atom, _)
            | Self::StoreGlobal(_, atom)
            | Self::Arity(_, atom)
            | Self::Settle(_, atom)
            | Self::KeepAlive(atom)
            | Self::Count(_, atom)
            | Self::SetHeader(atom, _) => [*atom][..].into(),
            Self::Store(object, _, value) => [*object, *value].into(),
            Self::LoadGlobal(..) | Self::IsAwaited(_) => Atoms::new(),
            Self::Compute(_, _, args) => args.clone(),
        }
    }

    /// Visits what it reads, to change it.
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            Self::Allocate(objects) => objects
                .iter_mut()
                .flat_map(|object| &mut object.fields)
                .for_each(visit),
            Self::Load(_, atom, _)
            | Self::StoreGlobal(_, atom)
            | Self::Arity(_, atom)
            | Self::Settle(_, atom)
            | Self::KeepAlive(atom)
            | Self::Count(_, atom)
            | Self::SetHeader(atom, _) => visit(atom),
            Self::Store(object, _, value) => [object, value].into_iter().for_each(visit),
            Self::LoadGlobal(..) | Self::IsAwaited(_) => {}
            Self::Compute(_, _, args) => args.iter_mut().for_each(visit),
        }
    }

    /// Whether it may collect, but only on a path of its own that is seldom taken.
    pub fn seldom_collects(&self) -> bool {
        match self {
            Self::Compute(_, Op::Integer(op), _) => op.allocates(),
            _ => matches!(self, Self::Allocate(_)),
        }
    }

    /// Whether the runtime may make its result.
    pub fn asks_for_object(&self) -> bool {
        self.calls_allocator() || self.seldom_collects() && !matches!(self, Self::Allocate(_))
    }

    /// Whether it always makes a call that may collect: of the runtime, or of C that may call back.
    pub fn calls_collector(&self) -> bool {
        matches!(
            self,
            Self::Compute(_, Op::Foreign { reenters: true, .. }, _)
        ) || self.calls_allocator()
    }

    fn calls_allocator(&self) -> bool {
        match self {
            Self::Compute(_, Op::MakeArray(_), _) => true,
            Self::Compute(_, Op::Runtime(service), _) => allocates(*service),
            _ => false,
        }
    }
}

/// Whether a service may collect: those that give an object do.
pub(crate) fn allocates(service: Service) -> bool {
    matches!(service.result(), Rep::Pointer | Rep::Value)
}

/// An object that the compiler lays out.
#[derive(Clone, Debug)]
pub enum Constant {
    /// One with fields, all of them constant.
    Object(Object),
    /// A text literal.
    Text(Var, ir::Text),
}

/// What a program with thunks has besides.
#[derive(Clone, Copy)]
pub struct Thunks {
    /// The code of every thunk that has been entered.
    pub entered: Var,
    /// The function that a tail force goes to, if the thunk is not done.
    pub tail_force: Var,
    /// Whether it has a handler, so that a thunk can be forced again after it has raised.
    pub can_fail: bool,
}

/// A whole program.
pub struct Program {
    /// The variables, shapes, texts and names. Its functions have been taken out.
    pub source: ir::Program,
    /// The functions. The first is the program's entry point.
    pub functions: PrimaryMap<Func, Function>,
    /// The variables that stand for addresses.
    pub symbols: SecondaryMap<Var, Option<Symbol>>,
    /// The constants, in the order of their offsets.
    pub constants: Vec<Constant>,
    /// How many globals the collector looks at.
    pub scanned_globals: u32,
    /// How many it does not.
    pub raw_globals: u32,
    /// How many of those, the last ones, are counters that `SHEER_STATS` prints.
    pub counters: u32,
    /// For each count of arguments, the function that applies a closure of another arity to them.
    pub appliers: Vec<Option<Func>>,
    /// The code that its thunks share, if it may have any.
    pub thunks: Option<Thunks>,
    /// The function that the runtime enters when C calls, if it may.
    pub respond: Option<Func>,
}

impl Program {
    /// The address that an operand stands for, if it is a symbol.
    pub fn symbol(&self, atom: Atom) -> Option<Symbol> {
        self.symbols[atom.var()?]
    }

    /// The function whose code an operand is.
    pub fn code(&self, atom: Atom) -> Option<Func> {
        match self.symbol(atom)? {
            Symbol::Code(func) => Some(func),
            Symbol::Constant(_) => None,
        }
    }

    /// Whether a variable may point to an object that moves.
    pub fn is_root(&self, var: Var) -> bool {
        self.symbols[var].is_none()
            && !matches!(self.source.vars[var].rep, Rep::Int | Rep::Float | Rep::Bits)
    }
}
