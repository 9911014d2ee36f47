//! The features for X.

use serde_json::json;

use crate::client::{Client, assert_has, assert_refused, checked_in, list, offset};

const SHAPE: &str = "\
module Geo.Shape (Shape (..), Area, area, (<+>), Sized (..)) where
import Geo.Units
infixl 6 <+>

data Shape = Circle {radius :: Int}
           | Rect {width, height :: Int} -- ^ Upright.

-- | How large.
area :: Shape -> Area
area Circle {radius} = radius * radius
area Rect {..} = width * height

a <+> b = area a + area b

class Sized a where
  size :: a -> Int
instance Sized Shape where
  size (Circle _) = 1
  size s = go s where
    go :: Shape -> Int
    go t = area t + let n = 1 in n * area t
";

const MAIN: &str = "\
import qualified Geo.Shape as G
import Geo.Shape (Shape (Circle, radius), (<+>), size)

main :: IO ()
main = do
  let c = Circle {radius = 2}
  print (G.area c, c <+> c {radius = 3}, size c, G.Rect 1 2 `seq` ())
";

const GEO: &str = "Geo/Shape.hs";

fn program() -> Client {
    let units = "module Geo.Units where\ntype Area = Int\n";
    Client::new(&[(GEO, SHAPE), ("Geo/Units.hs", units), ("Main.hs", MAIN)])
}

#[test]
fn a_module_is_checked_without_its_program() {
    let mut client = program();
    assert!(client.open(GEO).is_empty());
    let incomplete = SHAPE.replace("area Rect {..} = width * height", "");
    assert_eq!(client.edit(GEO, &incomplete).len(), 1);
    assert_eq!(
        client.edit("Main.hs", "x = 1"),
        ["1: the program defines no `main`"]
    );
}

#[test]
fn hover_gives_the_signature_as_written_or_else_the_inferred_type() {
    let mut client = program();
    let mut hover = |place| client.hover("Main.hs", place);
    assert_eq!(hover("G.§area"), ["area :: Shape -> Area", "How large."]);
    assert_eq!(
        hover("G.§Rect"),
        ["Rect :: Int -> Int -> Shape", "Upright."]
    );
    assert_eq!(hover("let §c"), ["c :: Shape"]);
    assert_eq!(hover("c §<+>"), ["(<+>) :: Shape -> Shape -> Int"]);
    assert_eq!(hover("§size c"), ["size :: Sized a => a -> Int"]);
    assert_eq!(hover("§IO"), ["type IO :: Type -> Type"]);
}

#[test]
fn navigation_crosses_modules() {
    let mut client = program();
    assert_eq!(client.definition("Main.hs", "G.§area"), "Geo/Shape.hs:10:1");
    assert_eq!(
        client.definition("Main.hs", "qualified §Geo"),
        "Geo/Shape.hs:1:8"
    );
    assert_eq!(client.definition(GEO, "-> §Area"), "Geo/Units.hs:2:6");
    assert_eq!(client.definition(GEO, "= §width"), "Geo/Shape.hs:6:20");
    assert_eq!(
        client.locations("implementation", GEO, "§size ::"),
        ["Geo/Shape.hs:18:3"]
    );
    let uses = ["Geo/Shape.hs:1:31", "Geo/Shape.hs:9:18", "Geo/Units.hs:2:6"];
    assert_eq!(
        client.locations("references", "Geo/Units.hs", "§Area"),
        uses
    );
}

#[test]
fn renaming_reaches_lists_fixities_clauses_and_instances() {
    let mut client = program();
    let mut rename = |place, new| client.rename(GEO, place, new).unwrap();
    let operator = [
        "module Geo.Shape (Shape (..), Area, area, (+++), Sized (..)) where",
        "infixl 6 +++",
        "a +++ b = area a + area b",
        "import Geo.Shape (Shape (Circle, radius), (+++), size)",
        "print (G.area c, c +++ c {radius = 3}, size c, G.Rect 1 2 `seq` ())",
    ];
    assert_eq!(rename("a §<+> b", "+++"), operator);
    let method = rename("§size s", "count");
    assert_eq!(
        method[..3],
        [
            "count :: a -> Int",
            "count (Circle _) = 1",
            "count s = go s where"
        ]
    );
    assert_eq!(method.len(), 5);
    assert_has(
        &rename("§area ::", "extent"),
        "print (G.extent c, c <+> c {radius = 3}, size c, G.Rect 1 2 `seq` ())",
    );
    assert_eq!(
        rename("§go t", "on")[..2],
        ["size s = on s where", "on :: Shape -> Int"]
    );
    assert_eq!(
        rename("Sized §a", "b"),
        ["class Sized b where", "size :: b -> Int"]
    );
}

#[test]
fn renaming_sees_puns_and_wildcards() {
    let mut client = program();
    let mut rename = |place, new| client.rename(GEO, place, new).unwrap();
    assert_eq!(
        rename("= §radius *", "r"),
        ["area Circle {radius = r} = r * r"]
    );
    assert_has(
        &rename("{§radius ::", "r"),
        "area Circle {r = radius} = radius * radius",
    );
    assert_eq!(rename("§width,", "w")[1], "area Rect {..} = w * height");
}

#[test]
fn a_renaming_that_would_change_the_program_is_refused() {
    let mut client = program();
    assert_refused(
        client.rename(GEO, "§area ::", "size"),
        "`size` is defined twice",
    );
    assert_refused(
        client.rename(GEO, "§area ::", "Area"),
        "starts with a small letter",
    );
    assert_refused(
        client.rename(GEO, "module §Geo", "Other"),
        "named after its file",
    );
    client.edit("B.hs", "f x = let y = 1 in x + y\nmain = print (f 1)");
    assert_refused(client.rename("B.hs", "§y", "x"), "one would hide the other");
    client.edit(
        "B.hs",
        "{-# LANGUAGE CPP #-}\nf = 1\n#if 0\ng = f\n#endif\nmain = print f",
    );
    assert_refused(client.rename("B.hs", "§f =", "h"), "B.hs:4 may be a use");
    client.edit("P.hs", "module P where\nn :: Int\nn = 1");
    client.edit("p.r1ml", "P = import \"P.hs\";\nm = P.n;");
    assert_refused(
        client.rename("P.hs", "§n =", "k"),
        "would break the program",
    );
}

#[test]
fn the_parser_recovers() {
    let mut client = program();
    for (broken, line) in [
        ("f x = (x +", 7),
        ("f x = if x then", 7),
        ("f x = g .. x where g = 1", 7),
        ("f x = \"never closed", 7),
        ("f (x:", 7),
        ("data = T", 7),
        ("f = do\n  x <-", 8),
        ("f = C {a = 1", 10),
        ("f x = 1\nf = 2", 8),
        ("f :: Nowhere -> Int", 7),
        ("data T = T Maybe", 7),
        ("import Nowhere", 7),
    ] {
        let text = SHAPE.replace("\n\n-- | How", &format!("\n{broken}\n-- | How"));
        let errors = client.edit(GEO, &text);
        assert!(
            errors[0].starts_with(&format!("{line}: ")),
            "{broken}: {errors:?}"
        );
        assert_eq!(client.hover(GEO, "go §t"), ["t :: Shape"], "{broken}");
        assert_eq!(
            client.hover("Main.hs", "let §c"),
            ["c :: Shape"],
            "{broken}"
        );
        assert_eq!(
            client.rename(GEO, "§size s", "count").unwrap().len(),
            5,
            "{broken}"
        );
    }
    let errors = client.edit("B.hs", "f = (1 +\ng = 2 )\nh = 'ab'\nmain = pure ()");
    assert_eq!(
        Vec::from_iter(errors.iter().map(|it| &it[..1])),
        ["1", "2", "3"]
    );
}

#[test]
fn completion_works_in_half_typed_code() {
    let mut client = program();
    let mut complete = |text| client.complete("New.hs", text);
    assert_eq!(
        complete("import Geo.Shape as G (area)\nf = G.§"),
        ["area : Shape -> Int"]
    );
    assert_has(
        &complete("f abc = (if not abc && ab§\nmain = pure ()"),
        "abc : Bool",
    );
    assert_has(
        &complete("main = do\n  line <- getLine\n  §"),
        "line : String",
    );
    let types = complete("f :: a -> §");
    assert!(types.contains(&"Maybe".into()) && !types.iter().any(|it| it.starts_with("Just")));
    assert_has(
        &complete("import Data.List (so§"),
        "sort : Ord a => [a] -> [a]",
    );
    assert_has(&complete("import Data.§"), "Map.Strict");
}

#[test]
fn the_outline_nests() {
    let outline = "Shape(Circle(radius), Rect(width, height)), area, <+>, Sized(size), instance Sized Shape(size)";
    assert_eq!(program().outline(GEO), outline);
}

#[test]
fn each_hint_with_one_right_edit_is_a_quick_fix() {
    let mut client = program();
    for (wrong, right) in [
        ("main = print (lenght [])", "main = print (length [])"),
        (
            "-- Go.\nmain = print (sort [1])",
            "import Data.List (sort)\n\n-- Go.\nmain = print (sort [1])",
        ),
        (
            "module M where\r\nx = ord 'a'\r\n",
            "module M where\r\nimport Data.Char (ord)\r\n\r\nx = ord 'a'\r\n",
        ),
        (
            "module M where\nf :: a -> String\nf = show",
            "module M where\nf :: Show a => a -> String\nf = show",
        ),
        (
            "module M where\nf :: Eq a => a -> String\nf x = g 1 where\n  g :: Int -> String\n  g _ = show x",
            "module M where\nf :: (Eq a, Show a) => a -> String\nf x = g 1 where\n  g :: Int -> String\n  g _ = show x",
        ),
        (
            "import Data.Lisst\nmain = pure ()",
            "import Data.List\nmain = pure ()",
        ),
    ] {
        assert_eq!(client.fixes("New.hs", wrong), [right]);
    }
}

#[test]
fn literate_and_preprocessed_files_keep_their_places() {
    let text = "Of twice.\n\n> {-# LANGUAGE CPP #-}\n#define TWO 2\n> -- | Doubles.\n> twice n = TWO * n\n> main = print (twice (1 :: Int))\n";
    let mut client = Client::new(&[("Main.lhs", text)]);
    assert!(client.open("Main.lhs").is_empty());
    assert_eq!(
        client.hover("Main.lhs", "(§twice"),
        ["twice :: Num a => a -> a", "Doubles."]
    );
    assert_eq!(
        client.rename("Main.lhs", "* §n", "k").unwrap(),
        ["> twice k = TWO * k"]
    );
    assert!(
        client
            .tokens("Main.lhs")
            .starts_with("Of twice./comment > {-# LANGUAGE CPP #-}/comment #define TWO 2/macro")
    );
}

#[test]
fn hints_show_where_existentials_are_packed_and_opened() {
    let mut text = checked_in("examples/counters.hs");
    let mut client = Client::new(&[("Main.hs", &text)]);
    let hints = client.ask("inlayHint", "Main.hs", "", json!({})).unwrap();
    for hint in list(&hints).rev() {
        text.insert_str(
            offset(&text, &hint["position"]),
            hint["label"].as_str().unwrap(),
        );
    }
    let lines: Vec<_> = text.lines().map(|line| line.trim().to_owned()).collect();
    assert_has(
        &lines,
        "counter \"down\" = pack @Int ⟨Counter 0 pred negate⟩",
    );
    assert_has(
        &lines,
        "states kind = pack @⌊counter kind⌋ ⟨(iterate (next c) (zero c), toInt c)⟩",
    );
    assert_has(
        &lines,
        "where c :: Counter ⌊counter kind⌋ = open ⟨counter kind⟩",
    );
    let hidden = "⌊counter kind⌋ is the type hidden in `counter kind`, at [Main.hs:17]";
    assert_eq!(
        client.hover("Main.hs", "where §c"),
        ["c :: Counter ⌊counter kind⌋", hidden]
    );
}
