//! The library's source, which is part of the compiler.
//!
//! The base is one module in several files, and defines nearly everything. Most other modules are
//! only lists of what to export from it.

/// The name of the base, which no program can import.
pub const BASE: &str = "Base";

macro_rules! files {
    ($($path:literal)*) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

const BASE_FILES: &[(&str, &str)] = files! {
    "base/basics.hs"
    "base/char.hs"
    "base/double.hs"
    "base/enum.hs"
    "base/foldable.hs"
    "base/functors.hs"
    "base/int.hs"
    "base/integer.hs"
    "base/io.hs"
    "base/lists.hs"
    "base/numbers.hs"
    "base/primitives.hs"
    "base/read.hs"
    "base/show.hs"
    "base/tuples.hs"
};

const MODULES: &[(&str, &str)] = files! {
    "Prelude.hs"
    "Control.Monad.hs"
    "Data.Char.hs"
    "Data.List.hs"
    "Data.Maybe.hs"
    "Control.Applicative.hs"
    "Data.Array.hs"
    "Data.Bits.hs"
    "Data.Bool.hs"
    "Data.Either.hs"
    "Data.Foldable.hs"
    "Data.Function.hs"
    "Data.Functor.Identity.hs"
    "Data.Functor.hs"
    "Data.IORef.hs"
    "Data.Ix.hs"
    "Data.Kind.hs"
    "Data.Map.Strict.hs"
    "Data.Map.hs"
    "Data.Monoid.hs"
    "Data.Ord.hs"
    "Data.Ratio.hs"
    "Data.Semigroup.hs"
    "Data.Set.hs"
    "Data.Traversable.hs"
    "Data.Tuple.hs"
    "Numeric.hs"
    "System.Environment.hs"
    "System.Exit.hs"
    "System.IO.hs"
    "Text.Printf.hs"
    "Text.Read.hs"
};

/// What only the library's own modules may import.
const INTERNAL: &[(&str, &str)] = files! { "internal/Maps.hs" };

fn name_of(path: &str) -> &str {
    path.trim_start_matches("internal/").trim_end_matches(".hs")
}

/// The modules that a program may import.
pub fn modules() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|file| name_of(file.0))
}

pub fn has(module: &str) -> bool {
    modules().any(|known| known == module)
}

/// The path and the text of each file of a module.
pub fn files(module: &str) -> Vec<(&'static str, &'static str)> {
    match module {
        BASE => BASE_FILES.to_vec(),
        _ => MODULES
            .iter()
            .chain(INTERNAL)
            .copied()
            .filter(|file| name_of(file.0) == module)
            .collect(),
    }
}

/// The first module whose export list has `name`, as a hint for a program that lacks an import.
pub fn exporter(name: &str) -> Option<&'static str> {
    let lists = |text: &str| {
        let (_, header) = text.split_once("module ").unwrap_or_default();
        let (list, _) = header.split_once(" where").unwrap_or_default();
        list.split([' ', '\n', ',', '(', ')'])
            .skip(1)
            .any(|word| word == name)
    };
    MODULES
        .iter()
        .find(|file| lists(file.1))
        .map(|file| name_of(file.0))
}
