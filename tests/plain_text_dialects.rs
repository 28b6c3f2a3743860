//! What the transcripts of Tiny BASIC, SCELBAL and MicroWorld BASIC cannot show: lifted limits,
//! files, machine code and diagnostics.

mod support;

use basicc_frontend::{Dialect, source};
use support::{MODES, Mode, Ran, Scratch, run};

const DIALECTS: [&str; 3] = ["tiny", "scelbal", "microworld"];

fn run_in(scratch: &Scratch, mode: Mode, dialect: &str, options: &[&str]) -> Ran {
    run(scratch.program(mode, &["p.bas", "--lenient", "--dialect", dialect]).args(options), "")
}

fn interpret(dialect: &str, source: &str) -> Ran {
    run_in(&Scratch::with_program(source), Mode::Interpreter, dialect, &[])
}

#[test]
fn lower_case_is_read_as_capitals_outside_strings() {
    for (dialect, source, printed) in [
        ("tiny", "10 f.i=1 to 2;p.'x',#2,abs(-i),;n.I", "x 1x 2"),
        ("scelbal", "10 dim a(2)\n20 A(1)=1e1\n30 if a(1)>0 then print 'x';int(a(1))", "x 10.0\n"),
        ("microworld", "10 read a$,b:pr left$(A$,1);B\n20 data xy,1e1", "x 10\n"),
    ] {
        assert_eq!(interpret(dialect, source).stdout, printed, "{dialect}");
    }
}

#[test]
fn a_formula_with_too_many_operands_is_a_fault() {
    for (dialect, message) in DIALECTS.into_iter().zip(["SORRY", "BG AT", "\nSTACK OVERFLOW"]) {
        for piece in ["(", "1+"] {
            let ran = interpret(dialect, &format!("10 PRINT {}1", piece.repeat(2000)));
            assert!(ran.stdout.starts_with(message), "{dialect}: {}", ran.stdout);
            assert!(ran.stderr.contains("too many operands"), "{dialect}: {}", ran.stderr);
        }
    }
}

/// What `basicc check` says of each of `statements`, which `|` separates.
fn checked(dialect: &str, statements: &str) -> String {
    let check = |statement: &str| {
        let scratch = Scratch::with_program(format!("10 {}", statement));
        let arguments = ["check", "p.bas", "--message-format", "short", "--dialect", dialect];
        format!("10 {}\n{}\n", statement, run(&mut scratch.basicc(&arguments), "").stderr)
    };
    statements.split('|').map(check).collect()
}

#[test]
fn faults_in_tiny() {
    insta::assert_snapshot!(checked(
        "tiny",
        "PTINT 1|G.10;P.1|A=1:B=2|LET 1|LET A|FOR A=1|A=*|A=ABS 1|A=(1|A=32768|GOTO 15"
    ));
}

#[test]
fn faults_in_scelbal() {
    insta::assert_snapshot!(checked(
        "scelbal",
        "PRNT 1|IF 1 THEN GOTO10|IF 1|IF 1 THEN|IF 1 THEN110|GOTO|LET A|A(1=2|DIM A|FOR A=1|NEXT|\
         PRINT \"A|PRINT 2*-3|PRINT (1|PRINT 1)|PRINT (1)2|PRINT 1+|PRINT 1E|PRINT 1X|PRINT A(1)|A.B=1"
    ));
}

#[test]
fn faults_in_microworld() {
    let long = format!("PR \"{}\"", "X".repeat(161));
    let statements = "PRNT 1|PR 2^3|READ 1|A8=1|A|A=\"X\"|A$=1|IF 1|GOTO|FOR A=1|FOR A$=1 TO 2|NEXT|\
        A(1)=1|PR *|PR (1|PR 1E70|PR 1 E|PR \"A|PR LEFT$(\"A\")|PR ABS(\"A\")|PR LEN(1)";
    insta::assert_snapshot!(checked("microworld", &format!("{statements}|{long}")));
}

#[test]
fn tiny_random_numbers_cover_their_range_and_follow_the_seed() {
    let source = "10 F.I=1TO3000;J=RND(3),@(J)=@(J)+1;N.I;F.I=0TO4;P.#2,@(I)/900,;N.I;P.RND(32767)";
    let scratch = Scratch::with_program(source);
    let [first, again, other] = ["1", "1", "2"]
        .map(|seed| run_in(&scratch, Mode::Interpreter, "tiny", &["--seed", seed]).stdout);
    assert!(first.starts_with(" 0 1 1 1 0"), "{first}");
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn tiny_size_counts_the_program_but_does_not_limit_the_array() {
    let ran = interpret("tiny", "10 @(16383)=7;PRINT SIZE,@(16383),@(16384)");
    assert!(ran.stdout.starts_with("  5823     7SORRY\n"), "{}", ran.stdout);
    let remarks: String = (1..200).map(|line| format!("{line} REM {}\n", "-".repeat(40))).collect();
    assert_eq!(interpret("tiny", &(remarks + "200 PRINT SIZE")).stdout, " 32767\n");
}

#[test]
fn scelbal_takes_the_lines_and_arrays_that_the_original_had_no_room_for() {
    let source =
        "10 DIM A(500),B(2)\n20 B(1) = 2\n30 A(500)=1\n35 PRINT\"X\";\n40 PRINT A(500);B(1);B(3)";
    assert_eq!(interpret("scelbal", source).stdout, "X 1.0 2.0OR AT LINE 40\n");
    assert_eq!(interpret("scelbal", "10 DIM A(99999999999)").stdout, "BG AT LINE 10\n");
}

#[test]
fn microworld_channels_read_and_write_files() {
    let source = "10 INPUT#1,\"UNSEEN\";A,B$:PRINT#2,A*2,B$:PRINT#3,\"SHOWN\":GOTO 10";
    for mode in MODES {
        let scratch = Scratch::with_program(source);
        scratch.write("in", "1,ONE\r\n2+3,\"A,B\"");
        scratch.write("out", "old contents that are longer than the new ones");
        let ran = run_in(&scratch, mode, "microworld", &["--channel=1=in", "--channel=2=out"]);
        assert_eq!((ran.status, &*ran.stdout), (Some(1), "SHOWN\nSHOWN\n"));
        assert!(ran.stderr.contains("channel 1: it has no more lines"), "{}", ran.stderr);
        assert_eq!(scratch.read("out"), b" 2           ONE\n 10          A,B\n");
    }
}

#[test]
fn microworld_adds_to_a_file_that_it_has_read() {
    let scratch = Scratch::with_program("10 INPUT#1,A:PRINT#1,A+1");
    scratch.write("log", "1\n");
    run_in(&scratch, Mode::Interpreter, "microworld", &["--channel=1=log"]);
    assert_eq!(scratch.read("log"), b"1\n 2\n");
}

#[test]
fn fuzz_any_text_makes_a_program() {
    const PIECES: &str =
        "A|B$|C(|@(|X1|1|10|2.5E|99999|.|\"S\"|\"|'|(|)|)|,|;|:|=|=|<|#|+|-|*|^| | |é";
    for mut random in basicc_fuzzing::rounds(6000) {
        let dialect = Dialect::named(DIALECTS[random.usize(..DIALECTS.len())]).unwrap();
        let keywords = (dialect.keywords)();
        let pieces: Vec<_> = PIECES.split('|').chain(keywords.iter().copied()).collect();
        let mut text = String::new();
        for number in [10, 20, 30] {
            text += &format!("\n{number} {} ", keywords[random.usize(..keywords.len())]);
            text.extend((0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]));
        }
        let listing = source::split("fuzz.bas", text.as_bytes(), dialect).listing;
        let program = (dialect.parse)(&listing);
        let spans = program.faults.iter().map(|fault| fault.diagnostic.span);
        for span in spans.chain(program.statements.iter().map(|statement| statement.span)) {
            assert!(listing.text.get(span.range()).is_some(), "{text}: {span:?}");
        }
    }
}
