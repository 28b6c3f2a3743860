//! Runs a command and says what it cost.

use std::io::Write;
use std::process::{Command, Stdio};

/// What a command and the commands that it started used.
#[derive(Clone, Copy)]
pub struct Cost {
    /// Processor time, the system's included.
    pub seconds: f64,
    /// The most memory at one time.
    pub kibibytes: f64,
}

pub fn cost(command: &mut Command, input: &str) -> Cost {
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    #[expect(clippy::zombie_processes, reason = "`wait4` waits for it")]
    let mut child = command.spawn().expect("the command starts");
    child.stdin.take().expect("it is piped").write_all(input.as_bytes()).expect("it reads");
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are to live variables.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    assert_eq!(status, 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Cost {
        seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        kibibytes: usage.ru_maxrss as f64,
    }
}

/// The middle of five measurements.
pub fn median(measure: impl FnMut() -> f64) -> f64 {
    let mut all: Vec<_> = std::iter::repeat_with(measure).take(5).collect();
    all.sort_by(f64::total_cmp);
    all[2]
}
