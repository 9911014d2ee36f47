//! Builds the runtime for every target whose Rust standard library is installed.
//!
//! A target that the main compiler lacks is tried with `SHEER_RUNTIME_RUSTC`, if that is set.
//! One that neither has gets empty files, and the link step then says what to install.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGETS: [(&str, &str); 2] = [("x86_64", "x86-64-v2"), ("aarch64", "generic")];

/// The name of each small object, which is also its `--cfg`, and its source.
const OBJECTS: [(&str, &str); 3] = [
    ("start", "src/start.rs"),
    ("hosted", "src/hosted/mod.rs"),
    ("main", "src/hosted/mod.rs"),
];

/// What only a whole profile can set. On the command line it overrides the user's configuration.
const PROFILE: [&str; 2] = ["panic='abort'", "lto=true"];

const FLAGS: [&str; 8] = [
    "-Copt-level=3",
    "-Ccodegen-units=1",
    "-Cdebuginfo=0",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=off",
    "-Cstrip=debuginfo",
    "-Cforce-unwind-tables=yes",
    "-Crelocation-model=pie",
];

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(main)");
    println!("cargo::rerun-if-env-changed=SHEER_RUNTIME_RUSTC");
    if env::var_os("CARGO_FEATURE_STANDALONE").is_some() {
        return;
    }
    let out = path_from_cargo("OUT_DIR");
    for (arch, cpu) in TARGETS {
        let triple = format!("{arch}-unknown-linux-gnu");
        let library = out.join(format!("{arch}-runtime.a"));
        let object = |name| out.join(format!("{arch}-{name}.o"));
        if let Some(rustc) = compiler_for(&triple) {
            let build = Build { rustc, triple, cpu };
            build.library(&out, &library);
            for (name, source) in OBJECTS {
                build.object(name, source, &object(name));
            }
        } else {
            for file in OBJECTS
                .map(|(name, _)| object(name))
                .into_iter()
                .chain([library])
            {
                fs::write(file, []).expect("OUT_DIR is writable");
            }
        }
    }
}

fn path_from_cargo(variable: &str) -> PathBuf {
    env::var_os(variable).expect("cargo sets it").into()
}

fn compiler_for(triple: &str) -> Option<OsString> {
    let compilers = ["RUSTC", "SHEER_RUNTIME_RUSTC"].map(env::var_os);
    let mut compilers = compilers.into_iter().flatten();
    compilers.find(|rustc| has_standard_library(rustc, triple))
}

fn has_standard_library(rustc: &OsString, triple: &str) -> bool {
    let query = ["--print", "target-libdir", "--target", triple];
    let Ok(answer) = Command::new(rustc).args(query).output() else {
        return false;
    };
    let folder = PathBuf::from(String::from_utf8_lossy(&answer.stdout).trim());
    // `rustup target add` rewrites this list, and the next build then picks the target up.
    let components = folder.ancestors().nth(2).map(|up| up.join("components"));
    if let Some(components) = components.filter(|file| file.exists()) {
        println!("cargo::rerun-if-changed={}", components.display());
    }
    folder.is_dir()
}

struct Build {
    rustc: OsString,
    triple: String,
    cpu: &'static str,
}

impl Build {
    /// They come last, so they also override what a profile says of any one package.
    fn flags(&self) -> Vec<String> {
        let sources = path_from_cargo("CARGO_MANIFEST_DIR");
        let own = [
            format!("-Ctarget-cpu={}", self.cpu),
            format!("--remap-path-prefix={}=runtime", sources.display()),
        ];
        FLAGS.map(String::from).into_iter().chain(own).collect()
    }

    /// Builds this crate again, as a static library, from a manifest of its own.
    fn library(&self, out: &Path, library: &Path) {
        let sources = path_from_cargo("CARGO_MANIFEST_DIR");
        let folder = out.join(&self.triple);
        fs::create_dir_all(&folder).expect("OUT_DIR is writable");
        let manifest = standalone_manifest(&sources);
        fs::write(folder.join("Cargo.toml"), manifest).expect("OUT_DIR is writable");
        self.pin_versions(&sources, &folder);
        run(self.cargo("build", &folder).arg("--release"));
        let built = folder.join(&self.triple).join("release/libsheer_runtime.a");
        fs::copy(built, library).expect("cargo built the library");
    }

    /// Has the runtime compute with the same crates as the interpreter: those of the lock file. A
    /// build that ignores that file has fetched the newest instead, and so the runtime takes those.
    fn pin_versions(&self, sources: &Path, folder: &Path) {
        let copy = folder.join("Cargo.lock");
        let mut places = sources.ancestors().map(|up| up.join("Cargo.lock"));
        if let Some(lock) = places.find(|lock| lock.exists()) {
            println!("cargo::rerun-if-changed={}", lock.display());
            let versions = fs::read(lock).expect("the lock file can be read");
            fs::write(&copy, versions).expect("OUT_DIR is writable");
            let fetched = self.cargo("fetch", folder).output();
            if !fetched.is_ok_and(|it| it.status.success()) {
                fs::remove_file(copy).expect("OUT_DIR is writable");
            }
        }
    }

    /// How Sheer itself is built, or the user's other projects are, must not change the programs that
    /// it makes. Of Cargo's configuration, only where crates come from still counts.
    fn cargo(&self, command: &str, folder: &Path) -> Command {
        let mut cargo = Command::new(path_from_cargo("CARGO"));
        for (name, _) in
            env::vars_os().filter(|var| var.0.as_encoded_bytes().starts_with(b"CARGO_PROFILE_"))
        {
            cargo.env_remove(name);
        }
        cargo
            .args([command, "--offline", "--target", &self.triple])
            .arg("--manifest-path")
            .arg(folder.join("Cargo.toml"))
            .args(PROFILE.map(|setting| format!("--config=profile.release.{setting}")))
            .envs([
                ("CARGO_TARGET_DIR", folder),
                ("CARGO_BUILD_BUILD_DIR", folder),
            ])
            .envs([("CARGO_INCREMENTAL", "0"), ("RUSTC_WORKSPACE_WRAPPER", "")])
            .env("RUSTC", &self.rustc)
            .env("CARGO_ENCODED_RUSTFLAGS", self.flags().join("\x1f"));
        cargo
    }

    fn object(&self, name: &str, source: &str, object: &Path) {
        run(Command::new(&self.rustc)
            .arg(path_from_cargo("CARGO_MANIFEST_DIR").join(source))
            .args(["--cfg", name])
            .args(["--edition=2024", "--crate-type=lib", "--emit=obj"])
            .args(self.flags())
            .args(["-Copt-level=2", "-Cpanic=abort", "--target", &self.triple])
            // Unlike the library, `hosted` refers to data of the C library's.
            .args((name == "hosted").then_some("-Crelocation-model=pic"))
            .arg("-o")
            .arg(object));
    }
}

fn standalone_manifest(sources: &Path) -> String {
    let root = sources.join("src/lib.rs");
    format!(
        r#"
package = {{ name = "sheer-runtime", edition = "2024" }}
lib = {{ path = {root:?}, crate-type = ["staticlib"] }}
features = {{ default = ["standalone"], standalone = [] }}
dependencies = {{ dashu-int = {{ version = "0.6.5", default-features = false }}, libm = "0.2" }}
workspace = {{}}
"#
    )
}

fn run(command: &mut Command) {
    let status = command.status().expect("the Rust toolchain can be run");
    assert!(status.success(), "could not build the runtime: {command:?}");
}
