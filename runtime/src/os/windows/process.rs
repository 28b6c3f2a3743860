//! This process: its executable, its limits, and handing over to another.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::ptr::null;

use super::files::Handle;
use super::text::{self, terminated};
use super::{STANDARD_STREAMS, api, checked, command_line, handle, signals};
use crate::os::{Error, Mode};

pub const EXECUTABLE_ENDING: &str = ".exe";

/// The variable in which the programs of a chain inherit a handle of the first.
const FIRST_PROCESS: &[u8] = b"BASICC_FIRST_PROCESS";
/// Marks an exit status whose other bits are a handle of the process that carries on.
const HANDED_OVER: u32 = 0xE000_0000;

/// The process's arguments, its name first. Those that C's `main` gets have lost characters.
///
/// # Safety
/// None is needed here.
#[cfg(standalone)]
pub unsafe fn arguments(_: i32, _: *const *const core::ffi::c_char) -> Vec<Vec<u8>> {
    // SAFETY: the system keeps the line, which is terminated.
    let line = unsafe {
        let start = api::GetCommandLineW();
        core::slice::from_raw_parts(start, (0..).take_while(|&at| *start.add(at) != 0).count())
    };
    command_line::split(&text::bytes(line))
}

/// Runs the executable at `path` in place of this process. It returns only if that fails.
///
/// Windows cannot replace a process, and the shell waits for the one that it started. So the first
/// of a chain stays, and each later one ends after telling it which to wait for next.
pub fn replace_process(path: &[u8], arguments: &[&[u8]]) {
    let first = first_process();
    if first.is_none() {
        announce_first_process();
    }
    let Ok(next) = start(path, arguments) else { return };
    signals::leave_to_others();
    let status = match first.and_then(|first| share(next, first, false)) {
        Some(next) => HANDED_OVER | next as u32,
        None => wait_for_chain(next),
    };
    // SAFETY: the caller has finished with this process.
    unsafe { api::ExitProcess(status) }
}

/// Sets a variable of the environment, for the executable that is about to take this one's place.
pub fn bequeath(name: &[u8], value: &[u8]) -> Option<()> {
    let (name, value) = (terminated(name).ok()?, terminated(value).ok()?);
    // SAFETY: both strings are terminated.
    checked(unsafe { api::SetEnvironmentVariableW(name.as_ptr(), value.as_ptr()) }).ok()
}

/// Does nothing: here a file never takes the place of a standard stream that is closed.
pub fn occupy_standard_streams() {}

/// How many bytes of address space the process may have.
pub fn address_space() -> usize {
    usize::MAX
}

/// Where the running executable really is, however it was found.
pub fn own_path() -> Option<Vec<u8>> {
    // SAFETY: the room is that of the buffer.
    let path = text::fetch(|path, room| unsafe { api::GetModuleFileNameW(0, path, room) })?;
    let file = Handle::open(&path, Mode::Read).ok()?;
    // SAFETY: as above.
    let resolved = text::fetch(|path, room| unsafe {
        api::GetFinalPathNameByHandleW(handle(file.descriptor), path, room, 0)
    });
    // With its prefix, a path could not be continued with `/`.
    let resolved = resolved.as_ref().and_then(|path| path.strip_prefix(br"\\?\"));
    Some(resolved.filter(|path| path.get(1) == Some(&b':')).map_or(path, Into::into))
}

/// The lowest address to which this thread's stack can grow.
pub fn stack_floor() -> Option<usize> {
    let mut floor = 0;
    // SAFETY: both pointers are to whole numbers.
    unsafe { api::GetCurrentThreadStackLimits(&mut floor, &mut 0) };
    Some(floor)
}

fn start(path: &[u8], arguments: &[&[u8]]) -> Result<api::Handle, Error> {
    let line = command_line::join([path].into_iter().chain(arguments.iter().copied()));
    let (path, mut line) = (terminated(path)?, terminated(&line)?);
    let startup = api::Startup {
        size: size_of::<api::Startup>() as u32,
        flags: api::STARTF_USESTDHANDLES,
        streams: STANDARD_STREAMS.map(handle),
        ..Default::default()
    };
    let (path, line, none) = (path.as_ptr(), line.as_mut_ptr(), null());
    let mut started = api::Started::default();
    // SAFETY: both strings are terminated, both structures whole, and the rest may be null.
    checked(unsafe {
        api::CreateProcessW(path, line, none, none, 1, 0, none, none, &startup, &mut started)
    })?;
    Ok(started.process)
}

fn wait_for_chain(mut process: api::Handle) -> u32 {
    loop {
        let mut status = 1;
        // SAFETY: the handle is this process's own, and is not used again.
        unsafe {
            api::WaitForSingleObject(process, api::INFINITE);
            api::GetExitCodeProcess(process, &mut status);
            api::CloseHandle(process);
        }
        if status & 0xF000_0000 != HANDED_OVER {
            return status;
        }
        process = (status & !HANDED_OVER) as api::Handle;
    }
}

fn first_process() -> Option<api::Handle> {
    let name = terminated(FIRST_PROCESS).ok()?;
    // SAFETY: the name is terminated, and the room is that of the buffer.
    let value = text::fetch(|value, room| unsafe {
        api::GetEnvironmentVariableW(name.as_ptr(), value, room)
    });
    str::from_utf8(&value?).ok()?.parse().ok()
}

fn announce_first_process() -> Option<()> {
    let itself = share(api::NO_HANDLE, api::NO_HANDLE, true)?.to_string();
    bequeath(FIRST_PROCESS, itself.as_bytes())
}

/// A copy of `handle` that the process `receiver` owns.
fn share(handle: api::Handle, receiver: api::Handle, is_inherited: bool) -> Option<api::Handle> {
    let (itself, options, mut copy) = (api::NO_HANDLE, api::DUPLICATE_SAME_ACCESS, 0);
    // SAFETY: the pointer is to a whole handle, and the call fails for numbers that are not handles.
    let status = unsafe {
        api::DuplicateHandle(itself, handle, receiver, &mut copy, 0, is_inherited.into(), options)
    };
    checked(status).ok().map(|()| copy)
}
