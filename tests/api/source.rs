//! `sheer::source`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Index, Range};

use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::ReservedValue;
use sheer::source::{
    BadEscape, Diagnostic, File, Label, Location, Name, Names, Severity, SourceFile, Sources, Span,
    escape, near_miss, reason, unescape, with_stack,
};

fn the_bad_escape() {
    implements! { BadEscape: Clone + Debug + Eq + PartialEq + Send + Sync }
    let _ = |range: Range<usize>| BadEscape { range };
    let _: fn(&BadEscape, Span) -> Diagnostic = BadEscape::diagnostic;
}

fn the_diagnostic() {
    implements! { Diagnostic: Clone + Debug + Eq + PartialEq + Send + Sync }
    let _ = |severity: Severity,
             title: String,
             labels: Vec<Label>,
             notes: Vec<String>,
             hints: Vec<String>| Diagnostic {
        severity,
        title,
        labels,
        notes,
        hints,
    };
    let _: fn(Diagnostic, Span) -> Diagnostic = Diagnostic::at;
    let _: fn(&Diagnostic) -> Span = Diagnostic::span;
    let _: fn(&Diagnostic, &Sources) -> String = Diagnostic::render;
    let _: fn(&Diagnostic, &Sources) -> String = Diagnostic::render_in_colour;
    fn error_of(title: impl Into<String>) -> Diagnostic {
        Diagnostic::error(title)
    }
    fn warning_of(title: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(title)
    }
    fn with_label_of(this: Diagnostic, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::with_label(this, span, message)
    }
    fn with_note_of(this: Diagnostic, note: impl Into<String>) -> Diagnostic {
        Diagnostic::with_note(this, note)
    }
    fn with_hint_of(this: Diagnostic, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::with_hint(this, hint)
    }
    fn with_near_miss_of<'a>(
        this: Diagnostic,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        Diagnostic::with_near_miss(this, name, candidates)
    }
}

fn the_file() {
    implements! {
        File: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> File = File::from_u32;
    let _: fn(File) -> u32 = File::as_u32;
    let _: fn(File) -> u32 = File::as_bits;
    let _: fn(u32) -> File = File::from_bits;
    implements! { Sources: Index<File, Output = SourceFile> }
}

fn the_label() {
    implements! { Label: Clone + Debug + Eq + PartialEq + Send + Sync }
    let _ = |span: Span, message: String| Label { span, message };
}

fn the_location() {
    implements! { Location: Clone + Copy + Debug + Eq + PartialEq + Send + Sync }
    let _ = |file: File, line: usize, column: usize| Location { file, line, column };
}

fn the_name() {
    implements! {
        Name: Clone + Copy + Debug + Display + EntityRef + Eq + Hash + Ord + PartialEq +
            PartialOrd + ReservedValue + Send + Sync
    }
    let _: fn(u32) -> Name = Name::from_u32;
    let _: fn(Name) -> u32 = Name::as_u32;
    let _: fn(Name) -> u32 = Name::as_bits;
    let _: fn(u32) -> Name = Name::from_bits;
    implements! { Names: Index<Name, Output = str> }
}

fn the_names() {
    implements! { Names: Clone + Debug + Default + Index<Name, Output = str> + Send + Sync }
    let _: fn() -> Names = Names::new;
    let _: fn(&mut Names, &str) -> Name = Names::intern;
    let _: fn(&Names, &str) -> Option<Name> = Names::get;
}

fn the_severity() {
    implements! { Severity: Clone + Copy + Debug + Eq + PartialEq + Send + Sync }
    variants! { Severity: Error Warning }
}

fn the_source_file<'a>() {
    implements! { SourceFile: Clone + Debug + Send + Sync }
    let _: fn(&'a SourceFile) -> &'a str = SourceFile::name;
    let _: fn(&'a SourceFile) -> &'a str = SourceFile::text;
    let _: fn(&SourceFile, Range<usize>) -> Span = SourceFile::span;
    let _: fn(&SourceFile, Span) -> Range<usize> = SourceFile::range;
}

fn the_sources<'a>() {
    implements! {
        Sources: Clone + Debug + Default + Index<File, Output = SourceFile> + Send + Sync
    }
    let _: fn() -> Sources = Sources::new;
    let _: fn(&mut Sources, &str, &[u8]) -> Result<File, Diagnostic> = Sources::add;
    let _: fn(&Sources, Span) -> Option<File> = Sources::file_of;
    let _: fn(&'a Sources, Span) -> &'a str = Sources::text;
    let _: fn(&Sources, Span) -> Option<(File, usize)> = Sources::line_of;
    let _: fn(&Sources, Span) -> Option<Location> = Sources::locate;
}

fn the_span() {
    implements! {
        Span: Clone + Copy + Debug + Default + Eq + Hash + Ord + PartialEq + PartialOrd + Send +
            Sync
    }
    let _ = |start: u32, end: u32| Span { start, end };
    let _: Span = Span::NONE;
    let _: fn(Span, Span) -> Span = Span::to;
}

fn free_items() {
    let _: fn(&[u8], char) -> String = escape;
    let _: fn(&std::io::Error) -> String = reason;
    let _: fn(&str) -> Result<Vec<u8>, BadEscape> = unescape;
    fn near_miss_of<'a>(
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        near_miss(name, candidates)
    }
    fn with_stack_of<R>(work: impl FnOnce() -> R) -> R {
        with_stack(work)
    }
}
