//! Where READ has got to.
//!
//! The interpreter's place must outlast changes to the listing, so it is a statement and an offset.
//! Compiled code's is the number of an item, in a window that also remembers the items' values.

use super::super::items::{self, Rest};
use super::list;
use crate::native::{DataWindow, Item, Windows};
use crate::{Image, Part, Runtime};
use alloc::vec::Vec;

/// Where an item is.
#[derive(Clone, Copy, Default)]
pub(super) struct Pointer {
    pub statement: usize,
    pub offset: usize,
}

#[derive(Default)]
struct Progress {
    next: Pointer,
    /// Where the READ started that is in progress, or that has failed.
    unfinished: Option<Pointer>,
}

impl Part for Progress {}

/// The next item, unless it is certain that there is none.
#[inline]
pub(super) fn next(runtime: &mut Runtime) -> Option<Pointer> {
    let Some(window) = window(runtime) else { return Some(runtime.parts.get::<Progress>().next) };
    let item = window.item(window.next)?;
    Some(Pointer { statement: item.statement as usize, offset: item.offset as usize })
}

/// Moves on to the item after the next, which is at `pointer`.
#[inline]
pub(super) fn advance(runtime: &mut Runtime, pointer: Pointer) {
    match window(runtime) {
        Some(window) => window.next += 1,
        None => runtime.parts.get::<Progress>().next = pointer,
    }
}

/// Notes the bits of the item just taken, as one of [`Item::values`].
pub(super) fn remember(runtime: &mut Runtime, which: usize, bits: i64) {
    if let Some(item) = window(runtime).and_then(|window| window.item(window.next - 1)) {
        item.values[which] = bits;
    }
}

pub(super) fn begin_read(runtime: &mut Runtime) {
    if let Some(window) = window(runtime) {
        window.next = window.unfinished.checked_sub(1).unwrap_or(window.next);
        window.unfinished = window.next + 1;
    } else {
        let progress = runtime.parts.get::<Progress>();
        progress.next = *progress.unfinished.get_or_insert(progress.next);
    }
}

pub(super) fn end_read(runtime: &mut Runtime) {
    match window(runtime) {
        Some(window) => window.unfinished = 0,
        None => runtime.parts.get::<Progress>().unfinished = None,
    }
}

pub(super) fn restore(runtime: &mut Runtime, statement: i32) {
    end_read(runtime);
    let statement = statement as usize;
    match window(runtime) {
        Some(window) => window.next = window.first_of(statement),
        None => runtime.parts.get::<Progress>().next = Pointer { statement, offset: 0 },
    }
}

#[inline]
fn window(runtime: &mut Runtime) -> Option<&mut DataWindow> {
    let window = &mut Windows::of(&mut runtime.parts)?.data;
    if !window.is_open() {
        open(window, &runtime.image);
    }
    Some(window)
}

/// An item that can be read at all ends where it would as a string.
#[cold]
fn open(window: &mut DataWindow, image: &Image) {
    let (mut found, mut firsts) = (Vec::new(), alloc::vec![0]);
    for (statement, (_, list)) in (0..).map_while(|it| Some((it as u32, list(image, it)?))) {
        let mut rest = Rest::Item(0);
        while let Rest::Item(offset) = rest {
            found.push(Item { values: [Windows::UNREAD; 3], statement, offset: offset as u32 });
            rest = items::take(list, offset, |text| (Ok(()), items::extent(text).1)).1;
        }
        firsts.push(found.len());
    }
    window.open(found, firsts);
}
