//! What the checker hands on: a program, and the little that running it needs from its types.

use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use sheer_source::Name;

use crate::{Program, Term, Type, Var};

/// The labels of a record type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RecordLayout {
    /// The labels in the order of their bytes, which is the order of the fields at run time.
    pub labels: Vec<Name>,
}

/// The constructors of a `data` or of a variant type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FamilyLayout {
    /// The constructors by index: as declared in a `data`, by their labels' bytes in a variant.
    pub constructors: Vec<ConstructorLayout>,
}

/// One constructor of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorLayout {
    /// Its name.
    pub label: Name,
    /// How many fields it has.
    pub arity: usize,
}

/// A program that the checker has accepted. Nothing else makes one, and it cannot be changed.
///
/// The methods take a term that the program's body reaches, of the form that each names.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(crate) program: Program,
    pub(crate) layouts: Layouts,
}

/// The layouts of a program, each held once, and the one that each term uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layouts {
    pub records: Vec<RecordLayout>,
    pub families: Vec<FamilyLayout>,
    /// An index into `records` or `families`, according to the term's form.
    pub of_term: SecondaryMap<Term, u32>,
    /// The place of a label in a layout. A `Record`'s fields and a `Match`'s arms keep theirs
    /// on their subterms, in `of_child`.
    pub place: SecondaryMap<Term, u32>,
    pub of_child: SecondaryMap<Term, u32>,
    /// The type of each variable, for a debugger.
    pub of_var: SecondaryMap<Var, PackedOption<Type>>,
}

impl Checked {
    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The type that a variable is bound at.
    pub fn type_of_var(&self, var: Var) -> Option<Type> {
        self.layouts.of_var[var].expand()
    }

    /// The labels of the record that a `Record` builds or a `Select` reads.
    /// Records with the same labels share one layout, at one address.
    pub fn record(&self, term: Term) -> &RecordLayout {
        &self.layouts.records[self.layouts.of_term[term] as usize]
    }

    /// The family that a `Constructor` builds or a `Match` takes apart.
    /// Families with the same constructors share one layout, at one address.
    pub fn family(&self, term: Term) -> &FamilyLayout {
        &self.layouts.families[self.layouts.of_term[term] as usize]
    }

    /// The index of the field that a `Select` reads, or of a `Constructor` in its family.
    pub fn index(&self, term: Term) -> usize {
        self.layouts.place[term] as usize
    }

    /// The index of the field that `value` fills, where `value` is a direct child of a `Record`.
    pub fn field_index(&self, value: Term) -> usize {
        self.layouts.of_child[value] as usize
    }

    /// The index of the constructor that an arm of a `Match` is for.
    pub fn arm_index(&self, arm: &crate::Arm) -> usize {
        self.layouts.of_child[arm.body] as usize
    }
}
