//! Compiled programs and the system under them: pipes, a full disk, limits and symbols.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use object::{Object, ObjectSymbol};

use crate::machine::installed;
use crate::project::{Project, errors, succeed};
use crate::toolchain::Toolchain;

const ENDLESS: &str = "again () : () = (printLine \"y\"; again ()); do again ();";

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    Project::r1ml(ENDLESS).on_each_target(&[], |command| {
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
        assert_eq!(first.unwrap().unwrap(), "y");
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.signal(), errors(&output)),
            (Some(13), String::new())
        );
    });
}

#[test]
fn a_full_disk_is_a_failure() {
    for source in [ENDLESS, "do printLine \"short\";"] {
        Project::r1ml(source).on_each_target(&[], |command| {
            let output = command
                .stdout(File::create("/dev/full").unwrap())
                .output()
                .unwrap();
            assert_eq!(output.status.code(), Some(2));
            assert_eq!(
                errors(&output),
                "cannot write the output: No space left on device\n"
            );
        });
    }
}

/// Sockets that do not block give short reads and writes, and `EAGAIN` in between.
#[test]
fn slow_streams_lose_nothing() {
    let project = Project::r1ml("do Opt.map printLine (IO.readLine ()); do print (IO.readAll ());");
    let text: Vec<u8> = (0..3_000_000_u32)
        .map(|n| {
            if n == 100_000 {
                b'\n'
            } else {
                b'a' + (n % 23) as u8
            }
        })
        .collect();
    let echo = |command: &mut Command| {
        let [(mut input, stdin), (mut output, stdout)] =
            [(); 2].map(|()| UnixStream::pair().unwrap());
        stdin.set_nonblocking(true).unwrap();
        stdout.set_nonblocking(true).unwrap();
        let mut child = command
            .stdin(OwnedFd::from(stdin))
            .stdout(OwnedFd::from(stdout))
            .spawn()
            .unwrap();
        // The command holds the other ends, which would keep this from seeing the child stop.
        command.stdin(Stdio::null()).stdout(Stdio::null());
        text.chunks(997)
            .for_each(|chunk| input.write_all(chunk).unwrap());
        drop(input);
        let mut echoed = Vec::new();
        output.read_to_end(&mut echoed).unwrap();
        assert!(echoed == text && child.wait().unwrap().success());
    };
    project.on_each_target(&[], echo);
    echo(&mut project.sheer(&["eval", "main.r1ml"]));
    Toolchain::all().for_each(|toolchain| echo(&mut toolchain.program(&project, &["-lm"])));
}

/// The timer's handler empties the pipe, so each write that finds it full is interrupted first.
#[test]
fn a_write_that_is_interrupted_or_would_block_loses_nothing_beside_c() {
    let project = Project::sized(
        "do primitive \"void arm(bool)\" (size == 1);
         do List.iter (fun n => printLine (Int.toText n)) (List.init 100000 (fun n => n));
         do IO.flush ();
         do primitive \"void disarm(void)\" ();",
    );
    let project = project.with("slow.c", include_str!("c/slow.c"));
    let lines: String = (0..100_000).map(|n| format!("{n}\n")).collect();
    for toolchain in Toolchain::all() {
        for blocks in ["0", "1"] {
            let output = succeed(toolchain.program(&project, &["slow.c"]).arg(blocks));
            assert!(output.strip_prefix("from C\n") == Some(&lines));
        }
    }
}

/// Only C code can install a handler that interrupts a system call.
#[test]
fn a_read_that_a_signal_interrupts_is_made_again() {
    if !installed("cc") {
        return;
    }
    let project = Project::r1ml("do primitive \"void arm(void)\" (); do print (IO.readAll ());");
    let source = "#include <signal.h>\n#include <unistd.h>\n
        static int ends[2], ticks;
        static void tick(int number) { if (++ticks == 5) { write(ends[1], \"late\", 4); close(ends[1]); } }
        void arm(void) {
            pipe(ends); dup2(ends[0], 0);
            sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick}, 0);
            ualarm(2000, 2000);
        }";
    fs::write(project.path("alarm.c"), source).unwrap();
    assert_eq!(
        succeed(&mut Command::new(project.build(&["alarm.c"]))),
        "late"
    );
}

#[test]
fn memory_that_the_system_refuses_is_reported() {
    let project =
        Project::sized("do printLine (Int.toText (List.length (List.init size (fun i => [i]))));");
    let executable = project.build(&[]);
    for limit in ["20000", "300000"] {
        let mut limited = Command::new("sh");
        limited
            .args(["-c", "ulimit -v $1 && exec \"$0\" 100000000"])
            .arg(&executable);
        let output = limited.arg(limit).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(errors(&output).starts_with("out of memory: the system refused"));
    }
}

#[test]
fn pages_may_have_64_kib() {
    let project = Project::sized(
        "deep (n : int) : int = if n == 0 then 0 else Array.length (Array.make (n % 9 * 9000) n) + deep (n - 1);
         endless (n : int) : int = 1 + endless n;
         do printLine (Int.toText (deep size)); do endless 0;",
    );
    if installed("qemu-aarch64") && sheer::Target::Aarch64Linux.has_runtime() {
        let mut qemu = Command::new("qemu-aarch64");
        qemu.args(["-p", "65536"])
            .arg(project.build(&["-O0", "--target", "aarch64-linux"]));
        let output = qemu
            .arg("900")
            .env("SHEER_STACK_LIMIT", "1M")
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), "32400000\n");
        assert!(errors(&output).starts_with("stack overflow"));
    }
}

#[test]
fn a_program_runs_under_a_low_limit_on_address_space() {
    let project =
        Project::sized("do printLine (Int.toText (List.length (List.init size (fun i => [i]))));");
    let mut limited = Command::new("sh");
    limited
        .args(["-c", "ulimit -v 400000 && exec \"$0\" 1000000"])
        .arg(project.build(&[]));
    assert_eq!(succeed(&mut limited), "1000000\n");
}

/// A limit on data counts what strict overcommit does: every writable mapping, touched or not.
#[test]
fn what_is_reserved_makes_way_for_what_is_needed() {
    let array = "do print (Int.toText (Array.length (Array.make (size * 131072) 0) / 131072));";
    let malloc = "do print (Int.toText (if primitive \"void *malloc(size_t)\" (size * 1048576) == 0 then 0 else size));";
    let sources = [array, malloc].into_iter();
    for source in sources.take(if installed("cc") { 2 } else { 1 }) {
        let project = Project::sized(source);
        // The optimiser would see that only the array's length is used.
        let executable = project.build(&["-O0"]);
        for kind in ["-v", "-d"] {
            for (limit, megabytes) in [(1_500_000, 50), (1_000_000, 200), (450_000, 50)] {
                let mut limited = Command::new("sh");
                limited.args([
                    "-c",
                    &format!("ulimit {kind} {limit} && exec \"$0\" {megabytes}"),
                ]);
                assert_eq!(succeed(limited.arg(&executable)), megabytes.to_string());
            }
        }
    }
}

#[test]
fn a_stack_that_has_made_way_is_still_guarded() {
    let project = Project::r1ml(
        "kept = Bytes.make 250000000; endless (n : int) : int = Bytes.length kept + endless n; do endless 0;",
    );
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -v 400000 && exec \"$0\""]);
    let output = limited.arg(project.build(&["-O0"])).output().unwrap();
    assert!(
        errors(&output).starts_with("stack overflow"),
        "{}",
        errors(&output)
    );
}

#[test]
fn a_setting_that_is_not_a_size_is_named() {
    let project = Project::core("do #print_int 1");
    let mut command = Command::new(project.build(&[]));
    let output = command.env("SHEER_STACK_LIMIT", "lots").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(errors(&output).starts_with("SHEER_STACK_LIMIT is \"lots\""));
}

#[test]
fn symbols_are_named_after_the_source_and_cannot_clash_with_the_runtime() {
    let project = Project::r1ml(
        "memcpy (n : int) : int = n + 1; sheer_main (n : int) : int = memcpy n; (<*>) (a : int, b : int) = a * b;
         do printLine (Int.toText (sheer_main 2 <*> 5));",
    );
    let executable = project.build(&["-O0"]);
    assert_eq!(succeed(&mut Command::new(&executable)), "15\n");
    let bytes = fs::read(executable).unwrap();
    let file = object::File::parse(&*bytes).unwrap();
    let names: Vec<&str> = file
        .symbols()
        .map(|symbol| symbol.name().unwrap())
        .collect();
    for name in ["memcpy.1", "sheer_main.1", "$3C$2A$3E.1"] {
        assert!(names.contains(&name), "{name}");
    }
}

#[test]
fn builds_repeat_byte_for_byte_and_hold_only_what_is_used() {
    let source = include_str!("../cases/r1ml/applicative-set.r1ml");
    let [first, second, small] = [source, source, "do printLine \"hello\";"]
        .map(|source| fs::read(Project::r1ml(source).build(&[])).unwrap());
    assert!(first == second);
    assert!(small.len() < 40_000, "{} bytes", small.len());
}

#[test]
fn a_file_whose_name_is_not_utf8_can_be_appended_to() {
    let source = "import System.Environment\n\
                  main = getArgs >>= \\[path] -> appendFile path (path ++ \"\\n\")";
    let (project, name) = (
        Project::new("main.hs", source),
        OsStr::from_bytes(b"caf\xE9.txt"),
    );
    project.on_each_target(&[], |command| {
        fs::write(project.path("").join(name), b"\xE9\n").unwrap();
        succeed(command.current_dir(project.path("")).arg(name));
        let contents = fs::read(project.path("").join(name)).unwrap();
        assert_eq!(contents, b"\xE9\ncaf\xE9.txt\n");
    });
}
