//! Resolves names and fixities, and translates the forms that have no typing rule of their own.
//!
//! A module sees of another only its [`Interface`]. It goes through three steps:
//!
//! | Step | Does |
//! |---|---|
//! | `collect` | enters what the module defines into the symbol table |
//! | `interface` | works out what its imports bring into [`TopLevel`] scope, and what it exports |
//! | [`Renamer`] | rewrites its declarations, with the local scopes |

mod bindings;
mod classes;
mod collect;
mod declarations;
mod definitions;
mod expression;
mod interface;
mod mentions;
mod pattern;
mod records;
mod recovery;
mod scope;
mod sugar;
mod types;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use self::bindings::Dependencies;
use self::interface::Interface;
pub use self::mentions::{Meaning, Mention, Mentions};
use self::scope::{Environment, LocalName, TopLevel};
use crate::load::Unit;
use crate::resolved::{self, Builder, TypeBinder};
use crate::symbols::Symbols;
use crate::syntax::ast::{self, Ident, Path};
use crate::{Outcome, error};

/// Resolves the units of a program, which are in dependency order. The names in those that are
/// being salvaged are added to `mentions`.
pub fn program<'a>(
    arena: &'a Bump,
    units: &[Unit<'a>],
    is_imported: bool,
    mut mentions: Option<&mut Mentions<'a>>,
) -> Result<resolved::Program<'a>, Vec<Diagnostic>> {
    let mut program = resolved::Program {
        symbols: Symbols::default(),
        modules: Vec::new(),
        main: None,
        exports: None,
        errors: Vec::new(),
    };
    let mut interfaces = Vec::new();
    for unit in units {
        let is_main = interfaces.len() + 1 == units.len() && !is_imported;
        let mentions = (mentions.as_deref_mut()).filter(|_| unit.syntax.salvage.is_some());
        match module(arena, &mut program, unit, is_main, &interfaces, mentions) {
            Ok(interface) => interfaces.push(interface),
            Err(error) => return Err(program.errors.into_iter().chain([error]).collect()),
        }
    }
    let last = interfaces.pop().filter(|_| is_imported);
    program.exports = last.map(|interface| (*interface.exports).clone());
    Ok(program)
}

fn module<'a>(
    arena: &'a Bump,
    program: &mut resolved::Program<'a>,
    unit: &Unit<'a>,
    is_main: bool,
    interfaces: &[Interface<'a>],
    mut mentions: Option<&mut Mentions<'a>>,
) -> Outcome<Interface<'a>> {
    let symbols = &mut program.symbols;
    let top = interface::import(symbols, unit, interfaces)?;
    let definitions = collect::module(arena, symbols, &top, &unit.syntax)?;
    let mut exports = unit.syntax.exports;
    if is_main {
        interface::check_main_exports(symbols, &top, exports.replace(&[]).unwrap_or_default())?;
    }
    let interface = match interface::export(symbols, &top, exports) {
        Err(_) if unit.syntax.salvage.is_some() => interface::export(symbols, &top, None)?,
        exported => exported?,
    };
    program.main = top.find_value(symbols, Path::Plain("main"));
    let renamer = Renamer {
        arena,
        symbols,
        top: &top,
        syntax: &unit.syntax,
        values: Environment::default(),
        type_variables: Environment::default(),
        dependencies: Dependencies::default(),
        errors: &mut program.errors,
        mentions: mentions.as_deref_mut(),
    };
    let module = renamer.module(&definitions)?;
    if let Some(mentions) = mentions {
        mentions.top_level(&program.symbols, top, unit, interfaces, &module);
    }
    program.modules.push(module);
    Ok(interface)
}

/// Rewrites the declarations of one module. It adds to the symbols only tuples and promotions.
struct Renamer<'r, 'a> {
    arena: &'a Bump,
    symbols: &'r mut Symbols<'a>,
    top: &'r TopLevel<'a>,
    syntax: &'r ast::Module<'a>,
    values: Environment<'a, LocalName>,
    type_variables: Environment<'a, TypeBinder<'a>>,
    dependencies: Dependencies,
    errors: &'r mut Vec<Diagnostic>,
    mentions: Option<&'r mut Mentions<'a>>,
}

impl<'a> Renamer<'_, 'a> {
    fn build(&self, span: Span) -> Builder<'_, 'a> {
        Builder {
            arena: self.arena,
            symbols: self.symbols,
            span,
        }
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    fn each<T: Copy, U: Copy>(
        &mut self,
        items: &[T],
        mut rename: impl FnMut(&mut Self, T) -> Outcome<U>,
    ) -> Outcome<&'a [U]> {
        let renamed: Outcome<Vec<_>> = items.iter().map(|&item| rename(self, item)).collect();
        Ok(self.slice(&renamed?))
    }

    /// Runs `inside`, and then takes what it has bound out of scope.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let marks = (self.values.mark(), self.type_variables.mark());
        let result = inside(self);
        self.values.restore(marks.0);
        self.type_variables.restore(marks.1);
        result
    }
}

fn defined_twice(name: Ident, earlier: Ident) -> Diagnostic {
    let mut spans = [earlier.span, name.span];
    spans.sort();
    error(format!("`{}` is defined twice", name.name), spans[1])
        .with_label(spans[0], "the first definition")
}

/// Refuses a row of binders in which a name is repeated.
fn require_distinct<'a>(names: impl IntoIterator<Item = Ident<'a>>) -> Outcome<()> {
    let mut seen = FxHashMap::default();
    let repeat = |name: Ident<'a>| Some(defined_twice(name, seen.insert(name.name, name)?));
    names.into_iter().find_map(repeat).map_or(Ok(()), Err)
}

fn lacks_binding(what: &str, name: Ident) -> Diagnostic {
    let title = format!("the {what} for `{}` has no binding beside it", name.name);
    error(title, name.span)
}

fn misplaced_default(name: Ident) -> Diagnostic {
    error("only a class may have a default signature", name.span)
}
