//! A compiler for a toy language, through Sheer's Rust API.
//!
//! ```sh
//! cargo run --example toy -- '(def square (n) (* n n)) (print (square 7))' square && ./square
//! ```
//!
//! A program is a row of S-expressions over integers: `(def NAME (PARAMETER...) BODY)`, whose
//! functions all see each other, and expressions, which run in order. The forms are `if`, `print`,
//! `+`, `-`, `*`, `/`, `<` and calls. The toy checks only its own names. Core's checker finds the
//! rest, such as a missing argument, and points to the toy's source.

use std::collections::HashMap;
use std::process::ExitCode;

use sheer::core::{Binding, Checked, Primitive, Program, Purity, Term, TermKind, Type, Var};
use sheer::source::{Diagnostic, SourceFile, Sources, Span};
use sheer::{Options, Stage};

type Result<T> = std::result::Result<T, Diagnostic>;

enum Form<'a> {
    Word(&'a str, Span),
    List(Vec<Form<'a>>, Span),
}

fn read(file: &SourceFile) -> Result<Vec<Form<'_>>> {
    let (text, mut at) = (file.text(), 0);
    let (mut forms, mut open) = (Vec::new(), Vec::new());
    while let Some(next) = text[at..].chars().next() {
        let length = text[at..].find(|c: char| c.is_whitespace() || "()".contains(c));
        let end = at + length.unwrap_or(text.len() - at).max(next.len_utf8());
        let span = file.span(at..end);
        match next {
            '(' => open.push((std::mem::take(&mut forms), span)),
            ')' => {
                let (outer, start) = open
                    .pop()
                    .ok_or(Diagnostic::error("nothing is open").at(span))?;
                let items = std::mem::replace(&mut forms, outer);
                forms.push(Form::List(items, start.to(span)));
            }
            _ if next.is_whitespace() => {}
            _ => forms.push(Form::Word(&text[at..end], span)),
        }
        at = end;
    }
    let unclosed = |(_, span)| Err(Diagnostic::error("this is never closed").at(span));
    open.pop().map_or(Ok(forms), unclosed)
}

#[derive(Default)]
struct Translator<'a> {
    program: Program,
    names: HashMap<&'a str, Var>,
}

impl<'a> Translator<'a> {
    fn translate(mut self, forms: &[Form<'a>]) -> Result<Program> {
        let (mut definitions, mut statements) = (Vec::new(), Vec::new());
        for form in forms {
            if let Form::List(items, span) = form
                && let [Form::Word("def", _), name, Form::List(params, _), body] = &items[..]
            {
                definitions.push((self.bind(name)?, params, body, *span));
            } else {
                statements.push(form);
            }
        }
        let define =
            |(var, params, body, span): (_, &Vec<_>, _, _)| self.function(var, params, body, span);
        let bindings = definitions.into_iter().map(define).collect::<Result<_>>()?;
        let mut body = self.program.unit(Span::NONE);
        for statement in statements.into_iter().rev() {
            let (unused, value) = (self.program.fresh_var("_"), self.expression(statement)?);
            body = self.program.let_in(unused, value, body, Span::NONE);
        }
        self.program.body = self
            .program
            .term(TermKind::LetRec { bindings, body }, Span::NONE);
        Ok(self.program)
    }

    fn bind(&mut self, form: &Form<'a>) -> Result<Var> {
        match *form {
            Form::Word(name, _) => {
                let var = self.program.fresh_var(name);
                self.names.insert(name, var);
                Ok(var)
            }
            Form::List(_, span) => Err(Diagnostic::error("this must be a name").at(span)),
        }
    }

    fn function(
        &mut self,
        var: Var,
        params: &[Form<'a>],
        body: &Form<'a>,
        span: Span,
    ) -> Result<Binding> {
        let outer = self.names.clone();
        let params: Vec<Var> = params
            .iter()
            .map(|param| self.bind(param))
            .collect::<Result<_>>()?;
        let ty = self
            .program
            .types
            .function(&vec![Type::INT; params.len()], Type::INT);
        let mut value = self.expression(body)?;
        for param in params.into_iter().rev() {
            value = self
                .program
                .fun(Purity::Impure, param, Type::INT, value, span);
        }
        self.names = outer;
        Ok(Binding { var, ty, value })
    }

    fn expression(&mut self, form: &Form<'a>) -> Result<Term> {
        let (items, span) = match *form {
            Form::Word(word, span) => return self.word(word, span),
            Form::List(ref items, span) => (items, span),
        };
        let (head, rest) = items
            .split_first()
            .ok_or(Diagnostic::error("this is empty").at(span))?;
        let arguments: Vec<Term> = rest
            .iter()
            .map(|item| self.expression(item))
            .collect::<Result<_>>()?;
        if let (Form::Word("if", _), &[condition, yes, no]) = (head, &arguments[..]) {
            return Ok(self.program.term(TermKind::If { condition, yes, no }, span));
        }
        let function = self.expression(head)?;
        Ok(self.program.apply(function, &arguments, span))
    }

    fn word(&mut self, word: &str, span: Span) -> Result<Term> {
        let primitive = match (word, word.parse(), self.names.get(word)) {
            (_, Ok(number), _) => return Ok(self.program.int(number, span)),
            (_, _, Some(&var)) => return Ok(self.program.var(var, span)),
            ("+", ..) => Primitive::Add,
            ("-", ..) => Primitive::Sub,
            ("*", ..) => Primitive::Mul,
            ("/", ..) => Primitive::Div,
            ("<", ..) => Primitive::Lt,
            ("print", ..) => Primitive::PrintInt,
            _ => return Err(Diagnostic::error(format!("`{word}` is not defined")).at(span)),
        };
        Ok(self.program.term(TermKind::Primitive(primitive), span))
    }
}

fn check(text: &str, sources: &mut Sources) -> Result<Checked> {
    let file = sources.add("program", text.as_bytes())?;
    sheer::core::check(Translator::default().translate(&read(&sources[file])?)?)
}

fn build(text: &str, output: &str, sources: &mut Sources) -> Result<()> {
    let executable = sheer::compile(&check(text, sources)?, Stage::Exe, &Options::default())?;
    let written = sheer::write_atomically(output.as_ref(), &executable, 0o777);
    written.map_err(|error| Diagnostic::error(format!("cannot write {output}: {error}")))
}

fn main() -> ExitCode {
    let (arguments, mut sources) = (Vec::from_iter(std::env::args()), Sources::new());
    let result = match &arguments[..] {
        [_, text, output] => build(text, output, &mut sources),
        _ => Err(Diagnostic::error("usage: toy PROGRAM OUTPUT")),
    };
    let Err(error) = result else {
        return ExitCode::SUCCESS;
    };
    eprintln!("{}", error.render(&sources));
    ExitCode::FAILURE
}

#[test]
fn it_compiles_a_program_and_refuses_a_wrong_one() {
    let folder = tempfile::tempdir().unwrap();
    let (output, mut sources) = (
        folder.path().join("sum").display().to_string(),
        Sources::new(),
    );
    let sum = "(def sum (n total) (if (< n 1) total (sum (- n 1) (+ total n)))) (print (sum 100000000 0))";
    build(sum, &output, &mut sources).unwrap();
    assert_eq!(
        std::process::Command::new(&output).output().unwrap().stdout,
        b"5000000050000000"
    );
    let error = build("(def f (a b) a) (print (f 1))", &output, &mut sources).unwrap_err();
    assert_eq!(sources.text(error.labels[0].span), "(f 1)");
}
