//! The machines that Sheer compiles for.

use crate::Error;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use sheer_runtime::embedded::{self, Runtime};
use std::fmt;
use std::str::FromStr;
use target_lexicon::{Aarch64Architecture, Architecture, Environment, OperatingSystem, Triple};

/// A processor and an operating system.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Target {
    /// Linux on x86-64 with SSE 4.2 and POPCNT (x86-64-v2).
    X86_64Linux,
    /// Linux on aarch64.
    Aarch64Linux,
}

impl Target {
    /// Every target.
    pub const ALL: [Self; 2] = [Self::X86_64Linux, Self::Aarch64Linux];

    /// The machine that Sheer runs on, if it can compile for that.
    pub fn host() -> Result<Self, Error> {
        let host = Triple::host();
        Self::of(&host).ok_or_else(|| Error::UnknownTarget(host.to_string()))
    }

    /// Whether this build of Sheer can make executables for it, and not only object files.
    pub fn has_runtime(self) -> bool {
        self.runtime().is_some()
    }

    /// Says why no executable can be made for it here, if that is so.
    pub fn can_link(self) -> Result<(), Error> {
        self.runtime().ok_or(Error::NoRuntime(self))?;
        crate::link::find_linker(self)
    }

    /// Executables need no C library, so it does not matter which one a triple names.
    fn of(triple: &Triple) -> Option<Self> {
        use Environment::{Gnu, Musl, Unknown};
        match (
            triple.architecture,
            triple.operating_system,
            triple.environment,
        ) {
            (Architecture::X86_64, OperatingSystem::Linux, Gnu | Musl | Unknown) => {
                Some(Self::X86_64Linux)
            }
            (
                Architecture::Aarch64(Aarch64Architecture::Aarch64),
                OperatingSystem::Linux,
                Gnu | Musl | Unknown,
            ) => Some(Self::Aarch64Linux),
            _ => None,
        }
    }

    fn processor(self) -> &'static str {
        match self {
            Self::X86_64Linux => "x86_64",
            Self::Aarch64Linux => "aarch64",
        }
    }

    pub(crate) fn is_char_signed(self) -> bool {
        self == Self::X86_64Linux
    }

    pub(crate) fn triple(self) -> String {
        format!("{}-unknown-linux-gnu", self.processor())
    }

    pub(crate) fn runtime(self) -> Option<Runtime> {
        match self {
            Self::X86_64Linux => embedded::x86_64(),
            Self::Aarch64Linux => embedded::aarch64(),
        }
    }

    /// Cranelift's back end. Its settings never depend on the host, so builds repeat anywhere.
    pub(crate) fn isa(self, optimise: bool) -> Result<OwnedTargetIsa, Error> {
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", if optimise { "speed" } else { "none" }),
            (
                "enable_verifier",
                if cfg!(debug_assertions) {
                    "true"
                } else {
                    "false"
                },
            ),
            ("enable_pinned_reg", "true"),
            ("preserve_frame_pointers", "true"),
            ("unwind_info", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("probestack_size_log2", "16"),
            ("log2_min_function_alignment", "4"),
        ] {
            flags.set(name, value).map_err(Error::backend)?;
        }
        let mut isa = isa::lookup_by_name(&self.triple()).map_err(Error::backend)?;
        if self == Self::X86_64Linux {
            isa.enable("x86-64-v2").map_err(Error::backend)?;
        }
        isa.finish(settings::Flags::new(flags))
            .map_err(Error::backend)
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let short = Self::ALL
            .into_iter()
            .find(|target| target.to_string() == name);
        let target = short.or_else(|| Self::of(&name.parse().ok()?));
        target.ok_or_else(|| Error::UnknownTarget(name.into()))
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{}-linux", self.processor()))
    }
}
