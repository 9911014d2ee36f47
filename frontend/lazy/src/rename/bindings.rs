//! Blocks of bindings, and their dependency analysis.

use sheer_source::Span;

use super::definitions::{Definition, RightSide, boxed_size, definitions};
use super::scope::LocalName;
use super::{Renamer, lacks_binding};
use crate::resolved::{Binding, BindingGroup, Block, Expr, ExprKind, Signature};
use crate::symbols::{Global, TyCon, Variable};
use crate::syntax::ast::{self, Decl, Ident, Path};
use crate::syntax::fixity::Fixity;
use crate::{Outcome, graph};

/// A binding, by the number of its block and its place there.
#[derive(Clone, Copy)]
pub struct Owner(usize, usize);

/// What right sides mention, noted as their names are looked up.
#[derive(Default)]
pub struct Dependencies {
    /// For each local block, the right sides begun so far, each with the bindings that it uses.
    blocks: Vec<Vec<Vec<usize>>>,
    pub globals: Vec<Global>,
    pub types: Vec<TyCon>,
}

impl Dependencies {
    pub fn note(&mut self, Owner(block, binding): Owner) {
        if let Some(current) = self.blocks[block].last_mut() {
            current.push(binding);
        }
    }
}

/// The strongly connected components of the `chosen` nodes of a graph, each after those it uses.
pub fn components_among(chosen: &[usize], uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let among = |&node: &usize| {
        let targets = uses[node].iter();
        (targets.filter_map(|target| chosen.binary_search(target).ok())).collect()
    };
    let edges: Vec<_> = chosen.iter().map(among).collect();
    let nodes = |one: graph::Component| one.members.iter().map(|&at| chosen[at]).collect();
    graph::components(&edges).into_iter().map(nodes).collect()
}

impl<'a> Renamer<'_, 'a> {
    /// Resolves a `let` or a `where`, and leaves its variables in scope.
    pub(super) fn block(&mut self, decls: &[Decl<'a>]) -> Outcome<Block<'a>> {
        self.block_of(decls, self.syntax.has_extension("Strict"))
    }

    pub(super) fn block_of(&mut self, decls: &[Decl<'a>], is_strict: bool) -> Outcome<Block<'a>> {
        if decls.is_empty() {
            return Ok(Block::default());
        }
        let labels = |constructor| self.top.labels(self.symbols, constructor);
        let definitions = definitions(self.arena, self.syntax, decls, &labels, is_strict)?;
        let block = self.dependencies.blocks.len();
        self.dependencies.blocks.push(Vec::new());
        let variables = self.bind_definitions(block, &definitions, decls)?;
        self.mention_block(&definitions, decls);
        let (mut bindings, mut forced) = (Vec::new(), Vec::new());
        for (definition, variable) in definitions.iter().zip(variables) {
            self.dependencies.blocks[block].push(Vec::new());
            let signature = (definition.signature.map(|ty| self.signature(ty))).transpose()?;
            let value = self.under_signature(signature, |this| this.right_side(definition))?;
            bindings.push((variable, self.binding(definition, signature, value)));
            forced.extend(definition.is_forced.then_some(variable));
        }
        let uses = std::mem::take(&mut self.dependencies.blocks[block]);
        let components = graph::components(&uses).into_iter();
        let groups = components.map(|component| self.group(&component, &bindings, &uses));
        Ok(Block {
            groups: self.arena.alloc_slice_fill_iter(groups),
            forced: self.slice(&forced),
        })
    }

    fn bind_definitions(
        &mut self,
        block: usize,
        definitions: &[Definition<'a>],
        decls: &[Decl<'a>],
    ) -> Outcome<Vec<Variable>> {
        let mut variables = Vec::new();
        for (place, definition) in definitions.iter().enumerate() {
            let local = LocalName {
                variable: self.symbols.fresh_variable(),
                fixity: Fixity::DEFAULT,
                owner: Some(Owner(block, place)),
            };
            self.values.bind(definition.name.name, local);
            variables.push(local.variable);
        }
        for (name, fixity) in ast::fixities(decls) {
            let is_own = |local: &LocalName| local.owner.is_some_and(|owner| owner.0 == block);
            let local = self.values.get(name.name).filter(is_own);
            let local = local.ok_or_else(|| lacks_binding("fixity declaration", name))?;
            self.values.bind(name.name, LocalName { fixity, ..local });
        }
        Ok(variables)
    }

    fn group(
        &self,
        component: &graph::Component,
        all: &[(Variable, Binding<'a>)],
        uses: &[Vec<usize>],
    ) -> BindingGroup<'a> {
        let members = &component.members;
        let is_unsigned = |&member: &usize| all[member].1.signature.is_none();
        let unsigned: Vec<_> = members.iter().copied().filter(is_unsigned).collect();
        let unsigned = match unsigned.len() {
            0 => Vec::new(),
            count if count == members.len() => vec![unsigned],
            _ => components_among(&unsigned, uses),
        };
        let place = |member: usize| members.partition_point(|&other| other < member);
        let places = |inner: Vec<usize>| {
            &*self
                .arena
                .alloc_slice_fill_iter(inner.into_iter().map(place))
        };
        BindingGroup {
            bindings: (self.arena).alloc_slice_fill_iter(members.iter().map(|&member| all[member])),
            is_recursive: component.is_recursive,
            unsigned: self.slice(&unsigned.into_iter().map(places).collect::<Vec<_>>()),
        }
    }

    pub(super) fn binding(
        &self,
        definition: &Definition<'a>,
        signature: Option<Signature<'a>>,
        value: Expr<'a>,
    ) -> Binding<'a> {
        Binding {
            name: definition.name,
            signature,
            value,
            is_restricted: !matches!(definition.right_side, RightSide::Function(_))
                && !self.syntax.has_extension("NoMonomorphismRestriction"),
        }
    }

    pub(super) fn right_side(&mut self, definition: &Definition<'a>) -> Outcome<Expr<'a>> {
        let (span, scrutinee, clause) = match definition.right_side {
            RightSide::Function(value) | RightSide::Value(value) => return self.expr(value),
            RightSide::Match(pattern, value, binders) => {
                let value = self.expr(value)?;
                let tuple = |this: &mut Self| this.tuple_of(binders, pattern.span);
                (pattern.span, value, self.simple_clause(pattern, tuple)?)
            }
            RightSide::Select(whole, index, size) => {
                self.tuple(size);
                let value = self.variable(Path::Plain(whole.name), whole.span)?;
                let build = self.build(whole.span);
                let (part, mut parts) = (
                    build.fresh(definition.name.name),
                    vec![build.wildcard(); size],
                );
                parts[index] = build.bind(part);
                let body = build.expr(ExprKind::Unopened(part.variable));
                (
                    whole.span,
                    value,
                    build.clause(&[build.tuple_pattern(&parts)], body),
                )
            }
        };
        Ok(self
            .build(span)
            .case("a pattern binding", scrutinee, &[clause]))
    }

    fn tuple_of(&mut self, binders: &[Ident<'a>], span: Span) -> Outcome<Expr<'a>> {
        let size = boxed_size(binders.len());
        self.tuple(size);
        let build = self.build(span);
        let part = |binder: &Ident| {
            let local = self.values.get(binder.name).expect("the pattern binds it");
            build.expr(ExprKind::Unopened(local.variable))
        };
        let mut parts: Vec<_> = binders.iter().map(part).collect();
        parts.resize_with(size, || build.tuple(&[]));
        Ok(build.tuple(&parts))
    }
}
