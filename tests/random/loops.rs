//! Random loops over arrays, for the range analysis, versioning, unrolling and vectorising.
//!
//! The arrays may be one and the same, or empty. The loops count up and down, by several steps, from
//! and to the edges of the arrays and of `Int`. Many fail part way, and all then print what they left.

use fastrand::Rng;
use sheer::{Options, Stage, Target};

use crate::compare::{Way, check, interpret};
use crate::differential::setting;
use crate::elements::{KINDS, Kind, apply};
use crate::machine::Machine;

const BATCH: usize = 25;
/// A loop that wraps round its limit may never end, and is left out.
const MOST_STEPS: u64 = 200_000;
const GREATEST: i64 = i64::MAX >> 1;

struct Generator {
    rng: Rng,
    kind: &'static Kind,
    /// Whether the loop is of the plain kind that can be vectorised.
    is_plain: bool,
    /// Whether every index is the counter, which runs just to the end of an array or one past it.
    is_tight: bool,
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// A number that the optimiser may or may not know.
    fn number(&mut self, n: i64) -> String {
        match self.rng.bool() {
            true => format!("(#add zero {n})"),
            false => format!("({n})"),
        }
    }

    fn length(&mut self) -> String {
        let length = self.pick(&[0, 1, 2, 7, 8, 9, 33, 36, 67, 67, 67]);
        self.number(length)
    }

    /// Each is written in terms of `j`, which is the counter less its origin.
    fn index(&mut self) -> String {
        if self.is_tight {
            return "j".into();
        }
        let offset = self.pick(&[0, 0, 0, 1, -1, 2, -2, 5]);
        let offset = self.number(offset);
        match self.rng.u8(..if self.is_plain { 7 } else { 14 }) {
            0..3 => "j".into(),
            3..6 => format!("(#add j {offset})"),
            6 => offset,
            7 => "(#sub (#sub n 1) j)".into(),
            8 => format!("(#add (#mul j {}) {offset})", self.number(2)),
            9 => "k".into(),
            10 => "(#and j 7)".into(),
            11 => "(#rem j (#add n 1))".into(),
            12 => "(#div j 2)".into(),
            _ => "(if #lt j 1 then 0 else #sub j 1)".into(),
        }
    }

    fn value(&mut self, depth: u32) -> String {
        let (kind, ty) = (self.kind, self.kind.ty);
        match self.rng.u8(..if depth == 0 { 5 } else { 11 }) {
            0..4 => format!(
                "(#array_get [{ty}] {} {})",
                self.pick(&["a", "b"]),
                self.index()
            ),
            4 => apply(kind.from_int, self.pick(&["j", "3", "n", "k"]), ""),
            5..9 => {
                let operation = self.pick(kind.operations);
                apply(operation, &self.value(depth - 1), &self.value(depth - 1))
            }
            _ => {
                let (test, [x, y]) = (
                    self.pick(kind.tests),
                    [(); 2].map(|()| self.value(depth - 1)),
                );
                format!(
                    "(let x = {x} in let y = {y} in if {} then x else y)",
                    apply(test, "x", "y")
                )
            }
        }
    }

    /// A test at the very edge of what the range analysis can know of a number, or just past it.
    fn edge_test(&mut self) -> String {
        let (number, edge) = self.pick(&[
            ("(#and (#sub j 2) 3)", "3"),
            ("(#and (#sub j 2) 3)", "0"),
            ("(#rem (#sub j 3) 3)", "2"),
            ("(#rem (#sub j 3) 3)", "(-2)"),
            ("(#rem j (#add n 1))", "n"),
            ("(#div j 2)", "j"),
            ("(#sub n j)", "1"),
            ("(#add high 1)", "high"),
            ("(#sub low 1)", "low"),
        ]);
        let test = self.pick(&["#lt @ $", "#le @ $", "#lt $ @", "#le $ @"]);
        let test = apply(test, number, edge);
        format!("(let high = #sub greatest (#and j 3) in let low = #add high 3 in {test})")
    }

    /// The next value of `total`, and the stores before it.
    fn body(&mut self) -> (String, String) {
        let (mut stores, kind) = (String::new(), self.kind);
        for _ in 0..self.rng.u8(..3) {
            let (array, index, value) = (self.pick(&["a", "b"]), self.index(), self.value(2));
            let store = format!("#array_set [{}] {array} {index} {value}", kind.ty);
            stores += &match self.rng.u8(..8) {
                0 if !self.is_plain => format!("let _ = if #lt 3 j then {store} else {{}} in "),
                1 if !self.is_plain => {
                    "let _ = #ref_set [Int] cell (#add j (#ref_get [Int] cell)) in ".into()
                }
                _ => format!("let _ = {store} in "),
            };
        }
        for _ in 0..if self.is_plain { 0 } else { self.rng.u8(..4) } {
            let (test, count) = (self.edge_test(), "#add 1 (#ref_get [Int] cell)");
            stores +=
                &format!("let _ = if {test} then #ref_set [Int] cell ({count}) else {{}} in ");
        }
        let (test, value) = (self.pick(kind.tests), self.value(1));
        let (test, x) = (
            apply(test, &value, &self.value(0)),
            apply(kind.to_int, &value, ""),
        );
        let total = match self.rng.u8(..8) {
            0 | 1 => format!("(#add total {x})"),
            2 => format!("(#xor {x} total)"),
            3 => format!("(let x = {x} in if #lt x total then x else total)"),
            4 => format!("(if {test} then #add total 1 else total)"),
            5 if !self.is_plain => format!("(#add (#mul total 3) (#div {x} (#sub j 20)))"),
            _ => "total".into(),
        };
        (stores, total)
    }

    /// Where the counter starts, less its origin, the test that it goes on under, and its step.
    fn counting(&mut self, origin: &str) -> (String, String, String) {
        let is_rising = self.is_plain || self.rng.bool();
        let size = if self.is_plain {
            1
        } else {
            self.pick(&[1, 1, 1, 2, 3])
        };
        let low = self.pick(&["0", "zero", "1", "2", "2", "(#sub zero 1)"]);
        let high = self.pick(&[
            "n",
            "n",
            "(#sub n 1)",
            "(#sub n 2)",
            "(#sub n 5)",
            "(#sub n 6)",
            "(#add n 1)",
        ]);
        let (low, high) = match (self.is_tight, is_rising) {
            (false, _) => (low, high),
            (true, true) => ("zero", self.pick(&["n", "n", "(#sub n 1)"])),
            (true, false) => (self.pick(&["zero", "(#sub zero 1)"]), "(#sub n 1)"),
        };
        let (start, end) = if is_rising { (low, high) } else { (high, low) };
        let limit = format!("(#add {origin} {end})");
        let test = match (self.rng.u8(..if self.is_tight { 3 } else { 5 }), is_rising) {
            (0, _) => format!("#ne i {limit}"),
            (1, true) => format!("#le i {limit}"),
            (1, false) => format!("#ge i {limit}"),
            (_, true) => format!("#lt i {limit}"),
            (_, false) => format!("#gt i {limit}"),
        };
        let step = if is_rising { size } else { -size };
        let step = match self.rng.u8(..5) {
            0 if !self.is_plain => format!("(#add zero {step})"),
            _ => format!("({step})"),
        };
        (start.into(), test, step)
    }

    fn item(&mut self) -> String {
        let Kind {
            ty,
            from_int,
            to_int,
            ..
        } = *self.kind;
        let origin = match self.rng.u8(..8) {
            0 => self.pick(&[
                "(#sub greatest n)",
                "(#sub greatest 2)",
                "(#add greatest 1)",
                "(#add greatest 2)",
            ]),
            _ => "0",
        };
        let ((start, test, step), (stores, total)) = (self.counting(origin), self.body());
        let again = format!("go (#add i {step}) (#add k 2) next");
        let run = format!("let j = #sub i {origin} in {stores}let next = {total} in");
        let body = match self.rng.u8(..6) {
            0 => format!("{run} if {test} then {again} else next"),
            1 if !self.is_plain => format!(
                "if {test} then {run} if #eq (#and next 15) 5 then j else {again} else total"
            ),
            _ => format!("if {test} then {run} {again} else total"),
        };
        let (length, other) = (self.length(), self.length());
        let second = self.pick(&[
            "a",
            "make n",
            "make n",
            "make m",
            "if #eq zero 0 then a else make n",
        ]);
        let each = |body: &str| {
            format!(
                "let rec each : Int -> {{}} = fun (p : Int) => if #lt p (#array_length [{ty}] it) then let _ = {body} in each (#add p 1) else {{}} in let _ = each 0 in"
            )
        };
        let fill = each(&format!(
            "#array_set [{ty}] it p {}",
            apply(from_int, "(#sub (#rem (#mul p 7919) 601) 200)", "")
        ));
        let show = each(&format!(
            "show {}",
            apply(to_int, &format!("(#array_get [{ty}] it p)"), "")
        ));
        format!(
            "do let zero = #arg_count {{}} in let greatest = #add zero {GREATEST} in let m = {other} in
             let show = fun (n : Int) => #print_text (#text_append (#int_to_text n) \" \") in
             let make = fun (size : Int) => let it = #array_make [{ty}] size {blank} in {fill} it in
             let a = make {length} in let n = #array_length [{ty}] a in let b = {second} in
             let cell = #ref_new [Int] 0 in let cells = #array_make [Ref Int] 1 cell in
             let rec go : Int -> Int -> Int -> Int = fun (i : Int) (k : Int) (total : Int) => {body} in
             let _ = try show (go (#add {origin} {start}) 0 7) with _ => #print_text \"! \" in
             let _ = show (#ref_get [Int] (#array_get [Ref Int] cells 0)) in
             let it = a in {show} let it = b in {show} #print_text \"\\n\"\n",
            blank = apply(from_int, "0", ""),
        )
    }
}

fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (kind, is_plain) = (KINDS[rng.usize(..KINDS.len())], rng.bool());
    Generator {
        rng,
        kind,
        is_plain,
        is_tight: seed.is_multiple_of(4),
    }
    .item()
}

#[test]
fn loops_mean_the_same_everywhere() {
    let machines: Vec<Machine> = Target::ALL.into_iter().filter_map(Machine::find).collect();
    let (wanted, first) = (setting("RANDOM_PROGRAMS", 400), setting("RANDOM_SEED", 0));
    let ends = |text: &String| interpret(&check(text), MOST_STEPS).is_some();
    let programs: Vec<String> = (first..first + wanted).map(program).filter(ends).collect();
    let (mut kernels, mut failures) = (0, 0);
    for batch in programs.chunks(BATCH) {
        let checked = check(&batch.concat());
        let expected = interpret(&checked, u64::MAX).expect("each of them ends");
        for way in machines.iter().map(|machine| Way {
            machine,
            optimise: true,
        }) {
            let alone = |text: &String| {
                let checked = check(text);
                let difference =
                    way.difference(&checked, &interpret(&checked, u64::MAX)?, false)?;
                Some(format!("{difference}\nfor\n{text}"))
            };
            if let Some(difference) = way.difference(&checked, &expected, false) {
                panic!("{}", batch.iter().find_map(alone).unwrap_or(difference));
            }
        }
        let optimised = sheer::compile(&checked, Stage::Optimised, &Options::default()).unwrap();
        kernels += String::from_utf8_lossy(&optimised)
            .matches(" lanes\n")
            .count();
        failures += expected.output.matches('!').count();
    }
    let count = programs.len();
    println!("{count} loops agree, of which {kernels} are vectorised and {failures} fail");
    assert!(kernels > count / 10 && (count / 10..count * 3 / 4).contains(&failures));
}
