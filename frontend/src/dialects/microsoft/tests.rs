//! What the parser says about faulty programs. What programs do is tested by running them.

use super::{altair_4k, altair_8k, altair_8k_3_2, altair_8k_mods as mods};
use crate::Span;
use crate::program::Program;
use crate::tokens::{Kind, Lexicon, Token};
use crate::{Dialect, source};

fn parse(dialect: &'static Dialect, text: &str) -> Program {
    (dialect.parse)(&source::split("test.bas", text.as_bytes(), dialect).listing)
}

/// Each fault and warning of a one-line program: the source it points at, its message and its hint.
fn report(dialect: &'static Dialect, line: &str) -> Vec<String> {
    let program = parse(dialect, &format!("10 {line}\n"));
    let diagnostics = program.faults.iter().map(|fault| &fault.diagnostic).chain(&program.warnings);
    let show = |diagnostic: &crate::Diagnostic| {
        let source = String::from_utf8_lossy(&program.image.listing[diagnostic.span.range()]);
        let hint = diagnostic.hint.as_deref().unwrap_or("-");
        format!("[{source}] {} | {hint}", diagnostic.message)
    };
    diagnostics.map(show).collect()
}

#[track_caller]
fn assert_hint(dialect: &'static Dialect, line: &str, hint: &str) {
    let report = report(dialect, line);
    assert!(matches!(&report[..], [only] if only.contains(hint)), "{line}: {report:?}");
}

#[test]
fn one_pass_finds_every_fault() {
    assert_eq!(
        report(&altair_8k::DIALECT, "A=(1:B$=2+3:DEF FNA(X)=X*:ON X GOSUB 10,15:GOTO 10+X"),
        [
            "[:] expected `)`, found `:` | a `(` before this is never closed",
            "[2+3] expected a string, found a number | STR$ makes a string of a number",
            "[:] expected a value, found `:` | -",
            "[15] there is no line 15 | the nearest is line 10",
            "[+X] what follows the line number is ignored | -",
        ]
    );
}

#[test]
fn a_keyword_inside_a_name_is_pointed_out() {
    for (line, hint) in [
        ("SCORE=1", "`SCORE` holds OR"),
        ("total=1", "`total` holds TO"),
        ("ONE=1", "`ONE` holds ON"),
        ("LISTING$=\"\"", "`LISTING` holds LIST"),
        ("X=1+COST", "`COST` holds COS"),
        ("PRINT LENGTH", "`LENGTH` holds LEN"),
        ("INPUT MONEY", "`MONEY` holds ON"),
        ("STEP=1", "STEP is a keyword"),
    ] {
        assert_hint(&altair_8k::DIALECT, line, hint);
    }
}

#[test]
fn common_slips_get_a_hint() {
    for (line, hint) in [
        ("PRNIT \"A\"", "did you mean PRINT?"),
        ("GOSBU 10", "did you mean GOSUB?"),
        ("GO SUB 10", "as one word"),
        ("A=1)", "closes nothing"),
        ("A=1 PRINT A", "a colon separates"),
        ("INPUT \"A\",A", "a semicolon goes"),
        ("IF A==1 THEN 10", "the relations are"),
        ("GOTO X", "ON chooses"),
        ("IF A$=B$+C$ THEN 10", "put them in parentheses"),
    ] {
        assert_hint(&altair_8k::DIALECT, line, hint);
    }
    assert_hint(&altair_4k::DIALECT, "AB=1", "a letter and a digit");
    assert_hint(&mods::DIALECT, "DEF FNA(X,Y)=X:PRINT FNA(1)", "has 2 parameters");
}

#[test]
fn an_apostrophe_is_no_remark() {
    assert_hint(&altair_8k::DIALECT, "PRINT 1 ' ONE", "found `'`");
    assert_hint(&altair_8k::DIALECT, "' ONE", "found `'`");
}

#[test]
fn the_size_of_an_expression_is_bounded() {
    for opening in ["(", "-", "NOT ", "A(", "SIN(", "FNA(", "1+", "1=", "IF 1 THEN 1 ELSE "] {
        let count = 4000 / (opening.len() + 3);
        let closing = if opening.starts_with("IF") { "END" } else { "" };
        let line = format!("DEF FNA(X)=X:A={}1{}", opening.repeat(count), closing.repeat(count));
        assert_hint(&mods::DIALECT, &line, "the expression is too large");
    }
    assert!(report(&mods::DIALECT, &format!("PRINT {}", "1+1;".repeat(900))).is_empty());
}

#[test]
fn the_choices_among_definitions_are_bounded() {
    let text: String =
        (1..=400).map(|number| format!("{number} DEF FNA(X)=X:A=FNA(1)\n")).collect();
    let faults = parse(&altair_8k::DIALECT, &text).faults;
    assert_eq!(faults[0].diagnostic.message, "too many calls choose among many DEFs");
}

#[test]
fn fuzz_any_tokens_make_a_program() {
    const PIECES: &[&str] = &[
        "A",
        "B$",
        "D#",
        "I%",
        "C(",
        "FNA(",
        "DEF FNA(X)=",
        "1",
        "10",
        "2.5E",
        "99999",
        "\"S\"",
        "\"",
        "(",
        ")",
        ")",
        ",",
        ",",
        ";",
        ":",
        ":",
        "=",
        "=",
        "<",
        "+",
        "-",
        "*",
        "^",
        "$",
        "[",
        " ",
        "é",
    ];
    let dialects = [
        &altair_8k::DIALECT,
        &altair_8k_3_2::DIALECT,
        &altair_4k::DIALECT,
        &mods::DIALECT,
        &crate::dialects::microsoft::altair_extended::DIALECT,
    ];
    for mut random in basicc_fuzzing::rounds(2000) {
        let dialect = dialects[random.usize(..dialects.len())];
        let (keywords, mut text) = ((dialect.keywords)(), String::new());
        for number in 1..=10 {
            text += &format!("\n{number} {}", keywords[random.usize(..keywords.len())]);
            for _ in 0..random.usize(..14) {
                let pieces = if random.u8(..4) == 0 { &keywords } else { PIECES };
                text += pieces[random.usize(..pieces.len())];
                text.extend((random.u8(..10) == 0).then(|| random.char(' '..='~')));
            }
        }
        let program = parse(dialect, &text);
        let length = program.image.listing.len() as u32;
        let mut spans: Vec<_> = program.faults.iter().map(|fault| fault.diagnostic.span).collect();
        spans.extend(program.statements.iter().map(|statement| statement.span));
        assert!(spans.iter().all(|span| span.start <= span.end && span.end <= length), "{text}");
    }
}

/// The tokens of `line`, with keywords in brackets and raw text in braces.
fn crunch(lexicon: &Lexicon, line: &str) -> String {
    let tokens = lexicon.tokenise(line.as_bytes(), Span::new(0, line.len()));
    let show = |token: Token| match token.kind {
        Kind::Keyword(keyword) => format!("[{keyword}]"),
        Kind::Character(byte) => char::from(byte).into(),
        _ => format!("{{{}}}", &line[token.span.range()]),
    };
    tokens.into_iter().map(show).collect()
}

#[test]
fn keywords_are_found_inside_names() {
    assert_eq!(crunch(&altair_8k::LEXICON, "score=t or1"), "SC[OR]E=T[OR]1");
}

#[test]
fn release_4_allows_blanks_only_in_goto() {
    assert_eq!(crunch(&altair_8k::LEXICON, "GO TO 1:GO SUB T OR"), "[GOTO]1:GOSUBT[OR]");
    assert_eq!(crunch(&altair_8k_3_2::LEXICON, "GO SUB T OR"), "[GOSUB][TO]R");
}

#[test]
fn strings_data_and_remarks_are_kept() {
    let crunched = crunch(&altair_8k::LEXICON, r#"?"TO":DATA to,":":END:REM OR:END"#);
    assert_eq!(crunched, r#"[PRINT]{"TO"}:[DATA]{ to,":"}:[END]:[REM]{ OR}:{END}"#);
    assert_eq!(crunch(&altair_4k::LEXICON, "DATA SQR(2)"), "[DATA][SQR](2)");
}

#[test]
fn three_letters_abbreviate_a_keyword_of_the_mods() {
    let crunched = crunch(&mods::LEXICON, "pri hex(PRIZE);HEXV:RET");
    assert_eq!(crunched, "[PRINT][HEX$](PRIZE);[HEXV]:[RETURN]");
}
