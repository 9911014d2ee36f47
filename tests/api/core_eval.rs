//! `sheer::core::eval`.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::sync::atomic::AtomicBool;

use sheer::core::eval::{
    Ending, Host, Limits, MemoryHost, Outcome, Session, Steps, View, literal, run, run_for,
};
use sheer::core::{Checked, Literal, Operand, Program};

fn the_ending() {
    implements! { Ending: Debug + Send + Sync }
    let _: fn(i64) -> Ending = Ending::Exit;
    let _: fn(Vec<u8>) -> Ending = Ending::Failure;
    let _: fn(std::io::Error) -> Ending = Ending::Output;
}

fn the_host() {
    let _: Option<&dyn Host> = None;
    struct Minimal;
    impl Host for Minimal {
        fn print(&mut self, _: &[u8]) -> std::io::Result<()> {
            unreachable!()
        }
        fn flush(&mut self) -> std::io::Result<()> {
            unreachable!()
        }
        fn print_error(&mut self, _: &[u8]) {
            unreachable!()
        }
        fn read_line(&mut self) -> std::io::Result<Vec<u8>> {
            unreachable!()
        }
        fn read_all(&mut self) -> std::io::Result<Vec<u8>> {
            unreachable!()
        }
        fn read_file(&mut self, _: &[u8]) -> Result<Vec<u8>, String> {
            unreachable!()
        }
        fn write_file(&mut self, _: &[u8], _: &[u8]) -> Result<(), String> {
            unreachable!()
        }
        fn arguments(&self) -> &[Vec<u8>] {
            unreachable!()
        }
        fn variable(&self, _: &[u8]) -> Option<Vec<u8>> {
            unreachable!()
        }
        fn clock(&mut self) -> f64 {
            unreachable!()
        }
    }
}

fn the_limits() {
    implements! { Limits: Clone + Copy + Debug + Default + Send + Sync }
    let _ = |stack: usize, heap: usize| Limits { stack, heap };
}

fn the_memory_host() {
    implements! { MemoryHost: Clone + Debug + Default + Host + Send + Sync }
    let _ = |input: VecDeque<u8>,
             output: Vec<u8>,
             errors: Vec<u8>,
             arguments: Vec<Vec<u8>>,
             files: _| MemoryHost {
        input,
        output,
        errors,
        arguments,
        files,
    };
}

fn the_outcome() {
    implements! { Outcome: Debug + Send + Sync }
    let _ = |ending: Ending, steps: Steps| Outcome { ending, steps };
}

fn the_session<'a>() {
    implements! { Session: Default + Send + Sync }
    let _: fn(&Session) -> Program = Session::foundation;
    let _: fn(
        &mut Session,
        Checked,
        usize,
        &mut dyn Host,
        Limits,
        &AtomicBool,
    ) -> Result<(), Ending> = Session::run;
    let _: fn(&'a Session, usize) -> View<'a> = Session::slot;
}

fn the_steps() {
    implements! { Steps: Clone + Copy + Debug + Default + Eq + PartialEq + Send + Sync }
    let _ = |total: u64, erased: u64| Steps { total, erased };
}

fn the_view<'a>() {
    implements! { View<'static>: Clone + Copy + Send + Sync }
    let _: fn(View<'a>) -> i64 = View::number;
    let _: fn(View<'a>) -> f64 = View::float;
    let _: fn(View<'a>) -> &'a [u8] = View::bytes;
    let _: fn(View<'a>) -> Vec<u8> = View::exception;
    let _: fn(View<'a>) -> usize = View::length;
    let _: fn(View<'a>, usize) -> View<'a> = View::part;
}

fn free_items() {
    let _: fn(&Checked, Operand, &mut dyn Host) -> Result<Option<Literal>, Ending> = literal;
    let _: fn(&Checked, &mut dyn Host, Limits) -> Outcome = run;
    let _: fn(&Checked, &mut dyn Host, Limits, u64) -> Outcome = run_for;
}
