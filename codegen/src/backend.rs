//! Compiling every function, on all cores, and gathering the results in an ELF object.

use crate::debug::{self, DebugInfo, Description};
use crate::frames::{self, Safepoint};
use crate::lower::{Locations, Lowering, collecting_functions};
use crate::symbols::Symbols;
use crate::{Error, Target, flat};
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_entity::EntitySet;
use cranelift_module::{Module, ModuleReloc, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use object::write::{Object, StandardSection, Symbol, SymbolSection};
use object::{SymbolFlags, SymbolKind, SymbolScope};
use rayon::prelude::*;
use sheer_ir::Func;

/// A closure-converted program, ready to be turned into code for one target.
pub struct Backend<'a> {
    program: &'a flat::Program,
    target: Target,
    isa: OwnedTargetIsa,
    /// The same without Cranelift's optimiser.
    plain_isa: OwnedTargetIsa,
    module: ObjectModule,
    symbols: Symbols,
    collecting: EntitySet<Func>,
    debug: Option<DebugInfo<'a>>,
}

struct Compiled {
    bytes: Vec<u8>,
    alignment: u32,
    relocations: Vec<ModuleReloc>,
    safepoints: Vec<Safepoint>,
    description: Description,
}

impl<'a> Backend<'a> {
    /// Prepares to compile. `optimise` turns on Cranelift's own optimiser.
    pub fn new(
        program: &'a flat::Program,
        target: Target,
        optimise: bool,
        debug: Option<DebugInfo<'a>>,
    ) -> Result<Self, Error> {
        let isa = target.isa(optimise)?;
        let builder = ObjectBuilder::new(isa.clone(), "program", default_libcall_names());
        let mut module = ObjectModule::new(builder.map_err(Error::backend)?);
        let symbols = Symbols::declare(&mut module, program)?;
        let collecting = collecting_functions(program);
        Ok(Self {
            program,
            target,
            isa,
            plain_isa: target.isa(false)?,
            module,
            symbols,
            collecting,
            debug,
        })
    }

    /// Cranelift's IR for every function.
    pub fn clif(&self) -> Result<String, Error> {
        self.listing(|_, context| Ok(context.func.display().to_string()))
    }

    /// The machine instructions of every function, as Cranelift prints them.
    pub fn assembly(&self) -> Result<String, Error> {
        self.listing(|this, context| {
            context.set_disasm(true);
            let code = context.compile(this.isa_for(context), &mut ControlPlane::default());
            Ok(code
                .map_err(Error::backend)?
                .vcode
                .clone()
                .unwrap_or_default())
        })
    }

    /// The bytes of the object file.
    pub fn object(mut self) -> Result<Vec<u8>, Error> {
        let compiled = self.each_function(Self::compile)?;
        for (&id, code) in self.symbols.functions.values().zip(&compiled) {
            let (alignment, bytes) = (code.alignment.into(), &code.bytes);
            let defined =
                self.module
                    .define_function_bytes(id, alignment, bytes, &code.relocations);
            defined.map_err(Error::backend)?;
        }
        let border = self.lowering().border();
        let mut ids: Vec<_> = self.symbols.functions.values().copied().collect();
        for (id, function) in border {
            let defined = (self.module).define_function(id, &mut Context::for_function(function));
            defined.map_err(Error::backend)?;
            ids.push(id);
        }
        self.symbols.define_data(&mut self.module, self.program)?;

        // `sheer_main` was defined first, so a function's offset is its distance from there.
        let mut product = self.module.finish();
        let extent = |&id| {
            let symbol = product.object.symbol(product.function_symbol(id));
            symbol.value as u32..(symbol.value + symbol.size) as u32
        };
        let extents: Vec<_> = ids.iter().map(extent).collect();
        let (mut safepoints, mut functions) = (Vec::new(), Vec::new());
        for (start, code) in extents.iter().map(|extent| extent.start).zip(compiled) {
            safepoints.extend(code.safepoints.into_iter().map(|point| Safepoint {
                address: start + point.address,
                ..point
            }));
            functions.push((start, code.description));
        }
        define_table(
            &mut product.object,
            "sheer_frames",
            &frames::bytes(&safepoints),
        );
        define_table(
            &mut product.object,
            "sheer_places",
            &debug::places(&functions, self.debug),
        );
        debug::define_unwind_tables(&mut product.object, self.target, &extents)?;
        if let Some(debug) = self.debug {
            let program = (&self.program.source, self.target);
            debug::define_dwarf(&mut product.object, program, &functions, debug)?;
        }
        product.emit().map_err(Error::backend)
    }

    /// The optimiser's time grows with the square of a very long function's length.
    fn isa_for(&self, context: &Context) -> &dyn TargetIsa {
        const MAX_OPTIMISED: usize = 100_000;
        match context.func.dfg.num_insts() {
            ..=MAX_OPTIMISED => &*self.isa,
            _ => &*self.plain_isa,
        }
    }

    fn compile(
        &self,
        func: Func,
        context: &mut Context,
        locations: &Locations,
    ) -> Result<Compiled, Error> {
        let outcome = context.compile(self.isa_for(context), &mut ControlPlane::default());
        outcome.map_err(|error| Error::backend(error.inner))?;
        let code = context.compiled_code().expect("it has just been compiled");
        let id = self.symbols.functions[func];
        let relocations = code.buffer.relocs().iter();
        let relocations = relocations.map(|at| ModuleReloc::from_mach_reloc(at, &context.func, id));
        let (source, var) = (&self.program.source, self.program.functions[func].name);
        let name = source.vars[var]
            .name
            .map_or("fun", |name| &source.names[name]);
        let definition = (name, source.vars[var].span);
        let describe =
            |debug: DebugInfo| Description::of(code, locations, definition, debug.sources);
        Ok(Compiled {
            description: self.debug.map(describe).unwrap_or_default(),
            bytes: code.code_buffer().to_vec(),
            alignment: code.buffer.alignment,
            relocations: relocations.collect(),
            safepoints: frames::safepoints(code),
        })
    }

    fn listing(
        &self,
        show: impl Fn(&Self, &mut Context) -> Result<String, Error> + Sync,
    ) -> Result<String, Error> {
        let parts = self.each_function(|this, func, context, _| {
            let id = this.symbols.functions[func];
            let name = this
                .module
                .declarations()
                .get_function_decl(id)
                .linkage_name(id);
            Ok(format!(
                "; {name} is u0:{}\n{}",
                id.as_u32(),
                show(this, context)?
            ))
        });
        Ok(parts?.join("\n"))
    }

    fn lowering(&self) -> Lowering<'_> {
        Lowering {
            program: self.program,
            symbols: &self.symbols,
            collecting: &self.collecting,
            locates: self.debug.is_some(),
            target: self.target,
            config: self.isa.frontend_config(),
        }
    }

    /// Lowers each function into a context, and hands that to `finish`.
    fn each_function<T: Send>(
        &self,
        finish: impl Fn(&Self, Func, &mut Context, &Locations) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let lowering = self.lowering();
        let funcs: Vec<Func> = self.program.functions.keys().collect();
        let results = funcs
            .into_par_iter()
            .map_init(Context::new, |context, func| {
                context.clear();
                let locations;
                (context.func, locations) = lowering.function(func);
                finish(self, func, context, &locations)
            });
        results.collect()
    }
}

/// Adds a table of 32-bit numbers that the runtime reads.
fn define_table(object: &mut Object, name: &str, bytes: &[u8]) {
    let section = object.section_id(StandardSection::ReadOnlyData);
    let value = object.append_section_data(section, bytes, size_of::<u32>() as u64);
    object.add_symbol(Symbol {
        name: name.into(),
        value,
        size: bytes.len() as u64,
        kind: SymbolKind::Data,
        scope: SymbolScope::Linkage,
        weak: false,
        section: SymbolSection::Section(section),
        flags: SymbolFlags::None,
    });
}
