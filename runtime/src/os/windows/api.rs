//! The declarations of kernel32.dll, for 64-bit Windows.

use core::ffi::c_void;

use crate::os::declare::{constants, functions, laid_out_as};

#[cfg(test)]
mod published {
    pub use windows_sys::Win32::Foundation::*;
    pub use windows_sys::Win32::Storage::FileSystem::*;
    pub use windows_sys::Win32::System::Diagnostics::Debug::*;
    pub use windows_sys::Win32::System::{
        Console::*, Environment::*, LibraryLoader::*, Performance::*, Pipes::*,
        SystemInformation::*, Threading::*,
    };
    pub use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
}

pub type Handle = isize;
pub type Bool = i32;
type Unused = *const c_void;

/// What a failed call returns for a handle, and also the handle of the calling process.
pub const NO_HANDLE: Handle = -1;

constants! {
    CREATE_ALWAYS: u32 = 2;
    CREATE_NEW: u32 = 1;
    CTRL_C_EVENT: u32 = 0;
    DUPLICATE_SAME_ACCESS: u32 = 2;
    ENABLE_ECHO_INPUT: u32 = 4;
    ENABLE_LINE_INPUT: u32 = 2;
    ENABLE_VIRTUAL_TERMINAL_PROCESSING: u32 = 4;
    ERROR_ALREADY_EXISTS: i32 = 183;
    ERROR_BROKEN_PIPE: i32 = 109;
    ERROR_DISK_FULL: i32 = 112;
    ERROR_DISK_QUOTA_EXCEEDED: i32 = 1295;
    ERROR_FILE_EXISTS: i32 = 80;
    ERROR_FILE_NOT_FOUND: i32 = 2;
    ERROR_FILE_TOO_LARGE: i32 = 223;
    ERROR_HANDLE_DISK_FULL: i32 = 39;
    ERROR_INVALID_PARAMETER: i32 = 87;
    ERROR_NO_DATA: i32 = 232;
    ERROR_OPERATION_ABORTED: i32 = 995;
    ERROR_PATH_NOT_FOUND: i32 = 3;
    ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    FILE_ATTRIBUTE_DIRECTORY: u32 = 0x10;
    FILE_ATTRIBUTE_READONLY: u32 = 1;
    FILE_ATTRIBUTE_REPARSE_POINT: u32 = 0x400;
    FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x200_0000;
    FILE_GENERIC_READ: u32 = 0x12_0089;
    FILE_GENERIC_WRITE: u32 = 0x12_0116;
    FILE_SHARE_DELETE: u32 = 4;
    FILE_SHARE_READ: u32 = 1;
    FILE_SHARE_WRITE: u32 = 2;
    FILE_TYPE_DISK: u32 = 1;
    FILE_WRITE_DATA: u32 = 2;
    FORMAT_MESSAGE_FROM_SYSTEM: u32 = 0x1000;
    FORMAT_MESSAGE_IGNORE_INSERTS: u32 = 0x200;
    INFINITE: u32 = u32::MAX;
    KEY_EVENT: u16 = 1;
    MOVEFILE_REPLACE_EXISTING: u32 = 1;
    OPEN_ALWAYS: u32 = 4;
    OPEN_EXISTING: u32 = 3;
    STARTF_USESTDHANDLES: u32 = 0x100;
    STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    STD_ERROR_HANDLE: i32 = -12;
    STD_INPUT_HANDLE: i32 = -10;
    STD_OUTPUT_HANDLE: i32 = -11;
    VK_DELETE: u16 = 46;
    VK_DOWN: u16 = 40;
    VK_END: u16 = 35;
    VK_F1: u16 = 112;
    VK_F8: u16 = 119;
    VK_HOME: u16 = 36;
    VK_LEFT: u16 = 37;
    VK_RIGHT: u16 = 39;
    VK_UP: u16 = 38;
}

#[repr(C)]
#[derive(Default)]
pub struct InputRecord {
    pub kind: u16,
    pub is_down: Bool,
    repeats: u16,
    pub key: u16,
    scan_code: u16,
    pub character: u16,
    modifiers: u32,
}
laid_out_as!(
    InputRecord,
    INPUT_RECORD {
        kind: EventType,
        is_down: Event.KeyEvent.bKeyDown,
        key: Event.KeyEvent.wVirtualKeyCode,
        character: Event.KeyEvent.uChar,
    }
);

#[repr(C)]
pub struct FolderEntry {
    pub attributes: u32,
    times_and_size: [u32; 8],
    pub reparse_tag: u32,
    reserved: u32,
    pub name: [u16; 274],
}
laid_out_as!(
    FolderEntry,
    WIN32_FIND_DATAW { attributes: dwFileAttributes, reparse_tag: dwReserved0, name: cFileName }
);

impl FolderEntry {
    pub const EMPTY: Self =
        Self { attributes: 0, times_and_size: [0; 8], reparse_tag: 0, reserved: 0, name: [0; 274] };
}

#[repr(C)]
#[derive(Default)]
pub struct FileInformation {
    pub attributes: u32,
    times: [u32; 6],
    pub volume: u32,
    size_and_links: [u32; 3],
    pub index: [u32; 2],
}
laid_out_as!(
    FileInformation,
    BY_HANDLE_FILE_INFORMATION {
        attributes: dwFileAttributes,
        volume: dwVolumeSerialNumber,
        index: nFileIndexHigh,
    }
);

#[repr(C)]
#[derive(Default)]
pub struct Startup {
    pub size: u32,
    pub window: [u32; 14],
    pub flags: u32,
    pub reserved: [usize; 2],
    pub streams: [Handle; 3],
}
laid_out_as!(Startup, STARTUPINFOW { size: cb, flags: dwFlags, streams: hStdInput });

#[repr(C)]
#[derive(Default)]
pub struct Started {
    pub process: Handle,
    pub thread: Handle,
    numbers: [u32; 2],
}
laid_out_as!(Started, PROCESS_INFORMATION { process: hProcess, thread: hThread });

functions! {
    fn CloseHandle(handle: Handle) -> Bool;
    fn CreateDirectoryW(path: *const u16, security: Unused) -> Bool;
    fn CreateFileW(
        path: *const u16,
        access: u32,
        sharing: u32,
        security: Unused,
        creation: u32,
        flags: u32,
        template: Handle,
    ) -> Handle;
    fn CreateProcessW(
        path: *const u16,
        command_line: *mut u16,
        process_security: Unused,
        thread_security: Unused,
        inherits_handles: Bool,
        flags: u32,
        environment: Unused,
        folder: Unused,
        startup: *const Startup,
        started: *mut Started,
    ) -> Bool;
    fn CreateThread(
        security: Unused,
        stack_size: usize,
        start: extern "system" fn(usize) -> u32,
        argument: usize,
        flags: u32,
        number: Unused,
    ) -> Handle;
    fn DeleteFileW(path: *const u16) -> Bool;
    fn DuplicateHandle(
        owner: Handle,
        handle: Handle,
        receiver: Handle,
        copy: *mut Handle,
        access: u32,
        is_inherited: Bool,
        options: u32,
    ) -> Bool;
    fn ExitProcess(status: u32) -> !;
    fn FindClose(search: Handle) -> Bool;
    fn FindFirstFileW(pattern: *const u16, entry: *mut FolderEntry) -> Handle;
    fn FindNextFileW(search: Handle, entry: *mut FolderEntry) -> Bool;
    fn FormatMessageW(
        flags: u32,
        source: Unused,
        number: u32,
        language: u32,
        text: *mut u16,
        size: u32,
        inserts: Unused,
    ) -> u32;
    fn GetCommandLineW() -> *const u16;
    fn GetConsoleMode(console: Handle, mode: *mut u32) -> Bool;
    fn GetCurrentThreadStackLimits(low: *mut usize, high: *mut usize);
    fn GetEnvironmentVariableW(name: *const u16, value: *mut u16, size: u32) -> u32;
    fn GetExitCodeProcess(process: Handle, status: *mut u32) -> Bool;
    fn GetFileInformationByHandle(file: Handle, information: *mut FileInformation) -> Bool;
    fn GetFileType(file: Handle) -> u32;
    fn GetFinalPathNameByHandleW(file: Handle, path: *mut u16, size: u32, flags: u32) -> u32;
    fn GetLastError() -> u32;
    fn GetModuleFileNameW(module: Handle, path: *mut u16, size: u32) -> u32;
    fn GetStdHandle(stream: i32) -> Handle;
    fn GetSystemTimeAsFileTime(time: *mut u64);
    fn MoveFileExW(from: *const u16, to: *const u16, flags: u32) -> Bool;
    fn PeekConsoleInputW(console: Handle, first: *mut InputRecord, room: u32, count: *mut u32) -> Bool;
    fn PeekNamedPipe(
        pipe: Handle,
        bytes: Unused,
        room: u32,
        count: Unused,
        waiting: *mut u32,
        left: Unused,
    ) -> Bool;
    fn QueryPerformanceCounter(ticks: *mut u64) -> Bool;
    fn QueryPerformanceFrequency(ticks: *mut u64) -> Bool;
    fn ReadConsoleInputW(console: Handle, first: *mut InputRecord, room: u32, count: *mut u32) -> Bool;
    fn ReadConsoleW(console: Handle, text: *mut u16, room: u32, count: *mut u32, how: Unused) -> Bool;
    fn ReadFile(file: Handle, bytes: *mut u8, room: u32, count: *mut u32, how: Unused) -> Bool;
    fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> Bool, adds: Bool) -> Bool;
    fn SetConsoleMode(console: Handle, mode: u32) -> Bool;
    fn SetEndOfFile(file: Handle) -> Bool;
    fn SetEnvironmentVariableW(name: *const u16, value: *const u16) -> Bool;
    fn SetFilePointerEx(file: Handle, offset: u64, position: *mut u64, origin: u32) -> Bool;
    fn SetStdHandle(stream: i32, handle: Handle) -> Bool;
    fn Sleep(milliseconds: u32);
    fn WaitForSingleObject(handle: Handle, milliseconds: u32) -> u32;
    fn WriteConsoleW(console: Handle, text: *const u16, size: u32, count: *mut u32, how: Unused) -> Bool;
    fn WriteFile(file: Handle, bytes: *const u8, size: u32, count: *mut u32, how: Unused) -> Bool;
}
