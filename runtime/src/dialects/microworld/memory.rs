//! MicroWorld BASIC's PEEK and POKE, the memory that they reach, and RND, whose seed is in it.

use super::call::{ADDRESS_MASK, HEX_DIGITS};
use crate::{Part, Runtime, Stop, machine, routines};
use basicc_altair::Memory;
use basicc_numbers::decimal::Decimal;

#[doc(hidden)]
pub use super::call::CALL;

/// The address of the first of the seed's two bytes.
pub(super) const SEED_ADDRESS: u16 = 1901;

/// What the manual says that the monitor and BASIC hold. The rest of their places is empty.
const DOCUMENTED: [(u16, &[u8]); 4] = [
    // Its example of PEEK.
    (29, &[4]),
    (HEX_DIGITS.0, HEX_DIGITS.1),
    // The start of the program's text.
    (0x1477, &[0x20, 0x00]),
    // Each channel's two routines, which are CHIN and COUT.
    (0x1479, [[0x02, 0x86, 0x02, 0xB4]; 4].as_flattened()),
];

routines! {
    /// RND, which ignores its argument.
    pub RANDOM = random(ignored: Decimal) -> Decimal;
    /// PEEK.
    pub PEEK = peek(address: Decimal) -> Decimal { takes_input: true };
    /// POKE.
    pub POKE = poke(address: Decimal, byte: Decimal) -> ();
}

/// It is kept apart from the memory, so that a program with only RND links none.
struct Seed([u8; 2]);

impl Part for Seed {}

pub(super) struct Ram(pub Memory);

impl Part for Ram {}

pub(super) fn seed(runtime: &mut Runtime) -> &mut [u8; 2] {
    if runtime.parts.find::<Seed>().is_none() {
        runtime.parts.insert(Seed((runtime.seed.unwrap_or(0) as u16).to_be_bytes()));
    }
    &mut runtime.parts.find::<Seed>().expect("the part was just inserted").0
}

/// The memory, which on its first use is given what `--load` names.
pub(super) fn ram(runtime: &mut Runtime) -> Result<&mut Memory, Stop> {
    if runtime.parts.find::<Ram>().is_none() {
        let mut memory = Memory::new(runtime.options.ram.unwrap_or(Memory::SIZE));
        DOCUMENTED.iter().for_each(|&(address, bytes)| memory.install(address, bytes));
        machine::install_loads(runtime, &mut memory).map_err(|fault| fault.into_stop(runtime))?;
        runtime.parts.insert(Ram(memory));
    }
    Ok(&mut runtime.parts.find::<Ram>().expect("the part was just inserted").0)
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
        None => ram(runtime)?.read(address),
    };
    Ok(Decimal::from_integer(byte.into()))
}

fn poke(runtime: &mut Runtime, address: Decimal, byte: Decimal) -> Result<(), Stop> {
    let (byte, address) = (byte.to_integer()? as u8, address.to_integer()? & ADDRESS_MASK);
    match seed_byte(runtime, address) {
        Some(place) => *place = byte,
        None => ram(runtime)?.write(address, byte),
    }
    Ok(())
}
