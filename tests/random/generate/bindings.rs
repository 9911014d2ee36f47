//! What may stand before a term: each ends with `in`, and adds to the scope.

use super::Generator;
use super::types::{Purity, Type, joined};

impl Generator<'_> {
    pub(super) fn binding(&mut self) -> String {
        let forms = self.forms;
        self.node(|this, is_pruned| {
            this.depth += 1;
            match this.rng.u8(..20) {
                _ if is_pruned => String::new(),
                0..3 if forms.recursion => this.counted_recursion(),
                3..5 if forms.recursion && forms.data => this.structural_recursion(),
                5 if forms.recursion && forms.exceptions != forms.lazy => this.value_recursion(),
                6..8 if forms.existentials => this.existential(),
                8 if forms.exceptions && this.is_impure() => this.exception(),
                9..12 if forms.state && this.is_impure() => this.assignment(),
                12..14 if this.is_impure() => this.statement(Self::observation),
                14..17 if forms.definitions => this.early_module(),
                14..17 if forms.lazy && this.depth > 3 => this.pipeline(),
                17 if forms.recursion && this.depth > 3 => match forms.lazy && this.rng.bool() {
                    true => this.shared_calls(),
                    false => this.overloaded_group(),
                },
                _ => {
                    let ty = this.any_type(2);
                    let value = this.term(&ty);
                    format!("let {} = {value} in ", this.bind(&ty))
                }
            }
        })
    }

    /// Runs a term for its effects.
    pub(super) fn statement(&mut self, effect: fn(&mut Self) -> String) -> String {
        self.node(|this, is_pruned| match is_pruned {
            true => String::new(),
            false => format!("let _ = {} in ", effect(this)),
        })
    }

    fn exception(&mut self) -> String {
        let (name, payload) = (self.fresh("tag"), self.value_type(1));
        let text = format!("let {name} = #exception [{payload}] \"{name}\" in ");
        self.tags.push((name, payload));
        text
    }

    fn assignment(&mut self) -> String {
        let mut types = self.shuffled_values().into_iter().map(|value| value.ty);
        let mutable = types.find(|ty| matches!(ty, Type::Applied("Ref" | "Array", _)));
        let Some(ref ty @ Type::Applied(name, ref of)) = mutable else {
            let ty = Type::of(self.pick(&["Ref", "Array"]), &self.value_type(1));
            let value = self.introduce(&ty);
            return format!("let {} = {value} in ", self.bind(&ty));
        };
        let place = self.variable(ty).expect("it was found in scope");
        let target = match name {
            "Ref" => format!("#ref_set [{}] {place}", of[0]),
            _ if self.one_in(4) => {
                let (target, source) = (self.index(), self.term(ty));
                return format!(
                    "let _ = #array_copy [{}] {place} {target} {source} zero 1 in ",
                    of[0]
                );
            }
            _ if self.one_in(4) => format!("#array_fill [{}] {place} zero 2", of[0]),
            _ => format!("#array_set [{}] {place} {}", of[0], self.index()),
        };
        format!("let _ = {target} {} in ", self.term(&of[0]))
    }

    /// Functions that call each other with a counter that falls.
    fn counted_recursion(&mut self) -> String {
        let (purity, result, count) = (self.purity(), self.value_type(1), self.width(1, 3));
        let signature = |_| {
            let arity = self.width(2, 12);
            (self.fresh("f"), self.types(arity, u32::from(arity < 3)))
        };
        let group: Vec<(String, Vec<Type>)> = (0..count).map(signature).collect();
        let offer_all = |this: &mut Self, counter: &str| {
            for (name, params) in &group {
                let ty = Type::function(purity, params, &result);
                this.offer(&format!("({name} {counter})"), &ty);
            }
        };
        let definitions = group.iter().map(|(name, params)| {
            let params = [&[Type::Int], &params[..]].concat();
            let value = self.lambda(purity, &params, |this, names| {
                let (base, less) = (this.term(&result), format!("(#sub {} 1)", names[0]));
                let (next, params) = this.rng.choice(&group).expect("it is not empty");
                let call = format!("{next} {less} {}", this.terms(params).join(" "));
                if purity == Purity::Pure && this.one_in(3) {
                    offer_all(this, &less);
                }
                let step = this.around(&call, &result);
                format!("if #le {} 0 then {base} else {step}", names[0])
            });
            format!(
                "{name} : {} = {value}",
                Type::function(purity, &params, &result)
            )
        });
        let text = format!("let rec {} in ", joined(definitions, " and "));
        // Giving an impure function its counter is impure, so that is done once, here.
        let (name, params) = &group[0];
        let counter = self.pick(&["2", "(#add zero 3)", "(#add zero 7)"]);
        if purity == Purity::Pure {
            offer_all(self, counter);
            return text;
        }
        let call = |_: &mut Self, names: &[String]| format!("{name} {counter} {}", names.join(" "));
        let start = self.lambda(purity, params, call);
        let ty = Type::function(purity, params, &result);
        format!("{text}let {} = {start} in ", self.bind(&ty))
    }

    /// A term that makes a recursive call: in tail position, in a field, suspended, or before more work.
    fn around(&mut self, call: &str, result: &Type) -> String {
        let lazy = Type::of("Lazy", result);
        let recursive = result.constructors().pop();
        let recursive =
            recursive.filter(|case| case.2.iter().any(|ty| ty == result || *ty == lazy));
        match (self.rng.u8(..6), recursive) {
            (0..4, Some((head, _, fields))) => {
                let field = |ty: &Type| match () {
                    _ if ty == result => format!("({call})"),
                    _ if *ty == lazy && !self.is_impure() => format!("(delay {call})"),
                    _ => self.term(ty),
                };
                format!("{head} {}", joined(fields.iter().map(field), " "))
            }
            (0, _) => self.binding() + call,
            (1, _) => format!(
                "if {} then {call} else {}",
                self.term(&Type::Bool),
                self.term(result)
            ),
            (2, _) if self.forms.suspensions && !self.is_impure() => {
                format!(
                    "let {} = delay {call} in {}",
                    self.bind(&lazy),
                    self.term(result)
                )
            }
            _ => format!(
                "let {} = {call} in {}",
                self.bind(result),
                self.term(result)
            ),
        }
    }

    fn structural_recursion(&mut self) -> String {
        let sorts = [
            "List",
            "Tree",
            if self.forms.lazy { "Stream" } else { "List" },
        ];
        let data = Type::of(self.pick(&sorts), &self.value_type(0));
        let result = if self.rng.bool() {
            data.clone()
        } else {
            self.value_type(1)
        };
        let (name, purity, extra) = (self.fresh("f"), self.purity(), self.any_type(1));
        let params = [data.clone(), extra.clone()];
        let value = self.lambda(purity, &params, |this, names| {
            this.arms(&names[0], &data, |this, fields| {
                let rest = match fields.last() {
                    Some((rest, ty)) if *ty == data => rest.clone(),
                    Some((rest, _)) => format!("(force {rest})"),
                    None => return this.term(&result),
                };
                let extra = if this.rng.bool() {
                    names[1].clone()
                } else {
                    this.term(&extra)
                };
                this.around(&format!("{name} {rest} {extra}"), &result)
            })
        });
        let ty = Type::function(purity, &params, &result);
        self.offer(&name, &ty);
        format!("let rec {name} : {ty} = {value} in ")
    }

    /// Values that mention each other: recursive modules, or a lazy language's cyclic data.
    fn value_recursion(&mut self) -> String {
        let count = self.width(2, 3);
        let member = |_| {
            let ty = match self.forms.lazy {
                true => Type::of("Lazy", &Type::of("Stream", &Type::Int)),
                false => {
                    let function = Type::function(self.purity(), &[Type::Int], &self.value_type(0));
                    Type::Record(vec![function, self.value_type(0)])
                }
            };
            (self.bind(&ty), ty)
        };
        let members: Vec<(String, Type)> = (0..count).map(member).collect();
        let definitions = members.iter().map(|(name, ty)| match ty {
            Type::Applied(_, of) => self.scoped(|this| {
                this.purity = Purity::Pure;
                format!("{name} : {ty} = delay {}", this.introduce(&of[0]))
            }),
            _ => format!("{name} : {ty} = {}", self.introduce(ty)),
        });
        format!("let rec {} in ", joined(definitions, " and "))
    }

    /// A module of an abstract type, in one of the five ways that Core has to get one.
    fn existential(&mut self) -> String {
        let (state, read) = (self.value_type(1), self.value_type(1));
        let (package, concrete) = (
            Type::Package(read.clone().into()),
            Type::module(&state, &read),
        );
        let [mut var, inner, name] = ["a", "b", "m"].map(|prefix| self.fresh(prefix));
        let shape = Type::module(&Type::Abstract(inner.clone()), &read);
        let text = match self.rng.u8(..if self.forms.casts { 5 } else { 3 }) {
            0 => format!("unpack [{var}] {name} = {} in ", self.term(&package)),
            1 => format!(
                "new {var} in let {name} = open [{var}] {} in ",
                self.term(&package)
            ),
            2 => format!(
                "new {var} in let {name} = witness [{var}] ({inner} = {state}) in ({} : {shape}) in ",
                self.term(&concrete)
            ),
            3 => format!(
                "new {var} in let {name} = axiom c : {var} ~ {state} in \
                 cast {} by [fun {inner} => {shape}] (sym c) in ",
                self.term(&concrete)
            ),
            _ => {
                var = format!("[| {inner} |]");
                format!(
                    "let {inner} = {} in let {name} = open {inner} in ",
                    self.term(&package)
                )
            }
        };
        let var = Type::Abstract(var);
        self.offer(&format!("{name}.l0"), &var);
        self.offer(&name, &Type::module(&var, &read));
        self.abstracts.push(var);
        text
    }
}
