//! Closes the program: infers all that `main` may reach, and so no more of the library than that.
//!
//! This is rapid type analysis. A method of an instance is reached if it
//! is called at that very instance, or if the instance's dictionary is built somewhere and the
//! method is selected from some dictionary of its class.

use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};

use sheer_source::{Diagnostic, Span};

use super::driver::Driver;
use crate::declare::Instance;
use crate::symbols::{Global, Intrinsic, Role, TyCon};
use crate::typed::{
    Atom, Definition, Dict, Evidence, Item, Program, SUPPORT, Specialisations, TermRef,
};
use crate::types::Ty;
use crate::{Extent, Outcome, unsupported};

pub fn close<'a>(
    mut driver: Driver<'a>,
    (mut main, result): (TermRef<'a>, Ty),
    roots: &[Global],
    extent: Extent,
) -> Outcome<Program<'a>> {
    let (cx, written) = (
        driver.checker.cx,
        std::mem::take(&mut driver.checker.written),
    );
    let mut reach = Reach {
        driver,
        specialisations: Specialisations::new(cx.symbols),
        definitions: FxHashMap::default(),
        pending: vec![(main, Span::NONE)],
        classes: FxHashMap::default(),
        built: FxHashSet::default(),
        dicts: EntitySet::new(),
        is_catching: false,
    };
    for name in ["convertMachine", "errorText"] {
        reach.driver.checker.type_of(cx.symbols.library(name))?;
    }
    for name in SUPPORT {
        reach.item(Item::Global(cx.symbols.library(name)))?;
    }
    for &root in roots {
        reach.item(Item::Global(root))?;
    }
    if extent == Extent::Everything {
        reach.everything()?;
    }
    reach.run()?;
    if reach.is_catching {
        reach.add_twins()?;
        main = reach
            .driver
            .checker
            .terms
            .call("reportingFailure", &[result], &[main]);
    }
    let Driver {
        checker,
        superclasses,
        ..
    } = reach.driver;
    Ok(Program {
        cx,
        terms: checker.terms,
        types: checker.types,
        tables: checker.tables,
        specialisations: reach.specialisations,
        is_catching: reach.is_catching,
        main,
        definitions: reach.definitions,
        superclasses,
        global_types: checker.globals.types,
        written,
    })
}

struct Reach<'a> {
    driver: Driver<'a>,
    specialisations: Specialisations,
    definitions: FxHashMap<Item, Definition<'a>>,
    /// The terms whose mentions have not been followed yet, each with the place of its binding.
    pending: Vec<(TermRef<'a>, Span)>,
    classes: FxHashMap<TyCon, ClassUse>,
    built: FxHashSet<Instance>,
    /// Those that have been followed.
    dicts: EntitySet<Dict>,
    /// Whether a handler has been reached.
    is_catching: bool,
}

#[derive(Default)]
struct ClassUse {
    built: Vec<Instance>,
    selected: Vec<usize>,
}

impl<'a> Reach<'a> {
    /// A type may mention any package or floated variable, so all of those count as reached.
    fn run(&mut self) -> Outcome<()> {
        let (mut packages, mut locals) = (0, 0);
        while !self.pending.is_empty() {
            while let Some((term, span)) = self.pending.pop() {
                self.term(term, span)?;
            }
            let (arena, tables) = (self.driver.checker.cx.arena, &self.driver.checker.tables);
            let opened = tables.packages.values().skip(packages);
            let floated = tables
                .locals
                .iter()
                .skip(locals)
                .filter(|one| one.1.is_floated);
            let bindings = floated.flat_map(|(local, _)| {
                let group = tables.bindings_with(arena, local).iter();
                group.filter(move |binding| binding.0 == local)
            });
            let terms = opened.map(|one| one.term).chain(bindings.map(|one| one.1));
            self.pending.extend(terms.map(|term| (term, term.span())));
            (packages, locals) = (tables.packages.len(), tables.locals.len());
        }
        Ok(())
    }

    /// See "Catching" in `typed/calls.rs`.
    fn add_twins(&mut self) -> Outcome<()> {
        let symbols = self.driver.checker.cx.symbols;
        let mut missing =
            Vec::from(["reportingFailure", "patternFailure"].map(|name| symbols.library(name)));
        while !missing.is_empty() {
            missing.sort();
            missing
                .drain(..)
                .try_for_each(|global| self.item(Item::Global(global)))?;
            self.run()?;
            let is_reached = |global| self.definitions.contains_key(&Item::Global(global));
            let twins = self.specialisations.catching.iter();
            missing.extend(
                twins
                    .filter(|&(&one, &twin)| is_reached(one) && !is_reached(twin))
                    .map(|pair| pair.1),
            );
        }
        Ok(())
    }

    fn everything(&mut self) -> Outcome<()> {
        let cx = self.driver.checker.cx;
        for (global, symbol) in cx.symbols.globals.iter() {
            match symbol.role {
                Role::Selector(_) if self.driver.checker.type_of(global).is_err() => {}
                Role::Value | Role::Selector(_) => self.item(Item::Global(global))?,
                Role::Method(class, index) => self.select(class, index)?,
                _ => {}
            }
        }
        for instance in cx.declarations.instances.all.keys() {
            let superclasses = self.build(instance)?;
            self.dictionaries(superclasses)?;
        }
        Ok(())
    }

    fn item(&mut self, item: Item) -> Outcome<()> {
        if !self.definitions.contains_key(&item) {
            let definition = self.driver.definition(item)?;
            self.definitions.insert(item, definition);
            let cx = self.driver.checker.cx;
            let span = match item {
                Item::Global(global) => cx.symbols[global].name.span,
                Item::Implementation(instance, _) => cx.declarations[instance].span,
            };
            self.pending.push((
                definition
                    .term
                    .performed_once(cx.symbols)
                    .unwrap_or(definition.term),
                span,
            ));
        }
        Ok(())
    }

    fn term(&mut self, term: TermRef<'a>, span: Span) -> Outcome<()> {
        let mut atoms = term.atoms().into_iter().peekable();
        while let Some(atom) = atoms.next() {
            let is_type = |atom: &Atom| matches!(atom, Atom::Type(_));
            let mut types = Vec::new();
            if let Atom::Global(_) | Atom::Number(_) = atom {
                while let Some(Atom::Type(ty)) = atoms.next_if(is_type) {
                    types.push(ty);
                }
            }
            let checker = &mut self.driver.checker;
            match atom {
                Atom::Global(global) => match checker.cx.symbols[global].role {
                    Role::Value | Role::Selector(_) => self.value(global, &types)?,
                    Role::Method(class, index) => match atoms.next() {
                        Some(Atom::Dict(dict)) => self.method(class, index, dict)?,
                        _ => unreachable!("a method is given its dictionary at once"),
                    },
                    Role::Intrinsic(Intrinsic::Try) => self.is_catching = true,
                    Role::Intrinsic(Intrinsic::Once) => return Err(effect_in_pure_code(span)),
                    _ => {}
                },
                Atom::Number(number) if let Some(Atom::Dict(dict)) = atoms.next() => {
                    let calls = checker
                        .terms
                        .number(&mut checker.types, number, types[0], dict);
                    self.pending.extend(calls.map(|term| (term, span)));
                }
                Atom::Dict(dict) => self.dictionaries(&[dict])?,
                _ => {}
            }
        }
        Ok(())
    }

    /// A type variable may yet be replaced, where the call is all that a definition does.
    fn value(&mut self, global: Global, arguments: &[Ty]) -> Outcome<()> {
        let types = &mut self.driver.checker.types;
        let mut may_fit = |heads: &[TyCon]| {
            let mut pairs = heads.iter().zip(arguments);
            pairs.all(|(&head, &ty)| types.head(ty).is_none_or(|found| found == head))
        };
        let versions = self.specialisations.of(global).iter();
        let versions: Vec<_> = versions
            .filter(|one| may_fit(&one.0))
            .map(|one| one.1)
            .collect();
        (versions.into_iter().chain([global])).try_for_each(|one| self.item(Item::Global(one)))
    }

    fn method(&mut self, class: TyCon, index: usize, dict: Dict) -> Outcome<()> {
        if let Evidence::Instance(instance, _, context) = self.driver.checker.tables.evidence(dict)
        {
            self.item(Item::Implementation(instance, index))?;
            return self.dictionaries(context);
        }
        self.select(class, index)?;
        self.dictionaries(&[dict])
    }

    fn select(&mut self, class: TyCon, index: usize) -> Outcome<()> {
        let uses = self.classes.entry(class).or_default();
        if uses.selected.contains(&index) {
            return Ok(());
        }
        uses.selected.push(index);
        let mut built = uses.built.clone().into_iter();
        built.try_for_each(|instance| self.item(Item::Implementation(instance, index)))
    }

    fn dictionaries(&mut self, dicts: &[Dict]) -> Outcome<()> {
        let mut pending = dicts.to_vec();
        while let Some(dict) = pending.pop() {
            match self.driver.checker.tables.evidence(dict) {
                _ if !self.dicts.insert(dict) => {}
                Evidence::Instance(instance, _, context) => {
                    pending.extend(context.iter().chain(self.build(instance)?));
                }
                Evidence::Superclass(inner, ..)
                | Evidence::Cast(inner, _)
                | Evidence::Fixpoint(_, inner) => pending.push(inner),
                _ => {}
            }
        }
        Ok(())
    }

    /// Notes that the dictionary of an instance is built, and gives those that it newly needs.
    fn build(&mut self, instance: Instance) -> Outcome<&'a [Dict]> {
        if !self.built.insert(instance) {
            return Ok(&[]);
        }
        let class = self.driver.checker.cx.declarations[instance].class;
        let uses = self.classes.entry(class).or_default();
        uses.built.push(instance);
        for index in uses.selected.clone() {
            self.item(Item::Implementation(instance, index))?;
        }
        Ok(self.driver.superclasses(instance)?.1)
    }
}

/// Two evaluations of one expression must hide the same type, so no expression may have an effect.
fn effect_in_pure_code(span: Span) -> Diagnostic {
    unsupported("uses of `unsafePerformIO` inside an expression", span).with_note(
        "it may only be the whole right side of a top-level binding whose type has no variables",
    )
}
