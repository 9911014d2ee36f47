//! Measuring one process, together with any that it waits for.
//!
//! # Why there is a launcher
//!
//! Linux carries a process's peak memory across `exec`, so a program that this one spawned would be
//! charged for this one's peak too. Instead a fresh copy of this executable, which has touched next
//! to no memory, forks the program and reports on it, as `/usr/bin/time` does. What the fork
//! copies puts a floor of about 0.6 MB under every figure.

use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs, io, mem};

use crate::Result;

/// The first argument of a launcher.
pub const LAUNCH: &str = "--launch";

/// Where a launcher leaves its figures, in its working folder.
const USAGE_FILE: &str = "usage";

/// A program that loops is killed after this many seconds of processor time.
const PROCESSOR_LIMIT: libc::rlim_t = 1800;

#[derive(Clone, Copy)]
pub struct Usage {
    /// Seconds on a processor, in the program and in the kernel.
    pub processor: f64,
    /// Seconds from start to exit.
    pub elapsed: f64,
    /// The most bytes that were resident at once.
    pub memory: f64,
}

/// Runs `command` in `folder`, and returns its usage and standard output. It must succeed.
pub fn run(command: &Command, folder: &Path) -> Result<(Usage, String)> {
    let variables = command.get_envs();
    let output = Command::new(env::current_exe()?)
        .arg(LAUNCH)
        .arg(command.get_program())
        .args(command.get_args())
        .envs(variables.filter_map(|(name, value)| Some((name, value?))))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).trim_end().into());
    }
    let [processor, elapsed, memory] = serde_json::from_slice(&fs::read(folder.join(USAGE_FILE))?)?;
    let usage = Usage {
        processor,
        elapsed,
        memory,
    };
    Ok((usage, String::from_utf8_lossy(&output.stdout).into()))
}

/// The launcher's whole job: runs a command line and writes down what it used.
pub fn launch(command_line: &[OsString]) -> Result<()> {
    let (program, arguments) = command_line.split_first().ok_or("no program to launch")?;
    let name = program.display();
    let mut command = Command::new(program);
    command.args(arguments);
    // SAFETY: the hook makes one system call and allocates nothing. Having a hook also makes `spawn`
    // fork, so that the child does not borrow this process's pages as it would from `vfork`.
    unsafe { command.pre_exec(limit_processor_time) };
    let start = Instant::now();
    let status = (command.status()).map_err(|error| format!("cannot run {name}: {error}"))?;
    let elapsed = start.elapsed().as_secs_f64();
    if !status.success() {
        return Err(format!("{name} ended with {status}").into());
    }
    let usage = usage_of_children()?;
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let processor = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    let figures = [processor, elapsed, usage.ru_maxrss as f64 * 1024.0];
    Ok(fs::write(USAGE_FILE, serde_json::to_vec(&figures)?)?)
}

fn limit_processor_time() -> io::Result<()> {
    let limit = libc::rlimit {
        rlim_cur: PROCESSOR_LIMIT,
        rlim_max: PROCESSOR_LIMIT,
    };
    // SAFETY: `limit` outlives the call. It fails only where a lower limit is already in force.
    unsafe { libc::setrlimit(libc::RLIMIT_CPU, &limit) };
    Ok(())
}

fn usage_of_children() -> io::Result<libc::rusage> {
    // SAFETY: `rusage` holds only integers, and `getrusage` writes within it.
    unsafe {
        let mut usage = mem::zeroed();
        match libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage) {
            0 => Ok(usage),
            _ => Err(io::Error::last_os_error()),
        }
    }
}
