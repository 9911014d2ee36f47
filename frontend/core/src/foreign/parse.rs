//! Reading a declaration.
//!
//! ```text
//! declaration ::= "&" name   |   ("export" | "pure"? "leaf"?) function
//! function    ::= type (name | "(" "*" name? choice? ")") "(" parameter, ... ")" choice?
//! parameter   ::= type name? ("[" ... "]")? choice?   |   function
//! choice      ::= "as" type-of-Core
//! ```

use std::str::FromStr;

use super::words::{self, NULLABLE, QUALIFIERS, is_name, not_a_name, spell, words};
use super::{CType, Entity, Foreign};

/// How deep a parameter may lie among the parameters of parameters.
const MAX_DEPTH: usize = 8;

type Parsed<T> = Result<T, String>;

impl FromStr for Foreign {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Foreign> {
        let mut text = text.trim().trim_end_matches(';');
        if let Some(name) = text.strip_prefix('&') {
            return address(name.trim());
        }
        let exported = eat_prefix(&mut text, "export");
        let [is_pure, is_leaf] = ["pure", "leaf"].map(|it| !exported && eat_prefix(&mut text, it));
        let (mut foreign, None) = function(text, exported, 0)? else {
            return Err("only a parameter can be a function that crosses as an address".into());
        };
        if is_leaf && !foreign.pointers.is_empty() {
            return Err("a `leaf` cannot call back, so it cannot take a function".into());
        }
        (foreign.is_pure, foreign.is_leaf) = (is_pure, is_leaf);
        let prefixes = [
            (is_leaf, "leaf "),
            (is_pure, "pure "),
            (exported, "export "),
        ];
        for (_, word) in prefixes.into_iter().filter(|prefix| prefix.0) {
            foreign.annotated.insert_str(0, word);
        }
        match foreign.entity {
            Entity::Function => foreign.resolve_name(),
            _ => Ok(foreign),
        }
    }
}

/// Takes a word from the start, unless it is the name of the type that the result points to.
fn eat_prefix(text: &mut &str, word: &str) -> bool {
    let rest = (text.strip_prefix(word)).filter(|rest| rest.starts_with(char::is_whitespace));
    let rest = rest.map(str::trim_start).filter(|rest| {
        let mut pointee = rest.split('*').take(1).flat_map(str::split_whitespace);
        pointee.any(|word| !QUALIFIERS.contains(&word))
    });
    rest.inspect(|rest| *text = rest).is_some()
}

fn address(name: &str) -> Parsed<Foreign> {
    let foreign = Foreign {
        is_pure: true,
        is_leaf: true,
        annotated: format!("&{name}"),
        ..Foreign::new(Entity::Address, name, CType::ADDRESS)
    };
    match is_name(name) {
        true => foreign.require_free_name().map(|()| foreign),
        false => Err(not_a_name(name)),
    }
}

/// What stands before the last parentheses, in them, and after them.
fn last_group(text: &str) -> Option<[&str; 3]> {
    let (rest, after) = text.rsplit_once(')')?;
    let mut depth = 1;
    let start = rest.rfind(|symbol| {
        depth += i32::from(symbol == ')') - i32::from(symbol == '(');
        depth == 0
    })?;
    Some([rest[..start].trim_end(), &rest[start + 1..], after])
}

fn split_at_commas(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |symbol| {
        depth += i32::from(symbol == '(') - i32::from(symbol == ')');
        symbol == ',' && depth == 0
    })
}

/// Takes `as T` from the end. A parameter, or the type that it points to, may be called `as` too.
fn take_choice<'a>(words: &mut Vec<&'a str>) -> Option<&'a str> {
    let [.., "as", choice] = words[..] else {
        return None;
    };
    let is_type = choice.starts_with(char::is_uppercase);
    is_type.then(|| words.truncate(words.len() - 2))?;
    Some(choice)
}

fn annotation(choice: Option<&str>) -> String {
    choice.map_or(String::new(), |choice| format!(" as {choice}"))
}

/// How a part of a declaration is written: for C, and with its annotations.
struct Spelling {
    plain: String,
    annotated: String,
}

/// Leaves out what a compiler of C or C++ would refuse, of a type and the name of its parameter.
fn plain(ty: &[&str], name: Option<&str>) -> String {
    let name = name.filter(|name| !words::is_reserved_in_cpp(name));
    let ty = ty.iter().copied().filter(|&word| word != NULLABLE);
    spell(&ty.chain(name).collect::<Vec<_>>())
}

/// A function or a pointer to one, and the choice that follows the pointer's name.
fn function(text: &str, exported: bool, depth: usize) -> Parsed<(Foreign, Option<&str>)> {
    const SHAPE: &str = "a C declaration looks like `int abs(int)`";
    const POINTER: &str = "a pointer to a function looks like `int (*f)(int)`";
    if depth > MAX_DEPTH {
        return Err("the pointers to functions are nested too deeply".into());
    }
    let [head, params, after] = last_group(text).ok_or(SHAPE)?;
    let mut after = words(after).map_err(|_| SHAPE)?;
    let choice = take_choice(&mut after);
    if !after.is_empty() {
        return Err(SHAPE.into());
    }
    let (entity, result, name, own_choice, mut spelling);
    if let Some([before, pointer, ""]) = last_group(head) {
        let mut pointer = words(pointer)?;
        (entity, result, own_choice) = (Entity::Pointer, words(before)?, take_choice(&mut pointer));
        let (["*"] | ["*", _]) = pointer[..] else {
            return Err(POINTER.into());
        };
        name = pointer.get(1).copied();
        let (plain_result, own) = (plain(&result, None), annotation(own_choice));
        spelling = Spelling {
            plain: spell(&[&plain_result, &format!("({})", plain(&["*"], name))]),
            annotated: spell(&[&spell(&result), &format!("({}", spell(&pointer))]) + &own + ")",
        };
    } else if depth > 0 {
        return Err(POINTER.into());
    } else {
        let mut head = words(head)?;
        let annotated = spell(&head);
        let last = head.pop().filter(|name| is_name(name));
        let last = last.ok_or("the function has no name")?;
        (entity, result, name, own_choice) = (Entity::Function, head, Some(last), None);
        let plain = spell(&[&plain(&result, None), last]);
        spelling = Spelling { plain, annotated };
    }
    let mut foreign = Foreign {
        exported,
        ..Foreign::new(entity, name.unwrap_or_default(), CType::Void)
    };
    let params = foreign.read_parameters(params, depth)?;
    foreign.result = match CType::of(&result, choice, true)? {
        CType::String if result.contains(&NULLABLE) && !exported => CType::NullableString,
        ty => ty,
    };
    spelling.plain += &format!("({})", params.plain);
    spelling.annotated += &format!("({}){}", params.annotated, annotation(choice));
    (foreign.prototype, foreign.annotated) = (spelling.plain, spelling.annotated);
    Ok((foreign, own_choice))
}

/// A parameter that is not a function. It may have a name, and an array is a pointer.
fn parameter(text: &str) -> Parsed<(CType, Spelling)> {
    const TYPES: [&str; 7] = ["char", "short", "int", "long", "double", "float", "*"];
    let array = (text.split_once('[')).and_then(|(it, rest)| Some((it, rest.split_once(']')?)));
    let (before, (length, after)) = array.unwrap_or((text, ("", "")));
    if !(length.bytes()).all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return Err(not_a_name(length));
    }
    let mut all = [words(before)?, words(after)?].concat();
    let choice = take_choice(&mut all);
    let star = array.map(|_| "*");
    let of = |ty: &[&str]| CType::of(&[ty, star.as_slice()].concat(), choice, false);
    let (ty, name, outcome) = match (&all[..], of(&all)) {
        ([ty @ .., name], outcome)
            if (outcome.is_err() || array.is_some() || ty.contains(&"*"))
                && !(TYPES.contains(name) || QUALIFIERS.contains(name))
                && !matches!(ty, [] | ["const"] | [.., "struct" | "union" | "enum"]) =>
        {
            (ty, Some(*name), of(ty))
        }
        (ty, outcome) => (ty, None, outcome),
    };
    let brackets = array.map_or(String::new(), |_| format!("[{length}]"));
    let spelling = Spelling {
        plain: plain(ty, name) + &brackets,
        annotated: spell(&all) + &brackets + &annotation(choice),
    };
    Ok((outcome?, spelling))
}

impl Foreign {
    fn new(entity: Entity, name: &str, result: CType) -> Foreign {
        Foreign {
            exported: false,
            is_pure: false,
            is_leaf: false,
            entity,
            name: name.into(),
            params: Vec::new(),
            result,
            pointers: Vec::new(),
            prototype: String::new(),
            annotated: String::new(),
        }
    }

    /// Whether C++ can declare the function too.
    pub fn has_name_in_cpp(&self) -> bool {
        !words::is_reserved_in_cpp(&self.name)
    }

    fn read_parameters(&mut self, text: &str, depth: usize) -> Parsed<Spelling> {
        let (mut plain, mut annotated) = (Vec::<String>::new(), Vec::new());
        for text in split_at_commas(text).filter(|_| !["", "void"].contains(&text.trim())) {
            if self.params.len() == Foreign::MAX_PARAMS {
                let most = Foreign::MAX_PARAMS;
                return Err(format!("a C function may have at most {most} parameters"));
            }
            let (ty, spelling) = match text.contains('(') {
                true => self.read_pointer(text, depth)?,
                false => parameter(text)?,
            };
            self.params.push(ty);
            plain.push(spelling.plain);
            annotated.push(spelling.annotated);
        }
        let lacks_length = |index: usize| {
            let next = self.params.get(index + 1).map(|ty| ty.operand());
            // The first release took any pointer for an export's count, so only a callback's is refused.
            let is_count = next == Some(crate::Operand::Int)
                && (depth == 0 || !plain[index + 1].contains(['*', '[']));
            self.params[index] == CType::Buffer && !is_count
        };
        if self.exported && (0..self.params.len()).any(lacks_length) {
            return Err("where C calls the program, a pointer to bytes must be followed by their count, or else cross `as Int`".into());
        }
        let list = |parts: Vec<String>| match parts.is_empty() {
            true => "void".into(),
            false => parts.join(", "),
        };
        let (plain, annotated) = (list(plain), list(annotated));
        Ok(Spelling { plain, annotated })
    }

    fn read_pointer(&mut self, text: &str, depth: usize) -> Parsed<(CType, Spelling)> {
        // Read as an import, any prototype will do for a pointer that is only passed along.
        let (pointer, ty) = match function(text, false, depth + 1)? {
            (pointer, Some("Int")) => (pointer, CType::ADDRESS),
            (_, Some(other)) => return Err(format!("a function cannot cross as `{other}`")),
            (_, None) => {
                let (pointer, _) = function(text, !self.exported, depth + 1)?;
                self.pointers.push(pointer.clone());
                (pointer, CType::Function(self.pointers.len() as u8 - 1))
            }
        };
        let (plain, annotated) = (pointer.prototype, pointer.annotated);
        Ok((ty, Spelling { plain, annotated }))
    }

    /// Recognises the functions that Sheer itself provides.
    fn resolve_name(mut self) -> Parsed<Foreign> {
        use CType::{Buffer, Function, NullableString, String, Void};
        const INT: CType = CType::Integer {
            bits: 32,
            signed: true,
        };
        let (params, result) = (&self.params[..], self.result);
        let (entity, fits, prototype) = match &self.name[..] {
            name if self.exported && words::is_reserved(name) => {
                return Err(format!(
                    "`{name}` is reserved in C, so it cannot be exported"
                ));
            }
            _ if self.exported => return self.require_free_name().map(|()| self),
            "sheer_load" => (
                Entity::Load,
                params == [CType::ADDRESS] && result != Void,
                "T sheer_load(void *)",
            ),
            "sheer_store" => (
                Entity::Store,
                matches!((params, result), ([CType::ADDRESS, value], Void)
                    if !matches!(value, String | Buffer | Function(_))),
                "void sheer_store(void *, T)`, for a number or an address `T",
            ),
            "sheer_text" => (
                Entity::Text,
                params == [CType::ADDRESS] && matches!(result, String | NullableString),
                "const char *sheer_text(void *)",
            ),
            "sheer_errno" => (
                Entity::Function,
                params.is_empty() && result == INT,
                "int sheer_errno(void)",
            ),
            "sheer_set_errno" => (
                Entity::Function,
                params == [INT] && result == Void,
                "void sheer_set_errno(int)",
            ),
            "sheer_release" => (
                Entity::Function,
                params == [CType::ADDRESS] && result == Void,
                "void sheer_release(void *)",
            ),
            _ => return self.require_free_name().map(|()| self),
        };
        (self.entity, self.is_leaf) = (entity, true);
        (fits.then_some(self)).ok_or_else(|| format!("it must be declared as `{prototype}`"))
    }

    fn require_free_name(&self) -> Parsed<()> {
        match self.name.starts_with("sheer_") || self.name == "main" {
            true => Err(format!("the name `{}` belongs to the runtime", self.name)),
            false => Ok(()),
        }
    }
}
