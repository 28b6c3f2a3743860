//! Variables that live in the emulated machine's memory, because VARPTR asks for their address.

use crate::machine::{peek, poke};
use crate::{Runtime, Stop, Text, routines};
use basicc_numbers::mbf::{Double, Single};

routines! {
    /// The bytes at an address.
    pub LOAD = load_bytes(address: u16, count: u8) -> Text { takes_input: true };
    /// Puts bytes at an address.
    pub STORE = store_bytes(address: u16, bytes: &[u8]) -> ();
    /// The integer at an address.
    pub LOAD_INTEGER = load_integer(address: u16) -> i16 { takes_input: true };
    /// The single at an address.
    pub LOAD_SINGLE = load_single(address: u16) -> Single { takes_input: true };
    /// The double at an address.
    pub LOAD_DOUBLE = load_double(address: u16) -> Double { takes_input: true };
    /// Puts an integer at an address.
    pub STORE_INTEGER = store_integer(address: u16, number: i16) -> ();
    /// Puts a single at an address.
    pub STORE_SINGLE = store_single(address: u16, number: Single) -> ();
    /// Puts a double at an address.
    pub STORE_DOUBLE = store_double(address: u16, number: Double) -> ();
    /// The string whose descriptor, a length and a pointer, is at an address.
    pub LOAD_TEXT = load_described(address: u16) -> Text { takes_input: true };
    /// Puts a descriptor at an address, and the string after it.
    pub STORE_TEXT = store_described(address: u16, text: &[u8]) -> ();
    /// Sets bytes to zero.
    pub CLEAR = clear_bytes(address: u16, count: u16) -> ();
}

/// How many bytes a string's descriptor has.
pub const DESCRIPTOR: u16 = 3;

fn load_bytes(runtime: &mut Runtime, address: u16, count: u8) -> Result<Text, Stop> {
    let mut bytes = Text::new();
    for offset in 0..count {
        bytes.append(&[peek(runtime, address.wrapping_add(offset.into()))?])?;
    }
    Ok(bytes)
}

fn store_bytes(runtime: &mut Runtime, address: u16, bytes: &[u8]) -> Result<(), Stop> {
    let mut places = bytes.iter().zip(0..);
    places.try_for_each(|(&byte, offset)| poke(runtime, address.wrapping_add(offset), byte))
}

fn load_array<const N: usize>(runtime: &mut Runtime, address: u16) -> Result<[u8; N], Stop> {
    let bytes = load_bytes(runtime, address, N as u8)?;
    Ok(core::array::from_fn(|index| bytes[index]))
}

fn load_integer(runtime: &mut Runtime, address: u16) -> Result<i16, Stop> {
    load_array(runtime, address).map(i16::from_le_bytes)
}

fn load_single(runtime: &mut Runtime, address: u16) -> Result<Single, Stop> {
    load_array(runtime, address).map(Single::from_bytes)
}

fn load_double(runtime: &mut Runtime, address: u16) -> Result<Double, Stop> {
    load_array(runtime, address).map(Double::from_bytes)
}

fn store_integer(runtime: &mut Runtime, address: u16, number: i16) -> Result<(), Stop> {
    store_bytes(runtime, address, &number.to_le_bytes())
}

fn store_single(runtime: &mut Runtime, address: u16, number: Single) -> Result<(), Stop> {
    store_bytes(runtime, address, &number.to_bytes())
}

fn store_double(runtime: &mut Runtime, address: u16, number: Double) -> Result<(), Stop> {
    store_bytes(runtime, address, &number.to_bytes())
}

fn load_described(runtime: &mut Runtime, address: u16) -> Result<Text, Stop> {
    let descriptor = load_bytes(runtime, address, DESCRIPTOR as u8)?;
    load_bytes(runtime, u16::from_le_bytes([descriptor[1], descriptor[2]]), descriptor[0])
}

fn store_described(runtime: &mut Runtime, address: u16, text: &[u8]) -> Result<(), Stop> {
    let pointer = address.wrapping_add(DESCRIPTOR).to_le_bytes();
    store_bytes(runtime, address, &[&[text.len() as u8], &pointer[..], text].concat())
}

fn clear_bytes(runtime: &mut Runtime, address: u16, count: u16) -> Result<(), Stop> {
    store_bytes(runtime, address, &alloc::vec![0; count.into()])
}
