//! DWARF line tables, by which debuggers and profilers show BASIC lines.

use crate::{DebugSource, Error};
use basicc_runtime::Image;
use cranelift_codegen::CompiledCode;
use cranelift_module::FuncId;
use cranelift_object::ObjectProduct;
use cranelift_object::object::write::{Relocation, StandardSegment};
use cranelift_object::object::{
    BinaryFormat, RelocationEncoding, RelocationFlags, RelocationKind, SectionKind,
};
use gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, LineProgram, LineString, Range, RangeList,
    RelocateWriter, RelocationTarget, Sections,
};
use gimli::{Encoding, Format, LineEncoding, LittleEndian};

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

pub(crate) struct LineTables<'a> {
    source: DebugSource<'a>,
    /// Where each line of the listing starts.
    line_starts: Vec<u32>,
    functions: Vec<Function>,
}

struct Function {
    id: FuncId,
    length: u64,
    /// Each offset in the code at which another line of the file takes over.
    rows: Vec<(u32, u32)>,
}

impl<'a> LineTables<'a> {
    pub(crate) fn new(source: DebugSource<'a>, image: &Image) -> Self {
        let ends = image.listing.iter().zip(1..).filter(|(byte, _)| **byte == b'\n');
        let line_starts = [0].into_iter().chain(ends.map(|(_, next)| next)).collect();
        Self { source, line_starts, functions: Vec::new() }
    }

    /// Notes a function whose source locations are positions in the listing.
    pub(crate) fn add(&mut self, id: FuncId, code: &CompiledCode) {
        let located = code.buffer.get_srclocs_sorted().iter().filter(|it| !it.loc.is_default());
        let mut rows: Vec<_> = located.map(|it| (it.start, self.line_at(it.loc.bits()))).collect();
        rows.dedup_by_key(|row| row.1);
        if let Some(first) = rows.first_mut() {
            first.0 = 0;
            self.functions.push(Function { id, length: code.buffer.total_size().into(), rows });
        }
    }

    pub(crate) fn write(self, product: &mut ObjectProduct) -> Result<(), Error> {
        let mut sections = Sections::new(Section::default());
        self.unit().write(&mut sections).map_err(|error| Error::Internal(error.to_string()))?;
        let (format, mut added) = (product.object.format(), Vec::new());
        _ = sections.for_each(|id, section| {
            if !section.bytes.slice().is_empty() {
                let segment = product.object.segment_name(StandardSegment::Debug).into();
                let name = match format {
                    BinaryFormat::MachO => id.name().replace('.', "__"),
                    _ => id.name().into(),
                };
                let new = product.object.add_section(segment, name.into(), SectionKind::Debug);
                product.object.append_section_data(new, section.bytes.slice(), 1);
                added.push((id, new, section.relocations.clone()));
            }
            Ok::<_, ()>(())
        });
        for (_, section, relocations) in &added {
            for relocation in relocations {
                let (offset, addend) = (relocation.offset as u64, relocation.addend);
                let symbol = match relocation.target {
                    RelocationTarget::Symbol(index) => {
                        product.function_symbol(self.functions[index].id)
                    }
                    // Apple's linker leaves these sections in their objects, so offsets are final.
                    RelocationTarget::Section(_) if format == BinaryFormat::MachO => {
                        let bytes = product.object.section_mut(*section).data_mut();
                        bytes[relocation.offset..][..4].copy_from_slice(&addend.to_le_bytes()[..4]);
                        continue;
                    }
                    RelocationTarget::Section(id) => match added.iter().find(|it| it.0 == id) {
                        Some(&(_, target, _)) => product.object.section_symbol(target),
                        None => continue,
                    },
                };
                let flags = RelocationFlags::Generic {
                    kind: match (format, relocation.target) {
                        (BinaryFormat::Coff, RelocationTarget::Section(_)) => {
                            RelocationKind::SectionOffset
                        }
                        _ => RelocationKind::Absolute,
                    },
                    encoding: RelocationEncoding::Generic,
                    size: 8 * relocation.size,
                };
                let outcome = product
                    .object
                    .add_relocation(*section, Relocation { offset, symbol, addend, flags });
                outcome.map_err(|error| Error::Internal(error.to_string()))?;
            }
        }
        Ok(())
    }

    fn line_at(&self, position: u32) -> u32 {
        let index = self.line_starts.partition_point(|&start| start <= position) - 1;
        self.source.line_numbers.get(index).copied().unwrap_or(index as u32 + 1)
    }

    fn unit(&self) -> DwarfUnit {
        let path = self.source.path;
        let [folder, name] =
            [path.parent().map(|it| it.as_os_str()), path.file_name()].map(|part| {
                part.filter(|it| !it.is_empty())
                    .map_or(&b"."[..], |it| it.as_encoded_bytes())
                    .to_vec()
            });
        let text = |bytes: &Vec<u8>| LineString::String(bytes.clone());
        let mut lines = LineProgram::new(
            ENCODING,
            LineEncoding::default(),
            text(&folder),
            None,
            text(&name),
            None,
        );
        let file = lines.add_file(text(&name), lines.default_directory(), None);
        let mut dwarf = DwarfUnit::new(ENCODING);
        let (unit, mut ranges) = (&mut dwarf.unit, Vec::new());
        for (symbol, &Function { length, ref rows, .. }) in self.functions.iter().enumerate() {
            let begin = Address::Symbol { symbol, addend: 0 };
            lines.begin_sequence(Some(begin));
            for &(offset, line) in rows {
                let row = lines.row();
                (row.address_offset, row.file, row.line) = (offset.into(), file, line.into());
                lines.generate_row();
            }
            lines.end_sequence(length);
            ranges.push(Range::StartLength { begin, length });
            let function = unit.add(unit.root(), gimli::DW_TAG_subprogram);
            let function = unit.get_mut(function);
            function.set(gimli::DW_AT_name, AttributeValue::String(b"program".into()));
            function.set(gimli::DW_AT_low_pc, AttributeValue::Address(begin));
            function.set(gimli::DW_AT_high_pc, AttributeValue::Udata(length));
        }
        unit.line_program = lines;
        let ranges = unit.ranges.add(RangeList(ranges));
        let root = unit.get_mut(unit.root());
        root.set(gimli::DW_AT_producer, AttributeValue::String(b"basicc".into()));
        root.set(gimli::DW_AT_name, AttributeValue::String(name));
        root.set(gimli::DW_AT_comp_dir, AttributeValue::String(folder));
        root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0)));
        root.set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges));
        dwarf
    }
}

/// A debug section being written, with the relocations that the linker will need.
#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<gimli::write::Relocation>,
}

impl Default for Section {
    fn default() -> Self {
        Self { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() }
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

    fn relocate(&mut self, relocation: gimli::write::Relocation) {
        self.relocations.push(relocation);
    }
}
