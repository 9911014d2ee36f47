//! The client's folders and open documents, and the way between its URIs and our paths.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, InitializeParams, Location, Uri,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde::Deserialize;
use sheer_index::Query;
use sheer_source::{File, SourceFile, Sources, Span};
use tempfile::TempDir;

use super::positions::{Encoding, Lines};
use super::server::{Refusal, Reply};
use crate::files::{ReadSaved, identity};
use crate::tools::{Analysis, BYTE_ORDER_MARK, LIBRARY, Project};
use crate::{IntBits, Language, write_atomically};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

pub struct Workspace {
    pub project: Project,
    pub encoding: Encoding,
    /// As the client spells them.
    pub folders: Vec<PathBuf>,
    /// By the [`identity`] of their paths.
    pub documents: BTreeMap<PathBuf, Document>,
    /// The last index of names, until something changes.
    analysis: RefCell<Option<(PathBuf, Rc<Analysis>)>>,
    /// Where the library's files are written, for the client to open.
    library: OnceCell<Option<TempDir>>,
}

pub struct Document {
    pub uri: Uri,
    /// As the client spells it, which is where its imports are found from.
    pub path: PathBuf,
    pub version: i32,
}

/// What `sheer check` takes as flags.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Options {
    folders: Vec<PathBuf>,
    extensions: Vec<String>,
    macros: Vec<String>,
    int_bits: Option<u8>,
}

impl Workspace {
    pub fn new(read_saved: ReadSaved) -> Workspace {
        let mut project = Project::default();
        project.buffers.read_saved = read_saved;
        Workspace {
            project,
            encoding: Encoding::choose(&[]),
            folders: Vec::new(),
            documents: BTreeMap::new(),
            analysis: RefCell::default(),
            library: OnceCell::new(),
        }
    }

    pub fn configure(&mut self, params: &InitializeParams) -> Reply<()> {
        let general = params.capabilities.general.as_ref();
        let offered = general.and_then(|general| general.position_encodings.as_deref());
        self.encoding = Encoding::choose(offered.unwrap_or_default());
        let folders = params.workspace_folders.iter().flatten().map(|it| &it.uri);
        #[allow(deprecated, reason = "some clients send no other folder")]
        let folders = folders.chain(&params.root_uri);
        self.folders = folders.filter_map(path_of).collect();
        // Lua cannot tell an empty table from an empty list.
        let options = params
            .initialization_options
            .clone()
            .filter(|it| it.is_object());
        let options: Options = options
            .map(serde_json::from_value)
            .transpose()?
            .unwrap_or_default();
        let (top, dialect) = (
            self.folders.first().cloned().unwrap_or_default(),
            &mut self.project.dialect,
        );
        dialect.folders = options.folders.iter().map(|it| top.join(it)).collect();
        (dialect.extensions, dialect.macros) = (options.extensions, options.macros);
        match options.int_bits {
            None | Some(63) => {}
            Some(64) => dialect.int_bits = IntBits::SixtyFour,
            Some(_) => return Err(Refusal::because("`intBits` must be 63 or 64")),
        }
        Ok(())
    }

    pub fn change_folders(&mut self, params: DidChangeWorkspaceFoldersParams) {
        let removed: Vec<_> = params
            .event
            .removed
            .iter()
            .filter_map(|it| path_of(&it.uri))
            .collect();
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders
            .extend(params.event.added.iter().filter_map(|it| path_of(&it.uri)));
    }

    /// This and the next two give the identity of the file that has changed.
    pub fn open(&mut self, params: DidOpenTextDocumentParams) -> Option<PathBuf> {
        let lsp_types::TextDocumentItem {
            uri, version, text, ..
        } = params.text_document;
        let path = path_of(&uri)?;
        let key = identity(&path);
        self.project.buffers.texts.insert(key.clone(), text.into());
        self.documents
            .insert(key.clone(), Document { uri, path, version });
        Some(key)
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) -> Reply<Option<PathBuf>> {
        let uri = &params.text_document.uri;
        // A document that is no file, such as one that has never been saved, was not kept.
        if path_of(uri).is_none() {
            return Ok(None);
        }
        let key = self
            .key_of(uri)
            .ok_or_else(|| Refusal::because(format!("{} is not open", uri.as_str())))?;
        let mut text = self.project.buffers.texts[&key].to_string();
        for change in params.content_changes {
            let offsets = |range| Lines::new(&text, false, self.encoding).offsets(range);
            text.replace_range(change.range.map_or(0..text.len(), offsets), &change.text);
        }
        self.project.buffers.texts.insert(key.clone(), text.into());
        let version = params.text_document.version;
        self.documents
            .entry(key.clone())
            .and_modify(|it| it.version = version);
        Ok(Some(key))
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) -> Option<PathBuf> {
        let key = self.key_of(&params.text_document.uri)?;
        self.project.buffers.texts.remove(&key);
        self.documents.remove(&key);
        Some(key)
    }

    fn key_of(&self, uri: &Uri) -> Option<PathBuf> {
        let named = self.documents.iter().find(|(_, it)| it.uri == *uri);
        let key = named
            .map(|it| it.0.clone())
            .or_else(|| path_of(uri).map(|it| identity(&it)));
        key.filter(|key| self.documents.contains_key(key))
    }

    /// The path of the source file that a request is about.
    pub fn path(&self, uri: &Uri) -> Reply<PathBuf> {
        let path = path_of(uri).filter(|path| Language::of(path).is_some());
        path.ok_or_else(|| {
            Refusal::because(format!("{} is not a source file of Sheer's", uri.as_str()))
        })
    }

    /// The index of the names in the file at `path` and in those that it imports.
    pub fn analysis(&self, path: &Path) -> Reply<Rc<Analysis>> {
        let kept = self.analysis.take().filter(|kept| kept.0 == path);
        let analysis = match kept {
            Some((_, analysis)) => analysis,
            None => Rc::new(self.project.analyse(path, Query::Names)?),
        };
        self.analysis
            .replace(Some((path.to_owned(), analysis.clone())));
        Ok(analysis)
    }

    pub fn forget_analysis(&self) {
        self.analysis.take();
    }

    pub fn lines(&self, file: &SourceFile) -> Lines {
        let text = self.project.buffers.get(file.name().as_ref());
        let has_mark = text.is_some_and(|text| text.starts_with(BYTE_ORDER_MARK));
        Lines::new(file.text(), has_mark, self.encoding)
    }

    /// `text`, with the line ends that the client has in `file`.
    pub fn with_line_ends(&self, file: &SourceFile, text: &str) -> String {
        match self.project.buffers.get(file.name().as_ref()) {
            Some(buffer) if buffer.contains("\r\n") => text.replace('\n', "\r\n"),
            _ => text.into(),
        }
    }

    /// The URI of the file with this [`identity`], as the client would spell it.
    pub fn uri(&self, key: &Path) -> Uri {
        let spelled =
            |folder: &PathBuf| Some(folder.join(key.strip_prefix(identity(folder)).ok()?));
        match self.documents.get(key) {
            Some(document) => document.uri.clone(),
            None => uri_of(
                &self
                    .folders
                    .iter()
                    .find_map(spelled)
                    .unwrap_or(key.to_owned()),
            ),
        }
    }

    /// Whether `path` is a copy of a file of the library, which is no program's.
    pub fn is_library(&self, path: &Path) -> bool {
        (self.library.get().into_iter().flatten()).any(|folder| path.starts_with(folder))
    }

    fn library_copy(&self, name: &str, text: &str) -> Option<Uri> {
        let folder = self
            .library
            .get_or_init(|| TempDir::with_prefix("sheer-library-").ok());
        let path = folder.as_ref()?.path().join(name);
        if !path.exists() {
            std::fs::create_dir_all(path.parent()?).ok()?;
            write_atomically(&path, text.as_bytes(), 0o444).ok()?;
        }
        Some(uri_of(&path))
    }

    pub fn locator<'l>(&'l self, sources: &'l Sources) -> Locator<'l> {
        Locator {
            workspace: self,
            sources,
            files: HashMap::new(),
        }
    }
}

/// Finds the client's locations for the spans of some sources.
pub struct Locator<'l> {
    workspace: &'l Workspace,
    sources: &'l Sources,
    files: HashMap<File, Option<(Uri, Lines)>>,
}

impl Locator<'_> {
    pub fn locate(&mut self, span: Span) -> Option<Location> {
        let (workspace, id) = (self.workspace, self.sources.file_of(span)?);
        let file = &self.sources[id];
        let known = self.files.entry(id).or_insert_with(|| {
            let uri = match file.name().strip_prefix(LIBRARY) {
                Some(name) => workspace.library_copy(name, file.text())?,
                None => workspace.uri(&identity(file.name().as_ref())),
            };
            Some((uri, workspace.lines(file)))
        });
        let (uri, lines) = known.as_ref()?;
        Some(Location::new(uri.clone(), lines.range(file.range(span))))
    }
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme()?.eq_lowercase("file");
    let bytes: Vec<_> = percent_decode_str(uri.path().as_str()).collect();
    is_file.then(|| OsStr::from_bytes(&bytes).into())
}

fn uri_of(path: &Path) -> Uri {
    let path = std::path::absolute(path).unwrap_or(path.to_owned());
    let uri = format!(
        "file://{}",
        percent_encode(path.as_os_str().as_bytes(), ESCAPED)
    );
    uri.parse().expect("whatever a URI may not hold is escaped")
}
