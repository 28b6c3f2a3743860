//! How each original with a cassette kept a program in memory, and so on tape.

use basicc_altair::tape::{EXTENDED_MARKS, Found, Layout};

/// In Extended BASIC, the byte before a function's token.
pub(super) const FUNCTION_PREFIX: u8 = 0xFF;

/// The codes that start Extended BASIC's binary constants.
pub(super) mod constant {
    pub const OCTAL: u8 = 0x0B;
    pub const HEXADECIMAL: u8 = 0x0C;
    pub const LINE: u8 = 0x0E;
    pub const BYTE: u8 = 0x0F;
    /// The codes of 0 to 9 follow from here.
    pub const ZERO: u8 = 0x11;
    pub const INTEGER: u8 = 0x1C;
    pub const SINGLE: u8 = 0x1D;
    pub const DOUBLE: u8 = 0x1F;
}

pub(super) struct Format {
    pub(super) dialect: &'static str,
    pub(super) layout: Layout,
    /// Runs of keywords, each with the token of its first. A function of Extended's has two bytes.
    runs: &'static [(u16, &'static str)],
    /// Whether blanks may stand anywhere inside a keyword, and not only in `GO TO`.
    pub(super) has_loose_keywords: bool,
    /// Whether numbers are kept in binary, and ELSE and `'` have a hidden colon before them.
    pub(super) is_extended: bool,
}

const EIGHT_K: Format = Format {
    dialect: "altair-8k",
    layout: Layout { marks: 3, address: 0x1939, trailer: 0 },
    runs: &[(
        0x80,
        "END FOR NEXT DATA INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM STOP OUT ON \
         NULL WAIT DEF POKE PRINT CONT LIST CLEAR CLOAD CSAVE NEW TAB( TO FN SPC( THEN NOT STEP \
         + - * / ^ AND OR > = < SGN INT ABS USR FRE INP POS SQR RND LOG EXP COS SIN TAN ATN PEEK \
         LEN STR$ VAL ASC CHR$ LEFT$ RIGHT$ MID$",
    )],
    has_loose_keywords: false,
    is_extended: false,
};

const EXTENDED: Format = Format {
    dialect: "altair-extended",
    layout: Layout { marks: EXTENDED_MARKS, address: 0x550D, trailer: 7 },
    runs: &[
        (
            0x81,
            "END FOR NEXT DATA INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM STOP PRINT \
             CLEAR LIST NEW ON NULL WAIT DEF POKE CONT CSAVE CLOAD OUT LPRINT LLIST CONSOLE WIDTH \
             ELSE TRON TROFF SWAP ERASE EDIT ERROR RESUME DELETE AUTO RENUM DEFSTR DEFINT DEFSNG \
             DEFDBL LINE",
        ),
        (0xBC, "DSKO$ UNLOAD MOUNT OPEN FIELD GET PUT CLOSE LOAD MERGE FILES NAME KILL LSET RSET"),
        (0xCB, "SAVE DSKINI"),
        (0xCE, "TO THEN TAB( STEP USR FN SPC( NOT ERL ERR STRING$ USING INSTR ' VARPTR"),
        (0xEF, "> = < + - * / ^ AND OR XOR EQV IMP MOD \\"),
        (
            0xFF81,
            "LEFT$ RIGHT$ MID$ SGN INT ABS SQR RND SIN LOG EXP COS TAN ATN FRE INP POS LEN STR$ \
             VAL ASC CHR$ PEEK SPACE$ OCT$ HEX$ LPOS CINT CSNG CDBL FIX",
        ),
        (0xFFAA, "DSKI$ CVI CVS CVD DSKF EOF LOC LOF MKI$ MKS$ MKD$"),
    ],
    has_loose_keywords: false,
    is_extended: true,
};

static FORMATS: [Format; 3] = [
    EIGHT_K,
    Format {
        dialect: "altair-8k-3.2",
        layout: Layout { address: 0x1775, ..EIGHT_K.layout },
        has_loose_keywords: true,
        ..EIGHT_K
    },
    EXTENDED,
];

impl Format {
    /// The format in which a dialect saves.
    pub(super) fn of_dialect(name: &str) -> &'static Self {
        FORMATS.iter().find(|format| format.dialect == name).unwrap_or(&FORMATS[0])
    }

    /// The format of a record. The two 8K versions differ only in where a program usually starts.
    pub(super) fn of_record(found: &Found) -> &'static Self {
        let is_extended = found.layout.marks >= EXTENDED_MARKS;
        let alike = FORMATS.iter().filter(|format| format.is_extended == is_extended);
        alike
            .min_by_key(|format| format.layout.address != found.layout.address)
            .expect("there is a format of each kind")
    }

    /// Each keyword with its token.
    pub(super) fn keywords(&self) -> impl Iterator<Item = (u16, &'static str)> {
        self.runs.iter().flat_map(|&(first, words)| (first..=u16::MAX).zip(words.split(' ')))
    }
}

/// How much of `rest`, which follows `keyword`, is kept just as it was typed.
pub(super) fn verbatim_after(keyword: &str, rest: &[u8]) -> usize {
    let mut is_quoted = false;
    let is_data = |&&byte: &&u8| {
        is_quoted ^= byte == b'"';
        is_quoted || byte != b':'
    };
    match keyword {
        "REM" | "'" => rest.len(),
        "DATA" => rest.iter().take_while(is_data).count(),
        "\"" => rest.iter().position(|&byte| byte == b'"').map_or(rest.len(), |close| close + 1),
        _ => 0,
    }
}
