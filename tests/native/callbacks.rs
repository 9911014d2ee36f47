//! Closures that C calls.

use std::process::Command;

use crate::machine::installed;
use crate::project::{Project, Run, errors, succeed};
use crate::toolchain::Toolchain;

fn with_helpers(source: &str) -> Project {
    Project::r1ml(source).with("callbacks.c", include_str!("c/callbacks.c"))
}

#[test]
fn callbacks_nest_collect_and_raise() {
    let project = with_helpers(include_str!("c/callbacks.r1ml"));
    let expected = "aeeiilnsttx\nnested 20150\nstopped 3 1.5\nsteps 4\ncaught 97\ncounter 400\n\
                    thread 403\npointers 3123750\naddress 4\nlent1 given2.5-70 Bytes\n\
                    farewell aeeiilnsttx\n";
    for toolchain in Toolchain::all() {
        for flags in [&["-O1"][..], &["-g", "-O0"]] {
            let mut program = toolchain.program(&project, &[flags, &["callbacks.c"]].concat());
            assert_eq!(succeed(&mut program), expected);
            assert_eq!(succeed(program.env("SHEER_GC_STRESS", "1")), expected);
        }
    }
}

#[test]
fn haskell_wraps_functions_and_calls_pointers() {
    let project = Project::new("main.hs", include_str!("c/Callbacks.hs"));
    let expected = "[6,7,1,5,8,2,4,3]\nno order\n18446744073709551614\nunflagged\nunflagged\n\
                    (1.0,2,1)\nclose: failed (Bad file descriptor)\nTrue\n";
    for toolchain in Toolchain::all() {
        let flags: &[_] = match toolchain.is_native() {
            true => &["-O1"],
            false => &["-g", "-O0", "--int-bits", "64"],
        };
        let mut program = toolchain.program(&project, flags);
        program.envs([("SHEER_GC_STRESS", "1"), ("SHEER_GC_VERIFY", "1")]);
        assert_eq!(succeed(&mut program), expected);
    }
    for (import, cause) in [
        ("\"wrapper\" f :: IO () -> IO Int", "`f -> IO (FunPtr f)`"),
        ("\"dynamic\" f :: Int -> Int", "`FunPtr f -> f`"),
        ("\"&free\" f :: Int", "a `Ptr` or a `FunPtr`"),
    ] {
        let project = Project::new(
            "main.hs",
            &format!("foreign import ccall {import}\nmain = return ()"),
        );
        let output = project.sheer(&["check", "main.hs"]).output().unwrap();
        assert!(errors(&output).contains(cause), "{}", errors(&output));
    }
}

#[test]
fn what_a_call_was_lent_is_freed_afterwards() {
    let source = "again (n : int) : () = if n == 0 then () else (
          primitive \"void qsort(void * as Bytes, size_t, size_t, int (*)(void *, void *))\"
            (Bytes.make 1000) 2 500 (fun _ _ => n);
          again (n - primitive \"int atoi(const char *)\" \"1\"));
        do again size;";
    if installed("cc") {
        let project = Project::sized(source);
        let mut program = Command::new(project.build(&[]));
        let run = Run::of(program.arg("200000").env("SHEER_GC_VERIFY", "1"));
        assert!(run.count("major_collections") > 5 && run.count("max_live_bytes") < 10_000);
    }
}

#[test]
fn a_callback_that_is_misused_is_named() {
    let project = with_helpers(
        "handler = primitive \"export void (*)(void)\" (fun () => fail \"late\");
         release = primitive \"void sheer_release(void *)\";
         do match List.length Sys.args with
           | 0 => (primitive \"void keep(void (*)(void))\" ignore; primitive \"void fire(void)\" ())
           | 1 => (primitive \"void keep(void *)\" handler; primitive \"leaf void fire(void)\" ())
           | 2 => (release handler; release handler)
           | 3 => release 64
           | n => (ignore (primitive \"int atexit(void *)\" handler);
                   if n == 5 then primitive \"void exit(int)\" 0 else ())
         end;",
    );
    for toolchain in Toolchain::all() {
        let mut program = toolchain.program(&project, &["callbacks.c"]);
        for cause in [
            "a callback that has been released",
            "from a function declared as a leaf",
            "or has been released",
            "cannot release 0x40: it is not a callback",
            "uncaught exception: Fail \"late\"",
            "uncaught exception: Fail \"late\"",
        ] {
            let output = program.output().unwrap();
            assert!(errors(&output).contains(cause), "{}", errors(&output));
            assert_eq!(output.status.code(), Some(2));
            program.arg("next");
        }
    }
}

#[test]
fn an_exception_of_a_callback_keeps_its_printer() {
    let project = with_helpers(
        "exception E (list int) bool;
         handler = primitive \"export void (*)(void)\" (fun () => raise (E [1] true));
         do match List.length Sys.args with
           | 0 => (primitive \"void keep(void *)\" handler; primitive \"void fire(void)\" ())
           | n => (ignore (primitive \"int atexit(void *)\" handler);
                   if n == 2 then primitive \"void exit(int)\" 0 else ())
         end;",
    );
    for toolchain in Toolchain::all() {
        let mut program = toolchain.program(&project, &["callbacks.c"]);
        for _ in 0..3 {
            let output = program.env("SHEER_GC_STRESS", "1").output().unwrap();
            assert_eq!(errors(&output), "uncaught exception: E [1] true\n");
            assert_eq!(output.status.code(), Some(2));
            program.arg("next");
        }
    }
}

/// Without a callback or an export, a call of C is a bare call and bytes stay in the nursery.
#[test]
fn only_a_program_that_c_can_call_pays_for_that() {
    let listing = |prefix: &str, callback: &str| {
        let project = Project::r1ml(&format!(
            "do primitive \"{prefix}void bzero(char *, size_t)\" (Bytes.make 8) 8; {callback}"
        ));
        succeed(&mut project.sheer(&["build", "main.r1ml", "--emit", "optimised"]))
    };
    let callback = "do primitive \"export void (*)(void)\" ignore";
    for (prefix, callback, pays) in [
        ("", "", false),
        ("leaf ", callback, false),
        ("", callback, true),
    ] {
        let listing = listing(prefix, callback);
        assert_eq!(listing.contains("pinned_bytes"), pays, "{listing}");
        assert_eq!(listing.contains("has_postponed"), pays, "{listing}");
    }
}
