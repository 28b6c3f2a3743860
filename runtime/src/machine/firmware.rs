//! What an original kept in low memory for machine-language routines to use.
//!
//! BASIC itself is not there. Its place is filled with HLT, so that the machine stops wherever a
//! routine enters it, and the address tells which of BASIC's services was wanted.

use alloc::vec;
use basicc_altair::{HLT, Machine};

const INTERRUPT_VECTOR: u16 = 56;
const RET: u8 = 0xC9;

/// The top of a routine's stack: among BASIC's own variables, where no program keeps anything.
const STACK: u16 = 0x270;

/// The addresses of one original.
pub struct Firmware {
    /// The first address above BASIC.
    pub size: u16,
    /// What measuring the memory left in it.
    pub fill: u8,
    /// USRLOC, and the address of the FC error that it holds at first.
    pub usr_vector: Option<(u16, u16)>,
    /// The routine that locations 4 and 5 point to, which fetches USR's argument.
    pub fetch_argument: u16,
    /// The routine that locations 6 and 7 point to, which sets USR's result.
    pub set_result: u16,
    /// Where USR's routine returns to.
    pub resume: u16,
    /// The least argument that can be fetched.
    pub least_argument: i16,
    /// Whether BASIC leaves location 56 free for a jump to an interrupt routine.
    pub has_interrupt_vector: bool,
}

impl Firmware {
    /// For a dialect whose original was not an Altair's: cleared memory, and a way back at its top.
    pub const NONE: Self = Self {
        size: 0,
        fill: 0,
        usr_vector: None,
        fetch_argument: u16::MAX,
        set_result: u16::MAX,
        resume: u16::MAX,
        least_argument: i16::MIN,
        has_interrupt_vector: false,
    };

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
        let stack = if self.size == 0 { u16::MAX } else { STACK };
        machine.cpu.sp = stack.min(machine.memory.last_ram_address());
        machine.cpu.pc = self.resume;
    }
}
