//! The items of `sheer` itself.

use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::ValueEnum;
use sheer::core::Checked;
use sheer::core::eval::Host;
use sheer::source::{Diagnostic, Sources};
use sheer::{
    Checking, DebugInfo, Frontend, Language, Linking, Options, ProcessHost, Refused, Stage, Target,
    compile,
};

fn the_checking() {
    implements! { Checking: Clone + Copy + Debug + Default + Send + Sync }
    let _: fn(Checking) -> bool = |it| it.signature;
    let _: fn(Checking) -> bool = |it| it.alone;
    let _: fn(Checking) -> bool = |it| it.all_warnings;
    let _: fn(Checking) -> u64 = |it| it.subtyping_limit;
}

fn the_debug_info<'a>() {
    implements! { DebugInfo<'static>: Clone + Copy + Debug + Send + Sync }
    let _ = |sources: &'a Sources, folder: &'a str| DebugInfo { sources, folder };
}

fn the_frontend() {
    implements! { Frontend: Debug + Default + Send + Sync }
    let _: fn(Frontend) -> Sources = |it| it.sources;
    let _: fn(Frontend) -> Vec<Diagnostic> = |it| it.diagnostics;
    let _: fn(Frontend) -> Checking = |it| it.options;
    let _: fn(Frontend) -> String = |it| it.signature;
    let _: fn(Frontend) -> Vec<PathBuf> = |it| it.paths;
    let _: fn(&mut Frontend, &[PathBuf]) -> Result<Checked, Refused> = Frontend::check;
}

fn the_language() {
    implements! { Language: Clone + Copy + Debug + Eq + PartialEq + Send + Sync }
    variants! { Language: Core R1ml OneMl Translucent Lazy }
    let _: fn(&Path) -> Option<Language> = Language::of;
}

fn the_linking() {
    implements! { Linking: Clone + Debug + Default + Send + Sync }
    let _: fn(Linking) -> Option<PathBuf> = |it| it.linker;
    let _: fn(Linking) -> Vec<PathBuf> = |it| it.files;
    let _: fn(Linking) -> Vec<OsString> = |it| it.libraries;
    let _: fn(Linking) -> Vec<PathBuf> = |it| it.folders;
}

fn the_options<'a>() {
    implements! { Options<'static>: Clone + Debug + Default + Send + Sync }
    let _: fn(Options<'a>) -> Option<Target> = |it| it.target;
    let _: fn(Options<'a>) -> bool = |it| it.optimise;
    let _: fn(Options<'a>) -> Option<DebugInfo<'a>> = |it| it.debug;
    let _: fn(Options<'a>) -> Linking = |it| it.linking;
}

fn the_process_host() {
    implements! { ProcessHost: Host }
    let _: fn(Vec<OsString>) -> ProcessHost = ProcessHost::new;
    fn silent_of(arguments: Vec<OsString>, input: impl BufRead + 'static) -> ProcessHost {
        ProcessHost::silent(arguments, input)
    }
}

fn the_refused() {
    implements! { Refused: Clone + Copy + Debug + Send + Sync }
    let _: Refused = Refused;
}

fn the_stage() {
    implements! { Stage: Clone + Copy + Debug + Eq + PartialEq + Send + Sync + ValueEnum }
    variants! { Stage:
        Core SystemF FZip Erased Optimised Closures Clif Asm Obj Exe Lib Header
    }
}

fn the_target() {
    implements! { Target: Clone + Copy + Debug + Display + Eq + FromStr + PartialEq + Send + Sync }
    variants! { Target: X86_64Linux Aarch64Linux }
    let _: [Target; 2] = Target::ALL;
    let _: fn() -> Result<Target, _> = Target::host;
    let _: fn(Target) -> bool = Target::has_runtime;
    let _: fn(Target) -> Result<(), _> = Target::can_link;
}

fn free_items<'a>() {
    let _: fn(&Checked, Stage, &Options<'a>) -> Result<Vec<u8>, Diagnostic> = compile;
}
