//! Whatever is typed at an INPUT, the program gets a value or the original's error.

use basicc_frontend::{Dialect, source};
use basicc_runtime::console::Console;
use basicc_runtime::options::Options;
use basicc_runtime::{Error, Runtime, Stop};

fn run(dialect: &str, text: &str, replies: &[u8]) -> Stop {
    let dialect = Dialect::named(dialect).unwrap();
    let program = (dialect.parse)(&source::split("test.bas", text.as_bytes(), dialect).listing);
    let (image, console) = (program.image.clone(), Console::scripted(replies, 72));
    let mut runtime = Runtime::new(dialect.runtime, image, Options::default(), console);
    basicc_interpreter::run(&program, &mut runtime)
}

#[test]
fn a_reply_beyond_the_limits_is_an_error() {
    let too_long = run("altair-8k", "10 INPUT A$", &[b'A'; 256]);
    assert_eq!(too_long, Stop::Error(Error::STRING_TOO_LONG));
    for nested in [b'(', b'-'] {
        let too_deep = run("altair-4k", "10 INPUT A", &[nested; 50_000]);
        assert_eq!(too_deep, Stop::Error(Error::OUT_OF_MEMORY));
    }
    let too_deep = run("microworld", "10 INPUT A", &[b'('; 50_000]);
    assert_eq!(too_deep, Stop::Error(Error::OUT_OF_MEMORY));
}

#[test]
fn fuzz_replies() {
    const PIECES: &[&str] = &[
        "1", "99", ".", "E", "-", "+", "*", "/", ",", ",", ":", "\"", " ", "(", ")", "A", "V(",
        "SQR(", "@(", "LEN(", "TO", "é", "\0", "\n", "\n",
    ];
    const PROGRAMS: [(&str, &str); 6] = [
        ("altair-8k", "10 INPUT A,B$,V(1):GOTO 10"),
        ("altair-8k-mods", "10 INPUT A,LINE B$,C$:GOTO 10"),
        ("altair-4k", "10 INPUT A,V(1):GOTO 10"),
        ("tiny", "10 INPUT A,@(1);GOTO 10"),
        ("scelbal", "10 INPUT A,B$\n20 GOTO 10"),
        ("microworld", "10 INPUT B$,A:A=VAL(B$):GOTO 10"),
    ];
    for mut random in basicc_fuzzing::rounds(3000) {
        let replies: String = (0..40).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        let (dialect, text) = PROGRAMS[random.usize(..PROGRAMS.len())];
        let stop = run(dialect, text, replies.as_bytes());
        assert!(matches!(stop, Stop::Closed(_) | Stop::Error(_)), "{replies:?}: {stop:?}");
    }
}
