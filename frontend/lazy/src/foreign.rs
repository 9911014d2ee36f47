//! `foreign import ccall` (Haskell 2010, chapter 8): from a type to the declaration of a C function.

use sheer_core::{Foreign, Width};

use crate::machine::Machine;
use crate::symbols::TyCon;
use crate::syntax::ast::Ident;
use crate::types::{Quantifier, Ty, Types};
use crate::{Context, Outcome, error, unsupported};

/// How many newtypes are looked through. They may go round in a circle.
const NEWTYPE_LIMIT: usize = 100;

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
    name: Ident,
    entity: &str,
    ty: Ty,
) -> Outcome<String> {
    let mut words = entity
        .split_whitespace()
        .filter(|word| *word != "static" && !word.ends_with(".h"));
    let symbol = words.next().unwrap_or(name.name);
    if symbol.starts_with('&')
        || ["dynamic", "wrapper", "value"].contains(&symbol)
        || words.next().is_some()
    {
        return Err(unsupported(
            "foreign imports of anything but a function's name",
            name.span,
        ));
    }
    let shape = Shape::of(types, ty);
    let mut spell = |ty, is_result| {
        let innermost = layers(cx, types, ty)
            .pop()
            .and_then(|inner| types.head(inner));
        innermost
            .and_then(|tycon| c_type(cx, tycon, is_result))
            .ok_or_else(|| {
                let title = format!(
                    "`{}` cannot be passed to or from C",
                    cx.printer(types).show(ty)
                );
                error(title, name.span).with_note(
                    "numbers, characters, booleans and pointers can, and newtypes of them",
                )
            })
    };
    let params: Outcome<Vec<_>> = shape
        .params
        .iter()
        .map(|&param| spell(param, false))
        .collect();
    let (params, result) = (
        params?.join(", "),
        spell(shape.performed.unwrap_or(shape.result), true)?,
    );
    let purity = if shape.performed.is_some() {
        ""
    } else {
        "pure "
    };
    let text = format!("{purity}{result} {symbol}({params})");
    match text.parse::<Foreign>() {
        Ok(foreign) if foreign.name == symbol => Ok(text),
        Ok(_) => Err(error(format!("`{symbol}` is not a name in C"), name.span)),
        Err(why) => Err(error(why, name.span)),
    }
}

fn c_type(cx: Context, tycon: TyCon, is_result: bool) -> Option<&'static str> {
    Some(match tycon {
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
            Machine::Sized(Width::Int64 | Width::Word64) | Machine::Tagged => "int64_t",
        },
    })
}
