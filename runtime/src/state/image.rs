//! The data that goes with a program's code: its listing, and whatever its routines look up.

use alloc::string::String;
use alloc::vec::Vec;

/// Everything that the runtime knows about the program it serves.
#[derive(Clone, Debug, Default)]
pub struct Image {
    /// The source file's name, without its folder.
    pub name: String,
    /// The decoded source. Positions and spans are offsets into it.
    pub listing: Vec<u8>,
    /// The lines, in the order in which they stand in `listing`.
    pub lines: Vec<Line>,
    /// Named tables, such as the DATA items.
    pub resources: Vec<(String, Vec<u8>)>,
}

/// Where a numbered line stands in the listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// The BASIC line number, or [`Line::DIRECT`].
    pub number: u32,
    /// The offset of its first byte, which belongs to the line number.
    pub start: u32,
    /// The offset just past its last byte.
    pub end: u32,
}

impl Line {
    /// The number of a line typed at the prompt to be obeyed at once.
    pub const DIRECT: u32 = u32::MAX;
}

impl Image {
    /// The line that holds `position`.
    pub fn line_at(&self, position: u32) -> Option<Line> {
        let after = self.lines.partition_point(|line| line.start <= position);
        self.lines[..after].last().copied()
    }

    /// The text of a line, number included.
    pub fn text_of(&self, line: Line) -> &[u8] {
        self.listing.get(line.start as usize..line.end as usize).unwrap_or_default()
    }

    /// The resource called `name`; empty if there is none.
    pub fn resource(&self, name: &str) -> &[u8] {
        self.resources.iter().find(|(key, _)| key == name).map_or(&[], |(_, bytes)| bytes)
    }

    /// The form that is built into an executable: a run of fields, each after its length.
    pub fn encode(&self) -> Vec<u8> {
        let numbers = self.lines.iter().flat_map(|line| [line.number, line.start, line.end]);
        let lines: Vec<u8> = numbers.flat_map(u32::to_le_bytes).collect();
        let resources = self.resources.iter().flat_map(|(name, bytes)| [name.as_bytes(), bytes]);
        let mut encoded = Vec::new();
        for field in [self.name.as_bytes(), &self.listing, &lines].into_iter().chain(resources) {
            encoded.extend((field.len() as u32).to_le_bytes());
            encoded.extend(field);
        }
        encoded
    }

    /// The reverse of [`Self::encode`].
    pub fn decode(mut encoded: &[u8]) -> Option<Self> {
        let mut field = || {
            let (length, rest) = encoded.split_first_chunk()?;
            let (field, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            encoded = rest;
            Some(field.to_vec())
        };
        let (name, listing, lines) = (String::from_utf8(field()?).ok()?, field()?, field()?);
        let lines = lines.as_chunks().0.as_chunks().0.iter().map(|numbers: &[[u8; 4]; 3]| {
            let [number, start, end] = numbers.map(u32::from_le_bytes);
            Line { number, start, end }
        });
        let mut resources = Vec::new();
        while let Some(name) = field() {
            resources.push((String::from_utf8(name).ok()?, field()?));
        }
        Some(Self { name, listing, lines: lines.collect(), resources })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_survives_encoding() {
        let lines = [Line { number: 10, start: 0, end: 6 }, Line { number: 20, start: 7, end: 13 }];
        let image = Image {
            name: "a.bas".into(),
            listing: b"10 REM\n20 END".into(),
            lines: lines.into(),
            resources: [("data".into(), b"1,2".into())].into(),
        };
        let decoded = Image::decode(&image.encode()).unwrap();
        assert_eq!(decoded.line_at(6), Some(lines[0]));
        assert_eq!(decoded.text_of(decoded.line_at(7).unwrap()), b"20 END");
        assert_eq!((decoded.resource("data"), &*decoded.name), (&b"1,2"[..], "a.bas"));
    }
}
