//! Pure terms that use local state.

use super::Generator;
use super::types::{Purity, Type};

impl Generator<'_> {
    /// Moves values between a cell and an array, and then reads one of them or the frozen array.
    pub(super) fn local_state(&mut self, ty: &Type) -> String {
        let [region, cell, array] = ["s", "r", "v"].map(|prefix| self.fresh(prefix));
        let on = |name: &str| format!("#local_{name} [{region}, {ty}]");
        self.purity = Purity::Pure;
        let mut body = format!("let {cell} = #perform {} {} in ", on("new"), self.term(ty));
        body += &format!(
            "let {array} = #perform {} 4 {} in ",
            on("array_make"),
            self.term(ty)
        );
        for _ in 0..self.rng.u8(1..5) {
            let (action, gives) = match self.rng.u8(..6) {
                0 => (format!("{} {cell}", on("get")), ty),
                1 => (format!("{} {array} {}", on("array_get"), self.index()), ty),
                2 => (
                    format!("{} {cell} {}", on("set"), self.term(ty)),
                    &Type::UNIT,
                ),
                3 => (
                    format!("{} {array} 1 {array} zero 3", on("array_copy")),
                    &Type::UNIT,
                ),
                _ => {
                    let place = format!("{} {array} {}", on("array_set"), self.index());
                    (format!("{place} {}", self.term(ty)), &Type::UNIT)
                }
            };
            let result = self.bind(gives);
            // An action may be kept, and performed more than once.
            body += &match self.one_in(3) {
                true => format!(
                    "let m = #action [{region}] #perform {action} in let _ = #perform m in let {result} = #perform m in "
                ),
                false => format!("let {result} = #perform {action} in "),
            };
        }
        let run = |result: &str, last: &str| {
            format!(
                "#run [fun {region} => {result}] (fun [{region}] => #action [{region}] {body}{last})"
            )
        };
        match self.rng.bool() {
            true => run(&ty.to_string(), &format!("#perform {} {cell}", on("get"))),
            false => {
                let frozen = run(&format!("LocalArray {region} {ty}"), &array);
                format!(
                    "#frozen_get [{ty}] ({frozen}) (#add zero {})",
                    self.rng.u8(..4)
                )
            }
        }
    }
}
