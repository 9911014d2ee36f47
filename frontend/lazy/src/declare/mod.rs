//! Checks the declarations of types, classes and instances, and infers their kinds.
//!
//! It looks at no term. What it gives is the [`Declarations`], which later stages only read.

mod classes;
mod contexts;
mod data;
mod deriving;
mod instances;
mod kinding;
mod table;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::Sources;

pub use self::instances::{Body, Instance, InstanceInfo, Instances, Lookup, Viewpoint};
pub use self::kinding::{KindChecker, TypeVariables};
pub use self::table::{ConstructorInfo, Declarations, MethodInfo};
use crate::Outcome;
use crate::resolved::{self, Constructor};
use crate::symbols::{Module, Symbols, TyCon};
use crate::types::{Kind, Printer, Types};

pub fn program<'a>(
    arena: &'a Bump,
    sources: &'a Sources,
    program: &'a resolved::Program<'a>,
) -> Outcome<(Declarations<'a>, Types<'a>)> {
    let symbols = &program.symbols;
    let mut declarer = Declarer {
        arena,
        sources,
        symbols,
        types: Types::new(arena),
        table: Declarations::blank(symbols),
        variables: TypeVariables::default(),
        constructors: FxHashMap::default(),
    };
    for (tycon, &(_, arity)) in symbols.tycons.keys().zip(TyCon::BUILT_IN) {
        let (param, result) = match tycon {
            TyCon::EQUAL => (Kind::ANY, Kind::CONSTRAINT),
            TyCon::CONJUNCTION => (Kind::CONSTRAINT, Kind::CONSTRAINT),
            _ => (Kind::TYPE, Kind::TYPE),
        };
        declarer.set_params(tycon, &vec![("a", param); arity], result);
    }
    for module in &program.modules {
        declarer.module(module)?;
    }
    Ok((declarer.table, declarer.types))
}

struct Declarer<'a> {
    arena: &'a Bump,
    sources: &'a Sources,
    symbols: &'a Symbols<'a>,
    types: Types<'a>,
    table: Declarations<'a>,
    variables: TypeVariables,
    /// Those of each data type so far, which a later module may promote.
    constructors: FxHashMap<TyCon, &'a [Constructor<'a>]>,
}

impl<'a> Declarer<'a> {
    fn module(&mut self, module: &resolved::Module<'a>) -> Outcome<()> {
        let heads = (module.data.iter().map(|data| data.head))
            .chain(module.classes.iter().map(|class| class.head))
            .chain(module.synonyms.iter().map(|synonym| synonym.0));
        heads.clone().try_for_each(|head| self.head(head))?;
        let constructors = module
            .data
            .iter()
            .map(|data| (data.head.tycon, data.constructors));
        self.constructors.extend(constructors);
        (module.promoted.iter()).try_for_each(|&tycon| self.promoted(tycon))?;
        (module.synonyms.iter()).try_for_each(|&(head, ty)| self.synonym(head.tycon, ty))?;
        module.data.iter().try_for_each(|data| self.data(data))?;
        (module.classes.iter()).try_for_each(|class| self.class(class))?;
        (module.classes.iter()).try_for_each(|class| self.refuse_superclass_cycle(class))?;
        (module.instances.iter()).try_for_each(|one| self.instance(module, one))?;
        self.deriving_clauses(module)?;
        if self.symbols[module.id].is_library {
            // How a program uses the library must not change its kinds.
            let kinds = &mut self.types.kinds;
            heads.for_each(|head| kinds.settle(kinds.of_tycon[head.tycon]));
        }
        self.defaults(module.id, module.defaults)
    }

    fn defaults(&mut self, module: Module, listed: Option<&[resolved::Type<'a>]>) -> Outcome<()> {
        let types = match listed {
            Some(listed) => self.kinds().check_all(listed, Kind::TYPE)?,
            None => Vec::from([TyCon::INTEGER, TyCon::DOUBLE].map(|one| self.types.con(one, &[]))),
        };
        self.table.defaults[module] = self.slice(&types);
        Ok(())
    }

    fn kinds(&mut self) -> KindChecker<'_, 'a> {
        KindChecker {
            sources: self.sources,
            symbols: self.symbols,
            declarations: &self.table,
            types: &mut self.types,
            variables: &mut self.variables,
        }
    }

    fn printer(&mut self) -> Printer<'_, 'a> {
        Printer::new(self.sources, self.symbols, &mut self.types)
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }
}
