//! Substitution. One traversal does every kind, visits a shared node once, and keeps types normal.

use rustc_hash::FxHashMap;
use sheer_core::Kind;
use sheer_source::{Diagnostic, Name, with_stack};

use super::{Field, Node, Path, Type, Types, Variable};
use crate::Checking;

/// How many nodes of types a program may make, and how many one of its phrases may rewrite.
const MOST_NODES: usize = 1 << 21;
const MOST_WORK: u32 = 1 << 19;

/// How a binder's variable gives what some free variable or path stood for.
#[derive(Clone, Copy)]
pub enum Through {
    Itself,
    Value(Name),
    Member(Name),
}

#[derive(Clone, Copy)]
enum Action<'a> {
    /// Puts a binder around the type.
    Close(&'a FxHashMap<Type, Through>),
    /// Removes the binder around the type.
    Open(Type),
    /// The same, for a path that may know more than the binder did.
    Narrow(Path),
    /// Adds to each loose index.
    Shift(u32),
    Replace(&'a FxHashMap<Type, Type>),
}

struct Traversal<'a> {
    action: Action<'a>,
    /// What `Close` and `Replace` look for mentions a variable at least this new.
    oldest: Option<Variable>,
    done: FxHashMap<(Type, u32), Type>,
}

impl Types {
    /// Starts on another phrase.
    pub fn refuel(&mut self) {
        self.work = 0;
    }

    pub fn is_full(&self) -> bool {
        self.nodes.len() > MOST_NODES
    }

    /// Counts one step of work on types.
    pub fn spend(&mut self) -> Checking<()> {
        self.work += 1;
        if self.work <= MOST_WORK && !self.is_full() {
            return Ok(());
        }
        Err(Diagnostic::error("the types here grow too large").with_note(format!(
            "a program may make {MOST_NODES} nodes of types, and one phrase may take {MOST_WORK} steps"
        )))
    }

    /// Rule E-BETA.
    pub fn apply(&mut self, function: Type, argument: Type) -> Checking<Type> {
        match self[function] {
            Node::Lambda(_, body) => self.open(body, argument),
            _ => Ok(self.intern(Node::Apply(function, argument))),
        }
    }

    /// Rule E-ETA. `body` is already under the binder.
    pub fn lambda(&mut self, kind: Kind, body: Type) -> Checking<Type> {
        match self[body] {
            Node::Apply(function, last)
                if self[last] == Node::Bound(0) && !self.uses_binder(function) =>
            {
                self.open(function, last)
            }
            _ => Ok(self.intern(Node::Lambda(kind, body))),
        }
    }

    /// `(parameter : its type) -> result`
    pub fn function(&mut self, parameter: Path, result: Type) -> Checking<Type> {
        let result = self.close(result, parameter.0)?;
        Ok(self.intern(Node::Function(self.type_of(parameter), result)))
    }

    /// Puts `body` under a binder for a free variable.
    pub fn close(&mut self, body: Type, variable: Type) -> Checking<Type> {
        let binds = FxHashMap::from_iter([(variable, Through::Itself)]);
        self.run(body, Action::Close(&binds))
    }

    /// The sum of these fields, in which each key of `binds` is reached through the sum itself.
    pub fn close_sum(
        &mut self,
        mut fields: Vec<(Name, Field)>,
        binds: &FxHashMap<Type, Through>,
    ) -> Checking<Type> {
        let mut traversal = self.traversal(Action::Close(binds));
        for (_, field) in &mut fields {
            *field = field.try_map(|ty| self.rewrite(ty, 0, &mut traversal))?;
        }
        Ok(self.sum(fields))
    }

    /// Takes `body` out from under a binder: for a type, or for a path of just the binder's type.
    pub fn open(&mut self, body: Type, argument: Type) -> Checking<Type> {
        self.run(body, Action::Open(argument))
    }

    /// The same for a path of a subtype, whose equations now apply. It must have every opaque
    /// field that the binder's type has, at the same kind.
    pub fn narrow(&mut self, body: Type, path: Path) -> Checking<Type> {
        self.run(body, Action::Narrow(path))
    }

    /// Replaces whole parts of `ty`, each of which has a free variable.
    pub fn replace(&mut self, ty: Type, parts: &FxHashMap<Type, Type>) -> Checking<Type> {
        self.run(ty, Action::Replace(parts))
    }

    fn run(&mut self, ty: Type, action: Action) -> Checking<Type> {
        self.rewrite(ty, 0, &mut self.traversal(action))
    }

    fn traversal<'a>(&self, action: Action<'a>) -> Traversal<'a> {
        let newest = |&ty: &Type| self.summary(ty).newest;
        let oldest = match action {
            Action::Close(binds) => binds.keys().filter_map(newest).min(),
            Action::Replace(parts) => parts.keys().filter_map(newest).min(),
            _ => None,
        };
        Traversal {
            action,
            oldest,
            done: FxHashMap::default(),
        }
    }

    fn rewrite(&mut self, ty: Type, depth: u32, traversal: &mut Traversal) -> Checking<Type> {
        let summary = self.summary(ty);
        let has_variables = traversal.oldest.is_some() && summary.newest >= traversal.oldest;
        let (is_touched, depth) = match traversal.action {
            Action::Close(_) => (has_variables, depth),
            Action::Replace(_) => (has_variables, 0),
            _ => (summary.loose > depth, depth),
        };
        if !is_touched {
            return Ok(ty);
        }
        if let Some(&result) = traversal.done.get(&(ty, depth)) {
            return Ok(result);
        }
        self.spend()?;
        let result = match self.leaf(ty, depth, traversal.action)? {
            Some(result) => result,
            None => with_stack(|| self.rebuild(ty, depth, traversal))?,
        };
        traversal.done.insert((ty, depth), result);
        Ok(result)
    }

    /// What `ty` becomes, if the action applies to the whole of it.
    fn leaf(&mut self, ty: Type, depth: u32, action: Action) -> Checking<Option<Type>> {
        let node = match (action, &self[ty]) {
            (Action::Replace(parts), _) => return Ok(parts.get(&ty).copied()),
            (Action::Close(binds), _) if binds.contains_key(&ty) => {
                let binder = Path(self.intern(Node::Bound(depth)));
                match binds[&ty] {
                    Through::Itself => Node::Bound(depth),
                    Through::Value(label) => Node::Select(binder, label),
                    Through::Member(label) => Node::Abstract(binder, label),
                }
            }
            (Action::Shift(by), &Node::Bound(index)) => Node::Bound(index + by),
            (Action::Open(argument) | Action::Narrow(Path(argument)), &Node::Bound(index)) => {
                if index == depth {
                    return self.run(argument, Action::Shift(depth)).map(Some);
                }
                Node::Bound(index - 1)
            }
            _ => return Ok(None),
        };
        Ok(Some(self.intern(node)))
    }

    fn rebuild(&mut self, ty: Type, depth: u32, traversal: &mut Traversal) -> Checking<Type> {
        let is_narrowing = matches!(traversal.action, Action::Narrow(_));
        let mut part =
            |types: &mut Types, ty, binders| types.rewrite(ty, depth + binders, traversal);
        let node = match self[ty].clone() {
            Node::Builtin(_) | Node::Free(_) | Node::Bound(_) => return Ok(ty),
            Node::Lambda(kind, body) => {
                let body = part(self, body, 1)?;
                return self.lambda(kind, body);
            }
            Node::Apply(function, argument) => {
                let (function, argument) = (part(self, function, 0)?, part(self, argument, 0)?);
                return self.apply(function, argument);
            }
            Node::Function(parameter, result) => {
                Node::Function(part(self, parameter, 0)?, part(self, result, 1)?)
            }
            Node::Sum(fields) => {
                let field = |&(label, field): &(Name, Field)| {
                    Ok((label, field.try_map(|ty| part(self, ty, 1))?))
                };
                Node::Sum(fields.iter().map(field).collect::<Checking<_>>()?)
            }
            Node::Select(path, label) => match Path(part(self, path.0, 0)?) {
                path if is_narrowing && self.is_closed(path.0) => {
                    return Ok(self.descend(path, label)?.0);
                }
                path => Node::Select(path, label),
            },
            Node::Abstract(path, label) => match Path(part(self, path.0, 0)?) {
                path if is_narrowing && self.is_closed(path.0) => {
                    return Ok(self.member(path, label)?.expect("the field is there").0);
                }
                path => Node::Abstract(path, label),
            },
        };
        Ok(self.intern(node))
    }
}
