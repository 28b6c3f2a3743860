//! Splits a line into tokens as the originals crunched it: a keyword is found wherever its letters
//! stand, even inside a name, unless the dialect keeps to whole words.

pub mod crunch;
pub mod format;
pub mod references;

use crate::program::Value;
use crate::{ListedLine, Listing, Span};

/// How a dialect finds its keywords.
pub struct Lexicon {
    /// The keywords, in the order in which the original tries them.
    pub keywords: &'static [&'static str],
    /// How many blanks may stand in a keyword after so many of its letters.
    pub most_blanks: fn(&str, usize) -> usize,
    /// Whether three or more letters of a keyword stand for it, when no letter follows them.
    pub abbreviates: bool,
    /// Whether a keyword counts only where no name could go on through it. A name then ends at a
    /// blank, and may hold full stops.
    pub has_whole_words: bool,
    /// Whether a line can hold a line feed, which its strings then keep.
    pub continues_lines: bool,
    /// Whether `?` stands for PRINT.
    pub has_print_mark: bool,
    /// Whether what follows DATA is kept as it was typed.
    pub keeps_data: bool,
    /// The keywords after which the rest of the line is kept as it was typed.
    pub remarks: &'static [&'static str],
    /// In a dialect that converts numbers as a line is entered: the one that this text starts with,
    /// if any, and its length. It is not asked inside a name.
    pub constant: fn(&[u8]) -> Option<(Kind, usize)>,
}

/// A piece of a line. Blanks between tokens are dropped.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it stands in the listing.
    pub span: Span,
}

/// The kinds of token.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A keyword, as [`Lexicon::keywords`] spells it.
    Keyword(&'static str),
    /// One character of a name or a number, in capitals; or an operator, or punctuation.
    Character(u8),
    /// A string with its quotes, the second of which may be missing.
    Quoted,
    /// The text of a remark or of DATA, up to a colon.
    Raw,
    /// A number from [`Lexicon::constant`].
    Constant(Value),
    /// A number from [`Lexicon::constant`] that overflows.
    TooLarge,
}

impl Token {
    /// The keyword that this is, if it is one.
    pub fn keyword(&self) -> Option<&'static str> {
        if let Kind::Keyword(keyword) = self.kind { Some(keyword) } else { None }
    }

    /// Whether this is the keyword or the character `symbol`.
    pub fn is(&self, symbol: &str) -> bool {
        match self.kind {
            Kind::Keyword(keyword) => keyword == symbol,
            Kind::Character(byte) => symbol.as_bytes() == [byte],
            _ => false,
        }
    }
}

impl Lexicon {
    /// The keywords that are words, without the parenthesis that some end in.
    pub fn words(&self) -> Vec<&'static str> {
        let words = self.keywords.iter().map(|keyword| keyword.trim_end_matches('('));
        words.filter(|word| word.starts_with(char::is_alphabetic)).collect()
    }

    /// The tokens of the part of `text` that `body` spans.
    pub fn tokenise(&self, text: &[u8], body: Span) -> Vec<Token> {
        let (text, mut at) = (&text[..body.end as usize], body.start as usize);
        let mut tokens: Vec<Token> = Vec::new();
        let (mut in_remark, mut in_data, mut in_name) = (false, false, false);
        while let Some(&byte) = text.get(at) {
            let rest = &text[at..];
            let (kind, length) = match byte {
                b':' => (Kind::Character(byte), 1),
                _ if in_remark || in_data => (Kind::Raw, statement_length(rest)),
                b'"' => (Kind::Quoted, quoted_length(rest)),
                _ if is_blank(byte) || self.has_whole_words && byte < b' ' => {
                    in_name &= !self.has_whole_words;
                    at += 1;
                    continue;
                }
                _ => self.scan(rest, in_name),
            };
            in_remark |= matches!(kind, Kind::Keyword(keyword) if self.remarks.contains(&keyword));
            in_data = self.keeps_data && kind == Kind::Keyword("DATA");
            in_name = matches!(kind, Kind::Character(byte) if self.continues_name(byte));
            tokens.push(Token { kind, span: Span::new(at, at + length) });
            at += length;
        }
        tokens
    }

    /// A line as LIST shows it: its number, and its text with each keyword spelt out.
    pub fn respell(&self, listing: &Listing, line: &ListedLine) -> Vec<u8> {
        let mut spelt = format!("{} ", line.number).into_bytes();
        let (mut end, mut previous) = (None, Kind::Raw);
        for Token { kind, span } in self.tokenise(&listing.text, line.body) {
            if self.has_whole_words
                && end == Some(span.start)
                && self.run_together(&previous, &kind)
            {
                spelt.push(b' ');
            }
            spelt.extend(&listing.text[end.unwrap_or(span.start) as usize..span.start as usize]);
            match kind {
                Kind::Keyword(keyword) => spelt.extend(keyword.as_bytes()),
                Kind::Character(byte) => spelt.push(byte),
                _ => spelt.extend(&listing.text[span.range()]),
            }
            (end, previous) = (Some(span.end), kind);
        }
        spelt
    }

    /// Whether two tokens would read as one word if nothing stood between them.
    fn run_together(&self, first: &Kind, second: &Kind) -> bool {
        let is_word = |kind: &Kind| match kind {
            Kind::Keyword(word) => *word != "'",
            Kind::Character(byte) => self.continues_name(*byte),
            _ => matches!(kind, Kind::Constant(_)),
        };
        match (first, second) {
            (Kind::Keyword(word), _) => !is_prefix(word) && is_word(second),
            (_, Kind::Keyword(_)) => is_word(first) && is_word(second),
            _ => false,
        }
    }

    fn scan(&self, text: &[u8], in_name: bool) -> (Kind, usize) {
        let first = text[0].to_ascii_uppercase();
        if first == b'?' && self.has_print_mark {
            return (Kind::Keyword("PRINT"), 1);
        }
        if self.has_whole_words && in_name && self.continues_name(first) {
            return (Kind::Character(first), 1);
        }
        if !(in_name && first.is_ascii_digit())
            && let Some(constant) = (self.constant)(text)
        {
            return constant;
        }
        let mut candidates = self.keywords.iter().filter(|word| word.as_bytes()[0] == first);
        let found = candidates.find_map(|&word| Some((word, self.matches(word, text)?)));
        let stands_alone = |&(word, length): &(&str, usize)| {
            let runs_on = text.get(length).is_some_and(|&byte| self.continues_name(byte));
            !self.has_whole_words || is_prefix(word) || !runs_on
        };
        let keyword =
            found.filter(stands_alone).map(|(word, length)| (Kind::Keyword(word), length));
        keyword.unwrap_or((Kind::Character(first), 1))
    }

    fn continues_name(&self, byte: u8) -> bool {
        byte.is_ascii_alphanumeric() || self.has_whole_words && byte == b'.'
    }

    /// How many bytes at the start of `text` spell `keyword`, if they do.
    fn matches(&self, keyword: &str, text: &[u8]) -> Option<usize> {
        let mut length = 0;
        for (matched, letter) in keyword.bytes().enumerate() {
            let blanks = text[length..].iter().take_while(|&&byte| is_blank(byte));
            let at = length + blanks.take((self.most_blanks)(keyword, matched)).count();
            let found = text.get(at).map(u8::to_ascii_uppercase);
            if found != Some(letter) {
                let ends_word = !found.is_some_and(|byte| byte.is_ascii_alphabetic());
                return (self.abbreviates && matched >= 3 && ends_word).then_some(length);
            }
            length = at + 1;
        }
        Some(length)
    }
}

/// Whether a keyword stays one whatever follows it, even where others must be whole words.
fn is_prefix(keyword: &str) -> bool {
    matches!(keyword, "FN" | "USR" | "'") || keyword.ends_with('(')
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

fn quoted_length(text: &[u8]) -> usize {
    text[1..].iter().position(|&byte| byte == b'"').map_or(text.len(), |inside| inside + 2)
}

/// The length of `text` up to its first colon outside quotes.
fn statement_length(text: &[u8]) -> usize {
    let mut is_quoted = false;
    let is_inside = |&&byte: &&u8| {
        is_quoted ^= byte == b'"';
        is_quoted || byte != b':'
    };
    text.iter().take_while(is_inside).count()
}
