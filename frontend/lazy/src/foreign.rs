//! `foreign import ccall` (Haskell 2010, chapter 8): from a type to the declaration of a C function.

use sheer_core::{Foreign, Width};

use crate::machine::Machine;
use crate::symbols::TyCon;
use crate::syntax::ast::{Entity, Ident};
use crate::types::{Quantifier, Ty, Types};
use crate::{Context, Outcome, error, unsupported};

/// How many newtypes are looked through. They may go round in a circle.
const NEWTYPE_LIMIT: usize = 100;

/// How a `Ptr` or a `FunPtr` is declared.
const ADDRESS: &str = "void *";

/// The type of a C function, taken apart.
pub struct Shape {
    pub params: Vec<Ty>,
    pub result: Ty,
    /// What an action gives, if the result is one.
    pub performed: Option<Ty>,
}

impl Shape {
    pub fn of(types: &mut Types, ty: Ty) -> Shape {
        let scheme = types
            .scheme(Quantifier::Forall, ty)
            .filter(|scheme| scheme.context.is_empty());
        let (mut params, mut result) = (Vec::new(), scheme.map_or(ty, |scheme| scheme.body));
        while let Some((param, rest)) = types.arrow(result) {
            params.push(param);
            result = rest;
        }
        let performed = (types.head(result) == Some(TyCon::IO)).then(|| types.argument(result));
        Shape {
            params,
            result,
            performed,
        }
    }

    /// What C gives or is given.
    pub fn outcome(&self) -> Ty {
        self.performed.unwrap_or(self.result)
    }
}

/// A type, and then what each newtype holds in turn.
pub fn layers<'a>(cx: Context<'a>, types: &mut Types<'a>, ty: Ty) -> Vec<Ty> {
    let inside = |&outer: &Ty| cx.declarations.unwrapped(cx.symbols, types, outer);
    std::iter::successors(Some(ty), inside)
        .take(NEWTYPE_LIMIT)
        .collect()
}

/// What Core's `#foreign` is given for the import of `entity` as `name`.
pub fn declaration<'a>(
    cx: Context<'a>,
    types: &mut Types<'a>,
    name: Ident<'a>,
    entity: Entity,
    ty: Ty,
) -> Outcome<String> {
    let (is_address, text) = (entity.text.contains('&'), entity.text.replacen('&', " ", 1));
    let is_static = text.split_whitespace().any(|word| word == "static");
    let mut words = (text.split_whitespace()).filter(|it| *it != "static" && !it.ends_with(".h"));
    let given = words.next();
    if words.next().is_some() {
        let what = "foreign imports of anything but a function or an address";
        return Err(unsupported(what, name.span));
    }
    let (symbol, shape) = (given.unwrap_or(name.name), Shape::of(types, ty));
    let mut speller = Speller { cx, types, name };
    let wrong = |expected| Err(error(format!("its type must be {expected}"), name.span));
    let prefixes = [
        (shape.performed.is_none(), "pure "),
        (entity.is_unsafe, "leaf "),
    ];
    let prefixes: String = prefixes.iter().filter(|it| it.0).map(|it| it.1).collect();
    let text = match (given.filter(|_| !is_static), &shape.params[..]) {
        (_, []) if is_address && speller.is_address(shape.result) => format!("&{symbol}"),
        _ if is_address => return wrong("a `Ptr` or a `FunPtr`"),
        (Some("wrapper"), &[function])
            if shape.performed.is_some_and(|it| speller.is_address(it)) =>
        {
            let inner = Shape::of(speller.types, function);
            format!(
                "export {}",
                speller.prototype("(*)", &inner.params, inner.outcome())?
            )
        }
        (Some("wrapper"), _) => return wrong("`f -> IO (FunPtr f)`"),
        (Some("dynamic"), &[pointer, ref params @ ..]) if speller.is_address(pointer) => {
            prefixes + &speller.prototype("(*)", params, shape.outcome())?
        }
        (Some("dynamic"), _) => return wrong("`FunPtr f -> f`"),
        (_, params) => prefixes + &speller.prototype(symbol, params, shape.outcome())?,
    };
    match text.parse::<Foreign>() {
        Ok(it) if it.name == symbol || ["wrapper", "dynamic"].contains(&symbol) => Ok(text),
        Ok(_) => Err(error(format!("`{symbol}` is not a name in C"), name.span)),
        Err(why) => Err(error(why, name.span)),
    }
}

/// Writes the types of the import `name` in C.
struct Speller<'a, 'b> {
    cx: Context<'a>,
    types: &'b mut Types<'a>,
    name: Ident<'a>,
}

impl Speller<'_, '_> {
    fn prototype(&mut self, declarator: &str, params: &[Ty], result: Ty) -> Outcome<String> {
        let param = |&ty: &Ty| self.spell(ty, false).map(|words| words.concat());
        let params: Vec<_> = params.iter().map(param).collect::<Outcome<_>>()?;
        let [result, choice] = self.spell(result, true)?;
        Ok(format!(
            "{result} {declarator}({}){choice}",
            params.join(", ")
        ))
    }

    fn is_address(&mut self, ty: Ty) -> bool {
        let symbols = self.cx.symbols;
        let layers = layers(self.cx, self.types, ty).into_iter();
        let mut heads = layers.filter_map(|layer| Some(&symbols[self.types.head(layer)?]));
        heads.any(|it| symbols[it.module].is_library && ["Ptr", "FunPtr"].contains(&it.name.name))
    }

    /// A type in C, and what must follow it for all its bits to cross.
    fn spell(&mut self, ty: Ty, is_result: bool) -> Outcome<[&'static str; 2]> {
        if self.is_address(ty) {
            return Ok([ADDRESS, ""]);
        }
        let innermost = layers(self.cx, self.types, ty).pop();
        let innermost = innermost.and_then(|inner| self.types.head(inner));
        (innermost.and_then(|tycon| c_type(self.cx, tycon, is_result))).ok_or_else(|| {
            let shown = self.cx.printer(self.types).show(ty);
            error(
                format!("`{shown}` cannot be passed to or from C"),
                self.name.span,
            )
            .with_note("numbers, characters, booleans and pointers can, and newtypes of them")
        })
    }
}

fn c_type(cx: Context, tycon: TyCon, is_result: bool) -> Option<[&'static str; 2]> {
    let plain = match tycon {
        TyCon::BOOL => "bool",
        TyCon::CHAR => "uint32_t",
        TyCon::DOUBLE => "double",
        TyCon::FLOAT => "float",
        TyCon::TEXT => "const char *",
        TyCon::BYTES => "char *",
        _ if is_result && tycon == cx.symbols.tuples[&0] => "void",
        _ => match Machine::of(tycon, cx.int_bits)? {
            Machine::Sized(Width::Int8) => "int8_t",
            Machine::Sized(Width::Int16) => "int16_t",
            Machine::Sized(Width::Int32) => "int32_t",
            Machine::Sized(Width::Word8) => "uint8_t",
            Machine::Sized(Width::Word16) => "uint16_t",
            Machine::Sized(Width::Word32) => "uint32_t",
            Machine::Sized(Width::Int64) => return Some(["int64_t", " as Int64"]),
            Machine::Sized(Width::Word64) => return Some(["uint64_t", " as Word64"]),
            Machine::Tagged => "int64_t",
        },
    };
    Some([plain, ""])
}
