//! The library's source, which is part of the compiler.

macro_rules! files {
    ($($path:literal)*) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

const FILES: &[(&str, &str)] = files! {
    "prelude.r1ml"
    "array.r1ml"
    "buffer.r1ml"
    "bytes.r1ml"
    "char.r1ml"
    "file.r1ml"
    "float.r1ml"
    "folder.r1ml"
    "format.r1ml"
    "forms.r1ml"
    "int.r1ml"
    "integer.r1ml"
    "io.r1ml"
    "list.r1ml"
    "machine.r1ml"
    "map.r1ml"
    "opt.r1ml"
    "path.r1ml"
    "process.r1ml"
    "queue.r1ml"
    "random.r1ml"
    "result.r1ml"
    "set.r1ml"
    "show.r1ml"
    "sys.r1ml"
    "table.r1ml"
    "text.r1ml"
    "time.r1ml"
    "tree.r1ml"
    "utf8.r1ml"
    "vector.r1ml"
    "1ml/prelude.r1ml"
    "1ml/primitives.r1ml"
};

/// The path and the text of a file of the library.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    FILES.iter().copied().find(|file| file.0 == path)
}

/// Whether the first edition's prelude lacks this name. A program of that edition may have it from an
/// `include` that is not yet elaborated.
pub fn is_recent(name: &str) -> bool {
    matches!(
        name,
        "show"
            | "Format"
            | "File"
            | "Folder"
            | "Path"
            | "Process"
            | "Time"
            | "Random"
            | "Integer"
            | "Utf8"
            | "Queue"
            | "Vector"
            | "Result"
            | "MACHINE"
            | "Int8"
            | "Int16"
            | "Int32"
            | "Int64"
            | "Word8"
            | "Word16"
            | "Word32"
            | "Word64"
    )
}
