//! What a command is given for the linker.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;
use sheer::Linking;

use crate::input::Input;

/// The extensions of the files that go to the linker.
const LINKED: [&str; 4] = ["o", "a", "so", "c"];

#[derive(Args)]
pub struct LinkInputs {
    /// Link with this C library; .o, .a, .so and .c files may stand among the sources
    #[arg(short = 'l', value_name = "NAME")]
    libraries: Vec<OsString>,
    /// Look for C libraries in this folder
    #[arg(short = 'L', value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// Link with this program, instead of the first of rust-lld, ld.lld and cc
    #[arg(long, value_name = "PROGRAM")]
    linker: Option<PathBuf>,
}

impl LinkInputs {
    /// The sources among the files of `input`, and how to link with the others.
    pub fn split(&self, input: &Input) -> (Input, Linking) {
        let (mut sources, mut linking) = (input.clone(), Linking::default());
        linking.files = sources.files.extract_if(.., |it| is_linked(it)).collect();
        linking.linker.clone_from(&self.linker);
        linking.libraries.clone_from(&self.libraries);
        linking.folders.clone_from(&self.folders);
        (sources, linking)
    }

    pub fn first_option(&self) -> Option<&'static str> {
        let given = [
            (!self.libraries.is_empty(), "what -l names"),
            (!self.folders.is_empty(), "what -L finds"),
            (self.linker.is_some(), "what --linker would link"),
        ];
        given.into_iter().find(|it| it.0).map(|it| it.1)
    }

    /// The files in the `-L` folders that an `-l` names.
    pub fn found_libraries(&self) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for name in &self.libraries {
            for suffix in [".a", ".so"] {
                let file = OsString::from_iter(["lib".as_ref(), name.as_os_str(), suffix.as_ref()]);
                found.extend(self.folders.iter().map(|folder| folder.join(&file)));
            }
        }
        found.retain(|path| path.exists());
        found
    }
}

pub fn is_linked(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| LINKED.iter().any(|known| extension == *known))
}
