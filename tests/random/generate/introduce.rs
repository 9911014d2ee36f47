//! Building a value of a type.

use super::Generator;
use super::types::{Purity, Type, joined};
use Type::{Bool, Char, Float, Int, Text};

const EDGES: [i64; 8] = [-1, 63, 64, 255, 1 << 31, 1 << 32, (1 << 62) - 1, -(1 << 62)];

impl Generator<'_> {
    pub(super) fn introduce(&mut self, ty: &Type) -> String {
        match ty {
            Int | Bool | Float | Char | Text if self.depth == 0 => self.literal(ty),
            Int => self.integer(),
            Bool => self.boolean(),
            Float => self.float(),
            Char => self.primitive("int_to_char", &[Int]),
            Text => self.text(),
            Type::Number(name) => self.number(name),
            Type::Abstract(_) => self.variable(ty).expect("it has a value"),
            Type::Record(fields) => {
                let mut order: Vec<_> = fields.iter().enumerate().collect();
                self.rng.shuffle(&mut order);
                let field = |(index, ty)| format!("l{index} = {}", self.term(ty));
                format!("{{{}}}", joined(order.into_iter().map(field), ", "))
            }
            Type::Arrow(purity, ..) => self.function(*purity, ty),
            Type::Forall(name, body) => {
                let var = Type::Abstract(self.fresh("a"));
                let body = body.substitute(name, &var);
                self.abstracts.push(var.clone());
                format!("fun [{var}] => {}", self.introduce(&body))
            }
            Type::Package(read) if self.forms.definitions && self.depth > 0 && self.rng.bool() => {
                self.open_package(read)
            }
            Type::Package(read) => {
                let state = self.value_type(1);
                let module = self.term(&Type::module(&state, read));
                format!("pack [{state}] {module} as {ty}")
            }
            Type::Applied("Lazy", of) => self.suspension(&of[0]),
            Type::Applied("Wrapped", of) => format!("roll {} as {ty}", self.term(&of[0])),
            Type::Applied("Typed", of) => self.typed(&of[0]),
            Type::Applied("Ref" | "Array", _) if !self.is_impure() => {
                (self.variable(ty)).unwrap_or_else(|| self.failure(ty, "no state"))
            }
            Type::Applied("Ref", of) => self.primitive(&format!("ref_new [{}]", of[0]), of),
            Type::Applied("Array", of) => {
                let length = self.pick(&["2", "3", "(#add zero 4)"]);
                self.primitive(&format!("array_make [{}] {length}", of[0]), of)
            }
            Type::Applied(..) | Type::Variant(_) => self.constructor(ty),
        }
    }

    pub(super) fn primitive(&mut self, name: &str, operands: &[Type]) -> String {
        format!("#{name} {}", self.terms(operands).join(" "))
    }

    /// The optimiser does not know `zero`, so half the literals reach the machine code.
    fn literal(&mut self, ty: &Type) -> String {
        let n = match self.one_in(8) {
            true => self.pick(&EDGES),
            false => self.rng.i64(-4..10),
        };
        let floats = ["0.0", "0.1", "1.5", "-2.25", "1e300", "#nan", "3.0"];
        match (ty, self.rng.bool()) {
            (Int, true) => n.to_string(),
            (Int, false) => format!("#add zero {n}"),
            (Bool, true) => (n % 2 == 0).to_string(),
            (Bool, false) => format!("#eq zero {}", n & 1),
            (Float, true) => self.pick(&floats).into(),
            (Float, false) => format!("#int_to_float (#add zero {n})"),
            (Char, _) => format!("'{}'", self.rng.alphabetic()),
            (_, true) => self.pick(&["\"\"", "\"a\"", "\"eight_by\""]).into(),
            (_, false) => format!("#int_to_text (#add zero {n})"),
        }
    }

    fn integer(&mut self) -> String {
        let forms = self.forms;
        match self.rng.u8(..12) {
            0 if forms.scalars => self.primitive("float_to_int", &[Float]),
            1 if forms.scalars => self.primitive("text_length", &[Text]),
            2 if forms.scalars => self.primitive("char_to_int", &[Char]),
            5 if forms.numbers => self.measure_number(),
            3 | 4 => {
                let (name, dividend) = (
                    self.pick(&["div", "rem", "floor_div", "mod"]),
                    self.term(&Int),
                );
                match forms.exceptions && self.rng.bool() {
                    true => self.primitive(&format!("{name} {dividend}"), &[Int]),
                    false => format!("#{name} {dividend} {}", self.pick(&[-1, 1, 2, 7, -8, 1000])),
                }
            }
            _ => {
                let names = ["add", "add", "sub", "mul", "and", "or", "xor", "shl", "shr"];
                let name = self.pick(&names);
                self.primitive(name, &[Int, Int])
            }
        }
    }

    /// Prints a sum of operations on literals, where the folder and the machine code must agree.
    pub(super) fn arithmetic(&mut self) -> String {
        let mut sum = "0".to_owned();
        for _ in 0..6 {
            let [a, b] = [(); 2].map(|()| self.literal(&Int));
            let operation = match self.pick(&[
                "add", "sub", "mul", "div", "rem", "and", "or", "xor", "shl", "shr", "lt", "le",
            ]) {
                name @ ("div" | "rem") => format!("#{name} ({a}) (#or 1 ({b}))"),
                name @ ("lt" | "le") => format!("if #{name} ({a}) ({b}) then 1 else 0"),
                name => format!("#{name} ({a}) ({b})"),
            };
            sum = format!("(#add ({operation}) {sum})");
        }
        format!("#print_int {sum}")
    }

    fn boolean(&mut self) -> String {
        if self.forms.numbers && self.one_in(8) {
            return self.compare_numbers();
        }
        let (name, operand) = match self.rng.u8(..8) {
            0 if self.forms.scalars => (self.pick(&["feq", "flt", "fle"]).into(), Float),
            1 if self.forms.scalars => ("text_eq".into(), Text),
            2 | 3 if self.forms.exceptions && self.is_impure() => {
                let ty = self.value_type(2);
                (format!("equal [{ty}]"), ty)
            }
            4 if self.forms.state && self.is_impure() => {
                ("ref_same [Int]".into(), Type::of("Ref", &Int))
            }
            _ => (self.pick(&["eq", "ne", "lt", "le", "gt", "ge"]).into(), Int),
        };
        let name: String = name;
        self.primitive(&name, &[operand.clone(), operand])
    }

    fn float(&mut self) -> String {
        let (names, operands): (&[&str], &[Type]) = match self.rng.u8(..6) {
            0 => (&["int_to_float"], &[Int]),
            1 => (&["fneg", "fabs", "fsqrt", "ffloor", "fsin"], &[Float]),
            _ => (&["fadd", "fsub", "fmul", "fdiv"], &[Float, Float]),
        };
        let name = self.pick(names);
        self.primitive(name, operands)
    }

    fn text(&mut self) -> String {
        match self.rng.u8(..6) {
            0 => self.primitive("int_to_text", &[Int]),
            1 => self.primitive("char_to_text", &[Char]),
            2 => self.primitive("float_to_text", &[Float]),
            3 if self.forms.exceptions => self.primitive("text_sub", &[Text]) + " zero 1",
            _ => self.primitive("text_append", &[Text, Text]),
        }
    }

    /// A `fun` that takes some of the parameters at once.
    fn function(&mut self, purity: Purity, mut ty: &Type) -> String {
        let (mut params, at_once) = (Vec::new(), !self.one_in(4));
        while let Type::Arrow(arrow, param, result) = ty
            && (params.is_empty() || at_once && *arrow == purity)
        {
            params.push(*param.clone());
            ty = result;
        }
        self.lambda(purity, &params, |this, _| this.term(ty))
    }

    pub(super) fn lambda(
        &mut self,
        purity: Purity,
        params: &[Type],
        body: impl FnOnce(&mut Self, &[String]) -> String,
    ) -> String {
        let joins = std::mem::take(&mut self.joins);
        let text = self.scoped(|this| {
            this.purity = purity;
            let names: Vec<String> = params.iter().map(|ty| this.bind(ty)).collect();
            let params = names.iter().zip(params);
            let params = joined(params.map(|(name, ty)| format!("({name} : {ty})")), " ");
            let keyword = if purity == Purity::Pure { "pure " } else { "" };
            format!("{keyword}fun {params} => {}", body(this, &names))
        });
        self.joins = joins;
        text
    }

    /// One that fails shows whether anything forces it too soon.
    fn suspension(&mut self, ty: &Type) -> String {
        match self.one_in(25) {
            true => format!("delay {}", self.failure(ty, "forced")),
            false => format!("delay {}", self.pure_term(ty)),
        }
    }

    fn typed(&mut self, ty: &Type) -> String {
        match ty {
            Int if self.rng.bool() => format!("Whole [Int] <[Int]> {}", self.term(ty)),
            Float if self.rng.bool() => format!("Real [Float] <[Float]> {}", self.term(ty)),
            _ => {
                let hidden = self.value_type(0);
                let read = Type::function(Purity::Pure, std::slice::from_ref(&hidden), ty);
                let head = format!("Hidden [{ty}, {hidden}]");
                format!("{head} {}", self.terms(&[hidden, read]).join(" "))
            }
        }
    }

    /// The first constructor of each type has no fields.
    fn constructor(&mut self, ty: &Type) -> String {
        let mut constructors = ty.constructors();
        let first = usize::from(!self.one_in(6));
        let index = match self.depth == 0 && !self.one_in(4) {
            true => 0,
            false => self.rng.usize(first..constructors.len()),
        };
        let (head, _, fields) = constructors.swap_remove(index);
        format!("{head} {}", self.terms(&fields).join(" "))
    }
}
