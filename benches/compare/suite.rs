//! Finding the benchmarks, and the versions of each.
//!
//! A benchmark is a folder `benches/SUITE/NAME/` that holds `args` and `expected`, and `small-args`
//! and `small-expected` for interpreters and emulators. Each `main.*` in it is the program, and each
//! `flat.*` is the program with its abstraction removed by hand. Every compiler that reads the
//! file's extension makes a version of it. A large one has a count of `modules` instead, and its
//! sources come from the suite's [`template`]s.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use crate::compiler::Compiler;
use crate::{Result, template};

#[derive(Clone)]
pub struct Benchmark {
    pub suite: String,
    pub name: String,
    folder: PathBuf,
}

/// Which arguments to run a benchmark with.
#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Small,
    Full,
}

/// A program's arguments, and what it must print.
pub struct Workload {
    pub arguments: Vec<String>,
    pub expected: String,
}

/// One source file of a benchmark, as one compiler builds it.
#[derive(Clone)]
pub struct Version {
    pub compiler: Compiler,
    pub variant: Variant,
    pub source: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variant {
    /// The program as written, abstraction and all.
    Main,
    /// The same in Core, which shows what a front end adds.
    Core,
    Flat,
}

/// Every benchmark, by suite and then by name.
pub fn all() -> Result<Vec<Benchmark>> {
    let mut benchmarks = Vec::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
    for suite in entries(&root)?.iter().filter(|path| path.is_dir()) {
        let mut folders = entries(suite)?;
        folders.retain(|folder| folder.join("args").exists());
        benchmarks.extend(
            folders
                .into_iter()
                .map(|folder| Benchmark::at(suite, folder)),
        );
    }
    Ok(benchmarks)
}

/// The benchmarks that `names` pick out, or with no names all but the large ones.
pub fn select(mut benchmarks: Vec<Benchmark>, names: &[String]) -> Result<Vec<Benchmark>> {
    let is_unknown = |name: &&String| !benchmarks.iter().any(|one| one.answers_to(name));
    if let Some(name) = names.iter().find(is_unknown) {
        let known: Vec<_> = benchmarks.iter().map(Benchmark::to_string).collect();
        let known = known.join("\n  ");
        return Err(format!("there is no benchmark `{name}`, only these:\n  {known}").into());
    }
    benchmarks.retain(|one| match names {
        [] => !one.is_large(),
        _ => names.iter().any(|name| one.answers_to(name)),
    });
    Ok(benchmarks)
}

impl Benchmark {
    pub fn at(suite: &Path, folder: PathBuf) -> Benchmark {
        Benchmark {
            suite: file_name(suite),
            name: file_name(&folder),
            folder,
        }
    }

    fn answers_to(&self, name: &str) -> bool {
        name == self.name || name == self.suite || name == self.to_string()
    }

    fn is_large(&self) -> bool {
        self.folder.join("modules").exists()
    }

    /// Those of a large one are written first.
    fn sources(&self) -> Result<Vec<PathBuf>> {
        if !self.is_large() {
            return entries(&self.folder);
        }
        let modules = fs::read_to_string(self.folder.join("modules"))?
            .trim()
            .parse()?;
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.to_string());
        fs::create_dir_all(&folder)?;
        for path in entries(&self.folder.join(".."))? {
            if let Some(name) = file_name(&path).strip_suffix(".in") {
                let source = template::expand(&fs::read_to_string(&path)?, modules);
                fs::write(folder.join(name), source)?;
            }
        }
        entries(&folder)
    }

    pub fn versions(&self) -> Result<Vec<Version>> {
        let mut versions = Vec::new();
        for source in self.sources()? {
            let Some(variant) = Variant::of(&source) else {
                continue;
            };
            let readers = Compiler::ALL.into_iter().filter(|one| one.reads(&source));
            versions.extend(readers.map(|compiler| Version {
                compiler,
                variant,
                source: source.clone(),
            }));
        }
        versions.sort_by_key(Version::kind);
        Ok(versions)
    }

    pub fn workload(&self, size: Size) -> Result<Workload> {
        let prefix = if size == Size::Small { "small-" } else { "" };
        let read = |name| {
            let path = self.folder.join(format!("{prefix}{name}"));
            fs::read_to_string(&path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))
        };
        Ok(Workload {
            arguments: read("args")?.split_whitespace().map(Into::into).collect(),
            expected: read("expected")?,
        })
    }
}

impl fmt::Display for Benchmark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.suite, self.name)
    }
}

/// What versions of different benchmarks have in common when they are averaged together.
pub type Kind = (Compiler, Variant);

/// Such as `Sheer` or `OCaml, flat`.
pub fn label((compiler, variant): Kind) -> String {
    match variant {
        Variant::Main => compiler.name().into(),
        Variant::Core => format!("{}, Core", compiler.name()),
        Variant::Flat => format!("{}, flat", compiler.name()),
    }
}

impl Version {
    pub fn kind(&self) -> Kind {
        (self.compiler, self.variant)
    }

    pub fn file_name(&self) -> String {
        file_name(&self.source)
    }
}

impl Variant {
    fn of(source: &Path) -> Option<Variant> {
        match file_name(source).to_lowercase().split_once('.')? {
            ("main", "fz") => Some(Variant::Core),
            ("main", _) => Some(Variant::Main),
            ("flat", _) => Some(Variant::Flat),
            _ => None,
        }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}
