//! Paths, `x.y.z`: the only values that a normal type mentions.

use sheer_source::{Name, with_stack};

use super::{Field, Node, Type, Types, Variable};
use crate::Checking;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Path(pub Type);

impl Types {
    /// A fresh term variable.
    pub fn declare(&mut self, name: Name, ty: Type) -> Path {
        let path = Path(self.fresh_variable(name));
        self.of_path.insert(path, ty);
        path
    }

    /// The variable with which a path starts.
    pub fn root(&self, path: Path) -> Variable {
        let root = self.summary(path.0).newest;
        root.expect("a path that is not under a binder starts with a variable")
    }

    /// The type that a path was declared with.
    pub fn type_of(&self, path: Path) -> Type {
        self.of_path[&path]
    }

    /// A field of the sum at `path`, with `path` for the sum's own variable.
    pub fn field(&mut self, path: Path, label: Name) -> Checking<Option<Field>> {
        let fields = self.fields(self.type_of(path));
        let Ok(index) = fields.binary_search_by_key(&label, |field| field.0) else {
            return Ok(None);
        };
        fields[index]
            .1
            .try_map(|ty| self.open(ty, path.0))
            .map(Some)
    }

    /// Every field of the sum at `path`, in the same way.
    pub fn fields_at(&mut self, path: Path) -> Checking<Vec<(Name, Field)>> {
        let fields = self.fields(self.type_of(path));
        let open = |&(label, field): &(Name, Field)| {
            Ok((label, field.try_map(|ty| self.open(ty, path.0))?))
        };
        fields.iter().map(open).collect()
    }

    /// `path.label`, if that is a value field.
    pub fn select(&mut self, path: Path, label: Name) -> Checking<Option<Path>> {
        let longer = Path(self.intern(Node::Select(path, label)));
        if !self.of_path.contains_key(&longer) {
            let Some(Field::Value(ty)) = self.field(path, label)? else {
                return Ok(None);
            };
            self.of_path.insert(longer, ty);
        }
        Ok(Some(longer))
    }

    /// `path.label`, which is known to be a value field.
    pub fn descend(&mut self, path: Path, label: Name) -> Checking<Path> {
        Ok(self.select(path, label)?.expect("the field is there"))
    }

    /// Rules C-EXT-O and ABBREV: the normal form of the type `path.label`, and its kind.
    pub fn member(
        &mut self,
        path: Path,
        label: Name,
    ) -> Checking<Option<(Type, sheer_core::Kind)>> {
        Ok(match self.field(path, label)? {
            Some(Field::Opaque(kind)) => Some((self.intern(Node::Abstract(path, label)), kind)),
            Some(Field::Transparent(kind, ty)) => Some((ty, kind)),
            _ => None,
        })
    }

    /// Rules VALUE-O and VALUE-V: the type of `path` with every opaque field equal to itself.
    pub fn strengthen(&mut self, path: Path) -> Checking<Type> {
        if !self.has_opaque(self.type_of(path)) {
            return Ok(self.type_of(path));
        }
        self.spend()?;
        let mut fields = self.fields_at(path)?;
        for (label, field) in &mut fields {
            *field = match *field {
                Field::Opaque(kind) => {
                    Field::Transparent(kind, self.intern(Node::Abstract(path, *label)))
                }
                Field::Transparent(..) => *field,
                Field::Value(_) => {
                    let inner = self.descend(path, *label)?;
                    Field::Value(with_stack(|| self.strengthen(inner))?)
                }
            };
        }
        Ok(self.sum(fields))
    }
}
