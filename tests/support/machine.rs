//! Running executables for a target: directly, or under qemu.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use sheer::Target;

/// A way to run one target's executables.
#[derive(Clone)]
pub struct Machine {
    pub target: Target,
    emulator: Option<String>,
}

impl Machine {
    /// Says so if a target cannot be run here.
    pub fn find(target: Target) -> Option<Machine> {
        let processor = target.to_string().replace("-linux", "");
        let native = Target::host().is_ok_and(|host| host == target);
        let emulator = (!native).then(|| format!("qemu-{processor}"));
        if !target.has_runtime() {
            skip(&format!("the Rust standard library for {target}"));
            return None;
        }
        emulator
            .as_deref()
            .is_none_or(installed)
            .then_some(Machine { target, emulator })
    }

    pub fn command(&self, executable: &Path) -> Command {
        let Some(emulator) = &self.emulator else {
            return Command::new(executable);
        };
        let mut command = Command::new(emulator);
        command.arg(executable);
        command
    }
}

/// Says so if a program is missing.
pub fn installed(program: &str) -> bool {
    let found = Command::new(program).arg("--version").output().is_ok();
    if !found {
        skip(program);
    }
    found
}

/// With `CI` or `SHEER_TEST_ALL_TARGETS` set, this fails.
fn skip(missing: &str) {
    let is_set = |name| std::env::var_os(name).is_some();
    assert!(
        !is_set("CI") && !is_set("SHEER_TEST_ALL_TARGETS"),
        "{missing} is not installed"
    );
    // Unlike `eprintln!`, this is not captured by the test runner.
    _ = writeln!(
        std::io::stderr(),
        "skipped the tests that need {missing}; scripts/test installs it"
    );
}
