//! Newtype deriving, and deriving via a type. A method is the other type's, with constructors put on
//! and taken off wherever the two differ. Those erase to nothing, though a container is copied.
//!
//! ```text
//! newtype Age = Age Int deriving Num         x + y = Age ((+) @Int (case x of Age n -> n) (case y of Age n -> n))
//! ```

use sheer_source::with_stack;

use crate::declare::{Declarations, InstanceInfo, TypeVariables};
use crate::resolved::{Builder, Expr, ExprKind, TypeBinder, TypeKind};
use crate::symbols::{Flavour, TyCon};
use crate::types::{Node, Ty, Types};
use crate::{Context, Outcome, error};

/// How many parts of two types are compared before they are taken to unfold without end.
const STEP_LIMIT: usize = 2_000;

/// That method of an instance, where its variables are `skolems`.
pub fn coerced_method<'a>(
    cx: Context<'a>,
    (types, variables): (&mut Types<'a>, &mut TypeVariables),
    info: &InstanceInfo<'a>,
    skolems: &[Ty],
    representation: Ty,
    index: usize,
) -> Outcome<Expr<'a>> {
    let (build, method) = (
        cx.builder(info.span),
        cx.symbols[info.class].functions[index],
    );
    let mut arguments = types.spine(info.head).1;
    arguments.pop();
    arguments.push(representation);
    let [from, to] = [types.con(info.class, &arguments), info.head].map(|head| {
        let head = types.substitute(head, info.vars, skolems);
        cx.declarations.method_at(types, head, index)
    });
    let written = |ty| {
        let variable = cx.symbols.fresh_variable();
        variables.bind(
            &[TypeBinder {
                variable,
                name: "t",
                kind: None,
            }],
            &[ty],
        );
        build.expr(ExprKind::TypeArgument(
            build.ty(TypeKind::Variable(variable)),
        ))
    };
    let arguments = types.substitute_all(&arguments, info.vars, skolems);
    let arguments: Vec<_> = arguments.into_iter().map(written).collect();
    let original = build.apply(build.global(method), &arguments);
    let coerced = Coercer {
        cx,
        build,
        types,
        steps: 0,
    }
    .coerce(original, from, to);
    coerced.ok_or_else(|| {
        let ([from, to], name) = (
            [from, to].map(|ty| cx.printer(types).show(ty)),
            cx.symbols[method].name.name,
        );
        error(format!("the method `{name}` cannot be derived"), info.span).with_note(format!(
            "`{from}` and `{to}` have different representations"
        ))
    })
}

struct Coercer<'c, 'a> {
    cx: Context<'a>,
    build: Builder<'a, 'a>,
    types: &'c mut Types<'a>,
    steps: usize,
}

impl<'a> Coercer<'_, 'a> {
    fn coerce(&mut self, value: Expr<'a>, from: Ty, to: Ty) -> Option<Expr<'a>> {
        let [from, to] = [from, to].map(|ty| self.types.zonk(ty));
        if from == to {
            return Some(value);
        }
        self.steps += 1;
        if self.steps > STEP_LIMIT {
            return None;
        }
        let inside = [from, to].map(|ty| {
            self.cx
                .declarations
                .unwrapped(self.cx.symbols, self.types, ty)
        });
        with_stack(|| match inside {
            [Some(inner), other] if other != Some(from) => {
                let (contents, constructor) =
                    (self.build.fresh(" contents"), self.constructor(from)?);
                let pattern = self
                    .build
                    .deconstruct(constructor, &[self.build.bind(contents)]);
                let clause = self.build.clause(&[pattern], self.build.variable(contents));
                self.coerce(self.build.case("a coercion", value, &[clause]), inner, to)
            }
            [_, Some(inner)] => Some(
                self.build
                    .construct(self.constructor(to)?, &[self.coerce(value, from, inner)?]),
            ),
            _ => self.by_structure(value, from, to),
        })
    }

    fn constructor(&mut self, newtype: Ty) -> Option<crate::symbols::Global> {
        Some(self.cx.symbols[self.types.head(newtype)?].constructors[0].global)
    }

    fn by_structure(&mut self, value: Expr<'a>, from: Ty, to: Ty) -> Option<Expr<'a>> {
        let (build, param) = (self.build, self.build.fresh(" x"));
        if let (Some(from), Some(to)) = (self.types.arrow(from), self.types.arrow(to)) {
            let argument = self.coerce(build.variable(param), to.0, from.0)?;
            return Some(build.lambda(
                &[param],
                self.coerce(build.apply(value, &[argument]), from.1, to.1)?,
            ));
        }
        let (head, nodes) = (
            self.types.head(from),
            [from, to].map(|ty| self.types.node(ty)),
        );
        let is_tuple = head.is_some_and(|tycon| self.cx.symbols[tycon].flavour == Flavour::Tuple);
        match nodes {
            [Node::Quantified(from), Node::Quantified(to)] => {
                self.coerce(value, from.body, to.body)
            }
            [Node::Apply(f, a), Node::Apply(g, b)] if f == g && !is_tuple => {
                let change = build.lambda(&[param], self.coerce(build.variable(param), a, b)?);
                Some(build.call("fmap", &[change, value]))
            }
            _ if head == self.types.head(to) => self.by_constructors(value, head?, [from, to]),
            _ => None,
        }
    }

    fn by_constructors(
        &mut self,
        value: Expr<'a>,
        tycon: TyCon,
        sides: [Ty; 2],
    ) -> Option<Expr<'a>> {
        let (build, mut clauses) = (self.build, Vec::new());
        let arguments = sides.map(|ty| self.types.spine(ty).1);
        for info in self.cx.declarations[tycon].constructors {
            if !info.is_vanilla() {
                return None;
            }
            let [from, to] =
                [0, 1].map(|side| Declarations::fields_at(self.types, info, &arguments[side]));
            let olds = build.several_fresh(" field", from.len());
            let new = |at: usize| self.coerce(build.variable(olds[at]), from[at], to[at]);
            let news: Vec<_> = (0..olds.len()).map(new).collect::<Option<_>>()?;
            let pattern = build.deconstruct(info.global, &build.bind_all(&olds));
            clauses.push(build.clause(&[pattern], build.construct(info.global, &news)));
        }
        (!clauses.is_empty()).then(|| build.case("a coercion", value, &clauses))
    }
}
