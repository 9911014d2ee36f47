//! The variables that patterns bind and that expressions and types leave free.

use rustc_hash::FxHashMap;
use sheer_source::with_stack;

use super::ast::{Clause, Decl, Expr, ExprKind, Field, Ident, Path, Statement, Type, TypeKind};
use super::fixity::Link;

/// Gives the labels of a constructor, which `C {..}` stands for.
pub type Labels<'l, 'a> = &'l dyn Fn(Path<'a>) -> Vec<&'a str>;

/// The variables that `pattern` binds, from left to right.
pub fn binders<'a>(pattern: Expr<'a>, labels: Labels<'_, 'a>) -> Vec<Ident<'a>> {
    let mut walk = Walk::new(labels);
    walk.pattern(pattern);
    walk.trail
}

/// The variables that are free in `expr`, unqualified or qualified by `module`, with repeats.
pub fn variables<'a>(expr: Expr<'a>, module: &'a str, labels: Labels<'_, 'a>) -> Vec<&'a str> {
    let mut walk = Walk {
        module,
        ..Walk::new(labels)
    };
    walk.expr(expr);
    walk.free
}

struct Walk<'l, 'a> {
    module: &'a str,
    labels: Labels<'l, 'a>,
    /// How many binders in scope have each name, and those binders in order.
    bound: FxHashMap<&'a str, u32>,
    trail: Vec<Ident<'a>>,
    free: Vec<&'a str>,
}

impl<'l, 'a> Walk<'l, 'a> {
    fn new(labels: Labels<'l, 'a>) -> Self {
        let (module, bound, trail, free) = Default::default();
        Walk {
            module,
            labels,
            bound,
            trail,
            free,
        }
    }

    fn bind(&mut self, name: Ident<'a>) {
        *self.bound.entry(name.name).or_default() += 1;
        self.trail.push(name);
    }

    fn mention(&mut self, name: &'a str) {
        if self.bound.get(name).is_none_or(|&count| count == 0) {
            self.free.push(name);
        }
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let mark = self.trail.len();
        inside(self);
        for binder in self.trail.drain(mark..) {
            self.bound
                .entry(binder.name)
                .and_modify(|count| *count -= 1);
        }
    }

    /// The labels that the `..` of a record stands for.
    fn omitted(&self, record: Expr<'a>, fields: &[Field<'a>]) -> Vec<&'a str> {
        let ExprKind::Constructor(constructor) = *record.kind else {
            return Vec::new();
        };
        let mut labels = (self.labels)(constructor);
        labels.retain(|&label| fields.iter().all(|field| field.label.name() != label));
        labels
    }

    fn pattern(&mut self, pattern: Expr<'a>) {
        let span = pattern.span;
        with_stack(|| match *pattern.kind {
            ExprKind::Variable(Path::Plain(name)) => self.bind(Ident { name, span }),
            ExprKind::Apply(_, parts) | ExprKind::List(parts) => {
                parts.iter().for_each(|&part| self.pattern(part));
            }
            ExprKind::Chain(links) => links.iter().for_each(|link| {
                if let Link::Operand(operand) = *link {
                    self.pattern(operand);
                }
            }),
            ExprKind::Record(constructor, fields, has_rest) => {
                fields.iter().for_each(|field| self.pattern(field.value));
                if has_rest {
                    for name in self.omitted(constructor, fields) {
                        self.bind(Ident { name, span });
                    }
                }
            }
            ExprKind::As(name, inner) => {
                self.bind(name);
                self.pattern(inner);
            }
            ExprKind::View(function, inner) => {
                self.expr(function);
                self.pattern(inner);
            }
            ExprKind::Parenthesised(inner)
            | ExprKind::Annotated(inner, _)
            | ExprKind::Lazy(inner)
            | ExprKind::Bang(inner) => self.pattern(inner),
            _ => {}
        });
    }

    fn exprs(&mut self, exprs: &[Expr<'a>]) {
        exprs.iter().for_each(|&expr| self.expr(expr));
    }

    fn expr(&mut self, expr: Expr<'a>) {
        with_stack(|| match *expr.kind {
            ExprKind::Variable(Path::Plain(name)) | ExprKind::Unopened(name) => self.mention(name),
            ExprKind::Variable(Path::Qualified(module, name)) if module == self.module => {
                self.free.push(name)
            }
            ExprKind::Apply(function, arguments) => {
                self.expr(function);
                self.exprs(arguments);
            }
            ExprKind::Chain(links) | ExprKind::Section(links) => links.iter().for_each(|link| {
                if let Link::Operand(part) | Link::Operator(part) = *link {
                    self.expr(part);
                }
            }),
            ExprKind::Negate(inner)
            | ExprKind::Parenthesised(inner)
            | ExprKind::Annotated(inner, _) => self.expr(inner),
            ExprKind::Function(matches) => self.clauses(matches.clauses),
            ExprKind::Case(scrutinee, matches) => {
                self.exprs(scrutinee.as_slice());
                self.clauses(matches.clauses);
            }
            ExprKind::Let(decls, body) => self.scoped(|walk| {
                walk.decls(decls);
                walk.expr(body);
            }),
            ExprKind::If(condition, yes, no) => self.exprs(&[condition, yes, no]),
            ExprKind::Do(statements) => self.statements(statements, &[]),
            ExprKind::List(elements) => self.exprs(elements),
            ExprKind::Comprehension(element, qualifiers) => self.statements(qualifiers, &[element]),
            ExprKind::Record(record, fields, has_rest) => {
                self.expr(record);
                fields.iter().for_each(|field| self.expr(field.value));
                if has_rest {
                    for label in self.omitted(record, fields) {
                        self.mention(label);
                    }
                }
            }
            _ => {}
        });
    }

    fn clauses(&mut self, clauses: &[Clause<'a>]) {
        for clause in clauses {
            self.scoped(|walk| {
                clause.patterns.iter().for_each(|&one| walk.pattern(one));
                walk.decls(clause.wheres);
                for guarded in clause.bodies {
                    walk.statements(guarded.guards, &[guarded.body]);
                }
            });
        }
    }

    fn statements(&mut self, statements: &[Statement<'a>], after: &[Expr<'a>]) {
        self.scoped(|walk| {
            for statement in statements {
                match *statement {
                    Statement::Bind(pattern, value) => {
                        walk.expr(value);
                        walk.pattern(pattern);
                    }
                    Statement::Let(decls, _) => walk.decls(decls),
                    Statement::Plain(expr) => walk.expr(expr),
                }
            }
            walk.exprs(after);
        });
    }

    fn decls(&mut self, decls: &[Decl<'a>]) {
        let mut values = Vec::new();
        for decl in decls {
            match *decl {
                Decl::Value(binding) => {
                    self.bind(binding.name);
                    values.push(binding.value);
                }
                Decl::Pattern(pattern, value) => {
                    self.pattern(pattern);
                    values.push(value);
                }
                Decl::Signature(..) | Decl::Fixity(..) => {}
            }
        }
        self.exprs(&values);
    }
}

/// The variables that are free in some types, each once, in the order of first mention.
pub fn type_variables<'a>(types: &[Type<'a>]) -> Vec<Ident<'a>> {
    let mut free = Vec::new();
    (types.iter()).for_each(|&ty| add_type_variables(ty, &mut Vec::new(), &mut free));
    free
}

fn add_type_variables<'a>(ty: Type<'a>, bound: &mut Vec<&'a str>, free: &mut Vec<Ident<'a>>) {
    with_stack(|| match *ty.kind {
        TypeKind::Variable(name) => {
            if !bound.contains(&name) && free.iter().all(|known| known.name != name) {
                let span = ty.span;
                free.push(Ident { name, span });
            }
        }
        TypeKind::Apply(left, right) | TypeKind::Arrow(left, right) => {
            add_type_variables(left, bound, free);
            add_type_variables(right, bound, free);
        }
        TypeKind::Chain(links) => links.iter().for_each(|link| {
            if let Link::Operand(part) | Link::Operator(part) = *link {
                add_type_variables(part, bound, free);
            }
        }),
        TypeKind::Quantified(_, binders, context, body) => {
            let mark = bound.len();
            bound.extend(binders.iter().map(|binder| binder.name.name));
            for &part in context.iter().chain([&body]) {
                add_type_variables(part, bound, free);
            }
            bound.truncate(mark);
        }
        TypeKind::Kinded(inner, _) | TypeKind::Strict(inner) => {
            add_type_variables(inner, bound, free);
        }
        TypeKind::Constructor(_) | TypeKind::Promoted(_) | TypeKind::Wildcard => {}
    });
}
