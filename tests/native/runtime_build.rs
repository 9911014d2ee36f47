//! The runtime's build script, run on a stand-in for the runtime and under a hostile configuration.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::project::{Project, succeed};

const CONFIGURATION: &str = r#"
source.crates-io.replace-with = "vendored"
source.vendored.directory = "vendor"
build.build-dir = "shared"
profile.release = { panic = "unwind", debug-assertions = true, package."*".debug-assertions = true }
"#;

const CHECK: &str =
    "#![no_std]\n#[cfg(any(debug_assertions, panic = \"unwind\"))] compile_error!(\"profile\");";

fn write(project: &Project, name: &str, text: &str) {
    fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
    fs::write(project.path(name), text).unwrap();
}

fn vendor(project: &Project, name: &str, version: &str, source: &str) {
    let manifest = format!("package = {{ name = {name:?}, version = {version:?} }}");
    let files = [
        ("Cargo.toml", &manifest[..]),
        ("src/lib.rs", source),
        (".cargo-checksum.json", r#"{"files": {}}"#),
    ];
    for (file, text) in files {
        write(project, &format!("vendor/{name}-{version}/{file}"), text);
    }
}

#[test]
fn the_nested_cargo_keeps_to_the_lock_file_and_ignores_the_users_profile() {
    let project = Project::core("");
    let cargo = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(arguments)
            .env("CARGO_HOME", project.path("home"));
        succeed(cargo.current_dir(project.path("runtime")))
    };
    write(&project, "home/config.toml", CONFIGURATION);
    let handler = "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";
    write(&project, "runtime/src/lib.rs", &[CHECK, handler].concat());
    for object in ["start.rs", "hosted/mod.rs"] {
        write(&project, &format!("runtime/src/{object}"), "#![no_std]");
    }
    let manifest = "package.name = 'sheer-runtime'\ndependencies = { dashu-int = '*', libm = '*' }";
    write(&project, "runtime/Cargo.toml", manifest);
    vendor(&project, "dashu-int", "0.6.99", CHECK);
    vendor(&project, "libm", "0.2.98", CHECK);
    cargo(&["generate-lockfile", "--offline"]);
    vendor(
        &project,
        "libm",
        "0.2.99",
        "compile_error!(\"not the locked version\");",
    );

    let rustc = Path::new(env!("CARGO")).with_file_name("rustc");
    let mut compile = Command::new(&rustc);
    compile.args(["--edition=2024", "runtime/build.rs", "-o"]);
    succeed(
        compile
            .arg(project.path("script"))
            .current_dir(env!("CARGO_MANIFEST_DIR")),
    );
    fs::create_dir(project.path("out")).unwrap();
    let mut script = Command::new(project.path("script"));
    let folders = [
        ("CARGO_HOME", "home"),
        ("CARGO_MANIFEST_DIR", "runtime"),
        ("OUT_DIR", "out"),
    ];
    script.envs(folders.map(|(name, folder)| (name, project.path(folder))));
    script.env("CARGO", env!("CARGO")).env("RUSTC", rustc);
    succeed(
        script
            .env_remove("SHEER_RUNTIME_RUSTC")
            .current_dir(project.path("runtime")),
    );
    let library = project.path(&format!("out/{}-runtime.a", std::env::consts::ARCH));
    assert!(fs::metadata(library).unwrap().len() > 0 && !project.path("shared").exists());
}
