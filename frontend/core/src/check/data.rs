//! Data declarations, variants, and building their values.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Name, Span};

use super::errors::require_count;
use super::{Checker, Checking};
use crate::{
    Case, Coercion, ConstructorLayout, Data, DataDefinition, Family, FamilyLayout, Kind, Term,
    Type, TypeNode, TypeVar,
};

#[derive(Default)]
pub struct Families {
    /// For each constructor, a function from its type's parameters to a variant of that one case.
    cases: FxHashMap<(Data, Name), Type>,
    /// For each `newtype`, a function from its parameters to its representation.
    pub representations: SecondaryMap<Data, Option<Type>>,
    /// The number of the layout of each variant type, and of each data type without arguments.
    layouts: FxHashMap<Type, u32>,
    numbers: FxHashMap<FamilyLayout, u32>,
    indices: FxHashMap<(u32, Name), u32>,
}

impl Checker {
    pub(super) fn data_declarations(&mut self) -> Checking<()> {
        for data in self.program.data.keys() {
            let definition = self.program[data].clone();
            if let Some(representation) = definition.representation {
                self.families.representations[data] =
                    Some(self.over_params(&definition, representation)?);
            }
            if let synonym @ Some(_) = self.program.types.synonym(data)
                && synonym != self.families.representations[data]
            {
                let title = "a matchable synonym cannot be defined again";
                return Err(Diagnostic::error(title).at(definition.span));
            }
            for constructor in &definition.constructors {
                let variant = self
                    .program
                    .types
                    .variant(std::slice::from_ref(constructor));
                let case = self.over_params(&definition, variant)?;
                if self
                    .families
                    .cases
                    .insert((data, constructor.label), case)
                    .is_some()
                {
                    let label = &self.program.names[constructor.label];
                    let title = format!("the constructor `{label}` appears twice");
                    return Err(Diagnostic::error(title).at(definition.span));
                }
            }
        }
        Ok(())
    }

    /// `fun params => body`, which must be closed: a data type is the same type everywhere.
    fn over_params(&mut self, definition: &DataDefinition, body: Type) -> Checking<Type> {
        self.well_formed(body, definition.span)?;
        self.program
            .expect_kind(body, Kind::TYPE, definition.span)?;
        let function = self.program.types.lambda(&definition.params, body);
        self.written(function, definition.span).map_err(|error| {
            error.with_note("a data type may mention no variable but its own parameters")
        })
    }

    /// The number of the layout of a variant type, or of a data type with or without arguments.
    pub(super) fn family_layout(&mut self, ty: Type) -> Option<u32> {
        let (head, _) = self.program.types.spine(ty);
        if let Some(&number) = self.families.layouts.get(&head) {
            return Some(number);
        }
        let layout = FamilyLayout {
            constructors: self.constructors_of(head)?,
        };
        let number = *self
            .families
            .numbers
            .entry(layout.clone())
            .or_insert_with(|| {
                let number = self.layouts.families.len() as u32;
                let labels = layout.constructors.iter().map(|c| (number, c.label));
                self.families.indices.extend(labels.zip(0..));
                self.layouts.families.push(layout);
                number
            });
        self.families.layouts.insert(head, number);
        Some(number)
    }

    fn constructors_of(&self, head: Type) -> Option<Vec<ConstructorLayout>> {
        let layout = |label, arity| ConstructorLayout { label, arity };
        match &self.program.types[head] {
            &TypeNode::Data(data) if self.program[data].representation.is_none() => {
                let constructors = self.program[data].constructors.iter();
                Some(
                    constructors
                        .map(|c| layout(c.label, c.fields.len()))
                        .collect(),
                )
            }
            TypeNode::Variant(cases) => {
                let mut cases: Vec<_> = cases.iter().map(|c| layout(c.label, c.arity())).collect();
                cases.sort_by_key(|case| &self.program.names[case.label]);
                Some(cases)
            }
            _ => None,
        }
    }

    /// The index and the case of a constructor of `ty`, whose family has that `layout`.
    pub(super) fn case(
        &mut self,
        ty: Type,
        layout: u32,
        label: Name,
        span: Span,
    ) -> Checking<(u32, Case)> {
        let Some(&index) = self.families.indices.get(&(layout, label)) else {
            let known = self.layouts.families[layout as usize].constructors.iter();
            return Err(self.no_such("constructor", label, ty, known.map(|c| c.label), span));
        };
        let types = &mut self.program.types;
        let (head, arguments) = types.spine(ty);
        let variant = match types[head] {
            TypeNode::Data(data) => types.apply(self.families.cases[&(data, label)], &arguments),
            _ => ty,
        };
        let case = types
            .case_of(variant, label)
            .expect("the layout lists the label");
        Ok((index, case.clone()))
    }

    pub(super) fn constructor(
        &mut self,
        term: Term,
        family: Family,
        label: Name,
        types: &[Type],
        evidence: &[Coercion],
    ) -> Checking<Type> {
        let span = self.program.span(term);
        let types = self.all_written(types, span)?;
        let mut arguments = TypeArguments {
            given: &types,
            missing: Vec::new(),
            span,
        };
        let result = self.family_type(family, &mut arguments)?;
        let Some(layout) = self.family_layout(result) else {
            let title = format!("`{}` has no constructors", self.program.show_type(result));
            return Err(Diagnostic::error(title).at(span));
        };
        let (index, case) = self.case(result, layout, label, span)?;
        (self.layouts.of_term[term], self.layouts.place[term]) = (layout, index);

        let hidden = arguments.take(self, &case.hidden)?;
        let name = &self.program.names[label];
        if case.equalities > 0 || !arguments.given.is_empty() {
            let expected = types.len() + arguments.missing.len() - arguments.given.len();
            require_count(name, "type", expected, types.len(), span)?;
        }
        require_count(name, "coercion", case.equalities, evidence.len(), span)?;
        let payload = self
            .program
            .types
            .payload(&case, &hidden)
            .expect("the kinds were checked");
        for (&coercion, equality) in evidence.iter().zip(payload.equalities) {
            self.expect_proof(coercion, equality)?;
        }
        let function = self.program.types.function(&payload.fields, result);
        Ok(self.program.types.forall(&arguments.missing, function))
    }

    fn family_type(&mut self, family: Family, arguments: &mut TypeArguments) -> Checking<Type> {
        match family {
            Family::Variant(ty) => self.written_at(Kind::TYPE, ty, arguments.span),
            Family::Data(data) => {
                let params = self.program[data].params.iter();
                let kinds: Vec<_> = params
                    .map(|&param| self.program.types.var_kind(param))
                    .collect();
                let params = arguments.take(self, &kinds)?;
                let head = self.program.types.data(data);
                Ok(self.program.types.apply(head, &params))
            }
        }
    }
}

/// The type arguments of a constructor. It stays polymorphic in those that are missing.
struct TypeArguments<'a> {
    given: &'a [Type],
    missing: Vec<TypeVar>,
    span: Span,
}

impl TypeArguments<'_> {
    fn take(&mut self, checker: &mut Checker, kinds: &[Kind]) -> Checking<Vec<Type>> {
        let program = &mut checker.program;
        let next = |&kind: &Kind| match self.given.split_off_first() {
            Some(&ty) => program.expect_kind(ty, kind, self.span).map(|()| ty),
            None => {
                let var = program.fresh_type_var("a", kind);
                self.missing.push(var);
                Ok(program.types.var(var))
            }
        };
        kinds.iter().map(next).collect()
    }
}
