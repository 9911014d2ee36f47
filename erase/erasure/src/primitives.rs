//! Core's primitives, as unchecked operations behind explicit tests.

use super::operations::{fallible, operation};
use super::{Eraser, Shared};
use sheer_core::{BuiltinTag, Operand, Primitive};
use sheer_ir::{
    Arithmetic, Atom, Atoms, Comparison, Element, Exit, Op, Rep, Service, Shape, Statement,
};
use smallvec::smallvec;

pub const ZERO: Atom = Atom::Int(0);

impl Eraser<'_> {
    /// A primitive applied to all its arguments.
    pub(super) fn primitive(&mut self, primitive: Primitive, given: &[Atom]) -> Atom {
        let (primitive, mut args) = (primitive.unconfined(), Atoms::new());
        for (&operand, &arg) in primitive.params().iter().zip(given) {
            match box_of(operand) {
                _ if operand == Operand::Unit => {}
                Some(shape) => args.push(self.emit(Op::Field(shape, 0), &[arg])),
                None => args.push(arg),
            }
        }
        self.check(primitive, &args);
        let result = match (operation(primitive), fallible(primitive)) {
            _ if primitive == Primitive::BytesMake => {
                self.emit(Op::Runtime(self.border.bytes_maker()), &args)
            }
            (Some(op), _) => self.emit(op, &args),
            (_, Some(service)) => self.file_operation(service, &args),
            _ => self.compound(primitive, &args),
        };
        match box_of(primitive.result()) {
            _ if primitive.result() == Operand::Unit => ZERO,
            Some(shape) => self.emit(Op::Construct(shape), &[result]),
            None => result,
        }
    }

    /// Raises what a primitive raises on bad arguments.
    fn check(&mut self, primitive: Primitive, args: &[Atom]) {
        use Primitive::*;
        match primitive {
            Div | Rem | FloorDiv | Mod | IntegerDiv | IntegerRem | IntegerFloorDiv | IntegerMod => {
                let allowed = self.differ(args[1], ZERO);
                self.require(allowed, BuiltinTag::Div);
            }
            ArrayMake | BytesMake => self.require_order(Comparison::AtMost, ZERO, args[0]),
            ArrayGet | ArraySet => self.require_index(Element::Word, args),
            TextGet | BytesGet | BytesSet => self.require_index(Element::Char, args),
            IntegerShl | IntegerShr | IntegerPow => {
                self.require_order(Comparison::AtMost, ZERO, args[1])
            }
            TextSub | BytesToText | BytesFill => self.require_range(Element::Char, args, args[2]),
            ArrayFill => self.require_range(Element::Word, args, args[2]),
            BytesCopy => args[..4]
                .chunks(2)
                .for_each(|place| self.require_range(Element::Char, place, args[4])),
            ArrayCopy => args[..4]
                .chunks(2)
                .for_each(|place| self.require_range(Element::Word, place, args[4])),
            TextToInteger => {
                let is_integer = self.emit(Op::Runtime(Service::TextIsInteger), args);
                self.fail_unless(is_integer, b"not an integer");
            }
            BytesWrite => {
                let length = self.emit(Op::Length(Element::Char), &[args[2]]);
                self.require_range(Element::Char, args, length);
            }
            Arg => {
                let count = self.emit(Op::Runtime(Service::ArgCount), &[]);
                self.require_order(Comparison::Below, args[0], count);
            }
            _ => {}
        }
    }

    /// The primitives that are not one operation.
    fn compound(&mut self, primitive: Primitive, args: &[Atom]) -> Atom {
        match primitive {
            Primitive::Ne => self.differ(args[0], args[1]),
            Primitive::Gt => self.emit(Op::Compare(Comparison::Less), &[args[1], args[0]]),
            Primitive::Ge => self.emit(Op::Compare(Comparison::AtMost), &[args[1], args[0]]),
            Primitive::CharToInt | Primitive::IntToInteger => args[0],
            Primitive::Float32ToBits | Primitive::BitsToFloat32 => args[0],
            Primitive::ArrayFill => self.fill(args),
            Primitive::Freeze | Primitive::Thaw => self.copy_of(args[0]),
            Primitive::Run | Primitive::RunGlobally => self.call(args[0], smallvec![ZERO]),
            Primitive::Defer => self.defer(args[0]),
            Primitive::IntToChar => self.emit(Op::Int(Arithmetic::And), &[args[0], Atom::Int(255)]),
            Primitive::ArrayEmpty => self.emit(Op::MakeArray(Element::Word), &[ZERO, Atom::Unused]),
            Primitive::Equal => self.equal(args),
            Primitive::Exception => self.emit(Op::Construct(Shape::TAG), &[args[0], ZERO]),
            Primitive::ExnToText => self.exception_text(args[0]),
            Primitive::Error => {
                self.sequence_point();
                self.trace();
                self.stop(Service::Error, args[0])
            }
            Primitive::Exit => self.stop(Service::Exit, args[0]),
            Primitive::Raise => {
                self.raise(args[0]);
                Atom::Unused
            }
            _ if let Some((width, op)) = primitive.as_sized() => self.sized(width, op, args),
            _ => unreachable!("#{} is one operation", primitive.name()),
        }
    }

    pub(super) fn differ(&mut self, a: Atom, b: Atom) -> Atom {
        let same = self.emit(Op::Compare(Comparison::Same), &[a, b]);
        self.emit(Op::Int(Arithmetic::Xor), &[same, Atom::Int(1)])
    }

    fn equal(&mut self, args: &[Atom]) -> Atom {
        let answer = self.emit(Op::Runtime(Service::Equal), args);
        let comparable = self.emit(Op::Compare(Comparison::Below), &[answer, Atom::Int(2)]);
        self.fail_unless(comparable, b"equal: functional value");
        answer
    }

    fn fail_unless(&mut self, condition: Atom, message: &[u8]) {
        self.unless(condition, |this| {
            let message = this.text(message);
            this.raise_with(BuiltinTag::Fail, message);
        });
    }

    fn fill(&mut self, args: &[Atom]) -> Atom {
        let end = self.emit(Op::Int(Arithmetic::Add), &args[1..3]);
        self.merged(|this, after| {
            let index = this.fresh(Rep::Int);
            let head = this.builder.block(vec![index]);
            this.end(Exit::Jump(head, smallvec![args[1]]));
            this.builder.current = head;
            let goes_on = this.emit(Op::Compare(Comparison::Less), &[index.into(), end]);
            this.unless(goes_on, |this| this.deliver(ZERO, after));
            this.emit(Op::Set(Element::Word), &[args[0], index.into(), args[3]]);
            let next = this.emit(Op::Int(Arithmetic::Add), &[index.into(), Atom::Int(1)]);
            this.end(Exit::Jump(head, smallvec![next]));
        })
    }

    fn copy_of(&mut self, array: Atom) -> Atom {
        let length = self.emit(Op::Length(Element::Word), &[array]);
        let has_first = self.emit(Op::Compare(Comparison::Below), &[ZERO, length]);
        self.merged(|this, after| {
            this.unless(has_first, |this| this.deliver(array, after));
            let first = this.emit(Op::Get(Element::Word), &[array, ZERO]);
            let copy = this.emit(Op::MakeArray(Element::Word), &[length, first]);
            this.emit(Op::Copy(Element::Word), &[copy, ZERO, array, ZERO, length]);
            this.deliver(copy, after);
        })
    }

    fn file_operation(&mut self, service: Service, args: &[Atom]) -> Atom {
        let result = self.emit(Op::Runtime(service), args);
        let failed = self.emit(Op::Runtime(Service::IoFailed), &[]);
        let succeeded = self.emit(Op::Compare(Comparison::Same), &[failed, ZERO]);
        self.unless(succeeded, |this| {
            let message = this.emit(Op::Runtime(Service::FileError), &[]);
            this.raise_with(BuiltinTag::Io, message);
        });
        result
    }

    /// Calls a service that does not return.
    pub(super) fn stop(&mut self, service: Service, argument: Atom) -> Atom {
        self.emit(Op::Runtime(service), &[argument]);
        self.end(Exit::Unreachable);
        Atom::Unused
    }

    fn require_index(&mut self, element: Element, args: &[Atom]) {
        let length = self.emit(Op::Length(element), &args[..1]);
        self.require_order(Comparison::Below, args[1], length);
    }

    /// `place` starts with an object and an index.
    pub(super) fn require_range(&mut self, element: Element, place: &[Atom], count: Atom) {
        let (length, start) = (self.emit(Op::Length(element), &place[..1]), place[1]);
        let ends = self.emit(Op::Int(Arithmetic::Add), &[length, Atom::Int(1)]);
        self.require_order(Comparison::Below, start, ends);
        let ends = self.emit(Op::Int(Arithmetic::Sub), &[ends, start]);
        self.require_order(Comparison::Below, count, ends);
    }

    pub(super) fn require_order(&mut self, comparison: Comparison, a: Atom, b: Atom) {
        let holds = self.emit(Op::Compare(comparison), &[a, b]);
        self.require(holds, BuiltinTag::Subscript);
    }

    /// Raises a built-in exception without a payload, unless `condition` holds.
    pub(super) fn require(&mut self, condition: Atom, tag: BuiltinTag) {
        let exception = self.shared(Shared::Exception(tag), |this, var| {
            let fields = smallvec![this.builtin_tag(tag), ZERO];
            Statement::Let(var, Op::Construct(Shape::EXCEPTION), fields)
        });
        self.unless(condition, |this| this.raise(exception));
    }

    fn raise_with(&mut self, tag: BuiltinTag, payload: Atom) {
        let tag = self.builtin_tag(tag);
        let exception = self.emit(Op::Construct(Shape::EXCEPTION), &[tag, payload]);
        self.raise(exception);
    }

    pub(super) fn builtin_tag(&mut self, tag: BuiltinTag) -> Atom {
        self.shared(Shared::Tag(tag), |this, var| {
            this.program.vars[var].rep = Rep::Object(Shape::TAG);
            let name = this.text(tag.name().as_bytes());
            Statement::Let(var, Op::Construct(Shape::TAG), smallvec![name, ZERO])
        })
    }
}

/// The box that holds a value of a type, if its operations take it raw.
fn box_of(operand: Operand) -> Option<Shape> {
    match operand {
        Operand::Float => Some(Shape::FLOAT),
        Operand::Int64 | Operand::Word64 => Some(Shape::BITS),
        _ => None,
    }
}
