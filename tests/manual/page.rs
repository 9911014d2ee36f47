//! The fenced blocks of a Markdown page.

use std::path::Path;
use std::{fs, io};

use tempfile::TempDir;

#[derive(Clone)]
pub struct Page {
    pub name: String,
    pub blocks: Vec<Block>,
}

#[derive(Clone)]
pub struct Block {
    /// The line of its opening fence, from 1.
    pub line: usize,
    /// The first word after that fence.
    pub language: String,
    /// The rest of that line.
    pub subject: String,
    pub text: String,
}

impl Page {
    pub fn read(path: &Path) -> Page {
        let text = fs::read_to_string(path).expect("the page can be read");
        let mut lines = text.lines().zip(1..);
        let mut blocks = Vec::new();
        let opening = |(text, line)| Some((str::strip_prefix(text, "```")?, line));
        while let Some((marks, line)) = lines.find_map(opening) {
            let (language, subject) = marks.split_once(' ').unwrap_or((marks, ""));
            let inside = lines.by_ref().take_while(|&(text, _)| text != "```");
            blocks.push(Block {
                line,
                language: language.into(),
                subject: subject.into(),
                text: inside.flat_map(|(text, _)| [text, "\n"]).collect(),
            });
        }
        let name = crate::file_name(path);
        Page { name, blocks }
    }

    /// A new folder that holds the page's named files, for its other blocks to use.
    pub fn folder(&self) -> io::Result<TempDir> {
        let folder = tempfile::tempdir()?;
        for block in &self.blocks {
            if let Some(name) = block.file_name() {
                fs::write(folder.path().join(name), &block.text)?;
            }
        }
        Ok(folder)
    }
}

impl Block {
    /// A block that opens with the comment `file: NAME` is a named file, and is not run by itself.
    pub fn file_name(&self) -> Option<&str> {
        crate::programs::comment(self.text.lines().next()?)?.strip_prefix("file: ")
    }
}
