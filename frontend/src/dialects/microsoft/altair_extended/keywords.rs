//! The keywords and their tokens.

use crate::dialects::microsoft::altair_8k;
use crate::program::Value;
use crate::tokens::{Kind, Lexicon};
use basicc_numbers::mbf::Number;

/// How Extended BASIC finds its keywords and numbers.
pub const LEXICON: Lexicon = Lexicon {
    keywords: &WORDS,
    most_blanks: |keyword, letters| usize::from((keyword, letters) == ("GOTO", 2)),
    continues_lines: true,
    remarks: &["REM", "'"],
    constant,
    ..altair_8k::LEXICON
};

/// Each keyword and its token, in the order in which the original tries them. A token below 0x80 is
/// a function's, and is stored as 0xFF and then itself plus 0x80.
#[rustfmt::skip]
pub const TOKENS: &[(&str, u8)] = &[
    ("AND", 0xF7), ("ABS", 0x06), ("ATN", 0x0E), ("ASC", 0x15), ("AUTO", 0xAB), ("CONSOLE", 0xA0),
    ("CLOSE", 0xC3), ("CONT", 0x9A), ("CLEAR", 0x92), ("CLOAD", 0x9C), ("CSAVE", 0x9B),
    ("CINT", 0x1C), ("CSNG", 0x1D), ("CDBL", 0x1E), ("CVI", 0x2B), ("CVS", 0x2C), ("CVD", 0x2D),
    ("COS", 0x0C), ("CHR$", 0x16), ("DATA", 0x84), ("DIM", 0x86), ("DEFSTR", 0xAD),
    ("DEFINT", 0xAE), ("DEFSNG", 0xAF), ("DEFDBL", 0xB0), ("DSKO$", 0xBC), ("DEF", 0x98),
    ("DELETE", 0xAA), ("DSKI$", 0x2A), ("DSKF", 0x2E), ("DSKINI", 0xCC), ("END", 0x81),
    ("ELSE", 0xA2), ("ERASE", 0xA6), ("EDIT", 0xA7), ("ERROR", 0xA8), ("ERL", 0xD6), ("ERR", 0xD7),
    ("EXP", 0x0B), ("EOF", 0x2F), ("EQV", 0xFA), ("FOR", 0x82), ("FIELD", 0xC0), ("FILES", 0xC6),
    ("FN", 0xD3), ("FRE", 0x0F), ("FIX", 0x1F), ("GOTO", 0x89), ("GOSUB", 0x8D), ("GET", 0xC1),
    ("HEX$", 0x1A), ("INPUT", 0x85), ("IF", 0x8B), ("INSTR", 0xDA), ("INT", 0x05), ("INP", 0x10),
    ("IMP", 0xFB), ("KILL", 0xC8), ("LET", 0x88), ("LINE", 0xB1), ("LOAD", 0xC4), ("LSET", 0xC9),
    ("LPRINT", 0x9E), ("LIST", 0x93), ("LLIST", 0x9F), ("LPOS", 0x1B), ("LOG", 0x0A), ("LOC", 0x30),
    ("LEN", 0x12), ("LEFT$", 0x01), ("LOF", 0x31), ("MOUNT", 0xBE), ("MERGE", 0xC5), ("MOD", 0xFC),
    ("MKI$", 0x32), ("MKS$", 0x33), ("MKD$", 0x34), ("MID$", 0x03), ("NEXT", 0x83), ("NULL", 0x96),
    ("NAME", 0xC7), ("NEW", 0x94), ("NOT", 0xD5), ("OUT", 0x9D), ("ON", 0x95), ("OPEN", 0xBF),
    ("OR", 0xF8), ("OCT$", 0x19), ("PUT", 0xC2), ("POKE", 0x99), ("PRINT", 0x91), ("POS", 0x11),
    ("PEEK", 0x17), ("READ", 0x87), ("RUN", 0x8A), ("RESTORE", 0x8C), ("RETURN", 0x8E),
    ("REM", 0x8F), ("RESUME", 0xA9), ("RSET", 0xCA), ("RIGHT$", 0x02), ("RND", 0x08),
    ("RENUM", 0xAC), ("STOP", 0x90), ("SWAP", 0xA5), ("SAVE", 0xCB), ("SPC(", 0xD4), ("STEP", 0xD1),
    ("SGN", 0x04), ("SQR", 0x07), ("SIN", 0x09), ("STR$", 0x13), ("STRING$", 0xD8),
    ("SPACE$", 0x18), ("TRON", 0xA3), ("TROFF", 0xA4), ("TAB(", 0xD0), ("TO", 0xCE), ("THEN", 0xCF),
    ("TAN", 0x0D), ("UNLOAD", 0xBD), ("USING", 0xD9), ("USR", 0xD2), ("VAL", 0x14),
    ("VARPTR", 0xDC), ("WIDTH", 0xA1), ("WAIT", 0x97), ("XOR", 0xF9), ("'", 0xDB),
];

const WORDS: [&str; TOKENS.len()] = {
    let (mut words, mut index) = ([""; TOKENS.len()], 0);
    while index < words.len() {
        words[index] = TOKENS[index].0;
        index += 1;
    }
    words
};

/// The number that `text` starts with, if any, and its length.
fn constant(text: &[u8]) -> Option<(Kind, usize)> {
    if !matches!(text.first()?, b'0'..=b'9' | b'.' | b'&') {
        return None;
    }
    let (number, length) = Number::read(text);
    let kind = match number {
        Ok(Number::Single(value)) => Kind::Constant(Value::Single(value)),
        Ok(Number::Double(value)) => Kind::Constant(Value::Double(value)),
        Err(_) => Kind::TooLarge,
    };
    Some((kind, text[..length].trim_ascii_end().len()))
}
