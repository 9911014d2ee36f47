//! Abstraction costs nothing: the machine code is the same, or the allocations are gone.

use sheer::Target;

use crate::project::{Project, SIZE, succeed};

const PLAIN: &str = "
data List a = Nil | Cons a (List a)
let counter = {zero = 0, next = fun (n : Int) => #add n 3, show = fun (n : Int) => #print_int n}
let rec times : Int -> (Int -> Int) -> Int -> List Int = fun (n : Int) (f : Int -> Int) (x : Int) =>
  if #le n 0 then Nil [Int] else Cons [Int] x (times (#sub n 1) f (f x))
let rec each : (Int -> {}) -> List Int -> {} = fun (f : Int -> {}) (xs : List Int) =>
  match xs with | Nil => {} | Cons x rest => let _ = f x in each f rest end
let m = counter
do each m.show (times (#add 3 (#arg_count {})) m.next m.zero)
";

/// The same program with every kind of erased form, three existentials among them.
const ABSTRACT: &str = "
data List a = Nil | Cons a (List a)
type Counter c = {zero : c, next : c -> c, show : c -> {}}
let counter = exists b => witness [b] (a = Int) in
  {zero = (0 : a), next = fun (n : a) => (#add (n : Int) 3 : a), show = fun (n : a) => #print_int (n : Int)}
let rec times : forall a. Int -> (a -> a) -> a -> List a = fun [a] (n : Int) (f : a -> a) (x : a) =>
  if #le n 0 then Nil [a] else Cons [a] x (times [a] (#sub n 1) f (f x))
let rec each : forall a. (a -> {}) -> List a -> {} = fun [a] (f : a -> {}) (xs : List a) =>
  match xs with | Nil => {} | Cons x rest => let _ = f x in each [a] f rest end
do unpack [c] hidden = counter in
  let packed = pack [c] hidden as exists d. Counter d in
  let repacked = pack [[| packed |]] (open packed) as exists d. Counter d in
  new e in new s in
  let opened = open [e] repacked in
  let m = (axiom sealed : s ~ e in cast opened by [Counter] (sym sealed)) in
  each [s] m.show (times [s] (#add 3 (#arg_count {})) m.next m.zero)
";

#[test]
fn packs_opens_type_abstractions_and_casts_leave_the_machine_code_unchanged() {
    let [plain, with_abstraction] = [PLAIN, ABSTRACT].map(Project::core);
    let different = Project::core(&PLAIN.replace("#add n 3", "#add n 4"));
    assert_eq!(
        succeed(&mut with_abstraction.sheer(&["run", "main.fz"])),
        "036"
    );
    for target in Target::ALL {
        for level in ["-O0", "-O1"] {
            let code = plain.code(target, level);
            assert!(
                code == with_abstraction.code(target, level),
                "{target} {level}"
            );
            assert!(code != different.code(target, level), "{target} {level}");
        }
    }
}

/// A program whose stack is `Stack`, defined from the module `Lists` by `definition`.
fn with_stack(definition: &str) -> Project {
    Project::sized(&format!(
        "type STACK = {{type t; empty : t; push : int -> t -> t; sum : t -> int}};
         Lists = {{
           data t = Empty | Push int t;
           empty = Empty;
           push (n : int) (s : t) : t = Push n s;
           sum (s : t) : int = match s with | Empty => 0 | Push n rest => n + sum rest end;
           unused = 7;
         }};
         {definition}
         fill (n : int) (s : Stack.t) : Stack.t = if n == 0 then s else fill (n - 1) (Stack.push n s);
         do printLine (Int.toText (Stack.sum (fill size Stack.empty)));"
    ))
}

#[test]
fn sealing_a_module_or_passing_it_through_a_functor_leaves_the_machine_code_unchanged() {
    let plain = with_stack("Stack = Lists;");
    assert_eq!(plain.run(100).output, "5050\n");
    for definition in [
        "Stack :> STACK = Lists;",
        "Identity (S : STACK) = S; Stack = Identity Lists;",
        "Identity (S : STACK) :> STACK = S; Stack = Identity (Identity (Lists :> STACK));",
        "Stack = unwrap (wrap Lists : wrap STACK) : wrap STACK;",
    ] {
        let variant = with_stack(definition);
        for target in Target::ALL {
            assert!(
                plain.code(target, "-O1") == variant.code(target, "-O1"),
                "{target}: {definition}"
            );
        }
    }
}

/// Asserts that a thousand times the work takes no more memory, once the digits are the same.
fn assert_allocates_nothing(project: &Project) {
    let [small, large] = [1_000, 1_000_000].map(|size| project.run(size).count("allocated_bytes"));
    assert!(large <= small + 64, "{small} bytes grew to {large}");
}

#[test]
fn a_stream_pipeline_allocates_nothing_in_its_loop() {
    assert_allocates_nothing(&Project::r1ml(include_str!(
        "../../benches/strict/streams/main.r1ml"
    )));
}

#[test]
fn floats_in_references_records_and_arrays_are_not_boxed() {
    assert_allocates_nothing(&Project::sized(
        "type point = {x : ref float; y : float};
         points = Array.init 8 (fun i => {x = ref 0.0; y = Float.fromInt i});
         sums = Array.make 8 0.0;
         total = ref 0.0;
         step (i : int) : () =
           let p = Array.get points (i % 8) in (
             p.x := !p.x +. p.y;
             Array.set sums (i % 8) (Float.sqrt !p.x);
             total := !total +. Array.get sums 3);
         do Int.iter 0 size step;
         do printLine (Int.toText (Float.toInt !total));",
    ));
}

#[test]
fn a_set_over_a_packed_ordering_looks_up_without_allocating_or_calling_indirectly() {
    let project = Project::r1ml(&format!(
        "{SIZE}
         type ordering = wrap (ORD with (type t = int));
         packed = wrap Int : ordering;
         Order = unwrap packed : ordering;
         S = Set Order;
         odd = S.fromList (List.init 100 (fun i => 2 * i + 1));
         count (i : int) (found : int) : int =
           if i == size then found else count (i + 1) (if S.mem (i % 200) odd then found + 1 else found);
         do printLine (Int.toText (count 0 0));"
    ));
    assert_eq!(project.run(1000).output, "500\n");
    assert_allocates_nothing(&project);
    assert_no_indirect_call(&project);
}

#[test]
fn recursive_modules_call_each_other_directly() {
    assert_no_indirect_call(&Project::r1ml(include_str!(
        "../cases/r1ml/double-vision.r1ml"
    )));
}

/// An indirect call needs an applier, and only an indirect call does.
fn assert_no_indirect_call(project: &Project) {
    let has_applier = |level| {
        succeed(&mut project.sheer(&["build", "main.r1ml", "--emit", "closures", level]))
            .contains("function apply1")
    };
    assert!(has_applier("-O0"));
    assert!(!has_applier("-O1"));
}
