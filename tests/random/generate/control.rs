//! Branches, join points and exceptions, which can have any type.

use super::Generator;
use super::types::{Type, joined};

impl Generator<'_> {
    pub(super) fn control(&mut self, ty: &Type) -> Option<String> {
        let forms = self.forms;
        if !self.joins.is_empty() && self.rng.bool() {
            let (point, params) = self.rng.choice(&self.joins)?.clone();
            return Some(format!("jump {point} {}", self.terms(&params).join(" ")));
        }
        Some(match self.rng.u8(..14) {
            0..4 if forms.data => self.data_match(ty),
            4 if forms.data && forms.casts => self.typed_match(ty),
            5 if forms.data => self.switch(ty),
            6 if forms.joins => self.join(ty),
            11 if forms.loops => self.counted_loop(ty),
            12 if forms.state && !matches!(ty, Type::Applied("Lazy", _)) => self.local_state(ty),
            7..9 if forms.exceptions && self.is_impure() => self.catch(ty),
            9 if forms.exceptions && self.rng.bool() => self.raise(ty),
            10 if forms.casts => format!("cast {} by [{ty}]", self.term(ty)),
            _ => {
                let condition = self.term(&Type::Bool);
                format!(
                    "if {condition} then {} else {}",
                    self.tail(ty),
                    self.tail(ty)
                )
            }
        })
    }

    fn data_match(&mut self, ty: &Type) -> String {
        let values = self.shuffled_values().into_iter();
        let mut types = values.map(|value| match value.ty {
            Type::Applied("Lazy", mut of) => of.remove(0),
            other => other,
        });
        let data = types.find(|ty| !ty.constructors().is_empty());
        let data =
            data.unwrap_or_else(|| Type::Applied("Choice", vec![Type::Int, self.value_type(0)]));
        let scrutinee = self.term(&data);
        self.arms(&scrutinee, &data, |this, _| this.tail(ty))
    }

    /// A `match`, perhaps with a default. `body` is given the variables of its pattern.
    pub(super) fn arms(
        &mut self,
        scrutinee: &str,
        data: &Type,
        mut body: impl FnMut(&mut Self, &[(String, Type)]) -> String,
    ) -> String {
        let mut constructors = data.constructors();
        let total = constructors.len();
        constructors.retain(|_| !self.one_in(6));
        let mut text = format!("match {scrutinee} with");
        let is_open = constructors.len() < total;
        for (_, label, fields) in constructors {
            text += &self.scoped(|this| {
                let fields: Vec<_> = fields.into_iter().map(|ty| (this.bind(&ty), ty)).collect();
                let names = joined(fields.iter().map(|field| &field.0), " ");
                format!(" | {label} {names} => {}", body(this, &fields))
            });
        }
        if is_open {
            text += &format!(" | _ => {}", body(self, &[]));
        }
        text + " end"
    }

    /// The arms that cannot run are not even well typed once their casts are erased.
    fn typed_match(&mut self, ty: &Type) -> String {
        let index = self.value_type(0);
        let scrutinee = self.term(&Type::of("Typed", &index));
        let [proof, var] = [self.fresh("c"), self.fresh("a")];
        let value = self.bind(&index);
        let cast = format!("<{proof}> n => let {value} = cast n by sym {proof} in");
        let [whole, real, hidden] = [(); 3].map(|()| self.tail(ty));
        format!(
            "match {scrutinee} with | Whole {cast} {whole} | Real {cast} {real} \
             | Hidden [{var}] it read => let {value} = read it in {hidden} end"
        )
    }

    fn switch(&mut self, ty: &Type) -> String {
        let (on, count, stride) = (self.term(&Type::Int), self.width(2, 7), self.rng.i64(1..4));
        let arms = (0..count as i64).map(|n| format!("| {} => {}", n * stride - 1, self.tail(ty)));
        let arms = joined(arms, " ");
        format!("match {on} with {arms} | _ => {} end", self.tail(ty))
    }

    fn join(&mut self, ty: &Type) -> String {
        let (point, count) = (self.fresh("j"), self.rng.usize(..3));
        let params = self.types(count, 1);
        let definition = self.scoped(|this| {
            let params = params
                .iter()
                .map(|ty| format!("({} : {ty})", this.bind(ty)));
            let params = joined(params, " ");
            format!("{point} {params} : {ty} = {}", this.tail(ty))
        });
        let jump = format!("jump {point} {}", self.terms(&params).join(" "));
        self.joins.push((point, params));
        let condition = self.term(&Type::Bool);
        format!(
            "join {definition} in if {condition} then {jump} else {}",
            self.tail(ty)
        )
    }

    /// Any tail position in its body may go round again.
    fn counted_loop(&mut self, ty: &Type) -> String {
        let (point, counter, count) = (self.fresh("j"), self.fresh("n"), self.rng.usize(..3));
        let (params, rounds) = (self.types(count, 1), self.pick(&["2", "(#add zero 3)"]));
        let start = format!("jump {point} {rounds} {}", self.terms(&params).join(" "));
        let binders = params
            .iter()
            .map(|ty| format!("({} : {ty})", self.bind(ty)));
        let head = format!("{point} ({counter} : Int) {} : {ty}", joined(binders, " "));
        let (last, again) = (self.tail(ty), format!("{point} (#sub {counter} 1)"));
        self.joins.push((again.clone(), params.clone()));
        let round = match self.rng.bool() {
            true => self.tail(ty),
            false => format!(
                "{}jump {again} {}",
                self.binding(),
                self.terms(&params).join(" ")
            ),
        };
        format!("join rec {head} = if #le {counter} 0 then {last} else {round} in {start}")
    }

    fn tag(&mut self) -> (String, Type) {
        let builtin = [
            ("#Div".to_owned(), Type::UNIT),
            ("#Fail".to_owned(), Type::Text),
        ];
        let tags = [&builtin[..], &self.tags].concat();
        self.rng.choice(tags).expect("there are the built-in ones")
    }

    pub(super) fn failure(&self, ty: &Type, message: &str) -> String {
        match self.forms.fail_alike() {
            true => format!("#raise [{ty}] (#exn [Text] #Fail \"{message}\")"),
            false => format!("#error [{ty}] \"{message}\""),
        }
    }

    fn raise(&mut self, ty: &Type) -> String {
        let (tag, payload) = self.tag();
        format!(
            "#raise [{ty}] (#exn [{payload}] {tag} {})",
            self.term(&payload)
        )
    }

    fn catch(&mut self, ty: &Type) -> String {
        let (tag, payload) = self.tag();
        let mut body = self.term(ty);
        if self.rng.bool() {
            let (condition, value) = (self.term(&Type::Bool), self.term(&payload));
            let raise = format!("#raise [{ty}] (#exn [{payload}] {tag} {value})");
            body = format!("(if {condition} then {raise} else {body})");
        }
        if self.forms.fail_alike() {
            return format!("try {body} with _ => {}", self.tail(ty));
        }
        let exception = self.fresh("e");
        let otherwise = match self.one_in(3) {
            true => format!("#raise [{ty}] {exception}"),
            false => self.tail(ty),
        };
        let name = self.bind(&payload);
        let test = format!("if {exception} is {tag} with {name}");
        format!(
            "try {body} with {exception} => {test} then {} else {otherwise}",
            self.tail(ty)
        )
    }
}
