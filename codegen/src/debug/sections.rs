//! From what `gimli` writes to the sections of an object file.

use crate::Error;
use gimli::write::{Address, EndianVec, RelocateWriter, Relocation, RelocationTarget};
use gimli::{LittleEndian, SectionId};
use object::write::{self, Object, StandardSection};
use object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};

/// The address of the code at this distance from `sheer_main`, which is the first.
pub fn code_at(offset: u32) -> Address {
    let addend = offset.into();
    Address::Symbol { symbol: 0, addend }
}

#[derive(Clone)]
pub struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl Section {
    pub fn new() -> Self {
        Self {
            bytes: EndianVec::new(LittleEndian),
            relocations: Vec::new(),
        }
    }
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

/// Adds sections that refer only to the code and to each other.
pub fn add_sections(object: &mut Object, sections: &[(SectionId, &Section)]) -> Result<(), Error> {
    let add = |&(name, section): &(SectionId, &Section)| {
        let (kind, alignment) = match name {
            SectionId::EhFrame => (SectionKind::ReadOnlyData, 8),
            _ => (SectionKind::Debug, 1),
        };
        let id = object.add_section(Vec::new(), name.name().into(), kind);
        object.append_section_data(id, section.bytes.slice(), alignment);
        id
    };
    let ids: Vec<_> = sections.iter().map(add).collect();
    for (&id, (_, section)) in ids.iter().zip(sections) {
        for relocation in &section.relocations {
            let target = match relocation.target {
                RelocationTarget::Symbol(_) => object.section_id(StandardSection::Text),
                RelocationTarget::Section(target) => {
                    let place = sections.iter().position(|other| other.0 == target);
                    ids[place.expect("no other section is used")]
                }
            };
            let flags = RelocationFlags::Generic {
                kind: match relocation.eh_pe {
                    Some(_) => RelocationKind::Relative,
                    None => RelocationKind::Absolute,
                },
                encoding: RelocationEncoding::Generic,
                size: relocation.size * 8,
            };
            let relocation = write::Relocation {
                offset: relocation.offset as u64,
                symbol: object.section_symbol(target),
                addend: relocation.addend,
                flags,
            };
            (object.add_relocation(id, relocation)).map_err(Error::backend)?;
        }
    }
    Ok(())
}
