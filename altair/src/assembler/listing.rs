//! An assembled program as text: a listing for people, and DATA lines for BASIC.

use super::Assembly;
use crate::image::Image;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

const BYTES_PER_ROW: usize = 4;

/// Altair BASIC's greatest line number.
const LAST_LINE: u16 = 65529;

/// Few enough for the original's 72-column input line.
const BYTES_PER_DATA_LINE: usize = 14;

/// Each line of `source` beside its address and bytes, and then the symbols. The lines of an
/// expansion that make bytes follow it, marked `+`.
pub fn listing(assembly: &Assembly, source: &[u8]) -> String {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02X} ")).collect::<String>();
    let mut rows = Vec::new();
    for line in &assembly.lines {
        let value = line.value.map(|value| format!("{value:04X}")).unwrap_or_default();
        let mut chunks = line.bytes.chunks(BYTES_PER_ROW).map(hex);
        let text = line.expansion.as_deref().unwrap_or(&source[line.span.clone()]);
        let text = String::from_utf8_lossy(text);
        let mark = if line.expansion.is_some() { '+' } else { ' ' };
        // Twenty-four columns come before the source, so that its tabs still line up.
        rows.push(format!("{value:4} {:17}{mark} {text}", chunks.next().unwrap_or_default()));
        rows.extend(chunks.map(|chunk| format!("     {chunk}")));
    }
    rows.push(String::new());
    rows.extend(assembly.symbols.iter().map(|(name, value)| format!("{value:04X} {name}")));
    rows.iter().map(|row| format!("{}\n", row.trim_end())).collect()
}

/// Altair BASIC lines, numbered from `first_line` in steps of `step`, that POKE `image` into memory.
/// They use the variables `I` and `B`.
///
/// Gives `None` if the line numbers would pass the greatest.
pub fn basic_loader(image: &Image, first_line: u16, step: u16) -> Option<String> {
    let mut statements = vec![];
    for segment in &image.segments {
        // 8K BASIC takes an address above 32767 as a negative number, so no loop can cross there.
        let below = 0x8000_usize.saturating_sub(segment.address.into()).min(segment.bytes.len());
        let (low, high) = segment.bytes.split_at(below);
        let parts = [(segment.address, low), (segment.address.wrapping_add(below as u16), high)];
        for (address, bytes) in parts.into_iter().filter(|(_, bytes)| !bytes.is_empty()) {
            let first = i32::from(address.cast_signed());
            let last = first + bytes.len() as i32 - 1;
            statements.push(format!("FOR I={first} TO {last}: READ B: POKE I,B: NEXT I"));
            statements.extend(bytes.chunks(BYTES_PER_DATA_LINE).map(|chunk| {
                format!("DATA {}", chunk.iter().map(u8::to_string).collect::<Vec<_>>().join(","))
            }));
        }
    }
    let mut numbers = (first_line..=LAST_LINE).step_by(step.max(1).into());
    statements.iter().map(|statement| Some(format!("{} {statement}\n", numbers.next()?))).collect()
}
