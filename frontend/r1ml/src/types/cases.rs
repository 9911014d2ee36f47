//! The cases of data types, which may hide types and equate them.
//!
//! ```text
//! Pair 'a 'b : expr a -> expr b -> expr (a, b)      hides a and b, and says that t ~ (a, b)
//! ```

use super::{Kind, Level, Origin, Type, TypeVariable, Types};

/// If a case hides types, each of its parts is a lambda over them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Case<'a> {
    pub name: &'a str,
    /// Its place in the source, which does not affect the type's meaning.
    pub position: u32,
    pub hidden: usize,
    /// In turn, a parameter of the data type and what it is in this case.
    pub equalities: &'a [Type<'a>],
    pub fields: &'a [Type<'a>],
}

/// The parts of a case, for some hidden types.
pub struct Payload<'a> {
    pub hidden: &'a [TypeVariable<'a>],
    pub equalities: Vec<(Type<'a>, Type<'a>)>,
    pub fields: Vec<Type<'a>>,
}

impl<'a> Case<'a> {
    pub fn plain(name: &'a str, position: u32, fields: &'a [Type<'a>]) -> Self {
        Case {
            name,
            position,
            hidden: 0,
            equalities: &[],
            fields,
        }
    }

    /// Whether matching it says nothing of types.
    pub fn is_plain(&self) -> bool {
        self.hidden == 0 && self.equalities.is_empty()
    }

    pub fn parts(&self) -> impl Iterator<Item = Type<'a>> + use<'a> {
        self.equalities.iter().chain(self.fields).copied()
    }
}

impl<'a> Types<'a> {
    /// The parts of `case`, with `arguments` for the parameters that are bound around it, and with
    /// fresh variables for the types that it hides.
    pub fn open_case(
        &mut self,
        case: &Case<'a>,
        arguments: &[Type<'a>],
        level: Level,
        origin: Origin,
    ) -> Payload<'a> {
        let hidden = self.arena.alloc_slice_fill_with(case.hidden, |_| {
            self.fresh("a", Kind::default(), level, origin)
        });
        let witnesses = self.variables(hidden);
        let mut parts = case.parts().map(|part| {
            let part = self.instantiate(part, arguments);
            self.apply(part, witnesses)
        });
        let pairs = (0..case.equalities.len() / 2).filter_map(|_| parts.next().zip(parts.next()));
        Payload {
            hidden,
            equalities: pairs.collect(),
            fields: parts.collect(),
        }
    }
}

impl<'a> Payload<'a> {
    /// The data type's parameters that its equalities are about, and what each is.
    pub fn refined(&self) -> (Vec<TypeVariable<'a>>, Vec<Type<'a>>) {
        let pair = |&(parameter, ty): &(Type<'a>, _)| Some((parameter.application()?.0, ty));
        self.equalities.iter().filter_map(pair).unzip()
    }
}

/// The case called `name`, among cases sorted by name.
pub fn find_case<'a>(cases: &'a [Case<'a>], name: &str) -> Option<&'a Case<'a>> {
    let index = cases.binary_search_by_key(&name, |case| case.name).ok()?;
    Some(&cases[index])
}
