//! Splits a line of assembly language into tokens.

use crate::Diagnostic;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    /// A symbol, mnemonic, register or operator, in capitals.
    Name(String),
    Number(u16),
    Text(Vec<u8>),
    Mark(u8),
}

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Range<usize>,
}

impl Token {
    pub(super) fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span.clone(), message)
    }
}

/// A fault in the whole of `tokens`, which are not empty.
pub(super) fn fault_in(tokens: &[Token], message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(tokens[0].span.start..tokens[tokens.len() - 1].span.end, message)
}

/// A 16-bit number: decimal, or ending in H, Q or O, B or D, or starting with `0x`, `0o` or `0b`.
pub fn parse_number(text: &[u8]) -> Option<u16> {
    let (digits, radix) = match &text.to_ascii_uppercase()[..] {
        [b'0', b'X', digits @ ..] | [digits @ .., b'H'] => (digits.to_vec(), 16),
        [digits @ .., b'Q' | b'O'] | [b'0', b'O', digits @ ..] => (digits.to_vec(), 8),
        [digits @ .., b'B'] | [b'0', b'B', digits @ ..] => (digits.to_vec(), 2),
        [digits @ .., b'D'] | digits => (digits.to_vec(), 10),
    };
    u16::from_str_radix(str::from_utf8(&digits).ok()?, radix).ok()
}

/// A statement's tokens. Their spans, and its fault's, are within its own text.
pub(super) struct Tokenized {
    /// Its tokens, up to its comment or its fault.
    pub(super) tokens: Vec<Token>,
    /// What could not be read, which matters only if the tokens are assembled.
    pub(super) fault: Option<Diagnostic>,
}

pub(super) fn tokenize(text: &[u8]) -> Tokenized {
    let mut tokens = Vec::new();
    let fault = read_tokens(text, &mut tokens).err();
    Tokenized { tokens, fault }
}

fn read_tokens(source: &[u8], tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
    let mut at = 0;
    while let Some(&first) = source.get(at) {
        let start = at;
        at += 1;
        let kind = match first {
            b';' => break,
            b'*' if start == 0 => break,
            b' ' | b'\t' | 0x0C | 0 => continue,
            // A web page indents with non-breaking spaces.
            0xC2 if source.get(at) == Some(&0xA0) => {
                at += 1;
                continue;
            }
            b'\'' | b'"' => Kind::Text(text(source, &mut at)?),
            b',' | b':' | b'(' | b')' | b'+' | b'-' | b'*' | b'/' | b'$' => Kind::Mark(first),
            b'=' | b'<' | b'>' => {
                let (name, length) = relation(&source[start..]);
                at = start + length;
                Kind::Name(name.into())
            }
            // In a macro's body, `&` joins the parts of what will be one word.
            _ if is_in_word(first) || first == b'&' => {
                at += source[at..].iter().take_while(|&&it| is_in_word(it) || it == b'&').count();
                word(source, start..at)?
            }
            _ => {
                let is_continuation = |byte: &&u8| (0x80..0xC0).contains(*byte);
                at += source[at..].iter().take_while(is_continuation).count();
                return Err(Diagnostic::new(start..at, "this character has no meaning here")
                    .with_hint("a comment starts with `;`, and a hexadecimal number ends in H"));
            }
        };
        tokens.push(Token { kind, span: start..at });
    }
    Ok(())
}

/// The operator for the signs at the start of `text`, and how many they are.
fn relation(text: &[u8]) -> (&'static str, usize) {
    match text {
        [b'<', b'>', ..] => ("NE", 2),
        [b'<', b'=', ..] => ("LE", 2),
        [b'>', b'=', ..] => ("GE", 2),
        [b'<', ..] => ("LT", 1),
        [b'>', ..] => ("GT", 1),
        _ => ("EQ", 1),
    }
}

/// A name as it is looked up: in capitals, and without any `$`, which is only there for the eye.
pub(super) fn plain(word: &[u8]) -> String {
    let letters = word.iter().filter(|&&byte| byte != b'$');
    letters.map(|byte| char::from(byte.to_ascii_uppercase())).collect()
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_?@.$".contains(&byte)
}

/// A name or number.
fn word(source: &[u8], span: Range<usize>) -> Result<Kind, Diagnostic> {
    let word = plain(&source[span.clone()]);
    if !source[span.start].is_ascii_digit() {
        return Ok(Kind::Name(word));
    }
    parse_number(word.as_bytes()).map(Kind::Number).ok_or_else(|| {
        Diagnostic::new(span, "this is not a number from 0 to 65535")
            .with_hint("hexadecimal ends in H, octal in Q and binary in B")
    })
}

/// The string whose opening quote is just before `at`. A doubled quote stands for one.
fn text(source: &[u8], at: &mut usize) -> Result<Vec<u8>, Diagnostic> {
    let start = *at - 1;
    let (quote, mut text) = (source[start], Vec::new());
    while let Some(&byte) = source.get(*at) {
        *at += 1;
        if byte == quote {
            if source.get(*at) != Some(&quote) {
                return Ok(text);
            }
            *at += 1;
        }
        text.push(byte);
    }
    Err(Diagnostic::new(start..*at, "this string has no closing quote"))
}
