//! This machine's files, directories and processes, for an interpreted program.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, IsTerminal, Read, Seek, SeekFrom, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::UNIX_EPOCH;

use sheer_core::eval::{Access, Channel, Descriptor, Status, System, TerminalMode};

use super::{Patient, ProcessHost};

fn name(bytes: &[u8]) -> &OsStr {
    OsStr::from_bytes(bytes)
}

fn file(descriptor: &Descriptor) -> &File {
    descriptor.downcast_ref().expect("this host opened it")
}

impl ProcessHost {
    fn duplicate(&self, channel: &Channel) -> io::Result<OwnedFd> {
        match channel {
            Channel::File(descriptor) => file(descriptor).as_fd().try_clone_to_owned(),
            _ if self.is_silent => Ok(File::options()
                .read(true)
                .write(true)
                .open("/dev/null")?
                .into()),
            Channel::Input => io::stdin().as_fd().try_clone_to_owned(),
            Channel::Output => io::stdout().as_fd().try_clone_to_owned(),
            Channel::Errors => io::stderr().as_fd().try_clone_to_owned(),
        }
    }
}

impl System for ProcessHost {
    fn input(&mut self) -> &mut dyn BufRead {
        &mut self.input
    }

    fn open(&mut self, path: &[u8], access: Access) -> io::Result<Descriptor> {
        let mut options = File::options();
        match access {
            Access::Read => options.read(true),
            Access::Replace => options.write(true).create(true).truncate(true),
            Access::Append => options.append(true).create(true),
            Access::Update => options.read(true).write(true).create(true).truncate(false),
            Access::Create => options.read(true).write(true).create_new(true),
        };
        Ok(Box::new(options.open(name(path))?))
    }

    fn temporary(&mut self) -> io::Result<Descriptor> {
        Ok(Box::new(tempfile::tempfile()?))
    }

    fn read(&mut self, descriptor: &mut Descriptor, buffer: &mut [u8]) -> io::Result<usize> {
        Patient(file(descriptor)).read(buffer)
    }

    fn write(&mut self, descriptor: &mut Descriptor, bytes: &[u8]) -> io::Result<()> {
        Patient(file(descriptor)).write_all(bytes)
    }

    fn seek(&mut self, descriptor: &mut Descriptor, to: SeekFrom) -> io::Result<u64> {
        file(descriptor).seek(to)
    }

    fn is_terminal(&mut self, channel: &Channel) -> bool {
        self.duplicate(channel).is_ok_and(|it| it.is_terminal())
    }

    fn set_terminal(&mut self, channel: &Channel, mode: TerminalMode, on: bool) -> io::Result<()> {
        match self.is_terminal(channel) {
            true => self.terminals.set(self.duplicate(channel)?, mode, on),
            false => Ok(()),
        }
    }

    fn status(&mut self, path: &[u8]) -> io::Result<Status> {
        fs::metadata(name(path)).map(|it| Status {
            mode: it.mode(),
            size: it.size(),
            modified: it.mtime() as f64 + it.mtime_nsec() as f64 * 1e-9,
        })
    }

    fn remove_file(&mut self, path: &[u8]) -> io::Result<()> {
        fs::remove_file(name(path))
    }

    fn rename(&mut self, path: &[u8], new: &[u8]) -> io::Result<()> {
        fs::rename(name(path), name(new))
    }

    fn make_directory(&mut self, path: &[u8]) -> io::Result<()> {
        fs::create_dir(name(path))
    }

    fn remove_directory(&mut self, path: &[u8]) -> io::Result<()> {
        fs::remove_dir(name(path))
    }

    fn list_directory(&mut self, path: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        let entries = fs::read_dir(name(path))?;
        entries
            .map(|entry| Ok(entry?.file_name().into_vec()))
            .collect()
    }

    fn current_directory(&mut self) -> io::Result<Vec<u8>> {
        Ok(std::env::current_dir()?.into_os_string().into_vec())
    }

    fn change_directory(&mut self, path: &[u8]) -> io::Result<()> {
        std::env::set_current_dir(name(path))
    }

    fn run_process(&mut self, command: &[Vec<u8>], channels: [&Channel; 3]) -> io::Result<i32> {
        let [input, output, errors] = channels.map(|channel| self.duplicate(channel));
        let status = Command::new(name(&command[0]))
            .args(command[1..].iter().map(|argument| name(argument)))
            .stdin(input?)
            .stdout(output?)
            .stderr(errors?)
            .status()?;
        Ok((status.code()).unwrap_or_else(|| -status.signal().unwrap_or_default()))
    }

    fn time_of_day(&mut self) -> f64 {
        UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
    }

    fn random_seed(&mut self) -> u64 {
        RandomState::new().hash_one(())
    }
}
