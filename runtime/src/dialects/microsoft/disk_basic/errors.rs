//! The errors of the disk BASICs, and the state behind ON ERROR.

use crate::{Error, Part, Runtime, Stop, routines};

routines! {
    /// ON ERROR GOTO: chooses the handler at a line.
    pub ARM = on_error(handler: i32) -> ();
    /// ON ERROR GOTO 0. Inside a handler, it lets the error stop the program after all.
    pub DISARM = on_error_stop() -> ();
    /// Forgets the handler, and that one is running, as CLEAR and RUN do.
    pub RESET = on_error_reset() -> ();
    /// The line of the chosen handler.
    pub HANDLER = error_handler() -> i32;
    /// Leaves the handler.
    pub RESUME = resume() -> ();
    /// Checks that the program does not run off its end inside a handler.
    pub RUN_OFF = check_resumed() -> ();
    /// ERROR.
    pub RAISE = raise(code: u8) -> ();
    /// ERR.
    pub ERR = error_code() -> u8;
    /// ERL.
    pub ERL = error_line() -> u16;
}

const NO_RESUME: Error = Error(19);
const RESUME_WITHOUT_ERROR: Error = Error(20);
pub(crate) const FIELD_OVERFLOW: Error = Error(50);
pub(crate) const BAD_FILE_NUMBER: Error = Error(52);
pub(crate) const FILE_NOT_FOUND: Error = Error(53);
pub(crate) const BAD_FILE_MODE: Error = Error(54);
pub(crate) const FILE_ALREADY_OPEN: Error = Error(55);
pub(crate) const DISK_FAULT: Error = Error(57);
pub(crate) const FILE_ALREADY_EXISTS: Error = Error(58);
pub(crate) const NOT_A_FIELD: Error = Error(59);
pub(crate) const DISK_FULL: Error = Error(61);
pub(crate) const INPUT_PAST_END: Error = Error(62);
pub(crate) const BAD_RECORD_NUMBER: Error = Error(63);
pub(crate) const BAD_FILE_NAME: Error = Error(64);

/// What an error means in plain words.
pub(crate) fn meaning(error: Error) -> &'static str {
    match error {
        NO_RESUME => "the error handler ran off the end of the program without a RESUME",
        RESUME_WITHOUT_ERROR => "this RESUME is outside an error handler",
        BAD_FILE_NUMBER => "no file is open under that number, or it is not from 1 to 15",
        FILE_NOT_FOUND => "there is no such file in the disk's folder",
        BAD_FILE_MODE => "the file is not open in the mode that this needs: I, O or R",
        FILE_ALREADY_OPEN => "the file is open, or its number is in use",
        DISK_FAULT => "the disk's folder or a file in it cannot be used",
        FILE_ALREADY_EXISTS => "a file has that name already",
        DISK_FULL => "the disk is full",
        INPUT_PAST_END => "the file has nothing more to read",
        _ => crate::dialects::microsoft::errors::meaning(error)
            .unwrap_or("the program raised this error, and did not handle it"),
    }
}

/// Says whether a handler takes an error. None does while one is running.
pub(crate) fn trap(runtime: &mut Runtime, error: Error) -> bool {
    let trap = runtime.parts.get::<Trap>();
    let is_taken = trap.handler.is_some() && !trap.is_handling;
    if is_taken {
        note(runtime, error, true);
        runtime.remark.clear();
    }
    is_taken
}

/// Whether ON ERROR has chosen a handler.
pub(crate) fn has_handler(runtime: &mut Runtime) -> bool {
    runtime.parts.get::<Trap>().handler.is_some()
}

/// Records an error for ERR and ERL, which the prompt can ask for even if no handler took it.
pub(crate) fn note(runtime: &mut Runtime, error: Error, is_handling: bool) {
    let (position, line) = (runtime.position, runtime.line().map_or(0, |line| line.number as u16));
    let trap = runtime.parts.get::<Trap>();
    *trap = Trap { is_handling, code: error.0, line, position, ..*trap };
}

#[derive(Default)]
struct Trap {
    handler: Option<i32>,
    is_handling: bool,
    code: u8,
    line: u16,
    /// Where in the listing the last error was.
    position: u32,
}

impl Part for Trap {}

fn on_error(runtime: &mut Runtime, handler: i32) {
    runtime.parts.get::<Trap>().handler = Some(handler);
}

fn on_error_stop(runtime: &mut Runtime) -> Result<(), Error> {
    let trap = runtime.parts.get::<Trap>();
    trap.handler = None;
    if core::mem::take(&mut trap.is_handling) {
        runtime.position = trap.position;
        return Err(Error(trap.code));
    }
    Ok(())
}

fn on_error_reset(runtime: &mut Runtime) {
    let trap = runtime.parts.get::<Trap>();
    (trap.handler, trap.is_handling) = (None, false);
}

fn error_handler(runtime: &mut Runtime) -> i32 {
    runtime.parts.get::<Trap>().handler.unwrap_or(-1)
}

fn resume(runtime: &mut Runtime) -> Result<(), Error> {
    let trap = runtime.parts.get::<Trap>();
    if !core::mem::take(&mut trap.is_handling) {
        return Err(RESUME_WITHOUT_ERROR);
    }
    trap.code = 0;
    Ok(())
}

fn check_resumed(runtime: &mut Runtime) -> Result<(), Error> {
    if runtime.parts.get::<Trap>().is_handling { Err(NO_RESUME) } else { Ok(()) }
}

fn raise(_: &mut Runtime, code: u8) -> Result<(), Stop> {
    Err(Error(code).into())
}

fn error_code(runtime: &mut Runtime) -> u8 {
    runtime.parts.get::<Trap>().code
}

fn error_line(runtime: &mut Runtime) -> u16 {
    runtime.parts.get::<Trap>().line
}
