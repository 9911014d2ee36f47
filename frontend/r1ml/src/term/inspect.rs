//! Looking inside terms.

use super::{Form, Operation, Term, TermNode};

impl<'a> Form<'a> {
    /// If this form does nothing at run time, the one term inside it.
    pub fn erased(self) -> Option<Term<'a>> {
        use Form::*;
        match self {
            Path(inner) | TypeLambda(_, inner) | TypeApply(inner, _) | New(_, inner) => Some(inner),
            Axioms(_, inner) | Pack(_, inner, _) | Roll(inner, _) | Unroll(inner) => Some(inner),
            Convert { term, .. } => Some(term),
            _ => None,
        }
    }

    /// Calls `visit` on each term directly inside this one, saying whether it might not be run.
    pub fn for_each_child(self, mut visit: impl FnMut(Term<'a>, bool)) {
        use Form::*;
        let (mut always, mut sometimes) = (Vec::new(), Vec::new());
        match self {
            Record(fields) | Module(fields) => always.extend(fields.iter().map(|field| field.1)),
            Operation(partial) => {
                if let self::Operation::Inject(_, _, term, _)
                | self::Operation::Exception(term, _) = partial.operation
                {
                    visit(term, partial.missing > 0);
                }
                return partial
                    .arguments
                    .iter()
                    .for_each(|argument| visit(argument, false));
            }
            Select(inner, _) | Open(_, inner, _) | Access(inner, ..) | Narrow(inner, ..) => {
                return visit(inner, false);
            }
            Update(record, _, fields) => {
                always.extend(fields.iter().map(|field| field.1).chain([record]))
            }
            Forwarded(path, _) => sometimes.push(path),
            List(elements, rest, _) => always.extend(elements.iter().copied().chain(rest)),
            Lambda(.., body) => sometimes.push(body),
            Apply(first, second) | Unpack(_, _, first, second) => always.extend([first, second]),
            Let(bindings, body) => {
                always.extend(bindings.iter().map(|binding| binding.1).chain([body]))
            }
            Block(block) => {
                always.extend(block.definitions.iter().map(|d| d.term).chain([block.body]))
            }
            If(condition, yes, no) => (always, sometimes) = (vec![condition], vec![yes, no]),
            IfTag {
                exception,
                tag,
                yes,
                no,
                ..
            } => (always, sometimes) = (vec![exception, tag], vec![yes, no]),
            Case(scrutinee, branches, default) => {
                always.push(scrutinee);
                sometimes.extend(branches.iter().map(|branch| branch.body).chain(default));
            }
            Switch(scrutinee, cases, default) => {
                always.push(scrutinee);
                sometimes.extend(cases.iter().map(|case| case.1).chain([default]));
            }
            // The handler may be there for the very purpose of catching `Undefined`.
            Try(body, _, handler) => sometimes.extend([body, handler]),
            Join(points, scope, _) => {
                (always, sometimes) = (vec![scope], points.iter().map(|p| p.body).collect())
            }
            Jump(_, arguments) => always.extend(arguments),
            _ => always.extend(self.erased()),
        }
        always.into_iter().for_each(|child| visit(child, false));
        sometimes.into_iter().for_each(|child| visit(child, true));
    }
}

impl<'a> TermNode<'a> {
    /// Whether this term may be copied or dropped.
    pub fn is_path(&self) -> bool {
        match self.form.get() {
            Form::Variable(_) | Form::Literal(_) | Form::Tag(_) | Form::Path(_) => true,
            Form::Module(_) | Form::File(..) | Form::Record([]) => true,
            Form::Operation(partial) => partial.arguments.is_empty(),
            _ => false,
        }
    }

    /// Whether this term only selects fields from a path.
    pub fn is_projection(mut self: &Self) -> bool {
        while let Form::Select(record, _) = self.form.get() {
            self = record;
        }
        self.is_path()
    }

    /// What is left once the forms that do nothing at run time are dropped from around it.
    pub fn skip_erased(mut self: &'a Self) -> Term<'a> {
        while let Some(inner) = self.form.get().erased() {
            self = inner;
        }
        self
    }

    /// How many arguments this term takes before it does anything.
    pub fn arity(&'a self) -> usize {
        let body = |term: &Term<'a>| match term.skip_erased().form.get() {
            Form::Lambda(.., body) => Some(body),
            _ => None,
        };
        std::iter::successors(Some(self), body).count() - 1
    }
}
