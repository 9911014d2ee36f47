//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

/// Replaces the file at `path` in one step, so that a failure leaves an earlier one as it was.
///
/// `mode` is the new file's permissions, before the umask. A link is followed, and what is not a
/// regular file, such as `/dev/null`, is written in place. So is a file that standard output goes to.
pub fn write_atomically(path: &Path, contents: &[u8], mode: u32) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => return fs::write(path, contents),
        Ok(metadata) if is_standard_output(&metadata) => {
            return io::stdout()
                .write_all(contents)
                .and_then(|()| io::stdout().flush());
        }
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let directory = path.parent().unwrap_or(&path);
    let mut file = tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(mode))
        .tempfile_in(directory)?;
    file.write_all(contents)?;
    file.persist(&path)?;
    Ok(())
}

fn is_standard_output(file: &fs::Metadata) -> bool {
    fs::metadata("/dev/stdout").is_ok_and(|own| (own.dev(), own.ino()) == (file.dev(), file.ino()))
}
