//! Telling a debugger which variables are in scope, and what they hold.
//!
//! ```text
//! fun n => f (let m = n + 1 in m)       b0(n): name n(n); m = add(n, 1); name m(m); scope n; tail call f(m)
//! ```

use super::suspensions::Suspensions;
use super::{Debugging, Eraser, Meaning};
use sheer_core::{self as core, Builtin, Type, TypeNode};
use sheer_ir::{Atom, Binder, Label, Local, LocalData, Op, Rep, Shape, Statement, VarData};
use sheer_source::Span;
use smallvec::smallvec;

/// The most variables that one function names. Each is a root for as long as it is in scope.
const MAX_LOCALS: usize = 256;

/// The named variables of the function that is being made.
#[derive(Default)]
pub struct Scope {
    pub innermost: Option<Local>,
    /// What the code last said of that, and in which block.
    announced: Option<(Label, Option<Local>)>,
    /// Those that are bound here, or have been found to be captured.
    met: rustc_hash::FxHashSet<core::Var>,
    count: usize,
    /// What names the captured ones, at the start of the function.
    pub prologue: Vec<Statement>,
}

impl Eraser<'_> {
    /// Runs `body`, and then takes what it has named out of scope.
    pub(super) fn scoped<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.builder.scope.innermost;
        let result = body(self);
        self.builder.scope.innermost = outer;
        result
    }

    /// Brings a variable that has its value into scope.
    pub(super) fn name(&mut self, var: core::Var, binder: Binder) {
        if let Some((local, statements)) = self.describe(var, binder) {
            self.announce_scope();
            let builder = &mut self.builder;
            statements.into_iter().for_each(|it| builder.push(it));
            builder.scope.innermost = Some(local);
            builder.scope.announced = Some((builder.current, Some(local)));
        }
    }

    /// Takes note that the function uses a variable, which may be another's.
    pub(super) fn name_if_captured(&mut self, var: core::Var) {
        if let Some((_, statements)) = self.describe(var, Binder::Closure) {
            self.builder.scope.prologue.extend(statements);
        }
    }

    /// Says which variables are in scope, unless this block has said so already.
    pub(super) fn announce_scope(&mut self) {
        let scope = &mut self.builder.scope;
        let now = (self.builder.current, scope.innermost);
        if scope.count > 0 && scope.announced.replace(now) != Some(now) {
            let nothing = self.unplaced(Rep::Int);
            (self.builder).push(Statement::Let(nothing, Op::Scope(now.1), smallvec![]));
        }
    }

    /// A new local and the statements that give it its value, if the variable is worth showing.
    fn describe(&mut self, var: core::Var, binder: Binder) -> Option<(Local, Vec<Statement>)> {
        let (scope, name) = (&mut self.builder.scope, self.core.var_name(var));
        let is_new = self.debugging == Debugging::Variables && scope.met.insert(var);
        if !is_new || scope.count == MAX_LOCALS || name == "_" || self.core.is_temporary(var) {
            return None;
        }
        let (Meaning::Value(mut value), outer) = (self.meanings[var], scope.innermost) else {
            return None;
        };
        let (ty, is_suspended) = self.shown_type(self.checked.type_of_var(var)?);
        let is_function = value.var().is_some_and(|var| self.arities[var] > 0);
        if ty.is_none() && (binder == Binder::Closure || binder == Binder::Body && is_function) {
            return None;
        }
        self.builder.scope.count += 1;
        let local = self.program.locals.push(LocalData {
            name: self.program.names.intern(name),
            binder,
            outer: outer.filter(|_| binder != Binder::Closure),
            ty,
            is_suspended,
        });
        let (mut statements, mut args) = (Vec::new(), smallvec![]);
        if ty.is_some() && is_suspended && self.suspensions == Suspensions::Wrapped {
            let (word, unwrap) = (self.unplaced(Rep::Any), Op::Field(Shape::SUSPENSION, 0));
            statements.push(Statement::Let(word, unwrap, smallvec![value]));
            value = word.into();
        }
        // To keep a lazy list for the debugger would be to keep all of it that gets consumed.
        if value != Atom::Unused && (ty.is_some() || self.suspensions == Suspensions::Absent) {
            args.push(value);
        }
        let nothing = self.unplaced(Rep::Int);
        statements.push(Statement::Let(nothing, Op::Name(local), args));
        Some((local, statements))
    }

    /// The type that a debugger can show a value at, and whether it must look into a suspension.
    fn shown_type(&self, ty: Type) -> (Option<Builtin>, bool) {
        use Builtin::{Exn, Frozen, Integer};
        let (ty, is_suspended) = match self.core.types[ty] {
            TypeNode::Apply(Type::LAZY, value) => (value, true),
            _ => (ty, false),
        };
        match self.core.types[ty] {
            TypeNode::Builtin(Exn | Frozen | Integer) => (None, is_suspended),
            TypeNode::Builtin(builtin) => (Some(builtin), is_suspended),
            _ => (None, is_suspended),
        }
    }

    /// A variable that belongs to no line.
    fn unplaced(&mut self, rep: Rep) -> sheer_ir::Var {
        let (name, span) = (None, Span::NONE);
        self.program.vars.push(VarData { name, span, rep })
    }
}
