//! Where the compiler is: a line on a terminal once a build is slow, and `--timings` at its end.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::report::complain;

/// How long a build stays silent.
const PATIENCE: Duration = Duration::from_millis(1500);
const REFRESH: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Progress {
    /// Each phase, and when it started.
    phases: Vec<(&'static str, Instant)>,
    line: Option<(Sender<&'static str>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new() -> Progress {
        let (sender, receiver) = mpsc::channel();
        let (start, mut phase) = (Instant::now(), "");
        let draw = move || {
            while let news @ (Ok(_) | Err(RecvTimeoutError::Timeout)) =
                receiver.recv_timeout(REFRESH)
            {
                phase = news.unwrap_or(phase);
                if start.elapsed() >= PATIENCE {
                    _ = write!(
                        io::stderr(),
                        "{CLEAR_LINE}{phase}... {} s",
                        start.elapsed().as_secs()
                    );
                }
            }
            if start.elapsed() >= PATIENCE {
                _ = write!(io::stderr(), "{CLEAR_LINE}");
            }
        };
        let draws = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        Progress {
            phases: Vec::new(),
            line: draws.then(|| (sender, thread::spawn(draw))),
        }
    }

    pub fn enter(&mut self, phase: &'static str) {
        self.phases.push((phase, Instant::now()));
        self.line.iter().for_each(|line| _ = line.0.send(phase));
    }

    /// Clears the line, so that messages can follow.
    pub fn finish(&mut self) {
        if let Some((sender, drawer)) = self.line.take() {
            drop(sender);
            _ = drawer.join();
        }
    }

    pub fn print_timings(&self) {
        let (now, mut total) = (Instant::now(), Duration::ZERO);
        let print = |name: &str, time: Duration| {
            complain(format!("{name:20}{:9.1} ms", time.as_secs_f64() * 1e3))
        };
        let ends = self.phases.iter().skip(1).map(|phase| phase.1).chain([now]);
        for (&(name, start), end) in self.phases.iter().zip(ends) {
            print(name, end - start);
            total += end - start;
        }
        print("total", total);
    }
}
