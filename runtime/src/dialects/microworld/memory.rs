//! MicroWorld BASIC's PEEK, POKE and CALL, and RND, whose seed they can reach.

use crate::{Part, Runtime, Stop, machine, routines};
use basicc_numbers::decimal::Decimal;

/// The address of the first of the seed's two bytes.
const SEED_ADDRESS: u16 = 1901;
/// The 2650 has fifteen address lines.
const ADDRESS_MASK: u16 = 0x7FFF;

routines! {
    /// RND, which ignores its argument.
    pub RANDOM = random(ignored: Decimal) -> Decimal;
    /// PEEK.
    pub PEEK = peek(address: Decimal) -> Decimal { takes_input: true };
    /// POKE.
    pub POKE = poke(address: Decimal, byte: Decimal) -> ();
    /// CALL, which ends the run.
    pub CALL = call(address: u16) -> ();
}

struct Seed([u8; 2]);

impl Part for Seed {}

fn seed(runtime: &mut Runtime) -> &mut [u8; 2] {
    if runtime.parts.find::<Seed>().is_none() {
        runtime.parts.insert(Seed((runtime.seed.unwrap_or(0) as u16).to_be_bytes()));
    }
    &mut runtime.parts.find::<Seed>().expect("the part was just inserted").0
}

fn seed_byte(runtime: &mut Runtime, address: u16) -> Option<&mut u8> {
    seed(runtime).get_mut(usize::from(address.wrapping_sub(SEED_ADDRESS)))
}

fn random(runtime: &mut Runtime, _: Decimal) -> Decimal {
    Decimal::random(seed(runtime))
}

fn peek(runtime: &mut Runtime, address: Decimal) -> Result<Decimal, Stop> {
    let address = address.to_integer()? & ADDRESS_MASK;
    let byte = match seed_byte(runtime, address) {
        Some(byte) => *byte,
        None => machine::peek(runtime, address)?,
    };
    Ok(Decimal::from_integer(byte.into()))
}

fn poke(runtime: &mut Runtime, address: Decimal, byte: Decimal) -> Result<(), Stop> {
    let (byte, address) = (byte.to_integer()? as u8, address.to_integer()? & ADDRESS_MASK);
    match seed_byte(runtime, address) {
        Some(place) => *place = byte,
        None => machine::poke(runtime, address, byte)?,
    }
    Ok(())
}

fn call(runtime: &mut Runtime, address: u16) -> Result<(), Stop> {
    Err(runtime.fail(alloc::format!(
        "CALL({address}) would run Signetics 2650 machine code, and basicc emulates no 2650"
    )))
}
