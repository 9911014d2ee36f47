//! Fields, which are translated to positions (Haskell 2010, section 3.15).

use sheer_source::Span;

use super::Renamer;
use crate::resolved::{Expr, Sugar};
use crate::symbols::{ConstructorSymbol, Role};
use crate::syntax::ast::{self, ExprKind, Field, Path};
use crate::{Outcome, error};

impl<'a> Renamer<'_, 'a> {
    /// For each field of a constructor, which of `fields` names it.
    fn arrange(
        &self,
        constructor: ConstructorSymbol<'a>,
        fields: &[Field<'a>],
    ) -> Outcome<Vec<Option<usize>>> {
        let mut given = vec![None; constructor.arity()];
        for (place, field) in fields.iter().enumerate() {
            let label = field.label.name();
            let Some(index) = constructor.field_of(label) else {
                let name = self.symbols[constructor.global].name.name;
                let labels = constructor.labels.iter().map(|label| label.name);
                let title = format!("`{name}` has no field `{label}`");
                return Err(error(title, field.span).with_near_miss(label, labels));
            };
            if given[index].replace(place).is_some() {
                let title = format!("the field `{label}` is given twice");
                return Err(error(title, field.span));
            }
        }
        Ok(given)
    }

    /// A pattern for each field of the constructor `head`.
    pub(super) fn positional_patterns(
        &mut self,
        head: ast::Expr<'a>,
        fields: &[Field<'a>],
        has_rest: bool,
    ) -> Outcome<Vec<ast::Expr<'a>>> {
        let ExprKind::Constructor(path) = *head.kind else {
            let title = "a record pattern starts with a constructor";
            return Err(error(title, head.span));
        };
        let global = self.data_constructor(path, head.span)?;
        self.mention_fields(self.symbols.owner(global).0, head.span, fields, has_rest);
        let constructor = self.symbols.constructor(global);
        let build = ast::Builder::at(self.arena, head.span);
        let part = |(index, given): (usize, Option<usize>)| match constructor.labels.get(index) {
            _ if let Some(place) = given => fields[place].value,
            Some(label) if has_rest => build.variable(label.name),
            _ => build.expr(ExprKind::Wildcard),
        };
        let given = self.arrange(constructor, fields)?;
        Ok(given.into_iter().enumerate().map(part).collect())
    }

    /// A construction or an update.
    pub(super) fn record(
        &mut self,
        head: ast::Expr<'a>,
        fields: &[Field<'a>],
        has_rest: bool,
        span: Span,
    ) -> Outcome<Expr<'a>> {
        let ExprKind::Constructor(path) = *head.kind else {
            return self.update(head, fields, span);
        };
        let global = self.data_constructor(path, head.span)?;
        self.mention_fields(self.symbols.owner(global).0, head.span, fields, has_rest);
        let (constructor, mut parts) = (self.symbols.constructor(global), Vec::new());
        for (index, given) in self.arrange(constructor, fields)?.into_iter().enumerate() {
            let label = constructor.labels.get(index).map_or("", |label| label.name);
            parts.push(match given {
                Some(place) => self.expr(fields[place].value)?,
                None if has_rest && self.values.get(label).is_some() => {
                    self.variable(Path::Plain(label), span)?
                }
                None if constructor.strict[index] => {
                    let title = format!("the strict field `{label}` must be given");
                    return Err(error(title, span));
                }
                None => {
                    let message = format!("Missing field in record construction {label}");
                    self.build(span).failure(&message)
                }
            });
        }
        let head = self.build(head.span).global(global);
        Ok(self.build(span).apply(head, &parts))
    }

    fn update(
        &mut self,
        record: ast::Expr<'a>,
        fields: &[Field<'a>],
        span: Span,
    ) -> Outcome<Expr<'a>> {
        let first = (fields.first()).ok_or_else(|| error("an update needs a field", span))?;
        let selector = self.global(first.label, first.span)?;
        let Role::Selector(tycon) = self.symbols[selector].role else {
            let title = format!("`{}` is not a field", first.label);
            return Err(error(title, first.span));
        };
        self.mention_fields(tycon, span, fields, false);
        let record = self.expr(record)?;
        let values = self.each(fields, |this, field| this.expr(field.value))?;
        let (build, mut clauses, mut refusal) = (self.build(span), Vec::new(), None);
        for &constructor in &self.symbols[tycon].constructors {
            let given = match self.arrange(constructor, fields) {
                Ok(given) => given,
                Err(error) => {
                    refusal = constructor
                        .field_of(first.label.name())
                        .and(Some(error))
                        .or(refusal);
                    continue;
                }
            };
            let olds = build.several_fresh(" old", given.len());
            let new = |(given, &old): (Option<usize>, _)| {
                given.map_or_else(|| build.variable(old), |place| values[place])
            };
            let news: Vec<_> = given.into_iter().zip(&olds).map(new).collect();
            let pattern = build.deconstruct(constructor.global, &build.bind_all(&olds));
            clauses.push(build.clause(&[pattern], build.construct(constructor.global, &news)));
        }
        if let Some(refusal) = refusal.filter(|_| clauses.is_empty()) {
            return Err(refusal);
        }
        let case = build.case("record update", record, &clauses);
        Ok(build.expansion(Sugar::RecordUpdate, case))
    }
}
