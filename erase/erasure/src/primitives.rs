//! Core's primitives, as unchecked operations behind explicit tests.

use super::{Eraser, Shared};
use sheer_core::{BuiltinTag, Operand, Primitive};
use sheer_ir::{
    Arithmetic, Atom, Atoms, Comparison, Element, Exit, FloatOp, Op, Rep, Service, Shape, Statement,
};
use smallvec::smallvec;

const ZERO: Atom = Atom::Int(0);

impl Eraser<'_> {
    /// A primitive applied to all its arguments.
    pub(super) fn primitive(&mut self, primitive: Primitive, given: &[Atom]) -> Atom {
        let mut args = Atoms::new();
        for (operand, &arg) in primitive.params().iter().zip(given) {
            match operand {
                Operand::Unit => {}
                Operand::Float => args.push(self.emit(Op::Field(Shape::FLOAT, 0), &[arg])),
                _ => args.push(arg),
            }
        }
        self.check(primitive, &args);
        let result = match operation(primitive) {
            Some(op) => self.emit(op, &args),
            None => self.compound(primitive, &args),
        };
        match primitive.result() {
            Operand::Unit => ZERO,
            Operand::Float => self.emit(Op::Construct(Shape::FLOAT), &[result]),
            _ => result,
        }
    }

    /// Raises what a primitive raises on bad arguments.
    fn check(&mut self, primitive: Primitive, args: &[Atom]) {
        use Primitive::*;
        match primitive {
            Div | Rem => {
                let allowed = self.differ(args[1], ZERO);
                self.require(allowed, BuiltinTag::Div);
            }
            ArrayMake | BytesMake => self.require_order(Comparison::AtMost, ZERO, args[0]),
            ArrayGet | ArraySet => self.require_index(Element::Word, args),
            TextGet | BytesGet | BytesSet => self.require_index(Element::Char, args),
            TextSub | BytesToText => self.require_range(args[0], args[1], args[2]),
            BytesWrite => {
                let length = self.emit(Op::Length(Element::Char), &[args[2]]);
                self.require_range(args[0], args[1], length);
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
            Primitive::CharToInt => args[0],
            Primitive::IntToChar => self.emit(Op::Int(Arithmetic::And), &[args[0], Atom::Int(255)]),
            Primitive::ArrayEmpty => self.emit(Op::MakeArray(Element::Word), &[ZERO, Atom::Unused]),
            Primitive::Equal => self.equal(args),
            Primitive::ReadFile => self.file_operation(Service::ReadFile, args),
            Primitive::WriteFile => self.file_operation(Service::WriteFile, args),
            Primitive::AppendFile => self.file_operation(Service::AppendFile, args),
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
        self.unless(comparable, |this| {
            let message = this.text(b"equal: functional value");
            this.raise_with(BuiltinTag::Fail, message);
        });
        answer
    }

    fn file_operation(&mut self, service: Service, args: &[Atom]) -> Atom {
        let result = self.emit(Op::Runtime(service), args);
        let succeeded = self.differ(result, ZERO);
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

    fn require_range(&mut self, text: Atom, start: Atom, count: Atom) {
        let length = self.emit(Op::Length(Element::Char), &[text]);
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
            Statement::Let(var, Op::Construct(Shape::TAG), smallvec![name])
        })
    }
}

/// The operation that a primitive is, once its arguments are unboxed and checked.
fn operation(primitive: Primitive) -> Option<Op> {
    use Primitive::*;
    Some(match primitive {
        Add => Op::Int(Arithmetic::Add),
        Sub => Op::Int(Arithmetic::Sub),
        Mul => Op::Int(Arithmetic::Mul),
        Div => Op::Int(Arithmetic::Div),
        Rem => Op::Int(Arithmetic::Rem),
        And => Op::Int(Arithmetic::And),
        Or => Op::Int(Arithmetic::Or),
        Xor => Op::Int(Arithmetic::Xor),
        Shl => Op::Int(Arithmetic::Shl),
        Shr => Op::Int(Arithmetic::Shr),
        Eq | RefSame => Op::Compare(Comparison::Same),
        Lt => Op::Compare(Comparison::Less),
        Le => Op::Compare(Comparison::AtMost),
        FEq => Op::Compare(Comparison::FloatEqual),
        FLt => Op::Compare(Comparison::FloatLess),
        FLe => Op::Compare(Comparison::FloatAtMost),
        FAdd => Op::Float(FloatOp::Add),
        FSub => Op::Float(FloatOp::Sub),
        FMul => Op::Float(FloatOp::Mul),
        FDiv => Op::Float(FloatOp::Div),
        FNeg => Op::Float(FloatOp::Neg),
        FAbs => Op::Float(FloatOp::Abs),
        FSqrt => Op::Float(FloatOp::Sqrt),
        FFloor => Op::Float(FloatOp::Floor),
        FCeil => Op::Float(FloatOp::Ceil),
        IntToFloat => Op::IntToFloat,
        FloatToInt => Op::FloatToInt,
        TextLength | BytesLength => Op::Length(Element::Char),
        TextGet => Op::Get(Element::Char),
        BytesGet => Op::Get(Element::Byte),
        BytesSet => Op::Set(Element::Byte),
        RefNew => Op::Construct(Shape::REF),
        RefGet => Op::Field(Shape::REF, 0),
        RefSet => Op::SetField(Shape::REF, 0),
        ArrayMake => Op::MakeArray(Element::Word),
        ArrayLength => Op::Length(Element::Word),
        ArrayGet => Op::Get(Element::Word),
        ArraySet => Op::Set(Element::Word),
        Exception => Op::Construct(Shape::TAG),
        Exn => Op::Construct(Shape::EXCEPTION),
        FPow => Op::Runtime(Service::Pow),
        FAtan2 => Op::Runtime(Service::Atan2),
        FExp => Op::Runtime(Service::Exp),
        FLog => Op::Runtime(Service::Log),
        FSin => Op::Runtime(Service::Sin),
        FCos => Op::Runtime(Service::Cos),
        FTan => Op::Runtime(Service::Tan),
        CharToText => Op::Runtime(Service::CharToText),
        IntToText => Op::Runtime(Service::IntToText),
        FloatToText => Op::Runtime(Service::FloatToText),
        TextToFloat => Op::Runtime(Service::TextToFloat),
        TextSub => Op::Runtime(Service::TextSub),
        TextAppend => Op::Runtime(Service::TextAppend),
        TextEq => Op::Runtime(Service::TextEqual),
        TextCompare => Op::Runtime(Service::TextCompare),
        BytesMake => Op::Runtime(Service::BytesMake),
        BytesWrite => Op::Runtime(Service::BytesWrite),
        BytesToText => Op::Runtime(Service::BytesToText),
        PrintInt => Op::Runtime(Service::PrintInt),
        PrintText => Op::Runtime(Service::PrintText),
        PrintError => Op::Runtime(Service::PrintError),
        Flush => Op::Runtime(Service::Flush),
        ReadLine => Op::Runtime(Service::ReadLine),
        ReadAll => Op::Runtime(Service::ReadAll),
        ArgCount => Op::Runtime(Service::ArgCount),
        Arg => Op::Runtime(Service::Arg),
        HasEnv => Op::Runtime(Service::HasEnv),
        GetEnv => Op::Runtime(Service::GetEnv),
        Clock => Op::Runtime(Service::Clock),
        Ne | Gt | Ge | CharToInt | IntToChar | ArrayEmpty | Equal => return None,
        ReadFile | WriteFile | AppendFile | Error | Exit | Raise => return None,
    })
}
