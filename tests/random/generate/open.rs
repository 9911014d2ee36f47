//! Open existentials in all the places where they may be defined.

use super::Generator;
use super::types::Type;

impl Generator<'_> {
    /// A module whose abstract type is in scope, and is used, before it is defined.
    pub(super) fn early_module(&mut self) -> String {
        let read = self.value_type(1);
        let [var, early, name] = ["a", "same", "m"].map(|prefix| self.fresh(prefix));
        let helper = match self.rng.bool() {
            true => format!("let {early} = pure fun (x : {var}) => x"),
            false => format!("let rec {early} : {var} ~> {var} = pure fun (x : {var}) => x"),
        };
        let definition = self.definition(&var, Some(&early), &read);
        let ty = Type::Abstract(var.clone());
        self.offer(&format!("({early} {name}.l0)"), &ty);
        self.offer(&name, &Type::module(&ty, &read));
        self.abstracts.push(ty);
        format!("new {var} in {helper} in let {name} = {definition} in ")
    }

    pub(super) fn open_package(&mut self, read: &Type) -> String {
        let var = self.fresh("a");
        format!("exists {var} => {}", self.definition(&var, None, read))
    }

    /// A term that defines `var`, and gives a module of it. `early` is the identity on `var`.
    fn definition(&mut self, var: &str, early: Option<&str>, read: &Type) -> String {
        let module = Type::module(&Type::Abstract(var.into()), read);
        let inner = |this: &mut Self| this.definition(var, early, read);
        let choose = |this: &mut Self, _| match this.rng.u8(..if this.depth == 0 { 3 } else { 9 }) {
            0 | 1 => this.witness(var, early, read),
            2 | 3 => {
                let ty = Type::Package(read.clone().into());
                match (this.term(&ty), this.one_in(3)) {
                    (package, true) => format!("open [{var}] ({package} : {ty})"),
                    (package, false) => format!("open [{var}] {package}"),
                }
            }
            4 => format!(
                "if {} then {} else {}",
                this.term(&Type::Bool),
                inner(this),
                inner(this)
            ),
            5 => this.binding() + &inner(this),
            6 => {
                let [before, after] = [(); 2].map(|()| this.term(&Type::Int));
                format!("{{l0 = {before}, l1 = {}, l2 = {after}}}.l1", inner(this))
            }
            7 => format!("(pure fun (m : {module}) => m) {}", inner(this)),
            _ => {
                let [outer, hidden, name] = ["a", "a", "b"].map(|prefix| this.fresh(prefix));
                let (state, contents) = (this.value_type(1), this.fresh("b"));
                let shape = Type::module(&Type::Abstract(contents.clone()), read);
                format!(
                    "new {outer} in open [{var}] exists {hidden} => \
                     witness [{hidden}] ({contents} = {state}) in \
                     witness [{outer}] ({name} = {{it : {contents}}}) in ({} : {shape})",
                    this.term(&Type::module(&state, read))
                )
            }
        };
        format!("({})", self.scoped(|this| this.node(choose)))
    }

    fn witness(&mut self, var: &str, early: Option<&str>, read: &Type) -> String {
        let (state, inner) = (self.value_type(1), self.fresh("b"));
        let shape = Type::module(&Type::Abstract(inner.clone()), read);
        let module = format!("({} : {shape})", self.term(&Type::module(&state, read)));
        let body = match early {
            Some(same) => format!("let m = {module} in {{l0 = {same} m.l0, l1 = m.l1, l2 = m.l2}}"),
            None => module,
        };
        format!("witness [{var}] ({inner} = {state}) in {body}")
    }
}
