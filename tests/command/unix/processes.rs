//! A run copes with however it was started: its streams, its limits, and the path to it.

use crate::support::{MODES, Mode, Ran, Scratch, run};
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Command;

/// Functions that recurse with about 80 KiB of strings in each call.
fn deep_function() -> String {
    let strings = vec!["LEN(STR$(X)+STR$(X+1))"; 80].join("+");
    format!(
        "10 DEF FNA(X)={}FNA(X+1)+{strings}{}\n20 PRINT FNA(1)",
        "1+(".repeat(40),
        ")".repeat(40)
    )
}

/// Runs `command` after the shell's `ulimit` has been given `limit`.
fn run_within(limit: &str, command: &Command) -> Ran {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("ulimit {limit} && exec \"$0\" \"$@\""));
    shell.arg(command.get_program()).args(command.get_args());
    run(shell.current_dir(command.get_current_dir().unwrap()), "")
}

#[test]
fn streams_that_do_not_block_are_waited_for() {
    let scratch = Scratch::with_program("10 INPUT N: FOR I=1 TO N: PRINT \"123456789\": NEXT");
    for mode in MODES {
        let (mut ours, theirs) = UnixStream::pair().unwrap();
        theirs.set_nonblocking(true).unwrap();
        let mut command = scratch.program(mode, &["p.bas"]);
        command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
        let mut child = command.spawn().unwrap();
        drop(command);
        ours.read_exact(&mut [0; 2]).unwrap();
        ours.write_all(b"60000\n").unwrap();
        // This gives the output time to fill up.
        std::thread::sleep(std::time::Duration::from_millis(200));
        assert_eq!(ours.read_to_end(&mut Vec::new()).unwrap(), "60000\n".len() + 600_000);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_chain_is_followed_from_the_path_and_through_a_link() {
    let (games, elsewhere) = (Scratch::new(), Scratch::new());
    for (name, source) in [("menu.bas", "10 RUN \"GAME\""), ("game.bas", "10 PRINT \"PLAYED\"")] {
        games.write(name, source);
        assert!(games.basicc(&[name, "--dialect", "extended"]).status().unwrap().success());
    }
    std::os::unix::fs::symlink(games.path("menu"), elsewhere.path("link")).unwrap();
    let mut by_name = Command::new("menu");
    by_name.env("PATH", games.path("")).current_dir(elsewhere.path(""));
    for mut command in [by_name, elsewhere.executable("link")] {
        assert_eq!(run(&mut command, "").stdout, "PLAYED\n");
    }
}

#[test]
fn a_deep_function_keeps_within_a_small_stack() {
    let scratch = Scratch::with_program(deep_function());
    let command = scratch.program(Mode::Executable, &["p.bas"]);
    for limit in ["-s 4096", "-s 1024"] {
        let ran = run_within(limit, &command);
        assert_eq!((ran.status, ran.stdout.trim()), (Some(1), "?OM ERROR IN 20"), "{ran:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_interpreter_keeps_within_a_small_address_space() {
    for source in [&deep_function(), "20 DIM A(3999,3999)"] {
        let scratch = Scratch::with_program(source);
        let ran = run_within("-v 400000", &scratch.program(Mode::Interpreter, &["p.bas"]));
        assert_eq!((ran.status, ran.stdout.trim()), (Some(1), "?OM ERROR IN 20"), "{ran:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_executable_memory_the_interpreter_is_suggested() {
    use std::os::unix::process::CommandExt;
    let scratch = Scratch::with_program("10 PRINT 7");
    let denied = |mode| {
        let mut command = scratch.program(mode, &["p.bas"]);
        // SAFETY: `prctl` is safe between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| match libc::prctl(libc::PR_SET_MDWE, 1u64, 0u64, 0u64, 0u64) {
                0 => Ok(()),
                _ => Err(std::io::Error::last_os_error()),
            })
        };
        command.output()
    };
    // Linux has been able to deny it in this way since 6.3.
    let Ok(refused) = denied(Mode::Jit) else { return };
    let said = String::from_utf8_lossy(&refused.stderr);
    assert!(refused.status.code() == Some(1) && said.contains("--interpret"), "{said}");
    assert_eq!(denied(Mode::Interpreter).unwrap().stdout, b" 7 \n");
}

/// Compiles C to a library, for `LD_PRELOAD` to put before the system's.
#[cfg(target_os = "linux")]
fn shared_library(scratch: &Scratch, source: &str) -> std::path::PathBuf {
    scratch.write("own.c", source);
    let mut compiler = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    compiler.args(["-shared", "-fPIC", "own.c", "-o", "own.so"]).current_dir(scratch.path(""));
    assert!(compiler.status().unwrap().success());
    scratch.path("own.so")
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_quota_is_a_full_disk() {
    const WRITE: &str = "#include <errno.h>\n#include <sys/syscall.h>\n#include <unistd.h>\n\
        ssize_t write(int file, const void *bytes, size_t count) { errno = EDQUOT;\n\
        return file > 2 ? -1 : syscall(SYS_write, file, bytes, count); }";
    let scratch = Scratch::with_program("10 OPEN \"O\",1,\"DATA\": PRINT #1,7: CLOSE");
    let write = shared_library(&scratch, WRITE);
    for mode in MODES {
        let mut command = scratch.program(mode, &["p.bas", "--dialect", "extended"]);
        assert_eq!(run(command.env("LD_PRELOAD", &write), "").stdout, "DISK FULL IN 10\n");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn pacing_does_not_depend_on_the_time_of_day() {
    /// A `clock_gettime` whose time of day goes back a minute whenever it is read.
    const CLOCK: &str = "#include <sys/syscall.h>\n#include <time.h>\n#include <unistd.h>\n\
        int clock_gettime(clockid_t clock, struct timespec *time) { static int reads;\n\
        int status = syscall(SYS_clock_gettime, clock, time);\n\
        if (clock == CLOCK_REALTIME) time->tv_sec -= 60 * ++reads;\nreturn status; }";
    let scratch = Scratch::with_program("10 FOR I=1 TO 3: NEXT");
    scratch.write("p.asm", "LOOP: INX H\n MOV A,H\n CPI 40H\n JNZ LOOP\n HLT\n");
    let clock = shared_library(&scratch, CLOCK);
    for arguments in [&["boot", "p.asm", "--clock", "20"][..], &["run", "p.bas", "--period-speed"]]
    {
        let mut command = scratch.basicc(arguments);
        let mut child = command.env("LD_PRELOAD", &clock).spawn().unwrap();
        super::signals::wait_until(|| child.try_wait().unwrap().is_some());
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_listing_waits_for_streams_that_do_not_block() {
    let listing: String = (1..9000).map(|line| format!("{line} REM {:.<60}\n", "")).collect();
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let scratch = Scratch::new();
    let mut command = scratch.basicc(&["list", "-"]);
    command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
    let mut child = command.spawn().unwrap();
    drop(command);
    ours.write_all(listing.as_bytes()).unwrap();
    ours.shutdown(std::net::Shutdown::Write).unwrap();
    assert!(std::io::read_to_string(ours).unwrap() == listing);
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_linker_is_the_one_that_is_named_or_else_the_one_in_cc() {
    let scratch = Scratch::with_program("10 END");
    scratch.write("link", "echo \"$1\" >program");
    let linker = |word| format!("sh {} {word}", scratch.path("link").display());
    for (options, used) in [(&[][..], "VARIABLE\n"), (&["--linker", &linker("OPTION")], "OPTION\n")]
    {
        let mut build = scratch.basicc(&["p.bas", "-o", "-"]);
        assert_eq!(run(build.args(options).env("CC", linker("VARIABLE")), "").stdout, used);
    }
}
