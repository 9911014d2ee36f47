//! The C compiler of each target, and what tests do with one.

use std::process::Command;

use sheer::Target;

use crate::machine::{Machine, installed};
use crate::project::{Project, succeed};

pub struct Toolchain {
    pub machine: Machine,
    pub gcc: String,
}

impl Toolchain {
    /// One for each machine that there is a C compiler for.
    pub fn all() -> impl Iterator<Item = Toolchain> {
        let machines = Target::ALL.into_iter().filter_map(Machine::find);
        let toolchains = machines.map(|machine| Toolchain {
            gcc: format!("{}-gnu-gcc", machine.target),
            machine,
        });
        toolchains.filter(|toolchain| installed(&toolchain.gcc))
    }

    pub fn is_native(&self) -> bool {
        Target::host().is_ok_and(|host| host == self.machine.target)
    }

    pub fn target(&self) -> String {
        self.machine.target.to_string()
    }

    /// A command that runs the project, built with these flags.
    pub fn program(&self, project: &Project, flags: &[&str]) -> Command {
        let target = self.target();
        (self.machine).command(&project.build(&[flags, &["--target", &target]].concat()))
    }

    /// Runs `sheer build --lib`.
    pub fn library(&self, project: &Project, arguments: &[&str]) {
        let mut build = project.sheer(&["build", "--lib", "--target", &self.target()]);
        succeed(build.args(arguments));
    }

    pub fn compile(&self, project: &Project, arguments: &[&str]) {
        let mut gcc = Command::new(&self.gcc);
        gcc.args(["-Wall", "-Werror", "-Wl,--fatal-warnings"]);
        succeed(gcc.args(arguments).current_dir(project.path("")));
    }

    /// A command that runs a C program, which may use the shared libraries in the project.
    pub fn client(&self, project: &Project, arguments: &[&str]) -> Command {
        self.compile(project, &[arguments, &["-o", "client"]].concat());
        let mut client = self.machine.command(&project.path("client"));
        client.env("QEMU_LD_PREFIX", format!("/usr/{}-gnu", self.target()));
        client.env("LD_LIBRARY_PATH", project.path(""));
        client
    }
}
