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

/// What is said of `source` with no option, as one text.
fn said_of(source: &str) -> String {
    let analysis = analyse("", source.replace('|', "\n").as_bytes(), Settings::default());
    basicc::report::render("", &analysis.text, &analysis.reports, basicc::report::Format::Short)
}

fn assert_read_as(dialect: &str, sources: &[&str]) {
    for source in sources {
        assert_eq!(dialect_of(source), dialect, "{source}");
    }
}

#[test]
fn a_clean_8k_program_stays_8k_without_a_word() {
    for source in [
        "10 PRINT 1",
        "10 DIM FIX(3): FIX(1)=2: PRINT FIX(1)",
        "10 ERR=1: MOD=2: HEX$=\"0F\": PRINT ERR;MOD;HEX$",
        "10 MODE=1: SIMPLE=2: PRINT MODE;SIMPLE",
        "10 X=1:IFA=XORB=YTHENPRINTX",
        "10 PI=3.14: READ TI: PRINT \"17 MOD 5\": REM ELSE|20 DATA XOR",
    ] {
        assert_eq!((dialect_of(source), &*said_of(source)), ("altair-8k", ""), "{source}");
    }
}

#[test]
fn later_words_that_parse_as_names_are_evidence() {
    assert_read_as(
        "altair-extended",
        &[
            "10 PRINT 17 MOD 5",
            "10 A=7: AM=1: PRINT A MOD 5;AM",
            "10 X=1: PRINT 6 XOR X",
            "10 X=FIX(7.9)",
            "10 C=1: PRINT CINT(C)",
            "10 PRINTHEX$(10)",
            "10 IF A THEN 20 ELSE 20|20 END",
            "10 IF A THEN B=1:ELSEB=2",
            "10 IF A THEN PRINT A; ELSE 20|20 END",
            "10 RUN \"TWO\"",
        ],
    );
}

#[test]
fn the_earliest_microsoft_dialect_that_explains_most_is_chosen() {
    assert_read_as(
        "altair-extended",
        &["10 A#=1: PRINT USING \"#.#\";A#", "10 IF 1 THEN PRINT 1 ELSE PRINT 2", "10 A%=1|20 A=*"],
    );
}

#[test]
fn a_file_name_that_only_cpm_takes_is_evidence() {
    assert_read_as("mbasic", &["10 OPEN \"I\",#1,\"SCORES.DAT\"", "10 RUN \"B:MENU.BAS\""]);
    assert_read_as(
        "altair-extended",
        &["10 OPEN \"I\",1,\"A.DAT\": PRINT \"IT IS OPEN.\"", "10 KILL \"A\" ' \"SCORES.DAT\""],
    );
}

#[test]
fn a_rare_dialect_is_chosen_by_its_own_marks() {
    assert_read_as("altair-8k-mods", &["10 PRINT 1 MAX 2", "10 A=IF B THEN 1 ELSE 2 END"]);
    assert_read_as("scelbal", &["10 PRINT 'TEXT'", "10 PRINT CHR(193)|20 END"]);
    assert_read_as("microworld", &["10 PR \"A\"", "10 POKE(1,2)", "10 IF A=0 IF B$=\"\" PRINT 1"]);
    assert_read_as(
        "tiny",
        &[
            "10 F.I=1TO3;@(I)=I;N.I",
            "10 A=1;PRINT 'A',A",
            "10 GOTO 10+A",
            "10 IF A=1 B=1|20 IF A=2 B=4|30 IF A=3 B=9",
            "10 @(1)=1|20 @(2)=1|30 @(3)=1|40 A=*",
        ],
    );
}

#[test]
fn a_typo_that_another_dialect_lets_through_is_still_a_typo() {
    assert_read_as(
        "altair-8k",
        &[
            "10 PRINT \"YOU OWE $\"-C",
            "10 GOT0 10",
            "10 PRINT \"A\"+1",
            "10 IF A=1 PRINT \"A\"",
            "10 PRIN 1",
            "DIM D$(9)|10 PRINT 1 MAX 2",
            "10 PRINT 1|2 0 END",
            "10 PRINT 1E39",
            "10 A=1;B=2|20 IF A THEN 10",
        ],
    );
}

#[test]
fn a_misplaced_function_is_not_taken_for_a_name() {
    let said = said_of("10 A$=TAB(4)");
    assert!(!said.contains("rename"), "{said}");
}

#[test]
fn another_basic_is_named_without_lints() {
    for (source, owner) in [
        ("10 CLS", "TRS-80"),
        ("10 A%=1: LOCATE 1,1", "GW-BASIC"),
        ("10 MAT A=ZER", "Dartmouth"),
        ("10 MAT PRINT A", "Dartmouth"),
        ("10 A=1 \\ B=2", "DEC"),
        ("10 A%=1|20 A=1\\B=2", "DEC"),
        ("10 A=1\\PRINT A", "DEC"),
        ("10 PRINT 2*PI", "BBC"),
        ("10 PRINT @64,\"A\";1", "TRS-80"),
        ("10 DO WHILE A=1", "QuickBASIC"),
    ] {
        assert!(said_of(source).contains(owner), "{source}: {}", said_of(source));
    }
}

#[test]
fn a_first_line_remark_names_the_dialect() {
    for first in [
        "1 REM DIALECT: TINY",
        "A TITLE|1 REM TINY",
        "1 rem tiny",
        "#!/usr/bin/env -S basicc run --dialect tiny",
    ] {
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
