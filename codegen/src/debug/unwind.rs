//! The `.eh_frame` that debuggers, profilers and C's `backtrace` walk the stack by.
//!
//! Every function starts by saving the frame pointer and setting its own, so all have the same rules.
//! They do not say where other registers are saved: the runtime's `sheer_enter` saves all of C's.

use super::sections::{Section, add_sections, code_at};
use crate::{Error, Target};
use gimli::write::CallFrameInstruction::{self, CfaOffset, CfaRegister, Offset};
use gimli::write::{CommonInformationEntry, EhFrame, FrameDescriptionEntry, FrameTable};
use gimli::{AArch64, Encoding, Format, Register, SectionId, X86_64};
use object::write::Object;
use std::ops::Range;

pub fn frame_pointer(target: Target) -> Register {
    match target {
        Target::X86_64Linux => X86_64::RBP,
        Target::Aarch64Linux => AArch64::X29,
    }
}

/// The rules at a function's first instruction, and how they change at the offsets after it.
fn prologue(target: Target) -> (CommonInformationEntry, Vec<(u32, CallFrameInstruction)>) {
    let encoding = Encoding {
        format: Format::Dwarf32,
        version: 1,
        address_size: 8,
    };
    let (stack, link, pushed, [saved, set]) = match target {
        Target::X86_64Linux => (X86_64::RSP, X86_64::RA, 8, [1, 4]),
        Target::Aarch64Linux => (AArch64::SP, AArch64::X30, 0, [4, 8]),
    };
    let mut entry = CommonInformationEntry::new(encoding, 1, -8, link);
    entry.fde_address_encoding = gimli::DW_EH_PE_pcrel | gimli::DW_EH_PE_sdata4;
    entry.add_instruction(CallFrameInstruction::Cfa(stack, pushed));
    let frame = frame_pointer(target);
    let mut changes = vec![(saved, CfaOffset(16)), (saved, Offset(frame, -16))];
    match pushed {
        0 => changes.push((saved, Offset(link, -8))),
        _ => entry.add_instruction(Offset(link, -8)),
    }
    changes.push((set, CfaRegister(frame)));
    (entry, changes)
}

/// Describes the functions that lie at these distances from `sheer_main`.
pub fn define_unwind_tables(
    object: &mut Object,
    target: Target,
    functions: &[Range<u32>],
) -> Result<(), Error> {
    let (mut table, (entry, changes)) = (FrameTable::default(), prologue(target));
    let common = table.add_cie(entry);
    for function in functions {
        let mut entry = FrameDescriptionEntry::new(code_at(function.start), function.len() as u32);
        for (offset, change) in &changes {
            entry.add_instruction(*offset, change.clone());
        }
        table.add_fde(common, entry);
    }
    let mut section = EhFrame(Section::new());
    table.write_eh_frame(&mut section).map_err(Error::backend)?;
    add_sections(object, &[(SectionId::EhFrame, &section.0)])
}
