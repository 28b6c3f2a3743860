//! What the runtime lays open to compiled code, so that the usual case of a routine needs no call.
//!
//! Every window starts shut, with a limit of 0. Compiled code then calls the routine, which opens it.

use super::Frame;
use crate::{Part, Parts};
use alloc::vec::Vec;
use core::mem::offset_of;
use core::ptr::{NonNull, null, null_mut};

/// The part of a [`Frame`] that routines reach.
#[repr(C)]
pub struct Windows {
    memory: *mut u8,
    memory_limit: usize,
    pub(crate) data: DataWindow,
}

/// The items of DATA, counted from 0, and what READ has made of them.
#[repr(C)]
pub(crate) struct DataWindow {
    /// The item that READ takes next.
    pub next: usize,
    /// One more than the item at which an unfinished READ began, or else 0.
    pub unfinished: usize,
    items: *const Item,
    item_limit: usize,
    firsts: *const usize,
    statement_limit: usize,
    /// What the pointers point to.
    tables: (Vec<Item>, Vec<usize>),
}

/// An item of DATA.
#[repr(C)]
pub(crate) struct Item {
    /// Its bits as an integer, a single and a double, or [`Windows::UNREAD`].
    pub values: [i64; 3],
    pub statement: u32,
    /// Where it starts in its statement's list.
    pub offset: u32,
}

/// The way from a routine to the running program's windows.
#[derive(Default)]
struct Link(Option<NonNull<Windows>>);

impl Part for Link {}

const fn in_frame(offset: usize) -> i32 {
    Frame::WINDOWS + offset as i32
}

impl Windows {
    /// Where in the frame the address of the emulated memory is.
    pub const MEMORY: i32 = in_frame(offset_of!(Self, memory));
    /// Where the number of its bytes is that can be read and written with no other effect.
    pub const MEMORY_LIMIT: i32 = in_frame(offset_of!(Self, memory_limit));
    /// Where the number of the next item of DATA is.
    pub const NEXT_ITEM: i32 = in_frame(offset_of!(Self, data.next));
    /// Where there is 0, or one more than the item at which an unfinished READ began.
    pub const UNFINISHED: i32 = in_frame(offset_of!(Self, data.unfinished));
    /// Where the address of the items is. Each starts with its value as an integer, a single and a
    /// double, in 8 bytes each.
    pub const ITEMS: i32 = in_frame(offset_of!(Self, data.items));
    /// Where their number is.
    pub const ITEM_LIMIT: i32 = in_frame(offset_of!(Self, data.item_limit));
    /// Where the address is of each DATA statement's first item.
    pub const FIRSTS: i32 = in_frame(offset_of!(Self, data.firsts));
    /// Where the number of those is.
    pub const STATEMENT_LIMIT: i32 = in_frame(offset_of!(Self, data.statement_limit));
    /// The bytes in an item.
    pub const ITEM_SIZE: i64 = size_of::<Item>() as i64;
    /// Stands for a value that the routine has not yet given.
    pub const UNREAD: i64 = i32::MIN as i64;

    pub(super) fn shut() -> Self {
        let data = DataWindow {
            next: 0,
            unfinished: 0,
            items: null(),
            item_limit: 0,
            firsts: null(),
            statement_limit: 0,
            tables: Default::default(),
        };
        Self { memory: null_mut(), memory_limit: 0, data }
    }

    /// Makes these the windows that routines find, or with null none.
    ///
    /// # Safety
    /// They must stay where they are until this is next called, and be used only by routines and by
    /// the code that calls those.
    pub(super) unsafe fn link(windows: *mut Self, parts: &mut Parts) {
        parts.get::<Link>().0 = NonNull::new(windows);
    }

    /// Those of the running program, if it is compiled.
    #[inline]
    pub(crate) fn of(parts: &mut Parts) -> Option<&mut Self> {
        // SAFETY: the promise made to `link`. The borrow of `parts` keeps this the only reference.
        parts.find::<Link>()?.0.map(|mut windows| unsafe { windows.as_mut() })
    }

    /// Lets compiled code read and write `bytes`, as the start of the emulated memory.
    ///
    /// # Safety
    /// They must stay where they are until the run ends or this is next called.
    pub(crate) unsafe fn show_memory(&mut self, bytes: *mut [u8]) {
        (self.memory, self.memory_limit) = (bytes.cast(), bytes.len());
    }
}

impl DataWindow {
    pub fn is_open(&self) -> bool {
        self.statement_limit > 0
    }

    /// Lays open the items, and the first of each statement.
    pub fn open(&mut self, items: Vec<Item>, firsts: Vec<usize>) {
        self.tables = (items, firsts);
        (self.items, self.item_limit) = (self.tables.0.as_ptr(), self.tables.0.len());
        (self.firsts, self.statement_limit) = (self.tables.1.as_ptr(), self.tables.1.len());
    }

    pub fn item(&mut self, number: usize) -> Option<&mut Item> {
        self.tables.0.get_mut(number)
    }

    /// The first item of a statement, or else the number of items.
    pub fn first_of(&self, statement: usize) -> usize {
        self.tables.1.get(statement).copied().unwrap_or(self.item_limit)
    }
}
