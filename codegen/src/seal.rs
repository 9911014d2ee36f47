//! Joining a program and its runtime into one object, whose only global symbols are its interface.
//!
//! Linked beside C as they are, the two would clash with a second library's, and the `sqrt` and `fmod`
//! in Rust's archive would replace those of the C library. This is the work of `ld -r` and `objcopy
//! --keep-global-symbol`, done here so that making a library needs no tools for its target.

use crate::Error;
use object::read::archive::ArchiveFile;
use object::write::{self, SectionId, SymbolId, SymbolSection};
use object::{
    BinaryFormat, File, Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionFlags,
    SectionIndex, SectionKind, SymbolFlags, SymbolIndex, SymbolKind, SymbolScope, elf,
};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_runtime::abi::SHARED_SYMBOLS;
use sheer_runtime::embedded::Runtime;

/// The program's object, sealed with all that it needs of a runtime that has a C library.
pub fn seal(program: &[u8], runtime: Runtime, has_main: bool) -> Result<Vec<u8>, Error> {
    let own = [program, runtime.hosted].into_iter();
    let own = own.chain(has_main.then_some(runtime.main)).map(File::parse);
    let mut inputs = own.collect::<Result<Vec<_>, _>>().map_err(Error::backend)?;
    add_members(&mut inputs, runtime.library).map_err(Error::backend)?;
    let (architecture, endianness) = (inputs[0].architecture(), inputs[0].endianness());
    let mut sealer = Sealer {
        output: write::Object::new(BinaryFormat::Elf, architecture, endianness),
        unwind_table: None,
        places: FxHashMap::default(),
        symbols: FxHashMap::default(),
        globals: FxHashMap::default(),
    };
    for (input, file) in inputs.iter().enumerate() {
        sealer.copy_sections(input, file).map_err(Error::backend)?;
        sealer.copy_symbols(input, file).map_err(Error::backend)?;
    }
    for (input, file) in inputs.iter().enumerate() {
        sealer.copy_relocations(input, file)?;
    }
    // Without this, the linker would make the stack executable.
    (sealer.output).add_section(Vec::new(), ".note.GNU-stack".into(), SectionKind::Other);
    sealer.output.write().map_err(Error::backend)
}

/// The index of the program's own object among the inputs.
const PROGRAM: usize = 0;

/// A global symbol, and whether it is C's. The program shares only the runtime's own names with the
/// runtime; any other that it uses or defines is C's, whatever Rust's archive has by that name.
type Global<'a> = (&'a [u8], bool);

fn global(input: usize, name: &[u8]) -> Global<'_> {
    (name, input == PROGRAM && !name.starts_with(b"sheer_"))
}

/// Adds the members of an archive that the inputs need, as a linker would.
fn add_members<'a>(inputs: &mut Vec<File<'a>>, library: &'a [u8]) -> object::Result<()> {
    let archive = ArchiveFile::parse(library)?;
    let mut index = FxHashMap::default();
    for symbol in archive.symbols()?.into_iter().flatten() {
        let symbol = symbol?;
        (index.entry((symbol.name(), false))).or_insert(symbol.offset());
    }
    let (mut taken, mut input) = (FxHashSet::default(), 0);
    while let Some(file) = inputs.get(input) {
        let mut members = Vec::new();
        for symbol in file.symbols().filter(|symbol| symbol.is_undefined()) {
            let member = index.get(&global(input, symbol.name_bytes()?));
            if let Some(&member) = member.filter(|member| taken.insert(member.0)) {
                members.push(File::parse(archive.member(member)?.data(library)?)?);
            }
        }
        inputs.append(&mut members);
        input += 1;
    }
    Ok(())
}

struct Sealer<'a> {
    output: write::Object<'a>,
    /// The linker reads only one, so those of the inputs are joined. Other sections stay apart.
    unwind_table: Option<SectionId>,
    /// Where each section of each input has gone.
    places: FxHashMap<(usize, SectionIndex), (SectionId, u64)>,
    /// The symbol that stands for each that an input defines.
    symbols: FxHashMap<(usize, SymbolIndex), SymbolId>,
    globals: FxHashMap<Global<'a>, SymbolId>,
}

impl<'a> Sealer<'a> {
    /// Copies what is loaded at run time, and the program's debugging information.
    fn copy_sections(&mut self, input: usize, file: &File<'a>) -> object::Result<()> {
        const KEPT: u32 = elf::SHF_ALLOC | elf::SHF_WRITE | elf::SHF_EXECINSTR | elf::SHF_TLS;
        for section in file.sections() {
            let (name, SectionFlags::Elf { sh_flags }) = (section.name_bytes()?, section.flags())
            else {
                continue;
            };
            let sh_flags = sh_flags & u64::from(KEPT);
            if sh_flags == 0 && !(input == PROGRAM && name.starts_with(b".debug_")) {
                continue;
            }
            let kind = match section.kind() {
                SectionKind::ReadOnlyString => SectionKind::ReadOnlyData,
                kind => kind,
            };
            let mut add = || {
                let id = self.output.add_section(Vec::new(), name.into(), kind);
                self.output.section_mut(id).flags = SectionFlags::Elf { sh_flags };
                id
            };
            let (id, alignment) = match name {
                // Zeros between two tables would end the first.
                b".eh_frame" => (*self.unwind_table.get_or_insert_with(add), 4),
                _ => (add(), section.align().max(1)),
            };
            let offset = match kind.is_bss() {
                true => (self.output).append_section_bss(id, section.size(), alignment),
                false => (self.output).append_section_data(id, section.data()?, alignment),
            };
            self.places.insert((input, section.index()), (id, offset));
        }
        Ok(())
    }

    fn copy_symbols(&mut self, input: usize, file: &File<'a>) -> object::Result<()> {
        for symbol in file.symbols().filter(|it| it.kind() != SymbolKind::Section) {
            let place = (symbol.section_index()).and_then(|it| self.places.get(&(input, it)));
            let Some(&(section, offset)) = place else {
                continue;
            };
            let name = symbol.name_bytes()?;
            let is_shared = SHARED_SYMBOLS.iter().any(|it| it.as_bytes() == name);
            let is_own = symbol.is_global() && (name == b"main" || global(input, name).1);
            let id = self.output.add_symbol(write::Symbol {
                name: name.into(),
                value: offset + symbol.address(),
                size: symbol.size(),
                kind: match symbol.kind() {
                    SymbolKind::Unknown => SymbolKind::Label,
                    kind => kind,
                },
                scope: match is_own || is_shared {
                    true => SymbolScope::Dynamic,
                    false => SymbolScope::Compilation,
                },
                weak: is_shared,
                section: SymbolSection::Section(section),
                flags: SymbolFlags::None,
            });
            self.symbols.insert((input, symbol.index()), id);
            if symbol.is_global() {
                self.globals.entry(global(input, name)).or_insert(id);
            }
        }
        Ok(())
    }

    fn copy_relocations(&mut self, input: usize, file: &File<'a>) -> Result<(), Error> {
        for section in file.sections() {
            let Some(&(id, start)) = self.places.get(&(input, section.index())) else {
                continue;
            };
            for (offset, relocation) in section.relocations() {
                let RelocationTarget::Symbol(index) = relocation.target() else {
                    return Err(Error::backend(relocation));
                };
                let (symbol, distance) =
                    self.resolve(input, file, index).map_err(Error::backend)?;
                let relocation = write::Relocation {
                    offset: start + offset,
                    symbol,
                    addend: relocation.addend() + distance as i64,
                    flags: relocation.flags(),
                };
                (self.output.add_relocation(id, relocation)).map_err(Error::backend)?;
            }
        }
        Ok(())
    }

    /// What a symbol of an input has become: a symbol of the output, and a distance from it.
    fn resolve(
        &mut self,
        input: usize,
        file: &File<'a>,
        index: SymbolIndex,
    ) -> object::Result<(SymbolId, u64)> {
        if let Some(&id) = self.symbols.get(&(input, index)) {
            return Ok((id, 0));
        }
        let symbol = file.symbol_by_index(index)?;
        if let Some(section) = symbol.section_index() {
            let (section, offset) = self.places[&(input, section)];
            return Ok((self.output.section_symbol(section), offset));
        }
        let name = symbol.name_bytes()?;
        let id = self.globals.entry(global(input, name)).or_insert_with(|| {
            self.output.add_symbol(write::Symbol {
                name: name.into(),
                value: 0,
                size: 0,
                kind: SymbolKind::Unknown,
                scope: SymbolScope::Dynamic,
                weak: symbol.is_weak(),
                section: SymbolSection::Undefined,
                flags: SymbolFlags::None,
            })
        });
        Ok((*id, 0))
    }
}
