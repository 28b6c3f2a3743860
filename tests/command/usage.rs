//! Help, mistakes on the command line, and the smaller subcommands.

use crate::support::{MODES, Scratch, run};

#[test]
fn help_and_its_relatives_go_to_standard_output() {
    for (arguments, sign) in [
        (&["--help"][..], "Examples:"),
        (&["--version"], env!("CARGO_PKG_VERSION")),
        (&["completions", "bash"], "--period-speed"),
        (&["man"], ".SH \"BASICC RUN\""),
    ] {
        let ran = run(&mut Scratch::new().basicc(arguments), "");
        assert!(ran.status == Some(0) && ran.stdout.contains(sign), "{ran:?}");
    }
}

#[test]
fn a_mistake_has_status_2() {
    let scratch = Scratch::with_program("10 END");
    for arguments in [
        &[][..],
        &["-o", "p"],
        &["check"],
        &["p.bas", "--dialect", "cobol"],
        &["p.bas", "--strict", "--lenient"],
        &["p.bas", "--target", "altair"],
    ] {
        let ran = run(&mut scratch.basicc(arguments), "");
        assert_eq!((ran.status, &*ran.stdout), (Some(2), ""), "{arguments:?}");
    }
}

#[test]
fn a_misspelt_command_is_explained() {
    let ran = run(&mut Scratch::new().basicc(&["chek", "p.bas"]), "");
    assert!(ran.stderr.contains("give one FILE, or start with a command"), "{ran:?}");
}

#[test]
fn executables_and_run_take_the_same_options() {
    let scratch = Scratch::with_program("10 END");
    for mode in MODES {
        let help = run(scratch.program(mode, &["p.bas"]).arg("--help"), "").stdout;
        assert!(basicc_runtime::options::FLAGS.iter().all(|flag| help.contains(flag.help)));
        let mistaken = run(scratch.program(mode, &["p.bas"]).args(["--width", "wide"]), "");
        assert_eq!(mistaken.status, Some(2));
        assert!(mistaken.stderr.contains("expected a number from 0 to 65535"), "{mistaken:?}");
    }
}

#[test]
fn an_executable_says_how_to_get_what_it_was_built_without() {
    let scratch = Scratch::with_program("10 END");
    run(&mut scratch.basicc(&["p.bas"]), "");
    for flag in basicc_runtime::options::COMPILE_TIME_FLAGS {
        let ran = run(scratch.executable("p").arg(flag), "");
        assert_eq!(ran.status, Some(2));
        assert!(ran.stderr.contains(&format!("basicc run p.bas {flag}")), "{ran:?}");
        assert_eq!(run(&mut scratch.basicc(&["run", "p.bas", flag]), "").status, Some(0));
    }
}

#[test]
fn a_mistake_names_its_cure() {
    for (arguments, advice) in [
        (&["p.bas", "--seed=1"][..], "give it to the executable when you start it"),
        (&["run", "--seed=1"], "name one, or `-` for standard input"),
        (&["p.bas", "--interpret"], "give it to `basicc run`"),
        (&["check", "p.bas", "-O2"], "give it to `basicc build` or `basicc run`"),
        (&["run", "p.bas", "--seed", "-1"], "expected a number from 0"),
    ] {
        let ran = run(&mut Scratch::new().basicc(arguments), "");
        assert!(ran.status == Some(2) && ran.stderr.contains(advice), "{ran:?}");
    }
}

#[test]
fn run_takes_the_options_of_a_build_in_any_order() {
    let scratch = Scratch::with_program("10 PRINT 7\\2");
    let ran = run(&mut scratch.basicc(&["--dialect", "Extended", "-g", "run", "p.bas"]), "");
    assert_eq!((&*ran.stdout, scratch.names().len()), (" 3 \n", 1), "{ran:?}");
    assert_eq!(run(&mut scratch.basicc(&["run", "p.bas", "-o", "q"]), "").stdout, " 3 \n");
    assert_eq!(run(&mut scratch.executable("q"), "").stdout, " 3 \n");
}

#[test]
fn check_goes_through_every_file() {
    let scratch = Scratch::with_program("10 PRINT A");
    assert_eq!(run(&mut scratch.basicc(&["check", "p.bas"]), "").status, Some(0));
    let ran = run(&mut scratch.basicc(&["check", "none.bas", "p.bas"]), "");
    assert!(ran.status == Some(1) && ran.stderr.contains("never set"), "{ran:?}");
}

#[test]
fn list_prints_a_clean_program() {
    let ran = run(&mut Scratch::new().basicc(&["list", "-"]), "LIST\r20 END\r 10 ?“A”\rOK\r\x1A");
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "10 ?\"A\"\n20 END\n"));
}
