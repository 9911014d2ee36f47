//! Values, and a mark-and-sweep heap for them.

use std::borrow::Cow;

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::Term;

/// The place of an object in the heap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address(u32);

#[derive(Clone, Copy)]
pub enum Value {
    /// An `Int`, a `Char`, a `Bool`, `{}`, the index of a constructor without fields, an `Integer`
    /// that an `Int` can hold, an integer of at most 32 bits, or the bits of a `Float32`.
    Number(i64),
    /// An `Int64` or a `Word64`.
    Bits(u64),
    /// Any other `Integer`.
    Large(Address),
    Float(f64),
    /// The fields of a record, with tag 0, or of a constructor, with its index.
    Block(u32, Address),
    Text(Address),
    Bytes(Address),
    Ref(Address),
    Array(Address),
    /// Its name, and its printer or `{}`. The address is the tag's identity.
    Tag(Address),
    /// A tag and a payload.
    Exn(Address),
    /// A `fun` or an `#action`, and the variables that it captured.
    Closure(Term, Address),
    /// A primitive or a constructor, and the arguments that it has so far.
    Partial(Term, Address),
    /// A [`Suspension`] state, and what goes with it.
    Lazy(Address),
    /// A frame, or in the first slot of one, what its closure captured.
    Frame(Address),
    /// Only for a variable of a `let rec`: one slot for its value.
    Cell(Address),
    /// Only in a frame or a cell: a variable that has no value yet.
    Unset,
}

/// The states of a suspension.
pub struct Suspension;

impl Suspension {
    /// With a closure whose term is the `delay`.
    pub const WAITING: i64 = 0;
    pub const RUNNING: i64 = 1;
    /// With its value.
    pub const DONE: i64 = 2;
    /// With its exception.
    pub const RAISED: i64 = 3;
    /// With the suspension whose body ended by forcing it, and which gets the outcome of both.
    pub const FORWARDED: i64 = 4;
}

impl Value {
    pub const UNIT: Value = Value::Number(0);

    fn address(self) -> Option<Address> {
        use Value::*;
        match self {
            Number(_) | Bits(_) | Float(_) | Unset => None,
            Block(_, at)
            | Closure(_, at)
            | Partial(_, at)
            | Large(at)
            | Text(at)
            | Bytes(at)
            | Ref(at)
            | Array(at)
            | Tag(at)
            | Exn(at)
            | Lazy(at)
            | Cell(at)
            | Frame(at) => Some(at),
        }
    }

    #[inline]
    pub fn number(self) -> i64 {
        let Value::Number(number) = self else {
            went_wrong()
        };
        number
    }

    pub fn float(self) -> f64 {
        let Value::Float(float) = self else {
            went_wrong()
        };
        float
    }

    #[inline]
    pub fn object(self) -> Address {
        self.address().unwrap_or_else(|| went_wrong())
    }
}

/// A value is not of the sort that its type promised.
#[cold]
pub fn went_wrong() -> ! {
    unreachable!("a checked program went wrong, so the checker has a bug")
}

pub type Values = SmallVec<[Value; 3]>;

enum Object {
    Values(Values),
    Bytes(Vec<u8>),
    Large(IBig),
    Free,
}

impl Object {
    fn size(&self) -> usize {
        size_of::<Object>()
            + match self {
                Object::Values(values) if values.spilled() => size_of_val(&values[..]),
                Object::Bytes(bytes) => bytes.len(),
                Object::Large(number) => size_of_val(number.as_sign_words().1),
                _ => 0,
            }
    }
}

#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    free: Vec<Address>,
    /// Bytes that were live after the last collection, and allocated since.
    pub live: usize,
    allocated: usize,
}

impl Heap {
    #[inline]
    pub fn values(&mut self, values: Values) -> Address {
        self.allocate(Object::Values(values))
    }

    pub fn bytes(&mut self, bytes: Vec<u8>) -> Address {
        self.allocate(Object::Bytes(bytes))
    }

    pub fn text(&mut self, bytes: impl Into<Vec<u8>>) -> Value {
        Value::Text(self.bytes(bytes.into()))
    }

    pub fn integer(&mut self, number: IBig) -> Value {
        match crate::integer::to_int(&number) {
            Some(small) => Value::Number(small),
            None => Value::Large(self.allocate(Object::Large(number))),
        }
    }

    /// The value of an `Integer`.
    pub fn whole(&self, value: Value) -> Cow<'_, IBig> {
        match value.address().map(|at| &self.objects[at.0 as usize]) {
            Some(Object::Large(number)) => Cow::Borrowed(number),
            _ => Cow::Owned(value.number().into()),
        }
    }

    #[inline]
    fn allocate(&mut self, object: Object) -> Address {
        self.allocated += object.size();
        let Some(address) = self.free.pop() else {
            self.objects.push(object);
            return Address(self.objects.len() as u32 - 1);
        };
        self.objects[address.0 as usize] = object;
        address
    }

    #[inline]
    pub fn slots(&self, address: Address) -> &[Value] {
        let Object::Values(values) = &self.objects[address.0 as usize] else {
            went_wrong()
        };
        values
    }

    #[inline]
    pub fn slots_mut(&mut self, address: Address) -> &mut [Value] {
        let Object::Values(values) = &mut self.objects[address.0 as usize] else {
            went_wrong()
        };
        values
    }

    /// The contents of a `Text`, a `Bytes` or a tag's name.
    pub fn contents(&self, value: Value) -> &[u8] {
        let Object::Bytes(bytes) = &self.objects[value.object().0 as usize] else {
            went_wrong()
        };
        bytes
    }

    pub fn contents_mut(&mut self, value: Value) -> &mut [u8] {
        let Object::Bytes(bytes) = &mut self.objects[value.object().0 as usize] else {
            went_wrong()
        };
        bytes
    }

    /// Whether enough has been allocated to pay for a collection with this many bytes of roots.
    #[inline]
    pub fn is_due(&self, roots: usize) -> bool {
        let table = self.objects.len() * size_of::<Object>();
        self.allocated > (self.live + roots).max(table / 2).max(256 << 10)
    }

    /// Keeps all that the `roots` reach, and the `shells` without what they hold.
    pub fn collect(&mut self, roots: impl Iterator<Item = Value>, shells: &[Address]) {
        let mut marked = vec![false; self.objects.len()];
        let mut pending = Vec::new();
        (self.live, self.allocated) = (0, 0);
        for root in roots {
            pending.extend(root.address());
            while let Some(Address(index)) = pending.pop() {
                if !std::mem::replace(&mut marked[index as usize], true) {
                    let object = &self.objects[index as usize];
                    self.live += object.size();
                    if let Object::Values(values) = object {
                        pending.extend(values.iter().filter_map(|value| value.address()));
                    }
                }
            }
        }
        for &Address(index) in shells {
            if !std::mem::replace(&mut marked[index as usize], true) {
                self.live += self.objects[index as usize].size();
            }
        }
        self.free.clear();
        for index in (0..marked.len()).rev().filter(|&index| !marked[index]) {
            self.objects[index] = Object::Free;
            self.free.push(Address(index as u32));
        }
    }
}
