//! A command on a pseudo-terminal, as a person would run it.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::ptr::null_mut;
use std::time::{Duration, Instant};

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";

/// How long to wait before calling a command hung.
const PATIENCE: Duration = Duration::from_secs(60);

/// A running command, which dropping kills.
pub struct Terminal {
    child: Child,
    /// Our end: the keyboard and the screen.
    controller: File,
    /// The command's end, kept open so that its settings outlast the command.
    device: OwnedFd,
    /// What has been shown and not yet expected, without carriage returns.
    unread: Vec<u8>,
}

impl Terminal {
    /// Starts `command` with a new terminal as its three streams and its controlling terminal.
    pub fn spawn(command: &mut Command) -> Self {
        let (mut controller, mut device) = (0, 0);
        let mut size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are valid or may be null, and both descriptors are new.
        let (controller, device) = unsafe {
            let status =
                libc::openpty(&mut controller, &mut device, null_mut(), null_mut(), &raw mut size);
            assert_eq!(status, 0);
            (File::from_raw_fd(controller), OwnedFd::from_raw_fd(device))
        };
        let stream = || device.try_clone().unwrap();
        command.stdin(stream()).stdout(stream()).stderr(stream()).env("TERM", "xterm");
        // SAFETY: these calls are safe between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                super::signals::restore_defaults();
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        Self { child: command.spawn().unwrap(), controller, device, unread: Vec::new() }
    }

    /// Types keys. Enter is `\r`.
    pub fn press(&mut self, keys: &str) {
        self.controller.write_all(keys.as_bytes()).unwrap();
    }

    /// Waits until `text` is shown, and returns what came between the last expected text and it.
    pub fn expect(&mut self, text: &str) -> String {
        let start = self.wait_for(text, |terminal| {
            terminal.unread.windows(text.len()).position(|window| window == text.as_bytes())
        });
        let shown: Vec<_> = self.unread.drain(..start + text.len()).take(start).collect();
        String::from_utf8_lossy(&shown).into_owned()
    }

    /// Waits for the command to end, and returns its exit status as a shell shows it.
    pub fn wait(&mut self) -> Option<i32> {
        let ending = self.ending();
        ending.code().or(ending.signal().map(|signal| 128 + signal))
    }

    /// Waits for the command to end, and returns how it did.
    pub fn ending(&mut self) -> ExitStatus {
        self.wait_for("the command's end", |terminal| terminal.child.try_wait().unwrap())
    }

    /// Sends the command a signal.
    pub fn signal(&self, signal: i32) {
        // SAFETY: the process is our child, and the caller has not yet waited for it.
        unsafe { libc::kill(self.child.id() as _, signal) };
    }

    /// Waits until the command is reading single keys.
    pub fn wait_for_key_mode(&mut self) {
        self.wait_for("key mode", |terminal| (!terminal.is_in_line_mode()).then_some(()));
    }

    /// Whether the terminal echoes and edits lines, as it did at the start.
    pub fn is_in_line_mode(&self) -> bool {
        // SAFETY: zeros are a valid `termios`, and the descriptor is open.
        let settings = unsafe {
            let mut settings = std::mem::zeroed();
            assert_eq!(libc::tcgetattr(self.device.as_raw_fd(), &mut settings), 0);
            settings
        };
        settings.c_lflag & (libc::ICANON | libc::ECHO) == libc::ICANON | libc::ECHO
    }

    fn wait_for<T>(&mut self, what: &str, mut outcome: impl FnMut(&mut Self) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(outcome) = outcome(self) {
                return outcome;
            }
            let shown = String::from_utf8_lossy(&self.unread);
            assert!(start.elapsed() < PATIENCE, "no {what:?} after {shown:?}");
            self.read_screen();
        }
    }

    fn read_screen(&mut self) {
        let fd = self.controller.as_raw_fd();
        let mut request = libc::pollfd { fd, events: libc::POLLIN, revents: 0 };
        // SAFETY: one request is passed, and the count says so.
        if unsafe { libc::poll(&mut request, 1, 10) } > 0 {
            let mut block = [0; 4096];
            let count = self.controller.read(&mut block).unwrap();
            self.unread.extend(block[..count].iter().filter(|&&byte| byte != b'\r'));
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
