//! The closure-converted IR as text.

use super::{Constant, Global, Instruction, Object, Program};
use sheer_ir::{commas, write_blocks};
use std::fmt::{self, Display, Formatter};

impl Display for Global {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(
            f,
            "{}[{}]",
            if self.scanned { "global" } else { "raw_global" },
            self.index
        )
    }
}

impl Program {
    fn show_object(
        &self,
        Object {
            var,
            header,
            fields,
        }: &Object,
    ) -> String {
        let fields = commas(fields.iter().map(|&field| self.source.show_atom(field)));
        let (kind, tag) = (header.kind(), header.tag());
        format!("{} = {kind:?}/{tag}({fields})", self.source.show_var(*var))
    }

    fn show_instruction(&self, instruction: &Instruction) -> String {
        let source = &self.source;
        let (binder, atom) = (|var| source.show_binder(var), |atom| source.show_atom(atom));
        match instruction {
            Instruction::Allocate(objects) => {
                format!(
                    "allocate {}",
                    commas(objects.iter().map(|object| self.show_object(object)))
                )
            }
            Instruction::Load(var, object, index) => {
                format!("{} = {}[{index}]", binder(*var), atom(*object))
            }
            Instruction::Store(object, index, value) => {
                format!("{}[{index}] := {}", atom(*object), atom(*value))
            }
            Instruction::SetHeader(object, header) => {
                format!("header({}) := {:#x}", atom(*object), header.0)
            }
            Instruction::Settle(var, thunk) => {
                format!("{} = settle({})", binder(*var), atom(*thunk))
            }
            Instruction::IsAwaited(var) => format!("{} = is_awaited()", binder(*var)),
            Instruction::KeepAlive(root) => format!("keep {}", atom(*root)),
            Instruction::LoadGlobal(var, global) => format!("{} = {global}", binder(*var)),
            Instruction::StoreGlobal(global, value) => format!("{global} := {}", atom(*value)),
            Instruction::Arity(var, closure) => {
                format!("{} = arity({})", binder(*var), atom(*closure))
            }
            Instruction::Count(counter, amount) => format!("{counter} += {}", atom(*amount)),
            Instruction::Compute(var, op, args) => source.show_let(*var, *op, args),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for constant in &self.constants {
            match constant {
                Constant::Object(object) => writeln!(f, "constant {}", self.show_object(object))?,
                Constant::Text(var, text) => {
                    let text = self.source.texts[*text].escape_ascii();
                    writeln!(f, "constant {} = \"{text}\"", self.source.show_var(*var))?;
                }
            }
        }
        for function in self.functions.values() {
            writeln!(f)?;
            write_blocks(f, &self.source, function, |statement| {
                self.show_instruction(statement)
            })?;
        }
        Ok(())
    }
}
