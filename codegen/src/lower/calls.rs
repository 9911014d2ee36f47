//! Calls of compiled code and of the runtime.
//!
//! # Exceptions
//!
//! A call with a handler links an [`abi::Handler`] into the runtime's chain, and unlinks it on
//! either way back. A raise loads three words from the innermost one and jumps. So raising takes
//! constant time, and code that neither raises nor catches pays nothing. Cranelift's `try_call`
//! makes this safe: it takes every register for lost on the way to the landing pad.

use super::{Lowerer, Lowering, TRUSTED, WORD_TYPE, heap};
use crate::flat;
use crate::symbols::{machine_type, signature, signature_of};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, BlockArg, BlockCall, Inst, InstBuilder, Type, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::FuncId;
use sheer_ir::{Call, Func, Label, Rep, Var};
use sheer_runtime::abi;
use std::iter;
use std::mem::offset_of;

/// The functions during which the collector may run. A call of any other needs no stack map.
pub fn collecting_functions(program: &flat::Program) -> EntitySet<Func> {
    let mut callers: SecondaryMap<Func, Vec<Func>> = SecondaryMap::new();
    let mut pending = Vec::new();
    for (func, function) in &program.functions {
        let mut statements = function.blocks.values().flat_map(|block| &block.statements);
        if statements.any(|it| it.seldom_collects() || it.calls_collector()) {
            pending.push(func);
        }
        for (_, call) in function.calls() {
            match program.code(call.callee) {
                Some(callee) => callers[callee].push(func),
                None => pending.push(func),
            }
        }
    }
    let mut collecting = EntitySet::new();
    while let Some(func) = pending.pop() {
        if collecting.insert(func) {
            pending.append(&mut callers[func]);
        }
    }
    collecting
}

impl Lowering<'_> {
    /// Whether a call needs a stack map: for the collector, or to find the thunk that makes it.
    pub(super) fn is_safepoint(&self, caller: &flat::Function, call: &Call) -> bool {
        let may_collect = |func| self.collecting.contains(func);
        caller.is_thunk() || self.program.code(call.callee).is_none_or(may_collect)
    }
}

#[derive(Clone, Copy)]
pub enum Callee {
    Direct(clif::FuncRef),
    Indirect(clif::SigRef, Value),
}

/// Makes a function of the module known in the one being built.
pub fn import(
    builder: &mut FunctionBuilder,
    id: FuncId,
    signature: clif::Signature,
) -> clif::FuncRef {
    let name = clif::UserExternalName::new(0, id.as_u32());
    let name = clif::ExternalName::user(builder.func.declare_imported_user_function(name));
    let signature = builder.import_signature(signature);
    builder.import_function(clif::ExtFuncData {
        name,
        signature,
        colocated: true,
        patchable: false,
    })
}

impl Lowerer<'_> {
    pub(super) fn import(&mut self, id: FuncId, signature: clif::Signature) -> clif::FuncRef {
        let (builder, entry) = (&mut self.builder, self.imports.entry((id, signature)));
        *entry.or_insert_with_key(|(_, signature)| import(builder, id, signature.clone()))
    }

    pub(super) fn import_code(&mut self, func: Func) -> clif::FuncRef {
        self.import(
            self.shared.symbols.functions[func],
            signature_of(self.program, func),
        )
    }

    pub(super) fn code_address(&mut self, func: Func) -> Value {
        let code = self.import_code(func);
        self.builder.ins().func_addr(WORD_TYPE, code)
    }

    pub(super) fn call(&mut self, call: &Call) {
        let mut args = self.operands(&call.args);
        let callee = match self.program.code(call.callee) {
            Some(func) => Callee::Direct(self.import_code(func)),
            None => {
                let closure = self.operand(call.callee);
                args.push(closure);
                self.closure_entry(closure, call.args.len())
            }
        };
        self.enter(call, callee, &args);
    }

    /// Makes a call, given its code and all that the code takes.
    pub(super) fn enter(&mut self, call: &Call, callee: Callee, args: &[Value]) {
        let Some(next) = call.next else {
            match callee {
                Callee::Direct(code) => self.builder.ins().return_call(code, args),
                Callee::Indirect(signature, code) => self
                    .builder
                    .ins()
                    .return_call_indirect(signature, code, args),
            };
            return;
        };
        let after = || iter::once(next).chain(call.handler);
        self.roots
            .retain(|&var, _| after().any(|label| self.liveness.is_live_in(label, var)));
        if let Some(handler) = call.handler {
            return self.try_call(call, callee, args, [next, handler]);
        }
        let inst = self.around(call, |this| match callee {
            Callee::Direct(code) => this.builder.ins().call(code, args),
            Callee::Indirect(signature, code) => {
                this.builder.ins().call_indirect(signature, code, args)
            }
        });
        let results = self.builder.inst_results(inst).to_vec();
        self.go_on(next, results);
    }

    fn around(&mut self, call: &Call, emit: impl FnOnce(&mut Self) -> Inst) -> Inst {
        if !self.shared.is_safepoint(self.function, call) {
            return emit(self);
        }
        let inst = self.safepoint(emit);
        self.mark_if_awaiting(call, inst);
        inst
    }

    pub(super) fn go_on(&mut self, label: Label, args: Vec<Value>) {
        let block = self.builder.create_block();
        self.builder.ins().jump(block, &[]);
        self.add_edge(label, block, args);
    }

    /// The closure's code if it takes `count` arguments, and otherwise the applier's.
    fn closure_entry(&mut self, closure: Value, count: usize) -> Callee {
        let applier = self.program.appliers[count].expect("each indirect call has an applier");
        let (applier, arity) = (self.code_address(applier), self.header_tag(closure));
        let own = self
            .builder
            .ins()
            .load(WORD_TYPE, TRUSTED, closure, heap::field_offset(0));
        let exact = self
            .builder
            .ins()
            .icmp_imm_u(IntCC::Equal, arity, count as i64);
        let code = self.builder.ins().select(exact, own, applier);
        let signature = signature(CallConv::Tail, vec![WORD_TYPE; count + 1], [WORD_TYPE]);
        Callee::Indirect(self.builder.import_signature(signature), code)
    }

    fn try_call(&mut self, call: &Call, callee: Callee, args: &[Value], labels: [Label; 2]) {
        let pads = [(); 2].map(|()| self.builder.create_block());
        self.builder.set_cold_block(pads[1]);
        let received = [0, 1].map(|index| self.parameters(labels[index], pads[index]));
        let dfg = &mut self.builder.func.dfg;
        let results = (0..received[0].len() as u32).map(BlockArg::TryCallRet);
        let normal = BlockCall::new(pads[0], results, &mut dfg.value_lists);
        let raised = BlockCall::new(pads[1], [BlockArg::TryCallExn(0)], &mut dfg.value_lists);
        let signature = match callee {
            Callee::Direct(code) => dfg.ext_funcs[code].signature,
            Callee::Indirect(signature, _) => signature,
        };
        let table = clif::ExceptionTableData::new(
            signature,
            normal,
            [clif::ExceptionTableItem::Default(raised)],
        );
        let table = dfg.exception_tables.push(table);

        let slot = self.link_handler();
        self.around(call, |this| match callee {
            Callee::Direct(code) => this.builder.ins().try_call(code, args, table),
            Callee::Indirect(_, code) => this.builder.ins().try_call_indirect(code, args, table),
        });
        for ((label, pad), args) in labels.into_iter().zip(pads).zip(received) {
            self.builder.switch_to_block(pad);
            let outer = self.builder.ins().stack_load(
                WORD_TYPE,
                WORD_TYPE,
                slot,
                offset_of!(abi::Handler, outer) as i32,
            );
            let chain = self.data_address(self.shared.symbols.handler, 0);
            self.builder.ins().store(TRUSTED, outer, chain, 0);
            self.go_on(label, args);
        }
    }

    /// Installs a handler for the `try_call` that is about to end the current block.
    fn link_handler(&mut self) -> clif::StackSlot {
        let slot = *self.handler_slot.get_or_insert_with(|| {
            let size = size_of::<abi::Handler>() as u32;
            let data = clif::StackSlotData::new(clif::StackSlotKind::ExplicitSlot, size, 3);
            self.builder.create_sized_stack_slot(data)
        });
        // The landing pad is named by the call's block, and nothing may name the entry block.
        let block = self.builder.create_block();
        self.builder.ins().jump(block, &[]);
        self.builder.switch_to_block(block);
        let chain = self.data_address(self.shared.symbols.handler, 0);
        let builder = &mut self.builder;
        for (offset, value) in [
            (
                offset_of!(abi::Handler, outer),
                builder.ins().load(WORD_TYPE, TRUSTED, chain, 0),
            ),
            (
                offset_of!(abi::Handler, frame),
                builder.ins().get_frame_pointer(WORD_TYPE),
            ),
            (
                offset_of!(abi::Handler, stack),
                builder.ins().get_stack_pointer(WORD_TYPE),
            ),
            (
                offset_of!(abi::Handler, code),
                builder
                    .ins()
                    .get_exception_handler_address(WORD_TYPE, block, 0),
            ),
        ] {
            builder
                .ins()
                .stack_store(WORD_TYPE, value, slot, offset as i32);
        }
        let handler = builder.ins().stack_addr(WORD_TYPE, slot, 0);
        builder.ins().store(TRUSTED, handler, chain, 0);
        slot
    }

    fn import_runtime(
        &mut self,
        name: &str,
        convention: CallConv,
        args: &[Value],
        result: Option<Type>,
    ) -> clif::FuncRef {
        let params = args
            .iter()
            .map(|&arg| self.builder.func.dfg.value_type(arg));
        let signature = signature(convention, params, result);
        self.import(self.shared.symbols.runtime[name], signature)
    }

    pub(super) fn call_preserving_all(&mut self, name: &str, arg: Value) -> Inst {
        let stub = self.import_runtime(name, CallConv::PreserveAll, &[arg], None);
        self.builder.ins().call(stub, &[arg])
    }

    pub(super) fn call_runtime(&mut self, name: &str, args: &[Value], result: Option<Rep>) -> Inst {
        let function = self.import_runtime(name, CallConv::SystemV, args, result.map(machine_type));
        self.builder.ins().call(function, args)
    }

    /// Calls a function of the runtime that allocates. It takes floats as their bits.
    pub(super) fn call_allocator(&mut self, name: &str, args: &[Value], dying: &[Var]) -> Inst {
        self.roots.retain(|var, _| !dying.contains(var));
        self.safepoint(|this| this.enter_allocator(name, args))
    }

    /// The call itself, which must be made a safepoint.
    pub(super) fn enter_allocator(&mut self, name: &str, args: &[Value]) -> Inst {
        let mut words = [self.word(0); 4];
        for (word, &arg) in words.iter_mut().zip(args) {
            *word = self
                .builder
                .ins()
                .bitcast(WORD_TYPE, clif::MemFlagsData::new(), arg);
        }
        let function = self.import_runtime(name, CallConv::SystemV, &[], None);
        words[3] = self.builder.ins().func_addr(WORD_TYPE, function);
        self.call_runtime("safepoint", &words, Some(Rep::Any))
    }
}
