//! What the caller says of a program, and how it lends its files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sheer_source::Diagnostic;

/// How much of the program and the library to elaborate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// What `main` reaches. The rest of the program is still checked.
    #[default]
    Reached,
    /// Every binding and instance of the program, and of the modules that it imports.
    Everything,
}

/// What to make of a program.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How much to elaborate.
    pub extent: Extent,
    /// Whether to fill in [`Compiled::signature`](crate::Compiled::signature).
    pub signature: bool,
    /// Whether to fill in [`Compiled::warnings`](crate::Compiled::warnings).
    pub warnings: bool,
    /// How to read it.
    pub dialect: Dialect,
}

/// What a Haskell program leaves to its compiler's flags.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Dialect {
    /// Where to look for modules and included files, after the folder of the main file.
    pub folders: Vec<PathBuf>,
    /// The extensions that every module has, as if a `LANGUAGE` pragma named them.
    pub extensions: Vec<String>,
    /// The preprocessor's macros, each as `NAME` or `NAME=VALUE`.
    pub macros: Vec<String>,
    /// The width of `Int`.
    pub int_bits: IntBits,
}

/// The width of Haskell's `Int`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IntBits {
    /// That of Core's `Int`, which never needs a box.
    #[default]
    SixtyThree = 63,
    /// That of GHC's.
    SixtyFour = 64,
}

/// The files that a program may be made of.
pub trait Files {
    /// Whether there is a file to read at `path`.
    fn exists(&self, path: &Path) -> bool;

    /// The contents of a file.
    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic>;
}

/// Files that are held in memory.
impl Files for BTreeMap<PathBuf, Vec<u8>> {
    fn exists(&self, path: &Path) -> bool {
        self.contains_key(path)
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let absent = || Diagnostic::error(format!("cannot read {}", path.display()));
        self.get(path).cloned().ok_or_else(absent)
    }
}
