//! What each language offers an editor. The server and `sheer fmt` go through this, and know no front end.

use std::path::{Path, PathBuf};

use logos::Logos;
use sheer_core::tokens::Token as CoreToken;
use sheer_index::{Class, Index, PLACEHOLDER, Query, Token, with_comments};
use sheer_lazy::Dialect;
use sheer_source::{Diagnostic, File, SourceFile, Sources};

use crate::files::{Buffers, Disk, identity};
use crate::units::Units;
use crate::{Frontend, Language};

/// What the names of the library's files start with.
pub(crate) const LIBRARY: &str = "<library>/";

pub(crate) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The files as an editor has them, and how to read them.
#[derive(Clone, Default)]
pub(crate) struct Project {
    pub buffers: Buffers,
    pub dialect: Dialect,
}

/// What is wrong with a file and those that it imports.
#[derive(Default)]
pub(crate) struct Check {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// The [`identity`] of each file that was read.
    pub paths: Vec<PathBuf>,
}

/// The index of a file, which is the first of the sources, and of those that it imports.
pub(crate) struct Analysis {
    pub sources: Sources,
    pub index: Index,
}

impl Analysis {
    pub fn root(&self) -> &SourceFile {
        &self.sources[File::from_u32(0)]
    }
}

impl Project {
    /// The file at `path` alone, as the first of some sources.
    pub fn open(&self, path: &Path) -> Result<Analysis, Diagnostic> {
        let (mut sources, index) = (Sources::new(), Index::default());
        match sources.add(&path.to_string_lossy(), &self.buffers.read(path)?) {
            Err(error) if error.labels.is_empty() => Err(error),
            // The file is there even with bytes that are not UTF-8, which X allows in a comment.
            _ => Ok(Analysis { sources, index }),
        }
    }

    /// The same project, after an edit.
    pub fn with(mut self, path: &Path, text: &str) -> Project {
        self.buffers.texts.insert(identity(path), text.into());
        self
    }

    /// As `sheer check`, but the file need not be a whole program.
    pub fn check(&self, path: &Path) -> Check {
        let mut frontend = Frontend {
            buffers: self.buffers.clone(),
            dialect: self.dialect.clone(),
            ..Frontend::default()
        };
        frontend.options.alone = Language::of(path) == Some(Language::Translucent);
        if Language::of(path) == Some(Language::Lazy) {
            let files = &mut Disk(&self.buffers, &mut frontend.paths);
            frontend.diagnostics =
                sheer_lazy::diagnose(&mut frontend.sources, files, path, &self.dialect);
        } else {
            _ = frontend.check(&[path.to_owned()]);
        }
        Check {
            sources: frontend.sources,
            diagnostics: frontend.diagnostics,
            paths: frontend.paths.iter().map(|path| identity(path)).collect(),
        }
    }

    /// The index is empty for Core and translucent sums.
    pub fn analyse(&self, path: &Path, query: Query) -> Result<Analysis, Diagnostic> {
        let mut analysis = self.open(path)?;
        match Language::of(path) {
            Some(Language::Lazy) => {
                let (files, mut paths) = (&self.buffers, Vec::new());
                (analysis.sources, analysis.index) =
                    sheer_lazy::index(&mut Disk(files, &mut paths), path, &self.dialect, query);
            }
            Some(Language::R1ml | Language::OneMl) => {
                let (mut units, mut sources) = (Units::default(), Sources::new());
                units.dialect.clone_from(&self.dialect);
                units.reader.buffers.clone_from(&self.buffers);
                let root = units.reader.read(&mut sources, path)?;
                units.start(&[root]);
                analysis.index = sheer_r1ml::index(&mut sources, root, &mut units, query);
                analysis.sources = sources;
            }
            _ => {}
        }
        Ok(analysis)
    }
}

fn language(file: &SourceFile) -> Option<Language> {
    Language::of(file.name().as_ref())
}

/// Whether an index of the one file also covers the other, if it imports that.
pub(crate) fn is_indexed_with(one: &Path, other: &Path) -> bool {
    let front_end = |path| match Language::of(path) {
        Some(Language::OneMl) => Some(Language::R1ml),
        language => language,
    };
    front_end(one) == front_end(other)
}

/// Whether the `text` of the file at `importer` has the words that an import of `path` needs.
pub(crate) fn may_import(importer: &Path, text: &str, path: &Path) -> bool {
    let is_lazy = |path| Language::of(path) == Some(Language::Lazy);
    let name = match is_lazy(importer) {
        true => path
            .file_stem()
            .filter(|&stem| is_lazy(path) && stem != "Main"),
        false => path.file_name(),
    };
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    name.and_then(|name| name.to_str()).is_some_and(|name| {
        text.match_indices(name).any(|(at, _)| {
            !text[..at].ends_with(is_word) && !text[at + name.len()..].starts_with(is_word)
        })
    })
}

/// Whether a name's first letter decides what it may mean.
pub(crate) fn case_matters(file: &SourceFile) -> bool {
    language(file) == Some(Language::Lazy)
}

/// What a block of Markdown calls the language of `file`.
pub(crate) fn markdown_name(file: &SourceFile) -> &'static str {
    match language(file) {
        Some(Language::Lazy) => "haskell",
        _ => "r1ml",
    }
}

/// Texts in which a name at `cursor` may parse, the likeliest first.
pub(crate) fn completable(file: &SourceFile, cursor: usize) -> Vec<String> {
    let (before, after) = file.text().split_at(cursor);
    match language(file) {
        Some(Language::R1ml | Language::OneMl) => sheer_r1ml::completable(file, cursor),
        Some(Language::Lazy) => vec![format!("{before}{PLACEHOLDER}{after}")],
        _ => Vec::new(),
    }
}

/// The text of the file called `name` in the one style, with the line ends and the byte-order mark that
/// its `bytes` have. It is R1ML unless that name says 1ML.
pub fn format(sources: &mut Sources, name: &str, bytes: &[u8]) -> Result<String, Vec<Diagnostic>> {
    let file = sources.add(name, bytes).map_err(|error| vec![error])?;
    let dialect = sheer_r1ml::syntax::Dialect::of_file(name);
    let mut text = sheer_r1ml::syntax::format(&sources[file], dialect)?;
    let first_line = bytes.split_inclusive(|&byte| byte == b'\n').next();
    if first_line.is_some_and(|line| line.ends_with(b"\r\n")) {
        text = text.replace('\n', "\r\n");
    }
    if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) {
        text.insert_str(0, BYTE_ORDER_MARK);
    }
    Ok(text)
}

/// Whether there is a formatter for the file at `path`.
pub fn is_formattable(path: &Path) -> bool {
    matches!(Language::of(path), Some(Language::R1ml | Language::OneMl))
}

/// The tokens and comments of a file, whatever errors it has.
pub(crate) fn tokens(file: &SourceFile) -> Vec<Token> {
    match language(file) {
        Some(Language::R1ml | Language::OneMl) => sheer_r1ml::syntax::tokens(file),
        Some(Language::Lazy) => sheer_lazy::tokens(file),
        Some(Language::Translucent) => core_tokens(file.text(), sheer_translucent::is_keyword),
        Some(Language::Core) => core_tokens(file.text(), |token, text| {
            token.is_keyword() || text == "import" || text == "export"
        }),
        None => Vec::new(),
    }
}

fn core_tokens(text: &str, is_keyword: fn(CoreToken, &str) -> bool) -> Vec<Token> {
    use CoreToken::*;
    let tokens = CoreToken::lexer(text).spanned().map(|(token, range)| {
        let class = match token {
            Err(()) => Class::Invalid,
            Ok(token) if is_keyword(token, &text[range.clone()]) => Class::Keyword,
            Ok(Upper) => Class::Capitalised,
            Ok(Hash) => Class::Directive,
            Ok(Int | Float) => Class::Number,
            Ok(Char | Text) => Class::Text,
            Ok(token) if token.is_keyword() || token == Lower || token == Backquoted => Class::Name,
            Ok(_) => Class::Punctuation,
        };
        Token { range, class }
    });
    with_comments(text, tokens)
}
