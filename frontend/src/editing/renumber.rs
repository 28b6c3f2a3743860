//! Changes the line numbers that a line refers to, for RENUM.

use crate::Dialect;
use crate::tokens::references::Reference;

/// `body`, with each line number in it replaced by what `renumber` gives.
pub fn rewrite(dialect: &Dialect, body: &[u8], mut renumber: impl FnMut(u32) -> u32) -> Vec<u8> {
    let (mut text, mut copied) = (Vec::new(), 0);
    for reference in (dialect.references)(body) {
        if let Reference::Line(number, span) = reference {
            text.extend(&body[copied..span.range().start]);
            text.extend(renumber(number).to_string().bytes());
            copied = span.range().end;
        }
    }
    [&text, &body[copied..]].concat()
}

/// Whether `body` jumps to a line whose number it works out, which [`rewrite`] cannot follow.
pub fn computes_a_line(dialect: &Dialect, body: &[u8]) -> bool {
    (dialect.references)(body).contains(&Reference::Computed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dialect_finds_its_own_line_numbers() {
        // Each `#` is a line number, and each 7 is not.
        for (dialect, line) in [
            ("altair-8k", "IFA=7THEN#:ONXGOSUB#, #:GO TO #:A7=7:RUN#:?\"GOTO 7\":REM GOTO 7"),
            ("altair-8k", "DATA GOTO 7:IF A THEN B=7:GOTO #"),
            ("altair-8k-3.2", "GO SUB #:IF A T H E N #"),
            ("altair-4k", "IF A=7 THEN #:GOSUB #:FOR I=7 TO 7"),
            ("altair-8k-mods", "RESTORE #:GOS #:IF A THEN # ELSE #"),
            ("altair-8k-mods", "IF A THEN B=IF C THEN 7 ELSE 7 ELSE #"),
            ("altair-8k-mods", "B=IF C THEN IF D THEN 7 ELSE 7 ELSE 7:IF A THEN IF B THEN #"),
            ("altair-extended", "IF ERL=# THEN RESUME # ELSE RESUME 0:ON ERROR GOTO 0'GOTO 7"),
            ("tiny", "IF A>7 GOS.#;P.'GOTO 7',\"G.7\";IF A=BG. #"),
            ("tiny", "GOTO 7+A"),
            ("tiny", "GOSUB #;REM GOTO 7"),
            ("scelbal", "IF A=7 THEN #"),
            ("scelbal", "IF A=7 THEN GOSUB #"),
            ("scelbal", "PRINT 'GOTO 7'"),
            ("microworld", "PRINT \"IT'S THEN 7\":IF A=7 THEN#:GOSUB #:REM GOTO 7"),
        ] {
            let (dialect, old) = (Dialect::named(dialect).unwrap(), line.replace('#', "20"));
            let new = rewrite(dialect, old.as_bytes(), |number| number * 5);
            assert_eq!(str::from_utf8(&new).unwrap(), line.replace('#', "100"));
        }
    }

    #[test]
    fn a_computed_jump_is_noticed() {
        let computes =
            |name, line: &str| computes_a_line(Dialect::named(name).unwrap(), line.as_bytes());
        assert!(["GOTO A*10", "GOS.100+A;P.A", "G.(10)"].iter().all(|it| computes("tiny", it)));
        assert!(!computes("tiny", "GOSUB 10 ; GOTO 20") && !computes("scelbal", "IF A THEN END"));
    }
}
