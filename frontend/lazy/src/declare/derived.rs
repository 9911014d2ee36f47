//! The methods of derived instances, which are written as text and read like any others.
//!
//! The text sees the library's base, and calls the constructors `C0`, `C1` and so on.

use sheer_source::with_stack;

use super::stock::{Case, bounded, comparison, enumeration, indices, read, show};
use crate::Outcome;
use crate::checker::Checker;
use crate::entities::{ConstructorInfo, Imported, Instance, Module, ModuleInfo, Sort, TyCon};
use crate::syntax::ast::{self, Decl};
use crate::syntax::parse;
use crate::types::{Node, Quantifier, Ty};

/// Whether a part of a type is given out or taken in. Each function's parameter turns it round.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variance {
    Covariant,
    Contravariant,
}

impl Variance {
    fn opposite(self) -> Variance {
        match self {
            Variance::Covariant => Variance::Contravariant,
            Variance::Contravariant => Variance::Covariant,
        }
    }
}

impl<'a> Checker<'a> {
    /// The body of an instance, which for a derived one is made when it is first needed.
    pub fn instance_body(&mut self, instance: Instance) -> Outcome<&'a [Decl<'a>]> {
        if let Some(body) = self.instances[instance].body {
            return Ok(body);
        }
        let tycon = self.types.head(self.instances[instance].ty);
        let tycon = tycon.expect("a derived instance is of a data type");
        let text = self.methods_text(instance, tycon)?;
        let file = self.sources.add("<derived>", text.as_bytes())?;
        let mut syntax = ast::Module::default();
        parse(self.arena, &self.sources[file], &mut syntax)?;

        let mut module = ModuleInfo::default();
        module.imports.push(Imported {
            alias: "",
            is_qualified: false,
            names: self.modules[Module::BASE].exports.clone(),
        });
        for (index, info) in self.tycons[tycon].constructors.iter().enumerate() {
            let name = self.arena.alloc_str(&format!("C{index}"));
            module.defined.values.insert(name, info.global);
        }
        let body = self.slice(&syntax.values);
        self.instances[instance].module = self.modules.push(module);
        self.instances[instance].body = Some(body);
        Ok(body)
    }

    fn methods_text(&mut self, instance: Instance, tycon: TyCon) -> Outcome<String> {
        let info = &self.tycons[tycon];
        let case = |(index, one): (usize, &ConstructorInfo<'a>)| Case {
            index,
            name: self.globals[one.global].name.name,
            arity: one.fields.len(),
            labels: one.labels().iter().map(|label| label.name).collect(),
            infix: (one.syntax.filter(|syntax| syntax.is_infix))
                .map(|_| self.globals[one.global].fixity.precedence),
            is_tuple: matches!(info.sort, Sort::Tuple),
        };
        let cases: Vec<_> = info.constructors.iter().enumerate().map(case).collect();
        let lines = match self.tycons[self.instances[instance].class].name.name {
            "Eq" => comparison(&cases, "==", "&&"),
            "Ord" => comparison(&cases, "`compare`", "`thenCompare`"),
            "Show" => cases.iter().map(show).collect(),
            "Read" => read(&cases),
            "Enum" => enumeration(&cases, info.name.name),
            "Bounded" => bounded(&cases),
            "Ix" => indices(&cases),
            _ => self.container(instance, tycon, &cases)?,
        };
        Ok(lines.join("\n"))
    }

    fn container(
        &mut self,
        instance: Instance,
        tycon: TyCon,
        cases: &[Case],
    ) -> Outcome<Vec<String>> {
        let (class, span) = (
            self.instances[instance].class,
            self.instances[instance].span,
        );
        let method = match self.tycons[class].name.name {
            "Functor" => "fmap",
            "Foldable" => "foldr",
            _ => "traverse",
        };
        let mut lines = Vec::new();
        for (case, info) in cases.iter().zip(self.tycons[tycon].constructors.clone()) {
            let element = *info.results.last().expect("a container has a parameter");
            let visit = |&field: &Ty| self.visitor(method, field, element, Variance::Covariant);
            let visitors: Option<Vec<_>> = info.fields.iter().map(visit).collect();
            let why = match method {
                "fmap" => {
                    "takes its last parameter as an input, or has it before a type's last argument"
                }
                _ => "has its last parameter in a function, or before a type's last argument",
            };
            let visitors = visitors.ok_or_else(|| self.underivable(class, tycon, why, span))?;
            let clause = visit_fields(method, &format!("C{}", case.index), &visitors);
            lines.push(match method {
                "foldr" => format!("foldr f z {} = {clause}", case.pattern("a")),
                _ => format!("{method} f {} = {clause}", case.pattern("a")),
            });
        }
        Ok(lines)
    }

    /// The function that does to a `ty` what `f` does to an `element`, or the reverse if the
    /// `ty` is taken in.
    fn visitor(&mut self, method: &str, ty: Ty, element: Ty, variance: Variance) -> Option<String> {
        if ty == element {
            return (variance == Variance::Covariant).then(|| "f".into());
        }
        if !self.types.mentions(ty, element) {
            let leave = [
                ("fmap", "id"),
                ("foldr", "(\\_ z -> z)"),
                ("traverse", "pure"),
            ];
            return leave
                .iter()
                .find(|one| one.0 == method)
                .map(|one| one.1.into());
        }
        let head = self.types.head(ty).map(|head| self.tycons[head].sort);
        let visit = |checker: &mut Self, ty, variance| {
            with_stack(|| checker.visitor(method, ty, element, variance))
        };
        if let Some((param, result)) = self.types.arrow(ty) {
            let before = visit(self, param, variance.opposite())?;
            let after = visit(self, result, variance)?;
            return (method == "fmap").then(|| format!("(\\g x -> {after} (g ({before} x)))"));
        }
        if let Some(Sort::Tuple) = head {
            let parts = self.types.spine(ty).1;
            let visitors = parts
                .iter()
                .map(|&part| visit(self, part, variance))
                .collect::<Option<Vec<_>>>()?;
            let names: Vec<_> = (0..parts.len()).map(|i| format!("a{i}")).collect();
            let body = visit_fields(
                method,
                &ast::Path::Tuple(parts.len()).to_string(),
                &visitors,
            );
            let more = if method == "foldr" { "z" } else { "" };
            return Some(format!("(\\({}) {more} -> {body})", names.join(", ")));
        }
        match self.types.node(ty) {
            Node::Apply(container, inside) if !self.types.mentions(container, element) => {
                let inside = visit(self, inside, variance)?;
                Some(match method {
                    "foldr" => format!("(flip (foldr {inside}))"),
                    _ => format!("({method} {inside})"),
                })
            }
            Node::Quantified(scheme)
                if scheme.quantifier == Quantifier::Forall && method == "fmap" =>
            {
                visit(self, scheme.body, variance)
            }
            _ => None,
        }
    }
}

fn visit_fields(method: &str, constructor: &str, visitors: &[String]) -> String {
    let visits = visitors
        .iter()
        .enumerate()
        .map(|(i, visitor)| format!("{visitor} a{i}"));
    match method {
        "fmap" => visits.fold(constructor.into(), |text, visit| {
            format!("{text} ({visit})")
        }),
        "foldr" => visits.rfold("z".into(), |text, visit| format!("{visit} ({text})")),
        _ => visits.fold(format!("pure {constructor}"), |text, visit| {
            format!("{text} <*> {visit}")
        }),
    }
}
