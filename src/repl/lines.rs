//! The program in memory.

use basicc_frontend::{ListedLine, Listing, Span};
use basicc_runtime::Line;
use std::collections::BTreeMap;

/// What follows each line's number, by that number.
#[derive(Clone, Default, PartialEq)]
pub struct Lines(pub BTreeMap<u32, Vec<u8>>);

impl Lines {
    pub fn of(listing: &Listing) -> Self {
        let entry = |line: &ListedLine| (line.number, listing.text[line.body.range()].to_vec());
        Self(listing.lines.iter().map(entry).collect())
    }

    /// The program as a file holds it.
    pub fn text(&self) -> Vec<u8> {
        self.0
            .iter()
            .flat_map(|(&number, body)| [numbered(number, body), vec![b'\n']])
            .flatten()
            .collect()
    }

    /// The program with a direct statement after it.
    pub fn listing(&self, direct: &[u8]) -> Listing {
        let mut listing = Listing { name: "program".into(), ..Listing::default() };
        let mut add = |number, text: &[u8], body: &[u8]| {
            let (start, end) = (listing.text.len(), listing.text.len() + text.len());
            let (span, body) = (Span::new(start, end), Span::new(end - body.len(), end));
            listing.lines.push(ListedLine { number, span, body });
            listing.text.extend(text.iter().chain(b"\n"));
        };
        self.0.iter().for_each(|(&number, body)| add(number, &numbered(number, body), body));
        add(Line::DIRECT, direct, direct);
        listing
    }
}

/// A whole line.
pub fn numbered(number: u32, body: &[u8]) -> Vec<u8> {
    let gap = if body.starts_with(b" ") { "" } else { " " };
    [format!("{number}{gap}").as_bytes(), body].concat()
}
