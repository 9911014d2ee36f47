//! Joining an object file with the runtime, by an installed linker.
//!
//! The linker runs in a temporary folder on files with fixed names, so a failure leaves nothing
//! behind. A user's path reaches it absolute, and a library's name joined to `-l`, so neither can be
//! taken for an option.

mod includes;

pub use includes::included_files;

use crate::seal::seal;
use crate::{Error, Target};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, io, path};

const OUTPUT: &str = "program";

/// How to link, and with what besides the program and the runtime.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Linking {
    /// The linker to run. The default is the first that is installed.
    pub linker: Option<PathBuf>,
    /// Object files, libraries and C sources.
    pub files: Vec<PathBuf>,
    /// The names of libraries, as after `-l`.
    pub libraries: Vec<OsString>,
    /// The folders to find them in, as after `-L`.
    pub folders: Vec<PathBuf>,
}

/// What the link must know of the program.
#[derive(Clone, Copy)]
pub struct Needs {
    /// It calls C, and so a C compiler links it with the C library.
    pub c_library: bool,
    /// It has debugging information.
    pub debug: bool,
}

impl Needs {
    /// What `program` needs, with debugging information or without.
    pub fn of(program: &crate::flat::Program, debug: bool) -> Needs {
        let c_library = program.source.foreign.iter().any(|it| !it.defines_symbol());
        Needs { c_library, debug }
    }
}

/// What a link makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    /// A program to run.
    Executable,
    /// A shared library, for C to call.
    Shared,
}

/// Links, and returns the bytes of the result.
pub fn link(
    object: &[u8],
    (target, product): (Target, Product),
    needs: Needs,
    linking: &Linking,
) -> Result<Vec<u8>, Error> {
    let runtime = target.runtime().ok_or(Error::NoRuntime(target))?;
    let is_executable = product == Product::Executable;
    let is_alone = linking.files.is_empty() && linking.libraries.is_empty();
    let c_library = needs.c_library || !(is_executable && is_alone);
    let sealed = c_library.then(|| seal(object, runtime, is_executable));
    let sealed = sealed.transpose()?;
    let own = match &sealed {
        Some(sealed) => vec![("program.o", &sealed[..])],
        None => vec![
            ("start.o", runtime.start),
            ("program.o", object),
            ("runtime.a", runtime.library),
        ],
    };
    let (folder, mut inputs) = (tempfile::tempdir().map_err(Error::Io)?, Vec::new());
    for (name, bytes) in own {
        fs::write(folder.path().join(name), bytes).map_err(Error::Io)?;
        inputs.push(name.into());
    }
    inputs.extend(linking.arguments().map_err(Error::Io)?);
    let job = Job {
        folder: folder.path(),
        inputs,
        needs: Needs { c_library, ..needs },
        product,
    };
    // A dynamic executable for another machine could not run here, even under an emulator.
    let prefers_static = is_executable && !is_native(target);
    let mut output = job.run_any(target, linking, !c_library || prefers_static)?;
    if c_library && prefers_static && !output.status.success() {
        output = job.run_any(target, linking, false)?;
    }
    succeeded(output)?;
    fs::read(folder.path().join(OUTPUT)).map_err(|_| Error::Link("it wrote no executable".into()))
}

/// What a tool has printed, or else why it has failed.
fn succeeded(output: Output) -> Result<Vec<u8>, Error> {
    match String::from_utf8_lossy(&output.stderr).trim_end() {
        _ if output.status.success() => Ok(output.stdout),
        "" => Err(Error::Link(output.status.to_string())),
        message => Err(Error::Link(message.into())),
    }
}

fn cannot_run(tool: &Path, error: &io::Error) -> Error {
    Error::NoLinker(format!("cannot run {}: {error}", tool.display()))
}

fn is_c(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "c")
}

fn name_of(tool: &Path) -> &str {
    (tool.file_name().and_then(OsStr::to_str)).unwrap_or_default()
}

/// Whether a tool is the driver of a compiler, such as `cc`, `g++-12` or `x86_64-linux-gnu-gcc`.
fn is_compiler(tool: &Path) -> bool {
    let is_driver = |part: &str| part.ends_with("cc") || part.ends_with("++");
    name_of(tool).contains("clang") || name_of(tool).split('-').any(is_driver)
}

impl Linking {
    fn arguments(&self) -> io::Result<Vec<OsString>> {
        let joined = |flag: &str, value: &OsStr| [OsStr::new(flag), value].join(OsStr::new(""));
        let mut arguments = Vec::new();
        for file in &self.files {
            let path = path::absolute(file)?.into();
            match is_c(file) {
                // The driver for C++ would take it for that language.
                true => arguments.extend(["-xc".into(), path, "-xnone".into()]),
                false => arguments.push(path),
            }
        }
        for folder in &self.folders {
            arguments.push(joined("-L", path::absolute(folder)?.as_os_str()));
        }
        let named = self.libraries.iter().filter(|name| !name.is_empty());
        arguments.extend(named.map(|name| joined("-l", name)));
        Ok(arguments)
    }
}

/// Succeeds if [`link`] would find a linker for a program that needs no C library.
pub(crate) fn find_linker(target: Target) -> Result<(), Error> {
    let starts = |linker: PathBuf| Command::new(linker).arg("--version").output().is_ok();
    let found = linkers(target).any(starts);
    found
        .then_some(())
        .ok_or_else(|| none_installed(target, false))
}

fn none_installed(target: Target, c_library: bool) -> Error {
    let wanted = match c_library {
        true => format!(
            "a program that calls C is linked by a C compiler; install {}",
            c_compiler(target).display()
        ),
        false => "install lld".into(),
    };
    Error::NoLinker(format!("{wanted}, or name one with --linker"))
}

fn is_native(target: Target) -> bool {
    Target::host().is_ok_and(|host| host == target)
}

/// The `rust-lld` of the toolchain that built Sheer, that of today's, `ld.lld`, and then GNU's tools.
fn linkers(target: Target) -> impl Iterator<Item = PathBuf> {
    let built_with = std::iter::once(env!("SHEER_RUST_LLD").into());
    let todays = std::iter::once_with(toolchain_linker).flatten();
    let gnu = if is_native(target) {
        "ld".into()
    } else {
        format!("{target}-gnu-ld").into()
    };
    built_with
        .chain(todays)
        .chain(["ld.lld".into(), c_compiler(target), gnu])
}

fn c_compiler(target: Target) -> PathBuf {
    if is_native(target) {
        "cc".into()
    } else {
        format!("{target}-gnu-gcc").into()
    }
}

fn toolchain_linker() -> Option<PathBuf> {
    let answer = Command::new("rustc")
        .args(["--print", "target-libdir"])
        .output()
        .ok()?;
    Some(Path::new(str::from_utf8(&answer.stdout).ok()?.trim()).with_file_name("bin/rust-lld"))
}

struct Job<'a> {
    folder: &'a Path,
    inputs: Vec<OsString>,
    needs: Needs,
    product: Product,
}

impl Job<'_> {
    fn run_any(&self, target: Target, linking: &Linking, is_static: bool) -> Result<Output, Error> {
        let run = |linker: PathBuf| self.run(&linker, is_static).ok();
        let output = match &linking.linker {
            Some(linker) => {
                let output = self.run(linker, is_static);
                return output.map_err(|error| cannot_run(linker, &error));
            }
            None if self.needs.c_library => run(c_compiler(target)),
            None => linkers(target).find_map(run),
        };
        output.ok_or_else(|| none_installed(target, self.needs.c_library))
    }

    fn run(&self, linker: &Path, is_static: bool) -> io::Result<Output> {
        let (name, is_compiler) = (name_of(linker), is_compiler(linker));
        // A relative path would be looked up from the temporary folder.
        let has_folder = linker.components().count() > 1;
        let mut command = Command::new(if has_folder {
            path::absolute(linker)?
        } else {
            linker.into()
        });
        command.args(match name {
            "rust-lld" | "lld" => &["-flavor", "gnu"][..],
            _ if is_compiler && !self.needs.c_library => &["-nostdlib", "-no-pie"],
            _ => &[],
        });
        let prefix = if is_compiler { "-Wl," } else { "" };
        command.args(["--gc-sections", "--build-id"].map(|option| format!("{prefix}{option}")));
        if self.product == Product::Shared {
            command.args(["-shared", "-fPIC"]);
        }
        command.args((!self.needs.debug).then(|| format!("{prefix}--strip-debug")));
        command
            .args(is_static.then_some("-static"))
            .args(["-o", OUTPUT]);
        command
            .args(&self.inputs)
            .args(self.needs.c_library.then_some("-lm"));
        command.current_dir(self.folder).output()
    }
}
