//! Fields, which are translated to positions (Haskell 2010, section 3.15).

use sheer_source::Span;

use crate::checker::Checker;
use crate::entities::{ConstructorInfo, Definition, TyCon};
use crate::syntax::ast::{Expr, ExprKind, Field, Ident, Path};
use crate::types::{Node, Quantifier, Ty};
use crate::{Outcome, error};

impl<'a> Checker<'a> {
    /// What each field of a constructor is given, by name or by `..`.
    fn arrange(
        &self,
        info: &ConstructorInfo<'a>,
        fields: &[Field<'a>],
        has_rest: bool,
        span: Span,
    ) -> Outcome<Vec<Option<Expr<'a>>>> {
        let mut given = vec![None; info.fields.len()];
        for field in fields {
            let label = field.label.name();
            let Some(index) = info.field_of(label) else {
                let name = self.globals[info.global].name.name;
                let labels = info.labels().iter().map(|label| label.name);
                return Err(
                    error(format!("`{name}` has no field `{label}`"), field.span)
                        .with_near_miss(label, labels),
                );
            };
            if given[index].replace(field.value).is_some() {
                return Err(error(
                    format!("the field `{label}` is given twice"),
                    field.span,
                ));
            }
        }
        for (slot, label) in given.iter_mut().zip(info.labels()).filter(|_| has_rest) {
            slot.get_or_insert_with(|| self.build(span).variable(label.name));
        }
        Ok(given)
    }

    pub(super) fn record_pattern(
        &mut self,
        head: Expr<'a>,
        fields: &[Field<'a>],
        has_rest: bool,
    ) -> Outcome<Expr<'a>> {
        let ExprKind::Constructor(path) = *head.kind else {
            return Err(error(
                "a record pattern starts with a constructor",
                head.span,
            ));
        };
        let ((.., info), build) = (
            self.lookup_constructor(path, head.span)?,
            self.build(head.span),
        );
        let given = self
            .arrange(&info, fields, has_rest, head.span)?
            .into_iter();
        let parts: Vec<_> = given
            .map(|part| part.unwrap_or(build.expr(ExprKind::Wildcard)))
            .collect();
        Ok(build.apply(head, &parts))
    }

    pub(super) fn record(
        &mut self,
        head: Expr<'a>,
        fields: &[Field<'a>],
        has_rest: bool,
        span: Span,
    ) -> Outcome<Expr<'a>> {
        let ExprKind::Constructor(path) = *head.kind else {
            return self.update(head, fields, span);
        };
        let ((.., info), build) = (self.lookup_constructor(path, head.span)?, self.build(span));
        let mut parts = Vec::new();
        for (index, part) in self
            .arrange(&info, fields, false, span)?
            .into_iter()
            .enumerate()
        {
            let label = info.labels().get(index).map_or("", |label| label.name);
            parts.push(match part {
                Some(part) => part,
                None if has_rest && self.values.get(label).is_some() => build.variable(label),
                None if info.strict[index] => {
                    return Err(error(
                        format!("the strict field `{label}` must be given"),
                        span,
                    ));
                }
                None => {
                    let message = format!("Missing field in record construction {label}");
                    build.expr(ExprKind::Missing(self.arena.alloc_str(&message)))
                }
            });
        }
        Ok(build.apply(head, &parts))
    }

    fn update(&mut self, record: Expr<'a>, fields: &[Field<'a>], span: Span) -> Outcome<Expr<'a>> {
        let first = fields
            .first()
            .ok_or_else(|| error("an update needs a field", span))?;
        let selector = self.lookup_global(first.label, first.span)?;
        let Definition::Selector(tycon) = self.globals[selector].definition else {
            return Err(error(
                format!("`{}` is not a field", first.label),
                first.span,
            ));
        };
        let (build, mut clauses, mut refusal) = (self.build(span), Vec::new(), None);
        for info in &self.tycons[tycon].constructors {
            match self.arrange(info, fields, false, span) {
                Ok(given) => {
                    let old = |index| build.variable(build.invent("old", index));
                    let olds: Vec<_> = (0..given.len()).map(old).collect();
                    let news: Vec<_> = given
                        .iter()
                        .zip(&olds)
                        .map(|(new, &old)| new.unwrap_or(old))
                        .collect();
                    let [pattern, body] =
                        [olds, news].map(|parts| build.construct(Path::Exact(info.global), &parts));
                    clauses.push(build.clause(&[pattern], body));
                }
                Err(error) if info.field_of(first.label.name()).is_some() => refusal = Some(error),
                Err(_) => {}
            }
        }
        match refusal {
            Some(refusal) if clauses.is_empty() => Err(refusal),
            _ => Ok(build.case("record update", Some(record), &clauses)),
        }
    }

    pub(super) fn selector_type(&mut self, tycon: TyCon, label: Ident<'a>) -> Outcome<Ty> {
        let mut owners = self.tycons[tycon].constructors.iter();
        let owner = owners.find_map(|&info| Some((info, info.field_of(label.name)?)));
        let (info, index) = owner.expect("a constructor has the field");
        let record = self.types.con(tycon, info.results);
        let visible = self.types.leaf_nodes(&[record]);
        let (vars, hidden): (Vec<_>, Vec<_>) = info
            .vars
            .iter()
            .partition(|&&var| visible.contains(&Node::Var(var)));
        if self
            .types
            .vars(&hidden)
            .into_iter()
            .any(|var| self.types.mentions(info.fields[index], var))
        {
            let title = format!(
                "`{}` cannot be used as a function, because its type is hidden",
                label.name
            );
            return Err(error(title, label.span).with_hint("match on the constructor instead"));
        }
        let function = self.types.function(&[record], info.fields[index]);
        Ok(self
            .types
            .quantify(Quantifier::Forall, &vars, &[], function))
    }

    pub(super) fn selector(&self, tycon: TyCon, label: Ident<'a>) -> Expr<'a> {
        let build = self.build(label.span);
        let (value, wildcard) = (build.variable(" field"), build.expr(ExprKind::Wildcard));
        let clause = |info: &ConstructorInfo<'a>| {
            let mut parts = vec![wildcard; info.fields.len()];
            parts[info.field_of(label.name)?] = value;
            Some(build.clause(&[build.construct(Path::Exact(info.global), &parts)], value))
        };
        let clauses: Vec<_> = self.tycons[tycon]
            .constructors
            .iter()
            .filter_map(clause)
            .collect();
        build.function(
            self.arena
                .alloc_str(&format!("record selector {}", label.name)),
            &clauses,
        )
    }
}
