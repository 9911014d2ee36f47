//! Work that the optimiser may do once: calls on a choice among constants, and groups of functions that
//! hand a dictionary round.

use super::Generator;
use super::types::{Purity, Type, joined};

impl Generator<'_> {
    /// Binds the result of a recursion that makes a shared call in each turn.
    pub(super) fn shared_calls(&mut self) -> String {
        let (input, output, result) = (self.value_type(1), self.value_type(1), self.value_type(0));
        let (costly, turns) = (self.fresh("costly"), self.fresh("turns"));
        let constants = [(); 2].map(|()| (self.fresh("c"), self.pure_term(&input)));
        let params = [Type::Int, input.clone()];
        let callee = self.lambda(Purity::Pure, &params, |this, names| {
            let (base, next) = (this.part(&output), this.part(&input));
            let (inner, step) = (this.bind(&output), this.part(&output));
            let count = &names[0];
            format!("if #le {count} 0 then {base} else let {inner} = {costly} (#sub {count} 1) {next} in {step}")
        });
        let caller = self.lambda(Purity::Pure, &[Type::Int], |this, names| {
            let (turn, base) = (&names[0], this.part(&result));
            let other = match this.rng.bool() {
                true => constants[1].0.clone(),
                false => this.part(&input),
            };
            let choice = format!("if #eq (#and {turn} 1) 0 then {} else {other}", constants[0].0);
            let (chosen, is_whole) = (this.fresh("chosen"), this.rng.bool());
            let call = match is_whole {
                true => this.scoped(|this| {
                    let made = format!("let {} = {costly} 2 {chosen} in", this.bind(&output));
                    let body = format!("let {chosen} = {choice} in {made} {}", this.part(&output));
                    format!("#shared_whole (pure fun (_ : {{}}) => {body}) {{}}")
                }),
                false => format!("let {chosen} = {choice} in #shared {costly} 2 {chosen}"),
            };
            let (shared, rest) = (this.bind(&output), this.bind(&result));
            let step = this.part(&result);
            format!("if #le {turn} 0 then {base} else let {shared} = ({call}) in let {rest} = {turns} (#sub {turn} 1) in {step}")
        });
        let constants = joined(
            constants
                .iter()
                .map(|(name, value)| format!("let {name} = {value} in")),
            " ",
        );
        let callee_type = Type::function(Purity::Pure, &params, &output);
        format!(
            "{constants} let rec {costly} : {callee_type} = {callee} in \
             let rec {turns} : Int ~> ({result}) = {caller} in let {} = {turns} (#add zero 4) in ",
            self.bind(&result)
        )
    }

    /// Binds two results of a group whose members pass a record of functions on, most often unchanged.
    pub(super) fn overloaded_group(&mut self) -> String {
        let (purity, value) = (self.pick(&[Purity::Pure, self.purity]), self.value_type(0));
        let method = Type::function(Purity::Pure, std::slice::from_ref(&value), &value);
        let dictionary = Type::Record(vec![method.clone(), method]);
        let params = [dictionary.clone(), Type::Int, value.clone()];
        let group: Vec<String> = (0..self.rng.u8(2..4)).map(|_| self.fresh("g")).collect();
        let definitions = (0..group.len()).map(|index| {
            let member = self.lambda(purity, &params, |this, names| {
                let [given, count, start] = names else {
                    unreachable!("it has three parameters");
                };
                let passed = match this.rng.u8(..8) {
                    0 => format!("{{l0 = {given}.l1, l1 = {given}.l0}}"),
                    1 => this.part(&dictionary),
                    _ => given.clone(),
                };
                let (next, any) = (&group[(index + 1) % group.len()], this.rng.choice(&group));
                let any = any.expect("it is not empty");
                let first = format!("{next} {passed} (#sub {count} 1) ({given}.l0 {start})");
                let (inner, step) = (this.bind(&value), this.part(&value));
                let second = format!("{any} {given} (#sub {count} 2) {step}");
                format!("if #le {count} 0 then {start} else let {inner} = {first} in {given}.l1 ({second})")
            });
            format!("{} : {} = {member}", group[index], Type::function(purity, &params, &value))
        });
        let mut text = format!("let rec {} in ", joined(definitions, " and "));
        let callees = match self.one_in(3) {
            true => [
                group[0].clone(),
                format!("(if #eq zero 0 then {} else {})", group[1], group[0]),
            ],
            false => [group[0].clone(), group[1].clone()],
        };
        for name in callees {
            let (given, start) = (self.introduce(&dictionary), self.part(&value));
            text += &format!(
                "let {} = {name} ({given}) (#add zero 3) {start} in ",
                self.bind(&value)
            );
        }
        text
    }
}
