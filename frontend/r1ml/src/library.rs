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
    "float.r1ml"
    "int.r1ml"
    "io.r1ml"
    "list.r1ml"
    "map.r1ml"
    "opt.r1ml"
    "set.r1ml"
    "sys.r1ml"
    "table.r1ml"
    "text.r1ml"
    "tree.r1ml"
    "1ml/prelude.r1ml"
    "1ml/primitives.r1ml"
};

/// The path and the text of a file of the library.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    FILES.iter().copied().find(|file| file.0 == path)
}
