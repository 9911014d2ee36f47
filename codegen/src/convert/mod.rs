//! Closure conversion and the choice of representations.
//!
//! It takes any valid program, optimised or not. [`plan`] decides where each value lives and how
//! each function reaches those that it captured; [`body`] then rewrites the functions one by one.
//!
//! ```text
//! define f    (captures n)          allocate f = Closure/1(f.code, n)
//! f: b0(x): y = add(x, n)           f.code: b0(x, f): n = f[1]; y = add(x, n)
//! ```

mod apply;
mod body;
mod globals;
mod layout;
mod plan;
mod respond;
mod spill;
mod split;
mod thunks;

use crate::flat::{self, Constant, Global, Symbol};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use plan::Plan;
use sheer_ir::{self as ir, Atom, Func, Text, Var, VarData};
use sheer_runtime::abi::{Header, Kind, WORD};

/// Converts a program.
pub fn convert(source: ir::Program) -> flat::Program {
    let mut output = Output {
        layouts: layout::Layouts::of(&source.shapes),
        program: flat::Program {
            source,
            functions: PrimaryMap::new(),
            symbols: SecondaryMap::new(),
            constants: Vec::new(),
            scanned_globals: 0,
            raw_globals: 0,
            counters: 0,
            appliers: Vec::new(),
            thunks: None,
            respond: None,
        },
        constants_size: 0,
        texts: SecondaryMap::new(),
    };
    let plan = Plan::new(&mut output);
    thunks::declare_shared(&mut output, &plan);
    for &func in &plan.callees.functions {
        let function = body::convert(&mut output, &plan, func);
        output.program.functions.push(function);
    }
    output.program.source.functions.clear();
    thunks::define_shared(&mut output);
    split::split_main(&mut output);
    spill::spill_long_live_ranges(&mut output);
    respond::add_respond(&mut output);
    apply::add_appliers(&mut output);
    output.program
}

/// The program being made.
struct Output {
    program: flat::Program,
    layouts: layout::Layouts,
    constants_size: u32,
    texts: SecondaryMap<Text, Option<Var>>,
}

impl Output {
    /// A variable that comes from no term.
    fn fresh(&mut self, name: &str, rep: ir::Rep) -> Var {
        let source = &mut self.program.source;
        let name = Some(source.names.intern(name));
        source.vars.push(VarData {
            name,
            span: Default::default(),
            rep,
        })
    }

    /// Makes `var` stand for the function that is, or will be, at `index`.
    fn name_code(&mut self, var: Var, index: usize) {
        self.program.symbols[var] = Some(Symbol::Code(Func::from_u32(index as u32)));
    }

    /// A new global that can hold what `var` does.
    fn new_global(&mut self, var: Var) -> Global {
        let scanned = self.program.is_root(var);
        let count = if scanned {
            &mut self.program.scanned_globals
        } else {
            &mut self.program.raw_globals
        };
        *count += 1;
        Global {
            scanned,
            index: *count - 1,
        }
    }

    fn add_constant(&mut self, constant: Constant) {
        let (var, header) = match &constant {
            Constant::Object(object) => (object.var, object.header),
            Constant::Text(var, text) => (
                *var,
                Header::of_bytes(Kind::Text, self.program.source.texts[*text].len()),
            ),
        };
        self.program.symbols[var] = Some(Symbol::Constant(self.constants_size));
        self.constants_size += ((1 + header.fields()) * WORD) as u32;
        self.program.constants.push(constant);
    }

    /// The operand, with a text literal replaced by its constant.
    fn without_text(&mut self, atom: Atom) -> Atom {
        let Atom::Text(text) = atom else { return atom };
        if self.texts[text].is_none() {
            let var = self.fresh("text", ir::Rep::Pointer);
            self.add_constant(Constant::Text(var, text));
            self.texts[text] = Some(var);
        }
        self.texts[text].map_or(atom, Atom::Var)
    }
}
