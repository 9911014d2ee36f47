//! Core, the one typed calculus that every language compiles through.
//!
//! A front end builds a [`Program`], and [`check()`] turns it into a [`Checked`] one, which is all
//! that the interpreter and the back end accept. This crate knows no surface language and does
//! no I/O. `docs/core.md` describes the calculus.
//!
//! ```
//! use sheer_core::eval::{self, Limits, MemoryHost};
//! use sheer_core::{Primitive, Program, Purity, Type, check, print};
//! use sheer_source::Span;
//!
//! let (mut program, at) = (Program::new(), Span::NONE);
//! let n = program.fresh_var("n");
//! let operands = [program.var(n, at), program.var(n, at)];
//! let product = program.call(Primitive::Mul, &[], &operands, at);
//! let square = program.fun(Purity::Impure, n, Type::INT, product, at);
//! let seven = program.int(7, at);
//! let result = program.apply(square, &[seven], at);
//! program.body = program.call(Primitive::PrintInt, &[], &[result], at);
//! assert_eq!(print(&program), "do #print_int ((fun (n : Int) => #mul n n) 7)\n");
//!
//! let checked = check(program).expect("the program is well typed");
//! let mut host = MemoryHost::default();
//! eval::run(&checked, &mut host, Limits::default());
//! assert_eq!(host.output, b"49");
//! ```

mod build;
mod check;
mod checked;
mod children;
mod directives;
pub mod eval;
mod foreign;
mod integer;
mod nesting;
mod parse;
mod parts;
mod primitive;
mod print;
mod program;
mod quote;
mod quoted;
mod refusal;
mod shapes;
mod term;
pub mod tokens;
mod types;
mod units;

pub use check::{Typing, check, check_all, check_or_classify};
pub use checked::{Checked, ConstructorLayout, FamilyLayout, RecordLayout};
pub use directives::{Import, read_directives};
pub use foreign::{CType, Entity, Foreign, ForeignType};
pub use integer::Integer;
pub use parse::{parse, parse_unit};
pub use parts::Part;
pub use primitive::{BuiltinTag, Operand, Primitive, SizedOp, Width};
pub use print::{print, print_body, print_with_lines};
pub use program::{Constructor, Data, DataDefinition, Evidence, JoinPoint, Program, Sharing, Var};
pub use quoted::{Form, Pattern, Quoted};
pub use refusal::{Refusal, RefusalKind, is_beyond_limits};
pub use sheer_source::Nesting;
pub use term::{
    Arm, Binding, Coercion, CoercionKind, Family, INT_MAX, INT_MIN, Join, Literal, Term, TermKind,
};
pub use types::{Builtin, Case, Kind, Payload, Purity, Scope, Type, TypeNode, TypeVar, Types};
pub use units::{Exports, Interface};
