//! A compiled program's memory, and how its code is entered and left.

use super::{Cursor, Windows};
use crate::os::{StackLimit, jump};
use crate::{Error, Runtime, Stop};
use alloc::alloc::{Layout, alloc_zeroed, dealloc};
use alloc::vec::Vec;
use core::mem::offset_of;

/// The native stack that user functions may take between them, if the system gives so much.
const STACK_ALLOWANCE: usize = 4 << 20;

/// A compiled program's code. It fills the frame's landing with `_setjmp`, runs the program from its
/// start or, if told to, from its recovery, and returns once the runtime has jumped back.
pub type Entry = unsafe extern "C" fn(frame: *mut Frame, resuming: i64);

/// A compiled program.
pub struct Compiled {
    /// Its code.
    pub entry: Entry,
    /// The bytes that it needs for its [`Frame`] and variables.
    pub memory_size: usize,
}

/// The start of a compiled program's memory. Its variables follow.
#[repr(C)]
pub struct Frame {
    position: u32,
    itself: *mut Self,
    literals: u64,
    operands: [u64; 2],
    stack_limit: usize,
    windows: Windows,
    runtime: *mut Runtime,
    random: *mut Cursor,
    stop: Stop,
    /// The storage of each array that is dimensioned while the program runs.
    pub(super) arrays: Vec<Option<Storage>>,
    landing: Landing,
}

/// Room for any platform's `jmp_buf`.
#[repr(C, align(16))]
struct Landing([u64; 64]);

/// Zeroed memory that compiled code reads and writes through a raw pointer.
pub(super) struct Storage {
    pub(super) start: *mut u8,
    layout: Layout,
    /// How much of [`crate::limits::ARRAY_ELEMENTS`] it uses up.
    pub(super) weight: usize,
}

impl Compiled {
    /// Runs the program until it stops.
    ///
    /// # Safety
    /// The code must be what the compiler made for `runtime`'s program, and `memory_size` its own.
    /// No routine that it calls may replace the runtime's parts.
    pub unsafe fn run(&self, runtime: &mut Runtime) -> Stop {
        let Some(memory) = Storage::new(self.memory_size.max(Frame::SIZE), 0) else {
            return Error::OUT_OF_MEMORY.into();
        };
        let frame = memory.start.cast::<Frame>();
        let stack_limit = StackLimit::allowing(STACK_ALLOWANCE).address();
        // SAFETY: the memory is large and aligned enough for a frame, and outlives the run. The
        // runtime is only reached through the frame from here on.
        unsafe {
            frame.write(Frame::new(frame, runtime, stack_limit));
            Windows::link(&raw mut (*frame).windows, &mut (*(*frame).runtime).parts);
            (self.entry)(frame, 0);
            while (*(*frame).runtime).traps((*frame).stop) {
                (self.entry)(frame, 1);
            }
            Windows::link(core::ptr::null_mut(), &mut (*(*frame).runtime).parts);
            frame.read().stop
        }
    }
}

impl Frame {
    /// Where the variables start.
    pub const SIZE: usize = size_of::<Self>();
    /// Where compiled code notes its position in the listing, as 32 bits, before a call.
    pub const POSITION: i32 = offset_of!(Self, position) as i32;
    /// Where compiled code keeps the empty view of the start of its string constants.
    pub const LITERALS: i32 = offset_of!(Self, literals) as i32;
    /// Where compiled code's own slow paths find their two operands, and leave their result.
    pub const OPERANDS: i32 = offset_of!(Self, operands) as i32;
    /// Where compiled code finds the frame's own address.
    pub const ITSELF: i32 = offset_of!(Self, itself) as i32;
    /// Where compiled code finds the address below which it must not extend the stack.
    pub const STACK_LIMIT: i32 = offset_of!(Self, stack_limit) as i32;
    /// Where the [`Windows`] are.
    pub(super) const WINDOWS: i32 = offset_of!(Self, windows) as i32;
    /// Where compiled code finds the address of RND's [`Cursor`].
    pub const RANDOM: i32 = offset_of!(Self, random) as i32;
    /// Where the `jmp_buf` is.
    pub const LANDING: i32 = offset_of!(Self, landing) as i32;

    /// The runtime, told where the program is.
    ///
    /// # Safety
    /// `frame` must be that of the running program, and no other reference to the runtime in use.
    #[inline(always)]
    pub unsafe fn runtime<'a>(frame: *mut Self) -> &'a mut Runtime {
        // SAFETY: the caller's promise; the runtime outlives the run.
        unsafe {
            let runtime = &mut *(*frame).runtime;
            runtime.position = (*frame).position;
            runtime
        }
    }

    /// Leaves compiled code, so that it needs no test after each call.
    ///
    /// # Safety
    /// `frame` must be that of the running program, and the calls since it left compiled code
    /// must own nothing with a destructor.
    #[cold]
    pub unsafe fn escape(frame: *mut Self, stop: Stop) -> ! {
        // SAFETY: the program's entry has filled the landing, and has not returned.
        unsafe {
            (*frame).stop = stop;
            jump::back((&raw mut (*frame).landing).cast(), 1)
        }
    }

    /// Stops the program at the position that compiled code has noted, or else at `position`.
    ///
    /// # Safety
    /// As for [`Self::escape`].
    #[cold]
    pub(super) unsafe fn stop(frame: *mut Self, stop: Stop, position: Option<u32>) -> ! {
        // SAFETY: the caller's promise.
        unsafe {
            let runtime = Self::runtime(frame);
            runtime.position = position.unwrap_or(runtime.position);
            Self::escape(frame, stop)
        }
    }

    fn new(itself: *mut Self, runtime: *mut Runtime, stack_limit: usize) -> Self {
        Self {
            position: 0,
            itself,
            literals: 0,
            operands: [0; 2],
            stack_limit,
            windows: Windows::shut(),
            runtime,
            random: runtime.wrapping_byte_add(offset_of!(Runtime, random.cursor)).cast(),
            stop: Stop::End,
            arrays: Vec::new(),
            landing: Landing([0; 64]),
        }
    }
}

impl Storage {
    pub(super) fn new(size: usize, weight: usize) -> Option<Self> {
        let layout = Layout::from_size_align(size.max(1), align_of::<Frame>()).ok()?;
        // SAFETY: the size is not zero.
        let start = unsafe { alloc_zeroed(layout) };
        (!start.is_null()).then(|| Self { start, layout, weight })
    }
}

impl Drop for Storage {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { dealloc(self.start, self.layout) }
    }
}
