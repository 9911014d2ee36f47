//! The IR as text. Functions are printed one after another, each before those that it defines.

use super::Sharing;
use super::{Atom, Exit, Function, Op, Program, Rep, Shape, Statement, Var};
use cranelift_entity::EntityRef;
use std::fmt::{self, Display, Formatter};

/// The items, with commas between them.
pub fn commas<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}

/// Writes the blocks of a function, given how to show one of its statements.
pub fn write_blocks<S>(
    f: &mut Formatter,
    program: &Program,
    function: &Function<S>,
    show_statement: impl Fn(&S) -> String,
) -> fmt::Result {
    let results = commas(function.results.iter().map(|&rep| program.show_rep(rep)));
    let kind = if function.is_thunk() {
        "thunk"
    } else {
        "function"
    };
    let name = program.show_var(function.name);
    writeln!(f, "{kind} {name} -> ({results})")?;
    for (label, block) in &function.blocks {
        let params = commas(block.params.iter().map(|&var| program.show_binder(var)));
        writeln!(f, "  {label}({params}):")?;
        for statement in &block.statements {
            writeln!(f, "    {}", show_statement(statement))?;
        }
        writeln!(f, "    {}", program.show_exit(&block.exit))?;
    }
    Ok(())
}

impl Program {
    /// A variable, as its name and number.
    pub fn show_var(&self, var: Var) -> String {
        let name = self.vars[var].name.map_or("", |name| &self.names[name]);
        format!("{}%{}", name.escape_debug(), var.index())
    }

    /// A variable where it is bound, with its representation if that is known.
    pub fn show_binder(&self, var: Var) -> String {
        match self.vars[var].rep {
            Rep::Any => self.show_var(var),
            Rep::Value if !self.lazy => self.show_var(var),
            rep => format!("{}: {}", self.show_var(var), self.show_rep(rep)),
        }
    }

    fn show_rep(&self, rep: Rep) -> String {
        match rep {
            Rep::Object(shape) => self.show_shape(shape),
            Rep::Value if !self.lazy => "any".into(),
            _ => format!("{rep:?}").to_lowercase(),
        }
    }

    fn show_shape(&self, shape: Shape) -> String {
        self.names[self.shapes[shape].name]
            .escape_debug()
            .to_string()
    }

    /// An operand.
    pub fn show_atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.show_var(var),
            Atom::Int(n) => n.to_string(),
            Atom::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Atom::Bits(bits) => format!("{bits:#x}"),
            Atom::Text(text) => format!("\"{}\"", self.texts[text].escape_ascii()),
            Atom::Unused => "_".into(),
        }
    }

    fn show_op(&self, op: Op) -> String {
        let lower = |name: &dyn fmt::Debug| {
            let name = format!("{name:?}").to_lowercase();
            name.replace('(', "_").replace(')', "")
        };
        match op {
            Op::Construct(shape) => format!("new {}", self.show_shape(shape)),
            Op::Field(shape, index) => format!("{}.{index}", self.show_shape(shape)),
            Op::SetField(shape, index) => format!("set {}.{index}", self.show_shape(shape)),
            Op::Tag(_) => "tag".into(),
            Op::Select(_) => "select".into(),
            Op::Kernel(kernel) => kernel.to_string(),
            Op::IsObject => "is_object".into(),
            Op::MakeArray(element) => format!("make_{}s", lower(&element)),
            Op::Length(element) => format!("count_{}s", lower(&element)),
            Op::Get(element) => format!("get_{}", lower(&element)),
            Op::Set(element) => format!("set_{}", lower(&element)),
            Op::Copy(element) => format!("copy_{}s", lower(&element)),
            Op::Integer(op) => format!("integer_{}", lower(&op)),
            Op::Machine(op) => lower(&op),
            Op::Int(op) => lower(&op),
            Op::Float(op) => format!("f{}", lower(&op)),
            Op::Compare(comparison) => lower(&comparison),
            Op::IntToFloat => "int_to_float".into(),
            Op::FloatToInt => "float_to_int".into(),
            Op::SequencePoint => "sequence_point".into(),
            Op::Runtime(service) => service.name().into(),
            Op::Foreign { index, .. } => format!("foreign {}", self.foreign[index as usize].name),
            Op::Address(index) => format!("address {}", self.foreign[index as usize].name),
            Op::Name(local) => format!("name {}", &self.names[self.locals[local].name]),
            Op::Stub(number) => format!("stub {number}"),
            Op::Scope(None) => "scope".into(),
            Op::Scope(Some(local)) => format!("scope {}", &self.names[self.locals[local].name]),
        }
    }

    fn show_exit(&self, exit: &Exit) -> String {
        let list = |atoms: &[Atom]| commas(atoms.iter().map(|&atom| self.show_atom(atom)));
        match exit {
            Exit::Jump(label, args) => format!("jump {label}({})", list(args)),
            Exit::Switch(switch) => {
                let cases = switch
                    .cases
                    .iter()
                    .map(|(n, label)| format!("{n} -> {label}"));
                let default = switch.default.map(|label| format!("_ -> {label}"));
                let cases = commas(cases.chain(default));
                format!("switch {} [{cases}]", self.show_atom(switch.on))
            }
            Exit::Call(call) => {
                let callee = self.show_atom(call.callee);
                let called = match call.forces {
                    true if call.args.is_empty() => format!("force {callee}"),
                    true => format!("force {callee} for {}", list(&call.args)),
                    false if call.shared != Sharing::Never => {
                        format!("shared call {callee}({})", list(&call.args))
                    }
                    false => format!("call {callee}({})", list(&call.args)),
                };
                match (call.next, call.handler) {
                    (None, _) => format!("tail {called}"),
                    (Some(next), None) => format!("{called} -> {next}"),
                    (Some(next), Some(handler)) => format!("{called} -> {next} catch {handler}"),
                }
            }
            Exit::Return(results) => format!("return ({})", list(results)),
            Exit::Raise(exception) => format!("raise {}", self.show_atom(*exception)),
            Exit::Unreachable => "unreachable".into(),
        }
    }

    /// The binding of an operation's result.
    pub fn show_let(&self, var: Var, op: Op, args: &[Atom]) -> String {
        let binder = match op.result(&self.shapes) {
            Rep::Any => self.show_binder(var),
            _ => self.show_var(var),
        };
        let args = commas(args.iter().map(|&atom| self.show_atom(atom)));
        format!("{binder} = {}({args})", self.show_op(op))
    }

    fn show_statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Let(var, op, args) => self.show_let(*var, *op, args),
            Statement::Functions(group) => {
                let names = group.iter().map(|&func| self.functions[func].name);
                format!("define {}", commas(names.map(|var| self.show_var(var))))
            }
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for func in self.reachable() {
            if func != self.main {
                writeln!(f)?;
            }
            write_blocks(f, self, &self.functions[func], |statement| {
                self.show_statement(statement)
            })?;
        }
        (self.kernels.iter()).try_for_each(|(name, kernel)| write!(f, "\n{name}: {kernel}"))
    }
}
