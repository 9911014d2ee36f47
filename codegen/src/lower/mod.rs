//! From the closure-converted IR to Cranelift's.
//!
//! The blocks are lowered in order. Integers and floats are plain SSA values. A pointer can move at
//! any safepoint, so [`roots`] follows each one between its register and its stack slot.
//!
//! Every load is a plain one, which Cranelift keeps on its side of a call, and no address inside
//! an object outlives the instruction that computed it.

mod arrays;
mod border;
mod c_values;
mod calls;
mod control;
mod division;
mod foreign;
mod heap;
mod integers;
mod kernels;
mod latches;
mod liveness;
mod locals;
mod machine;
mod operations;
mod roots;
mod switches;
mod thunks;

pub use calls::collecting_functions;
pub use locals::Locations;

use crate::Target;
use crate::flat::{self, Instruction, Symbol};
use crate::symbols::{Symbols, literal_bits, machine_type, signature_of};
use control::{Edge, Head};
use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, Type, Value, types};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataId, FuncId};
use liveness::Liveness;
use roots::{Roots, Slots};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::{Atom, Exit, Func, Label, Var};
use sheer_runtime::abi::POINTER_TAG;
use sheer_source::Span;

const WORD_TYPE: Type = types::I64;
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// What lowering any function needs.
pub struct Lowering<'a> {
    pub program: &'a flat::Program,
    pub symbols: &'a Symbols,
    pub collecting: &'a EntitySet<Func>,
    /// Whether instructions say where in the source they come from.
    pub locates: bool,
    pub target: Target,
    pub config: TargetFrontendConfig,
}

impl Lowering<'_> {
    pub fn function(&self, func: Func) -> (clif::Function, Locations) {
        let name = clif::UserFuncName::user(0, self.symbols.functions[func].as_u32());
        let mut lowered =
            clif::Function::with_name_signature(name, signature_of(self.program, func));
        let mut context = FunctionBuilderContext::new();
        let function = &self.program.functions[func];
        let mut lowerer = Lowerer {
            program: self.program,
            shared: self,
            function,
            builder: FunctionBuilder::new(&mut lowered, &mut context),
            liveness: Liveness::of(self, function),
            values: FxHashMap::default(),
            conditions: FxHashMap::default(),
            numbers: FxHashMap::default(),
            singles: FxHashMap::default(),
            single_operands: machine::single_operands(function),
            sums: FxHashMap::default(),
            roots: Roots::new(),
            slots: Slots::default(),
            reserved: None,
            is_in_loop: false,
            incoming: SecondaryMap::new(),
            heads: FxHashMap::default(),
            depths: SecondaryMap::new(),
            handler_slot: None,
            imports: FxHashMap::default(),
            locations: Locations::default(),
        };
        lowerer.enter_function();
        function
            .blocks
            .keys()
            .for_each(|label| lowerer.block(label));
        lowerer.builder.seal_all_blocks();
        lowerer.builder.finalize(self.config);
        let locations = lowerer.locations;
        (lowered, locations)
    }
}

struct Lowerer<'a> {
    program: &'a flat::Program,
    shared: &'a Lowering<'a>,
    function: &'a flat::Function,
    builder: FunctionBuilder<'a>,
    liveness: Liveness,
    /// The variables that are not roots.
    values: FxHashMap<Var, Value>,
    /// The result of each comparison, as a flag.
    conditions: FxHashMap<Var, Value>,
    /// The small number that each of some words was made from, so that it need not be untagged.
    numbers: FxHashMap<Value, Value>,
    /// The single float whose bits each of some words holds, so that it can stay in its register.
    singles: FxHashMap<Value, Value>,
    single_operands: FxHashSet<Var>,
    /// Some words as another plus a small constant, which can be the displacement of an address.
    sums: FxHashMap<Value, (Value, i32)>,
    /// The roots that are live here.
    roots: Roots,
    slots: Slots,
    reserved: Option<heap::Reservation>,
    /// Whether the block being lowered lies in a loop.
    is_in_loop: bool,
    incoming: SecondaryMap<Label, Vec<Edge>>,
    heads: FxHashMap<Label, Head>,
    /// How many loops the blocks that a branch may choose lead on in.
    depths: SecondaryMap<clif::Block, usize>,
    handler_slot: Option<clif::StackSlot>,
    imports: FxHashMap<(FuncId, clif::Signature), clif::FuncRef>,
    locations: Locations,
}

impl Lowerer<'_> {
    fn block(&mut self, label: Label) {
        if self.incoming[label].is_empty() {
            return;
        }
        let block = &self.function.blocks[label];
        self.is_in_loop = self.liveness.depths[label] > 0;
        self.enter_block(label);
        let deaths = self.liveness.deaths(self.program, block);
        let fused = self.fused_tag(block);
        let statements = &block.statements[..block.statements.len() - usize::from(fused.is_some())];
        for (index, statement) in statements.iter().enumerate() {
            self.locate(statement.results().next().map(|var| self.span_of(var)));
            self.instruction(statement, &statements[index..], &deaths[index]);
            for var in &deaths[index] {
                self.roots.remove(var);
            }
        }
        self.locate(match &block.exit {
            Exit::Call(call) => Some(call.span),
            Exit::Switch(switch) => switch.on.var().map(|var| self.span_of(var)),
            _ => None,
        });
        match (fused, &block.exit) {
            (_, Exit::Switch(switch)) if self.branch_back(switch, fused) => {}
            (Some((family, value)), Exit::Switch(switch)) => {
                self.switch_on_constructor(family, value, switch)
            }
            (_, exit) => self.exit(exit),
        }
    }

    /// Lowers `statement`, which is the first of `rest`, and the last to need `dying`.
    fn instruction(&mut self, statement: &Instruction, rest: &[Instruction], dying: &[Var]) {
        match statement {
            Instruction::Allocate(objects) => self.allocate(objects, rest),
            Instruction::Load(var, object, index) => {
                let (ty, object) = (self.type_of(*var), self.operand(*object));
                let value =
                    self.builder
                        .ins()
                        .load(ty, TRUSTED, object, heap::field_offset(*index));
                self.define(*var, value);
            }
            Instruction::Store(object, index, value) => {
                let object = self.operand(*object);
                self.store(Some(object), object, heap::field_offset(*index), *value);
            }
            Instruction::SetHeader(object, header) => {
                let (object, header) = (self.operand(*object), self.word(header.0 as i64));
                self.builder
                    .ins()
                    .store(TRUSTED, header, object, heap::HEADER_OFFSET);
            }
            Instruction::Settle(var, thunk) => {
                let thunk = self.operand(*thunk);
                self.ask_runtime(*var, "settle", thunk);
            }
            Instruction::IsAwaited(var) => {
                let address = self.builder.ins().get_return_address(WORD_TYPE);
                self.ask_runtime(*var, "awaits_thunk", address);
            }
            Instruction::KeepAlive(_) => {}
            Instruction::LoadGlobal(var, global) => {
                let (ty, address) = (self.type_of(*var), self.global_address(*global));
                let value = self.builder.ins().load(ty, TRUSTED, address, 0);
                self.define(*var, value);
            }
            Instruction::StoreGlobal(global, value) => {
                let address = self.global_address(*global);
                self.store(None, address, 0, *value);
            }
            Instruction::Arity(var, closure) => {
                let closure = self.operand(*closure);
                let arity = self.header_tag(closure);
                let arity = self.tag_int(arity);
                self.define(*var, arity);
            }
            Instruction::Count(counter, amount) => self.count(*counter, *amount),
            Instruction::Compute(var, op, args) => {
                let value = self.operation(*var, *op, args, dying);
                self.define(*var, value);
            }
        }
    }

    fn span_of(&self, var: Var) -> Span {
        self.program.source.vars[var].span
    }

    fn type_of(&self, var: Var) -> Type {
        machine_type(self.program.source.vars[var].rep)
    }

    fn define(&mut self, var: Var, value: Value) {
        if self.program.is_root(var) {
            self.roots.insert(var, roots::Residence::fresh(value));
        } else {
            self.values.insert(var, value);
        }
    }

    fn operand(&mut self, atom: Atom) -> Value {
        match (atom, self.program.symbol(atom)) {
            (_, Some(Symbol::Code(func))) => self.code_address(func),
            (_, Some(Symbol::Constant(offset))) => self.data_address(
                self.shared.symbols.constants,
                u64::from(offset) + POINTER_TAG,
            ),
            (Atom::Var(var), None) if self.program.is_root(var) => self.in_register(var),
            (Atom::Var(var), None) => self.values[&var],
            (Atom::Float(bits), None) => self.builder.ins().f64const(Ieee64::with_bits(bits)),
            // Cranelift would make a long constant afresh in each iteration, but it hoists a cast.
            (Atom::Bits(bits), None) if self.is_in_loop && i32::try_from(bits as i64).is_err() => {
                let float = self.builder.ins().f64const(Ieee64::with_bits(bits));
                self.builder
                    .ins()
                    .bitcast(WORD_TYPE, MemFlagsData::new(), float)
            }
            _ => self.word(literal_bits(atom) as i64),
        }
    }

    fn operands(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }

    fn word(&mut self, bits: i64) -> Value {
        self.builder.ins().iconst(WORD_TYPE, bits)
    }

    fn tag_int(&mut self, n: Value) -> Value {
        self.builder.ins().ishl_imm_u(n, 1)
    }

    /// The same for a number that is sure to fit.
    fn tag_small(&mut self, n: Value) -> Value {
        let word = self.tag_int(n);
        self.numbers.insert(word, n);
        word
    }

    fn untag_int(&mut self, word: Value) -> Value {
        let known = self.numbers.get(&word).copied();
        known.unwrap_or_else(|| self.builder.ins().sshr_imm_u(word, 1))
    }

    fn data_address(&mut self, id: DataId, offset: u64) -> Value {
        data_address(&mut self.builder, id, offset)
    }

    /// Runs `fill` in a block that is reached where `condition` holds, and goes on after both.
    /// `fill` turns `values` into what they are to be on that path, and the merged ones are returned.
    fn on_condition(
        &mut self,
        condition: Value,
        cold: bool,
        values: &[Value],
        fill: impl FnOnce(&mut Self) -> Vec<Value>,
    ) -> Vec<Value> {
        let (aside, after) = (self.builder.create_block(), self.builder.create_block());
        if cold {
            self.builder.set_cold_block(aside);
        }
        self.builder
            .ins()
            .brif(condition, aside, &[], after, &block_args(values));
        self.builder.switch_to_block(aside);
        let changed = fill(self);
        self.builder.ins().jump(after, &block_args(&changed));
        self.builder.switch_to_block(after);
        values
            .iter()
            .map(|_| self.builder.append_block_param(after, WORD_TYPE))
            .collect()
    }
}

/// The program and its runtime are linked as one, so every symbol of theirs is near.
fn data_address(builder: &mut FunctionBuilder, id: DataId, offset: u64) -> Value {
    let name = clif::UserExternalName::new(1, id.as_u32());
    let name = builder.func.declare_imported_user_function(name);
    let symbol = builder.create_global_value(clif::GlobalValueData::Symbol {
        name: clif::ExternalName::user(name),
        offset: (offset as i64).into(),
        colocated: true,
        tls: false,
    });
    builder.ins().symbol_value(WORD_TYPE, symbol)
}

fn block_args(values: &[Value]) -> Vec<clif::BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}
