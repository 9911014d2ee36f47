//! The top level of a file.

use rustc_hash::FxHashMap;
use sheer_source::Diagnostic;

use super::bindings::Prefix;
use super::{Lexeme, Parsed, Parser, Token};
use crate::{Builtin, Data, Exports, Program, Type, TypeNode};

impl<'s> Parser<'s> {
    pub(super) fn items(&mut self) -> Parsed<Exports> {
        for builtin in Builtin::ALL {
            self.type_names
                .insert(builtin.name(), Type::builtin(builtin));
        }
        let mut declared = self.declare_data_types()?.into_iter();
        let synonyms = self.declare_synonyms()?;
        let mut prefixes = Vec::new();
        while self.position < self.lexemes.len() {
            let start = self.here();
            if self.at_data()
                && let Some(data) = declared.next()
            {
                self.scoped(|parser| parser.data_item(data))?;
            } else if let Some(&end) = synonyms.get(&self.position) {
                self.position = end;
            } else if self.eat(Token::Type) {
                self.scoped(Self::type_item)?;
            } else if self.eat(Token::Do) {
                let (var, value) = (self.program.fresh_var("_"), self.term()?);
                prefixes.push((Prefix::Unpack(Vec::new(), var, value), start));
            } else if self.current().text == "#import" {
                prefixes.extend(self.import()?);
            } else if self.current().text == "#export" {
                self.export()?;
            } else if self.current().text == "#imprecise" {
                self.advance();
                self.program.make_imprecise();
            } else if let Some(prefix) = self.prefix()? {
                prefixes.push(prefix);
            } else if !self.eat(Token::EndOfFile) {
                return Err(self.not_an_item());
            }
        }
        let (record, exports) = self.exports()?;
        self.program.body = self.finish_prefixes(prefixes, record);
        Ok(exports)
    }

    fn not_an_item(&mut self) -> Diagnostic {
        if self.eat(Token::Data) || self.eat(Token::Newtype) {
            return self.expected(TYPE_NAME);
        }
        let error = self.expected("an item such as `let`, `do`, `data` or `type`");
        match self.peek() {
            Token::In => error.with_hint("to evaluate a term at the top level, put `do` before it"),
            _ => error,
        }
    }

    fn at_data(&self) -> bool {
        let is_label = self.follows_selection(self.position);
        matches!(self.peek(), Token::Data | Token::Newtype)
            && (self.peek_at(1) == Token::Upper || self.before_matchable())
            && !is_label
    }

    /// Whether `matchable` and a name follow this token. Anywhere else that word is an ordinary name.
    fn before_matchable(&self) -> bool {
        self.peek_at(2) == Token::Upper && self.lexemes[self.position + 1].text == "matchable"
    }

    /// Reads ahead for every `type matchable`, and gives the position of its end by that of its start.
    fn declare_synonyms(&mut self) -> Parsed<FxHashMap<usize, usize>> {
        let mut ends = FxHashMap::default();
        for position in 0..self.lexemes.len() {
            self.position = position;
            if self.peek() == Token::Type
                && self.before_matchable()
                && !self.follows_selection(position)
            {
                self.position += 2;
                self.scoped(Self::synonym_item)?;
                ends.insert(position, self.position);
            }
        }
        self.position = 0;
        Ok(ends)
    }

    fn synonym_item(&mut self) -> Parsed<()> {
        let name = self.new_type_name()?;
        let params = self.binds().map(|binds| self.declare(binds))?;
        self.expect(Token::Equals)?;
        let body = self.proper_type()?;
        let data = (self.program).declare_synonym(name.text, params, body, name.span)?;
        self.type_names
            .insert(name.text, self.program.types.data(data));
        Ok(())
    }

    /// Reads ahead for the head of every `data` and `newtype`, so that each sees all the others.
    fn declare_data_types(&mut self) -> Parsed<Vec<Data>> {
        let mut declared = Vec::new();
        for position in 0..self.lexemes.len() {
            self.position = position;
            if self.at_data() {
                self.advance();
                let declare = match self.eat(Token::Lower) {
                    true => Program::declare_matchable,
                    false => Program::declare_data,
                };
                let name = self.new_type_name()?;
                let params = self.scoped(|parser| parser.binds().map(|b| parser.declare(b)))?;
                let data = declare(&mut self.program, name.text, params, name.span);
                self.type_names
                    .insert(name.text, self.program.types.data(data));
                declared.push(data);
            }
        }
        self.position = 0;
        Ok(declared)
    }

    pub(super) fn new_type_name(&mut self) -> Parsed<Lexeme<'s>> {
        if self.peek() != Token::Upper {
            return Err(self.expected(TYPE_NAME));
        }
        let name = self.advance();
        if self.type_names.contains_key(name.text) || self.shapes.named.contains_key(name.text) {
            let title = format!("there is another type named `{}`", name.text);
            return Err(Diagnostic::error(title).at(name.span));
        }
        Ok(name)
    }

    fn data_item(&mut self, data: Data) -> Parsed<()> {
        let keyword = self.advance().token;
        self.eat(Token::Lower);
        self.advance();
        self.binds()?;
        for param in self.program[data].params.clone() {
            self.show_type_var(param);
        }
        if keyword == Token::Newtype {
            self.expect(Token::Equals)?;
            let representation = self.proper_type()?;
            self.program.define_newtype(data, representation);
        } else if self.eat(Token::Equals) {
            let constructors = self.constructors()?;
            self.constructors
                .extend(constructors.iter().map(|c| (c.label, data)));
            self.program.define_data(data, constructors);
        }
        Ok(())
    }

    fn type_item(&mut self) -> Parsed<()> {
        let name = self.new_type_name()?;
        let params = self.binds().map(|binds| self.declare(binds))?;
        self.expect(Token::Equals)?;
        if self.peek() == Token::LeftBracket {
            let bound = self.shape()?.closed(&mut self.program.types);
            self.shapes
                .named
                .insert(name.text, self.program.types.lambda(&params, bound.0));
            return Ok(());
        }
        let body = self.any_type()?;
        let ty = self.program.types.lambda(&params, body);
        self.name_type(name.text, ty);
        Ok(())
    }

    /// Makes `name` stand for `ty`, in the rest of the unit and in messages.
    pub(super) fn name_type(&mut self, name: &'s str, ty: Type) {
        self.type_names.insert(name, ty);
        let is_short = matches!(
            self.program.types[ty],
            TypeNode::Builtin(_) | TypeNode::Data(_) | TypeNode::Var(_)
        );
        if !is_short && ty != Type::UNIT {
            let name = self.program.names.intern(name);
            self.program.abbreviations.entry(ty).or_insert(name);
        }
    }
}

const TYPE_NAME: &str = "a type name that starts with a capital";
