//! The compilers: how to find each one, and how to build a program with it.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;

/// The file that every build writes, in its working folder.
pub const EXECUTABLE: &str = "program";

/// A benchmark's baseline is the first of the peers that reads one of its files.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Compiler {
    Sheer,
    Ocaml,
    Polyml,
    Ghc,
    Gcc,
}

impl Compiler {
    pub const ALL: [Compiler; 5] = [
        Compiler::Sheer,
        Compiler::Ocaml,
        Compiler::Polyml,
        Compiler::Ghc,
        Compiler::Gcc,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Compiler::Sheer => "Sheer",
            Compiler::Ocaml => "OCaml",
            Compiler::Polyml => "Poly/ML",
            Compiler::Ghc => "GHC",
            Compiler::Gcc => "GCC",
        }
    }

    pub fn reads(self, source: &Path) -> bool {
        let extension = source.extension().unwrap_or_default();
        match self {
            Compiler::Sheer => sheer::Language::of(source).is_some(),
            Compiler::Ocaml => extension == "ml",
            Compiler::Polyml => extension == "sml",
            Compiler::Ghc => extension == "hs",
            Compiler::Gcc => extension == "c",
        }
    }

    pub fn installation(self) -> &'static str {
        match self {
            Compiler::Sheer => "cargo build",
            Compiler::Ocaml => {
                "`opam switch create 5.3.0`, or `micromamba create -p DIR -c conda-forge \
                 ocaml=5.3` and then pass `--ocaml-prefix DIR`"
            }
            Compiler::Polyml => "`apt-get install polyml libpolyml-dev`",
            Compiler::Ghc => "`apt-get install ghc`",
            Compiler::Gcc => "`apt-get install gcc`",
        }
    }
}

/// An installed compiler.
pub struct Toolchain {
    pub compiler: Compiler,
    pub version: String,
    /// What precedes `-o program FILE`.
    pub flags: Vec<&'static str>,
    program: PathBuf,
    environment: Vec<(&'static str, OsString)>,
}

impl Toolchain {
    /// Looks in `prefix/bin` if there is a prefix, and otherwise on `PATH`.
    pub fn find(compiler: Compiler, prefix: Option<&Path>) -> Result<Toolchain> {
        let (program, flags) = match compiler {
            Compiler::Sheer => (env!("CARGO_BIN_EXE_sheer"), vec!["build"]),
            Compiler::Ocaml => ("ocamlopt", vec!["-inline", "200"]),
            Compiler::Polyml => ("polyc", vec![]),
            Compiler::Ghc => ("ghc", vec!["-O2", "-v0"]),
            // For the processors that Sheer's code runs on.
            Compiler::Gcc if cfg!(target_arch = "x86_64") => {
                ("gcc", vec!["-O3", "-march=x86-64-v2"])
            }
            Compiler::Gcc => ("gcc", vec!["-O3", "-ffp-contract=off"]),
        };
        let mut toolchain = Toolchain {
            compiler,
            version: String::new(),
            flags,
            program: program.into(),
            environment: Vec::new(),
        };
        if let Some(prefix) = prefix {
            toolchain.activate(&std::path::absolute(prefix)?)?;
        }
        toolchain.identify()?;
        Ok(toolchain)
    }

    /// Does for OCaml what `micromamba run` does, without adding a wrapper to its build time.
    fn activate(&mut self, prefix: &Path) -> Result<()> {
        let programs = prefix.join("bin");
        self.program = programs.join(&self.program);
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths(std::iter::once(programs).chain(env::split_paths(&inherited)))?;
        self.environment = vec![
            ("PATH", path),
            ("OCAMLLIB", prefix.join("lib/ocaml").into()),
            ("CONDA_PREFIX", prefix.into()),
        ];
        Ok(())
    }

    /// Asks the compiler for its version, and adds the flags that depend on it.
    fn identify(&mut self) -> Result<()> {
        let second_word = |text: &str| text.split(' ').nth(1).unwrap_or_default().to_owned();
        match self.compiler {
            Compiler::Sheer => {
                self.version = second_word(&answer(self.command().arg("--version"))?);
                if cfg!(debug_assertions) {
                    self.version += " (debug build)";
                }
            }
            Compiler::Ocaml => {
                self.version = answer(self.command().arg("-version"))?;
                if answer(self.command().args(["-config-var", "flambda"]))? == "true" {
                    self.version += "+flambda";
                    self.flags.push("-O3");
                }
            }
            Compiler::Ghc => self.version = answer(self.command().arg("--numeric-version"))?,
            Compiler::Gcc => self.version = answer(self.command().arg("-dumpfullversion"))?,
            Compiler::Polyml => {
                self.version = second_word(&answer(Command::new("poly").arg("-v"))?)
            }
        }
        Ok(())
    }

    /// Builds [`EXECUTABLE`] from a file in the working folder.
    pub fn build(&self, file: &str) -> Command {
        let mut command = self.command();
        command.args(&self.flags).args(["-o", EXECUTABLE, file]);
        command
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.envs(self.environment.iter().cloned());
        command
    }
}

fn answer(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    match command.output() {
        Ok(output) if output.status.success() => {
            Ok(String::from_utf8_lossy(&output.stdout).trim().into())
        }
        Ok(output) => Err(format!("{program} ended with {}", output.status).into()),
        Err(error) => Err(format!("cannot run {program}: {}", sheer::reason(&error)).into()),
    }
}
