//! A rough reading of each line as words, which keeps the spellings that the typed program drops.
//!
//! It serves every dialect, so it can be wrong: lints confirm what it finds against the program.

use crate::program::Program;
use crate::{Dialect, Span};
use std::collections::HashSet;
use std::ops::Range;

/// A numbered line.
pub struct Line<'a> {
    pub number: u32,
    /// The whole line.
    pub span: Span,
    /// Whether its parser gave up part of the way along.
    pub is_faulty: bool,
    /// From its number on, without strings and remarks.
    pub words: Vec<Word<'a>>,
    /// What `span` covers.
    pub text: &'a [u8],
    /// The end of it from any REM or `'` on.
    pub remark: &'a [u8],
    pub naming: Naming,
}

/// How a dialect tells where a name ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// At a blank or a keyword.
    Short,
    /// At a keyword, but not at a blank, as in the Altair BASICs.
    Spaced,
    /// At a blank, but not at a keyword, as in BASIC-80. Every character counts.
    Long,
}

impl Naming {
    pub fn of(dialect: &Dialect) -> Self {
        match dialect.name() {
            "mbasic" => Self::Long,
            "tiny" | "scelbal" | "microworld" | "altair-4k" => Self::Short,
            _ => Self::Spaced,
        }
    }
}

impl<'a> Line<'a> {
    /// Its text from a position in the listing on.
    pub fn text_from(&self, position: u32) -> &'a [u8] {
        self.text.get((position - self.span.start) as usize..).unwrap_or_default()
    }

    /// Which words spell each name, other than those of functions.
    pub fn names(&self) -> impl Iterator<Item = Range<usize>> {
        let is_joined = |one: &Word, next: &Word| {
            let between = (next.span.start - one.span.end) as usize;
            self.naming == Naming::Spaced
                && matches!(next.kind, Kind::Name | Kind::Number)
                && one.text.last().is_some_and(u8::is_ascii_alphanumeric)
                && self.text_from(one.span.end)[..between].trim_ascii().is_empty()
        };
        let mut end = 1;
        std::iter::from_fn(move || {
            let is_variable = |&index: &usize| self.words[index].kind == Kind::Name;
            let start = (end..self.words.len()).find(is_variable)?;
            let joined = self.words[start..].windows(2).take_while(|it| is_joined(&it[0], &it[1]));
            end = start + 1 + joined.count();
            Some(start..end)
        })
        .filter(|name| !self.words[name.start - 1].is("FN"))
    }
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

    pub fn is(&self, keyword: &str) -> bool {
        matches!(self.kind, Kind::Keyword(own) if own == keyword)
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
    let naming = Naming::of(program.dialect);
    let scanned = image.lines.iter().map(|line| {
        let (start, text) = (line.start as usize, &image.listing[..line.end as usize]);
        let (words, remark) = words(text, start, &keywords, naming);
        Line {
            number: line.number,
            span: Span { start: line.start, end: line.end },
            is_faulty: faulty.contains(&line.start),
            words,
            text: &text[start..],
            remark,
            naming,
        }
    });
    scanned.collect()
}

/// The line that holds `position`.
pub fn line_at<'a, 'b>(lines: &'a [Line<'b>], position: u32) -> Option<&'a Line<'b>> {
    lines[..lines.partition_point(|line| line.span.start <= position)].last()
}

/// The words from `start` to the end of `text` or to a remark, and the remark.
fn words<'a>(
    text: &'a [u8],
    mut start: usize,
    keywords: &[&'static str],
    naming: Naming,
) -> (Vec<Word<'a>>, &'a [u8]) {
    let (mut words, mut is_data) = (Vec::new(), false);
    while let Some(&first) = text.get(start) {
        let rest = &text[start..];
        is_data &= first != b':';
        let (kind, length) = match (first, keyword_in_code(rest, keywords, naming)) {
            _ if first <= b' ' => (None, 1),
            (b'"', _) => (None, 2 + run(&rest[1..], |byte| byte != b'"')),
            (b',', _) => (Some(Kind::Mark), 1),
            _ if is_data => (Some(Kind::Item), run(rest, |byte| !b",:".contains(&byte))),
            (b'\'', _) | (_, Some("REM")) => return (words, rest),
            (_, Some(keyword)) => (Some(Kind::Keyword(keyword)), keyword.len()),
            (b'&', _) => (None, 1 + run(&rest[1..], |byte| byte.is_ascii_alphanumeric())),
            (b'0'..=b'9' | b'.', _) => (Some(Kind::Number), number_length(rest)),
            _ if first.is_ascii_alphabetic() => {
                (Some(Kind::Name), name_length(rest, keywords, naming))
            }
            _ => (Some(Kind::Mark), 1),
        };
        is_data |= kind == Some(Kind::Keyword("DATA"));
        let span = Span::new(start, start + length);
        words.extend(kind.map(|kind| Word { kind, text: &rest[..length], span }));
        start += length;
    }
    (words, &[])
}

/// The first of `keywords` that `text` starts with.
pub fn keyword_at(text: &[u8], keywords: &[&'static str]) -> Option<&'static str> {
    let first = text.first().filter(|first| first.is_ascii_alphabetic())?.to_ascii_uppercase();
    keywords.iter().copied().filter(|keyword| keyword.as_bytes()[0] == first).find(|keyword| {
        text.get(..keyword.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
    })
}

fn keyword_in_code(text: &[u8], keywords: &[&'static str], naming: Naming) -> Option<&'static str> {
    keyword_at(text, keywords).filter(|&keyword| {
        naming != Naming::Long
            || matches!(keyword, "FN" | "USR")
            || !text.get(keyword.len()).copied().is_some_and(is_in_long_name)
    })
}

fn is_in_long_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'.'
}

fn name_length(text: &[u8], keywords: &[&'static str], naming: Naming) -> usize {
    let continues = |&index: &usize| match naming {
        Naming::Long => is_in_long_name(text[index]),
        _ => text[index].is_ascii_alphanumeric() && keyword_at(&text[index..], keywords).is_none(),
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
