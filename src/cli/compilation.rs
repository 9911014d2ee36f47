//! What `run` and `build` share: their options, and the way from files to bytes.

use std::path::{Path, PathBuf};

use clap::Args;
use sheer::core::Checked;
use sheer::source::Diagnostic;
use sheer::{DebugInfo, Frontend, Options, Stage, Target};

use crate::input::Input;
use crate::interrupt::Deferral;
use crate::linking::{LinkInputs, is_linked};
use crate::progress::Progress;
use crate::report::Status;

#[derive(Args)]
pub struct Compilation {
    #[command(flatten)]
    input: Input,
    /// 0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=3))]
    level: u8,
    /// Describe the code for debuggers and profilers, and say where a failure was raised
    #[arg(short = 'g')]
    debug: bool,
    #[command(flatten)]
    link_inputs: LinkInputs,
    /// Show how long each phase took
    #[arg(long)]
    timings: bool,
}

/// A checked program, ready to be compiled.
pub struct Job<'a> {
    checked: Checked,
    options: Options<'a>,
    progress: &'a mut Progress,
    deferral: Option<Deferral>,
    /// The files that were read or will be linked, as their paths were spelled.
    pub inputs: Vec<PathBuf>,
}

impl Compilation {
    /// The last source file.
    pub fn main_file(&self) -> &Path {
        let files = &self.input.files;
        files
            .iter()
            .rfind(|file| !is_linked(file))
            .unwrap_or(&files[0])
    }

    /// The first file or option that is for the linker.
    pub fn first_link_input(&self) -> Option<String> {
        let file = self.input.files.iter().find(|file| is_linked(file));
        let option = || self.link_inputs.first_option().map(String::from);
        file.map(|file| file.display().to_string()).or_else(option)
    }

    /// Checks the program, and lets `work` compile it.
    pub fn run<T>(
        &self,
        target: Option<Target>,
        work: impl FnOnce(&mut Job) -> Result<T, Diagnostic>,
    ) -> Result<T, Status> {
        let (mut frontend, mut progress) = (Frontend::default(), Progress::new());
        let (input, linking) = self.link_inputs.split(&self.input);
        let folder = std::env::current_dir()
            .unwrap_or_default()
            .display()
            .to_string();
        progress.enter("checking");
        let result = input.load(&mut frontend, |checked, frontend| {
            let mut options = Options::default();
            (options.target, options.optimise) = (target, self.level > 0);
            options.debug = self.debug.then_some(DebugInfo {
                sources: &frontend.sources,
                folder: &folder,
            });
            options.linking.clone_from(&linking);
            work(&mut Job {
                checked,
                options,
                progress: &mut progress,
                deferral: None,
                inputs: [
                    &frontend.paths[..],
                    &linking.files,
                    &self.link_inputs.found_libraries(),
                ]
                .concat(),
            })
        });
        progress.finish();
        input.report(&frontend);
        if self.timings {
            progress.print_timings();
        }
        result
    }
}

impl Job<'_> {
    pub fn compile(&mut self, stage: Stage) -> Result<Vec<u8>, Diagnostic> {
        sheer::compile_with_progress(&self.checked, stage, &self.options, |phase| {
            self.progress.enter(phase);
            if phase == "linking" {
                self.deferral.get_or_insert_with(Deferral::new);
            }
        })
    }

    /// Counts the headers that its C files read among its inputs.
    pub fn add_included_files(&mut self) -> Result<(), Diagnostic> {
        let target = self.options.target.map_or_else(Target::host, Ok);
        let files = target.and_then(|it| sheer_codegen::included_files(it, &self.options.linking));
        (self.inputs).extend(files.map_err(|error| Diagnostic::error(error.to_string()))?);
        Ok(())
    }

    /// Replaces a file in one step. After an interrupt it leaves the earlier one.
    pub fn write(&mut self, path: &Path, contents: &[u8], mode: u32) -> Result<(), Diagnostic> {
        if self
            .deferral
            .get_or_insert_with(Deferral::new)
            .is_interrupted()
        {
            return Ok(());
        }
        sheer::write_atomically(path, contents, mode).map_err(|error| {
            Diagnostic::error(format!(
                "cannot write {}: {}",
                path.display(),
                sheer::reason(&error)
            ))
        })
    }
}
