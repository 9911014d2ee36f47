//! `Show` and `Read`, which share one description of how a constructor is written.

use super::Deriver;
use crate::resolved::{Expr, ExprKind, Qualifier};
use crate::symbols::{ConstructorSymbol, Flavour};
use crate::syntax::ast::{is_operator, prefix};

/// The precedence of an application, and that of its arguments.
const APPLICATION: usize = 10;
const ATOM: usize = 11;

/// One step in showing or reading a constructor.
enum Piece {
    Text(String),
    /// A field, and the precedence of its context.
    Field(usize, usize),
}

impl<'a> Deriver<'a> {
    /// How a constructor is written, and the greatest precedence at which it needs no parentheses.
    fn notation(self, constructor: &ConstructorSymbol) -> (Vec<Piece>, usize) {
        let (symbol, fields) = (
            &self.build.symbols[constructor.global],
            0..constructor.arity(),
        );
        let name = symbol.name.name;
        let listed = |open: String, before: &dyn Fn(usize) -> String, close: &str| {
            let field = |i| [Piece::Text(before(i)), Piece::Field(i, 0)];
            let (open, close) = (Piece::Text(open), Piece::Text(close.into()));
            [open]
                .into_iter()
                .chain(fields.clone().flat_map(field))
                .chain([close])
                .collect()
        };
        let comma = |i: usize, comma: &'static str| if i == 0 { "" } else { comma };
        if self.build.symbols[self.tycon].flavour == Flavour::Tuple {
            return (listed("(".into(), &|i| comma(i, ",").into(), ")"), ATOM);
        }
        if !constructor.labels.is_empty() {
            let label = |i| {
                format!(
                    "{}{} = ",
                    comma(i, ", "),
                    prefix(constructor.labels[i].name)
                )
            };
            return (
                listed(format!("{} {{", prefix(name)), &label, "}"),
                APPLICATION,
            );
        }
        if constructor.is_infix {
            let precedence = usize::from(symbol.fixity.precedence);
            let quote = if is_operator(name) { "" } else { "`" };
            let operator = Piece::Text(format!(" {quote}{name}{quote} "));
            let [left, right] = [0, 1].map(|i| Piece::Field(i, precedence + 1));
            return (vec![left, operator, right], precedence);
        }
        let precedence = if fields.is_empty() { ATOM } else { APPLICATION };
        let fields = fields.flat_map(|i| [Piece::Text(" ".into()), Piece::Field(i, ATOM)]);
        let pieces = [Piece::Text(prefix(name))].into_iter().chain(fields);
        (pieces.collect(), precedence)
    }

    /// `showsPrec d (C a) s = showParen (d > 10) (\t -> "C" ++ " " ++ showsPrec 11 a t) s`
    pub(super) fn shows_prec(self) -> Expr<'a> {
        let build = self.build;
        let clause = |constructor| {
            let ((pieces, precedence), (pattern, fields)) =
                (self.notation(constructor), self.open(constructor));
            let prepend = |rest, piece: &Piece| match *piece {
                Piece::Text(ref text) if text.is_empty() => rest,
                Piece::Text(ref text) => build.call("++", &[build.string(text), rest]),
                Piece::Field(i, precedence) => build.call(
                    "showsPrec",
                    &[build.number(precedence), build.variable(fields[i]), rest],
                ),
            };
            let shown = |[rest]: [Expr<'a>; 1]| pieces.iter().rfold(rest, prepend);
            let (context, rest) = (build.fresh(" d"), build.fresh(" s"));
            let body = if precedence == ATOM {
                shown([build.variable(rest)])
            } else {
                let is_needed =
                    build.call(">", &[build.variable(context), build.number(precedence)]);
                build.call(
                    "showParen",
                    &[is_needed, self.lambda(shown), build.variable(rest)],
                )
            };
            build.clause(&[build.bind(context), pattern, build.bind(rest)], body)
        };
        let clauses: Vec<_> = self.constructors.iter().map(clause).collect();
        build.function("function showsPrec", &clauses)
    }

    /// The parses of each constructor, joined.
    pub(super) fn reads_prec(self) -> Expr<'a> {
        let build = self.build;
        self.lambda(|[context, input]| {
            let add = |others, constructor: &ConstructorSymbol| {
                let (pieces, precedence) = self.notation(constructor);
                let precedence = if constructor.labels.is_empty() {
                    precedence
                } else {
                    ATOM
                };
                let is_needed = build.call(">", &[context, build.number(precedence)]);
                let parser = self.lambda(|[input]| self.parses(constructor, &pieces, input));
                build.call(
                    "++",
                    &[build.call("readParen", &[is_needed, parser, input]), others],
                )
            };
            self.constructors
                .iter()
                .rfold(build.expr(ExprKind::List(&[])), add)
        })
    }

    /// `[(C a, s2) | s1 <- expectTokens "C" s0, (a, s2) <- readsPrec 11 s1]`
    fn parses(
        self,
        constructor: &ConstructorSymbol,
        pieces: &[Piece],
        mut input: Expr<'a>,
    ) -> Expr<'a> {
        let (build, fields) = (self.build, self.open(constructor).1);
        let step = |piece: &Piece| {
            let rest = build.fresh(" s");
            let before = std::mem::replace(&mut input, build.variable(rest));
            match *piece {
                Piece::Text(ref text) => {
                    let source = build.call("expectTokens", &[build.string(text), before]);
                    Qualifier::Bind(build.bind(rest), source)
                }
                Piece::Field(i, precedence) => {
                    let source = build.call("readsPrec", &[build.number(precedence), before]);
                    Qualifier::Bind(
                        build.tuple_pattern(&build.bind_all(&[fields[i], rest])),
                        source,
                    )
                }
            }
        };
        let steps = build.arena.alloc_slice_fill_iter(pieces.iter().map(step));
        let value = build.construct(constructor.global, &build.variables(&fields));
        build.expr(ExprKind::Comprehension(build.tuple(&[value, input]), steps))
    }
}
