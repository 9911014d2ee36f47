//! Equality by structure. The optimiser leaves the layout of all that can arrive here as it is.

use super::Global;
use super::memory::Vector;
use super::text::sheer_text_equal;
use super::value::{Object, Value};
use crate::abi::{Builtin, INCOMPARABLE, Kind};

/// Two objects of one size whose fields from `next` on have yet to be compared.
#[derive(Clone, Copy)]
struct Pair {
    left: Object,
    right: Object,
    next: usize,
}

static PENDING: Global<Vector<Pair>> = Global::new(Vector::new());

enum Verdict {
    Equal,
    Unequal,
    Incomparable,
    ByFields(Object, Object),
}

#[unsafe(no_mangle)]
extern "C" fn sheer_equal(mut a: Value, mut b: Value) -> Value {
    PENDING.with(|pending| {
        pending.clear();
        loop {
            match compare(a, b) {
                Verdict::Equal => {}
                Verdict::Unequal => return false.into(),
                Verdict::Incomparable => return Value::from_int(INCOMPARABLE),
                Verdict::ByFields(left, right) => pending.push(Pair {
                    left,
                    right,
                    next: 0,
                }),
            }
            let Some(pair) = pending.pop() else {
                return true.into();
            };
            (a, b) = (pair.left.field(pair.next), pair.right.field(pair.next));
            let next = pair.next + 1;
            if next < pair.left.fields().len() {
                pending.push(Pair { next, ..pair });
            }
        }
    })
}

fn compare(a: Value, b: Value) -> Verdict {
    let verdict = |equal| {
        if equal {
            Verdict::Equal
        } else {
            Verdict::Unequal
        }
    };
    let (Some(left), Some(right)) = (a.object(), b.object()) else {
        return verdict(a == b);
    };
    match (left.header().kind(), right.header().kind()) {
        (Kind::Closure, Kind::Closure) => Verdict::Incomparable,
        _ if left.header() != right.header() => Verdict::Unequal,
        _ if left.is(Builtin::Suspension) => Verdict::Incomparable,
        _ if left.is(Builtin::Tag) => verdict(left == right),
        _ if left.float().is_some() => verdict(left.float() == right.float()),
        (Kind::Number | Kind::Text | Kind::Bytes, _) => {
            verdict(sheer_text_equal(left, right) == true.into())
        }
        _ if left.fields().is_empty() => Verdict::Equal,
        _ => Verdict::ByFields(left, right),
    }
}
