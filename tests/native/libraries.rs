//! Libraries for C: archives and shared objects, alone and together.

use std::fs;
use std::process::Command;

use object::read::archive::ArchiveFile;
use object::{Object, ObjectSymbol};

use crate::machine::installed;
use crate::project::{Project, errors, succeed};
use crate::toolchain::Toolchain;

/// A library whose function `name` allocates, and raises an exception at zero.
fn summing(name: &str) -> String {
    format!(
        "do primitive \"export long {name}(long)\" (fun n =>
           if n == 0 then fail \"{name}\" else List.foldRight (fun a b => a + b) (List.init n (fun i => i)) 0);"
    )
}

#[test]
fn c_calls_a_library_whose_collector_runs_and_whose_exceptions_stay_inside() {
    let project = Project::new("store.r1ml", include_str!("c/store.r1ml"))
        .with("client.c", include_str!("c/client.c"));
    for toolchain in Toolchain::all() {
        for (level, size, stress) in [("-O1", 1_000_000_u64, "0"), ("-O0", 500, "1")] {
            toolchain.library(&project, &["store.r1ml", level]);
            let linkage = match toolchain.is_native() {
                true => "-pie",
                false => "-static",
            };
            let mut client =
                toolchain.client(&project, &["-O2", linkage, "client.c", "-L.", "-lstore"]);
            let (keys, total) = (size / 100, size * (size - 1) / 2);
            let expected = format!(
                "{} {} 2.5\nchurning\n{total}\nname 2\nnull Missing -5\nQUIET please 1 -2.50 1\n\
                 churning\ninside 4950 Missing -6\n1\n",
                keys + 2,
                keys * (keys + 1) / 2
            );
            client.arg(size.to_string()).env("SHEER_GC_STRESS", stress);
            assert_eq!(succeed(&mut client), expected);
        }
    }
}

#[test]
fn a_library_must_export_something() {
    let project = Project::r1ml("x = primitive \"export void (*)(void)\" ignore");
    let output = project
        .sheer(&["build", "--lib", "main.r1ml"])
        .output()
        .unwrap();
    assert!(errors(&output).contains("exports nothing"));
    assert_eq!(project.files(), ["main.r1ml"]);
}

#[test]
fn the_last_definition_of_an_export_holds_and_one_without_any_raises() {
    let define = |n| format!("do primitive \"export int f(FILE *)\" (fun _ => {n});");
    let never = "do if List.length Sys.args > 0 then primitive \"export int g(void)\" (fun () => 3) else ();";
    let client = "#include \"main.h\"\n\
        int main(void) { printf(\"%d \", f(stdout)); printf(\"%d \", g()); puts(sheer_exception()); }";
    let project = Project::r1ml(&[&define(1), &define(2), never].concat()).with("client.c", client);
    for toolchain in Toolchain::all() {
        toolchain.library(&project, &["main.r1ml"]);
        let mut client = toolchain.client(&project, &["-static", "client.c", "libmain.a"]);
        assert_eq!(succeed(&mut client), "2 0 Undefined\n");
    }
}

#[test]
fn an_exception_is_described_by_the_types_of_its_fields() {
    let source = "exception E (list int) bool;
        do primitive \"export int f(int)\" (fun n => if n == 0 then fail \"zero\" else raise (E [n, n] true));";
    let client = "#include \"main.h\"\n\
        int main(void) { for (int n = 0; n < 2; n++) { printf(\"%d \", f(n)); puts(sheer_exception()); } }";
    let project = Project::r1ml(source).with("client.c", client);
    for toolchain in Toolchain::all() {
        toolchain.library(&project, &["main.r1ml"]);
        let mut client = toolchain.client(&project, &["-static", "client.c", "libmain.a"]);
        let output = succeed(client.env("SHEER_GC_STRESS", "1"));
        assert_eq!(output, "0 Fail \"zero\"\n0 E [1, 1] true\n");
    }
}

#[test]
fn an_archive_defines_only_its_interface() {
    let client = "#include <errno.h>\n#include <math.h>\n#include \"main.h\"\n\
        int main(int count, char **_) { double root = sqrt(-count); printf(\"%d %ld\", root != root && errno == EDOM, sum(3)); }";
    let project = Project::r1ml(&summing("sum")).with("client.c", client);
    for toolchain in Toolchain::all() {
        toolchain.library(&project, &["main.r1ml"]);
        let (bytes, mut names) = (fs::read(project.path("libmain.a")).unwrap(), Vec::new());
        for member in ArchiveFile::parse(&*bytes).unwrap().members() {
            let file = object::File::parse(member.unwrap().data(&*bytes).unwrap()).unwrap();
            let defined = file
                .symbols()
                .filter(|it| it.is_global() && !it.is_undefined());
            names.extend(defined.map(|symbol| symbol.name().unwrap()));
        }
        names.sort_unstable();
        assert_eq!(names, ["sheer_exception", "sheer_last_exception", "sum"]);
        let mut client = toolchain.client(&project, &["client.c", "libmain.a", "-lm"]);
        assert_eq!(succeed(&mut client), "1 3");
    }
}

#[test]
fn two_libraries_run_on_two_threads_as_archives_or_shared() {
    let project = Project::new("left.r1ml", &summing("left"))
        .with("right.r1ml", &summing("right"))
        .with("client.c", include_str!("c/two.c"));
    for toolchain in Toolchain::all() {
        toolchain.library(&project, &["left.r1ml"]);
        toolchain.library(&project, &["right.r1ml", "-g"]);
        toolchain.library(&project, &["left.r1ml", "--shared"]);
        let whole = [
            "-Wl,--whole-archive",
            "libright.a",
            "-Wl,--no-whole-archive",
        ];
        let shared = ["-shared", "-fPIC", "-Wl,-z,text", "-o", "libright.so"];
        toolchain.compile(&project, &[&shared[..], &whole].concat());
        for libraries in [["libleft.a", "libright.a"], ["libleft.so", "libright.so"]] {
            let mut client = toolchain.client(&project, &[&["client.c"], &libraries[..]].concat());
            let expected = "999900000 Fail \"left\"\n999900000 Fail \"right\"\n1\n";
            assert_eq!(succeed(&mut client), expected);
        }
    }
}

#[test]
fn a_shared_library_holds_c_and_finishes_its_files_when_it_is_unloaded() {
    let source = "do primitive \"export void note(const char *path, int (*)(int))\" (fun path f =>
        primitive \"stream_write\" (primitive \"stream_open\" path 1) (Int.toText (f (primitive \"int seven(void)\" ()))));";
    let client = "#include <dlfcn.h>\n#include <stdlib.h>\n\
        static int twice(int n) { return 2 * n; }
        int main(int count, char **path) {
            void *library = dlopen(\"libnotes.so\", RTLD_NOW);
            ((void (*)(char *, int (*)(int)))dlsym(library, \"note\"))(path[1], twice);
            _Exit(dlclose(library));
        }";
    let project = (Project::r1ml(source).with("client.c", client)).with(
        "seven.c",
        "int count = 7; int seven(void) { return count; }",
    );
    for toolchain in Toolchain::all() {
        toolchain.library(&project, &["main.r1ml", "seven.c", "-o", "libnotes.so"]);
        assert!(project.path("notes.h").exists());
        succeed(
            toolchain
                .client(&project, &["client.c"])
                .arg(project.path("note")),
        );
        assert_eq!(fs::read_to_string(project.path("note")).unwrap(), "14");
    }
}

#[test]
fn a_client_may_be_built_with_the_address_sanitiser() {
    let client = "#include \"main.h\"\nint main(void) { printf(\"%ld\", sum(1000000)); }";
    let project = Project::r1ml(&summing("sum")).with("client.c", client);
    // The sanitiser does not run under an emulator.
    for toolchain in Toolchain::all().filter(Toolchain::is_native) {
        toolchain.library(&project, &["main.r1ml"]);
        let mut client =
            toolchain.client(&project, &["-fsanitize=address", "client.c", "libmain.a"]);
        assert_eq!(
            succeed(client.env("ASAN_OPTIONS", "detect_leaks=0")),
            "499999500000"
        );
    }
}

#[test]
fn a_header_compiles_as_c_and_as_its_successor() {
    let export = |declaration| format!("do primitive \"export {declaration}\" (fun _ => 1);");
    let source = ["int f(int default)", "int g(long class)", "int delete(int)"].map(export);
    let project = Project::r1ml(&source.concat()).with("keyword.r1ml", &export("int switch(int)"));
    succeed(&mut project.sheer(&["build", "--lib", "main.r1ml"]));
    for (compiler, call) in [("gcc", "delete(f(g(1)))"), ("g++", "f(g(1))")] {
        let client = format!("#include \"main.h\"\nint main(void) {{ return {call}; }}");
        fs::write(project.path("client.c"), client).unwrap();
        if installed(compiler) {
            let mut check = Command::new(compiler);
            succeed(
                check
                    .args(["-Werror", "-fsyntax-only"])
                    .arg(project.path("client.c")),
            );
        }
    }
    let output = (project.sheer(&["build", "--lib", "keyword.r1ml"]).output()).unwrap();
    assert!(errors(&output).contains("`switch` is reserved in C"));
    assert!(!project.path("keyword.h").exists());
}
