//! The error-or-warning rule, and finding the dialect.

use basicc::report::Severity::{self, Error, Warning};
use basicc::{Settings, Strictness, analyse};
use basicc_frontend::DIALECTS;

/// The severity of each report on `source`, whose lines `|` separates.
fn severities(source: &str, strictness: Strictness) -> Vec<Severity> {
    let settings = Settings { strictness, ..Settings::default() };
    let analysis = analyse("", source.replace('|', "\n").as_bytes(), settings);
    let severities: Vec<_> = analysis.reports.iter().map(|report| report.severity).collect();
    assert_eq!(analysis.program.is_none(), severities.contains(&Error));
    severities
}

fn dialect_of(source: &str) -> &'static str {
    let settings = Settings { strictness: Strictness::Lenient, ..Settings::default() };
    analyse("", source.replace('|', "\n").as_bytes(), settings).program.unwrap().dialect.name()
}

#[test]
fn a_fault_that_every_run_reaches_is_an_error() {
    for source in [
        "10 PRINT 1|20 A=*",
        "10 GOTO 30|20 END|30 GOTO 99",
        "10 IF RND(1)>.5 THEN PRINT 1|20 A=\"\"",
        "10 FOR I=1 TO 9: PRINT I: NEXT|20 A=*",
        "10 GOSUB 30: GOSUB 30: A=*|30 IF A THEN RETURN|40 RETURN",
        "10 GOSUB 30: END|30 A=*",
        "10 ON A GOTO 20,30|20 PRINT|30 A=*",
    ] {
        assert_eq!(severities(source, Strictness::Usual), [Error], "{source}");
        assert_eq!(severities(source, Strictness::Lenient), [Warning], "{source}");
    }
}

#[test]
fn any_other_fault_is_a_warning() {
    for source in [
        "10 INPUT A|20 A=*",
        "10 END|20 A=*",
        "10 IF A THEN 99",
        "10 IF A THEN STOP|20 A=*",
        "10 IF A THEN 30|20 A=*|30 END",
        "10 IF A=0 THEN 10|20 A=*",
        "10 GOSUB 30: A=*|30 INPUT A: RETURN",
        "10 GOSUB 30: END|30 IF A THEN RETURN|40 A=*",
        "10 GOSUB 10: A=*",
        "10 DEF FNA(X)=*",
    ] {
        assert_eq!(severities(source, Strictness::Usual), [Warning], "{source}");
        assert_eq!(severities(source, Strictness::Strict), [Error], "{source}");
    }
}

#[test]
fn one_pass_reports_every_fault() {
    let source = "10 A=*|20 B=*|30 INPUT A|40 C=*";
    assert_eq!(severities(source, Strictness::Usual), [Error, Error, Warning]);
}

#[test]
fn the_only_dialect_that_fits_is_chosen() {
    assert_eq!(dialect_of("10 PRINT 1"), "altair-8k");
    assert_eq!(dialect_of("10 A#=1: PRINT USING \"#.#\";A#"), "altair-extended");
    assert_eq!(dialect_of("10 F.I=1TO3;@(I)=I;N.I"), "tiny");
}

#[test]
fn a_long_program_fits_despite_a_fault() {
    let lines: String = (1..=10).map(|number| format!("{number} @(1)=1|")).collect();
    assert_eq!(dialect_of(&(lines + "20 A=*")), "tiny");
}

#[test]
fn a_typo_that_another_dialect_lets_through_is_still_a_typo() {
    for typo in ["10 PRINT \"YOU OWE $\"-C", "10 GOT0 10", "10 SCORE=1", "10 PRINT \"A\"+1"] {
        assert_eq!(dialect_of(typo), "altair-8k", "{typo}");
    }
}

#[test]
fn a_first_line_remark_names_the_dialect() {
    for first in
        ["1 REM DIALECT: TINY", "1 rem tiny", "#!/usr/bin/env -S basicc run --dialect tiny"]
    {
        assert_eq!(dialect_of(&format!("{first}|10 PRINT 1")), "tiny", "{first}");
    }
    assert_eq!(dialect_of("1 REM TINY TREK|2 REM DIALECT: TINY"), "altair-8k");
}

/// Detection, hints, lints and rendering all read the text again, each in its own way.
#[test]
fn fuzz_analysis() {
    const PIECES: &str =
        "A|O|l|A$|B1|SCORE|1|10|20|1E|.|&H|(|)|,|:|;|=|+|\"|'|#|é| |\n10 |\n20|\n30 ";
    let pieces: Vec<_> = PIECES.split('|').collect();
    for mut random in basicc_fuzzing::rounds(500) {
        let dialect = random.choice(DIALECTS).copied();
        let keywords = (dialect.unwrap().keywords)();
        let mut source = String::from("10 ");
        for _ in 0..random.usize(..20) {
            let words = if random.u8(..3) == 0 { &keywords } else { &pieces };
            source += random.choice(words).unwrap();
        }
        let settings = Settings { dialect, strictness: Strictness::Strict, lints: true };
        let analysis = analyse("", source.as_bytes(), settings);
        let shown =
            basicc::report::render("", &analysis.text, &analysis.reports, Default::default());
        assert!(analysis.program.is_some() || shown.contains("error"), "{source}");
    }
}
