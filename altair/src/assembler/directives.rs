//! The directives' names, and telling a label from an operation.

use super::lexer::{Kind, Token};
use crate::instructions::find;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Directive {
    Org,
    Equ,
    Set,
    Bytes,
    /// DC: bytes, of which the last has bit 7 set.
    Characters,
    Words,
    Space,
    End,
    /// A test, and the outcome for which the first part is assembled.
    If(Test, bool),
    Else,
    EndIf,
    Block(Block),
    EndBlock,
    Exit,
    Local,
    Phase,
    Dephase,
    Error,
    /// It changes no byte.
    Ignored,
    /// It cannot be done, for this reason.
    Refused(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Test {
    Value,
    Defined,
    Blank,
    Identical,
    /// IF1 and IF2, which ask for one of MACRO-80's two passes. Here each pass does the work of both.
    Pass,
}

/// The lines up to an ENDM.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Block {
    Macro,
    Repeat,
    EachItem,
    EachCharacter,
}

use Directive::*;

/// The directives that are labels only before a colon, EQU or SET.
#[rustfmt::skip]
const RESERVED: &[(&str, Directive)] = &[
    ("ORG", Org), ("EQU", Equ), ("SET", Set), ("DB", Bytes), ("DC", Characters), ("DW", Words),
    ("DS", Space), ("END", End), ("IF", If(Test::Value, true)), ("ELSE", Else), ("ENDIF", EndIf),
];

const LINKER: Directive = Refused("needs a linker, and basicc has none");
const ONE_FILE: Directive = Refused("names another file: put that file's text here instead");

/// The directives that a source written without them may have as labels.
#[rustfmt::skip]
const UNRESERVED: &[(&str, Directive)] = &[
    ("DEFB", Bytes), ("DEFM", Bytes), ("DEFC", Characters), ("DEFW", Words), ("DEFS", Space),
    ("DEFL", Set), ("ASET", Set), (".PHASE", Phase), (".DEPHASE", Dephase), ("ERROR", Error),

    ("IFT", If(Test::Value, true)), ("IFF", If(Test::Value, false)), ("IFE", If(Test::Value, false)),
    ("IFDEF", If(Test::Defined, true)), ("IFNDEF", If(Test::Defined, false)),
    ("IFB", If(Test::Blank, true)), ("IFNB", If(Test::Blank, false)),
    ("IFIDN", If(Test::Identical, true)), ("IFDIF", If(Test::Identical, false)),
    ("IF1", If(Test::Pass, true)), ("IF2", If(Test::Pass, true)),

    ("MACRO", Block(Block::Macro)), ("REPT", Block(Block::Repeat)), ("IRP", Block(Block::EachItem)),
    ("IRPC", Block(Block::EachCharacter)), ("ENDM", EndBlock), ("EXITM", Exit), ("LOCAL", Local),

    ("TITLE", Ignored), ("SUBTTL", Ignored), ("PAGE", Ignored), ("EJECT", Ignored), ("NAME", Ignored),
    ("ASEG", Ignored), ("PUBLIC", Ignored), (".8080", Ignored), (".LIST", Ignored), (".XLIST", Ignored),
    (".LALL", Ignored), (".SALL", Ignored), (".XALL", Ignored), (".PRINTX", Ignored),
    (".SFCOND", Ignored), (".LFCOND", Ignored), (".TFCOND", Ignored), (".CREF", Ignored), (".XCREF", Ignored),

    ("CSEG", LINKER), ("DSEG", LINKER), ("EXTRN", LINKER), ("INCLUDE", ONE_FILE), ("MACLIB", ONE_FILE),
    (".Z80", Refused("asks for the Z80's mnemonics, and basicc has only the 8080's")),
];

impl Directive {
    pub(super) fn of(token: &Token) -> Option<Self> {
        look_up(RESERVED, token).or_else(|| look_up(UNRESERVED, token))
    }

    pub(super) fn names() -> impl Iterator<Item = &'static str> {
        RESERVED.iter().chain(UNRESERVED).map(|&(name, _)| name)
    }
}

fn look_up(table: &[(&str, Directive)], token: &Token) -> Option<Directive> {
    let name = token.name()?;
    table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// A statement's label, and its other tokens. A label ends in a colon, or comes before an operation,
/// or stands alone in the first column. `is_known` tells the words that are operations just here,
/// such as the macros.
pub(super) fn split_label(
    tokens: &[Token],
    is_known: impl Fn(&Token) -> bool,
) -> (Option<&Token>, &[Token]) {
    let is_reserved =
        |token: &Token| look_up(RESERVED, token).is_some() || token.name().and_then(find).is_some();
    let is_colon = |token: &Token| token.kind == Kind::Mark(b':');
    let Some((first, rest)) = tokens.split_first() else { return (None, tokens) };
    let (is_at_margin, own) = (first.span.start == 0, Directive::of(first));
    let has_label = match rest {
        // Two colons make a label public.
        [one, two, rest @ ..] if is_colon(one) && is_colon(two) => return (Some(first), rest),
        [colon, rest @ ..] if is_colon(colon) => return (Some(first), rest),
        [next, _, ..] if matches!(look_up(RESERVED, next), Some(Equ | Set)) => true,
        _ if is_reserved(first) => false,
        _ if matches!(first.name(), Some("TITLE" | "SUBTTL")) && !rest.is_empty() => {
            is_reserved(&rest[0])
        }
        [next, ..] if next.name() == Some("MACRO") => true,
        _ if is_known(first) => false,
        [] => {
            is_at_margin
                && !(own.is_some() && first.name().is_some_and(|name| name.starts_with('.')))
        }
        [next, after @ ..] => match (own, Directive::of(next)) {
            (Some(Bytes | Words), _) if !is_at_margin => false,
            _ if is_reserved(next) => true,
            (Some(_), Some(Bytes | Characters | Words | Space | Set)) | (None, Some(_)) => true,
            (Some(Ignored | Error), _) => is_at_margin && is_known(next),
            (Some(_), _) => false,
            // With three words in a row, the second is likelier to be the misspelt instruction.
            (None, None) => {
                let is_word = |token: &Token| !matches!(token.kind, Kind::Mark(_));
                is_known(next)
                    || (is_at_margin && next.name().is_some() && after.first().is_some_and(is_word))
            }
        },
    };
    if has_label { (Some(first), rest) } else { (None, tokens) }
}
