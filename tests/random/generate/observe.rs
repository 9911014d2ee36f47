//! Printing values, so that what a program computes can be compared.

use super::Generator;
use super::types::{Type, joined};

impl Generator<'_> {
    /// Prints one of the values in scope.
    pub(super) fn observation(&mut self) -> String {
        let latest = self.values.last().cloned().filter(|_| !self.one_in(3));
        let Some(value) = latest.or_else(|| self.shuffled_values().into_iter().next()) else {
            return "{}".into();
        };
        let shown = self.show(&value.term, &value.ty);
        match self.forms.exceptions {
            true => format!("(try {shown} with _ => #print_text \"!\")"),
            false => shown,
        }
    }

    fn show(&mut self, term: &str, ty: &Type) -> String {
        let text = |text: String| format!("#print_text (#text_append {text} \" \")");
        let shown = match ty {
            Type::Int if self.forms.scalars => text(format!("(#int_to_text {term})")),
            Type::Int => format!("#print_int {term}"),
            Type::Bool => format!("#print_int (if {term} then 1 else 0)"),
            Type::Float => text(format!("(#float_to_text {term})")),
            Type::Char => format!("#print_int (#char_to_int {term})"),
            Type::Text => text(term.into()),
            Type::Number(name) => text(format!("(#{}_to_text {term})", name.to_lowercase())),
            Type::Abstract(_) => format!("let _ = {term} in {{}}"),
            Type::Record(fields) => {
                let name = self.fresh("r");
                let fields = fields.iter().enumerate();
                let fields = fields.map(|(index, ty)| (format!("{name}.l{index}"), ty.clone()));
                format!("let {name} = {term} in {}", self.show_all(fields.collect()))
            }
            Type::Arrow(_, param, result) => {
                let applied = format!("({term} {})", self.term(param));
                self.show(&applied, result)
            }
            Type::Forall(name, body) => {
                let argument = self.value_type(0);
                self.show(
                    &format!("({term} [{argument}])"),
                    &body.substitute(name, &argument),
                )
            }
            Type::Package(read) => {
                let (var, name) = (self.fresh("a"), self.fresh("m"));
                let value = format!("({name}.l2 ({name}.l1 {name}.l0))");
                format!(
                    "unpack [{var}] {name} = {term} in {}",
                    self.show(&value, read)
                )
            }
            Type::Applied(name, of) if ty.constructors().is_empty() => {
                self.show(&contents(name, &of[0], term), &of[0])
            }
            Type::Applied(..) | Type::Variant(_) => self.show_data(term, ty),
        };
        format!("({shown})")
    }

    /// Leaves some out, which the optimiser may then drop.
    fn show_all(&mut self, mut values: Vec<(String, Type)>) -> String {
        values.retain(|_| !self.one_in(6));
        let shown = values
            .iter()
            .map(|(term, ty)| format!("let _ = {} in ", self.show(term, ty)));
        joined(shown, "") + "{}"
    }

    /// Prints the first few levels, since a stream may have no end.
    fn show_data(&mut self, term: &str, ty: &Type) -> String {
        let (name, lazy) = (self.fresh("show"), Type::of("Lazy", ty));
        let mut arms = String::new();
        for (_, label, fields) in ty.constructors() {
            let fields: Vec<_> = fields.into_iter().map(|ty| (self.fresh("y"), ty)).collect();
            arms += &format!(
                " | {label} {} =>",
                joined(fields.iter().map(|field| &field.0), " ")
            );
            arms += &format!(" let _ = #print_text \"{label} \" in ");
            for (field, of) in fields {
                let shown = match () {
                    _ if of == *ty => format!("{name} (#sub n 1) {field}"),
                    _ if of == lazy => format!("{name} (#sub n 1) (force {field})"),
                    _ => self.show(&field, &of),
                };
                arms += &format!("let _ = {shown} in ");
            }
            arms += "{}";
        }
        let body = format!("if #eq n 0 then {{}} else match d with{arms} end");
        format!(
            "let rec {name} : Int -> {ty} -> {{}} = fun (n : Int) (d : {ty}) => {body} in {name} 5 {term}"
        )
    }
}

/// The value that a term of the type `name ty` holds.
fn contents(name: &str, ty: &Type, term: &str) -> String {
    match name {
        "Lazy" => format!("(force {term})"),
        "Wrapped" => format!("(unroll {term})"),
        "Ref" => format!("(#ref_get [{ty}] {term})"),
        "Array" => format!("(#array_get [{ty}] {term} 1)"),
        _ => format!(
            "(match {term} with | Whole <c> n => cast n by sym c | Real <c> x => cast x by sym c \
             | Hidden [h] it read => read it end)"
        ),
    }
}
