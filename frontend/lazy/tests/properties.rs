//! The properties of section 7 of Eisenberg, Duboc, Weirich and Lee, on random programs.

mod support;

use std::collections::HashMap;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use sheer_lazy::Extent;

fn random() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

#[derive(Clone, PartialEq)]
enum Type {
    Unknown(usize),
    Named(&'static str, Vec<Type>),
}

/// Milner's algorithm J, which types a random term as it writes it.
struct Milner {
    random: TestRng,
    solutions: Vec<Option<Type>>,
    /// The variables in scope, each with the unknowns that it is generalised over.
    scope: Vec<(Vec<usize>, Type)>,
    is_typed: bool,
}

impl Milner {
    fn fresh(&mut self) -> Type {
        self.solutions.push(None);
        Type::Unknown(self.solutions.len() - 1)
    }

    fn map(&self, ty: &Type, leaf: &mut impl FnMut(usize) -> Type) -> Type {
        match ty {
            Type::Named(name, parts) => {
                Type::Named(name, parts.iter().map(|p| self.map(p, leaf)).collect())
            }
            &Type::Unknown(id) => match &self.solutions[id] {
                Some(solution) => self.map(solution, leaf),
                None => leaf(id),
            },
        }
    }

    fn unknowns(&self, ty: &Type) -> Vec<usize> {
        let mut found = Vec::new();
        self.map(ty, &mut |id| {
            found.extend((!found.contains(&id)).then_some(id));
            Type::Unknown(id)
        });
        found
    }

    fn unify(&mut self, left: &Type, right: &Type) {
        match [left, right].map(|ty| self.map(ty, &mut Type::Unknown)) {
            [left, right] if left == right => {}
            [Type::Unknown(id), ty] | [ty, Type::Unknown(id)]
                if !self.unknowns(&ty).contains(&id) =>
            {
                self.solutions[id] = Some(ty);
            }
            [Type::Named(one, lefts), Type::Named(other, rights)] if one == other => {
                lefts
                    .iter()
                    .zip(&rights)
                    .for_each(|(left, right)| self.unify(left, right));
            }
            _ => self.is_typed = false,
        }
    }

    fn under(&mut self, general: Vec<usize>, ty: Type, depth: u32) -> (String, Type) {
        self.scope.push((general, ty));
        let body = self.term(depth);
        self.scope.pop();
        body
    }

    fn term(&mut self, depth: u32) -> (String, Type) {
        let name = format!("x{}", self.scope.len());
        match self.random.random_range(0..if depth == 0 { 3 } else { 12 }) {
            0..3 if !self.scope.is_empty() && self.random.random_ratio(5, 6) => {
                let index = self.random.random_range(0..self.scope.len());
                let (general, ty) = self.scope[index].clone();
                let fresh: HashMap<_, _> =
                    general.into_iter().map(|id| (id, self.fresh())).collect();
                let instance = &mut |id| fresh.get(&id).cloned().unwrap_or(Type::Unknown(id));
                (format!("x{index}"), self.map(&ty, instance))
            }
            0..3 => ("True".into(), Type::Named("Bool", vec![])),
            3..6 => {
                let param = self.fresh();
                let (body, result) = self.under(vec![], param.clone(), depth - 1);
                (
                    format!("(\\{name} -> {body})"),
                    Type::Named("->", vec![param, result]),
                )
            }
            6..8 => {
                let ((function, ty), (argument, param)) =
                    (self.term(depth - 1), self.term(depth - 1));
                let result = self.fresh();
                self.unify(&ty, &Type::Named("->", vec![param, result.clone()]));
                (format!("({function} {argument})"), result)
            }
            8..10 => self.binding(&name, depth - 1),
            form => {
                let ((left, first), (right, second)) = (self.term(depth - 1), self.term(depth - 1));
                if form == 10 {
                    return (
                        format!("({left}, {right})"),
                        Type::Named(",", vec![first, second]),
                    );
                }
                self.unify(&first, &second);
                (format!("(if True then {left} else {right})"), first)
            }
        }
    }

    /// A `let`, which may be recursive.
    fn binding(&mut self, name: &str, depth: u32) -> (String, Type) {
        let own = self.fresh();
        let (value, ty) = self.under(vec![], own.clone(), depth);
        self.unify(&own, &ty);
        let fixed: Vec<_> = self
            .scope
            .iter()
            .flat_map(|(general, ty)| {
                self.unknowns(ty)
                    .into_iter()
                    .filter(|id| !general.contains(id))
            })
            .collect();
        let general = self
            .unknowns(&ty)
            .into_iter()
            .filter(|id| !fixed.contains(id))
            .collect();
        let (body, result) = self.under(general, ty, depth);
        (format!("(let {{ {name} = {value} }} in {body})"), result)
    }

    fn show(&self, ty: &Type, names: &[usize], is_param: bool) -> String {
        match self.map(ty, &mut Type::Unknown) {
            Type::Unknown(id) => letter(names.iter().position(|&one| one == id).unwrap()),
            Type::Named(",", parts) => format!(
                "({}, {})",
                self.show(&parts[0], names, false),
                self.show(&parts[1], names, false)
            ),
            Type::Named("->", parts) => {
                let arrow = format!(
                    "{} -> {}",
                    self.show(&parts[0], names, true),
                    self.show(&parts[1], names, false)
                );
                if is_param {
                    format!("({arrow})")
                } else {
                    arrow
                }
            }
            Type::Named(name, _) => name.into(),
        }
    }
}

fn letter(index: usize) -> String {
    char::from(b'a' + index as u8).into()
}

/// Theorem 7.3: a term has the type that Hindley and Milner give it. Here it also has no other.
#[test]
fn inference_is_conservative_over_hindley_milner() {
    let mut milner = Milner {
        random: random(),
        solutions: vec![],
        scope: vec![],
        is_typed: true,
    };
    let (mut program, mut expected, mut refused) = (String::new(), String::new(), Vec::new());
    for index in 0..3000 {
        milner.is_typed = true;
        let (term, ty) = milner.term(4);
        let names = milner.unknowns(&ty);
        if !milner.is_typed {
            refused.push(format!("t{index} = {term}\n"));
            continue;
        }
        let binders: Vec<_> = (0..names.len()).map(letter).collect();
        let forall = if names.is_empty() {
            String::new()
        } else {
            format!("forall {}. ", binders.join(" "))
        };
        program += &format!("t{index} = {term}\n");
        expected += &format!("t{index} :: {forall}{}\n", milner.show(&ty, &names, false));
    }
    assert!(
        (500..2500).contains(&refused.len()),
        "{} are refused",
        refused.len()
    );
    let main = "main :: IO ()\nmain = return ()";
    let accepted = support::compile(&(program + main), Extent::Everything)
        .unwrap_or_else(|e| panic!("{e:.2000}"));
    for (found, expected) in accepted.signature.lines().zip(expected.lines()) {
        assert_eq!(found, expected);
    }
    let messages = support::compile(&(refused.concat() + main), Extent::Reached)
        .err()
        .unwrap();
    assert_eq!(messages.matches("error: ").count(), refused.len());
}

const CODECS: &str = "
data Codec r = Codec { encode :: Int -> r, combine :: r -> r -> r, decode :: r -> Int }
codec :: Bool -> exists r. Codec r
codec True = Codec (\\n -> replicate n ()) (++) length
codec False = Codec negate (*) negate
wrap :: Codec r -> exists s. Codec s
wrap c = Codec (Just . encode c) (\\x y -> combine c <$> x <*> y) (maybe 0 (decode c))
";

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Flag,
    Codec,
    Value,
    Number,
}

/// Writes a term twice: with `let`s, and with each of them inlined.
struct Inliner {
    random: TestRng,
    /// The sort and the inlined text of each variable in scope.
    scope: Vec<(Sort, String)>,
}

impl Inliner {
    fn call(&mut self, function: &str, sorts: &[Sort], depth: u32) -> [String; 2] {
        let arguments: Vec<_> = sorts
            .iter()
            .map(|&sort| self.term(sort, depth.saturating_sub(1)))
            .collect();
        [0, 1].map(|side| {
            let arguments: Vec<_> = arguments.iter().map(|both| both[side].as_str()).collect();
            format!("({function} {})", arguments.join(" "))
        })
    }

    fn term(&mut self, sort: Sort, depth: u32) -> [String; 2] {
        use Sort::{Codec, Flag, Number, Value};
        let variable = self.scope.iter().rposition(|known| known.0 == sort);
        match (self.random.random_range(0..12), sort, variable) {
            (0..7, _, Some(index)) => [format!("x{index}"), self.scope[index].1.clone()],
            (9.., ..) if depth > 0 => {
                let (bound, name) = (
                    [Flag, Codec, Codec, Value][self.random.random_range(0..4)],
                    self.scope.len(),
                );
                let [value, inlined] = self.term(bound, depth - 1);
                self.scope.push((bound, inlined));
                let [body, inlined] = self.term(sort, depth);
                self.scope.pop();
                [format!("(let {{ x{name} = {value} }} in {body})"), inlined]
            }
            (7, Flag, _) if depth > 2 => self.call("not", &[Flag], depth),
            (_, Flag, _) => ["True"; 2].map(String::from),
            (7, Codec, _) if depth > 1 => self.call("wrap", &[Codec], depth),
            (_, Codec, _) => self.call("codec", &[Flag], depth),
            (5..9, Value, _) if depth > 0 => self.call("combine", &[Codec, Value, Value], depth),
            (_, Value, _) => self.call("(\\c -> encode c 3)", &[Codec], depth),
            (_, Number, _) => self.call("decode", &[Codec, Value], depth),
        }
    }
}

/// Theorem 7.5: inlining a `let` keeps a program well typed, and keeps its meaning.
#[test]
fn inlining_a_let_changes_nothing() {
    let mut inliner = Inliner {
        random: random(),
        scope: Vec::new(),
    };
    let terms: Vec<_> = (0..600).map(|_| inliner.term(Sort::Number, 4)).collect();
    let program = |side: usize, chosen: &[usize]| {
        let definitions: String = chosen
            .iter()
            .map(|&i| format!("t{i} = {}\n", terms[i][side]))
            .collect();
        let names: Vec<_> = chosen.iter().map(|i| format!("t{i}")).collect();
        format!("{CODECS}{definitions}main = print [{}]", names.join(", "))
    };
    let all: Vec<_> = (0..terms.len()).collect();
    let messages = support::compile(&program(0, &all), Extent::Reached)
        .err()
        .unwrap();
    let is_refused = |index: &usize| {
        messages.contains(&format!("test.hs:{}:", CODECS.lines().count() + 1 + index))
    };
    let accepted: Vec<_> = all
        .iter()
        .copied()
        .filter(|index| !is_refused(index))
        .collect();
    let with_lets = accepted
        .iter()
        .filter(|&&index| terms[index][0] != terms[index][1])
        .count();
    assert!(
        with_lets > 100 && accepted.len() < 550,
        "{with_lets} of {}",
        accepted.len()
    );
    assert_eq!(
        support::output(&program(0, &accepted)),
        support::output(&program(1, &accepted))
    );
}
