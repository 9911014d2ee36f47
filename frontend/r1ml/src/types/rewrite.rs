//! Substitution, opening and closing binders, and searching types.
//!
//! Each walk visits a shared node once, and skips the nodes whose summary shows nothing to do.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use super::{
    Binder, Case, Field, Head, Kind, Level, Origin, Shape, Summary, Type, TypeVariable, Types,
    Unknown,
};

enum Rewrite<'a, 'r> {
    /// Replaces the variables of a binder that has been removed.
    Open(&'r [Type<'a>]),
    /// Moves a type under this many more binders.
    Shift(u32),
    /// Replaces free variables, none of which is older than the number given.
    Substitute(FxHashMap<TypeVariable<'a>, Type<'a>>, u32),
}

type Memo<'a> = FxHashMap<(Type<'a>, u32), Type<'a>>;

impl<'a> Types<'a> {
    /// The body of a binder, with `arguments` for its variables.
    pub fn instantiate(&mut self, body: Type<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        if arguments.is_empty() {
            return body;
        }
        self.rewrite(body, 0, &Rewrite::Open(arguments), &mut Memo::default())
    }

    /// Applies a type constructor to all its arguments.
    pub fn apply(&mut self, constructor: Type<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        match constructor.shape {
            Shape::Bind(Binder::Lambda, _, body) => self.instantiate(body, arguments),
            _ => constructor,
        }
    }

    /// The body of a binder, with fresh variables for its own.
    pub fn open(
        &mut self,
        binder: Type<'a>,
        level: Level,
        origin: Origin,
    ) -> (&'a [TypeVariable<'a>], Type<'a>) {
        let Shape::Bind(sort, kinds, body) = binder.shape else {
            return (&[], binder);
        };
        let name = match binder.hint.get() {
            hint if sort == Binder::Implicit && !hint.is_empty() => hint,
            _ if sort == Binder::Implicit => "a",
            _ => "t",
        };
        let fresh = kinds.iter().map(|&kind| (name, kind));
        let variables: Vec<_> = fresh
            .map(|(name, kind)| self.fresh(name, kind, level, origin))
            .collect();
        let arguments = self.variables(&variables);
        let (bounds, body) = self.instantiate(body, arguments).bounds();
        for (&variable, &fields) in variables.iter().zip(bounds) {
            self.bound_variable(variable, fields);
            if variable != variables[0] && variable.bound.get().is_some() {
                variable.name.set("r");
            }
        }
        (self.slice(&variables), body)
    }

    /// Binds `variables` in `body`, which is left alone if there are none.
    pub fn close(
        &mut self,
        binder: Binder,
        variables: &[TypeVariable<'a>],
        mut body: Type<'a>,
    ) -> Type<'a> {
        let Some(first) = variables.first() else {
            return body;
        };
        if binder == Binder::Implicit {
            body = self.with_bounds(variables, body);
        }
        let kinds: Vec<Kind> = variables.iter().map(|variable| variable.kind).collect();
        let bound = |(&kind, index)| self.partial(Head::Bound { depth: 0, index }, kind, &[]);
        let indices: Vec<_> = kinds.iter().zip(0..).map(bound).collect();
        let body = self.substitute(body, variables, &indices);
        let hint = if binder == Binder::Implicit {
            first.name.get()
        } else {
            ""
        };
        self.make_named(Shape::Bind(binder, self.slice(&kinds), body), hint)
    }

    /// Binds `variables` in `body`. The unknowns in it can no longer be solved with them, nor with
    /// anything else deeper than `level`.
    pub fn quantify(
        &mut self,
        binder: Binder,
        variables: &[TypeVariable<'a>],
        body: Type<'a>,
        level: Level,
    ) -> Type<'a> {
        self.close_dependent_bounds(body, variables);
        self.lower(body, level);
        self.close(binder, variables, body)
    }

    pub fn substitute(
        &mut self,
        ty: Type<'a>,
        variables: &[TypeVariable<'a>],
        replacements: &[Type<'a>],
    ) -> Type<'a> {
        let oldest = variables
            .iter()
            .map(|variable| variable.number)
            .min()
            .unwrap_or(u32::MAX);
        let pairs = variables.iter().copied().zip(replacements.iter().copied());
        self.rewrite(
            ty,
            0,
            &Rewrite::Substitute(pairs.collect(), oldest),
            &mut Memo::default(),
        )
    }

    /// `ty` with every solved unknown replaced by its solution.
    pub fn settle(&mut self, ty: Type<'a>) -> Type<'a> {
        self.substitute(ty, &[], &[])
    }

    fn rewrite(
        &mut self,
        ty: Type<'a>,
        depth: u32,
        rewrite: &Rewrite<'a, '_>,
        memo: &mut Memo<'a>,
    ) -> Type<'a> {
        let ty = match *rewrite {
            Rewrite::Substitute(_, oldest) => match self.resolve(ty) {
                ty if ty.summary.unsettled || ty.summary.newest >= oldest => ty,
                ty => return ty,
            },
            _ if ty.summary.loose <= depth => return ty,
            _ => ty,
        };
        if let Some(&done) = memo.get(&(ty, depth)) {
            return done;
        }
        let inner = depth + u32::from(matches!(ty.shape, Shape::Bind(..)));
        let shape = with_stack(|| {
            self.map_children(ty.shape, |types, child| {
                types.rewrite(child, inner, rewrite, memo)
            })
        });
        let result = match shape {
            Shape::Apply(head, arguments) => self.rewrite_head(head, arguments, depth, rewrite),
            Shape::Unknown(_) => ty,
            _ => self.make_named(shape, ty.hint.get()),
        };
        memo.insert((ty, depth), result);
        result
    }

    fn rewrite_head(
        &mut self,
        head: Head<'a>,
        arguments: &'a [Type<'a>],
        under: u32,
        rewrite: &Rewrite<'a, '_>,
    ) -> Type<'a> {
        let replacement = match (head, rewrite) {
            (Head::Bound { depth, index }, Rewrite::Open(types)) if depth == under => {
                Ok(types[index as usize])
            }
            (Head::Bound { depth, index }, Rewrite::Open(_)) if depth > under => Err(Head::Bound {
                depth: depth - 1,
                index,
            }),
            (Head::Bound { depth, index }, Rewrite::Shift(amount)) if depth >= under => {
                Err(Head::Bound {
                    depth: depth + amount,
                    index,
                })
            }
            (Head::Free(variable), Rewrite::Substitute(types, _)) => {
                types.get(&variable).copied().ok_or(head)
            }
            _ => Err(head),
        };
        match replacement {
            Ok(constructor) => {
                let shift = Rewrite::Shift(under);
                let constructor = self.rewrite(constructor, 0, &shift, &mut Memo::default());
                self.apply(constructor, arguments)
            }
            Err(head) => self.make(Shape::Apply(head, arguments)),
        }
    }

    pub fn map_children(
        &mut self,
        shape: Shape<'a>,
        mut change: impl FnMut(&mut Self, Type<'a>) -> Type<'a>,
    ) -> Shape<'a> {
        let arena = self.arena;
        let mut one = |ty| change(self, ty);
        let all = |types: &[Type<'a>], one: &mut dyn FnMut(Type<'a>) -> Type<'a>| {
            &*arena.alloc_slice_fill_iter(types.iter().map(|&ty| one(ty)))
        };
        match shape {
            Shape::Unknown(_) | Shape::Error => shape,
            Shape::Apply(head, arguments) => Shape::Apply(head, all(arguments, &mut one)),
            Shape::Exception(fields) => Shape::Exception(all(fields, &mut one)),
            Shape::Arrow(domain, effect, codomain) => {
                Shape::Arrow(one(domain), effect, one(codomain))
            }
            Shape::Record(fields) => {
                let fields = fields.iter().map(|&field| Field {
                    ty: one(field.ty),
                    ..field
                });
                Shape::Record(arena.alloc_slice_fill_iter(fields))
            }
            Shape::Singleton(inner) => Shape::Singleton(one(inner)),
            Shape::Wrap(inner) => Shape::Wrap(one(inner)),
            Shape::Bind(binder, kinds, body) => Shape::Bind(binder, kinds, one(body)),
            Shape::Bounded(bounds, body) => Shape::Bounded(all(bounds, &mut one), one(body)),
            Shape::Constructors { ty, cases, defined } => {
                let ty = one(ty);
                let cases = cases.iter().map(|&case| Case {
                    equalities: all(case.equalities, &mut one),
                    fields: all(case.fields, &mut one),
                    ..case
                });
                Shape::Constructors {
                    ty,
                    cases: arena.alloc_slice_fill_iter(cases),
                    defined,
                }
            }
        }
    }

    /// Visits the parts of `ty` from left to right, skipping the settled ones that are not `wanted`.
    /// The bound of an unknown counts as a part of it.
    pub fn search(
        &mut self,
        ty: Type<'a>,
        wanted: impl Fn(Summary) -> bool,
        mut visit: impl FnMut(Shape<'a>),
    ) {
        let relevant = |ty: Type| ty.summary.unsettled || wanted(ty.summary);
        let mut pending = Vec::new();
        let mut seen = FxHashSet::default();
        let mut next = Some(ty);
        while let Some(ty) = next {
            let ty = self.resolve(ty);
            if relevant(ty) && seen.insert(ty) {
                visit(ty.shape);
                let first = pending.len();
                ty.shape
                    .for_each_child(|child| pending.extend(relevant(child).then_some(child)));
                pending[first..].reverse();
                if let Shape::Unknown(unknown) = ty.shape {
                    pending.extend(unknown.bound.get());
                }
            }
            next = pending.pop();
        }
    }

    /// The unsolved unknowns in `ty`.
    pub fn unknowns(&mut self, ty: Type<'a>) -> Vec<Unknown<'a>> {
        let mut unknowns = Vec::new();
        self.search(
            ty,
            |_| false,
            |shape| {
                if let Shape::Unknown(unknown) = shape {
                    unknowns.push(unknown);
                }
            },
        );
        unknowns
    }

    /// The free variables of `ty` whose number is at least `oldest`, oldest first.
    pub fn free_variables(&mut self, ty: Type<'a>, oldest: u32) -> Vec<TypeVariable<'a>> {
        let mut variables = Vec::new();
        self.search(
            ty,
            |summary| summary.newest >= oldest,
            |shape| match shape {
                Shape::Apply(Head::Free(variable), _) if variable.number >= oldest => {
                    variables.push(variable);
                }
                _ => {}
            },
        );
        variables.sort_unstable_by_key(|variable| variable.number);
        variables.dedup();
        variables
    }

    /// Keeps the unknowns of `ty` from being solved with anything deeper than `level`.
    pub fn lower(&mut self, ty: Type<'a>, level: Level) {
        for unknown in self.unknowns(ty) {
            unknown.level.set(unknown.level.get().min(level));
        }
    }
}
