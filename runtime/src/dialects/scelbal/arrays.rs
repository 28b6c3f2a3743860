//! SCELBAL's arrays, which share one page of memory and have no bounds.
//!
//! A subscript that strays reaches the next array, and one that is 0 or above 64 reaches bytes of
//! two neighbouring elements. Arrays too large for the page get a longer area with a checked end.

use super::TOO_BIG;
use crate::{Error, Part, Runtime, Stop, limits, routines};
use alloc::vec::Vec;
use basicc_numbers::float23::Float23;

const PAGE: usize = 256;
const ELEMENT: usize = 4;

routines! {
    /// Gives an array its elements, unless it has some. The parser numbers the arrays.
    pub DIMENSION = dimension(array: i32, elements: i32) -> ();
    /// Reads an element.
    pub LOAD = load(array: i32, subscript: Float23) -> Float23;
    /// The address of an element, for [`STORE`].
    pub LOCATE = locate(array: i32, subscript: Float23) -> i32;
    /// Writes an element.
    pub STORE = store(address: i32, number: Float23) -> ();
    /// The four bytes that follow so many of two neighbouring elements. Compiled code that keeps
    /// the elements itself needs this when a subscript strays.
    pub SPLICE = splice(low: Float23, high: Float23, skipped: u8) -> Float23;
}

struct Area {
    bytes: Vec<u8>,
    /// Where each array starts, once it has had its DIM.
    starts: Vec<Option<usize>>,
    used: usize,
}

impl Part for Area {}

impl Default for Area {
    fn default() -> Self {
        Self { bytes: alloc::vec![0; PAGE], starts: Vec::new(), used: 0 }
    }
}

impl Area {
    #[inline]
    fn address(&self, array: i32, subscript: Float23) -> Result<usize, Stop> {
        let start = self.starts.get(array as usize).copied().flatten();
        let start = start.ok_or(Error::UNDEFINED_FUNCTION)?;
        let index = subscript.fix()? - 1;
        if self.used <= PAGE {
            return Ok((start + usize::from((index as u8).rotate_left(2))) % PAGE);
        }
        let address = start.checked_add_signed(index as isize * ELEMENT as isize);
        Ok(address.filter(|&address| address < self.used).ok_or(Error::SUBSCRIPT)?)
    }
}

fn dimension(runtime: &mut Runtime, array: i32, elements: i32) -> Result<(), Error> {
    let (area, array) = (runtime.parts.get::<Area>(), array as usize);
    area.starts.resize(area.starts.len().max(array + 1), None);
    if area.starts[array].is_none() {
        let used = area.used + elements as usize * ELEMENT;
        if used > limits::ARRAY_ELEMENTS * ELEMENT {
            return Err(TOO_BIG);
        }
        area.starts[array] = Some(area.used);
        area.used = used;
        area.bytes.resize(used.max(PAGE), 0);
    }
    Ok(())
}

fn load(runtime: &mut Runtime, array: i32, subscript: Float23) -> Result<Float23, Stop> {
    let area = runtime.parts.get::<Area>();
    if subscript.is_negative() {
        return Err(Error::SUBSCRIPT.into());
    }
    let address = area.address(array, subscript)?;
    let bytes = area.bytes[address..].first_chunk().copied();
    let bytes =
        bytes.unwrap_or_else(|| core::array::from_fn(|at| area.bytes[(address + at) % PAGE]));
    Ok(Float23::from_bits(u32::from_le_bytes(bytes).into()))
}

fn locate(runtime: &mut Runtime, array: i32, subscript: Float23) -> Result<i32, Stop> {
    Ok(runtime.parts.get::<Area>().address(array, subscript)? as i32)
}

fn store(runtime: &mut Runtime, address: i32, number: Float23) {
    let (area, address) = (runtime.parts.get::<Area>(), address as usize);
    let bytes = (number.to_bits() as u32).to_le_bytes();
    match area.bytes[address..].first_chunk_mut() {
        Some(element) => *element = bytes,
        None => (address..).zip(bytes).for_each(|(at, byte)| area.bytes[at % PAGE] = byte),
    }
}

fn splice(_: &mut Runtime, low: Float23, high: Float23, skipped: u8) -> Float23 {
    Float23::from_bits((high.to_bits() << 32 | low.to_bits()) >> (8 * skipped))
}
