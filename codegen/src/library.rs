//! A static library for C programs to link with, and its header.

use crate::seal::seal;
use crate::{Error, Target};
use ar_archive_writer::{
    ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream,
};
use sheer_ir::{Foreign, Program};
use std::io::Cursor;

/// An archive of one object, which holds the program and its runtime.
pub fn archive(object: &[u8], target: Target) -> Result<Vec<u8>, Error> {
    let runtime = target.runtime().ok_or(Error::NoRuntime(target))?;
    let sealed = seal(object, runtime, false)?;
    let member = NewArchiveMember::new(sealed, &DEFAULT_OBJECT_READER, "sheer.o".into());
    let mut archive = Cursor::new(Vec::new());
    write_archive_to_stream(&mut archive, &[member], ArchiveKind::Gnu, false, None)
        .map_err(Error::backend)?;
    Ok(archive.into_inner())
}

fn declaration(export: &Foreign) -> String {
    match export.has_name_in_cpp() {
        true => format!("{};\n", export.prototype()),
        false => format!("#ifndef __cplusplus\n{};\n#endif\n", export.prototype()),
    }
}

/// How every [`header`] starts.
pub const BANNER: &str = "/* Written by Sheer.";

/// The C declarations of what a program exports.
pub fn header(program: &Program) -> String {
    let exports = program.foreign.iter().filter(|it| it.defines_symbol());
    let declarations: String = exports.map(|export| declaration(export)).collect();
    format!(
        r#"{BANNER} Call these from one thread at a time. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#ifdef __cplusplus
extern "C" {{
#endif

{declarations}
/* The exception that ended this thread's last call, which then gave 0; or NULL. */
const char *sheer_exception(void);

#ifdef __cplusplus
}}
#endif
"#
    )
}
