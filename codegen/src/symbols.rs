//! The symbols of an object file: the program's own, and those that it takes from the runtime.

use crate::Error;
use crate::flat::{self, Constant, Instruction, Symbol};
use cranelift_codegen::ir::{AbiParam, Signature, Type, types};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::{EntityRef, PrimaryMap};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::ObjectModule;
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Element, Entity, Func, IntegerOp, Op, Rep};
use sheer_runtime::abi::{self, Header, Kind, POINTER_TAG, WORD};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::mem::offset_of;

/// The stubs that any program may call. The runtime's `arch` module describes them.
const STUBS: [&str; 6] = [
    "collect",
    "remember",
    "safepoint",
    "raise",
    "call",
    "overlap",
];

/// What a program with thunks may call too. The runtime's `evaluation` module describes them.
const FOR_THUNKS: [&str; 4] = ["awaits_thunk", "forward", "settle", "fail_thunks"];

pub struct Symbols {
    pub functions: PrimaryMap<Func, FuncId>,
    /// The runtime's functions, by their names without `sheer_`.
    pub runtime: FxHashMap<&'static str, FuncId>,
    /// What is imported, and the entry points of what is exported, by the index of the declaration.
    pub foreign: FxHashMap<u32, FuncId>,
    /// The way out to each import that may call back.
    pub call_outs: FxHashMap<u32, FuncId>,
    /// The word that holds each address which is taken of a symbol of C's.
    pub addresses: BTreeMap<u32, DataId>,
    pub constants: DataId,
    pub scanned_globals: DataId,
    pub raw_globals: DataId,
    pub handler: DataId,
    pub registers: DataId,
    pub turn: DataId,
}

pub fn machine_type(rep: Rep) -> Type {
    if rep == Rep::Float {
        types::F64
    } else {
        types::I64
    }
}

pub fn signature(
    convention: CallConv,
    params: impl IntoIterator<Item = Type>,
    results: impl IntoIterator<Item = Type>,
) -> Signature {
    Signature {
        params: params.into_iter().map(AbiParam::new).collect(),
        returns: results.into_iter().map(AbiParam::new).collect(),
        call_conv: convention,
    }
}

pub fn signature_of(program: &flat::Program, func: Func) -> Signature {
    let function = &program.functions[func];
    let params = function
        .params()
        .iter()
        .map(|&var| program.source.vars[var].rep);
    let results = function.results.iter().copied();
    signature(
        CallConv::Tail,
        params.map(machine_type),
        results.map(machine_type),
    )
}

/// The function of the runtime that an operation calls, if any.
pub fn runtime_function(op: Op) -> Option<&'static str> {
    match op {
        Op::MakeArray(Element::Word) => Some("array_make"),
        Op::MakeArray(Element::Packed(_)) => Some("packed_array_make"),
        Op::MakeArray(_) => Some("raw_array_make"),
        Op::Copy(Element::Word) => Some("array_copy"),
        Op::Copy(_) => Some("raw_copy"),
        Op::Integer(op) => Some(match op {
            IntegerOp::Add => "integer_add",
            IntegerOp::Sub => "integer_sub",
            IntegerOp::Mul => "integer_mul",
            IntegerOp::Div => "integer_div",
            IntegerOp::Rem => "integer_rem",
            IntegerOp::FloorDiv => "integer_floor_div",
            IntegerOp::Mod => "integer_mod",
            IntegerOp::And => "integer_and",
            IntegerOp::Or => "integer_or",
            IntegerOp::Xor => "integer_xor",
            IntegerOp::Eq | IntegerOp::Lt | IntegerOp::Le => "integer_compare",
            IntegerOp::ToInt => "integer_to_bits",
        }),
        Op::Runtime(service) => Some(service.name()),
        _ => None,
    }
}

impl Symbols {
    pub fn declare(module: &mut ObjectModule, program: &flat::Program) -> Result<Self, Error> {
        let mut functions = PrimaryMap::new();
        let mut seen = FxHashMap::default();
        for func in program.functions.keys() {
            let (name, linkage) = match func.index() {
                0 => ("sheer_main".into(), Linkage::Export),
                _ => (symbol_name(program, func, &mut seen), Linkage::Local),
            };
            let id = module.declare_function(&name, linkage, &signature_of(program, func));
            functions.push(id.map_err(Error::backend)?);
        }

        // Each call gives its own signature, so these declarations only name the symbols.
        let blocks = program
            .functions
            .values()
            .flat_map(|function| function.blocks.values());
        let operations = blocks
            .flat_map(|block| &block.statements)
            .filter_map(|statement| match statement {
                Instruction::Compute(_, op, _) => Some(*op),
                _ => None,
            });
        let called = operations.clone().filter_map(runtime_function);
        let mut runtime = FxHashMap::default();
        let for_thunks = FOR_THUNKS.into_iter().filter(|_| program.thunks.is_some());
        for name in STUBS.into_iter().chain(for_thunks).chain(called) {
            let blank = Signature::new(CallConv::SystemV);
            let id = module.declare_function(&format!("sheer_{name}"), Linkage::Import, &blank);
            runtime.insert(name, id.map_err(Error::backend)?);
        }

        let mut data = |name, linkage, writable| {
            module
                .declare_data(name, linkage, writable, false)
                .map_err(Error::backend)
        };
        let mut symbols = Self {
            functions,
            runtime,
            foreign: FxHashMap::default(),
            call_outs: FxHashMap::default(),
            addresses: BTreeMap::new(),
            constants: data("sheer_constants", Linkage::Local, false)?,
            scanned_globals: data("sheer_globals", Linkage::Local, true)?,
            raw_globals: data("sheer_raw_globals", Linkage::Local, true)?,
            handler: data("sheer_handler", Linkage::Import, true)?,
            registers: data("sheer_registers", Linkage::Import, true)?,
            turn: data("sheer_turn", Linkage::Import, true)?,
        };
        (symbols.declare_foreign(module, program, operations)).map_err(Error::backend)?;
        Ok(symbols)
    }

    /// The names of its own functions have two dots, which keeps them apart from the program's.
    fn declare_foreign(
        &mut self,
        module: &mut ObjectModule,
        program: &flat::Program,
        operations: impl Iterator<Item = Op>,
    ) -> Result<(), Box<cranelift_module::ModuleError>> {
        let (declarations, blank) = (&program.source.foreign, Signature::new(CallConv::SystemV));
        for (declared, index) in declarations.iter().zip(0..) {
            let (name, linkage) = match (declared.entity, declared.exported) {
                (Entity::Function, true) => (declared.name.clone(), Linkage::Export),
                (Entity::Function | Entity::Address, _) => (declared.name.clone(), Linkage::Import),
                (_, true) => (format!("callback.{index}.entry"), Linkage::Local),
                (_, false) => continue,
            };
            let id = module.declare_function(&name, linkage, &blank)?;
            self.foreign.insert(index, id);
        }
        for op in operations {
            match op {
                Op::Foreign {
                    index,
                    reenters: true,
                    ..
                } => {
                    let name = format!("{}.{index}.call", declarations[index as usize].name);
                    let id = module.declare_function(&name, Linkage::Local, &blank)?;
                    self.call_outs.insert(index, id);
                }
                Op::Address(index) if !declarations[index as usize].exported => {
                    let name = format!("{}.{index}.address", declarations[index as usize].name);
                    let id = module.declare_data(&name, Linkage::Local, false, false)?;
                    self.addresses.insert(index, id);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Defines the constants, the globals, and the record that tells the runtime where they are.
    pub fn define_data(
        &self,
        module: &mut ObjectModule,
        program: &flat::Program,
    ) -> Result<(), Error> {
        let constants = self.constants(module, program);
        let mut record = described();
        let mut bytes = [0; size_of::<abi::Program>()];
        let mut write =
            |offset: usize, n: u64| bytes[offset..][..WORD].copy_from_slice(&n.to_le_bytes());
        write(
            offset_of!(abi::Program, constants_size),
            constants.init.size() as u64,
        );
        write(
            offset_of!(abi::Program, globals_count),
            program.scanned_globals.into(),
        );
        write(
            offset_of!(abi::Program, has_thunks),
            program.source.lazy.into(),
        );
        write(
            offset_of!(abi::Program, counters_count),
            program.counters.into(),
        );
        record.define(bytes.into());
        let raw_globals = module.declare_data_in_data(self.raw_globals, &mut record);
        let first_counter = i64::from(program.raw_globals - program.counters) * WORD as i64;
        record.write_data_addr(
            offset_of!(abi::Program, counters) as u32,
            raw_globals,
            first_counter,
        );
        for (offset, id) in [
            (offset_of!(abi::Program, constants), self.constants),
            (offset_of!(abi::Program, globals), self.scanned_globals),
        ] {
            let target = module.declare_data_in_data(id, &mut record);
            record.write_data_addr(offset as u32, target, 0);
        }
        if let Some(respond) = program.respond {
            let target = module.declare_func_in_data(self.functions[respond], &mut record);
            record.write_function_addr(offset_of!(abi::Program, respond) as u32, target);
        }
        let zeros = |words: u32| {
            let mut data = described();
            data.define_zeroinit(words.max(1) as usize * WORD);
            data
        };
        let record_id = module.declare_data("sheer_program", Linkage::Export, false, false);
        for (id, data) in [
            (self.constants, constants),
            (self.scanned_globals, zeros(program.scanned_globals)),
            (self.raw_globals, zeros(program.raw_globals)),
            (record_id.map_err(Error::backend)?, record),
        ] {
            module.define_data(id, &data).map_err(Error::backend)?;
        }
        for (index, &id) in &self.addresses {
            let mut word = described();
            word.define([0; WORD].into());
            let target = module.declare_func_in_data(self.foreign[index], &mut word);
            word.write_function_addr(0, target);
            module.define_data(id, &word).map_err(Error::backend)?;
        }
        Ok(())
    }

    fn constants(&self, module: &ObjectModule, program: &flat::Program) -> DataDescription {
        let mut data = described();
        let base = module.declare_data_in_data(self.constants, &mut data);
        let mut bytes = Vec::new();
        for constant in &program.constants {
            let object = match constant {
                Constant::Object(object) => object,
                Constant::Text(_, text) => {
                    let text = &program.source.texts[*text];
                    bytes.extend(Header::of_bytes(Kind::Text, text.len()).0.to_le_bytes());
                    bytes.extend(text.iter());
                    bytes.resize(bytes.len().next_multiple_of(WORD), 0);
                    continue;
                }
            };
            bytes.extend(object.header.0.to_le_bytes());
            for &field in &object.fields {
                let at = bytes.len() as u32;
                match program.symbol(field) {
                    Some(Symbol::Code(func)) => {
                        let code = module.declare_func_in_data(self.functions[func], &mut data);
                        data.write_function_addr(at, code);
                    }
                    Some(Symbol::Constant(offset)) => {
                        data.write_data_addr(at, base, i64::from(offset) + POINTER_TAG as i64);
                    }
                    None => {}
                }
                bytes.extend(literal_bits(field).to_le_bytes());
            }
        }
        data.define(bytes.into());
        data
    }
}

fn described() -> DataDescription {
    let mut data = DataDescription::new();
    data.set_align(WORD as u64);
    data
}

/// The bits of a number, and zero for anything else.
pub fn literal_bits(atom: Atom) -> u64 {
    match atom {
        Atom::Int(n) => abi::int_word(n),
        Atom::Float(bits) | Atom::Bits(bits) => bits,
        Atom::Var(_) | Atom::Text(_) | Atom::Unused => 0,
    }
}

/// The function's name in the source, with odd bytes as `$XX`, then a dot and a count. The dot
/// keeps it apart from the symbols of the runtime and of C, whatever the source calls it.
fn symbol_name(program: &flat::Program, func: Func, seen: &mut FxHashMap<String, u32>) -> String {
    let source = &program.source;
    let name = source.vars[program.functions[func].name].name;
    let name = name
        .map(|name| &source.names[name])
        .filter(|name| !name.is_empty());
    let mut symbol = String::new();
    for byte in name.unwrap_or("fun").bytes() {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => symbol.push(byte.into()),
            _ => _ = write!(symbol, "${byte:02X}"),
        }
    }
    let count = seen.entry(symbol.clone()).or_default();
    *count += 1;
    format!("{symbol}.{count}")
}
