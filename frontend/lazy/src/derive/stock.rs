//! `Eq`, `Ord`, `Enum`, `Bounded` and `Ix` (Haskell 2010, chapter 11 and section 19.2).

use super::Deriver;
use crate::resolved::{Expr, ExprKind, Qualifier};
use crate::symbols::ConstructorSymbol;

impl<'a> Deriver<'a> {
    fn tag(self, value: Expr<'a>) -> Expr<'a> {
        self.build.call("constructorIndex", &[value])
    }

    /// `a op (b op c)`, of one operand or more.
    fn join(self, operator: &str, operands: impl DoubleEndedIterator<Item = Expr<'a>>) -> Expr<'a> {
        let join = |rest, first| self.build.call(operator, &[first, rest]);
        operands.rev().reduce(join).expect("there is an operand")
    }

    /// ```text
    /// C a1 a2 == C b1 b2 = a1 == b1 && a2 == b2
    /// a == b             = constructorIndex a == constructorIndex b
    /// ```
    pub(super) fn comparison(self, compare: &str, combine: &str) -> Expr<'a> {
        let build = self.build;
        let clause = |constructor| {
            let [(left, lefts), (right, rights)] = [(); 2].map(|()| self.open(constructor));
            let pairs = lefts.into_iter().zip(rights);
            let fields = pairs.map(|(a, b)| build.call(compare, &build.variables(&[a, b])));
            build.clause(&[left, right], self.join(combine, fields))
        };
        let with_fields = self.constructors.iter().filter(|one| one.arity() > 0);
        let mut clauses: Vec<_> = with_fields.map(clause).collect();
        let sides = [" a", " b"].map(|name| build.fresh(name));
        let by_tag = build.call(compare, &sides.map(|side| self.tag(build.variable(side))));
        clauses.push(build.clause(&build.bind_all(&sides), by_tag));
        build.function("a derived comparison", &clauses)
    }

    /// The function from a tag to its constructor.
    fn untag(self, otherwise: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let (build, other) = (self.build, self.build.fresh(" n"));
        let clause = |(tag, constructor): (usize, &ConstructorSymbol)| {
            let pattern = build.number_pattern(build.number(tag), tag as i64);
            build.clause(&[pattern], build.global(constructor.global))
        };
        let mut clauses: Vec<_> = self.constructors.iter().enumerate().map(clause).collect();
        clauses.push(build.clause(&[build.bind(other)], otherwise(build.variable(other))));
        build.function("a derived enumeration", &clauses)
    }

    pub(super) fn enumeration(self, method: &str) -> Expr<'a> {
        let (build, last) = (self.build, self.constructors.len() - 1);
        let name = build.string(build.symbols[self.tycon].name.name);
        let [least, greatest] = [0, last].map(|tag| build.global(self.constructors[tag].global));
        let index = |value| build.call("fromEnum", &[value]);
        let step = |end, operator| {
            self.lambda(|[a]| {
                let is_end = build.call("==", &[index(a), build.number(end)]);
                let failure = build.call("badStep", &[name, build.string(method)]);
                let next = build.call(operator, &[index(a), build.number(1)]);
                build.conditional(is_end, failure, build.call("toEnum", &[next]))
            })
        };
        match method {
            "fromEnum" => self.lambda(|[a]| self.tag(a)),
            "toEnum" => self.untag(|n| build.call("badToEnum", &[name, n, build.number(last)])),
            "succ" => step(last, "+"),
            "pred" => step(0, "-"),
            "enumFrom" => self.lambda(|[a]| build.call("enumFromTo", &[a, greatest])),
            _ => self.lambda(|[a, b]| {
                let is_falling = build.call("<", &[index(b), index(a)]);
                let end = build.conditional(is_falling, least, greatest);
                build.call("enumFromThenTo", &[a, b, end])
            }),
        }
    }

    pub(super) fn bound(self, method: &str) -> Expr<'a> {
        let constructor = match method {
            "minBound" => self.constructors[0],
            _ => self.constructors[self.constructors.len() - 1],
        };
        let fields = vec![self.build.call(method, &[]); constructor.arity()];
        self.build.construct(constructor.global, &fields)
    }

    pub(super) fn indexing(self, method: &str) -> Expr<'a> {
        if let [only] = self.constructors
            && only.arity() > 0
        {
            return self.product_indexing(method, only);
        }
        let build = self.build;
        let [lower, upper, index] = [" l", " u", " i"].map(|name| build.fresh(name));
        let tag = |binder| self.tag(build.variable(binder));
        let ends = build.tuple(&[tag(lower), tag(upper)]);
        let bounds = build.tuple_pattern(&build.bind_all(&[lower, upper]));
        let clause = if method == "range" {
            let untag = self.untag(|_| build.call("undefined", &[]));
            let tags = build.call("range", &[ends]);
            build.clause(&[bounds], build.call("map", &[untag, tags]))
        } else {
            let body = build.call(method, &[ends, tag(index)]);
            build.clause(&[bounds, build.bind(index)], body)
        };
        build.function("a derived index", &[clause])
    }

    fn product_indexing(self, method: &str, constructor: &ConstructorSymbol) -> Expr<'a> {
        let (build, fields) = (self.build, 0..constructor.arity());
        let [lower, upper, (index, indices)] = [(); 3].map(|()| self.open(constructor));
        let bounds = build.tuple_pattern(&[lower.0, upper.0]);
        let ends = |n: usize| build.tuple(&build.variables(&[lower.1[n], upper.1[n]]));
        let at = |n: usize| build.call(method, &[ends(n), build.variable(indices[n])]);
        let clause = match method {
            "range" => {
                let range = |n: usize| build.call("range", &[ends(n)]);
                let generators = fields.map(|n| Qualifier::Bind(build.bind(indices[n]), range(n)));
                let generators = build.arena.alloc_slice_fill_iter(generators);
                let value = build.construct(constructor.global, &build.variables(&indices));
                build.clause(
                    &[bounds],
                    build.expr(ExprKind::Comprehension(value, generators)),
                )
            }
            "inRange" => build.clause(&[bounds, index], self.join("&&", fields.map(at))),
            _ => {
                let offset = |outer, n| {
                    let rows = build.call("*", &[outer, build.call("rangeSize", &[ends(n)])]);
                    build.call("+", &[rows, at(n)])
                };
                build.clause(&[bounds, index], fields.fold(build.number(0), offset))
            }
        };
        build.function("a derived index", &[clause])
    }
}
