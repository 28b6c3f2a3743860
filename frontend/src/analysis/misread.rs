//! What parses without a fault, but probably not as it was meant.
//!
//! To 8K BASIC, `PRINT 17 MOD 5` prints 17 and the variable `MOD5`.

use super::foreign;
use super::variables::{Identity, Uses};
use super::words::{Kind, Line, Word};
use crate::program::Program;
use crate::{Diagnostic, Span};

/// The code of the warnings.
pub const CODE: &str = "other-basic";

/// A place where a program may be misread.
pub struct Suspect {
    /// Where its line starts.
    pub line: u32,
    pub span: Span,
    pub cause: Cause,
}

pub enum Cause {
    /// A name spells this keyword of other dialects. It counts if one of them reads the line so.
    Keyword(&'static str),
    /// It is from a BASIC that has no say in the matter. The message and the hint.
    Foreign(String, String),
    /// `PRINT #` or `INPUT #`, in a program that opens no file.
    Channel,
}

impl Suspect {
    /// The warning for it. `owners` names the dialects that have a keyword.
    pub fn warning(&self, owners: impl FnOnce(&'static str) -> String) -> Option<Diagnostic> {
        let (message, hint) = match &self.cause {
            Cause::Keyword(word) => {
                (as_a_name(word), format!("{word} belongs to {}: try --dialect", owners(word)))
            }
            Cause::Foreign(message, hint) => (message.clone(), hint.clone()),
            Cause::Channel => return None,
        };
        Some(Diagnostic::new(CODE, message, self.span).with_hint(hint))
    }
}

/// The suspects in the lines that have no fault. `keywords` are those that the dialect lacks.
pub fn find(program: &Program, lines: &[Line], keywords: &[&'static str]) -> Vec<Suspect> {
    let uses = Uses::of(program);
    let opens_files = lines.iter().flat_map(|line| &line.words).any(|word| word.is("OPEN"));
    // The dialects that have files are also those in which `'` opens a remark.
    let is_disk_basic = (program.dialect.keywords)().contains(&"OPEN");
    let mut suspects = Vec::new();
    for line in lines.iter().filter(|line| !line.is_faulty) {
        let mut add = |span, cause| suspects.push(Suspect { line: line.span.start, span, cause });
        for name in line.names() {
            let is_variable = uses.is_set_and_read(&Identity::of(line, name.clone()));
            let words = &line.words[name];
            let found = foreign_word(line, words, is_variable)
                .or_else(|| keyword_in(line, words, is_variable, keywords));
            found.into_iter().for_each(|(span, cause)| add(span, cause));
        }
        if let Some(word) = foreign::backslash(line) {
            add(
                word.span,
                Cause::Foreign("this is read as a division".into(), foreign::BACKSLASH.into()),
            );
        }
        if let Some(span) = quoted_text(line).filter(|_| is_disk_basic) {
            let message = "this is read as a remark, and is not printed";
            let hint = "text in single quotes belongs to scelbal and tiny: write double ones";
            add(span, Cause::Foreign(message.into(), hint.into()));
        }
        if let Some(span) = channel(line).filter(|_| is_disk_basic && !opens_files) {
            add(span, Cause::Channel);
        }
    }
    suspects
}

/// Where PRINT or INPUT has `#`.
pub fn channel(line: &Line) -> Option<Span> {
    let is_channel = |pair: &&[Word]| is_transfer(&pair[0]) && pair[1].text == b"#";
    line.words.windows(2).find(is_channel).map(|pair| pair[1].span)
}

/// Where PRINT or INPUT has `'TEXT'` as an item.
fn quoted_text(line: &Line) -> Option<Span> {
    let text = line.remark.strip_prefix(b"'")?;
    let length = text.iter().position(|&byte| byte == b'\'')?;
    let mut statement = line.words.iter().rev().take_while(|word| word.text != b":");
    let keyword = statement.find(|word| is_transfer(word))?;
    let start = line.span.end as usize - line.remark.len();
    let before = line.text[..line.text.len() - line.remark.len()].trim_ascii_end();
    let is_first = line.span.start + before.len() as u32 == keyword.span.end;
    let is_closed = matches!(text[length + 1..].trim_ascii(), [] | [b';' | b',' | b':', ..]);
    (is_closed && (is_first || before.ends_with(b";") || before.ends_with(b",")))
        .then(|| Span::new(start, start + length + 2))
}

fn is_transfer(word: &Word) -> bool {
    word.is("PRINT") || word.is("INPUT")
}

/// `MAT A` is one name with a blank in it, and `ZER` is a name that nothing sets.
fn foreign_word(line: &Line, name: &[Word], is_variable: bool) -> Option<(Span, Cause)> {
    let (first, others) = name.split_first()?;
    let before = line.text[(first.span.start - line.span.start) as usize - 1];
    let hint = match others {
        _ if before.is_ascii_alphabetic() => None,
        [] if is_variable || is_target(line, first) => None,
        [] => foreign::value(first.text),
        _ => foreign::statement(first.text),
    }?;
    Some((first.span, Cause::Foreign(as_a_name(&first.spelling().to_uppercase()), hint)))
}

/// Whether a name is given a value there, as a constant that the program then never needs may be.
fn is_target(line: &Line, name: &Word) -> bool {
    let statement = line.words.iter().take_while(|word| word.span.start < name.span.start);
    let opener = statement.filter(|word| word.kind != Kind::Name && word.text != b",").last();
    opener.is_some_and(|word| ["READ", "INPUT", "DIM", "LET"].iter().any(|it| word.is(it)))
        || line.text_from(name.span.end).trim_ascii_start().starts_with(b"=")
}

/// A keyword that stands apart is suspect even in a name that the program sets: `A MOD 2` is `AM`.
fn keyword_in(
    line: &Line,
    name: &[Word],
    is_variable: bool,
    keywords: &[&'static str],
) -> Option<(Span, Cause)> {
    let letters = name.iter().filter(|word| word.kind == Kind::Name);
    letters.flat_map(|word| (word.span.start..word.span.end).map(move |at| (word, at))).find_map(
        |(word, start)| {
            let text = line.text_from(start);
            let keyword = super::words::keyword_at(text, keywords)?;
            let span = Span { start, end: start + keyword.len() as u32 };
            let before = line.text[(start - line.span.start) as usize - 1];
            let is_word = !before.is_ascii_alphabetic()
                && !text.get(keyword.len()).is_some_and(u8::is_ascii_alphabetic);
            let is_apart = is_word && (name.len() > 1 || span.end > word.span.end);
            (is_apart || !is_variable).then_some((span, Cause::Keyword(keyword)))
        },
    )
}

fn as_a_name(word: &str) -> String {
    format!("{word} is no keyword in this dialect, and is read as a variable")
}
