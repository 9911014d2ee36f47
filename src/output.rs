//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use crate::Patient;

/// Replaces the file at `path` in one step, so that a failure leaves an earlier one as it was.
///
/// `mode` is the new file's permissions, before the umask. A link is followed, and what is not a
/// regular file, such as `/dev/null`, is written in place. So is a file that standard output goes to.
pub fn write_atomically(path: &Path, contents: &[u8], mode: u32) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => return fs::write(path, contents),
        Ok(metadata) if is_standard_output(&metadata) => {
            let mut stdout = Patient(io::stdout());
            return stdout.write_all(contents).and_then(|()| stdout.flush());
        }
        _ => {}
    }
    let path = follow_links(path)?;
    let directory = path.parent().unwrap_or(&path);
    let mut file = tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(mode))
        .tempfile_in(directory)?;
    file.write_all(contents)?;
    file.persist(&path)?;
    Ok(())
}

/// The absolute path of the file that opening `path` would write, whether or not that exists yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        // Links that go round in a circle give another error.
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let path = std::path::absolute(path)?;
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                return Err(error);
            };
            match fs::read_link(&path) {
                Ok(target) => follow_links(&folder.join(target)),
                Err(_) if path.as_os_str().as_encoded_bytes().ends_with(b"/") => Err(error),
                Err(_) => Ok(fs::canonicalize(folder)?.join(name)),
            }
        }
        found => found,
    }
}

fn is_standard_output(file: &fs::Metadata) -> bool {
    fs::metadata("/dev/stdout").is_ok_and(|own| (own.dev(), own.ino()) == (file.dev(), file.ino()))
}
