//! The term and the type of each `primitive "name"`.

use sheer_core::{Builtin, Foreign, ForeignType, Operand, Primitive, Purity};
use sheer_source::{Diagnostic, Span};

use crate::syntax::Dialect;
use crate::term::{Form, Operation, Typed};
use crate::types::{Binder, Effect, Kind, Label, Origin, Type, Types};

/// The primitives of 1ML that are Core's own. Each takes a tuple, and counts as impure.
const PUBLISHED: &[(&str, Primitive)] = &[
    ("Int.+", Primitive::Add),
    ("Int.-", Primitive::Sub),
    ("Int.*", Primitive::Mul),
    ("Int./", Primitive::Div),
    ("Int.%", Primitive::Rem),
    ("Int.<", Primitive::Lt),
    ("Int.>", Primitive::Gt),
    ("Int.<=", Primitive::Le),
    ("Int.>=", Primitive::Ge),
    ("Int.print", Primitive::PrintInt),
    ("Char.toInt", Primitive::CharToInt),
    ("Char.fromInt", Primitive::IntToChar),
    ("Text.++", Primitive::TextAppend),
    ("Text.length", Primitive::TextLength),
    ("Text.sub", Primitive::TextGet),
    ("Text.fromChar", Primitive::CharToText),
    ("Text.print", Primitive::PrintText),
];

/// The other primitives of 1ML, and their names in the library's `1ml/primitives.r1ml`.
const DERIVED: &[(&str, &str)] = &[
    ("==", "equal"),
    ("<>", "unequal"),
    ("true", "yes"),
    ("false", "no"),
    ("Char.print", "printChar"),
    ("Text.<", "less"),
    ("Text.>", "greater"),
    ("Text.<=", "atMost"),
    ("Text.>=", "atLeast"),
];

/// How the values of a built-in type are put in order.
pub enum Order {
    Int,
    /// As the `int`s that this makes of them.
    Key(Primitive),
    /// By the sign of what this makes of the two.
    Sign(Primitive),
    /// By tests of their own, or of what `key` makes of them.
    Own {
        less: Primitive,
        at_most: Primitive,
        key: Option<Primitive>,
    },
}

pub fn order(builtin: Builtin) -> Option<Order> {
    let own = |less, at_most, key| Order::Own { less, at_most, key };
    Some(match builtin {
        Builtin::Int => Order::Int,
        Builtin::Char => Order::Key(Primitive::CharToInt),
        Builtin::Text => Order::Sign(Primitive::TextCompare),
        Builtin::Float => own(Primitive::FLt, Primitive::FLe, None),
        Builtin::Float32 => own(
            Primitive::FLt,
            Primitive::FLe,
            Some(Primitive::Float32ToFloat),
        ),
        _ => own(of_type(builtin, "lt")?, of_type(builtin, "le")?, None),
    })
}

/// A built-in type's own primitive for an `operation`, such as `int8_lt`.
pub fn of_type(builtin: Builtin, operation: &str) -> Option<Primitive> {
    Primitive::from_name(&format!("{}_{operation}", builtin.name().to_lowercase()))
}

/// The built-in type with this name in small letters, if it has no parameters.
pub fn plain_type(name: &str) -> Option<Builtin> {
    let mut plain = Builtin::EVERY
        .iter()
        .copied()
        .filter(|it| it.arity() == 0 && *it != Builtin::Frozen);
    plain.find(|it| it.name().to_lowercase() == name)
}

/// The library's `show`.
pub fn show<'a>(types: &mut Types<'a>, span: Span) -> Typed<'a> {
    let variable = types.fresh("a", Kind::default(), 0, Origin::Parameter);
    let (value, text) = (types.variable(variable), types.builtin(Builtin::Text));
    let function = types.arrow(value, Effect::Impure, text);
    let ty = types.close(Binder::Implicit, &[variable], function);
    let term = types.operation(Operation::Show, 1, ty, span);
    Typed { term, ty }
}

/// `primitive "int8.*"`: the record of that type, as `t`, and of the primitives that are named after
/// it, with `t` for its name.
fn family<'a>(types: &mut Types<'a>, name: &str, span: Span) -> Option<Typed<'a>> {
    let ty = types.builtin(plain_type(name)?);
    let mut members = vec![(Label::value("t"), types.type_value(ty, span))];
    for &primitive in Primitive::ALL
        .iter()
        .filter(|it| it.name().split('_').any(|word| word == name))
    {
        let label = Label::value(types.arena.alloc_str(&primitive.name().replace(name, "t")));
        members.push((
            label,
            core_primitive(
                types,
                Operation::Primitive(primitive),
                primitive,
                primitive.purity(),
                span,
            ),
        ));
    }
    let ty = types.record(members.iter().map(|(label, value)| (*label, value.ty)));
    let fields = types
        .arena
        .alloc_slice_fill_iter(members.iter().map(|(label, value)| (*label, value.term)));
    fields.sort_unstable_by_key(|field| field.0);
    let term = types.term(span, Form::Module(fields));
    Some(Typed { term, ty })
}

/// The name in `1ml/primitives.r1ml` of a primitive that is defined there.
pub fn in_library(name: &str) -> Option<&'static str> {
    DERIVED
        .iter()
        .find(|entry| entry.0 == name)
        .map(|entry| entry.1)
}

/// 1ML's primitives have their published names. R1ML also has Core's: `"add"` is curried, and
/// `"(add)"` takes a pair, as an operator does. Any other name with parentheses or `&` declares something of C's.
pub fn find<'a>(
    types: &mut Types<'a>,
    name: &'a str,
    dialect: Dialect,
    span: Span,
) -> Result<Typed<'a>, Diagnostic> {
    if let Some(&(_, primitive)) = PUBLISHED.iter().find(|entry| entry.0 == name) {
        let operation = Operation::Tupled(primitive);
        return Ok(core_primitive(
            types,
            operation,
            primitive,
            Purity::Impure,
            span,
        ));
    }
    let tupled = name
        .strip_prefix('(')
        .and_then(|name| name.strip_suffix(')'));
    let (operation, primitive) = match (name, Primitive::from_name(tupled.unwrap_or(name))) {
        _ if dialect == Dialect::Sequential => return Err(no_such_primitive(name, span)),
        ("negate", _) => {
            let int = types.builtin(Builtin::Int);
            let ty = types.arrow(int, Effect::Pure, int);
            let term = types.operation(Operation::Negate, 1, ty, span);
            return Ok(Typed { term, ty });
        }
        _ if let Some(members) = name
            .strip_suffix(".*")
            .and_then(|name| family(types, name, span)) =>
        {
            return Ok(members);
        }
        ("fail", _) => (Operation::Fail, Primitive::Error),
        _ if tupled.is_none() && name.contains(['(', '&']) => return foreign(types, name, span),
        ("(equal)" | "(unequal)", _) => (Operation::Equal(name == "(equal)"), Primitive::Equal),
        (_, None | Some(Primitive::Exception | Primitive::Exn)) => {
            return Err(no_such_primitive(name, span));
        }
        (_, Some(primitive)) if !primitive.operands().all(has_type) => {
            return Err(no_such_primitive(name, span));
        }
        (_, Some(primitive)) if tupled.is_some() => (Operation::Tupled(primitive), primitive),
        (_, Some(primitive)) => (Operation::Primitive(primitive), primitive),
    };
    let purity = match operation {
        Operation::Fail => Purity::Impure,
        _ => primitive.purity(),
    };
    Ok(core_primitive(types, operation, primitive, purity, span))
}

fn no_such_primitive(name: &str, span: Span) -> Diagnostic {
    let published = PUBLISHED.iter().map(|entry| entry.0);
    Diagnostic::error(format!("there is no primitive {name:?}"))
        .at(span)
        .with_near_miss(name, published.chain(DERIVED.iter().map(|entry| entry.0)))
}

fn foreign<'a>(
    types: &mut Types<'a>,
    declaration: &'a str,
    span: Span,
) -> Result<Typed<'a>, Diagnostic> {
    let foreign = declaration
        .parse::<Foreign>()
        .map_err(|title| Diagnostic::error(title).at(span))?;
    let ty = match foreign.ty() {
        ForeignType::Function(params, result) if !foreign.exported => {
            let domains: Vec<_> = params.iter().map(|it| foreign_type(types, it)).collect();
            let result = foreign_type(types, &result);
            types.curried(&domains, Effect::Impure, result)
        }
        ty => foreign_type(types, &ty),
    };
    let term = types.operation(Operation::Foreign(declaration), foreign.arity(), ty, span);
    Ok(Typed { term, ty })
}

/// Every arrow of a function that crosses the border is impure.
fn foreign_type<'a>(types: &mut Types<'a>, ty: &ForeignType) -> Type<'a> {
    match ty {
        ForeignType::Operand(operand) => {
            let unit = types.unit();
            operand_type(types, *operand, unit)
        }
        ForeignType::Function(params, result) => {
            let result = foreign_type(types, result);
            params.iter().rfold(result, |result, param| {
                let domain = foreign_type(types, param);
                types.arrow(domain, Effect::Impure, result)
            })
        }
    }
}

fn core_primitive<'a>(
    types: &mut Types<'a>,
    operation: Operation<'a>,
    primitive: Primitive,
    purity: Purity,
    span: Span,
) -> Typed<'a> {
    let variable = types.fresh("a", Kind::default(), 0, Origin::Parameter);
    let element = types.variable(variable);
    let mut domains: Vec<_> = primitive
        .params()
        .iter()
        .map(|&operand| operand_type(types, operand, element))
        .collect();
    if !matches!(operation, Operation::Primitive(_)) {
        domains = vec![types.payload(&domains)];
    }
    let result = operand_type(types, primitive.result(), element);
    let effect = if purity == Purity::Pure {
        Effect::Pure
    } else {
        Effect::Impure
    };
    let mut ty = types.curried(&domains, effect, result);
    if primitive.is_polymorphic() {
        ty = types.close(Binder::Implicit, &[variable], ty);
    }
    Typed {
        term: types.operation(operation, domains.len(), ty, span),
        ty,
    }
}

/// R1ML has no regions.
fn has_type(operand: Operand) -> bool {
    operand.is_simple() || operand == Operand::Texts
}

fn operand_type<'a>(types: &mut Types<'a>, operand: Operand, element: Type<'a>) -> Type<'a> {
    let builtin = match operand.builtin() {
        Some(builtin) => types.builtin(builtin),
        None if operand == Operand::A => return element,
        None if operand == Operand::Texts => {
            let text = types.builtin(Builtin::Text);
            return operand_type(types, Operand::ArrayA, text);
        }
        None => return types.unit(),
    };
    types.apply(builtin, &[element])
}
