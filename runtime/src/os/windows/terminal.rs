//! The console. Its text is UTF-16, so that its code page does not matter.

use alloc::string::String;
use alloc::vec::Vec;
use core::ptr::null;
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};

use super::files::Handle;
use super::{NANOSECONDS_PER_MILLISECOND, api, checked, handle, sleep, steady_time, text};
use crate::os::{Descriptor, Error, Mode, terminal};

/// The input's mode at the start.
static FOUND: AtomicU32 = AtomicU32::new(0);
/// Whether the console still holds the rest of a line that has been entered.
static IS_WITHIN_LINE: AtomicBool = AtomicBool::new(false);
/// The first bytes of a character whose others are still to be written, padded with zeros.
static UNFINISHED: AtomicU32 = AtomicU32::new(0);

/// The most bytes that one key gives.
const LONGEST_KEY: usize = 4;

pub fn is_terminal(descriptor: Descriptor) -> bool {
    mode(descriptor).is_some()
}

/// Makes the user's terminal standard input, if there is one.
pub fn read_from_terminal() {
    if let Ok(console) = Handle::open(b"CONIN$", Mode::Update) {
        // SAFETY: the handle is never closed.
        unsafe { api::SetStdHandle(api::STD_INPUT_HANDLE, handle(console.descriptor)) };
        core::mem::forget(console);
    }
}

pub fn is_ours() -> bool {
    true
}

pub fn remember_settings() -> bool {
    // This stays on afterwards: it harms no other program, and every shell sets its own mode.
    if let Some(mode) = mode(Descriptor::OUTPUT) {
        set_mode(Descriptor::OUTPUT, mode | api::ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
    mode(Descriptor::INPUT).inspect(|&mode| FOUND.store(mode, SeqCst)).is_some()
}

pub fn set_for_keys() {
    let editing = api::ENABLE_LINE_INPUT | api::ENABLE_ECHO_INPUT;
    set_mode(Descriptor::INPUT, FOUND.load(SeqCst) & !editing);
}

pub fn set_as_found() {
    set_mode(Descriptor::INPUT, FOUND.load(SeqCst));
}

/// For lines it is true from the first key: the console echoes only while it is being read.
pub fn has_input(milliseconds: u32) -> bool {
    let is_console = is_terminal(Descriptor::INPUT);
    let deadline = steady_time() + u64::from(milliseconds) * NANOSECONDS_PER_MILLISECOND;
    loop {
        let is_ready = match is_console {
            true => IS_WITHIN_LINE.load(SeqCst) || next_key().is_some(),
            false => !is_empty_pipe(),
        };
        if is_ready || steady_time() >= deadline {
            return is_ready;
        }
        if is_console {
            // SAFETY: the call takes no pointer.
            unsafe { api::WaitForSingleObject(handle(Descriptor::INPUT), milliseconds) };
        } else {
            sleep(NANOSECONDS_PER_MILLISECOND);
        }
    }
}

/// Reads the console, as UTF-8. `bytes` must have room for any one key.
pub fn read(bytes: &mut [u8]) -> Result<usize, Error> {
    let room = Some(bytes.len() / LONGEST_KEY).filter(|&room| room > 0).ok_or(Error::INVALID)?;
    let wants_keys = terminal::reads_keys() && !IS_WITHIN_LINE.load(SeqCst);
    let typed = text::bytes(&if wants_keys { read_keys(room) } else { read_line(room)? });
    bytes[..typed.len()].copy_from_slice(&typed);
    Ok(typed.len())
}

/// Writes some of `bytes`, which are UTF-8, and returns how many.
pub fn write(console: api::Handle, bytes: &[u8]) -> Result<usize, Error> {
    let bytes = &bytes[..bytes.len().min(4096)];
    let mut whole = UNFINISHED.load(SeqCst).to_le_bytes().to_vec();
    whole.retain(|&byte| byte != 0);
    whole.extend(bytes);
    let tail = whole.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_unfinished = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
    let (shown, kept) = whole.split_at(whole.len() - if is_unfinished { tail.len() } else { 0 });
    UNFINISHED.store(kept.iter().rfold(0, |rest, &byte| rest << 8 | u32::from(byte)), SeqCst);
    let units: Vec<_> = String::from_utf8_lossy(shown).encode_utf16().collect();
    // SAFETY: the pointer and size are those of one slice, and the last pointer may be null.
    checked(unsafe {
        api::WriteConsoleW(console, units.as_ptr(), units.len() as u32, &mut 0, null())
    })?;
    Ok(bytes.len())
}

fn read_keys(most: usize) -> Vec<u16> {
    while !has_input(1000) {}
    let keys = core::iter::from_fn(|| next_key().inspect(|_| discard_event()));
    keys.take(most).flatten().collect()
}

fn read_line(room: usize) -> Result<Vec<u16>, Error> {
    const ENDS_OF_INPUT: [u16; 2] = [b'Z' as u16 & 0x1F, b'D' as u16 & 0x1F];
    let (input, mut units, mut count) = (handle(Descriptor::INPUT), alloc::vec![0; room], 0);
    // SAFETY: the room is that of the buffer, and the last pointer may be null.
    checked(unsafe {
        api::ReadConsoleW(input, units.as_mut_ptr(), room as u32, &mut count, null())
    })?;
    units.truncate(count as usize);
    let &last = units.last().ok_or(Error::INTERRUPTED)?;
    let was_within_line = IS_WITHIN_LINE.swap(units.len() == room && last != b'\n'.into(), SeqCst);
    Ok(if !was_within_line && ENDS_OF_INPUT.contains(&units[0]) { Vec::new() } else { units })
}

/// What the next key gives, which stays to be read. Other events before it are discarded.
fn next_key() -> Option<Vec<u16>> {
    const FUNCTION_KEYS: [&str; 8] =
        ["\x1BOP", "\x1BOQ", "\x1BOR", "\x1BOS", "\x1B[15~", "\x1B[17~", "\x1B[18~", "\x1B[19~"];
    loop {
        let (mut event, mut count) = (api::InputRecord::default(), 0);
        // SAFETY: there is room for the one event asked for.
        unsafe { api::PeekConsoleInputW(handle(Descriptor::INPUT), &mut event, 1, &mut count) };
        if count == 0 {
            return None;
        }
        let sequence = match event.key {
            _ if event.kind != api::KEY_EVENT || event.is_down == 0 => None,
            _ if event.character != 0 => return Some([event.character].into()),
            api::VK_UP => Some("\x1B[A"),
            api::VK_DOWN => Some("\x1B[B"),
            api::VK_RIGHT => Some("\x1B[C"),
            api::VK_LEFT => Some("\x1B[D"),
            api::VK_END => Some("\x1B[F"),
            api::VK_HOME => Some("\x1B[H"),
            api::VK_DELETE => Some("\x1B[3~"),
            key @ api::VK_F1..=api::VK_F8 => Some(FUNCTION_KEYS[usize::from(key - api::VK_F1)]),
            _ => None,
        };
        match sequence {
            Some(sequence) => return Some(sequence.encode_utf16().collect()),
            None => discard_event(),
        }
    }
}

fn discard_event() {
    let mut event = api::InputRecord::default();
    // SAFETY: there is room for the one event asked for.
    unsafe { api::ReadConsoleInputW(handle(Descriptor::INPUT), &mut event, 1, &mut 0) };
}

/// A file, or a pipe that has been closed, fails the call: reading either returns at once.
fn is_empty_pipe() -> bool {
    let (input, mut waiting) = (handle(Descriptor::INPUT), 0);
    // SAFETY: one pointer is to a whole number, and the others may be null.
    unsafe {
        api::PeekNamedPipe(input, null(), 0, null(), &mut waiting, null()) != 0 && waiting == 0
    }
}

fn mode(descriptor: Descriptor) -> Option<u32> {
    let mut mode = 0;
    // SAFETY: the pointer is to a whole number.
    (unsafe { api::GetConsoleMode(handle(descriptor), &mut mode) } != 0).then_some(mode)
}

fn set_mode(descriptor: Descriptor, mode: u32) {
    // SAFETY: the call takes no pointer.
    unsafe { api::SetConsoleMode(handle(descriptor), mode) };
}
