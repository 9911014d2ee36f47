//! Kernels, as loops over Cranelift's vectors. One has no safepoint, so it may point inside arrays.

use super::heap::field_offset;
use super::{Lowerer, WORD_TYPE, block_args};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Type, Value, types};
use cranelift_entity::PrimaryMap;
use sheer_ir::kernel::{Elements, Kernel, Reduction, Total, Vector, VectorOp};
use sheer_ir::{Arithmetic, Comparison, Rep};
use sheer_runtime::abi::int_word;

const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

/// A kernel at one use. Every vector has integer lanes, and is cast for an operation on floats.
struct Use<'a> {
    kernel: &'a Kernel,
    operands: &'a [Value],
    ty: Type,
}

impl Lowerer<'_> {
    pub(super) fn kernel(&mut self, kernel: &Kernel, operands: &[Value]) -> Value {
        let lane = Type::int_with_byte_size(kernel.lane_bytes as u16);
        let ty = lane.and_then(|lane| lane.by(kernel.lanes()));
        let ty = ty.expect("a lane has the size of an element");
        let this = Use {
            kernel,
            operands,
            ty,
        };
        let end = self.bytes_of(kernel.lane_bytes, operands[0]);
        let mut start = vec![self.word(0)];
        start.extend(kernel.total.map(|total| self.no_total(total)));
        for op in kernel.vectors.values() {
            if let VectorOp::Ramp { start: first, step } = *op {
                start.push(self.ramp(&this, first, step));
            }
        }

        let (head, after) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().jump(head, &block_args(&start));
        self.builder.switch_to_block(head);
        let param = |value: Value| {
            let ty = self.builder.func.dfg.value_type(value);
            self.builder.append_block_param(head, ty)
        };
        let mut state: Vec<Value> = start.into_iter().map(param).collect();
        for round in 0..Kernel::UNROLLED {
            self.round(&this, &mut state, (round * Kernel::VECTOR_BYTES) as i32);
        }
        let batch = i64::from(Kernel::UNROLLED * Kernel::VECTOR_BYTES);
        state[0] = self.builder.ins().iadd_imm_s(state[0], batch);
        let is_last = self.builder.ins().icmp(IntCC::Equal, state[0], end);
        (self.builder.ins()).brif(is_last, after, &[], head, &block_args(&state));
        self.builder.switch_to_block(after);
        match kernel.total {
            Some(total) => self.grand_total(&this, total, state[1]),
            None => self.word(0),
        }
    }

    /// Runs the body once. The state is the bytes done so far, any total, and each ramp.
    fn round(&mut self, this: &Use, state: &mut [Value], displacement: i32) {
        let (done, rest) = state.split_first_mut().expect("there is a counter");
        let (total, ramps) = rest.split_at_mut(this.kernel.total.iter().len());
        let (mut ramps, mut values) = (ramps.iter_mut(), PrimaryMap::<Vector, Value>::new());
        for op in this.kernel.vectors.values() {
            let value = match *op {
                VectorOp::Ramp { step, .. } => {
                    let ramp = ramps.next().expect("each has its place");
                    let step = self.lane(this, step);
                    let step =
                        (self.builder.ins()).imul_imm_u(step, i64::from(this.kernel.lanes()));
                    let step = self.builder.ins().splat(this.ty, step);
                    std::mem::replace(ramp, self.builder.ins().iadd(*ramp, step))
                }
                VectorOp::Load(elements) => {
                    let (address, offset) = self.address_of(this, elements, *done);
                    (self.builder.ins()).load(this.ty, UNALIGNED, address, offset + displacement)
                }
                VectorOp::Store(elements, vector) => {
                    let (address, offset) = self.address_of(this, elements, *done);
                    (self.builder.ins()).store(
                        UNALIGNED,
                        values[vector],
                        address,
                        offset + displacement,
                    );
                    values[vector]
                }
                op => self.on_lanes(this, op, &values),
            };
            values.push(value);
        }
        if let (Some(kind), [total]) = (this.kernel.total, total) {
            let wide = self.widened(values[kind.vector], kind.is_signed);
            *total = self.reduce(kind.reduction, *total, wide);
        }
    }

    fn address_of(&mut self, this: &Use, elements: Elements, done: Value) -> (Value, i32) {
        let skipped = self.bytes_of(this.kernel.lane_bytes, this.operands[elements.start]);
        let first = self
            .builder
            .ins()
            .iadd(this.operands[elements.array], skipped);
        let offset = field_offset(0) + elements.offset * this.kernel.lane_bytes as i32;
        (self.builder.ins().iadd(first, done), offset)
    }

    /// An operand as one lane.
    fn lane(&mut self, this: &Use, index: usize) -> Value {
        let value = this.operands[index];
        match this.kernel.operands[index] {
            Rep::Float => self.cast(WORD_TYPE, value),
            _ if this.ty.lane_type() == WORD_TYPE => value,
            _ => {
                let number = self.untag_int(value);
                self.builder.ins().ireduce(this.ty.lane_type(), number)
            }
        }
    }

    fn ramp(&mut self, this: &Use, start: usize, step: usize) -> Value {
        let (mut next, step) = (self.lane(this, start), self.lane(this, step));
        let first = self.builder.ins().splat(this.ty, next);
        (1..this.kernel.lanes() as u8).fold(first, |ramp, lane| {
            next = self.builder.ins().iadd(next, step);
            self.builder.ins().insertlane(ramp, next, lane)
        })
    }

    fn cast(&mut self, ty: Type, value: Value) -> Value {
        let flags = MemFlagsData::new().with_endianness(Endianness::Little);
        self.builder.ins().bitcast(ty, flags, value)
    }

    fn as_floats(&mut self, this: &Use, vectors: [Value; 2]) -> [Value; 2] {
        let ty = if this.ty == types::I64X2 {
            types::F64X2
        } else {
            types::F32X4
        };
        vectors.map(|vector| self.cast(ty, vector))
    }

    fn on_lanes(&mut self, this: &Use, op: VectorOp, values: &PrimaryMap<Vector, Value>) -> Value {
        match op {
            VectorOp::Splat(index) => {
                let lane = self.lane(this, index);
                self.builder.ins().splat(this.ty, lane)
            }
            VectorOp::Int(Arithmetic::Mul, a, b) => self.builder.ins().imul(values[a], values[b]),
            VectorOp::Int(op, a, b) => self.reduce(Reduction::Arithmetic(op), values[a], values[b]),
            VectorOp::ShiftLeft(a, n) => self.builder.ins().ishl_imm_u(values[a], i64::from(n)),
            VectorOp::ShiftRight(a, n) => self.builder.ins().ushr_imm_u(values[a], i64::from(n)),
            VectorOp::Float(op, a, b) => {
                let operands = self.as_floats(this, [values[a], values[b]]);
                let result = self.float(op, &operands);
                self.cast(this.ty, result)
            }
            VectorOp::Compare {
                comparison,
                is_signed,
                operands,
            } => self.mask(this, comparison, is_signed, operands.map(|one| values[one])),
            VectorOp::Select(mask, yes, no) => {
                (self.builder.ins()).bitselect(values[mask], values[yes], values[no])
            }
            VectorOp::Ramp { .. } | VectorOp::Load(_) | VectorOp::Store(..) => {
                unreachable!("these need the state of the loop")
            }
        }
    }

    fn mask(
        &mut self,
        this: &Use,
        test: Comparison,
        is_signed: bool,
        operands: [Value; 2],
    ) -> Value {
        let condition = match (test, is_signed) {
            (Comparison::Same, _) => Ok(IntCC::Equal),
            (Comparison::Less, true) => Ok(IntCC::SignedLessThan),
            (Comparison::AtMost, true) => Ok(IntCC::SignedLessThanOrEqual),
            (Comparison::Less | Comparison::Below, _) => Ok(IntCC::UnsignedLessThan),
            (Comparison::AtMost, false) => Ok(IntCC::UnsignedLessThanOrEqual),
            (Comparison::FloatEqual, _) => Err(FloatCC::Equal),
            (Comparison::FloatLess, _) => Err(FloatCC::LessThan),
            (Comparison::FloatAtMost, _) => Err(FloatCC::LessThanOrEqual),
        };
        match condition {
            Ok(on_integers) => self
                .builder
                .ins()
                .icmp(on_integers, operands[0], operands[1]),
            Err(on_floats) => {
                let [a, b] = self.as_floats(this, operands);
                self.builder.ins().fcmp(on_floats, a, b)
            }
        }
    }

    /// It serves for vectors and for scalars, and for a difference too.
    fn reduce(&mut self, reduction: Reduction, a: Value, b: Value) -> Value {
        let ins = self.builder.ins();
        match reduction {
            Reduction::Minimum => ins.smin(a, b),
            Reduction::Maximum => ins.smax(a, b),
            Reduction::Arithmetic(Arithmetic::Add) => ins.iadd(a, b),
            Reduction::Arithmetic(Arithmetic::Sub) => ins.isub(a, b),
            Reduction::Arithmetic(Arithmetic::And) => ins.band(a, b),
            Reduction::Arithmetic(Arithmetic::Or) => ins.bor(a, b),
            Reduction::Arithmetic(Arithmetic::Xor) => ins.bxor(a, b),
            Reduction::Arithmetic(op) => unreachable!("{op:?} needs more than the bits"),
        }
    }

    /// Two lanes of 64 bits with the same sum.
    fn widened(&mut self, mut vector: Value, is_signed: bool) -> Value {
        while let ty = self.builder.func.dfg.value_type(vector)
            && ty != types::I64X2
        {
            let (low, high) = match is_signed {
                true => (
                    self.builder.ins().swiden_low(vector),
                    self.builder.ins().swiden_high(vector),
                ),
                false => (
                    self.builder.ins().uwiden_low(vector),
                    self.builder.ins().uwiden_high(vector),
                ),
            };
            vector = match ty {
                types::I32X4 => self.builder.ins().iadd(low, high),
                _ => self.builder.ins().iadd_pairwise(low, high),
            };
        }
        vector
    }

    fn no_total(&mut self, total: Total) -> Value {
        let identity = self.word(int_word(total.reduction.identity()) as i64);
        self.builder.ins().splat(types::I64X2, identity)
    }

    fn grand_total(&mut self, this: &Use, total: Total, vector: Value) -> Value {
        let [a, b] = [0, 1].map(|lane| self.builder.ins().extractlane(vector, lane));
        let result = self.reduce(total.reduction, a, b);
        match this.ty {
            types::I64X2 => result,
            _ => self.builder.ins().ishl_imm_u(result, 1),
        }
    }
}
