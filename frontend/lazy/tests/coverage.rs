//! Missing cases and unreachable clauses.

mod support;

#[track_caller]
fn warns(declarations: &str, expected: &[&str]) {
    let accepted = support::accept(&format!("{declarations}\nmain = return ()"));
    assert_eq!(accepted.warnings, expected);
}

#[track_caller]
fn misses(declarations: &str, example: &str) {
    warns(
        declarations,
        &[&format!("1: no pattern matches `{example}`")],
    );
}

#[test]
fn an_example_is_a_pattern_of_the_program() {
    misses("f (x : _) = x", "[]");
    misses("f [] = 'a'; f [x] = x", "(_ : _ : _)");
    misses(
        "f m = case m of { Nothing -> (); Just True -> () }",
        "Just False",
    );
    misses("f (Left _, _) _ = (); f (_, LT) () = ()", "(Right _, EQ) _");
    misses("f :: Int -> (); f 0 = (); f 1 = ()", "2");
    misses("f \"\" = (); f ('a' : _) = ()", "('b' : _)");
    misses("newtype N = N Bool; f (N True) = ()", "(N False)");
    misses(
        "data T = L | T :+ T; f L = (); f (L :+ _) = ()",
        "((_ :+ _) :+ _)",
    );
    misses(
        "data R = R { on :: Bool, n :: Int }; f R { on = True } = ()",
        "(R False _)",
    );
}

#[test]
fn a_guard_counts_if_it_cannot_be_false() {
    warns("f x | x = 'a' | otherwise = 'b'", &[]);
    warns("f x | (a, b) <- x, let c = a, True = c", &[]);
    warns("f x | Just y <- x = y | Nothing <- x = 'b'; f _ = 'c'", &[]);
    misses("f (Just x) | x = (); f Nothing = ()", "(Just _)");
    warns("x | False = ()", &["1: every guard here may be false"]);
}

#[test]
fn a_clause_after_those_that_cover_it_is_never_reached() {
    let unreached = ["2: this clause is never reached"];
    warns("f _ = ()\nf True = ()", &unreached);
    warns("f x | otherwise = ()\nf _ = ()", &unreached);
    warns("f ~(Just _) = ()\nf Nothing = ()", &unreached);
    warns("f x | x = ()\nf _ = ()", &[]);
    warns("f 1.5 = ()\nf 15 = ()\nf _ = ()", &[]);
    warns("f (not -> True) = ()\nf _ = ()", &[]);
}

#[test]
fn no_case_is_missed_that_a_type_or_a_view_may_rule_out() {
    let types = "data T a where { A :: T a; B :: T Int; C :: T Bool }";
    warns(&format!("{types}\nf :: T Char -> ()\nf A = ()"), &[]);
    warns("f (not -> True) = (); f (not -> False) = ()", &[]);
    warns(
        &format!("{types}\nf :: T a -> ()\nf _ = ()\nf B = ()"),
        &["4: this clause is never reached"],
    );
}

#[test]
fn the_compiler_does_not_warn_of_what_it_wrote_itself() {
    warns(
        "data R = A { x :: Int } | B deriving (Eq, Ord, Show, Read)\nf r = r { x = x r }",
        &[],
    );
    warns(
        "f xs = do { (a, b) <- xs; Just c <- a; [d | Left d <- c] }",
        &[],
    );
    warns("f xs = let (y : _) = xs in y", &[]);
}

#[test]
fn no_case_is_missed_that_another_test_may_rule_out() {
    warns("f m | Just v <- m = v | Nothing <- m = 0", &[]);
    warns(
        "f m | Just v <- lookup 1 m = v | Nothing <- lookup 1 m = 0",
        &[],
    );
    warns("g True = 1; g x | False <- x = 2", &[]);
    warns("g (Just False) = 1; g (Just x) | x = 2; g Nothing = 3", &[]);
    warns(
        "h xs = case xs of { [] -> 0; l@(_ : _) -> case l of y : _ -> y }",
        &[],
    );
    warns("h [] _ = 0; h xs b = case (xs, b) of (y : _, _) -> y", &[]);
    warns(
        "h xs | [] <- xs = 0 | otherwise = case xs of y : _ -> y",
        &[],
    );
    warns("h x = case Just x of Just y -> y", &[]);
}

#[test]
fn a_test_of_another_value_rules_nothing_out() {
    misses("f m | Just v <- m = v", "_");
    misses("f m n | Just v <- m = v | Nothing <- n = 0", "_ _");
    misses("f o | LT <- o = 0 | GT <- o = 1", "_");
    misses("f (Just m) | Just v <- m = v | Nothing <- m = 0", "Nothing");
    misses("f [] = 0; f (_ : r) = case r of y : _ -> y", "[]");
    misses("f m = (maybe 0 id m, case m of Just v -> v)", "Nothing");
    misses(
        "f m = (case m of { Just v -> v; _ -> 0 }, case m of Just v -> v)",
        "Nothing",
    );
}
