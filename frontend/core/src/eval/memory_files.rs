//! The files and directories of a [`MemoryHost`].
//!
//! A directory exists if some path starts with its name and a slash, and an empty one is kept as
//! just that. An open file is a path and a position, so it follows no renaming.

use std::io::{self, BufRead, SeekFrom};

use super::MemoryHost;
use super::system::{Access, Channel, Descriptor, Errno, Status, System, TerminalMode};

/// The most bytes in a file, since a hole takes memory here.
const LARGEST: usize = 1 << 32;

#[derive(Default)]
struct OpenFile {
    path: Option<Vec<u8>>,
    /// The contents, if it has no path.
    own: Vec<u8>,
    position: usize,
    appends: bool,
}

/// What the paths inside a directory start with.
fn prefix(directory: &[u8]) -> Vec<u8> {
    match directory.strip_suffix(b"/").unwrap_or(directory) {
        b"." => Vec::new(),
        name => [name, b"/"].concat(),
    }
}

impl MemoryHost {
    fn paths_from(&self, prefix: &[u8]) -> Vec<Vec<u8>> {
        let paths = self.files.keys().filter(|path| path.starts_with(prefix));
        paths.cloned().collect()
    }

    fn is_directory(&self, path: &[u8]) -> bool {
        matches!(path, b"." | b"/") || !self.paths_from(&prefix(path)).is_empty()
    }

    fn require_directory(&self, path: &[u8]) -> Result<(), Errno> {
        match (self.is_directory(path), self.files.contains_key(path)) {
            (true, _) => Ok(()),
            (false, true) => Err(Errno::NotDirectory),
            (false, false) => Err(Errno::Missing),
        }
    }

    fn require_parent(&self, path: &[u8]) -> Result<(), Errno> {
        match path.iter().rposition(|&byte| byte == b'/') {
            Some(slash @ 1..) => self.require_directory(&path[..slash]),
            _ => Ok(()),
        }
    }

    /// An open file's contents, and its position.
    fn contents<'a>(&'a mut self, file: &'a mut Descriptor) -> (&'a mut Vec<u8>, &'a mut usize) {
        let file: &mut OpenFile = file.downcast_mut().expect("this host opened it");
        let named = file.path.as_ref().and_then(|path| self.files.get_mut(path));
        let contents = named.unwrap_or(&mut file.own);
        if file.appends {
            file.position = contents.len();
        }
        (contents, &mut file.position)
    }
}

impl System for MemoryHost {
    fn input(&mut self) -> &mut dyn BufRead {
        &mut self.input
    }

    fn open(&mut self, path: &[u8], access: Access) -> io::Result<Descriptor> {
        self.require_parent(path)?;
        match (access, self.files.contains_key(path)) {
            _ if self.is_directory(path) => Err(Errno::IsDirectory)?,
            (Access::Read, false) => Err(Errno::Missing)?,
            (Access::Create, true) => Err(Errno::Exists)?,
            (Access::Replace, _) | (_, false) => _ = self.files.insert(path.to_vec(), Vec::new()),
            (_, true) => {}
        }
        Ok(Box::new(OpenFile {
            path: Some(path.to_vec()),
            appends: access == Access::Append,
            ..OpenFile::default()
        }))
    }

    fn temporary(&mut self) -> io::Result<Descriptor> {
        Ok(Box::new(OpenFile::default()))
    }

    fn read(&mut self, file: &mut Descriptor, buffer: &mut [u8]) -> io::Result<usize> {
        let (contents, position) = self.contents(file);
        let length = io::Read::read(&mut contents.get(*position..).unwrap_or_default(), buffer)?;
        *position += length;
        Ok(length)
    }

    fn write(&mut self, file: &mut Descriptor, bytes: &[u8]) -> io::Result<()> {
        let (contents, position) = self.contents(file);
        let end = Some(*position + bytes.len()).filter(|&end| end <= LARGEST);
        let end = end.ok_or(Errno::TooLarge)?;
        contents.resize(end.max(contents.len()), 0);
        contents[std::mem::replace(position, end)..end].copy_from_slice(bytes);
        Ok(())
    }

    fn seek(&mut self, file: &mut Descriptor, to: SeekFrom) -> io::Result<u64> {
        let (contents, position) = self.contents(file);
        let mut cursor = io::Cursor::new(contents);
        cursor.set_position(*position as u64);
        *position = io::Seek::seek(&mut cursor, to)? as usize;
        Ok(*position as u64)
    }

    fn is_terminal(&mut self, _: &Channel) -> bool {
        false
    }

    fn set_terminal(&mut self, _: &Channel, _: TerminalMode, _: bool) -> io::Result<()> {
        Ok(())
    }

    fn status(&mut self, path: &[u8]) -> io::Result<Status> {
        let (mode, size) = match self.files.get(path) {
            _ if self.is_directory(path) => (0o040755, 0),
            contents => (0o100644, contents.ok_or(Errno::Missing)?.len() as u64),
        };
        let modified = 0.0;
        Ok(Status {
            mode,
            size,
            modified,
        })
    }

    fn remove_file(&mut self, path: &[u8]) -> io::Result<()> {
        if self.is_directory(path) {
            return Err(Errno::IsDirectory.into());
        }
        Ok(self.files.remove(path).map(drop).ok_or(Errno::Missing)?)
    }

    fn rename(&mut self, path: &[u8], new: &[u8]) -> io::Result<()> {
        self.status(path)?;
        self.require_parent(new)?;
        let (paths, from, to) = match (self.is_directory(path), self.status(new).is_ok()) {
            _ if path == new => return Ok(()),
            (false, _) if self.is_directory(new) => return Err(Errno::IsDirectory.into()),
            (false, _) => (vec![path.to_vec()], path.len(), new.to_vec()),
            (true, _) if new.starts_with(&prefix(path)) => return Err(Errno::Invalid.into()),
            (true, is_taken) => {
                is_taken.then(|| self.remove_directory(new)).transpose()?;
                (
                    self.paths_from(&prefix(path)),
                    prefix(path).len(),
                    prefix(new),
                )
            }
        };
        for path in paths {
            let contents = self.files.remove(&path).unwrap_or_default();
            self.files.insert([&to, &path[from..]].concat(), contents);
        }
        Ok(())
    }

    fn make_directory(&mut self, path: &[u8]) -> io::Result<()> {
        if self.status(path).is_ok() {
            return Err(Errno::Exists.into());
        }
        self.require_parent(path.strip_suffix(b"/").unwrap_or(path))?;
        self.files.insert(prefix(path), Vec::new());
        Ok(())
    }

    fn remove_directory(&mut self, path: &[u8]) -> io::Result<()> {
        if !self.list_directory(path)?.is_empty() {
            return Err(Errno::NotEmpty.into());
        }
        Ok(self
            .files
            .remove(&prefix(path))
            .map(drop)
            .ok_or(Errno::Invalid)?)
    }

    fn list_directory(&mut self, path: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        self.require_directory(path)?;
        let prefix = prefix(path);
        let name = |path: Vec<u8>| {
            let first = path[prefix.len()..].split(|&byte| byte == b'/').next();
            first.filter(|name| !name.is_empty()).map(<[u8]>::to_vec)
        };
        let names = self.paths_from(&prefix).into_iter().filter_map(name);
        Ok(Vec::from_iter(
            names.collect::<std::collections::BTreeSet<_>>(),
        ))
    }

    fn current_directory(&mut self) -> io::Result<Vec<u8>> {
        Ok(b".".to_vec())
    }

    fn change_directory(&mut self, path: &[u8]) -> io::Result<()> {
        self.require_directory(path)?;
        Ok(prefix(path)
            .is_empty()
            .then_some(())
            .ok_or(Errno::NotPermitted)?)
    }

    fn run_process(&mut self, _: &[Vec<u8>], _: [&Channel; 3]) -> io::Result<i32> {
        Err(Errno::Missing.into())
    }

    fn time_of_day(&mut self) -> f64 {
        0.0
    }

    fn random_seed(&mut self) -> u64 {
        0
    }
}
