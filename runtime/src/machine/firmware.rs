//! What each original kept in low memory for machine-language routines to use.
//!
//! BASIC itself is not there. Its place is filled with HLT, so that the machine stops wherever a
//! routine enters it, and the address tells which of BASIC's services was wanted.

use crate::Dialect;
use alloc::vec;
use basicc_altair::{HLT, Machine};

const INTERRUPT_VECTOR: u16 = 56;
const RET: u8 = 0xC9;

/// The addresses of one original.
pub(super) struct Firmware {
    /// The first address above BASIC.
    size: u16,
    /// The top of the stack that a routine is given, if there is so much RAM.
    stack: u16,
    /// What measuring the memory left in it.
    fill: u8,
    /// USRLOC, and the address of the FC error that it holds at first.
    pub(super) usr_vector: Option<(u16, u16)>,
    /// The routine that locations 4 and 5 point to, which fetches USR's argument.
    pub(super) fetch_argument: u16,
    /// The routine that locations 6 and 7 point to, which sets USR's result.
    pub(super) set_result: u16,
    /// Where USR's routine returns to.
    pub(super) resume: u16,
    /// The least argument that can be fetched.
    pub(super) least_argument: i16,
    has_interrupt_vector: bool,
}

const EIGHT_K: Firmware = Firmware {
    size: 0x1939,
    // Among BASIC's own variables, where no program keeps anything.
    stack: 0x270,
    fill: 0xFF,
    usr_vector: Some((0o111, 0x074D)),
    fetch_argument: 0x0738,
    set_result: 0x0DE5,
    resume: 0x0B51,
    least_argument: i16::MIN,
    has_interrupt_vector: true,
};

const EIGHT_K_3_2: Firmware = Firmware {
    size: 0x1775,
    fill: 0x36,
    usr_vector: Some((0o111, 0x065F)),
    fetch_argument: 0x064C,
    set_result: 0x0CBA,
    resume: 0x0A39,
    ..EIGHT_K
};

const FOUR_K: Firmware = Firmware {
    size: 0x0D18,
    fill: 0x36,
    usr_vector: Some((0o103, 0x0498)),
    fetch_argument: 0x0490,
    set_result: 0x07F9,
    resume: 0x06F1,
    least_argument: -i16::MAX,
    has_interrupt_vector: false,
    ..EIGHT_K
};

const EXTENDED: Firmware = Firmware {
    size: 0x550D,
    usr_vector: None,
    fetch_argument: 0x40AF,
    set_result: 0x40CB,
    resume: 0x3EBA,
    ..EIGHT_K
};

/// For a dialect whose original was not an Altair's: cleared memory, and a way back at its top.
const NONE: Firmware = Firmware {
    size: 0,
    stack: u16::MAX,
    fill: 0,
    fetch_argument: u16::MAX,
    set_result: u16::MAX,
    resume: u16::MAX,
    ..EXTENDED
};

impl Firmware {
    pub(super) fn of(dialect: &Dialect) -> &'static Self {
        match dialect.name {
            "altair-8k" => &EIGHT_K,
            "altair-8k-3.2" => &EIGHT_K_3_2,
            "altair-4k" => &FOUR_K,
            "altair-extended" => &EXTENDED,
            _ => &NONE,
        }
    }

    pub(super) fn install(&self, machine: &mut Machine) {
        let memory = &mut machine.memory;
        (0..=u16::MAX).for_each(|address| memory.write(address, self.fill));
        memory.install(self.resume, &[HLT]);
        if self.size == 0 {
            return;
        }
        machine.traps_below = self.size;
        memory.install(0, &vec![HLT; self.size.into()]);
        memory.write_word(4, self.fetch_argument);
        memory.write_word(6, self.set_result);
        if let Some((vector, illegal_call)) = self.usr_vector {
            memory.write_word(vector, illegal_call);
        }
        if self.has_interrupt_vector {
            memory.write(INTERRUPT_VECTOR, RET);
        }
    }

    /// Sets the processor as it is inside BASIC, just before a call or an interrupt.
    pub(super) fn enter(&self, machine: &mut Machine) {
        machine.cpu.sp = self.stack.min(machine.memory.last_ram_address());
        machine.cpu.pc = self.resume;
    }
}
