//! The linear discipline of `new` variables.
//!
//! Montagu and Rémy thread a linear resource through the context by zipping. This does the same
//! by following control flow: it keeps the definitions made on the way to the current term, undoes
//! them between alternatives, and merges them where the alternatives meet.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::order::Node;
use super::scope::Binder;
use super::{Checker, Checking};
use crate::TypeVar;

#[derive(Default)]
pub struct Definitions {
    variables: Vec<Variable>,
    /// What some run may have defined by now, oldest first.
    trail: Vec<Definition>,
    /// The enclosing forms that may run their body many times, or at many types.
    pub barriers: Vec<(&'static str, Span)>,
    /// Whether the term just checked always ends in a jump.
    pub has_jumped: bool,
}

struct Variable {
    var: TypeVar,
    /// How many barriers are around its binder.
    barriers: usize,
    in_scope: bool,
    ever_defined: bool,
    /// Its definition on the trail.
    defined_at: Option<Span>,
}

/// How a variable is defined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum By {
    /// `open [a]` or `witness`, which every branch must have.
    Witness,
    Axiom,
}

#[derive(Clone, Copy)]
struct Definition {
    variable: usize,
    by: By,
    span: Span,
}

/// The definitions made along one alternative.
pub struct Path {
    definitions: Vec<Definition>,
    span: Span,
}

impl Definitions {
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    fn path(&self, mark: usize, span: Span) -> Path {
        let made = self.trail[mark..].iter().copied();
        let definitions = made
            .filter(|made| self.variables[made.variable].in_scope)
            .collect();
        Path { definitions, span }
    }

    /// Undoes the definitions since `mark`, and gives them unless the alternative jumped away.
    pub fn take_path(&mut self, mark: usize, span: Span) -> Option<Path> {
        let path = (!std::mem::take(&mut self.has_jumped)).then(|| self.path(mark, span));
        for definition in self.trail.drain(mark..) {
            self.variables[definition.variable].defined_at = None;
        }
        path
    }

    /// Ends this alternative with a jump, which carries the definitions since `mark`.
    pub fn jump(&mut self, mark: usize, span: Span) -> Path {
        self.has_jumped = true;
        self.path(mark, span)
    }

    fn push(&mut self, definition: Definition) {
        let variable = &mut self.variables[definition.variable];
        (variable.ever_defined, variable.defined_at) = (true, Some(definition.span));
        self.trail.push(definition);
    }
}

impl Checker {
    pub(super) fn enter_new(&mut self, vars: &[TypeVar], span: Span) -> Checking<()> {
        for &var in vars {
            let (number, node) = (self.definitions.variables.len(), self.dependencies.node());
            self.definitions.variables.push(Variable {
                var,
                barriers: self.definitions.barriers.len(),
                in_scope: true,
                ever_defined: false,
                defined_at: None,
            });
            self.bind(Binder::TypeVar(var, Some(number)), node, span)?;
        }
        Ok(())
    }

    pub(super) fn leave_new(&mut self, vars: &[TypeVar], span: Span) -> Checking<()> {
        for &var in vars {
            let (number, _) = self
                .context
                .new_variable(var)
                .expect("`enter_new` bound it");
            let variable = &mut self.definitions.variables[number];
            variable.in_scope = false;
            if !variable.ever_defined && !self.recovery.has_skipped() {
                let name = self.program.type_var_name(var);
                return Err(Diagnostic::error(format!("`{name}` is never defined"))
                    .at(span)
                    .with_hint(format!(
                        "define it by `open [{name}]`, `witness [{name}]` or an `axiom`"
                    )));
            }
        }
        Ok(())
    }

    /// Records a definition of `var`, and gives the variable's node in the dependency order.
    pub(super) fn define(&mut self, var: TypeVar, by: By, span: Span) -> Checking<Node> {
        let name = self.program.type_var_name(var);
        let Some((number, node)) = self.context.new_variable(var) else {
            return Err(Diagnostic::error(format!("`{name}` cannot be defined"))
                .at(span)
                .with_note("only a variable of an enclosing `new` or `exists` can"));
        };
        let variable = &self.definitions.variables[number];
        if let Some(&(form, barrier)) = self.definitions.barriers.get(variable.barriers) {
            return Err(Diagnostic::error(format!(
                "`{name}` is bound outside a `{form}`, so it cannot be defined inside"
            ))
            .at(span)
            .with_label(barrier, "this may run later, again, or at another type"));
        }
        if let Some(first) = variable.defined_at {
            return Err(Diagnostic::error(format!("`{name}` is defined twice"))
                .with_label(span, "again here")
                .with_label(first, "first here"));
        }
        self.definitions.push(Definition {
            variable: number,
            by,
            span,
        });
        Ok(node)
    }

    /// Goes on from the end of any of these alternatives.
    pub(super) fn merge(&mut self, mut paths: Vec<Path>) -> Checking<()> {
        // A jump may have left the scope of a variable that it had defined.
        for path in &mut paths {
            path.definitions
                .retain(|made| self.definitions.variables[made.variable].in_scope);
        }
        self.definitions.has_jumped = paths.is_empty();
        let mut witnesses: FxHashMap<usize, usize> = FxHashMap::default();
        let made = || paths.iter().flat_map(|path| &path.definitions);
        for definition in made().filter(|definition| definition.by == By::Witness) {
            *witnesses.entry(definition.variable).or_default() += 1;
        }
        for definition in made() {
            if definition.by == By::Witness
                && witnesses[&definition.variable] < paths.len()
                && !self.recovery.has_skipped()
            {
                return Err(self.not_on_every_branch(definition, &paths));
            }
            if self.definitions.variables[definition.variable]
                .defined_at
                .is_none()
            {
                self.definitions.push(*definition);
            }
        }
        Ok(())
    }

    /// Refuses a way back to the start of a loop that defines a variable from outside the loop.
    pub(super) fn may_repeat(&self, round: &Path) -> Checking<()> {
        let variable = |made: &Definition| &self.definitions.variables[made.variable];
        let Some(made) = round.definitions.iter().find(|it| variable(it).in_scope) else {
            return Ok(());
        };
        let name = self.program.type_var_name(variable(made).var);
        Err(Diagnostic::error(format!("`{name}` may be defined twice"))
            .at(made.span)
            .with_label(round.span, "this goes round the loop again"))
    }

    fn not_on_every_branch(&self, made: &Definition, paths: &[Path]) -> Diagnostic {
        let same = |other: &Definition| other.variable == made.variable && other.by == made.by;
        let lacking = paths.iter().find(|path| !path.definitions.iter().any(same));
        let name = self
            .program
            .type_var_name(self.definitions.variables[made.variable].var);
        Diagnostic::error(format!(
            "`{name}` has a witness on one branch but not on another"
        ))
        .with_label(
            lacking.map_or(Span::NONE, |path| path.span),
            "this branch gives it none",
        )
        .with_label(made.span, "this one does")
    }
}
