//! The runtime as built for each target, ready to be handed to a linker.

/// The link inputs. Every program needs the library, and either `start` or `hosted`.
#[derive(Clone, Copy)]
pub struct Runtime {
    /// The static library with the collector and I/O.
    pub library: &'static [u8],
    /// The object with `_start` and the `mem*` functions, which a C library would otherwise supply.
    pub start: &'static [u8],
    /// The object that joins the runtime to a C library.
    pub hosted: &'static [u8],
    /// The `main` of an executable that has a C library.
    pub main: &'static [u8],
}

macro_rules! embed {
    ($arch:literal) => {{
        static LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/", $arch, "-runtime.a"));
        (!LIBRARY.is_empty()).then_some(Runtime {
            library: LIBRARY,
            start: include_bytes!(concat!(env!("OUT_DIR"), "/", $arch, "-start.o")),
            hosted: include_bytes!(concat!(env!("OUT_DIR"), "/", $arch, "-hosted.o")),
            main: include_bytes!(concat!(env!("OUT_DIR"), "/", $arch, "-main.o")),
        })
    }};
}

/// The runtime for x86-64 Linux, if its Rust standard library was there when Sheer was built.
pub fn x86_64() -> Option<Runtime> {
    embed!("x86_64")
}

/// The runtime for aarch64 Linux, if its Rust standard library was there when Sheer was built.
pub fn aarch64() -> Option<Runtime> {
    embed!("aarch64")
}
