//! Programs built through the API, which can be wrong in ways that text cannot.

use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_core::{
    Coercion, CoercionKind, Constructor, Family, Kind, Primitive, Program, Purity, Term, TermKind,
    Type, TypeNode, check,
};
use sheer_source::Span;

use crate::{accepted, output, round_trip};

const AT: Span = Span::NONE;

#[track_caller]
fn refused(reason: &str, build: impl FnOnce(&mut Program) -> Term) {
    let mut program = Program::new();
    program.body = build(&mut program);
    let title = check(program).expect_err(reason).title;
    assert!(title.contains(reason), "{title}");
}

/// `fun (x : ty) => {}`
fn taking(p: &mut Program, ty: Type) -> Term {
    let (x, body) = (p.fresh_var("x"), p.unit(AT));
    p.fun(Purity::Impure, x, ty, body, AT)
}

fn pair(p: &mut Program, left: Term, right: Term) -> Term {
    let fields = vec![(p.names.intern("l"), left), (p.names.intern("r"), right)];
    p.term(TermKind::Record(fields), AT)
}

#[test]
fn terms_must_form_a_tree() {
    refused("two parents", |p| {
        let shared = p.int(1, AT);
        pair(p, shared, shared)
    });
    refused("contains itself", |p| {
        let (function, argument) = (p.unit(AT), p.unit(AT));
        p.replace(function, TermKind::Apply { function, argument });
        function
    });
    refused("contains itself", |p| {
        let term = p.unit(AT);
        p.replace(term, TermKind::Force(term));
        assert_eq!(p.quote(term), Err(term));
        term
    });
    refused("made before its parts", |p| {
        let value = p.unit(AT);
        let itself = p.coercion(CoercionKind::Symmetric(Coercion::from_u32(0)), AT);
        p.cast(value, itself, AT)
    });
}

#[test]
fn variables_have_one_binder_and_stay_in_its_scope() {
    refused("`x` has a second binder", |p| {
        let x = p.fresh_var("x");
        let [left, right] = [(); 2].map(|()| {
            let (value, body) = (p.unit(AT), p.unit(AT));
            p.let_in(x, value, body, AT)
        });
        pair(p, left, right)
    });
    refused("`a` has a second binder", |p| {
        let (a, body) = (p.fresh_type_var("a", Kind::TYPE), p.unit(AT));
        p.type_fun(&[a, a], body, AT)
    });
    refused("the variable `x` is not in scope", |p| {
        let (x, body) = (p.fresh_var("x"), p.unit(AT));
        let value = p.var(x, AT);
        p.let_in(x, value, body, AT)
    });
    refused("the equality `c` is not in scope", |p| {
        let (c, value) = (p.fresh_evidence("c"), p.unit(AT));
        let proof = p.coercion(CoercionKind::Evidence(c), AT);
        p.cast(value, proof, AT)
    });
    refused("the join point `j` is not in scope", |p| {
        let (point, types, arguments) = (p.fresh_join_point("j"), vec![], vec![]);
        p.term(
            TermKind::Jump {
                point,
                types,
                arguments,
            },
            AT,
        )
    });
    refused("the variable `x` is not in scope", |p| {
        let x = p.fresh_var("x");
        let package = p.types.value(x);
        let hidden = p.types.projection(Kind::TYPE, package);
        taking(p, hidden)
    });
}

#[test]
fn a_type_that_was_in_scope_is_checked_again_outside_it() {
    let twice = |p: &mut Program, bind_again: bool| {
        let a = p.fresh_type_var("a", Kind::TYPE);
        let element = p.types.var(a);
        let cell = p.types.apply(Type::REF, &[element]);
        let (left, right) = (taking(p, cell), taking(p, cell));
        let other = if bind_again {
            a
        } else {
            p.fresh_type_var("b", Kind::TYPE)
        };
        let (left, right) = (p.type_fun(&[a], left, AT), p.type_fun(&[other], right, AT));
        pair(p, left, right)
    };
    refused("the type variable `a` is not in scope", |p| twice(p, false));
    let mut program = Program::new();
    program.body = twice(&mut program, true);
    accepted(&sheer_core::print(check(program).unwrap().program()));
}

#[test]
fn ill_formed_types_are_refused_and_never_reduced() {
    refused("`a a` is not well formed", |p| {
        let a = p.fresh_type_var("a", Kind::TYPE);
        let var = p.types.var(a);
        let body = p.types.apply(var, &[var]);
        let half = p.types.lambda(&[a], body);
        let omega = p.types.apply(half, &[half]);
        taking(p, omega)
    });
    refused("`Ref` has kind `Type -> Type`", |p| taking(p, Type::REF));
    refused("is not well formed", |p| {
        let label = p.names.intern("l");
        let record = p.types.record([(label, Type::INT), (label, Type::TEXT)]);
        taking(p, record)
    });
    refused("is not well formed", |p| {
        p.types.primitive(Primitive::Raise);
        let mut nodes = (0..p.types.node_count() as u32).map(Type::from_u32);
        let index = nodes
            .find(|&ty| matches!(p.types[ty], TypeNode::Bound(..)))
            .unwrap();
        let a = p.fresh_type_var("a", Kind::TYPE);
        let forged = p.types.forall(&[a], index);
        taking(p, forged)
    });
}

#[test]
fn labels_and_literals_are_checked() {
    refused("does not fit", |p| p.int(i64::MAX, AT));
    refused("a label twice", |p| {
        let label = p.names.intern("l");
        let fields = vec![(label, p.int(1, AT)), (label, p.text(b"", AT))];
        p.term(TermKind::Record(fields), AT)
    });
    refused("the constructor `C` appears twice", |p| {
        let (data, label) = (p.declare_data("T", vec![], AT), p.names.intern("C"));
        let constructors = [Type::INT, Type::TEXT].map(|ty| Constructor::plain(label, vec![ty]));
        p.define_data(data, constructors.into());
        p.body
    });
}

#[test]
fn equivalent_types_are_one_node() {
    let mut p = Program::new();
    let [a, b] = ["a", "b"].map(|name| p.fresh_type_var(name, Kind::TYPE));
    let types = &mut p.types;
    let (var_a, var_b) = (types.var(a), types.var(b));
    let cell = types.apply(Type::REF, &[var_a]);
    assert_eq!(types.lambda(&[a], cell), Type::REF);
    assert_eq!(types.forall(&[a], var_a), types.forall(&[b], var_b));

    // Substitution captures nothing.
    let arrow = types.function(&[var_a], var_b);
    let inner = types.forall(&[b], arrow);
    let function = types.lambda(&[a], inner);
    let applied = types.apply(function, &[var_b]);
    assert_eq!(types.substitute(inner, &[(a, var_b)]), applied);
    assert_eq!(types.free_vars(applied), [b]);
    assert_eq!(p.show_type(applied), "forall a. b -> a");
}

#[test]
fn any_names_survive_printing() {
    let names = [
        "", "_", "x", "x", "x_1", "let", "Int", "Int", "T1", "a b", "`", "\n", "é", "--",
    ];
    let mut p = Program::new();
    let mut sum = p.int(0, AT);
    let mut bindings = Vec::new();
    for (name, number) in names.into_iter().zip(1..) {
        let (param, label) = (p.fresh_type_var(name, Kind::TYPE), p.names.intern(name));
        let (data, field) = (p.declare_data(name, vec![param], AT), p.types.var(param));
        p.define_data(data, vec![Constructor::plain(label, vec![field])]);
        let (family, types, evidence) = (Family::Data(data), vec![Type::INT], vec![]);
        let constructor = p.term(
            TermKind::Constructor {
                family,
                label,
                types,
                evidence,
            },
            AT,
        );
        bindings.push((p.fresh_var(name), constructor));

        let (var, value) = (p.fresh_var(name), p.int(number, AT));
        bindings.push((var, p.term(TermKind::Record(vec![(label, value)]), AT)));
        let record = p.var(var, AT);
        let selected = p.select(record, label, AT);
        sum = p.call(Primitive::Add, &[], &[sum, selected], AT);
    }
    let last = p.call(Primitive::PrintInt, &[], &[sum], AT);
    p.body = bindings
        .into_iter()
        .rfold(last, |body, (var, value)| p.let_in(var, value, body, AT));
    assert_eq!(output(&round_trip(&check(p).unwrap())), "105");
}

#[test]
fn layouts_follow_bytes_or_the_declaration() {
    let checked = accepted(
        "data T = Z | A Int
         do {z = 1, a = 2, Z = 3}.z
         do A
         do inject [<Z | A Int>] A",
    );
    let (program, mut values) = (checked.program(), Vec::new());
    let mut rest = program.body;
    while let TermKind::Let { value, body, .. } = program[rest] {
        values.push(value);
        rest = body;
    }
    let labels = checked.record(values[0]).labels.iter();
    assert!(
        labels
            .map(|&label| &program.names[label])
            .eq(["Z", "a", "z"])
    );
    assert!(values.iter().map(|&term| checked.index(term)).eq([2, 1, 0]));
    let arities = |term| checked.family(term).constructors.iter().map(|c| c.arity);
    assert!(arities(values[1]).eq([0, 1]) && arities(values[2]).eq([1, 0]));
}

#[test]
fn erased_steps_are_counted_apart() {
    let steps = |source| {
        eval::run(
            &accepted(source),
            &mut MemoryHost::default(),
            Limits::default(),
        )
        .steps
    };
    let plain = steps("let p = 1 do #add p p");
    let packed = steps(
        "let p = pack [Int] 1 as exists a. Int do (#add : Int -> Int -> Int) (open p) (open p)",
    );
    assert_eq!((plain.total, plain.erased), (9, 0));
    assert_eq!((packed.total, packed.erased), (13, 4));
}
