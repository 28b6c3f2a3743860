//! The status and control words of the two serial boards.

/// When a serial board interrupts.
#[derive(Clone, Copy, Default)]
pub(super) struct Interrupts {
    pub(super) on_input: bool,
    pub(super) on_output: bool,
}

impl Interrupts {
    pub(super) fn from_sio_control(control: u8) -> Self {
        Self { on_input: control & 1 != 0, on_output: control & 2 != 0 }
    }

    /// The 88-2SIO's 6850. Its other bits set the line's speed and framing.
    pub(super) fn from_acia_control(control: u8) -> Self {
        const MASTER_RESET: u8 = 0b11;
        if control & MASTER_RESET == MASTER_RESET {
            return Self::default();
        }
        Self { on_input: control & 0x80 != 0, on_output: control & 0x60 == 0x20 }
    }
}

/// The 88-SIO's status as revision 0 gives it, which suits software for either revision:
/// bits 0 (input) and 7 (output) are low when ready, and bits 5 and 1 are high.
pub(super) fn sio_status(has_key: bool) -> u8 {
    0x02 | if has_key { 0x20 } else { 0x01 }
}

/// The 88-2SIO's status: bits 0 (input) and 1 (output) are high when ready, and 7 on an interrupt.
pub(super) fn acia_status(has_key: bool, interrupts: Interrupts) -> u8 {
    let is_interrupting = interrupts.on_output || interrupts.on_input && has_key;
    0x02 | u8::from(has_key) | u8::from(is_interrupting) << 7
}
