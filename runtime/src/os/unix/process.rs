//! This process: its executable, its limits, and becoming another.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::{CStr, c_int};

use super::c;
use super::files::Handle;
use crate::os::{Descriptor, Mode};

pub const EXECUTABLE_ENDING: &str = "";

/// The process's arguments, its name first.
///
/// # Safety
/// The parameters must be those of C's `main`.
#[cfg(standalone)]
pub unsafe fn arguments(count: c_int, list: *const *const core::ffi::c_char) -> Vec<Vec<u8>> {
    // SAFETY: the caller's promise.
    let argument = |index| unsafe { CStr::from_ptr(*list.add(index)) }.to_bytes().to_vec();
    (0..count as usize).map(argument).collect()
}

/// Runs the executable at `path` in place of this process. It returns only if that fails.
pub fn replace_process(path: &[u8], arguments: &[&[u8]]) {
    let words = [path].into_iter().chain(arguments.iter().copied());
    let Ok(words) = words.map(CString::new).collect::<Result<Vec<_>, _>>() else { return };
    let pointers: Vec<_> =
        words.iter().map(|word| word.as_ptr()).chain([core::ptr::null()]).collect();
    // SAFETY: each word is terminated, and so is the list of them.
    unsafe { c::execv(pointers[0], pointers.as_ptr()) };
}

/// Sets a variable of the environment, for the executable that is about to take this one's place.
pub fn bequeath(name: &[u8], value: &[u8]) -> Option<()> {
    let (name, value) = (CString::new(name).ok()?, CString::new(value).ok()?);
    // SAFETY: both strings are terminated, and only an executable hands over, which has one thread.
    (unsafe { c::setenv(name.as_ptr(), value.as_ptr(), 1) } == 0).then_some(())
}

/// Opens `/dev/null` as each standard stream that is closed, as Rust's own start-up does. The
/// program's first file would otherwise get that number, and the terminal's text with it.
pub fn occupy_standard_streams() {
    while let Ok(null) = Handle::open(b"/dev/null", Mode::Update)
        && null.descriptor.0 <= Descriptor::ERROR.0
    {
        core::mem::forget(null);
    }
}

/// How many bytes of address space the process may have.
pub fn address_space() -> usize {
    limit(c::RLIMIT_AS)
}

/// Where the running executable really is, however it was found.
pub fn own_path() -> Option<Vec<u8>> {
    let (name, mut resolved) = (own_name()?, [0; c::PATH_MAX]);
    // SAFETY: the name is terminated, and there is room for any path, which is terminated too.
    unsafe {
        let path = c::realpath(name.as_ptr(), resolved.as_mut_ptr());
        (!path.is_null()).then(|| CStr::from_ptr(path).to_bytes().to_vec())
    }
}

#[cfg(not(target_vendor = "apple"))]
fn own_name() -> Option<CString> {
    Some(c"/proc/self/exe".into())
}

#[cfg(target_vendor = "apple")]
fn own_name() -> Option<CString> {
    let mut name = [0; c::PATH_MAX];
    // SAFETY: the size is that of the buffer.
    let status = unsafe { c::_NSGetExecutablePath(name.as_mut_ptr(), &mut (name.len() as u32)) };
    CStr::from_bytes_until_nul(&name).ok().filter(|_| status == 0).map(Into::into)
}

/// The lowest address to which this thread's stack can grow.
#[cfg(not(target_vendor = "apple"))]
pub fn stack_floor() -> Option<usize> {
    // An executable has one thread, for which the general way is slow and needs `/proc`.
    if cfg!(standalone) {
        // SAFETY: any kind may be asked for. This one is a name at the very top of the stack.
        let top = unsafe { c::getauxval(c::AT_EXECFN) } + c::PATH_MAX;
        return top.checked_sub(limit(c::RLIMIT_STACK));
    }
    let (mut attributes, mut floor) = (c::Bits::default(), 0);
    // SAFETY: the attributes are used only once they have been filled in.
    unsafe {
        (c::pthread_getattr_np(c::pthread_self(), &mut attributes) == 0).then(|| {
            c::pthread_attr_getstack(&attributes, &mut floor, &mut 0);
            c::pthread_attr_destroy(&mut attributes);
            floor
        })
    }
}

/// The lowest address to which this thread's stack can grow.
#[cfg(target_vendor = "apple")]
pub fn stack_floor() -> Option<usize> {
    // SAFETY: the thread is this one.
    unsafe {
        let thread = c::pthread_self();
        c::pthread_get_stackaddr_np(thread).checked_sub(c::pthread_get_stacksize_np(thread))
    }
}

fn limit(resource: c_int) -> usize {
    let mut limit = c::Limit::default();
    // SAFETY: the pointer is to a whole `rlimit`.
    if unsafe { c::getrlimit(resource, &mut limit) } == 0 { limit.current } else { usize::MAX }
}
