//! Prints the interpreter's values, by their types, as the user would write them.

use rustc_hash::FxHashMap;
use sheer_core::Builtin;
use sheer_core::eval::View;
use sheer_source::escape;

use super::declarations::data_head;
use super::names::standalone;
use crate::syntax::Dialect;
use crate::term::{CONS, DataDefinition};
use crate::types::{
    Binder, Field, Label, Origin, Shape, Type, TypeVariable, Types, in_written_order, is_tuple,
};

/// About how many characters a value may take, and how deep it may nest. Both end a cycle.
const LENGTH_LIMIT: usize = 400;
const DEPTH_LIMIT: usize = 12;

type Definitions<'a> = FxHashMap<TypeVariable<'a>, DataDefinition<'a>>;

/// The fields of a `record` of type `ty`, but for those of which the type says all: types,
/// constructors, modules and functors. `list` is the type of the constructors of lists.
pub fn show_fields<'a>(
    types: &mut Types<'a>,
    data: &Definitions<'a>,
    list: Type<'a>,
    dialect: Dialect,
    ty: Type<'a>,
    record: View,
) -> FxHashMap<Label<'a>, String> {
    let Shape::Record(fields) = types.settle(ty).shape else {
        return FxHashMap::default();
    };
    let mut printer = ValuePrinter {
        types,
        data,
        list: data_head(list),
        dialect,
        depth: 0,
        text: String::new(),
    };
    let mut values = FxHashMap::default();
    for (field, value) in ordinary_fields(fields, record) {
        if !field.ty.summary.holds_types || matches!(field.ty.shape, Shape::Wrap(_)) {
            printer.value(field.ty, value, false);
            values.insert(field.label, std::mem::take(&mut printer.text));
        }
    }
    values
}

/// The fields that are not constructors, in the order written, each with its value.
fn ordinary_fields<'a, 'v>(fields: &[Field<'a>], record: View<'v>) -> Vec<(Field<'a>, View<'v>)> {
    let mut labels: Vec<_> = fields.iter().map(|field| field.label.in_core()).collect();
    labels.sort_unstable();
    let ordinary = in_written_order(fields)
        .into_iter()
        .filter(|field| !field.label.is_constructor);
    let with_value = |field: Field<'a>| {
        let index = labels.partition_point(|label| label.as_ref() < field.label.text);
        (field, record.part(index))
    };
    ordinary.map(with_value).collect()
}

struct ValuePrinter<'a, 't> {
    types: &'t mut Types<'a>,
    data: &'t Definitions<'a>,
    list: Option<TypeVariable<'a>>,
    dialect: Dialect,
    depth: usize,
    text: String,
}

impl<'a> ValuePrinter<'a, '_> {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn is_full(&self) -> bool {
        self.text.len() > LENGTH_LIMIT
    }

    /// An `argument` is put in parentheses if it needs them.
    fn value(&mut self, ty: Type<'a>, value: View, argument: bool) {
        if self.is_full() || self.depth == DEPTH_LIMIT {
            return self.push("...");
        }
        self.depth += 1;
        let ty = self.types.resolve(ty);
        match ty.shape {
            Shape::Arrow(..) | Shape::Bind(Binder::Functor, ..) => self.push("<fun>"),
            Shape::Singleton(_) => self.push("<type>"),
            Shape::Record(fields) => self.record(fields, value),
            Shape::Wrap(contents) => self.application("wrap", &[(contents, value)], argument),
            Shape::Bind(Binder::Implicit, ..) => {
                let (_, body) = self.types.open(ty, 0, Origin::Parameter);
                self.value(body, value, argument);
            }
            Shape::Bind(Binder::Recursive, _, body) => {
                let unrolled = self.types.instantiate(body, &[ty]);
                self.application("@_", &[(unrolled, value)], argument);
            }
            _ => match ty.application() {
                Some((head, types)) => self.named(head, types, value, argument),
                None => self.push("<abstract>"),
            },
        }
        self.depth -= 1;
    }

    fn named(&mut self, head: TypeVariable<'a>, types: &[Type<'a>], value: View, argument: bool) {
        match (head.origin, self.data.get(&head)) {
            (Origin::Builtin(builtin), _) => self.builtin(builtin, types, value, argument),
            (_, Some(data)) if Some(head) == self.list && self.dialect == Dialect::Recursive => {
                let is_cell = |rest: &View| data.cases[rest.number() as usize].name == CONS;
                let first = Some(value).filter(is_cell);
                let cells = std::iter::successors(first, |cell| Some(cell.part(1)).filter(is_cell));
                self.elements(types[0], cells.map(|cell| cell.part(0)));
            }
            (_, Some(&data)) => self.constructor(data, types, value, argument),
            _ => self.push("<abstract>"),
        }
    }

    fn builtin(&mut self, builtin: Builtin, types: &[Type<'a>], value: View, argument: bool) {
        match builtin {
            Builtin::Int => self.number(&value.number().to_string(), argument),
            Builtin::Float => self.number(&format!("{:?}", value.float()), argument),
            Builtin::Bool => self.push(&(value.number() != 0).to_string()),
            Builtin::Char => self.push(&escape(&[value.number() as u8], '\'')),
            Builtin::Text => self.push(&quoted(value.bytes())),
            Builtin::Bytes => self.push(&format!("<bytes {}>", quoted(value.bytes()))),
            Builtin::Exn => {
                let shown = String::from_utf8_lossy(&value.exception()).into_owned();
                let kept = &shown[..shown.floor_char_boundary(LENGTH_LIMIT)];
                let cut = if kept == shown { "" } else { "..." };
                self.enclosed(argument && kept.contains(' '), |this| {
                    this.text.extend([kept, cut])
                });
            }
            Builtin::Ref => self.application("ref", &[(types[0], value.part(0))], argument),
            Builtin::Array => self.enclosed(argument, |this| {
                this.push("Array.fromList ");
                this.elements(types[0], (0..value.length()).map(|index| value.part(index)));
            }),
            _ if let Some(digits) = value.digits(builtin) => self.number(&digits, argument),
            _ => self.push("<abstract>"),
        }
    }

    fn number(&mut self, digits: &str, argument: bool) {
        self.enclosed(argument && digits.starts_with('-'), |this| {
            this.push(digits)
        });
    }

    fn constructor(
        &mut self,
        data: DataDefinition<'a>,
        types: &[Type<'a>],
        value: View,
        argument: bool,
    ) {
        let case = data.cases[value.number() as usize];
        let types_of_fields = self
            .types
            .open_case(&case, &[], 0, Origin::Parameter)
            .fields;
        let field = |(index, &ty)| {
            let ty = self.types.substitute(ty, data.parameters, types);
            (ty, value.part(index))
        };
        let fields: Vec<_> = types_of_fields.iter().enumerate().map(field).collect();
        match self.dialect {
            Dialect::Recursive => self.application(case.name, &fields, argument),
            // 1ML has only its prelude's data types, which `nil`, `some` and the like build.
            Dialect::Sequential => self.application(&case.name.to_lowercase(), &fields, argument),
        }
    }

    fn record(&mut self, fields: &[Field<'a>], record: View) {
        let parts = ordinary_fields(fields, record);
        if is_tuple(fields) {
            return self.sequence(["(", ", ", ")"], parts, |this, (field, value)| {
                this.value(field.ty, value, false)
            });
        }
        self.sequence(["{", "; ", "}"], parts, |this, (field, value)| {
            this.push(&format!("{} = ", standalone(field.label.text)));
            this.value(field.ty, value, false);
        });
    }

    fn elements<'v>(&mut self, ty: Type<'a>, values: impl Iterator<Item = View<'v>>) {
        self.sequence(["[", ", ", "]"], values, |this, value| {
            this.value(ty, value, false)
        });
    }

    fn sequence<T>(
        &mut self,
        [opener, separator, closer]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        print: impl Fn(&mut Self, T),
    ) {
        self.push(opener);
        for (index, item) in items.into_iter().enumerate() {
            self.push(if index == 0 { "" } else { separator });
            if self.is_full() {
                self.push("...");
                break;
            }
            print(self, item);
        }
        self.push(closer);
    }

    fn application(&mut self, function: &str, operands: &[(Type<'a>, View)], argument: bool) {
        self.enclosed(argument && !operands.is_empty(), |this| {
            this.push(function);
            for &(ty, value) in operands {
                this.push(" ");
                this.value(ty, value, true);
            }
        });
    }

    fn enclosed(&mut self, needed: bool, print: impl FnOnce(&mut Self)) {
        self.push(if needed { "(" } else { "" });
        print(self);
        self.push(if needed { ")" } else { "" });
    }
}

fn quoted(text: &[u8]) -> String {
    match text.split_at_checked(LENGTH_LIMIT) {
        Some((start, [_, ..])) => escape(start, '"') + "...",
        _ => escape(text, '"'),
    }
}
