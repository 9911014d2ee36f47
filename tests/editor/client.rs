//! A client that names places by their text. In `"f §x"`, the cursor is before the `x`.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Client {
    pub folder: TempDir,
    pub server: Option<Child>,
    input: Box<dyn Write>,
    messages: Receiver<Value>,
    count: i32,
    /// The open documents, and the last diagnostics of each file.
    texts: BTreeMap<String, String>,
    published: BTreeMap<String, Value>,
}

impl Client {
    /// Starts `sheer lsp` in a folder with these files. It counts characters.
    pub fn new(files: &[(&str, &str)]) -> Client {
        let mut client = Client::uninitialised(files);
        client.initialise(json!({"capabilities": {"general": {"positionEncodings": ["utf-32"]}}}));
        client
    }

    pub fn uninitialised(files: &[(&str, &str)]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
        command
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let mut client = Client::connect(files, input, output);
        client.server = Some(server);
        client
    }

    pub fn connect(
        files: &[(&str, &str)],
        input: impl Write + 'static,
        output: impl std::io::Read + Send + 'static,
    ) -> Client {
        let (folder, (sender, messages)) =
            (TempDir::with_prefix("a folder é").unwrap(), mpsc::channel());
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        std::thread::spawn(move || {
            let mut output = BufReader::new(output);
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Client {
            folder,
            server: None,
            input: Box::new(input),
            messages,
            count: 0,
            texts: BTreeMap::new(),
            published: BTreeMap::new(),
        }
    }

    pub fn initialise(&mut self, mut params: Value) -> Value {
        params["rootUri"] = self.uri("").into();
        self.request("initialize", params).unwrap()
    }

    pub fn send(&mut self, body: &str) {
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The next message of which `is_wanted` holds.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(Duration::from_secs(60)).unwrap();
            if let Some(uri) = message["params"]["uri"].as_str() {
                self.published
                    .insert(self.name(uri), message["params"]["diagnostics"].clone());
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// The result, or else the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.count += 1;
        let id = self.count;
        self.send(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        let reply = self.wait_for(|message| message["id"] == id);
        reply.get("result").cloned().ok_or(reply["error"].clone())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.path(name).display().to_string();
        format!("file://{}", path.replace(' ', "%20").replace('é', "%C3%A9"))
    }

    fn name(&self, uri: &str) -> String {
        let elsewhere = || uri.trim_start_matches("file://");
        uri.strip_prefix(&self.uri(""))
            .unwrap_or_else(elsewhere)
            .into()
    }

    pub fn text(&self, name: &str) -> String {
        (self.texts.get(name).cloned())
            .unwrap_or_else(|| fs::read_to_string(self.path(name)).unwrap())
    }

    /// Opens or changes a document, without saving it, and gives its diagnostics.
    pub fn edit(&mut self, name: &str, text: &str) -> Vec<String> {
        self.count += 1;
        let (uri, version) = (self.uri(name), self.count);
        let mut params =
            json!({"textDocument": {"uri": uri, "languageId": "", "version": version}});
        if self.texts.insert(name.into(), text.into()).is_some() {
            params["contentChanges"] = json!([{"text": text}]);
            self.notify("textDocument/didChange", params);
        } else {
            params["textDocument"]["text"] = text.into();
            self.notify("textDocument/didOpen", params);
        }
        self.wait_for(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        self.diagnostics(name)
    }

    pub fn open(&mut self, name: &str) -> Vec<String> {
        self.edit(name, &self.text(name))
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": self.uri(name)}}),
        );
    }

    /// Each as `LINE: TITLE`.
    pub fn diagnostics(&self, name: &str) -> Vec<String> {
        let show = |it: &Value| {
            let title = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{}: {title}", number(&it["range"]["start"]["line"]) + 1)
        };
        self.published
            .get(name)
            .map_or(Vec::new(), |all| list(all).map(show).collect())
    }

    /// The diagnostics of a file, once they have changed from what was last heard.
    pub fn next_diagnostics(&mut self, name: &str) -> Vec<String> {
        let (uri, old) = (
            self.uri(name),
            self.published.get(name).cloned().unwrap_or(json!([])),
        );
        self.wait_for(|it| it["params"]["uri"] == uri && it["params"]["diagnostics"] != old);
        self.diagnostics(name)
    }

    /// A request about a document, with a cursor at `place` and a range over the whole.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        place: &str,
        mut params: Value,
    ) -> Result<Value, String> {
        let text = self.text(name);
        let start = text
            .find(&place.replace('§', ""))
            .unwrap_or_else(|| panic!("there is no {place}"));
        let before = &text[..start + place.find('§').unwrap_or(0)];
        let (line, character) = (
            before.matches('\n').count(),
            before.rsplit('\n').next().unwrap().chars().count(),
        );
        params["textDocument"] = json!({"uri": self.uri(name)});
        params["position"] = json!({"line": line, "character": character});
        params["range"] =
            json!({"start": {"line": 0, "character": 0}, "end": {"line": 99999, "character": 0}});
        let reply = self.request(&format!("textDocument/{method}"), params);
        reply.map_err(|error| error["message"].as_str().unwrap().into())
    }

    /// Its paragraphs, without the fences around the first or the targets of links.
    pub fn hover(&mut self, name: &str, place: &str) -> Vec<String> {
        let reply = self.ask("hover", name, place, json!({})).unwrap();
        let text = reply["contents"]["value"]
            .as_str()
            .unwrap_or_else(|| panic!("nothing at {place}"));
        let text = text.split_once('\n').unwrap().1.replace("\n```", "");
        text.split("\n\n")
            .map(|it| it.split("(file:").next().unwrap().into())
            .collect()
    }

    /// Each location that a request gives, as `FILE:LINE:COLUMN`.
    pub fn locations(&mut self, method: &str, name: &str, place: &str) -> Vec<String> {
        let reply = self.ask(
            method,
            name,
            place,
            json!({"context": {"includeDeclaration": true}}),
        );
        let show = |it: &Value| {
            let [line, column] =
                ["line", "character"].map(|part| number(&it["range"]["start"][part]) + 1);
            format!("{}:{line}:{column}", self.name(it["uri"].as_str().unwrap()))
        };
        list(&reply.unwrap()).map(show).collect()
    }

    pub fn definition(&mut self, name: &str, place: &str) -> String {
        self.locations("definition", name, place).join(" ")
    }

    /// The lines that a renaming changes, as they would be, or else why it is refused.
    pub fn rename(&mut self, name: &str, place: &str, new: &str) -> Result<Vec<String>, String> {
        let (reply, mut lines) = (
            self.ask("rename", name, place, json!({"newName": new}))?,
            Vec::new(),
        );
        for (uri, edits) in reply["changes"].as_object().unwrap() {
            let old = self.text(&self.name(uri));
            let new = apply(&old, edits);
            let changed = new.lines().zip(old.lines()).filter(|(new, old)| new != old);
            lines.extend(changed.map(|(new, _)| new.trim().to_owned()));
        }
        Ok(lines)
    }

    /// What is offered at the cursor of `text`, with the types.
    pub fn complete(&mut self, name: &str, text: &str) -> Vec<String> {
        self.edit(name, &text.replace('§', ""));
        let show = |it: &Value| match it["detail"].as_str() {
            Some(ty) => format!("{} : {ty}", it["label"].as_str().unwrap()),
            None => it["label"].as_str().unwrap().into(),
        };
        list(&self.ask("completion", name, text, json!({})).unwrap())
            .map(show)
            .collect()
    }

    /// `text` after each of its quick fixes.
    pub fn fixes(&mut self, name: &str, text: &str) -> Vec<String> {
        self.edit(name, text);
        let reply = self.ask(
            "codeAction",
            name,
            "",
            json!({"context": {"diagnostics": []}}),
        );
        let fixed = |it: &Value| apply(text, &it["edit"]["changes"][self.uri(name)]);
        list(&reply.unwrap()).map(fixed).collect()
    }

    pub fn outline(&mut self, name: &str) -> String {
        fn show(symbols: &Value) -> String {
            let one = |it: &Value| match it.get("children") {
                Some(children) => format!("{}({})", it["name"].as_str().unwrap(), show(children)),
                None => it["name"].as_str().unwrap().into(),
            };
            Vec::from_iter(list(symbols).map(one)).join(", ")
        }
        show(&self.ask("documentSymbol", name, "", json!({})).unwrap())
    }

    /// Each semantic token, as `TEXT/TYPE`.
    pub fn tokens(&mut self, name: &str) -> String {
        const TYPES: &str = "keyword comment string number operator macro namespace interface type \
                             typeParameter enumMember property method function variable parameter";
        let (text, reply) = (
            self.text(name),
            self.ask("semanticTokens/full", name, "", json!({})),
        );
        let data: Vec<_> = list(&reply.unwrap()["data"]).map(number).collect();
        let (mut line, mut column) = (0, 0);
        let show = |token: &[usize]| {
            (line, column) = (
                line + token[0],
                token[1] + if token[0] == 0 { column } else { 0 },
            );
            let word: String = text
                .lines()
                .nth(line)
                .unwrap()
                .chars()
                .skip(column)
                .take(token[2])
                .collect();
            format!("{word}/{}", TYPES.split(' ').nth(token[3]).unwrap())
        };
        Vec::from_iter(data.chunks(5).map(show)).join(" ")
    }
}

impl Drop for Client {
    /// The server ends when its input does.
    fn drop(&mut self) {
        self.input = Box::new(std::io::sink());
        if let Some(server) = &mut self.server {
            if std::thread::panicking() {
                _ = server.kill();
            }
            _ = server.wait();
        }
    }
}

fn read_message(output: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output
            .read_line(&mut header)
            .ok()
            .filter(|&length| length > 0)?;
    }
    let mut body = vec![
        0;
        header
            .strip_prefix("Content-Length: ")?
            .trim()
            .parse()
            .ok()?
    ];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub fn list(array: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    array.as_array().unwrap().iter()
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn offset(text: &str, position: &Value) -> usize {
    let lines = text.split_inclusive('\n').take(number(&position["line"]));
    let start: usize = lines.map(str::len).sum();
    let characters = text[start..].chars().take(number(&position["character"]));
    start + characters.map(char::len_utf8).sum::<usize>()
}

/// `text` after some edits, which are in order.
pub fn apply(text: &str, edits: &Value) -> String {
    list(edits).rfold(text.to_owned(), |mut new, edit| {
        let [start, end] = ["start", "end"].map(|end| offset(text, &edit["range"][end]));
        new.replace_range(start..end, edit["newText"].as_str().unwrap());
        new
    })
}

/// The text of a file of the repository.
pub fn checked_in(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[track_caller]
pub fn assert_has(items: &[String], item: &str) {
    assert!(
        items.iter().any(|it| it == item),
        "{item} is not among {items:?}"
    );
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, String>, words: &str) {
    let reason = outcome.unwrap_err();
    assert!(reason.contains(words), "{reason}");
}
