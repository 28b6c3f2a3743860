//! A rough reading of each line as words, which keeps the spellings that the typed program drops.
//!
//! It serves every dialect, so it can be wrong: lints confirm what it finds against the program.

use crate::Span;
use crate::program::Program;
use std::collections::HashSet;

/// A numbered line.
pub struct Line<'a> {
    pub number: u32,
    /// The whole line.
    pub span: Span,
    /// Whether its parser gave up part of the way along.
    pub is_faulty: bool,
    /// From its number on, without strings and remarks.
    pub words: Vec<Word<'a>>,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub kind: Kind,
    pub text: &'a [u8],
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Keyword(&'static str),
    /// With its type suffix.
    Name,
    Number,
    /// A DATA item without quotes.
    Item,
    /// Any other character.
    Mark,
}

impl Word<'_> {
    pub fn spelling(&self) -> String {
        String::from_utf8_lossy(self.text).into_owned()
    }

    /// Whether `next` follows without a blank.
    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

/// The program's lines, in the order of the text.
pub fn scan(program: &Program) -> Vec<Line<'_>> {
    let image = &program.image;
    let mut keywords = (program.dialect.keywords)();
    keywords.retain(|keyword| keyword.starts_with(char::is_alphabetic));
    keywords.sort_by_key(|keyword| std::cmp::Reverse(keyword.len()));
    let faults = program.faults.iter().filter(|fault| fault.diagnostic.code != "missing-line");
    let faulty: HashSet<_> = faults
        .filter_map(|fault| Some(image.line_at(fault.diagnostic.span.start)?.start))
        .collect();
    let scanned = image.lines.iter().map(|line| Line {
        number: line.number,
        span: Span { start: line.start, end: line.end },
        is_faulty: faulty.contains(&line.start),
        words: words(&image.listing[..line.end as usize], line.start as usize, &keywords),
    });
    scanned.collect()
}

/// The line that holds `position`.
pub fn line_at<'a, 'b>(lines: &'a [Line<'b>], position: u32) -> Option<&'a Line<'b>> {
    lines[..lines.partition_point(|line| line.span.start <= position)].last()
}

/// The words from `start` to the end of `text`.
fn words<'a>(text: &'a [u8], mut start: usize, keywords: &[&'static str]) -> Vec<Word<'a>> {
    let (mut words, mut is_data) = (Vec::new(), false);
    while let Some(&first) = text.get(start) {
        let rest = &text[start..];
        is_data &= first != b':';
        let (kind, length) = match (first, keyword_at(rest, keywords)) {
            (b' ', _) => (None, 1),
            (b'"', _) => (None, 2 + run(&rest[1..], |byte| byte != b'"')),
            (b',', _) => (Some(Kind::Mark), 1),
            _ if is_data => (Some(Kind::Item), run(rest, |byte| !b",:".contains(&byte))),
            (b'\'', _) | (_, Some("REM")) => break,
            (_, Some(keyword)) => (Some(Kind::Keyword(keyword)), keyword.len()),
            (b'&', _) => (None, 1 + run(&rest[1..], |byte| byte.is_ascii_alphanumeric())),
            (b'0'..=b'9' | b'.', _) => (Some(Kind::Number), number_length(rest)),
            _ if first.is_ascii_alphabetic() => (Some(Kind::Name), name_length(rest, keywords)),
            _ => (Some(Kind::Mark), 1),
        };
        is_data |= kind == Some(Kind::Keyword("DATA"));
        let span = Span::new(start, start + length);
        words.extend(kind.map(|kind| Word { kind, text: &rest[..length], span }));
        start += length;
    }
    words
}

fn keyword_at(text: &[u8], keywords: &[&'static str]) -> Option<&'static str> {
    keywords.iter().copied().find(|keyword| {
        text.get(..keyword.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
    })
}

fn name_length(text: &[u8], keywords: &[&'static str]) -> usize {
    let continues = |&index: &usize| {
        text[index].is_ascii_alphanumeric() && keyword_at(&text[index..], keywords).is_none()
    };
    let length = (0..text.len()).take_while(continues).count();
    length + usize::from(text.get(length).is_some_and(|byte| b"$%!#".contains(byte)))
}

fn number_length(text: &[u8]) -> usize {
    let mantissa = run(text, |byte| byte.is_ascii_digit() || byte == b'.');
    let marker = match &text[mantissa..] {
        [b'E' | b'e' | b'D', b'+' | b'-', b'0'..=b'9', ..] => 2,
        [b'E' | b'e' | b'D', b'0'..=b'9', ..] => 1,
        _ => return mantissa,
    };
    mantissa + marker + run(&text[mantissa + marker..], |byte| byte.is_ascii_digit())
}

fn run(text: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| belongs(byte)).count()
}
