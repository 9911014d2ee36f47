//! The program as one compilation unit of DWARF.

use super::sections::{Section, add_sections, code_at};
use super::variables::Variables;
use super::{DebugInfo, Description};
use crate::{Error, Target};
use gimli::write::{AttributeValue, DwarfUnit, LineProgram, LineString, Sections};
use gimli::{Encoding, Format, LineEncoding, SectionId};
use object::write::Object;
use sheer_ir::Program;

const ENCODING: Encoding = Encoding {
    format: Format::Dwarf32,
    version: 4,
    address_size: 8,
};

fn bytes(text: &str) -> Vec<u8> {
    text.replace('\0', "").into_bytes()
}

pub fn string(text: &str) -> AttributeValue {
    AttributeValue::String(bytes(text))
}

/// Adds a line table, and the name and the variables of each function.
pub fn define_dwarf(
    object: &mut Object,
    (program, target): (&Program, Target),
    functions: &[(u32, Description)],
    debug: DebugInfo,
) -> Result<(), Error> {
    let first = functions.iter().find_map(|it| it.1.rows.first());
    let name = first.map_or("program", |row| debug.sources[row.1.0].name());
    let mut dwarf = DwarfUnit::new(ENCODING);
    let (unit, mut variables) = (&mut dwarf.unit, Variables::new(program, target));
    unit.line_program = line_table(name, functions, debug);
    for (start, function) in functions {
        let id = unit.add(unit.root(), gimli::DW_TAG_subprogram);
        let entry = unit.get_mut(id);
        entry.set(gimli::DW_AT_name, string(&function.name));
        entry.set(
            gimli::DW_AT_low_pc,
            AttributeValue::Address(code_at(*start)),
        );
        let size = AttributeValue::Udata(function.size.into());
        entry.set(gimli::DW_AT_high_pc, size);
        variables.describe(unit, id, *start, function);
    }
    let end = functions.last().map_or(0, |(start, it)| start + it.size);
    let root = unit.get_mut(unit.root());
    root.set(gimli::DW_AT_producer, string("Sheer"));
    root.set(gimli::DW_AT_name, string(name));
    root.set(gimli::DW_AT_comp_dir, string(debug.folder));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(code_at(0)));
    root.set(gimli::DW_AT_high_pc, AttributeValue::Udata(end.into()));

    let mut sections = Sections::new(Section::new());
    dwarf.write(&mut sections).map_err(Error::backend)?;
    add_sections(
        object,
        &[
            (SectionId::DebugAbbrev, &sections.debug_abbrev.0),
            (SectionId::DebugInfo, &sections.debug_info.0),
            (SectionId::DebugLine, &sections.debug_line.0),
            (SectionId::DebugRanges, &sections.debug_ranges.0),
        ],
    )
}

fn line_table(name: &str, functions: &[(u32, Description)], debug: DebugInfo) -> LineProgram {
    let path = |text| LineString::String(bytes(text));
    let (folder, file) = (path(debug.folder), path(name));
    let mut table = LineProgram::new(ENCODING, LineEncoding::default(), folder, None, file, None);
    let folder = table.default_directory();
    for (start, function) in functions {
        table.begin_sequence(Some(code_at(*start)));
        for &(address, (file, line)) in &function.rows {
            let file = table.add_file(path(debug.sources[file].name()), folder, None);
            let row = table.row();
            (row.address_offset, row.file, row.line) = (address.into(), file, line as u64);
            table.generate_row();
        }
        table.end_sequence(function.size.into());
    }
    table
}
