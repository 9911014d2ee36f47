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
    /// Says so if a target cannot be run here. With `CI` or `SHEER_TEST_ALL_TARGETS` set, that fails.
    pub fn find(target: Target) -> Option<Machine> {
        let processor = target.to_string().replace("-linux", "");
        let native = Target::host().is_ok_and(|host| host == target);
        let emulator = (!native).then(|| format!("qemu-{processor}"));
        let missing = match &emulator {
            _ if !target.has_runtime() => "its Rust standard library",
            Some(qemu) if Command::new(qemu).arg("--version").output().is_err() => qemu,
            _ => return Some(Machine { target, emulator }),
        };
        let required = ["CI", "SHEER_TEST_ALL_TARGETS"]
            .iter()
            .any(|name| std::env::var_os(name).is_some());
        assert!(
            !required,
            "cannot test {target}: {missing} is not installed"
        );
        // Unlike `eprintln!`, this is not captured by the test runner.
        _ = writeln!(
            std::io::stderr(),
            "skipped {target}: {missing} is not installed; scripts/test installs it"
        );
        None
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
