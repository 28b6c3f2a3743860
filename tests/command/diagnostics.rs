//! A snapshot of each diagnostic and lint.

use crate::support::{MODES, Scratch, run};

macro_rules! assert_snapshot {
    ($text:expr) => {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!($text)
        })
    };
}

/// What `basicc check` says of each source, whose lines `|` separates.
fn checked(flags: &[&str], sources: &[&str]) -> String {
    let check = |source: &&str| format!("# {source}\n{}", check(flags, source.replace('|', "\n")));
    sources.iter().map(check).collect()
}

fn check(flags: &[&str], source: impl AsRef<[u8]>) -> String {
    let ran = run(Scratch::with_program(source).basicc(&["check", "p.bas"]).args(flags), "");
    assert_eq!(ran.stdout, "");
    ran.stderr
}

#[test]
fn files() {
    let long_line = format!("10 PRINT {}1", "1+".repeat(3000));
    let sources =
        [b"", &[1; 99][..], b"10 PRINT \"CAF\xC9\"", long_line.as_bytes(), &[b' '; 3 << 20]];
    assert_snapshot!(sources.map(|source| check(&[], source)).concat());
}

#[test]
fn documents() {
    assert_snapshot!(checked(&[], &["%PDF-1.4|1 0 obj", "{\\rtf1|10 END}", "<html>|<p>10 END"]));
}

#[test]
fn tapes() {
    let scratch = Scratch::new();
    run(&mut scratch.basicc(&["repl"]), "10 END\nCSAVE \"A\"\nCSAVE \"B\"\n");
    let tape = scratch.read("cassette.tap");
    let second = tape.windows(4).position(|mark| mark == b"\xD3\xD3\xD3B").unwrap();
    let end = second + tape[..second].iter().rposition(|&byte| byte != 0).unwrap();
    assert_snapshot!(check(&[], &tape) + &check(&[], &tape[second..end + 3]));
}

#[test]
fn too_many_operations() {
    let statement = "A=A".to_owned() + &"+A".repeat(400);
    let source: String = (1..=1000).map(|number| format!("{number} {statement}\n")).collect();
    assert_snapshot!(check(&[], source));
}

#[test]
fn habits_and_damage() {
    assert_snapshot!(checked(
        &["--message-format", "short"],
        &[
            "10 RANDOMIZE",
            "10 PRINT: CLS",
            "10 WHILE 1<2|20 WEND",
            "10 COLOR=1",
            "10 PRINT 2**3",
            "10 PRINT \"A\" 20 PRINT \"B\"",
            "10 \u{420}RINT",
        ]
    ));
}

#[test]
fn lines() {
    assert_snapshot!(checked(
        &[],
        &[
            "PRINT 1|PRINT 2",
            "MY GAME|10 END",
            "10 PRINT 1;|2;3|+4",
            "l0 PRINT|20 END",
            "70000 END",
            "10 PRINT 1|10 PRINT 2",
            "20 END|10 PRINT",
            "10 PRINT|20 PRINT|10|30",
            "LIST|10 PRINT|OK|20 END",
        ]
    ));
}

#[test]
fn fixing() {
    let source = "MY GAME\n10 REM TITLE 20 A=5\n40 DATA 1,2,\n30,40\n12\n30 END\nPRINT A\n";
    let ran = run(&mut Scratch::with_program(source).basicc(&["list", "--fix", "p.bas"]), "");
    assert_eq!(ran.status, Some(1));
    assert_snapshot!(ran.stdout + &ran.stderr);
}

#[test]
fn faults() {
    assert_snapshot!(checked(
        &["--dialect", "altair-8k"],
        &[
            "10 PRNT 1",
            "10 A=(1+2",
            "10 A=1+2)",
            "10 SCORE=1",
            "10 GOTO 25|20 END",
            "10 GOTO 20+1|20 END",
            "10 A=\"X\"",
            "10 PRINT FNA(1)",
            "10 PRINT 1E39",
            "10 FOR I=1 TO 2: NEXT I(1)",
            "10 CONT",
            "10 GOT0 10",
            "10 IFSANDTORSTHENPRINT\"Y\"",
            "10 PRINT 17 MOD 5",
            "10 GOTO 1OO|100 END",
        ]
    ));
}

#[test]
fn faults_of_other_dialects() {
    let cases = [
        ("altair-extended", "10 A%=0: PRINT VARPTR(A$(1))"),
        ("tiny", "10 PRINT (1"),
        ("tiny", "10 GOTO 20; PRINT"),
        ("scelbal", "10 PRINT A(1)"),
        ("scelbal", "10 A.B=1"),
        ("microworld", "10 A(1)=1"),
    ];
    assert_snapshot!(cases.map(|(name, source)| checked(&["--dialect", name], &[source])).concat());
}

#[test]
fn faults_of_extended_basic() {
    assert_snapshot!(checked(
        &["--dialect", "altair-extended"],
        &[
            "10 DEFINT A,B",
            "10 DEFINT Z-A",
            "10 INPUT N: IF N THEN DEFINT A|20 A=1.5: PRINT A",
            "10 FOR X#=1 TO 2: NEXT",
            "10 SWAP A,B%",
            "10 PRINT 1D39",
            "10 PRINT &H10000",
            "10 GOTO 65530",
            "10 GO  TO 10",
            "10 PRINT USING \"#\";1 A",
            "10 DEF FNA(X)=X: PRINT FNA(1,2)",
            "10 OPEN \"R\",1,\"A\": FIELD 1,N AS A$",
            "10 CLOSE #1",
            "10 PRINT DSKI$(0)",
            "10 RENUM",
        ]
    ));
}

#[test]
fn faults_of_the_other_altair_dialects() {
    let cases = [
        ("altair-4k", "10 AB=1"),
        ("altair-4k", "10 IF A THEN 10"),
        ("altair-8k-3.2", "10 DEF FNA$(X)=X"),
        ("altair-8k-mods", "10 PRINT IF 1 THEN 2"),
        ("altair-8k-mods", "10 SET GOTO"),
    ];
    assert_snapshot!(cases.map(|(name, source)| checked(&["--dialect", name], &[source])).concat());
}

#[test]
fn oversized_expressions() {
    let sources = [format!("\"{}\"", "X".repeat(300)), "(".repeat(2000) + "1" + &")".repeat(2000)];
    assert_snapshot!(sources.map(|text| check(&[], format!("10 INPUT A: PRINT {text}"))).concat());
}

#[test]
fn dialects() {
    assert_snapshot!(checked(
        &[],
        &[
            "10 F.I=1TO3;N.I",
            "10 IF 1 THEN PRINT 1 ELSE PRINT 2",
            "10 PRINT 'TEXT'",
            "10 IF A=1 PRINT A",
            "10 LINE INPUT A$|20 PRINT A$;*",
            "10 REM DIALECT: APPLESOFT",
            "10 REM DIALECT: TINY|20 PRINT SQR(2)",
        ]
    ));
}

#[test]
fn lints() {
    assert_snapshot!(checked(
        &[],
        &[
            "10 PRINT 1O;2l",
            "10 DATA 10,2O,30",
            "10 A=O: B=l0",
            "10 PRINT SCORE",
            "10 A=1: PRINT A B",
            "10 A=1: DEFINT A: PRINT A",
            "10 C=(F-32)*5/9;P.C",
            "10 SPEED=1: SPACE=2: PRINT SPEED",
            "10 A0=1: PRINT AO",
            "10 A$=\"\": B(1)=1: PRINT A;B;C",
            "10 END|20 PRINT 1|30 REM|40 PRINT 2|50 END",
        ]
    ));
}

#[test]
fn lints_are_quiet_on_period_habits() {
    for source in [
        "10 A=1:B=2:IFAORBTHENPRINTA\n20 FORI=1TO1E2:NEXTI",
        "10 READ A,B$(1): INPUT C: PRINT A;B$(1);C;\"1O SCORE\"\n20 DATA 1,NO1,B2O",
        "10 DEF FNA(X)=X: GOSUB 30: END\n20 REM 1O\n25 DATA 1\n30 PRINT FNA(1): RETURN\n40 END",
        "10 REM TINY\n20 A=1;IFA=1O=2\n30 GOTO O*20\n40 PRINT O",
    ] {
        assert_eq!(check(&[], source), "", "{source}");
    }
}

#[test]
fn formats() {
    let format = |name| checked(&["--message-format", name], &["10 PRINT \"é\";B|20 GOTO 15", ""]);
    assert_snapshot!(format("short") + &format("json"));
}

#[test]
fn many_faults_do_not_flood_the_screen() {
    let source: String = (1..=500).map(|number| format!("{number} A=*\n")).collect();
    let shown = check(&[], &source);
    assert!(shown.lines().count() < 250 && shown.contains("and 400 more"), "{shown}");
    assert_eq!(check(&["--message-format", "short"], source).lines().count(), 500);
}

#[test]
fn run_time_errors() {
    let sources =
        ["10 A=0\n20 PRINT \"A\";1/A;2", "10 DIM A(2): A(3)=1", "10 INPUT A", "10 RETURN"];
    let explained = sources.map(|source| {
        let scratch = Scratch::with_program(source);
        let [first, others @ ..] =
            MODES.map(|mode| run(&mut scratch.program(mode, &["p.bas"]), ""));
        assert_eq!(first.status, Some(1));
        others.iter().for_each(|other| assert_eq!(*other, first));
        format!("{}\n{}\n", first.stdout.trim(), first.stderr)
    });
    assert_snapshot!(explained.concat());
}
