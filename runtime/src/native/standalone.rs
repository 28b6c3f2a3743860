//! What the runtime needs when it is linked into an executable, without Rust's standard library.

use super::{Compiled, Entry};
use crate::console::INTERRUPTED_STATUS;
use crate::run::start;
use crate::{Dialect, Image, os};
use alloc::vec::Vec;
use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_char, c_int};

unsafe extern "C" {
    safe fn abort() -> !;
    fn calloc(count: usize, size: usize) -> *mut u8;
    fn free(block: *mut u8);
    fn malloc(size: usize) -> *mut u8;
    fn realloc(block: *mut u8, size: usize) -> *mut u8;
}

/// See [`super::MAIN_SYMBOL`].
#[unsafe(no_mangle)]
unsafe extern "C" fn basicc_main(
    count: c_int,
    arguments: *const *const c_char,
    dialect: &'static Dialect,
    image: *const u8,
    image_length: usize,
    entry: Entry,
    memory_size: usize,
) -> c_int {
    // This comes first, because the rest of the runtime uses what it checks for.
    if let Some(shortcoming) = os::processor::shortcoming() {
        ["error: ", shortcoming, "\n"].into_iter().for_each(os::report);
        return start::FAILURE.into();
    }
    os::occupy_standard_streams();
    // SAFETY: the C library made the arguments, and the compiler everything else.
    let status = unsafe {
        let image = core::slice::from_raw_parts(image, image_length);
        run(&os::arguments(count, arguments), dialect, image, Compiled { entry, memory_size })
    };
    if status == INTERRUPTED_STATUS {
        os::signals::end_by_ctrl_c();
    }
    status.into()
}

#[inline(never)]
unsafe fn run(
    arguments: &[Vec<u8>],
    dialect: &'static Dialect,
    image: &[u8],
    compiled: Compiled,
) -> u8 {
    let arguments: Vec<_> = arguments.iter().map(Vec::as_slice).collect();
    let image = Image::decode(image).unwrap_or_default();
    // SAFETY: the compiler made the code for this image.
    start::main(&arguments, dialect, image, |runtime| unsafe { compiled.run(runtime) })
}

struct Malloc;

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

// SAFETY: `malloc` aligns to 16 bytes, and nothing in the runtime asks for more.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any size may be asked for.
        unsafe { malloc(layout.size()) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any size may be asked for.
        unsafe { calloc(1, layout.size()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller promises that the block is from this allocator.
        unsafe { free(block) }
    }

    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is from this allocator.
        unsafe { realloc(block, size) }
    }
}

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    os::report("internal error in basicc's runtime: ");
    os::report(panic.message().as_str().unwrap_or("please report it"));
    os::report("\n");
    abort()
}

/// The precompiled `alloc` crate names this, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

/// Likewise. Without it, executables would need `libgcc_s`.
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
