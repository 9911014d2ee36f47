//! A static library for C programs to link with, and its header.

use crate::{Error, Target};
use ar_archive_writer::{
    ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream,
};
use object::read::archive::ArchiveFile;
use sheer_ir::Program;
use std::io::Cursor;

/// An archive of the program's object file and the whole runtime.
pub fn archive(object: &[u8], target: Target) -> Result<Vec<u8>, Error> {
    let runtime = target.runtime().ok_or(Error::NoRuntime(target))?;
    let mut parts = vec![object, runtime.hosted];
    for member in ArchiveFile::parse(runtime.library)
        .map_err(Error::backend)?
        .members()
    {
        parts.push(
            member
                .and_then(|member| member.data(runtime.library))
                .map_err(Error::backend)?,
        );
    }
    let member = |(index, bytes)| {
        NewArchiveMember::new(bytes, &DEFAULT_OBJECT_READER, format!("sheer-{index}.o"))
    };
    let members: Vec<_> = parts.into_iter().enumerate().map(member).collect();
    let mut archive = Cursor::new(Vec::new());
    write_archive_to_stream(&mut archive, &members, ArchiveKind::Gnu, false, None)
        .map_err(Error::backend)?;
    Ok(archive.into_inner())
}

/// How every [`header`] starts.
pub const BANNER: &str = "/* Written by Sheer.";

/// The C declarations of what a program exports.
pub fn header(program: &Program) -> String {
    let exports = program.foreign.iter().filter(|foreign| foreign.exported);
    let declarations: String = exports
        .map(|export| format!("{};\n", export.prototype()))
        .collect();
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
/* The exception that ended the last call, which then gave 0; or NULL. */
const char *sheer_exception(void);

#ifdef __cplusplus
}}
#endif
"#
    )
}
