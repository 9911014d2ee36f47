//! What `-g` adds: DWARF for debuggers and profilers, and the places that a failure reports.

use crate::Error;
use cranelift_codegen::CompiledCode;
use gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, LineProgram, LineString, RelocateWriter,
    Relocation, RelocationTarget, Sections,
};
use gimli::{Encoding, Format, LineEncoding, LittleEndian, SectionId};
use object::write::{self, Object, SymbolId};
use object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use rustc_hash::FxHashMap;
use sheer_source::{File, Sources, Span};

/// The sources that a program's spans point into.
#[derive(Clone, Copy, Debug)]
pub struct DebugInfo<'a> {
    /// The files.
    pub sources: &'a Sources,
    /// The folder that their names are relative to.
    pub folder: &'a str,
}

type Line = (File, usize);

/// The source lines of one compiled function. Addresses count from its start.
#[derive(Default)]
pub struct Lines {
    name: String,
    /// Where the code of each line starts.
    rows: Vec<(u32, Line)>,
    /// The return address of each call.
    calls: Vec<u32>,
    size: u32,
}

impl Lines {
    pub fn of(code: &CompiledCode, name: &str, definition: Span, sources: &Sources) -> Self {
        let ranges = code
            .buffer
            .get_srclocs_sorted()
            .iter()
            .filter(|range| !range.loc.is_default());
        let starts = ranges.map(|range| (range.start, range.loc.bits()));
        let line = |(address, start)| Some((address, sources.line_of(Span { start, end: start })?));
        let mut rows: Vec<_> = [(0, definition.start)]
            .into_iter()
            .chain(starts)
            .filter_map(line)
            .collect();
        // A debugger takes the second row for the end of the prologue, even on the same line.
        rows.dedup_by(|later, earlier| earlier.0 > 0 && later.1 == earlier.1);
        Self {
            name: name.into(),
            rows,
            calls: code.buffer.call_sites().map(|call| call.ret_addr).collect(),
            size: code.code_buffer().len() as u32,
        }
    }

    fn before(&self, address: u32) -> Option<Line> {
        let after = self.rows.partition_point(|row| row.0 < address);
        Some(self.rows[after.checked_sub(1)?].1)
    }
}

/// The table of [`sheer_runtime::abi::places`], given each function's distance from `sheer_main`.
pub fn places(functions: &[(u32, Lines)], debug: Option<DebugInfo>) -> Vec<u8> {
    let (mut pairs, mut texts, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (start, lines) in functions {
        for &call in &lines.calls {
            let Some((line, debug)) = lines.before(call).zip(debug) else {
                continue;
            };
            let text = *known.entry(line).or_insert_with(|| {
                let offset = texts.len() as u32;
                texts.extend(format!("{}:{}\0", debug.sources[line.0].name(), line.1).bytes());
                offset
            });
            pairs.extend([start + call, text]);
        }
    }
    let numbers = [pairs.len() as u32 / 2].into_iter().chain(pairs);
    numbers.flat_map(u32::to_le_bytes).chain(texts).collect()
}

/// Adds one compilation unit, with a line table and the name of each function.
pub fn define_dwarf(
    object: &mut Object,
    main: SymbolId,
    functions: &[(u32, Lines)],
    debug: DebugInfo,
) -> Result<(), Error> {
    let encoding = Encoding {
        format: Format::Dwarf32,
        version: 4,
        address_size: 8,
    };
    let string = |text: &str| text.replace('\0', "").into_bytes();
    let at = |offset: u32| Address::Symbol {
        symbol: 0,
        addend: offset.into(),
    };
    let first = functions
        .iter()
        .find_map(|function| function.1.rows.first());
    let name = first.map_or("program", |row| debug.sources[row.1.0].name());
    let [folder, file] = [debug.folder, name].map(|text| LineString::String(string(text)));
    let mut table = LineProgram::new(encoding, LineEncoding::default(), folder, None, file, None);
    let mut dwarf = DwarfUnit::new(encoding);
    let (root, folder) = (dwarf.unit.root(), table.default_directory());
    for (start, lines) in functions {
        let id = dwarf.unit.add(root, gimli::DW_TAG_subprogram);
        let entry = dwarf.unit.get_mut(id);
        entry.set(
            gimli::DW_AT_name,
            AttributeValue::String(string(&lines.name)),
        );
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(at(*start)));
        entry.set(
            gimli::DW_AT_high_pc,
            AttributeValue::Udata(lines.size.into()),
        );
        table.begin_sequence(Some(at(*start)));
        for &(address, (file, line)) in &lines.rows {
            let file = table.add_file(
                LineString::String(string(debug.sources[file].name())),
                folder,
                None,
            );
            let row = table.row();
            (row.address_offset, row.file, row.line) = (address.into(), file, line as u64);
            table.generate_row();
        }
        table.end_sequence(lines.size.into());
    }
    let end = functions
        .last()
        .map_or(0, |(start, lines)| start + lines.size);
    let unit = dwarf.unit.get_mut(root);
    unit.set(
        gimli::DW_AT_producer,
        AttributeValue::String(string("Sheer")),
    );
    unit.set(gimli::DW_AT_name, AttributeValue::String(string(name)));
    unit.set(
        gimli::DW_AT_comp_dir,
        AttributeValue::String(string(debug.folder)),
    );
    unit.set(gimli::DW_AT_low_pc, AttributeValue::Address(at(0)));
    unit.set(gimli::DW_AT_high_pc, AttributeValue::Udata(end.into()));
    dwarf.unit.line_program = table;

    let mut sections = Sections::new(Section {
        bytes: EndianVec::new(LittleEndian),
        relocations: Vec::new(),
    });
    dwarf.write(&mut sections).map_err(Error::backend)?;
    add_sections(object, main, &sections)
}

fn add_sections(
    object: &mut Object,
    main: SymbolId,
    sections: &Sections<Section>,
) -> Result<(), Error> {
    let wanted = [
        SectionId::DebugAbbrev,
        SectionId::DebugInfo,
        SectionId::DebugLine,
    ];
    let ids = wanted.map(|id| object.add_section(Vec::new(), id.name().into(), SectionKind::Debug));
    for (id, section) in ids
        .into_iter()
        .zip(wanted.into_iter().filter_map(|id| sections.get(id)))
    {
        object.append_section_data(id, section.bytes.slice(), 1);
        for relocation in &section.relocations {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(_) => main,
                RelocationTarget::Section(target) => {
                    let place = wanted.iter().position(|&other| other == target);
                    object.section_symbol(ids[place.expect("the unit uses no other section")])
                }
            };
            let flags = RelocationFlags::Generic {
                kind: RelocationKind::Absolute,
                encoding: RelocationEncoding::Generic,
                size: relocation.size * 8,
            };
            let (offset, addend) = (relocation.offset as u64, relocation.addend);
            object
                .add_relocation(
                    id,
                    write::Relocation {
                        offset,
                        symbol,
                        addend,
                        flags,
                    },
                )
                .map_err(Error::backend)?;
        }
    }
    Ok(())
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}
